//! Finds a package by name: installed, linked, or a member of the monorepo.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::glob::PathGlob;
use super::manifest::{Conditions, Manifest};
use super::{Flavor, plug_n_play};
use crate::syntax::json::{Json, Member};
use crate::syntax::yaml;
use crate::workspace::{FilePath, Location, Snapshot};

pub const STORE: &str = "node_modules";

pub const PNPM_WORKSPACE: &str = "pnpm-workspace.yaml";
const NODE_MODULES: &str = "assert async_hooks buffer child_process cluster console constants crypto dgram \
    diagnostics_channel dns domain events fs http http2 https inspector module net os path perf_hooks process \
    punycode querystring readline repl stream string_decoder sys timers tls trace_events tty url util v8 vm wasi \
    worker_threads zlib";

/// A folder and those above it. A dependency's configs end at its own top.
pub fn folders_from(folder: &FilePath) -> impl Iterator<Item = FilePath> {
    std::iter::once(folder.clone()).chain(folder.folders()).take_while(|folder| folder.name() != STORE)
}

/// The package's name, and the rest, which is empty or starts with a `/`.
pub fn split_name(specifier: &str) -> (&str, &str) {
    let slashes_in_name = usize::from(specifier.starts_with('@'));
    specifier.split_at(specifier.match_indices('/').nth(slashes_in_name).map_or(specifier.len(), |(at, _)| at))
}

pub fn is_built_in(name: &str) -> bool {
    NODE_MODULES.split(' ').any(|known| known == name)
}

/// The `node_modules` folders that a file sees, nearest first.
pub fn stores(ws: &Snapshot, file: &FilePath) -> Arc<Vec<FilePath>> {
    ws.memo(&file.folder(), |ws, folder| {
        let stores = std::iter::once(folder.clone()).chain(folder.folders()).map(|folder| folder.join(STORE));
        stores.filter(|store| ws.is_folder(store)).collect()
    })
}

/// The real folder of the package that `from` knows by a name.
pub fn find_package(ws: &Snapshot, from: &FilePath, name: &str) -> Option<FilePath> {
    installed(ws, from, name).or_else(|| local(ws, from, name))
}

/// Whether a name may be that of a package, installed or not.
pub fn is_known(ws: &Snapshot, from: &FilePath, name: &str) -> bool {
    let types = format!("@types/{}", name.trim_start_matches('@').replace('/', "__"));
    let may_declare = |manifest: &Manifest| {
        manifest.broken(ws).is_some() || manifest.dependencies().any(|entry| entry.key == name || entry.key == types)
    };
    is_built_in(name) || Manifest::above(ws, from).iter().any(may_declare) || find_package(ws, from, name).is_some()
}

pub fn installed(ws: &Snapshot, from: &FilePath, name: &str) -> Option<FilePath> {
    let is_name = !name.starts_with(['.', '/']) && !name.ends_with('/') && !name.is_empty() && !name.contains("/..");
    let found = stores(ws, from).iter().map(|store| store.join(name)).find(|folder| is_name && ws.is_folder(folder));
    let mapped = || plug_n_play::Map::of(ws, from)?.package(from, name).filter(|folder| ws.is_folder(folder)).cloned();
    found.or_else(mapped).map(|folder| ws.real_path(&folder))
}

fn local(ws: &Snapshot, from: &FilePath, name: &str) -> Option<FilePath> {
    let manifests = Manifest::above(ws, from);
    let declared = manifests.iter().find_map(|manifest| Some((manifest, manifest.requirement(name)?)));
    match declared {
        Some((manifest, requirement)) if requirement.contains(':') && !requirement.starts_with("catalog:") => {
            required_locally(ws, &manifest.file(), name, requirement)
        }
        _ if is_built_in(name) => None,
        _ => member(ws, from, name),
    }
}

/// The folder of a dependency that is asked for with `workspace:`, `file:`, `link:` or `portal:`.
pub fn required_locally(ws: &Snapshot, manifest: &FilePath, name: &str, requirement: &str) -> Option<FilePath> {
    let folder = |path: &str| Some(manifest.folder().join(path)).filter(|folder| ws.is_folder(folder));
    match requirement.split_once(':')? {
        ("file" | "link" | "portal", path) => folder(path),
        ("workspace", path) if path.starts_with('.') => folder(path),
        ("workspace", range) => {
            let real_name = range.rsplit_once('@').map(|(name, _)| name).filter(|name| !name.is_empty());
            member(ws, manifest, real_name.unwrap_or(name))
        }
        _ => None,
    }
    .map(|folder| ws.real_path(&folder))
}

/// The member of that name in the monorepo around a file.
pub fn member(ws: &Snapshot, from: &FilePath, name: &str) -> Option<FilePath> {
    let top = monorepo_of(ws, from)?;
    // Most members are named after their folders, which spares reading all the others.
    let folders = member_folders(ws, &top);
    let mut likely = folders.iter().filter(|folder| name.ends_with(folder.name()));
    let guessed = likely.find(|folder| Manifest::at(ws, folder).is_some_and(|manifest| manifest.name() == Some(name)));
    guessed.cloned().or_else(|| ws.memo(&top, members_by_name).get(name).cloned())
}

pub fn monorepo_of(ws: &Snapshot, file: &FilePath) -> Option<FilePath> {
    let top = ws.memo(&file.folder(), |ws, folder| {
        folders_from(folder).find(|folder| !ws.memo(folder, member_globs).is_empty())
    });
    Option::clone(&top)
}

pub fn member_folders(ws: &Snapshot, top: &FilePath) -> Arc<Vec<FilePath>> {
    ws.memo(top, |ws, top| {
        let globs = ws.memo(top, member_globs);
        let left_out: Vec<_> =
            globs.iter().filter_map(|glob| Some(PathGlob::new(top, glob.strip_prefix('!')?))).collect();
        let listed = globs.iter().filter(|glob| !glob.starts_with('!'));
        let folders = listed.flat_map(|glob| PathGlob::new(top, glob).folders(ws));
        folders.filter(|folder| !left_out.iter().any(|glob| glob.matches(folder))).collect()
    })
}

/// The manifest of a file's package, if that is a library whose users are outside the workspace.
pub fn publisher(ws: &Snapshot, file: &FilePath) -> Option<FilePath> {
    let manifest = Manifest::nearest(ws, file)?;
    let is_private = manifest.get("private").to_serde() == true;
    // `npm init` writes this `main` whether or not there is such a file.
    let is_placeholder =
        manifest.get("main").as_str() == Some("index.js") && !ws.is_file(&manifest.folder.join("index.js"));
    let is_set = |field: &str| !manifest.get(field).is_null();
    let has_entry = ["exports", "module", "types"].into_iter().any(is_set) || is_set("main") && !is_placeholder;
    let requires_it = |folder: &FilePath| {
        Manifest::at(ws, folder).zip(manifest.name()).is_some_and(|(other, name)| other.requirement(name).is_some())
    };
    let is_published = match monorepo_of(ws, file).filter(|top| !top.starts_with(ws.project_of(file))) {
        // A private package has users too, if it is open without the rest of its monorepo.
        Some(top) => has_entry || requires_it(&top) || member_folders(ws, &top).iter().any(requires_it),
        None => has_entry && !is_private,
    };
    (is_published || manifest.broken(ws).is_some()).then(|| manifest.file())
}

/// Whether the package of a file says that it is not published, and has no users that are out of sight.
pub fn is_private(ws: &Snapshot, file: &FilePath) -> bool {
    Manifest::nearest(ws, file).is_some_and(|it| it.get("private").to_serde() == true) && publisher(ws, file).is_none()
}

/// The members of its monorepo that depend on the package of a file.
pub fn dependents(ws: &Snapshot, file: &FilePath) -> Vec<Manifest> {
    let Some((own, top)) = Manifest::nearest(ws, file).zip(monorepo_of(ws, file)) else { return Vec::new() };
    let members = member_folders(ws, &top);
    let manifests = members.iter().chain([&top]).filter_map(|folder| Manifest::at(ws, folder));
    manifests.filter(|other| own.name().is_some_and(|name| other.requirement(name).is_some())).collect()
}

/// The other packages of a monorepo of which only a part is open.
pub fn members_not_open(ws: &Snapshot, file: &FilePath) -> Vec<FilePath> {
    let project = ws.project_of(file);
    let members = monorepo_of(ws, file).map(|top| member_folders(ws, &top).to_vec()).unwrap_or_default();
    members.into_iter().filter(|member| !member.starts_with(&project) && !project.starts_with(member)).collect()
}

fn members_by_name(ws: &Snapshot, top: &FilePath) -> FxHashMap<String, FilePath> {
    let named = |folder: &FilePath| Some((Manifest::at(ws, folder)?.name()?.to_owned(), folder.clone()));
    member_folders(ws, top).iter().rev().filter_map(named).collect()
}

fn member_globs(ws: &Snapshot, folder: &FilePath) -> Vec<String> {
    let mut globs: Vec<String> = pnpm_workspace(ws, folder).get("packages").strings().map(str::to_owned).collect();
    if let Some(manifest) = Manifest::at(ws, folder) {
        let workspaces = manifest.get("workspaces");
        globs.extend(workspaces.strings().chain(workspaces.get("packages").strings()).map(str::to_owned));
    }
    globs
}

fn pnpm_workspace(ws: &Snapshot, folder: &FilePath) -> Json {
    ws.read(&folder.join(PNPM_WORKSPACE))
        .and_then(Result::ok)
        .map(|source| yaml::parse(source.text()))
        .unwrap_or_default()
}

/// The entry that `catalog:` or `catalog:NAME` stands for, and its version: pnpm's, or Bun's in the top package.json.
pub fn catalog_entry(ws: &Snapshot, manifest: &FilePath, name: &str, requirement: &str) -> Option<(Location, String)> {
    let catalog = Some(requirement.strip_prefix("catalog:")?.trim()).filter(|it| !it.is_empty()).unwrap_or("default");
    let find = |holder: &Json, file: FilePath| {
        let unnamed = holder.get("catalog").members().iter().filter(|_| catalog == "default");
        let entry = unnamed.chain(holder.get("catalogs").get(catalog).members()).find(|entry| entry.key == name)?;
        Some((file.at(entry.key_span), entry.value.as_str()?.to_owned()))
    };
    folders_from(&manifest.folder()).find_map(|folder| {
        find(&pnpm_workspace(ws, &folder), folder.join(PNPM_WORKSPACE)).or_else(|| {
            let parsed = ws.json(&folder.join(super::manifest::MANIFEST))?;
            let top = parsed.as_ref().as_ref().ok()?;
            [top.get("workspaces"), top]
                .into_iter()
                .find_map(|holder| find(holder, folder.join(super::manifest::MANIFEST)))
        })
    })
}

/// The entries of all the catalogs of a pnpm-workspace.yaml, or of Bun's in a package.json.
pub fn catalog_entries(top: &Json) -> impl Iterator<Item = &Member> {
    let catalogs = [top, top.get("workspaces")].into_iter().flat_map(|holder| {
        holder.get("catalogs").members().iter().map(|named| &named.value).chain([holder.get("catalog")])
    });
    catalogs.flat_map(Json::members)
}

/// Where a bare specifier may be found in its package, best first.
pub fn targets(ws: &Snapshot, from: &FilePath, specifier: &str, conditions: Conditions<'_>) -> Vec<String> {
    let (name, subpath) = split_name(specifier);
    let is_itself = |own: &Manifest| own.name() == Some(name) && !own.get("exports").is_null();
    if let Some(own) = Manifest::nearest(ws, from).filter(is_itself) {
        return own.exported(subpath, conditions);
    }
    let Some(folder) = find_package(ws, from, name) else { return Vec::new() };
    match Manifest::at(ws, &folder) {
        Some(manifest) => manifest.exported(subpath, conditions),
        None => vec![format!("{}{subpath}", folder.with_slashes())],
    }
}

/// Where the config that a tsconfig `extends` by a package's name may be.
pub fn config_paths(ws: &Snapshot, from: &FilePath, specifier: &str) -> Vec<FilePath> {
    let (name, subpath) = split_name(specifier);
    let Some(folder) = find_package(ws, from, name) else { return Vec::new() };
    let mut paths = Vec::new();
    if let Some(manifest) = Manifest::at(ws, &folder) {
        paths.extend(manifest.get("tsconfig").as_str().filter(|_| subpath.is_empty()).map(|path| folder.join(path)));
        if !manifest.get("exports").is_null() {
            let exported = manifest.exported(
                subpath,
                Conditions { flavor: Flavor::Script, ask: &|name| (name == "require").then_some(true) },
            );
            paths.extend(exported.iter().map(FilePath::new));
        }
    }
    paths.push(folder.join(subpath.trim_start_matches('/')));
    paths
}
