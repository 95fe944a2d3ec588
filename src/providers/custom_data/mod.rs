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
mod naming;
mod report;
mod resolve;
mod source;
mod sources;

use std::sync::Arc;

use smol_str::SmolStr;

pub use report::data_sources;

use super::{Checks, Completes, Completion, Describes, Findings, Mention, Placed, Provider, Role};
use crate::frameworks;
use crate::syntax::{Document, Language};
use crate::text::{Markdown, Span, names};
use crate::workspace::settings::{Answer, ProviderName};
use crate::workspace::{FilePath, Known, Location, Snapshot};
use catalogue::Catalogue;
use mentions::{DataMention, TagUse};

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
    const CAN_BE_UNCHECKED: bool = true;
    type MentionData = DataMention;
    type Symbol = DataSymbol;

    fn reads(language: Language) -> bool {
        language.is_source() || language == Language::Json
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<DataMention>> {
        match document.language() {
            Language::Json => entries_of(ws, file),
            Language::Script(_) => {
                [mentions::find(document), source::entries_in(ws, file).iter().map(declaration).collect()].concat()
            }
            _ => mentions::find(document),
        }
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<DataMention>) -> Vec<DataSymbol> {
        let reading = &mention.data;
        if let DataMention::Entry(_) = reading {
            return declared_at(ws, &file.at(mention.span));
        }
        let meaning = reading.meaning(ws, &reading.catalogue(ws, file));
        if let (DataMention::Tag(tag), true) = (reading, meaning.entries().is_empty()) {
            return Vec::from_iter(global_component(ws, file, tag));
        }
        let symbol = |entry: &model::DataEntry| {
            let spelled = entry.names().iter().find(|name| naming::folds_alike(name, reading.name()));
            let name = if entry.pattern.is_some() { spelled.map_or(reading.name(), |name| name) } else { &entry.name };
            DataSymbol::new(entry.location.clone(), name)
        };
        meaning.entries().into_iter().map(symbol).collect()
    }

    /// A thing that several files describe has one definition, the first.
    fn declarations(_: &Snapshot, _: &FilePath, symbols: &[DataSymbol]) -> Vec<Location> {
        // Data in the editor's own settings stands in no file.
        symbols.iter().take(1).map(|symbol| symbol.entry.clone()).filter(|place| place.span.end > 0).collect()
    }

    fn definitions(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<DataMention>,
        symbols: &[DataSymbol],
    ) -> Vec<Location> {
        let in_source = |used: &TagUse, attribute| {
            let catalogue = Catalogue::for_markup(ws, file);
            catalogue.tag(used).into_iter().find_map(|tag| source::named_in_data(ws, tag, attribute))
        };
        let listed = Self::declarations(ws, file, symbols);
        let source = match &mention.data {
            DataMention::Entry(_) if file.language().has_script() => return Vec::new(),
            _ if listed.iter().any(|place| place.file.language().has_script()) => None,
            DataMention::Tag(used) => in_source(used, None),
            DataMention::Attribute(used) => in_source(&used.tag, Some(&used.name)),
            _ => None,
        };
        source.map_or(listed, |place| vec![place])
    }

    /// TypeScript lists the declaration of a class or a field.
    fn is_listed_by_neighbour(ws: &Snapshot, asked: Placed<'_, Self>, found: Placed<'_, Self>) -> bool {
        let is_in_script =
            |(file, mention): Placed<'_, Self>| mention.role == Role::Declaration && file.language().has_script();
        is_in_script(asked) && is_in_script(found) && ws.neighbour_reads(Answer::ScriptReferences, asked.0, found.0)
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[DataSymbol]) -> Known<FilePath> {
        let mut needles: Vec<String> = symbols.iter().flat_map(DataSymbol::spellings).collect();
        needles.sort();
        needles.dedup();
        ws.candidates(from, &needles, Language::is_source)
    }

    fn may_name(mention: &Mention<DataMention>, symbol: &DataSymbol) -> bool {
        let is_spelled = |written| naming::folds_alike(written, symbol.name.trim_end_matches("()"));
        let written = mention.data.name();
        mention.role == Role::Declaration
            || is_spelled(written)
            || written.strip_prefix("on").is_some_and(is_spelled)
            || written == "v-model"
    }
}

impl Describes for CustomData {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<DataMention>) -> Option<Markdown> {
        let reading = Some(&mention.data).filter(|reading| !matches!(reading, DataMention::Entry(_)))?;
        let catalogue = reading.catalogue(ws, file);
        let meaning = reading.meaning(ws, &catalogue);
        (!meaning.is_shown_by_editor(&catalogue, file)).then(|| meaning.show(reading.name()))
    }
}

impl Checks for CustomData {
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        checks::check(ws, file)
    }

    /// Only a tag with a dash is checked there.
    fn may_find_in_script(_: &Snapshot, _: &FilePath, text: &str) -> bool {
        let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | ':');
        text.split('<')
            .skip(1)
            .any(|rest| rest.starts_with(char::is_alphabetic) && rest.trim_start_matches(is_in_name).starts_with('-'))
    }
}

impl Completes for CustomData {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        complete::complete(ws, file, marker)
    }
}

impl DataSymbol {
    fn new(entry: Location, name: &str) -> Self {
        Self { entry, name: if name.starts_with("--") { name.into() } else { naming::kebab_case(name).into() } }
    }

    /// How the name may stand in a file.
    fn spellings(&self) -> Vec<String> {
        let name = self.name.trim_end_matches("()");
        let pascal = naming::pascal_case(name);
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
    entries.filter(|entry| entry.location.file == *file && entry.pattern.is_none()).map(declaration).collect()
}

/// A component of the project that is known in every template stands for itself, at the start of its file.
fn global_component(ws: &Snapshot, file: &FilePath, tag: &TagUse) -> Option<DataSymbol> {
    let component = tag.local.is_none().then(|| frameworks::tags::global_component(ws, file, &tag.name))??;
    let first = ws.document(&component)?.text().chars().next()?;
    Some(DataSymbol::new(component.at(Span::new(0, first.len_utf8())), &tag.name))
}

fn declaration(entry: &model::DataEntry) -> Mention<DataMention> {
    Mention { span: entry.location.span, role: Role::Declaration, data: DataMention::Entry(entry.name.clone()) }
}

/// One field is an attribute and a property, and one class may have several tags.
fn declared_at(ws: &Snapshot, place: &Location) -> Vec<DataSymbol> {
    let all = super::mentions::<CustomData>(ws, &place.file);
    let here = all[all.partition_point(|it| it.span < place.span)..].iter().take_while(|it| it.span == place.span);
    let names = here.filter(|it| it.role == Role::Declaration).flat_map(|mention| match mention.data.name() {
        "" => source::tags_of_class(ws, place).iter().map(|tag| tag.entry.name.clone()).collect(),
        name => vec![SmolStr::new(name)],
    });
    names.map(|name| DataSymbol::new(place.clone(), &name)).collect()
}
