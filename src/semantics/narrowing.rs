//! Whether code tests a value, and so may rule some of what its type allows out.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Expr;
use crate::syntax::script::{Field, Kind, Node, NodeId};
use crate::workspace::{FilePath, Snapshot};

/// Whether any part of an expression is tested in its outermost function, as `side` is in `side !== 'none'`.
pub fn may_be_narrowed(ws: &Snapshot, expr: &Expr) -> bool {
    let (script, tested) = (expr.node().script(), ws.memo(&expr.file, tested_values));
    expr.node().descendants().any(|value| {
        let scope = value.ancestors().filter(|node| node.kind().is_function()).last().unwrap_or(script.root());
        let tests = tested.get(value.text()).map_or(&[][..], Vec::as_slice);
        let first_inside = tests.get(tests.partition_point(|&test| test < scope.id()));
        first_inside.is_some_and(|&test| scope.encloses(script.node(test)))
    })
}

/// The variables and members that a script tests, each with its places in order.
fn tested_values(ws: &Snapshot, file: &FilePath) -> FxHashMap<SmolStr, Vec<NodeId>> {
    let mut tested = FxHashMap::<SmolStr, Vec<NodeId>>::default();
    for node in ws.document(file).iter().flat_map(|document| document.script().nodes()) {
        if (node.kind() == Kind::Identifier || node.as_member().is_some()) && is_tested(node) {
            tested.entry(node.text().into()).or_default().push(node.id());
        }
    }
    tested
}

fn is_tested(value: Node<'_>) -> bool {
    let outer = value.wrapped();
    let is_condition = |node: Node<'_>| {
        node.wrapped().field() == Field::Condition
            || node
                .wrapped()
                .parent()
                .is_some_and(|parent| matches!(parent.kind(), Kind::UnaryExpression | Kind::BinaryExpression))
    };
    let compares = outer
        .parent()
        .and_then(Node::as_binary)
        .is_some_and(|(_, operator, _)| matches!(operator, "===" | "!==" | "==" | "!=" | "in"));
    compares
        || outer.parent_as(Kind::SwitchStatement, Field::Value).is_some()
        || value.passed_to().is_some_and(is_condition)
}
