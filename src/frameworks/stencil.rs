//! Stencil. A class with `@Component({ tag })` is a custom element, and its JSX is its template.

use super::model::reader::{ComponentReader, decorated_class, decorated_classes, script_with};
use super::{Component, Encapsulation, Framework, MemberRole, Scoping, Tag, tags};
use crate::semantics::{Expr, Runtime};
use crate::syntax::Document;
use crate::syntax::markup::Element;
use crate::syntax::script::Node;
use crate::text::Span;
use crate::text::names::kebab_case;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why, sorted_set};

pub struct Stencil;

impl Framework for Stencil {
    fn packages(&self) -> &'static [&'static str] {
        &["@stencil/core"]
    }

    fn scoping(&self) -> Scoping {
        Scoping { scopes_keyframes: false, ..Scoping::HOSTED }
    }

    fn components(&self, ws: &Snapshot, file: &FilePath) -> Vec<Component> {
        let Some(root) = script_with(ws, file, &["@Component"]) else { return Vec::new() };
        decorated_classes(&root, "Component").iter().filter_map(|(class, options)| read(ws, class, options)).collect()
    }

    fn path_options(&self) -> &'static [&'static str] {
        &["styleUrl", "styleUrls", "assetsDirs"]
    }

    fn names_sheets_in_scripts(&self) -> bool {
        true
    }

    fn resolve_tag(&self, ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> Vec<(Span, Tag)> {
        tags::custom_element(ws, file, document.text(), element)
    }

    fn roots(&self, document: &Document) -> Vec<Span> {
        let hosts = document.elements().filter(|element| element.name.of(document.text()) == "Host");
        hosts.map(|host| host.open_tag).collect()
    }

    fn sets_class(&self, _: &Snapshot, _: &[FilePath], name: &str, rule: &Location) -> Option<Gap> {
        (name == "hydrated").then(|| Gap::new(rule.clone(), Why::Elsewhere("the framework sets a class of this name")))
    }

    fn defined_tag<'a>(&self, call: Node<'a>) -> Option<(Node<'a>, Node<'a>)> {
        let options = call.arguments().next().filter(|_| call.callee_name().is_some_and(|name| name == "Component"))?;
        options.property("tag").zip(decorated_class(call))
    }

    fn signs_of_defined_tags(&self) -> &'static [&'static str] {
        &["@stencil/core"]
    }

    fn member_role(&self, decorator: &str) -> Option<MemberRole> {
        match decorator {
            "Prop" => Some(MemberRole::Property(kebab_case)),
            "Event" => Some(MemberRole::Event),
            "State" | "Element" | "AttachInternals" => Some(MemberRole::Internal),
            _ => None,
        }
    }
}

impl Runtime for Stencil {}

fn read(ws: &Snapshot, class: &Expr, options: &Expr) -> Option<Component> {
    let tag = options.with(options.node().property("tag")?);
    let mut reader = ComponentReader::new(ws, &Stencil, class, Encapsulation::None);
    if reader.is_on(options, "shadow") {
        reader.component.encapsulation = Encapsulation::Shadow;
    } else if reader.is_on(options, "scoped") {
        reader.component.encapsulation = Encapsulation::Scoped;
    }
    reader.add_selector(&tag);
    reader.add_style_options(options);
    reader.component.templates.extend(functional_components(ws, &class.file));
    Some(reader.finish())
}

/// The scripts whose JSX renders into the component that imports them, as they declare none of their own.
fn functional_components(ws: &Snapshot, component: &FilePath) -> Vec<FilePath> {
    let has_only_jsx = |file: &FilePath| {
        let root = script_with(ws, file, &["<"]).filter(|_| !file.is_in_dependency());
        root.is_some_and(|it| {
            it.document().elements().next().is_some() && decorated_classes(&it, "Component").is_empty()
        })
    };
    let (mut files, mut next) = (vec![component.clone()], 0);
    while let Some(imported) = files.get(next).map(|file| tags::imported_files(ws, file)) {
        let new: Vec<FilePath> =
            imported.iter().filter(|it| !files.contains(it) && has_only_jsx(it)).cloned().collect();
        files.extend(sorted_set(new));
        next += 1;
    }
    files
}
