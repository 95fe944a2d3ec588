//! Half-typed code does not parse, so providers are asked about a text in which a name was typed
//! at the cursor and the line was finished.

use rustc_hash::FxHashSet;

use super::ask_providers;
use crate::providers::{Completes, Completion, MARKER};
use crate::syntax::repair;
use crate::text::{Span, names};
use crate::workspace::{FilePath, Snapshot};

/// A longer list is narrowed to what fits the typed text, and the editor is told to ask again.
const LONG_LIST: usize = 500;
const LONGEST_LIST: usize = 5_000;

#[derive(Default)]
pub struct Completions {
    /// Best first.
    pub items: Vec<Completion>,
    pub is_incomplete: bool,
}

pub fn completion(ws: &Snapshot, file: &FilePath, offset: u32) -> Completions {
    let Some(document) = ws.document(file) else { return Completions::default() };
    let (text, line) = (document.text(), document.source().line_at(offset));
    let Some((before, after)) = text.split_at_checked(offset as usize).filter(|_| !text.is_empty()) else {
        return Completions::default();
    };
    let suppose = |ending: &str| {
        let supposed = ws.with_text(file, [before, MARKER, ending, after].concat());
        let damage = supposed.document(file).map_or(0, |document| document.script().damage());
        (damage, supposed, (MARKER.len() + ending.len()) as u32)
    };
    let mut best = suppose("");
    for ending in
        repair::endings(file.language(), line.to(Span::empty(offset)).of(text), Span::empty(offset).to(line).of(text))
    {
        if best.0 > 0 {
            best = std::cmp::min_by_key(best, suppose(&ending), |attempt| attempt.0);
        }
    }
    let (_, supposed, added) = best;
    let marker = Span::new(0, MARKER.len()).shift(offset);
    let mut items: Vec<Completion> = ask_providers!(Completes, supposed, file, complete(&supposed, file, marker));

    let mut labels = FxHashSet::default();
    items.retain(|item| !item.label.contains(MARKER) && labels.insert(item.label.clone()));
    for Completion { span, .. } in &mut items {
        *span = Span {
            start: span.start.clamp(line.start, offset),
            end: span.end.saturating_sub(added).clamp(offset, line.end.max(offset)),
        };
    }
    let count = items.len();
    if count > LONG_LIST {
        let typed = |item: &Completion| item.span.to(Span::empty(offset)).of(text);
        items.retain(|item| names::is_abbreviation(typed(item), item.filter.as_ref().unwrap_or(&item.label)));
    }
    items.sort_by(|a, b| (a.rank, &a.label).cmp(&(b.rank, &b.label)));
    items.truncate(LONGEST_LIST);
    Completions { is_incomplete: items.len() < count, items }
}

fn complete<P: Completes>(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
    P::complete(ws, file, marker)
}
