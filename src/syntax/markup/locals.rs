//! The names that a template declares itself, such as the `item` of a loop. They hide those of the script.

use super::dialects::Holes;
use super::{Binding, Dialect, Element, Markup};
use crate::text::Span;
use crate::text::names::words;

#[derive(Debug)]
pub struct Local {
    pub name: Span,
    /// It may be wider than the real scope, which can only make a name unknown.
    pub scope: Span,
}

/// How far to look for the end of a block's header, so that unclosed ones cannot take quadratic time.
const REACH: usize = 1 << 10;

pub fn find(text: &str, template: Span, dialect: Dialect, markup: &Markup) -> Vec<Local> {
    let mut locals = Vec::new();
    let mut declare = |pattern: &str, scope: Span| {
        locals.extend(words(pattern).map(|name| Local { name: Span::locate(text, name), scope }));
    };
    for element in &markup.elements {
        in_attributes(text, element, template, &mut declare);
    }
    // Blocks are not paired up here, so each is taken to reach the end of the template.
    let to_the_end = |start: u32| Span { start, end: template.end };
    if dialect.rules().holes == Holes::Braces {
        for block in &markup.expressions {
            declare(pattern_of_block(block.of(text)).unwrap_or_default(), to_the_end(block.end));
        }
    }
    if dialect.rules().holes == Holes::Placeholders {
        for header in control_flow_headers(template.of(text)) {
            names_of_header(header).for_each(|name| declare(name, to_the_end(Span::locate(text, header).start)));
        }
    }
    locals
}

/// The two sides of `item in items` or `item of items`.
pub fn split_loop(code: &str) -> Option<(&str, &str)> {
    let keyword = words(code).skip(1).find(|word| matches!(*word, "in" | "of"))?;
    let at = Span::locate(code, keyword);
    Some((&code[..at.start as usize], &code[at.end as usize..]))
}

fn in_attributes(text: &str, element: &Element, template: Span, declare: &mut impl FnMut(&str, Span)) {
    for attribute in &element.attributes {
        let written = attribute.name.of(text);
        let value = attribute.value.as_ref().map(|value| value.span.of(text));
        if written == "v-for" || written == "x-for" {
            declare(value.and_then(split_loop).map_or("", |(pattern, _)| pattern), element.span);
        } else if attribute.binding == Binding::Slot || matches!(attribute.key.of(text), "v-slot" | "slot-scope") {
            declare(value.unwrap_or_default(), element.span);
        } else if let Some(name) = written.strip_prefix("let:") {
            declare(value.unwrap_or(name), element.span);
        } else if let Some(name) = written.strip_prefix("let-") {
            declare(name, element.span);
        } else if let Some(name) = written.strip_prefix('#') {
            // Angular's `#field` is known in the whole template.
            declare(name, template);
        } else if written.starts_with('*') {
            names_after_keywords(value.unwrap_or_default()).for_each(|name| declare(name, element.span));
        }
    }
}

/// The pattern in Svelte's `{#each list as pattern}`, `{:then pattern}` and their like.
fn pattern_of_block(block: &str) -> Option<&str> {
    match block.trim().split_once(char::is_whitespace)? {
        ("#each", rest) => rest.split_once(" as ").map(|(_, pattern)| pattern),
        ("#await", rest) => rest.split_once(" then ").map(|(_, pattern)| pattern),
        ("@const", rest) => rest.split('=').next(),
        (":then" | ":catch" | "#snippet", rest) => Some(rest),
        _ => None,
    }
}

/// Each `for (…)`, `if (…)` and `let …` of Angular, from its keyword to its end.
fn control_flow_headers(template: &str) -> impl Iterator<Item = &str> {
    template.match_indices('@').filter_map(|(at, _)| {
        let rest = &template[at + 1..];
        let rest = &rest[..rest.floor_char_boundary(REACH)];
        let end = match words(rest).next()? {
            "for" | "if" | "else" => '{',
            "let" => ';',
            _ => return None,
        };
        rest.split(end).next()
    })
}

fn names_of_header(header: &str) -> impl Iterator<Item = &str> {
    let loop_variable = header.strip_prefix("for").and_then(|rest| words(rest).next());
    loop_variable.into_iter().chain(names_after_keywords(header))
}

/// The `item` of `let item of items`, and the `user` of `user$ | async as user`.
fn names_after_keywords(code: &str) -> impl Iterator<Item = &str> {
    words(code).zip(words(code).skip(1)).filter(|(keyword, _)| matches!(*keyword, "let" | "as")).map(|(_, name)| name)
}
