//! Finds the statements of indented Sass.

use super::tokens::line_length;
use super::{Builder, SheetSyntax, TokenKind, Tokens};
use crate::text::Span;
use crate::text::limits::Exceeded;

/// The first text on a line that has any.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub start: usize,
    pub indent: usize,
}

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), Exceeded> {
    let bytes = &builder.text.as_bytes()[..builder.sheet.span.end as usize];
    let mut statements = Vec::new();
    let mut next = next_line(bytes, builder.sheet.span.start as usize);
    while let Some(line) = next {
        let end = if matches!(bytes[line.start..], [b'/', b'/' | b'*', ..]) {
            let end = comment_end(bytes, line);
            builder.sheet.comments.push(Span::new(line.start, end));
            end
        } else {
            let (span, end) = statement(builder, line);
            statements.push((span, line.indent));
            end
        };
        next = next_line(bytes, end);
    }
    let mut indents = Vec::new();
    for (index, &(span, indent)) in statements.iter().enumerate() {
        let next_indent = statements.get(index + 1).map(|&(_, indent)| indent);
        let has_block = next_indent.is_some_and(|next| next > indent);
        builder.add(span, has_block)?;
        indents.extend(has_block.then_some(indent));
        while indents.pop_if(|open| next_indent.is_none_or(|next| next <= *open)).is_some() {
            builder.close(span.end);
        }
    }
    Ok(())
}

pub(super) fn next_line(bytes: &[u8], from: usize) -> Option<Line> {
    let start = from + bytes[from..].iter().position(|byte| !byte.is_ascii_whitespace())?;
    let indent = bytes[from..start].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    Some(Line { start, indent })
}

/// A comment takes the lines indented below it.
pub(super) fn comment_end(bytes: &[u8], comment: Line) -> usize {
    let mut line = comment;
    loop {
        let end = line.start + line_length(&bytes[line.start..]);
        match next_line(bytes, end) {
            Some(next) if next.indent > comment.indent => line = next,
            _ => return end,
        }
    }
}

/// A statement goes on past its line inside brackets, after a comma, and where it cannot end.
/// Returns it and where its last line ends.
fn statement(builder: &mut Builder<'_>, line: Line) -> (Span, usize) {
    let text = builder.text;
    let sheet_end = builder.sheet.span.end as usize;
    let mut span = Span::new(line.start, line.start);
    let mut tokens = Tokens::new(text, Span::new(line.start, sheet_end), SheetSyntax::Sass);
    let (mut brackets, mut after_comma) = (0_u32, false);
    let end = loop {
        let Some(token) = tokens.next() else { break sheet_end };
        builder.sheet.incomplete |= token.unclosed;
        match token.kind {
            TokenKind::Space if token.span.of(text).contains(['\n', '\r']) => {
                let next = next_line(&text.as_bytes()[..sheet_end], token.span.start as usize);
                let is_inside =
                    |next: Line| next.indent > line.indent || matches!(text.as_bytes()[next.start], b')' | b']');
                let is_unfinished = after_comma || needs_more(span.of(text)) && next.is_some_and(is_inside);
                if !is_unfinished && (brackets == 0 || !next.is_some_and(is_inside)) {
                    break token.span.start as usize;
                }
            }
            TokenKind::Comment => builder.sheet.comments.push(token.span),
            TokenKind::Punct(b'(' | b'[') => brackets += 1,
            TokenKind::Punct(b')' | b']') => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        if !token.is_trivia() {
            span = span.to(token.span);
            after_comma = token.is(b',');
        }
    };
    builder.sheet.incomplete |= brackets > 0;
    (span, end)
}

/// Whether an at-rule stops at a word that something must follow, as a bare `@include` and `@use 'kit' with` do.
fn needs_more(statement: &str) -> bool {
    let mut words = statement.split_whitespace();
    match (words.next().and_then(|first| first.strip_prefix('@')), words.next_back()) {
        (Some("include" | "mixin" | "function" | "return" | "extend" | "if" | "while"), None) => true,
        (Some("use" | "forward"), last) => matches!(last, None | Some("as" | "with" | "show" | "hide")),
        (Some("each" | "for"), last) => matches!(last, None | Some("in" | "from" | "through" | "to")),
        _ => false,
    }
}
