//! Signs that a class is also used in a way that a rename could not rewrite.

use super::sheets::module_status::module_status;
use super::sheets::{NameKind, Unit};
use super::uses::{Name, Namespace};
use super::{Classes, resolve};
use crate::providers::{Role, mentions};
use crate::syntax::Language;
use crate::syntax::markup::foreign_template;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Location, Snapshot};

const TRANSITION_STAGES: [&str; 4] = ["-enter", "-leave", "-appear", "-move"];

/// Where a module is indexed with an unknown key, the name may come from any string that spells it.
pub fn string_anywhere(ws: &Snapshot, from: &FilePath, name: &str) -> Option<Location> {
    let quoted = ['"', '\'', '`'].map(|quote| format!("{quote}{name}{quote}"));
    ws.search(from, &quoted, Language::has_script).files.into_iter().find_map(|file| {
        let document = ws.document(&file)?;
        let strings = document.script().nodes().filter(|node| node.string_value().is_some()).map(Node::name_span);
        let attributes = document.markup().elements.iter().flat_map(|element| &element.attributes);
        let spans = strings.chain(attributes.filter_map(|attribute| Some(attribute.value.as_ref()?.span)));
        unread(ws, &file, spans.filter(|span| span.of(document.text()) == name))
    })
}

/// A string or a key of a script that spells the name, and was not read as a class.
pub fn in_script(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Location> {
    let document = ws.document(file)?;
    let is_key = |node: &Node<'_>| {
        node.kind() == Kind::ShorthandPropertyIdentifier || node.parent_as(Kind::Pair, Field::Key).is_some()
    };
    let is_module_path = |node: &Node<'_>| node.field() == Field::Source;
    let nodes = document.script().nodes().filter(|node| {
        matches!(node.kind(), Kind::String | Kind::TemplateString) && !is_module_path(node) || is_key(node)
    });
    unread(ws, file, nodes.flat_map(|node| occurrences(document.text(), node.name_span(), name)))
}

/// The same for all of a component, whose scoped classes a framework may also apply by name.
pub fn in_component(ws: &Snapshot, unit: &Unit, name: &str) -> Option<Location> {
    let document = ws.document(&unit.file)?;
    let (text, markup) = (document.text(), document.markup());
    let is_stage = TRANSITION_STAGES.iter().any(|stage| name.contains(stage));
    let transition = markup
        .elements
        .iter()
        .find(|element| is_stage && element.name.of(text).to_lowercase().starts_with("transition"));
    let unparsed = foreign_template(text, markup).into_iter().flat_map(|template| occurrences(text, template, name));
    let in_markup = transition.map(|element| element.name).into_iter().chain(unparsed).next();
    in_markup.map(|span| unit.file.at(span)).or_else(|| in_script(ws, &unit.file, name))
}

/// Less's `@import (reference)` lends a class as a mixin without making it the importer's.
pub fn borrowed(ws: &Snapshot, unit: &Unit, name: &str) -> Option<Location> {
    let status = module_status(ws, &unit.file);
    status.hosts.iter().map(|host| &host.unit.file).find_map(|file| {
        let mentions = mentions::<Classes>(ws, file);
        let mut calls = mentions.iter().filter(|mention| {
            matches!(mention.data.source, Namespace::Sheet { kind: NameKind::Class, .. })
                && matches!(&mention.data.name, Name::Written(written) if written == name)
        });
        calls.find(|call| resolve::resolve(ws, file, call).is_empty()).map(|call| file.at(call.span))
    })
}

fn occurrences<'a>(text: &'a str, within: Span, name: &'a str) -> impl Iterator<Item = Span> {
    words(within.of(text)).filter(move |word| *word == name).map(|word| Span::locate(text, word))
}

fn unread(ws: &Snapshot, file: &FilePath, mut spans: impl Iterator<Item = Span>) -> Option<Location> {
    let mentions = mentions::<Classes>(ws, file);
    let is_read = |span: Span| mentions.iter().any(|mention| mention.span == span && mention.role != Role::PossibleUse);
    spans.find(|span| !is_read(*span)).map(|span| file.at(span))
}
