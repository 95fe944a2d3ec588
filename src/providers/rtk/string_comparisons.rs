//! Names that code matches against what RTK Query reports: an action's endpoint, or a key of the cache.

use crate::semantics::{Expr, exports_of};
use crate::syntax::Language;
use crate::syntax::script::{Field, Kind, Node};
use crate::workspace::{FilePath, Snapshot};

/// The `getBook` of `'getBook(1)'`, or of a string that is the start of such a key.
pub fn endpoint_of_cache_key(string: Node<'_>) -> Option<&str> {
    let is_string = matches!(string.kind(), Kind::String | Kind::TemplateString);
    let (name, rest) = is_string.then(|| string.name_span().of(string.script().text()))?.split_once('(')?;
    // A key spells even a missing argument, as `undefined`.
    (rest.is_empty() || rest.ends_with(')') && rest != ")").then_some(name)
}

/// Whether a string or a key meets the name of an endpoint, where it stands or through a constant that holds it.
pub fn meets_endpoint_name(ws: &Snapshot, word: &Expr) -> bool {
    let (file, word) = (&word.file, word.node());
    if is_compared(word) {
        return true;
    }
    let declaration = word.ancestors().find(|outer| !is_container(*outer));
    let declaration = declaration.filter(|it| matches!(it.kind(), Kind::VariableDeclarator | Kind::EnumDeclaration));
    let Some(constant) = declaration.and_then(|declaration| declaration.child(Field::Name)) else { return false };
    let name = constant.text();
    let is_compared_in = |other: &FilePath| {
        ws.document(other)
            .is_some_and(|document| document.script().nodes().any(|node| node.text() == name && is_compared(node)))
    };
    constant.references().any(is_compared)
        || exports_of(ws, file).get(name).is_some()
            && ws.search(file, &[name], Language::has_script).found.iter().any(is_compared_in)
}

/// Whether a node only holds the values below it, or picks among them.
fn is_container(node: Node<'_>) -> bool {
    match node.kind() {
        Kind::Array | Kind::Object | Kind::Pair | Kind::SpreadElement | Kind::MemberExpression => true,
        Kind::NewExpression | Kind::Arguments | Kind::EnumBody | Kind::EnumAssignment => true,
        Kind::CallExpression => node.callee().is_some_and(|callee| callee.is_path("Object.freeze")),
        kind => kind.is_transparent(),
    }
}

/// Middleware is told an `endpointName`, and a base query an `endpoint`.
fn is_endpoint(value: Node<'_>) -> bool {
    matches!(value.as_access().map_or(value, |(_, key)| key).text(), "endpointName" | "endpoint")
}

fn is_compared(value: Node<'_>) -> bool {
    // The farthest is a `switch`, above its body and a case.
    let levels = value.ancestors().take_while(|outer| is_container(*outer)).count() + 3;
    value.ancestors().take(levels).any(|outer| match outer.kind() {
        Kind::BinaryExpression => {
            outer.as_binary().is_some_and(|(left, _, right)| is_endpoint(left) || is_endpoint(right))
        }
        Kind::SwitchStatement => outer.child(Field::Value).is_some_and(|value| is_endpoint(value.unwrapped())),
        Kind::SubscriptExpression => outer.as_access().is_some_and(|(_, index)| is_endpoint(index)),
        Kind::CallExpression => outer.callee().is_some_and(|callee| {
            if callee.encloses(value) {
                outer.arguments().flat_map(Node::descendants).any(is_endpoint)
            } else {
                callee.as_member().is_some_and(|(receiver, _)| is_endpoint(receiver))
            }
        }),
        Kind::Pair => outer.child(Field::Key).is_some_and(|key| key.text() == "endpointName"),
        _ => false,
    })
}
