//! CSS custom data, versions 1 and 1.1.

use std::sync::Arc;

use smol_str::SmolStr;

use super::DataReader;
use crate::providers::custom_data::model::{Style, StyleKind};
use crate::syntax::json::{Json, JsonValue};

/// Each with what its names start with.
const SECTIONS: [(&str, StyleKind, &str); 4] = [
    ("properties", StyleKind::Property, ""),
    ("atDirectives", StyleKind::AtRule, "@"),
    ("pseudoClasses", StyleKind::Pseudo, ":"),
    // `:before` is as old as CSS 2.
    ("pseudoElements", StyleKind::Pseudo, ":"),
];

pub fn read(reader: &mut DataReader, root: &Json) {
    reader.custom_version(root);
    reader.expect_sections(root, &SECTIONS.map(|(section, ..)| section));
    for (section, kind, sign) in SECTIONS {
        for json in reader.objects(root, section) {
            let Some(read) = style(reader, json, kind) else { continue };
            let name = read.entry.name.clone();
            if !name.starts_with(sign) {
                let message = format!("This entry is ignored, as a name in `{section}` must start with `{sign}`.");
                reader.refuse(read.entry.location.span, message);
                continue;
            }
            let descriptors = reader.each(json, "descriptors", |reader, json| {
                Some(Style { at_rule: name.clone(), ..style(reader, json, StyleKind::Descriptor)? })
            });
            reader.data.styles.extend([read].into_iter().chain(descriptors).map(Arc::new));
        }
    }
}

fn style(reader: &mut DataReader, json: &Json, kind: StyleKind) -> Option<Style> {
    let entry = reader.custom_entry(json, false).and_then(|entry| reader.writable(entry))?;
    let mut style = Style {
        syntax: reader.text(json, "syntax"),
        restrictions: json.get("restrictions").strings().map(SmolStr::new).collect(),
        values: reader.each(json, "values", |reader, json| reader.custom_entry(json, false)),
        at_rule: reader.text(json, "atRule"),
        ..Style::new(entry, kind)
    };
    let relevance = json.get("relevance");
    match relevance.value {
        JsonValue::Number(number) => style.relevance = number.clamp(0.0, 100.0) as u8,
        JsonValue::Null => {}
        _ => reader.expected(relevance, "`relevance`", "a number from 0 to 100"),
    }
    Some(style)
}
