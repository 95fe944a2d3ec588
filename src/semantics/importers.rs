//! The one walk from files to their importers, and on to the importers of those that pass something on.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::exports::may_export;
use super::{Import, Linker};
use crate::syntax::script::{ExportSource, Imported};
use crate::text::Span;
use crate::text::limits::CHAIN_DEPTH;
use crate::text::names::NamePattern;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// One step from something that holds a value towards that value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Held {
    /// Under a key of an object, or an export of a module.
    Key(NamePattern),
    /// In a list.
    Item,
    /// As what a function returns.
    Result,
}

impl Held {
    pub fn key(name: &str) -> Self {
        Self::Key(NamePattern::exact(name))
    }

    /// The rest of a way that starts with this key.
    pub(super) fn below<'a>(way: &'a [Held], name: &str) -> Option<&'a [Held]> {
        match way {
            [Held::Key(key), rest @ ..] if key.matches(name) => Some(rest),
            _ => None,
        }
    }
}

/// Each import on the way from `start`, with what its target had to give. `step` says what an
/// importer passes on in turn, or `None` if it takes nothing.
pub fn walk_importers<T: Clone + Eq + Hash + Send + Sync>(
    ws: &Snapshot,
    linker: &dyn Linker,
    start: Vec<(FilePath, T)>,
    step: impl Fn(&Import, &T) -> Option<Vec<T>> + Sync,
) -> Known<(Import, T)> {
    let (mut level, mut seen, mut walked) = (start, FxHashSet::default(), Known::default());
    for _ in 0..CHAIN_DEPTH {
        let mut given = FxHashMap::<FilePath, Vec<T>>::default();
        for (file, what) in level.drain(..).filter(|entry| seen.insert(entry.clone())) {
            given.entry(file).or_default().push(what);
        }
        if given.is_empty() {
            return walked;
        }
        let mut files: Vec<FilePath> = given.keys().cloned().collect();
        files.sort();
        let imports = walked.absorb(linker.importers(ws, &files));
        let steps = imports.par_flat_map(|import| {
            let own = given.get(&import.target).into_iter().flatten();
            own.filter_map(|what| Some((import.clone(), what.clone(), step(import, what)?)))
        });
        for (import, what, passed) in steps {
            level.extend(passed.into_iter().map(|next| (import.importer.clone(), next)));
            walked.push((import, what));
        }
    }
    walked.gaps.extend(level.first().map(|(file, _)| Gap::new(file.at(Span::default()), Why::Budget)));
    walked
}

/// The imports that may take an exported value, through every form of re-export. Each way leads
/// from the exports of its file to the value; an empty one stands for all that the file exports.
pub fn receivers(ws: &Snapshot, linker: &dyn Linker, start: Vec<(FilePath, Vec<Held>)>) -> Known<(Import, Vec<Held>)> {
    walk_importers(ws, linker, start, |import, way| {
        may_take(ws, &import.importer, way).then(|| passed_on(ws, linker, import, way))
    })
}

/// Spares parsing the many importers of a barrel that take something else.
fn may_take(ws: &Snapshot, importer: &FilePath, way: &[Held]) -> bool {
    let Some(Held::Key(key)) = way.first() else { return true };
    let Some(name) = key.as_exact().filter(|name| *name != "default") else { return true };
    let is_unreadable = || !matches!(ws.read(importer), Some(Ok(_)));
    let may_take_whole_modules = || ws.may_hold(importer, &["* as", "*as", "import(", "require"]);
    may_export(ws, importer, name) || may_take_whole_modules() || is_unreadable()
}

fn passed_on(ws: &Snapshot, linker: &dyn Linker, import: &Import, way: &[Held]) -> Vec<Vec<Held>> {
    let exports = linker.exports(ws, &import.importer);
    let leads_here = |specifier: &str| linker.leads_to(ws, &import.importer, specifier, &import.target);
    let by_name = exports.named.iter().filter_map(|export| {
        let ExportSource::Import { specifier, imported } = &export.source else { return None };
        let rest = match imported {
            Imported::Name(name) if !way.is_empty() => Held::below(way, name)?,
            _ => way,
        };
        leads_here(specifier).then(|| [&[Held::key(&export.name)], rest].concat())
    });
    let is_starred = way.first() != Some(&Held::key("default")) || exports.is_assigned;
    let by_star = is_starred && exports.stars.iter().any(|specifier| leads_here(specifier));
    by_name.chain(by_star.then(|| way.to_vec())).collect()
}
