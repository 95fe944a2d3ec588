//! Names in stylesheets: selectors, `composes`, `@extend`, `@value`, animations and Less calls.

use rustc_hash::FxHashSet;

use crate::project::{Flavor, resolve_file};
use crate::providers::MARKER;
use crate::providers::classes::mention::{Fragment, Mentions, Name, NameForm, Namespace, new_mention};
use crate::providers::classes::sheets::unit::Unit;
use crate::stylesheets::idents::is_animation_keyword;
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::{Block, NameKind};
use crate::stylesheets::tailwind::candidate;
use crate::syntax::Document;
use crate::syntax::sheet::selector::PartKind;
use crate::syntax::sheet::{ItemKind, Token, TokenKind, selector, word_pattern};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Known, Snapshot, Why};

pub fn find(ws: &Snapshot, file: &FilePath, document: &Document) -> Mentions {
    let text = document.text();
    let mut finder = SheetMentions { ws, file, text, values: FxHashSet::default(), found: Vec::new() };
    for sheet in document.sheets().iter().filter(|sheet| Block::of(sheet).is_some()) {
        for item in &sheet.items {
            let statement = Statement::new(text, sheet, item);
            finder.uses(&statement);
            finder.definitions(&statement);
        }
    }
    for sheet in document.sheets().iter().filter(|sheet| Block::of(sheet).is_none()) {
        sheet.items.iter().for_each(|item| finder.inline_animation(&Statement::new(text, sheet, item)));
    }
    finder.found
}

struct SheetMentions<'a> {
    ws: &'a Snapshot,
    file: &'a FilePath,
    text: &'a str,
    /// The `@value`s so far.
    values: FxHashSet<&'a str>,
    found: Mentions,
}

impl SheetMentions<'_> {
    fn definitions(&mut self, statement: &Statement<'_>) {
        for name in statement.plain_names() {
            if let Some(imported) = name.imported {
                self.add(imported, self.keys_of_loaded(statement));
            }
            self.values.extend((statement.keyword == "value").then(|| name.span.of(self.text)));
            self.add(name.span, Namespace::Selector);
        }
        for part in statement.selectors().iter().flat_map(|selector| &selector.parts) {
            match part.kind {
                PartKind::Class | PartKind::Id => self.add(part.name, Namespace::Selector),
                PartKind::Parent if !part.name.is_empty() => self.add(part.name, Namespace::Selector),
                PartKind::Tag if part.name.of(self.text).starts_with(['#', '@']) => {
                    self.add(part.name, Namespace::Selector)
                }
                PartKind::Extended => self.add(part.name, own(NameKind::Class)),
                _ => {}
            }
        }
    }

    fn uses(&mut self, statement: &Statement<'_>) {
        let (item, text) = (statement.item, self.text);
        let words_in = |tokens: &[Token]| {
            let is_variable = |word: &Span| text[..word.start as usize].ends_with(['$', '@']);
            let words = tokens.iter().filter(|token| token.kind == TokenKind::Word).map(|token| token.span);
            words.filter(|word| !is_variable(word)).collect::<Vec<_>>()
        };
        let head = item.head.of(text);
        if item.kind == ItemKind::Declaration && matches!(head, "composes" | "compose-with") {
            let tokens = statement.tokens(item.value);
            for list in tokens.split(|token| token.is(b',')) {
                let from = list.iter().position(|token| token.span.of(text) == "from");
                let namespace = match from.map(|from| list.get(from + 1)) {
                    None if list.iter().all(|token| !token.is(b'(')) => {
                        Namespace::Sheet { kind: NameKind::Class, must_exist: true }
                    }
                    Some(Some(path)) if path.kind == TokenKind::String => self.keys_of(path.content(), statement),
                    _ => Namespace::Page(NameKind::Class),
                };
                let names =
                    words_in(&list[..from.unwrap_or(list.len())]).into_iter().filter(|word| word.of(text) != "global");
                names.for_each(|name| self.add(name, namespace.clone()));
            }
        } else if statement.keyword == "extend" || item.kind == ItemKind::Call && head.starts_with('&') {
            let list = if item.kind == ItemKind::Call { item.head } else { item.value };
            let selectors = selector::parse(text, list, statement.sheet.syntax);
            let classes = selectors
                .iter()
                .flat_map(|selector| &selector.parts)
                .filter(|part| matches!(part.kind, PartKind::Class | PartKind::Extended));
            classes.for_each(|part| self.add(part.name, own(NameKind::Class)));
        } else if let Some(name) = statement.included_mixin().filter(|_| item.kind == ItemKind::Call) {
            self.add(name, own(NameKind::Class));
        } else if statement.keyword == "apply" {
            let names =
                item.value.of(text).split_whitespace().map(|word| candidate::base(word).trim_start_matches('.'));
            for name in names.filter(|name| words(name).eq([*name]) && *name != "important") {
                self.add(Span::locate(text, name), Namespace::Utility { is_applied: true });
            }
        } else {
            let property = statement.property();
            let is_animation = ["animation", "animation-name"].iter().any(|name| property.ends_with(name))
                || property.starts_with("--animate-");
            let is_import = statement.keyword == "value" && !statement.sheet.loads_of(text, item).is_empty();
            if !is_import && (is_animation || !self.values.is_empty()) {
                for word in words_in(&statement.tokens(item.value)) {
                    let name = word.of(text);
                    if self.values.contains(name) {
                        self.add(word, own(NameKind::Value));
                    } else if is_animation
                        && (name.contains(MARKER) || !name.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
                    {
                        self.add(word, own(NameKind::Keyframes));
                    }
                }
            }
        }
    }

    /// The style of a single element may play keyframes: `style="animation: fade 1s"`.
    fn inline_animation(&mut self, statement: &Statement<'_>) {
        if !matches!(statement.item.head.of(self.text), "animation" | "animation-name") {
            return;
        }
        for token in statement.tokens(statement.item.value).into_iter().filter(|token| token.kind == TokenKind::Word) {
            let name = token.span.of(self.text);
            let is_name = name.starts_with(char::is_alphabetic) && words(name).eq([name]);
            if is_name && !is_animation_keyword(name) {
                self.add(token.span, Namespace::Page(NameKind::Keyframes));
            }
        }
    }

    fn keys_of_loaded(&self, statement: &Statement<'_>) -> Namespace {
        let load = statement.sheet.loads_of(self.text, statement.item).into_iter().next();
        self.keys_of(load.map_or(statement.item.value, |load| load.path), statement)
    }

    fn keys_of(&self, path: Span, statement: &Statement<'_>) -> Namespace {
        let file = resolve_file(self.ws, self.file, path.of(self.text), Flavor::Sheet(statement.sheet.syntax));
        let modules =
            file.map_or_else(|| Known::gap(self.file.at(path), Why::Unresolved), |it| Known::one(Unit::of_file(&it)));
        Namespace::Keys(modules.into())
    }

    fn add(&mut self, span: Span, namespace: Namespace) {
        let pattern = word_pattern(span.of(self.text));
        let name = match pattern.as_exact() {
            Some(name) => Name::Written(name.clone()),
            None => {
                let pieces = pattern.pieces().flat_map(|piece| [Fragment::Unknown, Fragment::Text(piece.into())]);
                Name::Computed(pieces.skip(1).collect())
            }
        };
        self.found.push(new_mention(span, namespace, name, NameForm::Css));
    }
}

fn own(kind: NameKind) -> Namespace {
    Namespace::Sheet { kind, must_exist: false }
}
