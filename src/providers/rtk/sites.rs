//! What a name, a key or a string stands for, going by where it stands.

use std::borrow::Cow;

use super::names::endpoint_argument;
use crate::semantics::{AccessPath, Eval, Expr, Key, Value};
use crate::syntax::script::keys::{access_with_key, exports_assigned, key_of_value, object_with_key, pattern_part};
use crate::syntax::script::{Field, Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteForm {
    Variable,
    /// The key in `a.b` or `a['b']`.
    Access,
    /// A name in an import or an export.
    Specifier,
    /// A key of a pattern.
    Destructured,
    /// A key of an object that stands in for another: a mock, or what `enhanceEndpoints` is given.
    StandIn,
    /// A string that a function takes for the name of an endpoint, or that `spyOn` is given.
    Argument,
}

/// The path of a string that names an endpoint goes through the function: `api.util.prefetch.getBook`.
pub fn site(eval: &mut Eval<'_>, place: &Expr) -> Option<(SiteForm, AccessPath)> {
    let node = place.node();
    let parent = node.parent()?;
    if let Some(access) = access_with_key(node) {
        return Some((SiteForm::Access, AccessPath::of(access)));
    }
    if matches!(parent.kind(), Kind::ImportSpecifier | Kind::ExportSpecifier) {
        return Some((SiteForm::Specifier, specifier_path(parent)?));
    }
    if pattern_part(node).is_some() {
        let pattern = node.ancestors().find(|outer| outer.kind() == Kind::ObjectPattern)?;
        return Some((SiteForm::Destructured, AccessPath::of(pattern).member(&node.name()?)));
    }
    if let Some(path) = stand_in_path(eval, place) {
        return Some((SiteForm::StandIn, path));
    }
    if node.kind().is_name() {
        return Some((SiteForm::Variable, AccessPath::of(node)));
    }
    Some((SiteForm::Argument, argument_path(eval, place)?))
}

fn specifier_path(specifier: Node<'_>) -> Option<AccessPath> {
    let name = specifier.child(Field::Name)?;
    let is_statement = |outer: &Node<'_>| matches!(outer.kind(), Kind::ImportStatement | Kind::ExportStatement);
    Some(match specifier.ancestors().find(is_statement)?.child(Field::Source) {
        Some(source) => AccessPath::of_module(&source.string_value()?).member(&name.name()?),
        None => AccessPath::of(name),
    })
}

fn stand_in_path(eval: &mut Eval<'_>, key: &Expr) -> Option<AccessPath> {
    let (object, name) = (object_with_key(key.node())?, key.node().name()?);
    let enhanced = || {
        let options = object_with_key(key_of_value(object).filter(|key| key.text() == "endpoints")?)?;
        let (api, _) = options.passed_to()?.callee()?.as_member().filter(|(_, method)| method == "enhanceEndpoints")?;
        Some(AccessPath::of(api).member("endpoints"))
    };
    let original = eval.mocked_path(&key.with(object)).or_else(|| exports_assigned(object).map(AccessPath::of));
    Some(original.or_else(enhanced)?.member(&name))
}

fn argument_path(eval: &mut Eval<'_>, place: &Expr) -> Option<AccessPath> {
    let string = place.node();
    let name = string.string_value()?;
    let argument = match key_of_value(string) {
        Some(key) if key.text() == "endpointName" => entries_with(eval, place)?,
        _ => string,
    };
    let call = argument.passed_to()?;
    let position = call.arguments().take(2).position(|other| other == argument)?;
    if call.callee_name()? == "spyOn" && position == 1 {
        return Some(AccessPath::of(call.arguments().next()?).member(&name));
    }
    let callee = call.callee().filter(|_| endpoint_argument_of(call) == Some(position))?;
    Some(AccessPath::of(callee).member(&name))
}

/// Which argument of a call may name an endpoint.
pub fn endpoint_argument_of(call: Node<'_>) -> Option<usize> {
    let name = call.callee_name()?;
    // An export of `usePrefetch` is often named after its api.
    let is_prefetch = name.starts_with("use") && name.contains("Prefetch");
    endpoint_argument(if is_prefetch { "usePrefetch" } else { &name })
        .or_else(|| endpoint_argument(&original_name(call.callee()?.binding()?)?))
}

/// The key or the export that a variable was declared from.
fn original_name(variable: Node<'_>) -> Option<Cow<'_, str>> {
    let holder = variable.parent()?;
    match holder.kind() {
        Kind::PairPattern => holder.child(Field::Key)?.name(),
        Kind::ImportSpecifier => holder.child(Field::Name)?.name(),
        Kind::VariableDeclarator => Some(holder.child(Field::Value)?.unwrapped().as_member()?.1),
        _ => None,
    }
}

/// The argument of `upsertQueryEntries` that has this string as the `endpointName` of an entry.
fn entries_with<'a>(eval: &mut Eval<'_>, string: &'a Expr) -> Option<Node<'a>> {
    let calls =
        string.node().script().nodes().filter(|it| it.callee_name().is_some_and(|name| name == "upsertQueryEntries"));
    calls.filter_map(|call| call.arguments().next()).find(|list| {
        let names = eval.at(&string.with(*list), &[Key::any(), Key::named("endpointName")]).ignoring_gaps();
        names.iter().any(|name| matches!(name, Value::Text(text) if text.literal == Some(string.location())))
    })
}
