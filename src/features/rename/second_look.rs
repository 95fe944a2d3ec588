//! Resolves again, with a rename's edits applied. That finds a captured name, a shadowed one and a clash between
//! modules, with no rule for each.

use rustc_hash::FxHashSet;

use super::Plan;
use crate::features::edits::Outcome;
use crate::features::occurrences::{self, Occurrence};
use crate::providers::{Refusal, Renames, mentions};
use crate::text::Span;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Location, Snapshot, sorted_set};

/// A place in the text as it is before the edits.
type OldPlace = (FilePath, u32);

/// `renamed` are the mentions of the renamed symbols, before the edits.
pub fn conflict<P: Renames>(ws: &Snapshot, from: &FilePath, renamed: &[Occurrence<P>], plan: &Plan) -> Option<Refusal> {
    let outcome = match Outcome::of(ws, &plan.edits) {
        Ok(outcome) => outcome,
        Err(refusal) => return Some(refusal),
    };
    let (before, after) = (
        BeforeOrAfter { ws, outcome: &outcome, is_after: false },
        BeforeOrAfter { ws: &outcome.ws, outcome: &outcome, is_after: true },
    );
    let mut places: Vec<OldPlace> = renamed.iter().map(|it| before.old_place(&it.location())).collect();
    let edited: FxHashSet<&OldPlace> =
        places.iter().filter(|(file, offset)| outcome.is_edited(file, *offset)).collect();

    let (mut symbols, mut seen) = (Vec::new(), FxHashSet::default());
    for file in plan.edits.keys() {
        let all = mentions::<P>(after.ws, file);
        let rewritten = all.iter().filter(|mention| edited.contains(&after.old_place(&file.at(mention.span))));
        symbols.extend(rewritten.flat_map(|it| P::resolve(after.ws, file, it)).filter(|it| seen.insert(it.clone())));
    }
    let now_named = occurrences::find::<P>(after.ws, from, &symbols, true).ignoring_gaps();
    places.extend(now_named.iter().map(|it| after.old_place(&it.location())));

    // What is in doubt already, such as a computed key, is for the user to judge.
    let is_in_doubt = |(file, offset): &OldPlace| {
        plan.doubts.iter().any(|doubt| {
            doubt.gap.at.file == *file && !doubt.gap.at.span.is_empty() && doubt.gap.at.span.touches(*offset)
        })
    };
    let mut places = sorted_set(places);
    places.retain(|place| !is_in_doubt(place));
    let changed = places.par_filter(|place| before.meaning::<P>(place) != after.meaning::<P>(place));
    let Some((file, offset)) = changed.first() else { return outcome.new_problem(ws) };
    let place = ws.display_line(&file.at(Span::empty(*offset)));
    Some(Refusal(format!("{place}: after the rename, the name here would mean something else. Choose another name.")))
}

/// The workspace before the edits, or after them.
struct BeforeOrAfter<'a> {
    ws: &'a Snapshot,
    outcome: &'a Outcome<'a>,
    is_after: bool,
}

impl BeforeOrAfter<'_> {
    fn old_place(&self, place: &Location) -> OldPlace {
        let offset = match self.is_after {
            true => self.outcome.offset_before(&place.file, place.span.start),
            false => self.outcome.start_of_edit_around(&place.file, place.span.start),
        };
        (place.file.clone(), offset)
    }

    /// The declarations that the mentions at a place lead to.
    fn meaning<P: Renames>(&self, place: &OldPlace) -> Vec<OldPlace> {
        let (file, all) = (&place.0, mentions::<P>(self.ws, &place.0));
        let first = all.partition_point(|mention| self.old_place(&file.at(mention.span)).1 < place.1);
        let here = all[first..].iter().take_while(|mention| self.old_place(&file.at(mention.span)).1 == place.1);
        let declarations = here.flat_map(|mention| P::declarations(self.ws, file, &P::resolve(self.ws, file, mention)));
        sorted_set(declarations.map(|declaration| self.old_place(&declaration)))
    }
}
