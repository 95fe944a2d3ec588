use std::sync::Arc;

use strum::IntoEnumIterator;

use super::{ask_providers, occurrences, possible_uses, suppression};
use crate::project::bundles;
use crate::providers::{Checks, CountedDeclaration, Diagnostic, Findings, Proof, Purpose, Role, TracksUses};
use crate::syntax::Language;
use crate::syntax::script::may_be_too_deep;
use crate::text::Span;
use crate::text::shortcut;
use crate::workspace::settings::{Answer, Code, Severity};
use crate::workspace::{FilePath, Snapshot};

/// All that an editor shows for a file, in source order.
pub fn diagnostics(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    findings(ws, file).diagnostics
}

/// The same, with the names that could not be checked.
pub fn findings(ws: &Snapshot, file: &FilePath) -> Findings {
    let mut all: Findings = [mistakes(ws, file), unused(ws, file)].iter().map(|part| Findings::clone(part)).collect();
    all.diagnostics.extend(as_configured(ws, file, || idle_suppressions(ws, file, &all).into()).diagnostics);
    all.diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    all
}

/// What can be determined without searching the workspace for uses.
pub fn mistakes(ws: &Snapshot, file: &FilePath) -> Arc<Findings> {
    ws.memo(file, |ws, file| {
        as_configured(ws, file, || {
            let mut found: Findings = ask_providers!(Checks, ws, file, check(ws, file)).into_iter().collect();
            found.diagnostics.extend(refusal(ws, file));
            found.diagnostics.extend(bad_settings(ws, file));
            found
        })
    })
}

/// Whether a script is sure to have no findings, going by its text. That may take a look at the whole project.
pub fn is_plainly_clean(ws: &Snapshot, file: &FilePath) -> bool {
    let source = matches!(file.language(), Language::Script(_)).then(|| ws.read(file)).flatten().and_then(Result::ok);
    source.is_some_and(|source| {
        let text = source.text();
        let is_suspect = || !ask_providers!(Checks, ws, file, suspicion(ws, file, text)).is_empty();
        !shortcut::may_matter(|| is_suspect() || may_be_too_deep(text) || text.contains(suppression::KEYWORD))
    })
}

fn suspicion<P: Checks>(ws: &Snapshot, file: &FilePath, text: &str) -> Option<()> {
    P::may_find_in_script(ws, file, text).then_some(())
}

pub fn unused(ws: &Snapshot, file: &FilePath) -> Arc<Findings> {
    ws.memo(file, |ws, file| {
        let configuration = ws.configuration_of(file);
        let is_on =
            |code: &Code| code.is_unused() && configuration.settings.severity(*code, Severity::Hint) != Severity::Off;
        let of_code = |code| ask_providers!(TracksUses, ws, file, unused_of(ws, file, code));
        as_configured(ws, file, || Code::iter().filter(is_on).flat_map(of_code).collect())
    })
}

fn as_configured(ws: &Snapshot, file: &FilePath, find: impl FnOnce() -> Findings) -> Findings {
    let configuration = ws.configuration_of(file);
    let settings = &configuration.settings;
    // A dependency is not the user's to fix.
    let is_foreign = ws
        .root_of(file)
        .map_or(file.is_in_dependency(), |root| file.relative_to(&root.folder).contains("node_modules/"));
    if !settings.enable || !settings.diagnostics.enable || is_foreign && file.language() != Language::Json {
        return Findings::default();
    }
    if *ws.memo(file, bundles::is_minified) {
        return Findings::default();
    }
    let Findings { diagnostics: mut found, mut unchecked, .. } = find();
    unchecked.retain(|name| settings.severity(name.code, Severity::Hint) != Severity::Off);
    found
        .iter_mut()
        .for_each(|diagnostic| diagnostic.severity = settings.severity(diagnostic.code, diagnostic.severity));
    found.retain(|diagnostic| diagnostic.severity != Severity::Off);
    found.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    found.dedup();
    let mut findings = Findings { diagnostics: found, unchecked, silenced: Vec::new() };
    if let Some(document) = (!findings.diagnostics.is_empty()).then(|| ws.document(file)).flatten() {
        suppression::apply(&document, &mut findings);
    }
    findings
}

fn idle_suppressions(ws: &Snapshot, file: &FilePath, findings: &Findings) -> Vec<Diagnostic> {
    let may_have_any = file.language().is_source() && ws.may_hold(file, &[suppression::KEYWORD]);
    let Some(document) = may_have_any.then(|| ws.document(file)).flatten() else { return Vec::new() };
    let settings = &ws.configuration_of(file).settings;
    let is_checked = |code: Code| match code {
        _ if settings.severity(code, Severity::Hint) == Severity::Off => false,
        Code::UnknownGlobalClass | Code::UnusedGlobalClass | Code::UnusedCustomProperty => {
            settings.classes.check_global
        }
        Code::UnresolvedAlias => !ws.neighbour_answers(Answer::MissingImports, file),
        code => code != Code::UnusedSuppression,
    };
    suppression::unused(file, &document, findings, is_checked)
}

fn check<P: Checks>(ws: &Snapshot, file: &FilePath) -> Option<Findings> {
    // One provider's suspicion has the script parsed, but the others need not look at it.
    let is_screened = ws.is_screening() && matches!(file.language(), Language::Script(_));
    let is_cleared =
        is_screened && matches!(ws.read(file), Some(Ok(source)) if !P::may_find_in_script(ws, file, source.text()));
    (!is_cleared).then(|| P::check(ws, file))
}

fn unused_of<P: TracksUses>(ws: &Snapshot, file: &FilePath, code: Code) -> Vec<Findings> {
    let declarations = P::counted_declarations(ws, file, Purpose::Unused(code));
    let (found, mut gaps) = occurrences::of_declarations::<P>(ws, file, &declarations).into_parts();
    let counted = declarations.iter().zip(occurrences::by_declaration(&found, &declarations));
    let unreferenced = counted.filter(|(_, own)| own.iter().all(|occurrence| occurrence.mention.role == Role::Relay));
    let unreferenced: Vec<_> = unreferenced.map(|(declaration, _)| declaration).collect();
    // Finding the gaps costs the most, and in most files everything is plainly used.
    if !unreferenced.is_empty() {
        gaps.extend(possible_uses::find::<P>(ws, file, &occurrences::symbols_of(unreferenced.iter().copied())));
    }
    let verdict = |CountedDeclaration { span, label, symbols }: &CountedDeclaration<P::Symbol>| {
        let names = symbols.iter().filter_map(P::name_of);
        Proof::new(code, *span, names, &gaps).map(|proof| proof.report(format!("{label} is never used."))).into()
    };
    unreferenced.into_iter().map(verdict).collect()
}

fn refusal(ws: &Snapshot, file: &FilePath) -> Option<Diagnostic> {
    let limit = file.language().is_source().then(|| ws.document(file))??.exceeded()?;
    if bundles::is_generated(ws, file) {
        return None;
    }
    Some(Diagnostic::new(Code::LimitExceeded, Span::default(), format!("This file is not analyzed: {limit}.")))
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
