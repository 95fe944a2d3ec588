//! The selectors of a file that get a lens, or may be called unused.

use rustc_hash::{FxHashMap, FxHashSet};

use super::applied_rule::plainness;
use super::mention::{Classes, Mention};
use super::resolve;
use super::sheets::module_status::module_status;
use super::sheets::unit::Unit;
use super::symbol::{ClassSymbol, Rule};
use crate::project::packages;
use crate::providers::{CountedDeclaration, Purpose, Role, mentions};
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::{Definition, Frame, NameKind, NameTable};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Snapshot};

/// A stylesheet with more selectors than this is generated.
const MOST_LENSES: usize = 5_000;

pub fn counted_declarations(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<CountedDeclaration<ClassSymbol>> {
    let is_wanted = match purpose {
        Purpose::Unused(Code::UnusedGlobalClass) => ws.configuration_of(file).settings.classes.check_global,
        Purpose::Unused(Code::UnusedMember) => ws.may_hold(file, &["@value"]) && packages::is_private(ws, file),
        _ => matches!(purpose, Purpose::Lens | Purpose::Unused(Code::UnusedClass)),
    };
    if !is_wanted || Unit::all_in(ws, file).is_empty() {
        return Vec::new();
    }
    let mentions = mentions::<Classes>(ws, file);
    let selectors: Vec<&Mention> = mentions.iter().filter(|mention| mention.role == Role::Declaration).collect();
    if selectors.is_empty() || purpose == Purpose::Lens && selectors.len() > MOST_LENSES {
        return Vec::new();
    }
    let status = module_status(ws, file);
    let tables: Vec<_> = status.hosts.iter().map(|host| host.unit.table(ws)).collect();
    let (mut candidates, mut verdicts) = (Vec::new(), FxHashMap::default());
    for mention in selectors {
        let defined: Vec<_> = tables
            .iter()
            .flat_map(|table| table.defined_at(file, mention.span).map(move |found| (table, found)))
            .collect();
        let symbols = resolve::resolve(ws, file, mention);
        let Some(&(first_table, first)) = defined.first() else { continue };
        let is_counted = match purpose {
            Purpose::Lens => {
                matches!(first.kind, NameKind::Class | NameKind::Id | NameKind::Keyframes)
                    && first.name.as_exact().is_some()
            }
            Purpose::Unused(Code::UnusedMember) => {
                first.kind == NameKind::Value && with_statement(ws, first_table, first, |it| it.keyword == "value")
            }
            Purpose::Unused(code) => {
                is_counted_under(ws, file, &symbols, code)
                    && !is_negated(ws, first_table, first)
                    && defined.iter().all(|&(table, found)| {
                        let key = (std::sync::Arc::as_ptr(table), found.kind, &found.name);
                        *verdicts.entry(key).or_insert_with(|| needs_a_use(ws, table, found))
                    })
            }
        };
        if is_counted {
            // The lens stands on the rule that Go to Definition leads to.
            let is_key = purpose == Purpose::Lens && matches!(symbols.first(), Some(ClassSymbol::Key { .. }));
            let plainness = is_key.then(|| plainness(ws, &Rule::new(first_table, first)));
            candidates.push((
                (!first.is_subject, plainness),
                CountedDeclaration {
                    span: mention.span,
                    label: format!("The {} `{}`", noun_for(first.kind), first.name),
                    symbols,
                },
            ));
        }
    }
    if purpose == Purpose::Lens {
        let mut seen = FxHashSet::default();
        candidates.sort_by_key(|(rank, _)| *rank);
        candidates.retain(|(_, subject)| seen.insert(subject.symbols.clone()));
    }
    candidates.into_iter().map(|(_, subject)| subject).collect()
}

/// `<style scoped src="./card.css">`
fn is_its_src(ws: &Snapshot, unit: &Unit, sheet: &FilePath) -> bool {
    let Some(document) = ws.document(&unit.file) else { return false };
    let mut paths = document.sheets().iter().filter_map(|it| it.src()).map(|load| load.path.of(document.text()));
    paths.any(|path| path.rsplit('/').next() == Some(sheet.name()))
}

fn is_counted_under(ws: &Snapshot, file: &FilePath, symbols: &[ClassSymbol], code: Code) -> bool {
    match code {
        Code::UnusedGlobalClass => symbols.iter().any(|symbol| symbol.unit().is_none()),
        _ => {
            !symbols.is_empty()
                && symbols.iter().all(|symbol| match symbol {
                    ClassSymbol::Key { .. } => true,
                    // A partial lends its rules to many components, few of which need them all.
                    ClassSymbol::Scoped { unit, kind, .. } => {
                        *kind == NameKind::Class && (unit.file == *file || is_its_src(ws, unit, file))
                    }
                    ClassSymbol::Global { .. } => false,
                })
        }
    }
}

fn needs_a_use(ws: &Snapshot, table: &NameTable, definition: &Definition) -> bool {
    let only_carries_suffixes = || {
        let namesakes: Vec<_> = table.named(&definition.name).collect();
        namesakes.iter().any(|namesake| namesake.carries_suffix)
            && !namesakes.iter().any(|namesake| table.has_declarations(ws, namesake))
    };
    // Where a `@value` has its name, a class in a selector stands for that.
    let is_replaced = table.named(&definition.name).any(|namesake| namesake.kind == NameKind::Value);
    matches!(definition.kind, NameKind::Class | NameKind::Keyframes)
        && !is_replaced
        && definition.name.as_exact().is_some()
        && !only_carries_suffixes()
}

fn noun_for(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Keyframes => "animation",
        NameKind::Value => "value",
        _ => "class",
    }
}

/// The rule `a:not(.plain)` applies to each link that lacks the class, so it is alive when nothing has it.
fn is_negated(ws: &Snapshot, table: &NameTable, definition: &Definition) -> bool {
    let has_it_in_not = |statement: &Statement<'_>| {
        statement
            .selectors()
            .iter()
            .flat_map(|it| &it.parts)
            .any(|part| part.name == definition.span && part.is_negated)
    };
    !definition.is_subject && with_statement(ws, table, definition, has_it_in_not)
}

fn with_statement(
    ws: &Snapshot,
    table: &NameTable,
    definition: &Definition,
    test: impl Fn(&Statement<'_>) -> bool,
) -> bool {
    let holds = |(file, frame): (&FilePath, Frame)| {
        let document = ws.document(file)?;
        let sheet = document.sheets().get(frame.sheet as usize)?;
        Some(test(&Statement::new(document.text(), sheet, sheet.items.get(frame.item as usize)?)))
    };
    table.frames(definition).next().and_then(holds) == Some(true)
}
