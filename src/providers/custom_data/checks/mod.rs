//! Mistakes in the use of components, and in data files.
//!
//! Vue Types promise to be complete and exact, so what breaks them is an error. Other formats are
//! written to help completion, and are believed only as far as real libraries bear them out.

mod attributes;
mod fallthrough;
mod registered;
mod unknown;

use super::catalogue::Catalogue;
use super::mentions::{self, DataMention};
use super::model::DataEntry;
use super::{CustomData, sources};
use crate::providers::{self, Diagnostic, Findings};
use crate::syntax::markup::{Element, TagNames};
use crate::syntax::{Document, Language};
use crate::text::{Span, one_line};
use crate::workspace::settings::{Code, Severity};
use crate::workspace::{FilePath, Snapshot};

/// What the checks of one file's markup share.
struct TagChecker<'a> {
    ws: &'a Snapshot,
    file: &'a FilePath,
    document: &'a Document,
    catalogue: &'a Catalogue,
}

pub fn check(ws: &Snapshot, file: &FilePath) -> Findings {
    if file.language() == Language::Json {
        return data_file(ws, file).into();
    }
    let Some(document) = ws.document(file) else { return Findings::default() };
    let mut found = deprecated_styles(ws, file);
    let unchecked = unchecked_spans(&document);
    // Standard elements are their own server's, and are no reason to load data.
    let mut tags = mentions::tags(&document)
        .filter(|(element, tag)| {
            let may_be_custom =
                tag.name.contains('-') || tag.names() == TagNames::Registered && !element.is_block(document.text());
            may_be_custom && !unchecked.iter().any(|span| span.contains(element.name))
        })
        .peekable();
    if tags.peek().is_none() {
        return found.into();
    }
    let (mut unknown, mut missing) = (unknown::Verdicts::default(), Vec::new());
    for (element, tag) in tags {
        ws.unwind_if_cancelled();
        let checker = TagChecker { ws, file, document: &document, catalogue: &Catalogue::for_tag(ws, file, &tag) };
        let entries = checker.catalogue.tag(&tag);
        if entries.is_empty() {
            missing.extend(unknown.check(&checker, element, &tag));
        } else {
            found.extend(deprecated(checker.ws, checker.catalogue, element.name, &DataMention::Tag(tag.clone())));
            missing.extend(attributes::missing(&checker, element, &tag, &entries));
        }
        found.extend(element.attributes.iter().flat_map(|attribute| attributes::check(&checker, &tag, attribute)));
    }
    missing.into_iter().chain([found.into()]).collect()
}

impl TagChecker<'_> {
    fn is_exact(&self, entry: &DataEntry) -> bool {
        self.catalogue.source_of(entry).is_some_and(|source| source.format.is_exact())
    }
}

fn error_or(is_exact: bool, otherwise: Severity, diagnostic: Diagnostic) -> Diagnostic {
    Diagnostic { severity: if is_exact { Severity::Error } else { otherwise }, ..diagnostic }
}

/// What is not compiled: the tags under `v-pre`, and a block such as `<docs>` beside the template.
fn unchecked_spans(document: &Document) -> Vec<Span> {
    let text = document.text();
    let is_skipped = |element: &&Element| element.raw_text.is_some() || element.attribute(text, "v-pre").is_some();
    document.markup().elements.iter().filter(is_skipped).map(|element| element.span).collect()
}

fn data_file(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let data = sources::of_file(ws, file)
        .filter(|source| !source.is_guess())
        .and_then(|source| source.load(ws))
        .unwrap_or_default();
    let problems = data.problems.iter();
    problems.map(|problem| Diagnostic::new(Code::InvalidData, problem.location.span, problem.message.clone())).collect()
}

fn deprecated_styles(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let is_sheet = matches!(file.language(), Language::Sheet(_));
    if !file.language().has_sheets() || is_sheet && Catalogue::for_styles(ws, file).styles().next().is_none() {
        return Vec::new();
    }
    let mentions = providers::mentions::<CustomData>(ws, file);
    let mut styles = mentions
        .iter()
        .filter(|mention| matches!(mention.data, DataMention::Style(_) | DataMention::StyleValue(..)))
        .peekable();
    let Some(catalogue) = styles.peek().map(|_| Catalogue::for_styles(ws, file)) else { return Vec::new() };
    styles.filter_map(|mention| deprecated(ws, &catalogue, mention.span, &mention.data)).collect()
}

fn deprecated(ws: &Snapshot, catalogue: &Catalogue, span: Span, reading: &DataMention) -> Option<Diagnostic> {
    let meaning = reading.meaning(ws, catalogue);
    let name = reading.name();
    let message = match meaning.deprecation().filter(|entry| !catalogue.is_guess(entry))?.deprecated.as_deref() {
        None => format!("`{name}` is obsolete."),
        Some("") => format!("`{name}` is deprecated."),
        Some(reason) => format!("`{name}` is deprecated: {}", one_line(reason)),
    };
    Some(Diagnostic::new(Code::Deprecated, span, message))
}
