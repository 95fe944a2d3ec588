//! Custom media queries: from `@media (--narrow)` to `@custom-media --narrow (max-width: 40rem)`.

use std::sync::Arc;

use smol_str::SmolStr;

use super::{Completes, Completion, Describes, Icon, MARKER, Mention, Provider, Role, mention_at, mentions};
use crate::project::loaded_sheets;
use crate::syntax::sheet::Token;
use crate::syntax::{Document, Language};
use crate::text::{Markdown, Span, one_line, shortcut};
use crate::workspace::settings::ProviderName;
use crate::workspace::{FilePath, Known, Location, Snapshot};

const KEYWORD: &str = "@custom-media";

pub struct CustomMedia;

#[derive(Clone)]
pub struct Query {
    name: SmolStr,
    /// The at-rule that the name stands in.
    statement: Span,
}

impl Provider for CustomMedia {
    const NAME: ProviderName = ProviderName::Variables;
    type MentionData = Query;
    type Symbol = SmolStr;

    fn reads(language: Language) -> bool {
        language.has_sheets()
    }

    fn find_mentions(_: &Snapshot, _: &FilePath, document: &Arc<Document>) -> Vec<Mention<Query>> {
        let (text, mut found) = (document.text(), Vec::new());
        if !shortcut::may_hold(text, &["media"]) {
            return found;
        }
        for sheet in document.sheets() {
            for item in sheet.items.iter().filter(|item| matches!(item.head.of(text), "@media" | KEYWORD)) {
                let is_name = |token: &Token| token.span.of(text).starts_with("--") || token.span.of(text) == MARKER;
                let mention = |token: &Token, role| {
                    let data = Query { name: token.span.of(text).into(), statement: item.head.to(item.value) };
                    Mention { span: token.span, role, data }
                };
                let tokens: Vec<Token> = sheet.tokens(text, item.value).collect();
                let declared = tokens.first().filter(|first| item.head.of(text) == KEYWORD && is_name(first));
                found.extend(declared.map(|name| mention(name, Role::Declaration)));
                // The bracket of `var(--x)` follows a word directly.
                let opens_condition = |it: &Token| it.is(b'(') && !text[..it.span.start as usize].ends_with("var");
                let used = tokens.windows(2).filter(|pair| opens_condition(&pair[0]) && is_name(&pair[1]));
                found.extend(used.map(|pair| mention(&pair[1], Role::Use)));
            }
        }
        found
    }

    fn resolve(_: &Snapshot, _: &FilePath, mention: &Mention<Query>) -> Vec<SmolStr> {
        vec![mention.data.name.clone()]
    }

    fn declarations(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Vec<Location> {
        let wanted = declared(ws, from).into_iter().filter(|(_, mention)| names.contains(&mention.data.name));
        wanted.map(|(file, mention)| file.at(mention.span)).collect()
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Known<FilePath> {
        ws.candidates(from, names, Self::reads)
    }
}

impl Describes for CustomMedia {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<Query>) -> Option<Markdown> {
        let (file, found) = declared(ws, file).into_iter().find(|(_, it)| it.data.name == mention.data.name)?;
        Some(show(ws, &file, &found))
    }
}

impl Completes for CustomMedia {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        let Some(typed) = mention_at::<Self>(ws, file, marker.start).filter(|it| it.role == Role::Use) else {
            return Vec::new();
        };
        let mut all = declared(ws, file);
        all.sort_by(|(_, a), (_, b)| a.data.name.cmp(&b.data.name));
        all.dedup_by(|(_, a), (_, b)| a.data.name == b.data.name);
        let complete = |(file, mention): (FilePath, Mention<Query>)| {
            Completion::new(&mention.data.name, Icon::Variable, typed.span)
                .documented(move |ws| show(ws, &file, &mention))
        };
        all.into_iter().map(complete).collect()
    }
}

/// A build may put the declarations before each stylesheet, so all of the workspace count. The nearest come first.
fn declared(ws: &Snapshot, from: &FilePath) -> Vec<(FilePath, Mention<Query>)> {
    let others = ws.candidates(from, &[KEYWORD], CustomMedia::reads).ignoring_gaps();
    let mut found = Vec::new();
    for file in loaded_sheets::by_nearness(ws, from, others) {
        let all = mentions::<CustomMedia>(ws, &file);
        found.extend(all.iter().filter(|it| it.role == Role::Declaration).map(|it| (file.clone(), it.clone())));
    }
    found
}

fn show(ws: &Snapshot, file: &FilePath, declaration: &Mention<Query>) -> Markdown {
    let mut shown = Markdown::new();
    if let Some(document) = ws.document(file) {
        shown.code_block("css", &one_line(declaration.data.statement.of(document.text())));
    }
    shown.text(&ws.display(file));
    shown
}
