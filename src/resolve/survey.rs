//! All that the configs around a place say, for reports and diagnostics.

use std::sync::Arc;

use super::alias::{BrokenConfig, Table, target_of};
use super::bundlers::{self, Tool};
use super::layers::Layout;
use super::leads::setting_table;
use super::manifest::{MANIFEST, Manifest};
use super::tsconfig;
use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot};

#[derive(Debug, Default)]
pub struct Survey {
    /// In the order in which they are tried.
    pub aliases: Vec<SurveyedAlias>,
    /// The base first.
    pub layers: Vec<SurveyedLayer>,
    pub broken: Vec<BrokenConfig>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct SurveyedAlias {
    /// As a config would write it. `baseUrl` and its kin are `*`.
    pub pattern: String,
    /// Absolute paths or packages; none if only running the config could tell.
    pub targets: Vec<String>,
    /// `None` for the editor's settings.
    pub source: Option<FilePath>,
}

#[derive(Debug)]
pub struct SurveyedLayer {
    /// How the specifiers that reach it start.
    pub prefix: String,
    pub folder: FilePath,
    pub source: FilePath,
}

/// The aliases, override layers and broken configs of a package's folder.
pub fn survey(ws: &Snapshot, package: &FilePath) -> Survey {
    let manifest = package.join(MANIFEST);
    let mut survey = Survey::default();
    for table in tables_around(ws, &manifest) {
        let aliases = table.aliases.iter().map(|alias| SurveyedAlias {
            pattern: alias.pattern.to_string(),
            targets: alias.targets.clone(),
            source: alias.source.clone(),
        });
        let roots = table.roots.iter().map(|(folder, source)| SurveyedAlias {
            pattern: "*".into(),
            targets: vec![target_of(&folder.join("*"))],
            source: Some(source.clone()),
        });
        // Projects that extend one base repeat what it says.
        add_new(&mut survey.aliases, aliases.chain(roots));
        add_new(&mut survey.broken, table.broken.iter().cloned());
    }
    let layout = Layout::of(ws, &manifest);
    let source = layout.project().join(MANIFEST);
    let layer = |(prefix, folder)| SurveyedLayer { prefix, folder, source: source.clone() };
    survey.layers = layout.layers(ws).into_iter().map(layer).collect();
    survey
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
pub(super) fn tables_for(ws: &Snapshot, file: &FilePath) -> Vec<Arc<Table>> {
    with_other_tables(ws, file, tsconfig::table_for(ws, file).into_iter())
}

/// The tables in force in a file or in any beside it.
pub(super) fn tables_around(ws: &Snapshot, file: &FilePath) -> Vec<Arc<Table>> {
    let projects = tsconfig::projects_around(ws, &file.folder());
    with_other_tables(ws, file, projects.iter().map(|project| project.table.clone()))
}

fn with_other_tables(ws: &Snapshot, file: &FilePath, paths: impl Iterator<Item = Arc<Table>>) -> Vec<Arc<Table>> {
    let mut tables = vec![setting_table(ws, file)];
    tables.extend(paths);
    tables.extend(Manifest::nearest(ws, file).map(|manifest| {
        let broken = Vec::from_iter(manifest.broken(ws));
        Arc::new(Table { aliases: manifest.import_aliases(), broken, ..Table::default() })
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
