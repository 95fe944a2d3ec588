//! The stylesheets that a file brings in, by `<link>`, `import`, `@import` or `@use`.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Flavor, resolve_file};
use crate::syntax::script::{Field, Kind, ModuleRequest, RequestKind};
use crate::syntax::sheet::{Host, LoadKind};
use crate::syntax::{Document, Language};
use crate::workspace::{FilePath, Snapshot};

#[derive(Clone, Debug)]
pub struct LoadedSheet {
    pub file: FilePath,
    pub manner: Manner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// For its effect on the page.
    Global,
    /// With a name, or by `composes` or `@value`: its classes are local.
    Module,
    /// Into a stylesheet, whose rules it joins.
    Included,
    /// Into a component's scoped or module style.
    Scoped,
}

/// What a file loads itself.
pub fn direct(ws: &Snapshot, file: &FilePath) -> Arc<Vec<LoadedSheet>> {
    ws.memo(file, |ws, file| ws.document(file).map(|document| find(ws, file, &document)).unwrap_or_default())
}

/// `from`, then the sheets that it loads, `others`, and last the packages' sheets that the project loads.
pub fn by_nearness(ws: &Snapshot, from: &FilePath, others: Vec<FilePath>) -> Vec<FilePath> {
    let mut files = with_all_loaded(ws, vec![from.clone()]);
    files.extend(others);
    files.extend_from_slice(&ws.memo(&ws.project_of(from), of_packages));
    let mut seen = FxHashSet::default();
    files.retain(|file| seen.insert(file.clone()));
    files
}

/// The files, and after them all that they load, however indirectly.
pub fn with_all_loaded(ws: &Snapshot, mut files: Vec<FilePath>) -> Vec<FilePath> {
    let mut seen: FxHashSet<FilePath> = files.iter().cloned().collect();
    let mut next = 0;
    while let Some(loaded) = files.get(next).map(|file| direct(ws, file)) {
        files.extend(loaded.iter().map(|sheet| sheet.file.clone()).filter(|file| seen.insert(file.clone())));
        next += 1;
    }
    files
}

/// An app loads Bootstrap once, in its entry point, and uses it everywhere.
fn of_packages(ws: &Snapshot, project: &FilePath) -> Vec<FilePath> {
    let from = project.join("package.json");
    let candidates = ws.search(&from, &["css", "scss", "less", "@import", "@use"], Language::is_source).files;
    let loaders = candidates.into_par_iter().filter(|file| *ws.memo(file, may_load_from_package));
    let loaded = loaders.flat_map_iter(|file| Vec::clone(&direct(ws, &file)));
    let foreign = loaded
        .filter(|sheet| sheet.file.is_in_dependency() && matches!(sheet.manner, Manner::Global | Manner::Included));
    let mut files: Vec<FilePath> = foreign.map(|sheet| sheet.file).collect();
    files.sort();
    files.dedup();
    with_all_loaded(ws, files)
}

/// Spares parsing the many scripts that import only their own sheet.
fn may_load_from_package(ws: &Snapshot, file: &FilePath) -> bool {
    let Some(Ok(source)) = ws.read(file) else { return false };
    let is_foreign_sheet =
        |word: &str| names_a_sheet(word) && (!word.starts_with('.') || word.contains("node_modules"));
    file.language().has_sheets() || source.text().split(['"', '\'']).any(is_foreign_sheet)
}

fn names_a_sheet(specifier: &str) -> bool {
    matches!(Language::of(super::path_part(specifier).as_ref()), Language::Sheet(_))
}

fn find(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<LoadedSheet> {
    let text = document.text();
    let mut found = Vec::new();
    let mut add = |specifier: &str, flavor, manner| {
        let sheet =
            resolve_file(ws, file, specifier, flavor).filter(|file| matches!(file.language(), Language::Sheet(_)));
        found.extend(sheet.map(|file| LoadedSheet { file, manner }));
    };
    for link in document.markup().elements.iter().filter(|element| element.is(text, "link")) {
        link.literal(text, "href").inspect(|href| add(href.of(text), Flavor::Url, Manner::Global));
    }
    for request in document.script().module_requests() {
        if let Some((specifier, manner)) = request.specifier.string_value().zip(manner_of(&request)) {
            add(&specifier, Flavor::Script, manner);
        }
    }
    for sheet in document.sheets() {
        let included = match &sheet.host {
            Host::Block(block) if block.scoped || block.module.is_some() => Manner::Scoped,
            Host::Block(_) => Manner::Global,
            _ => Manner::Included,
        };
        for load in sheet.loads(text) {
            match load.kind {
                LoadKind::Rules => add(load.path.of(text), Flavor::Sheet(sheet.syntax), included),
                LoadKind::Names => add(load.path.of(text), Flavor::Sheet(sheet.syntax), Manner::Module),
                LoadKind::Reference | LoadKind::Asset => {}
            }
        }
    }
    found
}

/// How a script takes a stylesheet; `None` if the request is for something else, or for the sheet's text or URL.
pub fn manner_of(request: &ModuleRequest<'_>) -> Option<Manner> {
    let specifier = request.specifier.string_value()?;
    let holder = request.holder;
    let is_named = match request.kind {
        RequestKind::Static => {
            holder.kind() == Kind::ExportStatement || holder.child_of_kind(Kind::ImportClause).is_some()
        }
        RequestKind::Test => return None,
        _ => holder.wrapped().parent().is_some_and(|parent| parent.kind() != Kind::ExpressionStatement),
    };
    if !is_named {
        // `import 'swiper/css'` has no extension.
        return (names_a_sheet(&specifier) || !specifier.starts_with('.')).then_some(Manner::Global);
    }
    let query = specifier.split_once('?').map_or("", |(_, query)| query);
    let is_plain = query.split('&').any(|key| matches!(key, "inline" | "raw" | "url"))
        || specifier.contains('!') && !specifier.contains("css-loader")
        || holder.child_of_kind(Kind::ImportAttribute).is_some()
        || holder.child(Field::Arguments).is_some() && holder.arguments().count() > 1
        || holder.callee().is_some_and(|callee| callee.is_path("require.resolve"));
    names_a_sheet(&specifier).then_some(if is_plain { Manner::Global } else { Manner::Module })
}
