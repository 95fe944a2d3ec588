//! Where a bare specifier may lead, by each source of aliases in turn. Resolution, completion and
//! the warning all read this one list.

use std::path::Path;
use std::sync::Arc;

use super::alias::{Alias, AliasPattern, AliasTable, Reach};
use super::manifest::{Conditions, Manifest};
use super::probe::{Probing, probe_folder, probe_with, scaled_image};
use super::tooling::{self, Build, tools};
use super::{Flavor, Resolution, layers, names_folder, packages, path_part, tsconfig};
use crate::workspace::{FilePath, Snapshot};

/// How often an alias may lead to another. Each level may branch, so it is far below other chains' limit.
const ALIAS_HOPS: usize = 2;

/// How a specifier was resolved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Route {
    /// By a path from the importer or from the site's root.
    #[default]
    Direct,
    Alias,
    /// By the `aliases` setting, which gives the file of every folder.
    Setting,
    /// Through a template, a theme or a layer, and its overrides.
    Layers {
        base_wins: bool,
    },
    /// Through `app/` and each `custom/<name>/`.
    Variants,
    /// From `baseUrl` or a folder like it.
    Root,
    Package,
}

/// What one source makes of a specifier.
pub struct Candidate {
    pub route: Route,
    /// Absolute paths that may lack an extension or `index`, or bare specifiers.
    pub targets: Vec<String>,
    pub probing: Probing,
    /// Whether the file can be nowhere else.
    pub is_sure: bool,
    /// See [`AliasPattern::is_broad`].
    pub is_broad: bool,
    /// Whether each target is that of another build.
    pub has_several_builds: bool,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub ws: &'a Snapshot,
    pub importer: &'a FilePath,
    /// Without query or fragment.
    pub specifier: &'a str,
    pub flavor: Flavor,
}

impl Route {
    pub fn is_layered(self) -> bool {
        matches!(self, Self::Layers { .. } | Self::Variants)
    }

    fn takes_every_target(self) -> bool {
        self == Self::Setting || self.is_layered()
    }
}

impl Candidate {
    pub fn new(route: Route, targets: Vec<String>) -> Self {
        Self { route, targets, probing: Probing::default(), is_sure: true, is_broad: false, has_several_builds: false }
    }

    pub fn paths(&self) -> impl Iterator<Item = FilePath> {
        self.targets.iter().filter(|target| Path::new(target).is_absolute()).map(FilePath::new)
    }
}

impl<'a> Request<'a> {
    pub fn resolve(self) -> Option<Resolution> {
        self.resolve_within(ALIAS_HOPS)
    }

    /// Strongest first. A source's config is read only when the iterator gets that far.
    pub fn candidates(self) -> impl Iterator<Item = Candidate> + 'a {
        let others: [fn(Self) -> Vec<Candidate>; _] =
            [Self::by_roots, Self::by_load_paths, Self::by_package, Self::by_working_folder];
        self.spellings().flat_map(move |request| {
            request.by_aliases().chain(others.into_iter().flat_map(move |source| source(request)))
        })
    }

    /// Without the folders and packages in which any name is tried.
    pub fn alias_candidates(self) -> impl Iterator<Item = Candidate> + 'a {
        self.spellings().flat_map(Self::by_aliases)
    }

    fn by_aliases(self) -> impl Iterator<Item = Candidate> + 'a {
        let sources: [fn(Self) -> Vec<Candidate>; _] = [
            Self::by_setting,
            Self::by_layers,
            Self::by_paths,
            Self::by_imports,
            Self::by_bundlers,
            Self::by_outer_paths,
        ];
        sources.into_iter().flat_map(move |source| source(self))
    }

    /// Those that TypeScript knows.
    pub fn candidates_of_typescript(self) -> Vec<Candidate> {
        let project = tsconfig::project_for(self.ws, self.importer).filter(|project| project.compiles(self.importer));
        let by_paths = project.as_ref().and_then(|project| self.by_table(&project.table, Route::Alias));
        let roots = project.iter().flat_map(|project| &project.table.roots).map(|(root, _)| root.clone());
        by_paths
            .into_iter()
            .chain(self.by_imports())
            .chain(self.below(roots.collect()))
            .chain(self.by_package())
            .collect()
    }

    pub fn first_of(self, candidates: &[Candidate]) -> Option<(FilePath, Route)> {
        let find = |candidate: &Candidate| candidate.targets.iter().find_map(|target| self.find(candidate, target, 0));
        candidates.iter().find_map(|candidate| Some((find(candidate)?, candidate.route)))
    }

    /// As written, and in a stylesheet also without the `~` or `pkg:` that marks a module.
    pub fn spellings(self) -> impl Iterator<Item = Self> + 'a {
        let unmarked = self.specifier.strip_prefix("pkg:").or_else(|| self.specifier.strip_prefix('~'));
        let unmarked = unmarked.filter(|name| self.flavor != Flavor::Script && !name.starts_with('/'));
        std::iter::once(self).chain(unmarked.map(|specifier| Self { specifier, ..self }))
    }

    fn resolve_within(self, hops: usize) -> Option<Resolution> {
        self.candidates().find_map(|candidate| {
            let found = candidate.targets.iter().filter_map(|target| self.find(&candidate, target, hops));
            let mut files = Vec::new();
            if candidate.route.takes_every_target() || candidate.has_several_builds {
                for file in found {
                    // An override that imports its own path means the file that it overrides.
                    if file != *self.importer && !files.contains(&file) {
                        files.push(file);
                    }
                }
            } else {
                files.extend(found.take(1));
            }
            (!files.is_empty()).then_some(Resolution { files, route: candidate.route })
        })
    }

    fn find(self, candidate: &Candidate, target: &str, hops: usize) -> Option<FilePath> {
        self.ws.unwind_if_cancelled();
        if Path::new(target).is_absolute() {
            let path = FilePath::new(target.split('?').next().unwrap_or(target));
            // What is built leads back to its source, so that the users of a local package count.
            let may_be_built =
                self.flavor == Flavor::Script && matches!(candidate.route, Route::Package | Route::Alias);
            let is_plain_css = path.name().ends_with(".css") && !path.name().ends_with(".module.css");
            let sources = if may_be_built && !is_plain_css { tsconfig::sources_of(self.ws, &path) } else { Vec::new() };
            return sources.iter().chain([&path]).find_map(|path| self.probe(path, &candidate.probing));
        }
        // Only the first bare target is followed, so that aliases of aliases cannot multiply.
        let first_bare = candidate.targets.iter().find(|target| !Path::new(target).is_absolute());
        let hops =
            hops.checked_sub(1).filter(|_| first_bare.is_some_and(|first| std::ptr::eq(first.as_str(), target)))?;
        Request { specifier: path_part(target), ..self }.resolve_within(hops)?.files.into_iter().next()
    }

    /// The real path of the file that a path stands for in the importer's build.
    pub fn probe(self, path: &FilePath, probing: &Probing) -> Option<FilePath> {
        let Self { ws, importer, specifier, flavor } = self;
        let build = || Build::of(ws, importer);
        let find = |probing: &Probing| {
            names_folder(specifier)
                .then(|| probe_folder(ws, path, flavor, probing))
                .flatten()
                .or_else(|| probe_with(ws, path, flavor, probing))
        };
        let as_built = || {
            let build = (flavor == Flavor::Script && ws.is_folder(&path.folder())).then(build)?;
            let may_be_native = build.uses(tools::METRO) || !build.is_for_browser();
            let found = build
                .tables(ws)
                .iter()
                .filter(|table| !table.probing.is_usual())
                .find_map(|table| find(&table.probing));
            found.or_else(|| may_be_native.then(|| scaled_image(ws, path))?)
        };
        find(probing).or_else(as_built).map(|file| ws.real_path(&file))
    }

    /// Only what an alias makes of it.
    pub fn resolve_by_alias(self) -> Option<Resolution> {
        self.resolve().filter(|found| !matches!(found.route, Route::Root | Route::Package))
    }

    fn by_table(self, table: &AliasTable, route: Route) -> Option<Candidate> {
        let (alias, mut targets) = table.matching(self.specifier, self.importer)?;
        if table.has_several_builds {
            // The importer most likely belongs to the build whose files lie nearest.
            let shared = |target: &String| {
                Path::new(target).components().zip(self.importer.components()).take_while(|(a, b)| a == b).count()
            };
            targets.sort_by_key(|target| std::cmp::Reverse(shared(target)));
        }
        Some(Candidate {
            route,
            targets,
            probing: table.probing.clone(),
            is_sure: alias.is_sure,
            is_broad: alias.pattern.is_broad(),
            has_several_builds: table.has_several_builds,
        })
    }

    fn by_setting(self) -> Vec<Candidate> {
        Vec::from_iter(self.by_table(&setting_table(self.ws, self.importer), Route::Setting))
    }

    fn by_layers(self) -> Vec<Candidate> {
        Vec::from_iter(layers::candidate(self))
    }

    fn by_paths(self) -> Vec<Candidate> {
        Vec::from_iter(self.by_tsconfig().filter(|_| !tsconfig::is_outsider(self.ws, self.importer)))
    }

    /// A tsconfig above the importer's package that does not include it is only a guess.
    fn by_outer_paths(self) -> Vec<Candidate> {
        let candidate = self.by_tsconfig().filter(|_| tsconfig::is_outsider(self.ws, self.importer));
        Vec::from_iter(candidate.map(|candidate| Candidate { is_sure: false, ..candidate }))
    }

    fn by_tsconfig(self) -> Option<Candidate> {
        self.by_table(&*tsconfig::table_for(self.ws, self.importer)?, Route::Alias)
    }

    fn by_imports(self) -> Vec<Candidate> {
        let Some(manifest) = Manifest::nearest(self.ws, self.importer) else { return Vec::new() };
        manifest.broken(self.ws).inspect(|broken| broken.announce(self.ws));
        let conditions = Conditions { flavor: self.flavor, ask: &|name| self.holds(name) };
        Vec::from_iter(
            manifest.imported(self.specifier, conditions).map(|targets| Candidate::new(Route::Alias, targets)),
        )
    }

    fn by_bundlers(self) -> Vec<Candidate> {
        let tables = Build::of(self.ws, self.importer).tables(self.ws);
        tables.iter().filter_map(|table| self.by_table(table, Route::Alias)).collect()
    }

    fn by_roots(self) -> Vec<Candidate> {
        let of_bundlers = Build::of(self.ws, self.importer).tables(self.ws);
        let tables = tsconfig::table_for(self.ws, self.importer).into_iter().chain(of_bundlers.iter().cloned());
        let candidate = |table: Arc<AliasTable>| {
            let roots = table.roots.iter().filter(|_| !self.specifier.starts_with('/'));
            let targets = roots.map(|(root, _)| root.join(self.specifier).with_slashes()).collect();
            Candidate { probing: table.probing.clone(), ..Candidate::new(Route::Root, targets) }
        };
        tables.map(candidate).collect()
    }

    fn by_package(self) -> Vec<Candidate> {
        let conditions = Conditions { flavor: self.flavor, ask: &|name| self.holds(name) };
        vec![Candidate::new(Route::Package, packages::targets(self.ws, self.importer, self.specifier, conditions))]
    }

    fn by_load_paths(self) -> Vec<Candidate> {
        let is_sheet = !matches!(self.flavor, Flavor::Script | Flavor::Url);
        self.below(if is_sheet { tooling::load_paths(self.ws, self.importer) } else { Vec::new() })
    }

    /// Less, and Sass's older interface, which many builds still use, also look in the folder that they run in.
    fn by_working_folder(self) -> Vec<Candidate> {
        let looks_there =
            matches!(self.flavor, Flavor::SassImport) || matches!(self.flavor, Flavor::Sheet(it) if it.has_members());
        let package = || {
            Manifest::nearest(self.ws, self.importer).map_or_else(|| self.ws.project_of(self.importer), |it| it.folder)
        };
        self.below(Vec::from_iter(looks_there.then(package)))
    }

    fn below(self, folders: Vec<FilePath>) -> Vec<Candidate> {
        let targets = folders
            .iter()
            .filter(|_| !self.specifier.starts_with('/'))
            .map(|it| it.join(self.specifier).with_slashes());
        vec![Candidate::new(Route::Root, targets.collect())]
    }

    /// Whether a condition of `exports` or `imports` holds for the importer, if its configs tell.
    fn holds(self, condition: &str) -> Option<bool> {
        let Self { ws, importer, .. } = self;
        if condition == "require" {
            return Some(self.is_required());
        }
        let (project, build) = (tsconfig::project_for(ws, importer), Build::of(ws, importer));
        let names_it = |conditions: &[String]| conditions.iter().any(|name| name == condition);
        if project.iter().any(|it| names_it(&it.conditions))
            || build.imports(ws).iter().any(|it| names_it(&it.conditions))
        {
            return Some(true);
        }
        let is_for_node = project.and_then(|project| project.is_for_node);
        let is_listed = build.imports(ws).iter().any(|facts| facts.conditions.iter().any(|name| name == "browser"));
        match condition {
            "node" => is_for_node.or((build.is_for_browser() || is_listed).then_some(false)),
            // To TypeScript it never holds by itself.
            "browser" => is_for_node.map(|is_for_node| !is_for_node && build.is_for_browser()),
            _ => None,
        }
    }

    /// Whether the importer takes this specifier by `require`.
    fn is_required(self) -> bool {
        let calls = ['\'', '"'].map(|quote| format!("require({quote}{}{quote}", self.specifier));
        let source = || self.ws.read(self.importer).and_then(Result::ok).unwrap_or_default();
        self.importer.name().ends_with(".cts") || calls.iter().any(|call| source().text().contains(call))
    }
}

/// The `aliases` setting of a file's workspace folder.
pub fn setting_table(ws: &Snapshot, file: &FilePath) -> Arc<AliasTable> {
    ws.memo(&ws.project_of(file), |ws, project| {
        let configuration = ws.configuration(project);
        let mut aliases = Vec::new();
        for (prefix, folders) in &configuration.settings.aliases {
            let targets =
                folders.as_slice().iter().map(|folder| project.join(folder.trim_end_matches("/*")).with_slashes());
            let origin =
                configuration.origins.iter().find(|origin| origin.key.strip_prefix("aliases.") == Some(prefix));
            let source = origin.and_then(|origin| origin.file.clone());
            aliases.push(Alias {
                pattern: AliasPattern::prefix(prefix),
                targets: targets.collect(),
                is_sure: true,
                source,
                reach: Reach::All,
            });
        }
        aliases.sort_by_key(|alias| alias.pattern.precedence());
        AliasTable { aliases, ..AliasTable::default() }
    })
}
