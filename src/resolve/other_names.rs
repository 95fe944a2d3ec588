//! The specifiers that may reach a file without saying its name: aliases, run backwards.

use std::sync::Arc;

use rayon::prelude::*;

use super::alias::{Alias, Table, target_of};
use super::bundlers::{self, Tool};
use super::manifest::{MANIFEST, Manifest};
use super::{packages, survey, tsconfig, without_extension};
use crate::workspace::{FilePath, Snapshot};

/// A superset, to be confirmed by resolving each from where it is written.
pub fn specifiers_for(ws: &Snapshot, file: &FilePath) -> Vec<String> {
    let package = Manifest::nearest(ws, file).map_or_else(|| ws.project_of(file), |manifest| manifest.folder);
    let mut tables = survey::tables_around(ws, file);
    tables.extend_from_slice(&ws.memo(&package, tables_into));
    let aliases = || tables.iter().flat_map(|table| &table.aliases);

    let mut paths = spellings(file);
    // An alias to a package's folder leads to its entry point.
    let is_entry = |manifest: Manifest| {
        manifest
            .export_aliases(".")
            .iter()
            .any(|alias| paths.iter().any(|path| alias.specifiers_for(path).any(|name| name == ".")))
    };
    if Manifest::at(ws, &package).is_some_and(is_entry) {
        paths.push(target_of(&package));
    }
    let backwards = |paths: &[String]| -> Vec<String> {
        aliases().flat_map(|alias: &Alias| paths.iter().flat_map(|path| alias.specifiers_for(path))).collect()
    };
    let mut specifiers = backwards(&paths);
    // An alias may lead to another, or to a package.
    specifiers.extend(backwards(&specifiers));
    specifiers.sort();
    specifiers.dedup();
    specifiers
}

/// The ways in which a target may write a file's path.
fn spellings(file: &FilePath) -> Vec<String> {
    let full = target_of(file);
    let partial = file.name().strip_prefix('_').map(|name| target_of(&file.folder().join(name)));
    let mut paths = Vec::new();
    for path in std::iter::once(full).chain(partial) {
        let bare = without_extension(&path);
        paths.extend(bare.strip_suffix("/index").map(str::to_owned));
        paths.extend([bare.to_owned(), path.clone()]);
    }
    paths
}

/// The package's own exports, and the configs that lie in it, above it, or that name its folder.
/// The others are searched as bytes and never parsed.
fn tables_into(ws: &Snapshot, package: &FilePath) -> Vec<Arc<Table>> {
    let own = Manifest::at(ws, package);
    let own_name = own.as_ref().and_then(Manifest::name);
    let exports = |name: &str| {
        Arc::new(Table { aliases: own.iter().flat_map(|own| own.export_aliases(name)).collect(), ..Table::default() })
    };
    let tables_of = |config: &FilePath| {
        let is_related = config.starts_with(package) || package.starts_with(config.folder());
        let source = ws.read(config).and_then(Result::ok).unwrap_or_default();
        let text = source.text();
        if !is_related && !text.contains(package.name()) && !own_name.is_some_and(|name| text.contains(name)) {
            return Vec::new();
        }
        match config.name() {
            MANIFEST => {
                let Some(manifest) = Manifest::at(ws, &config.folder()) else { return Vec::new() };
                let renamed = manifest.dependencies().filter(|entry| {
                    let requirement = entry.value.as_str().filter(|_| Some(entry.key.as_str()) != own_name);
                    let renames = |requirement: &&str| requirement.contains(['/', '@']);
                    let folder = requirement
                        .filter(renames)
                        .and_then(|requirement| packages::required_locally(ws, config, &entry.key, requirement));
                    folder.as_ref() == Some(package)
                });
                let imports = Arc::new(Table { aliases: manifest.import_aliases(), ..Table::default() });
                renamed.map(|entry| exports(&entry.key)).chain([imports]).collect()
            }
            name if tsconfig::is_config(name) => vec![tsconfig::project(ws, config).table.clone()],
            _ if text.contains("alias") || text.contains("Alias") => vec![bundlers::table_of(ws, config)],
            _ => Vec::new(),
        }
    };
    let configs = ws.memo(&ws.project_of(&package.join(MANIFEST)), |ws, project| {
        let is_config = |name: &str| name == MANIFEST || tsconfig::is_config(name) || Tool::of(name).is_some();
        let index = ws.index(&project.join(MANIFEST));
        index.files.par_iter().filter(|file| is_config(file.name())).cloned().collect::<Vec<_>>()
    });
    let mut tables: Vec<_> = configs.par_iter().flat_map_iter(tables_of).collect();
    tables.extend(own_name.map(exports));
    tables
}
