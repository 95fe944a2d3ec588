//! lit. An element has the `static styles` of its class, and of the classes that it extends, in a shadow root.

use rustc_hash::FxHashMap;

use super::components::has_tagged_templates;
use super::model::reader::{ComponentReader, decorated_class, script_with};
use super::{ClassSource, Component, Encapsulation, Framework, MemberRole, Scoping, Tag};
use super::{defined_tag, is_framework_package, tags};
use crate::semantics::{Expr, Runtime, Value};
use crate::syntax::Document;
use crate::syntax::markup::Element;
use crate::syntax::script::NodeId;
use crate::syntax::script::{Kind, Node};
use crate::syntax::sheet::{Host, TemplateScope};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub struct Lit;

impl Framework for Lit {
    fn packages(&self) -> &'static [&'static str] {
        &["lit", "lit-element", "lit-html", "@lit/reactive-element", "@lit/context", "@lit/localize", "@lit/task"]
    }

    fn scoping(&self) -> Scoping {
        Scoping { has_template_values: true, ..Scoping::HOSTED }
    }

    fn components(&self, ws: &Snapshot, file: &FilePath) -> Vec<Component> {
        let Some(root) = script_with(ws, file, &["extends", "css`", "<style"]) else { return Vec::new() };
        let script = root.node().script();
        let mut tags = TagsByClass::default();
        for (name, named) in script.nodes_of(Kind::CallExpression).filter_map(defined_tag) {
            tags.entry(named.binding().and_then(Node::parent).unwrap_or(named).id()).or_default().push(name);
        }
        let classes = script.nodes().filter(|node| node.kind().is_class() && may_be_element(*node));
        let mut found: Vec<Component> = classes.filter_map(|class| read(ws, &root.with(class), &tags)).collect();
        // A `css` template outside any element goes with the templates beside it, wherever the two end up.
        if found.iter().all(|component| !component.styles.contains(file)) && has_tagged_styles(&root) {
            let gap = Gap::new(file.at(Span::default()), Why::Escapes).allowing_rename();
            found.push(Component { unread_templates: vec![gap], ..Component::single_file(&Lit, file) });
        }
        found
    }

    fn names_sheets_in_scripts(&self) -> bool {
        true
    }

    fn resolve_tag(&self, ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> Vec<(Span, Tag)> {
        tags::custom_element(ws, file, document.text(), element)
    }

    fn html_inserters(&self) -> &'static [&'static str] {
        &["unsafeHTML", "unsafeSVG", "unsafeMathML", "unsafeStatic", "templateContent"]
    }

    fn class_joiners(&self) -> &'static [&'static str] {
        &["classMap"]
    }

    /// `@query('.panel')` and its kin look in the element's own shadow root.
    fn class_source<'a>(&self, call: Node<'a>) -> Option<ClassSource<'a>> {
        call.parent()?.of_kind(Kind::Decorator)?;
        let is_query = matches!(&*call.callee_name()?, "query" | "queryAll" | "queryAsync");
        call.arguments().next().filter(|_| is_query).map(ClassSource::Selector)
    }

    fn defined_tag<'a>(&self, call: Node<'a>) -> Option<(Node<'a>, Node<'a>)> {
        let name = call.arguments().next().filter(|name| name.kind() != Kind::Object)?;
        match &*call.callee_name()? {
            "customElement" => Some((name, decorated_class(call)?)),
            // Libraries that are built on lit often give their classes a static `Dial.define('x-dial')`.
            "define" => Some((name, call.callee()?.as_member()?.0)),
            _ => None,
        }
    }

    fn signs_of_defined_tags(&self) -> &'static [&'static str] {
        &["customElement", "define('", "define(\""]
    }

    fn member_role(&self, decorator: &str) -> Option<MemberRole> {
        match decorator {
            "property" => Some(MemberRole::Property(str::to_lowercase)),
            "state" | "query" | "queryAll" | "queryAsync" | "queryAssignedElements" | "queryAssignedNodes" => {
                Some(MemberRole::Internal)
            }
            _ => None,
        }
    }
}

impl Runtime for Lit {}

/// A class that extends nothing is no element, and one with `@Component` is another framework's.
fn may_be_element(class: Node<'_>) -> bool {
    let mut decorators = class.decorators().filter_map(|decorator| decorator.first_child()?.callee_name());
    class.superclass().is_some() && !decorators.any(|name| name == "Component" || name == "Directive")
}

/// For each class that a script defines as an element, the expressions that name its tags.
type TagsByClass<'a> = FxHashMap<NodeId, Vec<Node<'a>>>;

fn read(ws: &Snapshot, class: &Expr, tags: &TagsByClass<'_>) -> Option<Component> {
    let mut reader = ComponentReader::new(ws, &Lit, class, Encapsulation::Shadow);
    let mut has_templates = false;
    for own in reader.eval.lineage(class).ignoring_gaps() {
        read_own_members(&mut reader, &own);
        if has_tagged_templates(ws, &own.file) {
            has_templates = true;
            reader.component.templates.push(own.file.clone());
        }
    }
    for name in tags.get(&class.node().id()).into_iter().flatten() {
        reader.add_selector(&class.with(*name));
    }
    let component = reader.finish();
    (has_templates || !component.styles.is_empty() || !component.selectors.is_empty()).then_some(component)
}

fn read_own_members(reader: &mut ComponentReader<'_>, class: &Expr) {
    let member = |name| class.node().class_members().find(|it| it.member_name().is_some_and(|own| own.text() == name));
    if let Some(method) = member("createRenderRoot") {
        // Such an element may render into the page, where the page's rules apply, and where its own leak out.
        reader.component.encapsulation = Encapsulation::Scoped;
        if let Some(this) = method.returned().into_iter().find(|value| value.kind() == Kind::This) {
            let why = Why::Elsewhere("this element has no shadow root, so its rules may match any element around it");
            reader.component.unread_templates.push(Gap::new(class.file.at(this.span()), why));
        }
    }
    if let Some(styles) = member("styles").filter(|member| member.has_modifier("static")) {
        let values = if styles.is_getter() { styles.returned() } else { Vec::from_iter(styles.value()) };
        values.into_iter().for_each(|value| reader.add_style_value(&class.with(value)));
    }
    let Some(base) = class.node().superclass() else { return };
    let is_library =
        |base: &Value| base.as_external().and_then(|it| it.specifier()).is_some_and(|it| !is_framework_package(it));
    if reader.eval.values(&class.with(base)).iter_ignoring_gaps().any(is_library) {
        let gap = Gap::new(
            class.file.at(base.span()),
            Why::Elsewhere("this class of a package has its own markup and rules"),
        );
        reader.component.unread_styles.push(gap.clone());
        reader.component.unread_templates.push(gap.allowing_rename());
    }
}

fn has_tagged_styles(root: &Expr) -> bool {
    let is_tagged = |string: &Node<'_>| string.template_tag().is_some();
    let sheets = root.document().sheets().iter().filter(|sheet| sheet.host == Host::Template(TemplateScope::Component));
    let mut strings = sheets.filter_map(|sheet| {
        root.node().script().nodes_of(Kind::TemplateString).filter(|string| string.span().contains(sheet.span)).last()
    });
    strings.any(|string| is_tagged(&string))
}
