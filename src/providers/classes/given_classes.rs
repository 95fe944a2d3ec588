//! A prop such as `className` holds finished classes. They are ours only if some string spells one.

use rayon::prelude::*;

use super::mention::Classes;
use super::{resolve, script_strings, values};
use crate::providers::mentions;
use crate::semantics::Expr;
use crate::syntax::Language;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// The strings that give one of the names to some component as a class: `<Tab className="wide" />`.
pub fn find(ws: &Snapshot, from: &FilePath, names: &[&str]) -> Vec<Gap> {
    let is_given = |string: &Expr| {
        let node = string.node();
        // A key is a class only in what `classnames` is given.
        let is_class = node.field() != Field::Key && node.kind() != Kind::ShorthandPropertyIdentifier
            || node.ancestors().find(|outer| outer.kind() == Kind::Object).and_then(Node::passed_to).is_some();
        let holders =
            node.ancestors().take_while(|outer| !outer.kind().is_function() && outer.kind() != Kind::JsxElement);
        let mut named = holders.filter(|outer| {
            matches!(
                outer.kind(),
                Kind::JsxAttribute | Kind::Pair | Kind::VariableDeclarator | Kind::AssignmentExpression
            ) && outer.first_child().is_some_and(|name| values::is_class_word(name.text()))
        });
        // What is given to a component that can be told has been found from that component.
        let has_known_receiver = |holder: Node<'_>| {
            let tag = holder.of_kind(Kind::JsxAttribute).and_then(Node::parent);
            let components = tag.map(|tag| values::evaluator(ws).callees(&string.with(tag)));
            components.is_some_and(|it| {
                it.is_sure() && it.found().iter().all(|it| it.as_external().is_none_or(|it| it.call().is_none()))
            })
        };
        is_class && named.any(|holder| !has_known_receiver(holder))
    };
    let in_file = |file: &FilePath| {
        let Some(document) = ws.document(file) else { return Vec::new() };
        let given = script_strings::plain_strings(&document).chain(script_strings::bare_keys(&document));
        let spans =
            given.flat_map(|node| spellings(document.text(), node.name_span(), names).map(move |span| (node, span)));
        let mentions = mentions::<Classes>(ws, file);
        let is_own_key = |span: Span| {
            let at_span = mentions.iter().filter(|mention| mention.span == span);
            at_span.flat_map(|mention| resolve::resolve(ws, file, mention)).any(|symbol| symbol.unit().is_some())
        };
        let text = document.text();
        let components = document
            .markup()
            .elements
            .iter()
            .filter(|it| it.name.of(text).contains(|c: char| c.is_uppercase() || c == '-'));
        let attributes = components.flat_map(|it| &it.attributes).filter(|it| values::is_class_word(it.name.of(text)));
        let in_templates =
            attributes.filter_map(|it| it.value.as_ref()).flat_map(|value| spellings(text, value.span, names));
        let gap = |span: Span| Gap::new(file.at(span), Why::Unexplained).hiding_name(span.of(document.text()));
        spans
            .filter(|(node, span)| is_given(&Expr::root(file, &document).with(*node)) && !is_own_key(*span))
            .map(|(_, span)| span)
            .chain(in_templates)
            .map(gap)
            .collect()
    };
    ws.candidates(from, names, Language::has_script).ignoring_gaps().par_iter().flat_map_iter(in_file).collect()
}

fn spellings<'a>(text: &'a str, within: Span, names: &'a [&str]) -> impl Iterator<Item = Span> {
    words(within.of(text)).filter(move |word| names.contains(word)).map(|word| Span::locate(text, word))
}
