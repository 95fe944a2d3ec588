//! What a rename starts from, and what changes with it.

use crate::providers::classes::mention::{Classes, Mention, Name, Namespace};
use crate::providers::classes::symbol::{ClassSymbol, Rule};
use crate::providers::classes::{resolve, users};
use crate::providers::mentions;
use crate::stylesheets::table::{Definition, NameKind};
use crate::workspace::{FilePath, Snapshot};

pub fn current_name(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<String> {
    if !matches!((&mention.data.name, &mention.data.namespace), (Name::Written(_), _) | (_, Namespace::Selector)) {
        return None;
    }
    let symbols = resolve::resolve(ws, file, mention);
    let symbol = symbols.first()?;
    let is_renamed = |rule: &Rule| match (rule.definition().kind, symbol.unit()) {
        (kind, Some(_)) => matches!(kind, NameKind::Class | NameKind::Keyframes | NameKind::Value),
        (kind, None) => matches!(kind, NameKind::Class | NameKind::Id) && rule.definition().name == *symbol.name(),
    };
    let is_selector = symbol.targets(ws, file).iter().any(is_renamed);
    symbol.name().as_exact().filter(|_| is_selector).map(ToString::to_string)
}

/// The classes that a suffix makes of this one, and the values that import it.
pub fn built_on(ws: &Snapshot, from: &FilePath, symbol: &ClassSymbol) -> Vec<ClassSymbol> {
    let Some(unit) = symbol.unit() else { return built_on_global(ws, from, symbol) };
    let table = unit.table(ws);
    let built = table.definitions.iter().filter(|definition| {
        table.stem_of(definition).is_some_and(|stem| stem.is_local() && stem.name == *symbol.name())
    });
    let mut built: Vec<ClassSymbol> = built.map(|definition| ClassSymbol::of(unit, definition)).collect();
    // In `@value input from './base.css'`, one word is a key of both modules.
    for file in users::of_unit(ws, unit).iter_ignoring_gaps().filter(|file| file.language().has_sheets()) {
        for pair in mentions::<Classes>(ws, file).windows(2).filter(|pair| pair[0].span == pair[1].span) {
            let named: Vec<ClassSymbol> = pair.iter().flat_map(|mention| resolve::resolve(ws, file, mention)).collect();
            built.extend(if named.contains(symbol) { named } else { Vec::new() });
        }
    }
    built
}

fn built_on_global(ws: &Snapshot, from: &FilePath, symbol: &ClassSymbol) -> Vec<ClassSymbol> {
    let mut built = Vec::new();
    for rule in symbol.targets(ws, from).iter().filter(|rule| rule.definition().carries_suffix) {
        let is_built_on_it = |it: &&Definition| rule.table.stem_of(it).is_some_and(|stem| stem.name == *symbol.name());
        let definitions = rule.table.definitions.iter().filter(is_built_on_it);
        built.extend(definitions.map(|it| ClassSymbol::Global { kind: it.kind, name: it.name.clone() }));
    }
    built
}
