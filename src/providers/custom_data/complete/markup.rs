//! Tags, attributes, events and values.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use super::{Offers, grouped};
use crate::providers::custom_data::catalogue::Catalogue;
use crate::providers::custom_data::formats;
use crate::providers::custom_data::mentions::{self, AttributeUse, TagUse};
use crate::providers::custom_data::model::{self, AttributeKind};
use crate::providers::custom_data::naming;
use crate::providers::custom_data::resolve::{self, Meaning};
use crate::providers::{Completion, Icon};
use crate::syntax::Document;
use crate::syntax::markup::{Attribute, Binding, Dialect, Effect, Element, TagNames};
use crate::text::{Snippet, Span};
use crate::workspace::{FilePath, Snapshot};

pub fn complete(ws: &Snapshot, file: &FilePath, document: &Document, marker: Span) -> Option<Vec<Completion>> {
    let text = document.text();
    // An attribute's expression may hold further tags, and those come later.
    let (element, tag) = mentions::tags(document).filter(|(element, _)| element.open_tag.contains(marker)).last()?;
    if element.name.contains(marker) {
        let offers = Offers { ws, catalogue: &Catalogue::with_all_tags(ws, file), file, span: element.name };
        // Nothing but the name has been typed.
        let is_open = element.attributes.is_empty() && !element.open_tag.of(text).trim_end().ends_with(['>', '/']);
        return Some(tags(&offers, &tag, is_open));
    }
    if let Some((span, used)) = mentions::slots(document).into_iter().find(|(span, _)| span.contains(marker)) {
        let offers = Offers { ws, catalogue: &Catalogue::for_tag(ws, file, &used.tag), file, span };
        let groups = grouped(labelled(ws, offers.catalogue, &used).into_iter()).into_iter();
        return Some(
            groups.filter_map(|(label, found)| offers.item(&label, Icon::Field, Meaning::Attribute(found))).collect(),
        );
    }
    element.attributes.iter().find_map(|attribute| {
        let (used, name) = AttributeUse::new(text, &tag, attribute);
        let span = [Some(name), used.literal(attribute), word_of_list(text, attribute, marker)]
            .into_iter()
            .flatten()
            .find(|span| span.contains(marker))?;
        let offers = Offers { ws, catalogue: &Catalogue::for_tag(ws, file, &tag), file, span };
        Some(if span == name {
            attributes(&offers, text, element, attribute, &used)
        } else {
            values(&offers, text, attribute, &used)
        })
    })
}

/// In a list of classes, a value is one word.
fn word_of_list(text: &str, attribute: &Attribute, marker: Span) -> Option<Span> {
    let list = attribute.literal().filter(|_| attribute.effect == Effect::Classes)?;
    list.of(text).split_whitespace().map(|word| Span::locate(text, word)).find(|word| word.contains(marker))
}

fn tags(offers: &Offers<'_>, typed: &TagUse, is_open: bool) -> Vec<Completion> {
    let wants_pascal = typed.names() == TagNames::Registered && naming::is_capitalized(&typed.name);
    let label = |tag: &model::Tag, name: &str| match naming::kebab_case(name) {
        _ if !tag.is_component => Some(name.to_owned()),
        _ if wants_pascal => Some(naming::pascal_case(name)),
        kebab if kebab.contains('-') => Some(kebab),
        _ => (typed.names() == TagNames::Registered).then(|| name.to_owned()),
    };
    let all = offers.catalogue.tags().filter(|tag| !tag.is_extension);
    let named = all.flat_map(|tag| {
        let labels = tag.entry.names().iter().filter_map(|name| label(tag, name));
        labels.map(|label| (naming::kebab_case(&label).into(), label, tag.clone()))
    });
    let item = |(label, tags): (String, Vec<Arc<model::Tag>>)| {
        let is_exact = offers.catalogue.source_of(&tags[0].entry).is_some_and(|it| it.format.is_exact());
        let item = offers.item(&label, Icon::Class, Meaning::Tag(tags))?;
        let closed = || Completion { text: Snippet::new().text(&label).stop().text(">"), ..item.clone() };
        Some(if is_open && is_exact { closed() } else { item })
    };
    grouped(named).into_iter().filter_map(item).collect()
}

fn attributes(
    offers: &Offers<'_>,
    text: &str,
    element: &Element,
    at: &Attribute,
    typed: &AttributeUse,
) -> Vec<Completion> {
    let catalogue = offers.catalogue;
    let others = element.attributes.iter().filter(|other| other.name != at.name);
    let written: FxHashSet<_> = others
        .flat_map(|other| catalogue.attribute(offers.ws, &AttributeUse::new(text, &typed.tag, other).0))
        .filter(|found| found.entry.pattern.is_none())
        .map(|found| key(found.kind, &found.entry.name))
        .collect();
    let globals: FxHashSet<_> = catalogue.global_attributes().map(Arc::as_ptr).collect();
    let item = |(label, found): (String, Vec<Arc<model::Attribute>>)| {
        let is_event = found[0].kind == AttributeKind::Event;
        let kind = if is_event { Icon::Event } else { Icon::Property };
        let rank = match globals.contains(&Arc::as_ptr(&found[0])) {
            _ if found.iter().any(|attribute| attribute.is_required) => 0,
            false if !is_event => 1,
            false => 2,
            true => 3,
        };
        let text = if at.value.is_some() { Snippet::new().text(&label) } else { with_value(&label, &found, typed) };
        let detail = resolve::type_of(&found).map(String::from);
        Some(Completion { text, detail, rank, ..offers.item(&label, kind, Meaning::Attribute(found))? })
    };
    let unwritten = labelled(offers.ws, catalogue, typed).into_iter().filter(|(key, ..)| !written.contains(key));
    grouped(unwritten).into_iter().filter_map(item).collect()
}

/// An attribute and the property of its name are one thing to set, and an event is another.
fn key(kind: AttributeKind, name: &str) -> SmolStr {
    format_smolstr!(
        "{}{}",
        match kind {
            AttributeKind::Event => "@",
            AttributeKind::Slot => "#",
            _ => "",
        },
        naming::fold(name)
    )
}

/// What may be written at the cursor, each with its key and label, the likeliest kind first.
fn labelled(
    ws: &Snapshot,
    catalogue: &Catalogue,
    typed: &AttributeUse,
) -> Vec<(SmolStr, String, Arc<model::Attribute>)> {
    let tags = catalogue.tag(&typed.tag);
    // A kebab-case tag gets kebab-case props, unless a capital was typed.
    let wants_kebab = tags.iter().any(|tag| tag.is_component)
        && !naming::is_capitalized(&typed.tag.name)
        && !typed.name.contains(char::is_uppercase);
    let own: Vec<_> = tags.iter().flat_map(|tag| formats::attributes_of(ws, tag)).collect();
    let own = own.iter().map(|attribute| (attribute, wants_kebab));
    let mut all = Vec::new();
    for (attribute, wants_kebab) in own.chain(catalogue.global_attributes().map(|attribute| (attribute, false))) {
        let Some(prefix) = prefix_to_add(attribute.kind, typed.binding, typed.tag.dialect) else { continue };
        for name in attribute.entry.names() {
            let label = if wants_kebab && !name.contains(':') && attribute.kind != AttributeKind::Slot {
                naming::kebab_case(name)
            } else {
                name.to_string()
            };
            all.push((key(attribute.kind, name), format!("{prefix}{label}"), attribute.clone()));
        }
    }
    all.sort_by_key(|(_, _, attribute)| naming::kinds_of(typed.binding).first() != Some(&attribute.kind));
    all
}

/// What must stand before a name of that kind, given what was typed; `None` if it has no place there.
fn prefix_to_add(kind: AttributeKind, typed: Binding, dialect: Dialect) -> Option<&'static str> {
    let rules = dialect.rules();
    match (typed, kind) {
        (Binding::Plain, AttributeKind::Attribute) => Some(""),
        (Binding::Plain, AttributeKind::Event) => rules.event_prefix,
        (Binding::Plain, AttributeKind::Property) => rules.property_prefix,
        (Binding::Plain, _) => None,
        // Where properties have a prefix of their own, no other one sets them.
        (Binding::Bound, AttributeKind::Property) if rules.property_prefix.is_some() => None,
        _ => naming::kinds_of(typed).contains(&kind).then_some(""),
    }
}

fn with_value(label: &str, found: &[Arc<model::Attribute>], typed: &AttributeUse) -> Snippet {
    let name = Snippet::new().text(label);
    let is_plain = typed.binding == Binding::Plain && found[0].kind == AttributeKind::Attribute;
    if is_plain && found.iter().any(|attribute| attribute.is_flag) {
        return name;
    }
    let (open, close) = if is_plain { ("\"", "\"") } else { typed.tag.dialect.rules().expression_brackets };
    name.text("=").text(open).stop().text(close)
}

fn values(offers: &Offers<'_>, text: &str, attribute: &Attribute, used: &AttributeUse) -> Vec<Completion> {
    let is_quoted = attribute.value.as_ref().is_some_and(|value| value.quoted);
    let is_single = text[..offers.span.start as usize].ends_with('\'');
    let written = |value: &str| match (is_quoted, is_single) {
        (true, true) => value.replace('\'', "&#39;"),
        (true, false) => value.replace('"', "&quot;"),
        (false, _) => format!("\"{}\"", value.replace('"', "&quot;")),
    };
    let attributes = offers.catalogue.attribute(offers.ws, used);
    let values = attributes.iter().flat_map(|attribute| attribute.values());
    offers.values(values).map(|item| Completion { text: Snippet::new().text(&written(&item.label)), ..item }).collect()
}
