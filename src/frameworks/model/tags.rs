//! Who renders whom: the components that the tags of a template stand for.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Framework, Tag, components, global_names};
use crate::project::{Flavor, resolve_file, without_extension};
use crate::syntax::markup::{Attribute, Binding, Effect, Element};
use crate::syntax::script::{Field, Node, Origin, Property};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::kebab_case;
use crate::workspace::is_test;
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

/// A tag that renders components of the project, or has its directives.
pub struct Child {
    pub open_tag: Span,
    pub span: Span,
    /// The files that declare them. With none, it may be any component, as an outlet may.
    pub files: Vec<FilePath>,
    /// Whether it is the root of the template's own component too.
    pub is_root: bool,
    pub is_router: bool,
}

/// A library's tag or directive is a gap, if the classes that it gives can match the template's rules.
/// [`tag_may_give`](super::libraries::tag_may_give) says which classes those are.
pub fn children(ws: &Snapshot, template: &FilePath) -> Arc<Known<Child>> {
    ws.memo(template, |ws, template| {
        let Some((framework, document)) = framework_of(ws, template).zip(ws.document(template)) else {
            return Known::default();
        };
        let (roots, mut known) = (roots(ws, template), Known::default());
        for element in document.elements().filter(|element| !element.is_host) {
            let is_root = roots.binary_search(&element.open_tag).is_ok();
            let child =
                |files| Child { open_tag: element.open_tag, span: element.span, files, is_root, is_router: false };
            for (name, tag) in framework.resolve_tag(ws, template, &document, element) {
                match tag {
                    Tag::Own(files) => known.push(child(files)),
                    Tag::Outlet => known.push(child(Vec::new())),
                    Tag::Router => known.push(Child { is_router: true, ..child(Vec::new()) }),
                    Tag::Library if framework.scoping().styles_child_root => {
                        known.gaps.push(Gap::new(template.at(name), Why::Library));
                    }
                    Tag::Library => {}
                }
            }
        }
        known
    })
}

/// Some components, and those that are their roots in turn. All of them share one element.
pub fn with_roots(ws: &Snapshot, files: &[FilePath]) -> Known<FilePath> {
    let (mut known, mut next) = (Known::all(files.to_vec()), 0);
    while let Some(file) = known.found().get(next).cloned() {
        next += 1;
        let roots = roots(ws, &file);
        if roots.is_empty() {
            continue;
        }
        let inner = children(ws, &file);
        for root in inner.found().iter().filter(|child| child.is_root).flat_map(|child| &child.files) {
            known.extend((!known.found().contains(root)).then(|| root.clone()));
        }
        known.gaps.extend(inner.gaps.iter().filter(|gap| roots.iter().any(|it| it.contains(gap.at.span))).cloned());
    }
    known
}

/// The opening tags that render a single-file component. Any other way to render it is a gap.
pub fn uses_of(ws: &Snapshot, component: &FilePath) -> Known<Location> {
    let mut signs = global_names(component);
    signs.push(without_extension(component.name()).to_owned());
    signs.extend(signs.iter().map(|name| kebab_case(name)).collect::<Vec<_>>());
    let mut known = Known::default();
    for file in known.absorb(ws.candidates(component, &signs, Language::has_script)) {
        // What a test gives to a component is not what the app gives.
        if is_test(&file) {
            continue;
        }
        let children = children(ws, &file);
        let own: Vec<&Child> = children.found().iter().filter(|child| child.files.contains(component)).collect();
        let has_outlet = children.found().iter().any(|child| child.files.is_empty());
        if imported_files(ws, &file).contains(component) && (own.is_empty() || has_outlet) {
            known.gaps.push(Gap::new(file.at(Span::default()), Why::Escapes));
        }
        known.extend(own.iter().map(|child| file.at(child.open_tag)));
    }
    if known.found().is_empty() {
        known.gaps.push(Gap::new(component.at(Span::default()), Why::Unimported));
    }
    known
}

/// The name of the prop that an expression of a template reads.
pub fn prop_read_by(ws: &Snapshot, template: &FilePath, read: Node<'_>) -> Option<String> {
    let framework = framework_of(ws, template)?;
    let (holder, member) = read.as_member().map_or((read, None), |(holder, name)| (holder, Some(name.into_owned())));
    let Some(binding) = holder.binding() else {
        return Some(read.text().to_owned()).filter(|name| member.is_none() && framework.has_prop(read.script(), name));
    };
    let Origin::Variable { declarator, .. } = binding.origin() else { return None };
    // `withDefaults(defineProps(), …)` has the call inside.
    let made_by = declarator.value()?.unwrapped();
    std::iter::once(made_by).chain(made_by.arguments().next()).find(|call| framework.gives_props(*call))?;
    if binding.references().any(Node::is_assigned) {
        return None;
    }
    let pattern = declarator.child(Field::Name)?;
    if pattern == binding {
        return member;
    }
    pattern.properties().filter(|_| member.is_none()).find_map(|property| match property {
        Property::Named { key, value } if value == binding || value.child(Field::Left) == Some(binding) => {
            key.name().map(Into::into)
        }
        _ => None,
    })
}

/// The opening tags of the elements that are also the parent's, in source order.
pub fn roots(ws: &Snapshot, template: &FilePath) -> Arc<Vec<Span>> {
    ws.memo(template, |ws, template| {
        let document = framework_of(ws, template).and_then(|framework| Some((framework, ws.document(template)?)));
        document.map(|(framework, document)| framework.roots(&document)).unwrap_or_default()
    })
}

/// Whether some element may get what a parent gives: a root, one with a spread, or one with a computed class.
pub fn takes_attributes(ws: &Snapshot, template: &FilePath) -> bool {
    let may_take =
        |it: &Attribute| it.binding == Binding::Spread || it.effect == Effect::Classes && !it.holes().is_empty();
    let has_taker = |document: Arc<Document>| document.elements().flat_map(|element| &element.attributes).any(may_take);
    !roots(ws, template).is_empty() || ws.document(template).is_none_or(has_taker)
}

/// Whether an expression is the object of the attributes that a parent gives.
pub fn is_parents_attributes(ws: &Snapshot, template: &FilePath, expression: Node<'_>) -> bool {
    framework_of(ws, template).is_some_and(|framework| framework.is_parents_attributes(expression))
}

pub fn styles_slot_content(ws: &Snapshot, template: &FilePath) -> bool {
    framework_of(ws, template).is_some_and(|framework| framework.styles_slot_content(ws, template))
}

pub fn inherits_attributes(ws: &Snapshot, template: &FilePath, document: &Document, element: &Element) -> bool {
    framework_of(ws, template).is_some_and(|framework| framework.inherits_attributes(document, element))
}

/// The file of the component that a tag renders although the template does not import it.
pub fn global_component(ws: &Snapshot, template: &FilePath, tag: &str) -> Option<FilePath> {
    components::declared_in(ws, template).first()?.framework.global_component(ws, template, tag)
}

/// The files that a script imports.
pub fn imported_files(ws: &Snapshot, file: &FilePath) -> Arc<FxHashSet<FilePath>> {
    ws.memo(file, |ws, file| {
        let Some(document) = ws.document(file) else { return FxHashSet::default() };
        let specifiers = document.script().module_requests().filter_map(|it| it.specifier.string_value());
        specifiers.filter_map(|specifier| resolve_file(ws, file, &specifier, Flavor::Script)).collect()
    })
}

/// Resolves the tag of a custom element, which has a dash in its name and is known in the whole app.
pub(in crate::frameworks) fn custom_element(
    ws: &Snapshot,
    file: &FilePath,
    text: &str,
    element: &Element,
) -> Vec<(Span, Tag)> {
    let name = element.name.of(text);
    if !name.contains('-') {
        return Vec::new();
    }
    vec![(element.name, own_components(ws, file, name).unwrap_or(Tag::Library))]
}

/// The project's components that a tag or an attribute of this name applies, if it has any.
pub(in crate::frameworks) fn own_components(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Tag> {
    let components = components::with_selector(ws, file, name);
    let files: Vec<FilePath> = components.iter().flat_map(|component| component.templates.iter().cloned()).collect();
    (!files.is_empty()).then_some(Tag::Own(files))
}

fn framework_of(ws: &Snapshot, template: &FilePath) -> Option<&'static dyn Framework> {
    components::of_template(ws, template).first().map(|component| component.framework)
}
