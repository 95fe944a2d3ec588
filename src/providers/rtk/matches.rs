//! Says whether a place that has the name of an endpoint, or of one of its hooks, may mean that endpoint.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::api::Api;
use super::endpoints::Endpoint;
use super::escapes::{ApiReach, reach};
use super::mentions::{ApiName, has_endpoint_member};
use super::names::Naming;
use super::resolve::{self, Spelling};
use super::sites::SiteForm;
use super::string_comparisons::{endpoint_of_cache_key, is_key_of_cache, meets_endpoint_name};
use super::{Rtk, evaluator, untracked_uses};
use crate::project::{Flavor, is_relative, resolve_file};
use crate::providers::{MatchReader, Reading, TextMatch, mentions};
use crate::semantics::{Expr, External, Source, Value};
use crate::syntax::Language;
use crate::syntax::markup::foreign_template;
use crate::syntax::script::keys::object_with_key;
use crate::syntax::script::{Field, Kind, Node};
use crate::workspace::{FilePath, Snapshot, Why};

pub struct EndpointReader<'a> {
    apis: Vec<ApiReader<'a>>,
}

impl<'a> EndpointReader<'a> {
    pub fn new(ws: &'a Snapshot, endpoints: &[&'a Endpoint]) -> Self {
        let reader = |(api, own): (Api, Vec<&'a Endpoint>)| ApiReader {
            ws,
            naming: Naming::of(ws, &api.last().call.file),
            reach: reach(ws, &api),
            own,
            endpoints: endpoints.iter().copied().collect(),
        };
        Self { apis: untracked_uses::by_api(ws, endpoints).into_iter().map(reader).collect() }
    }
}

impl MatchReader for EndpointReader<'_> {
    fn read(&self, found: &TextMatch<'_>) -> Reading {
        let apis = self.apis.iter().filter(|api| api.own.iter().any(|endpoint| endpoint.name == found.name));
        match apis.map(|api| api.read(found)).max() {
            None | Some(Suspicion::None) => Reading::Harmless,
            Some(Suspicion::Slight) => Reading::Unlikely(Why::Unexplained),
            Some(Suspicion::Real) => Reading::UNEXPLAINED,
        }
    }

    /// A variable may hold our hook or another, and the other would keep the old name.
    fn read_mention(&self, found: &TextMatch<'_>) -> Reading {
        self.read(found)
    }

    fn spellings(&self, name: &str) -> Vec<String> {
        let mut spellings = Vec::new();
        for api in &self.apis {
            let named = api.own.iter().filter(|endpoint| endpoint.name == name);
            spellings.extend(named.flat_map(|endpoint| endpoint.spellings(&api.naming)).map(String::from));
        }
        spellings
    }
}

/// Whether a place that spells an endpoint, and does not lead to it, may mean it all the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suspicion {
    None,
    /// It comes from a package that is not installed, which may turn out to be this one.
    Slight,
    Real,
}

impl Suspicion {
    fn when(holds: bool) -> Self {
        if holds { Self::Real } else { Self::None }
    }
}

struct ApiReader<'a> {
    ws: &'a Snapshot,
    naming: Naming,
    reach: Arc<ApiReach>,
    /// The endpoints of this api that the search is for.
    own: Vec<&'a Endpoint>,
    /// The same for all apis.
    endpoints: FxHashSet<&'a Endpoint>,
}

impl ApiReader<'_> {
    fn read(&self, found: &TextMatch<'_>) -> Suspicion {
        if found.file.language() == Language::Json {
            // A saved state has the keys of the cache, such as `"getUser(1)"`.
            return Suspicion::when(found.before().ends_with('"') && found.after().starts_with('('));
        }
        if !found.file.language().has_script() {
            let may_mean_it = self.naming.may_be_generated(found.written()) || found.text.contains("endpoints");
            return Suspicion::when(may_mean_it && self.ws.may_run(found.file, &[found.written()]));
        }
        let Some(document) = self.ws.document(found.file) else { return Suspicion::Real };
        if foreign_template(found.text, document.markup()).is_some_and(|template| template.contains(found.span)) {
            return Suspicion::Real;
        }
        let Some(innermost) = document.script().innermost(found.span) else { return Suspicion::None };
        let around = || std::iter::once(innermost).chain(innermost.ancestors());
        if around().take(2).any(|node| node.kind() == Kind::Regex) {
            return Suspicion::when(found.text.contains("endpoint"));
        }
        if let Some(key) = around().take(2).find(|node| endpoint_of_cache_key(*node) == Some(found.name)) {
            return Suspicion::when(!is_test_title(key));
        }
        let root = Expr::root(found.file, &document);
        let named = around().take(3).filter(|node| node.name_span() == found.span);
        named.map(|node| self.doubt(&root.with(node), found.written())).max().unwrap_or(Suspicion::None)
    }

    fn doubt(&self, place: &Expr, word: &str) -> Suspicion {
        let (file, node, is_hook) = (&place.file, place.node(), self.naming.may_be_generated(word));
        if !is_hook && is_key_of_cache(self.ws, place) {
            return Suspicion::Real;
        }
        let name = ApiName::at(&mut evaluator(self.ws), place);
        let is_key = object_with_key(node).is_some() && name.as_ref().is_none_or(|name| name.form != SiteForm::StandIn);
        if is_hook && is_manual_mock(file, &self.reach) || is_key && self.may_be_key_for_endpoint(place, is_hook) {
            return Suspicion::Real;
        }
        if let Some(name) = name {
            return self.doubt_of_name(place, &name, is_hook);
        }
        if node.string_value().is_none() || matches!(node.field(), Field::Key | Field::Source) || is_test_title(node) {
            return Suspicion::None;
        }
        // As in `Pick<typeof api, 'useGetBookQuery'>`.
        let is_type = node.parent().is_some_and(|parent| parent.kind() == Kind::LiteralType);
        let may_be_carried_to_api = self.reach.is_indexed || self.reach.leaks().any(|gap| gap.at.file == *file);
        let may_be_type_of_api = is_type && (is_hook || self.reach.users.contains(file));
        let is_compared = || !is_hook && meets_endpoint_name(self.ws, place);
        Suspicion::when(may_be_carried_to_api || may_be_type_of_api || is_compared())
    }

    /// For a key of an object that is not known to stand in for anything.
    fn may_be_key_for_endpoint(&self, key: &Expr, is_hook: bool) -> bool {
        if is_hook {
            return self.reach.has_opaque_mock;
        }
        self.endpoints.iter().all(|endpoint| endpoint.key != key.location()) && meets_endpoint_name(self.ws, key)
    }

    fn is_built_by(&self, call: &Expr) -> bool {
        let definition = call.node().arguments().next().map(|it| call.with(it).node_ref());
        definition.is_some() && self.endpoints.iter().any(|endpoint| endpoint.definition == definition)
    }

    fn doubt_of_name(&self, place: &Expr, name: &ApiName, is_hook: bool) -> Suspicion {
        let (ws, file, node) = (self.ws, &place.file, place.node());
        let values = name.values(ws, file);
        let mut named: Vec<_> =
            values.found().iter().map(|value| (value, resolve::of_value(ws, file, name, value))).collect();
        named.retain(|(value, _)| !matches!(value, Value::Nothing));
        let mut ours = named.iter().filter_map(|(_, named)| named.as_ref());
        let is_ours = |named: &resolve::NamedEndpoints| named.endpoints.iter().any(|it| self.endpoints.contains(it));
        if ours.clone().any(is_ours) {
            let is_mention = mentions::<Rtk>(ws, file).binary_search_by_key(&name.span, |it| it.span).is_ok();
            // Anything else that the name may be would keep the old spelling.
            let is_only_ours = values.is_sure() && named.iter().all(|(_, named)| named.as_ref().is_some_and(is_ours));
            return Suspicion::when(ours.any(|named| named.spelling != Spelling::Own) && !(is_mention && is_only_ours));
        }
        let is_in_table = |path: &[smol_str::SmolStr]| path.iter().any(|member| member == "endpoints");
        let follows_table = node.parent().is_some_and(|access| access.text().contains("endpoints"));
        let looks_ours = is_hook || follows_table || name.form == SiteForm::Argument || has_endpoint_member(node);
        let escapes = self.reach.leaks().next().is_some();
        let of_value = |value: &Value| match value.as_external() {
            Some(External { source: Source::Call(call), .. })
                if name.form != SiteForm::Variable && self.is_built_by(call) =>
            {
                Suspicion::Real
            }
            Some(External { source: Source::Call(call), path, .. }) if path.is_empty() => Suspicion::when(
                is_hook && self.reach.has_opaque_mock && node.binding() == Some(node) && is_fake(call.node()),
            ),
            Some(external) if looks_ours || is_in_table(&external.path) => match external.specifier() {
                Some(specifier) if resolve_file(ws, &external.at.file, specifier, Flavor::Script).is_some() => {
                    Suspicion::None
                }
                Some(specifier) => Suspicion::when(may_be_alias(specifier, &self.reach)).max(Suspicion::Slight),
                // An api that lacks the name may have been built on ours.
                None => Suspicion::when(
                    Api::behind(ws, value).map_or(escapes || is_in_table(&external.path), |api| api.hooks().is_none()),
                ),
            },
            _ => Suspicion::None,
        };
        // A parameter may be given the api, though no caller is in sight.
        let may_be_given =
            follows_table || if is_hook { self.reach.users.contains(file) } else { self.reach.is_indexed };
        let is_member =
            name.form != SiteForm::Variable || is_hook && values.gaps.iter().any(|gap| gap.why == Why::Unresolved);
        let may_be_ours = may_be_given || looks_ours && escapes;
        let of_gaps = Suspicion::when(!values.is_sure() && is_member && may_be_ours);
        named
            .iter()
            .filter(|(_, named)| named.is_none())
            .map(|(value, _)| of_value(value))
            .fold(of_gaps, Suspicion::max)
    }
}

fn is_test_title(string: Node<'_>) -> bool {
    let callee = string.passed_to().and_then(Node::callee);
    callee.is_some_and(|callee| matches!(callee.text().split('.').next(), Some("describe" | "it" | "test")))
}

/// Whether a call is one of a test runner, as `jest.fn()` is.
fn is_fake(call: Node<'_>) -> bool {
    call.callee().is_some_and(|callee| matches!(callee.text().split('.').next(), Some("jest" | "vi")))
}

fn is_manual_mock(file: &FilePath, reach: &ApiReach) -> bool {
    let folder = file.folder();
    let is_mocked = |holder: &FilePath| holder.folder() == folder.folder() && holder.file_stem() == file.file_stem();
    folder.name() == "__mocks__" && reach.holders.iter().any(is_mocked)
}

/// Whether a specifier that leads nowhere may name a file by a rule that we do not know, rather than a package.
fn may_be_alias(specifier: &str, reach: &ApiReach) -> bool {
    let last = specifier.rsplit('/').next().unwrap_or_default();
    let is_named =
        |holder: &FilePath| holder.file_stem().is_some_and(|stem| stem == last) || holder.folder().name() == last;
    is_relative(specifier)
        || specifier.starts_with("@/")
        || specifier.starts_with(['~', '#', '$'])
        || reach.holders.iter().any(is_named)
}
