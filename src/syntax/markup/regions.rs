//! Where a markup file holds script and style.

use super::{Attribute, Dialect, Element, Markup};
use crate::syntax::Language;
use crate::syntax::script::{Grammar, Region};
use crate::syntax::sheet::{Host, Sheet, SheetSyntax, StyleBlock};
use crate::text::limits::Exceeded;
use crate::text::{Span, masked};

/// Script blocks and template expressions, in source order.
pub fn script_regions(text: &str, markup: &Markup, dialect: Dialect) -> Vec<Region> {
    let mut regions: Vec<_> =
        markup.front_matter.map(|span| Region::program(span, Grammar::TypeScript)).into_iter().collect();
    regions.extend(markup.elements.iter().filter_map(|element| script_block(text, element)));
    if !matches!(dialect, Dialect::Html | Dialect::Pug | Dialect::Razor) {
        let is_typed = regions.iter().any(|region| region.grammar != Grammar::JavaScript);
        let grammar = if is_typed || dialect == Dialect::Astro { Grammar::Tsx } else { Grammar::JavaScript };
        let in_attributes = markup
            .elements
            .iter()
            .flat_map(|element| &element.attributes)
            .flat_map(|a| attribute_scripts(text, a, dialect));
        let in_text = markup.expressions.iter().map(|&span| (span, true));
        regions.extend(in_attributes.chain(in_text).filter_map(|(span, is_expression)| {
            let span = if dialect == Dialect::Vue { span } else { without_block_syntax(text, span)? };
            (!span.trim(text).is_empty()).then_some(Region { span, grammar, is_expression })
        }));
    }
    regions.sort_by_key(|region| region.span);
    regions
}

fn script_block(text: &str, element: &Element) -> Option<Region> {
    let span = element.raw_text.filter(|_| element.is(text, "script"))?;
    let literal = |name| element.literal(text, name).map(|span| span.of(text));
    if literal("type")
        .is_some_and(|kind| !["module", "javascript", "typescript", "babel"].iter().any(|known| kind.ends_with(known)))
    {
        return None;
    }
    let default = if element.dialect == Dialect::Astro { "ts" } else { "js" };
    match Language::of_extension(&literal("lang").unwrap_or(default).replace("typescript", "ts")) {
        Language::Script(grammar) => Some(Region::program(span, grammar)),
        _ => None,
    }
}

/// Each with whether it is an expression, as opposed to statements.
fn attribute_scripts<'a>(
    text: &'a str,
    attribute: &'a Attribute,
    dialect: Dialect,
) -> impl Iterator<Item = (Span, bool)> + 'a {
    let name = attribute.name.of(text);
    attribute.value.iter().flat_map(|value| &value.holes).filter_map(move |&hole| {
        if dialect != Dialect::Vue {
            return Some((hole.shrink(1 + usize::from(hole.of(text).starts_with('$')), 1), true));
        }
        if name.starts_with('#') || name.starts_with("v-slot") {
            return None;
        }
        if name == "v-for" {
            let (_, list) = hole.of(text).split_once(" in ").or_else(|| hole.of(text).split_once(" of "))?;
            return Some((Span::locate(text, list), true));
        }
        Some((hole, !name.starts_with('@') && !name.starts_with("v-on:")))
    })
}

/// The expression in Svelte's `{#if x}`, `{#each xs as x}`, `{@html x}` or a spread.
fn without_block_syntax(text: &str, span: Span) -> Option<Span> {
    let code = span.of(text).trim();
    let expression = match code.as_bytes() {
        [b'.', b'.', b'.', ..] => &code[3..],
        [b'/', b'*' | b'/', ..] => code,
        [b'/', ..] => return None,
        [b'#' | b':' | b'@', ..] => {
            let (keyword, rest) = code.split_once(char::is_whitespace)?;
            match keyword {
                "#each" => rest.split(" as ").next()?,
                "#await" => rest.split(" then").next()?,
                ":else" => rest.trim_start().strip_prefix("if")?,
                "#snippet" | ":then" | ":catch" => return None,
                _ => rest,
            }
        }
        _ => code,
    };
    Some(Span::locate(text, expression))
}

/// `<style>` blocks and `style` attributes, in source order.
pub fn sheets(text: &str, markup: &Markup, dialect: Dialect) -> Result<Vec<Sheet>, Exceeded> {
    let values = || markup.elements.iter().filter_map(|element| element.attribute(text, "style")?.value.as_ref());
    // The braces of a hole would read as a block.
    let holes: Vec<Span> = values().flat_map(|value| value.holes.iter().copied()).collect();
    let without_holes = (!holes.is_empty()).then(|| masked(text, holes, b'_'));
    let attributes = values().filter(|value| value.quoted).map(|value| {
        Sheet::parse(without_holes.as_deref().unwrap_or(text), value.span, SheetSyntax::Css, Host::Attribute)
    });
    let blocks = markup.elements.iter().filter_map(|element| style_block(text, element, dialect));
    let mut sheets = blocks.chain(attributes).collect::<Result<Vec<_>, _>>()?;
    sheets.sort_by_key(|sheet| sheet.span);
    Ok(sheets)
}

fn style_block(text: &str, element: &Element, dialect: Dialect) -> Option<Result<Sheet, Exceeded>> {
    let name = element.name.of(text);
    if name != "style" && !(dialect == Dialect::Html && element.is(text, "style")) {
        return None;
    }
    let has = |name| element.attribute(text, name).is_some();
    let literal = |name| element.literal(text, name).map(|span| span.of(text));
    let block = StyleBlock {
        scoped: match dialect {
            Dialect::Vue => has("scoped"),
            Dialect::Svelte => !has("global"),
            Dialect::Astro => !has("is:global") && !has("is:inline"),
            _ => false,
        },
        module: (dialect == Dialect::Vue && has("module"))
            .then(|| literal("module").filter(|n| !n.is_empty()).unwrap_or("$style").into()),
        src: element.literal(text, "src"),
    };
    let language = literal("lang").or(literal("type").and_then(|kind| kind.strip_prefix("text/"))).unwrap_or("css");
    let span = element.raw_text.unwrap_or(Span::empty(element.open_tag.end));
    let (syntax, is_known) = match Language::of_extension(language) {
        Language::Sheet(syntax) => (syntax, true),
        // Another language may be close enough to one of these for its plain rules to be found.
        _ if span.of(text).contains('{') => (SheetSyntax::Scss, false),
        _ => (SheetSyntax::Sass, false),
    };
    let parsed = Sheet::parse(text, span, syntax, Host::Block(block));
    Some(parsed.map(|sheet| Sheet { incomplete: sheet.incomplete || !is_known, ..sheet }))
}
