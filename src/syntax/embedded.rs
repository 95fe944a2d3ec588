//! The stylesheets and templates that a script holds in strings.

use super::markup::{Dialect, Element, Markup};
use super::script::{Field, Kind, Node, Script};
use super::sheet::{Host, Sheet, SheetSyntax, TemplateScope};
use crate::text::limits::Exceeded;
use crate::text::{Span, masked};

/// One of these stands in each script that holds a sheet.
pub const SHEET_SIGNS: [&str; 7] =
    ["css`", "styled.", "styled(", "createGlobalStyle", "injectGlobal", "keyframes`", "@Component"];

pub fn may_hold_sheets(text: &str) -> bool {
    SHEET_SIGNS.iter().any(|sign| text.contains(sign))
}

pub fn sheets(script: &Script) -> Result<Vec<Sheet>, Exceeded> {
    let strings = script.nodes().filter(|node| matches!(node.kind(), Kind::String | Kind::TemplateString));
    let found: Vec<_> = strings.filter_map(|string| Some((string, scope_of(string)?))).collect();
    let plain = without_script(script.text(), found.iter().map(|(string, _)| *string));
    let parse = |(string, (scope, syntax)): &(Node<'_>, _)| {
        Sheet::parse(&plain, string.name_span(), *syntax, Host::Template(*scope))
    };
    found.iter().map(parse).collect()
}

fn scope_of(string: Node<'_>) -> Option<(TemplateScope, SheetSyntax)> {
    let list = string.wrapped().parent().filter(|list| list.kind() == Kind::Array);
    if is_component_option(list.unwrap_or(string), "styles") {
        let options = string.ancestors().find(|outer| outer.kind() == Kind::Object)?;
        let is_open = options.property("encapsulation").is_some_and(|it| it.is_path("ViewEncapsulation.None"));
        return Some((if is_open { TemplateScope::Global } else { TemplateScope::Component }, SheetSyntax::Scss));
    }
    let mut tag = string.template_tag()?;
    // `styled(Link).attrs({})` starts from `styled`.
    while let Some(inner) = tag.callee().or(tag.as_member().map(|(object, _)| object)) {
        tag = inner;
    }
    let is_of_elements = || {
        let package = tag.binding().and_then(Node::imported_from).and_then(|(from, _)| from.string_value());
        package.is_some_and(|name| name.starts_with("lit") || name.starts_with("@lit") || name.contains("fast-element"))
            || string.ancestors().any(|outer| {
                outer.member_name().is_some_and(|it| it.text() == "styles") && outer.has_modifier("static")
            })
    };
    match tag.text() {
        "css" if is_of_elements() => Some((TemplateScope::Component, SheetSyntax::Css)),
        "createGlobalStyle" | "injectGlobal" => Some((TemplateScope::Global, SheetSyntax::Scss)),
        "css" | "styled" | "keyframes" => Some((TemplateScope::Element, SheetSyntax::Scss)),
        _ => None,
    }
}

/// Whether a value is that of a key in `@Component({ … })` or `@Directive({ … })`.
pub fn is_component_option(value: Node<'_>, key: &str) -> bool {
    let pair = value
        .wrapped()
        .parent_as(Kind::Pair, Field::Value)
        .filter(|pair| pair.child(Field::Key).is_some_and(|it| it.text() == key));
    pair.and_then(Node::parent)
        .and_then(Node::passed_to)
        .and_then(Node::callee_name)
        .is_some_and(|name| name == "Component" || name == "Directive")
}

/// The tags of an Angular component's `template`.
pub fn inline_template(string: Node<'_>) -> Vec<Element> {
    let parse = || {
        Markup::parse(
            &without_script(string.script().text(), [string].into_iter()),
            string.name_span(),
            Dialect::Html,
            &[],
        )
        .ok()
    };
    is_component_option(string, "template").then(parse).flatten().map(|markup| markup.elements).unwrap_or_default()
}

/// The text with the holes and escapes of some strings blanked out, so that what is left keeps its offsets.
fn without_script<'a>(text: &str, strings: impl Iterator<Item = Node<'a>>) -> String {
    let (mut blanks, mut words) = (Vec::new(), Vec::new());
    for string in strings {
        let (content, start) = (string.name_span().of(text), string.name_span().start as usize);
        // `\"` leaves its quote, and `\n` nothing.
        let escapes = content.match_indices('\\').filter_map(|(at, _)| match content.as_bytes().get(at + 1)? {
            b'"' | b'\'' => Some(Span::new(start + at, start + at + 1)),
            b'n' | b't' | b'r' => Some(Span::new(start + at, start + at + 2)),
            _ => None,
        });
        blanks.extend(escapes);
        for hole in string.children().filter(|hole| hole.kind() == Kind::TemplateSubstitution).map(Node::span) {
            let before = text[start..hole.start as usize].trim_end();
            let after = text[hole.end as usize..string.name_span().end as usize].trim_start_matches([' ', '\t']);
            // A hole that stands alone mixes in other rules.
            let is_statement = (before.is_empty() || before.ends_with(['{', '}', ';', '/']))
                && (after.is_empty() || after.starts_with(['\n', '\r', ';', '$', '.', '}']));
            if is_statement { blanks.push(hole) } else { words.push(hole) }
        }
    }
    masked(&masked(text, words, b'_'), blanks, b' ')
}
