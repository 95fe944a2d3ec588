//! Tags and attributes, whether in HTML, Vue, Svelte, Astro, JSX or a lit template.

mod in_script;
mod pug;
mod regions;
mod scanner;
mod templates;

pub(super) use in_script::script_elements;
pub(super) use regions::{script_regions, sheets};
pub use templates::{
    foreign_template, is_standard_tag, is_two_way_binding, rebindings, roots, tag_named, unparsed_use,
};

use crate::text::Span;
use crate::text::limits::Exceeded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::VariantArray)]
pub enum Dialect {
    Html,
    Vue,
    Svelte,
    Astro,
    Jsx,
    Lit,
    /// The elements of these two are those of `Html`.
    Pug,
    Razor,
}

#[derive(Debug, Default)]
pub struct Markup {
    /// In source order.
    pub elements: Vec<Element>,
    /// Script in text, such as `{{ x }}`, without its delimiters.
    pub expressions: Vec<Span>,
    /// Astro's script between `---` lines.
    pub front_matter: Option<Span>,
    pub comments: Vec<Span>,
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
}

#[derive(Clone, Debug)]
pub struct Attribute {
    /// As written, with any `:`, `@` or modifier. Empty for a spread or a template's placeholder,
    /// either of which may give any attribute.
    pub name: Span,
    pub value: Option<AttributeValue>,
}

#[derive(Clone, Debug)]
pub struct AttributeValue {
    /// Without quotes.
    pub span: Span,
    pub quoted: bool,
    /// What is computed, each with its delimiters. A Vue directive's value is one hole.
    /// [`Script::expression_in`](super::script::Script::expression_in) gives the script in a hole,
    /// unless it is a server template's.
    pub holes: Vec<Span>,
}

impl Markup {
    /// `holes` are the `${…}` of a lit template, in order.
    pub fn parse(text: &str, span: Span, dialect: Dialect, holes: &[Span]) -> Result<Markup, Exceeded> {
        let mut markup =
            if dialect == Dialect::Pug { Markup::default() } else { scanner::scan(text, span, dialect, holes)? };
        let is_pug = |it: &&Element| {
            it.dialect == Dialect::Vue && it.literal(text, "lang").is_some_and(|lang| lang.of(text) == "pug")
        };
        let inside = |it: &Element| Span {
            start: it.open_tag.end,
            end: it.closing_name.map_or(it.span.end, |name| name.start - 2),
        };
        if dialect == Dialect::Pug {
            pug::scan(text, span, Dialect::Html, &mut markup)?;
        } else if let Some(template) = markup.elements.iter().find(is_pug).map(inside) {
            pug::scan(text, template, Dialect::Vue, &mut markup)?;
            markup.elements.sort_by_key(|element| element.open_tag.start);
        }
        Ok(markup)
    }
}

impl Element {
    /// As far as its opening tag tells.
    fn opened(dialect: Dialect, name: Span, open_tag: Span, attributes: Vec<Attribute>) -> Self {
        Self { dialect, name, closing_name: None, open_tag, span: open_tag, attributes, raw_text: None }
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
        self.attribute(text, name)?.value.as_ref().filter(|value| value.holes.is_empty()).map(|value| value.span)
    }
}

#[cfg(test)]
mod tests;
