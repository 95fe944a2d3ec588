//! What a query or a reader finds in a file, in no order, and the outline that is made of it.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::folds::{self, Fold};
use super::nesting::{Nesting, outer_first};
use crate::providers::Icon;
use crate::text::limits::{OUTLINE_DEPTH, OUTLINE_SYMBOLS};
use crate::text::{Source, Span, one_line};

#[derive(Default)]
pub struct OutlineFindings {
    pub symbols: Vec<Symbol>,
    pub folds: Vec<Fold>,
    pub comments: Vec<Span>,
    pub imports: Vec<Span>,
    pub scopes: Vec<Span>,
    /// Names that are declared for the scope around them alone.
    pub locals: Vec<Span>,
    pub references: Vec<Span>,
    /// References that no local can be meant by, such as the name after a dot.
    pub members: Vec<Span>,
}

#[derive(Default)]
pub struct Outline {
    /// In source order, each before those inside it.
    pub symbols: Vec<Symbol>,
    /// In source order, and at most one from each line.
    pub folds: Vec<Fold>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: SmolStr,
    pub detail: Option<String>,
    pub kind: Icon,
    /// Holds `name_span`.
    pub span: Span,
    pub name_span: Span,
    /// An index into [`Outline::symbols`].
    pub parent: Option<usize>,
    /// Whether the name means something outside its surroundings, so that a workspace search lists it.
    pub is_searchable: bool,
}

impl Symbol {
    pub fn new(name: &str, kind: Icon, span: Span, name_span: Span) -> Self {
        let span = Span { start: span.start.min(name_span.start), end: span.end.max(name_span.end) };
        Self { name: one_line(name).into(), detail: None, kind, span, name_span, parent: None, is_searchable: true }
    }
}

impl OutlineFindings {
    pub fn into_outline(mut self, source: &Source) -> Outline {
        Outline { symbols: self.take_symbols(), folds: folds::arrange(source, self.folds, self.comments, self.imports) }
    }

    /// In order and nested. Of two with one name span, the first that was found counts.
    pub fn take_symbols(&mut self) -> Vec<Symbol> {
        let mut symbols = std::mem::take(&mut self.symbols);
        let mut seen = FxHashSet::default();
        symbols.retain(|symbol| !symbol.name.is_empty() && seen.insert(symbol.name_span));
        symbols.sort_by_key(|symbol| (outer_first(symbol.span), symbol.name_span));
        symbols.truncate(OUTLINE_SYMBOLS);

        let nesting = Nesting::new(symbols.iter().map(|symbol| symbol.span).collect());
        let scopes = Nesting::of_unsorted(std::mem::take(&mut self.scopes));
        for (index, depth) in nesting.depths().into_iter().enumerate() {
            // Past the limit, a symbol stands beside its parent.
            let parent = nesting.parent(index);
            let parent = if depth < OUTLINE_DEPTH { parent } else { parent.and_then(|parent| symbols[parent].parent) };
            let symbol = &mut symbols[index];
            let is_data = matches!(symbol.kind, Icon::Variable | Icon::Constant);
            symbol.is_searchable &= !is_data || scopes.around(symbol.span).next().is_none();
            symbol.parent = parent;
        }
        symbols
    }
}
