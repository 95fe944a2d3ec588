//! Finds components: by the file that declares them, by a template, by a stylesheet, or by a selector.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Component, style_values};
use crate::frameworks::ALL;
use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::{Sources, without_extension};
use crate::semantics::{Held, exports_of, receivers};
use crate::syntax::Language;
use crate::syntax::markup::Dialect;
use crate::text::Span;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

pub fn declared_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(file, |ws, file| ALL.iter().flat_map(|framework| framework.components(ws, file)).collect())
}

/// The components whose elements a file holds.
pub fn of_template(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(file, |ws, file| {
        let has_template = |component: &Component| component.templates.contains(file);
        let own = Vec::clone(&declared_in(ws, file));
        match file.language() {
            Language::Markup(dialect) if dialect.is_page() && own.is_empty() => {
                declared_beside_or_elsewhere(ws, file, true, has_template)
            }
            // A base class, or a template by itself, gets its styles from the elements that import it.
            Language::Script(_) if own.iter().all(|it| it.selectors.is_empty()) && has_tagged_templates(ws, file) => {
                let users = in_importers(ws, file, |importer| declared_by(ws, importer, has_template));
                [own, users.ignoring_gaps()].concat()
            }
            _ => own,
        }
    })
}

/// The components that name a stylesheet as theirs. If one lies beside it, there may be more: see [`styled_by`].
pub fn of_sheet(ws: &Snapshot, sheet: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(sheet, |ws, sheet| {
        let names_sheets = |manifest: &Manifest| {
            let frameworks = ALL.iter().filter(|framework| framework.names_sheets_in_scripts());
            frameworks.flat_map(|framework| framework.packages()).any(|name| manifest.requirement(name).is_some())
        };
        let is_partial = sheet.name().starts_with('_');
        let searches = !is_partial && Manifest::above(ws, sheet).iter().any(names_sheets);
        declared_beside_or_elsewhere(ws, sheet, searches, |component| component.styles.contains(sheet))
    })
}

/// Every component that has the styles of a file, however it holds them.
pub fn styled_by(ws: &Snapshot, file: &FilePath) -> Arc<Known<Component>> {
    ws.memo(file, |ws, file| {
        let is_styled = |component: &Component| component.styles.contains(file);
        let declaring = match file.language() {
            Language::Sheet(_) => {
                let beside = of_sheet(ws, file).iter().filter_map(|it| it.templates.first().cloned()).collect();
                files_naming(ws, file).and(Known::all(beside)).sorted()
            }
            Language::Markup(_) => {
                return Known::all(of_template(ws, file).iter().filter(|it| is_styled(it)).cloned().collect());
            }
            _ => Known::one(file.clone()),
        };
        declaring.then(|script| {
            let mut own = declared_by(ws, &script, is_styled);
            let Some(first) = own.first().filter(|first| first.scoping().has_template_values).cloned() else {
                return Known::all(own);
            };
            // Such styles are values too, which are inherited and passed on in lists and barrels.
            let users = in_importers(ws, &script, |importer| {
                let styled = declared_by(ws, importer, is_styled);
                if styled.is_empty() { Vec::from_iter(other_user(ws, importer, file, &first)) } else { styled }
            });
            // A script that only holds the styles says nothing about them once its importers are known.
            if !users.found().is_empty() && style_values::of_script(ws, &script).exported.contains(file) {
                own.iter_mut().filter(|it| it.class.is_none()).for_each(|holder| holder.unread_templates.clear());
            }
            Known::all(own).and(users)
        })
    })
}

/// The components and directives of the project that a tag or an attribute of this name applies.
pub fn with_selector(ws: &Snapshot, from: &FilePath, name: &str) -> Arc<Vec<Component>> {
    ws.memo_with(&ws.project_of(from), name, |ws, project, name| {
        let signs = ["'", "\"", "`", "[", ",", ", "].map(|before| format!("{before}{name}"));
        let scripts =
            ws.candidates(&project.join(MANIFEST), &signs, |it| matches!(it, Language::Script(_))).ignoring_gaps();
        declared_by_any(ws, &scripts, |component| component.selectors.iter().any(|own| own == name))
    })
}

/// A script that imports styles, and has no component that is seen to use them. It stands for whatever does.
fn other_user(ws: &Snapshot, script: &FilePath, styles: &FilePath, like: &Component) -> Option<Component> {
    let values = style_values::of_script(ws, script);
    if !values.imported.contains(styles) {
        return None;
    }
    let mut user =
        Component { styles: vec![styles.clone()], ..Component::new(like.framework, script, like.encapsulation) };
    if !values.exported.contains(styles) {
        user.unread_templates.push(Gap::new(script.at(Span::default()), Why::Escapes).allowing_rename());
    }
    Some(user)
}

/// What `find` gives for the importers of a script, and in turn for the importers of those that have something.
fn in_importers(
    ws: &Snapshot,
    script: &FilePath,
    find: impl Fn(&FilePath) -> Vec<Component> + Sync,
) -> Known<Component> {
    let (mut known, mut level, mut seen) = (Known::default(), vec![script.clone()], FxHashSet::default());
    seen.insert(script.clone());
    while !level.is_empty() {
        let mut exported = Vec::new();
        for file in &level {
            exported.extend(exports_of(ws, file).named.iter().map(|it| (file.clone(), vec![Held::key(&it.name)])));
        }
        let importers = known.absorb(receivers(ws, &Sources, exported)).into_iter().map(|(import, _)| import.importer);
        let importers: Vec<FilePath> = importers.filter(|importer| seen.insert(importer.clone())).collect();
        let found: Vec<Vec<Component>> = importers.par_map(&find);
        level = importers.into_iter().zip(&found).filter(|(_, own)| !own.is_empty()).map(|(file, _)| file).collect();
        known.extend(found.into_iter().flatten());
    }
    known
}

/// `card.ts` and `Card.razor` lie beside `card.css` and `Card.razor.css`. Only if those have no wanted component
/// is the workspace searched.
fn declared_beside_or_elsewhere(
    ws: &Snapshot,
    file: &FilePath,
    searches: bool,
    is_wanted: impl Fn(&Component) -> bool + Sync,
) -> Vec<Component> {
    let stem = without_extension(file.name());
    let twins = [format!("{stem}.ts"), format!("{stem}.tsx"), stem.to_owned()].map(|name| file.folder().join(name));
    let is_twin = |twin: &FilePath| match twin.language() {
        Language::Script(_) => ws.may_hold(twin, &[stem]),
        language => language.has_script() && ws.is_file(twin),
    };
    let beside = declared_by_any(ws, &Vec::from_iter(twins.into_iter().filter(is_twin)), &is_wanted);
    if !beside.is_empty() || !searches || file.is_in_dependency() {
        return beside;
    }
    declared_by_any(ws, &files_naming(ws, file).ignoring_gaps(), is_wanted)
}

/// The files that may name this one, or a script that is generated from it.
fn files_naming(ws: &Snapshot, file: &FilePath) -> Known<FilePath> {
    let mut signs = vec![file.name().to_owned()];
    if matches!(file.language(), Language::Sheet(_)) {
        signs.push(format!("/{}.", without_extension(file.name())));
    }
    let may_declare =
        |language| matches!(language, Language::Markup(it) if !it.is_page()) || matches!(language, Language::Script(_));
    ws.candidates(file, &signs, may_declare)
}

fn declared_by(ws: &Snapshot, file: &FilePath, is_wanted: impl Fn(&Component) -> bool) -> Vec<Component> {
    declared_in(ws, file).iter().filter(|component| is_wanted(component)).cloned().collect()
}

fn declared_by_any(ws: &Snapshot, files: &[FilePath], is_wanted: impl Fn(&Component) -> bool + Sync) -> Vec<Component> {
    files.par_flat_map(|file| declared_by(ws, file, &is_wanted))
}

pub fn has_tagged_templates(ws: &Snapshot, file: &FilePath) -> bool {
    *ws.stable_memo(file, |ws, file| {
        let document = ws.may_hold(file, &["html", "svg"]).then(|| ws.document(file)).flatten();
        document.is_some_and(|document| document.elements().any(|element| element.dialect == Dialect::Lit))
    })
}
