//! The Custom Elements Manifest.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::DataReader;
use super::reader::{is_writable, scalar};
use crate::providers::custom_data::model::{Attribute, AttributeKind, Entry, Style, StyleKind, Tag};
use crate::syntax::json::{Json, JsonValue};
use crate::text::limits;

const STYLE_LISTS: [(&str, StyleKind); 3] =
    [("cssProperties", StyleKind::Property), ("cssParts", StyleKind::Part), ("cssStates", StyleKind::State)];

/// The declarations of each name, with the paths of their modules.
struct Declarations<'a>(FxHashMap<&'a str, Vec<(&'a str, &'a Json)>>);

pub fn read(reader: &mut DataReader, root: &Json) {
    reader.expect_sections(root, &["modules"]);
    let modules = reader.objects(root, "modules");
    let mut declarations = Declarations(FxHashMap::default());
    let mut elements = Vec::new();
    for module in &modules {
        for declaration in reader.objects(module, "declarations") {
            let name = declaration.get("name").as_str().unwrap_or_default();
            declarations.0.entry(name).or_default().push((path_of(module.get("path")), declaration));
            elements.push((declaration.get("tagName"), Some(declaration)));
        }
    }
    for module in &modules {
        let is_definition = |export: &&Json| export.get("kind").as_str() == Some("custom-element-definition");
        for export in reader.objects(module, "exports").into_iter().filter(is_definition) {
            elements.push((export.get("name"), declarations.find(export.get("declaration"), module)));
        }
    }
    let mut seen = FxHashSet::default();
    let mut members = 0;
    for (name, declaration) in elements {
        let Some(tag) = name.as_str().filter(|tag| is_writable(tag) && seen.insert(*tag)) else { continue };
        // Many tags may share one large class.
        let declaration = declaration.filter(|_| members < limits::MANIFEST_MEMBERS);
        let entry = Entry::new(tag, reader.place(name));
        let styles = reader.data.styles.len();
        let tag = match declaration {
            Some(declaration) => element(reader, entry, declaration),
            None => Tag::new(entry, []),
        };
        members += tag.attributes.len() + reader.data.styles.len() - styles;
        reader.data.tags.push(Arc::new(tag));
    }
}

impl<'a> Declarations<'a> {
    /// Generators disagree on how a module's path is spelled, so a name that is unique needs none.
    fn find(&self, reference: &Json, from: &Json) -> Option<&'a Json> {
        let module = if reference.get("module").is_null() { from.get("path") } else { reference.get("module") };
        match self.0.get(reference.get("name").as_str()?)?.as_slice() {
            [(_, only)] => Some(only),
            several => several.iter().find(|(path, _)| *path == path_of(module)).map(|(_, found)| *found),
        }
    }
}

fn path_of(json: &Json) -> &str {
    let path = json.as_str().unwrap_or_default().trim_start_matches(['.', '/']);
    path.rsplit_once('.').map_or(path, |(stem, _)| stem)
}

fn element(reader: &mut DataReader, entry: Entry, class: &Json) -> Tag {
    let mut attributes =
        reader.each(class, "attributes", |reader, json| member(reader, json, AttributeKind::Attribute));
    attributes.extend(reader.each(class, "events", |reader, json| member(reader, json, AttributeKind::Event)));
    attributes.extend(reader.each(class, "members", |reader, json| {
        is_settable(json).then(|| member(reader, json, AttributeKind::Property))?
    }));
    for (key, kind) in STYLE_LISTS {
        let styles = reader.each(class, key, |reader, json| {
            let entry = named(reader, json)?;
            Some(Arc::new(Style { syntax: reader.text(json, "syntax"), ..Style::new(entry, kind) }))
        });
        reader.data.styles.extend(styles);
    }
    Tag::new(summarized(reader, entry, class), attributes)
}

fn is_settable(member: &Json) -> bool {
    member.get("kind").as_str() == Some("field")
        && member.get("privacy").as_str().is_none_or(|privacy| privacy == "public")
        && !member.get("name").as_str().is_some_and(|name| name.starts_with(['#', '_']))
        && ["static", "readonly"].iter().all(|key| member.get(key).value != JsonValue::Bool(true))
}

fn member(reader: &mut DataReader, json: &Json, kind: AttributeKind) -> Option<Attribute> {
    let default = scalar(json.get("default")).unwrap_or_default();
    let attribute = Attribute { default, ..Attribute::new(named(reader, json)?, kind) };
    // Where a type is an alias, some generators add what it stands for.
    let texts = ["parsedType", "expandedType", "type"].map(|key| json.get(key).get("text"));
    let text = texts.into_iter().find(|text| !text.is_null()).unwrap_or(json.get("type"));
    Some(attribute.typed(text.as_str().unwrap_or_default(), &reader.place(text)))
}

/// The analyser leaves an event that it cannot name without a name, which is nobody's mistake.
fn named(reader: &mut DataReader, json: &Json) -> Option<Entry> {
    let name = json.get("name");
    let entry = Entry::new(name.as_str().filter(|name| is_writable(name))?, reader.place(name));
    Some(summarized(reader, entry, json))
}

fn summarized(reader: &mut DataReader, entry: Entry, json: &Json) -> Entry {
    let mut entry = reader.described(entry, json, true);
    if entry.description.text.trim().is_empty() {
        entry.description.text = reader.text(json, "summary");
    }
    entry
}
