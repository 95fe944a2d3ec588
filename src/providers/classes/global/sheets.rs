//! The stylesheets whose names apply to any element of a page.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::frameworks;
use crate::frameworks::{Encapsulation, components};
use crate::project::loaded_sheets;
use crate::project::loaded_sheets::{ImportKind, LoadedSheet};
use crate::providers::classes::sheets::module_status::HostUnit;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::text_search;
use crate::stylesheets::table::{Definition, NameKind, NameTable};
use crate::stylesheets::tailwind;
use crate::syntax::Language;
use crate::syntax::embedded::GLOBAL_TEMPLATE_TAGS;
use crate::text::names::NamePattern;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Gap, Location, Snapshot};

#[derive(Clone)]
pub struct GlobalSheet {
    pub unit: Unit,
    pub table: Arc<NameTable>,
    /// Whether only what it marks `:global` counts.
    pub is_private: bool,
}

/// The global stylesheets as seen from one file.
pub struct Globals {
    /// Its own, those that it loads, and all of the workspace.
    pub own: Vec<GlobalSheet>,
    pub loaded: Vec<GlobalSheet>,
    workspace: Arc<WorkspaceSheets>,
}

#[derive(Default)]
struct WorkspaceSheets {
    sheets: Vec<GlobalSheet>,
    gaps: Vec<Gap>,
    gaps_of_unloaded: Vec<Gap>,
}

pub type GlobalRule<'a> = (&'a Arc<NameTable>, &'a Definition);

impl GlobalSheet {
    fn new(ws: &Snapshot, unit: Unit, is_private: bool) -> Self {
        Self { table: unit.table(ws), unit, is_private }
    }

    pub fn shows(&self, definition: &Definition, kind: NameKind) -> bool {
        definition.kind == kind && !(self.is_private && definition.is_local()) && has_letter(&definition.name)
    }
}

impl Globals {
    pub fn seen_from(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(file, |ws, file| {
            let components = components::of_template(ws, file);
            // A page's stylesheets do not reach into a shadow root.
            let is_in_shadow =
                !components.is_empty() && components.iter().all(|it| it.encapsulation == Encapsulation::Shadow);
            let workspace = if is_in_shadow { Arc::default() } else { ws.memo(&ws.project_of(file), of_workspace) };
            let loads = loaded_sheets::direct(ws, file);
            let loaded = loads.sheets.iter().filter(|sheet| sheet.kind != ImportKind::Included).map(|sheet| {
                let unit = Unit::of_file(&sheet.file);
                GlobalSheet::new(ws, unit.clone(), sheet.kind == ImportKind::Module || unit.is_private_by_name())
            });
            // Whether a stylesheet file is a module is for its importers to say.
            let blocks = Unit::all_in(ws, file).into_iter().filter(|_| file.language().has_script());
            let styles = components
                .iter()
                .flat_map(|it| &it.styles)
                .filter(|style| *style != file)
                .flat_map(|it| Unit::all_in(ws, it));
            let own = blocks
                .chain(styles)
                .map(|unit| GlobalSheet::new(ws, unit.clone(), unit.is_private_by_name()))
                .collect();
            Self { own, loaded: loaded.collect(), workspace }
        })
    }

    pub fn tiers(&self) -> [&[GlobalSheet]; 3] {
        [&self.own, &self.loaded, &self.workspace.sheets]
    }

    /// Where classes may come from that cannot be read: a CDN, or a package that is not installed.
    pub fn gaps(&self) -> &[Gap] {
        &self.workspace.gaps
    }

    /// The gaps of the stylesheets that nothing is seen to load. A server may compile and link one under any name.
    pub fn gaps_of_unloaded(&self) -> &[Gap] {
        &self.workspace.gaps_of_unloaded
    }

    /// Nearest first, and at each nearness, rules that style the element itself first.
    pub fn look_up(&self, kind: NameKind, name: &NamePattern) -> Vec<GlobalRule<'_>> {
        let mut found = Vec::new();
        for sheets in self.tiers() {
            let start = found.len();
            for sheet in sheets {
                let definitions = sheet.table.look_up(name, |definition| sheet.shows(definition, kind));
                found.extend(definitions.into_iter().map(|definition| (&sheet.table, definition)));
            }
            found[start..].sort_by_key(|(_, definition)| !definition.is_subject);
        }
        let has_exact = found.iter().any(|(_, definition)| definition.name.as_exact().is_some());
        let mut seen = FxHashSet::default();
        found.retain(|(table, found)| {
            (!has_exact || found.name.as_exact().is_some()) && seen.insert((table.location(found), &found.name))
        });
        found
    }
}

fn of_workspace(ws: &Snapshot, project: &FilePath) -> WorkspaceSheets {
    let loads = loaded_sheets::of_project(ws, project);
    let mut kinds = FxHashMap::<&FilePath, Vec<ImportKind>>::default();
    loads.sheets.iter().for_each(|sheet| kinds.entry(&sheet.file).or_default().push(sheet.kind));
    let index = ws.index_of_project(project);
    let mut from_packages: Vec<&FilePath> = kinds.keys().copied().filter(|file| file.is_in_dependency()).collect();
    from_packages.sort();
    let is_script = |language| matches!(language, Language::Script(_));
    let signs: Vec<&str> = GLOBAL_TEMPLATE_TAGS.into_iter().chain(frameworks::signs_of_global_styles()).collect();
    let scripts = ws.candidates(&project.join("package.json"), &signs, is_script).ignoring_gaps();
    let files: Vec<&FilePath> =
        index.files.iter().filter(|file| file.language().has_sheets()).chain(&scripts).chain(from_packages).collect();
    let sheets_of = |file: &FilePath| {
        let kinds = kinds.get(file).map_or(&[][..], Vec::as_slice);
        let hosts = Unit::all_in(ws, file).into_iter().filter_map(|unit| HostUnit::of(unit, kinds));
        let hosts = hosts.filter(|host| host.is_global || *ws.stable_memo(file, may_reach_out));
        hosts.map(|host| GlobalSheet::new(ws, host.unit, !host.is_global)).collect::<Vec<_>>()
    };
    let sheets: Vec<GlobalSheet> = files.par_flat_map(|file| sheets_of(file));
    let open = sheets.iter().filter(|sheet| !sheet.is_private && !sheet.table.gaps.is_empty());
    let (loaded, others): (Vec<_>, Vec<_>) =
        open.partition(|sheet| kinds.contains_key(&sheet.unit.file) || may_be_loaded(ws, &sheet.unit.file));
    let of_sheets = loaded.iter().flat_map(|sheet| &sheet.table.gaps);
    let is_of_tailwind =
        |gap: &Gap| ws.document(&gap.at.file).is_some_and(|it| tailwind::is_own_path(gap.at.span.of(it.text())));
    let gaps = loads.gaps.iter().filter(|gap| !is_of_tailwind(gap)).chain(of_sheets).cloned().collect();
    let gaps_of_unloaded = others.iter().flat_map(|sheet| sheet.table.gaps.iter().cloned()).collect();
    WorkspaceSheets { sheets, gaps, gaps_of_unloaded }
}

/// For a stylesheet that no source is seen to load. A config or a server's template may, by its name or by
/// that of its compiled copy.
fn may_be_loaded(ws: &Snapshot, sheet: &FilePath) -> bool {
    let names = [sheet.name().to_owned(), format!("{}.css", crate::project::without_extension(sheet.name()))];
    let is_prose = |file: &FilePath| file.extension().is_some_and(|kind| kind == "md" || kind == "txt");
    let names_it = |file: &FilePath| {
        // An import of another stylesheet of that name does not count.
        let is_namesake = |other: &LoadedSheet| names.iter().any(|name| name == other.file.name());
        !loaded_sheets::direct(ws, file).sheets.iter().any(is_namesake)
    };
    let loads_it = |place: &Location| place.file != *sheet && !is_prose(&place.file) && names_it(&place.file);
    sheet.language().has_script()
        || names.iter().any(|name| text_search::first_place(ws, sheet, name, loads_it).is_some())
}

/// Spares expanding the many modules that have no global name.
fn may_reach_out(ws: &Snapshot, file: &FilePath) -> bool {
    let marks = ["global", "deep", "slotted", "host-context", ">>>", "keyframes"];
    let loads = ["@import", "@use", "@forward", "@require", "@include", "src="];
    ws.may_hold(file, &[marks, loads].concat())
}

/// `.#{$a}-#{$b}` fits nearly any name, and so says nothing of one.
fn has_letter(name: &NamePattern) -> bool {
    name.as_exact().is_some() || name.pieces().any(|piece| piece.contains(char::is_alphanumeric))
}
