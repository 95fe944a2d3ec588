//! How a package is built: what its manifest and its tools' configs say, read and never run.
//!
//! A config is read in two halves, each only when it is needed: for imports, and for styles.

mod aliases;
mod linker;
mod modules;
mod reader;
mod styles;
pub mod tools;

use std::sync::Arc;

pub use linker::ConfigLinker;
pub use modules::{Convention, ModuleRules};
pub use styles::{PostcssMixins, StyleFacts};
pub use tools::Tool;

use super::alias::{AliasTable, BrokenConfig};
use super::manifest::{MANIFEST, Manifest};
use super::served::Mount;
use super::{layers, packages};
use crate::semantics::Expr;
use crate::syntax::script::Grammar;
use crate::syntax::sheet::SheetSyntax;
use crate::syntax::{Document, Language};
use crate::text::{Source, Span};
use crate::workspace::{EntryKind, FilePath, Snapshot};
use reader::Config;

/// The tools that build the files of a folder, nearest first.
pub struct Build {
    pub tools: Vec<ToolUse>,
    /// A library's sources may be compiled by whatever app imports them.
    is_library: bool,
}

/// A tool, and the file that shows it to be in use: its config, or the manifest that depends on it.
#[derive(Clone)]
pub struct ToolUse {
    pub tool: &'static Tool,
    pub file: FilePath,
}

/// What a config says about imports.
#[derive(Default)]
pub struct ImportFacts {
    pub table: Arc<AliasTable>,
    /// What the site serves as it is.
    pub served: Vec<Mount>,
    /// Conditions of `exports` that hold.
    pub conditions: Vec<String>,
    /// For a Nuxt app or layer: where its sources may be, what it calls itself, and what it extends.
    pub sources: Vec<FilePath>,
    pub layer_name: Option<String>,
    pub extends: Vec<String>,
    /// The aliases that it declares itself, which hold in the whole app.
    pub for_other_layers: Arc<AliasTable>,
}

impl Build {
    pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(&file.folder(), |ws, folder| {
            if folder.is_in_dependency() && ws.root_of(folder).is_none_or(|root| !root.folder.is_in_dependency()) {
                return Self { tools: Vec::new(), is_library: true };
            }
            let inside = folder.join(MANIFEST);
            let manifest = Manifest::nearest(ws, &inside);
            let top = manifest.as_ref().map_or_else(|| ws.project_of(&inside), |manifest| manifest.folder.clone());
            let folders = packages::folders_from(folder).take_while(|folder| folder.starts_with(&top));
            let has_entry = |it: Manifest| ["exports", "main", "module"].iter().any(|field| !it.get(field).is_null());
            let mut used: Vec<ToolUse> = folders.flat_map(|folder| Vec::clone(&tools_in(ws, &folder))).collect();
            let monorepo = packages::monorepo_of(ws, &inside);
            // PostCSS looks for its config up to the top of a monorepo.
            if let Some(outer) = monorepo.as_ref().filter(|outer| **outer != top) {
                used.extend(tools_in(ws, outer).iter().filter(|it| it.tool == tools::POSTCSS).cloned());
            }
            Self { tools: used, is_library: manifest.is_some_and(has_entry) && monorepo.is_some() }
        })
    }

    pub fn uses(&self, tool: &Tool) -> bool {
        self.tools.iter().any(|used| used.tool == tool)
    }

    /// Whether some tool is known to bundle it for a browser.
    pub fn is_for_browser(&self) -> bool {
        self.tools.iter().any(|used| used.tool.is_for_browser)
    }

    /// Whether a `url()` in a Sass partial counts from that partial, which Sass itself does not see to.
    pub fn rebases_sass_urls(&self, ws: &Snapshot, file: &FilePath) -> bool {
        let has_loader = || Manifest::above(ws, file).iter().any(|it| it.requirement("resolve-url-loader").is_some());
        self.tools.iter().any(|used| used.tool.rebases_sass_urls) || has_loader()
    }

    pub fn imports(&self, ws: &Snapshot) -> Vec<Arc<ImportFacts>> {
        self.tools.iter().map(|used| used.imports(ws)).collect()
    }

    pub fn tables(&self, ws: &Snapshot) -> Vec<Arc<AliasTable>> {
        let of_layers = self.layers(ws).into_iter().map(|used| used.imports(ws).for_other_layers.clone());
        self.imports(ws).iter().map(|facts| facts.table.clone()).chain(of_layers).collect()
    }

    fn styles(&self, ws: &Snapshot) -> Vec<Arc<StyleFacts>> {
        self.tools.iter().chain(&self.layers(ws)).map(|used| used.styles(ws)).collect()
    }

    /// A Nuxt app takes over the options of its layers.
    fn layers(&self, ws: &Snapshot) -> Vec<ToolUse> {
        let own = self.tools.iter().filter(|used| used.tool == tools::NUXT);
        let configs = own.flat_map(|used| layers::nuxt_configs(ws, &used.file));
        let others = configs.filter(|file| self.tools.iter().all(|used| used.file != *file));
        others.map(|file| ToolUse { tool: tools::NUXT, file }).collect()
    }
}

/// Whether a file configures a tool, also one that weft-ls does not read, such as Gulp or Storybook.
pub fn is_config(file: &FilePath) -> bool {
    let name = file.name().to_ascii_lowercase();
    let is_task_file = name.starts_with("gulpfile.") || name.starts_with("gruntfile.");
    let is_of_storybook = file.folder().name() == ".storybook" && name.starts_with("main.");
    let is_named_config = name.contains(".config.") && !name.starts_with("app.");
    Tool::of(file.name()).is_some() || is_named_config || is_task_file || is_of_storybook
}

/// How the modules that a file takes are compiled.
pub fn module_rules(ws: &Snapshot, file: &FilePath) -> Arc<ModuleRules> {
    ws.memo(&file.folder(), |ws, folder| {
        let build = Build::of(ws, &folder.join(MANIFEST));
        let styles = build.styles(ws);
        let known = styles.iter().flat_map(|facts| facts.modules.iter().cloned());
        let rules =
            known.chain(build.is_library.then(|| rules_of_users(ws, &folder.join(MANIFEST)))).reduce(ModuleRules::or);
        let mut rules = rules.unwrap_or_else(ModuleRules::unknown);
        // PostCSS runs before the modules are made.
        if styles.iter().any(|facts| facts.inlines_imports) {
            rules.inlines_imports = Some(true);
        }
        rules.flattens_nesting = styles.iter().any(|facts| facts.flattens_nesting);
        rules.has_suffixes = build.is_library || styles.iter().any(|facts| facts.has_suffixes);
        rules.with_setting(ws.configuration_of(folder).settings.classes.camel_case)
    })
}

/// For a library: an app that drops names as written decides. Other apps may just as well take a built copy.
fn rules_of_users(ws: &Snapshot, file: &FilePath) -> ModuleRules {
    let Some(own) = Manifest::nearest(ws, file) else { return ModuleRules::unknown() };
    let rules = ws.memo(&own.file(), |ws, manifest| {
        let users = packages::dependents(ws, manifest);
        let styles = users.iter().flat_map(|user| Build::of(ws, &user.file()).styles(ws));
        let rules = styles.flat_map(|facts| facts.modules.clone()).reduce(ModuleRules::or);
        rules.filter(|rules| !rules.keeps_names()).unwrap_or_else(ModuleRules::unknown)
    });
    ModuleRules::clone(&rules)
}

/// Where Sass and Less look for a bare name.
pub fn load_paths(ws: &Snapshot, file: &FilePath) -> Vec<FilePath> {
    let (project, configuration) = (ws.project_of(file), ws.configuration_of(file));
    let set = configuration.settings.styles.load_paths.iter().map(|folder| project.join(folder));
    // A file outside the projects, or in a library that has no paths of its own, may be compiled by any of them.
    let of_tool = |facts: &Arc<StyleFacts>| match facts.project_of(file).filter(|own| !own.load_paths.is_empty()) {
        Some(own) => own.load_paths.clone(),
        None => facts.load_paths.clone(),
    };
    set.chain(Build::of(ws, file).styles(ws).iter().flat_map(of_tool)).collect()
}

/// The load paths of each project that may compile the files of a folder, if those have none of their own.
pub fn load_paths_of_possible_projects(ws: &Snapshot, folder: &FilePath) -> Vec<Vec<FilePath>> {
    let file = folder.join(MANIFEST);
    let styles = Build::of(ws, &file).styles(ws);
    let shared = styles.iter().filter(|facts| facts.project_of(&file).is_none_or(|own| own.load_paths.is_empty()));
    shared.flat_map(|facts| &facts.projects).map(|project| project.load_paths.clone()).collect()
}

/// Whether the styles that a component has in its script are compiled as Sass.
pub fn compiles_inline_styles(ws: &Snapshot, file: &FilePath) -> bool {
    let styles = Build::of(ws, file).styles(ws);
    styles.iter().any(|facts| match facts.project_of(file) {
        Some(own) => own.compiles_inline_styles,
        None => facts.projects.iter().any(|project| project.compiles_inline_styles),
    })
}

/// Whether the build leaves the classes of a stylesheet global unless its name has `.module.` in it.
pub fn needs_module_name(ws: &Snapshot, file: &FilePath) -> bool {
    let styles = Build::of(ws, file).styles(ws);
    let mut compilers = styles.iter().filter(|facts| !facts.modules.is_empty()).peekable();
    compilers.peek().is_some() && compilers.all(|facts| facts.needs_module_name)
}

pub fn postcss_mixins(ws: &Snapshot, file: &FilePath) -> PostcssMixins {
    let mut all = PostcssMixins::default();
    for facts in Build::of(ws, file).styles(ws) {
        all.files.extend_from_slice(&facts.postcss_mixins.files);
        all.wrappers.extend_from_slice(&facts.postcss_mixins.wrappers);
    }
    all
}

/// The texts that are put before a stylesheet of this syntax.
pub fn additional_data(ws: &Snapshot, file: &FilePath, syntax: SheetSyntax) -> Vec<String> {
    if syntax == SheetSyntax::Css {
        return Vec::new();
    }
    let (configuration, styles) = (ws.configuration_of(file), Build::of(ws, file).styles(ws));
    let set = configuration.settings.styles.additional_data.get(syntax.name());
    let read = styles.iter().flat_map(|facts| &facts.additional_data).filter(|(own, _)| *own == syntax);
    set.into_iter().chain(read.map(|(_, text)| text)).cloned().collect()
}

/// Those that have a config in a folder, or that its manifest depends on.
pub fn tools_in(ws: &Snapshot, folder: &FilePath) -> Arc<Vec<ToolUse>> {
    ws.memo(folder, |ws, folder| {
        let mut used = configs_in(ws, folder);
        if let Some(manifest) = Manifest::at(ws, folder) {
            let below = tools::WEBPACK_FOLDERS.iter().flat_map(|name| configs_in(ws, &folder.join(name)));
            used.extend(below.filter(|used| used.tool == tools::WEBPACK));
            for &tool in tools::ALL {
                let is_dependency = tool.is_dependency_of(&manifest);
                let has_key = tool.manifest_key.is_some_and(|key| !manifest.get(key).is_null());
                if has_key || is_dependency && used.iter().all(|used| used.tool != tool) {
                    let mut elsewhere = tool.other_configs.iter().map(|path| folder.join(path));
                    used.push(ToolUse {
                        tool,
                        file: elsewhere.find(|file| ws.is_file(file)).unwrap_or(manifest.file()),
                    });
                }
            }
        }
        used.sort_by_key(|used| tools::ALL.iter().position(|tool| *tool == used.tool));
        used
    })
}

fn configs_in(ws: &Snapshot, folder: &FilePath) -> Vec<ToolUse> {
    let files = ws.list(folder).into_iter().filter(|(_, kind)| *kind != EntryKind::Folder);
    let mut configs: Vec<_> = files.filter_map(|(name, _)| ToolUse::of_config(&folder.join(name.as_str()))).collect();
    configs.sort_by(|a, b| a.file.cmp(&b.file));
    configs
}

impl ToolUse {
    pub fn of_config(file: &FilePath) -> Option<Self> {
        Tool::of(file.name()).map(|tool| Self { tool, file: file.clone() })
    }

    pub fn imports(&self, ws: &Snapshot) -> Arc<ImportFacts> {
        ws.memo_with(&self.file, self.tool.name, |ws, file, name| {
            let Some(tool) = Tool::named(name).filter(|tool| tool.imports.is_some()) else {
                return ImportFacts::default();
            };
            let facts = match (Self { tool, file: file.clone() }).config(ws) {
                Ok(config) => reader::read_imports(ws, &config),
                Err(broken) => {
                    let table = AliasTable { broken: Vec::from_iter(broken), ..AliasTable::default() };
                    ImportFacts { table: table.into(), ..ImportFacts::default() }
                }
            };
            facts.table.broken.iter().for_each(|broken| broken.announce(ws));
            facts
        })
    }

    pub fn styles(&self, ws: &Snapshot) -> Arc<StyleFacts> {
        ws.memo_with(&self.file, self.tool.name, |ws, file, name| {
            let Some(tool) = Tool::named(name).filter(|tool| tool.styles.is_some()) else {
                return StyleFacts::default();
            };
            let used = Self { tool, file: file.clone() };
            let config = used.config(ws).unwrap_or_else(|_| used.config_from(ws, &document_of_json("unreadable")));
            reader::read_styles(ws, &config)
        })
    }

    fn config(&self, ws: &Snapshot) -> Result<Config, Option<BrokenConfig>> {
        let document = match Manifest::at(ws, &self.file.folder()).filter(|_| self.file.name() == MANIFEST) {
            Some(manifest) => {
                let own = self.tool.manifest_key.map(|key| manifest.get(key)).filter(|json| !json.is_null());
                document_of_json(&own.map_or("{}".into(), |json| json.to_serde().to_string()))
            }
            None => document_of(ws, &self.file)?,
        };
        Ok(self.config_from(ws, &document))
    }

    fn config_from(&self, ws: &Snapshot, document: &Arc<Document>) -> Config {
        let own = self.file.folder();
        let may_be_tucked_away = self.tool == tools::WEBPACK || !self.tool.other_configs.is_empty();
        let is_tucked_away =
            may_be_tucked_away && tools::WEBPACK_FOLDERS.contains(&own.name()) && Manifest::at(ws, &own).is_none();
        Config {
            tool: self.tool,
            root: Expr::root(&self.file, document),
            folder: if is_tucked_away { own.folder() } else { own },
        }
    }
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
    Ok(document_of_json(&json.to_serde().to_string()))
}

fn document_of_json(json: &str) -> Arc<Document> {
    parse(format!("module.exports = {json}"), Grammar::JavaScript)
}

fn parse(text: String, grammar: Grammar) -> Arc<Document> {
    Arc::new(Document::new(Arc::new(Source::new(text)), Language::Script(grammar), None))
}

#[cfg(test)]
mod tests;
