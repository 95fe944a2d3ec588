//! The parts of a selector list that name something.

use std::iter::Peekable;

use super::{SheetSyntax, Token, TokenKind, Tokens};
use crate::text::Span;

/// One selector of a list.
#[derive(Debug, Default)]
pub struct Selector {
    pub span: Span,
    pub parts: Vec<Part>,
    /// Set by a bare `:global` or `:local`, which also governs nested rules.
    pub final_scope: Option<Scope>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Local,
    Global,
    /// After Vue's `:deep()`: global in a scoped style, and nothing to a module.
    Deep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    Class,
    Id,
    /// A tag name, or an interpolation that stands where one could.
    Tag,
    /// `&`; the name is its suffix, which may be empty.
    Parent,
    /// The name includes the colons.
    Pseudo,
    /// A class inside Less's `:extend()`.
    Extended,
}

#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub kind: PartKind,
    /// With its `.`, `#` or `&`.
    pub span: Span,
    pub name: Span,
    /// What `:global` or `:local` says of it; `None` if the enclosing rule decides.
    pub scope: Option<Scope>,
    /// Whether it describes the styled element itself, and not an ancestor, a sibling or an exception.
    pub is_subject: bool,
    /// Whether it stands in `:not()`.
    pub is_negated: bool,
    /// Equal for the parts that no combinator separates. Brackets go with what stands before them.
    pub compound: usize,
}

/// The selector itself, or a pseudo-class's brackets in it.
#[derive(Clone, Copy, Default)]
struct Level {
    scope: Option<Scope>,
    /// What `scope` goes back to after a comma.
    initial_scope: Option<Scope>,
    /// The first part of the compound selector being read.
    compound_start: usize,
    never_subject: bool,
    is_negated: bool,
    is_extend: bool,
    /// In `:deep(.a) .b`, Vue leaves `.b` unscoped too.
    opens_scope: bool,
}

pub fn parse(text: &str, span: Span, syntax: SheetSyntax) -> Vec<Selector> {
    let mut tokens = Tokens::new(text, span, syntax).peekable();
    let mut reader = SelectorReader {
        text,
        selector: Selector::default(),
        level: Level::default(),
        outer: Vec::new(),
        subjects: Vec::new(),
    };
    let mut selectors = Vec::new();
    let (mut after_combinator, mut started) = (false, false);
    while let Some(token) = tokens.next() {
        let is_guard = syntax == SheetSyntax::Less && after_combinator && token.span.of(text) == "when";
        match token.kind {
            _ if is_guard => break,
            TokenKind::Comment => {}
            // In Stylus a new line is a comma.
            TokenKind::Space
                if syntax == SheetSyntax::Stylus && reader.outer.is_empty() && token.span.of(text).contains('\n') =>
            {
                selectors.extend(started.then(|| reader.finish()));
                (after_combinator, started) = (false, false);
            }
            TokenKind::Space => after_combinator = true,
            TokenKind::Punct(b',') if reader.outer.is_empty() => {
                selectors.extend(started.then(|| reader.finish()));
                (after_combinator, started) = (false, false);
            }
            _ => {
                if !std::mem::replace(&mut started, true) {
                    reader.selector.span = token.span;
                }
                if std::mem::take(&mut after_combinator) && !token.is(b')') && !token.is(b',') {
                    reader.start_compound();
                }
                if [">>>", "/deep/"]
                    .iter()
                    .any(|deep| Span::empty(token.span.start).to(span).of(text).starts_with(deep))
                {
                    reader.level.scope = Some(Scope::Deep);
                }
                let end = reader.read(token, &mut tokens);
                reader.selector.span = reader.selector.span.to(end);
                after_combinator = matches!(token.kind, TokenKind::Punct(b'>' | b'+' | b'~'));
            }
        }
    }
    selectors.extend(started.then(|| reader.finish()));
    selectors
}

struct SelectorReader<'a> {
    text: &'a str,
    selector: Selector,
    level: Level,
    outer: Vec<Level>,
    /// The parts that no combinator has followed yet.
    subjects: Vec<usize>,
}

impl SelectorReader<'_> {
    /// Reads what starts with `token`, and returns the span of its last token.
    fn read(&mut self, token: Token, tokens: &mut Peekable<Tokens<'_>>) -> Span {
        let mut word = || tokens.next_if(|next| next.kind == TokenKind::Word).map(|word| word.span);
        match token.kind {
            TokenKind::Punct(sign @ (b'.' | b'#' | b'%')) => {
                let Some(name) = word() else { return token.span };
                match sign {
                    b'.' if self.level.is_extend => self.push(PartKind::Extended, token.span, name),
                    b'.' => self.push(PartKind::Class, token.span, name),
                    b'#' => self.push(PartKind::Id, token.span, name),
                    _ => name,
                }
            }
            TokenKind::Punct(b'&') => {
                self.push(PartKind::Parent, token.span, word().unwrap_or(Span::empty(token.span.end)))
            }
            TokenKind::Word if token.span.of(self.text).starts_with("#{&}") => {
                self.push(PartKind::Parent, token.span, token.span.shrink(4, 0))
            }
            TokenKind::Word => self.push(PartKind::Tag, token.span, token.span),
            TokenKind::Punct(b':') => self.pseudo(token, tokens),
            TokenKind::Punct(b'[') => tokens.find(|token| token.is(b']')).unwrap_or(token).span,
            TokenKind::Punct(b'(') => self.enter("", token.span),
            TokenKind::Punct(b')') => {
                let inner = self.level;
                self.level = self.outer.pop().unwrap_or(self.level);
                self.level.scope = Some(Scope::Deep).filter(|_| inner.opens_scope).or(self.level.scope);
                token.span
            }
            TokenKind::Punct(b',') => {
                self.level.scope = self.level.initial_scope;
                self.level.compound_start = self.selector.parts.len();
                token.span
            }
            _ => token.span,
        }
    }

    fn pseudo(&mut self, colon: Token, tokens: &mut Peekable<Tokens<'_>>) -> Span {
        let colons = tokens.next_if(|next| next.is(b':')).unwrap_or(colon);
        let Some(word) = tokens.next_if(|next| next.kind == TokenKind::Word) else { return colons.span };
        // Vue's `:slotted()` reaches into the parent's markup; the standard `::slotted()` does not.
        let name = match word.span.of(self.text) {
            "slotted" if colons == colon => "deep",
            name => name,
        };
        self.push(PartKind::Pseudo, colon.span, colon.span.to(word.span));
        match tokens.next_if(|next| next.is(b'(')) {
            Some(bracket) => self.enter(name, bracket.span),
            None => {
                self.level.scope = scope_named(name).or(self.level.scope);
                word.span
            }
        }
    }

    fn enter(&mut self, pseudo: &str, bracket: Span) -> Span {
        let scope = scope_named(pseudo).or(self.level.scope);
        let selects_same_element =
            scope_named(pseudo).is_some() || matches!(pseudo, "is" | "where" | "matches" | "slotted" | "host");
        self.outer.push(self.level);
        self.level = Level {
            scope,
            initial_scope: scope,
            compound_start: self.selector.parts.len(),
            never_subject: self.level.never_subject || !selects_same_element,
            is_negated: self.level.is_negated || pseudo == "not",
            is_extend: self.level.is_extend || pseudo == "extend",
            opens_scope: matches!(pseudo, "deep" | "v-deep"),
        };
        bracket
    }

    fn push(&mut self, kind: PartKind, sign: Span, name: Span) -> Span {
        if !self.level.never_subject {
            self.subjects.push(self.selector.parts.len());
        }
        let (scope, compound) = (self.level.scope, self.outer.first().unwrap_or(&self.level).compound_start);
        self.selector.parts.push(Part {
            kind,
            span: sign.to(name),
            name,
            scope,
            is_subject: false,
            is_negated: self.level.is_negated,
            compound,
        });
        name
    }

    fn start_compound(&mut self) {
        let kept = self.subjects.partition_point(|&part| part < self.level.compound_start);
        self.subjects.truncate(kept);
        self.level.compound_start = self.selector.parts.len();
    }

    fn finish(&mut self) -> Selector {
        for part in self.subjects.drain(..) {
            self.selector.parts[part].is_subject = true;
        }
        self.selector.final_scope = self.outer.first().unwrap_or(&self.level).scope;
        self.level = Level::default();
        std::mem::take(&mut self.selector)
    }
}

fn scope_named(pseudo: &str) -> Option<Scope> {
    match pseudo {
        "global" => Some(Scope::Global),
        "deep" | "ng-deep" | "host-context" | "v-deep" | "v-global" => Some(Scope::Deep),
        "local" => Some(Scope::Local),
        _ => None,
    }
}
