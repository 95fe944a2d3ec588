//! What may give an element a scoped class with no template of its component saying so.

use super::needs_no_rule::TRANSITION_STAGES;
use super::rename::scoped::set_or_styled_elsewhere;
use super::sheets::{NameKind, Unit};
use super::uses::Namespace;
use super::{Classes, Mention};
use crate::project::components::{self, Component, Encapsulation};
use crate::project::{Flavor, resolve_file};
use crate::providers::mentions;
use crate::syntax::markup::{Dialect, Element, same_component};
use crate::syntax::script::Kind;
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::{NamePattern, words};
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// How the classes start that frameworks and their usual libraries put on a component's own elements.
const FOREIGN_STARTS: [&str; 9] =
    ["ng-", "cdk-", "mat-", "mdc-", "router-link-", "nuxt-link-", "v-", "sortable-", "swiper-"];
const INSERTS_HTML: [&str; 8] =
    ["v-html", "innerHTML", "unsafeHTML", "unsafeSVG", "{@html", "set:html", "MarkupString", "insertAdjacentHTML"];
/// Packages that render nothing into an element that imports them.
const QUIET_PACKAGES: [&str; 7] = ["lit", "@lit", "@mdi/", "@angular/", "@microsoft/fast", "@stencil/", "memoize"];

/// The files of every component that has a scoped unit.
pub fn templates(ws: &Snapshot, unit: &Unit) -> Known<FilePath> {
    let components = ws.memo(&unit.file, components::styled_by);
    Known::clone(&components).then(|component| Known::all(component.templates)).sorted()
}

/// Where a name is spelt in a component's files, or in the functions that it may render, and is no mention.
pub fn unexplained(ws: &Snapshot, unit: &Unit, name: &str) -> Option<Gap> {
    let own = templates(ws, unit).found;
    let is_stage = TRANSITION_STAGES.iter().any(|stage| name.contains(stage));
    let in_own = |file: &FilePath| {
        let document = ws.document(file)?;
        let is_transition = |tag: &Span| is_stage && tag.of(document.text()).to_lowercase().starts_with("transition");
        let transition = document.elements().map(|element| element.name).find(is_transition);
        let mentions = mentions::<Classes>(ws, file);
        transition
            .or_else(|| spellings(&document, name).find(|span| mentions.iter().all(|it| it.span != *span)))
            .map(|span| file.at(span))
    };
    // A helper's template has no styles of its own, and takes those of whoever renders it.
    let in_helper = |file: &FilePath| {
        let is_class = |it: &&Mention| matches!(it.data.namespace, Namespace::Page(NameKind::Class));
        let is_helper = !own.contains(file)
            && components::of_template(ws, file).iter().all(|it| it.styles.is_empty() || !it.gaps.is_empty());
        let document = ws.document(file).filter(|it| is_helper && it.text().contains("html`"))?;
        mentions::<Classes>(ws, file)
            .iter()
            .filter(is_class)
            .find(|it| it.span.of(document.text()) == name)
            .map(|it| file.at(it.span))
    };
    let helpers = || {
        let is_script = |language: Language| matches!(language, Language::Script(_));
        is_script(unit.file.language())
            .then(|| ws.search(&unit.file, &[name], is_script).found.iter().find_map(in_helper))?
    };
    own.iter().find_map(in_own).or_else(helpers).map(|place| Gap::new(place, Why::Unexplained).hiding_name(name))
}

/// In strings, in keys, and in templates that are not parsed in full.
fn spellings<'a>(document: &'a Document, name: &'a str) -> impl Iterator<Item = Span> + 'a {
    let text = document.text();
    let is_key = |node: &crate::syntax::script::Node<'_>| {
        node.kind() == Kind::ShorthandPropertyIdentifier
            || node.parent_as(Kind::Pair, crate::syntax::script::Field::Key).is_some()
    };
    let strings = document.script().nodes().filter(move |node| {
        node.string_value().is_some() && node.field() != crate::syntax::script::Field::Source || is_key(node)
    });
    let pieces = document
        .script()
        .nodes_of(Kind::TemplateString)
        .filter(|it| it.parent_as(Kind::CallExpression, crate::syntax::script::Field::Arguments).is_none());
    let is_markup = |span: Span| document.elements().any(|element| span.contains(element.open_tag));
    let strings = strings.chain(pieces).map(|node| node.name_span()).filter(move |span| !is_markup(*span));
    let attributes = document.elements().flat_map(|element| &element.attributes);
    let bindings =
        attributes.filter(|it| it.name.of(text).starts_with('[') || it.name.of(text).to_lowercase().contains("class"));
    let is_unparsed =
        matches!(document.language(), Language::Markup(Dialect::Html | Dialect::Razor) | Language::Script(_));
    let bindings = bindings
        .filter_map(move |it| it.value.as_ref().filter(|_| is_unparsed))
        .flat_map(|value| words(value.span.of(text)));
    let bindings = bindings.map(|word| Span::locate(text, word)).filter(|span| {
        text[..span.start as usize].ends_with(['\'', '"', ' '])
            && text[span.end as usize..].starts_with(['\'', '"', ' '])
    });
    let code = (document.language() == Language::Markup(Dialect::Razor))
        .then(|| text.find("@code").map(|at| Span::new(at, text.len())))
        .flatten();
    let parts =
        strings.chain(crate::syntax::markup::foreign_template(text, document.markup())).chain(code).chain(bindings);
    let found = parts
        .flat_map(move |part| words(part.of(text)).filter(move |word| *word == name))
        .map(|word| Span::locate(text, word));
    found.filter(|span| !document.sheets().iter().any(|sheet| sheet.span.contains(*span)))
}

/// What keeps a class from being called unused, though a rename need not mind it: others set classes here too.
pub fn foreign_classes(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let Known { found: components, mut gaps } = Known::clone(&ws.memo(&unit.file, components::styled_by));
    if components.is_empty() {
        gaps.push(Gap::new(unit.file.at(Span::default()), Why::Unimported));
    }
    gaps.extend(components.iter().flat_map(|component| of_component(ws, unit, component)));
    let table = unit.table(ws);
    for &name in names {
        let gap = |place, why| Gap::new(place, Why::Elsewhere(why)).hiding_name(name);
        let is_foreign = FOREIGN_STARTS.iter().any(|start| name.starts_with(start));
        for definition in table.named(&NamePattern::exact(name)) {
            let statements = table.frames(definition).filter_map(|(file, frame)| {
                let document = ws.document(file)?;
                Some(
                    document
                        .sheets()
                        .get(frame.sheet as usize)?
                        .items
                        .get(frame.item as usize)?
                        .head
                        .of(document.text())
                        .to_owned(),
                )
            });
            // `:host(.wide)`, `:host { &.wide {} }` and `::slotted(.icon)`
            let heads: Vec<String> = statements.collect();
            let is_outside = heads[..heads.len().min(1)]
                .iter()
                .any(|head| head.contains(":host(") || head.contains("slotted") || head.contains(":host."))
                || heads.iter().any(|it| it.contains(":host")) && heads[0].contains("&.");
            gaps.extend(
                (is_foreign || is_outside)
                    .then(|| gap(table.location(definition), "a library or a parent sets this class")),
            );
        }
        gaps.extend(set_or_styled_elsewhere(ws, unit, name).map(|it| it.hiding_name(name)));
        gaps.extend(set_by_script(ws, unit, name).map(|place| gap(place, "a script may set the class here")));
    }
    gaps.into_iter().map(Gap::without_spellings).collect()
}

/// A directive, an action or any other script that sets a class on an element that it is handed.
fn set_by_script(ws: &Snapshot, unit: &Unit, name: &str) -> Option<crate::workspace::Location> {
    let in_file = |file: &FilePath| {
        let document = ws.document(file)?;
        let sets_classes = ["classList", "addClass", "className", "HostBinding", "@Directive", "Class:", "Class ="]
            .iter()
            .any(|it| document.text().contains(it));
        let is_in_tag = |span: &Span| document.elements().any(|element| element.open_tag.contains(*span));
        spellings(&document, name).find(|span| sets_classes && !is_in_tag(span)).map(|span| file.at(span))
    };
    ws.search(&unit.file, &[name], Language::has_script).found.iter().find_map(in_file)
}

fn of_component(ws: &Snapshot, unit: &Unit, component: &Component) -> Vec<Gap> {
    let mut gaps: Vec<Gap> =
        component.gaps.iter().filter(|gap| gap.at.file == unit.file && gap.at.span.is_empty()).cloned().collect();
    for file in &component.templates {
        let Some(document) = ws.document(file) else { continue };
        let (text, gap) = (document.text(), |span, why| Gap::new(file.at(span), Why::Elsewhere(why)));
        let inserted = INSERTS_HTML.iter().find_map(|sign| text.find(sign).map(|at| Span::new(at, at + sign.len())));
        gaps.extend(inserted.map(|span| gap(span, "the HTML that is inserted here may have any class")));
        // A class may come with a spread, or from the parent.
        let attributes = document.elements().flat_map(|element| &element.attributes);
        let mut spreads = attributes.filter(|it| {
            it.name.is_empty() && file.language() != Language::Markup(Dialect::Html) || it.name.of(text) == "v-bind"
        });
        gaps.extend(spreads.find_map(|it| it.value.as_ref()).map(|value| gap(value.span, "this may give any class")));
        if component.encapsulation == Encapsulation::Shadow {
            let specifiers =
                document.script().module_requests().filter(|it| !it.holder.text().starts_with("import type"));
            let mut packages = specifiers.map(|it| it.specifier).filter(|specifier| {
                let name = specifier.string_value().unwrap_or_default();
                !QUIET_PACKAGES.iter().any(|quiet| name.starts_with(quiet))
                    && resolve_file(ws, file, &name, Flavor::Script).is_none_or(|it| it.is_in_dependency())
            });
            gaps.extend(
                packages.next().map(|specifier| gap(specifier.span(), "this package may render into the shadow root")),
            );
        }
        if file.language() == Language::Markup(Dialect::Vue) {
            let foreign = document.elements().find(|element| is_foreign_component(ws, file, &document, element));
            gaps.extend(foreign.map(|element| gap(element.name, "this component's root may have any class")));
        }
    }
    gaps
}

/// A component whose template is not known to be one of the project's.
fn is_foreign_component(ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> bool {
    let tag = element.name.of(document.text());
    let mut imports = document
        .script()
        .nodes_of(Kind::Identifier)
        .filter(|it| same_component(tag, it.text()))
        .filter_map(|it| it.as_import());
    let is_own = imports
        .next()
        .and_then(|(from, _)| resolve_file(ws, file, &from.string_value()?, Flavor::Script))
        .is_some_and(|it| !it.is_in_dependency());
    !is_own && (tag == "component" || tag.contains(|c: char| c.is_uppercase() || c == '-'))
}
