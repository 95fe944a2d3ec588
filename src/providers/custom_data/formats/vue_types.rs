//! Vue Types.

use std::sync::Arc;

use super::DataReader;
use super::reader::scalar;
use crate::providers::custom_data::model::{Accepts, Attribute, AttributeKind, DataEntry, Tag};
use crate::syntax::json::Json;

pub fn read(reader: &mut DataReader, root: &Json) {
    reader.expect_sections(root, &["components"]);
    reader.data.tags = reader.each(root, "components", |reader, json| {
        let tag = Tag::new(entry(reader, json)?, reader.each(json, "attributes", attribute));
        Some(Arc::new(Tag { is_component: true, ..tag }))
    });
}

fn entry(reader: &mut DataReader, json: &Json) -> Option<DataEntry> {
    let entry = reader.entry(json, "name", false).and_then(|entry| reader.writable(entry))?;
    Some(DataEntry { links: reader.page(json, "link"), ..entry })
}

fn attribute(reader: &mut DataReader, json: &Json) -> Option<Attribute> {
    let attribute = Attribute {
        is_required: reader.flag(json, "required"),
        default: scalar(json.get("default")).unwrap_or_default(),
        ..Attribute::new(entry(reader, json)?, AttributeKind::Attribute)
    };
    let kind = json.get("type");
    let attribute = attribute.typed(&kind.strings().collect::<Vec<_>>().join("|"), &reader.place(kind));
    let own_values = reader.each(json, "enum", value);
    Some(if own_values.is_empty() {
        attribute
    } else {
        Attribute { own_values, accepts: Some(Accepts::default()), ..attribute }
    })
}

fn value(reader: &mut DataReader, json: &Json) -> Option<DataEntry> {
    match scalar(json.get("value")) {
        Some(value) => Some(reader.described(DataEntry::new(value, reader.place(json.get("value"))), json, false)),
        None => reader.entry(json, "value", false),
    }
}
