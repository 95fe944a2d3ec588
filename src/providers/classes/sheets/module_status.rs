//! What becomes of a file's rules: which units they end up in, and whether those are modules.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::unit::Unit;
use crate::project::loaded_sheets::ImportKind;
use crate::project::{Sources, loaded_sheets};
use crate::semantics::{Import, walk_importers};
use crate::stylesheets::table::Block;
use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot};

pub struct ModuleStatus {
    pub hosts: Vec<HostUnit>,
}

pub struct HostUnit {
    pub unit: Unit,
    /// Whether its names are local, and whether they are global. A stylesheet may be imported both ways.
    pub is_private: bool,
    pub is_global: bool,
    /// Whether some file can reach its local names.
    pub has_users: bool,
}

impl HostUnit {
    /// `None` for a partial, which stands for nothing by itself.
    pub fn of(unit: Unit, kinds: &[ImportKind]) -> Option<Self> {
        let has_users = unit.block != Block::Plain || kinds.contains(&ImportKind::Module);
        let is_private = has_users || unit.is_private_by_name();
        let is_global = !unit.is_private_by_name() && (kinds.is_empty() || kinds.contains(&ImportKind::Global));
        (is_private || is_global).then_some(Self { unit, is_private, is_global, has_users })
    }
}

pub fn module_status(ws: &Snapshot, file: &FilePath) -> Arc<ModuleStatus> {
    ws.memo(file, |ws, file| {
        let is_sheet = |file: &FilePath| matches!(file.language(), Language::Sheet(_));
        let kinds_of =
            |import: &Import| Vec::from_iter(loaded_sheets::direct(ws, &import.importer).kinds_of(&import.target));
        let includes = |import: &Import| kinds_of(import).contains(&ImportKind::Included);
        let start = Vec::from_iter(is_sheet(file).then(|| (file.clone(), ())));
        let passes_on = |import: &Import, _: &()| {
            Some(Vec::from_iter((includes(import) && is_sheet(&import.importer)).then_some(())))
        };
        let (mut files, mut kinds) = (vec![file.clone()], FxHashMap::<FilePath, Vec<ImportKind>>::default());
        for (import, ()) in walk_importers(ws, &Sources, start, passes_on).ignoring_gaps() {
            kinds.entry(import.target.clone()).or_default().extend(kinds_of(&import));
            files.extend(includes(&import).then_some(import.importer));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let units = files.iter().filter(|file| seen.insert(*file)).flat_map(|file| Unit::all_in(ws, file));
        let host = |unit: Unit| HostUnit::of(unit.clone(), kinds.get(&unit.file).map_or(&[], Vec::as_slice));
        ModuleStatus { hosts: units.filter_map(host).collect() }
    })
}
