//! The elements that a script holds: JSX, tagged templates, and the `template` and `host` of a component.

use super::{Attribute, AttributeValue, Dialect, Element, Markup};
use crate::syntax::embedded::{is_component_option, without_script};
use crate::syntax::script::{Field, Kind, Node, Property, Script};
use crate::text::Span;

pub fn script_markup(script: &Script) -> Markup {
    let mut markup = Markup::default();
    for node in script.nodes() {
        match node.kind() {
            Kind::JsxOpeningElement | Kind::JsxSelfClosingElement => markup.elements.extend(jsx_element(node)),
            Kind::String | Kind::TemplateString | Kind::Object => {
                markup.append(tagged_template(node).or_else(|| component_option(node)).unwrap_or_default())
            }
            _ => {}
        }
    }
    markup
}

/// Only those whose expressions stand in strings, and so are not in the script's tree yet.
pub fn component_templates(script: &Script) -> Markup {
    let mut markup = Markup::default();
    for option in script.nodes_of(Kind::Decorator).flat_map(Node::descendants) {
        markup.append(component_option(option).unwrap_or_default());
    }
    markup
}

fn component_option(value: Node<'_>) -> Option<Markup> {
    match value.kind() {
        Kind::Object if is_component_option(value, "host") => {
            Some(Markup { elements: vec![host_element(value)], ..Markup::default() })
        }
        Kind::String | Kind::TemplateString if is_component_option(value, "template") || is_marked_as_html(value) => {
            let text = without_script(value.script().text(), [value].into_iter());
            Markup::parse(&text, value.name_span(), Dialect::Html, &[]).ok()
        }
        _ => None,
    }
}

/// `host: { class: 'card', '[class.open]': 'isOpen' }`
fn host_element(host: Node<'_>) -> Element {
    let attribute = |property: Property<'_>| match property {
        Property::Named { key, value } => {
            Attribute::decode(host.script().text(), Dialect::Html, key.name_span(), Some(value_of(value)))
        }
        Property::Computed { key: other, .. } | Property::Spread(other) => Attribute::spread(other.span()),
    };
    let attributes = host.properties().map(attribute).collect();
    Element { is_host: true, ..Element::opened(Dialect::Html, Span::empty(host.span().start), host.span(), attributes) }
}

fn jsx_element(tag: Node<'_>) -> Option<Element> {
    let whole = tag.parent_as(Kind::JsxElement, Field::OpenTag).unwrap_or(tag);
    let attributes = tag.children().filter(|child| child.field() == Field::Attribute).filter_map(jsx_attribute);
    Some(Element {
        closing_name: whole.child(Field::CloseTag).and_then(|tag| tag.child(Field::Name)).map(Node::span),
        span: whole.span(),
        ..Element::opened(Dialect::Jsx, tag.child(Field::Name)?.span(), tag.span(), attributes.collect())
    })
}

fn jsx_attribute(attribute: Node<'_>) -> Option<Attribute> {
    if attribute.kind() != Kind::JsxAttribute {
        return Some(Attribute::spread(attribute.span()));
    }
    let mut parts = attribute.children();
    Some(Attribute::decode(attribute.script().text(), Dialect::Jsx, parts.next()?.span(), parts.next().map(value_of)))
}

fn value_of(node: Node<'_>) -> AttributeValue {
    match node.string_value() {
        Some(_) => AttributeValue { span: node.name_span(), quoted: true, holes: Vec::new() },
        None => AttributeValue { span: node.span(), quoted: false, holes: vec![node.span()] },
    }
}

fn tagged_template(template: Node<'_>) -> Option<Markup> {
    let tag = template.template_tag()?;
    if !matches!(tag.as_member().map(|(_, name)| name).as_deref().unwrap_or(tag.text()), "html" | "svg") {
        return None;
    }
    let holes: Vec<Span> = template.children().map(Node::span).collect();
    Markup::parse(template.script().text(), template.name_span(), Dialect::Lit, &holes).ok()
}

/// Editors and formatters take ``/* html */ `<p></p>` `` for HTML.
fn is_marked_as_html(template: Node<'_>) -> bool {
    let before = &template.script().text()[..template.span().start as usize];
    let comment = before.trim_end().strip_suffix("*/").and_then(|it| it.rsplit_once("/*"));
    template.kind() == Kind::TemplateString && comment.is_some_and(|(_, mark)| mark.trim().eq_ignore_ascii_case("html"))
}
