//! What lies above the project is looked at now and then, and not watched: on macOS a watch of a
//! folder is a stream of all that happens below it.

use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::FxHashMap;

use super::{FilePath, Root};

const INTERVAL: Duration = Duration::from_millis(200);

pub(super) struct Polled {
    looked_at: Instant,
    /// Each path, and whether its listing was read.
    stamps: FxHashMap<(FilePath, bool), Option<Stamp>>,
}

#[derive(PartialEq)]
struct Stamp {
    created: Option<SystemTime>,
    /// Of a file or a listing. A folder that is only passed through may be as busy as it likes.
    content: Option<(Option<SystemTime>, u64)>,
}

impl Default for Polled {
    fn default() -> Self {
        Self { looked_at: Instant::now(), stamps: FxHashMap::default() }
    }
}

impl Polled {
    /// Call before reading.
    pub fn add(&mut self, path: &FilePath, is_listed: bool) {
        self.stamps.entry((path.clone(), is_listed)).or_insert_with(|| stamp(path, is_listed));
    }

    /// What has changed since the last look, if it is time for another.
    pub fn changes(&mut self) -> Vec<FilePath> {
        if self.looked_at.elapsed() < INTERVAL {
            return Vec::new();
        }
        self.looked_at = Instant::now();
        let changed = self.stamps.iter_mut().filter_map(|((path, is_listed), last)| {
            let before = std::mem::replace(last, stamp(path, *is_listed));
            // Which entry of a folder has changed makes no difference to its listing.
            (before != *last).then(|| if *is_listed { path.join("any entry") } else { path.clone() })
        });
        changed.collect()
    }
}

/// Whether a folder is above the workspace, or one that many projects share.
pub(super) fn is_too_wide_to_watch(folder: &FilePath, roots: &[Root]) -> bool {
    !roots.iter().any(|root| folder.is_in(&root.folder))
        && (roots.iter().any(|root| root.folder.is_in(folder)) || folder.is_shared_folder())
}

fn stamp(path: &Path, is_listed: bool) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    let content = (is_listed || !metadata.is_dir()).then(|| (metadata.modified().ok(), metadata.len()));
    Some(Stamp { created: metadata.created().ok(), content })
}
