//! The strings that spell a scoped name and are no mention of it.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::from_packages;
use crate::providers::classes::mention::Classes;
use crate::providers::classes::{lookups, script_strings};
use crate::providers::{Reading, TextMatch, mentions};
use crate::stylesheets::table::NameKind;
use crate::syntax::markup::{Attribute, foreign_template, standard, unparsed_code};
use crate::syntax::script::{Kind, Node, Piece};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Location, Snapshot, Why};

/// Each match in the component's own files withholds the hint, since a script may apply a name in any way.
/// One that may well be a use also stops a rename.
pub fn read_in_own_file(ws: &Snapshot, kind: NameKind, found: &TextMatch<'_>) -> Reading {
    let Some(document) = found.document else { return Reading::Harmless };
    if mentions::<Classes>(ws, found.file).binary_search_by_key(&found.span, |it| it.span).is_ok() {
        return Reading::Harmless;
    }
    let has_match = |string: &Node<'_>| {
        string.span().contains(found.span)
            && own_words(*string).any(|word| Span::locate(found.text, word) == found.span)
    };
    let string = script_strings::plain_strings(document).chain(script_strings::bare_keys(document)).find(has_match);
    let may_be_use = |string: Node<'_>| {
        kind == NameKind::Keyframes
            || may_be_class(string, found.name)
            || is_given_to_package(ws, found.file, string, found.name)
    };
    // `<Badge tone="calm">` may come back as a class of the child's root.
    let is_prop = || {
        let components = document.elements().filter(|element| !standard::is_tag(element.name.of(found.text)));
        components.flat_map(|element| &element.attributes).any(|attribute| attribute.literal() == Some(found.span))
    };
    let is_likely = match string.filter(|string| !is_path(*string)) {
        _ if unparsed_parts(document).any(|part| part.contains(found.span)) => true,
        Some(string) => may_be_use(string),
        None if is_prop() => false,
        None => return Reading::Harmless,
    };
    if is_likely && !lookups::is_at(ws, &found.location(), found.name) {
        Reading::UNEXPLAINED
    } else {
        Reading::Unlikely(Why::Unexplained)
    }
}

/// Where a script has the name in a string that may well be a class: `addClass(row, 'open')`, `'is-open'`.
pub fn like_a_class(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Location> {
    ws.memo(file, class_like_words).get(name).map(|span| file.at(*span))
}

fn class_like_words(ws: &Snapshot, file: &FilePath) -> FxHashMap<SmolStr, Span> {
    let Some(document) = ws.document(file) else { return FxHashMap::default() };
    let (mentions, mut found) = (mentions::<Classes>(ws, file), FxHashMap::default());
    // A tagged template is in a language of its own.
    let strings = script_strings::plain_strings(&document).filter(|string| string.template_tag().is_none());
    for string in strings.chain(script_strings::bare_keys(&document)) {
        for word in own_words(string).filter(|word| may_be_class(string, word)) {
            let span = Span::locate(document.text(), word);
            if mentions.binary_search_by_key(&span, |it| it.span).is_err() {
                found.entry(word.into()).or_insert(span);
            }
        }
    }
    found
}

/// Whether a string or a key has the name, or is joined to something that may complete it, as `'card-' + part` is.
/// Unless it `is_near`, an ending, or a start that is handed to a function, counts only in code about classes.
pub fn may_make(string: Node<'_>, name: &str, is_near: bool) -> bool {
    let text = string.script().text();
    let is_joined =
        string.string_value().is_none() || string.wrapped().parent().is_some_and(|it| it.as_binary().is_some());
    let is_part = |word: &str| {
        let is_start = word.len() > 1 && word.ends_with(['-', '_']) && name.starts_with(word);
        let is_end = word.len() > 1 && word.starts_with(['-', '_']) && name.ends_with(word);
        let is_kept = is_start && string.passed_to().is_none();
        let may_be_part_of_class = || (is_start || is_end) && (is_near || is_about_classes(string));
        is_joined && (is_kept || may_be_part_of_class())
    };
    let pieces =
        string.pieces().into_iter().filter_map(|it| if let Piece::Text(span) = it { Some(span) } else { None });
    pieces.flat_map(|piece| piece.of(text).split_whitespace()).any(|word| word == name || is_part(word))
}

/// Whether a string ends in the start of a name, as `'size-'` and `` `size-${size}` `` do for `size-large`.
pub fn may_start(string: Node<'_>, name: &str) -> bool {
    let is_start = |word: &str| word.len() > 1 && word.ends_with(['-', '_']) && name.starts_with(word);
    own_words(string).any(is_start)
}

/// The words of a string or a key, without those in the holes of a template.
fn own_words(string: Node<'_>) -> impl Iterator<Item = &str> {
    let text = string.script().text();
    let parts =
        string.pieces().into_iter().filter_map(|piece| if let Piece::Text(span) = piece { Some(span) } else { None });
    parts.flat_map(move |part| words(part.of(text)))
}

pub fn may_be_class(string: Node<'_>, word: &str) -> bool {
    let content = string.name_span().of(string.script().text());
    let is_markup = words(content).any(|word| word == "class") && content.contains('<');
    let is_distinctive = word.contains(['-', '_']) && is_whole_word(string, word);
    is_markup || is_distinctive || is_about_classes(string)
}

/// Whether only white space stands beside the word. The `title` of `'home.title'` is no class.
fn is_whole_word(string: Node<'_>, word: &str) -> bool {
    string.name_span().of(string.script().text()).split_whitespace().any(|it| it == word)
}

/// Whether the call, the key, the variable or the member that holds a string is named after classes.
fn is_about_classes(string: Node<'_>) -> bool {
    let names_classes = |name: Node<'_>| {
        let name = name.as_access().map_or(name, |(_, member)| member).name();
        name.is_some_and(|name| name.to_ascii_lowercase().contains("class"))
    };
    let mut holders = string.ancestors().take_while(|outer| !matches!(outer.kind(), Kind::ClassBody | Kind::Program));
    holders.any(|outer| match outer.kind() {
        Kind::CallExpression => outer.callee().is_some_and(names_classes),
        Kind::Pair | Kind::VariableDeclarator | Kind::AssignmentExpression => {
            outer.first_child().is_some_and(names_classes)
        }
        _ => outer.member_name().is_some_and(names_classes),
    })
}

/// In `animate(element, 'shake')`, a package's function may set the class on the element.
fn is_given_to_package(ws: &Snapshot, file: &FilePath, string: Node<'_>, word: &str) -> bool {
    let call = string.passed_to().filter(|call| call.arguments().next() != Some(string) && is_whole_word(string, word));
    let specifier =
        call.and_then(Node::callee).and_then(|callee| callee.descendants().find_map(Node::binding)?.as_import());
    specifier
        .and_then(|(specifier, _)| specifier.string_value())
        .is_some_and(|it| from_packages::is_library(ws, file, &it))
}

/// `styleUrl: './card.css'`
fn is_path(string: Node<'_>) -> bool {
    Language::of(string.name_span().of(string.script().text()).as_ref()).is_source()
}

/// The code that has no tree: a binding that does not parse, an `onclick`, a template in another language, a server's code.
fn unparsed_parts(document: &Document) -> impl Iterator<Item = Span> {
    let attributes = document.elements().flat_map(|element| &element.attributes);
    let holes = attributes.flat_map(Attribute::holes).copied();
    let unparsed = holes.filter(|hole| document.script().expression_in(*hole).is_none());
    let code = match document.language() {
        Language::Markup(dialect) => unparsed_code(document.text(), dialect),
        _ => None,
    };
    let text = document.text();
    let attributes = document.elements().flat_map(|element| &element.attributes);
    let handlers = attributes.filter(|it| standard::is_event_handler(it.name.of(text))).filter_map(Attribute::literal);
    // Outside its quotes, code has only the names of variables.
    let strings =
        unparsed.chain(handlers).chain(code).flat_map(|part| part.of(text).split(['\'', '"']).skip(1).step_by(2));
    strings.map(|string| Span::locate(text, string)).chain(foreign_template(text, document.markup()))
}
