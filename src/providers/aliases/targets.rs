//! What an imported name stands for, and which files may import an export.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::find_paths::WrittenPath;
use super::{Aliases, ImportMention, ImportSymbol};
use crate::project::paths::PathRule;
use crate::project::{AllScripts, Flavor, Sources, resolve, typescript};
use crate::providers::{Placed, Role};
use crate::semantics::{Exported, Held, Linker, exports_of, receivers};
use crate::syntax::Language;
use crate::syntax::script::{ExportSource, Imported};
use crate::workspace::settings::Answer;
use crate::workspace::{FilePath, Known, Snapshot};

pub fn files(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Vec<ImportSymbol> {
    resolve(ws, importer, specifier, flavor).files.iter().cloned().map(ImportSymbol::File).collect()
}

pub fn of_path(ws: &Snapshot, file: &FilePath, path: &WrittenPath) -> Vec<ImportSymbol> {
    let Some(destination) = path.destination(ws, file).filter(|it| ws.is_file(&it.place)) else { return Vec::new() };
    // The resolver knows the files that override this one in other layers.
    let layered = path.flavor().map(|flavor| files(ws, file, &path.specifier, flavor));
    let own = ImportSymbol::File(destination.place);
    layered.filter(|files| files.contains(&own)).unwrap_or_else(|| vec![own])
}

/// `path` is an export's name, and then members of it, which count only if it is a namespace.
pub fn imported(ws: &Snapshot, importer: &FilePath, specifier: &str, path: &[SmolStr]) -> Vec<ImportSymbol> {
    exported_by(ws, &resolve(ws, importer, specifier, Flavor::Script).files, path)
}

/// What a neighbour takes a mention for when it gives an answer in `asked_in`, if it knows the import.
pub fn by_neighbour(
    ws: &Snapshot,
    answer: Answer,
    asked_in: &FilePath,
    (file, mention): Placed<'_, Aliases>,
) -> Option<Vec<ImportSymbol>> {
    if mention.role == Role::Echo || !ws.neighbour_answers(answer, asked_in) {
        return None;
    }
    let (specifier, path) = match &mention.data {
        ImportMention::Export { declaration } => return Some(vec![ImportSymbol::Export(file.at(*declaration))]),
        ImportMention::Path(path) if path.rule == PathRule::Import(Flavor::Script) => (&path.specifier, &[][..]),
        ImportMention::Import { specifier, path } => (specifier, &path[..]),
        ImportMention::Path(_) => return None,
    };
    let module = typescript::target(ws, file, specifier).filter(|it| ws.neighbour_imports(answer, asked_in, it))?;
    Some(exported_by(ws, &[module], path))
}

fn exported_by(ws: &Snapshot, modules: &[FilePath], path: &[SmolStr]) -> Vec<ImportSymbol> {
    let whole = || modules.iter().cloned().map(ImportSymbol::File).collect();
    let Some((name, members)) = path.split_first() else { return whole() };
    let mut symbols = Vec::new();
    for file in modules.iter().filter(|file| file.language().has_script()) {
        for exported in AllScripts.export(ws, file, name).iter() {
            symbols.extend(match exported {
                Exported::Import { importer, specifier, imported: Imported::Namespace } => {
                    imported(ws, importer, specifier, members)
                }
                Exported::Star { .. } => Vec::new(),
                _ if !members.is_empty() => Vec::new(),
                Exported::Declared { file, span, .. } => vec![ImportSymbol::Export(file.at(*span))],
                Exported::Import { importer, specifier, .. } => files(ws, importer, specifier, Flavor::Script),
            });
        }
    }
    let mut seen = FxHashSet::default();
    symbols.retain(|symbol| seen.insert(symbol.clone()));
    if symbols.is_empty() && members.is_empty() { whole() } else { symbols }
}

/// The files of the symbols, their importers, and those of each file that passes a symbol on.
pub fn files_to_search(ws: &Snapshot, symbols: &[ImportSymbol]) -> Known<FilePath> {
    let start = symbols.iter().flat_map(|symbol| exported_as(ws, symbol)).collect();
    let own = symbols.iter().map(|symbol| symbol.location().file).collect();
    let mut files = receivers(ws, &Sources, start).map(|(import, _)| import.importer).and(Known::all(own));
    // To the importer walk an MDX page is a gap, as only its imports can be read.
    let pages: Vec<FilePath> = files.gaps.iter().map(|gap| gap.at.file.clone()).collect();
    files.extend(pages.into_iter().filter(|page| page.language() == Language::Mdx));
    // A path that is no import has the whole name of its file, and may stand in a file of any language.
    for symbol in symbols {
        if let ImportSymbol::File(file) = symbol {
            files.add(ws.candidates(file, &[sign_of_name(file)], |_| true));
        }
    }
    files
}

/// The ways from the exports of a symbol's file to the symbol.
fn exported_as(ws: &Snapshot, symbol: &ImportSymbol) -> Vec<(FilePath, Vec<Held>)> {
    let ImportSymbol::Export(declaration) = symbol else { return vec![(symbol.location().file, Vec::new())] };
    let exports = exports_of(ws, &declaration.file);
    let is_it = |source: &ExportSource| matches!(source, ExportSource::Local { span, .. } if *span == declaration.span);
    let names = exports.named.iter().filter(|export| is_it(&export.source));
    names.map(|export| (declaration.file.clone(), vec![Held::key(&export.name)])).collect()
}

/// What each path to a file has. Of a name that a URL may escape, only the extension is sure to be written.
pub fn sign_of_name(file: &FilePath) -> &str {
    let name = file.name();
    let may_be_escaped = !name.is_ascii() || name.contains([' ', '(', ')']);
    if may_be_escaped { name.rsplit('.').next().unwrap_or(name) } else { name }
}
