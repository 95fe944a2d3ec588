//! What a rename makes of each name.

use crate::providers::classes::symbol::ClassSymbol;
use crate::text::names::NamePattern;

pub struct Renaming<'a> {
    pub symbols: &'a [ClassSymbol],
    pub old: &'a str,
    pub new: &'a str,
}

impl<'a> Renaming<'a> {
    pub fn new(symbols: &'a [ClassSymbol], new: &'a str) -> Self {
        let old = symbols.first().and_then(|symbol| symbol.name().as_exact()).map_or("", |name| name.as_str());
        Self { symbols, old, new }
    }

    pub fn with_new_start(&self, name: &NamePattern) -> NamePattern {
        name.strip_prefix(self.old).map_or_else(|| name.clone(), |rest| NamePattern::exact(self.new).then(&rest))
    }

    pub fn name_after(&self, symbol: &ClassSymbol) -> NamePattern {
        if self.symbols.contains(symbol) { self.with_new_start(symbol.name()) } else { symbol.name().clone() }
    }
}
