//! The objects that a `jest.mock` or `vi.mock` factory puts in the place of a module.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::lead::{Lead, Start};
use crate::syntax::script::{Kind, Node, Property};

pub struct Mock<'a> {
    pub specifier: SmolStr,
    /// Each with the way to it from the module.
    objects: Vec<(Node<'a>, Vec<SmolStr>)>,
    /// False if it takes keys from something other than object literals and the original.
    complete: bool,
}

impl<'a> Mock<'a> {
    pub fn made_by(factory: Node<'a>) -> Option<Self> {
        let specifier = mocked_module(factory.kind().is_function().then_some(factory)?)?.string_value()?.into();
        let mut mock = Self { specifier, objects: Vec::new(), complete: true };
        let mut seen = FxHashSet::default();
        // A part gives its keys to the object at its path, where any other value just has that path.
        let mut values: Vec<_> = factory.returned().into_iter().map(|result| (result, Vec::new(), true)).collect();
        while let Some((value, path, is_part)) = values.pop() {
            let lead = Lead::as_written(value);
            let object = match lead.start {
                Start::Node(id) if lead.path.is_empty() => factory.script().node(id).of_kind(Kind::Object),
                _ => None,
            };
            let Some(object) = object else {
                mock.complete &= !is_part || lead.start == Start::Module(mock.specifier.clone());
                continue;
            };
            if !seen.insert(object.id()) {
                continue;
            }
            values.extend(object.properties().filter_map(|property| match property {
                Property::Named { key, value } => Some((value, [&path[..], &[key.name()?.into()]].concat(), false)),
                Property::Spread(other) => Some((other, path.clone(), true)),
                Property::Computed { .. } => None,
            }));
            mock.objects.push((object, path));
        }
        Some(mock)
    }

    /// Whether each of its keys leads back to the module.
    pub fn is_followed(&self) -> bool {
        self.complete && self.objects.iter().all(|(object, _)| stood_for(*object).is_some())
    }
}

/// The part of a module that an object stands in for, if there is just one.
pub fn stood_for(object: Node<'_>) -> Option<Lead> {
    let top_calls = object
        .script()
        .statements()
        .filter_map(|statement| statement.first_child()?.unwrapped().of_kind(Kind::CallExpression));
    let factories = top_calls.filter_map(|call| call.arguments().nth(1)).chain(object.enclosing_function());
    let mut leads = factories.filter_map(Mock::made_by).filter_map(|mock| {
        let (_, path) = mock.objects.into_iter().find(|(other, _)| *other == object)?;
        Some(Lead::new(Start::Module(mock.specifier), path))
    });
    let first = leads.next()?;
    leads.all(|other| other == first).then_some(first)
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
