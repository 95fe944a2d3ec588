//! The strings that a bound function passes on, and that are no mistake though its module lacks them.

use super::owners;
use crate::frameworks;
use crate::project::loaded_sheets;
use crate::project::loaded_sheets::ImportKind;
use crate::providers::classes::global::sheets::Globals;
use crate::providers::classes::sheets::unit::Unit;
use crate::semantics::{Expr, Value};
use crate::stylesheets::table::NameKind;
use crate::syntax::script::{Kind, Node};
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Location, Snapshot};

/// A global class, or the stem of some, as `fade` is of `.fade-enter`.
pub fn is_global(globals: &Globals, name: &str) -> bool {
    let is_defined = |name: NamePattern| !globals.look_up(NameKind::Class, &name).is_empty();
    let is_stem = |stage: &str| {
        let found =
            globals.look_up(NameKind::Class, &NamePattern::exact(&format!("{name}{stage}")).then(&NamePattern::any()));
        found.iter().any(|(_, definition)| definition.name.as_exact().is_some())
    };
    is_defined(NamePattern::exact(name)) || frameworks::transition_stages().any(is_stem)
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
        !owners::keys_named(ws, file, &units, &NamePattern::exact(name)).is_empty()
    };
    let components = owners::evaluator(ws).callees(&Expr::root(&at.file, &document).with(tag)).ignoring_gaps();
    let made_by =
        components.iter().filter_map(|it| if let Value::Literal(own) = it { Some(own) } else { it.as_call() });
    made_by.filter(|component| component.file != at.file).any(|component| has_key(&component.file))
}
