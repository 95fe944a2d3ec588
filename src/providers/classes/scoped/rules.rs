//! Where a class stands in a scoped selector.

use smol_str::SmolStr;

use crate::providers::classes::sheets::unit::Unit;
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::{Definition, NameKind, NameTable};
use crate::syntax::sheet::ItemKind;
use crate::syntax::sheet::selector::{Part, PartKind};
use crate::text::names::NamePattern;
use crate::workspace::{Location, Snapshot};

#[derive(Clone)]
pub struct ScopedRule {
    pub at: Location,
    /// Whether the rule styles the element that has the class.
    pub is_subject: bool,
    /// Whether it, or a rule that is nested in it, styles another element.
    pub is_ancestor: bool,
    /// `:host(.wide)`, `::slotted(.icon)` and `html.dark` are about elements that others own.
    pub is_outside: bool,
    /// Whether it is the second of those, and so matches what a parent puts between the tags.
    pub is_slotted: bool,
}

impl ScopedRule {
    /// The rules of a unit for a class.
    pub fn all_in(ws: &Snapshot, unit: &Unit, name: &str) -> Vec<Self> {
        if unit.table(ws).named(&NamePattern::exact(name)).next().is_none() {
            return Vec::new();
        }
        // Reading a rule takes its document, which is not kept.
        Vec::clone(&ws.memo_with(&unit.file, &(unit.clone(), SmolStr::new(name)), |ws, _, (unit, name)| {
            Self::read(ws, unit, name)
        }))
    }

    fn read(ws: &Snapshot, unit: &Unit, name: &str) -> Vec<Self> {
        let table = unit.table(ws);
        let rule = |definition: &Definition| Self {
            at: table.location(definition),
            is_subject: definition.is_subject && table.has_declarations(ws, definition),
            is_ancestor: !definition.is_subject || has_inner_rules(ws, &table, definition),
            is_outside: shares_compound_with(ws, &table, definition, &[":host", "::slotted", ":root", "html", "body"]),
            is_slotted: shares_compound_with(ws, &table, definition, &["::slotted"]),
        };
        table
            .named(&NamePattern::exact(name))
            .filter(|it| it.kind == NameKind::Class && it.is_local())
            .map(rule)
            .collect()
    }
}

/// The `.night` of `:host-context(.night)`, which matches a class of any ancestor, also from a shadow root.
pub fn in_host_context(ws: &Snapshot, unit: &Unit, name: &str) -> Option<Location> {
    let table = unit.table(ws);
    let is_in_context = |it: &&Definition| !it.is_local() && shares_compound_with(ws, &table, it, &[":host-context"]);
    table.named(&NamePattern::exact(name)).find(is_in_context).map(|definition| table.location(definition))
}

/// As `.card { .title {} }` has, and `.card { &:hover {} }` has not.
fn has_inner_rules(ws: &Snapshot, table: &NameTable, definition: &Definition) -> bool {
    table.frames(definition).take(1).any(|(file, frame)| {
        let Some(document) = ws.document(file) else { return false };
        let items = document.sheets().get(frame.sheet as usize).map_or(&[][..], |sheet| &sheet.items);
        let inner = items.get(frame.item as usize).map_or(&[][..], |own| &items[frame.item as usize + 1..own.end]);
        let mut selectors = inner.iter().filter(|it| it.kind == ItemKind::Rule).map(|it| it.head.of(document.text()));
        selectors.any(|selector| !selector.starts_with('&') || selector.contains(' '))
    })
}

/// Whether the class shares its compound selector with one of some parts, also through `&`.
fn shares_compound_with(ws: &Snapshot, table: &NameTable, definition: &Definition, wanted: &[&str]) -> bool {
    for (depth, (file, frame)) in table.frames(definition).enumerate() {
        let Some(document) = ws.document(file) else { break };
        let (text, sheet) = (document.text(), document.sheets().get(frame.sheet as usize));
        let Some((sheet, item)) = sheet.and_then(|it| Some((it, it.items.get(frame.item as usize)?))) else { break };
        let selectors = Statement::new(text, sheet, item).selectors();
        let mut has_parent = selectors.is_empty();
        for parts in selectors.iter().map(|selector| &selector.parts) {
            let own = if depth == 0 { parts.iter().find(|it| it.name == definition.span) } else { parts.last() };
            let beside = || parts.iter().filter(|it| own.is_some_and(|own| own.compound == it.compound));
            if beside().any(|it: &Part| wanted.contains(&it.span.of(text))) {
                return true;
            }
            has_parent |= beside().any(|it| it.kind == PartKind::Parent);
        }
        if !has_parent {
            break;
        }
    }
    false
}
