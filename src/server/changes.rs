//! Applies an editor's changes to a text.

use ropey::Rope;
use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent as Change};

use super::convert::line_column;
use crate::text::{ColumnUnit, Source, Span, TextEdit, apply_edits};

/// Each change counts in the text that the last one left. Up to this many, copying the text for each costs least.
const FEW_CHANGES: usize = 8;

pub fn apply(source: &Source, changes: Vec<Change>, unit: ColumnUnit) -> Source {
    if changes.len() <= FEW_CHANGES { by_copying(source, changes, unit) } else { in_a_rope(source, changes, unit) }
}

fn by_copying(original: &Source, changes: Vec<Change>, unit: ColumnUnit) -> Source {
    let changed = changes.into_iter().fold(None, |last: Option<Source>, change| {
        let source = last.as_ref().unwrap_or(original);
        let Some(range) = change.range else { return Some(Source::new(change.text)) };
        let [start, end] = [range.start, range.end].map(|at| source.offset(line_column(at), unit));
        let edit = TextEdit::replace(Span { start: start.min(end), end: start.max(end) }, change.text);
        apply_edits(source.text(), &[edit]).map(Source::new).or(last)
    });
    changed.unwrap_or_else(|| Source::new(original.text().to_owned()))
}

fn in_a_rope(source: &Source, changes: Vec<Change>, unit: ColumnUnit) -> Source {
    let mut rope = Rope::from_str(source.text());
    for change in changes {
        let whole = [0, rope.len_chars()];
        let [start, end] =
            change.range.map_or(whole, |range| [range.start, range.end].map(|at| index(&rope, at, unit)));
        rope.remove(start.min(end)..start.max(end));
        rope.insert(start.min(end), &change.text);
    }
    Source::new(rope.into())
}

/// A position past the end of its line, or of the text, is clamped.
fn index(rope: &Rope, position: Position, unit: ColumnUnit) -> usize {
    let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
    let line_end = line.chars_at(line.len_chars()).reversed().take_while(|c| matches!(c, '\r' | '\n')).count();
    let column = position.character as usize;
    let in_line = match unit {
        ColumnUnit::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
        ColumnUnit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        ColumnUnit::Utf32 => column,
    };
    rope.line_to_char(position.line as usize) + in_line.min(line.len_chars() - line_end)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use tower_lsp::lsp_types::Range;

    use super::*;

    const TEXT: &str = "[aé🧵\r\n\u{2028}]{0,8}";

    fn change() -> impl Strategy<Value = Change> {
        let position = || (0..4_u32, 0..8_u32).prop_map(|(line, column)| Position::new(line, column));
        let range =
            prop::option::weighted(0.95, (position(), position()).prop_map(|(start, end)| Range::new(start, end)));
        (range, TEXT).prop_map(|(range, text)| Change { range, range_length: None, text })
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn both_ways_give_one_text(text in TEXT, changes in prop::collection::vec(change(), 0..6)) {
            let source = Source::new(text);
            for unit in [ColumnUnit::Utf8, ColumnUnit::Utf16, ColumnUnit::Utf32] {
                let [copied, roped] = [by_copying, in_a_rope].map(|apply| apply(&source, changes.clone(), unit));
                prop_assert_eq!(copied.text(), roped.text());
            }
        }
    }
}
