//! Comments that silence a diagnostic code: `weft-ignore CODE` and `weft-ignore-file CODE`.

use std::collections::BTreeSet;

use crate::providers::Diagnostic;
use crate::syntax::Document;
use crate::text::shortcut;
use crate::text::{ColumnUnit, Span};
use crate::workspace::settings::Code;

const KEYWORD: &str = "weft-ignore";

pub fn apply(document: &Document, diagnostics: &mut Vec<Diagnostic>) {
    if !shortcut::may_hold(document.text(), &[KEYWORD]) {
        return;
    }
    let line_of = |offset| document.source().position(offset, ColumnUnit::Utf8).line;
    // Each code with its line, or with none for the whole file.
    let mut silenced = BTreeSet::new();
    for comment in document.comments() {
        let is_word = |c: char| c.is_alphanumeric() || c == '-';
        let mut words = comment
            .of(document.text())
            .split(|c| !is_word(c))
            .map(|word| word.trim_matches('-'))
            .filter(|word| !word.is_empty());
        let line = match words.next().and_then(|first| first.strip_prefix(KEYWORD)) {
            Some("") if stands_alone(document, comment) => Some(line_of(comment.end) + 1),
            Some("") => Some(line_of(comment.start)),
            Some("-file") => None,
            _ => continue,
        };
        silenced.extend(words.map_while(|word| word.parse::<Code>().ok()).map(|code| (code, line)));
    }
    diagnostics.retain(|found| {
        [None, Some(line_of(found.span.start))].iter().all(|line| !silenced.contains(&(found.code, *line)))
    });
}

/// JSX needs braces around a comment.
fn stands_alone(document: &Document, comment: Span) -> bool {
    let (source, text) = (document.source(), document.text());
    let before = source.line_at(comment.start).to(Span::empty(comment.start)).of(text);
    let after = Span::empty(comment.end).to(source.line_at(comment.end)).of(text);
    matches!((before.trim(), after.trim()), ("", "") | ("{", "}"))
}
