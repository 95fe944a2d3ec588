//! Works out which tags an expression gives, through constants, enums and helpers.

use smol_str::SmolStr;

use crate::project::{Expr, Value, follow};
use crate::syntax::script::{Field, Kind, Node, Origin, Property, Step};
use crate::text::Span;
use crate::text::limits::{CHAIN_DEPTH, EVALUATION_STEPS};
use crate::workspace::{FilePath, Location, Snapshot};

pub struct Tag {
    pub name: SmolStr,
    /// What says it: a string, or the name of a constant that holds one.
    pub place: Location,
    /// The place or, if that is in another file, the last name on the way to it in the first one.
    pub nearest: Span,
    /// The string itself.
    pub literal: Location,
}

/// The tags in a list of tags, or in the lists that a function returns.
pub fn tags_in(ws: &Snapshot, expr: &Expr) -> Vec<Tag> {
    let mut reader = Reader { ws, home: expr.file.clone(), tags: Vec::new(), calls: Vec::new(), steps: 0 };
    reader.read(expr, expr.node().span(), 0);
    reader.tags
}

struct Reader<'a> {
    ws: &'a Snapshot,
    home: FilePath,
    tags: Vec<Tag>,
    /// Each helper that is being read, with its call.
    calls: Vec<(Expr, Expr)>,
    steps: usize,
}

impl Reader<'_> {
    fn read(&mut self, expr: &Expr, nearest: Span, depth: usize) {
        self.steps += 1;
        if depth > CHAIN_DEPTH || self.steps > EVALUATION_STEPS {
            return;
        }
        let node = expr.node().unwrapped();
        let nearest = if expr.file == self.home { last_name(node).name_span() } else { nearest };
        let parts = match node.kind() {
            Kind::Array | Kind::SpreadElement => node.children().collect(),
            Kind::Object => match node.property("type") {
                Some(name) => vec![name],
                None => node.children().filter(|entry| entry.kind() == Kind::SpreadElement).collect(),
            },
            Kind::CallExpression => return self.call(&expr.with(node), nearest, depth).unwrap_or_default(),
            kind if kind.is_function() => node.returned(),
            _ => match node.branches() {
                Some(branches) => branches,
                None => return self.name(&expr.with(node), nearest, depth).unwrap_or_default(),
            },
        };
        self.read_all(expr, parts, nearest, depth);
    }

    fn read_all<'a>(&mut self, host: &Expr, parts: impl IntoIterator<Item = Node<'a>>, nearest: Span, depth: usize) {
        for part in parts {
            self.read(&host.with(part), nearest, depth + 1);
        }
    }

    /// Reads a string, a variable or a member.
    fn name(&mut self, expr: &Expr, nearest: Span, depth: usize) -> Option<()> {
        let node = expr.node();
        let value = follow(self.ws, expr)?.into_expr()?;
        if let Some(name) = value.node().string_value() {
            let place = expr.with(last_name(node)).location();
            self.tags.push(Tag { name: name.into(), place, nearest, literal: value.location() });
        } else if value.node().kind().is_name() {
            let argument = self.argument_for(&value)?;
            self.read(&argument, nearest, depth + 1);
        } else if value.file != expr.file || value.node().id() != node.id() {
            self.read(&value, nearest, depth + 1);
            self.read_all(&value, pushed_onto(value.node()), nearest, depth);
        }
        Some(())
    }

    fn argument_for(&self, parameter: &Expr) -> Option<Expr> {
        let Origin::Parameter { function, index, path, .. } = parameter.node().binding()?.origin() else { return None };
        let is_its_own = |helper: &Expr| helper.file == parameter.file && helper.node().id() == function.id();
        let (_, call) = self.calls.iter().rfind(|(helper, _)| is_its_own(helper))?;
        let argument = path.iter().try_fold(call.node().arguments().nth(index)?, |value, step| match step {
            Step::Key(key) => value.property(key),
            _ => None,
        });
        Some(call.with(argument?))
    }

    fn call(&mut self, call: &Expr, nearest: Span, depth: usize) -> Option<()> {
        let node = call.node();
        let callee = node.callee()?;
        let method = callee.as_member();
        match method.as_ref().map(|(receiver, method)| (*receiver, &**method)) {
            Some((object, "values")) if object.text() == "Object" => {
                let table = follow(self.ws, &call.with(node.arguments().next()?)).and_then(Value::into_expr)?;
                self.read_all(&table, values_of(table.node()), nearest, depth);
            }
            Some((_, "freeze" | "map" | "flatMap")) => self.read_all(call, node.arguments().take(1), nearest, depth),
            Some((list, "concat")) => self.read_all(call, node.arguments().chain([list]), nearest, depth),
            Some((list, "filter" | "flat" | "slice")) => self.read_all(call, [list], nearest, depth),
            _ => {
                let helper = follow(self.ws, &call.with(callee)).and_then(Value::into_expr)?;
                self.calls.push((helper.clone(), call.clone()));
                self.read_all(&helper, helper.node().returned(), nearest, depth);
                self.calls.pop();
            }
        }
        Some(())
    }
}

/// `b` in `a.b` and in `a.b()`.
fn last_name(node: Node<'_>) -> Node<'_> {
    let node = node.callee().unwrap_or(node);
    node.as_access().map_or(node, |(_, key)| key)
}

/// The values of an enum or an object, frozen or not.
pub fn values_of(table: Node<'_>) -> Vec<Node<'_>> {
    if let Some(body) = table.child_of_kind(Kind::EnumBody) {
        return body.children().filter_map(|member| member.child(Field::Value)).collect();
    }
    let is_frozen = table.callee().is_some_and(|callee| callee.is_path("Object.freeze"));
    let object = table.arguments().next().filter(|_| is_frozen).unwrap_or(table);
    let values = object.properties().filter_map(|property| match property {
        Property::Named { value, .. } => Some(value),
        _ => None,
    });
    values.collect()
}

/// What is pushed onto the variable that holds a list.
fn pushed_onto(list: Node<'_>) -> Vec<Node<'_>> {
    let declarator =
        list.of_kind(Kind::Array).and_then(|list| list.wrapped().parent_as(Kind::VariableDeclarator, Field::Value));
    let references =
        declarator.and_then(|declarator| declarator.child(Field::Name)).into_iter().flat_map(Node::references);
    let calls = references.filter_map(|name| name.parent()?.parent_as(Kind::CallExpression, Field::Function));
    calls.filter(|call| call.callee_name().is_some_and(|method| method == "push")).flat_map(Node::arguments).collect()
}
