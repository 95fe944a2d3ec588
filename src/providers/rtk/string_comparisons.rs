//! Names that code matches against what RTK Query reports: an action's endpoint, or a key of the cache.

use super::evaluator;
use crate::semantics::{Eval, Expr, Flow, UseKind};
use crate::syntax::script::keys::{access_with_key, key_of_value, object_with_key, pattern_part};
use crate::syntax::script::{Kind, Node};
use crate::workspace::Snapshot;

/// Middleware is told an `endpointName`, and a base query an `endpoint`.
const NAME_HOLDERS: [&str; 2] = ["endpointName", "endpoint"];
/// The parts of the state whose keys start with the name of an endpoint, or are nothing else.
const CACHES: [&str; 3] = ["queries", "mutations", "subscriptions"];

/// The `getBook` of `'getBook(1)'`, or of a string that is the start of such a key.
pub fn endpoint_of_cache_key(string: Node<'_>) -> Option<&str> {
    let is_string = matches!(string.kind(), Kind::String | Kind::TemplateString);
    let (name, rest) = is_string.then(|| string.name_span().of(string.script().text()))?.split_once('(')?;
    // A key spells even a missing argument, as `undefined`.
    (rest.is_empty() || rest.ends_with(')') && rest != ")").then_some(name)
}

/// Whether a string, or a key of a table, meets the name of an endpoint, however far either is passed.
pub fn meets_endpoint_name(ws: &Snapshot, word: &Expr) -> bool {
    if key_of_value(word.node()).is_some_and(|key| key.text() == "endpointName") {
        return true;
    }
    let table = object_with_key(word.node()).map(|table| word.with(table));
    let (mut eval, mut flow) = (evaluator(ws), Flow::with_comparisons());
    flow.add(table.as_ref().unwrap_or(word), ());
    while let Some((found, ())) = flow.next(&mut eval) {
        let other = match (&found.kind, found.key()) {
            (UseKind::Compared, _) => &found.site,
            (_, Some((key, true))) => key,
            (UseKind::Copied { .. }, _) => {
                flow.enter(&found, ());
                continue;
            }
            _ => continue,
        };
        // `key.startsWith('getBook')` picks the entries of the cache.
        let is_prefix =
            found.value.node().passed_to().and_then(Node::callee_name).is_some_and(|name| name == "startsWith");
        if is_prefix || is_read_from(&mut eval, other, &NAME_HOLDERS) || is_read_from(&mut eval, other, &CACHES) {
            return true;
        }
    }
    false
}

/// The `getBook` of `state.api.queries.getBook`, which is the key where `serializeQueryArgs` gives the bare name.
pub fn is_key_of_cache(ws: &Snapshot, key: &Expr) -> bool {
    let node = key.node();
    let pattern = pattern_part(node).and_then(|_| node.ancestors().find(|outer| outer.kind() == Kind::ObjectPattern));
    let owner = access_with_key(node).and_then(Node::as_access).map(|(owner, _)| owner).or(pattern);
    owner.is_some_and(|owner| is_read_from(&mut evaluator(ws), &key.with(owner), &CACHES))
}

/// Whether a value is, or was passed on from, a member with one of these names.
fn is_read_from(eval: &mut Eval<'_>, value: &Expr, names: &[&str]) -> bool {
    let node = value.node();
    if names.contains(&node.as_access().map_or(node, |(_, key)| key).text()) {
        return true;
    }
    let (ws, values) = (eval.ws, eval.values(value));
    let mut externals = values.found().iter().filter_map(|value| value.as_external()?.path.last());
    // A member of a parameter is a gap at its key.
    externals.any(|last| names.contains(&last.as_str()))
        || values
            .gaps
            .iter()
            .any(|gap| ws.document(&gap.at.file).is_some_and(|it| names.contains(&gap.at.span.of(it.text()))))
}
