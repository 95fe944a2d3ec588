//! The design tokens of Tailwind 4. `@theme { --color-brand: … }` makes utilities such as `bg-brand`, and each of
//! those is a use of the token.

use smol_str::SmolStr;

use super::{Form, VariableMention};
use crate::providers::joiners::is_joiner_call;
use crate::providers::{Mention, Refusal, Role};
use crate::stylesheets::tailwind::{Tailwind, candidate};
use crate::syntax::Document;
use crate::syntax::markup::{Binding, Effect};
use crate::syntax::script::{Kind, Node, Piece};
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// The tokens of these namespaces also make variants or modifiers: `tablet:`, `@card:`, `text-sm/snug`, `bg-red/dim`.
const ALSO_READ_OTHERWISE: [&str; 4] = ["--breakpoint-", "--container-", "--leading-", "--opacity-"];

pub fn utilities_in(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<Mention<VariableMention>> {
    if file.is_in_dependency() || !Tailwind::is_likely(ws, file) {
        return Vec::new();
    }
    let (text, lists) = (document.text(), texts_with_dashes(document));
    // Looking for Tailwind takes a search, which most files are spared.
    let tailwind = (!lists.is_empty()).then(|| Tailwind::of(ws, file));
    let Some(tailwind) = tailwind.as_deref().and_then(Option::as_ref).filter(|it| it.has_tokens()) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for (span, place) in lists {
        let words = || span.of(text).split_whitespace().filter(|word| is_whole(text, Span::locate(text, word)));
        let mut tokens =
            words().filter_map(|word| Some((candidate::utility(word), tailwind.token_of(word)?))).peekable();
        // One word alone may be anything, as the `text-input` of `type="text-input"` is.
        let looks_like_classes = || words().filter(|word| tailwind.is_utility(word)).nth(1).is_some();
        if tokens.peek().is_some() && (place.holds_classes(ws, file, document, span) || looks_like_classes()) {
            found
                .extend(tokens.map(|(utility, (token, key))| {
                    use_of(token, Span::locate(text, utility), Span::locate(text, key))
                }));
        }
    }
    found.sort_by_key(|mention| mention.span);
    found.dedup_by_key(|mention| mention.span);
    found
}

fn use_of(token: &SmolStr, span: Span, key: Span) -> Mention<VariableMention> {
    let data = VariableMention { name: token.clone(), value: key, context: Span::default(), form: Form::InUtility };
    Mention { span, role: Role::Use, data }
}

/// In `` `bg-brand${shade}` ``, the name goes on.
fn is_whole(text: &str, word: Span) -> bool {
    let after = &text[word.end as usize..];
    !after.starts_with(['{', '<']) && (!after.starts_with("${") || !word.of(text).ends_with('-'))
}

enum UtilityPlace<'a> {
    ClassList,
    OtherAttribute,
    String(Node<'a>),
}

impl UtilityPlace<'_> {
    fn holds_classes(&self, ws: &Snapshot, file: &FilePath, document: &Document, span: Span) -> bool {
        let string = match self {
            Self::ClassList => return true,
            Self::OtherAttribute => return false,
            Self::String(string) => string,
        };
        let configuration = ws.configuration_of(file);
        let mut attributes = document.elements().flat_map(|element| &element.attributes);
        let is_class_list =
            |(object, _): (Node<'_>, _)| object.as_member().is_some_and(|(_, name)| name == "classList");
        string.passed_to().and_then(Node::callee).and_then(Node::as_member).is_some_and(is_class_list)
            || string.ancestors().any(|outer| is_joiner_call(outer, &configuration.settings.classes))
            || attributes.any(|attribute| {
                matches!(attribute.effect, Effect::Classes | Effect::ClassesByPart)
                    && attribute.holes().iter().any(|hole| hole.contains(span))
            })
    }
}

/// The texts that may hold a utility with a value.
fn texts_with_dashes(document: &Document) -> Vec<(Span, UtilityPlace<'_>)> {
    let (text, mut found) = (document.text(), Vec::new());
    for sheet in document.sheets() {
        let applied = sheet.items.iter().filter(|item| item.keyword(text).is_some_and(|it| it == "apply"));
        found.extend(applied.map(|item| (item.value, UtilityPlace::ClassList)));
    }
    for attribute in document.elements().flat_map(|element| &element.attributes) {
        if attribute.binding == Binding::ClassToggle {
            found.push((attribute.key, UtilityPlace::ClassList));
        }
        let Some(value) = &attribute.value else { continue };
        let starts = [value.span.start].into_iter().chain(value.holes.iter().map(|hole| hole.end));
        let ends = value.holes.iter().map(|hole| hole.start).chain([value.span.end]);
        let place =
            || if attribute.effect == Effect::Classes { UtilityPlace::ClassList } else { UtilityPlace::OtherAttribute };
        found.extend(
            starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (Span { start, end }, place())),
        );
    }
    let strings = document.script().nodes().filter(|node| matches!(node.kind(), Kind::String | Kind::TemplateString));
    for string in strings {
        for piece in string.pieces() {
            if let Piece::Text(span) = piece {
                found.push((span, UtilityPlace::String(string)));
            }
        }
    }
    found.retain(|(span, _)| span.of(text).contains('-'));
    found
}

/// The utilities of a custom property. There are none unless it is a token.
pub fn utilities_of(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<String> {
    let tailwind = Tailwind::of(ws, from);
    let with_token = Option::as_ref(&tailwind).filter(|it| it.tokens().any(|token| token == name));
    with_token.map(|tailwind| tailwind.utilities_of(name)).unwrap_or_default()
}

/// `mention` is a utility, such as `bg-brand`, and `name` is the new name of its token.
pub fn rename_key(mention: &Mention<VariableMention>, name: &str) -> Result<TextEdit, Refusal> {
    let VariableMention { name: old, value: key, .. } = &mention.data;
    let namespace = &old[..old.len().saturating_sub(key.len() as usize)];
    match name.strip_prefix(namespace).filter(|new_key| !new_key.is_empty()) {
        Some(new_key) => Ok(TextEdit::replace(*key, new_key)),
        None => Err(Refusal(format!("this utility needs a token whose name starts with `{namespace}`."))),
    }
}

/// `--text-center` would give `text-center` a second meaning.
pub fn check_new_name(ws: &Snapshot, from: &FilePath, old: &str, new: &str) -> Result<(), Refusal> {
    let tailwind = Tailwind::of(ws, from);
    let Some(tailwind) = Option::as_ref(&tailwind).filter(|it| old != new && it.tokens().any(|token| token == old))
    else {
        return Ok(());
    };
    match tailwind.utilities_of(new).into_iter().find(|utility| tailwind.is_utility(utility)) {
        Some(taken) => {
            Err(Refusal(format!("Cannot rename: `{new}` would make `{taken}`, which is a utility already.")))
        }
        None => Ok(()),
    }
}

/// Why Tailwind may read a token in some way that is no mention of it.
pub fn other_reader(ws: &Snapshot, from: &FilePath, name: &str) -> Option<Gap> {
    let tailwind = Tailwind::of(ws, from);
    let tailwind = Option::as_ref(&tailwind)?;
    let is_token = tailwind.tokens().any(|token| token == name);
    let utilities = tailwind.utilities_of(name);
    // `--text-huge--line-height` belongs to `--text-huge`.
    let extends = |long: &str, short: &str| long.strip_prefix(short).is_some_and(|rest| rest.starts_with("--"));
    let why = if tailwind.has_own_property(name) {
        "Tailwind has a property of this name by default"
    } else if !is_token {
        return None;
    } else if tailwind.tokens().any(|other| extends(other, name) || extends(name, other)) {
        "another token of the theme belongs with this one"
    } else if tailwind.is_in_scanned_package(ws, &utilities) {
        "a package that `@source` names may use the utilities of the token"
    } else if utilities.is_empty() || ALSO_READ_OTHERWISE.iter().any(|start| name.starts_with(start)) {
        "Tailwind may read the token for a variant, a modifier or a default"
    } else {
        return None;
    };
    Some(Gap::new(tailwind.source.at(Span::default()), Why::Elsewhere(why)).hiding_name(name))
}
