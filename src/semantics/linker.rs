//! What the semantic layer asks of the project around a file.

use std::sync::Arc;

use super::{Exported, exports_of};
use crate::syntax::Document;
use crate::syntax::script::Exports;
use crate::workspace::{FilePath, Known, Snapshot};

/// One file loads another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Import {
    pub importer: FilePath,
    pub target: FilePath,
}

pub trait Linker: Sync {
    /// The scripts that are read for a specifier: the one that a build takes, then those of other
    /// layers. None for a module that is not entered.
    fn scripts(&self, ws: &Snapshot, importer: &FilePath, specifier: &str) -> Vec<FilePath>;

    /// [`search_export`](super::search_export), remembered if that is worth it.
    fn export(&self, ws: &Snapshot, file: &FilePath, name: &str) -> Arc<Vec<Exported>>;

    fn document(&self, ws: &Snapshot, file: &FilePath) -> Option<Arc<Document>> {
        ws.document(file)
    }

    fn exports(&self, ws: &Snapshot, file: &FilePath) -> Arc<Exports> {
        exports_of(ws, file)
    }

    /// The script of an installed package, which [`Self::scripts`] leaves out.
    fn package_entry(&self, _ws: &Snapshot, _importer: &FilePath, _specifier: &str) -> Option<FilePath> {
        None
    }

    /// A superset of the files that load any of `targets`.
    fn importers(&self, _ws: &Snapshot, _targets: &[FilePath]) -> Known<Import> {
        Known::default()
    }

    /// Whether a specifier leads to a file of any kind, in any layer.
    fn leads_to(&self, ws: &Snapshot, importer: &FilePath, specifier: &str, target: &FilePath) -> bool {
        self.scripts(ws, importer, specifier).contains(target)
    }

    /// The manifest that offers a file's exports to users outside the workspace, if one does.
    fn publisher(&self, _ws: &Snapshot, _file: &FilePath) -> Option<FilePath> {
        None
    }
}

/// For a question about one file alone.
pub struct NoImports;

impl Linker for NoImports {
    fn scripts(&self, _: &Snapshot, _: &FilePath, _: &str) -> Vec<FilePath> {
        Vec::new()
    }

    fn export(&self, ws: &Snapshot, file: &FilePath, name: &str) -> Arc<Vec<Exported>> {
        super::search_export(ws, self, file, name).into()
    }
}
