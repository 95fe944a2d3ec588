//! Where a file names something that data may describe. No data is read here.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::model::StyleKind;
use super::naming;
use crate::providers::{Mention, Role};
use crate::syntax::markup::{Attribute, Binding, Dialect, Element, TagNames};
use crate::syntax::script::{Field, Kind, Node, Origin, Property};
use crate::syntax::sheet::selector::{self, PartKind};
use crate::syntax::sheet::{Item, ItemKind, Sheet, Token, TokenKind};
use crate::syntax::{Document, Language};
use crate::text::{Span, shortcut};

/// Their values are classes, ids, styles and paths, on which a definition must not wait for data.
const OTHERS_ATTRIBUTES: [&str; 9] = ["class", "className", "id", "for", "htmlFor", "style", "href", "src", "srcset"];
const OTHERS_PROPERTIES: [&str; 3] = ["composes", "animation", "animation-name"];

#[derive(Clone)]
pub enum DataMention {
    Tag(Arc<TagUse>),
    Attribute(AttributeUse),
    Value(Box<AttributeUse>, SmolStr),
    Style(StyleUse),
    StyleValue(Box<StyleUse>, SmolStr),
    /// The name of an entry in its data file.
    Entry(SmolStr),
}

pub struct TagUse {
    pub name: SmolStr,
    pub dialect: Dialect,
    /// If the file has its own component of that name: the module it is from, or else empty.
    pub local: Option<SmolStr>,
}

#[derive(Clone)]
pub struct AttributeUse {
    pub tag: Arc<TagUse>,
    pub binding: Binding,
    pub name: SmolStr,
}

#[derive(Clone)]
pub struct StyleUse {
    pub kind: StyleKind,
    pub name: SmolStr,
    /// The at-rule right around it, with its `@`; empty if there is none.
    pub at_rule: SmolStr,
}

impl DataMention {
    pub fn name(&self) -> &str {
        match self {
            DataMention::Tag(tag) => &tag.name,
            DataMention::Attribute(attribute) => &attribute.name,
            DataMention::Style(style) => &style.name,
            DataMention::Value(_, name) | DataMention::StyleValue(_, name) | DataMention::Entry(name) => name,
        }
    }
}

impl TagUse {
    pub fn names(&self) -> TagNames {
        self.dialect.rules().tag_names
    }

    /// Whether it is plainly one of the project's own files, to which a definition must not wait for data.
    fn is_from_project(&self) -> bool {
        self.local.as_ref().is_some_and(|module| module.starts_with(['.', '~', '#']) || module.starts_with("@/"))
    }
}

impl AttributeUse {
    /// With the span of its name.
    pub fn new(text: &str, tag: &Arc<TagUse>, attribute: &Attribute) -> (Self, Span) {
        let (binding, span) = (attribute.binding, attribute.key);
        (Self { tag: tag.clone(), binding, name: span.of(text).into() }, span)
    }

    /// The span of the attribute's value, if that is plain text which data may list.
    pub fn literal(&self, attribute: &Attribute) -> Option<Span> {
        let is_ours = self.binding == Binding::Plain && !OTHERS_ATTRIBUTES.contains(&self.name.as_str());
        attribute.value.as_ref().filter(|value| is_ours && value.holes.is_empty()).map(|value| value.span)
    }
}

pub fn find(document: &Document) -> Vec<Mention<DataMention>> {
    let text = document.text();
    let (mut found, mut closing_tags) = (Vec::new(), Vec::new());
    let mut add = |span, reading| found.push(Mention { span, role: Role::Use, data: reading });
    let slots = slots(document);
    slots.iter().for_each(|(span, used)| add(*span, DataMention::Attribute(used.clone())));
    let is_slot = |span: Span| {
        slots.get(slots.partition_point(|it| it.0.start < span.start)).is_some_and(|it| span.contains(it.0))
    };
    for (element, tag) in tags(document) {
        if !tag.is_from_project() {
            add(element.name, DataMention::Tag(tag.clone()));
            let echo = |span| Mention { span, role: Role::Echo, data: DataMention::Tag(tag.clone()) };
            closing_tags.extend(element.closing_name.map(echo));
        }
        for attribute in &element.attributes {
            let (used, span) = AttributeUse::new(text, &tag, attribute);
            if let Some(value) = used.literal(attribute).filter(|value| !is_slot(*value)) {
                add(value, DataMention::Value(used.clone().into(), value.of(text).into()));
            }
            if !naming::kinds_of(used.binding).is_empty() && !is_slot(span) {
                add(span, DataMention::Attribute(used));
            }
        }
    }
    for sheet in document.sheets() {
        sheet.items.iter().for_each(|item| in_item(text, sheet, item, &mut add));
    }
    found.extend(closing_tags);
    found
}

/// The names in `slot="icon"`, `#icon` and `v-slot:icon`, in order, each as a member of the tag that has the slot.
pub fn slots(document: &Document) -> Vec<(Span, AttributeUse)> {
    let text = document.text();
    if !shortcut::may_hold(text, &["slot", "#"]) {
        return Vec::new();
    }
    let mut elements: Vec<_> = tags(document).collect();
    elements.sort_by_key(|(element, _)| element.open_tag.start);
    let (mut found, mut around) = (Vec::new(), Vec::<&(&Element, Arc<TagUse>)>::new());
    for own @ (element, tag) in &elements {
        while around.pop_if(|outer| !outer.0.span.contains(element.open_tag)).is_some() {}
        let directive = element.attributes.iter().find(|it| it.binding == Binding::Slot && !it.key.is_empty());
        let is_wrapper = tag.name == "template";
        let owner = if directive.is_some() && !is_wrapper { Some(tag) } else { around.last().map(|outer| &outer.1) };
        let name = directive.map(|directive| directive.key).or(element.literal(text, "slot"));
        found.extend(name.zip(owner).map(|(span, owner)| {
            (span, AttributeUse { tag: owner.clone(), binding: Binding::Slot, name: span.of(text).into() })
        }));
        around.extend((!is_wrapper).then_some(own));
    }
    found
}

/// The elements that data may describe.
pub fn tags(document: &Document) -> impl Iterator<Item = (&Element, Arc<TagUse>)> {
    let text = document.text();
    let registers = matches!(document.language(), Language::Markup(it) if it.rules().tag_names == TagNames::Registered);
    let locals = if registers { local_components(document) } else { FxHashMap::default() };
    let may_have_tags = matches!(document.language(), Language::Markup(_)) || shortcut::may_hold(text, &["<"]);
    let elements = may_have_tags.then(|| document.elements()).into_iter().flatten().filter(|it| !it.is_host);
    elements.filter_map(move |element| {
        let (name, dialect) = (element.name.of(text), element.dialect);
        let local = (!locals.is_empty()).then(|| locals.get(&naming::pascal_case(name)).cloned()).flatten();
        let local = local.filter(|_| name.contains('-') || naming::is_capitalized(name));
        let is_ours = !naming::is_script_name(name, dialect.rules().tag_names);
        is_ours.then(|| (element, Arc::new(TagUse { name: name.into(), dialect, local })))
    })
}

/// By PascalCase name, each with the module that it is from, if any.
fn local_components(document: &Document) -> FxHashMap<String, SmolStr> {
    let module_of = |name: Node<'_>| match name.binding().map(Node::origin) {
        Some(Origin::Import { specifier, .. }) => specifier.string_value().unwrap_or_default().into(),
        _ => SmolStr::default(),
    };
    let mut locals = FxHashMap::default();
    for node in document.script().nodes() {
        let is_imported = node.kind() == Kind::Identifier && node.as_import().is_some();
        let is_component_name = node.kind().is_name() && naming::is_capitalized(node.text());
        let is_declared = is_imported || is_component_name && declares_value(node);
        if is_declared {
            locals.insert(naming::pascal_case(node.text()), module_of(node));
        }
        locals.extend(components_option(node).map(|(name, value)| (naming::pascal_case(&name), module_of(value))));
    }
    locals
}

/// Whether a name is that of a new variable, destructured or not, of a function or of a class.
fn declares_value(name: Node<'_>) -> bool {
    let (pattern, _) = name.outermost_pattern();
    let kinds = [Kind::VariableDeclarator, Kind::FunctionDeclaration, Kind::ClassDeclaration];
    kinds.into_iter().any(|kind| pattern.parent_as(kind, Field::Name).is_some())
}

/// The names and values in `components: { … }`, if the node is that.
fn components_option(node: Node<'_>) -> impl Iterator<Item = (SmolStr, Node<'_>)> {
    let is_option =
        |pair: &Node<'_>| pair.child(Field::Key).and_then(Node::name).is_some_and(|key| key == "components");
    let object = node.of_kind(Kind::Pair).filter(is_option).and_then(|pair| pair.child(Field::Value));
    object.into_iter().flat_map(|object| object.unwrapped().properties()).filter_map(|property| match property {
        Property::Named { key, value } => Some((key.name()?.into(), value)),
        _ => None,
    })
}

fn in_item(text: &str, sheet: &Sheet, item: &Item, add: &mut impl FnMut(Span, DataMention)) {
    let head = item.head.of(text);
    let named =
        |kind, span: Span, at_rule: &str| StyleUse { kind, name: span.of(text).into(), at_rule: at_rule.into() };
    let property = named(StyleKind::Property, item.head, at_rule_around(text, sheet, item));
    let is_property = item.kind == ItemKind::Declaration && !head.starts_with(['$', '@']);
    match item.kind {
        ItemKind::Declaration if is_property => add(item.head, DataMention::Style(property.clone())),
        ItemKind::AtRule => add(item.head, DataMention::Style(named(StyleKind::AtRule, item.head, ""))),
        ItemKind::Rule if head.contains(':') => {
            for (kind, span) in pseudos(text, sheet, item.head) {
                add(span, DataMention::Style(named(kind, span, "")));
            }
        }
        _ => {}
    }
    let has_values = is_property && !OTHERS_PROPERTIES.contains(&head);
    let mut previous: Option<Token> = None;
    for token in sheet.tokens(text, item.value) {
        let (word, before) = (token.span.of(text), previous.replace(token));
        if token.kind != TokenKind::Word || word.starts_with(|c: char| c.is_ascii_digit()) {
            continue;
        }
        let is_in_brackets = before.is_some_and(|before| before.is(b'('));
        let is_variable = before.is_some_and(|before| b"$@#.".iter().any(|sign| before.is(*sign)))
            || text[token.span.end as usize..].starts_with('.');
        if is_in_brackets && word.starts_with("--") {
            add(token.span, DataMention::Style(named(StyleKind::Property, token.span, "")));
        } else if is_in_brackets && item.kind == ItemKind::AtRule && item.has_block && !is_variable {
            add(token.span, DataMention::Style(named(StyleKind::Descriptor, token.span, head)));
        } else if has_values && !is_variable {
            add(token.span, DataMention::StyleValue(property.clone().into(), word.into()));
        }
    }
}

pub fn at_rule_around<'a>(text: &'a str, sheet: &Sheet, item: &Item) -> &'a str {
    let parent = item.parent.map(|parent| &sheet.items[parent]);
    parent.filter(|parent| parent.kind == ItemKind::AtRule).map_or("", |parent| parent.head.of(text))
}

/// The pseudo-selectors in a span, and the names in `::part()` and `:state()`.
pub fn pseudos(text: &str, sheet: &Sheet, span: Span) -> Vec<(StyleKind, Span)> {
    let parts = selector::parse(text, span, sheet.syntax).into_iter().flat_map(|one| one.parts);
    let mut found = Vec::new();
    let mut argument = None;
    for part in parts {
        match (part.kind, argument.take()) {
            (PartKind::Pseudo, _) => {
                found.push((StyleKind::Pseudo, part.name));
                argument = match part.name.of(text) {
                    "::part" => Some(StyleKind::Part),
                    ":state" => Some(StyleKind::State),
                    _ => None,
                };
            }
            (PartKind::Tag, Some(kind)) => found.push((kind, part.name)),
            _ => {}
        }
    }
    found
}
