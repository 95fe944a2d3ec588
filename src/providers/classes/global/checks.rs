//! A class that no stylesheet defines.

use super::sheets::Globals;
use crate::providers::classes::mention::Name;
use crate::providers::classes::resolve;
use crate::providers::classes::suggestions::Suggester;
use crate::providers::{Findings, Proof};
use crate::stylesheets::table::NameKind;
use crate::workspace::settings::Code;

pub fn unknown_class(suggester: Suggester<'_>) -> Option<Findings> {
    let Suggester { ws, file, mention, suggests } = suggester;
    let Name::Written(name) = &mention.data.name else { return None };
    if resolve::resolve(ws, file, mention).iter().any(|symbol| !symbol.targets(ws, file).is_empty()) {
        return None;
    }
    let globals = Globals::seen_from(ws, file);
    let gaps = [globals.gaps(), globals.gaps_of_unloaded()].concat();
    let proof = match Proof::new(Code::UnknownGlobalClass, mention.span, [name.as_str()], &gaps) {
        Ok(proof) => proof,
        Err(unchecked) => return Some(unchecked.into()),
    };
    let sheets = globals.tiers().into_iter().flatten().filter(|_| suggests);
    let shown = sheets
        .flat_map(|sheet| sheet.table.definitions.iter().filter(|definition| sheet.shows(definition, NameKind::Class)));
    let known =
        shown.filter_map(|definition| definition.name.as_exact()).map(|name| (name.clone(), name.clone())).collect();
    let diagnostic = proof.report(format!("No stylesheet defines the class `{name}`."));
    Some(vec![suggester.with_suggestions(diagnostic, name, &known)].into())
}
