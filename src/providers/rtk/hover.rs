//! What a hover says of an endpoint and of a tag.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api::{Api, inventory};
use super::endpoints::Endpoint;
use super::names::EndpointKind;
use super::tag_values::tags_in;
use super::tags::TagType;
use super::trace::{End, member, trace_expr};
use crate::project::{Expr, Value, follow};
use crate::syntax::script::{Kind, Node, Property};
use crate::text::{Markdown, one_line};
use crate::workspace::{FilePath, Location, Snapshot};

const NAMES_SHOWN: usize = 20;
const REQUESTS_SHOWN: usize = 4;
const PROVIDES: &str = "providesTags";
const INVALIDATES: &str = "invalidatesTags";

pub fn endpoint(ws: &Snapshot, api: &Api, endpoint: &Endpoint) -> Markdown {
    let mut shown = Markdown::new();
    shown.text(&format!("{} ", endpoint.kind)).code(&endpoint.name);
    shown.text(&format!(" in {}", ws.display(&endpoint.key.file)));
    for request in requests(ws, api, endpoint).iter().take(REQUESTS_SHOWN) {
        shown.paragraph().code(request);
    }
    if let Some(comment) = doc_comment(ws, &endpoint.key) {
        shown.paragraph().text(&comment);
    }
    list(&mut shown, "Provides tags", tag_names(ws, api, endpoint, PROVIDES));
    let invalidated = tag_names(ws, api, endpoint, INVALIDATES);
    if !invalidated.is_empty() {
        let queries = endpoints_with(ws, &api.family(ws), PROVIDES, &invalidated);
        list(&mut shown, "Invalidates tags", invalidated);
        list(&mut shown, "Invalidates queries", queries);
    }
    shown
}

pub fn tag(ws: &Snapshot, file: &FilePath, tag: &TagType) -> Markdown {
    let family: Vec<_> = inventory(ws, file).apis.iter().filter(|api| api.root() == tag.api).cloned().collect();
    let mut shown = Markdown::new();
    shown.text("tag ").code(&tag.name);
    for (title, option) in [("Provided by", PROVIDES), ("Invalidated by", INVALIDATES)] {
        list(&mut shown, title, endpoints_with(ws, &family, option, std::slice::from_ref(&tag.name)));
    }
    shown
}

fn list(shown: &mut Markdown, title: &str, mut names: Vec<SmolStr>) {
    let mut seen = FxHashSet::default();
    names.retain(|name| seen.insert(name.clone()));
    for (index, name) in names.iter().take(NAMES_SHOWN).enumerate() {
        if index == 0 { shown.paragraph().text(title).text(": ") } else { shown.text(", ") }.code(name);
    }
    if names.len() > NAMES_SHOWN {
        shown.text(&format!(" and {} more", names.len() - NAMES_SHOWN));
    }
}

/// The names of the endpoints that have any of the tags in an option.
fn endpoints_with(ws: &Snapshot, family: &[Api], option: &str, tags: &[SmolStr]) -> Vec<SmolStr> {
    let mut names = Vec::new();
    // An api that a later link builds on has that link's changes too.
    let is_built_on = |api: &Api| {
        let extends = |other: &Api| other.chain().iter().rev().skip(1).any(|link| link.call == api.last().call);
        family.iter().any(extends)
    };
    for api in family.iter().filter(|api| !is_built_on(api)) {
        let has_tag = |endpoint: &&Endpoint| tag_names(ws, api, endpoint, option).iter().any(|tag| tags.contains(tag));
        names.extend(api.endpoints().filter(has_tag).map(|endpoint| endpoint.name.clone()));
    }
    names.sort();
    names
}

fn tag_names(ws: &Snapshot, api: &Api, endpoint: &Endpoint, name: &str) -> Vec<SmolStr> {
    option(ws, api, endpoint, name).iter().flat_map(|value| tags_in(ws, value)).map(|tag| tag.name).collect()
}

/// An option of an endpoint, as the last `enhanceEndpoints` of the chain leaves it.
fn option(ws: &Snapshot, api: &Api, endpoint: &Endpoint, name: &str) -> Option<Expr> {
    // A helper's call is kept as it is written, for the sake of its arguments.
    let read =
        |object: &Expr| object.node().property(name).map(|v| object.with(v)).or_else(|| member(ws, object, name));
    let mut enhancers = api.chain().iter().rev().filter(|link| link.endpoints.all.is_empty());
    let enhanced = enhancers.find_map(|link| {
        let call = link.call.load(ws)?;
        let changes = member(ws, &call.with(call.node().arguments().next()?), "endpoints")?;
        read(&member(ws, &changes, &endpoint.name)?)
    });
    enhanced.or_else(|| read(&endpoint.definition.as_ref()?.load(ws)?))
}

/// A line such as `GET books/${id}` for each thing that `query` returns.
fn requests(ws: &Snapshot, api: &Api, endpoint: &Endpoint) -> Vec<String> {
    let query = option(ws, api, endpoint, "query").and_then(|query| trace_expr(ws, &query).into_value());
    let Some(query) = query else { return Vec::new() };
    let usual_method = sends_with_fetch(ws, api).then(|| "GET".to_owned());
    let request = |result: Node<'_>| {
        let result = constant(ws, query.with(result));
        let (method, url) = match result.node().of_kind(Kind::Object) {
            Some(object) => {
                let is_plain = object.properties().all(|property| matches!(property, Property::Named { .. }));
                let method = object.property("method").map(|method| source_of(ws, result.with(method)));
                (method.or(usual_method.clone().filter(|_| is_plain)), result.with(object.property("url")?))
            }
            // A call may give a whole request.
            None if result.node().kind() == Kind::CallExpression => (None, result),
            None => (usual_method.clone(), result),
        };
        Some(method.into_iter().chain([source_of(ws, url)]).collect::<Vec<_>>().join(" "))
    };
    let results = query.node().returned().into_iter().flat_map(|result| result.branches().unwrap_or(vec![result]));
    results.filter_map(request).collect()
}

/// The string or object that a name stands for, or else the expression itself.
fn constant(ws: &Snapshot, expr: Expr) -> Expr {
    let is_literal = |value: &Expr| matches!(value.node().kind(), Kind::String | Kind::TemplateString | Kind::Object);
    follow(ws, &expr).and_then(Value::into_expr).filter(is_literal).unwrap_or(expr)
}

fn source_of(ws: &Snapshot, expr: Expr) -> String {
    let value = constant(ws, expr);
    one_line(value.node().name_span().of(value.node().script().text()))
}

/// Whether the base query is `fetchBaseQuery`, or stands in a file that wraps it.
fn sends_with_fetch(ws: &Snapshot, api: &Api) -> bool {
    let base_query = || {
        let call = api.first().call.load(ws)?;
        member(ws, &call.with(call.node().arguments().next()?), "baseQuery")
    };
    base_query().is_some_and(|base| {
        let maker = base.node().callee().map(|callee| trace_expr(ws, &base.with(callee)));
        match maker {
            Some(maker) if matches!(maker.end, End::Package { .. }) => {
                maker.path.last().is_some_and(|name| name == "fetchBaseQuery" || name == "retry")
            }
            _ => base.node().script().text().contains("fetchBaseQuery"),
        }
    })
}

/// The text of the `/** … */` just before a key.
fn doc_comment(ws: &Snapshot, key: &Location) -> Option<String> {
    let document = ws.document(&key.file)?;
    let comments = document.script().comments();
    let comment = comments[..comments.partition_point(|comment| comment.end <= key.span.start)].last()?;
    let gap = document.text().get(comment.end as usize..key.span.start as usize)?;
    if !matches!(gap.trim(), "" | "'" | "\"") {
        return None;
    }
    let body = comment.of(document.text()).strip_prefix("/**")?.strip_suffix("*/")?.replace("\r\n", "\n");
    let lines: Vec<_> = body.split(['\n', '\r']).map(|line| line.trim().trim_start_matches('*').trim()).collect();
    Some(lines.join("\n").trim().to_owned())
}

/// A few words for a list of completions.
pub fn summary(endpoint: &Endpoint) -> String {
    match endpoint.kind {
        EndpointKind::Unknown => endpoint.name.to_string(),
        kind => format!("{kind} {}", endpoint.name),
    }
}
