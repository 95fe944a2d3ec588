//! The Custom Elements Manifest.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::DataReader;
use super::reader::{is_writable, scalar};
use crate::project::manifest::Manifest;
use crate::project::packages::{find_package, split_name};
use crate::providers::custom_data::model::{Attribute, AttributeKind, Entry, SourceReference, Style, StyleKind, Tag};
use crate::syntax::json::{Json, JsonValue};
use crate::text::limits;
use crate::workspace::{FilePath, Snapshot};

const STYLE_LISTS: [(&str, StyleKind); 3] =
    [("cssProperties", StyleKind::Property), ("cssParts", StyleKind::Part), ("cssStates", StyleKind::State)];

/// A module, and a declaration in it.
type Declared<'a> = (&'a Json, &'a Json);

struct Declarations<'a>(FxHashMap<&'a str, Vec<Declared<'a>>>);

/// Follows superclasses and mixins, also into the manifests of other packages.
struct Ancestry<'a> {
    ws: &'a Snapshot,
    file: FilePath,
    /// What has been read for a class of another package, by the package and its name.
    foreign: FxHashMap<(SmolStr, SmolStr), Vec<Attribute>>,
}

pub fn read(ws: &Snapshot, reader: &mut DataReader, root: &Json) {
    reader.expect_sections(root, &["modules"]);
    let modules = reader.objects(root, "modules");
    let (declarations, mut ancestry) = (Declarations::of(root), Ancestry::new(ws, reader.file()));
    let mut elements = Vec::new();
    for module in &modules {
        for declaration in reader.objects(module, "declarations") {
            elements.push((declaration.get("tagName"), Some((*module, declaration))));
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
            Some((module, class)) => {
                let mut attributes = members_of(reader, class);
                ancestry.add_inherited(reader, &declarations, (module, class), &mut attributes);
                let [module, symbol] =
                    [module.get("path"), class.get("name")].map(|it| it.as_str().unwrap_or_default().into());
                let source = Some(SourceReference { module, symbol, offset: None }.into());
                Tag { source, ..Tag::new(summarized(reader, entry, class), attributes) }
            }
            None => Tag::new(entry, []),
        };
        members += tag.attributes.len() + reader.data.styles.len() - styles;
        reader.data.tags.push(Arc::new(tag));
    }
}

impl<'a> Ancestry<'a> {
    fn new(ws: &'a Snapshot, file: &FilePath) -> Self {
        Self { ws, file: file.clone(), foreign: FxHashMap::default() }
    }

    fn add_inherited<'j>(
        &mut self,
        reader: &mut DataReader,
        declarations: &Declarations<'j>,
        class: Declared<'j>,
        attributes: &mut Vec<Attribute>,
    ) {
        let (mut classes, mut next) = (vec![class], 0);
        let mut seen: FxHashSet<_> = attributes.iter().map(|it| (it.kind, it.entry.name.clone())).collect();
        while let Some(&(module, class)) = classes.get(next).filter(|_| next < limits::CHAIN_DEPTH) {
            for reference in class.get("mixins").items().iter().chain(class.get("superclass").items()) {
                let inherited = match (reference.get("package").as_str(), declarations.find(reference, module)) {
                    (Some(package), None) => self.of_package(reader.file(), package, reference),
                    (_, Some(base)) if classes.iter().all(|known| known.1.span != base.1.span) => {
                        classes.push(base);
                        // Most generators have copied the members already.
                        let is_copy = |it: &Json| it.get("inheritedFrom").get("name").value == base.1.get("name").value;
                        if classes[0].1.get("members").items().iter().any(is_copy) {
                            slots_of(reader, base.1)
                        } else {
                            members_of(reader, base.1)
                        }
                    }
                    _ => Vec::new(),
                };
                attributes.extend(inherited.into_iter().filter(|it| seen.insert((it.kind, it.entry.name.clone()))));
            }
            next += 1;
        }
    }

    fn of_package(&mut self, from: &FilePath, package: &str, reference: &Json) -> Vec<Attribute> {
        let key = (package.into(), reference.get("name").as_str().unwrap_or_default().into());
        if let Some(known) = self.foreign.get(&key) {
            return known.clone();
        }
        // Two packages may extend each other's classes.
        self.foreign.insert(key.clone(), Vec::new());
        let found = self.read_class(from, package, reference).unwrap_or_default();
        self.foreign.insert(key, found.clone());
        found
    }

    fn read_class(&mut self, from: &FilePath, package: &str, reference: &Json) -> Option<Vec<Attribute>> {
        let manifest = Manifest::at(self.ws, &find_package(self.ws, from, split_name(package).0)?)?;
        let file = self.ws.real_path(&manifest.folder.join(manifest.get("customElements").as_str()?));
        let json = self.ws.json(&file).filter(|_| file != self.file && self.foreign.len() < limits::FOREIGN_CLASSES)?;
        // Its mistakes are not this file's.
        let (declarations, mut reader) = (Declarations::of(Result::as_ref(&json).ok()?), DataReader::new(&file));
        let class = declarations.find(reference, reference)?;
        let mut attributes = members_of(&mut reader, class.1);
        self.add_inherited(&mut reader, &declarations, class, &mut attributes);
        Some(attributes)
    }
}

impl<'a> Declarations<'a> {
    fn of(root: &'a Json) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for module in root.get("modules").items() {
            for declaration in module.get("declarations").items() {
                by_name
                    .entry(declaration.get("name").as_str().unwrap_or_default())
                    .or_default()
                    .push((module, declaration));
            }
        }
        Self(by_name)
    }

    /// Generators disagree on how a module's path is spelled, so a name that is unique needs none.
    fn find(&self, reference: &Json, from: &Json) -> Option<Declared<'a>> {
        let module = if reference.get("module").is_null() { from.get("path") } else { reference.get("module") };
        match self.0.get(reference.get("name").as_str()?)?.as_slice() {
            [only] => Some(*only),
            several => several.iter().find(|(own, _)| path_of(own.get("path")) == path_of(module)).copied(),
        }
    }
}

fn path_of(json: &Json) -> &str {
    let path = json.as_str().unwrap_or_default().trim_start_matches(['.', '/']);
    path.rsplit_once('.').map_or(path, |(stem, _)| stem)
}

fn slots_of(reader: &mut DataReader, class: &Json) -> Vec<Attribute> {
    reader.each(class, "slots", |reader, json| member(reader, json, AttributeKind::Slot))
}

/// Its styles go to the file's own list.
fn members_of(reader: &mut DataReader, class: &Json) -> Vec<Attribute> {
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
    attributes.extend(slots_of(reader, class));
    attributes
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
