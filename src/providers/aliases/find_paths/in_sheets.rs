//! The paths in a stylesheet.

use rustc_hash::FxHashSet;

use super::{PathFinder, Presence, WrittenPath};
use crate::project::paths::PathRule;
use crate::project::{Flavor, is_relative};
use crate::stylesheets::resolve::resolve;
use crate::stylesheets::sites;
use crate::syntax::sheet::{Host, Item, LoadKind, Sheet, SheetSyntax, Token, TokenKind};
use crate::text::Span;

impl PathFinder<'_> {
    pub(super) fn sheet_loads(&mut self) {
        for sheet in self.document.sheets() {
            // A script may fill in the paths of its template, and no build resolves most of them.
            let is_in_script = matches!(sheet.host, Host::Template(_));
            self.loads_of(sheet, if is_in_script { Presence::Unknown } else { Presence::Required });
        }
    }

    pub(super) fn loads_of(&mut self, sheet: &Sheet, presence: Presence) {
        if let Some(source) = sheet.src() {
            let rule = PathRule::Import(Flavor::of_load(&source, sheet.syntax));
            self.add(WrittenPath::new(self.text, source.path, rule, presence));
        }
        // Several rules may load one path, if a `@value` holds it.
        let mut seen = FxHashSet::default();
        for item in &sheet.items {
            for load in sheet.loads_of(self.text, item).into_iter().filter(|load| seen.insert(load.path)) {
                let is_option =
                    |token: Token| token.span.end <= load.path.start && token.span.of(self.text) == "optional";
                let is_optional =
                    sheet.syntax == SheetSyntax::Less && sheet.tokens(self.text, item.value).any(is_option);
                let presence = if is_optional { Presence::Optional } else { presence };
                let rule = match load.kind {
                    LoadKind::Asset => PathRule::Url,
                    _ => PathRule::Import(Flavor::of_load(&load, sheet.syntax)),
                };
                // css-loader drops the `~` of `~./a.css`.
                let has_tilde = load.path.of(self.text).strip_prefix('~').is_some_and(is_relative);
                let span = load.path.shrink(usize::from(has_tilde), 0);
                self.add(
                    self.after_variable(span, rule)
                        .unwrap_or_else(|| WrittenPath::new(self.text, span, rule, presence)),
                );
            }
        }
    }

    /// The `sky.png` of `url('#{$images}/sky.png')`, if the variable is declared once, as a string.
    fn after_variable(&self, path: Span, rule: PathRule) -> Option<WrittenPath> {
        let written = path.of(self.text);
        let (hole, rest) =
            written.split_once('}').filter(|_| written.starts_with("#{") || written.starts_with("@{"))?;
        let (hole, own) = (Span::locate(self.text, hole), sites::of(self.ws, self.file));
        let variable = own.references.iter().find(|it| hole.contains(it.span) && it.span.end == hole.end)?;
        let member = resolve(self.ws, self.file, variable).only().filter(|_| !rest.contains('{'))?;
        let (document, value) =
            (self.ws.document(&member.file)?, sites::of(self.ws, &member.file).declaration_at(member.span)?.value);
        let sheet = document.sheets().iter().find(|sheet| sheet.span.contains(value))?;
        let tokens: Vec<Token> = sheet.tokens(document.text(), value).take_while(|token| !token.is(b'!')).collect();
        let [string @ Token { kind: TokenKind::String, .. }] = tokens[..] else { return None };
        let name = rest.trim_start_matches('/');
        let start = format!("{}{}", string.content().of(document.text()), &rest[..rest.len() - name.len()]);
        Some(WrittenPath::new(self.text, Span::locate(self.text, name), rule, Presence::Unknown).starting_with(&start))
    }

    /// Tailwind's `@config`, `@plugin`, `@source` and `@import "tailwindcss" source("…")`.
    pub(super) fn sheet_options(&mut self) {
        for sheet in self.document.sheets() {
            sheet.items.iter().for_each(|item| self.sheet_option(sheet, item));
        }
    }

    fn sheet_option(&mut self, sheet: &Sheet, item: &Item) {
        let Some(keyword) = item.keyword(self.text) else { return };
        if !matches!(&*keyword, "config" | "plugin" | "source" | "import") {
            return;
        }
        let tokens: Vec<Token> = sheet.tokens(self.text, item.value).collect();
        for (at, string) in tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::String) {
            let function =
                at.checked_sub(2).filter(|_| tokens[at - 1].is(b'(')).map(|name| tokens[name].span.of(self.text));
            match (&*keyword, function) {
                ("config" | "plugin", None) => self.add_unchecked(string.content(), PathRule::Import(Flavor::Script)),
                ("source", None) | ("import", Some("source")) => self.add_glob(string.content(), PathRule::Beside),
                _ => {}
            }
        }
    }
}
