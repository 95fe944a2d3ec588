//! Every mention of some symbols: candidates come from a text search, and each is confirmed by the
//! resolver that definition uses.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::providers::{CountedDeclaration, Mention, Provider, Role, mentions};
use crate::text::Span;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why, sorted_set};

/// With more symbols than this, asking `may_name` of each costs more than resolving.
const FEW_SYMBOLS: usize = 16;

pub struct Occurrence<P: Provider> {
    pub file: FilePath,
    pub mention: Mention<P::MentionData>,
    /// All that it resolves to, asked for or not.
    pub symbols: Vec<P::Symbol>,
}

impl<P: Provider> Occurrence<P> {
    pub fn location(&self) -> Location {
        self.file.at(self.mention.span)
    }

    pub fn is_reference(&self) -> bool {
        matches!(self.mention.role, Role::Use | Role::Relay)
    }
}

/// By file and place.
pub fn find<P: Provider>(
    ws: &Snapshot,
    from: &FilePath,
    symbols: &[P::Symbol],
    with_declarations: bool,
) -> Known<Occurrence<P>> {
    if symbols.is_empty() {
        return Known::default();
    }
    let (files, gaps) = P::files_to_search(ws, from, symbols).and(Known::one(from.clone())).sorted().into_parts();
    let wanted: FxHashSet<&P::Symbol> = symbols.iter().collect();
    let in_file = |file: &FilePath| {
        let mentions = mentions::<P>(ws, file);
        let candidates = mentions.iter().filter(|mention| {
            (with_declarations || mention.role != Role::Declaration)
                && (symbols.len() > FEW_SYMBOLS || symbols.iter().any(|symbol| P::may_name(mention, symbol)))
        });
        let confirmed = candidates.filter_map(|mention| {
            let symbols = P::resolve(ws, file, mention);
            let is_wanted = symbols.iter().any(|symbol| wanted.contains(symbol));
            is_wanted.then(|| Occurrence { file: file.clone(), mention: mention.clone(), symbols })
        });
        let refusal = mentions.is_empty().then(|| Option::clone(&ws.memo(file, refusal))).flatten();
        Known::new(confirmed.collect(), Vec::from_iter(refusal))
    };
    let each: Vec<_> = files.par_map(in_file);
    Known::new(Vec::new(), gaps).and(each.into_iter().collect())
}

fn refusal(ws: &Snapshot, file: &FilePath) -> Option<Gap> {
    let why = ws.document(file).map_or(Some(Why::Unreadable), |document| document.exceeded().map(Why::Limit))?;
    Some(Gap::new(file.at(Span::default()), why))
}

/// The uses of all the declarations of a file, found in one search.
pub fn of_declarations<P: Provider>(
    ws: &Snapshot,
    file: &FilePath,
    declarations: &[CountedDeclaration<P::Symbol>],
) -> Known<Occurrence<P>> {
    find(ws, file, &symbols_of(declarations), false)
}

pub fn symbols_of<'a, S: Clone + Eq + std::hash::Hash + 'a>(
    declarations: impl IntoIterator<Item = &'a CountedDeclaration<S>>,
) -> Vec<S> {
    let mut seen = FxHashSet::default();
    declarations.into_iter().flat_map(|it| &it.symbols).filter(|symbol| seen.insert(*symbol)).cloned().collect()
}

/// For each declaration, its own.
pub fn by_declaration<'a, P: Provider>(
    occurrences: &'a [Occurrence<P>],
    declarations: &[CountedDeclaration<P::Symbol>],
) -> Vec<Vec<&'a Occurrence<P>>> {
    let mut by_symbol = FxHashMap::<&P::Symbol, Vec<usize>>::default();
    for (index, occurrence) in occurrences.iter().enumerate() {
        occurrence.symbols.iter().for_each(|symbol| by_symbol.entry(symbol).or_default().push(index));
    }
    let own = |declaration: &CountedDeclaration<P::Symbol>| {
        let indices = declaration.symbols.iter().filter_map(|symbol| by_symbol.get(symbol)).flatten().copied();
        sorted_set(indices).into_iter().map(|index: usize| &occurrences[index]).collect()
    };
    declarations.iter().map(own).collect()
}
