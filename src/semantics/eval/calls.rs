//! What a call gives.

use super::fields::Side;
use super::mocks::mocked_module;
use super::{Eval, held};
use crate::semantics::library::{Library, receiver};
use crate::semantics::{Distance, Expr, Key, Source, Value};
use crate::syntax::script::{Field, Kind, Node, Origin};
use crate::workspace::{Gap, Known, Why};

impl Eval<'_> {
    /// What a function may return, when it is not known how it is called.
    pub fn results(&mut self, function: &Expr, keys: &[Key]) -> Known<Value> {
        let node = function.node();
        if !self.spend_on_scan(node) {
            return function.gap(Why::Budget);
        }
        if matches!(node.kind(), Kind::GeneratorFunction | Kind::GeneratorFunctionDeclaration) {
            return function.gap(Why::RunTime);
        }
        let returned = node.returned();
        self.is_approximate |= returned.len() > 1;
        let mut known = self.each(function, returned, keys);
        let last = node
            .child(Field::Body)
            .and_then(|body| body.of_kind(Kind::StatementBlock))
            .map(|body| body.children().last());
        if last.is_some_and(|last| {
            last.is_none_or(|last| last.kind() != Kind::ReturnStatement || last.first_child().is_none())
        }) {
            known.push(Value::Nothing);
        }
        self.or_declared(known, function, node.child(Field::ReturnType).and_then(Node::first_child), keys)
    }

    /// What a call calls, or what a JSX tag renders. Importers are not searched for that: it would be
    /// done for every call that a question passes.
    pub fn callees(&mut self, call: &Expr) -> Known<Value> {
        let node = call.node();
        let Some(callee) = node.callee().or_else(|| node.child(Field::Name)) else { return call.gap(Why::Unparsed) };
        let (searches, is_approximate) = (std::mem::replace(&mut self.searches, false), self.is_approximate);
        // What is found without a search must not be kept for a question that may make one.
        let writes = searches.then(|| std::mem::take(&mut self.writes));
        let known = self.values(&call.with(callee));
        (self.searches, self.is_approximate) = (searches, is_approximate);
        if let Some(writes) = writes {
            self.writes = writes;
        }
        known
    }

    /// A function as one call enters it, so that its parameters are that call's arguments.
    pub fn entered(&mut self, function: &Expr, call: &Expr) -> Expr {
        function.called_by(call, self.arguments(call))
    }

    pub(super) fn call(&mut self, call: &Expr, keys: &[Key]) -> Known<Value> {
        if let Some(specifier) = module_given_by(call.node()) {
            return self.import_by(&call.with(specifier), call, keys);
        }
        if let Some(known) = self.library(call.node()).and_then(|library| self.library_call(library, call, keys)) {
            return known;
        }
        if let Some(known) = self.runtime.call(self, call, keys) {
            return known;
        }
        let callees = self.callees(call);
        let mut known = Known::default();
        let mut is_external = !callees.is_sure() || callees.found().iter().all(|it| matches!(it, Value::Nothing));
        for callee in callees.ignoring_gaps() {
            match (&callee, keys.split_first()) {
                (Value::Literal(function), _) if function.node().kind().is_function() => {
                    let entered = self.entered(function, call);
                    known.add(self.results(&entered, keys));
                }
                (Value::Literal(class), Some((key, rest))) if class.node().kind().is_class() => {
                    known.add(self.field(class, Side::Instance, key, rest));
                }
                (Value::Nothing, _) => {}
                _ => match callee.as_call().and_then(|maker| self.runtime.call_of_result(self, maker, keys)) {
                    Some(result) => known.add(result),
                    None => is_external = true,
                },
            }
        }
        if is_external {
            known.add(self.outside(Source::Call(call.clone()), call.location(), keys));
        }
        known
    }

    /// In a config, `merge(base, own)` has the options of all its arguments, the last first.
    pub(super) fn through_wrapper(&mut self, call: &Expr, keys: &[Key]) -> Known<Value> {
        if matches!(keys, [part] if part.is("pathname") || part.is("href")) {
            return self.outside(Source::Call(call.clone()), call.location(), &[]);
        }
        let mut arguments = self.arguments(call);
        arguments.found_mut().reverse();
        let known = arguments.then(|argument| self.at(&argument, keys));
        if known.found().iter().all(|value| matches!(value, Value::Nothing)) {
            known.and(call.gap(Why::RunTime))
        } else {
            known
        }
    }

    fn library_call(&mut self, library: Library, call: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let node = call.node();
        let first = node.arguments().next().map(|first| call.with(first));
        let list = receiver(node).map(|list| call.with(list));
        let inside_ref = || keys.split_first().filter(|(key, _)| key.is("value")).map(|(_, rest)| rest);
        let items = match library {
            Library::Same => return Some(self.at(&first?, keys)),
            Library::Lazy => return Some(self.callback_results(&first?, keys)),
            Library::Computed => return Some(self.callback_results(&first?, inside_ref()?)),
            Library::Ref => {
                // A template may bind to it, as `v-model` does.
                let (rest, (written, _)) = (inside_ref()?, self.written(call, &keys[0], &keys[1..]));
                let known = self.each(call, node.arguments().take(1), rest).and(written).and(call.gap(Why::Mutated));
                let declared = node.child(Field::TypeArguments).and_then(Node::first_child);
                self.is_approximate = true;
                return Some(self.or_declared(known, call, declared, rest));
            }
            Library::Assign => {
                // `Object.assign(Card, { Title })` is still the component.
                let target = if keys.is_empty() { self.values(&first?) } else { Known::default() };
                let is_function = target.found().iter().any(|value| value.as_function().is_some());
                return Some(if is_function { target } else { self.literal(call, keys) });
            }
            Library::Reduce => {
                let start = node.arguments().nth(1)?;
                let results = self.returned_by(&first?).then(|result| self.at(&result, keys));
                return Some(self.at(&call.with(start), keys).and(results));
            }
            Library::Pick => {
                let known = self.at(&list?, &Key::any().before(keys)).and(Known::one(Value::Nothing));
                return Some(held(known, Distance::Rekeyed, keys));
            }
            Library::Values => self.entries(&first?).map(|entry| entry.value),
            Library::Select if node.callee_name()? == "flat" => self.items(&list?).then(|item| self.flattened(item)),
            Library::Select => self.items(&list?),
            Library::Concat => self.items(&list?).and(self.arguments(call).then(|added| self.flattened(added))),
            Library::Map if node.callee_name()? == "map" => self.returned_by(&first?),
            Library::Map => self.returned_by(&first?).then(|item| self.flattened(item)),
            Library::From => match node.arguments().nth(1) {
                Some(callback) => self.returned_by(&call.with(callback)),
                None => self.items(&first?),
            },
            Library::Effect | Library::Inspect | Library::Visit | Library::Push => return None,
        };
        let mut known = Known::default();
        let list = Value::List(known.absorb(items));
        // A gap among the items may hide any item, whatever keys it was found under.
        known.gaps = known.gaps.into_iter().map(|gap| Gap::new(gap.at, gap.why)).collect();
        Some(known.and(self.members(&list, keys)))
    }

    /// What the callback of a list returns, for each item.
    fn returned_by(&mut self, callback: &Expr) -> Known<Expr> {
        self.values(callback).then(|value| match value.as_function() {
            Some(it) => Known::all(
                it.node().returned().iter().flat_map(|result| self.for_each_item(&it.with(*result))).collect(),
            ),
            None => callback.gap(Why::RunTime),
        })
    }

    /// The items of a list, or the expression itself if it is no list.
    fn flattened(&mut self, item: Expr) -> Known<Expr> {
        let values = self.values(&item);
        if values.found().iter().any(Value::is_list) {
            values.then(|value| self.items_of(&value))
        } else {
            Known::one(item)
        }
    }

    /// What the function that an expression stands for may return.
    pub fn callback_results(&mut self, callback: &Expr, keys: &[Key]) -> Known<Value> {
        self.values(callback).then(|value| match value.as_function() {
            Some(function) => self.results(function, keys),
            None => callback.gap(Why::RunTime),
        })
    }
}

/// The specifier of the module that a call gives, in a test or a type too.
fn module_given_by(call: Node<'_>) -> Option<Node<'_>> {
    if let Some(specifier) = call.loaded_module() {
        return Some(specifier);
    }
    if let Some(request) = call.as_module_request() {
        let user = call.ancestors().find(|outer| outer.as_access().is_none());
        let is_type = user.is_some_and(|user| user.kind() == Kind::TypeQuery);
        return (is_type || matches!(&*call.callee_name()?, "requireMock" | "importMock")).then_some(request.specifier);
    }
    // Vitest hands a factory a function that loads the original.
    match call.callee()?.binding()?.origin() {
        Origin::Parameter { function, .. } => mocked_module(function),
        _ => None,
    }
}
