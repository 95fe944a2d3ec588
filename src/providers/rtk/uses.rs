//! Where endpoints may be used: the files to search, and when no reference means no use.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api::Api;
use super::api_calls::Hooks;
use super::endpoints::Endpoint;
use super::escapes::reach;
use super::mentions::RtkMention;
use super::names::Naming;
use super::untracked_uses::{MissingPackages, doubts};
use super::{Rtk, meaning_of, resolve};
use crate::project::importers;
use crate::project::manifest::Manifest;
use crate::project::packages::{member_folders, monorepo_of};
use crate::providers::{Role, mentions};
use crate::syntax::Language;
use crate::syntax::script::{ExportSource, Exports, Field, Node};
use crate::text::Span;
use crate::workspace::{FilePath, Found, Snapshot};

/// The files that spell an endpoint or one of its hooks, or a name that one is exported under.
pub fn files_to_search(ws: &Snapshot, from: &FilePath, endpoints: &[&Endpoint]) -> Found {
    let naming = Naming::of(ws, from);
    let wanted: FxHashSet<&Endpoint> = endpoints.iter().copied().collect();
    let mut found = Found::only(Vec::new());
    found.merge(Found::only(endpoints.iter().map(|endpoint| endpoint.key.file.clone()).collect()));
    let mut words: Vec<_> = endpoints.iter().flat_map(|endpoint| endpoint.spellings(&naming)).collect();
    let mut searched: FxHashSet<_> = words.iter().cloned().collect();
    while !words.is_empty() {
        let hooks: Vec<_> = words.iter().filter(|word| naming.may_be_hook(word)).collect();
        let in_mdx = ws.search(from, &hooks, |language| language == Language::Mdx).files;
        found.complete &= !in_mdx.iter().any(|page| imports_any(ws, page, &hooks));
        found.merge(ws.search(from, &words, Language::has_script));
        let aliases: Vec<_> = found.files.par_iter().map(|file| aliases_in(ws, file, &wanted)).collect();
        let with_default =
            found.files.iter().zip(&aliases).filter(|(_, aliases)| aliases.iter().any(|a| a == "default"));
        let users =
            importers(ws, &with_default.map(|(file, _)| file.clone()).collect::<Vec<_>>(), Language::has_script);
        found.merge(Found { files: users.edges.into_iter().map(|(user, _)| user).collect(), complete: users.complete });
        words = aliases
            .into_iter()
            .flatten()
            .filter(|alias| alias != "default" && searched.insert(alias.clone()))
            .collect();
    }
    found
}

/// MDX is not parsed, and mostly just talks about code.
fn imports_any(ws: &Snapshot, page: &FilePath, hooks: &[&SmolStr]) -> bool {
    let Some(Ok(source)) = ws.read(page) else { return true };
    let prose = source.text().split("```").step_by(2);
    let has_import = prose.clone().flat_map(str::lines).any(|line| line.starts_with("import "));
    has_import && prose.into_iter().any(|part| hooks.iter().any(|hook| part.contains(hook.as_str())))
}

/// The names of its own under which a file may pass any of the endpoints on.
fn aliases_in(ws: &Snapshot, file: &FilePath, wanted: &FxHashSet<&Endpoint>) -> Vec<SmolStr> {
    let default = ws.memo(file, default_export);
    let mut aliases = FxHashSet::default();
    for mention in mentions::<Rtk>(ws, file).iter() {
        let RtkMention::Name(name) = &mention.data else { continue };
        let alias = match *default {
            Some(span) if span.contains(mention.span) => "default".into(),
            _ if name.text != name.lead.last() => name.text.clone(),
            _ => continue,
        };
        let is_wanted =
            |meaning: resolve::NamedEndpoints| meaning.endpoints.iter().any(|endpoint| wanted.contains(endpoint));
        if !aliases.contains(&alias) && resolve::of_name(ws, file, name).is_some_and(is_wanted) {
            aliases.insert(alias);
        }
    }
    aliases.into_iter().collect()
}

/// The name or the member that a file exports as its default.
fn default_export(ws: &Snapshot, file: &FilePath) -> Option<Span> {
    let document = ws.document(file)?;
    let ExportSource::Local { node, .. } = Exports::of(document.script()).get("default")?.source else {
        let mut values = document.script().statements().filter_map(|statement| statement.child(Field::Value));
        return values.next().map(Node::span);
    };
    let value = document.script().node(node);
    (value.kind().is_name() || value.as_member().is_some()).then(|| value.span())
}

/// Those of the endpoints that are unused if they have no references.
pub fn surely_tracked(ws: &Snapshot, api: &Api, mut endpoints: Vec<Endpoint>) -> Vec<Endpoint> {
    // Without its `createApi`, neither its other users nor the names of its hooks are known.
    let family = api.family(ws);
    let naming = Naming::of(ws, &api.last().call.file);
    let has_known_hooks = api.hooks().is_some_and(|hooks| *hooks != Hooks::Any || !naming.custom.is_empty());
    if !has_known_hooks || is_published(ws, &api.last().call.file) {
        return Vec::new();
    }
    // Finding the reach costs the most, and in most files every endpoint is plainly used.
    let used = used_among(ws, &api.last().call.file, &endpoints);
    endpoints.retain(|endpoint| !used.contains(endpoint));
    if endpoints.is_empty() {
        return endpoints;
    }
    let reach = reach(ws, api);
    if reach.escapes() || !reach.complete {
        return Vec::new();
    }
    let doubts = doubts(ws, &endpoints.iter().collect::<Vec<_>>(), &reach, MissingPackages::MayBeOurs);
    let doubted: FxHashSet<_> = doubts.into_iter().map(|doubt| doubt.word).collect();
    endpoints.retain(|endpoint| {
        let mut namesakes = family.iter().flat_map(|api| api.last().endpoints.named(&endpoint.name));
        namesakes.all(|other| other.key == endpoint.key)
            && !endpoint.spellings(&naming).iter().any(|word| doubted.contains(word))
            && Api::declaring(ws, &endpoint.key).iter().all(|other| other.root() == api.root())
    });
    endpoints
}

fn used_among(ws: &Snapshot, from: &FilePath, endpoints: &[Endpoint]) -> FxHashSet<Endpoint> {
    let used_in = |file: &FilePath| {
        let mentions = mentions::<Rtk>(ws, file);
        let uses = mentions.iter().filter(|mention| mention.role == Role::Use);
        uses.filter_map(|mention| meaning_of(ws, file, mention)).flat_map(|used| used.endpoints).collect::<Vec<_>>()
    };
    files_to_search(ws, from, &Vec::from_iter(endpoints)).files.par_iter().flat_map_iter(used_in).collect()
}

/// Whether a file is part of a library, whose users are elsewhere.
fn is_published(ws: &Snapshot, file: &FilePath) -> bool {
    let Some(manifest) = file.folders().find_map(|folder| ws.json(&folder.join("package.json"))) else { return false };
    let Ok(manifest) = &*manifest else { return true };
    let is_private = manifest.get("private").to_serde() == true;
    let has_entry = ["exports", "main", "module"].iter().any(|entry| !manifest.get(entry).is_null());
    // A private package has users too, if it is open without the rest of its monorepo.
    let Some(top) = monorepo_of(ws, file).filter(|top| !top.starts_with(ws.project_of(file))) else {
        return has_entry && !is_private;
    };
    let requires_it = |folder: &FilePath| {
        let other = Manifest::at(ws, folder).zip(manifest.get("name").as_str());
        other.is_some_and(|(other, name)| other.requirement(name).is_some())
    };
    has_entry || requires_it(&top) || member_folders(ws, &top).iter().any(requires_it)
}
