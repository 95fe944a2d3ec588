use super::ask_providers;
use super::diagnostics::mistakes;
use super::edits::{Edits, Outcome};
use crate::project::loaded_sheets;
use crate::providers::{Diagnostic, Fix, HasActions, mention_at, typos};
use crate::text::typos::TypoKind;
use crate::text::{ColumnUnit, LineColumn, Source, Span, apply_edits};
use crate::workspace::{FilePath, Location, Snapshot};

pub struct Action {
    pub fix: Fix,
    /// What it puts right, if that was reported.
    pub diagnostic: Option<Diagnostic>,
}

pub fn actions(ws: &Snapshot, file: &FilePath, span: Span) -> Vec<Action> {
    let mut actions = Vec::new();
    for diagnostic in mistakes(ws, file).diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(span)) {
        actions.extend(
            diagnostic.fixes.iter().map(|fix| Action { fix: fix.clone(), diagnostic: Some(diagnostic.clone()) }),
        );
    }
    for fix in ask_providers!(HasActions, ws, file, actions_of(ws, file, span.start)) {
        if actions.iter().all(|action| action.fix != fix) {
            actions.push(Action { fix, diagnostic: None });
        }
    }
    actions
}

/// Where the user will type next, in the text that a fix leaves. A fix names that place by inserting an indented
/// line with nothing on it, such as the body of a new rule.
pub fn cursor_after(ws: &Snapshot, fix: &Fix, unit: ColumnUnit) -> Option<LineColumn> {
    let [edit] = fix.edits.as_slice() else { return None };
    let edited = Source::new(apply_edits(ws.document(&fix.file)?.text(), &fix.edits)?);
    let line_starts = edit.text.match_indices(['\n', '\r']).map(|(at, _)| edit.span.start + at as u32 + 1);
    let is_only_indent = |line: &Span| !line.is_empty() && line.of(edited.text()).trim().is_empty();
    let empty_line = line_starts.map(|start| edited.line_at(start)).find(is_only_indent)?;
    Some(edited.position(empty_line.end, unit))
}

/// Whether the files that actions change, and the stylesheets that their names come from, are as they were read.
pub fn are_up_to_date(ws: &Snapshot, file: &FilePath, actions: &[Action]) -> bool {
    let sheets = || loaded_sheets::direct(ws, file).sheets.iter().all(|sheet| ws.matches_disk(&sheet.file));
    actions.is_empty() || actions.iter().all(|action| ws.matches_disk(&action.fix.file)) && sheets()
}

/// The fix that may be applied unseen: the one candidate for a typo that is obvious.
pub fn safe_fix<'a>(ws: &Snapshot, file: &FilePath, diagnostic: &'a Diagnostic) -> Option<&'a Fix> {
    let mut typos = diagnostic.fixes.iter().filter_map(|fix| Some((fix, fix.typo.as_ref()?)));
    let (fix, typo) = typos.next().filter(|_| typos.next().is_none())?;
    let TypoKind::Word(word) = typo else { return Some(fix) };
    // The same typo may have been made twice, and is then reported twice.
    let is_excused = |place: &Location| {
        let is_edited = place.file == *file && fix.edits.iter().any(|edit| edit.span.contains(place.span));
        let is_reported = |other: &Diagnostic| other.code == diagnostic.code && other.span.contains(place.span);
        is_edited || place.file.language().is_source() && mistakes(ws, &place.file).diagnostics.iter().any(is_reported)
    };
    (!typos::is_written_elsewhere(ws, file, &[word], is_excused)).then_some(fix)
}

/// The fixes that can be applied together without a question. They do not overlap, and bring no new problem.
pub fn safe_together<'a>(ws: &Snapshot, fixes: impl IntoIterator<Item = &'a Fix>) -> Vec<&'a Fix> {
    let (mut edits, mut chosen) = (Edits::new(), Vec::new());
    for fix in fixes {
        let planned = edits.entry(fix.file.clone()).or_default();
        if !planned.iter().any(|edit| fix.edits.iter().any(|own| own.span.meets(edit.span))) {
            planned.extend_from_slice(&fix.edits);
            chosen.push(fix);
        }
    }
    edits.values_mut().for_each(|edits| edits.sort());
    let Ok(outcome) = Outcome::of(ws, &edits) else { return Vec::new() };
    let spoiled: Vec<&FilePath> = edits.keys().filter(|file| outcome.new_problem_in(ws, file).is_some()).collect();
    chosen.retain(|fix| !spoiled.contains(&&fix.file));
    chosen
}

fn actions_of<P: HasActions>(ws: &Snapshot, file: &FilePath, offset: u32) -> Vec<Fix> {
    mention_at::<P>(ws, file, offset).map(|mention| P::actions(ws, file, &mention)).unwrap_or_default()
}
