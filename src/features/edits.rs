//! An edit must fit the text that it will meet, and must leave no new problem behind.

use std::collections::BTreeMap;

use super::diagnostics::mistakes;
use crate::providers::{Diagnostic, Refusal};
use crate::text::parallel::InParallel;
use crate::text::{Span, TextEdit, apply_edits};
use crate::workspace::{FilePath, Snapshot};

pub type Edits = BTreeMap<FilePath, Vec<TextEdit>>;

/// For an editor, which opens a closed file by itself and goes by lines and columns.
pub fn check_for_editor(ws: &Snapshot, file: &FilePath, edits: &[TextEdit]) -> Result<(), Refusal> {
    let refuse = |cause: String| Err(Refusal(format!("{}: {cause}.", ws.display(file))));
    let Some(document) = ws.document(file).filter(|_| ws.matches_disk(file)) else {
        return refuse("it changed while the edit was being worked out; try again".into());
    };
    let (source, encoding) = (document.source(), document.source().encoding());
    let start_of_line =
        |edit: &TextEdit| source.line_at(edit.span.start).to(Span::empty(edit.span.end)).of(source.text());
    if edits.iter().any(|edit| encoding.is_column_ambiguous(start_of_line(edit))) {
        return refuse(format!(
            "it seems to be in {}, but does not say so, and the place of the edit depends on that; open it first",
            encoding.name()
        ));
    }
    if encoding.is_legacy() && edits.iter().any(|edit| encoding.encode(&edit.text).is_none()) {
        return refuse(format!("the new text cannot be written in {}, its encoding", encoding.name()));
    }
    Ok(())
}

/// The workspace as it would be after some edits. Those of each file are in order.
pub struct Outcome<'a> {
    pub ws: Snapshot,
    edits: &'a Edits,
}

impl<'a> Outcome<'a> {
    pub fn of(ws: &Snapshot, edits: &'a Edits) -> Result<Self, Refusal> {
        let mut texts = Vec::new();
        for (file, own) in edits {
            let source = ws.read(file).and_then(Result::ok);
            let text = source.and_then(|source| apply_edits(source.text(), own));
            let refusal = || Refusal(format!("{}: the edits do not fit this file.", ws.display(file)));
            texts.push((file.clone(), text.ok_or_else(refusal)?));
        }
        Ok(Self { ws: ws.with_texts(texts), edits })
    }

    fn edits_of(&self, file: &FilePath) -> &[TextEdit] {
        self.edits.get(file).map_or(&[], Vec::as_slice)
    }

    /// The edit that holds an offset of the old text, or that inserts something there.
    fn edit_around(&self, file: &FilePath, offset: u32) -> Option<&TextEdit> {
        let edits = self.edits_of(file);
        let last = edits[..edits.partition_point(|edit| edit.span.start <= offset)].last()?;
        Some(last).filter(|edit| offset < edit.span.end || offset == edit.span.start)
    }

    pub fn is_edited(&self, file: &FilePath, offset: u32) -> bool {
        self.edit_around(file, offset).is_some()
    }

    /// An offset of the old text. All those in one edit count as its start.
    pub fn start_of_edit_around(&self, file: &FilePath, offset: u32) -> u32 {
        self.edit_around(file, offset).map_or(offset, |edit| edit.span.start)
    }

    /// The same for an offset of the new text.
    pub fn offset_before(&self, file: &FilePath, offset: u32) -> u32 {
        let (offset, mut growth) = (i64::from(offset), 0);
        for edit in self.edits_of(file) {
            let new_start = i64::from(edit.span.start) + growth;
            if offset < new_start {
                break;
            }
            if offset < new_start + edit.text.len() as i64 {
                return edit.span.start;
            }
            growth += edit.text.len() as i64 - i64::from(edit.span.len());
        }
        (offset - growth) as u32
    }

    /// A report in an edited file that is not there before the edits.
    pub fn new_problem(&self, before: &Snapshot) -> Option<Refusal> {
        Vec::from_iter(self.edits.keys()).par_flat_map(|file| self.new_problem_in(before, file)).into_iter().next()
    }

    pub fn new_problem_in(&self, before: &Snapshot, file: &FilePath) -> Option<Refusal> {
        let (old, new) = (mistakes(before, file), mistakes(&self.ws, file));
        let count = |all: &[Diagnostic], like: &Diagnostic| all.iter().filter(|it| it.code == like.code).count();
        let is_more = |found: &&Diagnostic| count(&new.diagnostics, found) > count(&old.diagnostics, found);
        let is_at_new_place = |found: &&Diagnostic| {
            let place = self.offset_before(file, found.span.start);
            old.diagnostics.iter().all(|it| self.start_of_edit_around(file, it.span.start) != place)
        };
        let found = new.diagnostics.iter().filter(is_more).find(is_at_new_place)?;
        let place = self.ws.display_line(&file.at(found.span));
        Some(Refusal(format!("{place}: this edit would bring a new problem. {}", found.message)))
    }
}
