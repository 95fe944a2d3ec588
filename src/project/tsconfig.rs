//! What tsconfig.json and jsconfig.json say about imports.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::alias::{Alias, AliasPattern, AliasTable, BrokenConfig};
use super::glob::PathGlob;
use super::manifest::Manifest;
use super::probe::Probing;
use super::{packages, without_extension};
use crate::syntax::Language;
use crate::syntax::json::{Json, JsonError};
use crate::syntax::script::Grammar;
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Snapshot};

const CONFIG_DIR: &str = "${configDir}";

/// A config with all that it inherits.
pub struct TsProject {
    pub table: Arc<AliasTable>,
    /// Conditions of `exports` that hold, and whether `node` does.
    pub conditions: Vec<String>,
    pub is_for_node: Option<bool>,
    /// Folders that a relative import sees as one.
    pub root_dirs: Vec<FilePath>,
    /// The config's own file, and the packages that its `types` names.
    pub config: FilePath,
    pub types: Vec<String>,
    /// Each folder that is compiled into, with the one that it is compiled from.
    outputs: Vec<(FilePath, FilePath)>,
    folder: FilePath,
    files: Vec<FilePath>,
    include: Vec<PathGlob>,
    exclude: Vec<PathGlob>,
    references: Vec<FilePath>,
    takes_javascript: bool,
    /// False for a mere base, which includes everything only by saying nothing.
    chooses_files: bool,
}

pub fn is_config(name: &str) -> bool {
    (name.starts_with("tsconfig") || name.starts_with("jsconfig")) && name.ends_with(".json")
}

/// The aliases in force in a file.
pub fn table_for(ws: &Snapshot, file: &FilePath) -> Option<Arc<AliasTable>> {
    project_for(ws, file).map(|project| project.table.clone())
}

pub fn project_for(ws: &Snapshot, file: &FilePath) -> Option<Arc<TsProject>> {
    Option::clone(&ws.memo(file, find_project))
}

fn find_project(ws: &Snapshot, file: &FilePath) -> Option<Arc<TsProject>> {
    let projects = projects_around(ws, &file.folder());
    let (nearest, others) = projects.split_first()?;
    let is_referenced = !nearest.references.is_empty();
    let including = match nearest.includes(file) {
        true if !is_referenced => Some(nearest),
        is_included => others.iter().find(|project| project.includes(file)).or(is_included.then_some(nearest)),
    };
    if let Some(project) = including.cloned().or_else(|| side_project(ws, file, &nearest.folder)) {
        return Some(project);
    }
    let depths = projects.iter().rev().filter_map(|project| Some((project.depth_of_cover(file)?, project)));
    let covering = depths.max_by_key(|(depth, _)| *depth).map(|(_, project)| project);
    Some(covering.unwrap_or(nearest).clone())
}

/// For a path among a local package's built files, the paths of what it may be built from.
pub fn sources_of(ws: &Snapshot, built: &FilePath) -> Vec<FilePath> {
    let in_sources = |(output, sources): &(FilePath, FilePath)| {
        let path = built.starts_with(output).then(|| built.relative_to(output))?;
        Some(sources.join(if built.language().has_script() { without_extension(&path) } else { &path }))
    };
    outputs_around(ws, built).iter().filter_map(in_sources).collect()
}

/// The paths that a source is built to, with its own extension.
pub fn outputs_of(ws: &Snapshot, source: &FilePath) -> Vec<FilePath> {
    let outputs = outputs_around(ws, source);
    outputs
        .iter()
        .filter(|(_, it)| source.starts_with(it))
        .map(|(output, it)| output.join(source.relative_to(it)))
        .collect()
}

/// By any config at the top of the package: a build command may name `tsconfig.build.json`.
fn outputs_around(ws: &Snapshot, path: &FilePath) -> Arc<Vec<(FilePath, FilePath)>> {
    let Some(package) = Manifest::nearest(ws, path).filter(|_| !path.is_in_dependency()) else { return Arc::default() };
    ws.memo(&package.folder, |ws, folder| {
        let configs = ws.list(folder).into_iter().filter(|(name, _)| is_config(name));
        let projects: Vec<_> = configs.map(|(name, _)| project(ws, &folder.join(name.as_str()))).collect();
        let mut outputs: Vec<_> = projects.iter().flat_map(|project| project.outputs.clone()).collect();
        // `dist/esm` before `dist`.
        outputs.sort_by(|a, b| b.cmp(a));
        outputs.dedup();
        outputs
    })
}

/// A config such as `tsconfig.electron.json`, which only a build command names, that includes a file
/// and has aliases for it. It is looked for up to the folder `top`.
fn side_project(ws: &Snapshot, file: &FilePath, top: &FilePath) -> Option<Arc<TsProject>> {
    let projects_in = |ws: &Snapshot, folder: &FilePath| {
        let mut names: Vec<_> =
            ws.list(folder).into_iter().map(|(name, _)| name).filter(|name| is_config(name)).collect();
        names.sort();
        let projects = names.iter().map(|name| project(ws, &folder.join(name.as_str())));
        projects.filter(|project| project.chooses_files && !project.table.aliases.is_empty()).collect::<Vec<_>>()
    };
    let mut folders = file.folders().take_while(|folder| folder.starts_with(top));
    folders.find_map(|folder| ws.memo(&folder, projects_in).iter().find(|project| project.includes(file)).cloned())
}

/// Whether a file is in a package of its own, below configs that do not claim it.
pub fn is_outsider(ws: &Snapshot, file: &FilePath) -> bool {
    let projects = projects_around(ws, &file.folder());
    let Some(package) = Manifest::nearest(ws, file) else { return false };
    projects.iter().all(|project| !project.folder.starts_with(&package.folder) && !project.includes(file))
        && projects.first().is_none_or(|nearest| side_project(ws, file, &nearest.folder).is_none())
}

/// The nearest config, then the one beside it and those that they refer to.
pub fn projects_around(ws: &Snapshot, folder: &FilePath) -> Arc<Vec<Arc<TsProject>>> {
    ws.memo(folder, |ws, folder| {
        let configs_in = |folder: FilePath| {
            let names = ["tsconfig.json", "jsconfig.json"].into_iter();
            let configs: Vec<_> = names.map(|name| folder.join(name)).filter(|file| ws.is_file(file)).collect();
            (!configs.is_empty()).then_some((folder, configs))
        };
        let Some((top, mut configs)) = packages::folders_from(folder).find_map(configs_in) else { return Vec::new() };
        let mut seen: FxHashSet<FilePath> = configs.iter().cloned().collect();
        let mut projects = Vec::new();
        while let Some(next) = configs.get(projects.len()).map(|config| project(ws, config)) {
            // A reference that leads out of the folder is to a sibling package, which has its own files.
            let inner = next.references.iter().filter(|config| config.starts_with(&top));
            configs.extend(inner.filter(|config| seen.insert((*config).clone())).cloned());
            projects.push(next);
        }
        projects
    })
}

pub fn project(ws: &Snapshot, config: &FilePath) -> Arc<TsProject> {
    ws.memo(config, |ws, config| {
        let chain = Chain::load(ws, config);
        chain.broken.iter().for_each(|broken| broken.announce(ws));
        let globs = |key| {
            let (file, globs) = chain.find(|json| json.get(key))?;
            Some(globs.strings().map(|glob| chain.glob(file, glob)).collect::<Vec<_>>())
        };
        let files = globs("files");
        let everything = || files.is_none().then(|| vec![PathGlob::new(&config.folder(), "")]);
        let own = chain.configs().next().filter(|(file, _)| *file == config);
        let references = own.into_iter().flat_map(|(_, json)| json.get("references").items());
        let referenced = |reference: &Json| {
            let path = config.folder().join(reference.get("path").as_str()?);
            [path.join("tsconfig.json"), path].into_iter().find(|file| ws.is_file(file))
        };
        let paths = |name| {
            chain
                .option(name)
                .into_iter()
                .flat_map(|(file, paths)| paths.strings().map(|path| chain.path(&file.folder(), path)))
        };
        // Without `rootDir`, it is the folder that holds all inputs.
        let included = || {
            globs("include").filter(|globs| globs.len() == 1).and_then(|mut globs| globs.pop()).map(|glob| glob.base)
        };
        let sources = paths("rootDir").next().or_else(included).unwrap_or_else(|| config.folder());
        let outputs = paths("outDir").chain(paths("declarationDir")).filter(|output| !sources.starts_with(output));
        let resolution = chain.option("moduleResolution").or(chain.option("module")).and_then(|(_, it)| it.as_str());
        TsProject {
            conditions: chain
                .option("customConditions")
                .iter()
                .flat_map(|(_, it)| it.strings())
                .map(Into::into)
                .collect(),
            is_for_node: resolution.and_then(|name| match &*name.to_ascii_lowercase() {
                "bundler" | "preserve" => Some(false),
                "node16" | "node18" | "node20" | "nodenext" => Some(true),
                _ => None,
            }),
            takes_javascript: config.name().starts_with("jsconfig")
                || ["allowJs", "checkJs"]
                    .iter()
                    .any(|name| chain.option(name).is_some_and(|(_, on)| on.to_serde() == true)),
            root_dirs: paths("rootDirs").collect(),
            config: config.clone(),
            types: chain.option("types").iter().flat_map(|(_, it)| it.strings()).map(Into::into).collect(),
            outputs: outputs.map(|output| (output, sources.clone())).collect(),
            folder: config.folder(),
            table: Arc::new(chain.table()),
            chooses_files: ["files", "include", "exclude"].iter().any(|key| chain.find(|json| json.get(key)).is_some()),
            include: globs("include").or_else(everything).unwrap_or_default(),
            exclude: globs("exclude").unwrap_or_default(),
            files: files.into_iter().flatten().map(|glob| glob.base).collect(),
            references: references.filter_map(referenced).collect(),
        }
    })
}

impl TsProject {
    /// Whether TypeScript takes a file for one of this project's.
    pub fn compiles(&self, file: &FilePath) -> bool {
        self.includes(file) && (self.takes_javascript || file.language() != Language::Script(Grammar::JavaScript))
    }

    fn includes(&self, file: &FilePath) -> bool {
        let is_in = |globs: &[PathGlob]| globs.iter().any(|glob| glob.covers(file));
        self.files.contains(file) || is_in(&self.include) && !is_in(&self.exclude)
    }

    /// The length of the innermost included folder that holds a file.
    fn depth_of_cover(&self, file: &FilePath) -> Option<usize> {
        let holders = self.include.iter().filter(|glob| file.starts_with(&glob.base));
        holders.map(|glob| glob.base.as_os_str().len()).max()
    }
}

/// A config and its bases, strongest first.
struct Chain {
    folder: FilePath,
    files: Vec<(FilePath, Arc<Result<Json, JsonError>>)>,
    broken: Vec<BrokenConfig>,
    has_missing_base: bool,
}

impl Chain {
    fn load(ws: &Snapshot, config: &FilePath) -> Self {
        let mut chain =
            Self { folder: config.folder(), files: Vec::new(), broken: Vec::new(), has_missing_base: false };
        let mut pending = vec![config.clone()];
        while let Some(file) = pending.pop().filter(|_| chain.files.len() < CHAIN_DEPTH) {
            let is_new = chain.files.iter().all(|(seen, _)| *seen != file);
            let Some(parsed) = ws.json(&file).filter(|_| is_new) else { continue };
            chain.broken.extend(BrokenConfig::of_json(ws, &file));
            for base in parsed.iter().flat_map(|json| json.get("extends").strings()) {
                match find_base(ws, &file, base) {
                    Some(base) => pending.push(base),
                    None => chain.has_missing_base = true,
                }
            }
            chain.files.push((file, parsed));
        }
        chain
    }

    fn configs(&self) -> impl Iterator<Item = (&FilePath, &Json)> {
        self.files.iter().filter_map(|(file, parsed)| Some((file, parsed.as_ref().as_ref().ok()?)))
    }

    /// The strongest config that sets a value, and the value.
    fn find(&self, read: impl Fn(&Json) -> &Json) -> Option<(&FilePath, &Json)> {
        // An explicit `null` has a place in the file, and takes an inherited value back.
        let is_written = |value: &Json| !value.span.is_empty();
        let found = self.configs().map(|(file, json)| (file, read(json))).find(|(_, value)| is_written(value));
        found.filter(|(_, value)| !value.is_null())
    }

    fn option(&self, name: &str) -> Option<(&FilePath, &Json)> {
        self.find(|json| json.get("compilerOptions").get(name))
    }

    fn path(&self, from: &FilePath, path: &str) -> FilePath {
        let path = path.replace('\\', "/");
        match path.strip_prefix(CONFIG_DIR) {
            Some(rest) => self.folder.join(rest.trim_start_matches('/')),
            None => from.join(path),
        }
    }

    fn glob(&self, config: &FilePath, glob: &str) -> PathGlob {
        match glob.strip_prefix(CONFIG_DIR) {
            Some(rest) => PathGlob::new(&self.folder, rest.trim_start_matches('/')),
            None => PathGlob::new(&config.folder(), glob),
        }
    }

    fn table(&self) -> AliasTable {
        let base_url = self
            .option("baseUrl")
            .and_then(|(file, url)| Some((self.path(&file.folder(), url.as_str()?), file.clone())));
        let mut aliases = Vec::new();
        if let Some((file, paths)) = self.option("paths") {
            let from = base_url.as_ref().map_or_else(|| file.folder(), |(folder, _)| folder.clone());
            for member in paths.members() {
                let targets = member.value.strings().map(|target| self.path(&from, target).with_slashes()).collect();
                // A base that cannot be read may hold the `baseUrl` that the targets count from.
                let needs_base_url = member.value.strings().any(|target| !target.starts_with(['.', '$']));
                let may_lack_base_url = !self.broken.is_empty() || self.has_missing_base && needs_base_url;
                let is_sure = base_url.is_some() || !may_lack_base_url;
                aliases.push(Alias { is_sure, ..Alias::new(AliasPattern::starred(&member.key), targets, file) });
            }
        }
        aliases.sort_by_key(|alias| alias.pattern.precedence());
        let suffixes: Vec<&str> = self.option("moduleSuffixes").iter().flat_map(|(_, all)| all.strings()).collect();
        let endings = |kinds: &[&str], suffixes: &[&str]| -> Vec<String> {
            kinds.iter().flat_map(|kind| suffixes.iter().map(move |suffix| format!("{suffix}.{kind}"))).collect()
        };
        // `a.js` is what `a.ts` is compiled to, even if both are there.
        let sources = endings(&["ts", "tsx"], if suffixes.is_empty() { &[""] } else { &suffixes });
        let probing = Probing {
            extensions: endings(&["ts", "tsx", "js", "jsx"], &suffixes),
            extension_aliases: sources.into_iter().map(|source| (".js".into(), source)).collect(),
            ..Probing::default()
        };
        AliasTable {
            aliases,
            roots: Vec::from_iter(base_url),
            probing,
            broken: self.broken.clone(),
            has_several_builds: false,
        }
    }
}

fn find_base(ws: &Snapshot, config: &FilePath, base: &str) -> Option<FilePath> {
    let paths = if base.starts_with('.') || std::path::Path::new(base).is_absolute() {
        vec![config.folder().join(base)]
    } else {
        packages::config_paths(ws, config, base)
    };
    let spellings = |path: FilePath| [path.clone(), FilePath::new(format!("{path}.json")), path.join("tsconfig.json")];
    let found = paths.into_iter().flat_map(spellings).find(|file| file.name().contains(".json") && ws.is_file(file));
    found.map(|file| ws.real_path(&file))
}
