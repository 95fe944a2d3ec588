//! Signs that a tag exists although no data lists it. Any one of them is enough.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::frameworks;
use crate::project::manifest::MANIFEST;
use crate::providers::custom_data::catalogue::Catalogue;
use crate::providers::custom_data::naming;
use crate::providers::custom_data::sources::{self, DataOrigin};
use crate::syntax::Language;
use crate::syntax::script::{Exports, Field, Kind, Node};
use crate::text::{Span, names};
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// The interfaces through which TypeScript learns of a tag.
const TAG_INTERFACES: [&str; 3] = ["GlobalComponents", "HTMLElementTagNameMap", "IntrinsicElements"];
/// The functions of the DOM that take the name of a tag without declaring it.
const LOOKUPS: [&str; 7] =
    ["querySelector", "querySelectorAll", "closest", "matches", "createElement", "getElementsByTagName", "whenDefined"];

/// Whether a file of the project is named like the tag, or the tag's own file or a generated one declares it.
/// `name` is in kebab-case.
pub fn is_registered(ws: &Snapshot, file: &FilePath, catalogue: &Catalogue, name: &str) -> bool {
    let key = naming::fold(name);
    if ws.memo(&ws.project_of(file), component_files).contains(&key) {
        return true;
    }
    let libraries = catalogue.files().iter().filter_map(|(source, _)| match &source.origin {
        DataOrigin::Package { folder, .. } => Some(folder.clone()),
        _ => None,
    });
    let packages = sources::packages_around(ws, file).into_iter().map(|manifest| manifest.folder);
    let folders: FxHashSet<_> = libraries.chain(packages).chain([ws.project_of(file)]).collect();
    let mut declarations = folders
        .iter()
        .flat_map(|folder| frameworks::declaration_files().chain(["global.d.ts"]).map(|path| folder.join(path)));
    let declares = |file: &FilePath| ws.memo(file, declared_tags).contains(&key);
    declares(file) || declarations.any(|file| declares(&file))
}

/// The other scripts that may register the tag, and the parts of the workspace that cannot be searched.
pub fn possible_registrations(ws: &Snapshot, file: &FilePath, name: &str) -> Vec<Gap> {
    let key = naming::fold(name);
    let (scripts, mut gaps) = ws.candidates(file, &spellings(name), Language::has_script).into_parts();
    let script = scripts.iter().find(|script| ws.memo(script, declared_tags).contains(&key));
    gaps.extend(script.map(|it| Gap::new(it.at(Span::default()), Why::Elsewhere("this file may register the tag"))));
    gaps
}

pub fn spellings(kebab: &str) -> [String; 3] {
    [kebab.to_owned(), naming::pascal_case(kebab), names::camel_case(kebab, &['-'])]
}

/// The folded names that tools which import components by themselves give to a project's files.
fn component_files(ws: &Snapshot, project: &FilePath) -> FxHashSet<SmolStr> {
    let index = ws.index(&project.join(MANIFEST));
    index.files.iter().flat_map(frameworks::global_names).map(|name| naming::fold(&name)).collect()
}

/// The folded names that a file may register.
fn declared_tags(ws: &Snapshot, file: &FilePath) -> FxHashSet<SmolStr> {
    let Some(document) = ws.document(file) else { return FxHashSet::default() };
    let text = document.text();
    let mut tags: FxHashSet<_> =
        document.script().nodes().filter_map(declared_by).map(|name| naming::fold(&name)).collect();
    // A loop in another file may register all that this one exports.
    tags.extend(Exports::of(document.script()).named.iter().map(|export| naming::fold(&export.name)));
    tags.extend(frameworks::tag_defined_in_markup(&document).map(|name| naming::fold(name.of(text))));
    tags
}

/// Every framework has its own way to register a name, and nearly all take it as a string.
fn declared_by(node: Node<'_>) -> Option<Cow<'_, str>> {
    match node.kind() {
        Kind::String | Kind::TemplateString => {
            let is_lookup = node.passed_to().and_then(Node::callee_name).is_some_and(|name| LOOKUPS.contains(&&*name));
            let is_tag = |name: &str| {
                name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '-')
            };
            node.string_value().filter(|name| !is_lookup && is_tag(name))
        }
        Kind::PropertySignature => {
            let interface = node.parent()?.parent()?.of_kind(Kind::InterfaceDeclaration)?.child(Field::Name)?;
            TAG_INTERFACES
                .iter()
                .any(|name| interface.text().ends_with(name))
                .then(|| node.child(Field::Name)?.name())?
        }
        // An entry of a `components` option, or of an object or a list that a loop may register.
        Kind::ShorthandPropertyIdentifier => node.name(),
        Kind::Pair => node.child(Field::Key)?.name(),
        Kind::MethodDefinition if node.parent()?.kind() == Kind::Object => node.child(Field::Name)?.name(),
        Kind::Identifier if node.wrapped().parent()?.kind() == Kind::Array => node.name(),
        // `app.component(Chart.name, Chart)`, or a plugin that is named after its component.
        Kind::Identifier => {
            let function = node.passed_to()?.callee_name()?;
            matches!(&*function, "component" | "use").then(|| node.name())?
        }
        _ => None,
    }
}
