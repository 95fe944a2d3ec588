//! The places of a script that give a class a tag.

use smol_str::SmolStr;

use crate::frameworks::{self, defined_tag};
use crate::semantics::{Eval, Expr, NodeRef, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::workspace::{FilePath, Snapshot};

pub const TAG_NAME_MAP: &str = "HTMLElementTagNameMap";

/// A tag, and the class of its element.
pub type Definition = (SmolStr, Expr);

/// A function of the project that defines the element which it is given:
///
/// ```js
/// export function register(name, element) { customElements.define(name, element); }
/// ```
#[derive(Clone)]
pub struct Helper {
    pub name: SmolStr,
    function: NodeRef,
    defining_call: NodeRef,
}

/// `customElements.define('x-dial', Dial)`, and what the frameworks write in its place.
pub fn direct(ws: &Snapshot, root: &Expr) -> Vec<Definition> {
    let calls = root.node().script().nodes_of(Kind::CallExpression).filter_map(defined_tag);
    calls.flat_map(|(name, class)| evaluate(&mut evaluator(ws), &root.with(name), &root.with(class))).collect()
}

fn evaluator(ws: &Snapshot) -> Eval<'_> {
    // Several callers would give several names and classes, with nothing to say which belong together.
    frameworks::evaluator(ws).without_importer_search().without_callers()
}

fn evaluate(eval: &mut Eval<'_>, name: &Expr, class: &Expr) -> Vec<Definition> {
    let names = eval.strings(name).ignoring_gaps();
    let classes = classes_behind(eval, class);
    classes.iter().flat_map(|class| names.iter().map(|name| (name.value.clone(), class.clone()))).collect()
}

fn classes_behind(eval: &mut Eval<'_>, expr: &Expr) -> Vec<Expr> {
    let as_class = |value| match value {
        Value::Literal(class) if class.node().kind().is_class() => Some(class),
        _ => None,
    };
    eval.values(expr).ignoring_gaps().into_iter().filter_map(as_class).collect()
}

/// `interface HTMLElementTagNameMap { 'x-dial': Dial }`
pub fn in_tag_name_map(ws: &Snapshot, root: &Expr) -> Vec<Definition> {
    let script = root.node().script();
    let definition = |entry: Node<'_>| {
        let interface = entry.parent()?.parent()?.of_kind(Kind::InterfaceDeclaration)?;
        interface.child(Field::Name).filter(|name| name.text() == TAG_NAME_MAP)?;
        let (tag, class_name) = (entry.child(Field::Name)?.name()?, entry.annotation()?.text());
        let is_named = |node: &Node<'_>| node.child(Field::Name).is_some_and(|name| name.text() == class_name);
        let own = script.nodes().filter(|node| node.kind().is_class()).find(is_named).map(|class| root.with(class));
        let imported = || {
            let name = script.nodes_of(Kind::Identifier).find(|name| name.text() == class_name)?;
            classes_behind(&mut evaluator(ws), &root.with(name)).pop()
        };
        Some((tag.into(), own.or_else(imported)?))
    };
    script.nodes_of(Kind::PropertySignature).filter_map(definition).collect()
}

pub fn helpers_in(ws: &Snapshot, file: &FilePath) -> Vec<Helper> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let root = Expr::root(file, &document);
    let helper = |call: Node<'_>| {
        defined_tag(call).filter(|(name, _)| name.string_value().is_none())?;
        // A decorator returns the function that defines the element, so the outermost one has the name.
        let function = call.ancestors().filter(|outer| outer.kind().is_function()).last()?;
        let name = function.child(Field::Name).or_else(|| function.wrapped().parent()?.child(Field::Name))?;
        let (function, defining_call) = (root.with(function).node_ref(), root.with(call).node_ref());
        Some(Helper { name: name.text().into(), function, defining_call })
    };
    document.script().nodes_of(Kind::CallExpression).filter_map(helper).collect()
}

/// What the calls of the helpers in a script define.
pub fn by_helpers(ws: &Snapshot, root: &Expr, helpers: &[Helper]) -> Vec<Definition> {
    let mut found = Vec::new();
    for call in root.node().script().nodes_of(Kind::CallExpression).filter(|call| defined_tag(*call).is_none()) {
        let named = helpers.iter().filter(|helper| call.callee_name().is_some_and(|name| name == *helper.name));
        found.extend(named.flat_map(|helper| helper.definitions(ws, &root.with(call))).flatten());
    }
    found
}

impl Helper {
    fn definitions(&self, ws: &Snapshot, call: &Expr) -> Option<Vec<Definition>> {
        let (mut eval, function) = (evaluator(ws), self.function.load(ws)?);
        if !self.is_called_by(&mut eval, &function, call) {
            return None;
        }
        let entered = eval.entered(&function, call);
        let (name, class) = defined_tag(function.node().script().node(self.defining_call.node))?;
        let decorator = call.node().parent().and_then(|parent| parent.of_kind(Kind::Decorator));
        let decorated = decorator.and_then(|it| it.parent()).and_then(|it| it.child(Field::Declaration).or(Some(it)));
        let class = decorated.map_or_else(|| entered.with(class), |class| call.with(class));
        Some(evaluate(&mut eval, &entered.with(name), &class))
    }

    fn is_called_by(&self, eval: &mut Eval<'_>, function: &Expr, call: &Expr) -> bool {
        let callees = eval.callees(call).ignoring_gaps();
        if callees.iter().filter_map(Value::as_function).any(|callee| callee.node_ref() == self.function) {
            return true;
        }
        // `Bell.register()` may call a static method that `Bell` inherits.
        let owner = function.node().parent().and_then(Node::parent).map(|class| function.with(class).node_ref());
        let Some((receiver, _)) = call.node().callee().and_then(Node::as_member) else { return false };
        let classes = classes_behind(eval, &call.with(receiver));
        classes.iter().any(|class| eval.lineage(class).iter_ignoring_gaps().any(|base| Some(base.node_ref()) == owner))
    }
}
