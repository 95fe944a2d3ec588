//! Follows an exported name through re-exports to its declaration.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Flavor, resolve};
use crate::syntax::script::{ExportSource, Exports, Imported, NodeId};
use crate::text::Span;
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exported {
    /// `span` is the declared name, or the `default` of a value without one. `node` is that name, or the value.
    Declared { file: FilePath, span: Span, node: NodeId },
    /// An import that is passed on and cannot be followed to a script's declaration: a whole
    /// module, a name of a stylesheet, or one of a package that is not installed.
    Import { importer: FilePath, specifier: SmolStr, imported: Imported },
}

/// The declaration that a build takes.
pub fn find_export(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Exported> {
    find_export_in_layers(ws, file, name).first().cloned()
}

/// Like [`find_export`], and then the declarations in the other layers of each re-export on the way.
pub fn find_export_in_layers(ws: &Snapshot, file: &FilePath, name: &str) -> Arc<Vec<Exported>> {
    ws.memo_with(file, name, |ws, file, name| Search { ws, seen: FxHashSet::default() }.find(file, name, 0))
}

pub fn exports_of(ws: &Snapshot, file: &FilePath) -> Arc<Exports> {
    ws.memo(file, |ws, file| ws.document(file).map(|document| Exports::of(document.script())).unwrap_or_default())
}

struct Search<'a> {
    ws: &'a Snapshot,
    seen: FxHashSet<(FilePath, SmolStr)>,
}

impl Search<'_> {
    fn find(&mut self, file: &FilePath, name: &str, depth: usize) -> Vec<Exported> {
        if depth > CHAIN_DEPTH || !self.seen.insert((file.clone(), name.into())) {
            return Vec::new();
        }
        let ws = self.ws;
        let exports = exports_of(ws, file);
        let scripts_of = |specifier: &str| {
            let files = resolve(ws, file, specifier, Flavor::Script).files.clone();
            files.into_iter().filter(|file| file.language().has_script())
        };
        match exports.get(name).map(|export| export.source.clone()) {
            Some(ExportSource::Local { span, node }) => vec![Exported::Declared { file: file.clone(), span, node }],
            Some(ExportSource::Import { specifier, imported }) => {
                let mut found = Vec::new();
                if let Imported::Name(name) = &imported {
                    found.extend(scripts_of(&specifier).flat_map(|next| self.find(&next, name, depth + 1)));
                }
                if found.is_empty() {
                    found.push(Exported::Import { importer: file.clone(), specifier, imported });
                }
                found
            }
            None if name == "default" => Vec::new(),
            None => {
                let behind = |specifier: &SmolStr| {
                    let candidates = scripts_of(specifier).filter(|next| may_export(ws, next, name));
                    candidates.flat_map(|next| self.find(&next, name, depth + 1)).collect::<Vec<_>>()
                };
                exports.stars.iter().map(behind).find(|found| !found.is_empty()).unwrap_or_default()
            }
        }
    }
}

/// Whether a file says a name or passes on all names. Spares parsing most of the files around a barrel.
pub fn may_export(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    let Some(Ok(source)) = ws.read(file) else { return false };
    let text = source.text();
    let is_star = |(at, _)| ["export", "type"].iter().any(|keyword| text[..at].trim_end().ends_with(keyword));
    text.contains(name) || text.contains("module.exports") || text.match_indices('*').any(is_star)
}
