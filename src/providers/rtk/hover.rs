//! What a hover says of an endpoint and of a tag.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api::{Api, inventory};
use super::endpoints::Endpoint;
use super::evaluator;
use super::names::EndpointKind;
use super::tags::{TagType, tags_in};
use crate::semantics::{Eval, Expr, Key, Value};
use crate::syntax::script::{Kind, Node};
use crate::text::{Markdown, one_line};
use crate::workspace::{FilePath, Known, Location, Snapshot};

const NAMES_SHOWN: usize = 20;
const REQUESTS_SHOWN: usize = 4;
pub const PROVIDES: &str = "providesTags";
pub const INVALIDATES: &str = "invalidatesTags";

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
    if !invalidated.is_empty() && can_invalidate(endpoint) {
        let queries = endpoints_with(ws, &api.family(ws), PROVIDES, &invalidated);
        list(&mut shown, "Invalidates tags", invalidated);
        list(&mut shown, "Invalidates queries", queries);
    }
    shown
}

pub fn tag(ws: &Snapshot, file: &FilePath, tag: &TagType) -> Markdown {
    let family: Vec<_> =
        inventory(ws, file).iter_ignoring_gaps().filter(|api| api.root() == tag.api).cloned().collect();
    let mut shown = Markdown::new();
    shown.text("tag ").code(&tag.name);
    for (title, option) in [("Provided by", PROVIDES), ("Invalidated by", INVALIDATES)] {
        list(&mut shown, title, endpoints_with(ws, &family, option, std::slice::from_ref(&tag.name)));
    }
    shown
}

/// RTK Query ignores the `invalidatesTags` of a query.
fn can_invalidate(endpoint: &Endpoint) -> bool {
    matches!(endpoint.kind, EndpointKind::Mutation | EndpointKind::Unknown)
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
        let has_effect = |endpoint: &&Endpoint| option == PROVIDES || can_invalidate(endpoint);
        let has_tag = |endpoint: &&Endpoint| tag_names(ws, api, endpoint, option).iter().any(|tag| tags.contains(tag));
        names.extend(api.endpoints().filter(has_effect).filter(has_tag).map(|endpoint| endpoint.name.clone()));
    }
    names.sort();
    names
}

fn tag_names(ws: &Snapshot, api: &Api, endpoint: &Endpoint, name: &str) -> Vec<SmolStr> {
    let mut eval = evaluator(ws).without_importer_search();
    let values = option(&mut eval, api, endpoint, name);
    tags_in(&mut eval, values).into_iter().map(|tag| tag.name).collect()
}

/// An option of an endpoint, as the last `enhanceEndpoints` of the chain leaves it.
fn option(eval: &mut Eval<'_>, api: &Api, endpoint: &Endpoint, name: &str) -> Known<Value> {
    let enhancers = api.chain().iter().rev().filter(|link| link.endpoints.all.is_empty());
    let enhanced =
        enhancers.filter_map(|link| Some((link.options(eval.ws)?, Key::path(&["endpoints", &endpoint.name, name]))));
    let own = endpoint.definition.iter().filter_map(|definition| Some((definition.load(eval.ws)?, Key::path(&[name]))));
    let places: Vec<_> = enhanced.chain(own).collect();
    let is_set = |values: &Known<Value>| values.found().iter().any(|value| !matches!(value, Value::Nothing));
    places.iter().map(|(options, keys)| eval.at(options, keys)).find(is_set).unwrap_or_default()
}

/// A line such as `GET books/${id}` for each thing that `query` returns.
fn requests(ws: &Snapshot, api: &Api, endpoint: &Endpoint) -> Vec<String> {
    let mut eval = evaluator(ws).without_importer_search();
    let queries = option(&mut eval, api, endpoint, "query").ignoring_gaps();
    let Some(query) = queries.iter().find_map(Value::as_function) else { return Vec::new() };
    let usual_method = sends_with_fetch(&mut eval, api).then(|| "GET".to_owned());
    let request = |result: Node<'_>| {
        let result = query.with(result);
        let (method, url) =
            match eval.values(&result).iter_ignoring_gaps().find_map(|value| value.as_literal(Kind::Object)) {
                Some(object) => {
                    let entries = eval.entries(object);
                    let entry = |name: &str| {
                        entries.found().iter().rfind(|entry| entry.name == name).map(|it| it.value.clone())
                    };
                    let method = entry("method").map(|method| source_of(&mut eval, &method));
                    (method.or(usual_method.clone().filter(|_| entries.is_sure())), entry("url")?)
                }
                // A call may give a whole request.
                None if result.node().kind() == Kind::CallExpression => (None, result),
                None => (usual_method.clone(), result),
            };
        Some(method.into_iter().chain([source_of(&mut eval, &url)]).collect::<Vec<_>>().join(" "))
    };
    let results = query.node().returned().into_iter().flat_map(|result| result.branches().unwrap_or(vec![result]));
    results.filter_map(request).collect()
}

/// The string or the template that an expression stands for, or else the expression as it is written.
fn source_of(eval: &mut Eval<'_>, expr: &Expr) -> String {
    let written = |expr: &Expr| one_line(expr.location().span.of(expr.document().text()));
    match eval.values(expr).only() {
        Some(Value::Text(text)) => one_line(&text.value),
        value => written(value.as_ref().and_then(|it| it.as_literal(Kind::TemplateString)).unwrap_or(expr)),
    }
}

/// Whether the base query is `fetchBaseQuery`, or stands in a file that wraps it.
fn sends_with_fetch(eval: &mut Eval<'_>, api: &Api) -> bool {
    let Some(options) = api.first().options(eval.ws) else { return false };
    eval.at(&options, &[Key::named("baseQuery")]).iter_ignoring_gaps().any(|base| {
        match (base.as_call(), base.as_function()) {
            (Some(call), _) => {
                let makers = eval.callees(call).ignoring_gaps();
                makers
                    .iter()
                    .any(|it| matches!(it.as_external().and_then(|it| it.name()), Some("fetchBaseQuery" | "retry")))
            }
            (_, function) => function.is_some_and(|function| {
                function.node().script().nodes_of(Kind::Identifier).any(|name| name.text() == "fetchBaseQuery")
            }),
        }
    })
}

/// The text of the `/** … */` just before a key.
fn doc_comment(ws: &Snapshot, key: &Location) -> Option<String> {
    let document = ws.document(&key.file)?;
    let doc = document.script().doc_before(key.span.start)?;
    let tags = doc.tags.iter().map(|tag| format!("\n@{} {}", tag.keyword, tag.text));
    Some(tags.fold(doc.description, |all, tag| all + &tag).trim().to_owned())
}

/// A few words for a list of completions.
pub fn summary(endpoint: &Endpoint) -> String {
    match endpoint.kind {
        EndpointKind::Unknown => endpoint.name.to_string(),
        kind => format!("{kind} {}", endpoint.name),
    }
}
