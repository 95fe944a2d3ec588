//! Follows an exported name through re-exports to its declaration.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::Linker;
use crate::syntax::script::{ExportSource, Exports, Imported, NodeId};
use crate::text::Span;
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exported {
    /// `span` is the declared name, or the `default` of a value without one. `node` is that name, or the value.
    Declared { file: FilePath, span: Span, node: NodeId },
    /// An import that is passed on and cannot be followed to a script's declaration: a whole
    /// module, a name of a stylesheet, or one of a package that is not entered.
    Import { importer: FilePath, specifier: SmolStr, imported: Imported },
    /// No script has the name, but this `export * from` a module that is not entered may give it.
    Star { importer: FilePath, specifier: SmolStr },
}

/// [`search_export`], remembered for each kind of linker.
pub fn find_export<L: Linker + Default + 'static>(ws: &Snapshot, file: &FilePath, name: &str) -> Arc<Vec<Exported>> {
    ws.memo_with(file, name, |ws, file, name| search_export(ws, &L::default(), file, name))
}

/// The declaration that a build takes, and then those in the other layers of each re-export on the way.
pub fn search_export(ws: &Snapshot, linker: &dyn Linker, file: &FilePath, name: &str) -> Vec<Exported> {
    ExportSearch { ws, linker, seen: FxHashSet::default() }.find(file, name, 0)
}

pub fn exports_of(ws: &Snapshot, file: &FilePath) -> Arc<Exports> {
    ws.memo(file, |ws, file| ws.document(file).map(|document| Exports::of(document.script())).unwrap_or_default())
}

struct ExportSearch<'a> {
    ws: &'a Snapshot,
    linker: &'a dyn Linker,
    seen: FxHashSet<(FilePath, SmolStr)>,
}

impl ExportSearch<'_> {
    fn find(&mut self, file: &FilePath, name: &str, depth: usize) -> Vec<Exported> {
        if depth > CHAIN_DEPTH || !self.seen.insert((file.clone(), name.into())) {
            return Vec::new();
        }
        let exports = self.linker.exports(self.ws, file);
        match exports.get(name).map(|export| export.source.clone()) {
            Some(ExportSource::Local { span, node }) => vec![Exported::Declared { file: file.clone(), span, node }],
            Some(ExportSource::Import { specifier, imported }) => {
                let mut found = Vec::new();
                if let Imported::Name(name) = &imported {
                    for next in self.linker.scripts(self.ws, file, &specifier) {
                        found.extend(self.find(&next, name, depth + 1));
                    }
                }
                if found.is_empty() {
                    found.push(Exported::Import { importer: file.clone(), specifier, imported });
                }
                found
            }
            None if name == "default" => Vec::new(),
            None => self.behind_stars(file, &exports.stars, name, depth),
        }
    }

    fn behind_stars(&mut self, file: &FilePath, stars: &[SmolStr], name: &str, depth: usize) -> Vec<Exported> {
        let (ws, mut unread) = (self.ws, Vec::new());
        for specifier in stars {
            let scripts = self.linker.scripts(ws, file, specifier);
            if scripts.is_empty() {
                unread.push(Exported::Star { importer: file.clone(), specifier: specifier.clone() });
            }
            let candidates = scripts.iter().filter(|next| may_export(ws, next, name));
            let (maybe, sure): (Vec<_>, Vec<_>) = candidates
                .flat_map(|next| self.find(next, name, depth + 1))
                .partition(|found| matches!(found, Exported::Star { .. }));
            if !sure.is_empty() {
                return sure;
            }
            unread.extend(maybe);
        }
        unread
    }
}

/// Whether a file says a name or passes on all names. Spares parsing most of the files around a barrel.
pub(super) fn may_export(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    ws.may_matter(file, |text| {
        let is_star = |(at, _)| ["export", "type"].iter().any(|keyword| text[..at].trim_end().ends_with(keyword));
        text.contains(name) || text.contains("module.exports") || text.match_indices('*').any(is_star)
    })
}
