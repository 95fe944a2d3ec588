//! What is put into an object or a list after it is made, in any file.

use super::variables::overwrites;
use super::{Eval, held};
use crate::semantics::library::Library;
use crate::semantics::{Distance, Expr, Flow, Key, Use, UseKind, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::names::NamePattern;
use crate::workspace::{Known, Why};

#[derive(Clone)]
pub(super) struct Write {
    pub name: NamePattern,
    pub key: Expr,
    /// `None` where something is taken out or moved: `delete o.k`, `list.shift()`.
    pub value: Option<Expr>,
    /// The `o.k` of `o.k = v`.
    target: Option<Expr>,
}

impl Eval<'_> {
    /// The values that are written under a key, last first, and whether they surely replace the literal's.
    pub(super) fn written(&mut self, object: &Expr, key: &Key, rest: &[Key]) -> (Known<Value>, bool) {
        let mut known = Known::default();
        let mut writes = known.absorb(self.writes(object));
        writes.retain(|write| write.name.overlaps(&key.name));
        let variable = object.node().wrapped().parent_as(Kind::VariableDeclarator, Field::Value);
        let variable = variable.and_then(|declarator| declarator.child(Field::Name));
        let is_on_variable = |write: &Write| {
            let target = write.target.as_ref().filter(|target| target.file == object.file && write.name == key.name)?;
            let (owner, _) = target.node().as_member()?;
            let variable = variable.filter(|name| owner.binding().is_some_and(|it| it.id() == name.id()))?;
            (variable.is_constant() && overwrites(target, variable, key.read_at.as_ref()?)).then_some(())
        };
        let last_sure = writes.iter().rposition(|write| is_on_variable(write).is_some());
        for (index, write) in writes.iter().enumerate().rev() {
            if Some(index) == last_sure || is_on_variable(write).is_none() {
                self.is_approximate |= Some(index) != last_sure;
                let values = write.value.as_ref().map_or(Known::one(Value::Nothing), |value| self.at(value, rest));
                known.add(held(values, Distance::Rekeyed, rest));
            }
        }
        (known, last_sure.is_some())
    }

    pub(super) fn writes(&mut self, object: &Expr) -> Known<Write> {
        if is_read_only(object.node()) {
            return Known::default();
        }
        let identity = object.identity();
        if let Some(known) = self.writes.get(&identity).cloned() {
            return if self.spend(known.found().len() + known.gaps.len()) { known } else { object.gap(Why::Budget) };
        }
        // Finding them may ask about the object again, which then sees the literal alone.
        self.writes.insert(identity.clone(), Known::default());
        let known = self.guarded("writes", object, &[], |eval| eval.find_writes(object));
        self.writes.insert(identity, known.clone());
        known
    }

    fn find_writes(&mut self, object: &Expr) -> Known<Write> {
        let mut flow = Flow::default();
        flow.makers = object.functions_under_way();
        flow.add(object, ());
        let mut known = Known::default();
        while let Some((found, ())) = flow.next(self) {
            known.add(self.write_by(&found));
            if matches!(found.kind, UseKind::Copied { is_target: true }) {
                flow.enter(&found, ());
            }
        }
        let mut gaps = flow.into_gaps();
        // Code that is out of sight is not taken to change what it imports.
        gaps.retain(|gap| !matches!(gap.why, Why::Published | Why::Unimported | Why::Dependency | Why::Unparsed));
        known.gaps.append(&mut gaps);
        known.found_mut().sort_by_key(|write| (write.key.file != object.file, write.key.location()));
        known
    }

    fn write_by(&mut self, found: &Use) -> Known<Write> {
        let (site, node) = (&found.site, found.site.node());
        let added =
            |value: Expr| Write { name: NamePattern::any(), key: value.clone(), value: Some(value), target: None };
        match &found.kind {
            UseKind::Member { key, is_computed } => {
                let outer = node.wrapped();
                if let Some(call) = outer.parent_as(Kind::CallExpression, Field::Function) {
                    let is_push = Library::of(call) == Some(Library::Push);
                    let positions = if key.node().text() == "splice" { 2 } else { 0 };
                    let mut items = if is_push { self.arguments(&site.with(call)) } else { Known::default() };
                    let skipped = positions.min(items.found().len());
                    items.found_mut().drain(..skipped);
                    let mut known = items.map(added);
                    if matches!(key.node().text(), "shift" | "pop" | "splice" | "sort" | "reverse") {
                        known.push(Write { value: None, ..added(key.clone()) });
                    }
                    return known;
                }
                if site.document().is_two_way_binding(node) {
                    return site.gap(Why::Mutated);
                }
                let is_deleted =
                    outer.parent().and_then(|it| it.child(Field::Operator)).is_some_and(|it| it.text() == "delete");
                if !outer.is_assigned() && !is_deleted {
                    return Known::default();
                }
                let plain = outer.parent().filter(|assignment| {
                    assignment.kind() == Kind::AssignmentExpression
                        || assignment
                            .child(Field::Operator)
                            .is_some_and(|it| matches!(it.text(), "||=" | "??=" | "&&="))
                });
                // Any other assignment is its own value, which cannot be determined.
                let value =
                    plain.and_then(|assignment| assignment.child(Field::Right)).or(outer.parent()).unwrap_or(outer);
                let mut writes = Vec::new();
                for target in self.for_each_item(site) {
                    let (key, value) = (target.with(key.node()), (!is_deleted).then(|| target.with(value)));
                    let write = |Key { name, .. }| Write {
                        name,
                        key: key.clone(),
                        value: value.clone(),
                        target: Some(target.clone()),
                    };
                    writes.extend(self.keys_of(&key, *is_computed).into_iter().map(write));
                }
                Known::all(writes)
            }
            UseKind::Copied { is_target: true } => {
                let mut sources = self.arguments(site);
                let skipped = sources.found().len().min(1);
                sources.found_mut().drain(..skipped);
                let (entries, gaps) = sources.then(|source| self.entries(&source)).into_parts();
                let gaps = gaps.into_iter().map(|gap| gap.hiding(NamePattern::any())).collect();
                Known::new(entries, gaps).map(|entry| Write {
                    name: NamePattern::exact(&entry.name),
                    key: entry.key,
                    value: Some(entry.value),
                    target: None,
                })
            }
            // Props are read-only in every framework.
            UseKind::Handed { .. } if node.callee().is_some() => found.gap(Why::Escapes).into(),
            _ => Known::default(),
        }
    }
}

/// An enum, a tag's props, `{…} as const` or `Object.freeze({…})`. The `{}` of `Object.assign({}, …)` is
/// reached through that call only.
pub(super) fn is_read_only(literal: Node<'_>) -> bool {
    let is_container = |outer: &Node<'_>| {
        outer.kind().is_transparent() || matches!(outer.kind(), Kind::Pair | Kind::Object | Kind::Array)
    };
    let is_const = |outer: Node<'_>| outer.kind() == Kind::AsExpression && outer.text().ends_with("const");
    matches!(literal.kind(), Kind::EnumDeclaration | Kind::JsxOpeningElement | Kind::JsxSelfClosingElement)
        || literal.ancestors().take_while(is_container).any(is_const)
        || literal
            .passed_to()
            .and_then(Node::callee)
            .is_some_and(|callee| callee.is_path("Object.freeze") || callee.is_path("Object.assign"))
}
