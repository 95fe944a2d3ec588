//! Finds the statements of CSS, SCSS and Less.

use super::tokens::line_length;
use super::{Builder, ItemKind, SheetSyntax, Token, TokenKind, Tokens};
use crate::text::Span;
use crate::text::limits::Exceeded;

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), Exceeded> {
    let tokens = Tokens::new(builder.text, builder.sheet.span, builder.sheet.syntax);
    let mut reader = BraceReader { builder, tokens, unbalanced_until: 0, passes_block: false };
    while reader.statement()? {}
    let end = builder.sheet.span.end;
    while !builder.open.is_empty() {
        builder.sheet.incomplete = true;
        builder.close(end);
    }
    Ok(())
}

struct BraceReader<'a, 'b> {
    builder: &'b mut Builder<'a>,
    tokens: Tokens<'a>,
    /// Up to here a bracket is known to stay open, so a line end finishes what a bracket began.
    unbalanced_until: u32,
    /// Whether the statement just scanned is a Less call whose next argument is a block.
    passes_block: bool,
}

impl BraceReader<'_, '_> {
    /// Reads one statement; false at the end of the stylesheet.
    fn statement(&mut self) -> Result<bool, Exceeded> {
        let (span, terminator) = self.scan();
        let opens_block = terminator.is_some_and(|token| token.is(b'{'));
        if let Some(span) = span.or(terminator.filter(|_| opens_block).map(|brace| Span::empty(brace.span.start))) {
            if std::mem::take(&mut self.passes_block) {
                return self.builder.add_as(span, true, (ItemKind::Call, span, Span::empty(span.end))).map(|()| true);
            }
            let span = self.split_off_unfinished_line(span, opens_block)?;
            self.builder.add(span, opens_block)?;
            let sheet = &mut self.builder.sheet;
            let is_stray =
                sheet.syntax != SheetSyntax::Less && sheet.items.last().is_some_and(|item| item.kind == ItemKind::Call);
            // `ns.$variable: value` is the one Sass statement that starts like nothing else.
            sheet.incomplete |= is_stray && !span.of(self.builder.text).contains(".$");
        }
        if let Some(brace) = terminator.filter(|token| token.is(b'}')) {
            self.builder.close(brace.span.end);
        }
        Ok(terminator.is_some())
    }

    /// The span of the next statement's own tokens, and the token that ends it.
    fn scan(&mut self) -> (Option<Span>, Option<Token>) {
        let restart = (self.tokens.clone(), self.builder.sheet.comments.len());
        let is_less = self.builder.sheet.syntax == SheetSyntax::Less;
        let text = self.builder.text;
        let awaits_argument = |span: Span| span.of(text).ends_with(['(', ',', ';', ':', ')']);
        let mut span: Option<Span> = None;
        let mut brackets = 0_u32;
        let terminator = loop {
            let Some(token) = self.tokens.next() else { break None };
            self.builder.sheet.incomplete |= token.unclosed;
            let recovering = token.span.start < self.unbalanced_until;
            match token.kind {
                TokenKind::Comment => self.builder.sheet.comments.push(token.span),
                TokenKind::Space if recovering && brackets > 0 && self.has_line_end(token.span) => {
                    return (span, Some(token));
                }
                TokenKind::Punct(b'(' | b'[') => brackets += 1,
                TokenKind::Punct(b')' | b']') => brackets = brackets.saturating_sub(1),
                TokenKind::Punct(b'{') if is_less && brackets > 0 && span.is_some_and(awaits_argument) => {
                    self.passes_block = true;
                    return (span, Some(token));
                }
                TokenKind::Punct(b';') if brackets > 0 && !recovering => {}
                TokenKind::Punct(b'{' | b'}' | b';') => break Some(token),
                _ => {}
            }
            if !token.is_trivia() {
                span = Some(span.unwrap_or(token.span).to(token.span));
            }
        };
        let reached = terminator.map_or(self.builder.sheet.span.end, |token| token.span.start);
        if brackets > 0 && reached > self.unbalanced_until {
            self.unbalanced_until = reached;
            self.builder.sheet.incomplete = true;
            self.builder.sheet.comments.truncate(restart.1);
            self.tokens = restart.0;
            return self.scan();
        }
        (span, terminator)
    }

    /// A line that lacks its semicolon runs into the next statement. Adds it, and returns the rest.
    fn split_off_unfinished_line(&mut self, span: Span, opens_block: bool) -> Result<Span, Exceeded> {
        let text = self.builder.text;
        let length = line_length(span.of(text).as_bytes());
        if length == span.len() as usize {
            return Ok(span);
        }
        let line = Span { start: span.start, end: span.start + length as u32 }.trim(text);
        let (kind, head, value) = self.builder.classify(span, opens_block);
        let rest = self.builder.sheet.tokens(text, span).find(|token| token.span.start >= line.end);
        let Some(rest) = rest.map(|token| token.span.to(span)) else { return Ok(span) };
        let is_unfinished = match kind {
            ItemKind::Declaration => {
                let is_selector_next = value.start < line.end || rest.of(text).starts_with(['.', '&']);
                opens_block && is_selector_next && !head.of(text).starts_with("--")
            }
            ItemKind::Call => self.builder.sheet.tokens(text, line).all(|token| token.kind == TokenKind::Word),
            ItemKind::AtRule => {
                let is_selector_next = rest.of(text).starts_with(['.', '&']) && !rest.of(text).starts_with("...");
                let takes_selector = matches!(head.of(text), "@at-root" | "@nest" | "@scope");
                opens_block && is_selector_next && !takes_selector && !line.of(text).ends_with([',', '('])
            }
            ItemKind::Rule => false,
        };
        if !is_unfinished {
            return Ok(span);
        }
        self.builder.sheet.incomplete = true;
        self.builder.add(line, false)?;
        Ok(rest)
    }

    fn has_line_end(&self, span: Span) -> bool {
        span.of(self.builder.text).contains(['\n', '\r'])
    }
}
