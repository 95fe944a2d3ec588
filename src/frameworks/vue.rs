//! Vue and Nuxt. The root of a component is also an element of its parent, and both style it.

use rustc_hash::FxHashMap;

use super::model::imports::{ImportedComponent, component_behind, imported_component};
use super::model::reader::add_template_file;
use super::{Component, Framework, Scoping, Tag, libraries, tags};
use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::{Flavor, resolve_file};
use crate::semantics::{Eval, Expr, Key, Library, Runtime, Value};
use crate::syntax::markup::{Binding, Dialect, Element, standard};
use crate::syntax::script::{Field, Imported, Kind, Node, Script};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::limits::CHAIN_DEPTH;
use crate::text::names::{kebab_case, pascal_case};
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why, sorted_set};

pub struct Vue;

const LANGUAGE: Language = Language::Markup(Dialect::Vue);
/// The built-in components of Vue that render their child in their own place.
const WRAPPERS: [&str; 3] = ["Transition", "KeepAlive", "Suspense"];
/// The other components of Vue, Vue Router and Nuxt that add no class but those of [`Vue::sets_class`].
const BUILT_INS: [&str; 6] = ["TransitionGroup", "Teleport", "RouterLink", "NuxtLink", "ClientOnly", "DevOnly"];
/// Those that render the page or the layout of the current route.
const ROUTER_OUTLETS: [&str; 3] = ["RouterView", "NuxtPage", "NuxtLayout"];
/// The names that Vue and Nuxt give to a transition that has none.
const DEFAULT_TRANSITIONS: [&str; 3] = ["v", "page", "layout"];
/// How the classes start that `<RouterLink>` and `<NuxtLink>` give to the active link.
const LINK_CLASSES: [&str; 2] = ["router-link-", "nuxt-link-"];
const REGISTRATION_SIGNS: [&str; 2] = ["component('", "component(\""];
/// Nuxt makes a component's name of its whole path. Deeper folders than this are rare.
const FOLDERS_IN_A_NAME: usize = 3;

impl Framework for Vue {
    fn packages(&self) -> &'static [&'static str] {
        &["vue", "vue-router", "nuxt"]
    }

    fn scoping(&self) -> Scoping {
        // Only the last compound of a selector gets the scope.
        Scoping { takes_given_classes: true, sees_ancestors: true, ..Scoping::HOSTED }
    }

    fn components(&self, ws: &Snapshot, file: &FilePath) -> Vec<Component> {
        if file.language() != LANGUAGE {
            return Vec::new();
        }
        let mut component = Component::single_file(&Vue, file);
        let extended = std::iter::successors(Some(file.clone()), |file| extended_template(ws, file));
        for own in extended.take(CHAIN_DEPTH) {
            add_blocks_of_other_files(ws, &mut component, &own);
            component.templates.extend((!component.templates.contains(&own)).then_some(own));
        }
        vec![component]
    }

    fn resolve_tag(&self, ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> Vec<(Span, Tag)> {
        let name = element.name.of(document.text());
        if standard::is_tag(name) || element.raw_text.is_some() {
            return Vec::new();
        }
        let tag = ws.memo_with(file, pascal_case(name).as_str(), resolve_name);
        Vec::from_iter(Option::clone(&tag).map(|tag| (element.name, tag)))
    }

    fn global_component(&self, ws: &Snapshot, file: &FilePath, tag: &str) -> Option<FilePath> {
        let name = Some(tag).filter(|tag| !standard::is_tag(tag)).map(pascal_case)?;
        let by_nuxt = || {
            let is_in_components = |file: &&FilePath| file.folders().any(|folder| folder.name() == "components");
            let own = Manifest::above(ws, file).iter().find(|it| it.requirement("nuxt").is_some())?.folder.clone();
            let files = named_by_path(ws, file, &name);
            files.iter().filter(is_in_components).find(|component| component.is_in(&own)).cloned()
        };
        registered(ws, file, &name).into_iter().next().or_else(by_nuxt)
    }

    /// `components/base/Card.vue` is `Card`, and in Nuxt `BaseCard`.
    fn global_names(&self, file: &FilePath) -> Vec<String> {
        if !file.extension().is_some_and(|kind| kind == "vue" || kind == "tsx" || kind == "jsx") {
            return Vec::new();
        }
        let stem = file.name().split('.').next().filter(|stem| *stem != "index");
        let mut names = Vec::from_iter(stem.map(pascal_case));
        for folder in file.folders().take_while(|folder| folder.name() != "components").take(FOLDERS_IN_A_NAME) {
            names.push(pascal_case(folder.name()) + names.last().map_or("", String::as_str));
        }
        names
    }

    /// These are the defaults of unplugin-vue-components and of Nuxt.
    fn declaration_files(&self) -> &'static [&'static str] {
        &[
            "components.d.ts",
            "src/components.d.ts",
            "types/components.d.ts",
            "src/types/components.d.ts",
            ".nuxt/components.d.ts",
            ".nuxt/types/components.d.ts",
        ]
    }

    fn roots(&self, document: &Document) -> Vec<Span> {
        let renders_nothing = |element: &&Element| {
            let name = element.name.of(document.text());
            name == "template" || element.raw_text.is_some() || WRAPPERS.contains(&pascal_case(name).as_str())
        };
        let rendered = document.markup().elements.iter().filter(|element| !renders_nothing(element));
        // What a `<Teleport>` holds is put elsewhere, and gets nothing from the parent.
        let roots =
            outermost(rendered).into_iter().filter(|root| pascal_case(root.name.of(document.text())) != "Teleport");
        roots.map(|root| root.open_tag).collect()
    }

    fn inherits_attributes(&self, document: &Document, element: &Element) -> bool {
        let text = document.text();
        let Some(template) = template_block(document) else { return false };
        let inner =
            document.markup().elements.iter().filter(|it| it.span != template.span && template.span.contains(it.span));
        let roots = outermost(inner);
        let is_alternative =
            |root: &&Element| ["v-else", "v-else-if"].iter().any(|it| root.attribute(text, it).is_some());
        roots.iter().any(|root| root.span == element.span) && roots.iter().skip(1).all(is_alternative)
    }

    /// `$attrs`, or a variable that holds `useAttrs()`.
    fn is_parents_attributes(&self, expression: Node<'_>) -> bool {
        let value = expression.binding().and_then(|name| name.parent()?.value());
        expression.text() == "$attrs" || value.and_then(Node::callee_name).is_some_and(|name| name == "useAttrs")
    }

    /// Vue 2 styles all that a parent puts into a slot. Vue 3 does so only if that becomes the root.
    fn styles_slot_content(&self, ws: &Snapshot, file: &FilePath) -> bool {
        let Some(document) = ws.document(file) else { return false };
        let is_version_2 = |manifest: &Manifest| {
            let mut requirements = ["vue", "nuxt"].into_iter().filter_map(|name| manifest.requirement(name));
            requirements.any(|requirement| requirement.trim_start_matches(['^', '~']).starts_with('2'))
        };
        let mut slots = document.elements().filter(|element| element.is(document.text(), "slot"));
        slots.any(|slot| {
            tags::roots(ws, file).contains(&slot.open_tag) || Manifest::above(ws, file).iter().any(is_version_2)
        })
    }

    fn sets_class(&self, ws: &Snapshot, templates: &[FilePath], name: &str, rule: &Location) -> Option<Gap> {
        if LINK_CLASSES.iter().any(|start| name.starts_with(start)) {
            return Some(Gap::new(rule.clone(), Why::Elsewhere("the framework sets classes of this name")));
        }
        let (transition, _) = self.transition_stages().iter().find_map(|stage| name.rsplit_once(stage))?;
        // A wrapper or a router may run the transition on the root.
        let is_named_elsewhere = || {
            let quoted = ['"', '\'', '`'].map(|quote| format!("{quote}{transition}{quote}"));
            let has_name = |file: &FilePath| ws.document(file).is_some_and(|it| it.literal(transition).is_some());
            DEFAULT_TRANSITIONS.contains(&transition)
                || ws.candidates(&rule.file, &quoted, Language::has_script).iter_ignoring_gaps().any(has_name)
        };
        let own = templates.iter().find_map(|file| transition_in(ws, file, transition));
        let place = own.or_else(|| is_named_elsewhere().then(|| rule.clone()))?;
        Some(Gap::new(place, Why::Elsewhere("a transition may set the class")))
    }

    fn element_members(&self) -> &'static [&'static str] {
        &["$el", "$refs", "useTemplateRef"]
    }

    fn transition_stages(&self) -> &'static [&'static str] {
        &["-enter", "-leave", "-appear", "-move"]
    }

    fn gives_props(&self, call: Node<'_>) -> bool {
        call.callee_name().is_some_and(|name| name == "defineProps" || name == "useAttrs")
    }

    fn has_prop(&self, script: &Script, name: &str) -> bool {
        let calls = script.nodes_of(Kind::CallExpression).filter(|call| self.gives_props(*call));
        let mut lists = calls.chain(options(script).and_then(|options| options.property("props")));
        let is_the_key = |node: Node<'_>| node.kind() == Kind::PropertyIdentifier && node.text() == name;
        lists.any(|list| list.descendants().any(is_the_key))
    }

    fn module_asked_by(&self, call: Node<'_>) -> Option<Option<String>> {
        let name = || call.arguments().next().map_or(Some("$style".into()), |name| Some(name.string_value()?.into()));
        (call.callee_name()? == "useCssModule").then(name)
    }
}

impl Runtime for Vue {
    fn function(&self, owner: &str, name: &str) -> Option<Library> {
        match (owner, name) {
            ("", "markRaw" | "readonly") => Some(Library::Same),
            ("" | "Vue", "ref" | "shallowRef") => Some(Library::Ref),
            ("" | "Vue", "computed") => Some(Library::Computed),
            _ => None,
        }
    }

    fn call(&self, eval: &mut Eval<'_>, call: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        match &*call.node().callee_name()? {
            "withDefaults" => Some(eval.at(&call.with(call.node().arguments().next()?), keys)),
            "defineProps" if !keys.is_empty() => eval.of_type_argument(call, keys),
            _ => None,
        }
    }

    /// A `computed` option, or a prop with a type.
    fn given_name(&self, eval: &mut Eval<'_>, read: &Expr, name: &str, keys: &[Key]) -> Option<Known<Value>> {
        let is_given = read.file.language() == LANGUAGE && (read.node().kind() == Kind::This || read.is_in_template());
        let script = Some(read.node().script()).filter(|_| is_given)?;
        eval.spend_on_scan(script.root());
        if let Some(getter) = options(script).and_then(|options| options.property("computed")?.property(name)) {
            return Some(eval.callback_results(&read.with(getter), keys));
        }
        let is_props = |call: &Node<'_>| call.callee_name().is_some_and(|name| name == "defineProps");
        let props = script.nodes_of(Kind::CallExpression).find(is_props)?;
        eval.of_type_argument(&read.with(props), &Key::named(name).before(keys)).filter(Known::is_sure)
    }

    fn unwraps_refs(&self, read: &Expr) -> bool {
        read.file.language() == LANGUAGE && read.is_in_template()
    }
}

/// The object of `export default { … }` or `export default defineComponent({ … })`.
fn options(script: &Script) -> Option<Node<'_>> {
    let exported = script.statements().find_map(Node::value)?.unwrapped();
    Some(exported.arguments().next().unwrap_or(exported))
}

fn template_block(document: &Document) -> Option<&Element> {
    document.markup().elements.iter().find(|block| block.is(document.text(), "template"))
}

/// A component that has no template renders that of the component which it `extends`.
fn extended_template(ws: &Snapshot, file: &FilePath) -> Option<FilePath> {
    let document = ws.document(file).filter(|document| template_block(document).is_none())?;
    match imported_component(ws, file, options(document.script())?.property("extends")?)? {
        ImportedComponent::File(base) => Some(base),
        _ => None,
    }
}

/// `<template src>` and `<script src>`
fn add_blocks_of_other_files(ws: &Snapshot, component: &mut Component, file: &FilePath) {
    let Some(document) = ws.document(file) else { return };
    let text = document.text();
    for block in document.markup().elements.iter().filter(|it| it.is(text, "template") || it.is(text, "script")) {
        let Some(path) = block.literal(text, "src") else { continue };
        match resolve_file(ws, file, path.of(text), Flavor::Script) {
            Some(script) if block.is(text, "script") => component.templates.push(script),
            Some(template) => add_template_file(ws, component, template),
            None => component.unread_templates.push(Gap::new(file.at(path), Why::Unresolved)),
        }
    }
}

/// The elements that lie in none of the others, which must come in source order.
fn outermost<'a>(elements: impl Iterator<Item = &'a Element>) -> Vec<&'a Element> {
    let mut outer = Vec::<&Element>::new();
    for element in elements {
        if outer.last().is_none_or(|last| !last.span.contains(element.span)) {
            outer.push(element);
        }
    }
    outer
}

/// Returns `None` for a built-in component.
fn resolve_name(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Tag> {
    let document = ws.document(file)?;
    let mut namesakes = document.script().nodes_of(Kind::Identifier).filter(|it| pascal_case(it.text()) == name);
    let own = match namesakes.find_map(|namesake| imported_component(ws, file, namesake)) {
        Some(ImportedComponent::File(component)) => vec![component],
        Some(ImportedComponent::Foreign) => Vec::new(),
        Some(ImportedComponent::Script) | None => {
            let by_path = named_by_path(ws, file, name);
            if by_path.is_empty() { registered(ws, file, name) } else { by_path }
        }
    };
    if own.is_empty() && (name == "Component" || ROUTER_OUTLETS.contains(&name)) {
        return Some(if name == "Component" { Tag::Outlet } else { Tag::Router });
    }
    if !own.is_empty() {
        return Some(Tag::Own(own));
    }
    let is_built_in = WRAPPERS.contains(&name) || BUILT_INS.contains(&name);
    (!is_built_in && !is_of_known_library(ws, &Expr::root(file, &document), name)).then_some(Tag::Library)
}

fn is_of_known_library(ws: &Snapshot, root: &Expr, name: &str) -> bool {
    let mut names = root.node().script().nodes_of(Kind::Identifier);
    if let Some(imported) = names.find(|it| it.as_import().is_some() && pascal_case(it.text()) == name) {
        return libraries::is_known_component(ws, &root.with(imported));
    }
    let is_registered_so = |file: &FilePath| {
        let Some(document) = ws.document(file) else { return false };
        let mut calls = document.script().nodes_of(Kind::CallExpression).filter_map(registration);
        calls.any(|(own, value)| {
            own == name && libraries::is_known_component(ws, &Expr::root(file, &document).with(value))
        })
    };
    libraries::is_known_global_tag(ws, &root.file, name)
        || ws
            .candidates(&root.file, &REGISTRATION_SIGNS, Language::has_script)
            .iter_ignoring_gaps()
            .any(is_registered_so)
}

/// The name in PascalCase, and the component, of `app.component('x-card', Card)`.
fn registration(call: Node<'_>) -> Option<(String, Node<'_>)> {
    let name = call.arguments().next().filter(|_| call.callee_name().is_some_and(|it| it == "component"))?;
    Some((pascal_case(&name.string_value()?), call.arguments().nth(1)?))
}

/// The files that a tool which imports components by itself may take for a name.
fn named_by_path(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<FilePath> {
    let by_name = ws.memo(&ws.project_of(from), |ws, project| {
        let mut files = FxHashMap::<String, Vec<FilePath>>::default();
        for file in ws.index_of_project(project).files.iter().filter(|file| file.language() == LANGUAGE) {
            Vue.global_names(file)
                .into_iter()
                .for_each(|name| files.entry(name.to_lowercase()).or_default().push(file.clone()));
        }
        files
    });
    // Nuxt's `<LazyCard>` loads `Card` on demand.
    let mut names = [Some(name), name.strip_prefix("Lazy")].into_iter().flatten();
    names.find_map(|name| by_name.get(&name.to_lowercase())).cloned().unwrap_or_default()
}

/// By `app.component('XCard', Card)`, or by an entry of the interface `GlobalComponents`.
fn registered(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<FilePath> {
    let package = Manifest::nearest(ws, from).map_or_else(|| ws.project_of(from), |manifest| manifest.folder);
    Vec::clone(&ws.memo_with(&package, name, |ws, package, name| {
        let signs = [&REGISTRATION_SIGNS[..], &["GlobalComponents"]].concat();
        let mut files = ws.candidates(&package.join(MANIFEST), &signs, Language::has_script).ignoring_gaps();
        files.extend(Vue.declaration_files().iter().map(|path| package.join(path)));
        let files = sorted_set(files);
        let mut found: Vec<_> =
            files.iter().filter_map(|file| ws.memo(file, registrations).get(name).cloned()).collect();
        found.sort_by_key(|component| !component.is_in(package));
        found
    }))
}

/// The components of the project that a file registers, by their names in PascalCase.
fn registrations(ws: &Snapshot, file: &FilePath) -> FxHashMap<String, FilePath> {
    let Some(document) = ws.document(file) else { return FxHashMap::default() };
    let by_call = |call: Node<'_>| {
        let (name, component) = registration(call)?;
        Some((name, imported_component(ws, file, component)?))
    };
    let by_declaration = |entry: Node<'_>| {
        let interface = entry.of_kind(Kind::PropertySignature)?.parent()?.parent()?.child(Field::Name)?;
        let path = entry.annotation()?.descendants().find_map(Node::string_value);
        let path = path.filter(|_| interface.text().ends_with("GlobalComponents"))?;
        let component = component_behind(ws, file, &path, &Imported::Name("default".into()));
        Some((pascal_case(&entry.child(Field::Name)?.name()?), component))
    };
    let registered = document.script().nodes().filter_map(|node| by_call(node).or_else(|| by_declaration(node)));
    registered
        .filter_map(|(name, it)| if let ImportedComponent::File(file) = it { Some((name, file)) } else { None })
        .collect()
}

/// A `<Transition>`, or a wrapper around one, that has the name or a computed one.
fn transition_in(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Location> {
    let document = ws.document(file)?;
    let text = document.text();
    let may_have_name = |element: &&Element| {
        let has_spread = element.attributes.iter().any(|attribute| attribute.binding == Binding::Spread);
        let given = element.attributes_for(text, "name").next();
        has_spread || given.map_or(name == "v", |given| given.literal().is_none_or(|own| own.of(text) == name))
    };
    let is_transition = |element: &&Element| kebab_case(element.name.of(text)).split('-').any(|it| it == "transition");
    document.elements().filter(is_transition).find(may_have_name).map(|element| file.at(element.name))
}
