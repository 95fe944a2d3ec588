//! The strings that a bound function passes on, and that are no mistake though its module lacks them.

use super::sheets::globals::Globals;
use super::sheets::{NameKind, Unit};
use super::{owners, resolve};
use crate::project::loaded_sheets::{self, ImportKind};
use crate::semantics::{Expr, Value};
use crate::syntax::Language;
use crate::syntax::script::{Kind, Node};
use crate::text::names::{NamePattern, words};
use crate::workspace::{FilePath, Location, Snapshot};

/// What transition libraries put after the name that they are given.
pub const TRANSITION_STAGES: [&str; 5] = ["-enter", "-exit", "-leave", "-appear", "-move"];

/// A global class, or the stem of some, as `fade` is of `.fade-enter`.
pub fn is_global(globals: &Globals, name: &str) -> bool {
    let is_defined = |name: NamePattern| !globals.look_up(NameKind::Class, &name).is_empty();
    let is_stem = |stage: &&str| {
        let found =
            globals.look_up(NameKind::Class, &NamePattern::exact(&format!("{name}{stage}")).then(&NamePattern::any()));
        found.iter().any(|(_, definition)| definition.name.as_exact().is_some())
    };
    is_defined(NamePattern::exact(name)) || TRANSITION_STAGES.iter().any(is_stem)
}

/// Where a script finds elements by the class: `handle=".grab"`, `classList.contains('open')`.
pub fn script_hooks(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<Location> {
    let in_file = |file: &FilePath| {
        let document = ws.document(file)?;
        let attributes = document.markup().elements.iter().flat_map(|element| &element.attributes);
        let mut values = attributes.filter_map(|attribute| Some(attribute.value.as_ref()?.span));
        let mut strings =
            document.script().nodes().filter(|it| matches!(it.kind(), Kind::String | Kind::TemplateString));
        let in_script = strings.find(|string| selects(*string, name)).map(Node::span);
        in_script
            .or_else(|| values.find(|value| has_selector(value.of(document.text()), name)))
            .map(|span| file.at(span))
    };
    ws.search(from, &[name], Language::has_script).found.iter().filter_map(in_file).collect()
}

fn selects(string: Node<'_>, name: &str) -> bool {
    let (text, value) = (string.script().text(), string.name_span().of(string.script().text()));
    let function = string.passed_to().and_then(Node::callee_name).unwrap_or_default();
    // `.${cx('row')}`
    let follows_dot = || {
        let hole = string.ancestors().take(3).find(|outer| outer.kind() == Kind::TemplateSubstitution);
        hole.is_some_and(|hole| text[..hole.span().start as usize].ends_with('.'))
    };
    let is_query = matches!(&*function, "querySelector" | "querySelectorAll" | "closest" | "matches");
    has_selector(value, name)
        || is_query && value.split('.').skip(1).any(|rest| words(rest).next() == Some(name))
        || value == name && (matches!(&*function, "contains" | "hasClass" | "getElementsByClassName") || follows_dot())
}

/// A word must start with the dot, or `messages.title` and `./title` would count.
fn has_selector(text: &str, name: &str) -> bool {
    let mut compounds =
        text.split([' ', ',', '>', '+', '~', '(', ')']).filter(|it| it.starts_with(['.', '#']) && !it.contains('/'));
    compounds.any(|compound| {
        compound.split('.').skip(1).any(|rest| rest.starts_with(name) && words(rest).next() == Some(name))
    })
}

/// Whether the string goes to a component that may put it through a module of its own which has it.
pub fn is_key_of_receiver(ws: &Snapshot, at: &Location, name: &str) -> bool {
    let Some(document) = ws.document(&at.file) else { return false };
    let mut attributes = document.script().nodes_of(Kind::JsxAttribute).filter(|it| it.span().contains(at.span));
    let Some(tag) = attributes.by_ref().last().and_then(Node::parent) else { return false };
    let has_key = |file: &FilePath| {
        let loads = loaded_sheets::direct(ws, file);
        let modules = loads.sheets.iter().filter(|sheet| sheet.kind == ImportKind::Module);
        let units: Vec<Unit> = modules.map(|sheet| Unit::of_file(&sheet.file)).collect();
        !resolve::keys(ws, file, &units, &NamePattern::exact(name)).is_empty()
    };
    let components = owners::evaluator(ws).callees(&Expr::root(&at.file, &document).with(tag)).found;
    let made_by =
        components.iter().filter_map(|it| if let Value::Literal(own) = it { Some(own) } else { it.as_call() });
    made_by.filter(|component| component.file != at.file).any(|component| has_key(&component.file))
}
