//! HTML custom data, versions 1 and 1.1.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::DataReader;
use crate::providers::custom_data::model::{Attribute, AttributeKind, DataEntry, Tag};
use crate::syntax::json::Json;

type ValueSets = FxHashMap<SmolStr, Arc<[DataEntry]>>;

pub fn read(reader: &mut DataReader, root: &Json) {
    reader.custom_version(root);
    reader.expect_sections(root, &["tags", "globalAttributes", "valueSets"]);
    let sets = reader.each(root, "valueSets", |reader, set| {
        Some((reader.entry(set, "name", true)?.name, values(reader, set).into()))
    });
    let sets = ValueSets::from_iter(sets);
    reader.data.tags = reader.each(root, "tags", |reader, json| {
        let entry = reader.custom_entry(json, true).and_then(|entry| reader.writable(entry))?;
        let attributes = reader.each(json, "attributes", |reader, json| attribute(reader, json, &sets));
        Some(Arc::new(Tag { is_void: reader.flag(json, "void"), ..Tag::new(entry, attributes) }))
    });
    reader.data.global_attributes =
        reader.each(root, "globalAttributes", |reader, json| attribute(reader, json, &sets).map(Arc::new));
}

fn attribute(reader: &mut DataReader, json: &Json, sets: &ValueSets) -> Option<Attribute> {
    let entry = reader.custom_entry(json, true).and_then(|entry| reader.writable(entry))?;
    let set = reader.text(json, "valueSet");
    Some(Attribute {
        is_flag: set == "v",
        type_text: if set == "handler" { "event handler".into() } else { SmolStr::default() },
        own_values: values(reader, json),
        value_set: sets.get(&set).cloned(),
        ..Attribute::new(entry, AttributeKind::Attribute)
    })
}

fn values(reader: &mut DataReader, parent: &Json) -> Vec<DataEntry> {
    // Generators copy the compiler's `... 8 more ...` from the middle of a long union.
    let is_elision = |value: &DataEntry| value.name.starts_with("... ") && value.name.ends_with(" more ...");
    reader.each(parent, "values", |reader, json| reader.custom_entry(json, true).filter(|value| !is_elision(value)))
}
