//! How a project is built, and how its files load one another: from a specifier to files, and back.

mod alias;
pub mod bundles;
mod candidates;
mod cdn;
mod config_report;
pub mod declared_assets;
mod glob;
mod ignored;
mod importers;
pub mod layers;
pub mod libraries;
mod linkers;
mod listing;
pub mod loaded_sheets;
pub mod manifest;
mod missing;
mod other_names;
pub mod packages;
pub mod path_edits;
pub mod paths;
pub mod pattern_imports;
pub mod plug_n_play;
mod probe;
pub mod served;
#[cfg(test)]
mod tests;
pub mod tooling;
mod tsconfig;
pub mod typescript;

use std::sync::Arc;

pub use alias::BrokenConfig;
pub use candidates::Route;
pub use config_report::{ConfigReport, config_report, problems_of};
pub use glob::files_below;
pub use ignored::ignored_scripts;
pub use linkers::{AllScripts, Sources};
pub use listing::{alias_names, segments_after, served_segments_after};
pub use missing::{Absence, missing_beside, missing_by_alias, names_sheet_or_asset};

use crate::syntax::Language;
use crate::syntax::sheet::{Load, LoadKind, SheetSyntax};
use crate::workspace::{FilePath, Snapshot};
use candidates::Request;
use tooling::{Build, tools};

/// Whose rules a specifier follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    Script,
    /// `@use`, `@import` and `composes` in that syntax.
    Sheet(SheetSyntax),
    /// Sass's `@import`, which may take another file than `@use` does.
    SassImport,
    /// `url()`, `href` and `src`: the path is written in full.
    Url,
}

impl Flavor {
    pub fn of_load(load: &Load, syntax: SheetSyntax) -> Self {
        match load.kind {
            LoadKind::Asset => Self::Url,
            _ if load.is_import && syntax.is_sass() => Self::SassImport,
            _ => Self::Sheet(syntax),
        }
    }
}

#[derive(Debug, Default)]
pub struct Resolution {
    /// By real path. The first is the one that a build takes.
    pub files: Vec<FilePath>,
    pub route: Route,
}

pub fn resolve(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Arc<Resolution> {
    macro_rules! remembered {
        ($flavor:expr) => {
            ws.memo_with(importer, specifier, |ws, importer, specifier| {
                resolve_afresh(ws, importer, specifier, $flavor)
            })
        };
    }
    match flavor {
        Flavor::Script => remembered!(Flavor::Script),
        Flavor::Sheet(SheetSyntax::Css) => remembered!(Flavor::Sheet(SheetSyntax::Css)),
        Flavor::Sheet(SheetSyntax::Less) => remembered!(Flavor::Sheet(SheetSyntax::Less)),
        Flavor::Sheet(SheetSyntax::Stylus) => remembered!(Flavor::Sheet(SheetSyntax::Stylus)),
        Flavor::Sheet(_) => remembered!(Flavor::Sheet(SheetSyntax::Scss)),
        Flavor::SassImport => remembered!(Flavor::SassImport),
        Flavor::Url => remembered!(Flavor::Url),
    }
}

/// The file that a build takes for a specifier.
pub fn resolve_file(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Option<FilePath> {
    resolve(ws, importer, specifier, flavor).files.first().cloned()
}

/// Whether a specifier names something other than a file: a URL, or a module such as `sass:math`.
pub fn is_external(specifier: &str) -> bool {
    let scheme = specifier.split_once(':').map(|(scheme, _)| scheme);
    specifier.starts_with("//")
        || scheme.is_some_and(|scheme| scheme != "pkg" && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric()))
}

/// Whether no alias can make a file of it either, as one may of `app:config`.
pub fn is_url(specifier: &str) -> bool {
    is_external(specifier)
        && (specifier.contains("//") || ["data:", "sass:"].iter().any(|it| specifier.starts_with(it)))
}

fn names_folder(specifier: &str) -> bool {
    matches!(specifier.rsplit('/').next(), Some("" | "." | ".."))
}

/// A specifier without webpack's loaders, a query or a fragment.
pub fn path_part(specifier: &str) -> &str {
    let path = specifier.rsplit('!').next().unwrap_or(specifier);
    // A fragment follows a name. Any other `#` is part of an alias, such as `#db` or `/#/`.
    let follows_name = |at: usize| at > 0 && !path[..at].ends_with(['/', '@', '~', '$', '#']);
    let end = path.char_indices().find(|&(at, c)| c == '?' || c == '#' && follows_name(at));
    end.map_or(path, |(at, _)| &path[..at])
}

pub fn is_relative(specifier: &str) -> bool {
    specifier.starts_with("./") || specifier.starts_with("../") || matches!(specifier, "." | "..")
}

/// A path or a name without its last extension, `.d.ts` and its kin counting as one.
pub fn without_extension(path: &str) -> &str {
    let stem = path.rsplit_once('.').filter(|(_, extension)| !extension.contains('/')).map(|(stem, _)| stem);
    [".d.ts", ".d.mts", ".d.cts"].iter().find_map(|ending| path.strip_suffix(ending)).or(stem).unwrap_or(path)
}

fn resolve_afresh(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Resolution {
    let decoded =
        (flavor == Flavor::Url).then(|| percent_encoding::percent_decode_str(path_part(specifier)).decode_utf8_lossy());
    let path = decoded.as_deref().unwrap_or(path_part(specifier));
    // css-loader drops the `~` of `~./a.css`.
    let path = path.strip_prefix('~').filter(|rest| flavor != Flavor::Script && is_relative(rest)).unwrap_or(path);
    if path.is_empty() || is_url(path) {
        return Resolution::default();
    }
    let request = Request { ws, importer, specifier: path, flavor };
    // A config may put a whole path on disk into `additionalData`: `@import "${source}/kit.scss"`.
    let is_path_on_disk = !matches!(flavor, Flavor::Script | Flavor::Url)
        && std::path::Path::new(path).is_absolute()
        && ws.root_of(&FilePath::new(path)).is_some();
    let on_disk = is_path_on_disk.then(|| beside(request)).flatten();
    let found = if on_disk.is_some() {
        on_disk
    } else if is_external(path) {
        request.resolve_by_alias()
    } else if is_relative(path) {
        beside(request)
    } else if path.starts_with('/') {
        // Vite projects have aliases such as `/@`.
        request.resolve_by_alias().or_else(|| from_site_root(request))
    } else {
        (flavor != Flavor::Script).then(|| beside(request)).flatten().or_else(|| request.resolve())
    };
    let mut found = found.unwrap_or_default();
    let is_own_script = |file: &&FilePath| matches!(file.language(), Language::Script(_)) && !file.is_in_dependency();
    let names_platform = probe::PLATFORMS.iter().any(|platform| path.split('.').skip(1).any(|part| part == *platform));
    if let Some(first) =
        found.files.first().filter(is_own_script).filter(|_| !names_platform && has_platforms(ws, importer))
    {
        let twins = probe::platform_twins(ws, first);
        found.files.extend(twins.into_iter().filter(|twin| twin != importer));
    }
    if flavor == Flavor::Script && names_folder(path) { with_namesake(request, found) } else { found }
}

/// Whether each platform may have its own file for one import.
fn has_platforms(ws: &Snapshot, importer: &FilePath) -> bool {
    manifest::Manifest::nearest(ws, importer).is_some_and(|manifest| tools::METRO.is_dependency_of(&manifest))
        || tsconfig::table_for(ws, importer).is_some_and(|table| !table.probing.extensions.is_empty())
}

/// To TypeScript `../` and `@/cart/` name a folder. Vite takes a file of that name first for the one, and
/// webpack does for the other.
fn with_namesake(request: Request<'_>, mut found: Resolution) -> Resolution {
    let Request { ws, importer, specifier, flavor } = request;
    let (has_vite, has_webpack) =
        (Build::of(ws, importer).uses(tools::VITE), Build::of(ws, importer).uses(tools::WEBPACK));
    let (namesake, wins) = if is_relative(specifier) {
        (probe::probe(ws, &importer.folder().join(specifier), flavor).map(|file| ws.real_path(&file)), has_vite)
    } else {
        let found = Request { specifier: specifier.trim_end_matches('/'), ..request }.resolve();
        (found.and_then(|it| it.files.into_iter().next()), has_webpack && tsconfig::table_for(ws, importer).is_none())
    };
    if let Some(file) = namesake.filter(|file| (has_vite || has_webpack) && !found.files.contains(file)) {
        found.files.insert(if wins { 0 } else { found.files.len() }, file);
    }
    found
}

fn beside(request: Request<'_>) -> Option<Resolution> {
    let Request { ws, importer, specifier, flavor } = request;
    let path = importer.folder().join(specifier);
    // Most paths to other things than scripts are whole, and no config need be read for them.
    let is_whole = flavor != Flavor::Script || !matches!(path.language(), Language::Script(_)) && ws.is_file(&path);
    let project = (!is_whole).then(|| tsconfig::project_for(ws, importer)).flatten();
    let probing = project.as_ref().map(|project| project.table.probing.clone()).unwrap_or_default();
    let in_other_roots = || {
        let roots = &project.as_ref()?.root_dirs;
        let own = roots.iter().filter(|root| path.is_in(root)).max_by_key(|root| root.as_os_str().len())?;
        roots.iter().find_map(|root| request.probe(&root.join(path.relative_to(own)), &probing))
    };
    let file = request.probe(&path, &probing).or_else(in_other_roots)?;
    let mut files = layers::shadows_of(ws, &file);
    files.retain(|shadow| shadow != importer);
    files.push(file);
    Some(Resolution { files, route: Route::Direct })
}

fn from_site_root(request: Request<'_>) -> Option<Resolution> {
    let Request { ws, importer, specifier, flavor } = request;
    let find = |mount: &served::Mount, route| {
        let file = probe::probe(ws, &mount.path_for_url(&specifier[1..])?, flavor)?;
        Some(Resolution { files: vec![ws.real_path(&file)], route })
    };
    let configured = served::configured(ws, importer).iter().find_map(|mount| find(mount, Route::Root));
    configured.or_else(|| served::guessed(ws, importer).iter().find_map(|mount| find(mount, Route::Direct)))
}

/// What the load paths of each project make of a specifier, for a stylesheet that belongs to none of them.
pub fn in_each_project(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Vec<FilePath> {
    let first_in =
        |folders: &Vec<FilePath>| folders.iter().find_map(|folder| probe::probe(ws, &folder.join(specifier), flavor));
    ws.memo(&importer.folder(), tooling::load_paths_of_possible_projects).iter().filter_map(first_in).collect()
}
