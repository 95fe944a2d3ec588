//! Tags and attributes, whether in HTML, Vue, Svelte, Astro, JSX or a lit template.

mod attribute;
mod blocks;
mod dialects;
mod in_script;
mod locals;
mod pug;
mod regions;
mod scanner;
pub mod standard;
mod templates;

pub use attribute::{Attribute, AttributeValue, Binding, Effect, is_statement};
pub use dialects::{Dialect, StyleScope, TagNames};
pub(super) use in_script::{component_templates, script_markup};
pub(super) use regions::{script_regions, sheets, template_regions};
pub use templates::{foreign_template, tag_named, unparsed_code, unparsed_use};

use crate::text::Span;
use crate::text::limits::Exceeded;
use locals::Local;

#[derive(Debug, Default)]
pub struct Markup {
    /// In source order.
    pub elements: Vec<Element>,
    /// Script in text, such as `{{ x }}`, without its delimiters.
    pub expressions: Vec<Span>,
    /// Astro's script between `---` lines.
    pub front_matter: Option<Span>,
    pub comments: Vec<Span>,
    locals: Vec<Local>,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub dialect: Dialect,
    pub name: Span,
    /// The name in the closing tag.
    pub closing_name: Option<Span>,
    /// From `<` to `>`, or as far as the tag has been typed.
    pub open_tag: Span,
    /// To the end of the closing tag, or of what closes it implicitly.
    pub span: Span,
    pub attributes: Vec<Attribute>,
    /// The text of `<script>` and `<style>`.
    pub raw_text: Option<Span>,
    /// Whether it is no tag, but the `host` option of a component, whose keys are attributes of its element.
    pub is_host: bool,
}

impl Markup {
    /// `holes` are the `${…}` of a lit template, in order.
    pub fn parse(text: &str, span: Span, dialect: Dialect, holes: &[Span]) -> Result<Markup, Exceeded> {
        let mut markup =
            if dialect == Dialect::Pug { Markup::default() } else { scanner::scan(text, span, dialect, holes)? };
        let is_pug = |it: &&Element| {
            it.dialect.rules().has_blocks && it.literal(text, "lang").is_some_and(|lang| lang.of(text) == "pug")
        };
        let inside = |it: &Element| Span {
            start: it.open_tag.end,
            end: it.closing_name.map_or(it.span.end, |name| name.start - 2),
        };
        if dialect == Dialect::Pug {
            pug::scan(text, span, Dialect::Html, &mut markup)?;
        } else if let Some(template) = markup.elements.iter().find(is_pug).map(inside) {
            pug::scan(text, template, dialect, &mut markup)?;
            markup.elements.sort_by_key(|element| element.open_tag.start);
        }
        markup.locals = locals::find(text, span, dialect, &markup);
        Ok(markup)
    }

    /// Whether a loop, a slot or a block of the template may have given the name at a place another meaning.
    pub fn rebinds(&self, text: &str, name: Span) -> bool {
        self.locals.iter().any(|local| local.scope.contains(name) && local.name.of(text) == name.of(text))
    }

    fn append(&mut self, other: Markup) {
        self.elements.extend(other.elements);
        self.locals.extend(other.locals);
    }
}

impl Element {
    /// As far as its opening tag tells.
    fn opened(dialect: Dialect, name: Span, open_tag: Span, attributes: Vec<Attribute>) -> Self {
        Self { dialect, name, closing_name: None, open_tag, span: open_tag, attributes, raw_text: None, is_host: false }
    }

    /// Whether the tag has this name, in any case.
    pub fn is(&self, text: &str, name: &str) -> bool {
        self.name.of(text).eq_ignore_ascii_case(name)
    }

    pub fn attribute(&self, text: &str, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name.of(text).eq_ignore_ascii_case(name))
    }

    /// The span of an attribute's value, if it has one with nothing computed in it.
    pub fn literal(&self, text: &str, name: &str) -> Option<Span> {
        self.attribute(text, name)?.literal()
    }

    /// The attributes that give a value to this key, however they are bound.
    pub fn attributes_for<'a>(&'a self, text: &'a str, key: &'a str) -> impl Iterator<Item = &'a Attribute> {
        self.attributes.iter().filter(move |it| it.binding != Binding::Event && it.key.of(text) == key)
    }

    /// Whether it is a `<template>`, a `<script>` or a `<style>`, of which a single-file component is made.
    pub fn is_block(&self, text: &str) -> bool {
        matches!(self.name.of(text), "template" | "script" | "style")
    }
}

#[cfg(test)]
mod tests;
