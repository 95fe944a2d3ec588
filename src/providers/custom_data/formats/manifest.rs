//! The Custom Elements Manifest.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::DataReader;
use super::reader::{is_writable, scalar};
use crate::project::manifest::Manifest;
use crate::project::packages::{find_package, split_name};
use crate::providers::custom_data::model::{
    Attribute, AttributeKind, DataEntry, ForeignClass, SourceReference, Style, StyleKind, Tag,
};
use crate::syntax::json::{Json, JsonValue};
use crate::text::limits;
use crate::workspace::Snapshot;

const STYLE_LISTS: [(&str, StyleKind); 3] =
    [("cssProperties", StyleKind::Property), ("cssParts", StyleKind::Part), ("cssStates", StyleKind::State)];

/// A module, and a declaration in it.
type Declared<'a> = (&'a Json, &'a Json);

struct Declarations<'a>(FxHashMap<&'a str, Vec<Declared<'a>>>);

pub fn read(reader: &mut DataReader, root: &Json) {
    reader.expect_sections(root, &["modules"]);
    let modules = reader.objects(root, "modules");
    let declarations = Declarations::of(root);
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
        let entry = DataEntry::new(tag, reader.place(name));
        let styles = reader.data.styles.len();
        let tag = match declaration {
            Some((module, class)) => {
                let entry = summarized(reader, entry, class);
                let tag = with_members(reader, &declarations, entry, (module, class));
                let [module, symbol] =
                    [module.get("path"), class.get("name")].map(|it| it.as_str().unwrap_or_default().into());
                let source = Some(SourceReference { module, symbol, offset: None }.into());
                Tag { source, ..tag }
            }
            None => Tag::new(entry, []),
        };
        members += tag.attributes.len() + reader.data.styles.len() - styles;
        reader.data.tags.push(Arc::new(tag));
    }
}

/// A tag's own, and those that it inherits from other packages.
pub fn attributes_of(ws: &Snapshot, tag: &Tag) -> Vec<Arc<Attribute>> {
    let (mut attributes, mut bases, mut next) = (tag.attributes.clone(), tag.foreign_bases.clone(), 0);
    while let Some(base) = bases.get(next).filter(|_| next < limits::FOREIGN_CLASSES) {
        next += 1;
        let Some(class) = foreign_class(ws, base) else { continue };
        let seen: FxHashSet<_> = attributes.iter().map(|it| (it.kind, it.entry.name.clone())).collect();
        attributes
            .extend(class.attributes.iter().filter(|it| !seen.contains(&(it.kind, it.entry.name.clone()))).cloned());
        // Two packages may extend each other's classes.
        let further: Vec<_> = class.foreign_bases.iter().filter(|it| !bases.contains(it)).cloned().collect();
        bases.extend(further);
    }
    attributes
}

fn foreign_class(ws: &Snapshot, class: &ForeignClass) -> Option<Arc<Tag>> {
    let manifest = Manifest::at(ws, &find_package(ws, &class.from, split_name(&class.package).0)?)?;
    let file = ws.real_path(&manifest.folder.join(manifest.get("customElements").as_str()?));
    Option::clone(&ws.memo_with(&file, &(class.module.clone(), class.name.clone()), |ws, file, (module, name)| {
        let json = ws.json(file)?;
        // Its mistakes are reported where it is read as a whole.
        let (declarations, mut reader) = (Declarations::of(Result::as_ref(&json).ok()?), DataReader::new(file));
        let class = declarations.named(name, module)?;
        let entry = DataEntry::new(name.as_str(), reader.place(class.1));
        Some(Arc::new(with_members(&mut reader, &declarations, entry, class)))
    }))
}

/// With those of its superclasses and mixins in the same manifest.
fn with_members<'j>(
    reader: &mut DataReader,
    declarations: &Declarations<'j>,
    entry: DataEntry,
    class: Declared<'j>,
) -> Tag {
    let (mut attributes, mut foreign_bases) = (members_of(reader, class.1), Vec::new());
    let (mut classes, mut next) = (vec![class], 0);
    let mut seen: FxHashSet<_> = attributes.iter().map(|it| (it.kind, it.entry.name.clone())).collect();
    while let Some(&(module, class)) = classes.get(next).filter(|_| next < limits::CHAIN_DEPTH) {
        for reference in class.get("mixins").items().iter().chain(class.get("superclass").items()) {
            match declarations.find(reference, module) {
                None if !reference.get("package").is_null() => {
                    let [package, module, name] =
                        ["package", "module", "name"].map(|key| reference.get(key).as_str().unwrap_or_default().into());
                    foreign_bases.push(ForeignClass { from: reader.file().clone(), package, module, name });
                }
                Some(base) if classes.iter().all(|known| known.1.span != base.1.span) => {
                    classes.push(base);
                    // Most generators have copied the members already.
                    let is_copy = |it: &Json| it.get("inheritedFrom").get("name").value == base.1.get("name").value;
                    let is_copied = classes[0].1.get("members").items().iter().any(is_copy);
                    let inherited = if is_copied { slots_of(reader, base.1) } else { members_of(reader, base.1) };
                    attributes.extend(inherited.into_iter().filter(|it| seen.insert((it.kind, it.entry.name.clone()))));
                }
                _ => {}
            }
        }
        next += 1;
    }
    Tag { foreign_bases, ..Tag::new(entry, attributes) }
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

    fn find(&self, reference: &Json, from: &Json) -> Option<Declared<'a>> {
        let module = if reference.get("module").is_null() { from.get("path") } else { reference.get("module") };
        self.named(reference.get("name").as_str()?, module.as_str().unwrap_or_default())
    }

    /// Generators disagree on how a module's path is spelled, so a name that is unique needs none.
    fn named(&self, name: &str, module: &str) -> Option<Declared<'a>> {
        match self.0.get(name)?.as_slice() {
            [only] => Some(*only),
            several => several
                .iter()
                .find(|(own, _)| path_of(own.get("path").as_str().unwrap_or_default()) == path_of(module))
                .copied(),
        }
    }
}

fn path_of(written: &str) -> &str {
    let path = written.trim_start_matches(['.', '/']);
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
fn named(reader: &mut DataReader, json: &Json) -> Option<DataEntry> {
    let name = json.get("name");
    let entry = DataEntry::new(name.as_str().filter(|name| is_writable(name))?, reader.place(name));
    Some(summarized(reader, entry, json))
}

fn summarized(reader: &mut DataReader, entry: DataEntry, json: &Json) -> DataEntry {
    let mut entry = reader.described(entry, json, true);
    if entry.description.text.trim().is_empty() {
        entry.description.text = reader.text(json, "summary");
    }
    entry
}
