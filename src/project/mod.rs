//! How a project is built, and how its files load one another: from a specifier to files, and back.

mod alias;
mod bundlers;
mod candidates;
mod config_report;
mod glob;
mod ignored;
mod importers;
pub mod layers;
mod linkers;
mod listing;
pub mod loaded_sheets;
pub mod manifest;
mod missing;
mod other_names;
pub mod packages;
pub mod pattern_imports;
mod probe;
#[cfg(test)]
mod tests;
mod tsconfig;

use std::sync::Arc;

pub use candidates::Route;
pub use config_report::{ConfigReport, config_report, problems_of};
pub use ignored::ignored_scripts;
pub use linkers::{AllScripts, Sources};
pub use listing::{alias_names, segments_after};
pub use missing::is_missing;

use crate::syntax::sheet::SheetSyntax;
use crate::workspace::{FilePath, Snapshot};

/// Whose rules a specifier follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    Script,
    /// `@use`, `@import` and `composes` in that syntax.
    Sheet(SheetSyntax),
    /// `url()`, `href` and `src`: the path is written in full.
    Url,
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
        Flavor::Sheet(_) => remembered!(Flavor::Sheet(SheetSyntax::Scss)),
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
    let path = path_part(specifier);
    if path.is_empty() || is_external(path) {
        return Resolution::default();
    }
    let direct = |file: FilePath| Resolution { files: vec![ws.real_path(&file)], route: Route::Direct };
    let beside = || probe::probe(ws, &importer.folder().join(path), flavor).map(direct);
    let by_name = || candidates::Request { ws, importer, specifier: path, flavor }.resolve();
    let found = if is_relative(path) {
        beside()
    } else if let Some(from_top) = path.strip_prefix('/') {
        // Vite projects have aliases such as `/@`.
        from_site_root(ws, importer, from_top, flavor).map(direct).or_else(by_name)
    } else {
        (flavor != Flavor::Script).then(beside).flatten().or_else(by_name)
    };
    found.unwrap_or_default()
}

/// What is served as `/` is not written down, so each folder up to the project's is tried.
fn from_site_root(ws: &Snapshot, importer: &FilePath, path: &str, flavor: Flavor) -> Option<FilePath> {
    let project = ws.project_of(importer);
    let folders = importer.folders().take_while(|folder| folder.starts_with(&project));
    folders
        .flat_map(|folder| ["", "public", "static"].map(|served| folder.join(served).join(path)))
        .find_map(|path| probe::probe(ws, &path, flavor))
}
