use super::ask_providers;
use super::diagnostics::{mistakes, unused};
use crate::providers::{Describes, Role, Unchecked, mention_at};
use crate::text::{Markdown, Span};
use crate::workspace::{FilePath, Snapshot};

pub struct Hover {
    pub span: Span,
    pub contents: Markdown,
}

pub fn hover(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Hover> {
    let hovers = ask_providers!(specific Describes, ws, file, describe(ws, file, offset));
    hovers.into_iter().reduce(|mut all: Hover, next| {
        all.contents.section(&next.contents);
        all
    })
}

fn describe<P: Describes>(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Hover> {
    let mention = mention_at::<P>(ws, file, offset)?;
    let mut contents = P::describe(ws, file, &mention).unwrap_or_default();
    // A use that leads somewhere has passed its check.
    let findings = match mention.role {
        _ if !P::CAN_BE_UNCHECKED => None,
        Role::Declaration => Some(unused(ws, file)),
        _ => {
            let leads_nowhere = || P::declarations(ws, file, &P::resolve(ws, file, &mention)).is_empty();
            (contents.is_empty() || leads_nowhere()).then(|| mistakes(ws, file))
        }
    };
    let mut unchecked = findings.iter().flat_map(|findings| &findings.unchecked);
    if let Some(Unchecked { gap, .. }) = unchecked.find(|name| name.span == mention.span) {
        let what = if mention.role == Role::Declaration { "Cannot tell whether this is unused" } else { "Not checked" };
        contents.paragraph().text(&format!("{what}. {}: {}.", gap.place(ws), gap.why));
    }
    (!contents.is_empty()).then_some(Hover { span: mention.span, contents })
}
