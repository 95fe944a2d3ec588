//! All that the configs around a place say, for reports and diagnostics.

use std::sync::Arc;

use super::alias::{AliasTable, BrokenConfig};
use super::candidates::setting_table;
use super::layers;
use super::manifest::{MANIFEST, Manifest};
use super::tooling::{Build, ToolUse};
use super::tsconfig;
use crate::syntax::Language;
use crate::text::one_line;
use crate::workspace::{FilePath, Snapshot};

#[derive(Debug, Default)]
pub struct ConfigReport {
    /// The tools of the build and what each does, with the file that says so.
    pub facts: Vec<(String, FilePath)>,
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
    for stack in layers::stacks(ws, &manifest) {
        let layer =
            |it: layers::Layer| ReportedLayer { prefix: it.prefix, folder: it.folder, source: stack.source.clone() };
        report.layers.extend(stack.layers.into_iter().map(layer));
    }
    for used in &Build::of(ws, &manifest).tools {
        let facts = facts_of(ws, used).into_iter().map(|fact| format!("{}: {fact}", used.tool.name));
        report
            .facts
            .extend(std::iter::once(used.tool.name.to_owned()).chain(facts).map(|fact| (fact, used.file.clone())));
    }
    report
}

/// All but its aliases.
fn facts_of(ws: &Snapshot, used: &ToolUse) -> Vec<String> {
    let (imports, styles) = (used.imports(ws), used.styles(ws));
    let show = |folder: &FilePath| Some(ws.display(folder)).filter(|path| !path.is_empty()).unwrap_or(".".into());
    let probing = &imports.table.probing;
    let lists: [(&str, Vec<String>); 7] = [
        ("load paths", styles.load_paths.iter().map(show).collect()),
        (
            "additional data",
            styles
                .additional_data
                .iter()
                .map(|(syntax, text)| format!("{} `{}`", syntax.name(), one_line(text)))
                .collect(),
        ),
        ("folders for URLs that start with `/`", imports.served.iter().map(|mount| show(&mount.path)).collect()),
        ("conditions", imports.conditions.clone()),
        ("extensions", probing.extensions.clone()),
        ("main files", probing.main_files.clone()),
        ("extension aliases", probing.extension_aliases.iter().map(|(from, to)| format!("{from} → {to}")).collect()),
    ];
    let plugins = [
        (styles.inlines_imports, "`@import` is inlined"),
        (styles.flattens_nesting, "nesting is flattened"),
        (styles.has_suffixes, "`&` takes a suffix"),
    ];
    let mut facts: Vec<String> = styles.modules.iter().map(ToString::to_string).collect();
    facts.extend(
        lists.iter().filter(|(_, list)| !list.is_empty()).map(|(name, list)| format!("{name}: {}", list.join(", "))),
    );
    facts.extend(plugins.iter().filter(|(holds, _)| *holds).map(|(_, fact)| fact.to_string()));
    facts
}

/// What is wrong with a file, if it is a config.
pub fn problems_of(ws: &Snapshot, file: &FilePath) -> Vec<BrokenConfig> {
    if let Some(used) = ToolUse::of_config(file) {
        return used.imports(ws).table.broken.clone();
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
    tables.extend(Build::of(ws, file).tables(ws));
    tables
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, items: impl Iterator<Item = T>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}
