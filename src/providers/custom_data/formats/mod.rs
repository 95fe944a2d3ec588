//! One reader for each format. A bad entry costs only itself.

mod css;
mod html;
mod inline;
mod manifest;
mod patterns;
mod reader;
mod salvage;
mod types;
mod vetur;
mod vue_types;
mod web_types;

pub use manifest::attributes_of;

use std::sync::Arc;

use serde::Serialize;

use super::model::Data;
use crate::syntax::json::{Json, JsonValue};
use crate::text::{Span, names};
use crate::workspace::{FilePath, Snapshot};
use reader::DataReader;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
pub enum DataFormat {
    #[strum(to_string = "HTML custom data")]
    HtmlData,
    #[strum(to_string = "CSS custom data")]
    CssData,
    #[strum(to_string = "Vue Types")]
    VueTypes,
    #[strum(to_string = "web-types")]
    WebTypes,
    #[strum(to_string = "Custom Elements Manifest")]
    CustomElements,
    #[strum(to_string = "Vetur tags")]
    VeturTags,
    #[strum(to_string = "Vetur attributes")]
    VeturAttributes,
}

impl DataFormat {
    /// Whether its authors promise that it lists every tag and value, so that what is not listed is wrong.
    pub fn is_exact(self) -> bool {
        self == Self::VueTypes
    }

    /// The format of a package that is nothing but the data of a library, with the name of that library.
    pub fn of_data_package(package: &str) -> Option<(Self, String)> {
        let library = package.strip_prefix("@vuetypes/")?;
        // In that scope, `@a/b` is spelled `a__b`.
        let scoped = library.split_once("__").map(|(scope, name)| format!("@{scope}/{name}"));
        Some((Self::VueTypes, scoped.unwrap_or_else(|| library.to_owned())))
    }
}

/// `None` if the file cannot be opened. `companion` is the attributes file of Vetur's tags.
pub fn load(ws: &Snapshot, file: &FilePath, format: DataFormat, companion: Option<&FilePath>) -> Option<Arc<Data>> {
    macro_rules! remembered {
        ($read:path) => {
            ws.memo(file, |ws, file| read(ws, file, $read))
        };
    }
    let data = match format {
        DataFormat::HtmlData => remembered!(html::read),
        DataFormat::CssData => remembered!(css::read),
        DataFormat::VueTypes => remembered!(vue_types::read),
        DataFormat::WebTypes => remembered!(web_types::read),
        DataFormat::CustomElements => remembered!(manifest::read),
        DataFormat::VeturAttributes => remembered!(vetur::read_attributes),
        DataFormat::VeturTags => ws.memo_with(file, &companion.cloned(), |ws, file, companion| {
            let attributes = companion.as_ref().and_then(|file| load(ws, file, DataFormat::VeturAttributes, None));
            read(ws, file, |reader, json| vetur::read_tags(reader, json, &attributes.unwrap_or_default()))
        }),
    };
    Option::clone(&data)
}

/// The data that a setting holds itself. `file` is where the editor may keep its settings.
pub fn load_inline(ws: &Snapshot, file: &FilePath, key: &str) -> Arc<Data> {
    ws.memo_with(file, key, |ws, file, key| {
        let mut reader = DataReader::new(file);
        let values = ws.foreign_setting(&file.folder().folder(), key);
        // An editor repeats what the file says.
        for json in values.iter().flat_map(Json::items).filter(|json| !json.members().is_empty()).take(1) {
            let read = if key.starts_with("css") { css::read } else { html::read };
            read(&mut reader, &inline::with_lists(json));
        }
        reader.data
    })
}

/// Spares a stylesheet the parsing of component data that says nothing of CSS.
pub fn may_hold_styles(ws: &Snapshot, file: &FilePath, format: DataFormat) -> bool {
    match format {
        DataFormat::CssData => true,
        DataFormat::WebTypes | DataFormat::CustomElements => *ws.memo(file, |ws, file| {
            let keys = ["\"css\"", "\"cssProperties\"", "\"cssParts\"", "\"cssStates\""];
            ws.may_hold(file, &keys)
        }),
        _ => false,
    }
}

fn read(ws: &Snapshot, file: &FilePath, read_format: impl FnOnce(&mut DataReader, &Json)) -> Option<Arc<Data>> {
    let mut reader = DataReader::new(file);
    let json = match ws.read(file)? {
        Ok(source) => parse(&mut reader, source.text()),
        Err(limit) => {
            reader.refuse(Span::default(), format!("This data is not loaded: {limit}."));
            None
        }
    };
    ws.unwind_if_cancelled();
    match &json {
        Some(json) if matches!(json.value, JsonValue::Object(_)) => read_format(&mut reader, json),
        Some(json) => reader.expected(json, "A data file", "an object"),
        None => {}
    }
    Some(Arc::new(reader.data))
}

fn parse(reader: &mut DataReader, text: &str) -> Option<Json> {
    Json::parse(text).map(Some).unwrap_or_else(|error| {
        reader.refuse(error.span, format!("This is not valid JSON. {}.", names::capitalize(&error.message)));
        reader.end = text.len() as u32;
        Json::parse(&salvage::good_entries(text)?).ok()
    })
}
