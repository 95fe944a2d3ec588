//! The project's imports, as the semantic layer asks for them.

use std::sync::Arc;

use super::importers::importers;
use super::{Flavor, is_relative, packages, resolve};
use crate::semantics::{Exported, Import, Linker, find_export};
use crate::workspace::{FilePath, Known, Snapshot};

/// The project's own scripts. An installed package is not entered, so that an answer does not depend
/// on its being installed.
#[derive(Default)]
pub struct Sources;

/// Every script that an import leads to, a dependency's too.
#[derive(Default)]
pub struct AllScripts;

impl Linker for AllScripts {
    fn scripts(&self, ws: &Snapshot, importer: &FilePath, specifier: &str) -> Vec<FilePath> {
        let resolution = resolve(ws, importer, specifier, Flavor::Script);
        resolution.files.iter().filter(|file| file.language().has_script()).cloned().collect()
    }

    fn export(&self, ws: &Snapshot, file: &FilePath, name: &str) -> Arc<Vec<Exported>> {
        find_export::<Self>(ws, file, name)
    }
}

impl Linker for Sources {
    fn scripts(&self, ws: &Snapshot, importer: &FilePath, specifier: &str) -> Vec<FilePath> {
        let mut scripts = AllScripts.scripts(ws, importer, specifier);
        scripts.retain(|script| !script.is_in_dependency() || is_relative(specifier));
        scripts
    }

    fn export(&self, ws: &Snapshot, file: &FilePath, name: &str) -> Arc<Vec<Exported>> {
        find_export::<Self>(ws, file, name)
    }

    fn package_entry(&self, ws: &Snapshot, importer: &FilePath, specifier: &str) -> Option<FilePath> {
        AllScripts.scripts(ws, importer, specifier).into_iter().next()
    }

    fn importers(&self, ws: &Snapshot, targets: &[FilePath]) -> Known<Import> {
        importers(ws, targets)
    }

    fn leads_to(&self, ws: &Snapshot, importer: &FilePath, specifier: &str, target: &FilePath) -> bool {
        resolve(ws, importer, specifier, Flavor::Script).files.contains(target)
    }

    fn publisher(&self, ws: &Snapshot, file: &FilePath) -> Option<FilePath> {
        packages::publisher(ws, file)
    }
}
