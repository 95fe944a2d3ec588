//! What RTK Query itself reports only in the console: an endpoint that is injected twice, and a tag
//! that is not declared.

use smol_str::SmolStr;

use super::api::{Api, ApiRoot, ignored_apis, inventory};
use super::api_calls::{ApiCall, BaseApi};
use super::endpoints::Endpoint;
use super::escapes::reach;
use super::{evaluator, tags};
use crate::project::manifest::Manifest;
use crate::project::{layers, without_extension};
use crate::providers::{Diagnostic, Findings, Fix, Proof};
use crate::semantics::{Eval, Key};
use crate::syntax::script::{Kind, Node, NodeId};
use crate::text::{Span, TextEdit};
use crate::workspace::is_test;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

pub fn check(ws: &Snapshot, file: &FilePath) -> Findings {
    let dropped: Vec<Diagnostic> = Api::all_in(ws, file).iter().flat_map(|api| dropped_endpoints(ws, api)).collect();
    [dropped.into(), unknown_tags(ws, file)].into_iter().collect()
}

fn dropped_endpoints(ws: &Snapshot, api: &Api) -> Vec<Diagnostic> {
    let (link, file) = (api.last(), &api.last().call.file);
    if link.may_override || link.endpoints.all.is_empty() || matches!(link.base, BaseApi::New(_)) {
        return Vec::new();
    }
    let before = &api.chain()[..api.chain().len() - 1];
    let family = if is_always_run(ws, link) { api.family(ws) } else { Vec::new() };
    // What is built on this link comes after it, and gets the warning itself.
    let is_beside = |other: &&Api| {
        let is_in_same_chain = other.chain().iter().any(|it| it.call == link.call);
        if is_in_same_chain || other.last().may_override {
            return false;
        }
        let shares_a_name = other.last().endpoints.all.iter().any(|it| link.endpoints.named(&it.name).next().is_some());
        shares_a_name && is_always_run(ws, other.last()) && are_loaded_together(ws, file, &other.last().call.file)
    };
    let beside: Vec<&ApiCall> = family.iter().filter(is_beside).map(Api::last).collect();
    let dropped = |endpoint: &Endpoint| {
        let namesake = |link: &ApiCall| link.endpoints.named(&endpoint.name).find(|it| it.key != endpoint.key).cloned();
        let name = &endpoint.name;
        let message = match before.iter().find_map(|link| namesake(link)) {
            Some(first) => {
                format!(
                    "The api has `{name}` already, at {}, so RTK Query ignores this one.",
                    ws.display_line(&first.key)
                )
            }
            None => {
                let other = beside.iter().find_map(|link| namesake(link))?;
                let is_first = other.key.file == *file && endpoint.key.span < other.key.span;
                let place = (!is_first).then(|| ws.display_line(&other.key))?;
                format!("`{name}` is injected at {place} too, and RTK Query ignores the one that is loaded second.")
            }
        };
        let mut diagnostic = Diagnostic::new(Code::DuplicateEndpoint, endpoint.key.span, message);
        diagnostic.fixes.extend(override_fix(ws, link));
        Some(diagnostic)
    };
    link.endpoints.all.iter().filter(|endpoint| endpoint.key.file == *file).filter_map(dropped).collect()
}

/// At the top of a file that is part of the app.
fn is_always_run(ws: &Snapshot, link: &ApiCall) -> bool {
    let is_conditional = |outer: Node<'_>| {
        outer.kind() == Kind::StatementBlock || outer.kind().is_function() || outer.branches().is_some()
    };
    !is_test(&link.call.file) && link.call.load(ws).is_some_and(|call| !call.node().ancestors().any(is_conditional))
}

/// Two apps may share an api, and a layer or a platform may have a file in place of another.
fn are_loaded_together(ws: &Snapshot, own: &FilePath, other: &FilePath) -> bool {
    let package = |file| Manifest::nearest(ws, file).map(|manifest| manifest.folder);
    let stem = |file: &FilePath| without_extension(without_extension(file.name())).to_owned();
    let layers::Counterparts { below, above } = layers::counterparts(ws, own);
    let is_twin =
        own.folder() == other.folder() && stem(own) == stem(other) || below.iter().chain(&above).any(|it| it == other);
    own == other || !is_twin && package(own) == package(other)
}

fn override_fix(ws: &Snapshot, link: &ApiCall) -> Option<Fix> {
    let options = link.options(ws)?;
    let object = options.node().of_kind(Kind::Object)?;
    let edit = match object.property("overrideExisting") {
        Some(value) if matches!(value.kind(), Kind::False | Kind::String) => TextEdit::replace(value.span(), "true"),
        Some(_) => return None,
        None => insert_first(options.document().source(), object, "overrideExisting: true"),
    };
    Some(Fix::new("Add `overrideExisting: true`".into(), &options.file, vec![edit]))
}

/// Before the first entry of an object or a list, on a line of its own if that has one.
fn insert_first(source: &crate::text::Source, holder: Node<'_>, entry: &str) -> TextEdit {
    let Some(first) = holder.first_child().map(|it| it.span().start) else {
        return TextEdit::insert(holder.span().start + 1, entry);
    };
    let is_on_own_line = source.line_at(first).start > holder.span().start;
    let space = if is_on_own_line { format!("{}{}", source.line_end(), source.indent_at(first)) } else { " ".into() };
    TextEdit::insert(first, format!("{entry},{space}"))
}

fn unknown_tags(ws: &Snapshot, file: &FilePath) -> Findings {
    let unknown = |used: tags::WrittenTag| {
        let [ApiRoot::Call(root)] = &used.apis[..] else { return None };
        // Nearly each tag is among those of `createApi`. Finding all the others means following the api through the app.
        if ws.memo_with(&root.file, &root.node, own_tags).contains(&used.name) {
            return None;
        }
        let declared = ws.memo_with(&root.file, &root.node, declared_tags);
        if declared.found().contains(&used.name) {
            return None;
        }
        let proof = match Proof::new(Code::UnknownTag, used.span, [used.name.as_str()], &declared.gaps) {
            Ok(proof) => proof,
            Err(unchecked) => return Some(Findings::from(unchecked)),
        };
        let message = format!("The cache tag `{}` is not among the `tagTypes` of its api.", used.name);
        let respell = |name: &str| {
            (used.is_literal && !name.contains(['\'', '"', '`', '\\']))
                .then(|| vec![TextEdit::replace(used.span, name)])
        };
        let known = declared.found().iter().map(SmolStr::as_str);
        let mut diagnostic = proof.report(message).suggest(file, &used.name, known, respell);
        diagnostic.fixes.extend(declare_fix(ws, root, &used.name));
        Some(vec![diagnostic].into())
    };
    tags::written_in(ws, file).into_iter().filter_map(unknown).collect()
}

fn api_at(ws: &Snapshot, file: &FilePath, node: NodeId) -> Option<Api> {
    Api::all_in(ws, file).into_iter().find(|api| api.last().call.node == node)
}

/// The tags that the calls of an api are seen to declare.
fn own_tags(ws: &Snapshot, file: &FilePath, &node: &NodeId) -> Vec<SmolStr> {
    let family = api_at(ws, file, node).map(|api| api.family(ws)).unwrap_or_default();
    family.iter().flat_map(|api| tags_of_call(evaluator(ws).without_importer_search(), api).ignoring_gaps()).collect()
}

fn tags_of_call(mut eval: Eval<'_>, api: &Api) -> Known<SmolStr> {
    let Some(options) = api.last().options(eval.ws) else { return Known::default() };
    let key = if matches!(api.last().base, BaseApi::New(_)) { "tagTypes" } else { "addTagTypes" };
    let mut names = eval.at(&options, &[Key::named(key), Key::any()]).then(|tag| eval.strings_of(&tag));
    names.gaps.extend(options.node().syntax_error().map(|span| Gap::new(options.file.at(span), Why::Unparsed)));
    names.map(|name| name.value)
}

/// All that any call may add at run time, even one whose api cannot be determined.
fn declared_tags(ws: &Snapshot, file: &FilePath, &node: &NodeId) -> Known<SmolStr> {
    let Some(api) = api_at(ws, file, node).filter(|api| api.hooks().is_some()) else {
        return Known::gap(file.at(Span::default()), Why::Unresolved);
    };
    let (inventory, reach) = (inventory(ws, file), reach(ws, &api));
    let ignored = ignored_apis(ws, reach.users.iter().cloned().collect());
    let is_kin = |other: &&Api| other.root() == api.root() || matches!(other.first().base, BaseApi::Unknown);
    let of_link = |other: &Api| tags_of_call(evaluator(ws), other);
    let mut known: Known<SmolStr> =
        [&api].into_iter().chain(inventory.found()).chain(&ignored).filter(is_kin).map(of_link).collect();
    known.gaps.extend_from_slice(&inventory.gaps);
    // A package that is handed the api may enhance it.
    known.gaps.extend(reach.leaks().filter(|gap| gap.why == Why::Escapes).cloned());
    known.sorted()
}

fn declare_fix(ws: &Snapshot, root: &crate::semantics::NodeRef, name: &str) -> Option<Fix> {
    let call = root.load(ws).filter(|_| !name.contains(['\'', '"', '\\', '\n']))?;
    let list = call.node().arguments().next()?.property("tagTypes")?.of_kind(Kind::Array)?;
    let quote = if list.text().contains('"') { '"' } else { '\'' };
    let edit = insert_first(call.document().source(), list, &format!("{quote}{name}{quote}"));
    Some(Fix::new(format!("Add `{name}` to `tagTypes`"), &call.file, vec![edit]))
}
