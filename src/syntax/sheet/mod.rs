//! CSS, SCSS, indented Sass, Less and Stylus, read into one model of rules, declarations and at-rules.
//!
//! The reader finds where statements start and end and nothing more, so it takes syntax it has
//! never seen and carries on after half-typed text. `docs/architecture.md` says why no crate does it.

mod braces;
mod indented;
mod loads;
mod nesting;
pub mod selector;
mod stylus;
mod tokens;

use smol_str::SmolStr;

pub use loads::{Load, LoadKind, asset_paths};
pub use tokens::{Token, TokenKind, Tokens, code_tokens, escape_name, word_pattern};

use super::markup::StyleScope;
use crate::text::Span;
use crate::text::limits::{self, Exceeded};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::VariantArray)]
pub enum SheetSyntax {
    Css,
    Scss,
    Sass,
    Less,
    Stylus,
}

impl SheetSyntax {
    pub fn name(self) -> &'static str {
        match self {
            SheetSyntax::Css => "css",
            SheetSyntax::Scss => "scss",
            SheetSyntax::Sass => "sass",
            SheetSyntax::Less => "less",
            SheetSyntax::Stylus => "stylus",
        }
    }

    pub fn is_indented(self) -> bool {
        matches!(self, SheetSyntax::Sass | SheetSyntax::Stylus)
    }

    /// Whether its variables and mixins are followed.
    pub fn has_members(self) -> bool {
        self.is_sass() || self == SheetSyntax::Less
    }

    pub fn is_sass(self) -> bool {
        matches!(self, SheetSyntax::Scss | SheetSyntax::Sass)
    }
}

/// Where a stylesheet stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Host {
    File,
    Block(StyleBlock),
    /// `style="…"`, which holds declarations only.
    Attribute,
    /// A string in a script.
    Template(TemplateScope),
}

/// What the rules of a script's template apply to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplateScope {
    /// The one element that is made of it: ``styled.p`…` ``.
    Element,
    /// The components that have it among their styles.
    Component,
    Global,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StyleBlock {
    pub scope: StyleScope,
    /// The name of Vue's `<style module>` in templates, `$style` unless given.
    pub module: Option<SmolStr>,
    /// The path in `<style src="…">`.
    pub src: Option<Span>,
}

#[derive(Debug)]
pub struct Sheet {
    pub span: Span,
    pub syntax: SheetSyntax,
    pub host: Host,
    /// In source order, each before its children.
    pub items: Vec<Item>,
    pub comments: Vec<Span>,
    /// Something was left open or made no sense, so rules may be missing.
    pub incomplete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// `head` is the selector list.
    Rule,
    /// `head` is the property or variable; `value` what follows the colon.
    Declaration,
    /// `head` is the keyword with its `@`, or Sass's `=` or `+`; `value` is the prelude.
    AtRule,
    /// A Less mixin call or `&:extend(…)`, all of it in `head`. A block passed to it is its block.
    Call,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub head: Span,
    pub value: Span,
    pub span: Span,
    pub has_block: bool,
    pub parent: Option<usize>,
    /// The index after the last descendant.
    pub end: usize,
}

impl Item {
    /// An at-rule's keyword in lower case, without `@`.
    pub fn keyword(&self, text: &str) -> Option<SmolStr> {
        (self.kind == ItemKind::AtRule).then(|| match self.head.of(text) {
            "=" => "mixin".into(),
            "+" => "include".into(),
            word => word.chars().skip(1).map(|c| c.to_ascii_lowercase()).collect(),
        })
    }
}

impl Sheet {
    pub fn parse(text: &str, span: Span, syntax: SheetSyntax, host: Host) -> Result<Sheet, Exceeded> {
        let sheet = Sheet { span, syntax, host, items: Vec::new(), comments: Vec::new(), incomplete: false };
        let mut builder = Builder { text, sheet, open: Vec::new() };
        match syntax {
            SheetSyntax::Sass => indented::read(&mut builder)?,
            SheetSyntax::Stylus => stylus::read(&mut builder)?,
            _ => braces::read(&mut builder)?,
        }
        builder.sheet.items.shrink_to_fit();
        Ok(builder.sheet)
    }

    /// The indices of an item's children, or of the top-level items.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = usize> {
        let (first, end) = parent.map_or((0, self.items.len()), |parent| (parent + 1, self.items[parent].end));
        let within = move |index: usize| (index < end).then_some(index);
        std::iter::successors(within(first), move |&child| within(self.items[child].end))
    }

    /// The indices of the items around this one, innermost first.
    pub fn ancestors(&self, item: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.items[item].parent, |&item| self.items[item].parent)
    }

    /// The tokens of a part of this stylesheet, without white space and comments.
    pub fn tokens<'a>(&self, text: &'a str, span: Span) -> impl Iterator<Item = Token> + use<'a> {
        Tokens::new(text, span, self.syntax).filter(|token| !token.is_trivia())
    }
}

/// What the two readers share: telling what a statement is, and nesting.
struct Builder<'a> {
    text: &'a str,
    sheet: Sheet,
    open: Vec<usize>,
}

impl Builder<'_> {
    /// Adds the statement in `span`, which holds no white space or comment at either end.
    fn add(&mut self, span: Span, has_block: bool) -> Result<(), Exceeded> {
        self.add_as(span, has_block, self.classify(span, has_block))
    }

    fn add_as(
        &mut self,
        span: Span,
        has_block: bool,
        (kind, head, value): (ItemKind, Span, Span),
    ) -> Result<(), Exceeded> {
        let index = self.sheet.items.len();
        let parent = self.open.last().copied();
        self.sheet.items.push(Item {
            kind,
            head,
            value: value.trim(self.text),
            span,
            has_block,
            parent,
            end: index + 1,
        });
        if has_block {
            self.open.push(index);
        }
        if self.open.len() > limits::NESTING_DEPTH { Err(Exceeded::Nesting) } else { Ok(()) }
    }

    fn close(&mut self, at: u32) {
        let end = self.sheet.items.len();
        match self.open.pop() {
            Some(index) => {
                let item = &mut self.sheet.items[index];
                (item.span.end, item.end) = (at.max(item.span.end), end);
            }
            None => self.sheet.incomplete = true,
        }
    }

    fn classify(&self, span: Span, has_block: bool) -> (ItemKind, Span, Span) {
        let syntax = self.sheet.syntax;
        let nothing = Span::empty(span.end);
        let after = |token: Token| Span { start: token.span.end, end: span.end };
        let mut tokens = self.sheet.tokens(self.text, span);
        let Some(first) = tokens.next() else { return (ItemKind::Rule, span, nothing) };
        let name = match first.kind {
            TokenKind::Word => Some(first),
            TokenKind::Punct(b'@' | b'$' | b'*' | b'=' | b'+') => {
                tokens.next().filter(|word| word.kind == TokenKind::Word && word.span.start == first.span.end)
            }
            _ => None,
        };
        let head = name.map_or(first.span, |name| first.span.to(name.span));
        let colon = name.and_then(|_| tokens.next()).filter(|token| token.is(b':'));
        let spaced = |colon: &Token| after(*colon).of(self.text).chars().next().is_none_or(char::is_whitespace);
        match (first.kind, colon) {
            (TokenKind::Punct(b'@'), Some(colon))
                if syntax == SheetSyntax::Less && (colon.span.start == head.end || spaced(&colon)) =>
            {
                (ItemKind::Declaration, head, after(colon))
            }
            (TokenKind::Punct(b'@'), _) => (ItemKind::AtRule, head, Span { start: head.end, end: span.end }),
            (TokenKind::Punct(b'=' | b'+'), _) if syntax == SheetSyntax::Sass && (name.is_some() || first.is(b'=')) => {
                (ItemKind::AtRule, first.span, after(first))
            }
            // With a block, `a:hover {` is a rule, while `font: {` and `--x:{` are not.
            (_, Some(colon)) if !has_block || spaced(&colon) || head.of(self.text).starts_with(['$', '-']) => {
                (ItemKind::Declaration, head, after(colon))
            }
            _ if has_block => (ItemKind::Rule, span, nothing),
            // A property that has no colon yet.
            (TokenKind::Word, _) if head == span => (ItemKind::Declaration, head, nothing),
            _ if syntax == SheetSyntax::Sass => (ItemKind::Rule, span, nothing),
            _ => (ItemKind::Call, span, nothing),
        }
    }
}

#[cfg(test)]
mod differential;
#[cfg(test)]
mod tests;
