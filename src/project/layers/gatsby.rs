//! Gatsby's shadowing: a site's `src/THEME/a.js` stands for the theme's `src/a.js`.

use std::collections::VecDeque;

use smol_str::SmolStr;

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
    let themes = themes_of(ws, site);
    let stack_of = |(theme, folder): &(SmolStr, Option<FilePath>)| {
        let layer = |folder, role| Layer { prefix: format!("{theme}/src"), folder, role };
        // A theme may shadow its parent theme, and the site has the last word.
        let owners = themes.iter().rev().filter_map(|(_, folder)| folder.as_ref()).chain([&site.folder]);
        let shadows = owners.map(|owner| owner.join("src").join(theme.as_str())).filter(|it| ws.is_folder(it));
        let overrides: Vec<Layer> = shadows.map(|folder| layer(folder, LayerRole::Override)).collect();
        let base = folder.as_ref().filter(|_| !overrides.is_empty()).map(|it| layer(it.join("src"), LayerRole::Base));
        let layers: Vec<Layer> = base.into_iter().chain(overrides).collect();
        (!layers.is_empty()).then(|| Stack { layers, noun: "theme", source: site.file(), find })
    };
    themes.iter().filter_map(stack_of).collect()
}

/// The themes that a site depends on, and then those that they build on. Each comes with its folder, if it is installed.
fn themes_of(ws: &Snapshot, site: &Manifest) -> Vec<(SmolStr, Option<FilePath>)> {
    let (mut themes, mut users) = (Vec::new(), VecDeque::from([site.clone()]));
    while let Some(user) = users.pop_front() {
        for name in user.dependencies().map(|entry| &entry.key).filter(|name| name.contains("theme")) {
            if themes.iter().all(|(known, _)| known != name) {
                let folder = packages::find_package(ws, &user.file(), name);
                users.extend(folder.as_ref().and_then(|folder| Manifest::at(ws, folder)));
                themes.push((name.clone(), folder));
            }
        }
    }
    themes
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
