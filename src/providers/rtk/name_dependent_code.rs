//! Finds code that tests the names of endpoints, such as `endpoint.startsWith('public')`. A rename would silently
//! change what that code does.

use super::api::Api;
use super::string_comparisons::meets_endpoint_name;
use crate::project::Sources;
use crate::semantics::{Expr, Linker};
use crate::syntax::Language;
use crate::syntax::script::{Kind, Node, Origin};
use crate::workspace::{FilePath, Location, Snapshot};

/// A place that would treat an endpoint in another way under its new name.
pub fn find(ws: &Snapshot, api: &Api, old: &str, new: &str) -> Option<Location> {
    let home = &api.first().call.file;
    let in_file = |file: &FilePath| {
        let document = ws.document(file)?;
        let root = Expr::root(file, &document);
        let is_compared = |node: &Node<'_>| {
            node.string_value().is_some_and(|it| it == new) && meets_endpoint_name(ws, &root.with(*node))
        };
        let mut nodes = document.script().nodes();
        nodes
            .find(|node| is_compared(node) || is_reported_name(*node) && tells_apart(*node, old, new))
            .map(|node| file.at(node.span()))
    };
    // A base query stands in the api's file, or in one that it imports.
    let document = ws.document(home)?;
    let specifiers = document.script().module_requests().filter_map(|request| request.specifier.string_value());
    let near = specifiers.flat_map(|specifier| Sources.scripts(ws, home, &specifier)).chain([home.clone()]);
    let spelling_it = ws.candidates(home, &[new, "endpointName"], Language::has_script).ignoring_gaps();
    let is_far_test = |file: &FilePath| {
        let is_about_requests = |name: Node<'_>| name.text() == "endpointName" || name.text().contains("BaseQuery");
        ws.may_hold(file, &["endpointName", "BaseQuery"])
            && ws.document(file).is_some_and(|it| {
                it.script().nodes().filter(|it| it.children().next().is_none()).any(is_about_requests)
            })
    };
    near.chain(spelling_it.into_iter().filter(is_far_test)).find_map(|file| in_file(&file))
}

/// `endpoint` of a function's second parameter, as a base query and `prepareHeaders` get it, or any `endpointName`.
fn is_reported_name(node: Node<'_>) -> bool {
    let (holder, name) = node.as_member().unwrap_or((node, node.text().into()));
    let is_second_parameter = || {
        let binding = holder.binding().filter(|_| holder.kind() == Kind::Identifier)?;
        let Origin::Parameter { function, .. } = binding.origin() else { return None };
        let parameter = function.parameters().nth(1).filter(|parameter| parameter.encloses(binding))?;
        // A parameter that is itself called `endpoint` is some other function's.
        (holder != node
            || parameter.descendants().any(|part| part.kind() == Kind::ObjectPattern)
            || parameter.kind() == Kind::ObjectPattern)
            .then_some(())
    };
    name == "endpointName" || name == "endpoint" && is_second_parameter().is_some()
}

fn tells_apart(name: Node<'_>, old: &str, new: &str) -> bool {
    let Some(user) = name.wrapped().parent() else { return false };
    // `/rpc/${endpoint}`
    let text =
        Some(user).filter(|it| it.kind() == Kind::TemplateString || it.as_binary().is_some_and(|it| it.1 == "+"));
    if text.is_some_and(|text| text.text().contains('/')) && name.text().ends_with("endpoint") {
        return true;
    }
    let call = user.as_member().and_then(|_| user.parent()).filter(|call| call.callee() == Some(user));
    let part = call.and_then(|call| call.arguments().next()?.string_value());
    match (call.and_then(Node::callee_name).as_deref(), part) {
        (Some("startsWith"), Some(part)) => old.starts_with(&*part) != new.starts_with(&*part),
        (Some("endsWith"), Some(part)) => old.ends_with(&*part) != new.ends_with(&*part),
        (Some("includes"), Some(part)) => old.contains(&*part) != new.contains(&*part),
        (Some("startsWith" | "endsWith" | "includes" | "match"), None) => true,
        _ => name.passed_to().and_then(Node::callee_name).is_some_and(|method| method == "test"),
    }
}
