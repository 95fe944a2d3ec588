//! The outline of HTML and of component templates, and what surrounds a place in them.

use super::findings::{OutlineFindings, Symbol};
use super::folds::Fold;
use super::scope::{Surroundings, SyntaxScope, word_at};
use crate::providers::Icon;
use crate::syntax::markup::{Attribute, Dialect, Element, Markup};
use crate::text::{Span, one_line};

pub fn read(text: &str, markup: &Markup, dialect: Dialect, found: &mut OutlineFindings) {
    found.comments.extend(&markup.comments);
    for element in &markup.elements {
        found.symbols.push(symbol(text, element));
        found.folds.push(fold(text, element));
    }
    found.folds.extend(markup.front_matter.map(|script| Fold::up_to(script.start, script.end)));
    let branches = markup.branches(text, dialect).into_iter();
    found.folds.extend(branches.map(|(marker, next)| Fold::up_to(marker.start, next.start)));
    let braces = markup.braces_around_tags(text, dialect).into_iter();
    found.folds.extend(braces.map(|braces| Fold::up_to(braces.start, braces.end)));
}

fn symbol(text: &str, element: &Element) -> Symbol {
    let literal = |name| element.literal(text, name).map(|span| span.of(text).trim()).filter(|value| !value.is_empty());
    let (tag, id) = (element.name.of(text), literal("id"));
    let name = id.map_or_else(|| tag.to_owned(), |id| format!("{tag}#{id}"));
    let classes = literal("class").map(|classes| format!(".{}", one_line(classes).replace(' ', ".")));
    let symbol = Symbol::new(&name, Icon::Field, element.span.trim(text), element.name);
    Symbol { detail: classes, is_searchable: id.is_some(), ..symbol }
}

fn closing_tag(element: &Element) -> Option<Span> {
    element.closing_name.map(|name| Span { start: name.start - "</".len() as u32, end: element.span.end })
}

fn fold(text: &str, element: &Element) -> Fold {
    let span = element.span.trim(text);
    match closing_tag(element) {
        Some(tag) => Fold::up_to(span.start, tag.start),
        None if span == element.open_tag && span.of(text).ends_with('>') => Fold::up_to(span.start, span.end - 1),
        None => Fold::whole(span),
    }
}

/// Adds the elements, the attribute and the token that hold the character at `offset`.
pub fn surround(text: &str, markup: &Markup, dialect: Dialect, offset: u32, around: &mut Surroundings) {
    let holds = |span: &Span| span.start <= offset && offset < span.end;
    let mut names = Vec::new();
    let mut is_in_tag = false;
    for element in markup.elements.iter().filter(|element| holds(&element.span)) {
        let name = Some(symbol(text, element).name.into());
        around.scopes.push(SyntaxScope { name, ..SyntaxScope::new("element", element.span.trim(text)) });
        let closing = closing_tag(element);
        let content = Span { start: element.open_tag.end, end: closing.map_or(element.span.end, |tag| tag.start) };
        around.contents.extend([element.open_tag, content.trim(text)].into_iter().chain(closing));
        is_in_tag = !holds(&content);
        names.extend([element.name].into_iter().chain(element.closing_name).map(|name| ("tag_name", name)));
        if let Some(attribute) = element.attributes.iter().find(|attribute| holds(&span_of(text, attribute))) {
            let name = Some(attribute.name.of(text).to_owned()).filter(|name| !name.is_empty());
            around.scopes.push(SyntaxScope { name, ..SyntaxScope::new("attribute", span_of(text, attribute)) });
            names.push(("attribute_name", attribute.name));
            if let Some(value) = &attribute.value {
                names.push(("attribute_value", value.span));
                around.contents.extend(value.holes.iter().copied().chain([value.span]));
            }
        }
    }
    for (tag, next) in markup.branches(text, dialect).into_iter().filter(|(tag, next)| holds(&tag.to(*next))) {
        around
            .scopes
            .push(SyntaxScope { name: Some(one_line(tag.of(text))), ..SyntaxScope::new("block", tag.to(next)) });
        around.contents.extend([tag, Span { start: tag.end, end: next.start }.trim(text), next]);
    }
    around
        .scopes
        .extend(markup.front_matter.filter(holds).map(|span| SyntaxScope::new("front_matter", span.trim(text))));
    names.extend(markup.comments.iter().map(|&comment| ("comment", comment)));
    let named = names.into_iter().find(|(_, span)| holds(span));
    let unnamed = || Some((if is_in_tag { "punctuation" } else { "text" }, word_or_sign(text, offset)?));
    around.token = named.or_else(unnamed).map(|(kind, span)| SyntaxScope::new(kind, span));
}

/// With the quotes of its value.
fn span_of(text: &str, attribute: &Attribute) -> Span {
    let Some(value) = &attribute.value else { return attribute.name };
    let is_closed = value.quoted && matches!(text.as_bytes().get(value.span.end as usize), Some(b'"' | b'\'' | b'`'));
    Span { start: attribute.name.start.min(value.span.start), end: value.span.end + u32::from(is_closed) }
}

fn word_or_sign(text: &str, offset: u32) -> Option<Span> {
    let next = text.get(offset as usize..)?.chars().next().filter(|c| !c.is_whitespace())?;
    Some(word_at(text, offset).unwrap_or(Span { start: offset, end: offset + next.len_utf8() as u32 }))
}
