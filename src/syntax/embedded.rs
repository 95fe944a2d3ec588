//! The stylesheets and templates that a script holds in strings.

use super::markup::{Dialect, Element};
use super::script::{Field, Kind, Node, Script};
use super::sheet::{Host, Sheet, SheetSyntax, TemplateScope};
use crate::text::limits::Exceeded;
use crate::text::{Span, masked, shortcut};

/// One of these stands in each script that holds a stylesheet.
pub const SHEET_SIGNS: [&str; 10] = [
    "css`",
    "styled.",
    "styled(",
    "createGlobalStyle",
    "injectGlobal",
    "keyframes`",
    "@Component",
    "<style",
    "style=\"",
    "style='",
];

/// The tags of styled-components and Emotion whose templates hold global rules.
pub const GLOBAL_TEMPLATE_TAGS: [&str; 2] = ["createGlobalStyle", "injectGlobal"];

/// The packages whose `css` tag makes the styles of a custom element.
const ELEMENT_PACKAGES: [&str; 5] =
    ["lit", "lit-element", "@lit/reactive-element", "@microsoft/fast-element", "@polymer/lit-element"];

pub fn may_hold_sheets(text: &str) -> bool {
    shortcut::may_hold(text, &SHEET_SIGNS)
}

pub fn may_hold_component_templates(text: &str) -> bool {
    shortcut::may_hold(text, &["@Component", "@Directive"])
}

/// `elements` are those of the script's own templates.
pub fn sheets(script: &Script, elements: &[Element]) -> Result<Vec<Sheet>, Exceeded> {
    let text = script.text();
    let strings = script.nodes().filter(|node| matches!(node.kind(), Kind::String | Kind::TemplateString));
    let found: Vec<_> = strings.filter_map(|string| Some((string, scope_of(string)?))).collect();
    let plain = without_script(text, found.iter().map(|(string, _)| *string));
    let mut sheets = Vec::new();
    for (string, (scope, syntax)) in &found {
        sheets.push(Sheet::parse(&plain, string.name_span(), *syntax, Host::Template(*scope))?);
    }
    let in_templates: Vec<_> = elements.iter().flat_map(|element| styles_of(text, element)).collect();
    if !in_templates.is_empty() {
        let is_in_style = |hole: &Span| in_templates.iter().any(|(style, _)| style.contains(*hole));
        let holes = script.nodes_of(Kind::TemplateSubstitution).map(Node::span).filter(is_in_style);
        let plain = masked(text, holes, b'_');
        for (span, scope) in in_templates.iter().copied() {
            sheets.push(Sheet::parse(&plain, span, SheetSyntax::Css, Host::Template(scope))?);
        }
    }
    sheets.sort_by_key(|sheet| sheet.span);
    Ok(sheets)
}

/// The `style` attribute of a tag in a template, and the text of a `<style>` there.
fn styles_of(text: &str, element: &Element) -> impl Iterator<Item = (Span, TemplateScope)> {
    let attribute = element.attribute(text, "style").and_then(|style| style.value.as_ref());
    let attribute = attribute.filter(|value| value.quoted && element.dialect != Dialect::Jsx);
    let block = element.raw_text.filter(|_| element.is(text, "style"));
    attribute
        .map(|value| (value.span, TemplateScope::Element))
        .into_iter()
        .chain(block.map(|span| (span, TemplateScope::Component)))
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
        let is_in = |specifier: &str, name: &str| {
            specifier.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        package.is_some_and(|specifier| ELEMENT_PACKAGES.iter().any(|name| is_in(&specifier, name)))
            || string.ancestors().any(|outer| {
                outer.member_name().is_some_and(|it| it.text() == "styles") && outer.has_modifier("static")
            })
    };
    match tag.text() {
        "css" if is_of_elements() => Some((TemplateScope::Component, SheetSyntax::Css)),
        tag if GLOBAL_TEMPLATE_TAGS.contains(&tag) => Some((TemplateScope::Global, SheetSyntax::Scss)),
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
    let call = pair.and_then(Node::parent).and_then(Node::passed_to);
    let decorator = call.filter(|call| call.parent().is_some_and(|parent| parent.kind() == Kind::Decorator));
    decorator.and_then(Node::callee).is_some_and(|name| matches!(name.text(), "Component" | "Directive"))
}

/// The text with the holes and escapes of some strings blanked out, so that what is left keeps its offsets.
pub(super) fn without_script<'a>(text: &str, strings: impl Iterator<Item = Node<'a>>) -> String {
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
