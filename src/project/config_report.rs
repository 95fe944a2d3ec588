//! All that the configs around a place say, for reports and diagnostics.

use std::sync::Arc;

use super::alias::{AliasTable, BrokenConfig};
use super::bundlers::{self, Tool};
use super::candidates::setting_table;
use super::layers::Layout;
use super::manifest::{MANIFEST, Manifest};
use super::tsconfig;
use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot};

#[derive(Debug, Default)]
pub struct ConfigReport {
    /// In the order in which they are tried.
    pub aliases: Vec<ReportedAlias>,
    /// The base first.
    pub layers: Vec<ReportedLayer>,
    pub broken: Vec<BrokenConfig>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct ReportedAlias {
    /// As a config would write it. `baseUrl` and its kin are `*`.
    pub pattern: String,
    /// Absolute paths or packages; none if only running the config could tell.
    pub targets: Vec<String>,
    /// `None` for the editor's settings.
    pub source: Option<FilePath>,
}

#[derive(Debug)]
pub struct ReportedLayer {
    /// How the specifiers that reach it start.
    pub prefix: String,
    pub folder: FilePath,
    pub source: FilePath,
}

/// The aliases, override layers and broken configs of a package's folder.
pub fn config_report(ws: &Snapshot, package: &FilePath) -> ConfigReport {
    let manifest = package.join(MANIFEST);
    let mut report = ConfigReport::default();
    for table in tables_around(ws, &manifest) {
        let aliases = table.aliases.iter().map(|alias| ReportedAlias {
            pattern: alias.pattern.to_string(),
            targets: alias.targets.clone(),
            source: alias.source.clone(),
        });
        let roots = table.roots.iter().map(|(folder, source)| ReportedAlias {
            pattern: "*".into(),
            targets: vec![folder.join("*").with_slashes()],
            source: Some(source.clone()),
        });
        // Projects that extend one base repeat what it says.
        add_new(&mut report.aliases, aliases.chain(roots));
        add_new(&mut report.broken, table.broken.iter().cloned());
    }
    let layout = Layout::of(ws, &manifest);
    let source = layout.project().join(MANIFEST);
    let layer = |(prefix, folder)| ReportedLayer { prefix, folder, source: source.clone() };
    report.layers = layout.layers(ws).into_iter().map(layer).collect();
    report
}

/// What is wrong with a file, if it is a config.
pub fn problems_of(ws: &Snapshot, file: &FilePath) -> Vec<BrokenConfig> {
    if Tool::of(file.name()).is_some() {
        return bundlers::table_of(ws, file).broken.clone();
    }
    let is_named = file.name() == MANIFEST || tsconfig::is_config(file.name());
    // A base of `extends` may have any name.
    let may_be_base = || {
        let source = ws.read(file).and_then(Result::ok);
        source.is_some_and(|source| source.text().contains("\"compilerOptions\""))
    };
    let is_config = file.language() == Language::Json && !file.is_in_dependency() && (is_named || may_be_base());
    Vec::from_iter(is_config.then(|| BrokenConfig::of_json(ws, file)).flatten())
}

/// The tables in force in a file.
pub(super) fn tables_for(ws: &Snapshot, file: &FilePath) -> Vec<Arc<AliasTable>> {
    with_other_tables(ws, file, tsconfig::table_for(ws, file).into_iter())
}

/// The tables in force in a file or in any beside it.
pub(super) fn tables_around(ws: &Snapshot, file: &FilePath) -> Vec<Arc<AliasTable>> {
    let projects = tsconfig::projects_around(ws, &file.folder());
    with_other_tables(ws, file, projects.iter().map(|project| project.table.clone()))
}

fn with_other_tables(
    ws: &Snapshot,
    file: &FilePath,
    paths: impl Iterator<Item = Arc<AliasTable>>,
) -> Vec<Arc<AliasTable>> {
    let mut tables = vec![setting_table(ws, file)];
    tables.extend(paths);
    tables.extend(Manifest::nearest(ws, file).map(|manifest| {
        let broken = Vec::from_iter(manifest.broken(ws));
        Arc::new(AliasTable { aliases: manifest.import_aliases(), broken, ..AliasTable::default() })
    }));
    tables.extend_from_slice(&bundlers::tables_around(ws, &file.folder()));
    tables
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, items: impl Iterator<Item = T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}
