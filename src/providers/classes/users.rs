//! The files in which a name may be used.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::modules::reach;
use super::resolve;
use super::sheets::unit::Unit;
use super::symbol::ClassSymbol;
use crate::frameworks::{Encapsulation, components};
use crate::project::Sources;
use crate::semantics::Linker;
use crate::stylesheets::table::{Block, NameKind};
use crate::syntax::Language;
use crate::workspace::{FilePath, Known, Snapshot};

/// The files that can reach the local names of a unit.
pub fn of_unit(ws: &Snapshot, unit: &Unit) -> Known<FilePath> {
    let mut files = Known::all(unit.table(ws).files.clone());
    if unit.block == Block::Plain {
        files.add(Sources.importers(ws, std::slice::from_ref(&unit.file)).map(|import| import.importer));
    }
    if unit.block == Block::Scoped {
        files.add(templates(ws, unit));
        let owners = components::styled_by(ws, &unit.file);
        let in_shadow = owners.found().iter().filter(|component| component.encapsulation == Encapsulation::Shadow);
        // The other stylesheets of a shadow root may play its keyframes.
        let others = Unit::scoped_in(ws, in_shadow.flat_map(|component| &component.styles));
        files.extend(others.iter().flat_map(|other| other.table(ws).files.clone()));
    }
    files.extend(reach::of_unit(ws, unit).iter().flat_map(|reach| reach.found()).map(|(file, _)| file.clone()));
    files.sorted()
}

/// The templates of every component that has a scoped unit.
pub fn templates(ws: &Snapshot, unit: &Unit) -> Known<FilePath> {
    let owners = components::styled_by(ws, &unit.file);
    Known::new(owners.found().iter().flat_map(|it| it.templates.iter().cloned()).collect(), owners.gaps.clone())
        .sorted()
}

/// A superset of the files that mention any of the symbols.
pub fn of_symbols(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Known<FilePath> {
    let mut signs = FxHashSet::<SmolStr>::default();
    for name in symbols.iter().filter(|symbol| symbol.unit().is_none()).filter_map(|symbol| symbol.name().as_exact()) {
        signs.insert(name.clone());
        signs.extend(resolve::computed_starts(name));
    }
    // The uses of `@utility tab-*` start with `tab`.
    let patterns = symbols.iter().filter(|symbol| symbol.unit().is_none() && symbol.name().as_exact().is_none());
    signs.extend(patterns.filter_map(|symbol| symbol.name().pieces().next()?.strip_suffix('-')).map(SmolStr::from));
    signs.remove("");
    // In `animate-[pop_1s]`, the name of the keyframes is no word by itself.
    if symbols.iter().any(|symbol| matches!(symbol, ClassSymbol::Global { kind: NameKind::Keyframes, .. })) {
        signs.extend(["animate-[", "[animation"].map(SmolStr::from));
    }
    let mut found = Known::default();
    if !signs.is_empty() {
        found = ws.candidates(from, &Vec::from_iter(signs), Language::is_source);
    }
    for unit in symbols.iter().filter_map(ClassSymbol::unit).collect::<FxHashSet<_>>() {
        found.add(of_unit(ws, unit));
    }
    found
}
