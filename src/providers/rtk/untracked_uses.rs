//! The places that may use an endpoint with no mention to show for it.
//!
//! An endpoint's name is a word of the code, never data. So once each place that spells it has been
//! looked at, an api that escapes may still use the endpoint, but cannot be broken by its rename.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::api::Api;
use super::api_calls::Hooks;
use super::endpoints::Endpoint;
use super::escapes::{Reach, reach};
use super::mentions::{ApiName, has_endpoint_member};
use super::names::Naming;
use super::resolve::{self, Spelling};
use super::sites::Form;
use super::string_comparisons::{endpoint_of_cache_key, is_key_of_cache, meets_endpoint_name};
use super::{Rtk, evaluator};
use crate::project::{Flavor, is_relative, packages, resolve_file};
use crate::providers::mentions;
use crate::semantics::{Expr, External, Source, Value};
use crate::syntax::Language;
use crate::syntax::markup::foreign_template;
use crate::syntax::script::keys::object_with_key;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub fn find(ws: &Snapshot, endpoints: &[&Endpoint]) -> Vec<Gap> {
    let mut by_api = FxHashMap::<_, (Api, Vec<&Endpoint>)>::default();
    for endpoint in endpoints {
        for api in Api::declaring(ws, &endpoint.key) {
            by_api.entry(api.root()).or_insert_with(|| (api, Vec::new())).1.push(endpoint);
        }
    }
    let mut gaps: Vec<Gap> = by_api.values().flat_map(|(api, own)| of_api(ws, api, own, endpoints)).collect();
    gaps.sort_by(|a, b| a.at.cmp(&b.at));
    gaps
}

/// Those that may hide a use of any endpoint.
pub fn wide_gaps(ws: &Snapshot, api: &Api) -> Vec<Gap> {
    let (file, first) = (&api.last().call.file, api.first());
    // Without its `createApi`, neither its other users nor the names of its hooks are known.
    let unknown_hooks = match api.hooks() {
        None => Some(Why::Unresolved),
        Some(Hooks::Any) if Naming::of(ws, file).custom.is_empty() => Some(Why::RunTime),
        Some(_) => None,
    };
    let mut gaps = Vec::from_iter(unknown_hooks.map(|why| Gap::new(first.call.file.at(first.span), why)));
    gaps.extend(packages::publisher(ws, file).map(|manifest| Gap::new(manifest.at(Span::default()), Why::Published)));
    gaps.extend(reach(ws, api).leaks().cloned());
    gaps.into_iter().map(Gap::without_spellings).collect()
}

/// `own` are the api's among `all` that are asked about.
fn of_api(ws: &Snapshot, api: &Api, own: &[&Endpoint], all: &[&Endpoint]) -> Vec<Gap> {
    let (reach, naming) = (reach(ws, api), Naming::of(ws, &api.last().call.file));
    let spellings: Vec<_> =
        own.iter().flat_map(|it| it.spellings(&naming).into_iter().map(|word| (word, &it.name))).collect();
    let words: FxHashSet<&str> = spellings.iter().map(|(word, _)| word.as_str()).collect();
    let judge = Judge { ws, naming, endpoints: all.iter().copied().collect(), reach: &reach };
    let in_file = |file: &FilePath| {
        let Some(document) = ws.document(file) else { return Vec::new() };
        let root = Expr::root(file, &document);
        let gap = |node: Node<'_>| {
            let cached = endpoint_of_cache_key(node).filter(|name| own.iter().any(|it| it.name == *name));
            let word = words.get(cached.unwrap_or(node.name_span().of(document.text())))?;
            let gap = Gap::new(file.at(node.name_span()), Why::Unexplained).hiding_name(word);
            match if cached.is_some() { Doubt::when(!is_test_title(node)) } else { judge.doubt(&root.with(node), word) }
            {
                Doubt::None => None,
                Doubt::Slight => Some(gap.without_spellings()),
                Doubt::Real => Some(gap),
            }
        };
        document.script().nodes().filter_map(gap).collect()
    };
    let files = ws.search(&api.last().call.file, &Vec::from_iter(&words), Language::has_script).found;
    let mut spelt: Vec<Gap> = files.par_iter().flat_map_iter(in_file).collect();
    for file in ws.search_unparsed(&api.last().call.file, &Vec::from_iter(&words)).iter().chain(&files) {
        spelt.extend(judge.in_unparsed_text(file, &words));
    }
    let narrow = spelt.iter().chain(reach.gaps.iter().filter(|gap| !gap.may_hide.is_any()));
    let by_endpoint = narrow.flat_map(|gap| {
        spellings.iter().filter(|(word, _)| gap.may_hide.matches(word)).map(|(_, name)| gap.clone().hiding_name(name))
    });
    by_endpoint.chain(wide_gaps(ws, api)).collect()
}

/// Whether a place that spells an endpoint, and does not lead to it, may mean it all the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    None,
    /// It comes from a package that is not installed, which may turn out to be this one.
    Slight,
    Real,
}

impl Doubt {
    fn when(holds: bool) -> Self {
        if holds { Self::Real } else { Self::None }
    }
}

struct Judge<'a> {
    ws: &'a Snapshot,
    naming: Naming,
    endpoints: FxHashSet<&'a Endpoint>,
    reach: &'a Reach,
}

impl Judge<'_> {
    fn doubt(&self, place: &Expr, word: &str) -> Doubt {
        let (file, node, is_hook) = (&place.file, place.node(), self.naming.may_be_generated(word));
        if !is_hook && is_key_of_cache(self.ws, place) {
            return Doubt::Real;
        }
        let name = ApiName::at(&mut evaluator(self.ws), place);
        let is_key = object_with_key(node).is_some() && name.as_ref().is_none_or(|name| name.form != Form::StandIn);
        if is_hook && is_manual_mock(file, self.reach) || is_key && self.may_be_key_for_endpoint(place, is_hook) {
            return Doubt::Real;
        }
        if let Some(name) = name {
            return self.doubt_of_name(place, &name, is_hook);
        }
        if node.string_value().is_none() || matches!(node.field(), Field::Key | Field::Source) || is_test_title(node) {
            return Doubt::None;
        }
        // As in `Pick<typeof api, 'useGetBookQuery'>`.
        let is_type = node.parent().is_some_and(|parent| parent.kind() == Kind::LiteralType);
        let may_be_carried_to_api = self.reach.is_indexed || self.reach.leaks().any(|gap| gap.at.file == *file);
        Doubt::when(
            may_be_carried_to_api
                || is_type && (is_hook || self.reach.users.contains(file))
                || !is_hook && meets_endpoint_name(self.ws, place),
        )
    }

    /// Spellings with no syntax tree to judge them by: in another language, a Pug template or a regular expression.
    fn in_unparsed_text(&self, file: &FilePath, spellings: &FxHashSet<&str>) -> Vec<Gap> {
        let Some(document) = self.ws.document(file) else { return Vec::new() };
        let text = document.text();
        let parts = if file.language().has_script() {
            let expressions = document.script().nodes_of(Kind::Regex).map(Node::span);
            expressions.filter(|_| text.contains("endpoint")).chain(foreign_template(text, document.markup())).collect()
        } else {
            vec![Span::new(0, text.len())]
        };
        let may_mean_it = |word: &&str| {
            self.naming.may_be_generated(word) || text.contains("endpoints") || file.language().has_script()
        };
        let spelt = parts
            .iter()
            .flat_map(|part| words(part.of(text)))
            .filter(|word| spellings.contains(word))
            .filter(may_mean_it);
        spelt.map(|word| Gap::new(file.at(Span::locate(text, word)), Why::Unexplained).hiding_name(word)).collect()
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

    fn doubt_of_name(&self, place: &Expr, name: &ApiName, is_hook: bool) -> Doubt {
        let (ws, file, node) = (self.ws, &place.file, place.node());
        let values = name.values(ws, file);
        let mut named: Vec<_> =
            values.found.iter().map(|value| (value, resolve::of_value(ws, file, name, value))).collect();
        named.retain(|(value, _)| !matches!(value, Value::Nothing));
        let mut ours = named.iter().filter_map(|(_, named)| named.as_ref());
        let is_ours = |named: &resolve::NamedEndpoints| named.endpoints.iter().any(|it| self.endpoints.contains(it));
        if ours.clone().any(is_ours) {
            let is_mention = mentions::<Rtk>(ws, file).binary_search_by_key(&name.span, |it| it.span).is_ok();
            // Anything else that the name may be would keep the old spelling.
            let is_only_ours = values.is_sure() && named.iter().all(|(_, named)| named.as_ref().is_some_and(is_ours));
            return Doubt::when(ours.any(|named| named.spelling != Spelling::Own) && !(is_mention && is_only_ours));
        }
        let is_in_table = |path: &[smol_str::SmolStr]| path.iter().any(|member| member == "endpoints");
        let follows_table = node.parent().is_some_and(|access| access.text().contains("endpoints"));
        let looks_ours = is_hook || follows_table || name.form == Form::Argument || has_endpoint_member(node);
        let escapes = self.reach.leaks().next().is_some();
        let of_value = |value: &Value| match value.as_external() {
            Some(External { source: Source::Call(call), .. })
                if name.form != Form::Variable && self.is_built_by(call) =>
            {
                Doubt::Real
            }
            Some(External { source: Source::Call(call), path, .. }) if path.is_empty() => Doubt::when(
                is_hook && self.reach.has_opaque_mock && node.binding() == Some(node) && is_fake(call.node()),
            ),
            Some(external) if looks_ours || is_in_table(&external.path) => match external.specifier() {
                Some(specifier) if resolve_file(ws, &external.at.file, specifier, Flavor::Script).is_some() => {
                    Doubt::None
                }
                Some(specifier) => Doubt::when(may_be_alias(specifier, self.reach)).max(Doubt::Slight),
                // An api that lacks the name may have been built on ours.
                None => Doubt::when(
                    Api::behind(ws, value).map_or(escapes || is_in_table(&external.path), |api| api.hooks().is_none()),
                ),
            },
            _ => Doubt::None,
        };
        // A parameter may be given the api, though no caller is in sight.
        let may_be_given =
            follows_table || if is_hook { self.reach.users.contains(file) } else { self.reach.is_indexed };
        let is_member =
            name.form != Form::Variable || is_hook && values.gaps.iter().any(|gap| gap.why == Why::Unresolved);
        let of_gaps = Doubt::when(!values.is_sure() && is_member && (may_be_given || looks_ours && escapes));
        named.iter().filter(|(_, named)| named.is_none()).map(|(value, _)| of_value(value)).fold(of_gaps, Doubt::max)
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

fn is_manual_mock(file: &FilePath, reach: &Reach) -> bool {
    let folder = file.folder();
    let is_mocked = |holder: &FilePath| holder.folder() == folder.folder() && holder.file_stem() == file.file_stem();
    folder.name() == "__mocks__" && reach.holders.iter().any(is_mocked)
}

/// Whether a specifier that leads nowhere may name a file by a rule that we do not know, rather than a package.
fn may_be_alias(specifier: &str, reach: &Reach) -> bool {
    let last = specifier.rsplit('/').next().unwrap_or_default();
    let is_named =
        |holder: &FilePath| holder.file_stem().is_some_and(|stem| stem == last) || holder.folder().name() == last;
    is_relative(specifier)
        || specifier.starts_with("@/")
        || specifier.starts_with(['~', '#', '$'])
        || reach.holders.iter().any(is_named)
}
