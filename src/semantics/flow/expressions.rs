//! Where the value of an expression goes, by the syntax around it.

use super::{FlowStep, UseKind, inside};
use crate::semantics::library::Library;
use crate::semantics::{Expr, Held};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::shortcut;

impl FlowStep<'_, '_> {
    /// `held` is the way from the expression's value to the one that is followed.
    pub(super) fn expression(&mut self, expr: &Expr, held: &[Held]) {
        self.own_uses(expr, held);
        let outer = expr.node().wrapped();
        let Some(parent) = outer.parent() else { return };
        let around = expr.with(parent);
        if let Some(branches) = parent.branches() {
            return if branches.contains(&outer.unwrapped()) {
                self.go_on(around, held)
            };
        }
        match (parent.kind(), outer.field()) {
            (Kind::MemberExpression | Kind::SubscriptExpression | Kind::NestedIdentifier, Field::Object) => {
                self.access(expr, &around, held)
            }
            (Kind::CallExpression, Field::Function) | (Kind::NewExpression, Field::Constructor) => match held {
                [] => self.found(UseKind::Called, around, expr),
                [Held::Result, rest @ ..] => self.go_on(around, rest),
                _ => {}
            },
            (Kind::JsxOpeningElement | Kind::JsxSelfClosingElement, Field::Name) if held.is_empty() => {
                self.found(UseKind::Rendered, around, expr)
            }
            // A ref gives the instance of a class to whoever holds it.
            (Kind::JsxOpeningElement | Kind::JsxSelfClosingElement, Field::Name) => {
                let is_ref = |attribute: Node<'_>| attribute.first_child().is_some_and(|name| name.text() == "ref");
                if held.first() == Some(&Held::Result) && held.len() > 1 && parent.children().any(is_ref) {
                    self.lose(expr);
                }
            }
            (Kind::Arguments, _) => self.argument(expr, &around, held),
            (Kind::JsxAttribute, _) => {
                let name = Held::key(parent.first_child().map_or("", Node::text));
                parent.parent().inspect(|tag| self.prop(expr, &expr.with(*tag), &inside(name, held)));
            }
            (Kind::VariableDeclarator, Field::Value) => self.assign(expr, parent.child(Field::Name), held),
            (Kind::RequiredParameter | Kind::OptionalParameter, Field::Value) => self.put_in(around, held),
            (Kind::AssignmentPattern | Kind::ObjectAssignmentPattern, Field::Right) => {
                self.assign(expr, parent.child(Field::Left), held)
            }
            (Kind::AssignmentExpression | Kind::AugmentedAssignmentExpression, Field::Right) => {
                self.assign(expr, parent.child(Field::Left), held);
                self.go_on(around, held);
            }
            (Kind::Pair, Field::Value) => self.entry(expr, parent, parent.child(Field::Key), held),
            (Kind::Object, _) if outer.is_getter() => self.lose(expr),
            (Kind::Object, _) => self.entry(expr, outer, Some(outer.child(Field::Name).unwrap_or(outer)), held),
            (Kind::Array, _) => self.go_on(around, &inside(Held::Item, held)),
            (Kind::SpreadElement, _) => self.spread(expr, parent, held),
            (Kind::FieldDefinition | Kind::PublicFieldDefinition, Field::Value) => self.member_of_class(&around, held),
            (Kind::ClassBody, _) if !outer.is_getter() => self.member_of_class(expr, held),
            (Kind::ReturnStatement, _) | (Kind::ArrowFunction, Field::Body) => self.returned(expr, held),
            (Kind::ExportStatement | Kind::ExportSpecifier, _) => self.exported(expr, parent, held),
            (Kind::ForInStatement, Field::Right) => match held {
                [] => self.found(UseKind::Inspected, around, expr),
                [Held::Item, rest @ ..] => self.assign(expr, parent.child(Field::Left), rest),
                _ => {}
            },
            (Kind::BinaryExpression, Field::Right)
                if held.is_empty() && matches!(parent.as_binary(), Some((_, "in", _))) =>
            {
                self.found(UseKind::Inspected, around, expr)
            }
            (Kind::BinaryExpression, side) if held.is_empty() => {
                let other = parent.child(if side == Field::Left { Field::Right } else { Field::Left });
                other.inspect(|other| self.compared(expr, expr.with(other.unwrapped())));
            }
            (Kind::SubscriptExpression, Field::Index) if held.is_empty() => {
                parent.child(Field::Object).inspect(|table| self.compared(expr, expr.with(table.unwrapped())));
            }
            (Kind::SwitchCase, Field::Value) if held.is_empty() => {
                let subject = parent.ancestors().nth(1).and_then(Node::value);
                subject.inspect(|subject| self.compared(expr, expr.with(subject.unwrapped())));
            }
            (Kind::SequenceExpression, _) => self.go_on(around, held),
            // A hole of a template, and what stands between JSX tags.
            (Kind::Root | Kind::JsxElement, _) => {
                self.found(UseKind::Handed { is_nested: !held.is_empty() }, around, expr)
            }
            (Kind::TemplateString, _) if parent.field() == Field::Arguments => self.lose(expr),
            (Kind::TemplateString | Kind::ComputedPropertyName | Kind::SwitchStatement | Kind::TypeQuery, _) => {
                self.found(UseKind::Written, around, expr)
            }
            (_, Field::Condition | Field::Index | Field::Left) => {}
            (kind, _) if only_looks(kind) => {}
            // A declaration, whose name has been followed.
            (Kind::Program | Kind::StatementBlock | Kind::SwitchCase, _) => {}
            _ => self.lose(expr),
        }
    }

    /// The uses that a function, a class or an object has by its own name, or as `this`.
    fn own_uses(&mut self, expr: &Expr, held: &[Held]) {
        let node = expr.node();
        if node.kind().is_class() || node.kind().is_function() && node.kind() != Kind::MethodDefinition {
            node.child(Field::Name).inspect(|name| self.put_in(expr.with(*name), held));
        }
        let is_decorated = |holder: Node<'_>| holder.child_of_kind(Kind::Decorator).is_some();
        if node.kind().is_class() && held.is_empty() && std::iter::once(node).chain(node.parent()).any(is_decorated) {
            self.found(UseKind::Handed { is_nested: false }, expr.clone(), expr);
        }
        if node.kind() == Kind::Object && self.eval.spend_on_scan(node) && shortcut::may_hold(node.text(), &["this"]) {
            let own = node.descendants().filter(|it| it.kind() == Kind::This && it.owner_of_this() == Some(node));
            own.for_each(|this| self.go_on(expr.with(this), held));
        }
    }

    fn assign(&mut self, value: &Expr, target: Option<Node<'_>>, held: &[Held]) {
        match target {
            Some(target) => self.put_in(value.with(target), held),
            None => self.lose(value),
        }
    }

    fn access(&mut self, value: &Expr, access: &Expr, held: &[Held]) {
        let node = access.node();
        let Some((_, key)) = node.as_access() else { return self.lose(value) };
        let is_computed = node.as_member().is_none();
        let Some((holder, rest)) = held.split_first() else {
            return self.found(UseKind::Member { key: access.with(key), is_computed }, access.clone(), value);
        };
        let call = node.wrapped().parent_as(Kind::CallExpression, Field::Function).filter(|_| !is_computed);
        match (holder, call) {
            (_, Some(_)) if matches!(key.text(), "then" | "call" | "apply" | "bind") => self.lose(value),
            (Held::Key(own), _) if self.may_be(&access.with(key), is_computed, own) => self.go_on(access.clone(), rest),
            (Held::Item, Some(call)) => match Library::of(call) {
                Some(library) => self.method_of_list(library, &access.with(call), rest),
                None => self.lose(value),
            },
            (Held::Item, None) if is_computed => self.go_on(access.clone(), rest),
            _ => {}
        }
    }

    /// `entry` is a pair, a shorthand or a method of an object literal.
    fn entry(&mut self, value: &Expr, entry: Node<'_>, key: Option<Node<'_>>, held: &[Held]) {
        let Some(((key, is_computed), object)) = key.map(Node::as_key).zip(entry.parent()) else {
            return self.lose(value);
        };
        for key in self.eval.keys_of(&value.with(key), is_computed) {
            self.go_on(value.with(object), &inside(Held::Key(key.name), held));
        }
    }

    fn spread(&mut self, value: &Expr, spread: Node<'_>, held: &[Held]) {
        let Some(into) = spread.wrapped().parent().map(|into| value.with(into)) else { return };
        match (into.node().kind(), held) {
            (Kind::Object, []) => self.found(UseKind::Copied { is_target: false }, into, value),
            (Kind::Object, _) | (Kind::Array, [Held::Item, ..]) => self.go_on(into, held),
            (Kind::Arguments, [Held::Item, rest @ ..]) => self.argument(&value.with(spread), &into, rest),
            (Kind::Array | Kind::Arguments, []) => self.found(UseKind::Inspected, into, value),
            (Kind::JsxOpeningElement | Kind::JsxSelfClosingElement, []) => {
                self.found(UseKind::Handed { is_nested: false }, into, value)
            }
            (Kind::JsxOpeningElement | Kind::JsxSelfClosingElement, _) => self.prop(value, &into, held),
            _ => self.lose(value),
        }
    }

    fn returned(&mut self, value: &Expr, held: &[Held]) {
        let Some(function) = value.node().enclosing_function() else { return self.lose(value) };
        let is_callback = function.passed_to().and_then(|call| self.eval.library(call)).is_some();
        match value.frame_of(function) {
            Some(frame) if !is_callback => self.go_on(frame.call.clone(), held),
            None if !is_callback && self.makers.contains(&value.with(function).node_ref()) => {}
            _ => self.go_on(value.with(function), &inside(Held::Result, held)),
        }
    }
}

/// Whether a node of this kind can neither keep nor change the value of its child.
fn only_looks(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::ExpressionStatement
            | Kind::UnaryExpression
            | Kind::BinaryExpression
            | Kind::JsxClosingElement
            | Kind::NestedTypeIdentifier
    )
}
