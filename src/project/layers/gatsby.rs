//! Gatsby's shadowing: a site's `src/THEME/a.js` stands for the theme's `src/a.js`.

use super::{Layer, LayerRole, Stack, across, find_module, in_project};
use crate::project::candidates::{Candidate, Request};
use crate::project::manifest::Manifest;
use crate::project::packages;
use crate::workspace::{FilePath, Snapshot};

pub fn stacks(ws: &Snapshot, file: &FilePath) -> Vec<Stack> {
    let own = Manifest::nearest(ws, &in_project(file)).filter(|manifest| manifest.requirement("gatsby").is_some());
    // A theme of a monorepo is shadowed by the sites beside it.
    let is_theme = own.as_ref().and_then(Manifest::name).is_some_and(|name| name.contains("theme"));
    let sites = own.into_iter().chain(if is_theme { packages::dependents(ws, file) } else { Vec::new() });
    sites.flat_map(|site| of_site(ws, &site)).collect()
}

fn of_site(ws: &Snapshot, site: &Manifest) -> Vec<Stack> {
    let stack_of = |theme: &str| {
        let shadows = Some(site.folder.join("src").join(theme)).filter(|folder| ws.is_folder(folder))?;
        let layer = |folder, role| Layer { prefix: format!("{theme}/src"), folder, role };
        let base = packages::find_package(ws, &site.file(), theme).map(|it| layer(it.join("src"), LayerRole::Base));
        let layers = base.into_iter().chain([layer(shadows, LayerRole::Override)]).collect();
        Some(Stack { layers, noun: "theme", source: site.file(), find })
    };
    site.dependencies().filter(|entry| entry.key.contains("theme")).filter_map(|entry| stack_of(&entry.key)).collect()
}

pub fn candidate(Request { ws, importer, specifier, .. }: Request<'_>) -> Option<Candidate> {
    let (theme, path) = specifier.split_once("/src/")?;
    let stack = stacks(ws, importer).into_iter().find(|it| it.layers[0].prefix.strip_suffix("/src") == Some(theme))?;
    Some(Candidate { is_sure: false, ..across(stack.layers.iter().rev().map(|layer| layer.folder.join(path)), false) })
}

/// The site's files that stand for one of a theme. Even a relative import leads to them.
pub fn shadows_of(ws: &Snapshot, file: &FilePath) -> Vec<FilePath> {
    stacks(ws, file).iter().filter_map(|stack| stack.counterparts(ws, file)).flat_map(|found| found.above).collect()
}

fn find(ws: &Snapshot, layer: &Layer, path: &str) -> Option<FilePath> {
    Some(layer.folder.join(path)).filter(|file| ws.is_file(file)).or_else(|| find_module(ws, layer, path))
}
