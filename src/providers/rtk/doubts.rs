//! The places that spell an endpoint or its hook, do not lead to it, and may mean it all the same.

use rayon::prelude::*;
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
use crate::text::Span;
use crate::workspace::{FilePath, Location, Snapshot};

pub struct Doubt {
    pub place: Location,
    pub word: SmolStr,
}

/// What a word may be, at one place where a file spells it.
enum Namesake {
    Name(Name),
    /// A string that a variable may carry anywhere.
    Text,
    /// A string that is compared with the name of a running endpoint.
    Comparison,
    /// A string in a type, as in `Pick<typeof api, 'useGetBookQuery'>`.
    Type,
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
    let words: Vec<_> = endpoints.iter().flat_map(|endpoint| endpoint.spellings(&naming)).collect();
    let in_file = |file: &FilePath| {
        let source = ws.read(file).and_then(Result::ok).unwrap_or_default();
        let mut doubts = Vec::new();
        for word in words.iter().filter(|word| source.text().contains(word.as_str())) {
            let is_hook = naming.may_be_generated(word);
            for (span, namesake) in ws.memo_with(file, word, namesakes).iter() {
                let is_doubtful = match namesake {
                    _ if is_hook && is_manual_mock(file, reach) => true,
                    Namesake::Name(name) => {
                        is_unaccounted(ws, &file.at(*span), name, is_hook, endpoints, reach, missing)
                    }
                    Namesake::Text => reach.is_indexed || reach.leaks.contains(file),
                    Namesake::Comparison => !is_hook,
                    Namesake::Type => is_hook || reach.escapes(),
                };
                doubts.extend(is_doubtful.then(|| Doubt { place: file.at(*span), word: word.clone() }));
            }
        }
        doubts
    };
    ws.search(&first.key.file, &words, Language::has_script).files.par_iter().flat_map_iter(in_file).collect()
}

fn namesakes(ws: &Snapshot, file: &FilePath, word: &str) -> Vec<(Span, Namesake)> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let namesake = |node: Node<'_>| {
        if let Some(name) = Name::at(node) {
            return Some(Namesake::Name(name));
        }
        node.string_value().filter(|_| !matches!(node.field(), Field::Key | Field::Source))?;
        Some(match node.parent()?.kind() {
            Kind::LiteralType => Namesake::Type,
            _ if is_compared_with_endpoint(node) => Namesake::Comparison,
            _ if is_test_title(node) => return None,
            _ => Namesake::Text,
        })
    };
    let spelt = document.script().nodes().filter(|node| node.name_span().of(document.text()) == word);
    spelt.filter_map(|node| Some((node.name_span(), namesake(node)?))).collect()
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

fn is_unaccounted(
    ws: &Snapshot,
    place: &Location,
    name: &Name,
    is_hook: bool,
    endpoints: &[&Endpoint],
    reach: &Reach,
    missing: MissingPackages,
) -> bool {
    let traced = trace(ws, &place.file, &name.lead);
    if let Some(meaning) = meaning::of_trace(ws, &place.file, name, &traced) {
        let is_mention = mentions::<Rtk>(ws, &place.file).binary_search_by_key(&place.span, |m| m.span).is_ok();
        let is_spelt = meaning.spelling != meaning::Spelling::Own;
        return is_spelt && !is_mention && meaning.endpoints.iter().any(|endpoint| endpoints.contains(&endpoint));
    }
    let is_read_from_api = name.form == Form::Argument || traced.path.iter().any(|member| member == "endpoints");
    if traced.path.is_empty() || !is_hook && !is_read_from_api {
        return false;
    }
    match &traced.end {
        End::Package { specifier, is_found } => {
            !is_found && (missing == MissingPackages::MayBeOurs || may_be_alias(specifier, reach))
        }
        End::Expr(value) => match Api::behind(ws, &traced) {
            // It lacks the name, but may have been built on our api.
            Some(api) => api.hooks().is_none(),
            None => reach.escapes() && value.node().kind() != Kind::Object,
        },
        End::Script(_) | End::Unknown => reach.escapes(),
    }
}

/// Whether a specifier that leads nowhere may be an alias that we do not know, rather than a package.
fn may_be_alias(specifier: &str, reach: &Reach) -> bool {
    let last = specifier.rsplit('/').next().unwrap_or_default();
    let is_named =
        |holder: &FilePath| holder.file_stem().is_some_and(|stem| stem == last) || holder.folder().name() == last;
    !specifier.starts_with('.')
        && (specifier.starts_with("@/") || specifier.starts_with(['~', '#', '$']) || reach.holders.iter().any(is_named))
}
