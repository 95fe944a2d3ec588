//! The keys of Sass maps, as far as the maps are written out.

use smol_str::SmolStr;

use super::resolve::Resolver;
use super::sites::{self, arguments_of};
use super::{Member, MemberKind, normalized};
use crate::syntax::sheet::{Token, TokenKind};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

/// The functions that give a map with the keys of all their arguments.
const MERGERS: [&str; 3] = ["merge", "map-merge", "deep-merge"];

pub struct MapEntry {
    pub key: Member,
    pub value: Span,
}

/// The entries of the map that a variable holds, or of the one that lies under `path` in it.
pub fn entries(resolver: &Resolver<'_>, variable: Span, path: &[SmolStr]) -> Vec<MapEntry> {
    let mut reader = MapReader { ws: resolver.ws, seen: Vec::new() };
    let mut entries = reader.of_value(resolver.file, Span { start: variable.start - 1, ..variable });
    for key in path {
        let inner = entries.into_iter().filter(|entry| entry.key.name == *key);
        entries = inner.flat_map(|entry| reader.of_value(&entry.key.file, entry.value)).collect();
    }
    entries
}

pub(super) fn keys_named(resolver: &Resolver<'_>, variable: Span, path: &[SmolStr], name: &str) -> Vec<Member> {
    entries(resolver, variable, path).into_iter().map(|entry| entry.key).filter(|key| key.name == name).collect()
}

struct MapReader<'a> {
    ws: &'a Snapshot,
    /// The variables that have been read, as one may be merged into itself.
    seen: Vec<Member>,
}

impl MapReader<'_> {
    fn of_value(&mut self, file: &FilePath, value: Span) -> Vec<MapEntry> {
        let Some(document) = self.ws.document(file) else { return Vec::new() };
        let Some(sheet) = document.sheets().iter().find(|sheet| sheet.span.contains(value)) else { return Vec::new() };
        let text = document.text();
        let tokens: Vec<Token> = sheet.tokens(text, value).collect();
        let without_namespace = match &tokens[..] {
            [_, dot, rest @ ..] if dot.is(b'.') => rest,
            all => all,
        };
        match without_namespace {
            [sigil, name, ..] if sigil.is(b'$') => self.of_variable(file, name.span),
            [function, rest @ ..] if MERGERS.contains(&&*normalized(function.span.of(text))) => {
                // The later map wins, so its entries come first.
                let maps = arguments_of(rest).into_iter().rev().filter_map(span_of);
                maps.flat_map(|map| self.of_value(file, map)).collect()
            }
            map => arguments_of(map).into_iter().filter_map(|entry| read_entry(file, text, entry)).collect(),
        }
    }

    fn of_variable(&mut self, file: &FilePath, name: Span) -> Vec<MapEntry> {
        let resolver = Resolver::new(self.ws, file);
        let variables =
            resolver.sites.reference_at(name).map(|it| resolver.resolve(it).ignoring_gaps()).unwrap_or_default();
        let mut entries = Vec::new();
        for variable in variables {
            if self.seen.contains(&variable) || self.seen.len() > crate::text::limits::CHAIN_DEPTH {
                continue;
            }
            self.seen.push(variable.clone());
            let value = sites::of(self.ws, &variable.file).declaration_at(variable.span).map(|it| it.value);
            entries.extend(value.into_iter().flat_map(|value| self.of_value(&variable.file, value)));
        }
        entries
    }
}

fn read_entry(file: &FilePath, text: &str, tokens: &[Token]) -> Option<MapEntry> {
    let [key, colon, value @ ..] = tokens else { return None };
    let (span, name) = (key.content(), key.content().of(text));
    let is_written = matches!(key.kind, TokenKind::Word | TokenKind::String) && !name.contains('{') && colon.is(b':');
    let key = Member { file: file.clone(), span, kind: MemberKind::MapKey, name: name.into(), is_global: true };
    Some(MapEntry { key, value: span_of(value).filter(|_| is_written)? })
}

fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}
