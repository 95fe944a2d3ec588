//! The mentions of a module's keys, as they are found forwards from each file that imports or holds it.

use std::sync::Arc;

use super::tracer;
use crate::project::loaded_sheets::ImportKind;
use crate::project::{Sources, loaded_sheets};
use crate::providers::classes::mention::Mention;
use crate::providers::classes::sheets::unit::Unit;
use crate::semantics::Linker;
use crate::stylesheets::table::Block;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Known, Snapshot};

pub type Reach = Arc<Known<(FilePath, Mention)>>;

pub fn of_unit(ws: &Snapshot, unit: &Unit) -> Vec<Reach> {
    match &unit.block {
        Block::Scoped => Vec::new(),
        Block::Module(name) => vec![ws.memo_with(&unit.file, name, |ws, file, name| {
            tracer::key_mentions(ws, file, &Unit { file: file.clone(), block: Block::Module(name.clone()) })
        })],
        Block::Plain => {
            let imports = Sources.importers(ws, std::slice::from_ref(&unit.file)).ignoring_gaps();
            let takes_object = |importer: &FilePath| {
                importer.language().has_script()
                    && loaded_sheets::direct(ws, importer).kinds_of(&unit.file).any(|kind| kind == ImportKind::Module)
            };
            imports.par_flat_map(|it| takes_object(&it.importer).then(|| from_importer(ws, &it.importer, &unit.file)))
        }
    }
}

pub fn from_importer(ws: &Snapshot, importer: &FilePath, sheet: &FilePath) -> Reach {
    ws.memo_with(importer, sheet, |ws, importer, sheet| tracer::key_mentions(ws, importer, &Unit::of_file(sheet)))
}
