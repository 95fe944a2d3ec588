//! What an imported name stands for, and which files may import an export.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::ImportSymbol;
use crate::project::{Exported, Flavor, exports_of, find_export_in_layers, importers, may_export, resolve};
use crate::syntax::Language;
use crate::syntax::script::{ExportSource, Imported};
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Found, Snapshot};

pub fn files(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Vec<ImportSymbol> {
    resolve(ws, importer, specifier, flavor).files.iter().cloned().map(ImportSymbol::File).collect()
}

/// `path` is an export's name, and then members of it, which count only if it is a namespace.
pub fn imported(ws: &Snapshot, importer: &FilePath, specifier: &str, path: &[SmolStr]) -> Vec<ImportSymbol> {
    let Some((name, members)) = path.split_first() else { return files(ws, importer, specifier, Flavor::Script) };
    let resolution = resolve(ws, importer, specifier, Flavor::Script);
    let mut symbols = Vec::new();
    for file in resolution.files.iter().filter(|file| file.language().has_script()) {
        for exported in find_export_in_layers(ws, file, name).iter() {
            symbols.extend(match exported {
                Exported::Import { importer, specifier, imported: Imported::Namespace } => {
                    imported(ws, importer, specifier, members)
                }
                _ if !members.is_empty() => Vec::new(),
                Exported::Declared { file, span, .. } => vec![ImportSymbol::Export(file.at(*span))],
                Exported::Import { importer, specifier, .. } => files(ws, importer, specifier, Flavor::Script),
            });
        }
    }
    let mut seen = FxHashSet::default();
    symbols.retain(|symbol| seen.insert(symbol.clone()));
    if symbols.is_empty() && members.is_empty() { files(ws, importer, specifier, Flavor::Script) } else { symbols }
}

/// The files of the symbols, their importers, and those of each file that passes a symbol on.
pub fn files_to_search(ws: &Snapshot, symbols: &[ImportSymbol]) -> Found {
    let mut level: Vec<Passed> = symbols.iter().map(|symbol| Passed::by_declaration(ws, symbol)).collect();
    let mut found = Found::only(level.iter().map(|passed| passed.file.clone()).collect());
    let mut seen = FxHashSet::default();
    for _ in 0..CHAIN_DEPTH {
        level.retain(|passed| seen.insert(passed.clone()));
        if level.is_empty() {
            return found;
        }
        let files: Vec<FilePath> = level.iter().map(|passed| passed.file.clone()).collect();
        let importers = importers(ws, &files, Language::is_source);
        let steps = importers.edges.par_iter().flat_map_iter(|(importer, file)| {
            let own = level.iter().filter(move |passed| passed.file == *file && passed.may_be_taken(ws, importer));
            own.map(move |passed| (importer.clone(), passed.passed_on(ws, importer)))
        });
        let (files, next): (Vec<_>, Vec<_>) = steps.unzip();
        found.merge(Found { files, complete: importers.complete });
        level = next.into_iter().flatten().collect();
    }
    Found { complete: false, ..found }
}

/// A file that gives a symbol to its importers.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Passed {
    file: FilePath,
    /// The export that is the symbol or holds it; `None` for the file itself.
    name: Option<SmolStr>,
}

impl Passed {
    fn by_declaration(ws: &Snapshot, symbol: &ImportSymbol) -> Self {
        let location = symbol.location();
        let exports =
            matches!(symbol, ImportSymbol::Export(_)).then(|| exports_of(ws, &location.file)).unwrap_or_default();
        let is_it =
            |source: &ExportSource| matches!(source, ExportSource::Local { span, .. } if *span == location.span);
        let names: Vec<_> = exports.named.iter().filter(|export| is_it(&export.source)).collect();
        let name = if let [only] = &names[..] { Some(only.name.clone()) } else { None };
        Self { file: location.file, name }
    }

    /// Spares parsing the many importers of a barrel that take something else.
    fn may_be_taken(&self, ws: &Snapshot, importer: &FilePath) -> bool {
        self.name.as_ref().is_none_or(|name| name == "default" || may_export(ws, importer, name))
    }

    fn passed_on(&self, ws: &Snapshot, importer: &FilePath) -> Vec<Self> {
        let exports = exports_of(ws, importer);
        let leads_here = |specifier: &str| resolve(ws, importer, specifier, Flavor::Script).files.contains(&self.file);
        let by_name = exports.named.iter().filter(|export| match &export.source {
            ExportSource::Import { specifier, imported } => {
                let is_other = matches!((imported, &self.name), (Imported::Name(taken), Some(own)) if taken != own);
                !is_other && leads_here(specifier)
            }
            ExportSource::Local { .. } => false,
        });
        let by_star = exports.stars.iter().any(|specifier| leads_here(specifier)).then(|| self.name.clone());
        let names = by_name.map(|export| Some(export.name.clone())).chain(by_star);
        names.map(|name| Self { file: importer.clone(), name }).collect()
    }
}
