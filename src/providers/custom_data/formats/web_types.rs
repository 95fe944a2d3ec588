//! web-types, in its older and newer layouts.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::DataReader;
use super::patterns::Patterns;
use super::reader::{is_writable, scalar};
use crate::providers::custom_data::model::{
    Attribute, AttributeKind, DataEntry, SourceReference, Style, StyleKind, Tag,
};
use crate::syntax::json::{Json, JsonValue};
use crate::text::limits;

/// Each with what its names must start with, which the file may leave out.
const STYLE_LISTS: [(&str, StyleKind, &str); 4] = [
    ("properties", StyleKind::Property, ""),
    ("pseudo-classes", StyleKind::Pseudo, ":"),
    ("pseudo-elements", StyleKind::Pseudo, "::"),
    ("parts", StyleKind::Part, ""),
];

const NOT_INHERITED: [&str; 7] = ["name", "abstract", "virtual", "extension", "extends", "aliases", "pattern"];

struct WebTypes<'a> {
    /// `markdown`, `html` or `none`.
    markup: &'a str,
    patterns: Patterns<'a>,
    contributions: &'a Json,
    /// The library's name, which is the module of a `source` that names none.
    library: &'a str,
    /// The entries of each list that an `extends` has led to, by name.
    lists: FxHashMap<String, FxHashMap<&'a str, &'a Json>>,
}

pub fn read(reader: &mut DataReader, root: &Json) {
    reader.expect_sections(root, &["contributions"]);
    let contributions = root.get("contributions");
    let html = contributions.get("html");
    let markup = [root, html].into_iter().find_map(|holder| holder.get("description-markup").as_str());
    let mut file = WebTypes {
        markup: markup.unwrap_or("none"),
        patterns: Patterns::new(contributions),
        contributions,
        library: root.get("name").as_str().unwrap_or_default(),
        lists: FxHashMap::default(),
    };
    let is_vue = root.get("framework").as_str() == Some("vue");
    for (key, is_component) in [("elements", is_vue), ("tags", is_vue), ("vue-components", true)] {
        for json in reader.objects(html, key) {
            let json = file.with_inherited(json);
            let Some(tag) = file.tag(reader, &json).map(|tag| Tag { is_component, ..tag }) else { continue };
            let others: Vec<_> = aliases(reader, &json, &tag.entry).map(|entry| Tag { entry, ..tag.clone() }).collect();
            reader.data.tags.extend([tag].into_iter().chain(others).map(Arc::new));
        }
    }
    let mut globals = file.attributes(reader, html, "attributes", AttributeKind::Attribute);
    for mut directive in file.attributes(reader, html, "vue-directives", AttributeKind::Attribute) {
        if !directive.entry.name.starts_with("v-") {
            directive.entry.name = format_smolstr!("v-{}", directive.entry.name);
        }
        globals.push(directive);
    }
    globals.extend(file.attributes(reader, contributions.get("js"), "events", AttributeKind::Event));
    reader.data.global_attributes = globals.into_iter().map(Arc::new).collect();
    file.styles(reader, contributions.get("css"));
}

impl<'a> WebTypes<'a> {
    /// An entry with all that it `extends`: their lists follow its own, and they fill in what it lacks.
    fn with_inherited<'j>(&mut self, json: &'j Json) -> Cow<'j, Json> {
        let (mut whole, mut bases) = (Cow::Borrowed(json), Vec::<&Json>::new());
        while let Some(base) = self.base_of(bases.last().copied().unwrap_or(json)) {
            if bases.len() == limits::CHAIN_DEPTH
                || bases.iter().any(|seen| seen.span == base.span)
                || base.span == json.span
            {
                break;
            }
            inherit(whole.to_mut(), base);
            bases.push(base);
        }
        whole
    }

    /// `/html/elements/base`, which may leave its namespace out.
    fn base_of(&mut self, json: &Json) -> Option<&'a Json> {
        let reference = json.get("extends");
        let (path, name) = reference.as_str().or(reference.get("path").as_str())?.rsplit_once('/')?;
        let (contributions, path) = (self.contributions, path.trim_start_matches('/'));
        let list = self.lists.entry(path.into()).or_insert_with(|| {
            let from = if path.contains('/') { contributions } else { contributions.get("html") };
            let entries = path.split('/').fold(from, Json::get).items().iter();
            entries.filter_map(|entry| Some((entry.get("name").as_str()?, entry))).collect()
        });
        list.get(name).copied()
    }

    fn source(&self, json: &Json) -> Option<Box<SourceReference>> {
        let module = json.get("file").as_str().or(json.get("module").as_str());
        let offset =
            if let JsonValue::Number(offset) = json.get("offset").value { Some(offset as usize) } else { None };
        let symbol = json.get("symbol").as_str().unwrap_or_default().into();
        (!json.is_null())
            .then(|| SourceReference { module: module.unwrap_or(self.library).into(), symbol, offset }.into())
    }

    fn entry(&mut self, reader: &mut DataReader, json: &Json) -> Option<DataEntry> {
        if reader.flag(json, "abstract") {
            return None;
        }
        let is_markdown = self.markup == "markdown";
        let pattern = Some(json.get("pattern")).filter(|pattern| !pattern.is_null());
        let mut entry = match pattern {
            Some(pattern) if json.get("name").is_null() => {
                reader.described(DataEntry::new("", reader.place(pattern)), json, is_markdown)
            }
            _ => reader.entry(json, "name", is_markdown)?,
        };
        // Placeholders such as `[props]` stand for names that the file does not list.
        if pattern.is_none() && (!is_writable(&entry.name) || entry.name.starts_with('[')) {
            return None;
        }
        if self.markup == "html" {
            entry.description.text = without_tags(&entry.description.text);
        }
        entry.pattern = pattern.map(|pattern| self.patterns.read(pattern).into());
        entry.links = reader.page(json, "doc-url");
        Some(entry)
    }

    fn tag(&mut self, reader: &mut DataReader, json: &Json) -> Option<Tag> {
        let entry = self.entry(reader, json)?;
        let lists = [
            (json, "attributes", AttributeKind::Attribute),
            (json, "props", AttributeKind::Attribute),
            (json.get("html"), "attributes", AttributeKind::Attribute),
            (json, "events", AttributeKind::Event),
            (json.get("js"), "events", AttributeKind::Event),
            (json.get("js"), "properties", AttributeKind::Property),
            (json, "slots", AttributeKind::Slot),
            (json, "vue-scoped-slots", AttributeKind::Slot),
            (json.get("html"), "slots", AttributeKind::Slot),
        ];
        let attributes = lists.map(|(parent, key, kind)| self.attributes(reader, parent, key, kind));
        self.styles(reader, json.get("css"));
        Some(Tag {
            is_extension: reader.flag(json, "extension") || reader.flag(json, "virtual"),
            model: json.get("vue-model").get("prop").as_str().map(SmolStr::new),
            source: self.source(json.get("source")),
            ..Tag::new(entry, attributes.into_iter().flatten())
        })
    }

    fn attributes(&mut self, reader: &mut DataReader, parent: &Json, key: &str, kind: AttributeKind) -> Vec<Attribute> {
        let mut others = Vec::new();
        let mut all = reader.each(parent, key, |reader, json| {
            let json = &*self.with_inherited(json);
            let mut entry = self.entry(reader, json)?;
            let (name, kind) = without_binding(&entry.name, kind);
            entry.name = name.into();
            let value = if json.get("value").is_null() { json.get("attribute-value") } else { json.get("value") };
            let of_value = |key| if value.get(key).is_null() { json.get(key) } else { value.get(key) };
            let mut attribute = Attribute {
                is_required: reader.flag(json, "required"),
                is_flag: value.get("kind").as_str() == Some("no-value"),
                default: scalar(of_value("default")).unwrap_or_default(),
                ..Attribute::new(entry, kind)
            };
            attribute.own_values = (json.get("values").items().iter())
                .filter(|value| matches!(value.value, JsonValue::Object(_)))
                .filter_map(|value| self.entry(reader, value))
                .collect();
            let listed = value
                .get("items")
                .items()
                .iter()
                .filter_map(|item| Some(DataEntry::new(item.as_str()?, reader.place(item))));
            attribute.own_values.extend(listed);
            let attribute = attribute.typed(&type_text(of_value("type")), &reader.place(of_value("type")));
            // Either name may be given, so neither is required.
            others.extend(aliases(reader, json, &attribute.entry).map(|entry| Attribute {
                entry,
                is_required: false,
                ..attribute.clone()
            }));
            Some(Attribute {
                is_required: attribute.is_required && json.get("aliases").items().is_empty(),
                ..attribute
            })
        });
        all.append(&mut others);
        all
    }

    fn styles(&mut self, reader: &mut DataReader, css: &Json) {
        for (key, kind, sign) in STYLE_LISTS {
            let styles = reader.each(css, key, |reader, json| {
                let mut entry = self.entry(reader, json)?;
                entry.name = format_smolstr!("{sign}{}", entry.name.trim_start_matches(':'));
                Some(Arc::new(Style::new(entry, kind)))
            });
            reader.data.styles.extend(styles);
        }
    }
}

fn inherit(json: &mut Json, base: &Json) {
    match (&mut json.value, &base.value) {
        (JsonValue::Array(own), JsonValue::Array(inherited)) => {
            let names: FxHashSet<SmolStr> =
                own.iter().filter_map(|it| it.get("name").as_str()).map(SmolStr::new).collect();
            own.extend(
                inherited.iter().filter(|it| it.get("name").as_str().is_some_and(|it| !names.contains(it))).cloned(),
            );
        }
        (JsonValue::Object(own), JsonValue::Object(inherited)) => {
            for member in inherited.iter().filter(|member| !NOT_INHERITED.contains(&member.key.as_str())) {
                match own.iter_mut().find(|it| it.key == member.key) {
                    Some(own) => inherit(&mut own.value, &member.value),
                    None => own.push(member.clone()),
                }
            }
        }
        _ => {}
    }
}

fn aliases(reader: &DataReader, json: &Json, entry: &DataEntry) -> impl Iterator<Item = DataEntry> {
    let alias =
        |name: &Json| Some(DataEntry { name: name.as_str()?.into(), location: reader.place(name), ..entry.clone() });
    json.get("aliases").items().iter().filter_map(alias).filter(|alias| is_writable(&alias.name))
}

/// Some files name an attribute as a template binds it.
fn without_binding(name: &str, kind: AttributeKind) -> (&str, AttributeKind) {
    match (name.split_at_checked(1), name.strip_prefix("v-model")) {
        (Some(("?", name)), _) => (name, AttributeKind::Attribute),
        (Some((".", name)), _) => (name, AttributeKind::Property),
        (Some(("@", name)), _) => (name, AttributeKind::Event),
        (_, Some("")) => ("model-value", kind),
        (_, Some(argument)) => (argument.strip_prefix(':').unwrap_or(name), kind),
        _ => (name, kind),
    }
}

fn type_text(json: &Json) -> String {
    let members =
        json.items().iter().map(|member| member.as_str().or(member.get("name").as_str()).unwrap_or("unknown"));
    members.collect::<Vec<_>>().join(" | ")
}

fn without_tags(html: &str) -> SmolStr {
    let mut pieces = html.split('<');
    let first = pieces.next().unwrap_or_default().to_owned();
    let text = pieces.fold(first, |text, piece| match piece.split_once('>') {
        Some((tag, after)) if matches!(tag.trim_matches(['/', ' ']), "p" | "br" | "li") => text + "\n\n" + after,
        Some((_, after)) => text + after,
        None => text + "<" + piece,
    });
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
    entities.into_iter().fold(text, |text, (entity, character)| text.replace(entity, character)).trim().into()
}
