//! The kinds of file that a `declare module '*.svg'` makes modules to TypeScript.

use rustc_hash::FxHashSet;

use super::manifest::Manifest;
use super::{is_relative, packages, tsconfig};
use crate::syntax::script::{Field, Kind, Script};
use crate::workspace::{FilePath, Snapshot};

/// The endings, such as `.svg`, that are declared for a file: in its project's own `.d.ts` files, in the `types` of
/// its config, and in what those refer to.
pub fn endings(ws: &Snapshot, file: &FilePath) -> Vec<String> {
    let Some(project) = tsconfig::project_for(ws, file) else { return Vec::new() };
    let index = ws.index(file);
    let own = index.files.iter().filter(|it| it.name().ends_with(".d.ts") && project.compiles(it)).cloned();
    let named = project.types.iter().filter_map(|name| types_file(ws, &project.config, name));
    let mut pending: Vec<FilePath> = own.chain(named).collect();
    let mut seen = FxHashSet::default();
    let mut endings = Vec::new();
    while let Some(next) = pending.pop() {
        if seen.insert(next.clone()) {
            let declared = ws.memo(&next, declared_in);
            endings.extend(declared.endings.iter().cloned());
            pending.extend(declared.references.iter().cloned());
        }
    }
    endings
}

#[derive(Default)]
struct DeclaredAssets {
    endings: Vec<String>,
    references: Vec<FilePath>,
}

fn declared_in(ws: &Snapshot, file: &FilePath) -> DeclaredAssets {
    let Some(document) = ws.document(file) else { return DeclaredAssets::default() };
    let script = document.script();
    let referenced = |comment| match reference(comment)? {
        ("types", name) => types_file(ws, file, name),
        ("path", path) => Some(file.folder().join(path)),
        _ => None,
    };
    let references = script.comments().iter().filter_map(|comment| referenced(comment.of(script.text())));
    DeclaredAssets { endings: wildcard_endings(script), references: references.collect() }
}

fn wildcard_endings(script: &Script) -> Vec<String> {
    // In a file that is a module itself, `declare module` only adds to a module that exists.
    if script.statements().any(|it| matches!(it.kind(), Kind::ImportStatement | Kind::ExportStatement)) {
        return Vec::new();
    }
    let names = script.nodes_of(Kind::Module).filter_map(|module| module.child(Field::Name)?.string_value());
    names.filter_map(|name| Some(format!(".{}", name.strip_prefix("*.")?))).collect()
}

/// The attribute and the value of a comment such as `/// <reference types="vite/client" />`.
fn reference(comment: &str) -> Option<(&str, &str)> {
    let directive = comment.strip_prefix("///")?.trim_start().strip_prefix("<reference")?;
    let (attribute, rest) = directive.split_once('=')?;
    Some((attribute.trim(), rest.split(['"', '\'']).nth(1)?))
}

/// The file behind a name in `types`, such as `vite/client`.
fn types_file(ws: &Snapshot, from: &FilePath, name: &str) -> Option<FilePath> {
    let path = if is_relative(name) {
        from.folder().join(name)
    } else {
        let (package, _) = packages::split_name(name);
        let folder = packages::installed(ws, from, package)?;
        match name[package.len()..].strip_prefix('/') {
            Some(subpath) => folder.join(subpath),
            None => folder.join(Manifest::at(ws, &folder)?.get("types").as_str().unwrap_or("index")),
        }
    };
    let spellings = [FilePath::new(format!("{path}.d.ts")), path.join("index.d.ts"), path];
    spellings.into_iter().find(|file| file.name().ends_with(".d.ts") && ws.is_file(file))
}
