//! The aliases of bundlers and frameworks, read from the syntax trees of their configs.

mod linker;
mod reader;

use std::sync::Arc;

use super::alias::{Alias, AliasPattern, AliasTable, BrokenConfig};
use super::manifest::{MANIFEST, Manifest};
use super::packages;
use crate::semantics::Expr;
use crate::syntax::script::Grammar;
use crate::syntax::{Document, Language};
use crate::text::{Source, Span};
use crate::workspace::{EntryKind, FilePath, Snapshot};
use reader::Config;

/// Where a package may keep its webpack configs.
const CONFIG_FOLDERS: [&str; 4] = ["config", "configs", "build", "webpack"];

/// In the order in which their aliases are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tool {
    Babel,
    Vite,
    Astro,
    SvelteKit,
    Nuxt,
    Next,
    Craco,
    VueCli,
    Webpack,
}

impl Tool {
    pub fn of(file_name: &str) -> Option<Self> {
        if matches!(file_name, ".babelrc" | ".babelrc.json" | "babel.config.json") {
            return Some(Self::Babel);
        }
        let (stem, extension) = file_name.rsplit_once('.')?;
        let mut words = stem.trim_start_matches('.').split('.');
        let tool = match words.next()? {
            "babelrc" => Some(Self::Babel),
            "webpack" | "rspack" if stem.contains('.') => Some(Self::Webpack),
            name if words.any(|word| word == "config") => match name {
                "babel" => Some(Self::Babel),
                "vite" | "vitest" => Some(Self::Vite),
                "astro" => Some(Self::Astro),
                "svelte" => Some(Self::SvelteKit),
                "nuxt" => Some(Self::Nuxt),
                "next" => Some(Self::Next),
                "craco" => Some(Self::Craco),
                "vue" => Some(Self::VueCli),
                "rsbuild" => Some(Self::Webpack),
                _ => None,
            },
            _ => None,
        };
        tool.filter(|_| matches!(Language::of_extension(extension), Language::Script(_)) && !stem.ends_with(".d"))
    }

    /// Whether it defines a relative target as counting from the project.
    fn counts_from_its_folder(self) -> bool {
        matches!(self, Self::Babel | Self::SvelteKit | Self::Next)
    }
}

/// The tables of the configs from a folder up to the top of its package, nearest first.
pub fn tables_around(ws: &Snapshot, folder: &FilePath) -> Arc<Vec<Arc<AliasTable>>> {
    ws.memo(folder, |ws, folder| {
        if folder.is_in_dependency() && ws.root_of(folder).is_none_or(|root| !root.folder.is_in_dependency()) {
            return Vec::new();
        }
        let inside = folder.join(MANIFEST);
        let top = Manifest::nearest(ws, &inside).map_or_else(|| ws.project_of(&inside), |manifest| manifest.folder);
        let folders = packages::folders_from(folder).take_while(|folder| folder.starts_with(&top));
        folders.flat_map(|folder| Vec::clone(&ws.memo(&folder, tables_in))).collect()
    })
}

fn tables_in(ws: &Snapshot, folder: &FilePath) -> Vec<Arc<AliasTable>> {
    let manifest = Manifest::at(ws, folder);
    let mut configs = configs_in(ws, folder);
    if manifest.is_some() {
        let below = CONFIG_FOLDERS.iter().flat_map(|name| configs_in(ws, &folder.join(name)));
        configs.extend(below.filter(|(tool, _)| *tool == Tool::Webpack));
    }
    let mut tables: Vec<_> = configs.iter().map(|(_, file)| table_of(ws, file)).collect();
    let Some(manifest) = manifest else { return tables };
    if !manifest.get("babel").is_null() {
        tables.insert(0, table_of(ws, &manifest.file()));
    }
    // These frameworks have their aliases with no config at all.
    let has = |tool| configs.iter().any(|(own, _)| *own == tool);
    let has_library = tables.iter().any(|table| table.matching("$lib").is_some());
    let uses = |name| manifest.requirement(name).is_some();
    let mut implied = |name, path, source: &FilePath| {
        let aliases = vec![Alias::new(AliasPattern::prefix(name), vec![folder.join(path).with_slashes()], source)];
        tables.push(Arc::new(AliasTable { aliases, ..AliasTable::default() }));
    };
    if uses("@vue/cli-service") || has(Tool::VueCli) {
        implied("@", "src", &manifest.file());
    }
    if uses("@sveltejs/kit") && !has_library {
        implied("$lib", "src/lib", &manifest.file());
    }
    if uses("nuxt") && !has(Tool::Nuxt) {
        tables.push(Arc::new(read(ws, Tool::Nuxt, &manifest.file(), &document_of_json("{}"))));
    }
    tables
}

fn configs_in(ws: &Snapshot, folder: &FilePath) -> Vec<(Tool, FilePath)> {
    let files = ws.list(folder).into_iter().filter(|(_, kind)| *kind != EntryKind::Folder);
    let mut configs: Vec<_> =
        files.filter_map(|(name, _)| Some((Tool::of(&name)?, folder.join(name.as_str())))).collect();
    configs.sort();
    configs
}

/// What one config says; for a package.json, its `babel` key.
pub fn table_of(ws: &Snapshot, file: &FilePath) -> Arc<AliasTable> {
    ws.memo(file, |ws, file| {
        let tool = Tool::of(file.name()).unwrap_or(Tool::Babel);
        let table = match document_of(ws, file) {
            Ok(document) => read(ws, tool, file, &document),
            Err(broken) => AliasTable { broken: Vec::from_iter(broken), ..AliasTable::default() },
        };
        table.broken.iter().for_each(|broken| broken.announce(ws));
        table
    })
}

fn read(ws: &Snapshot, tool: Tool, file: &FilePath, document: &Arc<Document>) -> AliasTable {
    let is_tucked_away = CONFIG_FOLDERS.contains(&file.folder().name()) && Manifest::at(ws, &file.folder()).is_none();
    let folder = if tool == Tool::Webpack && is_tucked_away { file.folder().folder() } else { file.folder() };
    let default_sources = if tool == Tool::Nuxt { nuxt_sources(ws, &folder) } else { Vec::new() };
    reader::read(ws, &Config { tool, root: Expr::root(file, document), folder, default_sources })
}

/// JSON is read as a script that exports it. The error is `None` if there is no such file.
fn document_of(ws: &Snapshot, file: &FilePath) -> Result<Arc<Document>, Option<BrokenConfig>> {
    if file.language().has_script() {
        let document = ws.document(file).ok_or(None)?;
        let refused = |cause| Some(BrokenConfig { file: file.clone(), span: Span::default(), cause });
        return document.exceeded().map_or_else(|| Ok(document.clone()), |limit| Err(refused(limit.to_string())));
    }
    let parsed = ws.json(file).ok_or(None)?;
    let json = parsed.as_ref().as_ref().map_err(|_| BrokenConfig::of_json(ws, file))?;
    let json = if file.name() == MANIFEST { json.get("babel") } else { json };
    Ok(document_of_json(&json.to_serde().to_string()))
}

fn document_of_json(json: &str) -> Arc<Document> {
    parse(format!("module.exports = {json}"), Grammar::JavaScript)
}

fn parse(text: String, grammar: Grammar) -> Arc<Document> {
    Arc::new(Document::new(Arc::new(Source::new(text)), Language::Script(grammar), None))
}

/// `app/` if it is there. Before Nuxt 4 that is only an option, and `app/` may hold the router's settings.
fn nuxt_sources(ws: &Snapshot, folder: &FilePath) -> Vec<FilePath> {
    let app = folder.join("app");
    let has_sources = ws.list(&app).iter().any(|(name, _)| !name.starts_with("router.") && !name.ends_with(".html"));
    let is_old = Manifest::at(ws, folder).is_some_and(|manifest| {
        manifest.requirement("nuxt").is_some_and(|range| range.trim_start_matches(['^', '~']).starts_with(['2', '3']))
    });
    match (has_sources, is_old) {
        (false, _) => vec![folder.clone()],
        (true, false) => vec![app],
        (true, true) => vec![app, folder.clone()],
    }
}

#[cfg(test)]
mod tests;
