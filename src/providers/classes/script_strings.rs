//! The strings and the keys of a script in which a class name may stand.

use rustc_hash::FxHashSet;

use crate::syntax::Document;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::workspace::sorted_set;

/// The strings of a script that have not been read as something else: a path, a stylesheet or a template.
pub fn plain_strings(document: &Document) -> impl Iterator<Item = Node<'_>> {
    let sheets: FxHashSet<Span> = document.sheets().iter().map(|sheet| sheet.span).collect();
    let tags = sorted_set(document.elements().filter(|it| !it.is_host).map(|it| it.open_tag.start));
    let holds_tags =
        move |span: Span| tags.get(tags.partition_point(|at| *at < span.start)).is_some_and(|at| *at < span.end);
    let strings = document.script().nodes().filter(|node| matches!(node.kind(), Kind::String | Kind::TemplateString));
    strings.filter(move |it| it.field() != Field::Source && !sheets.contains(&it.name_span()) && !holds_tags(it.span()))
}

/// The keys of a script's objects that have no quotes, and so are no strings.
pub fn bare_keys(document: &Document) -> impl Iterator<Item = Node<'_>> {
    let is_key = |node: &Node<'_>| match node.kind() {
        Kind::PropertyIdentifier => node.parent_as(Kind::Pair, Field::Key).is_some(),
        kind => kind == Kind::ShorthandPropertyIdentifier,
    };
    document.script().nodes().filter(is_key)
}
