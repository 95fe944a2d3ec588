//! A scoped style is not as private as it looks. In Vue it also styles the root of each child, and
//! only the last part of a selector is tied to the component. And any script may look for a class.

use std::sync::Arc;

use crate::project::{Flavor, resolve_file};
use crate::providers::classes::sheets::{Block, Definition, NameKind, Unit};
use crate::providers::classes::uses::{Name, Namespace};
use crate::providers::classes::{Classes, component_uses, needs_no_rule, values};
use crate::providers::mentions;
use crate::syntax::markup::{Dialect, Element, roots, same_component};
use crate::syntax::script::Kind;
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

const VUE: Language = Language::Markup(Dialect::Vue);

pub fn set_or_styled_elsewhere(ws: &Snapshot, unit: &Unit, name: &str) -> Option<Gap> {
    let own = Component::of(ws, &unit.file, name)?;
    let templates = component_uses::templates(ws, unit).found;
    let gap = |place, why| Gap::new(place, Why::Elsewhere(why));
    // A component that sets the class itself is looking for its own.
    let is_ours =
        |hook: &Location| Component::of(ws, &hook.file, name).is_some_and(|it| it.carriers().next().is_none());
    if let Some(hook) = needs_no_rule::script_hooks(ws, &unit.file, name)
        .into_iter()
        .find(|it| !templates.contains(&it.file) && is_ours(it))
    {
        return Some(gap(hook, "a script looks for the class here"));
    }
    if unit.file.language() != VUE {
        return None;
    }
    let has_children = own.elements().any(|element| own.is_component(element));
    let unset = own.rules.iter().find(|(_, is_subject)| own.uses.is_empty() && (has_children || !is_subject));
    if let Some((rule, _)) = unset {
        return Some(gap(rule.clone(), "this component does not set the class, so an ancestor or a child's root does"));
    }
    Some(gap(meeting(ws, &own, name)?, "the class passes between this file and the component"))
}

/// Where another component would come to style a class, or to set it, under its new name.
pub fn captured(ws: &Snapshot, unit: &Unit, old: &str, new: &str) -> Option<Location> {
    meeting(ws, &Component::of(ws, &unit.file, old).filter(|_| unit.file.language() == VUE)?, new)
}

/// Where what another file does with `name` meets what a component does with its class.
fn meeting(ws: &Snapshot, own: &Component, name: &str) -> Option<Location> {
    let others = ws.search(&own.file, &[name], Language::has_script).found;
    let mut others = others.iter().filter(|file| **file != own.file).filter_map(|file| Component::of(ws, file, name));
    others.find_map(|other| {
        let meets = other.file.language() == VUE && (other.meets(ws, own) || own.meets(ws, &other));
        let on_page = || other.set_on_page().filter(|_| own.rules.iter().any(|(_, is_subject)| !is_subject));
        let mut places =
            other.rules.iter().map(|(rule, _)| rule.clone()).chain(other.uses.iter().map(|it| other.file.at(*it)));
        places.next().filter(|_| meets).or_else(on_page)
    })
}

/// The components that a file imports, and those that they do in turn, as far as `goes_on` allows.
fn imported_components(ws: &Snapshot, file: &FilePath, goes_on: impl Fn(&Document) -> bool) -> Vec<FilePath> {
    let (mut files, mut next) = (vec![file.clone()], 0);
    while let Some(importer) = files.get(next).cloned() {
        for document in ws.document(&importer).iter().filter(|document| next == 0 || goes_on(document)) {
            for specifier in document.script().module_requests().filter_map(|it| it.specifier.string_value()) {
                let found = resolve_file(ws, &importer, &specifier, Flavor::Script);
                files.extend(found.filter(|found| found.language() == VUE && !files.contains(found)));
            }
        }
        next += 1;
    }
    files.split_off(1)
}

fn is_component(text: &str, element: &Element) -> bool {
    let tag = element.name.of(text);
    tag == "component" || tag.contains(|c: char| c.is_uppercase() || c == '-')
}

/// What a file does with one class.
struct Component {
    file: FilePath,
    document: Arc<Document>,
    /// Its scoped selectors, and whether each is the subject of its rule.
    rules: Vec<(Location, bool)>,
    uses: Vec<Span>,
}

impl Component {
    fn of(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Self> {
        let table = matches!(file.language(), Language::Markup(_))
            .then(|| Unit { file: file.clone(), block: Block::Scoped }.table(ws));
        let (pattern, mentions) = (NamePattern::exact(name), mentions::<Classes>(ws, file));
        let is_rule = |it: &&Definition| it.kind == NameKind::Class && it.is_local();
        let rules = table
            .iter()
            .flat_map(|table| table.named(&pattern).filter(is_rule).map(|it| (table.location(it), it.is_subject)));
        let uses = mentions.iter().filter(|mention| {
            matches!(mention.data.namespace, Namespace::Page(NameKind::Class))
                && match &mention.data.name {
                    Name::Written(written) => written == name,
                    Name::Computed(_) => values::patterns(ws, file, mention).iter().any(|it| it.matches(name)),
                }
        });
        Some(Self {
            file: file.clone(),
            document: ws.document(file)?,
            rules: rules.collect(),
            uses: uses.map(|it| it.span).collect(),
        })
    }

    fn elements(&self) -> impl Iterator<Item = &Element> {
        self.document.elements()
    }

    /// The elements that are given the class.
    fn carriers(&self) -> impl Iterator<Item = &Element> {
        self.elements().filter(|element| self.uses.iter().any(|span| element.open_tag.contains(*span)))
    }

    fn is_component(&self, element: &Element) -> bool {
        is_component(self.document.text(), element)
    }

    /// Whether a tag is known to render the file, by an import or by its name alone, as in Nuxt.
    fn renders(&self, ws: &Snapshot, element: &Element, child: &FilePath) -> bool {
        let tag = element.name.of(self.document.text());
        let mut imports = self
            .document
            .script()
            .nodes_of(Kind::Identifier)
            .filter(|it| same_component(tag, it.text()))
            .filter_map(|it| it.as_import());
        let imported =
            imports.next().and_then(|(from, _)| resolve_file(ws, &self.file, &from.string_value()?, Flavor::Script));
        match imported.filter(|file| file.language() == VUE) {
            Some(file) => file == *child,
            None => {
                let stem = child.name().trim_end_matches(".vue");
                let own = if stem == "index" { child.folder().name().to_owned() } else { stem.to_owned() };
                let plain = |name: &str| name.replace('-', "").to_lowercase();
                self.is_component(element) && plain(tag).ends_with(&plain(&own))
            }
        }
    }

    /// Whether, as the parent of `child`, one of the two sets the class and the other styles it.
    fn meets(&self, ws: &Snapshot, child: &Component) -> bool {
        let has_component_as_root = |wrapper: &Document| {
            let roots = roots(wrapper.text(), wrapper.markup());
            wrapper.elements().any(|element| roots.contains(&element.span) && is_component(wrapper.text(), element))
        };
        let is_parent = self.elements().any(|element| self.renders(ws, element, &child.file))
            || imported_components(ws, &self.file, has_component_as_root).contains(&child.file);
        let roots = roots(child.document.text(), child.document.markup());
        // A use outside every tag is a script's string, which may end up on the root.
        let is_on_root =
            child.carriers().any(|it| roots.contains(&it.span)) || child.carriers().count() < child.uses.len();
        // A rule that its own component does not use is for some child, however that is rendered.
        let styles_root = is_on_root
            && !self.rules.is_empty()
            && (is_parent || self.uses.is_empty() && self.elements().any(|it| self.is_component(it)));
        let sets_on_root =
            !child.rules.is_empty() && self.carriers().any(|element| self.renders(ws, element, &child.file));
        let sets_on_ancestor = !self.uses.is_empty()
            && child.rules.iter().any(|(_, is_subject)| !is_subject)
            && (is_parent || imported_components(ws, &self.file, |_| true).contains(&child.file));
        styles_root || sets_on_root || sets_on_ancestor
    }

    /// Where the class is put on `<html>` or `<body>`, or by a script on whatever it likes.
    fn set_on_page(&self) -> Option<Location> {
        let text = self.document.text();
        let is_on_page = |span: &&Span| match self.elements().find(|element| element.open_tag.contains(**span)) {
            Some(element) => element.is(text, "html") || element.is(text, "body"),
            None => self.rules.is_empty(),
        };
        self.uses.iter().find(is_on_page).map(|span| self.file.at(*span))
    }
}
