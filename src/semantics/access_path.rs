//! Where a value comes from, in a form that a memo may keep.
//!
//! Most names that a search has to confirm are imports. Their paths can be followed without the tree
//! of the file that holds them, which is why a search holds no trees.

use smol_str::SmolStr;

use super::{Eval, Expr, Key, Value};
use crate::syntax::script::{Imported, Kind, Node, NodeId, Origin};
use crate::workspace::{Known, Location};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AccessPath {
    start: Start,
    /// The members that are read from the start, outermost first.
    members: Vec<SmolStr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Start {
    Module(SmolStr),
    /// An expression or a pattern.
    Node(NodeId),
}

impl AccessPath {
    /// `a.b.c`, as the import `a` and two members if it is one.
    pub fn of(node: Node<'_>) -> Self {
        let (mut object, mut members) = (node.unwrapped(), Vec::new());
        while let Some((inner, name)) = object.as_member() {
            members.push(SmolStr::from(name));
            object = inner;
        }
        let import =
            object.binding().filter(|_| object.kind() == Kind::Identifier).and_then(|name| match name.origin() {
                Origin::Import { specifier, imported } => Some((specifier.string_value()?, imported)),
                _ => None,
            });
        let Some((specifier, imported)) = import else {
            return Self { start: Start::Node(node.id()), members: Vec::new() };
        };
        if let Imported::Name(name) = imported {
            members.push(name);
        }
        members.reverse();
        Self { start: Start::Module(specifier.into()), members }
    }

    pub fn of_module(specifier: &str) -> Self {
        Self { start: Start::Module(specifier.into()), members: Vec::new() }
    }

    pub fn member(mut self, name: &str) -> Self {
        self.members.push(name.into());
        self
    }

    /// The module that it starts from, if it is an import.
    pub fn specifier(&self) -> Option<&str> {
        if let Start::Module(specifier) = &self.start { Some(specifier) } else { None }
    }

    pub fn members(&self) -> &[SmolStr] {
        &self.members
    }

    /// `at` is the place in the path's own file that asks.
    pub fn values(&self, eval: &mut Eval<'_>, at: &Location) -> Known<Value> {
        let read_here = |name: &SmolStr| Key { read_at: Some(at.clone()), ..Key::named(name) };
        let keys: Vec<Key> = self.members.iter().map(read_here).collect();
        match &self.start {
            Start::Module(specifier) => eval.import(at, specifier, &keys),
            Start::Node(id) => Expr::load(eval.ws, &at.file, *id).map(|expr| eval.at(&expr, &keys)).unwrap_or_default(),
        }
    }
}
