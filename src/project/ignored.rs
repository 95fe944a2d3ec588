//! Scripts that no search finds, since git ignores them, but that a build takes all the same.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::candidates::Request;
use super::{Flavor, Sources, is_relative, path_part};
use crate::semantics::Linker;
use crate::syntax::specifiers::{requested, stem};
use crate::text::parallel::InParallel;
use crate::text::shortcut;
use crate::workspace::{FilePath, Snapshot, sorted_set};

/// Those among `files`, and those that they load, directly or through other ignored scripts. An import in a comment
/// counts too, as no file is parsed.
pub fn ignored_scripts(ws: &Snapshot, files: Vec<FilePath>) -> Vec<FilePath> {
    let Some(index) = files.first().map(|file| ws.index(file)) else { return Vec::new() };
    let indexed: FxHashSet<_> = index.files.iter().collect();
    let skipped: FxHashSet<&str> = index.skipped.iter().map(|it| stem(it.path.name())).collect();
    let loaded_by = |file: &FilePath| {
        // A path from a listed file to an ignored one goes by an alias, or names a path that is left out.
        let may_lead_out = |specifier: &&SmolStr| {
            let request = Request { ws, importer: file, specifier: path_part(specifier), flavor: Flavor::Script };
            let names_skipped =
                || specifier.split('/').map(stem).any(|name| !name.is_empty() && skipped.contains(name));
            let is_aliased = || !is_relative(specifier) && request.alias_candidates().next().is_some();
            shortcut::may_matter(|| !indexed.contains(file) || names_skipped() || is_aliased())
        };
        let specifiers = ws.stable_memo(file, specifiers_in);
        let scripts = specifiers.iter().filter(may_lead_out).flat_map(|specifier| Sources.scripts(ws, file, specifier));
        scripts.filter(|script| !script.is_in_dependency() && !indexed.contains(script)).collect::<Vec<_>>()
    };
    let (mut seen, mut level) = (FxHashSet::from_iter(files.clone()), files);
    while !level.is_empty() {
        level = level.par_flat_map(loaded_by);
        level.retain(|file| seen.insert(file.clone()));
    }
    sorted_set(seen.into_iter().filter(|file| !indexed.contains(file)))
}

fn specifiers_in(ws: &Snapshot, file: &FilePath) -> Vec<SmolStr> {
    requested(ws.read(file).and_then(Result::ok).unwrap_or_default().text()).map(SmolStr::new).collect()
}
