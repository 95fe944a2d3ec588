//! Reads the endpoints that an `endpoints` function declares, through helpers and spreads.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::names::{EndpointKind, Naming};
use crate::semantics::{Entry, Eval, Expr, Key, NodeRef};
use crate::text::names::capitalize;
use crate::workspace::{Gap, Location};

/// An endpoint is known by its key, so one that a helper gives to two apis is one endpoint.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Endpoint {
    pub name: SmolStr,
    pub kind: EndpointKind,
    pub key: Location,
    /// What the builder is given: the object with `query` and the tags.
    pub definition: Option<NodeRef>,
}

impl Endpoint {
    pub fn gives(&self, naming: &Naming, hook: &str) -> bool {
        naming.pattern_of(&self.name, self.kind, hook).is_some()
    }

    /// Its name, and those of its hooks.
    pub fn spellings(&self, naming: &Naming) -> Vec<SmolStr> {
        naming.hooks(&self.name, self.kind).chain([self.name.clone()]).collect()
    }
}

#[derive(Default)]
pub struct Endpoints {
    pub all: Vec<Endpoint>,
    /// Where there may be more.
    pub gaps: Vec<Gap>,
    /// Indices by the name as hooks spell it. A generated client has thousands of endpoints.
    by_capitalized: FxHashMap<String, Vec<usize>>,
    by_key: FxHashMap<Location, usize>,
}

impl Endpoints {
    pub fn at(&self, key: &Location) -> Option<&Endpoint> {
        self.by_key.get(key).map(|&index| &self.all[index])
    }

    /// Those with this name, in order.
    pub fn named(&self, name: &str) -> impl DoubleEndedIterator<Item = &Endpoint> {
        self.capitalized_as(&capitalize(name)).map(|index| &self.all[index]).filter(move |other| other.name == name)
    }

    /// Those that have this hook, in order.
    pub fn giving(&self, naming: &Naming, hook: &str) -> Vec<&Endpoint> {
        let middles = naming.patterns(EndpointKind::Unknown).filter_map(|pattern| pattern.middle(hook));
        let mut indices: Vec<_> = middles.flat_map(|middle| self.capitalized_as(middle)).collect();
        indices.sort_unstable();
        indices.into_iter().map(|index| &self.all[index]).filter(|endpoint| endpoint.gives(naming, hook)).collect()
    }

    fn capitalized_as<'a>(&'a self, name: &str) -> impl DoubleEndedIterator<Item = usize> + use<'a> {
        self.by_capitalized.get(name).into_iter().flatten().copied()
    }

    fn add(&mut self, endpoint: Endpoint) {
        self.by_capitalized.entry(capitalize(&endpoint.name)).or_default().push(self.all.len());
        self.by_key.insert(endpoint.key.clone(), self.all.len());
        self.all.push(endpoint);
    }
}

/// The endpoints in the options of `createApi` or `injectEndpoints`.
pub fn read(eval: &mut Eval<'_>, options: &Expr) -> Endpoints {
    let tables = eval.at(options, &[Key::named("endpoints")]).then(|function| match function.as_function() {
        Some(function) => eval.results(function, &[]),
        None => function.as_gap(),
    });
    let (entries, gaps) = tables.then(|table| eval.entries_of(&table)).into_parts();
    let mut endpoints = Endpoints { gaps, ..Endpoints::default() };
    for Entry { name, key, value } in entries {
        let built_by = |call: &Expr| {
            let kind = EndpointKind::built_by(&call.node().callee_name()?)?;
            Some((kind, call.node().arguments().next().map(|definition| call.with(definition).node_ref())))
        };
        // A generated client has thousands, and each is written out.
        let built = built_by(&value).or_else(|| built_by(eval.values(&value).only()?.as_call()?));
        let (kind, definition) = built.unwrap_or((EndpointKind::Unknown, None));
        endpoints.add(Endpoint { name, kind, key: key.location(), definition });
    }
    endpoints
}
