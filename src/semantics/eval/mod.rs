//! The one evaluator: what an expression may be, without running anything.
//!
//! It is lazy. A question is an expression and the keys that are read from it, so `a.b.c` asks `a`
//! for `[b, c]` and nothing else of `a` is looked at. Every branch counts.

mod calls;
mod fields;
mod mocks;
mod modules;
mod objects;
mod parameters;
mod paths;
mod strings;
#[cfg(test)]
mod tests;
mod types;
mod variables;
mod writes;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

pub use mocks::MOCK_FUNCTIONS;
pub use objects::{Entry, ObjectPart};

use super::{Distance, Expr, External, Key, Linker, NoRuntime, NodeRef, Runtime, Source, Text, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::limits::{EVALUATION_DEPTH, EVALUATION_STEPS};
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Known, Location, Snapshot, Why};

/// How often one expression may be under way at once, as that of a recursive function is.
const RECURSION: usize = 3;
/// All that `typeof` gives.
const TYPE_NAMES: [&str; 8] = ["bigint", "boolean", "function", "number", "object", "string", "symbol", "undefined"];
const STEPS_BETWEEN_CANCELLATION_CHECKS: usize = 256;

/// One question, with its budget.
pub struct Eval<'a> {
    pub ws: &'a Snapshot,
    pub(super) linker: &'a dyn Linker,
    pub(super) runtime: &'a dyn Runtime,
    /// Whether the workspace may be searched for importers, to find callers and writes.
    pub(super) searches: bool,
    /// For a tool's config: the folder in which the tool runs.
    config_folder: Option<FilePath>,
    /// The names of functions that neither keep nor change what they are given.
    trusted: Vec<SmolStr>,
    steps: usize,
    under_way: Vec<Task>,
    is_approximate: bool,
    reads_mocks: bool,
    follows_callers: bool,
    /// How often a cycle has been cut. What was found meanwhile holds only for the task that it is part of.
    cuts: usize,
    constants: FxHashMap<(Vec<NodeRef>, bool), (Known<Value>, bool)>,
    writes: FxHashMap<Vec<NodeRef>, Known<writes::Write>>,
    mocks: FxHashMap<FilePath, Known<mocks::StandIn>>,
}

struct Task {
    question: &'static str,
    expr: Expr,
    keys: Vec<NamePattern>,
}

impl<'a> Eval<'a> {
    pub fn new(ws: &'a Snapshot, linker: &'a dyn Linker) -> Self {
        Self {
            ws,
            linker,
            runtime: &NoRuntime,
            searches: true,
            config_folder: None,
            trusted: Vec::new(),
            steps: 0,
            under_way: Vec::new(),
            is_approximate: false,
            reads_mocks: true,
            follows_callers: true,
            cuts: 0,
            constants: FxHashMap::default(),
            writes: FxHashMap::default(),
            mocks: FxHashMap::default(),
        }
    }

    pub fn with_runtime(self, runtime: &'a dyn Runtime) -> Self {
        Self { runtime, ..self }
    }

    /// Follows imports but never looks for importers, so it suits what runs on each keystroke.
    /// What importers might do with an export is a gap.
    pub fn without_importer_search(self) -> Self {
        Self { searches: false, ..self }
    }

    /// A parameter is then a gap, unless its call or its type says what it is.
    pub fn without_callers(self) -> Self {
        Self { follows_callers: false, ..self }
    }

    /// Reads a tool's config: paths are worked out, and a wrapper such as `defineConfig(options)` or a
    /// function that returns options stands for those options.
    pub fn for_config(self, folder: &FilePath) -> Self {
        Self { config_folder: Some(folder.clone()), ..self }
    }

    /// Takes the functions and components of these names to leave what they are given alone.
    pub fn trusting(mut self, names: impl IntoIterator<Item = impl Into<SmolStr>>) -> Self {
        self.trust(names);
        self
    }

    pub fn trust(&mut self, names: impl IntoIterator<Item = impl Into<SmolStr>>) {
        self.trusted.extend(names.into_iter().map(Into::into));
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps > EVALUATION_STEPS
    }

    /// Whether an answer joined what assignments, returns, defaults or callers give, as opposed to
    /// what one type or one table lists. Not each of those values need ever arrive.
    pub fn is_approximate(&self) -> bool {
        self.is_approximate
    }

    pub fn values(&mut self, expr: &Expr) -> Known<Value> {
        self.at(expr, &[])
    }

    /// The values of `expr.a.b`, for the keys `[a, b]`.
    pub fn at(&mut self, expr: &Expr, keys: &[Key]) -> Known<Value> {
        let expr = expr.with(expr.node().unwrapped());
        self.guarded("value", &expr, keys, |eval| eval.evaluate(&expr, keys))
    }

    /// The same for a value that has been worked out.
    pub fn members(&mut self, value: &Value, keys: &[Key]) -> Known<Value> {
        let Some((key, rest)) = keys.split_first() else { return Known::one(value.clone()) };
        match value {
            Value::Nothing | Value::Boolean(_) => Known::one(Value::Nothing),
            Value::Text(text) => text.source_expr.gap(Why::RunTime),
            Value::Literal(literal) => self.at(literal, keys),
            Value::List(items) => self.element(Known::all(items.clone()), None, key, rest),
            Value::Module(file) => self.export(file, keys, None),
            Value::External(external) => self.external(external.clone(), keys),
        }
    }

    /// Runs one level of a caller's own recursion over values, within the budget. A cycle adds nothing.
    pub fn descend<T>(&mut self, into: &Expr, work: impl FnOnce(&mut Self) -> Known<T>) -> Known<T> {
        self.guarded("caller", into, &[], work)
    }

    /// Every recursion passes through here.
    fn guarded<T>(
        &mut self,
        question: &'static str,
        expr: &Expr,
        keys: &[Key],
        work: impl FnOnce(&mut Self) -> Known<T>,
    ) -> Known<T> {
        let keys: Vec<NamePattern> = keys.iter().map(|key| key.name.clone()).collect();
        let alike = || self.under_way.iter().filter(|task| task.expr.is_same_node(expr) && task.question == question);
        if alike().any(|task| task.keys == keys && task.expr.identity() == expr.identity()) {
            self.cuts += 1;
            return Known::default();
        }
        if alike().count() >= RECURSION || self.under_way.len() >= EVALUATION_DEPTH || !self.spend(1) {
            return expr.gap(Why::Budget);
        }
        self.under_way.push(Task { question, expr: expr.clone(), keys });
        let known = work(self);
        self.under_way.pop();
        known
    }

    /// Returns whether the budget still holds.
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        if self.steps % STEPS_BETWEEN_CANCELLATION_CHECKS + steps >= STEPS_BETWEEN_CANCELLATION_CHECKS {
            self.ws.unwind_if_cancelled();
        }
        self.steps += steps;
        !self.is_exhausted()
    }

    /// Pays for looking through all that lies below a node.
    pub fn spend_on_scan(&mut self, scope: Node<'_>) -> bool {
        const BYTES_PER_STEP: usize = 4096;
        self.spend(scope.span().len() as usize / BYTES_PER_STEP)
    }

    /// Whether the function of a call, or the component of a tag, leaves its arguments alone.
    pub(super) fn trusts(&self, receiver: Node<'_>) -> bool {
        let name = receiver.callee_name().or_else(|| receiver.child(Field::Name)?.name());
        self.config_folder.is_some() || name.is_some_and(|name| self.trusted.iter().any(|trusted| *trusted == *name))
    }

    fn evaluate(&mut self, expr: &Expr, keys: &[Key]) -> Known<Value> {
        let node = expr.node();
        if let Some(branches) = node.branches() {
            return self.either(expr, branches, keys);
        }
        if node.text() == "import.meta" || node.is_path("module.exports") {
            return self.global(expr, keys);
        }
        if let Some((object, key)) = node.as_access() {
            let key = expr.with(key);
            let mut known = Known::default();
            for name in self.keys_of(&key, node.kind() == Kind::SubscriptExpression) {
                known.add(self.at(&expr.with(object), &name.before(keys)));
            }
            return if node.as_member().is_some() { source_expr(known, &key) } else { known };
        }
        let plain = |value| Known::one(if keys.is_empty() { value } else { Value::Nothing });
        match node.kind() {
            Kind::Null | Kind::Undefined => plain(Value::Nothing),
            Kind::True | Kind::False => plain(Value::Boolean(node.kind() == Kind::True)),
            Kind::String | Kind::Number | Kind::TemplateString if keys.is_empty() => match node.name() {
                Some(value) => {
                    let holder = node.wrapped().parent().map(Node::kind);
                    let widens = matches!(holder, Some(Kind::Pair | Kind::Array)) && !writes::is_read_only(node);
                    plain(Value::Text(Text { widens, ..Text::written(&value, expr) }))
                }
                None => plain(Value::Literal(expr.clone())),
            },
            // ``html<Card>`…` ``
            Kind::BinaryExpression if node.child(Field::Right).and_then(Node::template_tag).is_some() => {
                self.outside(Source::Call(expr.clone()), expr.location(), keys)
            }
            Kind::UnaryExpression | Kind::BinaryExpression => match node.child(Field::Operator).map(Node::text) {
                Some("+") if node.kind() == Kind::BinaryExpression => plain(Value::Literal(expr.clone())),
                Some("void") => plain(Value::Nothing),
                Some("typeof") => {
                    // Few values can be of every type, so not each of these strings need have a use.
                    self.is_approximate = true;
                    TYPE_NAMES.iter().map(|name| plain(Value::Text(Text::built(name, expr, false)))).collect()
                }
                Some("!" | "===" | "!==" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "in" | "instanceof") => {
                    plain(Value::Boolean(true)).and(plain(Value::Boolean(false)))
                }
                _ => expr.gap(Why::RunTime),
            },
            Kind::SequenceExpression => self.each(expr, node.children().last(), keys),
            Kind::AssignmentExpression => self.each(expr, node.child(Field::Right), keys),
            Kind::CallExpression | Kind::NewExpression => self.call(expr, keys),
            Kind::This => self.this(expr, keys),
            Kind::ObjectPattern | Kind::ArrayPattern => self.pattern(expr, keys),
            // The grammar has the name of a class as a type, though it is a value too.
            Kind::TypeIdentifier if node.parent().is_some_and(|it| it.kind().is_class()) => self.variable(expr, keys),
            Kind::LookupType | Kind::TypeQuery | Kind::ParenthesizedType | Kind::TypeIdentifier => {
                self.of_type(expr, keys)
            }
            kind if kind.is_name() => self.variable(expr, keys),
            _ => self.literal(expr, keys),
        }
    }

    /// What is written out: an object, an array, a function, a class and their kin.
    fn literal(&mut self, expr: &Expr, keys: &[Key]) -> Known<Value> {
        let node = expr.node();
        let kind = node.kind();
        let is_literal = kind.is_function() || kind.is_class() || objects::has_members(node);
        let Some((key, rest)) = keys.split_first() else {
            let is_value = is_literal || matches!(kind, Kind::Array | Kind::Regex);
            return if is_value { Known::one(Value::Literal(expr.clone())) } else { expr.gap(Why::RunTime) };
        };
        match kind {
            Kind::Array => {
                let items = self.items_of(&Value::Literal(expr.clone()));
                self.element(items, Some(expr), key, rest)
            }
            _ if objects::has_members(node) => self.look_up(expr, key, rest),
            _ if kind.is_class() => self.field(expr, fields::Side::Static, key, rest),
            _ if kind.is_function() && self.config_folder.is_some() => self.results(expr, keys),
            _ => expr.gap(Why::RunTime),
        }
    }

    fn each<'n>(&mut self, near: &Expr, nodes: impl IntoIterator<Item = Node<'n>>, keys: &[Key]) -> Known<Value> {
        nodes.into_iter().map(|node| self.at(&near.with(node), keys)).collect()
    }

    /// `a ? b : c`, `a && b`, `a || b` and `a ?? b`.
    fn either(&mut self, expr: &Expr, branches: Vec<Node<'_>>, keys: &[Key]) -> Known<Value> {
        let mut known = self.each(expr, branches, keys);
        // So that `{ k: a, ...(on && { k: b }) }` keeps `a`.
        if matches!(expr.node().as_binary(), Some((_, "&&", _))) {
            known.push(Value::Nothing);
        }
        // Both branches may lead to the same, and that doubles with each condition on the way.
        let (mut strings, mut gaps) = (FxHashSet::default(), FxHashSet::default());
        known.retain(
            |value| !matches!(value, Value::Text(it) if !strings.insert((it.value.clone(), it.literal.clone()))),
        );
        known.gaps.retain(|gap| gaps.insert(gap.clone()));
        known
    }

    /// The keys that `o.key` or, if it is computed, `o[key]` may read. One that cannot be determined is any.
    pub(super) fn keys_of(&mut self, key: &Expr, is_computed: bool) -> Vec<Key> {
        let names = match is_computed {
            true => self.names(key),
            false => vec![NamePattern::exact(&key.node().name().unwrap_or(key.node().text().into()))],
        };
        names.into_iter().map(|name| Key { name, read_at: Some(key.location()) }).collect()
    }

    fn external(&mut self, mut external: External, keys: &[Key]) -> Known<Value> {
        if let Some(call) = external.call().filter(|_| self.config_folder.is_some() && !keys.is_empty()) {
            return self.through_wrapper(&call.clone(), keys);
        }
        for key in keys {
            match key.name.as_exact() {
                Some(name) => external.path.push(name.clone()),
                None => return Known::gap(key.read_at.clone().unwrap_or(external.at), Why::ComputedKey),
            }
        }
        if !keys.is_empty() {
            external.distance = Distance::Direct;
        }
        Known::one(Value::External(external))
    }

    fn outside(&mut self, source: Source, at: Location, keys: &[Key]) -> Known<Value> {
        self.external(External { source, path: Vec::new(), distance: Distance::Direct, at }, keys)
    }
}

/// Notes how a value was held, if `rest` says that it is the very value that was asked for.
fn held(mut known: Known<Value>, distance: Distance, rest: &[Key]) -> Known<Value> {
    for value in known.found_mut().iter_mut().filter(|_| rest.is_empty()) {
        if let Value::External(external) = value {
            external.distance = external.distance.max(distance);
        }
    }
    known
}

/// Notes the name of a constant on the one string that it holds.
fn source_expr(mut known: Known<Value>, name: &Expr) -> Known<Value> {
    if let [Value::Text(text)] = &mut known.found_mut()[..] {
        text.source_expr = name.clone();
    }
    known
}

/// Whether an answer leaves no room for a default, or for an earlier entry of an object.
fn is_surely_there(known: &Known<Value>) -> bool {
    let may_be_missing = |value: &Value| match value {
        Value::Nothing => true,
        Value::External(external) => external.distance == Distance::Direct && !external.path.is_empty(),
        _ => false,
    };
    known.is_sure() && !known.found().is_empty() && !known.found().iter().any(may_be_missing)
}
