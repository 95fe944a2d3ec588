//! The typings of the packages that a file imports. They may declare tags for which there is no data file.

use rustc_hash::FxHashSet;

use super::definitions::TAG_NAME_MAP;
use crate::frameworks::components;
use crate::project::{Flavor, is_relative, resolve_file, without_extension};
use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot};

/// A package's entry may pass on hundreds of components, and each of those has imports of its own.
const MOST_FILES: usize = 500;

/// The typings that declare tags, among those that a template or its component imports.
pub fn with_tags(ws: &Snapshot, template: &FilePath) -> Vec<FilePath> {
    let owners = components::of_template(ws, template);
    let scripts = owners.iter().filter_map(|component| Some(&component.class.as_ref()?.file)).chain([template]);
    let imported = scripts.flat_map(|script| imports(ws, script, |specifier| !is_relative(specifier)));
    let entries = imported.filter(FilePath::is_in_dependency).filter_map(|file| typings_of(ws, &file));
    entries.flat_map(|entry| Vec::clone(&ws.memo(&entry, declaring_files))).collect()
}

fn declaring_files(ws: &Snapshot, entry: &FilePath) -> Vec<FilePath> {
    let (mut files, mut seen, mut next) = (vec![entry.clone()], FxHashSet::from_iter([entry.clone()]), 0);
    while let Some(file) = files.get(next).filter(|_| next < MOST_FILES) {
        let passed_on = imports(ws, file, is_relative).into_iter().filter_map(|file| typings_of(ws, &file));
        files.extend(passed_on.filter(|file| seen.insert(file.clone())));
        next += 1;
    }
    files.retain(|file| ws.may_hold(file, &[TAG_NAME_MAP]));
    files
}

fn imports(ws: &Snapshot, file: &FilePath, is_wanted: impl Fn(&str) -> bool) -> Vec<FilePath> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let specifiers = document.script().module_requests().filter_map(|request| request.specifier.string_value());
    specifiers.filter(|it| is_wanted(it)).filter_map(|it| resolve_file(ws, file, &it, Flavor::Script)).collect()
}

fn typings_of(ws: &Snapshot, script: &FilePath) -> Option<FilePath> {
    let stem = matches!(script.language(), Language::Script(_)).then(|| without_extension(script.name()))?;
    ["d.ts", "d.mts"].iter().map(|ending| script.folder().join(format!("{stem}.{ending}"))).find(|it| ws.is_file(it))
}
