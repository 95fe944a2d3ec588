//! The components that a script declares: Angular's, Stencil's, lit's and FAST's.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Component, Encapsulation, Framework, declared_in, holds};
use crate::project::Sources;
use crate::semantics::{Eval, Expr, Key, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::syntax::sheet::{Host, TemplateScope};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// One of these stands in each script that declares a component.
pub const SIGNS: [&str; 9] = [
    "@Component",
    "@Directive",
    "html`",
    "html<",
    "static styles",
    "get styles",
    "customElement",
    "FASTElement",
    "override styles",
];

pub fn components(ws: &Snapshot, file: &FilePath) -> Vec<Component> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let root = Expr::root(file, &document);
    let mut found: Vec<Component> = root.node().descendants().filter_map(|node| declared_at(ws, &root, node)).collect();
    for component in &mut found {
        let mut seen = FxHashSet::default();
        component.styles.sort_by_key(|style| style != file);
        component.styles.retain(|style| seen.insert(style.clone()));
    }
    // A function's template goes with the `css` beside it, wherever the two end up.
    let has_sheet = || document.sheets().iter().any(|sheet| sheet.host == Host::Template(TemplateScope::Component));
    if found.iter().all(|it| !it.styles.contains(file)) && has_sheet() {
        found.push(Component {
            styles: vec![file.clone()],
            gaps: vec![Gap::new(file.at(Span::default()), Why::Escapes)],
            ..Component::new(Framework::CustomElement, file, Encapsulation::Scoped)
        });
    }
    found
}

/// FAST keeps a template in a script of its own, which the element imports.
pub fn is_template_apart(ws: &Snapshot, file: &FilePath) -> bool {
    file.name().contains("template") && holds(ws, file, &["fast-element"]) && declared_in(ws, file).is_empty()
}

/// The tag and the class of `customElements.define('x-dial', Dial)`, of `@customElement('x-dial')`, and
/// of their like in FAST and Stencil.
pub fn defined_tag(call: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let first = call.arguments().next()?;
    let key = |key| first.property(key).or(Some(first).filter(|it| it.kind() != Kind::Object));
    match &*call.callee_name()? {
        "customElement" => Some((key("name")?, decorated_class(call)?)),
        "Component" => Some((first.property("tag")?, decorated_class(call)?)),
        "define" if call.callee()?.text().contains("customElements") => Some((first, call.arguments().nth(1)?)),
        // FAST's `Dial.define({ name })`, and Shoelace's `Dial.define('x-dial')`.
        "define" | "compose" => Some((key("name")?, call.callee()?.as_member()?.0)),
        _ => None,
    }
}

/// A decorator stands in the class, or before its `export`.
fn decorated_class(call: Node<'_>) -> Option<Node<'_>> {
    let holder = call.parent()?.of_kind(Kind::Decorator)?.parent()?;
    [Some(holder), holder.child(Field::Declaration), holder.value()]
        .into_iter()
        .flatten()
        .find(|it| it.kind().is_class())
}

fn declared_at(ws: &Snapshot, root: &Expr, node: Node<'_>) -> Option<Component> {
    let reader = |framework, encapsulation| ComponentReader {
        eval: Sources::eval(ws).nearby().trusting(["Component", "Directive", "customElement"]),
        component: Component::new(framework, &root.file, encapsulation),
    };
    if node.kind().is_class() {
        let component = reader(Framework::CustomElement, Encapsulation::Shadow).of_class(&root.with(node));
        let is_stencil = || root.document().text().contains("@Component");
        return Some(component).filter(|it| !it.styles.is_empty() || !it.names.is_empty() && !is_stencil());
    }
    let options = node.arguments().last()?.of_kind(Kind::Object)?;
    let is_on = |key| options.property(key).is_some_and(|value| value.kind() != Kind::False);
    let (framework, encapsulation) = match &*node.callee_name()? {
        "Directive" => (Framework::Directive, Encapsulation::None),
        "Component" if is_on("shadow") => (Framework::Stencil, Encapsulation::Shadow),
        "Component" if is_on("scoped") => (Framework::Stencil, Encapsulation::Scoped),
        "Component" if is_on("tag") => (Framework::Stencil, Encapsulation::None),
        "Component" => match options.property("encapsulation").and_then(Node::as_member).map(|it| it.1).as_deref() {
            Some("None") => (Framework::Angular, Encapsulation::None),
            Some("ShadowDom" | "ExperimentalIsolatedShadowDom") => (Framework::Angular, Encapsulation::Shadow),
            _ => (Framework::Angular, Encapsulation::Scoped),
        },
        "customElement" | "compose" | "define" if is_on("styles") => {
            return Some(reader(Framework::CustomElement, Encapsulation::Shadow).of_definition(&root.with(options)));
        }
        _ => return None,
    };
    Some(reader(framework, encapsulation).of_decorator(&root.with(options), decorated_class(node)?))
}

struct ComponentReader<'a> {
    eval: Eval<'a>,
    component: Component,
}

impl ComponentReader<'_> {
    /// The options of Angular's `@Component` or `@Directive`, or of Stencil's `@Component`.
    fn of_decorator(mut self, options: &Expr, class: Node<'_>) -> Component {
        let node = options.node();
        let templates = self.files_named(options, "templateUrl");
        let styles = [self.files_named(options, "styleUrl"), self.files_named(options, "styleUrls")];
        let component = &mut self.component;
        component.styles.extend(styles.into_iter().flat_map(|known| known.found));
        component.styles.extend(node.property("styles").map(|_| options.file.clone()));
        component.gaps.extend(templates.gaps);
        component.templates.extend(templates.found);
        let computed = node.property("template").filter(|template| template.string_value().is_none());
        component.gaps.extend(computed.map(|it| Gap::new(options.file.at(it.span()), Why::RunTime)));
        let selectors = ["selector", "tag"].into_iter().filter_map(|key| node.property(key));
        let members = class.class_members().filter_map(Node::member_name).map(Node::text);
        component.names.extend(selectors.flat_map(|it| words(it.text())).chain(members).map(SmolStr::from));
        self.component
    }

    /// A path, a list of paths, or Stencil's paths by mode.
    fn files_named(&mut self, options: &Expr, key: &str) -> Known<FilePath> {
        let eval = &mut self.eval;
        let values = eval.at(options, &[Key::named(key)]).then(|value| {
            let has_items = value.is_list() || value.as_literal(Kind::Object).is_some();
            if has_items { eval.members(&value, &[Key::any()]) } else { Known::one(value) }
        });
        let paths = values.then(|value| eval.strings_of(&value));
        paths.map(|path| eval.ws.real_path(&options.file.folder().join(&*path.value)))
    }

    /// FAST's `{ name, template, styles }`.
    fn of_definition(mut self, options: &Expr) -> Component {
        let value = |key| options.node().property(key).map(|it| options.with(it));
        value("styles").inspect(|styles| self.add_styles(styles));
        let templates = value("template").map(|it| self.eval.values(&it)).unwrap_or_default();
        let Known { found, gaps } =
            templates.then(|it| it.as_call().map_or(it.as_gap(), |call| Known::one(call.file.clone())));
        self.component.templates.extend(found.into_iter().filter(|file| *file != options.file));
        self.component.gaps.extend(gaps);
        value("name").inspect(|name| self.add_name(name));
        self.component
    }

    /// lit's `static styles`, and those of the superclasses, whose templates may be rendered too.
    fn of_class(mut self, class: &Expr) -> Component {
        for own in self.eval.lineage(class).found {
            let named =
                |name| own.node().class_members().find(|it| it.member_name().is_some_and(|it| it.text() == name));
            if named("createRenderRoot").is_some() {
                self.component.encapsulation = Encapsulation::Scoped;
            }
            for member in named("styles").into_iter().filter(|member| member.has_modifier("static")) {
                let values = if member.is_getter() { member.returned() } else { Vec::from_iter(member.value()) };
                values.into_iter().for_each(|value| self.add_styles(&own.with(value)));
            }
            if !self.component.templates.contains(&own.file) && own.document().elements().next().is_some() {
                self.component.templates.push(own.file.clone());
            }
        }
        let node = class.node();
        let is_it = |it: Node<'_>| it == node || it.binding().is_some_and(|name| node.child(Field::Name) == Some(name));
        let tags = node.script().nodes_of(Kind::CallExpression).filter_map(defined_tag);
        tags.filter(|(_, defined)| is_it(*defined)).for_each(|(tag, _)| self.add_name(&class.with(tag)));
        self.component
    }

    fn add_name(&mut self, tag: &Expr) {
        self.component.names.extend(self.eval.strings(tag).found.into_iter().map(|tag| tag.value));
    }

    fn add_styles(&mut self, value: &Expr) {
        self.component.styles.extend(styles_in(&mut self.eval, value).found);
    }
}

/// The scripts whose `css` templates a value is made of.
fn styles_in(eval: &mut Eval<'_>, expr: &Expr) -> Known<FilePath> {
    eval.descend(expr, |eval| {
        eval.values(expr).then(|value: Value| match value.as_call() {
            _ if value.is_list() => eval.items_of(&value).then(|item| styles_in(eval, &item)),
            Some(call) if call.node().callee_name().is_some_and(|name| name == "css") => {
                let holes = call.node().child(Field::Arguments).into_iter().flat_map(Node::children);
                let mixed_in = holes.flat_map(|hole| styles_in(eval, &call.with(hole.unwrapped())).found);
                Known::all([call.file.clone()].into_iter().chain(mixed_in).collect())
            }
            _ => value.as_gap(),
        })
    })
}
