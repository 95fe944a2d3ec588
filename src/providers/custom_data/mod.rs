//! Tags, attributes and CSS that data files describe: custom data and the metadata of components.
//!
//! `sources` finds the files, `formats` reads each into the `model`, and a `catalogue` joins those
//! of one package. Nothing is found or read until a mention is resolved.

mod catalogue;
mod checks;
mod complete;
mod formats;
mod mentions;
mod model;
mod report;
mod resolve;
mod sources;
mod spelling;

use std::sync::Arc;

use smol_str::SmolStr;

pub use report::data_sources;

use super::{Checks, Completes, Completion, Describes, Findings, Mention, Provider, Role};
use crate::syntax::{Document, Language};
use crate::text::{Markdown, Span, names};
use crate::workspace::settings::ProviderName;
use crate::workspace::{FilePath, Known, Location, Snapshot};
use mentions::DataMention;

pub struct CustomData;

/// An entry under one of its names, as a pattern gives it many.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DataSymbol {
    entry: Location,
    /// In kebab-case, if it has words.
    name: SmolStr,
}

impl Provider for CustomData {
    const NAME: ProviderName = ProviderName::CustomData;
    type MentionData = DataMention;
    type Symbol = DataSymbol;

    fn reads(language: Language) -> bool {
        language.is_source() || language == Language::Json
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<DataMention>> {
        if document.language() == Language::Json { entries_of(ws, file) } else { mentions::find(document) }
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<DataMention>) -> Vec<DataSymbol> {
        let reading = &mention.data;
        if let DataMention::Entry(name) = reading {
            return vec![DataSymbol::new(file.at(mention.span), name)];
        }
        let meaning = reading.meaning(&reading.catalogue(ws, file));
        let symbol = |entry: &model::Entry| {
            let spelled = entry.names().iter().find(|name| spelling::folds_alike(name, reading.name()));
            let name = if entry.pattern.is_some() { spelled.map_or(reading.name(), |name| name) } else { &entry.name };
            DataSymbol::new(entry.location.clone(), name)
        };
        meaning.entries().into_iter().map(symbol).collect()
    }

    /// A thing that several files describe has one definition, the first.
    fn declarations(_: &Snapshot, _: &FilePath, symbols: &[DataSymbol]) -> Vec<Location> {
        symbols.iter().take(1).map(|symbol| symbol.entry.clone()).collect()
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[DataSymbol]) -> Known<FilePath> {
        let mut needles: Vec<String> = symbols.iter().flat_map(DataSymbol::spellings).collect();
        needles.sort();
        needles.dedup();
        ws.search(from, &needles, Language::is_source)
    }

    fn may_name(mention: &Mention<DataMention>, symbol: &DataSymbol) -> bool {
        let is_spelled = |written| spelling::folds_alike(written, symbol.name.trim_end_matches("()"));
        let written = mention.data.name();
        is_spelled(written) || written.strip_prefix("on").is_some_and(is_spelled) || written == "v-model"
    }
}

impl Describes for CustomData {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<DataMention>) -> Option<Markdown> {
        let reading = Some(&mention.data).filter(|reading| !matches!(reading, DataMention::Entry(_)))?;
        let catalogue = reading.catalogue(ws, file);
        let meaning = reading.meaning(&catalogue);
        (!meaning.is_shown_by_editor(&catalogue, file)).then(|| meaning.show(reading.name()))
    }
}

impl Checks for CustomData {
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        checks::check(ws, file).into()
    }
}

impl Completes for CustomData {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        complete::complete(ws, file, marker)
    }
}

impl DataSymbol {
    fn new(entry: Location, name: &str) -> Self {
        Self { entry, name: if name.starts_with("--") { name.into() } else { spelling::kebab_case(name).into() } }
    }

    /// How the name may stand in a file.
    fn spellings(&self) -> Vec<String> {
        let name = self.name.trim_end_matches("()");
        let pascal = spelling::pascal_case(name);
        let mut all = vec![name.into(), name.to_uppercase(), names::camel_case(name, &['-']), name.replace('-', "")];
        all.extend([format!("on{name}"), format!("on{pascal}"), pascal]);
        all.extend(matches!(name, "model-value" | "value").then(|| "v-model".into()));
        all.retain(|needle| !needle.is_empty());
        all
    }
}

/// The tags, attributes and style entries that a data file declares, so that references start there too.
fn entries_of(ws: &Snapshot, file: &FilePath) -> Vec<Mention<DataMention>> {
    let Some(data) = sources::of_file(ws, file).and_then(|source| source.load(ws)) else { return Vec::new() };
    let attributes = data.tags.iter().flat_map(|tag| &tag.attributes).chain(&data.global_attributes);
    let attributes = attributes.chain(data.loose_attributes.iter().map(|(_, attribute)| attribute));
    let entries = (data.tags.iter().map(|tag| &tag.entry))
        .chain(attributes.map(|attribute| &attribute.entry))
        .chain(data.styles.iter().map(|style| &style.entry));
    let declare = |entry: &model::Entry| Mention {
        span: entry.location.span,
        role: Role::Declaration,
        data: DataMention::Entry(entry.name.clone()),
    };
    entries.filter(|entry| entry.location.file == *file && entry.pattern.is_none()).map(declare).collect()
}
