//! What may come next in an aliased specifier.

use smol_str::SmolStr;

use super::alias::AliasPattern;
use super::candidates::Request;
use super::{Flavor, Route, config_report, is_relative, served, without_extension};
use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot, sorted_set};

/// Stands for the last segment while aliases are applied.
const PLACEHOLDER: &str = "weftsegment";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Segment {
    /// As it is written in a specifier.
    pub name: SmolStr,
    pub is_folder: bool,
}

/// The segments that may follow `start`, which ends with a `/`.
pub fn segments_after(ws: &Snapshot, importer: &FilePath, start: &str, flavor: Flavor) -> Vec<Segment> {
    if is_relative(start) {
        return Vec::new();
    }
    let specifier = format!("{start}{PLACEHOLDER}");
    let mut segments = Vec::new();
    for candidate in (Request { ws, importer, specifier: &specifier, flavor }).candidates() {
        let is_foreign =
            |path: &FilePath| candidate.route == Route::Package && flavor == Flavor::Script && path.is_in_dependency();
        segments.extend(
            candidate.paths().filter(|path| !is_foreign(path)).flat_map(|path| fitting(ws, importer, &path, flavor)),
        );
    }
    segments.sort();
    segments.dedup_by(|a, b| a.name == b.name);
    segments
}

/// The same among the files that the site serves. `start` may be empty.
pub fn served_segments_after(ws: &Snapshot, file: &FilePath, start: &str) -> Vec<Segment> {
    let (url, mut segments) = (format!("{}{PLACEHOLDER}", start.trim_start_matches('/')), Vec::new());
    for mount in served::all(ws, file).iter().filter(|mount| !mount.is_source_root) {
        segments.extend(mount.path_for_url(&url).iter().flat_map(|place| fitting(ws, file, place, Flavor::Url)));
        let own = mount.url.strip_prefix(start.trim_start_matches('/')).and_then(|rest| rest.split('/').next());
        let own = own.filter(|name| !name.is_empty());
        segments.extend(own.map(|name| Segment { name: name.into(), is_folder: !ws.is_file(&mount.path) }));
    }
    sorted_set(segments)
}

/// How the aliases in force in a file start.
pub fn alias_names(ws: &Snapshot, importer: &FilePath) -> Vec<String> {
    let name = |pattern: &AliasPattern| match pattern {
        AliasPattern::Exact(name) | AliasPattern::Prefix(name) | AliasPattern::Wildcard(name, _) => {
            Some(name.trim_end_matches('/').to_owned())
        }
        AliasPattern::Regex(_) => None,
    };
    let tables = config_report::tables_for(ws, importer);
    let names = tables.iter().flat_map(|table| &table.aliases).filter_map(|alias| name(&alias.pattern));
    names.filter(|name| !name.is_empty()).collect()
}

/// What can take the placeholder's place in a path.
fn fitting(ws: &Snapshot, importer: &FilePath, path: &FilePath, flavor: Flavor) -> Vec<Segment> {
    let mut places = std::iter::once(path.clone()).chain(path.folders());
    let Some(open) = places.find(|place| place.name().contains(PLACEHOLDER)) else { return Vec::new() };
    let pattern = AliasPattern::starred(&open.name().replacen(PLACEHOLDER, "*", 1));
    let is_whole = open.name().ends_with(PLACEHOLDER);
    let folder = open.folder();
    let segment = |name: &str| {
        let entry = folder.join(name);
        if ws.is_folder(&entry) {
            return Some(Segment { name: pattern.capture(name).unwrap_or(name).into(), is_folder: true });
        }
        let language = entry.language();
        let name = match flavor {
            _ if open != *path || entry == *importer => return None,
            Flavor::Sheet(_) | Flavor::SassImport if !matches!(language, Language::Sheet(_)) => return None,
            Flavor::Script if is_whole && matches!(language, Language::Script(_)) => {
                without_extension(pattern.capture(name)?)
            }
            // A target that ends in `*.js` also stands for the TypeScript file.
            _ => pattern.capture(name).or_else(|| {
                let bare = AliasPattern::starred(&without_extension(open.name()).replacen(PLACEHOLDER, "*", 1));
                bare.capture(without_extension(name)).filter(|_| matches!(language, Language::Script(_)))
            })?,
        };
        Some(Segment { name: name.into(), is_folder: false })
    };
    let entries = ws.list(&folder);
    let shown = entries.iter().filter(|(name, _)| !name.starts_with('.') && name != "node_modules");
    shown.filter_map(|(name, _)| segment(name)).collect()
}
