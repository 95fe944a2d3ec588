//! The classes that get onto a component's elements although no file of the project spells them.

use super::class_in_component::ClassInComponent;
use super::from_packages::is_library;
use crate::frameworks;
use crate::frameworks::{Component, Encapsulation, components, libraries};
use crate::project::loaded_sheets::ImportKind;
use crate::project::manifest::Manifest;
use crate::project::{loaded_sheets, packages};
use crate::providers::classes::sheets::unit::Unit;
use crate::syntax::Language;
use crate::syntax::markup::{Attribute, Binding, standard};
use crate::syntax::script::{Kind, ModuleRequest, Node};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// The places that may give any class. Most stop no rename: a class that the component sets itself is its own.
pub fn any_class(ws: &Snapshot, unit: &Unit) -> Vec<Gap> {
    let owners = components::styled_by(ws, &unit.file);
    let whole_file = |why| Gap::new(unit.file.at(Span::default()), why);
    let mut gaps = Vec::from_iter(owners.found().is_empty().then(|| whole_file(Why::Unimported)));
    gaps.extend(owners.found().iter().flat_map(|component| in_templates(ws, component)));
    let mut gaps: Vec<Gap> = gaps.into_iter().map(Gap::allowing_rename).collect();
    gaps.extend(owners.found().iter().flat_map(|component| component.unread_templates.iter().cloned()));
    if is_global_too(ws, unit, owners.found()) {
        gaps.push(whole_file(Why::Elsewhere("these styles are loaded for the whole page too")));
    }
    gaps
}

/// A class that the framework sets, or that is named after a package which the component uses.
pub fn by_its_name(ws: &Snapshot, own: &ClassInComponent, name: &str) -> Option<Gap> {
    let rule = &own.rules.first()?.at;
    let of_framework = own.framework?.sets_class(ws, &own.templates, name, rule);
    let of_dependency = || {
        let is_set = libraries::may_set(ws, &rule.file, name) || has_dependency_named_like(ws, &rule.file, name);
        let why = Why::Elsewhere("a dependency sets classes that start like this one");
        is_set.then(|| Gap::new(rule.clone(), why).allowing_rename())
    };
    let of_import = || own.templates.iter().find_map(|file| package_named_like(ws, file, name));
    of_framework.or_else(of_import).or_else(of_dependency)
}

/// A wrapper or a directive may hand the component's elements to `sortablejs`, which sets `sortable-ghost`.
fn has_dependency_named_like(ws: &Snapshot, file: &FilePath, class: &str) -> bool {
    let Some((prefix, _)) = class.split_once('-') else { return false };
    let is_named_so = |package: &str| package.trim_end_matches("js").trim_end_matches('.') == prefix;
    Manifest::above(ws, file).iter().any(|manifest| manifest.dependencies().any(|it| is_named_so(&it.key)))
}

/// A selector that is made for classes that others set, who need not be in the workspace.
pub fn by_its_rules(own: &ClassInComponent) -> Option<Gap> {
    let is_only_ancestor = own.has_rule_for_ancestor() && own.rules.iter().all(|rule| !rule.is_subject);
    let rule = own.rules.iter().find(|rule| rule.is_outside || is_only_ancestor)?;
    let why = Why::Elsewhere("this component does not set the class, so an ancestor or a parent does");
    Some(Gap::new(rule.at.clone(), why).allowing_rename())
}

fn is_global_too(ws: &Snapshot, unit: &Unit, owners: &[Component]) -> bool {
    if owners.iter().any(|component| component.encapsulation == Encapsulation::None) {
        return true;
    }
    let is_global = |loads: &loaded_sheets::Loads| loads.kinds_of(&unit.file).any(|kind| kind == ImportKind::Global);
    // An element takes the text of its own stylesheet with `?inline`, which loads nothing for the page.
    let is_taken_as_value = |component: &Component| {
        component.scoping().has_template_values
            && component.templates.iter().any(|it| is_global(&loaded_sheets::direct(ws, it)))
    };
    matches!(unit.file.language(), Language::Sheet(_))
        && is_global(&loaded_sheets::of_project(ws, &ws.project_of(&unit.file)))
        && !owners.iter().any(is_taken_as_value)
}

fn in_templates(ws: &Snapshot, component: &Component) -> Vec<Gap> {
    // Elsewhere a rule needs a mark on the element, which only the template's own elements get.
    let styles_all_content =
        component.encapsulation == Encapsulation::Shadow || component.scoping().has_template_values;
    let mut gaps = Vec::new();
    for file in &component.templates {
        gaps.extend(Option::clone(&ws.memo(file, spread)));
        if styles_all_content {
            gaps.extend(Option::clone(&ws.memo(file, inserted_html)));
        }
    }
    gaps
}

fn spread(ws: &Snapshot, file: &FilePath) -> Option<Gap> {
    let Some(document) = ws.document(file) else { return Some(Gap::new(file.at(Span::default()), Why::Unreadable)) };
    let framework = components::of_template(ws, file).first()?.framework;
    // In a page or in a tagged template, a hole among the attributes is a server's statement or a directive.
    let elements = document
        .elements()
        .filter(|it| it.is_host || !it.dialect.is_page() && !framework.scoping().has_template_values);
    let spreads = elements.flat_map(|element| &element.attributes).filter(|it| it.binding == Binding::Spread);
    // What a parent gives is found from the parent.
    let is_from_parent =
        |hole: &Span| document.script().expression_in(*hole).is_some_and(|it| framework.is_parents_attributes(it));
    let hole = spreads.flat_map(Attribute::holes).find(|hole| !is_from_parent(hole))?;
    Some(Gap::new(file.at(*hole), Why::Elsewhere("this may set any class")))
}

pub fn inserted_html(ws: &Snapshot, file: &FilePath) -> Option<Gap> {
    let document = ws.document(file)?;
    let inserters: Vec<&str> = standard::HTML_INSERTERS.into_iter().chain(frameworks::html_inserters()).collect();
    let attributes = document.elements().flat_map(|element| &element.attributes).map(|attribute| attribute.key);
    let names = document.script().nodes().filter(|it| matches!(it.kind(), Kind::Identifier | Kind::PropertyIdentifier));
    let names = names.filter(|name| name.binding() != Some(*name));
    let span = attributes.chain(names.map(Node::span)).find(|name| inserters.contains(&name.of(document.text())))?;
    Some(Gap::new(file.at(span), Why::Elsewhere("the HTML that is inserted here may have any class")))
}

/// A library mostly starts its classes with its own name, as `sortablejs` does with `sortable-ghost`.
fn package_named_like(ws: &Snapshot, file: &FilePath, class: &str) -> Option<Gap> {
    const SHORTEST_PREFIX: usize = 4;
    let (prefix, _) = class.split_once('-').filter(|(prefix, _)| prefix.len() >= SHORTEST_PREFIX)?;
    let document = ws.document(file)?;
    let is_named_like = |request: &ModuleRequest<'_>| {
        let specifier = request.specifier.name_span().of(document.text());
        let mut parts = packages::split_name(specifier).0.split(['@', '/', '-', '.']);
        parts.any(|part| part.starts_with(prefix)) && is_library(ws, file, specifier)
    };
    let request = document.script().module_requests().find(is_named_like)?;
    let why = Why::Elsewhere("this package may set classes that start with its name");
    Some(Gap::new(file.at(request.specifier.span()), why).allowing_rename())
}
