//! Follows names, members and imports to the expression that gives them their value.

use std::sync::Arc;

use smol_str::SmolStr;

use super::{Exported, Flavor, find_export, resolve_file};
use crate::syntax::script::{Field, Imported, Kind, Node, NodeId, Origin, Property, Script, Step};
use crate::text::limits::{CHAIN_DEPTH, EVALUATION_STEPS};
use crate::workspace::{FilePath, Location, Snapshot};

/// A node in any file. It keeps its script alive, so a memo must not keep it.
#[derive(Clone)]
pub struct Expr {
    pub file: FilePath,
    script: Arc<Script>,
    id: NodeId,
}

#[derive(Clone)]
pub enum Value {
    /// What cannot be followed further: a literal, a call, a function, a declaration or a parameter's name.
    Expr(Expr),
    /// A module, or with `path` a part of it that has no declaration to go to. Packages in
    /// `node_modules` are not entered, so that an answer does not depend on their being installed.
    Import { importer: FilePath, specifier: SmolStr, path: Vec<SmolStr> },
}

impl Expr {
    pub fn new(file: &FilePath, script: &Arc<Script>, node: Node<'_>) -> Self {
        Self { file: file.clone(), script: script.clone(), id: node.id() }
    }

    /// A node that was remembered by its id.
    pub fn load(ws: &Snapshot, file: &FilePath, id: NodeId) -> Option<Self> {
        Some(Self { file: file.clone(), script: ws.document(file)?.script().clone(), id })
    }

    pub fn node(&self) -> Node<'_> {
        self.script.node(self.id)
    }

    /// Another node of the same file.
    pub fn with(&self, node: Node<'_>) -> Self {
        Self { id: node.id(), ..self.clone() }
    }

    pub fn location(&self) -> Location {
        self.file.at(self.node().name_span())
    }
}

impl Value {
    pub fn into_expr(self) -> Option<Expr> {
        match self {
            Value::Expr(expr) => Some(expr),
            Value::Import { .. } => None,
        }
    }
}

/// `None` if the value cannot be told, as for a variable that is assigned again. A global stands for itself.
pub fn follow(ws: &Snapshot, expr: &Expr) -> Option<Value> {
    Follower { ws, steps: 0 }.follow(expr, 0)
}

struct Follower<'a> {
    ws: &'a Snapshot,
    steps: usize,
}

impl Follower<'_> {
    fn follow(&mut self, expr: &Expr, depth: usize) -> Option<Value> {
        self.steps += 1;
        if depth > CHAIN_DEPTH || self.steps > EVALUATION_STEPS {
            return None;
        }
        let node = expr.node().unwrapped();
        let module = |specifier: Node<'_>| {
            Some(Value::Import {
                importer: expr.file.clone(),
                specifier: specifier.string_value()?.into(),
                path: Vec::new(),
            })
        };
        if let Some(specifier) = node.loaded_module() {
            return module(specifier);
        }
        if let Some((object, name)) = node.as_member() {
            let object = self.follow(&expr.with(object), depth + 1)?;
            return self.member(object, &name, depth + 1);
        }
        let Some(name) = node.binding() else { return Some(Value::Expr(expr.with(node))) };
        match name.origin() {
            Origin::Import { specifier, imported } => self.take(module(specifier)?, &imported, depth + 1),
            Origin::Variable { declarator, path } if name.is_constant() => {
                let value = self.follow(&expr.with(declarator.child(Field::Value)?), depth + 1)?;
                path.iter().try_fold(value, |value, step| match step {
                    Step::Key(key) => self.member(value, key, depth + 1),
                    _ => None,
                })
            }
            Origin::Declaration(declaration) => Some(Value::Expr(expr.with(declaration))),
            Origin::Parameter { .. } => Some(Value::Expr(expr.with(name))),
            _ => None,
        }
    }

    fn take(&mut self, module: Value, imported: &Imported, depth: usize) -> Option<Value> {
        match imported {
            Imported::Name(name) => self.member(module, name, depth),
            Imported::Namespace => Some(module),
        }
    }

    fn member(&mut self, object: Value, name: &str, depth: usize) -> Option<Value> {
        match object {
            Value::Expr(object) => self.property(&object, name, depth)?,
            Value::Import { importer, specifier, mut path } => {
                let enters = |file: &FilePath| {
                    file.language().has_script() && (!file.is_in_dependency() || specifier.starts_with('.'))
                };
                let script =
                    path.is_empty().then(|| resolve_file(self.ws, &importer, &specifier, Flavor::Script)).flatten();
                match script.filter(enters).map(|script| find_export(self.ws, &script, name)) {
                    Some(Some(Exported::Declared { file, node, .. })) => {
                        self.follow(&Expr::load(self.ws, &file, node)?, depth + 1)
                    }
                    Some(Some(Exported::Import { importer, specifier, imported })) if depth <= CHAIN_DEPTH => {
                        self.take(Value::Import { importer, specifier, path }, &imported, depth + 1)
                    }
                    Some(_) => None,
                    None => {
                        path.push(name.into());
                        Some(Value::Import { importer, specifier, path })
                    }
                }
            }
        }
    }

    /// The outer `None` says that the object surely lacks the property.
    fn property(&mut self, object: &Expr, name: &str, depth: usize) -> Option<Option<Value>> {
        let node = object.node();
        let is_named = |key: Node<'_>| key.name().is_some_and(|key| key == name);
        if depth > CHAIN_DEPTH {
            return Some(None);
        }
        if node.callee().is_some_and(|callee| callee.is_path("Object.freeze")) {
            let frozen = self.follow(&object.with(node.arguments().next()?), depth + 1);
            return Some(frozen.and_then(|frozen| self.member(frozen, name, depth + 1)));
        }
        if let Some(body) = node.child_of_kind(Kind::EnumBody) {
            let member = body.children().find(|member| is_named(member.child(Field::Name).unwrap_or(*member)))?;
            return Some(self.follow(&object.with(member.child(Field::Value).unwrap_or(member)), depth + 1));
        }
        if node.kind() != Kind::Object {
            return Some(None);
        }
        node.properties().collect::<Vec<_>>().into_iter().rev().find_map(|property| match property {
            Property::Named { key, value } => is_named(key).then(|| self.follow(&object.with(value), depth + 1)),
            Property::Spread(other) => match self.follow(&object.with(other), depth + 1).and_then(Value::into_expr) {
                Some(other) => self.property(&other, name, depth + 1),
                None => Some(None),
            },
            Property::Computed { .. } => Some(None),
        })
    }
}
