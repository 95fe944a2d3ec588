//! The outline in the protocol's terms, as far as the editor can take it.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::backend::Backend;
use super::convert::Converter;
use super::symbol_kinds::SymbolKinds;
use crate::features::outline::{self, Folding};
use crate::providers::outline::{FoldKind, Symbol};
use crate::text::Span;
use crate::workspace::FilePath;

pub const SCOPE_AT: &str = "weft/scopeAt";

/// What the editor offers for these requests.
#[derive(Clone, Debug, Default)]
pub struct OutlineSupport {
    nests_symbols: bool,
    symbol_kinds: SymbolKinds,
    folds_lines_only: bool,
    fold_limit: Option<usize>,
    /// `None` if it takes any.
    fold_kinds: Option<Vec<Value>>,
}

impl OutlineSupport {
    pub fn read(offered: &Value) -> Self {
        let (symbols, folds) = (&offered["textDocument"]["documentSymbol"], &offered["textDocument"]["foldingRange"]);
        Self {
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            symbol_kinds: SymbolKinds::read(symbols),
            folds_lines_only: folds["lineFoldingOnly"] == true,
            fold_limit: usize::deserialize(&folds["rangeLimit"]).ok(),
            fold_kinds: folds["foldingRangeKind"]["valueSet"].as_array().cloned(),
        }
    }
}

impl Backend {
    pub async fn scope_at(&self, place: TextDocumentPositionParams) -> Result<Option<Value>> {
        self.at(place, |cx, file, offset| {
            let (around, document) = (outline::scope_at(&cx.ws, file, offset)?, cx.ws.document(file)?);
            Some(outline::scope_as_json(&around, document.text(), |span| json!(cx.range(file, span))))
        })
        .await
    }
}

pub fn document_symbols(cx: &Converter, file: &FilePath) -> Option<DocumentSymbolResponse> {
    let symbols = &outline::outline(&cx.ws, file)?.symbols;
    Some(match cx.editor.outline.nests_symbols {
        true => nested(cx, file, symbols).into(),
        false => flat(cx, file, symbols)?.into(),
    })
}

#[expect(deprecated, reason = "the struct cannot be built without its `deprecated` field")]
fn nested(cx: &Converter, file: &FilePath, symbols: &[Symbol]) -> Vec<DocumentSymbol> {
    let mut top = Vec::new();
    let mut children: Vec<Vec<DocumentSymbol>> = vec![Vec::new(); symbols.len()];
    // Backwards, so that a symbol's children are complete when its turn comes.
    for (index, symbol) in symbols.iter().enumerate().rev() {
        let mut own = std::mem::take(&mut children[index]);
        own.reverse();
        symbol.parent.map_or(&mut top, |parent| &mut children[parent]).push(DocumentSymbol {
            name: symbol.name.to_string(),
            detail: symbol.detail.clone(),
            kind: cx.editor.outline.symbol_kinds.nearest(symbol.kind),
            range: cx.range(file, symbol.span),
            selection_range: cx.range(file, symbol.name_span),
            children: (!own.is_empty()).then_some(own),
            tags: None,
            deprecated: None,
        });
    }
    top.reverse();
    top
}

#[expect(deprecated, reason = "the struct cannot be built without its `deprecated` field")]
fn flat(cx: &Converter, file: &FilePath, symbols: &[Symbol]) -> Option<Vec<SymbolInformation>> {
    let uri = cx.uri(file)?;
    let converted = symbols.iter().map(|symbol| SymbolInformation {
        name: symbol.name.to_string(),
        kind: cx.editor.outline.symbol_kinds.nearest(symbol.kind),
        location: Location::new(uri.clone(), cx.range(file, symbol.span)),
        container_name: symbol.parent.map(|parent| symbols[parent].name.to_string()),
        tags: None,
        deprecated: None,
    });
    Some(converted.collect())
}

pub fn folding_ranges(cx: &Converter, file: &FilePath) -> Option<Vec<FoldingRange>> {
    let support = &cx.editor.outline;
    let (all, document) =
        (outline::folding(&cx.ws, file, support.fold_limit.unwrap_or(usize::MAX))?, cx.ws.document(file)?);
    let convert = |Folding { fold, first_line, last_line }| {
        let kind = match fold.kind {
            FoldKind::Block => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
            FoldKind::Region => Some(FoldingRangeKind::Region),
        };
        let kind = kind.filter(|kind| support.fold_kinds.as_ref().is_none_or(|known| known.contains(&json!(kind))));
        let lines = FoldingRange { start_line: first_line, end_line: last_line, kind, ..Default::default() };
        if support.folds_lines_only {
            return lines;
        }
        let hidden = Span { start: document.source().line_at(fold.span.start).end, end: fold.span.end };
        let Range { start, end } = cx.range(file, hidden);
        FoldingRange {
            start_character: Some(start.character),
            end_line: end.line,
            end_character: Some(end.character),
            ..lines
        }
    };
    Some(all.into_iter().map(convert).collect())
}

pub fn selection_ranges(cx: &Converter, file: &FilePath, positions: &[Position]) -> Option<Vec<SelectionRange>> {
    let offsets: Vec<u32> = positions.iter().map(|&position| cx.offset(file, position)).collect();
    let chain = |spans: Vec<Span>| {
        spans.into_iter().rev().fold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange { range: cx.range(file, span), parent: parent.map(Box::new) })
        })
    };
    outline::selections(&cx.ws, file, &offsets)?.into_iter().map(chain).collect()
}
