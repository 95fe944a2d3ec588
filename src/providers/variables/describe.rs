//! The hover of a custom property: each declaration with its comment, and the value that it comes to.

use super::Declaration;
use super::declared::{DeclaredProperties, only_var};
use crate::providers::Mention;
use crate::syntax::Document;
use crate::text::{Markdown, Span, one_line};
use crate::workspace::{FilePath, Snapshot};

const VALUES_SHOWN: usize = 8;

pub fn show(ws: &Snapshot, from: &FilePath, declarations: &[Declaration]) -> Markdown {
    let mut shown = Markdown::new();
    for (file, Mention { span, data, .. }) in declarations.iter().take(VALUES_SHOWN) {
        let Some(document) = ws.document(file) else { continue };
        let [value, context] = [data.value, data.context].map(|span| one_line(span.of(document.text())));
        let declaration = if value.is_empty() { data.name.to_string() } else { format!("{}: {value};", data.name) };
        let code = if context.is_empty() { declaration } else { format!("{context} {{ {declaration} }}") };
        shown.code_block("css", &code);
        if let Some(comment) = comment_of(&document, *span, data.value) {
            shown.text(&comment).paragraph();
        }
        if let Some(end) =
            only_var(&value).and_then(|next| DeclaredProperties::of(ws, from).final_value(next).map(String::from))
        {
            shown.text("Resolved value: ").code(&end).paragraph();
        }
        shown.text(&ws.display(file));
    }
    if declarations.len() > VALUES_SHOWN {
        shown.paragraph().text(&format!("and {} more", declarations.len() - VALUES_SHOWN));
    }
    shown
}

/// The comment after a declaration on its line, or else the one that stands alone right above it.
fn comment_of(document: &Document, name: Span, value: Span) -> Option<String> {
    let (text, source) = (document.text(), document.source());
    let between = |start: u32, end: u32| text.get(start as usize..end as usize);
    let is_beside = |comment: &Span| {
        between(value.end, comment.start).is_some_and(|it| !value.is_empty() && it.chars().all(|c| "; \t".contains(c)))
    };
    let is_above = |comment: &Span| {
        let is_adjacent = |gap: &str| gap.trim().is_empty() && gap.matches('\n').count() <= 1;
        let starts_line =
            || between(source.line_at(comment.start).start, comment.start).is_some_and(|it| it.trim().is_empty());
        between(comment.end, name.start).is_some_and(is_adjacent) && starts_line()
    };
    let comment = document.comments().find(is_beside).or_else(|| document.comments().find(is_above))?;
    let lines = comment.of(text).trim_end_matches("*/").lines().map(|line| line.trim().trim_start_matches(['/', '*']));
    let comment = one_line(&lines.collect::<Vec<_>>().join(" ")).trim().to_owned();
    // A declaration that is commented out says nothing about the next one.
    (!comment.is_empty() && !comment.starts_with("--")).then_some(comment)
}
