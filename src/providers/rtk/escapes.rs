//! How far an api reaches: the files that pass it on, and where it gets that no mention shows.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::api::{Api, inventory};
use super::api_calls::api_call_at;
use super::names::{EXTENDING_FUNCTIONS, Naming, endpoint_argument};
use super::{Rtk, endpoints_named_by, evaluator};
use crate::project::Sources;
use crate::providers::mentions;
use crate::semantics::{Eval, Expr, Flow, Key, Linker, NodeRef, Use, UseKind, exports_of, receivers};
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

/// They are given a whole api or module, and use no endpoint that the call does not name. They are
/// from the API references of Redux Toolkit, Jest and Vitest.
const HARMLESS_RECEIVERS: [&str; 5] = ["combineSlices", "inject", "spyOn", "mocked", "ApiProvider"];

#[derive(Default)]
pub struct ApiReach {
    /// The files that export the api or a part of it.
    pub holders: FxHashSet<FilePath>,
    /// The holders, and the files that import one.
    pub users: FxHashSet<FilePath>,
    /// Each hides the names of endpoints, or those of hooks.
    pub gaps: Vec<Gap>,
    /// Whether some code picks an endpoint by a name that cannot be determined.
    pub is_indexed: bool,
    /// Whether a mock of a holder has keys that do not lead back to it.
    pub has_opaque_mock: bool,
}

/// The part of an api that is being followed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ApiPart {
    Whole,
    /// `api.endpoints`
    Endpoints,
    /// `api.util`
    Util,
    /// `api.injectEndpoints`, which gives the api again.
    Extender,
    /// A function that takes the name of an endpoint at this position.
    Naming(usize),
    /// `api.util.upsertQueryEntries`
    Upsert,
}

impl ApiReach {
    /// The gaps at which the api as a whole gets out of sight.
    pub fn leaks(&self) -> impl Iterator<Item = &Gap> {
        self.gaps.iter().filter(|gap| gap.may_hide.is_any())
    }
}

pub fn reach(ws: &Snapshot, api: &Api) -> Arc<ApiReach> {
    // All the calls of one api share an answer, as they add to the same object. A call in an ignored file cannot be
    // found from the first one.
    let is_listed =
        inventory(ws, &api.last().call.file).iter_ignoring_gaps().any(|it| it.last().call == api.last().call);
    let is_shared = is_listed && api.chain().iter().all(|call| !ws.is_ignored_or_generated(&call.call.file));
    let NodeRef { file, node } = if is_shared { &api.first().call } else { &api.last().call };
    ws.memo_with(file, node, |ws, file, &node| {
        let call = api_call_at(ws, &NodeRef { file: file.clone(), node });
        call.map(|call| find_reach(ws, &Api::ending_in(ws, call))).unwrap_or_default()
    })
}

fn find_reach(ws: &Snapshot, api: &Api) -> ApiReach {
    let (mut eval, mut flow, mut reach) =
        (evaluator(ws).trusting(HARMLESS_RECEIVERS), Flow::default(), ApiReach::default());
    for call in api.family(ws).iter().filter_map(|api| api.last().call.load(ws)) {
        flow.add(&call, ApiPart::Whole);
        reach.holders.insert(call.file);
    }
    let naming = Naming::of(ws, &api.last().call.file);
    while let Some((found, part)) = flow.next(&mut eval) {
        if matches!(found.kind, UseKind::Destructured { .. }) {
            reach.holders.insert(found.site.file.clone());
        }
        let gaps = follow(&mut eval, &mut flow, &naming, &found, part);
        let picks_by_name = !matches!(part, ApiPart::Whole | ApiPart::Extender) || found.key().is_some();
        reach.is_indexed |= picks_by_name && gaps.iter().any(|gap| gap.may_hide.is_any());
        reach.gaps.extend(gaps);
    }
    reach.gaps.extend(flow.into_gaps().into_iter().filter(|gap| !matches!(gap.why, Why::Unimported | Why::Published)));

    let imports = receivers(ws, &Sources, reach.holders.iter().map(|file| (file.clone(), Vec::new())).collect());
    let importers = imports.found().iter().map(|(import, _)| &import.importer);
    reach.holders.extend(importers.filter(|file| exports_of(ws, file).passes_on()).cloned());
    reach.users =
        imports.found().iter().map(|(import, _)| import.importer.clone()).chain(reach.holders.clone()).collect();
    let mocks_holder = |file: &FilePath| {
        let leads_to_holder =
            |specifier: &str| Sources.scripts(ws, file, specifier).iter().any(|it| reach.holders.contains(it));
        ws.memo(file, opaque_mocks).iter().any(|specifier| leads_to_holder(specifier))
    };
    reach.has_opaque_mock = reach.users.iter().any(mocks_holder);
    reach.gaps.extend(imports.gaps);
    reach
}

fn opaque_mocks(ws: &Snapshot, file: &FilePath) -> Vec<smol_str::SmolStr> {
    let document = ws.may_hold(file, &["mock", "Mock"]).then(|| ws.document(file)).flatten();
    document.map(|document| evaluator(ws).opaque_mocks(&Expr::root(file, &document))).unwrap_or_default()
}

/// Goes on from one use, and returns the gaps that it leaves.
fn follow(eval: &mut Eval<'_>, flow: &mut Flow<ApiPart>, naming: &Naming, found: &Use, part: ApiPart) -> Vec<Gap> {
    let argument = |position| found.site.node().arguments().nth(position).map(|it| found.site.with(it));
    let names = match (part, &found.kind, found.key()) {
        (_, UseKind::Copied { .. }, _) => {
            flow.enter(found, part);
            return Vec::new();
        }
        (ApiPart::Extender, UseKind::Called, _) => {
            flow.enter(found, ApiPart::Whole);
            // `enhanceEndpoints` is given an object with their names, and `injectEndpoints` a function.
            let tables = argument(0)
                .map(|options| eval.at(&options, &[Key::named("endpoints")]).ignoring_gaps())
                .unwrap_or_default();
            let changes = tables
                .iter()
                .filter(|table| table.as_function().is_none())
                .flat_map(|it| eval.entries_of(it).ignoring_gaps());
            return changes
                .map(|it| (it.name, it.key.location()))
                .collect::<Vec<_>>()
                .into_iter()
                .filter_map(|(name, key)| unmentioned(eval.ws, &name, key))
                .collect();
        }
        (ApiPart::Naming(position), UseKind::Called, _) => {
            argument(position).map(|it| eval.strings(&it)).unwrap_or_default()
        }
        (ApiPart::Upsert, UseKind::Called, _) => {
            let names = argument(0).map(|list| eval.at(&list, &[Key::any(), Key::named("endpointName")]));
            names.unwrap_or_default().then(|name| eval.strings_of(&name))
        }
        (_, _, Some((key, true))) => eval.strings(key),
        (_, _, Some((key, false))) => {
            let name = key.node().name().unwrap_or_default();
            match (part, &*name, endpoint_argument(&name)) {
                (ApiPart::Whole, "endpoints", _) => flow.enter(found, ApiPart::Endpoints),
                (ApiPart::Whole, "util", _) => flow.enter(found, ApiPart::Util),
                (ApiPart::Whole, name, _) if EXTENDING_FUNCTIONS.contains(&name) => {
                    flow.enter(found, ApiPart::Extender)
                }
                (ApiPart::Util, "upsertQueryEntries", _) => flow.enter(found, ApiPart::Upsert),
                (ApiPart::Whole | ApiPart::Util, _, Some(position)) => flow.enter(found, ApiPart::Naming(position)),
                (ApiPart::Whole, name, _) if !naming.may_be_generated(name) => {}
                (ApiPart::Whole, name, _)
                    if found.site.node().is_assigned() && matches!(found.kind, UseKind::Member { .. }) =>
                {
                    return vec![Gap::new(key.location(), Why::Mutated).hiding_name(name)];
                }
                (ApiPart::Whole | ApiPart::Endpoints, name, _) => {
                    return Vec::from_iter(unmentioned(eval.ws, name, key.location()));
                }
                _ => {}
            }
            return Vec::new();
        }
        _ => return vec![found.gap(Why::Escapes)],
    };
    let (names, mut gaps) = names.into_parts();
    for name in names {
        gaps.extend(match name.literal {
            Some(literal) => unmentioned(eval.ws, &name.value, literal),
            None => Some(found.gap(Why::ComputedKey).hiding_name(&name.value)),
        });
    }
    gaps
}

/// A name that the api is seen to be asked for must be a mention that leads back to it.
fn unmentioned(ws: &Snapshot, name: &str, at: Location) -> Option<Gap> {
    let mentions = mentions::<Rtk>(ws, &at.file);
    let mention = mentions.binary_search_by_key(&at.span, |mention| mention.span).ok().map(|index| &mentions[index]);
    let is_followed = mention.is_some_and(|mention| endpoints_named_by(ws, &at.file, mention).is_some());
    (!is_followed).then(|| Gap::new(at, Why::Unexplained).hiding_name(name))
}
