//! Vetur's two files: one of tags, one of attributes.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::DataReader;
use super::reader::{is_writable, scalar};
use crate::providers::custom_data::model::{Attribute, AttributeKind, Data, DataEntry, Tag};
use crate::syntax::json::{Json, JsonValue, Member};

pub fn read_attributes(reader: &mut DataReader, root: &Json) {
    for member @ Member { key, value: json, .. } in root.members() {
        let name = key.split_once('/').map_or(key.as_str(), |(_, name)| name);
        let Some(entry) = entry(reader, name, member) else { continue };
        let kind = json.get("type");
        let mut attribute = match kind.as_str().unwrap_or_default() {
            "event" => Attribute::new(entry, AttributeKind::Event),
            "flag" => Attribute { is_flag: true, ..Attribute::new(entry, AttributeKind::Attribute) },
            text => Attribute::new(entry, AttributeKind::Attribute).typed(text, &reader.place(kind)),
        };
        // The type is free text here, and the options are suggestions.
        attribute.accepts = None;
        let options = json.get("options").items().iter();
        let options = options.filter_map(|option| Some(DataEntry::new(scalar(option)?, reader.place(option))));
        attribute.own_values.splice(0..0, options);
        let attribute = Arc::new(attribute);
        if reader.flag(json, "global") {
            reader.data.global_attributes.push(attribute.clone());
        }
        reader.data.loose_attributes.push((key.clone(), attribute));
    }
}

pub fn read_tags(reader: &mut DataReader, root: &Json, attributes: &Data) {
    let mut by_tag = FxHashMap::<&str, Vec<Arc<Attribute>>>::default();
    let mut shared = FxHashMap::default();
    for (key, attribute) in &attributes.loose_attributes {
        match key.split_once('/') {
            Some((tag, _)) => by_tag.entry(tag).or_default().push(attribute.clone()),
            None => _ = shared.insert(key.as_str(), attribute),
        }
    }
    for member in root.members() {
        let Some(entry) = entry(reader, &member.key, member) else { continue };
        let mut attributes = by_tag.remove(member.key.as_str()).unwrap_or_default();
        let own: FxHashSet<_> = attributes.iter().map(|own| own.entry.name.clone()).collect();
        for listed in member.value.get("attributes").items() {
            match listed.as_str() {
                Some(name) if own.contains(name) || !is_writable(name) => {}
                Some(name) => attributes.push(match shared.get(name) {
                    Some(&attribute) => attribute.clone(),
                    None => Attribute::new(DataEntry::new(name, reader.place(listed)), AttributeKind::Attribute).into(),
                }),
                None => reader.expected(listed, "An entry of `attributes`", "a string"),
            }
        }
        reader.data.tags.push(Arc::new(Tag { attributes, is_component: true, ..Tag::new(entry, []) }));
    }
}

fn entry(reader: &mut DataReader, name: &str, member: &Member) -> Option<DataEntry> {
    if !matches!(member.value.value, JsonValue::Object(_)) {
        if member.key != "$schema" {
            reader.expected(&member.value, "An entry", "an object");
        }
        return None;
    }
    is_writable(name).then(|| reader.described(DataEntry::new(name, reader.at(member.key_span)), &member.value, true))
}
