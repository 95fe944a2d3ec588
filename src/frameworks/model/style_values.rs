//! Styles that are values of a script: `css` templates, imported stylesheets, and lists of them.

use std::sync::Arc;

use super::evaluator;
use crate::project::{Flavor, is_relative, path_part, resolve_file};
use crate::semantics::{Eval, Expr, External, Value, exports_of};
use crate::syntax::Language;
use crate::syntax::script::{ExportSource, Field, Kind, Node};
use crate::workspace::{FilePath, Known, Snapshot, Why};

/// The files whose styles a script takes from others, and those whose styles it exports.
#[derive(Default)]
pub struct ScriptStyles {
    pub imported: Vec<FilePath>,
    pub exported: Vec<FilePath>,
}

/// The files that hold the rules of a value. A gap stands for rules that lie in a package or cannot be found.
pub fn files_of(eval: &mut Eval<'_>, expr: &Expr) -> Known<FilePath> {
    let mut known = eval.descend(expr, |eval| eval.values(expr).then(|value| files_of_value(eval, &value)));
    // An exported list could be changed by its importers, but a list of styles never is.
    known.gaps.retain(|gap| matches!(gap.why, Why::Unresolved | Why::Budget));
    known
}

pub fn of_script(ws: &Snapshot, script: &FilePath) -> Arc<ScriptStyles> {
    ws.memo(script, |ws, script| {
        let Some(document) = ws.document(script) else { return ScriptStyles::default() };
        let root = Expr::root(script, &document);
        let styles_of =
            |node: Node<'_>| files_of(&mut evaluator(ws).without_importer_search(), &root.with(node)).ignoring_gaps();
        let imports = document.script().statements().filter(|statement| statement.kind() == Kind::ImportStatement);
        let names = imports.flat_map(Node::descendants).filter(|name| name.binding() == Some(*name));
        let mut styles = ScriptStyles { imported: names.flat_map(styles_of).collect(), exported: Vec::new() };
        for export in &exports_of(ws, script).named {
            if let ExportSource::Local { node, .. } = export.source {
                styles.exported.extend(styles_of(document.script().node(node)));
            }
        }
        styles
    })
}

fn files_of_value(eval: &mut Eval<'_>, value: &Value) -> Known<FilePath> {
    if value.is_list() {
        return eval.items_of(value).then(|item| files_of(eval, &item));
    }
    let Some(call) = value.as_call() else {
        return value.as_external().map(|external| imported_sheet(eval.ws, external)).unwrap_or_default();
    };
    let arguments = call.node().child(Field::Arguments).into_iter().flat_map(Node::children);
    // `unsafeCSS(text)` has the rules of its argument, and a template has those of its holes too.
    let mut known: Known<FilePath> = arguments.map(|part| files_of(eval, &call.with(part.unwrapped()))).collect();
    if call.node().callee_name().is_some_and(|name| name == "css") {
        let is_generated = eval.ws.is_ignored_or_generated(&call.file);
        let source = is_generated.then(|| source_sheet(eval.ws, &call.file)).flatten();
        known.found_mut().insert(0, source.unwrap_or_else(|| call.file.clone()));
    }
    known
}

fn imported_sheet(ws: &Snapshot, external: &External) -> Known<FilePath> {
    let Some(specifier) = external.specifier() else { return Known::default() };
    let importer = &external.at.file;
    let sheet = match resolve_file(ws, importer, specifier, Flavor::Script) {
        Some(file) => Some(file).filter(|file| matches!(file.language(), Language::Sheet(_))),
        None if is_relative(specifier) => source_sheet(ws, &importer.folder().join(path_part(specifier))),
        None => None,
    };
    sheet.map_or_else(|| Known::gap(external.at.clone(), Why::Unresolved), Known::one)
}

/// A build may turn `card.scss` into a script such as `card.css.js`, which a fresh checkout lacks.
fn source_sheet(ws: &Snapshot, generated: &FilePath) -> Option<FilePath> {
    let name = generated.name();
    let stems = name.rmatch_indices('.').map(|(at, _)| &name[..at]);
    let names = stems.flat_map(|stem| ["scss", "sass", "less", "css"].map(|kind| format!("{stem}.{kind}")));
    names.map(|name| generated.folder().join(name)).find(|sheet| ws.is_file(sheet)).map(|sheet| ws.real_path(&sheet))
}
