//! What a rename starts from, and what changes with it.

use crate::providers::classes::mention::{Classes, Mention, Name, Namespace};
use crate::providers::classes::symbol::ClassSymbol;
use crate::providers::classes::{resolve, users};
use crate::providers::mentions;
use crate::stylesheets::table::NameKind;
use crate::workspace::{FilePath, Snapshot};

pub fn current_name(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<String> {
    if !matches!((&mention.data.name, &mention.data.namespace), (Name::Written(_), _) | (_, Namespace::Selector)) {
        return None;
    }
    let symbols = resolve::resolve(ws, file, mention);
    let symbol = symbols.first().filter(|symbol| symbol.unit().is_some())?;
    let is_selector = symbol
        .targets(ws, file)
        .iter()
        .any(|target| matches!(target.definition().kind, NameKind::Class | NameKind::Keyframes | NameKind::Value));
    symbol.name().as_exact().filter(|_| is_selector).map(ToString::to_string)
}

/// The classes that a suffix makes of this one, and the values that import it.
pub fn built_on(ws: &Snapshot, symbol: &ClassSymbol) -> Vec<ClassSymbol> {
    let Some(unit) = symbol.unit() else { return Vec::new() };
    let table = unit.table(ws);
    let built = table.definitions.iter().filter(|definition| {
        table.stem_of(definition).is_some_and(|stem| stem.is_local() && stem.name == *symbol.name())
    });
    let mut built: Vec<ClassSymbol> = built.map(|definition| ClassSymbol::of(unit, definition)).collect();
    // In `@value input from './base.css'`, one word is a key of both modules.
    for file in users::of_unit(ws, unit).found.iter().filter(|file| file.language().has_sheets()) {
        for pair in mentions::<Classes>(ws, file).windows(2).filter(|pair| pair[0].span == pair[1].span) {
            let named: Vec<ClassSymbol> = pair.iter().flat_map(|mention| resolve::resolve(ws, file, mention)).collect();
            built.extend(if named.contains(symbol) { named } else { Vec::new() });
        }
    }
    built
}
