//! The members that may be called unused.

use super::search::is_named_somewhere;
use crate::project::{Sources, packages};
use crate::providers::CountedDeclaration;
use crate::semantics::Linker;
use crate::stylesheets::resolve::resolve;
use crate::stylesheets::{Member, MemberKind, Usage, sites};
use crate::syntax::sheet::ItemKind;
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// A use of the same name anywhere counts, since a build may join stylesheets in ways that cannot be read.
pub fn candidates(ws: &Snapshot, file: &FilePath) -> Vec<CountedDeclaration<Member>> {
    let sites = sites::of(ws, file);
    if sites.declarations.is_empty() || !packages::is_private(ws, file) {
        return Vec::new();
    }
    let candidate = |declaration: &sites::Declaration| {
        let noun = match declaration.kind {
            MemberKind::Variable => "variable",
            MemberKind::Mixin => "mixin",
            MemberKind::Function => "function",
            MemberKind::Placeholder => "placeholder",
            MemberKind::Ruleset | MemberKind::MapKey => return None,
        };
        let reference = sites.reference_at(declaration.span).filter(|_| declaration.is_global)?;
        if is_named_somewhere(ws, file, reference, Usage::Use) {
            return None;
        }
        // `$primary: teal` before `@import 'bootstrap'` sets a variable of that package.
        let symbols = resolve(ws, file, reference).ignoring_gaps();
        let document = ws.document(file)?;
        let written = declaration.span.of(document.text()).trim_start_matches(['$', '@', '%', '.']);
        let label = format!("The {noun} `{}{}`", declaration.kind.sigil(sites.is_less()), written);
        let is_own = !symbols.is_empty() && symbols.iter().all(|member| !member.file.is_in_dependency());
        is_own.then_some(CountedDeclaration { span: declaration.span, label, symbols })
    };
    sites.declarations.iter().filter_map(candidate).collect()
}

/// The variables of a file that no stylesheet loads may be those that a config gives to a package, as its theme.
pub fn given_to_packages(ws: &Snapshot, file: &FilePath) -> Option<Gap> {
    let importers = Sources.importers(ws, std::slice::from_ref(file));
    let is_loaded = importers.found().iter().any(|import| import.importer.language().has_sheets());
    let has_rules = || {
        let document = ws.document(file);
        document
            .iter()
            .flat_map(|it| it.sheets())
            .flat_map(|sheet| &sheet.items)
            .any(|item| item.parent.is_none() && item.kind == ItemKind::Rule)
    };
    (!is_loaded && !has_rules()).then(|| Gap::new(file.at(Span::default()), Why::Unimported).allowing_rename())
}
