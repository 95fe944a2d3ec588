//! The elements that a script holds: JSX, and lit's and Angular's templates.

use super::{Attribute, AttributeValue, Dialect, Element, Markup};
use crate::syntax::embedded::inline_template;
use crate::syntax::script::{Field, Kind, Node, Script};
use crate::text::Span;

pub fn script_elements(script: &Script) -> Vec<Element> {
    let mut elements = Vec::new();
    for node in script.nodes() {
        match node.kind() {
            Kind::JsxOpeningElement | Kind::JsxSelfClosingElement => elements.extend(jsx_element(node)),
            Kind::String | Kind::TemplateString => {
                elements.extend(lit_template(node).map_or_else(|| inline_template(node), |markup| markup.elements))
            }
            _ => {}
        }
    }
    elements
}

fn jsx_element(tag: Node<'_>) -> Option<Element> {
    let whole = tag.parent_as(Kind::JsxElement, Field::OpenTag).unwrap_or(tag);
    Some(Element {
        dialect: Dialect::Jsx,
        name: tag.child(Field::Name)?.span(),
        closing_name: whole.child(Field::CloseTag).and_then(|tag| tag.child(Field::Name)).map(Node::span),
        open_tag: tag.span(),
        span: whole.span(),
        attributes: tag
            .children()
            .filter(|child| child.field() == Field::Attribute)
            .filter_map(jsx_attribute)
            .collect(),
        raw_text: None,
    })
}

fn jsx_attribute(attribute: Node<'_>) -> Option<Attribute> {
    let value = |node: Node<'_>| match node.kind() {
        Kind::String => AttributeValue { span: node.name_span(), quoted: true, holes: Vec::new() },
        _ => AttributeValue { span: node.span(), quoted: false, holes: vec![node.span()] },
    };
    if attribute.kind() != Kind::JsxAttribute {
        return Some(Attribute { name: Span::empty(attribute.span().start), value: Some(value(attribute)) });
    }
    let mut parts = attribute.children();
    Some(Attribute { name: parts.next()?.span(), value: parts.next().map(value) })
}

fn lit_template(template: Node<'_>) -> Option<Markup> {
    let tag = template.template_tag()?;
    if !matches!(tag.as_member().map(|(_, name)| name).as_deref().unwrap_or(tag.text()), "html" | "svg") {
        return None;
    }
    let holes: Vec<Span> = template.children().map(Node::span).collect();
    Markup::parse(template.script().text(), template.name_span(), Dialect::Lit, &holes).ok()
}
