//! Properties, their values, at-rules and pseudo-selectors.

use std::sync::Arc;

use super::{Offers, grouped};
use crate::providers::custom_data::CustomData;
use crate::providers::custom_data::catalogue;
use crate::providers::custom_data::mentions::{self, DataMention, StyleUse};
use crate::providers::custom_data::model::{Style, StyleKind};
use crate::providers::custom_data::resolve::Meaning;
use crate::providers::{Completion, Icon, mention_at};
use crate::syntax::Document;
use crate::syntax::sheet::{self, Host, Item, Sheet, TemplateScope};
use crate::text::{Snippet, Span};
use crate::workspace::{FilePath, Snapshot};

/// `None` outside stylesheets.
pub fn complete(ws: &Snapshot, file: &FilePath, document: &Document, marker: Span) -> Option<Vec<Completion>> {
    let text = document.text();
    let sheet = document.sheets().iter().find(|sheet| sheet.span.contains(marker))?;
    let item = sheet.items.iter().rfind(|item| item.head.contains(marker) || item.value.contains(marker))?;
    let (span, reading) = match half_typed(text, sheet, item, marker) {
        Some(found) => found,
        None if !is_in_block(sheet, item)
            && item.kind == sheet::ItemKind::Declaration
            && item.head.contains(marker) =>
        {
            return None;
        }
        None => mention_at::<CustomData>(ws, file, marker.start).map(|mention| (mention.span, mention.data))?,
    };
    let catalogue = reading.catalogue(ws, file);
    let offers = Offers { ws, catalogue: &catalogue, file, span };
    match reading {
        DataMention::StyleValue(property, _) => {
            let values = catalogue.style(&property).into_iter().take(1).flat_map(|style| &style.values);
            Some(offers.values(values).collect())
        }
        DataMention::Style(typed) => {
            let after = Span::empty(span.end).to(sheet.span).of(text).trim_start_matches([' ', '\t']);
            let is_declaration = typed.kind == StyleKind::Property && span.start == item.head.start;
            let ending = match after.chars().next() {
                _ if !is_declaration => None,
                Some(':') => None,
                Some(';') => Some(""),
                _ => Some(if sheet.syntax.is_indented() { "" } else { ";" }),
            };
            let is_variable = typed.kind == StyleKind::Property && !is_declaration;
            let mut items = names(&offers, &typed, ending);
            items.retain(|item| !is_variable || item.label.starts_with("--"));
            Some(items)
        }
        _ => None,
    }
}

fn is_in_block(sheet: &Sheet, item: &Item) -> bool {
    item.parent.is_some() || matches!(sheet.host, Host::Attribute | Host::Template(TemplateScope::Element))
}

/// What is being typed, where the unfinished statement reads as another kind.
fn half_typed(text: &str, sheet: &Sheet, item: &Item, marker: Span) -> Option<(Span, DataMention)> {
    let word = sheet.tokens(text, item.span).find(|token| token.span.contains(marker))?.span;
    let reading = |kind, span: Span, at_rule: &str| {
        (span, DataMention::Style(StyleUse { kind, name: span.of(text).into(), at_rule: at_rule.into() }))
    };
    let (before, after) = (&text[..word.start as usize], text[word.end as usize..].trim_start_matches([' ', '\t']));
    let is_selector = match item.kind {
        // A property on the line above a nested rule has run into its selector.
        sheet::ItemKind::Rule
            if is_in_block(sheet, item) && word.start == item.head.start && after.starts_with(['\n', '\r']) =>
        {
            return Some(reading(StyleKind::Property, word, mentions::at_rule_around(text, sheet, item)));
        }
        sheet::ItemKind::Call => true,
        sheet::ItemKind::Declaration => {
            before.ends_with("::") || !is_in_block(sheet, item) && !item.head.of(text).starts_with(['$', '@'])
        }
        _ => false,
    };
    if is_selector {
        let (kind, span) =
            mentions::pseudos(text, sheet, item.span).into_iter().find(|(_, span)| span.contains(marker))?;
        return Some(reading(kind, span, ""));
    }
    before.ends_with("var(").then(|| reading(StyleKind::Property, word, ""))
}

/// With an `ending`, each name is inserted as a declaration that ends so.
fn names(offers: &Offers<'_>, typed: &StyleUse, ending: Option<&str>) -> Vec<Completion> {
    let fitting = offers.catalogue.styles().filter(|style| catalogue::fits(style, typed.kind, &typed.at_rule));
    let named = fitting
        .flat_map(|style| style.entry.names().iter().map(|name| (name.clone(), name.to_string(), style.clone())));
    let item = |(label, styles): (String, Vec<Arc<Style>>)| {
        let style = styles[0].clone();
        let is_for_one_browser = style.entry.support.as_ref().is_some_and(|support| support.browsers.len() == 1);
        if is_for_one_browser || typed.name.starts_with("::") && !label.starts_with("::") {
            return None;
        }
        let text = match (ending, label.strip_suffix("()")) {
            (Some(ending), _) => Snippet::new().text(&label).text(": ").stop().text(ending),
            (None, Some(function)) => Snippet::new().text(function).text("(").stop().text(")"),
            (None, None) => Snippet::new().text(&label),
        };
        let kind = match style.kind {
            StyleKind::Property | StyleKind::Descriptor => Icon::Property,
            StyleKind::AtRule => Icon::Keyword,
            StyleKind::Pseudo => Icon::Function,
            StyleKind::Part | StyleKind::State => Icon::Value,
        };
        let is_at_home = !typed.at_rule.is_empty() && style.at_rule.eq_ignore_ascii_case(&typed.at_rule);
        let rank = if is_at_home { 0 } else { 101 - u16::from(style.relevance) };
        Some(Completion { text, rank, ..offers.item(&label, kind, Meaning::Style(styles))? })
    };
    grouped(named).into_iter().filter_map(item).collect()
}
