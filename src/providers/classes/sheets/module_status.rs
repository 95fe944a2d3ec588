//! What becomes of a file's rules: which units they end up in, and whether those are modules.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Block, Unit};
use crate::project::importers;
use crate::project::loaded_sheets::{self, ImportKind};
use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot};

pub struct ModuleStatus {
    pub hosts: Vec<HostUnit>,
}

pub struct HostUnit {
    pub unit: Unit,
    /// Whether its names are local, and whether they are global. A sheet may be imported both ways.
    pub is_private: bool,
    pub is_global: bool,
    /// Whether some file can reach its local names.
    pub has_users: bool,
}

/// The files that load a stylesheet, and how.
pub struct Loaders {
    pub all: Vec<(FilePath, ImportKind)>,
    pub complete: bool,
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

pub fn loaders(ws: &Snapshot, sheet: &FilePath) -> Arc<Loaders> {
    ws.memo(sheet, |ws, sheet| {
        let found =
            importers(ws, std::slice::from_ref(sheet), |language| language.is_source() || language == Language::Mdx);
        let mut all = Vec::new();
        for (importer, _) in found.edges {
            let loads = loaded_sheets::direct(ws, &importer);
            all.extend(
                loads
                    .sheets
                    .iter()
                    .filter(|loaded| loaded.file == *sheet)
                    .map(|loaded| (importer.clone(), loaded.kind)),
            );
        }
        Loaders { all, complete: found.complete }
    })
}

pub fn module_status(ws: &Snapshot, file: &FilePath) -> Arc<ModuleStatus> {
    ws.memo(file, |ws, file| {
        let mut hosts = Vec::new();
        let (mut pending, mut seen) = (vec![file.clone()], FxHashSet::from_iter([file.clone()]));
        while let Some(next) = pending.pop() {
            let loaders = matches!(next.language(), Language::Sheet(_)).then(|| loaders(ws, &next));
            let loaders = loaders.iter().flat_map(|loaders| &loaders.all);
            let kinds: Vec<ImportKind> = loaders.clone().map(|(_, kind)| *kind).collect();
            hosts.extend(Unit::all_in(ws, &next).into_iter().filter_map(|unit| HostUnit::of(unit, &kinds)));
            let includers = loaders.filter(|(_, kind)| *kind == ImportKind::Included).map(|(loader, _)| loader.clone());
            pending.extend(includers.filter(|loader| seen.insert(loader.clone())));
        }
        ModuleStatus { hosts }
    })
}
