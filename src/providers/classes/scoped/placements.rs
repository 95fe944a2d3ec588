//! The classes that a file sets, and on what kind of element.

use std::sync::Arc;

use crate::project::components::{self, Framework};
use crate::providers::classes::sheets::NameKind;
use crate::providers::classes::uses::Namespace;
use crate::providers::classes::{Classes, values};
use crate::providers::mentions;
use crate::syntax::markup::{Element, roots};
use crate::syntax::script::{Field, Kind};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Location, Snapshot};

#[derive(Clone)]
pub struct Placement {
    pub at: Location,
    /// Any name only on a root, whose value cannot be told.
    pub name: NamePattern,
    /// The opening tag that it stands in.
    pub tag: Option<Span>,
    /// Whether it may end up on the root of its component, or on its host.
    pub is_on_root: bool,
    /// On `<html>` or `<body>`.
    pub is_on_page: bool,
    /// A script or a directive sets it on whatever element it is handed.
    pub is_in_script: bool,
    /// In a template that is the value of a key, as in `{ content: html`…` }`.
    pub is_handed_on: bool,
}

pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Placement>> {
    ws.memo(file, |ws, file| ws.document(file).map(|document| find(ws, file, &document)).unwrap_or_default())
}

fn find(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<Placement> {
    let text = document.text();
    let framework = components::of_template(ws, file).first().map(|it| it.framework);
    let roots = if framework == Some(Framework::Vue) { roots(text, document.markup()) } else { Vec::new() };
    let mut elements: Vec<&Element> = document.elements().collect();
    elements.sort_by_key(|element| element.open_tag.start);
    let strings =
        document.script().nodes_of(Kind::TemplateString).filter(|_| matches!(file.language(), Language::Script(_)));
    let handed_on: Vec<Span> = strings
        .filter(|string| string.ancestors().any(|outer| outer.parent_as(Kind::Pair, Field::Value).is_some()))
        .map(|string| string.span())
        .collect();
    let mut placements = Vec::new();
    let mentions = mentions::<Classes>(ws, file);
    for mention in mentions.iter().filter(|it| matches!(it.data.namespace, Namespace::Page(NameKind::Class))) {
        let before = &elements[..elements.partition_point(|it| it.open_tag.start <= mention.span.start)];
        // A hole of a tag may hold a few more.
        let element = before.iter().rev().take(8).find(|element| element.open_tag.contains(mention.span));
        let is_root =
            |element: &&Element| element.name.of(text) == "Host" || roots.binary_search(&element.span).is_ok();
        // `host: { class: 'open' }`
        let is_host = || {
            let around = document.script().nodes().filter(|node| node.span().contains(mention.span));
            framework == Some(Framework::Angular) && { around }.any(|node| node.kind() == Kind::Decorator)
        };
        let placement = Placement {
            at: file.at(mention.span),
            name: NamePattern::any(),
            tag: element.map(|element| element.open_tag),
            is_on_root: element.is_none_or(is_root),
            is_on_page: element.is_some_and(|it| it.is(text, "html") || it.is(text, "body")),
            is_in_script: element.is_none() && !is_host(),
            is_handed_on: handed_on.iter().any(|string| string.contains(mention.span)),
        };
        let mut patterns = values::patterns(ws, file, mention);
        let is_opaque =
            || values::names(&mut values::evaluator(ws), file, mention).gaps.iter().any(|gap| gap.may_hide.is_any());
        patterns.extend((element.is_some() && placement.is_on_root && is_opaque()).then(NamePattern::any));
        let names = patterns.iter().flat_map(NamePattern::words).filter(|word| placement.is_on_root || !word.is_any());
        placements.extend(names.map(|name| Placement { name, ..placement.clone() }));
    }
    placements
}
