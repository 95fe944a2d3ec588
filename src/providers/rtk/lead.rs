//! Where a value comes from, as far as its own file tells.
//!
//! Hooks and endpoints are members of what a call returns, where `resolve::follow` gives up. A lead
//! keeps the way through such members, and needs no tree to be followed further.

use std::borrow::Cow;

use smol_str::SmolStr;

use super::mocks::{mocked_module, stood_for};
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

type StoodFor = fn(Node<'_>) -> Option<Lead>;

impl Lead {
    pub fn of(node: Node<'_>) -> Self {
        Self::along(node, Vec::new())
    }

    /// The lead of the member at `path` of an expression.
    pub fn along(node: Node<'_>, path: Vec<SmolStr>) -> Self {
        Self::walk(node, path, stood_for)
    }

    /// Like [`Self::of`], but a mock is an object like any other, and not the module that it stands for.
    pub fn as_written(node: Node<'_>) -> Self {
        Self::walk(node, Vec::new(), |_| None)
    }

    fn walk(mut node: Node<'_>, path: Vec<SmolStr>, stood_for: StoodFor) -> Self {
        let mut lead = Self::new(Start::Unknown, path);
        for _ in 0..CHAIN_DEPTH {
            match lead.step(node.unwrapped(), stood_for) {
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
    fn step<'a>(&mut self, node: Node<'a>, stood_for: StoodFor) -> Option<Node<'a>> {
        if let Some(specifier) = module_given_by(node) {
            self.start = Start::Module(specifier.string_value()?.into());
        } else if is_own_exports(node) {
            self.start = Start::OwnExports;
        } else if let Some((object, name)) = member_read(node) {
            self.path.insert(0, name.into());
            return Some(object);
        } else if gives_its_argument(node) {
            return node.arguments().next();
        } else if let Some(inner) = hoisted_value(node).or_else(|| type_within(node)) {
            return Some(inner);
        } else if node.kind().is_name() {
            return self.step_to_value(node.binding()?);
        } else if node.kind() == Kind::Object && !self.path.is_empty() {
            let Some(original) = stood_for(node) else { return self.step_into(node) };
            self.start = original.start;
            self.path.splice(..0, original.path);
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
            Origin::Declaration(alias) if alias.kind() == Kind::TypeAliasDeclaration => {
                return alias.child(Field::Value);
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

/// The owner and the name in `a.b`, in `a['b']` and in the type `A['b']`.
pub fn member_read(node: Node<'_>) -> Option<(Node<'_>, Cow<'_, str>)> {
    node.as_member().or_else(|| lookup(node).and_then(|(owner, key)| Some((owner, key.string_value()?))))
}

/// The owner and the literal key of the type `A['b']`.
pub fn lookup(node: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let mut parts = node.of_kind(Kind::LookupType)?.children();
    let owner = std::iter::successors(parts.next(), |owner| type_within(*owner)).last()?;
    Some((owner, parts.next()?.of_kind(Kind::LiteralType)?.first_child()?))
}

/// The `a` of the types `typeof a` and `(a)`.
fn type_within(node: Node<'_>) -> Option<Node<'_>> {
    node.first_child().filter(|_| matches!(node.kind(), Kind::TypeQuery | Kind::ParenthesizedType))
}

fn hoisted_value(call: Node<'_>) -> Option<Node<'_>> {
    call.callee().filter(|callee| callee.is_path("vi.hoisted"))?;
    match call.arguments().next()?.returned()[..] {
        [value] => Some(value),
        _ => None,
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
        let user = call.ancestors().find(|outer| outer.as_access().is_none());
        let is_type = user.is_some_and(|user| user.kind() == Kind::TypeQuery);
        return (is_type || matches!(&*call.callee_name()?, "requireMock" | "importMock")).then_some(request.specifier);
    }
    // Vitest hands a factory a function that loads the original.
    match callee.binding()?.origin() {
        Origin::Parameter { function, .. } => mocked_module(function),
        _ => None,
    }
}
