//! Names that surely are not there.

use std::sync::Arc;

use super::mention::{Classes, Namespace, Owner};
use super::modules::owners;
use super::sheets::unit::Unit;
use super::suggestions::Suggester;
use super::{global, modules, scoped};
use crate::providers::{Diagnostic, Findings, mentions};
use crate::stylesheets::table::NameKind;
use crate::syntax::Language;
use crate::text::Span;
use crate::text::limits::Exceeded;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// Each suggestion compares with every known name, so only so many are worked out for a file.
const MOST_SUGGESTIONS: usize = 200;

pub fn check(ws: &Snapshot, file: &FilePath) -> Findings {
    let checks_global = ws.configuration_of(file).settings.classes.check_global;
    let mut found = Vec::new();
    let mut reported = 0;
    // A stylesheet's own names are not checked, and few take any from elsewhere.
    let only_declares = || !ws.may_hold(file, &["compose", "@value"]);
    let is_idle = matches!(file.language(), Language::Sheet(_)) && only_declares();
    let has_no_imported_module = ws.is_screening() && !modules::screening::is_given_a_module(ws, file);
    for mention in (if is_idle { Arc::default() } else { mentions::<Classes>(ws, file) }).iter() {
        let suggester = Suggester { ws, file, mention, suggests: reported < MOST_SUGGESTIONS };
        let own = match &mention.data.namespace {
            Namespace::Sheet { must_exist: true, .. } => modules::checks::composed(suggester),
            Namespace::Page(NameKind::Class) => scoped::typos::check(suggester)
                .or_else(|| checks_global.then(|| global::checks::unknown_class(suggester))?),
            // Finding out what an import is means parsing its file, and most are no module.
            Namespace::Keys(Owner::Imported(_)) | Namespace::Bound(Owner::Imported(_)) if has_no_imported_module => {
                None
            }
            _ => owners::modules_of(ws, file, mention).and_then(|modules| modules::checks::key(suggester, &modules)),
        };
        reported += own.as_ref().map_or(0, |own: &Findings| own.diagnostics.len());
        found.extend(own);
    }
    let is_refused = |gap: &Gap| gap.why == Why::Limit(Exceeded::Expansion);
    if Unit::all_in(ws, file).iter().any(|unit| unit.table(ws).gaps.iter().any(is_refused)) {
        let message = format!("Some classes of this file are not analyzed: {}.", Exceeded::Expansion);
        found.push(vec![Diagnostic::new(Code::LimitExceeded, Span::default(), message)].into());
    }
    found.into_iter().collect()
}
