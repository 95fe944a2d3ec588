//! The places that spell an endpoint or its hook, do not lead to it, and may mean it all the same.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api::Api;
use super::endpoints::Endpoint;
use super::mentions::Name;
use super::names::Naming;
use super::reach::Reach;
use super::sites::Form;
use super::trace::{End, trace};
use super::{Rtk, meaning};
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
            let word = words.get(node.name_span().of(document.text()))?;
            judge.is_doubtful(file, node, word).then(|| Doubt { place: file.at(node.name_span()), word: word.clone() })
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
        if let Some(name) = Name::at(node) {
            return self.is_unaccounted(&file.at(node.name_span()), &name, is_hook);
        }
        if node.string_value().is_none() || matches!(node.field(), Field::Key | Field::Source) || is_test_title(node) {
            return false;
        }
        // As in `Pick<typeof api, 'useGetBookQuery'>`.
        let is_type = node.parent().is_some_and(|parent| parent.kind() == Kind::LiteralType);
        let may_be_carried_to_api = self.reach.is_indexed || self.reach.leaks.contains(file);
        may_be_carried_to_api || if is_hook { is_type } else { is_compared_with_endpoint(node) }
    }

    fn is_unaccounted(&self, place: &Location, name: &Name, is_hook: bool) -> bool {
        let ws = self.ws;
        let traced = trace(ws, &place.file, &name.lead);
        if let Some(meaning) = meaning::of_trace(ws, &place.file, name, &traced) {
            let is_mention = mentions::<Rtk>(ws, &place.file).binary_search_by_key(&place.span, |m| m.span).is_ok();
            let is_spelt = meaning.spelling != meaning::Spelling::Own;
            return is_spelt && !is_mention && meaning.endpoints.iter().any(|meant| self.endpoints.contains(meant));
        }
        let is_read_from_api = name.form == Form::Argument || traced.path.iter().any(|member| member == "endpoints");
        if traced.path.is_empty() || !is_hook && !is_read_from_api {
            return false;
        }
        match &traced.end {
            End::Package { specifier, is_found } => {
                !is_found && (self.missing == MissingPackages::MayBeOurs || may_be_alias(specifier, self.reach))
            }
            End::Expr(value) => match Api::behind(ws, &traced) {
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

/// Middleware is told an `endpointName`, and a base query an `endpoint`.
fn is_compared_with_endpoint(string: Node<'_>) -> bool {
    let is_endpoint =
        |value: Node<'_>| matches!(value.as_access().map_or(value, |(_, key)| key).text(), "endpointName" | "endpoint");
    string.ancestors().take(3).any(|outer| match outer.kind() {
        Kind::BinaryExpression => {
            outer.as_binary().is_some_and(|(left, _, right)| is_endpoint(left) || is_endpoint(right))
        }
        Kind::SwitchStatement => outer.child(Field::Value).is_some_and(|value| is_endpoint(value.unwrapped())),
        Kind::CallExpression => {
            outer.callee().is_some_and(|list| list.encloses(string)) && outer.arguments().any(is_endpoint)
        }
        Kind::Pair => outer.child(Field::Key).is_some_and(|key| key.text() == "endpointName"),
        _ => false,
    })
}

fn is_manual_mock(file: &FilePath, reach: &Reach) -> bool {
    let folder = file.folder();
    let is_mocked = |holder: &FilePath| holder.folder() == folder.folder() && holder.file_stem() == file.file_stem();
    folder.name() == "__mocks__" && reach.holders.iter().any(is_mocked)
}

/// Whether a specifier that leads nowhere may be an alias that we do not know, rather than a package.
fn may_be_alias(specifier: &str, reach: &Reach) -> bool {
    let last = specifier.rsplit('/').next().unwrap_or_default();
    let is_named =
        |holder: &FilePath| holder.file_stem().is_some_and(|stem| stem == last) || holder.folder().name() == last;
    !specifier.starts_with('.')
        && (specifier.starts_with("@/") || specifier.starts_with(['~', '#', '$']) || reach.holders.iter().any(is_named))
}
