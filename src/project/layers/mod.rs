//! Override layers: folders that hold files of the same paths, of which a build takes the topmost.

mod docusaurus;
mod gatsby;
mod nuxt;
mod pwa_kit;

pub use gatsby::shadows_of;
pub use nuxt::configs as nuxt_configs;

use super::candidates::{Candidate, Request, Route};
use super::glob::files_below;
use super::packages::STORE;
use super::probe::probe;
use super::{Flavor, Resolution, without_extension};
use crate::workspace::{FilePath, Snapshot};

/// Layers that override each other.
pub struct Stack {
    /// The base first.
    pub layers: Vec<Layer>,
    /// What a base is called, such as "template".
    pub noun: &'static str,
    /// The file that says so.
    pub source: FilePath,
    /// The file of a layer that stands for a path.
    find: fn(&Snapshot, &Layer, &str) -> Option<FilePath>,
}

#[derive(Clone)]
pub struct Layer {
    /// How the specifiers that reach it start.
    pub prefix: String,
    pub folder: FilePath,
    pub role: LayerRole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LayerRole {
    Base,
    Override,
    /// An override that only some builds take, as each of PWA Kit's `custom/<name>/`.
    Variant,
}

/// A file's place among the files that override each other.
#[derive(Default)]
pub struct Counterparts {
    /// The one that it overrides.
    pub below: Option<FilePath>,
    pub above: Vec<FilePath>,
}

/// Those of the project that a file belongs to, or is installed in.
pub fn stacks(ws: &Snapshot, file: &FilePath) -> Vec<Stack> {
    [pwa_kit::stacks, docusaurus::stacks, nuxt::stacks, gatsby::stacks].iter().flat_map(|of| of(ws, file)).collect()
}

/// Where a specifier may lead among layers, the file that the build takes first.
pub(super) fn candidate(request: Request<'_>) -> Option<Candidate> {
    let all = [pwa_kit::candidate, docusaurus::candidate, nuxt::candidate, gatsby::candidate];
    request.specifier.contains('/').then(|| all.iter().find_map(|of| of(request)))?
}

impl Stack {
    /// The innermost layer that holds a file.
    pub fn layer_of(&self, ws: &Snapshot, file: &FilePath) -> Option<(usize, &Layer)> {
        let holds = |layer: &Layer| file.starts_with(&layer.folder) || file.starts_with(ws.real_path(&layer.folder));
        let holders = self.layers.iter().enumerate().filter(|(_, layer)| holds(layer));
        holders.max_by_key(|(_, layer)| layer.folder.as_os_str().len())
    }

    fn counterparts(&self, ws: &Snapshot, file: &FilePath) -> Option<Counterparts> {
        let (index, own) = self.layer_of(ws, file)?;
        let path = file.relative_to(&own.folder);
        // No build takes two variants.
        let is_rival = |other: &&Layer| own.role != LayerRole::Variant || other.role != LayerRole::Variant;
        let find = |layer: &Layer| (self.find)(ws, layer, &path).filter(|other| other != file);
        let below = self.layers[..index].iter().rev().filter(is_rival).find_map(find);
        let above: Vec<FilePath> = self.layers[index + 1..].iter().filter(is_rival).filter_map(find).collect();
        (below.is_some() || !above.is_empty()).then_some(Counterparts { below, above })
    }
}

/// The files that override a file, or that it overrides.
pub fn counterparts(ws: &Snapshot, file: &FilePath) -> Counterparts {
    stacks(ws, file).iter().find_map(|stack| stack.counterparts(ws, file)).unwrap_or_default()
}

/// Whether a relative path names a file that a layer overrides. That file is then the last of the resolution.
pub fn is_shadowed(ws: &Snapshot, resolution: &Resolution) -> bool {
    matches!(&resolution.files[..], [_, .., named] if !shadows_of(ws, named).is_empty())
}

/// The files of the installed layers that any of `files` overrides. They are not indexed, but their
/// imports lead to the project's files.
pub fn installed_files(ws: &Snapshot, files: &[FilePath]) -> Vec<FilePath> {
    let installed_below = |ws: &Snapshot, folder: &FilePath| {
        let inside = folder.join("index.js");
        let is_override = |stack: &Stack| stack.layer_of(ws, &inside).is_some_and(|(_, it)| it.role != LayerRole::Base);
        // Nuxt leads no import of a layer to the app's file of the same path.
        let own = stacks(ws, &inside).into_iter().filter(|stack| stack.noun != nuxt::NOUN && is_override(stack));
        own.flat_map(|stack| stack.layers)
            .map(|layer| layer.folder)
            .filter(FilePath::is_in_dependency)
            .collect::<Vec<_>>()
    };
    let mut bases: Vec<FilePath> =
        files.iter().flat_map(|file| Vec::clone(&ws.memo(&file.folder(), installed_below))).collect();
    bases.sort();
    bases.dedup();
    bases.iter().flat_map(|base| files_below(ws, base)).filter(|file| file.language().is_source()).collect()
}

/// A candidate for paths in some layers, the one that wins first.
fn across(paths: impl Iterator<Item = FilePath>, base_wins: bool) -> Candidate {
    Candidate::new(Route::Layers { base_wins }, paths.map(|path| path.with_slashes()).collect())
}

/// A file that stands for the project which a dependency is installed in; any other file stands for itself.
fn in_project(file: &FilePath) -> FilePath {
    file.folders().filter(|folder| folder.name() == STORE).last().unwrap_or_else(|| file.clone())
}

/// A script is known by its path without extension and `/index`.
fn find_module(ws: &Snapshot, layer: &Layer, path: &str) -> Option<FilePath> {
    let key = without_extension(path);
    let is_script = FilePath::new(path).language().has_script() && !path.ends_with(".d.ts");
    is_script.then(|| probe(ws, &layer.folder.join(key.strip_suffix("/index").unwrap_or(key)), Flavor::Script))?
}
