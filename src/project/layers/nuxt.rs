//! Nuxt layers: the folders of `layers/`, and those that a config `extends`.

use std::sync::Arc;

use super::{Layer, LayerRole, Stack, across, in_project};
use crate::project::alias::after_segments;
use crate::project::candidates::{Candidate, Request, Route};
use crate::project::glob::subfolders;
use crate::project::manifest::Manifest;
use crate::project::packages;
use crate::project::tooling::{ImportFacts, tools, tools_in};
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Snapshot};

pub const NOUN: &str = "layer";
/// What a higher layer replaces by having a file of the same path. Plugins, for one, add up.
const OVERRIDDEN: [&str; 8] =
    ["components", "composables", "layouts", "middleware", "pages", "utils", "app.vue", "error.vue"];

/// An app or a layer.
struct NuxtLayer {
    root: FilePath,
    config: FilePath,
    /// What follows `#layers/`.
    name: Option<String>,
    facts: Arc<ImportFacts>,
}

pub fn stacks(ws: &Snapshot, file: &FilePath) -> Vec<Stack> {
    let members = app_around(ws, file);
    let [app, _, ..] = &members[..] else { return Vec::new() };
    let layer = |member: &NuxtLayer| {
        let role = if member.root == app.root { LayerRole::Override } else { LayerRole::Base };
        let prefix = member.name.as_ref().map_or("~".into(), |name| format!("#layers/{name}"));
        Some(Layer { prefix, folder: member.facts.sources.first()?.clone(), role })
    };
    let find = |ws: &Snapshot, layer: &Layer, path: &str| {
        let is_overridden = OVERRIDDEN.iter().any(|start| after_segments(path, start).is_some());
        Some(layer.folder.join(path)).filter(|file| is_overridden && ws.is_file(file))
    };
    vec![Stack {
        layers: members.iter().rev().filter_map(layer).collect(),
        noun: NOUN,
        source: app.config.clone(),
        find,
    }]
}

pub fn candidate(Request { ws, importer, specifier, .. }: Request<'_>) -> Option<Candidate> {
    let (alias, path) =
        specifier.split_once('/').filter(|(alias, _)| matches!(*alias, "~" | "@" | "~~" | "@@" | "#layers"))?;
    let members = app_around(ws, importer);
    if alias == "#layers" {
        let named = |member: &NuxtLayer| {
            Some(member.root.join(after_segments(path, member.name.as_ref()?)?.trim_start_matches('/')))
        };
        return Some(Candidate::new(Route::Alias, vec![members.iter().find_map(named)?.with_slashes()]));
    }
    let (app, layers) = members.split_first()?;
    let holders = layers.iter().filter(|layer| importer.starts_with(&layer.root) && !app.root.starts_with(&layer.root));
    let own = holders.max_by_key(|layer| layer.root.as_os_str().len())?;
    // What the layer lacks, Vite looks for in the app.
    let targets = [own, app].map(|member| member.facts.table.matching(specifier, importer).map(|(_, targets)| targets));
    let is_sure = targets.iter().all(|targets| targets.as_ref().is_some_and(|it| !it.is_empty()));
    Some(Candidate { is_sure, ..across(targets.into_iter().flatten().flatten().map(FilePath::new), true) })
}

/// The configs of the other members of the app that a config belongs to.
pub fn configs(ws: &Snapshot, config: &FilePath) -> Vec<FilePath> {
    app_around(ws, config).iter().map(|member| member.config.clone()).filter(|other| other != config).collect()
}

/// The outermost app that a file belongs to, and then its layers, strongest first.
fn app_around(ws: &Snapshot, file: &FilePath) -> Arc<Vec<NuxtLayer>> {
    let (own, manifests) = (in_project(file), Manifest::above(ws, &in_project(file)));
    if !manifests.is_empty() && manifests.iter().all(|manifest| manifest.requirement("nuxt").is_none()) {
        return Arc::default();
    }
    let project = ws.project_of(&own);
    let apps =
        own.folders().take_while(|folder| folder.starts_with(&project)).map(|folder| ws.memo(&folder, members_of));
    let apps: Vec<_> = apps.filter(|members| !members.is_empty()).collect();
    let Some(nearest) = apps.first().map(|members| &members[0].root) else { return Arc::default() };
    // In a monorepo the app may lie beside its layer.
    let packages = packages::monorepo_of(ws, &own).map(|top| packages::member_folders(ws, &top)).unwrap_or_default();
    let is_nuxt = |folder: &&FilePath| Manifest::at(ws, folder).is_some_and(|it| tools::NUXT.is_dependency_of(&it));
    let beside = packages.iter().filter(is_nuxt).map(|folder| ws.memo(folder, members_of));
    let has_it_as_layer = |members: &Arc<Vec<NuxtLayer>>| members.iter().skip(1).any(|member| member.root == *nearest);
    apps.iter().rev().cloned().chain(beside).find(has_it_as_layer).unwrap_or_else(|| apps[0].clone())
}

fn members_of(ws: &Snapshot, root: &FilePath) -> Vec<NuxtLayer> {
    let member = |root: FilePath, name: Option<String>| {
        let used = tools_in(ws, &root).iter().find(|used| used.tool == tools::NUXT)?.clone();
        let facts = used.imports(ws);
        Some(NuxtLayer { name: facts.layer_name.clone().or(name), config: used.file, root, facts })
    };
    let mut members = Vec::from_iter(member(root.clone(), None));
    let extended_by = |member: &NuxtLayer| -> Vec<FilePath> {
        let folder_of = |name: &String| match name.split_once('/') {
            // In `extends`, each of these aliases is the app's folder, whatever `srcDir` is.
            Some(("~" | "~~" | "@" | "@@", path)) => Some(root.join(path)),
            _ if name.starts_with(['.', '/']) => Some(member.root.join(name)),
            _ => packages::find_package(ws, &member.config, name),
        };
        member.facts.extends.iter().filter_map(folder_of).collect()
    };
    let Some(listed) = members.first().map(extended_by) else { return members };
    // The folders of `layers/` that `extends` lists come first, in its order. The others follow from Z to A.
    let mut scanned: Vec<FilePath> = subfolders(ws, &root.join("layers")).into_iter().rev().collect();
    scanned.sort_by_key(|folder| listed.iter().position(|it| it == folder).unwrap_or(usize::MAX));
    members.extend(scanned.into_iter().filter_map(|folder| member(folder.clone(), Some(folder.name().into()))));
    let mut next = 0;
    while let Some(folders) = members.get(next).filter(|_| next < CHAIN_DEPTH).map(extended_by) {
        for folder in folders {
            if members.iter().all(|known| known.root != folder) {
                members.extend(member(folder, None));
            }
        }
        next += 1;
    }
    members
}
