//! The strings that spell a scoped class and are no mention of it.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::providers::classes::sheets::{NameKind, Unit};
use crate::providers::classes::untracked_uses::is_string_or_key;
use crate::providers::classes::uses::Namespace;
use crate::providers::classes::values::is_class_word;
use crate::providers::classes::{Classes, resolve};
use crate::providers::mentions;
use crate::syntax::markup::{Dialect, foreign_template, is_standard_tag};
use crate::syntax::script::{Kind, Node};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

/// Anywhere in its components, since a script or a framework may also apply a class by name.
pub fn in_own_files(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let (names, mut gaps): (FxHashSet<&str>, _) = (names.iter().copied().collect(), Vec::new());
    for file in super::templates(ws, unit).found {
        let Some(document) = ws.document(&file) else { continue };
        let (text, mentions) = (document.text(), mentions::<Classes>(ws, &file));
        let gap = |word| Gap::new(file.at(Span::locate(text, word)), Why::Unexplained).hiding_name(word);
        let spelt = |part: Span| words(part.of(text)).filter(|word| names.contains(word));
        let is_unread = |word: &&str| mentions.binary_search_by_key(&Span::locate(text, word), |it| it.span).is_err();
        gaps.extend(unparsed_parts(&document).flat_map(spelt).filter(is_unread).map(gap));
        // `<Badge tone="calm">` may come back as a class of the child's root.
        let components = document.elements().filter(|element| !is_standard_tag(element.name.of(text)));
        let props = components.flat_map(|it| &it.attributes).filter_map(|it| it.value.as_ref());
        let given = props.filter(|value| value.holes.is_empty()).map(|value| value.span.of(text));
        gaps.extend(given.filter(|it| names.contains(it)).filter(is_unread).map(|it| gap(it).without_spellings()));
        // A template that two components share leads to the rules of only one.
        let classes = mentions.iter().filter(|it| matches!(it.data.namespace, Namespace::Page(NameKind::Class)));
        let astray = classes.filter(|mention| {
            names.contains(mention.span.of(text))
                && resolve::resolve(ws, &file, mention).iter().all(|symbol| symbol.unit() != Some(unit))
        });
        gaps.extend(astray.map(|mention| gap(mention.span.of(text))));
    }
    gaps
}

/// Strings and keys, and the code that has no tree.
fn unparsed_parts(document: &Document) -> impl Iterator<Item = Span> {
    let text = document.text();
    let holds_more = |string: &Node<'_>| {
        document.sheets().iter().any(|sheet| sheet.span == string.name_span())
            || document.elements().any(|element| string.span().contains(element.open_tag))
    };
    // `styleUrl: './card.css'`
    let is_path = |string: &Node<'_>| Language::of(string.name_span().of(text).as_ref()).is_source();
    let strings = document.script().nodes().filter(move |node| is_string_or_key(*node) && !is_path(node));
    let strings = strings.filter(move |it| !it.text().contains(['<', '{']) || !holds_more(it)).map(Node::name_span);
    let attributes = document.elements().filter(|it| it.dialect == Dialect::Html).flat_map(|it| &it.attributes);
    // `[icon]="open ? 'up' : 'down'"`, and Alpine's `:class`.
    let bound =
        attributes.filter(|it| it.name.of(text).starts_with(['[', '(', ':', '@']) || is_class_word(it.name.of(text)));
    let values = bound.filter_map(|it| it.value.as_ref()).map(|value| value.span.of(text));
    let quoted = values.flat_map(|value| value.split(['\'', '"']).skip(1).step_by(2)).map(|it| Span::locate(text, it));
    let is_razor = document.language() == Language::Markup(Dialect::Razor);
    let code = is_razor.then(|| ["@code", "@functions", "@{"].iter().filter_map(|it| text.find(it)).min()).flatten();
    let in_code = code.into_iter().flat_map(|at| text[at..].split('"').skip(1).step_by(2));
    strings
        .chain(quoted)
        .chain(in_code.map(|it| Span::locate(text, it)))
        .chain(foreign_template(text, document.markup()))
}

/// Where a script has the name in a string that may well be a class: `addClass(row, 'open')`, `'is-open'`.
pub fn like_a_class(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Location> {
    ws.memo(file, class_like_words).get(name).map(|span| file.at(*span))
}

fn class_like_words(ws: &Snapshot, file: &FilePath) -> FxHashMap<SmolStr, Span> {
    let Some(document) = ws.document(file) else { return FxHashMap::default() };
    let (text, mentions, mut found) = (document.text(), mentions::<Classes>(ws, file), FxHashMap::default());
    let is_about_classes = |outer: Node<'_>| {
        let name = match outer.kind() {
            Kind::CallExpression => outer.callee(),
            Kind::Pair | Kind::VariableDeclarator | Kind::AssignmentExpression => outer.first_child(),
            _ => outer.member_name(),
        };
        name.is_some_and(|name| name.text().len() < 80 && name.text().to_ascii_lowercase().contains("class"))
    };
    // A tagged template has been read as what it is.
    let is_plain = |node: &Node<'_>| node.parent().is_none_or(|it| it.kind() != Kind::CallExpression);
    for string in document.script().nodes().filter(|node| is_string_or_key(*node)).filter(is_plain) {
        let content = string.name_span().of(text);
        if document.sheets().iter().any(|sheet| sheet.span == string.name_span()) {
            continue;
        }
        let is_markup =
            content.contains("class=") && !document.elements().any(|it| string.span().contains(it.open_tag));
        let is_for_classes = is_markup || string.ancestors().take(4).any(is_about_classes);
        let is_distinctive = |word: &str| word.contains(['-', '_']) && content.split(' ').any(|it| it == word);
        for word in words(content).filter(|word| is_for_classes || content.len() < 200 && is_distinctive(word)) {
            let span = Span::locate(text, word);
            if mentions.binary_search_by_key(&span, |it| it.span).is_err() {
                found.entry(word.into()).or_insert(span);
            }
        }
    }
    found
}
