//! The custom properties that may be called unused. That takes `classes.checkGlobal`, as they are global.

use smol_str::SmolStr;

use super::{Form, Variables};
use crate::frameworks::libraries;
use crate::project::{loaded_sheets, packages};
use crate::providers::{CountedDeclaration, Role, mentions};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub fn candidates(ws: &Snapshot, file: &FilePath) -> Vec<CountedDeclaration<SmolStr>> {
    if !ws.configuration_of(file).settings.classes.check_global {
        return Vec::new();
    }
    let all = mentions::<Variables>(ws, file);
    let declarations = all.iter().filter(|it| it.role == Role::Declaration && it.data.form != Form::Key);
    let counted = declarations.filter(|it| !it.data.name.contains('{')).map(|mention| CountedDeclaration {
        span: mention.span,
        label: format!("The custom property `{}`", mention.data.name),
        symbols: vec![mention.data.name.clone()],
    });
    counted.collect()
}

/// The users of a library may read a property, and so may a package, or a stylesheet that cannot be read.
pub fn unseen_readers(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Vec<Gap> {
    let mut gaps = loaded_sheets::of_project(ws, &ws.project_of(from)).gaps.clone();
    gaps.extend(packages::publisher(ws, from).map(|manifest| Gap::new(manifest.at(Span::default()), Why::Published)));
    if gaps.is_empty() {
        gaps.extend(names.iter().filter_map(|name| libraries::any_may_use(ws, from, name)));
    }
    gaps
}
