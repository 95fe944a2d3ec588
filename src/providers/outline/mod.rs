//! Symbols, folds and scopes for editors that have no other server for a language, and definition
//! by name for the languages that a user adds.
//!
//! A tree-sitter language is read through its query. Stylesheets and markup come from our own readers.

mod by_name;
mod findings;
mod folds;
pub mod grammars;
mod markup;
mod nesting;
mod query;
mod reader;
mod scope;
mod sheets;
mod tree;

use std::sync::Arc;

use smol_str::SmolStr;

pub use findings::{Outline, Symbol};
pub use folds::{Fold, FoldKind};
pub use nesting::Nesting;
pub use reader::is_on_for;
pub use scope::{Surroundings, SyntaxScope};

use super::{Icon, ListsSymbols, Mention, Provider, Role, SymbolQuery, WorkspaceSymbol, mentions};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::limits::{Exceeded, OUTLINE_SYMBOLS};
use crate::text::parallel::InParallel;
use crate::workspace::settings::ProviderName;
use crate::workspace::{FilePath, Known, Location, Snapshot};
use by_name::NameMention;
use reader::OutlineReader;

/// `None` for a language that cannot be read, or past a limit. Does not look at `outline.enable`.
pub fn outline(ws: &Snapshot, file: &FilePath) -> Option<Arc<Outline>> {
    let outline = ws.memo(file, |ws, file| {
        let (reader, document) = (OutlineReader::of(ws, file)?, ws.document(file)?);
        let outline = within_limits(ws, file, reader.read(&document))?.into_outline(document.source());
        // The document's own limits leave it empty. Asking for them parses it again, so only then.
        if outline.symbols.is_empty() && matches!(reader, OutlineReader::BuiltIn) || document.text().is_empty() {
            within_limits(ws, file, document.exceeded().map_or(Ok(()), Err))?;
        }
        if outline.symbols.len() == OUTLINE_SYMBOLS {
            ws.notice(format!("{}: the outline ends at the limit of {OUTLINE_SYMBOLS} symbols.", ws.display(file)));
        }
        Some(Arc::new(outline))
    });
    Option::clone(&outline)
}

/// Does not look at `outline.enable`.
pub fn scope_at(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Surroundings> {
    let (reader, document) = (OutlineReader::of(ws, file)?, ws.document(file)?);
    let anchor = scope::token_anchor(document.text(), offset);
    let mut around = within_limits(ws, file, reader.surround(&document, &[anchor]))?.pop()?;
    around.name_scopes(document.text(), &outline(ws, file).unwrap_or_default().symbols);
    Some(around)
}

/// For each offset, ever larger spans around it. Does not look at `outline.enable`.
pub fn selections(ws: &Snapshot, file: &FilePath, offsets: &[u32]) -> Option<Vec<Vec<Span>>> {
    let (reader, document) = (OutlineReader::of(ws, file)?, ws.document(file)?);
    let anchors: Vec<u32> = offsets.iter().map(|&offset| scope::word_anchor(document.text(), offset)).collect();
    let all = within_limits(ws, file, reader.surround(&document, &anchors))?;
    Some(all.into_iter().zip(offsets).map(|(around, &offset)| around.selections(document.text(), offset)).collect())
}

fn within_limits<T>(ws: &Snapshot, file: &FilePath, outcome: Result<T, Exceeded>) -> Option<T> {
    outcome.inspect_err(|limit| ws.notice(format!("{}: no outline, as {limit}.", ws.display(file)))).ok()
}

pub struct Outlines;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum OutlineTarget {
    Local(Location),
    /// Declared in the file that asks or, failing that, in any other.
    Name(SmolStr),
    /// Declared in any file, even if the one that asks has such a name too.
    Member(SmolStr),
}

impl OutlineTarget {
    fn name(&self) -> Option<&SmolStr> {
        match self {
            OutlineTarget::Local(_) => None,
            OutlineTarget::Name(name) | OutlineTarget::Member(name) => Some(name),
        }
    }
}

impl Provider for Outlines {
    const NAME: ProviderName = ProviderName::Outline;
    const IS_FALLBACK: bool = true;
    type MentionData = NameMention;
    type Symbol = OutlineTarget;

    /// A user's grammar may claim any extension.
    fn reads(_: Language) -> bool {
        true
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<NameMention>> {
        let grammar = is_on_for(ws, file).then(|| grammars::for_file(ws, file)).flatten();
        let found = grammar.and_then(|grammar| OutlineReader::User(grammar).read(document).ok());
        found.map(|found| by_name::mentions(document.text(), found)).unwrap_or_default()
    }

    fn resolve(_: &Snapshot, file: &FilePath, mention: &Mention<NameMention>) -> Vec<OutlineTarget> {
        match &mention.data {
            NameMention::Local(declaration) => vec![OutlineTarget::Local(file.at(*declaration))],
            NameMention::Name(name) => vec![OutlineTarget::Name(name.clone())],
            NameMention::Member(name) => vec![OutlineTarget::Name(name.clone()), OutlineTarget::Member(name.clone())],
        }
    }

    fn declarations(ws: &Snapshot, from: &FilePath, targets: &[OutlineTarget]) -> Vec<Location> {
        if let [OutlineTarget::Local(declaration)] = targets {
            return vec![declaration.clone()];
        }
        let in_file = |file: &FilePath| {
            let mentions = mentions::<Self>(ws, file);
            let declared = mentions.iter().filter(|mention| mention.role == Role::Declaration);
            let wanted = declared.filter(|mention| targets.iter().any(|target| Self::may_name(mention, target)));
            wanted.map(|mention| file.at(mention.span)).collect::<Vec<_>>()
        };
        let mut found = in_file(from);
        if found.is_empty() || targets.iter().any(|target| matches!(target, OutlineTarget::Member(_))) {
            let others = Self::files_to_search(ws, from, targets).ignoring_gaps();
            let others: Vec<&FilePath> = others.iter().filter(|file| *file != from).collect();
            found.extend(others.par_flat_map(|file| in_file(file)));
        }
        found
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, targets: &[OutlineTarget]) -> Known<FilePath> {
        let names: Vec<&SmolStr> = targets.iter().filter_map(OutlineTarget::name).collect();
        let sources = grammars::sources(ws, &ws.project_of(from));
        let Some(own) = sources.iter().find(|source| source.claims(from)) else { return Known::default() };
        Known::new(ws.candidates_by_path(from, &names, |file| own.claims(file)), Vec::from_iter(ws.cap(from)))
    }

    fn may_name(mention: &Mention<NameMention>, target: &OutlineTarget) -> bool {
        match (&mention.data, target) {
            (NameMention::Local(declaration), OutlineTarget::Local(wanted)) => *declaration == wanted.span,
            (NameMention::Local(_), _) => false,
            (NameMention::Name(name) | NameMention::Member(name), _) => target.name() == Some(name),
        }
    }
}

impl ListsSymbols for Outlines {
    fn symbols(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
        if !ws.roots().iter().any(|root| reader::is_on(&ws.configuration(&root.folder).settings)) {
            return Vec::new();
        }
        let in_file = |file: &FilePath| {
            let listed = ws.memo(file, searchable_symbols);
            let accepted = listed.iter().filter(|symbol| query.accepts(&symbol.name)).map(|symbol| WorkspaceSymbol {
                name: symbol.name.to_string(),
                kind: symbol.kind,
                location: file.at(symbol.span),
                container: symbol.container.as_ref().map(SmolStr::to_string),
            });
            accepted.collect::<Vec<_>>()
        };
        let index = ws.index_of_roots();
        let files: Vec<&FilePath> = index.files.iter().filter(|file| !file.name().contains(".min.")).collect();
        files.par_flat_map(|file| in_file(file))
    }
}

/// What is kept of a symbol for every file of the workspace.
struct Searchable {
    name: SmolStr,
    kind: Icon,
    span: Span,
    container: Option<SmolStr>,
}

fn searchable_symbols(ws: &Snapshot, file: &FilePath) -> Box<[Searchable]> {
    let reader = is_on_for(ws, file).then(|| OutlineReader::of(ws, file)).flatten();
    let found = reader.and_then(|reader| reader.read(&*ws.document(file)?).ok());
    let symbols = found.unwrap_or_default().take_symbols();
    let kept = symbols.iter().filter(|symbol| symbol.is_searchable).map(|symbol| Searchable {
        name: symbol.name.clone(),
        kind: symbol.kind,
        span: symbol.name_span,
        container: symbol.parent.map(|parent| symbols[parent].name.clone()),
    });
    kept.collect()
}
