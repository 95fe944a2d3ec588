//! Fills in a component from the options or the members that a script gives it.

use rustc_hash::FxHashSet;

use super::{Component, Encapsulation, Framework, evaluator, style_values};
use crate::semantics::{Eval, Expr, Key, Value};
use crate::syntax::Language;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

pub struct ComponentReader<'a> {
    pub eval: Eval<'a>,
    pub component: Component,
}

impl<'a> ComponentReader<'a> {
    /// `declaration` is the class, or the call that defines the component.
    pub fn new(
        ws: &'a Snapshot,
        framework: &'static dyn Framework,
        declaration: &Expr,
        encapsulation: Encapsulation,
    ) -> Self {
        let class = declaration.node().kind().is_class().then(|| declaration.node_ref());
        let component = Component { class, ..Component::new(framework, &declaration.file, encapsulation) };
        // A decorator only reads its options.
        let decorators = declaration.node().decorators().filter_map(|it| it.first_child()?.callee_name());
        Self { eval: evaluator(ws).without_importer_search().trusting(decorators), component }
    }

    /// Puts the component's own styles first, and names each file once.
    pub fn finish(mut self) -> Component {
        let Component { templates, styles, .. } = &mut self.component;
        styles.sort_by_key(|style| templates.first() != Some(style));
        for files in [templates, styles] {
            let mut seen = FxHashSet::default();
            files.retain(|file| seen.insert(file.clone()));
        }
        self.component
    }

    pub fn add_selector(&mut self, name: &Expr) {
        self.component.selectors.extend(self.eval.strings(name).ignoring_gaps().into_iter().map(|name| name.value));
    }

    /// Adds the stylesheets of the options `styleUrl` and `styleUrls`, and those written under `styles`.
    pub fn add_style_options(&mut self, options: &Expr) {
        for key in ["styleUrl", "styleUrls"] {
            let (found, gaps) = self.files_named(options, key).into_parts();
            self.component.styles.extend(found);
            self.component.unread_styles.extend(gaps);
        }
        let Some(styles) = options.node().property("styles") else { return };
        self.component.styles.push(options.file.clone());
        let items = if styles.kind() == Kind::Array { styles.children().collect() } else { vec![styles] };
        let unread = items.into_iter().filter(|item| item.unwrapped().string_value().is_none());
        self.component.unread_styles.extend(unread.map(|item| Gap::new(options.file.at(item.span()), Why::RunTime)));
    }

    /// Adds the styles that a value is made of, such as a list of `css` templates.
    pub fn add_style_value(&mut self, value: &Expr) {
        let (found, gaps) = style_values::files_of(&mut self.eval, value).into_parts();
        self.component.styles.extend(found);
        self.component.unread_styles.extend(gaps);
    }

    /// The files that an option names by a path, a list of paths or a table of paths.
    pub fn files_named(&mut self, options: &Expr, key: &str) -> Known<FilePath> {
        let eval = &mut self.eval;
        let values = eval.at(options, &[Key::named(key)]).then(|value| {
            let has_items = value.is_list() || value.as_literal(Kind::Object).is_some();
            if has_items { eval.members(&value, &[Key::any()]) } else { Known::one(value) }
        });
        let paths = values.then(|value| eval.strings_of(&value));
        paths.map(|path| eval.ws.real_path(&options.file.folder().join(&*path.value)))
    }

    /// Whether an option may be anything but missing or false.
    pub fn is_on(&mut self, options: &Expr, key: &str) -> bool {
        let values = self.eval.at(options, &[Key::named(key)]).ignoring_gaps();
        values.iter().any(|value| !matches!(value, Value::Nothing | Value::Boolean(false)))
    }
}

/// Adds a template that lies in a file of its own. One that cannot be read may have any class.
pub fn add_template_file(ws: &Snapshot, component: &mut Component, file: FilePath) {
    if matches!(file.language(), Language::Markup(_)) && ws.is_file(&file) {
        component.templates.push(file);
    } else {
        let why = Why::Elsewhere("this template cannot be read, and may have any class");
        component.unread_templates.push(Gap::new(file.at(Span::default()), why));
    }
}

/// The root of a script, if it has one of the signs.
pub fn script_with(ws: &Snapshot, file: &FilePath, signs: &[&str]) -> Option<Expr> {
    let is_candidate = matches!(file.language(), Language::Script(_)) && ws.may_hold(file, signs);
    Some(Expr::root(file, &is_candidate.then(|| ws.document(file))??))
}

/// Each `@name({ … })` of a script: the class that it decorates, and its options.
pub fn decorated_classes(root: &Expr, name: &str) -> Vec<(Expr, Expr)> {
    let calls = root.node().script().nodes_of(Kind::Decorator).filter_map(Node::first_child);
    let calls = calls.filter(|call| call.callee().is_some_and(|callee| callee.text() == name));
    let with_options = |call: Node<'_>| {
        let options = call.arguments().next()?.of_kind(Kind::Object)?;
        Some((root.with(decorated_class(call)?), root.with(options)))
    };
    calls.filter_map(with_options).collect()
}

/// A decorator stands in the class, or before its `export`.
pub fn decorated_class(call: Node<'_>) -> Option<Node<'_>> {
    let holder = call.parent()?.of_kind(Kind::Decorator)?.parent()?;
    [Some(holder), holder.child(Field::Declaration), holder.value()]
        .into_iter()
        .flatten()
        .find(|it| it.kind().is_class())
}
