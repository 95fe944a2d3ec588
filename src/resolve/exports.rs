//! Follows an exported name through re-exports to its declaration.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Flavor, resolve_file};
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

pub fn find_export(ws: &Snapshot, file: &FilePath, name: &str) -> Option<Exported> {
    let found =
        ws.memo_with(file, name, |ws, file, name| Search { ws, seen: FxHashSet::default() }.find(file, name, 0));
    Option::clone(&found)
}

pub fn exports_of(ws: &Snapshot, file: &FilePath) -> Arc<Exports> {
    ws.memo(file, |ws, file| ws.document(file).map(|document| Exports::of(document.script())).unwrap_or_default())
}

struct Search<'a> {
    ws: &'a Snapshot,
    seen: FxHashSet<(FilePath, SmolStr)>,
}

impl Search<'_> {
    fn find(&mut self, file: &FilePath, name: &str, depth: usize) -> Option<Exported> {
        if depth > CHAIN_DEPTH || !self.seen.insert((file.clone(), name.into())) {
            return None;
        }
        let ws = self.ws;
        let exports = exports_of(ws, file);
        let script_of = |specifier: &str| {
            resolve_file(ws, file, specifier, Flavor::Script).filter(|file| file.language().has_script())
        };
        match exports.get(name).map(|export| export.source.clone()) {
            Some(ExportSource::Local { span, node }) => Some(Exported::Declared { file: file.clone(), span, node }),
            Some(ExportSource::Import { specifier, imported }) => {
                let further = match &imported {
                    Imported::Name(name) => script_of(&specifier).and_then(|next| self.find(&next, name, depth + 1)),
                    Imported::Namespace => None,
                };
                further.or(Some(Exported::Import { importer: file.clone(), specifier, imported }))
            }
            None if name == "default" => None,
            None => {
                let mut behind_stars = exports.stars.iter().filter_map(|specifier| script_of(specifier));
                behind_stars.find_map(|next| may_export(ws, &next, name).then(|| self.find(&next, name, depth + 1))?)
            }
        }
    }
}

/// Spares parsing most of the files behind a barrel.
fn may_export(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    let Some(Ok(source)) = ws.read(file) else { return false };
    let text = source.text();
    let is_star = |(at, _)| ["export", "type"].iter().any(|keyword| text[..at].trim_end().ends_with(keyword));
    text.contains(name) || text.contains("module.exports") || text.match_indices('*').any(is_star)
}
