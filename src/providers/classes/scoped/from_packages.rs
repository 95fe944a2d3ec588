//! The classes that packages may give to the elements of a component.

use rustc_hash::FxHashSet;

use super::class_in_component::children_of;
use crate::frameworks::{self, Component, Encapsulation, components, libraries};
use crate::project::libraries::{has_word, in_use, may_use};
use crate::project::manifest::Manifest;
use crate::project::{Flavor, packages, resolve_file};
use crate::providers::classes::global::sheets::Globals;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::users;
use crate::stylesheets::table::NameKind;
use crate::syntax::markup::{Attribute, standard};
use crate::syntax::script::{Kind, ModuleRequest, Node, RequestKind};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// An import of a package, by the place of its path and the package's name.
type PackageImport = (Span, String);

/// None of these holds up a rename, since a class that the component sets itself is its own.
pub fn gaps(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let (owners, templates) = (components::styled_by(ws, &unit.file), users::templates(ws, unit).ignoring_gaps());
    let styles_child_root = owners.found().iter().any(|component| component.scoping().styles_child_root);
    let tags = if styles_child_root { children_of(ws, &templates).gaps } else { Vec::new() };
    let gap_for = |name: &str| {
        let of_tag = |tag: &Gap| Some(Gap::new(tag.at.clone(), libraries::tag_may_give(ws, &tag.at, name)?));
        let of_import = || owners.found().iter().find_map(|component| by_import(ws, component, name));
        let of_attribute = || templates.iter().find_map(|template| by_data_attribute(ws, template, name));
        let gap = tags
            .iter()
            .find_map(of_tag)
            .or_else(of_import)
            .or_else(|| in_sheet_of_package(ws, &templates, name))
            .or_else(of_attribute)?;
        Some(gap.hiding_name(name).allowing_rename())
    };
    names.iter().filter_map(|name| gap_for(name)).collect()
}

fn by_import(ws: &Snapshot, component: &Component, class: &str) -> Option<Gap> {
    // Outside a shadow root, a rule needs a mark that only the template's own elements get.
    let styles_all_content =
        component.encapsulation == Encapsulation::Shadow || component.scoping().has_template_values;
    component.templates.iter().find_map(|file| {
        let imports =
            if styles_all_content { ws.memo(file, rendering_packages) } else { ws.memo(file, packages_given_elements) };
        imports.iter().find_map(|(span, package)| Some(Gap::new(file.at(*span), may_use(ws, file, package, class)?)))
    })
}

/// A package may look for its own attribute on the whole page, as in `<div data-aos>`, and set a class there.
fn by_data_attribute(ws: &Snapshot, template: &FilePath, class: &str) -> Option<Gap> {
    let document = ws.document(template)?;
    let keys = document.elements().flat_map(|element| &element.attributes).map(|attribute| attribute.key);
    for key in keys.filter(|key| key.of(document.text()).starts_with("data-")) {
        for package in in_use(ws, template).iter().filter(|it| it.is_in_sources) {
            let has = |word: &str| has_word(ws, template, &package.name, &[word.to_owned()]);
            if !frameworks::is_framework_package(&package.name) && has(key.of(document.text())) && has(class) {
                return Some(Gap::new(template.at(key), Why::Library));
            }
        }
    }
    None
}

/// A package that styles `.show` is likely to have a script that sets it.
fn in_sheet_of_package(ws: &Snapshot, templates: &[FilePath], class: &str) -> Option<Gap> {
    let globals = Globals::seen_from(ws, templates.first()?);
    let rules = globals.look_up(NameKind::Class, &NamePattern::exact(class));
    let exact = rules.iter().filter(|(_, rule)| rule.name.as_exact().is_some());
    let mut places = exact.map(|(table, rule)| table.location(rule));
    let place = places.find(|place| place.file.is_in_dependency() && !is_of_styles_only(ws, &place.file))?;
    Some(Gap::new(place, Why::Library))
}

/// A package whose entry point is a stylesheet has no script that could set a class.
fn is_of_styles_only(ws: &Snapshot, file: &FilePath) -> bool {
    let Some(manifest) = Manifest::nearest(ws, file) else { return false };
    let is_stylesheet = |entry: &str| matches!(Language::of(entry.as_ref()), Language::Sheet(_));
    manifest.get("main").as_str().is_some_and(is_stylesheet) && manifest.get("module").is_null()
}

/// Whether an import leads to a package that is no framework.
pub fn is_library(ws: &Snapshot, file: &FilePath, specifier: &str) -> bool {
    let is_own = || resolve_file(ws, file, specifier, Flavor::Script).is_some_and(|it| !it.is_in_dependency());
    !specifier.starts_with('.') && !frameworks::is_framework_package(specifier) && !is_own()
}

/// An editor or a map may be given an element of the shadow root, and fill it. A constant cannot do that, and
/// neither can a function that only wraps others, as in `memoize((a) => …)`.
fn rendering_packages(ws: &Snapshot, file: &FilePath) -> Vec<PackageImport> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let may_render = |call: Node<'_>| call.arguments().next().is_none_or(|first| !first.kind().is_function());
    packages_called(ws, file, &document, |request, calls| {
        request.kind != RequestKind::Static || calls.iter().copied().any(may_render)
    })
}

/// `hljs.highlightElement(code.value)` may set classes on the element.
fn packages_given_elements(ws: &Snapshot, file: &FilePath) -> Vec<PackageImport> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let holders = element_holders(&document);
    let is_holder =
        |node: Node<'_>| node.children().next().is_none() && holders.contains(node.name_span().of(document.text()));
    let has_element = |argument: Node<'_>| {
        // In `const list = this.$refs.list`, the variable holds the element.
        let values = argument.descendants().filter_map(|name| name.binding()?.parent()?.value());
        !argument.kind().is_function() && values.chain([argument]).flat_map(Node::descendants).any(is_holder)
    };
    packages_called(ws, file, &document, |_, calls| calls.iter().any(|call| call.arguments().any(has_element)))
}

/// The members that give an element, and the names that a template binds its elements to.
fn element_holders(document: &Document) -> FxHashSet<&str> {
    let text = document.text();
    let attributes = document.elements().flat_map(|element| &element.attributes);
    let binds_element = |attribute: &&Attribute| matches!(attribute.key.of(text), "ref" | "this");
    let bound = attributes.filter(binds_element).filter_map(|attribute| attribute.value.as_ref());
    let names = bound.map(|value| value.span.of(text).trim_matches(['{', '}', ' ']));
    names.chain(standard::ELEMENT_MEMBERS).chain(frameworks::element_members().map(|it| it as &str)).collect()
}

/// The libraries that a script imports, if `is_wanted` holds for the import and the calls of what it imports.
fn packages_called(
    ws: &Snapshot,
    file: &FilePath,
    document: &Document,
    is_wanted: impl Fn(&ModuleRequest<'_>, &[Node<'_>]) -> bool,
) -> Vec<PackageImport> {
    let mut found = Vec::new();
    for request in document.script().module_requests() {
        let Some(specifier) = request.specifier.string_value().filter(|it| is_library(ws, file, it)) else { continue };
        let names = request
            .holder
            .descendants()
            .filter(|name| name.kind() == Kind::Identifier && name.binding() == Some(*name));
        let calls: Vec<Node<'_>> = names.flat_map(Node::references).filter_map(call_of).collect();
        if is_wanted(&request, &calls) {
            found.push((request.specifier.span(), packages::split_name(&specifier).0.to_owned()));
        }
    }
    found
}

/// The call of a name, or of one of its members.
fn call_of(name: Node<'_>) -> Option<Node<'_>> {
    let members =
        std::iter::successors(Some(name), |it| it.wrapped().parent().filter(|outer| outer.as_access().is_some()));
    let callee = members.last()?;
    callee.wrapped().parent().filter(|call| call.callee() == Some(callee))
}
