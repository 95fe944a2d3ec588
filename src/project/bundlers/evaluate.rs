//! Works out what a config's expressions stand for, without running them.
//!
//! Only what is asked for is evaluated. Unlike [`follow`](crate::project::follow), it enters
//! functions, and it never resolves a bare specifier, which would need the config being read.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use crate::project::Expr;
use crate::syntax::script::{
    ExportSource, Exports, Field, Imported, Kind, Node, NodeId, Origin, Property, Script, Step,
};
use crate::text::limits::{CHAIN_DEPTH, EVALUATION_STEPS};
use crate::workspace::FilePath;

/// The script that a file imports by a specifier, if it is the project's own.
pub type Loader<'a> = &'a dyn Fn(&FilePath, &str) -> Option<(FilePath, Arc<Script>)>;

/// An expression, with the arguments of the calls that led to it.
#[derive(Clone)]
pub struct Term {
    pub expr: Expr,
    call: Option<Rc<Call>>,
}

struct Call {
    function: (FilePath, NodeId),
    arguments: Vec<Term>,
    outer: Option<Rc<Call>>,
}

pub struct Evaluator<'a> {
    /// Where the tool runs.
    pub folder: FilePath,
    load: Loader<'a>,
    steps: Cell<usize>,
    depth: Cell<usize>,
}

impl Term {
    pub fn new(file: &FilePath, script: &Arc<Script>, node: Node<'_>) -> Self {
        Self { expr: Expr::new(file, script, node.unwrapped()), call: None }
    }

    pub fn node(&self) -> Node<'_> {
        self.expr.node()
    }

    /// Another node of the same function.
    pub fn with(&self, node: Node<'_>) -> Self {
        Self { expr: self.expr.with(node.unwrapped()), call: self.call.clone() }
    }

    /// The arguments from `index` on that a function around this term was called with.
    fn arguments_of(&self, function: Node<'_>, index: usize) -> Option<&[Term]> {
        let mut calls = std::iter::successors(self.call.as_deref(), |call| call.outer.as_deref());
        let call = calls.find(|call| call.function.1 == function.id() && call.function.0 == self.expr.file)?;
        Some(call.arguments.get(index..).unwrap_or_default())
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(folder: FilePath, load: Loader<'a>) -> Self {
        Self { folder, load, steps: Cell::new(0), depth: Cell::new(0) }
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps.get() > EVALUATION_STEPS
    }

    /// One step, one level deeper. Every recursion passes through here.
    pub(super) fn step<T>(&self, work: impl FnOnce() -> Option<T>) -> Option<T> {
        self.steps.set(self.steps.get() + 1);
        if self.is_exhausted() || self.depth.get() >= CHAIN_DEPTH {
            return None;
        }
        self.depth.set(self.depth.get() + 1);
        let result = work();
        self.depth.set(self.depth.get() - 1);
        result
    }

    /// What a term may stand for, through names, members, conditions and the project's own
    /// functions. What cannot be followed stands for itself.
    pub fn values(&self, term: &Term) -> Vec<Term> {
        let followed = self.step(|| {
            let next = self.follow(term).filter(|next| !next.is_empty())?;
            Some(next.iter().flat_map(|next| self.values(next)).collect())
        });
        followed.unwrap_or_else(|| vec![term.clone()])
    }

    /// The values at a dotted path.
    pub fn at(&self, terms: &[Term], path: &str) -> Vec<Term> {
        path.split('.').fold(terms.to_vec(), |terms, key| terms.iter().flat_map(|term| self.get(term, key)).collect())
    }

    /// The values that a key may have, the last written first.
    pub fn get(&self, term: &Term, key: &str) -> Vec<Term> {
        let entries = self.entries(term).into_iter().rev();
        entries.filter(|(name, _)| name == key).map(|(_, value)| value).collect()
    }

    /// The entries of the objects that a term is, returns, or passes to a wrapper such as `defineConfig`.
    pub fn entries(&self, term: &Term) -> Vec<(String, Term)> {
        let of_value = |value: &Term| {
            let node = value.node();
            let inner: Vec<Term> = match node.kind() {
                Kind::Object => {
                    let entries =
                        node.properties().map_while(|entry| self.step(|| Some(self.entries_of(value, entry))));
                    return entries.flatten().collect();
                }
                Kind::CallExpression => self.arguments(value),
                _ => node.returned().into_iter().map(|result| value.with(result)).collect(),
            };
            inner.iter().flat_map(|inner| self.entries(inner)).collect::<Vec<_>>()
        };
        self.step(|| Some(self.values(term).iter().flat_map(of_value).collect())).unwrap_or_default()
    }

    /// The elements of the arrays that a term stands for. Any other value is a list of one.
    pub fn items(&self, term: &Term) -> Vec<Term> {
        let of_value = |value: Term| match value.node().kind() {
            Kind::Array => self.spread(&value, value.node().children()),
            _ => vec![value],
        };
        self.step(|| Some(self.values(term).into_iter().flat_map(of_value).collect())).unwrap_or_default()
    }

    pub fn arguments(&self, call: &Term) -> Vec<Term> {
        self.spread(call, call.node().arguments())
    }

    /// What a script exports under a name.
    pub fn export(&self, file: &FilePath, script: &Arc<Script>, name: &str) -> Option<Term> {
        self.step(|| match &Exports::of(script).get(name)?.source {
            ExportSource::Local { node, .. } => Some(Term::new(file, script, script.node(*node))),
            ExportSource::Import { specifier, imported } => self.import(file, specifier, imported),
        })
    }

    fn import(&self, importer: &FilePath, specifier: &str, imported: &Imported) -> Option<Term> {
        let (file, script) = (self.load)(importer, specifier)?;
        match imported {
            Imported::Name(name) => self.export(&file, &script, name),
            Imported::Namespace => self.export(&file, &script, "default"),
        }
    }

    fn follow(&self, term: &Term) -> Option<Vec<Term>> {
        let node = term.node();
        if let Some(branches) = node.branches() {
            return Some(branches.into_iter().map(|branch| term.with(branch)).collect());
        }
        if let Some(specifier) = node.loaded_module() {
            return Some(vec![self.import(&term.expr.file, &specifier.string_value()?, &Imported::Namespace)?]);
        }
        if let Some((object, key)) = node.as_member() {
            let module =
                object.binding().and_then(Node::imported_from).filter(|(_, taken)| *taken == Imported::Namespace);
            let specifier = module.map(|(specifier, _)| specifier).or_else(|| object.loaded_module());
            let import = |specifier: Node<'_>| {
                self.import(&term.expr.file, &specifier.string_value()?, &Imported::Name(key.as_ref().into()))
            };
            return Some(
                specifier.and_then(import).map_or_else(|| self.get(&term.with(object), &key), |value| vec![value]),
            );
        }
        match node.kind() {
            Kind::CallExpression => self.call(term),
            _ => self.follow_name(term, node.binding()?),
        }
    }

    fn follow_name(&self, term: &Term, name: Node<'_>) -> Option<Vec<Term>> {
        let destructured = |value: Term, path: &[Step]| {
            path.iter().try_fold(vec![value], |values, step| match step {
                Step::Key(key) => Some(values.iter().flat_map(|value| self.get(value, key)).collect()),
                _ => None,
            })
        };
        if let Some((specifier, imported)) = name.imported_from() {
            return Some(vec![self.import(&term.expr.file, &specifier.string_value()?, &imported)?]);
        }
        match name.origin() {
            Origin::Variable { declarator, path } => {
                let first = term.with(declarator.child(Field::Value)?);
                // `config = withPlugin(config)` keeps the aliases, but a path that is assigned again is another.
                let holds = name.is_constant() || matches!(first.node().kind(), Kind::Object | Kind::Array);
                holds.then(|| destructured(first, &path))?
            }
            Origin::Parameter { function, index, parameter, path } => {
                let default =
                    || parameter.child(Field::Right).or(parameter.child(Field::Value)).map(|value| term.with(value));
                destructured(term.arguments_of(function, index)?.first().cloned().or_else(default)?, &path)
            }
            Origin::Declaration(function) if function.kind().is_function() => Some(vec![term.with(function)]),
            _ => None,
        }
    }

    /// What a call of one of the project's own functions returns.
    fn call(&self, call: &Term) -> Option<Vec<Term>> {
        let callees = self.values(&call.with(call.node().callee()?));
        let [function] = &callees[..] else { return None };
        let results = Some(function.node().returned()).filter(|results| !results.is_empty())?;
        let frame = Call {
            function: (function.expr.file.clone(), function.node().id()),
            arguments: self.arguments(call),
            outer: function.call.clone(),
        };
        let inside = Term { expr: function.expr.clone(), call: Some(Rc::new(frame)) };
        Some(results.into_iter().map(|result| inside.with(result)).collect())
    }

    fn entries_of(&self, object: &Term, property: Property<'_>) -> Vec<(String, Term)> {
        match property {
            Property::Named { key, value } => Vec::from_iter(key.name().map(|key| (key.into(), object.with(value)))),
            Property::Computed { key } => {
                let value = key.wrapped().ancestors().nth(1).and_then(|pair| pair.child(Field::Value));
                Vec::from_iter(
                    self.text(&object.with(key)).zip(value).map(|(key, value)| (key.value, object.with(value))),
                )
            }
            Property::Spread(other) => self.entries(&object.with(other)),
        }
    }

    fn spread<'n>(&self, list: &Term, elements: impl Iterator<Item = Node<'n>>) -> Vec<Term> {
        let of_element = |element: Node<'n>| {
            let Some(inner) = element.of_kind(Kind::SpreadElement).and_then(Node::first_child) else {
                return vec![list.with(element)];
            };
            match inner.binding().map(Node::origin) {
                Some(Origin::Parameter { function, index, path, .. }) if path == [Step::Rest] => {
                    list.arguments_of(function, index).map_or_else(|| vec![list.with(inner)], <[_]>::to_vec)
                }
                _ => self.items(&list.with(inner)),
            }
        };
        elements.flat_map(of_element).map_while(|element| self.step(|| Some(element))).collect()
    }
}
