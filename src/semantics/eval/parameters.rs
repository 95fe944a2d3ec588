//! What a parameter is given: by the call being followed, by its type, or by all its callers.

use super::Eval;
use crate::semantics::library::{Library, receiver};
use crate::semantics::{Expr, Flow, Key, UseKind, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::shortcut;
use crate::workspace::is_test;
use crate::workspace::{Known, Why};

/// How many components a prop is followed up through. Each level has many times the callers of the last.
const CALLER_DEPTH: usize = 4;

impl Eval<'_> {
    /// `parameter` is a whole entry of a list of parameters.
    pub(super) fn parameter(&mut self, parameter: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let node = parameter.node();
        let function = node.enclosing_function()?;
        let index = function.parameters().position(|other| other == node)?;
        let is_rest = node.child(Field::Pattern).unwrap_or(node).kind() == Kind::RestPattern;
        let declared = node.annotation().or_else(|| self.runtime.props_type(function).filter(|_| index == 0));
        let given = if let Some(frame) = parameter.frame_of(function) {
            self.argument(frame.arguments.clone(), index, is_rest, keys)
        } else if let Some(specifier) = function.received_module().filter(|_| index == 0) {
            self.import_by(&parameter.with(specifier), parameter, keys)
        } else if let Some(item) = self.given_by_list(&parameter.with(function), index, keys) {
            item
        } else {
            let is_constructor = function.child(Field::Name).is_some_and(|name| name.text() == "constructor");
            let called = function.parent().and_then(Node::parent).filter(|_| is_constructor).unwrap_or(function);
            return Some(self.declared_or_passed(parameter, declared, &parameter.with(called), (index, is_rest), keys));
        };
        Some(self.or_declared(given, parameter, declared, keys))
    }

    /// A type that says enough spares looking for callers.
    pub(super) fn declared_or_passed(
        &mut self,
        parameter: &Expr,
        declared: Option<Node<'_>>,
        called: &Expr,
        position: (usize, bool),
        keys: &[Key],
    ) -> Known<Value> {
        match declared.map(|declared| self.of_type(&parameter.with(declared), keys)) {
            Some(typed) if typed.is_sure() && !typed.found().is_empty() => typed,
            _ if !self.follows_callers
                || self.under_way.iter().filter(|task| task.question == "callers").count() >= CALLER_DEPTH =>
            {
                parameter.gap(Why::Parameter)
            }
            typed => {
                let mut known =
                    self.guarded("callers", parameter, keys, |eval| eval.passed(parameter, called, position, keys));
                // What the type suggests is better than nothing.
                known.extend(typed.filter(|_| !known.is_sure()).into_iter().flat_map(|typed| typed.ignoring_gaps()));
                known
            }
        }
    }

    fn passed(
        &mut self,
        parameter: &Expr,
        called: &Expr,
        (index, is_rest): (usize, bool),
        keys: &[Key],
    ) -> Known<Value> {
        let mut flow = Flow::default();
        flow.add(called, ());
        let (mut known, mut callers, mut is_lost) = (Known::default(), 0, false);
        while let Some((found, ())) = flow.next(self) {
            let site = &found.site;
            match &found.kind {
                UseKind::Called => {
                    let arguments = self.arguments(site);
                    known.add(self.argument(arguments, index, is_rest, keys));
                }
                UseKind::Rendered if index == 0 && keys.first().is_none_or(|key| !key.is("children")) => {
                    known.add(self.at(site, keys));
                    is_lost |= self.may_be_cloned(site);
                }
                UseKind::Member { key, .. } if key.node().text() == "defaultProps" => {
                    let value = site.node().parent().and_then(|assignment| assignment.child(Field::Right));
                    known.add(self.each(site, value.filter(|_| site.node().field() == Field::Left), keys));
                    continue;
                }
                UseKind::Member { key, .. } if !matches!(key.node().text(), "call" | "apply" | "bind") => continue,
                UseKind::Copied { is_target: true } => {
                    flow.enter(&found, ());
                    continue;
                }
                _ => {
                    // `connect(select)(Card)` hands its own props on, with some that cannot be determined.
                    if matches!(found.kind, UseKind::Handed { is_nested: false, .. }) && site.node().callee().is_some()
                    {
                        flow.enter(&found, ());
                    }
                    is_lost = true;
                }
            }
            // What only its tests call is called by a framework.
            callers += usize::from(!is_test(&site.file) || is_test(&parameter.file));
        }
        self.is_approximate = true;
        if is_lost || callers == 0 || !flow.into_gaps().is_empty() {
            let read = keys.iter().rev().find_map(|key| key.read_at.clone().filter(|at| at.file == parameter.file));
            known.add(Known::gap(read.unwrap_or_else(|| parameter.location()), Why::Parameter));
        }
        known
    }

    /// Whether a tag is the child of a component that may add props to it with `cloneElement`.
    fn may_be_cloned(&mut self, tag: &Expr) -> bool {
        let mut elements = tag.node().ancestors().filter_map(|outer| outer.child(Field::OpenTag));
        let parent =
            elements.find(|open| *open != tag.node()).map(|open| self.callees(&tag.with(open)).ignoring_gaps());
        let clones = |component: &Value| matches!(component, Value::Literal(code) if can_clone_elements(code));
        can_clone_elements(tag) || parent.is_some_and(|components| components.iter().any(clones))
    }

    fn argument(&mut self, arguments: Known<Expr>, index: usize, is_rest: bool, keys: &[Key]) -> Known<Value> {
        let mut known = Known::default();
        let mut given = known.absorb(arguments);
        given.drain(..index.min(given.len()));
        if is_rest {
            return known.and(self.members(&Value::List(given), keys));
        }
        match given.first() {
            Some(argument) => known.and(self.at(argument, keys)),
            None => known.and(Known::one(Value::Nothing)),
        }
    }

    /// An expression once for each item, if it stands in the callback of a list whose items are known.
    /// So `dirs.map((dir) => ({ find: dir, to: dir }))` keeps each `find` with its own `to`.
    pub fn for_each_item(&mut self, expr: &Expr) -> Vec<Expr> {
        let mut entered = || {
            let node = expr.node();
            let callback = node.enclosing_function().filter(|callback| expr.frame_of(*callback).is_none())?;
            let call = callback.passed_to()?;
            let index = Library::of(call)?.item_parameter()?;
            let items = self.items(&expr.with(receiver(call)?));
            let start: Vec<Expr> = call.arguments().skip(1).take(index).map(|start| expr.with(start)).collect();
            // The index and the list itself may be asked for too.
            let takes_item_alone = callback.parameters().count() == index + 1 && start.len() == index;
            let enter = |item: Expr| {
                expr.with(callback).called_by(&expr.with(call), Known::all([&start[..], &[item]].concat())).with(node)
            };
            (takes_item_alone && items.is_sure() && !items.found().is_empty())
                .then(|| items.ignoring_gaps().into_iter().map(enter).collect())
        };
        let each = entered();
        self.is_approximate |= each.is_some();
        each.unwrap_or_else(|| vec![expr.clone()])
    }

    /// The `item` of `list.map((item) => …)`, and the `all` of `list.reduce((all, item) => …)`.
    fn given_by_list(&mut self, callback: &Expr, index: usize, keys: &[Key]) -> Option<Known<Value>> {
        let call = callback.node().passed_to()?;
        let library = Library::of(call)?;
        self.is_approximate = true;
        if library.item_parameter()? == index {
            return Some(self.at(&callback.with(receiver(call)?), &Key::any().before(keys)));
        }
        (library == Library::Reduce && index == 0).then(|| self.at(&callback.with(call), keys))
    }
}

fn can_clone_elements(code: &Expr) -> bool {
    let script = code.node().script();
    shortcut::may_hold(script.text(), &["cloneElement"]) && script.nodes().any(|name| name.text() == "cloneElement")
}
