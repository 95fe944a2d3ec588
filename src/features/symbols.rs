use crate::providers::{ListsSymbols, SymbolQuery, WorkspaceSymbol, with_providers};
use crate::workspace::Snapshot;

/// Editors ask again as the query grows, so the best are enough.
const MOST_SYMBOLS: usize = 2_000;

pub fn workspace_symbols(ws: &Snapshot, query: &str) -> Vec<WorkspaceSymbol> {
    let query = SymbolQuery(query.trim().to_lowercase());
    macro_rules! from_each {
        (; [$($provider:ty,)*]) => { [$(symbols_of::<$provider>(ws, &query)),*] };
    }
    let mut symbols: Vec<_> = with_providers!(ListsSymbols, from_each!()).into_iter().flatten().collect();
    symbols.sort_by_cached_key(|symbol| {
        let name = symbol.name.to_lowercase();
        (!name.contains(&query.0), name.len(), name, symbol.location.clone())
    });
    // A selector may come from two providers, whose spans differ by its dot.
    symbols.dedup_by(|a, b| {
        a.name == b.name && a.location.file == b.location.file && a.location.span.meets(b.location.span)
    });
    symbols.truncate(MOST_SYMBOLS);
    symbols
}

fn symbols_of<P: ListsSymbols>(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
    let is_on = |folder| ws.configuration(folder).settings.enables(P::NAME);
    let on: Vec<_> = ws.roots().iter().filter(|root| is_on(&root.folder)).collect();
    let mut symbols = if on.is_empty() { Vec::new() } else { P::symbols(ws, query) };
    symbols.retain(|symbol| {
        ws.root_of(&symbol.location.file).is_none_or(|root| on.iter().any(|on| on.folder == root.folder))
    });
    symbols
}
