//! RTK Query: from hooks, names in strings and tags to where an api declares them, and back.
//!
//! A file's mentions are found by syntax alone, each with a `lead` to where its value comes from.
//! `trace` follows a lead to a call, `links` and `api` say what that call declares, and `meaning`
//! picks the endpoint. Hook names are always made from endpoints, never taken apart.

mod api;
mod api_calls;
mod destructuring;
mod endpoints;
mod escapes;
mod hover;
mod lead;
mod mentions;
mod mocks;
mod names;
mod rename;
mod resolve;
mod sites;
mod string_comparisons;
mod tag_values;
mod tags;
mod trace;
mod untracked_uses;
mod uses;

use rustc_hash::FxHashSet;

pub use api::{ApiSummary, apis};

use super::{
    Completion, Diagnostic, Icon, Lens, Mention, Provider, Purpose, Refusal, Subject, SymbolQuery, WorkspaceSymbol,
    mentions,
};
use crate::syntax::{Document, Language};
use crate::text::{Markdown, Span, TextEdit};
use crate::workspace::settings::{Code, ProviderName};
use crate::workspace::{FilePath, Found, Location, Snapshot};
use api::Api;
use endpoints::Endpoint;
use mentions::RtkMention;
use resolve::{NamedEndpoints, Spelling};
use tags::TagType;

pub struct Rtk;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum RtkSymbol {
    Endpoint(Endpoint),
    Tag(TagType),
}

impl Provider for Rtk {
    const NAME: ProviderName = ProviderName::Rtk;
    type MentionData = RtkMention;
    type Symbol = RtkSymbol;

    fn reads(language: Language) -> bool {
        language.has_script()
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<Mention<RtkMention>> {
        mentions::find(ws, file, document)
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Vec<RtkSymbol> {
        match mention.data {
            RtkMention::Tag => tags::resolve(ws, file, mention.span).into_iter().map(RtkSymbol::Tag).collect(),
            _ => meaning_of(ws, file, mention).into_iter().flat_map(|m| m.endpoints).map(RtkSymbol::Endpoint).collect(),
        }
    }

    fn declarations(ws: &Snapshot, from: &FilePath, symbols: &[RtkSymbol]) -> Vec<Location> {
        let places = |symbol: &RtkSymbol| match symbol {
            RtkSymbol::Endpoint(endpoint) => vec![endpoint.key.clone()],
            RtkSymbol::Tag(tag) => tags::declarations(ws, from, tag),
        };
        symbols.iter().flat_map(places).collect()
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[RtkSymbol]) -> Found {
        match &endpoints_among(symbols)[..] {
            [] => tags::files_with_tags(ws, from),
            endpoints => uses::files_to_search(ws, from, endpoints),
        }
    }

    fn may_name(mention: &Mention<RtkMention>, symbol: &RtkSymbol) -> bool {
        matches!(mention.data, RtkMention::Tag) == matches!(symbol, RtkSymbol::Tag(_))
    }

    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Option<Markdown> {
        if let RtkMention::Tag = mention.data {
            return Some(hover::tag(ws, file, tags::resolve(ws, file, mention.span).first()?));
        }
        let meaning = meaning_of(ws, file, mention)?;
        Some(hover::endpoint(ws, &meaning.api, meaning.endpoints.first()?))
    }

    fn check(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
        destructuring::check(ws, file)
    }

    fn subjects(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<Subject<RtkSymbol>> {
        let endpoints = match purpose {
            Purpose::Lens => declared_in(ws, file).into_iter().flat_map(|(_, endpoints)| endpoints).collect(),
            Purpose::Unused(Code::UnusedEndpoint) => {
                let by_api = declared_in(ws, file).into_iter();
                by_api.flat_map(|(api, endpoints)| uses::surely_tracked(ws, &api, endpoints)).collect()
            }
            Purpose::Unused(_) => Vec::new(),
        };
        let subject = |endpoint: Endpoint| Subject {
            span: endpoint.key.span,
            label: format!("The endpoint `{}`", endpoint.name),
            symbols: vec![RtkSymbol::Endpoint(endpoint)],
        };
        endpoints.into_iter().map(subject).collect()
    }

    fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
        destructuring::lenses(ws, file)
    }

    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        destructuring::complete(ws, file, marker).unwrap_or_default()
    }

    fn symbols(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
        let Some(inventory) = api::workspace_inventory(ws) else { return Vec::new() };
        let mut seen = FxHashSet::default();
        let mut symbols = Vec::new();
        for link in inventory.apis.iter().map(Api::last) {
            let wanted = link.endpoints.all.iter().filter(|e| query.accepts(&e.name) && seen.insert(&e.key));
            symbols.extend(wanted.map(|endpoint| WorkspaceSymbol {
                name: endpoint.name.to_string(),
                kind: Icon::Function,
                location: endpoint.key.clone(),
                container: link.variable.as_deref().map(String::from),
            }));
        }
        symbols
    }

    fn name_to_rename(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Option<String> {
        meaning_of(ws, file, mention).filter(|meaning| meaning.spelling != Spelling::Own)?;
        Some(mention.span.of(ws.document(file)?.text()).to_owned())
    }

    fn new_name(
        ws: &Snapshot,
        origin: &Mention<RtkMention>,
        symbols: &[RtkSymbol],
        typed: &str,
    ) -> Result<String, Refusal> {
        rename::new_name(ws, &origin.data, &endpoints_among(symbols), typed)
    }

    fn respell(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<RtkMention>,
        _: &[RtkSymbol],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal> {
        meaning_of(ws, file, mention)
            .map_or(Ok(Vec::new()), |meaning| rename::respell(ws, file, mention, &meaning, name))
    }
}

fn meaning_of(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Option<NamedEndpoints> {
    match &mention.data {
        RtkMention::Key(_) => resolve::of_key(ws, &file.at(mention.span)),
        RtkMention::Name(name) => resolve::of_name(ws, file, name),
        RtkMention::Tag => None,
    }
}

fn endpoints_among(symbols: &[RtkSymbol]) -> Vec<&Endpoint> {
    let endpoints = symbols.iter().filter_map(|symbol| match symbol {
        RtkSymbol::Endpoint(endpoint) => Some(endpoint),
        RtkSymbol::Tag(_) => None,
    });
    endpoints.collect()
}

/// The endpoints whose keys are in a file, by api.
fn declared_in(ws: &Snapshot, file: &FilePath) -> Vec<(Api, Vec<Endpoint>)> {
    let mut by_api = Vec::<(Api, Vec<Endpoint>)>::new();
    let mentions = mentions::<Rtk>(ws, file);
    let keys = mentions.iter().filter(|mention| matches!(mention.data, RtkMention::Key(_)));
    for NamedEndpoints { api, mut endpoints, .. } in keys.filter_map(|key| meaning_of(ws, file, key)) {
        endpoints.truncate(1);
        match by_api.iter_mut().find(|(other, _)| other.root() == api.root()) {
            Some((_, all)) => all.append(&mut endpoints),
            None => by_api.push((api, endpoints)),
        }
    }
    by_api
}
