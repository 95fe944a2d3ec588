//! Files and folders that are about to move. A snapshot can suppose that they have.

use super::FilePath;
use super::disk::{Entries, EntryKind};

/// Each file or folder with the place that it goes to.
#[derive(Clone, Default)]
pub struct Moves(Vec<(FilePath, FilePath)>);

impl Moves {
    pub fn new(moves: Vec<(FilePath, FilePath)>) -> Self {
        Self(moves)
    }

    pub fn iter(&self) -> impl Iterator<Item = &(FilePath, FilePath)> {
        self.0.iter()
    }

    /// Where a path is after the moves.
    pub fn after(&self, path: &FilePath) -> FilePath {
        carried(path, self.0.iter().map(|(old, new)| (old, new))).unwrap_or_else(|| path.clone())
    }

    pub fn is_moved(&self, path: &FilePath) -> bool {
        self.0.iter().any(|(old, _)| path.starts_with(old))
    }

    /// Where the disk still has what a path names after the moves. Returns `None` if that has moved away.
    pub(super) fn on_disk(&self, path: &FilePath) -> Option<FilePath> {
        carried(path, self.0.iter().map(|(old, new)| (new, old)))
            .or_else(|| (!self.is_moved(path)).then(|| path.clone()))
    }

    /// Whether something moves into a folder, which need not be there yet.
    pub(super) fn fills(&self, folder: &FilePath) -> bool {
        self.0.iter().any(|(_, new)| new != folder && new.starts_with(folder))
    }

    /// Takes what has left a folder out of its entries, and adds what has come.
    pub(super) fn update(
        &self,
        folder: &FilePath,
        entries: &mut Entries,
        kind_of: impl Fn(&FilePath) -> Option<EntryKind>,
    ) {
        if self.0.is_empty() {
            return;
        }
        entries.retain(|(name, _)| self.on_disk(&folder.join(name.as_str())).is_some());
        for (_, new) in &self.0 {
            let child = std::iter::once(new.clone())
                .chain(new.folders())
                .find(|path| path != folder && path.folder() == *folder);
            entries.extend(child.and_then(|child| Some((child.name().into(), kind_of(&child)?))));
        }
    }
}

/// Applies the innermost of some moves that holds a path.
fn carried<'a>(path: &FilePath, moves: impl Iterator<Item = (&'a FilePath, &'a FilePath)>) -> Option<FilePath> {
    let (from, to) = moves.filter(|(from, _)| path.is_in(from)).max_by_key(|(from, _)| from.as_os_str().len())?;
    Some(if path == from { to.clone() } else { to.join(path.relative_to(from)) })
}
