use std::sync::Arc;

use strum::IntoEnumIterator;

use super::occurrences::Occurrences;
use super::{ask_providers, suppression};
use crate::providers::{Diagnostic, Provider, Purpose, Role};
use crate::syntax::Language;
use crate::text::Span;
use crate::workspace::settings::{Code, Severity};
use crate::workspace::{FilePath, Snapshot};

/// All that an editor shows for a file, in source order.
pub fn diagnostics(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let mut all = [&mistakes(ws, file)[..], &ws.memo(file, unused)].concat();
    all.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    all
}

/// What can be told without searching the workspace for uses.
pub fn mistakes(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Diagnostic>> {
    ws.memo(file, |ws, file| {
        as_configured(ws, file, || {
            let mut found = ask_providers!(ws, file, check(ws, file));
            found.extend(refusal(ws, file));
            found.extend(bad_settings(ws, file));
            found
        })
    })
}

fn unused(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let configuration = ws.configuration_of(file);
    let is_on =
        |code: &Code| code.is_unused() && configuration.settings.severity(*code, Severity::Hint) != Severity::Off;
    as_configured(ws, file, || {
        Code::iter().filter(is_on).flat_map(|code| ask_providers!(ws, file, unused_of(ws, file, code))).collect()
    })
}

fn as_configured(ws: &Snapshot, file: &FilePath, find: impl FnOnce() -> Vec<Diagnostic>) -> Vec<Diagnostic> {
    let configuration = ws.configuration_of(file);
    let settings = &configuration.settings;
    // A dependency is not the user's to mend.
    let is_foreign = ws
        .root_of(file)
        .map_or(file.is_in_dependency(), |root| file.relative_to(&root.folder).contains("node_modules/"));
    if !settings.enable || !settings.diagnostics.enable || is_foreign && file.language() != Language::Json {
        return Vec::new();
    }
    let mut found = find();
    found
        .iter_mut()
        .for_each(|diagnostic| diagnostic.severity = settings.severity(diagnostic.code, diagnostic.severity));
    found.retain(|diagnostic| diagnostic.severity != Severity::Off);
    if let Some(document) = (!found.is_empty()).then(|| ws.document(file)).flatten() {
        suppression::apply(&document, &mut found);
    }
    found.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    found.dedup();
    found
}

fn check<P: Provider>(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    P::check(ws, file)
}

fn unused_of<P: Provider>(ws: &Snapshot, file: &FilePath, code: Code) -> Vec<Diagnostic> {
    let subjects = P::subjects(ws, file, Purpose::Unused(code));
    let occurrences = Occurrences::<P>::of_subjects(ws, file, &subjects);
    if !occurrences.complete {
        return Vec::new();
    }
    let counted = subjects.iter().zip(occurrences.by_subject(&subjects));
    let unused = counted.filter(|(_, own)| own.iter().all(|occurrence| occurrence.mention.role == Role::Relay));
    unused
        .map(|(subject, _)| Diagnostic::new(code, subject.span, format!("{} is never used.", subject.label)))
        .collect()
}

fn refusal(ws: &Snapshot, file: &FilePath) -> Option<Diagnostic> {
    let limit = file.language().is_source().then(|| ws.document(file))??.exceeded()?;
    Some(Diagnostic::new(Code::LimitExceeded, Span::default(), format!("This file is not analysed: {limit}.")))
}

fn bad_settings(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let configuration = ws.configuration_of(file);
    let own = configuration.problems.iter().filter(|problem| problem.file.as_ref() == Some(file));
    own.map(|problem| {
        Diagnostic::new(
            Code::InvalidConfig,
            problem.span,
            format!("{}.", crate::text::names::capitalize(&problem.message)),
        )
    })
    .collect()
}
