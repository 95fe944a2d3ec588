//! Where a value comes from, as far as its own file tells.
//!
//! Hooks and endpoints are members of what a call returns, where `resolve::follow` gives up. A lead
//! keeps the way through such members, and needs no tree to be followed further.

use smol_str::SmolStr;

use crate::syntax::script::{Field, Imported, Kind, Node, NodeId, Origin, Property, Step};
use crate::text::limits::CHAIN_DEPTH;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    Module(SmolStr),
    /// CommonJS's `exports`.
    OwnExports,
    Node(NodeId),
    /// A parameter, a global, or a variable that is assigned again.
    Unknown,
}

/// How far a name is from the member that it stands for. It decides what a rename changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Distance {
    /// It is the member's own key.
    Direct,
    /// A variable or an export holds the member.
    Stored,
    /// An object literal holds it, under a key that anything may read.
    Rekeyed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lead {
    pub start: Start,
    /// The members that are read from the start, outermost first.
    pub path: Vec<SmolStr>,
    pub distance: Distance,
}

impl Lead {
    pub fn of(node: Node<'_>) -> Self {
        Self::along(node, Vec::new())
    }

    /// The lead of the member at `path` of an expression.
    pub fn along(mut node: Node<'_>, path: Vec<SmolStr>) -> Self {
        let mut lead = Self::new(Start::Unknown, path);
        for _ in 0..CHAIN_DEPTH {
            match lead.step(node.unwrapped()) {
                Some(next) => node = next,
                None => break,
            }
        }
        lead
    }

    pub fn new(start: Start, path: Vec<SmolStr>) -> Self {
        Self { start, path, distance: Distance::Direct }
    }

    /// The lead of what a pattern takes at `part`, which is a name or a nested pattern.
    pub fn destructured(part: Node<'_>) -> Self {
        let (pattern, steps) = part.outermost_pattern();
        let value = pattern.parent().and_then(|holder| match holder.kind() {
            Kind::VariableDeclarator => holder.child(Field::Value),
            Kind::AssignmentExpression => holder.child(Field::Right),
            _ => None,
        });
        match (value, keys(&steps)) {
            (Some(value), Some(path)) => Self::along(value, path),
            (_, path) => Self::new(Start::Unknown, path.unwrap_or_default()),
        }
    }

    pub fn last(&self) -> &str {
        self.path.last().map_or("", SmolStr::as_str)
    }

    /// Gives the next node to look at, or sets the start.
    fn step<'a>(&mut self, node: Node<'a>) -> Option<Node<'a>> {
        if let Some(specifier) = module_given_by(node) {
            self.start = Start::Module(specifier.string_value()?.into());
        } else if is_own_exports(node) {
            self.start = Start::OwnExports;
        } else if let Some((object, name)) = node.as_member() {
            self.path.insert(0, name.into());
            return Some(object);
        } else if gives_its_argument(node) {
            return node.arguments().next();
        } else if node.kind().is_name() {
            return self.step_to_value(node.binding()?);
        } else if node.kind() == Kind::Object && !self.path.is_empty() {
            return self.step_into(node);
        } else {
            self.start = Start::Node(node.id());
        }
        None
    }

    fn step_to_value<'a>(&mut self, name: Node<'a>) -> Option<Node<'a>> {
        if self.path.is_empty() {
            self.distance = self.distance.max(Distance::Stored);
        }
        match name.origin() {
            Origin::Import { specifier, imported } => {
                if let Imported::Name(name) = imported {
                    self.path.insert(0, name);
                }
                self.start = Start::Module(specifier.string_value()?.into());
            }
            Origin::Variable { declarator, path } if name.is_constant() => {
                self.path.splice(..0, keys(&path)?);
                return declarator.child(Field::Value);
            }
            Origin::Declaration(declaration) => self.start = Start::Node(declaration.id()),
            _ => {}
        }
        None
    }

    fn step_into<'a>(&mut self, object: Node<'a>) -> Option<Node<'a>> {
        if let Some(value) = object.property(&self.path[0]) {
            self.path.remove(0);
            if self.path.is_empty() && !is_exports_object(object) {
                self.distance = Distance::Rekeyed;
            }
            return Some(value);
        }
        let mut spreads = object.properties().filter_map(|property| match property {
            Property::Spread(other) => Some(other),
            _ => None,
        });
        let Some(first) = spreads.next() else {
            self.start = Start::Node(object.id());
            return None;
        };
        spreads.next().is_none().then_some(first)
    }
}

/// `...rest` has the members of the whole, so it adds no key.
fn keys(steps: &[Step]) -> Option<Vec<SmolStr>> {
    let key = |step: &Step| match step {
        Step::Key(key) => Some(key.clone()),
        _ => None,
    };
    steps.iter().filter(|step| **step != Step::Rest).map(key).collect()
}

fn is_own_exports(node: Node<'_>) -> bool {
    node.is_path("module.exports") || node.text() == "exports" && node.binding().is_none()
}

/// Whether this is the object in `module.exports = { … }`.
pub fn is_exports_object(object: Node<'_>) -> bool {
    let assignment = object.wrapped().parent_as(Kind::AssignmentExpression, Field::Right);
    assignment.and_then(|assignment| assignment.child(Field::Left)).is_some_and(is_own_exports)
}

fn gives_its_argument(call: Node<'_>) -> bool {
    call.callee().is_some_and(|callee| ["jest.mocked", "vi.mocked", "Object.freeze"].iter().any(|f| callee.is_path(f)))
}

/// The specifier of the module that a call gives, in a test too.
fn module_given_by(call: Node<'_>) -> Option<Node<'_>> {
    let callee = call.callee()?;
    if let Some(specifier) = call.loaded_module() {
        return Some(specifier);
    }
    if let Some(request) = call.as_module_request() {
        return matches!(&*call.callee_name()?, "requireMock" | "importMock").then_some(request.specifier);
    }
    // Vitest hands a factory a function that loads the original.
    match callee.binding()?.origin() {
        Origin::Parameter { function, .. } => mocked_module(function),
        _ => None,
    }
}

/// The specifier of the module that a function is the mock factory of.
pub fn mocked_module(factory: Node<'_>) -> Option<Node<'_>> {
    let call = factory.passed_to()?;
    let (runner, function) = call.callee()?.as_member()?;
    let mocks =
        matches!(runner.text(), "jest" | "vi") && matches!(&*function, "mock" | "doMock" | "unstable_mockModule");
    let module = call.arguments().next().filter(|_| mocks)?;
    Some(module.as_module_request().map_or(module, |request| request.specifier))
}
