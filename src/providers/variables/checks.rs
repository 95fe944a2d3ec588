//! Libraries set many custom properties at run time, so by default only an obvious typo is reported.

use super::declared::{DeclaredProperties, is_written_as_data};
use super::{Form, VariableMention, Variables};
use crate::frameworks::libraries;
use crate::project::loaded_sheets;
use crate::providers::{Findings, Mention, Proof, Role, mentions, text_search, typos};
use crate::stylesheets::tailwind::Tailwind;
use crate::syntax::Language;
use crate::text::names::NamePattern;
use crate::text::{Span, TextEdit, assembled};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

/// Whether a name is not declared, and may be worth a warning.
pub fn is_suspect(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    let declared = DeclaredProperties::of(ws, file);
    !declared.has(name) && (ws.configuration_of(file).settings.classes.check_global || declared.may_be_typo(name))
}

pub fn check(ws: &Snapshot, file: &FilePath) -> Findings {
    let needs_declaration = |mention: &&Mention<VariableMention>| {
        mention.data.form == Form::InVar { has_fallback: false } && !mention.data.name.contains('{')
    };
    mentions::<Variables>(ws, file).iter().filter(needs_declaration).filter_map(|it| check_use(ws, file, it)).collect()
}

fn check_use(ws: &Snapshot, file: &FilePath, mention: &Mention<VariableMention>) -> Option<Findings> {
    let (name, declared) = (mention.data.name.as_str(), DeclaredProperties::of(ws, file));
    if declared.by_name.contains_key(name) || !is_suspect(ws, file, name) {
        return None;
    }
    // `--#{$key}` declares it, if some key is named so.
    let mut keys = declared.built.iter().filter_map(|(pattern, ..)| pattern.filling(name));
    if keys.any(|key| is_written_as_data(ws, file, key)) {
        return None;
    }
    let known = || declared.by_name.keys().map(|known| known.as_str());
    let proof = match typos::obvious(ws, &file.at(mention.span), name, known()) {
        Some(typo) => Ok(typo.proof(Code::UnknownCustomProperty)),
        None if !ws.configuration_of(file).settings.classes.check_global => return None,
        None => Proof::new(Code::UnknownCustomProperty, mention.span, [name], &possible_declarations(ws, file, name)),
    };
    let respell = |meant: &str| Some(vec![TextEdit::replace(mention.span, meant)]);
    let report =
        |proof: Proof| proof.report(format!("Nothing declares `{name}`.")).suggest(file, name, known(), respell);
    Some(proof.map(report).into())
}

/// A script may set the property in a way that is not read, and a package or a stylesheet that cannot be read may declare it.
fn possible_declarations(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<Gap> {
    let is_no_use = |place: &Location| {
        !mentions::<Variables>(ws, &place.file).iter().any(|it| it.role == Role::Use && it.span == place.span)
    };
    let written = text_search::first_place(ws, from, name, is_no_use).map(|place| Gap::new(place, Why::Unexplained));
    // Tailwind declares its own properties where a utility needs them.
    let tailwind = Tailwind::of(ws, from);
    let generator = Option::as_ref(&tailwind).filter(|tailwind| tailwind.has_own_property(name));
    let generated = generator.map(|tailwind| Gap::new(tailwind.source.at(Span::default()), Why::Generated));
    written
        .or(generated)
        .or_else(|| set_by_key(ws, from, name))
        .or_else(|| libraries::any_may_use(ws, from, name))
        .into_iter()
        .chain(loaded_sheets::of_project(ws, &ws.project_of(from)).gaps.iter().cloned())
        .collect()
}

/// ``setProperty(`--${key}`, value)`` declares the property, if some key is named so.
fn set_by_key(ws: &Snapshot, from: &FilePath, name: &str) -> Option<Gap> {
    let scripts = ws.candidates(from, &assembled::signs(name), Language::has_script).ignoring_gaps();
    scripts.iter().find_map(|file| {
        let source = ws.read(file)?.ok()?;
        let is_filled =
            |pattern: &NamePattern| pattern.filling(name).is_some_and(|key| is_written_as_data(ws, from, key));
        let (span, _) = assembled::that_may_be(source.text(), name).into_iter().find(|(_, it)| is_filled(it))?;
        Some(Gap::new(file.at(span), Why::ComputedKey))
    })
}
