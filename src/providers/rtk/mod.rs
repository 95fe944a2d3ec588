//! RTK Query: from hooks, names in strings and tags to where an api declares them, and back.
//!
//! A file's mentions are found by syntax alone, each with the `AccessPath` of its value. The evaluator
//! follows that to a call, `api_calls` and `api` say what the call declares, and `resolve` picks the
//! endpoint. Hook names are always made from endpoints, never taken apart.

mod api;
mod api_calls;
mod destructuring;
mod endpoints;
mod escapes;
mod hover;
mod matches;
mod mentions;
mod misplaced_tags;
mod name_dependent_code;
mod names;
mod reducer_paths;
mod rename;
mod resolve;
mod run_time_mistakes;
mod screening;
mod search;
mod sites;
mod string_comparisons;
mod tags;
mod untracked_uses;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use api::{ApiSummary, apis};

use super::{
    Checks, Completes, Completion, CountedDeclaration, Describes, Findings, HasLenses, Icon, Lens, ListsSymbols,
    MatchReader, Mention, Placed, Provider, Purpose, Refusal, Renames, SymbolQuery, TracksUses, WorkspaceSymbol,
    mentions,
};
use crate::project::typescript;
use crate::semantics::{Eval, Expr, MOCK_FUNCTIONS};
use crate::syntax::{Document, Language};
use crate::text::{Markdown, Span, TextEdit};
use crate::workspace::settings::{Answer, Code, ProviderName};
use crate::workspace::{Claim, FilePath, Gap, Known, Location, Snapshot};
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
    const CAN_BE_UNCHECKED: bool = true;
    type MentionData = RtkMention;
    type Symbol = RtkSymbol;

    fn reads(language: Language) -> bool {
        language.has_script()
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<RtkMention>> {
        mentions::find(ws, &Expr::root(file, document))
    }

    fn rules_out(ws: &Snapshot, file: &FilePath, offset: u32) -> bool {
        mentions::is_on_plain_member(ws, file, offset)
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Vec<RtkSymbol> {
        match mention.data {
            RtkMention::Tag => tags::resolve(ws, file, mention.span).into_iter().map(RtkSymbol::Tag).collect(),
            _ => endpoints_named_by(ws, file, mention)
                .into_iter()
                .flat_map(|m| m.endpoints)
                .map(RtkSymbol::Endpoint)
                .collect(),
        }
    }

    fn declarations(ws: &Snapshot, from: &FilePath, symbols: &[RtkSymbol]) -> Vec<Location> {
        let places = |symbol: &RtkSymbol| match symbol {
            RtkSymbol::Endpoint(endpoint) => vec![endpoint.key.clone()],
            RtkSymbol::Tag(tag) => tags::declarations(ws, from, tag),
        };
        symbols.iter().flat_map(places).collect()
    }

    /// TypeScript leads from the key that declares an endpoint to that key itself.
    fn definitions(
        ws: &Snapshot,
        file: &FilePath,
        asked: &Mention<RtkMention>,
        symbols: &[RtkSymbol],
    ) -> Vec<Location> {
        let mut found = Self::declarations(ws, file, symbols);
        if !matches!(asked.data, RtkMention::Tag) && ws.neighbour_answers(Answer::ScriptDefinitions, file) {
            found.retain(|place| *place != file.at(asked.span));
        }
        found
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[RtkSymbol]) -> Known<FilePath> {
        match &endpoints_among(symbols)[..] {
            [] => tags::files_with_tags(ws, from),
            endpoints => search::files_to_search(ws, from, endpoints),
        }
    }

    /// TypeScript finds the names that are spelled alike, but does not tie a hook to its endpoint, or a string.
    fn is_listed_by_neighbour(ws: &Snapshot, asked: Placed<'_, Self>, found: Placed<'_, Self>) -> bool {
        let name = |(file, mention): Placed<'_, Self>| {
            let document = ws.document(file)?;
            let is_string = document.text()[..mention.span.start as usize].ends_with(['\'', '"', '`']);
            (!is_string).then(|| mention.span.of(document.text()).to_owned())
        };
        let is_seen = || asked.0 == found.0 || typescript::is_in_project(ws, found.0);
        ws.neighbour_reads(Answer::ScriptReferences, asked.0, found.0)
            && name(asked).is_some_and(|it| name(found) == Some(it))
            && is_seen()
    }

    fn may_name(mention: &Mention<RtkMention>, symbol: &RtkSymbol) -> bool {
        matches!(mention.data, RtkMention::Tag) == matches!(symbol, RtkSymbol::Tag(_))
    }
}

impl Describes for Rtk {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Option<Markdown> {
        if let RtkMention::Tag = mention.data {
            return Some(hover::tag(ws, file, tags::resolve(ws, file, mention.span).first()?));
        }
        let named = endpoints_named_by(ws, file, mention)?;
        Some(hover::endpoint(ws, &named.api, named.endpoints.first()?))
    }
}

impl Checks for Rtk {
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        let others = [misplaced_tags::check(ws, file), reducer_paths::check(ws, file)].concat();
        [destructuring::check(ws, file), run_time_mistakes::check(ws, file), others.into()].into_iter().collect()
    }

    fn may_find_in_script(ws: &Snapshot, file: &FilePath, text: &str) -> bool {
        screening::may_have_findings(ws, file, text)
    }
}

impl TracksUses for Rtk {
    fn name_of(symbol: &RtkSymbol) -> Option<&str> {
        if let RtkSymbol::Endpoint(endpoint) = symbol { Some(&endpoint.name) } else { None }
    }

    fn match_reader<'a>(
        ws: &'a Snapshot,
        _: &'a FilePath,
        symbols: &'a [RtkSymbol],
        _: Claim,
    ) -> Option<Box<dyn MatchReader + 'a>> {
        Some(Box::new(matches::EndpointReader::new(ws, &endpoints_among(symbols))))
    }

    fn untracked_uses(ws: &Snapshot, _: &FilePath, symbols: &[RtkSymbol], _: Claim) -> Vec<Gap> {
        untracked_uses::find(ws, &endpoints_among(symbols))
    }

    fn counted_declarations(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<CountedDeclaration<RtkSymbol>> {
        let endpoints = match purpose {
            Purpose::Lens => declared_in(ws, file).into_iter().flat_map(|(_, endpoints)| endpoints).collect(),
            Purpose::Unused(Code::UnusedEndpoint) => {
                let by_api = declared_in(ws, file).into_iter();
                by_api.flat_map(|(api, endpoints)| without_rivals(ws, &api, endpoints)).collect()
            }
            Purpose::Unused(_) => Vec::new(),
        };
        let subject = |endpoint: Endpoint| CountedDeclaration {
            span: endpoint.key.span,
            label: format!("The endpoint `{}`", endpoint.name),
            symbols: vec![RtkSymbol::Endpoint(endpoint)],
        };
        endpoints.into_iter().map(subject).collect()
    }
}

impl HasLenses for Rtk {
    fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
        destructuring::lenses(ws, file)
    }
}

impl Completes for Rtk {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        destructuring::complete(ws, file, marker).unwrap_or_default()
    }
}

impl ListsSymbols for Rtk {
    fn symbols(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
        let Some(inventory) = api::workspace_inventory(ws) else { return Vec::new() };
        let mut seen = FxHashSet::default();
        let mut symbols = Vec::new();
        for link in inventory.found().iter().map(Api::last) {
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
}

impl Renames for Rtk {
    fn name_to_rename(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Option<String> {
        endpoints_named_by(ws, file, mention).filter(|named| named.spelling != Spelling::Own)?;
        Some(mention.span.of(ws.document(file)?.text()).to_owned())
    }

    fn new_name(
        ws: &Snapshot,
        (_, origin): Placed<'_, Self>,
        symbols: &[RtkSymbol],
        typed: &str,
    ) -> Result<String, Refusal> {
        rename::new_name(ws, &origin.data, &endpoints_among(symbols), typed)
    }

    fn rename_edits(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<RtkMention>,
        _: &[RtkSymbol],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal> {
        endpoints_named_by(ws, file, mention)
            .map_or(Ok(Vec::new()), |named| rename::rename_edits(ws, file, mention, &named, name))
    }
}

/// RTK Query leaves what it is given alone.
fn evaluator(ws: &Snapshot) -> Eval<'_> {
    let builders = ["createApi", "query", "mutation", "infiniteQuery", "upsertQueryEntries", "invalidateTags"];
    crate::frameworks::evaluator(ws).trusting(builders).trusting(names::EXTENDING_FUNCTIONS).trusting(MOCK_FUNCTIONS)
}

/// The endpoints that are the only ones of their names, and of one api alone. Which of two is used
/// depends on the order in which files are loaded.
fn without_rivals(ws: &Snapshot, api: &Api, mut endpoints: Vec<Endpoint>) -> Vec<Endpoint> {
    let family = api.family(ws);
    endpoints.retain(|endpoint| {
        let mut namesakes = family.iter().flat_map(|api| api.last().endpoints.named(&endpoint.name));
        namesakes.all(|other| other.key == endpoint.key)
            && Api::declaring(ws, &endpoint.key).iter().all(|other| other.root() == api.root())
    });
    endpoints
}

fn endpoints_named_by(ws: &Snapshot, file: &FilePath, mention: &Mention<RtkMention>) -> Option<NamedEndpoints> {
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
    for NamedEndpoints { api, mut endpoints, .. } in keys.filter_map(|key| endpoints_named_by(ws, file, key)) {
        endpoints.truncate(1);
        match by_api.iter_mut().find(|(other, _)| other.root() == api.root()) {
            Some((_, all)) => all.append(&mut endpoints),
            None => by_api.push((api, endpoints)),
        }
    }
    by_api
}
