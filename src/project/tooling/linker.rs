//! The imports of a config.

use std::sync::Arc;

use super::document_of;
use crate::project::probe::probe;
use crate::project::{Flavor, is_relative};
use crate::semantics::{Exported, Expr, Linker, search_export};
use crate::syntax::Document;
use crate::syntax::script::Exports;
use crate::workspace::{FilePath, Snapshot};

/// Follows relative paths only: resolving any other specifier would need the config that is being read.
pub struct ConfigLinker<'a> {
    pub config: &'a Expr,
}

impl Linker for ConfigLinker<'_> {
    fn scripts(&self, ws: &Snapshot, importer: &FilePath, specifier: &str) -> Vec<FilePath> {
        let path = is_relative(specifier).then(|| importer.folder().join(specifier));
        Vec::from_iter(path.and_then(|path| probe(ws, &path, Flavor::Script)))
    }

    fn export(&self, ws: &Snapshot, file: &FilePath, name: &str) -> Arc<Vec<Exported>> {
        search_export(ws, self, file, name).into()
    }

    fn document(&self, ws: &Snapshot, file: &FilePath) -> Option<Arc<Document>> {
        if *file == self.config.file { Some(self.config.document().clone()) } else { document_of(ws, file).ok() }
    }

    fn exports(&self, ws: &Snapshot, file: &FilePath) -> Arc<Exports> {
        self.document(ws, file).map(|document| Exports::of(document.script())).unwrap_or_default().into()
    }
}
