use super::ask_providers;
use crate::providers::{Provider, mention_at};
use crate::text::{Markdown, Span};
use crate::workspace::{FilePath, Snapshot};

pub struct Hover {
    pub span: Span,
    pub contents: Markdown,
}

pub fn hover(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Hover> {
    ask_providers!(specific ws, file, describe(ws, file, offset)).into_iter().reduce(|mut all: Hover, next| {
        all.contents.section(&next.contents);
        all
    })
}

fn describe<P: Provider>(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Hover> {
    let mention = mention_at::<P>(ws, file, offset)?;
    let contents = P::describe(ws, file, &mention).filter(|contents| !contents.is_empty())?;
    Some(Hover { span: mention.span, contents })
}
