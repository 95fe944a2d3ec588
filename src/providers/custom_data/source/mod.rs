//! The custom elements that the workspace's own scripts define. A script is read when its tag is asked for.

mod class;
mod definitions;
mod members;
mod named_in_data;
mod typings;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use named_in_data::named_in_data;

use super::model::{Attribute, AttributeKind, DataEntry, Style, Tag};
use crate::frameworks::{self, components};
use crate::project::manifest::MANIFEST;
use crate::semantics::Expr;
use crate::syntax::Language;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Location, Snapshot};
use class::ElementClass;

/// The tags of a comment that name an element, where no code in the file defines it.
const SIGNS_IN_COMMENTS: [&str; 3] = ["@tag", "@tagname", "@element"];

/// The elements with this tag.
pub fn tags_named(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<Arc<Tag>> {
    if !name.contains('-') {
        return Vec::new();
    }
    let own = own_tags_named(ws, from, name);
    if !own.is_empty() {
        return own;
    }
    let typings = ws.stable_memo(from, typings::with_tags);
    let spelling_it = typings.iter().filter(|file| ws.may_hold(file, &[name]));
    spelling_it.flat_map(|file| Vec::clone(&defined_in(ws, file))).filter(|tag| tag.entry.name == name).collect()
}

fn own_tags_named(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<Arc<Tag>> {
    let project = ws.project_of(from);
    if ws.memo(&project, definers).is_empty() {
        return Vec::new();
    }
    Vec::clone(&ws.memo_with(&project, &name.to_ascii_lowercase(), |ws, project, name| {
        let named_in = |files: &[FilePath]| -> Vec<Arc<Tag>> {
            let tags = files.iter().flat_map(|file| Vec::clone(&defined_in(ws, file)));
            tags.filter(|tag| tag.entry.name == name).collect()
        };
        let (all, quoted) = (ws.memo(project, definers), ["'", "\"", "`", " "].map(|before| format!("{before}{name}")));
        let spelled = among(&all, ws.candidates(&project.join(MANIFEST), &quoted, is_script).ignoring_gaps());
        let tags = named_in(&spelled);
        if !tags.is_empty() {
            return tags;
        }
        let computed = ws.memo(project, scripts_with_computed_tags);
        let by_helpers = ws.memo(project, tags_of_helpers);
        [named_in(&computed), by_helpers.iter().filter(|tag| tag.entry.name == name).cloned().collect()].concat()
    }))
}

pub fn all_tags(ws: &Snapshot, from: &FilePath) -> Vec<Arc<Tag>> {
    let project = ws.project_of(from);
    let files = [ws.memo(&project, definers).to_vec(), ws.stable_memo(from, typings::with_tags).to_vec()].concat();
    let mut tags: Vec<_> = files.par_flat_map(|file| Vec::clone(&defined_in(ws, file)));
    tags.extend_from_slice(&ws.memo(&project, tags_of_helpers));
    tags
}

fn tags_of_helpers(ws: &Snapshot, project: &FilePath) -> Vec<Arc<Tag>> {
    let scripts = ws.memo(project, scripts_with_computed_tags);
    let helpers: Vec<_> = scripts.iter().flat_map(|file| Vec::clone(&ws.memo(file, definitions::helpers_in))).collect();
    let names: Vec<_> = helpers.iter().map(|helper| &helper.name).collect();
    if names.is_empty() {
        return Vec::new();
    }
    let in_file = |file: &FilePath| {
        let document = ws.document(file)?;
        Some(as_tags(ws, definitions::by_helpers(ws, &Expr::root(file, &document), &helpers)))
    };
    let callers = ws.candidates(&project.join(MANIFEST), &names, is_script).ignoring_gaps();
    callers.par_flat_map(|file| in_file(file).unwrap_or_default())
}

/// The parts, states and custom properties in the scripts that hold one of the signs, and the name if there is one.
pub fn styles_with(ws: &Snapshot, from: &FilePath, signs: &[&str], name: Option<&str>) -> Vec<Arc<Style>> {
    if ws.memo(&ws.project_of(from), definers).is_empty() {
        return Vec::new();
    }
    let mut files = ws.candidates(from, signs, is_script).ignoring_gaps();
    if let Some(name) = name.filter(|_| !files.is_empty()) {
        files.retain(|file| ws.may_hold(file, &[name]));
    }
    let of_file = |file| classes_in(ws, file).iter().flat_map(|class| class.styles.clone()).collect::<Vec<_>>();
    files.par_flat_map(of_file)
}

/// The entries that a script declares. A class stands for its tags, which have no name yet.
pub fn entries_in(ws: &Snapshot, file: &FilePath) -> Vec<DataEntry> {
    let of_class = |class: &ElementClass| {
        let attributes = class.attributes.iter().map(|it| &it.entry);
        let entries = [&class.entry].into_iter().chain(attributes).chain(class.styles.iter().map(|it| &it.entry));
        entries.cloned().collect::<Vec<_>>()
    };
    classes_in(ws, file).iter().flat_map(of_class).collect()
}

/// The tags of the class that is declared at a place.
pub fn tags_of_class(ws: &Snapshot, place: &Location) -> Vec<Arc<Tag>> {
    let Some(document) = ws.document(&place.file) else { return Vec::new() };
    let all = ws.memo(&ws.project_of(&place.file), definers);
    let files = among(&all, ws.candidates(&place.file, &[place.span.of(document.text())], is_script).ignoring_gaps());
    let tags = files.into_iter().flat_map(|file| Vec::clone(&defined_in(ws, &file)));
    tags.filter(|tag| tag.entry.location == *place).collect()
}

fn among(ordered: &[FilePath], mut files: Vec<FilePath>) -> Vec<FilePath> {
    files.retain(|file| ordered.binary_search(file).is_ok());
    files
}

fn is_script(language: Language) -> bool {
    matches!(language, Language::Script(_))
}

/// In order.
fn definers(ws: &Snapshot, project: &FilePath) -> Vec<FilePath> {
    let signs: Vec<&str> =
        frameworks::signs_of_defined_tags().chain(SIGNS_IN_COMMENTS).chain([definitions::TAG_NAME_MAP]).collect();
    ws.candidates(&project.join(MANIFEST), &signs, is_script).ignoring_gaps()
}

/// The scripts that do not spell their tag, as in `@customElement(TAG)`.
fn scripts_with_computed_tags(ws: &Snapshot, project: &FilePath) -> Vec<FilePath> {
    let computes = |ws: &Snapshot, file: &FilePath| {
        ws.may_matter(file, |text| {
            let starts = ["customElement(", "define(", "compose({"];
            let mut arguments = starts.iter().flat_map(|start| text.split(start).skip(1));
            arguments.any(|argument| !argument.trim_start().starts_with(['\'', '"']))
        })
    };
    ws.memo(project, definers).par_filter(|file| *ws.memo(file, computes))
}

fn classes_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<ElementClass>> {
    ws.memo(file, |ws, file| {
        let may_have_class =
            |text: &str| text.match_indices("class").any(|(at, _)| !text[at + 5..].starts_with(['N', '=']));
        let Some(document) = ws.may_matter(file, may_have_class).then(|| ws.document(file)).flatten() else {
            return Vec::new();
        };
        let root = Expr::root(file, &document);
        let classes = document.script().nodes().filter(|node| node.kind().is_class());
        classes.map(|class| class::read(ws, &root.with(class))).filter(|class| class.is_element).collect()
    })
}

fn defined_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Arc<Tag>>> {
    ws.memo(file, |ws, file| {
        let Some(document) = ws.document(file) else { return Vec::new() };
        let root = Expr::root(file, &document);
        let mut found = definitions::direct(ws, &root);
        let classes = classes_in(ws, file);
        let documented = classes.iter().filter_map(|class| class.documented_tag.clone().zip(class.node.load(ws)));
        // A comment or a type only repeats what the code of the same file says.
        let defined: FxHashSet<_> = found.iter().map(|(name, _)| name.clone()).collect();
        let declared = documented.chain(definitions::in_tag_name_map(ws, &root));
        found.extend(declared.filter(|(name, _)| !defined.contains(name)));
        as_tags(ws, found)
    })
}

fn as_tags(ws: &Snapshot, mut found: Vec<definitions::Definition>) -> Vec<Arc<Tag>> {
    let mut seen = FxHashSet::default();
    found.retain(|(name, class)| name.contains('-') && seen.insert((name.clone(), class.node_ref())));
    found.iter().map(|(name, class)| Arc::new(tag(ws, name, class))).collect()
}

/// With all that its superclasses and mixins give it.
fn tag(ws: &Snapshot, name: &str, class: &Expr) -> Tag {
    let mut lineage = Vec::new();
    for own in frameworks::evaluator(ws).without_importer_search().lineage(class).ignoring_gaps() {
        let known = classes_in(ws, &own.file).iter().find(|it| it.node == own.node_ref()).cloned();
        lineage.push(known.unwrap_or_else(|| class::read(ws, &own)));
    }
    // A template may lie in a script of its own.
    let components = components::of_template(ws, &class.file);
    let templates =
        components.iter().filter(|it| it.selectors.iter().any(|own| own == name)).flat_map(|it| &it.templates);
    let apart = templates.filter(|file| lineage.iter().all(|class| class.node.file != **file));
    let slots = apart.filter_map(|file| Some(class::slots(&Expr::root(file, &ws.document(file)?)))).flatten();

    let mut seen = FxHashSet::<(AttributeKind, _)>::default();
    let all = lineage.iter().flat_map(|class| class.attributes.iter().cloned()).chain(slots.map(Arc::<Attribute>::new));
    let attributes = all.filter(|it| seen.insert((it.kind, it.entry.name.clone()))).collect();
    let mut entry = lineage.first().map_or_else(|| DataEntry::new("", class.location()), |own| own.entry.clone());
    entry.name = name.into();
    if entry.description.text.is_empty() {
        let mut inherited = lineage.iter().map(|class| &class.entry.description);
        entry.description = inherited.find(|it| !it.text.is_empty()).cloned().unwrap_or_default();
    }
    Tag { attributes, ..Tag::new(entry, []) }
}
