//! A workspace that is taken to stand still, as it is for one run over a whole project.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::disk::{Entries, read_entries};
use super::memo_key::Key;
use super::{EntryKind, FilePath};
use crate::text::Source;
use crate::text::limits::Exceeded;

const KEPT_TEXT_BYTES: usize = 48 << 20;

type ReadText = Option<Result<Arc<Source>, Exceeded>>;

#[derive(Default)]
pub(super) struct Frozen {
    /// They hold for good, so what they read is not kept: that is most of a memo's size.
    results: DashMap<Key, Arc<dyn Any + Send + Sync>, FxBuildHasher>,
    /// One listing answers the many questions whether a file is in a folder. `None` if it cannot be listed.
    listings: DashMap<FilePath, Option<Arc<Entries>>, FxBuildHasher>,
    texts: DashMap<FilePath, Arc<Source>, FxBuildHasher>,
    text_bytes: AtomicUsize,
    pub screens: AtomicBool,
}

impl Frozen {
    pub fn recall(&self, key: &Key) -> Option<Arc<dyn Any + Send + Sync>> {
        self.results.get(key).map(|value| value.clone())
    }

    pub fn store(&self, key: Key, value: Arc<dyn Any + Send + Sync>) {
        self.results.insert(key, value);
    }

    /// Each search and each text shortcut reads a file again, so the first texts are kept, up to a limit.
    pub fn text(&self, file: &FilePath, read: impl FnOnce() -> ReadText) -> ReadText {
        if let Some(known) = self.texts.get(file) {
            return Some(Ok(known.clone()));
        }
        let text = read();
        if let Some(Ok(source)) = &text
            && self.text_bytes.fetch_add(source.text().len(), Relaxed) < KEPT_TEXT_BYTES
        {
            self.texts.insert(file.clone(), source.clone());
        }
        text
    }

    pub fn forget(&self, key: &Key) {
        self.results.remove(key);
    }

    pub fn entries(&self, folder: &FilePath) -> Option<Arc<Entries>> {
        if let Some(known) = self.listings.get(folder) {
            return known.clone();
        }
        let entries = read_entries(folder).map(Arc::new);
        self.listings.insert(folder.clone(), entries.clone());
        entries
    }

    /// What is at a path, links not followed; the outer `None` if only the disk can say.
    pub fn kind(&self, path: &FilePath) -> Option<Option<EntryKind>> {
        let (name, entries) = (path.name(), self.entries(&path.folder())?);
        if let Ok(at) = entries.binary_search_by(|entry| entry.0.as_str().cmp(name)) {
            return Some(Some(entries[at].1));
        }
        // Some disks find a name in another letter case, or with its accents composed another way.
        let has_twin = entries.iter().any(|entry| entry.0.eq_ignore_ascii_case(name));
        (name.is_ascii() && !name.is_empty() && !has_twin).then_some(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listing_answers_unless_the_disk_may_spell_a_name_another_way() {
        let folder = tempfile::tempdir().unwrap();
        let top = FilePath::new(folder.path());
        std::fs::create_dir(top.join("src")).unwrap();
        std::fs::write(top.join("src/Card.css"), "").unwrap();
        let disk = Frozen::default();
        let kind = |path: &str| disk.kind(&top.join(path));
        assert_eq!(kind("src"), Some(Some(EntryKind::Folder)));
        assert_eq!(kind("src/Card.css"), Some(Some(EntryKind::File)));
        assert_eq!(["src/Cart.css", "lib/Card.css", "src/Card.css/a"].map(kind), [Some(None); 3]);
        assert_eq!(["src/card.css", "src/Café.css"].map(kind), [None; 2]);
    }
}
