//! The selectors of a file that get a lens, or may be called unused.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::{self, ClassSymbol};
use super::sheets::module_status::{ModuleStatus, module_status};
use super::sheets::{Definition, NameKind, NameTable};
use super::{Classes, Mention};
use crate::providers::{Purpose, Role, Subject, mentions};
use crate::syntax::sheet::ItemKind;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Snapshot};

/// A sheet with more selectors than this is generated.
const MOST_LENSES: usize = 5_000;

pub fn subjects(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<Subject<ClassSymbol>> {
    let is_wanted = match purpose {
        Purpose::Unused(Code::UnusedGlobalClass) => ws.configuration_of(file).settings.classes.check_global,
        _ => matches!(purpose, Purpose::Lens | Purpose::Unused(Code::UnusedClass)),
    };
    if !is_wanted || !file.language().has_sheets() {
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
            .flat_map(|table| table.defined_at(file, mention.span).map(move |found| (&**table, found)))
            .collect();
        let symbols = resolve::resolve(ws, file, mention);
        let Some(&(_, first)) = defined.first() else { continue };
        let is_counted = match purpose {
            Purpose::Lens => matches!(first.kind, NameKind::Class | NameKind::Id) && first.name.as_exact().is_some(),
            Purpose::Unused(code) => {
                is_closed(&status, &symbols, code)
                    && defined.iter().all(|&(table, found)| {
                        let key = (std::ptr::from_ref(table), found.kind, &found.name);
                        *verdicts.entry(key).or_insert_with(|| needs_a_use(ws, table, found))
                    })
            }
        };
        if is_counted {
            candidates.push((
                first.is_subject,
                Subject { span: mention.span, label: format!("The class `{}`", first.name), symbols },
            ));
        }
    }
    if purpose == Purpose::Lens {
        let mut seen = FxHashSet::default();
        candidates.sort_by_key(|(is_subject, _)| !is_subject);
        candidates.retain(|(_, subject)| seen.insert(subject.symbols.clone()));
    }
    candidates.into_iter().map(|(_, subject)| subject).collect()
}

/// Whether every use of the symbols can be found. A module that nothing imports may be loaded in a
/// way that we do not know.
fn is_closed(status: &ModuleStatus, symbols: &[ClassSymbol], code: Code) -> bool {
    match code {
        Code::UnusedGlobalClass => symbols.iter().any(|symbol| symbol.unit().is_none()),
        _ => {
            let has_users = |symbol: &ClassSymbol| {
                status.hosts.iter().any(|host| host.has_users && Some(&host.unit) == symbol.unit())
            };
            symbols.iter().all(|symbol| matches!(symbol, ClassSymbol::Key { .. })) && symbols.iter().any(has_users)
        }
    }
}

fn needs_a_use(ws: &Snapshot, table: &NameTable, definition: &Definition) -> bool {
    let only_carries_suffixes = || {
        let namesakes: Vec<_> = table.named(&definition.name).collect();
        namesakes.iter().any(|namesake| namesake.carries_suffix)
            && !namesakes.iter().any(|namesake| has_declarations(ws, table, namesake))
    };
    definition.kind == NameKind::Class && definition.name.as_exact().is_some() && !only_carries_suffixes()
}

fn has_declarations(ws: &Snapshot, table: &NameTable, definition: &Definition) -> bool {
    let declares = table.frames(definition).next().and_then(|(file, frame)| {
        let document = ws.document(file)?;
        let sheet =
            document.sheets().get(frame.sheet as usize).filter(|sheet| (frame.item as usize) < sheet.items.len())?;
        let mut children = sheet.children(Some(frame.item as usize)).map(|child| &sheet.items[child]);
        Some(
            children.any(|item| {
                item.kind == ItemKind::Declaration && !item.head.of(document.text()).starts_with(['$', '@'])
            }),
        )
    });
    declares == Some(true)
}
