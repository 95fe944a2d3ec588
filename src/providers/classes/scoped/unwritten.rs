//! The classes that get onto a component's elements with no file of the project spelling them.

use super::party::Party;
use crate::project::components::{self, Component, Framework};
use crate::project::loaded_sheets::{self, ImportKind};
use crate::project::{Flavor, resolve_file};
use crate::providers::classes::needs_no_rule::TRANSITION_STAGES;
use crate::providers::classes::sheets::Unit;
use crate::syntax::markup::{Dialect, Element};
use crate::syntax::script::{Kind, ModuleRequest, Node};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// How the classes start that frameworks and their usual libraries put on a component's own elements.
const FOREIGN_STARTS: [&str; 8] = ["ng-", "cdk-", "mat-", "mdc-", "router-link-", "nuxt-link-", "sortable-", "swiper-"];
/// The names that Vue and Nuxt give a transition that has none.
const DEFAULT_TRANSITIONS: [&str; 3] = ["v", "page", "layout"];
/// Attributes, properties and functions.
const INSERT_HTML: [&str; 9] = [
    "v-html",
    "set:html",
    "innerHTML",
    "innerHtml",
    "outerHTML",
    "insertAdjacentHTML",
    "unsafeHTML",
    "unsafeSVG",
    "templateContent",
];
/// Packages that render nothing into an element that imports them.
const QUIET_PACKAGES: [&str; 8] = ["lit", "@lit", "@mdi/", "@microsoft/fast", "memoize", "date-fns", "lodash", "tslib"];

/// The places that may give any class. Renaming one that the component sets itself does not change them.
pub fn any_class(ws: &Snapshot, unit: &Unit) -> Vec<Gap> {
    let components = components::styled_by(ws, &unit.file);
    let whole_file = |why| Gap::new(unit.file.at(Span::default()), why);
    let mut gaps = Party::of_unit(ws, unit, "").children(ws).gaps;
    gaps.extend(components.found.is_empty().then(|| whole_file(Why::Unimported)));
    gaps.extend(components.found.iter().flat_map(|component| of_component(ws, component)));
    let mut gaps: Vec<Gap> = gaps.into_iter().map(Gap::without_spellings).collect();
    let is_global_too = || {
        let loads = loaded_sheets::of_project(ws, &ws.project_of(&unit.file));
        loads.kinds_of(&unit.file).any(|kind| kind == ImportKind::Global)
    };
    if matches!(unit.file.language(), Language::Sheet(_)) && is_global_too() {
        gaps.push(whole_file(Why::Elsewhere("this sheet is loaded for the whole page too")));
    }
    gaps
}

fn of_component(ws: &Snapshot, component: &Component) -> Vec<Gap> {
    let is_element = component.framework == Framework::CustomElement;
    let in_template = |file: &FilePath| {
        let gap = Option::clone(&ws.memo(file, unseen_markup));
        gap.or_else(|| is_element.then(|| Option::clone(&ws.memo(file, rendering_package)))?)
    };
    component.templates.iter().filter_map(in_template).chain(component.gaps.iter().cloned()).collect()
}

fn unseen_markup(ws: &Snapshot, file: &FilePath) -> Option<Gap> {
    let gap = |span, why| Some(Gap::new(file.at(span), Why::Elsewhere(why)));
    let Some(document) = ws.document(file) else { return Some(Gap::new(file.at(Span::default()), Why::Unreadable)) };
    if let Some(span) = inserted_html(&document) {
        return gap(span, "the HTML that is inserted here may have any class");
    }
    // In lit and in plain HTML, a hole among the attributes is a directive or a server's statement.
    let elements = document.elements().filter(|it| !matches!(it.dialect, Dialect::Lit | Dialect::Html));
    let mut spreads =
        elements.flat_map(|it| &it.attributes).filter(|it| matches!(it.name.of(document.text()), "" | "v-bind"));
    // What a parent gives is found from the parent.
    let spread =
        spreads.find_map(|it| it.value.as_ref().filter(|it| !it.span.of(document.text()).ends_with("attrs")))?;
    gap(spread.span, "this may give any class")
}

fn inserted_html(document: &Document) -> Option<Span> {
    let text = document.text();
    let inserts = |name: &Span| INSERT_HTML.contains(&name.of(text).trim_matches(['[', ']', ':', '.']));
    let attributes = document.elements().flat_map(|it| &it.attributes).map(|it| it.name);
    let names = document.script().nodes().filter(|it| matches!(it.kind(), Kind::Identifier | Kind::PropertyIdentifier));
    let in_svelte =
        || document.markup().expressions.iter().copied().find(|it| it.of(text).trim_start().starts_with("@html"));
    let in_razor = || {
        let is_razor = document.language() == Language::Markup(Dialect::Razor);
        ["MarkupString", "Html.Raw"]
            .iter()
            .find_map(|it| text.find(it).filter(|_| is_razor).map(|at| Span::new(at, at + it.len())))
    };
    attributes.chain(names.map(Node::span)).find(inserts).or_else(in_svelte).or_else(in_razor)
}

/// An editor or a map is handed an element of the shadow root, and fills it.
fn rendering_package(ws: &Snapshot, file: &FilePath) -> Option<Gap> {
    let document = ws.document(file)?;
    let may_render = |request: &ModuleRequest<'_>| {
        let name = request.specifier.string_value().unwrap_or_default();
        !request.holder.text().starts_with("import type")
            && !QUIET_PACKAGES.iter().any(|quiet| name.starts_with(quiet))
            && resolve_file(ws, file, &name, Flavor::Script).is_none_or(|it| it.is_in_dependency())
    };
    let request = document.script().module_requests().find(may_render)?;
    Some(Gap::new(file.at(request.specifier.span()), Why::Elsewhere("this package may render into the shadow root")))
}

/// A library's own class, or a stage of a transition.
pub fn by_its_name(ws: &Snapshot, own: &Party, name: &str) -> Option<Gap> {
    let gap = |place, why| Gap::new(place, Why::Elsewhere(why));
    let rule = own.rules.first()?.at.clone();
    if FOREIGN_STARTS.iter().any(|start| name.starts_with(start)) {
        return Some(gap(rule, "a library sets classes of this name"));
    }
    let stem = TRANSITION_STAGES.iter().find_map(|stage| Some(name.rsplit_once(stage)?.0))?;
    let transition_in = |file: &FilePath| {
        let document = ws.document(file)?;
        let text = document.text();
        let may_have_stem = |element: &&Element| {
            let is_computed = [":name", "v-bind:name", "v-bind"].iter().any(|it| element.attribute(text, it).is_some());
            element.name.of(text).to_lowercase().contains("transition")
                && (is_computed || element.literal(text, "name").map_or("v", |it| it.of(text)) == stem)
        };
        document.elements().find(may_have_stem).map(|element| file.at(element.name))
    };
    // A wrapper or a router may run the transition on the root.
    let is_named_elsewhere = || {
        let quoted = ['"', '\'', '`'].map(|quote| format!("{quote}{stem}{quote}"));
        DEFAULT_TRANSITIONS.contains(&stem) || !ws.search(&own.styles, &quoted, Language::has_script).found.is_empty()
    };
    let place = own.files.iter().find_map(transition_in).or_else(|| is_named_elsewhere().then_some(rule))?;
    Some(gap(place, "a transition may set the class"))
}

/// A selector that is made for classes that others set, who need not be in the workspace.
pub fn by_its_rules(own: &Party) -> Option<Gap> {
    let is_only_ancestor = own.has_rule_for_ancestor() && own.rules.iter().all(|rule| !rule.is_subject);
    let rule = own.rules.iter().find(|rule| rule.is_outside || is_only_ancestor)?;
    let why = Why::Elsewhere("this component does not set the class, so an ancestor or a parent does");
    Some(Gap::new(rule.at.clone(), why).without_spellings())
}
