use super::ask_providers;
use super::diagnostics::mistakes;
use crate::providers::{Diagnostic, Fix, HasActions, mention_at};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub struct Action {
    pub fix: Fix,
    /// What it puts right, if that was reported.
    pub diagnostic: Option<Diagnostic>,
}

pub fn actions(ws: &Snapshot, file: &FilePath, span: Span) -> Vec<Action> {
    let mut actions = Vec::new();
    for diagnostic in mistakes(ws, file).diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(span)) {
        actions.extend(
            diagnostic.fixes.iter().map(|fix| Action { fix: fix.clone(), diagnostic: Some(diagnostic.clone()) }),
        );
    }
    for fix in ask_providers!(HasActions, ws, file, actions_of(ws, file, span.start)) {
        if actions.iter().all(|action| action.fix != fix) {
            actions.push(Action { fix, diagnostic: None });
        }
    }
    actions
}

fn actions_of<P: HasActions>(ws: &Snapshot, file: &FilePath, offset: u32) -> Vec<Fix> {
    mention_at::<P>(ws, file, offset).map(|mention| P::actions(ws, file, &mention)).unwrap_or_default()
}
