//! The places where a stylesheet names another file.

use super::{Host, Item, ItemKind, Sheet, SheetSyntax, StyleBlock, Token, TokenKind};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadKind {
    /// `@import`, `@use`, `@forward`, `meta.load-css` and `<style src>`: its rules become this sheet's.
    Rules,
    /// Less's `@import (reference)` and Tailwind's `@reference`: its rules do not.
    Reference,
    /// `composes: … from` and `@value … from`.
    Names,
    /// `url()` in a value.
    Asset,
}

#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub kind: LoadKind,
    /// Without quotes.
    pub path: Span,
    /// Whether the rule is `@import`.
    pub is_import: bool,
}

impl Sheet {
    pub fn loads<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Load> + 'a {
        self.src().into_iter().chain(self.items.iter().flat_map(move |item| self.loads_of(text, item)))
    }

    /// The file that `<style src>` stands for.
    pub fn src(&self) -> Option<Load> {
        match self.host {
            Host::Block(StyleBlock { src: Some(path), .. }) => {
                Some(Load { kind: LoadKind::Rules, path, is_import: false })
            }
            _ => None,
        }
    }

    pub fn loads_of(&self, text: &str, item: &Item) -> Vec<Load> {
        let value = item.value.of(text);
        if item.kind != ItemKind::AtRule && !value.contains(['(', '"', '\'']) {
            return Vec::new();
        }
        let tokens: Vec<Token> = self.tokens(text, item.value).collect();
        let is_import = item.keyword(text).is_some_and(|keyword| keyword == "import");
        let load = |kind| move |token: &Token| Load { kind, path: token.content(), is_import };
        let is_path = |token: &&Token| matches!(token.kind, TokenKind::String | TokenKind::Url);
        let first_path = |kind| tokens.iter().find(is_path).map(load(kind)).into_iter().collect();
        let after_from = || {
            let from =
                tokens.windows(2).filter(|pair| pair[0].span.of(text) == "from" && pair[1].kind == TokenKind::String);
            from.map(|pair| load(LoadKind::Names)(&pair[1])).collect()
        };
        match item.keyword(text).as_deref() {
            Some("import") if self.syntax == SheetSyntax::Sass && !value.contains(['"', '\'', '(']) => value
                .split(',')
                .map(|path| Load { kind: LoadKind::Rules, path: Span::locate(text, path.trim()), is_import })
                .collect(),
            Some("import") => {
                let mut options = tokens.iter().take_while(|token| !is_path(token));
                let is_reference = options.any(|option| option.span.of(text) == "reference");
                let kind = if is_reference { LoadKind::Reference } else { LoadKind::Rules };
                if self.syntax.is_sass() {
                    tokens.iter().filter(is_path).map(load(kind)).collect()
                } else {
                    first_path(kind)
                }
            }
            Some("use" | "forward" | "require") => first_path(LoadKind::Rules),
            Some("reference") => first_path(LoadKind::Reference),
            Some("include") if tokens.iter().take(3).any(|token| token.span.of(text) == "load-css") => {
                first_path(LoadKind::Rules)
            }
            Some("value") => after_from(),
            None if item.head.of(text) == "composes" => after_from(),
            _ => {
                let urls = tokens.windows(3).filter(|run| {
                    let is_whole =
                        run[2].kind == TokenKind::Url || text[run[2].span.end as usize..].trim_start().starts_with(')');
                    run[0].span.of(text).eq_ignore_ascii_case("url") && run[1].is(b'(') && is_path(&&run[2]) && is_whole
                });
                urls.map(|run| load(LoadKind::Asset)(&run[2])).collect()
            }
        }
    }
}
