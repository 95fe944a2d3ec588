//! Salesforce PWA Kit, where one specifier names a template's file and those that override it.

use super::alias::after_segments;
use super::candidates::{Candidate, Route};
use super::glob::{PathGlob, subfolders};
use super::manifest::Manifest;
use super::packages::{self, STORE};
use super::probe::probe_with;
use super::{Flavor, without_extension};
use crate::workspace::{FilePath, Snapshot};

const STOREFRONT: &str = "@salesforce/retail-react-app";
const BUILD_ORDER: [&str; 5] = [".ts", ".tsx", ".js", ".jsx", ".json"];
const PLAIN_ORDER: [&str; 4] = [".jsx", ".js", ".tsx", ".ts"];

/// How a project is layered.
#[derive(Clone, Debug)]
pub enum Layout {
    /// `ccExtensibility.extends`. There is no `base` until the template is installed.
    Extending { project: FilePath, package: String, overrides: FilePath, base: Option<FilePath> },
    /// A project that holds the template itself, with any overrides in `custom/<name>/`.
    Own { project: FilePath, extendable: Vec<String> },
}

/// A file's place among the files that override each other.
pub struct Counterparts {
    pub is_override: bool,
    /// The base first.
    pub others: Vec<FilePath>,
}

impl Layout {
    pub fn of(ws: &Snapshot, file: &FilePath) -> Self {
        let manifests = Manifest::above(ws, file);
        let declared =
            installer(ws, file).or_else(|| manifests.iter().find_map(|manifest| Self::declared(ws, manifest)));
        declared.unwrap_or_else(|| {
            let top = ws.project_of(file);
            let nearest = manifests.first().map(|manifest| manifest.folder.clone());
            let project = nearest.filter(|folder| folder.starts_with(&top) || top.starts_with(folder.join("app")));
            Self::Own { project: project.unwrap_or(top), extendable: Vec::new() }
        })
    }

    fn declared(ws: &Snapshot, manifest: &Manifest) -> Option<Self> {
        let (config, project) = (manifest.get("ccExtensibility"), manifest.folder.clone());
        if let Some((package, folder)) = config.get("extends").as_str().zip(config.get("overridesDir").as_str()) {
            let base = packages::find_package(ws, &manifest.file(), package);
            let overrides = project.join(folder.trim_start_matches('/'));
            return Some(Self::Extending { project, package: package.into(), overrides, base });
        }
        let extendable: Vec<String> = config.get("extendable").strings().map(str::to_owned).collect();
        (!extendable.is_empty()).then_some(Self::Own { project, extendable })
    }

    pub fn project(&self) -> &FilePath {
        let (Self::Extending { project, .. } | Self::Own { project, .. }) = self;
        project
    }

    pub fn is_override(&self, ws: &Snapshot, file: &FilePath) -> bool {
        let folder = match self {
            Self::Extending { overrides, .. } => overrides.clone(),
            Self::Own { project, .. } => project.join("custom"),
        };
        file.starts_with(ws.real_path(&folder))
    }

    /// Each layer's folder with the prefix that names it, the base first.
    pub fn layers(&self, ws: &Snapshot) -> Vec<(String, FilePath)> {
        match self {
            Self::Extending { package, overrides, base, .. } => {
                base.iter().chain([overrides]).map(|folder| (package.clone(), folder.clone())).collect()
            }
            Self::Own { project, extendable } => {
                let is_storefront = Manifest::at(ws, project).is_some_and(|manifest| {
                    manifest.dependencies().any(|dependency| dependency.key.starts_with("@salesforce/pwa-kit"))
                });
                let folders = own_layers(ws, project);
                // Any project may have folders of these names.
                let is_layered = folders.len() > 1
                    && (is_storefront || !extendable.is_empty() || *ws.memo(project, imports_storefront));
                let named = extendable.iter().map(|name| (name.clone(), project.clone()));
                let prefix = format!("{}/app", extendable.first().map_or(STOREFRONT, String::as_str));
                let custom = folders.into_iter().filter(|_| is_layered).map(|folder| (prefix.clone(), folder));
                named.chain(custom).collect()
            }
        }
    }

    pub fn candidate(&self, ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Option<Candidate> {
        let below = |name: &str| after_segments(specifier, name)?.strip_prefix('/');
        let (route, paths, is_sure) = match self {
            Self::Extending { package, overrides, base, .. } => {
                let rest = below(package)?;
                let own = find_override(ws, overrides, rest).filter(|_| flavor == Flavor::Script);
                let mut paths = vec![own.unwrap_or_else(|| overrides.join(rest))];
                paths.extend(base.as_ref().map(|base| base.join(rest)));
                let base_wins = importer.starts_with(overrides) || misses_override(rest);
                if base_wins {
                    paths.reverse();
                }
                (Route::Template { base_wins }, paths, base.is_some())
            }
            Self::Own { project, extendable } => {
                let named = extendable.iter().find_map(|name| below(name));
                let rest = named.or_else(|| below(STOREFRONT))?;
                let in_custom = || Some(rest.strip_prefix("custom/")?.split_once('/')?.1);
                let paths = match rest.strip_prefix("app/").or_else(in_custom) {
                    Some(inner) => own_layers(ws, project).iter().map(|layer| layer.join(inner)).collect(),
                    None => vec![project.join(rest)],
                };
                let is_dependency = || packages::is_known(ws, importer, STOREFRONT);
                (Route::Variants, paths, named.is_some() || ws.is_folder(&project.join("app")) && !is_dependency())
            }
        };
        let extensions = self.extensions().iter().map(|&extension| extension.into()).collect();
        Some(Candidate {
            extensions,
            is_sure,
            ..Candidate::new(route, paths.iter().map(FilePath::with_slashes).collect())
        })
    }

    fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Own { extendable, .. } if extendable.is_empty() => &PLAIN_ORDER,
            _ => &BUILD_ORDER,
        }
    }
}

/// The files that override a file, or that it overrides.
pub fn counterparts(ws: &Snapshot, file: &FilePath) -> Option<Counterparts> {
    let layout = Layout::of(ws, file);
    let folders = match &layout {
        Layout::Extending { overrides, base, .. } => vec![base.clone()?, overrides.clone()],
        Layout::Own { project, .. } => own_layers(ws, project),
    };
    let own = folders.iter().filter(|folder| file.starts_with(folder)).max_by_key(|folder| folder.as_os_str().len())?;
    let path = file.relative_to(own);
    let in_layer = |folder: &FilePath| match &layout {
        _ if !is_module(&path) => Some(folder.join(&path)).filter(|file| ws.is_file(file)),
        Layout::Extending { overrides, .. } if folder == overrides => find_override(ws, folder, &path),
        _ => probe_with(ws, &folder.join(key_of(&path)), Flavor::Script, layout.extensions()),
    };
    let others: Vec<FilePath> = folders.iter().filter(|folder| *folder != own).filter_map(in_layer).collect();
    let is_override = *own != folders[0];
    let has_base = !is_override || others.first().is_some_and(|first| first.starts_with(&folders[0]));
    (!others.is_empty() && has_base && !layout.layers(ws).is_empty()).then_some(Counterparts { is_override, others })
}

/// The files of the installed templates that any of `files` overrides.
pub fn template_files(ws: &Snapshot, files: &[FilePath]) -> Vec<FilePath> {
    let template_of = |file: &FilePath| match Layout::of(ws, file) {
        Layout::Extending { overrides, base, .. } if file.starts_with(&overrides) => base,
        _ => None,
    };
    let mut templates: Vec<FilePath> =
        files.iter().filter_map(template_of).filter(FilePath::is_in_dependency).collect();
    templates.sort();
    templates.dedup();
    let folders = templates.iter().flat_map(|template| PathGlob::new(template, "**").folders(ws));
    let entries =
        folders.flat_map(|folder| ws.list(&folder).into_iter().map(move |(name, _)| folder.join(name.as_str())));
    entries.filter(|file| file.language().is_source()).collect()
}

/// The project that extends the installed template which holds a file.
fn installer(ws: &Snapshot, file: &FilePath) -> Option<Layout> {
    let store = file.folders().filter(|folder| folder.name() == STORE).last()?;
    let top = store.folder();
    let extending = |folder: &FilePath| {
        let layout = Layout::declared(ws, &Manifest::at(ws, folder)?)?;
        let is_ours = |base: &FilePath| ws.real_path(file).starts_with(base);
        matches!(&layout, Layout::Extending { base: Some(base), .. } if is_ours(base)).then_some(layout)
    };
    let is_template = || {
        Manifest::above(ws, file)
            .iter()
            .any(|own| !own.get("ccExtensibility").is_null() || own.name() == Some(STOREFRONT))
    };
    // In a monorepo the template is hoisted above the member that extends it.
    extending(&top).or_else(|| is_template().then(|| packages::member_folders(ws, &top).iter().find_map(extending))?)
}

fn own_layers(ws: &Snapshot, project: &FilePath) -> Vec<FilePath> {
    let custom = ws.memo(&project.join("custom"), subfolders);
    std::iter::once(project.join("app")).chain(custom.iter().cloned()).collect()
}

fn imports_storefront(ws: &Snapshot, project: &FilePath) -> bool {
    let found = ws.search(&project.join("app"), &[STOREFRONT], |language| language.has_script());
    found.found.iter().any(|file| file.starts_with(project))
}

fn is_module(path: &str) -> bool {
    BUILD_ORDER.iter().any(|extension| path.ends_with(extension))
}

/// What an override is known by: its path without extension and `/index`.
fn key_of(path: &str) -> &str {
    let path = if is_module(path) { without_extension(path) } else { path };
    path.strip_suffix("/index").unwrap_or(path)
}

/// Of two overrides with one key, the build takes the alphabetically last.
fn find_override(ws: &Snapshot, overrides: &FilePath, path: &str) -> Option<FilePath> {
    let key = key_of(path.trim_end_matches('/'));
    let is_data = |path: &str| path.ends_with(".json");
    let alike = BUILD_ORDER.iter().filter(|extension| !is_module(path) || is_data(extension) == is_data(path));
    let spellings = alike.flat_map(|extension| [format!("{key}{extension}"), format!("{key}/index{extension}")]);
    spellings.map(|name| overrides.join(name)).filter(|file| ws.is_file(file)).max()
}

/// The build's plugin works out a wrong key for these, and so takes the template's file.
fn misses_override(path: &str) -> bool {
    path.ends_with("index") || path.ends_with(".mock")
}
