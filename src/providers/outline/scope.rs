//! What surrounds a place: its token, its language and the syntax around it.

use smol_str::SmolStr;

use super::findings::Symbol;
use super::nesting::outer_first;
use crate::text::Span;
use crate::text::limits::ENCLOSING_RANGES;

#[derive(Default)]
pub struct Surroundings {
    /// The embedded one, inside a script or a style.
    pub language: SmolStr,
    pub token: Option<SyntaxScope>,
    /// Innermost first, once finished.
    pub scopes: Vec<SyntaxScope>,
    pub style: Option<StyleContext>,
    /// More that is worth selecting, such as the inside of brackets. Not all of it holds the place.
    pub(super) contents: Vec<Span>,
}

/// A piece of syntax.
pub struct SyntaxScope {
    pub kind: SmolStr,
    pub name: Option<String>,
    pub span: Span,
}

pub struct StyleContext {
    /// `None` between statements.
    pub role: Option<StyleRole>,
    /// That of the rule around the place, with those of the rules around it worked in.
    pub selector: Option<String>,
    pub property: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "camelCase")]
pub enum StyleRole {
    Selector,
    Property,
    Value,
    ImportUrl,
    AtRule,
    Comment,
}

impl SyntaxScope {
    pub(super) fn new(kind: &str, span: Span) -> Self {
        Self { kind: kind.into(), name: None, span }
    }
}

impl Surroundings {
    /// Puts the scopes in order. They were added from the outside in, language by language.
    pub(super) fn finish(&mut self) {
        self.scopes.sort_by_key(|scope| outer_first(scope.span));
        self.scopes.reverse();
        self.scopes.truncate(ENCLOSING_RANGES);
    }

    /// Gives each scope that is a symbol that symbol's name.
    pub fn name_scopes(&mut self, text: &str, symbols: &[Symbol]) {
        for scope in self.scopes.iter_mut().filter(|scope| scope.name.is_none()) {
            let span = scope.span.trim(text);
            let from = &symbols[symbols.partition_point(|symbol| outer_first(symbol.span) < outer_first(span))..];
            let mut same = from.iter().take_while(|symbol| symbol.span == span);
            // A node that declares several names has none of its own.
            scope.name = same.next().filter(|_| same.next().is_none()).map(|symbol| symbol.name.to_string());
        }
    }

    /// Ever larger spans around a cursor at `offset`, up to the whole text.
    pub fn selections(self, text: &str, offset: u32) -> Vec<Span> {
        let mut spans = self.contents;
        spans.extend(self.scopes.iter().chain(&self.token).map(|layer| layer.span.trim(text)));
        let anchor = word_anchor(text, offset);
        // A word of a comment or a string comes before the whole of it.
        let is_in_token = |word: &Span| self.token.as_ref().is_some_and(|token| token.span.contains(*word));
        spans.extend(word_at(text, anchor).filter(is_in_token));
        spans.retain(|span| !span.is_empty() && span.touches(offset) && span.start <= anchor && anchor < span.end);
        spans.sort_by_key(|span| span.len());
        spans.dedup_by(|next, last| next == last || !next.contains(*last));
        spans.truncate(ENCLOSING_RANGES - 1);
        spans.push(Span::new(0, text.len()));
        spans.dedup();
        spans
    }
}

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '$')
}

/// The word that holds the character at `offset`.
pub(super) fn word_at(text: &str, offset: u32) -> Option<Span> {
    let (before, after) = text.split_at_checked(offset as usize)?;
    let end = text.len() - after.trim_start_matches(is_word_char).len();
    (end > before.len()).then(|| Span::new(before.trim_end_matches(is_word_char).len(), end))
}

/// The character that a cursor stands for: the next, unless that is blank and the one before is not.
pub fn token_anchor(text: &str, offset: u32) -> u32 {
    anchor(text, offset, |c| !c.is_whitespace())
}

/// Like [`token_anchor`], but a word that ends at the cursor also wins over the sign after it.
pub fn word_anchor(text: &str, offset: u32) -> u32 {
    token_anchor(text, anchor(text, offset, is_word_char))
}

fn anchor(text: &str, offset: u32, is_wanted: fn(char) -> bool) -> u32 {
    let Some((before, after)) = text.split_at_checked(offset as usize) else { return offset };
    let previous = before.chars().next_back().filter(|&c| is_wanted(c) && !after.starts_with(is_wanted));
    offset - previous.map_or(0, |c| c.len_utf8() as u32)
}
