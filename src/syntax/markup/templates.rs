//! What a component's template does with names, out of sight of its script's tree.

use super::dialects::Holes;
use super::{Binding, Dialect, Markup};
use crate::text::Span;
use crate::text::names::words;

/// A `<template>` block in another language, such as Pug.
pub fn foreign_template(text: &str, markup: &Markup) -> Option<Span> {
    let mut templates = markup.elements.iter().filter(|it| it.dialect.rules().has_blocks && it.is(text, "template"));
    templates
        .find(|template| template.literal(text, "lang").is_some_and(|lang| lang.of(text) != "html"))
        .map(|template| template.span)
}

/// The part of a file that is code in a language which is not parsed, such as the C# of Razor's `@code`.
pub fn unparsed_code(text: &str, dialect: Dialect) -> Option<Span> {
    if dialect.rules().holes != Holes::PlaceholdersAndAt {
        return None;
    }
    let start = ["@code", "@functions", "@{"].iter().filter_map(|opening| text.find(opening)).min()?;
    Some(Span::new(start, text.len()))
}

/// Where a variable is used with no expression to show for it: in a foreign template, or as `:name` or `bind:name`.
pub fn unparsed_use(text: &str, markup: &Markup, name: &str) -> Option<Span> {
    let attributes = markup.elements.iter().flat_map(|element| &element.attributes);
    let mut bare = attributes.filter(|it| it.value.is_none() && matches!(it.binding, Binding::Bound | Binding::TwoWay));
    let shorthand = bare.find(|attribute| attribute.key.of(text) == name).map(|attribute| attribute.name);
    shorthand.or_else(|| foreign_template(text, markup).filter(|it| words(it.of(text)).any(|word| word == name)))
}

/// Whether a tag renders the component of this name, as `<user-card>` does `UserCard`.
fn same_component(tag: &str, name: &str) -> bool {
    tag == name
        || name.starts_with(char::is_uppercase) && tag.contains('-') && tag.replace('-', "").eq_ignore_ascii_case(name)
}

/// A tag that renders the component of this name.
pub fn tag_named(text: &str, markup: &Markup, name: &str) -> Option<Span> {
    let mut tags = markup.elements.iter().filter(|element| !element.dialect.is_page()).map(|element| element.name);
    tags.find(|tag| {
        let first = tag.of(text).split('.').next().unwrap_or_default();
        same_component(first, name) && (first != tag.of(text) || name.starts_with(char::is_uppercase))
    })
}
