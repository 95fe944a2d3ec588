//! The places that spell an endpoint or its hook, do not lead to it, and may mean it all the same.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api::Api;
use super::endpoints::Endpoint;
use super::escapes::Reach;
use super::mentions::{ApiName, has_endpoint_member};
use super::names::Naming;
use super::resolve::NamedEndpoints;
use super::sites::{Form, object_with_key};
use super::string_comparisons::{endpoint_of_cache_key, meets_endpoint_name};
use super::trace::{End, Trace, trace_layers};
use super::{Rtk, resolve};
use crate::project::is_relative;
use crate::providers::mentions;
use crate::syntax::Language;
use crate::syntax::script::{Field, Kind, Node};
use crate::workspace::{FilePath, Location, Snapshot};

pub struct Doubt {
    pub place: Location,
    pub word: SmolStr,
}

/// What to make of an import that leads nowhere, and looks like a package that is not installed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MissingPackages {
    AreForeign,
    MayBeOurs,
}

pub fn doubts(ws: &Snapshot, endpoints: &[&Endpoint], reach: &Reach, missing: MissingPackages) -> Vec<Doubt> {
    let Some(first) = endpoints.first() else { return Vec::new() };
    let naming = Naming::of(ws, &first.key.file);
    let words: FxHashSet<_> = endpoints.iter().flat_map(|endpoint| endpoint.spellings(&naming)).collect();
    let judge = Judge { ws, naming, endpoints: endpoints.iter().copied().collect(), reach, missing };
    let in_file = |file: &FilePath| {
        let Some(document) = ws.document(file) else { return Vec::new() };
        let doubt = |node: Node<'_>| {
            let cached = endpoint_of_cache_key(node).filter(|name| endpoints.iter().any(|it| it.name == *name));
            let word = words.get(cached.unwrap_or(node.name_span().of(document.text())))?;
            let is_doubtful = if cached.is_some() { !is_test_title(node) } else { judge.is_doubtful(file, node, word) };
            is_doubtful.then(|| Doubt { place: file.at(node.name_span()), word: word.clone() })
        };
        document.script().nodes().filter_map(doubt).collect()
    };
    let found = ws.search(&first.key.file, &Vec::from_iter(&words), Language::has_script);
    found.files.par_iter().flat_map_iter(in_file).collect()
}

struct Judge<'a> {
    ws: &'a Snapshot,
    naming: Naming,
    endpoints: FxHashSet<&'a Endpoint>,
    reach: &'a Reach,
    missing: MissingPackages,
}

impl Judge<'_> {
    fn is_doubtful(&self, file: &FilePath, node: Node<'_>, word: &str) -> bool {
        let is_hook = self.naming.may_be_generated(word);
        if is_hook && is_manual_mock(file, self.reach) {
            return true;
        }
        let name = ApiName::at(node);
        let is_key = object_with_key(node).is_some() && name.as_ref().is_none_or(|name| name.form != Form::StandIn);
        if is_key && self.may_be_key_for_endpoint(file, node, is_hook) {
            return true;
        }
        if let Some(name) = name {
            return self.is_unaccounted(file, node, &name, is_hook);
        }
        if node.string_value().is_none() || matches!(node.field(), Field::Key | Field::Source) || is_test_title(node) {
            return false;
        }
        // As in `Pick<typeof api, 'useGetBookQuery'>`.
        let is_type = node.parent().is_some_and(|parent| parent.kind() == Kind::LiteralType);
        let may_be_carried_to_api = self.reach.is_indexed || self.reach.leaks.contains(file);
        may_be_carried_to_api
            || is_type && (is_hook || self.reach.users.contains(file))
            || !is_hook && meets_endpoint_name(self.ws, file, node)
    }

    /// For a key of an object that is not known to stand in for anything.
    fn may_be_key_for_endpoint(&self, file: &FilePath, key: Node<'_>, is_hook: bool) -> bool {
        if is_hook {
            return self.reach.has_opaque_mock;
        }
        let place = file.at(key.name_span());
        self.endpoints.iter().all(|endpoint| endpoint.key != place) && meets_endpoint_name(self.ws, file, key)
    }

    fn is_unaccounted(&self, file: &FilePath, node: Node<'_>, name: &ApiName, is_hook: bool) -> bool {
        let ws = self.ws;
        let layers = trace_layers(ws, file, &name.lead);
        let meanings: Vec<_> = layers.iter().map(|traced| resolve::of_trace(ws, file, name, traced)).collect();
        let is_ours = |meaning: &&NamedEndpoints| meaning.endpoints.iter().any(|meant| self.endpoints.contains(meant));
        let ours: Vec<_> = meanings.iter().flatten().filter(is_ours).collect();
        if ours.is_empty() {
            let mut lost = layers.iter().zip(&meanings).filter(|(_, meaning)| meaning.is_none());
            return lost.any(|(traced, _)| self.may_be_ours(file, node, name, traced, is_hook));
        }
        let is_mention = mentions::<Rtk>(ws, file).binary_search_by_key(&node.name_span(), |m| m.span).is_ok();
        let is_spelt = ours.iter().any(|meaning| meaning.spelling != resolve::Spelling::Own);
        // A layer that gives the name another meaning would keep the old spelling.
        is_spelt && (!is_mention || ours.len() < layers.len())
    }

    /// For a name whose trace ends at no endpoint.
    fn may_be_ours(&self, file: &FilePath, node: Node<'_>, name: &ApiName, traced: &Trace, is_hook: bool) -> bool {
        let ws = self.ws;
        if traced.path.is_empty() {
            return is_hook && self.reach.has_opaque_mock && node.binding() == Some(node) && is_fake(traced);
        }
        let is_in_table = traced.path.iter().any(|member| member == "endpoints");
        // A parameter may be typed as the api, though no caller is in sight.
        let may_be_given = is_in_table || if is_hook { self.reach.users.contains(file) } else { self.reach.is_indexed };
        if may_be_given && matches!(traced.end, End::Unknown) {
            return true;
        }
        if !is_hook && !is_in_table && name.form != Form::Argument && !has_endpoint_member(node) {
            return false;
        }
        match &traced.end {
            End::Package { specifier, is_found } => {
                !is_found && (self.missing == MissingPackages::MayBeOurs || may_be_alias(specifier, self.reach))
            }
            End::Expr(value) => match Api::behind(ws, traced) {
                // It lacks the name, but may have been built on our api.
                Some(api) => api.hooks().is_none(),
                None => self.reach.escapes() && value.node().kind() != Kind::Object,
            },
            End::Script(_) | End::Unknown => self.reach.escapes(),
        }
    }
}

fn is_test_title(string: Node<'_>) -> bool {
    let callee = string.passed_to().and_then(Node::callee);
    callee.is_some_and(|callee| matches!(callee.text().split('.').next(), Some("describe" | "it" | "test")))
}

/// Whether a value is made by a test runner, as `jest.fn()` is.
fn is_fake(traced: &Trace) -> bool {
    let End::Expr(value) = &traced.end else { return false };
    value.node().callee().is_some_and(|callee| matches!(callee.text().split('.').next(), Some("jest" | "vi")))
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
