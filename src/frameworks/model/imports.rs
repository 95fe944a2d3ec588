//! From the name of a component in a script to the file that it is imported from.

use super::{Tag, is_framework_package};
use crate::project::{Flavor, Sources, resolve_file};
use crate::semantics::{Exported, Linker};
use crate::syntax::script::{Imported, Kind, Node};
use crate::syntax::{Document, Language};
use crate::workspace::{FilePath, Snapshot};

pub enum ImportedComponent {
    /// A single-file component of the project.
    File(FilePath),
    /// Something that a script of the project exports.
    Script,
    /// Something from a package, or from an import that leads nowhere.
    Foreign,
}

/// Returns `None` if the name is not imported.
pub fn imported_component(ws: &Snapshot, file: &FilePath, name: Node<'_>) -> Option<ImportedComponent> {
    let declared = name.binding().unwrap_or(name);
    // `const Card = defineAsyncComponent(() => import('./Card.vue'))`
    let lazy = || {
        let request = declared.parent()?.value()?.descendants().find_map(Node::as_module_request)?;
        Some((request.specifier, Imported::Name("default".into())))
    };
    let (specifier, imported) = declared.as_import().or_else(lazy)?;
    Some(component_behind(ws, file, &specifier.string_value()?, &imported))
}

pub fn component_behind(ws: &Snapshot, importer: &FilePath, specifier: &str, imported: &Imported) -> ImportedComponent {
    let own_file =
        |importer, specifier| resolve_file(ws, importer, specifier, Flavor::Script).filter(|it| !it.is_in_dependency());
    let is_component = |file: &FilePath| matches!(file.language(), Language::Markup(_));
    let Some(file) = own_file(importer, specifier) else { return ImportedComponent::Foreign };
    if is_component(&file) {
        return ImportedComponent::File(file);
    }
    let Imported::Name(name) = imported else { return ImportedComponent::Script };
    let exports = Sources.export(ws, &file, name);
    let passed_on = match exports.first() {
        Some(Exported::Declared { file, .. }) => Some(file.clone()),
        Some(Exported::Import { importer, specifier, .. }) => own_file(importer, specifier),
        _ => Some(file.clone()),
    };
    match passed_on {
        Some(file) if is_component(&file) => ImportedComponent::File(file),
        Some(_) => ImportedComponent::Script,
        None => ImportedComponent::Foreign,
    }
}

/// Resolves a tag in a template whose components are variables of its script. Returns `None` for an element.
pub fn tag_of_variable(ws: &Snapshot, file: &FilePath, document: &Document, tag: &str) -> Option<Tag> {
    let variable = tag.split('.').next().filter(|first| *first != tag || tag.starts_with(char::is_uppercase))?;
    let name = document.script().nodes_of(Kind::Identifier).find(|name| name.text() == variable);
    // The components of a module such as `astro:assets` are the framework's own.
    let specifier = name.and_then(|name| name.binding().unwrap_or(name).as_import()?.0.string_value());
    if specifier.is_some_and(|it| it.split_once(':').is_some_and(|(package, _)| is_framework_package(package))) {
        return None;
    }
    Some(match name.and_then(|name| imported_component(ws, file, name)) {
        Some(ImportedComponent::File(component)) => Tag::Own(vec![component]),
        Some(ImportedComponent::Foreign) => Tag::Library,
        Some(ImportedComponent::Script) | None => Tag::Outlet,
    })
}
