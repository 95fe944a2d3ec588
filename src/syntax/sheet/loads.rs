//! The places where a stylesheet names another file.

use super::{Host, Item, ItemKind, Sheet, SheetSyntax, StyleBlock, Token, TokenKind};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadKind {
    /// `@import`, `@use`, `@forward`, `meta.load-css` and `<style src>`: its rules become this stylesheet's.
    Rules,
    /// Less's `@import (reference)` and Tailwind's `@reference`: its rules do not.
    Reference,
    /// `composes: … from` and `@value … from`.
    Names,
    /// `url()` and its like, in a value.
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

    /// Returns the string after `from`, or the one that a `@value` holds: `@value colors: './colors.css'`.
    fn path_of_names(&self, text: &str, source: Token) -> Option<Token> {
        if source.kind == TokenKind::String {
            return Some(source);
        }
        let mut values = self.items.iter().filter(|item| item.keyword(text).is_some_and(|keyword| keyword == "value"));
        values.find_map(|value| match self.tokens(text, value.value).collect::<Vec<_>>()[..] {
            [name, path] | [name, _, path] if name.span.of(text) == source.span.of(text) => {
                Some(path).filter(|path| path.kind == TokenKind::String)
            }
            _ => None,
        })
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
            let sources = tokens.windows(2).filter(|pair| pair[0].span.of(text) == "from");
            let paths = sources.filter_map(|pair| self.path_of_names(text, pair[1]));
            paths.map(|path| load(LoadKind::Names)(&path)).collect()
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
            _ => asset_paths(text, &tokens)
                .into_iter()
                .map(|path| Load { kind: LoadKind::Asset, path, is_import })
                .collect(),
        }
    }
}

/// The paths in `url()`, in `image-set()` and in Less's `data-uri()`. `tokens` are those of a value.
pub fn asset_paths(text: &str, tokens: &[Token]) -> Vec<Span> {
    let (mut paths, mut open_functions) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let is_last = || tokens.get(at + 1).is_some_and(|next| next.is(b')'));
        let is_path = match (token.kind, open_functions.last().map(String::as_str)) {
            (TokenKind::Url, _) => true,
            // In `url('a' + $b)` the string is only a part of the path.
            (TokenKind::String, Some("url" | "data-uri")) => is_last() && !tokens[at - 1].is(b'+'),
            (TokenKind::String, Some("image-set" | "-webkit-image-set")) => true,
            _ => false,
        };
        paths.extend(is_path.then(|| token.content()));
        if token.is(b'(') {
            open_functions
                .push(at.checked_sub(1).map_or("", |before| tokens[before].span.of(text)).to_ascii_lowercase());
        } else if token.is(b')') {
            open_functions.pop();
        }
    }
    paths
}
