//! How far a neighbour's answers about a stylesheet reach in a file that holds several.

use crate::syntax::sheet::{Host, SheetSyntax};
use crate::text::Span;
use crate::workspace::settings::Answer;
use crate::workspace::{FilePath, Snapshot};

/// Whether a neighbour that is asked at one place of a file gives an answer, and sees another place of it.
pub fn neighbour_sees(ws: &Snapshot, answer: Answer, file: &FilePath, asked: Span, found: Span) -> bool {
    if !file.language().has_sheets() || !ws.neighbour_answers(answer, file) {
        return false;
    }
    let Some(document) = ws.document(file) else { return false };
    let sheet_at = |span| document.sheets().iter().find(|sheet| sheet.span.contains(span));
    let (Some(asked), Some(found)) = (sheet_at(asked), sheet_at(found)) else { return false };
    let is_served = [asked, found].iter().all(|sheet| match sheet.host {
        Host::File => true,
        Host::Block(_) | Host::Attribute => !sheet.syntax.is_indented(),
        Host::Template(_) => false,
    });
    let are_joined = || {
        let is_plain = asked.syntax == SheetSyntax::Css && found.syntax == SheetSyntax::Css;
        is_plain && ws.neighbour_answers(Answer::AcrossStyleBlocks, file)
    };
    is_served && (asked.span == found.span && asked.host != Host::Attribute || are_joined())
}
