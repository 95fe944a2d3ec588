//! Every mention of some symbols: candidates come from a text search, and each is confirmed by the
//! resolver that definition uses.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::providers::{Mention, Provider, Role, Subject, mentions};
use crate::workspace::{FilePath, Found, Location, Snapshot};

/// With more symbols than this, asking `may_name` of each costs more than resolving.
const FEW_SYMBOLS: usize = 16;

pub struct Occurrence<P: Provider> {
    pub file: FilePath,
    pub mention: Mention<P::MentionData>,
    /// All that it resolves to, asked for or not.
    pub symbols: Vec<P::Symbol>,
}

pub struct Occurrences<P: Provider> {
    /// By file and place.
    pub all: Vec<Occurrence<P>>,
    pub complete: bool,
}

impl<P: Provider> Occurrence<P> {
    pub fn location(&self) -> Location {
        self.file.at(self.mention.span)
    }

    pub fn is_reference(&self) -> bool {
        matches!(self.mention.role, Role::Use | Role::Relay)
    }
}

pub fn find<P: Provider>(
    ws: &Snapshot,
    from: &FilePath,
    symbols: &[P::Symbol],
    with_declarations: bool,
) -> Occurrences<P> {
    if symbols.is_empty() {
        return Occurrences { all: Vec::new(), complete: true };
    }
    let mut found = P::files_to_search(ws, from, symbols);
    found.merge(Found::only(vec![from.clone()]));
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
            is_wanted.then(|| {
                let role = if P::is_guess(ws, file, mention) { Role::PossibleUse } else { mention.role };
                Occurrence { file: file.clone(), mention: Mention { role, ..mention.clone() }, symbols }
            })
        });
        (confirmed.collect::<Vec<_>>(), mentions.is_empty() && is_refused(ws, file))
    };
    let (all, refused): (Vec<_>, Vec<bool>) = found.files.par_iter().map(in_file).unzip();
    Occurrences { all: all.into_iter().flatten().collect(), complete: found.complete && !refused.contains(&true) }
}

fn is_refused(ws: &Snapshot, file: &FilePath) -> bool {
    *ws.memo(file, |ws, file| ws.document(file).is_some_and(|document| document.exceeded().is_some()))
}

impl<P: Provider> Occurrences<P> {
    /// The occurrences of all the subjects of a file, found in one search.
    pub fn of_subjects(ws: &Snapshot, file: &FilePath, subjects: &[Subject<P::Symbol>]) -> Self {
        let mut seen = FxHashSet::default();
        let symbols = subjects.iter().flat_map(|subject| &subject.symbols).filter(|symbol| seen.insert(*symbol));
        find(ws, file, &symbols.cloned().collect::<Vec<_>>(), false)
    }

    /// For each subject, its own.
    pub fn by_subject(&self, subjects: &[Subject<P::Symbol>]) -> Vec<Vec<&Occurrence<P>>> {
        let mut by_symbol = FxHashMap::<&P::Symbol, Vec<usize>>::default();
        for (index, occurrence) in self.all.iter().enumerate() {
            occurrence.symbols.iter().for_each(|symbol| by_symbol.entry(symbol).or_default().push(index));
        }
        let own = |subject: &Subject<P::Symbol>| {
            let mut indices: Vec<usize> =
                subject.symbols.iter().filter_map(|symbol| by_symbol.get(symbol)).flatten().copied().collect();
            indices.sort_unstable();
            indices.dedup();
            indices.into_iter().map(|index| &self.all[index]).collect()
        };
        subjects.iter().map(own).collect()
    }
}
