//! What TypeScript itself makes of an import, so that its answers need not be given twice.

use super::candidates::{Request, Route};
use super::manifest::Manifest;
use super::{Flavor, is_relative, layers, packages, path_part, tsconfig};
use crate::workspace::{FilePath, Snapshot};

/// Whether a tsconfig or a jsconfig takes the file in. Any other has no `paths`, and no known importers.
pub fn is_in_project(ws: &Snapshot, file: &FilePath) -> bool {
    tsconfig::project_for(ws, file).is_some_and(|project| project.compiles(file))
}

/// Whether TypeScript has an alias for a specifier.
pub fn has_alias(ws: &Snapshot, importer: &FilePath, specifier: &str) -> bool {
    let request = Request { ws, importer, specifier, flavor: Flavor::Script };
    request.candidates_of_typescript().iter().any(|candidate| candidate.route == Route::Alias)
}

/// The file that it finds for a specifier, if we would lead to that as well. It may be unable to read the file.
pub fn target(ws: &Snapshot, importer: &FilePath, specifier: &str) -> Option<FilePath> {
    if specifier != path_part(specifier) {
        return None;
    }
    if is_relative(specifier) {
        // It knows nothing of the layers that override the file.
        let resolution = super::resolve(ws, importer, specifier, Flavor::Script);
        let files = &resolution.files;
        return if layers::is_shadowed(ws, &resolution) { files.last() } else { files.first() }.cloned();
    }
    let request = Request { ws, importer, specifier, flavor: Flavor::Script };
    let (file, route) = request.first_of(&request.candidates_of_typescript())?;
    Some(file).filter(|file| route != Route::Package || is_entered(ws, importer, specifier, file))
}

/// Whether it gets to this file of a package. It stops at built output, and finds no member that is not linked.
fn is_entered(ws: &Snapshot, importer: &FilePath, specifier: &str, file: &FilePath) -> bool {
    let (name, subpath) = packages::split_name(specifier);
    let Some(manifest) = packages::installed(ws, importer, name).and_then(|folder| Manifest::at(ws, &folder)) else {
        return false;
    };
    let path = file.relative_to(&manifest.folder);
    let top = path.split('/').next().unwrap_or_default();
    let names_it = |field: &&str| manifest.get(field).to_serde().to_string().contains(super::without_extension(top));
    let entry = ["exports", "types", "main"].into_iter().find(|field| !manifest.get(field).is_null());
    file.is_in_dependency()
        || entry.is_none_or(|field| names_it(&field))
        || entry != Some("exports") && subpath.contains(top)
}
