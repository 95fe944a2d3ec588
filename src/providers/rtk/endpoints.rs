//! Reads the endpoints that an `endpoints` function declares, through helpers and spreads.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::api_calls::Place;
use super::names::{EndpointKind, Naming};
use super::trace::{member, trace_expr};
use crate::project::{Expr, Value, follow};
use crate::syntax::script::{Field, Kind, Node, Property};
use crate::text::limits::{CHAIN_DEPTH, EVALUATION_STEPS};
use crate::text::names::capitalize;
use crate::workspace::{Location, Snapshot};

/// An endpoint is known by its key, so one that a helper gives to two apis is one endpoint.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Endpoint {
    pub name: SmolStr,
    pub kind: EndpointKind,
    pub key: Location,
    /// What the builder is given: the object with `query` and the tags.
    pub definition: Option<Place>,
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

pub struct Endpoints {
    pub all: Vec<Endpoint>,
    /// False if there may be more.
    pub complete: bool,
    /// Indices by the name as hooks spell it. A generated client has thousands of endpoints.
    by_capitalized: FxHashMap<String, Vec<usize>>,
    by_key: FxHashMap<Location, usize>,
}

impl Endpoints {
    pub fn none() -> Self {
        Self { all: Vec::new(), complete: true, by_capitalized: FxHashMap::default(), by_key: FxHashMap::default() }
    }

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
pub fn read(ws: &Snapshot, options: &Expr) -> Endpoints {
    let mut reader = Reader { ws, found: Endpoints::none(), steps: 0 };
    match member(ws, options, "endpoints") {
        Some(function) => reader.results_of(&function, 0),
        None => reader.found.complete = false,
    }
    let literal = trace_expr(ws, options).into_value();
    reader.found.complete &= literal.is_some_and(|literal| has_last_word(literal.node(), "endpoints"));
    reader.found
}

/// Whether no later spread can replace a key of an object.
fn has_last_word(object: Node<'_>, name: &str) -> bool {
    let decisive = object.properties().filter(|property| match property {
        Property::Named { key, .. } => key.name().is_some_and(|key| key == name),
        _ => true,
    });
    matches!(decisive.last(), Some(Property::Named { .. }))
}

struct Reader<'a> {
    ws: &'a Snapshot,
    found: Endpoints,
    steps: usize,
}

impl Reader<'_> {
    fn results_of(&mut self, function: &Expr, depth: usize) {
        let results = function.node().returned();
        self.found.complete &= !results.is_empty();
        for result in results {
            self.table(&function.with(result), depth + 1);
        }
    }

    /// Reads an expression whose value maps names to endpoints.
    fn table(&mut self, expr: &Expr, depth: usize) {
        self.steps += 1;
        let within_limits = depth <= CHAIN_DEPTH && self.steps <= EVALUATION_STEPS;
        if within_limits.then(|| self.read_table(expr, depth)).flatten().is_none() {
            self.found.complete = false;
        }
    }

    fn read_table(&mut self, expr: &Expr, depth: usize) -> Option<()> {
        let value = trace_expr(self.ws, expr).into_value()?;
        let node = value.node();
        self.found.complete &= node.script().damage() == 0 && !may_be_added_to(node);
        if let Some(branches) = node.branches() {
            branches.into_iter().for_each(|branch| self.table(&value.with(branch), depth + 1));
        } else if node.callee().is_some_and(|callee| callee.is_path("Object.assign")) {
            node.arguments().for_each(|part| self.table(&value.with(part), depth + 1));
        } else if let Some(callee) = node.callee() {
            self.results_of(&trace_expr(self.ws, &value.with(callee)).into_value()?, depth);
        } else {
            for property in node.of_kind(Kind::Object)?.properties() {
                self.entry(&value, property, depth);
            }
        }
        Some(())
    }

    fn entry(&mut self, table: &Expr, property: Property<'_>, depth: usize) {
        let (key, name, value) = match property {
            Property::Spread(other) => return self.table(&table.with(other), depth + 1),
            Property::Named { key, value } => (key, key.name().map(SmolStr::from), Some(value)),
            Property::Computed { key } => {
                let constant = follow(self.ws, &table.with(key)).and_then(Value::into_expr);
                let pair = key.ancestors().find(|outer| outer.kind() == Kind::Pair);
                let name = constant.and_then(|constant| constant.node().string_value().map(SmolStr::from));
                (key, name, pair.and_then(|pair| pair.child(Field::Value)))
            }
        };
        let Some(name) = name else {
            self.found.complete = false;
            return;
        };
        let call = value.and_then(|value| trace_expr(self.ws, &table.with(value)).into_value());
        let built = call.and_then(|call| {
            let kind = EndpointKind::built_by(&call.node().callee_name()?)?;
            Some((kind, call.node().arguments().next().map(|definition| Place::of(&call.with(definition)))))
        });
        let (kind, definition) = built.unwrap_or((EndpointKind::Unknown, None));
        self.found.add(Endpoint { name, kind, key: table.with(key).location(), definition });
    }
}

/// Whether a variable holds this value, and does more with it than hand it on.
fn may_be_added_to(value: Node<'_>) -> bool {
    let declarator = value.wrapped().parent_as(Kind::VariableDeclarator, Field::Value);
    let Some(name) = declarator.and_then(|declarator| declarator.child(Field::Name)) else { return false };
    let is_handed_on = |reference: Node<'_>| {
        let holder = reference.wrapped().parent().map(Node::kind);
        matches!(holder, Some(Kind::ReturnStatement | Kind::SpreadElement | Kind::ArrowFunction | Kind::TypeQuery))
    };
    !name.references().all(is_handed_on)
}
