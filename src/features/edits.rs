//! An edit must fit the text that it will meet.

use std::collections::BTreeMap;

use crate::providers::Refusal;
use crate::text::{Span, TextEdit};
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
    if edits.iter().any(|edit| encoding.is_width_in_doubt(start_of_line(edit))) {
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
