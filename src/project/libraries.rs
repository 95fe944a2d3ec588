//! Which names an installed package may set on an element, or read: only those that its published files have.

use std::sync::Arc;

use smol_str::SmolStr;

use super::manifest::{MANIFEST, Manifest};
use super::packages;
use super::tooling::is_config;
use crate::syntax::Language;
use crate::text::parallel::InParallel;
use crate::workspace::is_test;
use crate::workspace::{FilePath, Snapshot, Why, sorted_set};

/// A component library renders the components of its dependencies, and those may have a helper of their own.
const DEPENDENCY_DEPTH: usize = 2;

/// Returns why a package may set or read a name, or `None` if it cannot.
pub fn may_use(ws: &Snapshot, from: &FilePath, package: &str, name: &str) -> Option<Why> {
    let Some(folder) = packages::installed(ws, from, package) else {
        // A member of the monorepo is searched with the rest of the workspace.
        return packages::find_package(ws, from, package).is_none().then_some(Why::NotInstalled);
    };
    if !folder.is_in_dependency() {
        return ws.root_of(&folder).is_none().then_some(Why::Library);
    }
    let may_make =
        |folder: &FilePath| ws.package_words(folder).as_ref().as_ref().is_none_or(|words| words.may_make(name));
    ws.memo(&folder, with_dependencies).iter().any(may_make).then_some(Why::Library)
}

fn with_dependencies(ws: &Snapshot, package: &FilePath) -> Vec<FilePath> {
    let (mut folders, mut next) = (vec![package.clone()], 0);
    for _ in 0..DEPENDENCY_DEPTH {
        let level = folders[next..].to_vec();
        next = folders.len();
        for manifest in level.iter().filter_map(|folder| Manifest::at(ws, folder)) {
            let names = manifest.get("dependencies").members().iter().map(|entry| &entry.key);
            for folder in names.filter_map(|name| packages::installed(ws, &manifest.file(), name)) {
                folders.extend((!folders.contains(&folder)).then_some(folder));
            }
        }
    }
    folders
}

/// Whether an installed package has one of some words, such as the name of a component.
pub fn has_word(ws: &Snapshot, from: &FilePath, package: &str, words: &[String]) -> bool {
    let Some(folder) = packages::installed(ws, from, package).filter(FilePath::is_in_dependency) else { return false };
    ws.package_words(&folder).as_ref().as_ref().is_none_or(|own| words.iter().any(|word| own.has(word)))
}

/// A dependency that the code of the app names, and not only its tests.
pub struct UsedPackage {
    pub name: SmolStr,
    /// Whether a source names it. If only a config does, it is a plugin of the build, which may add components.
    pub is_in_sources: bool,
}

pub fn in_use(ws: &Snapshot, file: &FilePath) -> Arc<Vec<UsedPackage>> {
    let package = Manifest::nearest(ws, file).map_or_else(|| ws.project_of(file), |manifest| manifest.folder);
    ws.memo(&package.join(MANIFEST), |ws, manifest| {
        let manifests = Manifest::above(ws, manifest);
        let names = sorted_set(manifests.iter().flat_map(Manifest::dependencies).map(|entry| entry.key.clone()));
        let used = |name: &SmolStr| {
            let signs = ["'", "\"", "~"]
                .into_iter()
                .flat_map(|before| ["'", "\"", "/"].map(|after| format!("{before}{name}{after}")));
            let mut users = ws.search(manifest, &Vec::from_iter(signs), Language::is_source).ignoring_gaps();
            users.retain(|user| !is_test(user));
            (!users.is_empty()).then(|| UsedPackage { name: name.clone(), is_in_sources: !users.iter().all(is_config) })
        };
        names.par_flat_map(used)
    })
}
