//! A class in a template that is an obvious typo for one of the component's own classes.

use crate::providers::classes::mention::Name;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::suggestions::Suggester;
use crate::providers::classes::{resolve, utilities};
use crate::providers::{Findings, typos};
use crate::stylesheets::table::NameKind;
use crate::text::names::NamePattern;
use crate::workspace::settings::Code;

/// Any other class without a rule may be global, or be there for a script or a test.
pub fn check(suggester: Suggester<'_>) -> Option<Findings> {
    let Suggester { ws, file, mention, suggests } = suggester;
    let Name::Written(name) = &mention.data.name else { return None };
    let tables: Vec<_> = Unit::scoped_for(ws, file).iter().map(|unit| unit.table(ws)).collect();
    if !suggests || tables.iter().any(|table| table.named(&NamePattern::exact(name)).next().is_some()) {
        return None;
    }
    let classes =
        tables.iter().flat_map(|table| &table.definitions).filter(|it| it.kind == NameKind::Class && it.is_local());
    let own = classes.filter_map(|definition| Some(definition.name.as_exact()?.as_str()));
    let typo = typos::obvious(ws, &file.at(mention.span), name, own).filter(|typo| !typo.is_other_spelling)?;
    let has_rule = resolve::resolve(ws, file, mention).iter().any(|symbol| !symbol.targets(ws, file).is_empty());
    if has_rule || utilities::is_utility(ws, file, name) {
        return None;
    }
    let diagnostic = typo.proof(Code::UnknownClass).report(format!("This component's styles have no class `{name}`."));
    let meant = [(typo.meant.into(), typo.meant.into())].into_iter().collect();
    Some(vec![suggester.with_suggestions(diagnostic, name, &meant)].into())
}
