//! A class that no stylesheet defines.

use super::sheets::Globals;
use crate::frameworks::components;
use crate::providers::classes::mention::{Mention, Name};
use crate::providers::classes::suggestions::Suggester;
use crate::providers::classes::{resolve, utilities};
use crate::providers::{Findings, Proof, text_search};
use crate::stylesheets::table::NameKind;
use crate::stylesheets::tailwind::{Tailwind, candidate};
use crate::syntax::Language;
use crate::syntax::markup::Element;
use crate::text::names::NamePattern;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Location, Snapshot};

pub fn unknown_class(suggester: Suggester<'_>) -> Option<Findings> {
    let Suggester { ws, file, mention, suggests } = suggester;
    let Name::Written(name) = &mention.data.name else { return None };
    let base = if Tailwind::of(ws, file).is_some() { candidate::base(name) } else { name };
    let globals = Globals::seen_from(ws, file);
    let has_rule = resolve::resolve(ws, file, mention).iter().any(|symbol| !symbol.targets(ws, file).is_empty())
        || [base, candidate::utility(base)]
            .iter()
            .any(|it| !globals.look_up(NameKind::Class, &NamePattern::exact(it)).is_empty());
    if has_rule || utilities::is_utility(ws, file, name) || may_be_other_value(ws, file, mention) {
        return None;
    }
    let is_in_variant =
        |place: &Location| ws.document(&place.file).is_some_and(|it| utilities::is_in_variant(it.text(), place.span));
    let marks_for_variant = || {
        Tailwind::of(ws, file).is_some() && text_search::first_place_in_sources(ws, file, name, is_in_variant).is_some()
    };
    if is_in_html_string(ws, file, mention) || marks_for_variant() {
        return None;
    }
    let mut gaps = [globals.gaps(), globals.gaps_of_unloaded()].concat();
    gaps.extend(utilities::may_make(ws, file, name));
    let proof = match Proof::new(Code::UnknownGlobalClass, mention.span, [name.as_str()], &gaps) {
        Ok(proof) => proof,
        Err(unchecked) => return Some(unchecked.into()),
    };
    let sheets = globals.tiers().into_iter().flatten().filter(|_| suggests && base == name);
    let shown = sheets
        .flat_map(|sheet| sheet.table.definitions.iter().filter(|definition| sheet.shows(definition, NameKind::Class)));
    let known =
        shown.filter_map(|definition| definition.name.as_exact()).map(|name| (name.clone(), name.clone())).collect();
    let diagnostic = proof.report(format!("No stylesheet defines the class `{name}`."));
    Some(vec![suggester.with_suggestions(diagnostic, name, &known)].into())
}

/// A prop that ends in `Class` usually holds classes, but `storageClass="fast"` does not.
fn may_be_other_value(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
    let Some(document) = ws.document(file) else { return false };
    let mut attributes = document.elements().flat_map(|element| &element.attributes);
    attributes.any(|attribute| {
        let key = attribute.key.of(document.text());
        key.ends_with("Class") && attribute.literal().is_some_and(|value| value == mention.span)
    })
}

/// HTML in a string may end up in a shadow root, or in a framework that reads its attributes in its own way.
fn is_in_html_string(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
    let is_plain_script =
        matches!(file.language(), Language::Script(_)) && components::of_template(ws, file).is_empty();
    let holds_it = |element: &Element| element.dialect.is_page() && element.open_tag.contains(mention.span);
    is_plain_script && ws.document(file).is_some_and(|document| document.elements().any(holds_it))
}
