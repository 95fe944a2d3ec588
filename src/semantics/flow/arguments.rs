//! Where a value goes that is given to a function or a component.

use super::{FlowStep, UseKind, inside};
use crate::semantics::library::{Library, receiver};
use crate::semantics::{Expr, Held, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::shortcut;

/// Calls are told apart to this depth, so that a result goes back to its own call only.
const CALL_DEPTH: usize = 3;

impl FlowStep<'_, '_> {
    /// `value` is an argument in `list`, or a spread of arguments.
    pub(super) fn argument(&mut self, value: &Expr, list: &Expr, held: &[Held]) {
        let Some(call) = list.node().parent().map(|call| list.with(call)) else { return };
        let before = || call.node().arguments().take_while(|other| other.span().start <= value.node().span().start);
        // After a spread, it may be at any position.
        let index = before().all(|it| it.kind() != Kind::SpreadElement).then(|| before().count().saturating_sub(1));
        if let (Some("includes" | "indexOf" | "has" | "startsWith" | "endsWith"), Some(list), []) =
            (call.node().callee_name().as_deref(), receiver(call.node()), held)
        {
            return self.compared(value, call.with(list));
        }
        if self
            .eval
            .library(call.node())
            .is_some_and(|library| self.library_argument(library, value, &call, index, held))
            || self.eval.trusts(call.node())
        {
            return;
        }
        let callees = self.eval.callees(&call);
        let mut is_handed = !callees.is_sure() || callees.found().is_empty();
        for callee in callees.found() {
            let Some(function) = function_or_constructor(callee) else {
                is_handed |= !matches!(callee, Value::Nothing);
                continue;
            };
            let is_recursive = call.frame_of(function.node()).is_some() && call.file == function.file;
            let entered = match callee.as_function() {
                Some(_) if !is_recursive && call.call_depth() < CALL_DEPTH => {
                    function.called_by(&call, self.eval.arguments(&call))
                }
                _ => function,
            };
            self.parameter(&entered, index, held);
        }
        if is_handed {
            self.found(UseKind::Handed { is_nested: !held.is_empty() }, call, value);
        }
    }

    /// `held` leads from the props of a JSX tag to the value.
    pub(super) fn prop(&mut self, value: &Expr, tag: &Expr, held: &[Held]) {
        if self.eval.trusts(tag.node()) {
            return;
        }
        let components = self.eval.callees(tag);
        let mut is_handed = !components.is_sure() || components.found().is_empty();
        for component in components.found() {
            match component {
                Value::Literal(function) if function.node().kind().is_function() => {
                    self.parameter(function, Some(0), held)
                }
                Value::Literal(class) if class.node().kind().is_class() && self.eval.spend_on_scan(class.node()) => {
                    self.reads_of_field(class, "props", held);
                    let runtime = self.eval.runtime;
                    let takes_props = |member: &Node<'_>| {
                        member.member_name().is_some_and(|it| runtime.method_takes_props(it.text()))
                    };
                    for method in class.node().class_members().filter(takes_props) {
                        self.parameter(&class.with(method), Some(0), held);
                    }
                }
                Value::Nothing => {}
                _ => is_handed = true,
            }
        }
        if is_handed {
            self.found(UseKind::Handed { is_nested: held.len() > 1 }, tag.clone(), value);
        }
    }

    /// Without an index, any parameter may get the value.
    fn parameter(&mut self, function: &Expr, index: Option<usize>, held: &[Held]) {
        let node = function.node();
        for (position, parameter) in node.parameters().enumerate() {
            if parameter.child(Field::Pattern).unwrap_or(parameter).kind() == Kind::RestPattern {
                if index.is_none_or(|index| index >= position) {
                    self.put_in(function.with(parameter), &inside(Held::Item, held));
                }
            } else if index.is_none_or(|index| index == position) {
                self.put_in(function.with(parameter), held);
            }
        }
        if self.eval.spend_on_scan(node) && shortcut::may_hold(node.text(), &["arguments"]) {
            let all = node.descendants().filter(|it| it.kind() == Kind::Identifier && it.text() == "arguments");
            all.for_each(|list| self.go_on(function.with(list), &inside(Held::Item, held)));
        }
    }

    /// Returns whether the function is known to do no more with the argument.
    fn library_argument(
        &mut self,
        library: Library,
        value: &Expr,
        call: &Expr,
        index: Option<usize>,
        held: &[Held],
    ) -> bool {
        let node = call.node();
        let in_ref = |held| inside(Held::key("value"), held);
        match (library, index, held) {
            (Library::Same, Some(0), _) => self.go_on(call.clone(), held),
            (Library::Lazy, Some(0), [Held::Result, rest @ ..]) => self.go_on(call.clone(), rest),
            // The list of what a memo depends on.
            (Library::Same | Library::Lazy | Library::Effect, Some(1), [Held::Item, ..]) => {}
            (Library::Ref, _, _) => self.go_on(call.clone(), &in_ref(held)),
            (Library::Computed, _, [Held::Result, rest @ ..]) => self.go_on(call.clone(), &in_ref(rest)),
            (Library::Assign, _, _) => {
                let target = node.arguments().next().filter(|it| index != Some(0) && it.kind() != Kind::Object);
                match (held, target) {
                    ([], None) => self.found(UseKind::Copied { is_target: index == Some(0) }, call.clone(), value),
                    ([], Some(_)) => self.found(UseKind::Inspected, call.clone(), value),
                    (_, None) => self.go_on(call.clone(), held),
                    (_, Some(target)) => self.store(&call.with(target), held),
                }
            }
            (Library::Values, _, [_, rest @ ..]) => self.go_on(call.clone(), &inside(Held::Item, rest)),
            (Library::Inspect, _, [_, rest @ ..]) if node.callee_name().is_some_and(|name| name == "entries") => {
                self.go_on(call.clone(), &inside(Held::Item, &inside(Held::Item, rest)))
            }
            (Library::Values | Library::Inspect, _, _) => self.found(UseKind::Inspected, call.clone(), value),
            (Library::Map, Some(0), [Held::Result, rest @ ..]) => {
                self.go_on(call.clone(), &inside(Held::Item, rest));
                if node.callee_name().is_some_and(|name| name == "flatMap") && rest.first() == Some(&Held::Item) {
                    self.go_on(call.clone(), rest);
                }
            }
            (Library::Reduce, Some(0), [Held::Result, rest @ ..]) | (Library::Reduce, Some(1), rest) => {
                self.go_on(call.clone(), rest);
                self.callback(call, 0, rest);
            }
            (Library::Concat, _, [Held::Item, ..]) => self.go_on(call.clone(), held),
            (Library::Concat, _, _) => self.go_on(call.clone(), &inside(Held::Item, held)),
            (Library::Push, _, _) => {
                receiver(node).inspect(|list| self.store(&call.with(*list), &inside(Held::Item, held)));
            }
            (Library::Select | Library::Pick | Library::Visit, _, [Held::Result, ..]) => {}
            _ => return false,
        }
        true
    }

    /// `held` leads from an item of the list whose method is called.
    pub(super) fn method_of_list(&mut self, library: Library, call: &Expr, held: &[Held]) {
        if let Some(index) = library.item_parameter() {
            self.callback(call, index, held);
        }
        let name = call.node().callee_name().unwrap_or_default();
        if let ("includes" | "indexOf" | "has", Some(sought), []) = (&*name, call.node().arguments().next(), held) {
            self.compared(call, call.with(sought));
        }
        if library == Library::Pick || name == "flat" && held.first() == Some(&Held::Item) {
            self.go_on(call.clone(), held);
        }
        if matches!(library, Library::Select | Library::Concat) || name == "splice" {
            self.go_on(call.clone(), &inside(Held::Item, held));
        }
    }

    /// Gives the value to a parameter of the function that is a call's first argument.
    fn callback(&mut self, call: &Expr, index: usize, held: &[Held]) {
        let takes_function = !matches!(
            call.node().callee_name().as_deref(),
            Some("slice" | "at" | "flat" | "join" | "includes" | "indexOf" | "has")
        );
        let Some(callback) = call.node().arguments().next().filter(|it| takes_function && it.text() != "Boolean")
        else {
            return;
        };
        let callback = call.with(callback);
        match self.eval.values(&callback).only().as_ref().and_then(Value::as_function) {
            Some(function) => self.parameter(function, Some(index), held),
            None => self.lose(&callback),
        }
    }
}

fn function_or_constructor(callee: &Value) -> Option<Expr> {
    let Value::Literal(literal) = callee else { return None };
    let is_constructor = |member: &Node<'_>| member.member_name().is_some_and(|name| name.text() == "constructor");
    let node = literal.node();
    Some(literal.with(if node.kind().is_function() { node } else { node.class_members().find(is_constructor)? }))
}
