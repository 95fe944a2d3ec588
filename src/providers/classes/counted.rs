//! The selectors of a file that get a lens, or may be called unused.

use rustc_hash::{FxHashMap, FxHashSet};

use super::applied_rule::plainness;
use super::global::sheets::Globals;
use super::mention::{Classes, Mention, Namespace};
use super::modules::owners;
use super::sheets::module_status::module_status;
use super::sheets::unit::Unit;
use super::symbol::{ClassSymbol, Rule};
use super::{resolve, untracked_uses, users};
use crate::providers::{CountedDeclaration, Purpose, Role, mentions};
use crate::stylesheets::table::{Block, Definition, NameKind, NameTable};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Snapshot};

/// A sheet with more selectors than this is generated.
const MOST_LENSES: usize = 5_000;

pub fn counted_declarations(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<CountedDeclaration<ClassSymbol>> {
    let is_wanted = match purpose {
        Purpose::Unused(Code::UnusedGlobalClass) => ws.configuration_of(file).settings.classes.check_global,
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
            Purpose::Unused(code) => {
                is_counted_under(ws, file, &symbols, code)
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
                    label: format!(
                        "The {} `{}`",
                        if first.kind == NameKind::Keyframes { "animation" } else { "class" },
                        first.name
                    ),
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

/// For each module of a file: what may add to its keys, and what may use them unseen.
pub fn coverage(ws: &Snapshot, file: &FilePath) -> Vec<Vec<Gap>> {
    let status = file.language().has_sheets().then(|| module_status(ws, file));
    let hosts = status.iter().flat_map(|status| &status.hosts);
    let modules = hosts.filter(|host| host.unit.file == *file && host.is_private && host.unit.block != Block::Scoped);
    let gaps_of = |unit: &Unit| {
        let is_bound = |user: &FilePath| {
            let binds_it = |it: &Mention| owners::modules_of(ws, user, it).is_some_and(|it| it.found().contains(unit));
            mentions::<Classes>(ws, user)
                .iter()
                .any(|it| matches!(it.data.namespace, Namespace::Bound(_)) && binds_it(it))
        };
        // A bound function passes on what is no key, so it is checked against the global sheets too.
        let binder = users::of_unit(ws, unit).ignoring_gaps().into_iter().find(is_bound);
        let global = binder.map(|user| Globals::seen_from(ws, &user).gaps().to_vec()).unwrap_or_default();
        [unit.table(ws).gaps.clone(), global, untracked_uses::wide_gaps(ws, unit)].concat()
    };
    modules.map(|host| gaps_of(&host.unit)).collect()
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
