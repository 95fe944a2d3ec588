//! The dependencies that the text of a package.json lists. It is read by tokens, as it is often half-typed.

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};
use smol_str::SmolStr;

use crate::project::manifest::DEPENDENCY_SECTIONS;
use crate::text::Span;

pub struct DependencyEntry {
    /// Without quotes.
    pub span: Span,
    pub name: SmolStr,
    /// The version or place; empty while there is none.
    pub requirement: SmolStr,
    pub requirement_span: Span,
}

pub fn entries(text: &str) -> Vec<DependencyEntry> {
    let mut reader = EntryReader::default();
    // No token but a comment spans lines, so a quote that is left open costs only its own line.
    for line in text.trim_start_matches('\u{FEFF}').split(['\n', '\r']) {
        let start = Span::locate(text, line).start;
        let mut scanner = Scanner::new(line, &ScannerOptions::default());
        let mut read_to = 0;
        loop {
            match scanner.scan() {
                Ok(Some(token)) => {
                    reader.take(token, Span::new(scanner.token_start(), scanner.token_end()).shift(start))
                }
                Ok(None) => break,
                Err(_) => {
                    if let Some(open) = line.get(read_to..).and_then(|rest| rest.trim_start().strip_prefix('"')) {
                        let name = open.split([',', ' ', '}']).next().unwrap_or(open);
                        reader.string(name, Span::locate(text, name));
                    }
                    break;
                }
            }
            read_to = scanner.token_end();
        }
        reader.is_value = reader.is_value && line.trim_end().ends_with(':');
    }
    reader.entries
}

#[derive(Default)]
struct EntryReader {
    entries: Vec<DependencyEntry>,
    depth: usize,
    /// Whether the last top-level key is that of a dependency section.
    is_in_section: bool,
    /// Whether a colon came last.
    is_value: bool,
}

impl EntryReader {
    fn take(&mut self, token: Token<'_>, span: Span) {
        match &token {
            Token::String(text) => self.string(text, span.shrink(1, 1)),
            Token::OpenBrace => self.depth += 1,
            Token::OpenBracket => {
                self.is_in_section &= self.depth != 1;
                self.depth += 1;
            }
            Token::CloseBrace | Token::CloseBracket => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.is_value = token == Token::Colon;
    }

    fn string(&mut self, text: &str, span: Span) {
        match (self.depth, self.is_value) {
            (1, false) => self.is_in_section = DEPENDENCY_SECTIONS.contains(&text),
            (2, false) if self.is_in_section => {
                self.entries.push(DependencyEntry {
                    span,
                    name: text.into(),
                    requirement: SmolStr::default(),
                    requirement_span: Span::default(),
                });
            }
            (2, true) if self.is_in_section => {
                if let Some(entry) = self.entries.last_mut() {
                    (entry.requirement, entry.requirement_span) = (text.into(), span);
                }
            }
            _ => {}
        }
        self.is_value = false;
    }
}
