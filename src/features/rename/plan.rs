//! What a rename would change, and what it is not sure of.

use rustc_hash::FxHashSet;

use crate::features::edits::Edits;
use crate::providers::Refusal;
use crate::text::TextEdit;
use crate::workspace::{Claim, Gap, Location, Snapshot};

/// A refusal names this many doubts in full, and counts the rest.
const DOUBTS_SHOWN: usize = 8;

#[derive(Default)]
pub struct Plan {
    /// The edits that are sure.
    pub edits: Edits,
    pub doubts: Vec<Doubt>,
}

/// A place that may rely on the old name.
pub struct Doubt {
    pub gap: Gap,
    pub old_name: String,
    /// If the place is the old name itself: the edit that the user may choose to make there.
    pub edit: Option<TextEdit>,
}

impl Plan {
    /// Takes the gaps that may hide a use of one of the names.
    pub(super) fn add_doubts(&mut self, ws: &Snapshot, old_names: &[&str], gaps: Vec<Gap>) {
        let mut seen: FxHashSet<Location> = self.doubts.iter().map(|doubt| doubt.gap.at.clone()).collect();
        for name in old_names {
            ws.unwind_if_cancelled();
            let obstacles = gaps.iter().filter(|gap| Claim::Renameable.obstacle(name, [*gap]).is_some());
            let new = obstacles.filter(|gap| seen.insert(gap.at.clone()));
            self.doubts.extend(new.map(|gap| Doubt { gap: gap.clone(), old_name: name.to_string(), edit: None }));
        }
    }

    /// Whether one of the sure edits changes some of the text at a place.
    pub(super) fn is_edited(&self, place: &Location) -> bool {
        let mut own = self.edits.get(&place.file).into_iter().flatten();
        own.any(|edit| edit.span.start < place.span.end && place.span.start < edit.span.end)
    }

    /// Adds the edits of some uses that are no mentions, and offers one for each doubt that spells an old name.
    /// The first of `old_names` becomes `name`, and so does the start of the others.
    pub(super) fn rewrite(&mut self, ws: &Snapshot, old_names: &[&str], name: &str, uses: &[Location]) {
        let edit_at = |place: &Location| {
            let source = ws.read(&place.file)?.ok().filter(|_| !place.file.is_in_dependency())?;
            let written = source.text().get(place.span.start as usize..place.span.end as usize)?;
            let suffix = written.strip_prefix(old_names.first()?).filter(|_| old_names.contains(&written))?;
            Some(TextEdit::replace(place.span, format!("{name}{suffix}")))
        };
        for (place, edit) in uses.iter().filter_map(|place| Some((place, edit_at(place)?))) {
            self.edits.entry(place.file.clone()).or_default().push(edit);
        }
        self.edits.values_mut().for_each(|edits| edits.sort());
        for doubt in &mut self.doubts {
            let mut sure = self.edits.get(&doubt.gap.at.file).into_iter().flatten();
            let is_edited = sure.any(|edit| edit.span.meets(doubt.gap.at.span));
            doubt.edit = edit_at(&doubt.gap.at).filter(|_| !is_edited);
        }
    }

    /// What to say where the doubts cannot be confirmed. Returns `None` if there are none.
    pub fn refusal(&self, ws: &Snapshot) -> Option<Refusal> {
        let (first, others) = self.doubts.split_first()?;
        let mut message =
            format!("{}: `{}` cannot be renamed, as {}.", first.gap.place(ws), first.old_name, first.gap.why);
        if !others.is_empty() {
            let places: Vec<String> = others.iter().take(DOUBTS_SHOWN).map(|doubt| doubt.gap.place(ws)).collect();
            let more = others.len().saturating_sub(DOUBTS_SHOWN);
            let rest = if more > 0 { format!(" and {more} more") } else { String::new() };
            message += &format!(" Also check: {}{rest}.", places.join(", "));
        }
        Some(Refusal(message))
    }
}

impl Doubt {
    pub fn describe(&self, ws: &Snapshot) -> String {
        format!("{}: {}", self.gap.place(ws), self.gap.why)
    }
}
