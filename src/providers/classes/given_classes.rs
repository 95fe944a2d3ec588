//! A prop such as `className` holds finished classes. They are ours only if some string spells one.

use std::sync::Arc;

use super::mention::Classes;
use super::{resolve, script_strings, values};
use crate::providers::{mentions, text_search};
use crate::semantics::Expr;
use crate::syntax::Language;
use crate::syntax::markup::Element;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::text::names::words;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// The strings that give one of the names to some component as a class: `<Tab className="wide" />`.
pub fn find(ws: &Snapshot, from: &FilePath, names: &[&str]) -> Vec<Gap> {
    let in_file = |file: &FilePath| {
        let is_worth_parsing = ws.may_matter(file, |text| may_give(text, names));
        let given = if is_worth_parsing { ws.memo(file, given_in) } else { Arc::default() };
        given.iter().filter(|gap| names.iter().any(|name| gap.may_hide.matches(name))).cloned().collect::<Vec<_>>()
    };
    ws.candidates(from, names, Language::has_script).ignoring_gaps().par_flat_map(in_file)
}

fn may_give(text: &str, names: &[&str]) -> bool {
    let has_class_word =
        ["lassName", "lassname", "LASS", "Class", "classes", "class=", "class:", "class'", "class\"", "class ="];
    has_class_word.iter().any(|word| text.contains(word))
        && names.iter().any(|name| text_search::whole_words(text, name).next().is_some())
}

/// Each word that a file gives as a class.
fn given_in(ws: &Snapshot, file: &FilePath) -> Vec<Gap> {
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
        // What is given to a component that can be determined has been found from that component.
        let has_known_receiver = |holder: Node<'_>| {
            let tag = holder.of_kind(Kind::JsxAttribute).and_then(Node::parent);
            let components = tag.map(|tag| values::evaluator(ws).callees(&string.with(tag)));
            components.is_some_and(|it| {
                it.is_sure() && it.found().iter().all(|it| it.as_external().is_none_or(|it| it.call().is_none()))
            })
        };
        is_class && named.any(|holder| !has_known_receiver(holder))
    };
    let Some(document) = ws.document(file) else { return Vec::new() };
    let (text, root) = (document.text(), Expr::root(file, &document));
    let words_in = |within: Span| words(within.of(text)).map(|word| Span::locate(text, word));
    let strings = script_strings::plain_strings(&document).chain(script_strings::bare_keys(&document));
    let given = strings.filter(|node| is_given(&root.with(*node))).flat_map(|node| words_in(node.name_span()));
    let is_own_key = |span: &Span| {
        let mentions = mentions::<Classes>(ws, file);
        let at_span = mentions.iter().filter(|mention| mention.span == *span);
        at_span.flat_map(|mention| resolve::resolve(ws, file, mention)).any(|symbol| symbol.unit().is_some())
    };
    let is_component = |it: &&Element| it.name.of(text).contains(|c: char| c.is_uppercase() || c == '-');
    let attributes = document.markup().elements.iter().filter(is_component).flat_map(|it| &it.attributes);
    let class_props = attributes.filter(|it| values::is_class_word(it.name.of(text)));
    let in_templates = class_props.filter_map(|it| it.value.as_ref()).flat_map(|value| words_in(value.span));
    let gap = |span: Span| Gap::new(file.at(span), Why::Unexplained).hiding_name(span.of(text));
    given.filter(|span| !is_own_key(span)).chain(in_templates).map(gap).collect()
}
