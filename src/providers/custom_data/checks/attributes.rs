//! Required attributes that are left out, and values that do not fit.

use std::sync::Arc;

use super::fallthrough::passed_by_a_user;
use super::{TagChecker, deprecated, error_or};
use crate::frameworks::tags::inherits_attributes;
use crate::project::libraries;
use crate::providers::custom_data::catalogue::model_names;
use crate::providers::custom_data::mentions::{AttributeUse, DataMention, TagUse};
use crate::providers::custom_data::model::{self, AttributeKind, Tag};
use crate::providers::custom_data::naming;
use crate::providers::{Diagnostic, Findings, Fix, Proof, typos};
use crate::syntax::markup::{Attribute, Binding, Element, standard};
use crate::text::{Span, TextEdit, one_line};
use crate::workspace::settings::{Code, Severity};

const VALUES_SHOWN: usize = 8;

pub fn missing(
    checker: &TagChecker<'_>,
    element: &Element,
    used: &Arc<TagUse>,
    tags: &[&Arc<Tag>],
) -> Option<Findings> {
    let text = checker.document.text();
    let mut given = Vec::new();
    for attribute in &element.attributes {
        match attribute.binding {
            Binding::Spread => return None,
            Binding::Event | Binding::Slot | Binding::ClassToggle | Binding::StyleProperty => {}
            Binding::Model => given.extend(model_names(tags)),
            _ => given.push(attribute.key.of(text)),
        }
    }
    let (mut names, mut is_exact) = (Vec::new(), false);
    for attribute in tags.iter().flat_map(|tag| &tag.attributes) {
        let entry = &attribute.entry;
        let is_needed = attribute.is_required && attribute.kind == AttributeKind::Attribute && entry.pattern.is_none();
        if is_needed
            && !checker.catalogue.is_guess(entry)
            && !given.iter().any(|name| naming::folds_alike(name, &entry.name))
        {
            given.push(&entry.name);
            is_exact |= checker.is_exact(entry);
            let is_kebab = tags[0].is_component && !naming::is_capitalized(&used.name);
            names.push(if is_kebab { naming::kebab_case(&entry.name) } else { entry.name.to_string() });
        }
    }
    let open_tag = element.open_tag.of(text).strip_suffix('>')?;
    let first = names.first()?.clone();
    let mut gaps = Vec::new();
    if inherits_attributes(checker.ws, checker.file, checker.document, element) {
        gaps.extend(names.iter().filter_map(|name| passed_by_a_user(checker.ws, checker.file, name)));
    }
    let prove = |name: &str| Proof::new(Code::MissingAttribute, element.name, [name], &gaps);
    names.retain(|name| prove(name).is_ok());
    let proof = match prove(names.first().unwrap_or(&first)) {
        Ok(proof) => proof,
        Err(unchecked) => return Some(unchecked.into()),
    };
    let end = Span::locate(text, open_tag.trim_end_matches('/').trim_end()).end;
    let list = names.join("`, `");
    let noun = if names.len() == 1 { "attribute" } else { "attributes" };
    let message = format!("`<{}>` lacks the required {noun} `{list}`.", used.name);
    let mut diagnostic = proof.report(message);
    diagnostic.fixes.push(Fix {
        title: format!("Add `{list}`"),
        file: checker.file.clone(),
        edits: vec![TextEdit::insert(end, names.iter().map(|name| format!(" {name}=\"\"")).collect::<String>())],
        is_preferred: false,
        typo: None,
    });
    Some(vec![error_or(is_exact, Severity::Warning, diagnostic)].into())
}

pub fn check(checker: &TagChecker<'_>, tag: &Arc<TagUse>, attribute: &Attribute) -> Vec<Diagnostic> {
    let text = checker.document.text();
    let (used, name) = AttributeUse::new(text, tag, attribute);
    let entries = checker.catalogue.attribute(checker.ws, &used);
    if entries.is_empty() {
        return Vec::from_iter(typo(checker, &used, name));
    }
    let mut found =
        Vec::from_iter(deprecated(checker.ws, checker.catalogue, name, &DataMention::Attribute(used.clone())));
    if let Some(span) = used.literal(attribute) {
        let value = DataMention::Value(used.clone().into(), span.of(text).into());
        found.extend(deprecated(checker.ws, checker.catalogue, span, &value));
        found.extend(wrong_value(checker, &used, &entries, span.of(text), span));
    } else if used.binding == Binding::Plain && attribute.value.is_none() {
        found.extend(
            wrong_value(checker, &used, &entries, "", name).map(|wrong| Diagnostic { fixes: Vec::new(), ..wrong }),
        );
    }
    found
}

/// Any element may be given attributes that it does not declare, so only an obvious typo is reported.
fn typo(checker: &TagChecker<'_>, used: &AttributeUse, span: Span) -> Option<Diagnostic> {
    let sets_value = matches!(used.binding, Binding::Plain | Binding::Bound | Binding::Property);
    if !sets_value || standard::is_attribute(&used.name) {
        return None;
    }
    let mut tags = checker.catalogue.tag(&used.tag);
    tags.retain(|tag| !checker.catalogue.is_guess(&tag.entry));
    let own =
        tags.iter().flat_map(|tag| &tag.attributes).filter(|it| naming::kinds_of(used.binding).contains(&it.kind));
    let names = own.filter(|it| it.entry.pattern.is_none()).map(|it| it.entry.name.as_str());
    let typo =
        typos::obvious(checker.ws, &checker.file.at(span), &used.name, names).filter(|it| !it.is_other_spelling)?;
    // The element may extend a class of a package, whose attributes are not all known.
    let words = [used.name.to_string()];
    let packages = libraries::in_use(checker.ws, checker.file);
    if packages.iter().any(|package| libraries::has_word(checker.ws, checker.file, &package.name, &words)) {
        return None;
    }
    let message = format!("`<{}>` has no attribute `{}`.", used.tag.name, used.name);
    let respell = |name: &str| Some(vec![TextEdit::replace(span, name)]);
    Some(typo.proof(Code::UnknownAttribute).report(message).offer_for(checker.file, &used.name, &[typo.meant], respell))
}

fn wrong_value(
    checker: &TagChecker<'_>,
    used: &AttributeUse,
    entries: &[Arc<model::Attribute>],
    value: &str,
    span: Span,
) -> Option<Diagnostic> {
    let (judge, accepts) = entries
        .iter()
        .filter(|it| !checker.catalogue.is_guess(&it.entry))
        .find_map(|entry| Some((entry, entry.accepts?)))?;
    let is_exact = checker.is_exact(&judge.entry);
    // Outside Vue Types an empty value is how a prop is switched off, and a flag takes any.
    let is_tolerated = !is_exact && (value.is_empty() || judge.is_flag);
    // A character reference or a placeholder stands for text that is not seen here.
    let is_hidden = value.contains('&') || value.contains("{{");
    if judge.kind != AttributeKind::Attribute
        || is_tolerated
        || is_hidden
        || entries.iter().any(|entry| takes(entry, value))
    {
        return None;
    }
    let values: Vec<&str> = judge.values().map(|value| value.name.as_str()).collect();
    let mut expected: Vec<_> =
        values.iter().take(VALUES_SHOWN).map(|value| format!("\"{}\"", one_line(value))).collect();
    expected.extend((values.len() > VALUES_SHOWN).then(|| format!("one of {} more", values.len() - VALUES_SHOWN)));
    expected.extend(accepts.numbers.then(|| "a number".into()));
    expected.extend(accepts.booleans.then(|| "a boolean".into()));
    let message = format!("`{}` takes {}, not \"{}\".", used.name, expected.join(" or "), one_line(value));
    let diagnostic = Diagnostic::new(Code::InvalidAttributeValue, span, message);
    let respell = |value: &str| (!value.contains(['"', '\'', ' '])).then(|| vec![TextEdit::replace(span, value)]);
    let without_unit = value.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let diagnostic = match accepts.numbers && is_number(without_unit) {
        true => diagnostic.offer(checker.file, &[without_unit], respell),
        false => diagnostic.suggest(checker.file, value, values, respell),
    };
    Some(error_or(is_exact, Severity::Hint, diagnostic))
}

fn takes(attribute: &model::Attribute, value: &str) -> bool {
    let accepts = attribute.accepts.unwrap_or_default();
    let is_boolean = matches!(value, "" | "true" | "false") || naming::folds_alike(value, &attribute.entry.name);
    let has_accepted_type = accepts.numbers && is_number(value) || accepts.booleans && is_boolean;
    accepts.anything || has_accepted_type || attribute.values().any(|listed| listed.name == value)
}

fn is_number(value: &str) -> bool {
    value.trim().parse::<f64>().is_ok_and(f64::is_finite)
}
