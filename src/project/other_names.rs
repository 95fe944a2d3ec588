//! The specifiers that may reach a file without saying its name: aliases, run backwards.

use std::sync::Arc;

use super::alias::{Alias, AliasTable};
use super::manifest::{MANIFEST, Manifest};
use super::probe::{Probing, probe_folder};
use super::tooling::{Build, Tool, ToolUse};
use super::{Flavor, config_report, packages, tsconfig, without_extension};
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Snapshot};

/// A superset, to be confirmed by resolving each from where it is written.
pub fn specifiers_for(ws: &Snapshot, file: &FilePath) -> Vec<String> {
    let (package, tables) = package_and_tables(ws, file);
    let aliases = || tables.iter().flat_map(|table| &table.aliases);

    let mut paths = spellings(file);
    paths.extend(tsconfig::outputs_of(ws, file).iter().flat_map(spellings));
    // A folder stands for the file that its package.json or webpack's `mainFiles` names.
    let main_files = tables.iter().flat_map(|table| &table.probing.main_files);
    let is_main = main_files.into_iter().any(|name| name == without_extension(file.name()));
    paths.extend(is_main.then(|| file.folder().with_slashes()));
    // An alias to a package's folder leads to its entry point.
    let is_entry = |manifest: Manifest| {
        manifest
            .export_aliases(".")
            .iter()
            .any(|alias| paths.iter().any(|path| alias.specifiers_for(path).any(|name| name == ".")))
    };
    if Manifest::at(ws, &package).is_some_and(is_entry) {
        paths.push(package.with_slashes());
    }
    let backwards = |paths: &[String]| -> Vec<String> {
        aliases().flat_map(|alias: &Alias| paths.iter().flat_map(|path| alias.specifiers_for(path))).collect()
    };
    let mut specifiers = backwards(&paths);
    for (root, _) in tables.iter().flat_map(|table| &table.roots) {
        let root = format!("{}/", root.with_slashes());
        specifiers.extend(paths.iter().filter_map(|path| path.strip_prefix(&root)).map(str::to_owned));
    }
    // An alias may lead to another, or to a package.
    specifiers.extend(backwards(&specifiers));
    specifiers.sort();
    specifiers.dedup();
    specifiers
}

/// The name of the folder that stands for a file, other than for its being called `index`.
pub fn folder_name(ws: &Snapshot, file: &FilePath) -> Option<String> {
    let is_it = |folder: &FilePath| {
        let (tables, usual) = (Build::of(ws, file).tables(ws), Probing::default());
        let probings = tables.iter().map(|table| &table.probing).filter(|probing| !probing.main_files.is_empty());
        probings.chain([&usual]).any(|probing| probe_folder(ws, folder, Flavor::Script, probing).as_ref() == Some(file))
    };
    let package = Manifest::nearest(ws, file).map(|manifest| manifest.folder);
    let mut folders = [file.folder()].into_iter().chain(package).filter(|_| file.language().has_script());
    folders.find(is_it).map(|folder| folder.name().to_owned())
}

/// Whether an alias that cannot be run backwards may reach a file without saying its name.
pub fn may_be_hidden(ws: &Snapshot, file: &FilePath) -> bool {
    let (paths, (_, tables)) = (spellings(file), package_and_tables(ws, file));
    tables.iter().flat_map(|table| &table.aliases).any(|alias| paths.iter().any(|path| alias.may_hide(path)))
}

/// The folder of a file's package, and the tables that may lead to the file.
fn package_and_tables(ws: &Snapshot, file: &FilePath) -> (FilePath, Vec<Arc<AliasTable>>) {
    let package = Manifest::nearest(ws, file).map_or_else(|| ws.project_of(file), |manifest| manifest.folder);
    let mut tables = config_report::tables_around(ws, file);
    tables.extend_from_slice(&ws.memo(&package, tables_into));
    (package, tables)
}

/// The ways in which a target may write a file's path.
fn spellings(file: &FilePath) -> Vec<String> {
    let full = file.with_slashes();
    let partial = file.name().strip_prefix('_').map(|name| file.folder().join(name).with_slashes());
    let mut paths = Vec::new();
    for path in std::iter::once(full).chain(partial) {
        let bare = without_extension(&path);
        paths.extend(bare.strip_suffix("/index").map(str::to_owned));
        paths.extend([bare.to_owned(), path.clone()]);
    }
    paths
}

/// The package's own exports, and the configs that lie in it, above it, or that name it.
/// The others are searched as bytes and never parsed.
fn tables_into(ws: &Snapshot, package: &FilePath) -> Vec<Arc<AliasTable>> {
    let own = Manifest::at(ws, package);
    let own_name = own.as_ref().and_then(Manifest::name);
    let table = |aliases| Arc::new(AliasTable { aliases, ..AliasTable::default() });
    let exports = |name: &str| table(own.iter().flat_map(|own| own.export_aliases(name)).collect());
    let tables_of = |config: &FilePath| {
        let source = ws.read(config).and_then(Result::ok).unwrap_or_default();
        let text = source.text();
        let is_related = config.starts_with(package) || package.starts_with(config.folder());
        if !is_related && !std::iter::once(package.name()).chain(own_name).any(|name| has_segment(text, name)) {
            return Vec::new();
        }
        if config.name() == MANIFEST {
            let Some(manifest) = Manifest::at(ws, &config.folder()) else { return Vec::new() };
            let renamed = new_names(ws, &manifest, package).map(exports);
            return renamed.chain([table(manifest.import_aliases())]).collect();
        }
        match ToolUse::of_config(config) {
            Some(used) if ["alias", "Alias", "moduleNameMapper"].iter().any(|word| text.contains(word)) => {
                vec![used.imports(ws).table.clone()]
            }
            None if text.contains("\"paths\"") || tsconfig::is_config(config.name()) => {
                vec![tsconfig::project(ws, config).table.clone()]
            }
            _ => Vec::new(),
        }
    };
    let configs = ws.memo(&ws.project_of(&package.join(MANIFEST)), configs_of_project);
    let mut tables: Vec<_> = configs.par_flat_map(tables_of);
    tables.extend(own_name.map(exports));
    tables
}

fn configs_of_project(ws: &Snapshot, project: &FilePath) -> Vec<FilePath> {
    // A base of `extends` may have any name, but it or its folder says what it is.
    let is_config = |file: &&FilePath| match file.name() {
        MANIFEST => true,
        name if name.ends_with(".json") => name.contains("config") || file.folder().name().contains("config"),
        name => Tool::of(name).is_some(),
    };
    ws.index_of_project(project).files.iter().filter(is_config).cloned().collect()
}

/// The keys under which a manifest depends on a package by its path, or by `workspace:name@range`.
fn new_names<'a>(ws: &'a Snapshot, manifest: &'a Manifest, package: &'a FilePath) -> impl Iterator<Item = &'a str> {
    manifest.dependencies().filter_map(move |entry| {
        let requirement = entry.value.as_str().filter(|requirement| requirement.contains(['/', '@']))?;
        let folder = packages::required_locally(ws, &manifest.file(), &entry.key, requirement)?;
        (folder == *package).then_some(entry.key.as_str())
    })
}

/// Whether a name stands in a text between slashes or quotes, or before a version.
fn has_segment(text: &str, name: &str) -> bool {
    const EDGES: [char; 6] = ['/', '"', '\'', '`', ':', '@'];
    text.match_indices(name).any(|(at, _)| text[..at].ends_with(EDGES) && text[at + name.len()..].starts_with(EDGES))
}
