//! Where a bare specifier may lead, by each source of aliases in turn. Resolution, completion and
//! the warning all read this one list.

use std::path::Path;
use std::sync::Arc;

use super::alias::{Alias, AliasPattern, AliasTable};
use super::layers::Layout;
use super::manifest::{Conditions, Manifest};
use super::probe::probe_with;
use super::{Flavor, Resolution, bundlers, packages, tsconfig};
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
    /// Through a PWA Kit template and its overrides.
    Template {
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
    pub extensions: Vec<String>,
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
        matches!(self, Self::Template { .. } | Self::Variants)
    }

    fn takes_every_target(self) -> bool {
        self == Self::Setting || self.is_layered()
    }
}

impl Candidate {
    pub fn new(route: Route, targets: Vec<String>) -> Self {
        Self { route, targets, extensions: Vec::new(), is_sure: true, is_broad: false, has_several_builds: false }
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
        let sources: [fn(Self) -> Vec<Candidate>; _] = [
            Self::by_setting,
            Self::by_layers,
            Self::by_paths,
            Self::by_imports,
            Self::by_bundlers,
            Self::by_outer_paths,
            Self::by_roots,
            Self::by_package,
        ];
        self.spellings().flat_map(move |request| sources.into_iter().flat_map(move |source| source(request)))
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
            let file = probe_with(self.ws, &FilePath::new(target), self.flavor, &candidate.extensions)?;
            return Some(self.ws.real_path(&file));
        }
        // Only the first bare target is followed, so that aliases of aliases cannot multiply.
        let first_bare = candidate.targets.iter().find(|target| !Path::new(target).is_absolute());
        let hops =
            hops.checked_sub(1).filter(|_| first_bare.is_some_and(|first| std::ptr::eq(first.as_str(), target)))?;
        Request { specifier: target, ..self }.resolve_within(hops)?.files.into_iter().next()
    }

    fn by_table(self, table: &AliasTable, route: Route) -> Option<Candidate> {
        let (alias, mut targets) = table.matching(self.specifier)?;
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
            extensions: table.extensions.clone(),
            is_sure: alias.is_sure,
            is_broad: alias.pattern.is_broad(),
            has_several_builds: table.has_several_builds,
        })
    }

    fn by_setting(self) -> Vec<Candidate> {
        Vec::from_iter(self.by_table(&setting_table(self.ws, self.importer), Route::Setting))
    }

    fn by_layers(self) -> Vec<Candidate> {
        let Self { ws, importer, specifier, flavor } = self;
        Vec::from_iter(
            specifier
                .contains('/')
                .then(|| Layout::of(ws, importer).candidate(ws, importer, specifier, flavor))
                .flatten(),
        )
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
        let conditions = Conditions { flavor: self.flavor, is_required: &|| self.is_required() };
        Vec::from_iter(
            manifest.imported(self.specifier, conditions).map(|targets| Candidate::new(Route::Alias, targets)),
        )
    }

    fn by_bundlers(self) -> Vec<Candidate> {
        let tables = bundlers::tables_around(self.ws, &self.importer.folder());
        tables.iter().filter_map(|table| self.by_table(table, Route::Alias)).collect()
    }

    fn by_roots(self) -> Vec<Candidate> {
        let of_bundlers = bundlers::tables_around(self.ws, &self.importer.folder());
        let tables = tsconfig::table_for(self.ws, self.importer).into_iter().chain(of_bundlers.iter().cloned());
        let candidate = |table: Arc<AliasTable>| {
            let roots = table.roots.iter().filter(|_| !self.specifier.starts_with('/'));
            let targets = roots.map(|(root, _)| root.join(self.specifier).with_slashes()).collect();
            Candidate { extensions: table.extensions.clone(), ..Candidate::new(Route::Root, targets) }
        };
        tables.map(candidate).collect()
    }

    fn by_package(self) -> Vec<Candidate> {
        let conditions = Conditions { flavor: self.flavor, is_required: &|| self.is_required() };
        vec![Candidate::new(Route::Package, packages::targets(self.ws, self.importer, self.specifier, conditions))]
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
            });
        }
        aliases.sort_by_key(|alias| alias.pattern.precedence());
        AliasTable { aliases, ..AliasTable::default() }
    })
}
