//! The objects that a `jest.mock` or `vi.mock` factory puts in the place of a module. A member of such
//! an object means the member of the module that it stands for.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Eval, ObjectPart};
use crate::semantics::{AccessPath, Expr, Key, Value};
use crate::syntax::script::{Kind, Node, NodeId};
use crate::text::shortcut;
use crate::workspace::{Known, Why};

#[derive(Clone)]
pub(super) struct StandIn {
    object: NodeId,
    original: AccessPath,
}

/// The functions that take a factory. They leave its result alone.
pub const MOCK_FUNCTIONS: [&str; 3] = ["mock", "doMock", "unstable_mockModule"];

impl Eval<'_> {
    /// The part of a module that an object literal stands in for, if there is just one.
    pub fn mocked_path(&mut self, object: &Expr) -> Option<AccessPath> {
        let stand_ins = self.mocks_in(object);
        let mut own =
            stand_ins.iter_ignoring_gaps().filter(|it| it.object == object.node().id()).map(|it| &it.original);
        own.next().filter(|first| own.all(|other| other == *first)).cloned()
    }

    /// The specifiers of the mocks in a file that have keys which do not lead back to their modules.
    pub fn opaque_mocks(&mut self, root: &Expr) -> Vec<SmolStr> {
        let (found, gaps) = self.mocks_in(root).clone().into_parts();
        let is_shared =
            |it: &&StandIn| found.iter().any(|other| other.object == it.object && other.original != it.original);
        let shared = found.iter().filter(is_shared).filter_map(|it| it.original.specifier());
        shared.chain(gaps.iter().map(|gap| gap.at.span.of(root.document().text()))).map(SmolStr::from).collect()
    }

    pub(super) fn mocked_member(&mut self, object: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let original = self.mocked_path(object)?;
        let keys = [&Key::path(original.members()), keys].concat();
        Some(self.import(&object.location(), original.specifier()?, &keys))
    }

    /// A gap stands on the specifier of a mock that cannot be read whole.
    fn mocks_in(&mut self, near: &Expr) -> &Known<StandIn> {
        if !self.mocks.contains_key(&near.file) {
            // While they are read, their objects are objects like any other.
            self.mocks.insert(near.file.clone(), Known::default());
            let script = near.node().script();
            if shortcut::may_hold(script.text(), &["jest.", "vi."]) {
                let root = Expr::root(&near.file, near.document());
                let mut reader = Eval {
                    steps: self.steps,
                    runtime: self.runtime,
                    ..Eval::new(self.ws, self.linker).without_importer_search().trusting(MOCK_FUNCTIONS)
                };
                reader.reads_mocks = false;
                let factories = script.nodes().filter(|node| self.reads_mocks && node.kind().is_function());
                let mocks =
                    factories.filter_map(|factory| Some((root.with(factory), root.with(mocked_module(factory)?))));
                let known = mocks.map(|(factory, specifier)| reader.stand_ins(&factory, &specifier)).collect();
                self.steps = reader.steps;
                self.mocks.insert(near.file.clone(), known);
            }
        }
        &self.mocks[&near.file]
    }

    fn stand_ins(&mut self, factory: &Expr, specifier: &Expr) -> Known<StandIn> {
        let Some(name) = specifier.node().string_value() else { return Known::default() };
        let is_original = |eval: &Self, value: &Value| match value {
            Value::Module(file) => eval.linker.leads_to(eval.ws, &factory.file, &name, file),
            _ => value.as_external().is_some_and(|external| external.specifier() == Some(&name)),
        };
        let (mut found, mut is_whole, mut seen) = (Vec::new(), true, FxHashSet::default());
        let mut pending = vec![(self.results(factory, &[]), AccessPath::of_module(&name))];
        while let Some((values, original)) = pending.pop() {
            let is_top = original.members().is_empty();
            // Below the top, any value but an object of this file just has that path.
            let is_own = |value: &Value| value.as_literal(Kind::Object).is_some_and(|it| it.file == factory.file);
            let values =
                if is_top { values } else { Known::all(values.ignoring_gaps().into_iter().filter(is_own).collect()) };
            let parts = values.then(|value| self.parts_of(&value));
            is_whole &= parts.gaps.iter().all(|gap| gap.why == Why::Escapes);
            for part in parts.ignoring_gaps() {
                match part {
                    ObjectPart::Entry(entry) if entry.key.file == factory.file => {
                        let object = entry.key.node().ancestors().find(|outer| outer.kind() == Kind::Object);
                        found.extend(object.map(|object| StandIn { object: object.id(), original: original.clone() }));
                        if seen.insert(entry.key.node().id()) && !is_imported(entry.value.node()) {
                            pending.push((self.values(&entry.value), original.clone().member(&entry.name)));
                        }
                    }
                    ObjectPart::Entry(_) => is_whole = false,
                    ObjectPart::Whole(whole) => is_whole &= is_original(self, &whole) || !is_top,
                }
            }
        }
        if is_whole { Known::all(found) } else { Known::all(found).and(specifier.gap(Why::Escapes)) }
    }
}

fn is_imported(value: Node<'_>) -> bool {
    AccessPath::of(value).specifier().is_some()
}

/// The specifier of the module that a function is the mock factory of.
pub(super) fn mocked_module(factory: Node<'_>) -> Option<Node<'_>> {
    let call = factory.passed_to()?;
    let (runner, function) = call.callee()?.as_member()?;
    let mocks = matches!(runner.text(), "jest" | "vi") && MOCK_FUNCTIONS.contains(&&*function);
    let module = call.arguments().next().filter(|_| mocks)?;
    Some(module.as_module_request().map_or(module, |request| request.specifier))
}
