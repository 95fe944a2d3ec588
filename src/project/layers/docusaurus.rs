//! Docusaurus: a site's `src/theme` overrides its themes, which override the core's fallbacks.

use super::{Layer, LayerRole, Stack, across, find_module, in_project};
use crate::project::candidates::{Candidate, Request};
use crate::project::manifest::Manifest;
use crate::project::packages;
use crate::workspace::{FilePath, Snapshot};

const CORE: &str = "@docusaurus/core";
const PRESET: &str = "@docusaurus/preset-classic";
/// What the preset brings, weakest first.
const PRESET_THEMES: [&str; 2] = ["@docusaurus/theme-classic", "@docusaurus/theme-search-algolia"];

pub fn stacks(ws: &Snapshot, file: &FilePath) -> Vec<Stack> {
    let site = Manifest::nearest(ws, &in_project(file)).filter(|manifest| manifest.requirement(CORE).is_some());
    let stack = |site: Manifest| {
        let layers = Vec::clone(&ws.memo(&site.folder, layers_of_site));
        Stack { layers, noun: "theme", source: site.file(), find: find_module }
    };
    Vec::from_iter(site.map(stack))
}

fn layers_of_site(ws: &Snapshot, folder: &FilePath) -> Vec<Layer> {
    let Some(site) = Manifest::at(ws, folder) else { return Vec::new() };
    let preset = packages::find_package(ws, &site.file(), PRESET).map(|folder| folder.join("package.json"));
    let theme_of = |name: &str| {
        let package =
            [Some(site.file()), preset.clone()].iter().flatten().find_map(|it| packages::find_package(ws, it, name))?;
        let folders = match (name == CORE, package.is_in_dependency()) {
            (true, true) => &["lib/client/theme-fallback"][..],
            (true, false) => &["src/client/theme-fallback"],
            (false, true) => &["lib/theme", "dist/client/client/theme", "dist/theme", "src/theme", "theme"],
            (false, false) => &["src/theme", "theme"],
        };
        folders.iter().map(|folder| package.join(folder)).find(|folder| ws.is_folder(folder))
    };
    let own = site.dependencies().map(|entry| entry.key.as_str());
    let own = own.filter(|name| name.contains("docusaurus") && *name != CORE && !PRESET_THEMES.contains(name));
    let top = site.folder.join("src/theme");
    let themes =
        [CORE].into_iter().chain(PRESET_THEMES).chain(own).filter_map(theme_of).filter(|folder| *folder != top);
    let layer = |folder, role| Layer { prefix: "@theme".into(), folder, role };
    let mut layers: Vec<Layer> = themes.map(|folder| layer(folder, LayerRole::Base)).collect();
    layers.push(layer(top, LayerRole::Override));
    layers
}

pub fn candidate(Request { ws, importer, specifier, .. }: Request<'_>) -> Option<Candidate> {
    let (alias, path) = specifier.strip_prefix("@theme")?.split_once('/')?;
    let mut layers = stacks(ws, importer).pop()?.layers;
    match alias {
        "" => layers.reverse(),
        "-original" => _ = (layers.pop(), layers.reverse()),
        "-init" => _ = layers.pop(),
        _ => return None,
    }
    // Any plugin may bring more components.
    Some(Candidate { is_sure: false, ..across(layers.iter().map(|layer| layer.folder.join(path)), false) })
}
