//! FAST. An element is defined with `{ name, template, styles }`, each of which may lie in a script of its own.

use super::model::reader::{ComponentReader, decorated_class, script_with};
use super::{Component, Encapsulation, Framework, MemberRole, Scoping, Tag, tags};
use crate::semantics::{Expr, Runtime};
use crate::syntax::Document;
use crate::syntax::markup::Element;
use crate::syntax::script::{Kind, Node};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Known, Snapshot};

pub struct Fast;

/// The functions that take the definition of an element.
const DEFINERS: [&str; 3] = ["customElement", "compose", "define"];

impl Framework for Fast {
    fn packages(&self) -> &'static [&'static str] {
        &["@microsoft/fast-element", "@microsoft/fast-foundation"]
    }

    fn scoping(&self) -> Scoping {
        Scoping { has_template_values: true, ..Scoping::HOSTED }
    }

    fn components(&self, ws: &Snapshot, file: &FilePath) -> Vec<Component> {
        let root = script_with(ws, file, &DEFINERS).filter(|_| ws.may_hold(file, &["styles"]));
        let Some(root) = root else { return Vec::new() };
        let definitions = root.node().script().nodes_of(Kind::CallExpression).filter_map(definition);
        definitions.filter(|it| it.property("styles").is_some()).map(|it| read(ws, &root.with(it))).collect()
    }

    fn names_sheets_in_scripts(&self) -> bool {
        true
    }

    fn resolve_tag(&self, ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> Vec<(Span, Tag)> {
        tags::custom_element(ws, file, document.text(), element)
    }

    fn defined_tag<'a>(&self, call: Node<'a>) -> Option<(Node<'a>, Node<'a>)> {
        let class = decorated_class(call).or_else(|| Some(call.callee()?.as_member()?.0));
        definition(call)?.property("name").zip(class)
    }

    fn signs_of_defined_tags(&self) -> &'static [&'static str] {
        &["customElement", "define({", "compose({"]
    }

    fn member_role(&self, decorator: &str) -> Option<MemberRole> {
        (decorator == "attr").then_some(MemberRole::Property(str::to_lowercase))
    }
}

impl Runtime for Fast {}

/// The object in `@customElement({ … })`, `Dial.define({ … })` or `Dial.compose({ … })`.
fn definition(call: Node<'_>) -> Option<Node<'_>> {
    let options = call.arguments().last()?.of_kind(Kind::Object)?;
    DEFINERS.contains(&&*call.callee_name()?).then_some(options)
}

fn read(ws: &Snapshot, definition: &Expr) -> Component {
    let mut reader = ComponentReader::new(ws, &Fast, definition, Encapsulation::Shadow);
    let option = |key| definition.node().property(key).map(|value| definition.with(value));
    if let Some(styles) = option("styles") {
        reader.add_style_value(&styles);
    }
    if let Some(name) = option("name") {
        reader.add_selector(&name);
    }
    let templates = option("template").map(|template| reader.eval.values(&template)).unwrap_or_default();
    let files = templates.then(|it| it.as_call().map_or(it.as_gap(), |call| Known::one(call.file.clone())));
    reader.component.templates.extend_from_slice(files.found());
    reader.component.unread_templates.extend(files.gaps.into_iter().map(Gap::allowing_rename));
    reader.finish()
}
