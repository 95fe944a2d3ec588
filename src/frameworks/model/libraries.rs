//! The classes that packages give to elements.
//!
//! An installed package is read, and gives only the names that it has. A few packages are also known from their
//! documentation, so that they need not be installed.

use super::{evaluator, is_framework_package};
use crate::project::libraries::{has_word, in_use, may_use};
use crate::project::manifest::Manifest;
use crate::project::packages;
use crate::semantics::Expr;
use crate::syntax::script::Kind;
use crate::text::Span;
use crate::text::names::{camel_case, kebab_case, pascal_case};
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why, sorted_set};

const UNKNOWN_TAG: Why = Why::Elsewhere("neither the project nor its packages declare this, so it may set any class");

struct KnownLibrary {
    /// The name of a package, or a scope with its slash.
    package: &'static str,
    /// How its classes start.
    classes: &'static [&'static str],
    /// The components that it registers for the whole app, in PascalCase.
    global_tags: &'static [&'static str],
}

const fn icons(package: &'static str, classes: &'static [&'static str]) -> KnownLibrary {
    KnownLibrary { package, classes, global_tags: &[] }
}

const KNOWN: [KnownLibrary; 11] = [
    icons("@fortawesome/", &["fa-", "svg-inline--fa"]),
    icons("@heroicons/", &[]),
    icons("@iconify/", &["iconify"]),
    icons("@lucide/", &["lucide"]),
    icons("lucide-vue-next", &["lucide"]),
    icons("@phosphor-icons/", &[]),
    icons("@tabler/icons-vue", &["tabler-icon"]),
    KnownLibrary { package: "@nuxt/icon", classes: &["iconify", "i-"], global_tags: &["Icon"] },
    KnownLibrary { package: "@nuxt/image", classes: &[], global_tags: &["NuxtImg", "NuxtPicture"] },
    KnownLibrary { package: "@nuxtjs/i18n", classes: &[], global_tags: &["I18nT", "I18nD", "I18nN"] },
    KnownLibrary { package: "vue-i18n", classes: &[], global_tags: &["I18nT", "I18nD", "I18nN"] },
];

impl KnownLibrary {
    fn has(&self, package: &str) -> bool {
        package == self.package || self.package.ends_with('/') && package.starts_with(self.package)
    }
}

/// Whether an expression is a component of one of these packages, however the project passes it on.
pub(in crate::frameworks) fn is_known_component(ws: &Snapshot, component: &Expr) -> bool {
    let values = evaluator(ws).without_importer_search().values(component).ignoring_gaps();
    let is_known = |specifier: &str| KNOWN.iter().any(|library| library.has(packages::split_name(specifier).0));
    !values.is_empty() && values.iter().all(|it| it.as_external().and_then(|it| it.specifier()).is_some_and(is_known))
}

pub(in crate::frameworks) fn is_known_global_tag(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    KNOWN.iter().any(|library| library.global_tags.contains(&name) && is_in_use(ws, file, library))
}

/// Whether a class is one that such a package sets, in a project that depends on it.
pub fn may_set(ws: &Snapshot, file: &FilePath, class: &str) -> bool {
    KNOWN
        .iter()
        .any(|library| library.classes.iter().any(|start| class.starts_with(start)) && is_in_use(ws, file, library))
}

fn is_in_use(ws: &Snapshot, file: &FilePath, library: &KnownLibrary) -> bool {
    Manifest::above(ws, file).iter().any(|manifest| manifest.dependencies().any(|it| library.has(&it.key)))
}

/// Returns why the library's tag or directive at a place may give a class to its element, or `None` if it cannot.
pub fn tag_may_give(ws: &Snapshot, tag: &Location, class: &str) -> Option<Why> {
    let document = ws.document(&tag.file)?;
    let name = tag.span.of(document.text());
    let packages = ws.memo_with(&tag.file, name, packages_of_tag);
    if !packages.is_empty() {
        return packages.iter().find_map(|package| may_use(ws, &tag.file, package, class));
    }
    let is_missing = |name: &str| !is_framework_package(name) && packages::find_package(ws, &tag.file, name).is_none();
    if in_use(ws, &tag.file).iter().any(|package| is_missing(&package.name)) {
        return Some(Why::NotInstalled);
    }
    // An attribute that no package has is no directive.
    let is_tag = document.elements().any(|element| element.name == tag.span);
    (is_tag || in_use(ws, &tag.file).is_empty()).then_some(UNKNOWN_TAG)
}

/// The package that a template imports a component from. One that is registered for the whole app may come from
/// each package that has its name.
fn packages_of_tag(ws: &Snapshot, template: &FilePath, tag: &str) -> Vec<String> {
    let Some(document) = ws.document(template) else { return Vec::new() };
    let variable = pascal_case(tag.split('.').next().unwrap_or(tag));
    let mut names = document.script().nodes_of(Kind::Identifier);
    if let Some(imported) = names.find(|name| name.as_import().is_some() && pascal_case(name.text()) == variable) {
        return packages_behind(ws, &Expr::root(template, &document).with(imported));
    }
    let spellings = [tag.to_owned(), variable, kebab_case(tag), camel_case(tag, &['-'])];
    let used = in_use(ws, template);
    let has_tag =
        used.iter().filter(|it| !is_framework_package(&it.name) && has_word(ws, template, &it.name, &spellings));
    has_tag.map(|package| package.name.to_string()).collect()
}

/// The packages that a value is imported from, however the project passes it on.
pub fn packages_behind(ws: &Snapshot, value: &Expr) -> Vec<String> {
    let values = evaluator(ws).without_importer_search().values(value).ignoring_gaps();
    let specifiers = values.iter().filter_map(|value| value.as_external()?.specifier());
    let names = specifiers.map(|specifier| packages::split_name(specifier).0);
    sorted_set(names.filter(|name| packages::is_known(ws, &value.file, name)).map(String::from))
}

/// Where any package that the app uses may set or read a global name.
pub fn any_may_use(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Gap> {
    let used = in_use(ws, file);
    let mut libraries = used.iter().filter(|package| package.is_in_sources && !is_framework_package(&package.name));
    let (package, why) =
        libraries.find_map(|package| Some((&package.name, may_use(ws, file, &package.name, name)?)))?;
    let entry_in =
        |manifest: &Manifest| Some(manifest.file().at(manifest.dependencies().find(|it| it.key == *package)?.key_span));
    let place = Manifest::above(ws, file).iter().find_map(entry_in).unwrap_or_else(|| file.at(Span::default()));
    Some(Gap::new(place, why).hiding_name(name))
}
