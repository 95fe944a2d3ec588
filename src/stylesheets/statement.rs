//! The names that one statement writes down, before its context is known.

use std::borrow::Cow;

use smol_str::SmolStr;

use super::table::NameKind;
use crate::syntax::sheet::selector::{Scope, Selector};
use crate::syntax::sheet::{Item, ItemKind, Sheet, SheetSyntax, Token, TokenKind, selector};
use crate::text::Span;

pub struct Statement<'a> {
    pub text: &'a str,
    pub sheet: &'a Sheet,
    pub item: &'a Item,
    pub keyword: SmolStr,
}

/// A name that is no part of a selector.
pub struct PlainName {
    pub kind: NameKind,
    pub span: Span,
    pub scope: Option<Scope>,
    /// For `@value a as b from '…'`, the `a`.
    pub imported: Option<Span>,
}

impl<'a> Statement<'a> {
    pub fn new(text: &'a str, sheet: &'a Sheet, item: &'a Item) -> Self {
        Self { text, sheet, item, keyword: item.keyword(text).unwrap_or_default() }
    }

    pub fn tokens(&self, span: Span) -> Vec<Token> {
        self.sheet.tokens(self.text, span).collect()
    }

    pub fn is_keyframes(&self) -> bool {
        self.keyword.ends_with("keyframes")
    }

    pub fn selectors(&self) -> Vec<Selector> {
        let is_keyframe = || {
            self.item
                .parent
                .is_some_and(|parent| Statement::new(self.text, self.sheet, &self.sheet.items[parent]).is_keyframes())
        };
        let list = match self.keyword.as_str() {
            "at-root" | "nest" | "scope" | "custom-selector" => self.item.value,
            _ if self.item.kind == ItemKind::Rule && !self.is_less_mixin() && !is_keyframe() => self.item.head,
            _ => return Vec::new(),
        };
        selector::parse(self.text, list, self.sheet.syntax)
    }

    pub fn plain_names(&self) -> Vec<PlainName> {
        let name = |kind, span| PlainName { kind, span, scope: None, imported: None };
        let is_exported =
            || self.item.parent.is_some_and(|parent| self.sheet.items[parent].head.of(self.text) == ":export");
        if self.item.kind == ItemKind::Declaration
            && is_exported()
            && !self.item.head.of(self.text).starts_with(['$', '@'])
        {
            return vec![name(NameKind::Value, self.item.head)];
        }
        if !self.is_keyframes() && !matches!(self.keyword.as_str(), "value" | "utility") {
            return Vec::new();
        }
        let tokens = self.tokens(self.item.value);
        let words = |tokens: &[Token]| {
            tokens.iter().filter(|token| token.kind == TokenKind::Word).map(|word| word.span).collect::<Vec<_>>()
        };
        let all = words(&tokens);
        let (Some(&first), Some(&last)) = (all.first(), all.last()) else { return Vec::new() };
        match (self.keyword.as_str(), &tokens[..]) {
            ("utility", _) => vec![name(NameKind::Class, first)],
            ("value", [list @ .., from, _]) if from.span.of(self.text) == "from" => {
                let entries = list.split(|token| token.is(b',')).map(words);
                entries
                    .filter_map(|entry| {
                        Some(PlainName { imported: entry.first().copied(), ..name(NameKind::Value, *entry.last()?) })
                    })
                    .collect()
            }
            ("value", _) => vec![name(NameKind::Value, first)],
            _ => {
                let is_global = all.len() > 1 && first.of(self.text) == "global";
                vec![PlainName { scope: is_global.then_some(Scope::Global), ..name(NameKind::Keyframes, last) }]
            }
        }
    }

    /// The classes that Less's `:extend(.a all)` stands in for wherever they are written.
    pub fn extended_everywhere(&self) -> Vec<SmolStr> {
        let head = self.item.head;
        let selectors = if head.of(self.text).contains(" all") {
            selector::parse(self.text, head, self.sheet.syntax)
        } else {
            Vec::new()
        };
        let parts = selectors.iter().flat_map(|selector| &selector.parts);
        parts
            .filter(|part| part.kind == selector::PartKind::Extended)
            .map(|part| part.name.of(self.text).into())
            .collect()
    }

    /// Whether its block gives no rules until it is included.
    pub fn is_mixin_definition(&self) -> bool {
        let is_of_sass = self.keyword == "mixin" && self.sheet.syntax.is_sass();
        is_of_sass && self.item.has_block || self.postcss_mixin().is_some() || self.is_less_mixin()
    }

    /// The name after `@define-mixin`.
    pub fn postcss_mixin(&self) -> Option<Span> {
        (self.keyword == "define-mixin" && self.item.has_block).then(|| self.mixin_name(self.item.value))?
    }

    /// The name of the property that it sets. In Sass, `animation: { name: fade }` sets `animation-name`.
    pub fn property(&self) -> Cow<'a, str> {
        let mut name =
            Cow::from(if self.item.kind == ItemKind::Declaration { self.item.head.of(self.text) } else { "" });
        let parents = std::iter::successors(self.item.parent, |&parent| self.sheet.items[parent].parent);
        for outer in parents.map(|parent| &self.sheet.items[parent]) {
            if !self.sheet.syntax.is_sass() || outer.kind != ItemKind::Declaration || name.is_empty() {
                break;
            }
            name = format!("{}-{name}", outer.head.of(self.text)).into();
        }
        name
    }

    /// The name of the mixin that this statement includes, without its namespace.
    pub fn included_mixin(&self) -> Option<Span> {
        match self.keyword.as_str() {
            "include" | "add-mixin" => self.mixin_name(self.item.value),
            "mixin" if self.sheet.syntax == SheetSyntax::Css => self.mixin_name(self.item.value),
            _ if self.item.kind == ItemKind::Call && self.item.head.of(self.text).starts_with(['.', '#']) => {
                self.mixin_name(self.item.head)
            }
            _ => None,
        }
    }

    /// `.name(…) {}`, which gives no class.
    pub fn is_less_mixin(&self) -> bool {
        self.sheet.syntax == SheetSyntax::Less
            && self.item.kind == ItemKind::Rule
            && matches!(&self.tokens(self.item.head)[..], [sign, _, bracket, ..] if (sign.is(b'.') || sign.is(b'#')) && bracket.is(b'('))
    }

    fn mixin_name(&self, span: Span) -> Option<Span> {
        let mut name = None;
        let mut expects_name = true;
        for token in self.sheet.tokens(self.text, span) {
            match token.kind {
                TokenKind::Word if expects_name => (name, expects_name) = (Some(token.span), false),
                TokenKind::Punct(b'.' | b'#' | b'>') => expects_name = true,
                _ => break,
            }
        }
        name
    }
}
