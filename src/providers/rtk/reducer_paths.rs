//! Two apis of one store that have the same `reducerPath`. One reducer then replaces the other.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::api::{Api, inventory};
use super::evaluator;
use crate::providers::Diagnostic;
use crate::semantics::{Expr, Key, NodeRef, Value};
use crate::syntax::Language;
use crate::syntax::script::{Field, Kind, Node};
use crate::workspace::is_test;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Location, Snapshot};

const DEFAULT_PATH: &str = "api";
const COMBINES_SLICES: &str = "combineSlices";

pub fn check(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let check_api = |api: &Api| {
        let (path, place) = path_of(ws, api).filter(|_| api.chain().len() == 1)?;
        let all = inventory(ws, file);
        let has_same_path = |other: &&Api| {
            other.chain().len() == 1
                && other.root() != api.root()
                && path_of(ws, other).is_some_and(|(own, _)| own == path)
        };
        // Looking for the store takes a search, and few apis share a path.
        let mut rivals = all.iter_ignoring_gaps().filter(has_same_path);
        let rival = rivals.find(|rival| is_added_after(ws, &api.first().call, &rival.first().call))?;
        let other = ws.display_line(&rival.first().call.file.at(rival.first().span));
        let message = format!(
            "The api at {other} is in the same store, and has the `reducerPath` `{path}` too. Give each api its own."
        );
        Some(Diagnostic::new(Code::DuplicateReducerPath, place.span, message))
    };
    Api::all_in(ws, file).iter().filter_map(check_api).collect()
}

/// The path of an api whose `createApi` is in sight, and the place in that call's file that says it.
fn path_of(ws: &Snapshot, api: &Api) -> Option<(SmolStr, Location)> {
    api.hooks()?;
    let (call, options) = (api.first().call.load(ws)?, api.first().options(ws)?);
    let mut eval = evaluator(ws).without_importer_search().trusting(call.node().callee_name());
    let written = options.node().property("reducerPath").or(call.node().callee())?;
    let place = call.with(written).location();
    let (values, gaps) = eval.at(&options, &[Key::named("reducerPath")]).into_parts();
    match &values[..] {
        // A function that makes apis is called with other options each time.
        _ if !gaps.is_empty() || call.node().enclosing_function().is_some() => None,
        [] | [Value::Nothing] => Some((DEFAULT_PATH.into(), place)),
        [Value::Text(path)] => Some((path.value.clone(), place)),
        _ => None,
    }
}

fn is_added_after(ws: &Snapshot, later: &NodeRef, earlier: &NodeRef) -> bool {
    let files = ws.candidates(&later.file, &["reducer", "middleware", COMBINES_SLICES], Language::has_script);
    let is_in_order = |apis: &Vec<NodeRef>| {
        let position = |call| apis.iter().position(|it| it == call);
        position(earlier).zip(position(later)).is_some_and(|(earlier, later)| earlier < later)
    };
    files
        .iter_ignoring_gaps()
        .filter(|file| !is_test(file))
        .any(|file| ws.memo(file, stores_in).iter().any(is_in_order))
}

/// The `createApi` calls whose reducers or middlewares stand side by side, in one object or in one list.
fn stores_in(ws: &Snapshot, file: &FilePath) -> Vec<Vec<NodeRef>> {
    let is_store = ws.may_hold(file, &[".reducer", ".middleware", COMBINES_SLICES]);
    let Some(document) = is_store.then(|| ws.document(file)).flatten() else { return Vec::new() };
    let (root, mut by_holder) = (Expr::root(file, &document), FxHashMap::<_, Vec<NodeRef>>::default());
    for (holder, api) in document.script().nodes().filter_map(api_in_store) {
        let values = evaluator(ws).without_importer_search().values(&root.with(api)).ignoring_gaps();
        if let [only] = &values[..] {
            by_holder.entry(holder.id()).or_default().extend(Api::behind(ws, only).map(|api| api.first().call.clone()));
        }
    }
    by_holder.into_values().collect()
}

/// For `api.reducer`, `api.middleware` or an argument of `combineSlices`: what holds it, and the api.
fn api_in_store(node: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    if let Some(call) = node.passed_to().filter(|call| call.callee_name().is_some_and(|it| it == COMBINES_SLICES)) {
        return Some((call, node));
    }
    let (api, member) = node.as_member()?;
    let holder = match &*member {
        "reducer" => node.wrapped().parent_as(Kind::Pair, Field::Value)?.parent()?,
        "middleware" => node.passed_to().or(node.wrapped().parent()?.of_kind(Kind::Array))?,
        _ => return None,
    };
    Some((holder, api))
}
