//! Names and patterns: from a variable to all that is put in it.

use super::{Eval, held, is_surely_there, source_expr};
use crate::semantics::{Distance, Expr, Key, Source, Value};
use crate::syntax::markup::unparsed_use;
use crate::syntax::script::{Field, Imported, Kind, Node, Origin};
use crate::workspace::{Known, Location, Why};

impl Eval<'_> {
    pub(super) fn variable(&mut self, read: &Expr, keys: &[Key]) -> Known<Value> {
        if read.is_shadowed_by_template() {
            return read.gap(Why::RunTime);
        }
        let Some(name) = read.node().binding() else { return self.global(read, keys) };
        let unwrapped;
        let mut keys = keys;
        if self.is_unwrapped_ref(read, name) {
            unwrapped = Key::named("value").before(keys);
            keys = &unwrapped;
        }
        let origin = name.origin();
        let is_parameter = matches!(origin, Origin::Parameter { .. });
        let known = match origin {
            Origin::Import { specifier, imported } => {
                let keys = match imported {
                    Imported::Name(export) => Key::named(&export).before(keys),
                    Imported::Namespace => keys.to_vec(),
                };
                self.import_by(&read.with(specifier), read, &keys)
            }
            Origin::Declaration(declaration) => self.at(&read.with(declaration), keys),
            _ if keys.is_empty() && name.is_constant() => self.constant(&read.with(name), read),
            _ => self.assigned(&read.with(name), read, keys),
        };
        let known = held(known, Distance::Stored, keys);
        if is_parameter || !keys.is_empty() { known } else { source_expr(known, read) }
    }

    pub(super) fn global(&mut self, read: &Expr, keys: &[Key]) -> Known<Value> {
        match read.node().text() {
            "undefined" => Known::one(Value::Nothing),
            "exports" | "module.exports" => self.export(&read.file, keys, read.imported_as),
            name => match self.runtime.given_name(self, read, name, keys) {
                Some(known) => known,
                None => self.outside(Source::Global(name.into()), read.location(), keys),
            },
        }
    }

    /// Worked out once for a question, however often it is read.
    fn constant(&mut self, declared: &Expr, read: &Expr) -> Known<Value> {
        let key = (declared.identity(), self.searches);
        if let Some((known, is_approximate)) = self.constants.get(&key).cloned() {
            self.is_approximate |= is_approximate;
            return if self.spend(known.found().len() + known.gaps.len()) { known } else { read.gap(Why::Budget) };
        }
        let (cuts, had_merged) = (self.cuts, std::mem::take(&mut self.is_approximate));
        let known = self.assigned(declared, read, &[]);
        if self.cuts == cuts && declared.imported_as.is_none() {
            self.constants.insert(key, (known.clone(), self.is_approximate));
        }
        self.is_approximate |= had_merged;
        known
    }

    /// The first value of a variable, and those that it is given later.
    fn assigned(&mut self, declared: &Expr, read: &Expr, keys: &[Key]) -> Known<Value> {
        let name = declared.node();
        let mut known = Known::default();
        let mut is_overwritten = false;
        if !name.is_constant() {
            if !self.spend_on_scan(name.scope()) {
                return read.gap(Why::Budget);
            }
            let targets: Vec<Node<'_>> = name.references().filter(|target| target.is_assigned()).collect();
            let last_sure =
                targets.iter().rposition(|target| overwrites(&declared.with(*target), name, &read.location()));
            // A function that assigns may be called at any time.
            let counts = |(index, target): &(usize, &Node<'_>)| {
                last_sure.is_none_or(|last| *index >= last) || target.enclosing_function() != name.enclosing_function()
            };
            let targets: Vec<Expr> =
                targets.iter().enumerate().filter(counts).rev().map(|(_, it)| declared.with(*it)).collect();
            let all = |eval: &mut Self| targets.iter().map(|target| eval.pattern(target, keys)).collect();
            // `api = api.with(a); api = api.with(b)` reads the variable again in each of its assignments.
            known.add(if last_sure.is_some() { all(self) } else { self.guarded("assigned", declared, keys, all) });
            is_overwritten = last_sure.is_some();
            self.is_approximate |= !is_overwritten;
        }
        if !is_overwritten {
            known.add(self.pattern(declared, keys));
        }
        let declarator = name.parent_as(Kind::VariableDeclarator, Field::Name);
        if declared.is_in_markup_file() && !name.is_declared_const() && is_set_by_component(declared) {
            known.add(declared.gap(Why::Mutated));
        }
        self.or_declared(known, declared, declarator.and_then(Node::annotation), keys)
    }

    /// What a name or a nested pattern receives, in a declaration, an assignment or a list of parameters.
    pub(super) fn pattern(&mut self, part: &Expr, keys: &[Key]) -> Known<Value> {
        self.guarded("pattern", part, keys, |eval| eval.received(part, keys).unwrap_or_else(|| part.gap(Why::RunTime)))
    }

    fn received(&mut self, part: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let node = part.node();
        let parent = node.parent()?;
        let outer = part.with(parent);
        let own_key = || Key { read_at: Some(part.location()), ..Key::named(node.text()) }.before(keys);
        Some(match (parent.kind(), node.field()) {
            (Kind::ObjectPattern, _) => self.pattern(&outer, &own_key()),
            (Kind::ObjectAssignmentPattern, Field::Left) => {
                let given = self.pattern(&part.with(parent.parent()?), &own_key());
                self.or_default(given, part, parent.child(Field::Right), keys)
            }
            (Kind::AssignmentPattern, Field::Left) => {
                let given = self.pattern(&outer, keys);
                self.or_default(given, part, parent.child(Field::Right), keys)
            }
            (Kind::PairPattern, Field::Value) => {
                let (key, is_computed) = parent.child(Field::Key)?.as_key();
                let pattern = part.with(parent.parent()?);
                let names = self.keys_of(&part.with(key), is_computed);
                names.into_iter().map(|name| self.pattern(&pattern, &name.before(keys))).collect()
            }
            (Kind::ArrayPattern, _) => {
                let key = parent.position_of(node).map_or_else(Key::any, |index| Key::named(&index.to_string()));
                self.pattern(&outer, &key.before(keys))
            }
            (Kind::RestPattern, _) => self.rest(&outer, keys)?,
            (Kind::VariableDeclarator, Field::Name) => {
                let given = parent.value().map_or(Known::one(Value::Nothing), |value| self.at(&part.with(value), keys));
                self.or_declared(given, part, parent.annotation().filter(|_| !node.kind().is_name()), keys)
            }
            (Kind::AssignmentExpression, Field::Left) => self.each(part, parent.child(Field::Right), keys),
            (Kind::AugmentedAssignmentExpression, Field::Left) => match parent.child(Field::Operator)?.text() {
                "||=" | "??=" | "&&=" => self.each(part, parent.child(Field::Right), keys),
                _ => outer.gap(Why::Mutated),
            },
            (Kind::ForInStatement, Field::Left) if parent.child(Field::Operator)?.text() == "of" => {
                self.each(part, parent.child(Field::Right), &Key::any().before(keys))
            }
            (Kind::RequiredParameter | Kind::OptionalParameter, Field::Pattern) => {
                let given = self.parameter(&outer, keys)?;
                self.or_default(given, part, parent.value(), keys)
            }
            (Kind::FormalParameters, _) | (Kind::ArrowFunction, Field::Parameter) => self.parameter(part, keys)?,
            _ => return None,
        })
    }

    /// The `...rest` of an object pattern, an array pattern or a list of parameters.
    fn rest(&mut self, rest: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let whole = rest.node().parent()?;
        Some(match whole.kind() {
            Kind::ObjectPattern => self.pattern(&rest.with(whole), keys),
            Kind::ArrayPattern => self.pattern(&rest.with(whole), &Key::any().before(keys.get(1..)?)),
            _ => self.pattern(rest, keys),
        })
    }

    fn or_default(
        &mut self,
        mut given: Known<Value>,
        near: &Expr,
        default: Option<Node<'_>>,
        keys: &[Key],
    ) -> Known<Value> {
        if default.is_some() && !is_surely_there(&given) {
            self.is_approximate = true;
            given.retain(|value| !matches!(value, Value::Nothing));
            given.add(self.each(near, default, keys));
        }
        given
    }
}

/// Whether a variable of a component's file is a prop, as `export let` makes it, or a template binds to it.
fn is_set_by_component(declared: &Expr) -> bool {
    let (name, document) = (declared.node(), declared.document());
    let Origin::Variable { declarator, .. } = name.origin() else { return false };
    let is_exported = |outer: Node<'_>| matches!(outer.kind(), Kind::ExportStatement | Kind::ExportSpecifier);
    let is_written = |read: Node<'_>| document.is_two_way_binding(read) || read.parent().is_some_and(is_exported);
    declarator.ancestors().take(2).any(is_exported)
        || name.references().any(is_written)
        || unparsed_use(document.text(), document.markup(), name.text()).is_some()
}

/// Whether an assignment surely comes between a variable's declaration and a read: it is a statement
/// of the declaration's own block, and the read follows it or is in another file.
pub(super) fn overwrites(target: &Expr, variable: Node<'_>, read: &Location) -> bool {
    let statement = target
        .node()
        .parent_as(Kind::AssignmentExpression, Field::Left)
        .and_then(|assignment| assignment.parent()?.of_kind(Kind::ExpressionStatement));
    let block = variable.ancestors().find(|outer| matches!(outer.kind(), Kind::StatementBlock | Kind::Program));
    statement.is_some_and(|statement| {
        let is_later = match read.file == target.file {
            true => statement.span().end <= read.span.start,
            false => block.is_some_and(|block| block.kind() == Kind::Program),
        };
        is_later && statement.parent() == block && !matches!(variable.origin(), Origin::Parameter { .. })
    })
}
