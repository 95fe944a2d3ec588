//! What one class says of its element, in its comment and in its template.

use std::sync::Arc;

use smol_str::SmolStr;

use super::members;
use crate::frameworks::defined_tag;
use crate::providers::custom_data::model::{Attribute, AttributeKind, DataEntry, Description, Style, StyleKind};
use crate::semantics::{Expr, NodeRef};
use crate::syntax::script::{Field, JsDoc, JsDocTag, Kind, Node};
use crate::text::Span;
use crate::workspace::Snapshot;

/// Methods whose first argument names an event.
const EMITTERS: [&str; 3] = ["emit", "$emit", "fire"];

#[derive(Clone)]
pub struct ElementClass {
    pub node: NodeRef,
    /// At the name of the class, with an empty name of its own.
    pub entry: DataEntry,
    /// That of `@tag x-dial`.
    pub documented_tag: Option<SmolStr>,
    pub attributes: Vec<Arc<Attribute>>,
    pub styles: Vec<Arc<Style>>,
    /// False if nothing shows that it is one, or the base of some.
    pub is_element: bool,
}

pub fn read(ws: &Snapshot, class: &Expr) -> ElementClass {
    let (node, text) = (class.node(), class.document().text());
    let doc = node.doc().unwrap_or_default();
    let name = node.child(Field::Name).map_or(Span::empty(node.span().start), Node::span);
    let (mut attributes, mut styles) = (members::read(ws, class), Vec::new());
    let has_attributes = attributes.iter().any(|it| it.kind == AttributeKind::Attribute);
    for tag in &doc.tags {
        let entry = DataEntry {
            description: markdown(&tag.description),
            ..DataEntry::new(tag.name.of(text), class.file.at(tag.name))
        };
        match tag.keyword {
            _ if tag.name.is_empty() => {}
            "attr" | "attribute" => document(&mut attributes, entry, AttributeKind::Attribute, tag),
            "prop" | "property" => document(&mut attributes, entry, AttributeKind::Property, tag),
            "fires" | "event" | "emits" => document(&mut attributes, entry, AttributeKind::Event, tag),
            "slot" => document(&mut attributes, entry, AttributeKind::Slot, tag),
            "csspart" | "part" => styles.push(Style::new(entry, StyleKind::Part)),
            "cssstate" => styles.push(Style::new(entry, StyleKind::State)),
            "cssprop" | "cssproperty" => {
                styles.push(Style { syntax: tag.type_text.into(), ..Style::new(entry, StyleKind::Property) })
            }
            _ => {}
        }
    }
    for found in events(class).into_iter().chain(slots(class)) {
        let is_new = attributes.iter().all(|it| it.kind != found.kind || it.entry.name != found.entry.name);
        attributes.extend(is_new.then_some(found));
    }
    for part in parts(class) {
        styles.extend(styles.iter().all(|it| it.entry.name != part.entry.name).then_some(part));
    }
    let documented_tag = doc.tag(&["tag", "tagname", "customElement", "element"]).map(|tag| tag.name.of(text).into());
    let is_defined = || node.decorators().filter_map(Node::first_child).any(|call| defined_tag(call).is_some());
    let has_element_base = node
        .superclass()
        .is_some_and(|base| base.descendants().any(|name| name.kind().is_name() && name.text().ends_with("Element")));
    ElementClass {
        node: class.node_ref(),
        entry: described(DataEntry::new("", class.file.at(name)), &doc),
        is_element: has_attributes
            || has_element_base
            || !styles.is_empty()
            || documented_tag.is_some()
            || is_defined(),
        documented_tag,
        attributes: attributes.into_iter().map(Arc::new).collect(),
        styles: styles.into_iter().map(Arc::new).collect(),
    }
}

pub fn described(entry: DataEntry, doc: &JsDoc<'_>) -> DataEntry {
    let summary = doc.tag(&["summary"]).map_or("", |tag| &tag.text);
    DataEntry {
        description: markdown(if doc.description.is_empty() { summary } else { &doc.description }),
        deprecated: doc.tag(&["deprecated"]).map(|tag| tag.text.trim().into()),
        ..entry
    }
}

fn markdown(text: &str) -> Description {
    Description { text: text.trim().into(), is_markdown: true }
}

/// Adds what a tag of the comment says to the member of its name, or as a new one.
fn document(attributes: &mut Vec<Attribute>, entry: DataEntry, kind: AttributeKind, tag: &JsDocTag<'_>) {
    let place = entry.location.clone();
    let own = attributes.iter().position(|it| it.kind == kind && it.entry.name == entry.name);
    let mut attribute = own.map_or_else(|| Attribute::new(entry.clone(), kind), |index| attributes.remove(index));
    if attribute.entry.description.text.is_empty() {
        attribute.entry.description = entry.description;
    }
    if attribute.default.is_empty() {
        attribute.default = tag.default.into();
    }
    attributes.push(if attribute.type_text.is_empty() { attribute.typed(tag.type_text, &place) } else { attribute });
}

/// `new CustomEvent('turn')` and `this.emit('turn')`.
fn events(class: &Expr) -> Vec<Attribute> {
    let event = |call: Node<'_>| {
        let function = call.callee_name()?;
        let emits = match call.kind() {
            Kind::NewExpression => function.ends_with("Event"),
            _ => EMITTERS.contains(&&*function) && call.callee()?.as_member()?.0.kind() == Kind::This,
        };
        let name = call.arguments().next().filter(|_| emits)?;
        Some(Attribute::new(DataEntry::new(name.string_value()?, class.with(name).location()), AttributeKind::Event))
    };
    class.node().descendants().filter_map(event).collect()
}

/// Each `<slot name="…">` within a node.
pub fn slots(within: &Expr) -> Vec<Attribute> {
    let (text, span) = (within.document().text(), within.node().span());
    let slots = within.document().elements().filter(|it| span.contains(it.span) && it.is(text, "slot"));
    let entries = slots
        .filter_map(|slot| slot.literal(text, "name"))
        .map(|name| DataEntry::new(name.of(text), within.file.at(name)));
    entries.map(|entry| Attribute::new(entry, AttributeKind::Slot)).collect()
}

fn parts(class: &Expr) -> Vec<Style> {
    let (text, span) = (class.document().text(), class.node().span());
    let lists =
        class.document().elements().filter(|it| span.contains(it.span)).filter_map(|it| it.literal(text, "part"));
    let names = lists.flat_map(|list| list.of(text).split_whitespace());
    names
        .map(|name| Style::new(DataEntry::new(name, class.file.at(Span::locate(text, name))), StyleKind::Part))
        .collect()
}
