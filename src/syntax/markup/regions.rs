//! Where a markup file holds script and style.

use super::dialects::Holes;
use super::locals::split_loop;
use super::{Attribute, Binding, Dialect, Effect, Element, Markup, is_statement};
use crate::syntax::Language;
use crate::syntax::script::{Grammar, Region};
use crate::syntax::sheet::{Host, Sheet, SheetSyntax, StyleBlock};
use crate::text::limits::Exceeded;
use crate::text::{Span, masked, shortcut};

/// Script blocks, and the template expressions that share their scope, in source order.
pub fn script_regions(text: &str, markup: &Markup, dialect: Dialect) -> Vec<Region> {
    let mut regions: Vec<_> =
        markup.front_matter.map(|span| Region::program(span, Grammar::TypeScript)).into_iter().collect();
    regions.extend(markup.elements.iter().filter_map(|element| script_block(text, element)));
    if !dialect.is_page() {
        let mut grammars = regions.iter().map(|region| region.grammar).chain([dialect.rules().script_grammar]);
        let grammar = if grammars.any(|it| it != Grammar::JavaScript) { Grammar::Tsx } else { Grammar::JavaScript };
        let attributes = markup.elements.iter().flat_map(|element| &element.attributes);
        let in_attributes = attributes.flat_map(|attribute| attribute_scripts(text, attribute, dialect));
        let in_text = markup.expressions.iter().map(|&span| (span, true));
        let has_blocks = dialect.rules().holes != Holes::Mustaches;
        regions.extend(in_attributes.chain(in_text).filter_map(|(span, is_expression)| {
            let span = if has_blocks { without_block_syntax(text, span)? } else { span };
            (!span.trim(text).is_empty()).then_some(Region { span, grammar, is_expression })
        }));
    }
    regions.sort_by_key(|region| region.span);
    regions
}

/// The bindings of a page or of a template in a string, such as `[class]="tone"`, in source order.
/// They may be in another language than JavaScript, so each counts only if it parses.
pub fn template_regions(text: &str, markup: &Markup) -> Vec<Region> {
    let elements = markup.elements.iter().filter(|element| element.dialect.rules().holes == Holes::Placeholders);
    let mut regions = Vec::new();
    for attribute in elements.flat_map(|element| &element.attributes) {
        let is_quoted = attribute.value.as_ref().is_some_and(|value| value.quoted);
        for &hole in attribute.holes().iter().filter(|_| is_quoted) {
            let code = match hole.of(text).strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}")) {
                Some(code) if attribute.effect == Effect::Classes && !is_statement(hole.of(text)) => code,
                None if attribute.binding != Binding::Plain => hole.of(text),
                _ => continue,
            };
            // Any other binding matters only if it holds a string or assigns something.
            let matters = attribute.effect != Effect::None
                || attribute.is_two_way()
                || shortcut::may_hold(code, &["'", "\"", "`", "="]);
            // In a template that stands in a string, an escape or a substitution is the script's own.
            if matters && !code.contains('\\') && !code.trim().is_empty() {
                let is_expression = attribute.binding != Binding::Event;
                regions.push(Region { span: Span::locate(text, code), grammar: Grammar::TypeScript, is_expression });
            }
        }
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
    let Some(language) = literal("lang") else {
        return Some(Region::program(span, element.dialect.rules().script_grammar));
    };
    match Language::of_extension(&language.replace("typescript", "ts")) {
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
    attribute.holes().iter().filter_map(move |&hole| {
        if dialect.rules().holes != Holes::Mustaches {
            return Some((hole.shrink(1 + usize::from(hole.of(text).starts_with('$')), 1), true));
        }
        match (attribute.binding, attribute.key.of(text)) {
            (Binding::Slot, _) | (Binding::Plain, "v-slot") => None,
            (Binding::Plain, "v-for") => Some((Span::locate(text, split_loop(hole.of(text))?.1), true)),
            (binding, _) => Some((hole, binding != Binding::Event)),
        }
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
    if name != "style" && !(dialect.is_page() && element.is(text, "style")) {
        return None;
    }
    let literal = |name| element.literal(text, name).map(|span| span.of(text));
    let usual_module = dialect.rules().style_module.filter(|_| element.attribute(text, "module").is_some());
    let block = StyleBlock {
        scope: (dialect.rules().style_scope)(element, text),
        module: usual_module.map(|usual| literal("module").filter(|name| !name.is_empty()).unwrap_or(usual).into()),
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
