//! Document symbols, folding, selection ranges and scopes. Each answers `None` while the outline is off.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::providers::outline::{self, Fold, Nesting, Outline, Surroundings, SyntaxScope};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

/// A fold in whole lines.
pub struct Folding {
    pub fold: Fold,
    pub first_line: u32,
    pub last_line: u32,
}

pub fn outline(ws: &Snapshot, file: &FilePath) -> Option<Arc<Outline>> {
    outline::is_on_for(ws, file).then(|| outline::outline(ws, file))?
}

/// In source order. Over the limit, the most deeply nested are left out.
pub fn folding(ws: &Snapshot, file: &FilePath, limit: usize) -> Option<Vec<Folding>> {
    let (outline, document) = (outline(ws, file)?, ws.document(file)?);
    let source = document.source();
    let in_lines =
        |&fold: &Fold| Folding { fold, first_line: fold.first_line(source), last_line: fold.last_line(source) };
    let mut all: Vec<Folding> = outline.folds.iter().map(in_lines).collect();
    // A line on which the next fold starts, as in `b) {`, must stay in view.
    let first_lines: Vec<u32> = all.iter().map(|folding| folding.first_line).collect();
    for folding in &mut all {
        folding.last_line -= u32::from(first_lines.binary_search(&folding.last_line).is_ok());
    }
    all.retain(|folding| folding.last_line > folding.first_line);
    if all.len() > limit {
        let lines = all.iter().map(|folding| Span { start: folding.first_line, end: folding.last_line });
        let mut by_depth: Vec<_> = Nesting::new(lines.collect()).depths().into_iter().zip(all).collect();
        by_depth.sort_by_key(|(depth, _)| *depth);
        all = by_depth.into_iter().take(limit).map(|(_, folding)| folding).collect();
        all.sort_by_key(|folding| folding.first_line);
    }
    Some(all)
}

/// For each offset, ever larger spans around it.
pub fn selections(ws: &Snapshot, file: &FilePath, offsets: &[u32]) -> Option<Vec<Vec<Span>>> {
    outline::is_on_for(ws, file).then(|| outline::selections(ws, file, offsets))?
}

pub fn scope_at(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Surroundings> {
    outline::is_on_for(ws, file).then(|| scope_on_demand(ws, file, offset))?
}

/// Whatever `outline.enable` says, for a command that asks for nothing else.
pub fn scope_on_demand(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Surroundings> {
    outline::scope_at(ws, file, offset)
}

/// The one JSON shape of both front ends, which differ only in how they write a range.
pub fn scope_as_json(around: &Surroundings, text: &str, range: impl Fn(Span) -> Value) -> Value {
    let token =
        |token: &SyntaxScope| json!({ "kind": *token.kind, "text": token.span.of(text), "range": range(token.span) });
    let scope = |scope: &SyntaxScope| json!({ "kind": *scope.kind, "name": scope.name, "range": range(scope.span) });
    json!({
        "language": *around.language,
        "token": around.token.as_ref().map(token),
        "scopes": around.scopes.iter().map(scope).collect::<Value>(),
        "style": around.style.as_ref().map(|style| json!({
            "role": style.role.map(|role| role.to_string()),
            "selector": style.selector,
            "property": style.property,
        })),
    })
}
