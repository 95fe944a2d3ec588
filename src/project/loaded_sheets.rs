//! The stylesheets that a file brings in, by `<link>`, `import`, `@import` or `@use`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Flavor, cdn, is_relative, is_url, resolve_file, tooling};
use crate::syntax::script::{Field, Kind, ModuleRequest, Node, RequestKind, Script};
use crate::syntax::sheet::{Host, Load, LoadKind, Sheet, SheetSyntax, TemplateScope};
use crate::syntax::specifiers::{IndexKey, is_sheet_like, names_a_sheet, quoted_sheets};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::parallel::InParallel;
use crate::text::shortcut;
use crate::workspace::{FilePath, Gap, Snapshot, Why, sorted_set};

#[derive(Debug, Default, Hash)]
pub struct Loads {
    pub sheets: Vec<LoadedSheet>,
    /// The global stylesheets that cannot be read: from a CDN, or a package that is not installed.
    pub gaps: Vec<Gap>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LoadedSheet {
    pub file: FilePath,
    pub kind: ImportKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ImportKind {
    /// For its effect on the page.
    Global,
    /// With a name, or by `composes` or `@value`: its classes are local.
    Module,
    /// Into a stylesheet or a `<style>`, whose rules it joins.
    Included,
}

impl Loads {
    /// The ways in which a stylesheet is loaded.
    pub fn kinds_of(&self, sheet: &FilePath) -> impl Iterator<Item = ImportKind> {
        self.sheets.iter().filter(move |loaded| loaded.file == *sheet).map(|loaded| loaded.kind)
    }
}

/// What a file loads itself.
pub fn direct(ws: &Snapshot, file: &FilePath) -> Arc<Loads> {
    ws.stable_memo(file, |ws, file| ws.document(file).map(|document| find(ws, file, &document)).unwrap_or_default())
}

/// What any file of a project loads, but for scripts' imports of stylesheets that are modules by name.
pub fn of_project(ws: &Snapshot, project: &FilePath) -> Arc<Loads> {
    ws.memo(project, |ws, project| {
        let (scope, index) = (project.join("package.json"), ws.index_of_project(project));
        let mut files = ws.files_under(&scope, IndexKey::AnySheet, "css").ignoring_gaps();
        files.retain(|file| matches!(file.language(), Language::Script(_)));
        files.extend(index.files.iter().filter(|file| file.language().has_sheets()).cloned());
        loads_of(ws, &scope, files)
    })
}

/// With those that a config loads for every page.
fn loads_of(ws: &Snapshot, scope: &FilePath, files: Vec<FilePath>) -> Loads {
    let matters = |file: &&FilePath| file.language().has_sheets() || *ws.stable_memo(file, names_plain_sheet);
    let mut each: Vec<Arc<Loads>> = files.par_flat_map(|file| matters(&file).then(|| direct(ws, file)));
    let index = ws.index(scope);
    let configs =
        index.files.iter().filter(|file| file.name() == "angular.json" || file.name().starts_with("nuxt.config."));
    each.extend(configs.map(|file| ws.memo(file, of_config)));
    let sheets = sorted_set(each.iter().flat_map(|loads| loads.sheets.iter().cloned()));
    Loads { sheets, gaps: each.iter().flat_map(|loads| loads.gaps.iter().cloned()).collect() }
}

/// The `styles` of an Angular workspace, or the `css` of Nuxt.
fn of_config(ws: &Snapshot, config: &FilePath) -> Loads {
    let mut loads = Loads::default();
    for path in tooling::ToolUse::of_config(config).iter().flat_map(|used| used.styles(ws).global_sheets.clone()) {
        let file = resolve_file(ws, config, &format!("./{path}"), Flavor::Url)
            .or_else(|| resolve_file(ws, config, &path, Flavor::Url))
            .or_else(|| resolve_file(ws, config, &path, Flavor::Script));
        match file {
            Some(file) => loads.sheets.push(LoadedSheet { file, kind: ImportKind::Global }),
            None => loads.gaps.push(Gap::new(config.at(Span::default()), Why::Unresolved)),
        }
    }
    loads
}

/// `from`, then the stylesheets that it loads, `others`, and last the packages' stylesheets that the project
/// loads: an app loads Bootstrap once, in its entry point, and uses it everywhere.
pub fn by_nearness(ws: &Snapshot, from: &FilePath, others: Vec<FilePath>) -> Vec<FilePath> {
    let mut files = [with_all_loaded(ws, vec![from.clone()]), others, of_packages(ws, from).to_vec()].concat();
    let mut seen = FxHashSet::default();
    files.retain(|file| seen.insert(file.clone()));
    files
}

/// The stylesheets of packages that any file of the workspace loads.
pub fn of_packages(ws: &Snapshot, from: &FilePath) -> Arc<Vec<FilePath>> {
    ws.memo(&ws.search_scope(from), find_of_packages)
}

fn find_of_packages(ws: &Snapshot, scope: &FilePath) -> Vec<FilePath> {
    let loads = loads_of(ws, scope, ws.files_under(scope, IndexKey::PackageSheet, "css").ignoring_gaps());
    let files = loads.sheets.into_iter().map(|sheet| sheet.file).filter(FilePath::is_in_dependency);
    with_all_loaded(ws, sorted_set(files))
}

/// The files, and after them all that they load, however indirectly.
pub fn with_all_loaded(ws: &Snapshot, mut files: Vec<FilePath>) -> Vec<FilePath> {
    let mut seen: FxHashSet<FilePath> = files.iter().cloned().collect();
    let mut next = 0;
    while let Some(loads) = files.get(next).map(|file| direct(ws, file)) {
        files.extend(loads.sheets.iter().map(|sheet| sheet.file.clone()).filter(|file| seen.insert(file.clone())));
        next += 1;
    }
    files
}

pub fn is_named_as_module(name: &str) -> bool {
    name.rsplit('.').nth(1).is_some_and(|part| part.eq_ignore_ascii_case("module"))
}

/// Spares parsing the many scripts that import no stylesheet, or only their own module.
fn names_plain_sheet(ws: &Snapshot, file: &FilePath) -> bool {
    ws.may_matter(file, |text| quoted_sheets(text).any(|path| !is_named_as_module(path)))
}

fn find(ws: &Snapshot, file: &FilePath, document: &Document) -> Loads {
    let text = document.text();
    let mut loads = Loads::default();
    let find = |specifier: &str, flavor| match is_url(specifier) {
        true => cdn::installed_copy(ws, file, specifier),
        false => resolve_file(ws, file, specifier, flavor),
    };
    let mut add = |specifier: &str, flavor, kind| match find(specifier, flavor) {
        Some(file) => {
            loads.sheets.extend(matches!(file.language(), Language::Sheet(_)).then_some(LoadedSheet { file, kind }))
        }
        None if kind == ImportKind::Global && !has_only_fonts(specifier) => {
            loads.gaps.push(Gap::new(file.at(Span::locate(text, specifier)), Why::Unresolved))
        }
        None => {}
    };
    for link in document.markup().elements.iter().filter(|element| element.is(text, "link")) {
        let is_sheet =
            link.literal(text, "rel").is_some_and(|rel| rel.of(text).to_ascii_lowercase().contains("stylesheet"));
        let href = link.attribute(text, "href").and_then(|href| href.value.as_ref()).map(|value| value.span.of(text));
        href.filter(|href| is_sheet || names_a_sheet(href)).inspect(|href| add(href, Flavor::Url, ImportKind::Global));
    }
    if file.language().has_script() && shortcut::may_matter(|| quoted_sheets(text).next().is_some()) {
        for request in document.script().module_requests() {
            if let Some(kind) = import_kind(&request) {
                let specifier = request.specifier.name_span().of(text);
                add(specifier, Flavor::Script, kind);
                // Such a stylesheet still has the keys of its `:export`.
                if kind == ImportKind::Module && !is_named_as_module(specifier) && tooling::needs_module_name(ws, file)
                {
                    add(specifier, Flavor::Script, ImportKind::Global);
                }
            }
        }
    }
    for sheet in document.sheets().iter().filter(|sheet| !matches!(sheet.host, Host::Template(TemplateScope::Element)))
    {
        for load in sheet.loads(text) {
            match load.kind {
                // Tailwind's `@reference` only borrows the theme of a stylesheet that is loaded in some other way.
                LoadKind::Reference if sheet.syntax != SheetSyntax::Less && is_relative(load.path.of(text)) => {}
                LoadKind::Rules | LoadKind::Reference => {
                    let is_inlined = is_inlined(ws, file, sheet, &load, text);
                    let kinds = [(ImportKind::Included, Some(false)), (ImportKind::Global, Some(true))];
                    for (kind, _) in kinds.into_iter().filter(|(_, unless)| is_inlined != *unless) {
                        add(load.path.of(text), Flavor::of_load(&load, sheet.syntax), kind)
                    }
                }
                LoadKind::Names => add(load.path.of(text), Flavor::Sheet(sheet.syntax), ImportKind::Module),
                LoadKind::Asset => {}
            }
        }
    }
    loads
}

/// Whether what a stylesheet loads joins its own rules. Only a module's plain CSS `@import` may not, by its build.
pub fn is_inlined(ws: &Snapshot, file: &FilePath, sheet: &Sheet, load: &Load, text: &str) -> Option<bool> {
    let is_module =
        is_named_as_module(file.name()) || matches!(&sheet.host, Host::Block(block) if block.module.is_some());
    let is_css = sheet.syntax == SheetSyntax::Css || sheet.syntax.is_sass() && load.path.of(text).ends_with(".css");
    if is_module && is_css && load.is_import { tooling::module_rules(ws, file).inlines_imports } else { Some(true) }
}

/// How a script takes a stylesheet; `None` if the request is for something else, or for the stylesheet's text or URL.
pub fn import_kind(request: &ModuleRequest<'_>) -> Option<ImportKind> {
    let specifier = request.specifier.string_value()?;
    let holder = request.holder;
    let is_named = match request.kind {
        RequestKind::Static => {
            holder.kind() == Kind::ExportStatement
                || holder.child_of_kind(Kind::ImportClause).is_some()
                // babel-plugin-react-css-modules needs no name.
                || is_named_as_module(&specifier) && has_style_names(holder.script())
        }
        RequestKind::Test => return None,
        _ => holder.wrapped().parent().is_some_and(|parent| parent.kind() != Kind::ExpressionStatement),
    };
    if !is_named {
        return is_sheet_like(&specifier).then_some(ImportKind::Global);
    }
    let query = specifier.split_once('?').map_or("", |(_, query)| query);
    let asks_for_text = query.split('&').any(|key| matches!(key, "inline" | "raw" | "url"));
    let has_other_loader = specifier.contains('!') && !specifier.contains("css-loader");
    let has_options = holder.child(Field::Arguments).is_some() && holder.arguments().count() > 1;
    let has_attributes = has_options || holder.child_of_kind(Kind::ImportAttribute).is_some();
    let asks_for_path = holder.callee().is_some_and(|callee| callee.is_path("require.resolve"));
    let is_plain = asks_for_text || has_other_loader || has_attributes || asks_for_path;
    names_a_sheet(&specifier).then_some(if is_plain { ImportKind::Global } else { ImportKind::Module })
}

/// Whether a stylesheet is one of Google Fonts or of Fontsource, which hold nothing but `@font-face`.
fn has_only_fonts(specifier: &str) -> bool {
    let address = specifier.split_once("//").map_or(specifier, |(_, rest)| rest);
    ["fonts.googleapis.com/css", "@fontsource/", "@fontsource-variable/"].iter().any(|it| address.starts_with(it))
}

fn has_style_names(script: &Script) -> bool {
    let mut names = script.nodes_of(Kind::JsxAttribute).filter_map(Node::first_child);
    shortcut::may_hold(script.text(), &["styleName"]) && names.any(|name| name.text() == "styleName")
}
