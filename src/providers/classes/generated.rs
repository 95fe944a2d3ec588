//! The places that make a local name without writing it: a selector in a loop, or a computed `styleName`.

use super::sheets::unit::Unit;
use super::{users, values};
use crate::semantics::Expr;
use crate::stylesheets::table::NameTable;
use crate::syntax::script::Node;
use crate::syntax::sheet::{ItemKind, TokenKind};
use crate::text::names::words;
use crate::workspace::{Gap, Snapshot, Why};

pub fn find(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let (table, mut gaps) = (unit.table(ws), Vec::new());
    for file in users::of_unit(ws, unit).ignoring_gaps() {
        let Some(document) = ws.document(&file) else { continue };
        let root = Expr::root(&file, &document);
        gaps.extend(names.iter().filter_map(|name| Some(feeding_selector(&root, &table, name)?.hiding_name(name))));
        gaps.extend(computed_style_names(ws, &root));
    }
    gaps
}

/// `styleName={tone}` takes whatever `tone` is.
fn computed_style_names(ws: &Snapshot, root: &Expr) -> Vec<Gap> {
    let attributes = root.document().elements().flat_map(|element| &element.attributes);
    let values =
        attributes.filter(|it| is_style_name(it.name.of(root.document().text()))).filter_map(|it| it.value.as_ref());
    let held = values.flat_map(|value| &value.holes).filter_map(|hole| root.node().script().expression_in(*hole));
    let gaps_of = |node: Node<'_>| {
        let names = values::class_list(&mut values::evaluator(ws), &root.with(node));
        let gap = |name| Gap::new(root.file.at(node.span()), Why::Unexplained).hiding_name(name);
        let named: Vec<Gap> = names.found().iter().flat_map(|text| words(&text.value)).map(gap).collect();
        [named, names.gaps].concat()
    };
    held.flat_map(gaps_of).collect()
}

/// `.tone-#{$name}` makes `.tone-calm` too, if `calm` is among the values that the stylesheet hands around.
fn feeding_selector(root: &Expr, table: &NameTable, name: &str) -> Option<Gap> {
    let (text, document) = (root.document().text(), root.document());
    let fillings: Vec<&str> =
        table.interpolated().filter(|it| it.is_key()).filter_map(|it| it.name.filling(name)).collect();
    if fillings.is_empty() {
        return None;
    }
    let handed_on = document.sheets().iter().flat_map(|sheet| {
        let items = sheet.items.iter().filter(|item| match item.kind {
            ItemKind::Declaration => item.head.of(text).starts_with(['$', '@']),
            ItemKind::AtRule => item
                .keyword(text)
                .is_some_and(|it| matches!(&*it, "include" | "mixin" | "add-mixin" | "each" | "for" | "use")),
            kind => kind == ItemKind::Call,
        });
        items.flat_map(|item| {
            sheet
                .tokens(text, if item.kind == ItemKind::Call { item.head } else { item.value })
                .map(move |token| (item, token))
        })
    });
    let is_number = |filling: &&str| filling.bytes().all(|byte| byte.is_ascii_digit());
    let mut feeding = handed_on.filter(|(item, token)| {
        let word = if token.kind == TokenKind::String { token.content() } else { token.span };
        let is_variable = text[..token.span.start as usize].ends_with(['$', '@']);
        !is_variable && fillings.contains(&word.of(text))
            || item.head.of(text) == "@for" && fillings.iter().any(is_number)
    });
    feeding.next().map(|(_, token)| Gap::new(root.file.at(token.span), Why::Generated))
}

/// The attributes whose words a compiler looks up in the file's module.
pub fn is_style_name(attribute: &str) -> bool {
    let name = attribute.to_ascii_lowercase().replace('-', "");
    name.contains("stylename") || name.contains("localclass")
}
