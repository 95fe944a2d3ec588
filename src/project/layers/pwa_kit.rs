//! Salesforce PWA Kit, where one specifier names a template's file and those that override it.

use std::sync::Arc;

use super::{Layer, LayerRole, Stack};
use crate::project::alias::after_segments;
use crate::project::candidates::{Candidate, Request, Route};
use crate::project::glob::subfolders;
use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::packages::{self, STORE};
use crate::project::probe::{Probing, probe_with};
use crate::project::{Flavor, without_extension};
use crate::workspace::{FilePath, Snapshot};

const STOREFRONT: &str = "@salesforce/retail-react-app";
const BUILD_ORDER: [&str; 5] = [".ts", ".tsx", ".js", ".jsx", ".json"];
const PLAIN_ORDER: [&str; 4] = [".jsx", ".js", ".tsx", ".ts"];

/// How a project is layered.
#[derive(Clone, Debug)]
enum Layout {
    /// `ccExtensibility.extends`. There is no `base` until the template is installed.
    Extending { project: FilePath, package: String, overrides: FilePath, base: Option<FilePath> },
    /// A project that holds the template itself, with any overrides in `custom/<name>/`.
    Own { project: FilePath, extendable: Vec<String> },
}

pub fn stacks(ws: &Snapshot, file: &FilePath) -> Vec<Stack> {
    Layout::of(ws, file).stacks(ws)
}

pub fn candidate(Request { ws, importer, specifier, flavor }: Request<'_>) -> Option<Candidate> {
    Layout::of(ws, importer).candidate(ws, importer, specifier, flavor)
}

impl Layout {
    fn of(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(&file.folder(), |ws, folder| Self::around(ws, &folder.join(MANIFEST)))
    }

    fn around(ws: &Snapshot, file: &FilePath) -> Self {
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

    fn stacks(&self, ws: &Snapshot) -> Vec<Stack> {
        let (Self::Extending { project, .. } | Self::Own { project, .. }) = self;
        let stack = |layers: Vec<Layer>, find| Stack { layers, noun: "template", source: project.join(MANIFEST), find };
        let layer =
            |prefix: &str, folder: &FilePath, role| Layer { prefix: prefix.into(), folder: folder.clone(), role };
        let variants = |prefix: &str, app: &FilePath| {
            let (prefix, custom) = (format!("{prefix}/app"), custom_folders(ws, project));
            let variants = custom.iter().map(|folder| layer(&prefix, folder, LayerRole::Variant));
            let layers = std::iter::once(layer(&prefix, app, LayerRole::Base)).chain(variants).collect();
            let is_plain = self.extensions() == PLAIN_ORDER;
            (!custom.is_empty()).then(|| stack(layers, if is_plain { find_plainly } else { find_as_built }))
        };
        match self {
            Self::Extending { package, overrides, base, .. } => {
                let layers = base.iter().map(|base| layer(package, base, LayerRole::Base));
                let own =
                    stack(layers.chain([layer(package, overrides, LayerRole::Override)]).collect(), find_as_built);
                [own].into_iter().chain(base.as_ref().and_then(|base| variants(package, &base.join("app")))).collect()
            }
            Self::Own { extendable, .. } => {
                let is_storefront = Manifest::at(ws, project).is_some_and(|manifest| {
                    manifest.dependencies().any(|dependency| dependency.key.starts_with("@salesforce/pwa-kit"))
                });
                let named =
                    extendable.iter().map(|name| stack(vec![layer(name, project, LayerRole::Base)], find_as_built));
                // Any project may have folders of these names.
                let custom = variants(extendable.first().map_or(STOREFRONT, String::as_str), &project.join("app"))
                    .filter(|_| is_storefront || !extendable.is_empty() || *ws.memo(project, imports_storefront));
                named.chain(custom).collect()
            }
        }
    }

    fn candidate(&self, ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Option<Candidate> {
        let below = |name: &str| after_segments(specifier, name)?.strip_prefix('/');
        let (route, paths, is_sure) = match self {
            Self::Extending { project, package, overrides, base } => {
                let rest = below(package)?;
                let own = find_override(ws, overrides, rest).filter(|_| flavor == Flavor::Script);
                let mut paths = vec![own.unwrap_or_else(|| overrides.join(rest))];
                paths.extend(base.as_ref().map(|base| base.join(rest)));
                let base_wins = importer.starts_with(overrides) || misses_override(rest);
                if base_wins {
                    paths.reverse();
                }
                let inner = rest.strip_prefix("app/");
                paths.extend(custom_folders(ws, project).iter().filter_map(|variant| Some(variant.join(inner?))));
                (Route::Layers { base_wins }, paths, base.is_some())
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
        Some(Candidate {
            probing: Probing::with_extensions(self.extensions()),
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

fn find_as_built(ws: &Snapshot, layer: &Layer, path: &str) -> Option<FilePath> {
    match layer.role {
        LayerRole::Override if is_module(path) => find_override(ws, &layer.folder, path),
        _ => find_in_order(ws, layer, path, &BUILD_ORDER),
    }
}

fn find_plainly(ws: &Snapshot, layer: &Layer, path: &str) -> Option<FilePath> {
    find_in_order(ws, layer, path, &PLAIN_ORDER)
}

fn find_in_order(ws: &Snapshot, layer: &Layer, path: &str, extensions: &[&str]) -> Option<FilePath> {
    if !is_module(path) {
        return Some(layer.folder.join(path)).filter(|file| ws.is_file(file));
    }
    probe_with(ws, &layer.folder.join(key_of(path)), Flavor::Script, &Probing::with_extensions(extensions))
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
    std::iter::once(project.join("app")).chain(custom_folders(ws, project).iter().cloned()).collect()
}

fn custom_folders(ws: &Snapshot, project: &FilePath) -> Arc<Vec<FilePath>> {
    ws.memo(&project.join("custom"), subfolders)
}

fn imports_storefront(ws: &Snapshot, project: &FilePath) -> bool {
    let found = ws.search(&project.join("app"), &[STOREFRONT], |language| language.has_script());
    found.found().iter().any(|file| file.starts_with(project))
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
