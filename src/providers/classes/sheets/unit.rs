//! What a bundler compiles as one: a file, or those `<style>` blocks of a component that are alike.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::frameworks::{Component, Encapsulation, Scoping, components};
use crate::project::loaded_sheets::is_named_as_module;
use crate::stylesheets::expand::{self, GlobalKeyframes};
use crate::stylesheets::table::{Block, NameTable};
use crate::syntax::Language;
use crate::syntax::embedded::may_hold_sheets;
use crate::syntax::markup::StyleScope;
use crate::syntax::sheet::{Host, Sheet};
use crate::workspace::{FilePath, Snapshot, sorted_set};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unit {
    pub file: FilePath,
    pub block: Block,
}

impl Unit {
    pub fn of_file(file: &FilePath) -> Self {
        Self { file: file.clone(), block: Block::Plain }
    }

    pub fn all_in(ws: &Snapshot, file: &FilePath) -> Vec<Unit> {
        let unit = |block: &Block| Unit { file: file.clone(), block: block.clone() };
        if let Language::Sheet(_) = file.language() {
            let users = if is_named_as_module(file.name()) { Arc::default() } else { components::of_sheet(ws, file) };
            return vec![unit(&block_for(&users))];
        }
        ws.memo(file, blocks_in).iter().map(unit).collect()
    }

    /// The scoped styles that apply to the elements of a file, nearest first.
    pub fn scoped_for(ws: &Snapshot, template: &FilePath) -> Vec<Unit> {
        Vec::clone(&ws.memo(template, |ws, template| {
            Self::scoped_in(ws, components::of_template(ws, template).iter().flat_map(|component| &component.styles))
        }))
    }

    /// The scoped units of some files, each once.
    pub fn scoped_in<'a>(ws: &Snapshot, files: impl IntoIterator<Item = &'a FilePath>) -> Vec<Unit> {
        let mut seen = FxHashSet::default();
        let units = files.into_iter().filter(|file| seen.insert(*file)).flat_map(|file| Unit::all_in(ws, file));
        units.filter(|unit| unit.block == Block::Scoped).collect()
    }

    pub fn table(&self, ws: &Snapshot) -> Arc<NameTable> {
        match &self.block {
            Block::Plain => {
                ws.memo(&self.file, |ws, file| expand::table(ws, file, &Block::Plain, GlobalKeyframes::default()))
            }
            Block::Scoped => {
                ws.memo(&self.file, |ws, file| expand::table(ws, file, &Block::Scoped, global_keyframes(ws, file)))
            }
            Block::Module(name) => ws.memo_with(&self.file, name, |ws, file, name| {
                expand::table(ws, file, &Block::Module(name.clone()), GlobalKeyframes::default())
            }),
        }
    }

    /// Whether its names are local by its own say, whoever imports it.
    pub fn is_private_by_name(&self) -> bool {
        self.block != Block::Plain || is_named_as_module(self.file.name())
    }
}

fn global_keyframes(ws: &Snapshot, file: &FilePath) -> GlobalKeyframes {
    let owners = match file.language() {
        Language::Sheet(_) => components::of_sheet(ws, file),
        _ => components::declared_in(ws, file),
    };
    let scoping = owners.first().map_or(Scoping::ISOLATED, Component::scoping);
    GlobalKeyframes { are_all: !scoping.scopes_keyframes, prefix: scoping.global_keyframes_prefix }
}

fn blocks_in(ws: &Snapshot, file: &FilePath) -> Vec<Block> {
    let may_have_sheets =
        file.language().has_sheets() || file.language().has_script() && ws.may_matter(file, may_hold_sheets);
    let Some(document) = may_have_sheets.then(|| ws.document(file)).flatten() else { return Vec::new() };
    let block_of = |sheet: &Sheet| match &sheet.host {
        Host::Block(block) if block.scope == StyleScope::ComponentIfTemplate => {
            Some(block_for(components::styled_by(ws, file).iter_ignoring_gaps().as_slice()))
        }
        _ => Block::of(sheet),
    };
    sorted_set(document.sheets().iter().filter_map(block_of))
}

/// A stylesheet is scoped if some components have it, and none of them gives its rules to the page.
fn block_for(users: &[Component]) -> Block {
    let is_scoped = !users.is_empty() && users.iter().all(|component| component.encapsulation != Encapsulation::None);
    if is_scoped { Block::Scoped } else { Block::Plain }
}
