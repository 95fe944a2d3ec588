//! A component: its templates, its styles, and how far those reach. Each framework fills this in.

mod children;
mod in_script;

use std::sync::Arc;

use rayon::prelude::*;
use smol_str::SmolStr;

pub use children::{Child, children, imported_files, styles_slot_content, with_roots};

pub use in_script::defined_tag;

use super::manifest::Manifest;
use super::{Sources, without_extension};
use crate::semantics::{Import, Linker, exports_of, walk_importers};
use crate::syntax::Language;
use crate::syntax::markup::Dialect;
use crate::workspace::{FilePath, Gap, Known, Snapshot};

#[derive(Clone)]
pub struct Component {
    pub framework: Framework,
    /// What a template may call it or give it: its tag, and in Angular the words of its selector and its inputs.
    pub names: Vec<SmolStr>,
    /// The files that put classes on its elements, the one that declares it first.
    pub templates: Vec<FilePath>,
    /// Stylesheets, and the scripts and components that hold its styles. Its own come first.
    pub styles: Vec<FilePath>,
    pub encapsulation: Encapsulation,
    /// Where it may have more templates.
    pub gaps: Vec<Gap>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framework {
    Angular,
    /// An Angular directive, which has no template and may stand on any element.
    Directive,
    Astro,
    /// lit, FAST and their like.
    CustomElement,
    Razor,
    Stencil,
    Svelte,
    Vue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encapsulation {
    /// Its rules stay inside, and the page's come in.
    Scoped,
    /// Neither way.
    Shadow,
    /// Its rules are the page's.
    None,
}

impl Framework {
    /// Whether a child's root, or its host, is also an element of the parent, so that both style it.
    pub fn shares_root(self) -> bool {
        !matches!(self, Self::Astro | Self::Razor | Self::Svelte)
    }

    /// Whether the `.dark` of `.dark .title` may stand outside the component.
    pub fn sees_ancestors(self) -> bool {
        matches!(self, Self::Vue | Self::Razor)
    }
}

/// The components whose elements a file holds.
pub fn of_template(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(file, |ws, file| {
        let declaring = match file.language() {
            Language::Markup(Dialect::Html) => scripts_naming(ws, file),
            _ if *ws.memo(file, in_script::is_template_apart) => {
                Sources.importers(ws, std::slice::from_ref(file)).map(|import| import.importer).found
            }
            _ => vec![file.clone()],
        };
        declared_by(ws, &declaring, |component| component.templates.contains(file))
    })
}

/// The components that name a stylesheet as theirs. One beside it spares the search for others.
pub fn of_sheet(ws: &Snapshot, sheet: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(sheet, |ws, sheet| {
        let mut declaring = scripts_naming(ws, sheet);
        // `Card.razor.css`
        declaring.push(sheet.folder().join(without_extension(sheet.name())));
        declaring.retain(|file| file.language().has_script());
        declared_by(ws, &declaring, |component| component.styles.contains(sheet))
    })
}

/// Every component that has the styles of a file, however it holds them.
pub fn styled_by(ws: &Snapshot, file: &FilePath) -> Arc<Known<Component>> {
    ws.memo(file, |ws, file| {
        let is_styled = |component: &Component| component.styles.contains(file);
        let declaring = match file.language() {
            Language::Sheet(_) => {
                let beside = of_sheet(ws, file).iter().filter_map(|it| it.templates.first().cloned()).collect();
                ws.search(file, &[file.name()], Language::has_script).and(Known::all(beside))
            }
            // Styles are inherited, and handed on in lists and barrels.
            Language::Script(_) => {
                let step = |import: &Import, _: &()| {
                    let components = declared_in(ws, &import.importer);
                    let hands_on = components.iter().any(is_styled)
                        || holds(ws, &import.importer, &["css`", "tyles = ["]) && components.is_empty()
                        || holds(ws, &import.importer, &["export *", "export {"])
                            && exports_of(ws, &import.importer).passes_on();
                    Some(Vec::from_iter(hands_on.then_some(())))
                };
                let importers = walk_importers(ws, &Sources, vec![(file.clone(), ())], step);
                importers.map(|(import, ())| import.importer).and(Known::one(file.clone()))
            }
            _ => Known::one(file.clone()),
        };
        let Known { found, gaps } = declaring.sorted();
        Known { found: declared_by(ws, &found, is_styled), gaps }
    })
}

fn declared_by(ws: &Snapshot, files: &[FilePath], wanted: impl Fn(&Component) -> bool + Sync) -> Vec<Component> {
    files.par_iter().flat_map_iter(|file| Vec::clone(&declared_in(ws, file))).filter(|it| wanted(it)).collect()
}

/// Spares parsing a file that cannot be what is looked for.
fn holds(ws: &Snapshot, file: &FilePath, signs: &[&str]) -> bool {
    ws.read(file).and_then(Result::ok).is_some_and(|source| signs.iter().any(|sign| source.text().contains(sign)))
}

/// The scripts that may name a template or a sheet. Only in Angular and Stencil is it worth a search.
fn scripts_naming(ws: &Snapshot, file: &FilePath) -> Vec<FilePath> {
    let twins = ["ts", "tsx"].map(|kind| file.folder().join(format!("{}.{kind}", without_extension(file.name()))));
    let names_it = |twin: &FilePath| holds(ws, twin, &["@Component"]) && holds(ws, twin, &[file.name()]);
    let twins: Vec<FilePath> = twins.into_iter().filter(names_it).collect();
    let has_framework = |manifest: &Manifest| {
        ["@angular/core", "@stencil/core"].iter().any(|name| manifest.requirement(name).is_some())
    };
    let is_partial = file.name().starts_with('_');
    if twins.is_empty()
        && !file.is_in_dependency()
        && !is_partial
        && Manifest::above(ws, file).iter().any(has_framework)
    {
        return ws.search(file, &[file.name()], |language| matches!(language, Language::Script(_))).found;
    }
    twins
}

fn declared_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(file, |ws, file| {
        let own =
            |framework, styles| vec![Component { styles, ..Component::new(framework, file, Encapsulation::Scoped) }];
        match file.language() {
            Language::Markup(Dialect::Vue) => own(Framework::Vue, vec![file.clone()]),
            Language::Markup(Dialect::Svelte) => own(Framework::Svelte, vec![file.clone()]),
            Language::Markup(Dialect::Astro) => own(Framework::Astro, vec![file.clone()]),
            Language::Markup(Dialect::Razor) => {
                let sheets = ["css", "scss"].map(|kind| file.folder().join(format!("{}.{kind}", file.name())));
                own(Framework::Razor, sheets.into_iter().filter(|sheet| ws.is_file(sheet)).collect())
            }
            Language::Script(_) if holds(ws, file, &in_script::SIGNS) => in_script::components(ws, file),
            _ => Vec::new(),
        }
    })
}

impl Component {
    fn new(framework: Framework, file: &FilePath, encapsulation: Encapsulation) -> Self {
        let templates = vec![file.clone()];
        Self { framework, names: Vec::new(), templates, styles: Vec::new(), encapsulation, gaps: Vec::new() }
    }
}
