//! Bare specifiers: installed packages.

use super::Flavor;
use super::probe::probe;
use crate::workspace::{FilePath, Snapshot};

pub fn resolve(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Option<FilePath> {
    let stores = importer.folders().map(|folder| folder.join("node_modules")).filter(|store| ws.is_folder(store));
    stores
        .map(|store| store.join(specifier))
        .find_map(|path| entry_point(ws, &path, flavor).or_else(|| probe(ws, &path, flavor)))
}

fn entry_point(ws: &Snapshot, package: &FilePath, flavor: Flavor) -> Option<FilePath> {
    let manifest = ws.json(&package.join("package.json"))?;
    let manifest = manifest.as_ref().as_ref().ok()?;
    let fields: &[&str] = if flavor == Flavor::Script { &["module", "main"] } else { &["sass", "style"] };
    fields.iter().find_map(|field| probe(ws, &package.join(manifest.get(field).as_str()?), flavor))
}
