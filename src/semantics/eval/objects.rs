//! Objects and lists: their entries, their items, and which entry wins.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Eval, held, is_surely_there};
use crate::semantics::library::Library;
use crate::semantics::{Distance, Expr, Key, Value};
use crate::syntax::script::{Field, Kind, Node, Property};
use crate::text::names::NamePattern;
use crate::workspace::{Gap, Known, Why};

/// Skipping a key that is not the wanted one costs a fraction of a step.
const KEYS_PER_STEP: usize = 64;

#[derive(Clone)]
pub struct Entry {
    pub name: SmolStr,
    pub key: Expr,
    pub value: Expr,
}

/// What an object is put together from.
#[derive(Clone)]
pub enum ObjectPart {
    Entry(Entry),
    /// All the entries of a module or of something external.
    Whole(Value),
}

/// One of the things that give an object its keys, as written.
enum ObjectMember<'a> {
    Keyed {
        key: Node<'a>,
        is_computed: bool,
        value: Node<'a>,
    },
    Spread(Node<'a>),
    /// Each item of a list is spread: `Object.assign({}, ...sheets)`.
    SpreadEach(Node<'a>),
}

/// An object, an enum, a call of `Object.assign`, or a JSX tag, which stands for its props.
pub(super) fn has_members(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::Object | Kind::EnumDeclaration | Kind::JsxOpeningElement | Kind::JsxSelfClosingElement)
        || Library::of(node) == Some(Library::Assign)
}

fn members_of<'a>(node: Node<'a>) -> Vec<ObjectMember<'a>> {
    let named = |key, value| ObjectMember::Keyed { key, is_computed: false, value };
    let inside_spread = |part: Node<'a>| part.of_kind(Kind::SpreadElement)?.first_child();
    match node.kind() {
        Kind::Object => {
            let member = |property| match property {
                Property::Named { key, value } => named(key, value),
                Property::Computed { key, value } => ObjectMember::Keyed { key, is_computed: true, value },
                Property::Spread(other) => ObjectMember::Spread(other),
            };
            node.properties().map(member).collect()
        }
        Kind::EnumDeclaration => {
            let members = node.child_of_kind(Kind::EnumBody).into_iter().flat_map(Node::children);
            members.map(|it| named(it.child(Field::Name).unwrap_or(it), it.value().unwrap_or(it))).collect()
        }
        Kind::CallExpression => node
            .arguments()
            .map(|part| inside_spread(part).map_or(ObjectMember::Spread(part), ObjectMember::SpreadEach))
            .collect(),
        _ => {
            let member = |attribute: Node<'a>| match attribute.kind() {
                Kind::JsxAttribute => Some(named(attribute.first_child()?, attribute.children().last()?)),
                _ => inside_spread(attribute.unwrapped()).map(ObjectMember::Spread),
            };
            node.children().filter_map(member).collect()
        }
    }
}

impl Eval<'_> {
    /// The entries of the objects that an expression may be, in the order of their writing.
    pub fn entries(&mut self, expr: &Expr) -> Known<Entry> {
        self.values(expr).then(|value| self.entries_of(&value))
    }

    pub fn entries_of(&mut self, value: &Value) -> Known<Entry> {
        self.parts_of(value).then(|part| match part {
            ObjectPart::Entry(entry) => Known::one(entry),
            ObjectPart::Whole(whole) => whole.as_gap(),
        })
    }

    /// Like [`Self::entries`], but what is spread in from outside the project is named, and no gap.
    pub fn parts(&mut self, expr: &Expr) -> Known<ObjectPart> {
        self.values(expr).then(|value| self.parts_of(&value))
    }

    pub fn parts_of(&mut self, value: &Value) -> Known<ObjectPart> {
        let is_config = self.config_folder.is_some();
        match (value, value.as_call()) {
            (_, Some(call)) if is_config => {
                self.guarded("parts", call, &[], |eval| eval.arguments(call).then(|argument| eval.parts(&argument)))
            }
            (Value::Literal(object), _) if has_members(object.node()) => {
                self.guarded("parts", object, &[], |eval| eval.own_parts(object))
            }
            (Value::Literal(function), _) if is_config && function.node().kind().is_function() => {
                self.guarded("parts", function, &[], |eval| eval.results(function, &[]).then(|it| eval.parts_of(&it)))
            }
            (Value::Nothing | Value::Boolean(_), _) => Known::default(),
            (Value::Module(_) | Value::External(_), _) => Known::one(ObjectPart::Whole(value.clone())),
            _ => value.as_gap(),
        }
    }

    /// The items of the lists that an expression may be, in order, and then those that are added later.
    pub fn items(&mut self, expr: &Expr) -> Known<Expr> {
        self.values(expr).then(|value| self.items_of(&value))
    }

    pub fn items_of(&mut self, value: &Value) -> Known<Expr> {
        match (value, value.as_literal(Kind::Array)) {
            (_, Some(array)) => self.guarded("items", array, &[], |eval| {
                let items = eval.spread(array, array.node().children());
                items.and(eval.writes(array).then(|write| Known::all(Vec::from_iter(write.value))))
            }),
            (Value::List(items), _) => Known::all(items.clone()),
            (Value::Nothing | Value::Boolean(_), _) => Known::default(),
            _ => value.as_gap(),
        }
    }

    /// The arguments of a call, with those that are spread.
    pub fn arguments(&mut self, call: &Expr) -> Known<Expr> {
        self.spread(call, call.node().arguments())
    }

    fn spread<'n>(&mut self, near: &Expr, elements: impl Iterator<Item = Node<'n>>) -> Known<Expr> {
        let mut known = Known::default();
        for element in elements {
            if !self.spend(1) {
                return known.and(near.gap(Why::Budget));
            }
            match element.of_kind(Kind::SpreadElement).and_then(Node::first_child) {
                Some(list) => known.add(self.items(&near.with(list))),
                None => known.push(near.with(element.unwrapped())),
            }
        }
        known
    }

    /// `list[key]`. `array` is the literal, if the items are those of one.
    pub(super) fn element(
        &mut self,
        mut items: Known<Expr>,
        array: Option<&Expr>,
        key: &Key,
        rest: &[Key],
    ) -> Known<Value> {
        let index = key.name.as_exact().map(|name| name.parse::<usize>());
        // A spread or a later change leaves the positions open.
        let mut has_fixed_positions = |array: &Expr| {
            let elements = || array.node().children();
            elements().all(|element| element.kind() != Kind::SpreadElement)
                && elements().last().is_none_or(|last| array.node().position_of(last).is_some())
                && self.writes(array).ignoring_gaps().is_empty()
        };
        let mut may_be_missing = false;
        match index {
            Some(Ok(index)) if items.is_sure() && array.is_some_and(&mut has_fixed_positions) => {
                items = Known::all(Vec::from_iter(items.found().get(index).cloned()));
            }
            Some(Err(_)) => {
                let place = key.read_at.clone().or_else(|| array.or(items.found().first()).map(Expr::location));
                return place.map(|place| Known::gap(place, Why::RunTime)).unwrap_or_default();
            }
            Some(Ok(_)) => (self.is_approximate, may_be_missing) = (true, true),
            None => {}
        }
        let mut known = held(items.then(|item| self.at(&item, rest)), Distance::Rekeyed, rest);
        known.extend(may_be_missing.then_some(Value::Nothing));
        known
    }

    /// `object[key]`: what is assigned later, then the entries from the last one back to one that surely has it.
    pub(super) fn look_up(&mut self, object: &Expr, key: &Key, rest: &[Key]) -> Known<Value> {
        let keys = key.clone().before(rest);
        if let Some(original) = self.mocked_member(object, &keys) {
            return original;
        }
        let (mut known, is_overwritten) = self.written(object, key, rest);
        if is_overwritten {
            return known;
        }
        let members = members_of(object.node());
        self.spend(members.len() / KEYS_PER_STEP);
        known.gaps.extend(damage(object));
        for member in members.into_iter().rev() {
            let (mut own, is_there) = match member {
                ObjectMember::Keyed { key: written, is_computed, value } => {
                    if !is_computed && !written.name().is_some_and(|name| key.name.matches(&name)) {
                        continue;
                    }
                    let names = self.keys_of(&object.with(written), is_computed);
                    if !names.iter().any(|name| name.name.overlaps(&key.name)) {
                        continue;
                    }
                    let value = object.with(value);
                    let own = if value.node().is_getter() { self.results(&value, rest) } else { self.at(&value, rest) };
                    (held(own, Distance::Rekeyed, rest), matches!(&names[..], [only] if only.name == key.name))
                }
                ObjectMember::Spread(other) => {
                    let own = self.at(&object.with(other), &keys);
                    // `{ a: { b }, ...other }.a.b` is missing if `other` has an `a` without a `b`.
                    let is_there = is_surely_there(&own)
                        || !rest.is_empty() && is_surely_there(&self.at(&object.with(other), &keys[..1]));
                    (own, is_there)
                }
                ObjectMember::SpreadEach(list) => (self.at(&object.with(list), &Key::any().before(&keys)), false),
            };
            if is_there && key.name.as_exact().is_some() {
                return known.and(own);
            }
            own.retain(|value| !matches!(value, Value::Nothing));
            known.add(own);
        }
        known.and(Known::one(Value::Nothing))
    }

    fn own_parts(&mut self, object: &Expr) -> Known<ObjectPart> {
        let mut known = Known::new(Vec::new(), Vec::from_iter(damage(object)));
        // Each part with whether it is there on every run, and so replaces earlier ones of its name.
        let mut parts: Vec<(ObjectPart, bool)> = Vec::new();
        for member in members_of(object.node()) {
            let before = parts.len();
            match member {
                ObjectMember::Keyed { key, is_computed, value } => {
                    let (key, value) = (object.with(key), object.with(value));
                    let names = self.keys_of(&key, is_computed);
                    for Key { name, .. } in &names {
                        let entries = known.absorb(entry(name, &key, &value));
                        parts.extend(entries.into_iter().map(|entry| (entry, names.len() == 1)));
                    }
                }
                ObjectMember::Spread(other) => {
                    let values = self.values(&object.with(other));
                    let is_one = values.is_sure() && values.found().len() == 1 && values.found()[0].as_call().is_none();
                    let own = known.absorb(values.then(|value| self.parts_of(&value)));
                    // An object that has a name twice is not sure which of them it has.
                    let mut names = FxHashSet::default();
                    let is_first = |part: &ObjectPart| matches!(part, ObjectPart::Entry(entry) if names.insert(entry.name.clone()));
                    let firsts: Vec<bool> = own.iter().map(is_first).collect();
                    parts.extend(own.into_iter().zip(firsts).map(|(part, is_first)| (part, is_one && is_first)));
                }
                ObjectMember::SpreadEach(list) => {
                    let own = self.items(&object.with(list)).then(|item| self.parts(&item));
                    parts.extend(known.absorb(own).into_iter().map(|part| (part, false)));
                }
            }
            if !self.spend(parts.len() - before) {
                known.add(object.gap(Why::Budget));
                break;
            }
        }
        let mut replaced = FxHashSet::default();
        for (part, is_sure) in parts.into_iter().rev() {
            match &part {
                ObjectPart::Entry(entry) if replaced.contains(&entry.name) => continue,
                ObjectPart::Entry(entry) if is_sure => _ = replaced.insert(entry.name.clone()),
                _ => {}
            }
            known.push(part);
        }
        known.found_mut().reverse();
        known.and(
            self.writes(object)
                .then(|write| write.value.map(|value| entry(&write.name, &write.key, &value)).unwrap_or_default()),
        )
    }
}

fn entry(name: &NamePattern, key: &Expr, value: &Expr) -> Known<ObjectPart> {
    match name.as_exact() {
        Some(name) => {
            Known::one(ObjectPart::Entry(Entry { name: name.clone(), key: key.clone(), value: value.clone() }))
        }
        None => Gap::new(key.location(), Why::ComputedKey).hiding(name.clone()).into(),
    }
}

/// A syntax error in an object may have swallowed an entry.
fn damage(object: &Expr) -> Option<Gap> {
    object.node().syntax_error().map(|span| Gap::new(object.file.at(span), Why::Unparsed))
}
