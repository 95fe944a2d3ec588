//! Scripts that no search finds, since git ignores them, but that a build takes all the same.

use rustc_hash::FxHashSet;

use super::Sources;
use crate::semantics::Linker;
use crate::workspace::{FilePath, Snapshot};

/// Those among `files`, and those that they load, directly or through other ignored scripts.
pub fn ignored_scripts(ws: &Snapshot, mut files: Vec<FilePath>) -> Vec<FilePath> {
    let Some(index) = files.first().map(|file| ws.index(file)) else { return Vec::new() };
    let indexed: FxHashSet<_> = index.files.iter().collect();
    let mut seen = FxHashSet::default();
    while let Some(file) = files.pop() {
        let Some(document) = seen.insert(file.clone()).then(|| ws.document(&file)).flatten() else { continue };
        for specifier in document.script().module_requests().filter_map(|request| request.specifier.string_value()) {
            let scripts = Sources.scripts(ws, &file, &specifier).into_iter();
            files.extend(scripts.filter(|script| !script.is_in_dependency() && !indexed.contains(script)));
        }
    }
    let mut ignored: Vec<FilePath> = seen.into_iter().filter(|file| !indexed.contains(file)).collect();
    ignored.sort();
    ignored
}
