//! Remembers results, with the inputs that each one read.

use std::any::Any;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::time::Duration;

use dashmap::{DashMap, DashSet};
use parking_lot::{Mutex, MutexGuard};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::memo_key::{Detail, Key};
use super::path::hash_of;
use super::polled::is_too_wide_to_watch;
use super::reads::{Comparison, Input, Reads};
use super::{FilePath, Snapshot};
use crate::text::parallel;

#[derive(Clone)]
pub(super) struct Memo {
    value: Arc<dyn Any + Send + Sync>,
    reads: Arc<Reads>,
}

/// Results that hold for one snapshot alone: it is speculative, or a newer one has overtaken it.
pub(super) type OwnTable = Mutex<FxHashMap<Key, Memo>>;

#[derive(Default)]
pub(super) struct Memos {
    table: DashMap<Key, Memo, FxBuildHasher>,
    /// For each input that a result depends on, the revision of its last change.
    changed_at: DashMap<Input, u64, FxBuildHasher>,
    /// For each file that has been open, the revision in which the editor last said what its text is.
    edited_at: DashMap<Input, u64, FxBuildHasher>,
    /// The folders in or below which something was read, by hash.
    folders: DashSet<u64, FxBuildHasher>,
    /// With the revision in which the key's own file last changed: work on an older text is not worth waiting for.
    in_flight: DashMap<(Key, u64), Arc<Mutex<()>>, FxBuildHasher>,
    swept_at: AtomicU64,
    /// Entries with a detail since the last sweep. Typing makes these without bound.
    newly_detailed: AtomicUsize,
    /// The paths that came or went since the last sweep.
    moved: Mutex<FxHashSet<FilePath>>,
}

/// A sweep visits everything, so it waits for this much garbage, or for a share of what there is.
const LEAST_GARBAGE: usize = 500;
/// About how many entries a file has.
const ENTRIES_OF_A_FILE: usize = 8;
/// How often a request that waits for another looks whether it has been cancelled.
const PATIENCE: Duration = Duration::from_millis(5);

impl Memos {
    pub fn touch(&self, input: Input, revision: u64) {
        self.changed_at.insert(input, revision);
    }

    pub fn touch_text(&self, file: &FilePath, revision: u64) {
        self.edited_at.insert(Input::path(file), revision);
    }

    /// `None` if no remembered result reads the input, so that its changes are not recorded.
    pub fn changed_at(&self, input: Input) -> Option<u64> {
        self.changed_at.get(&input).map(|at| *at)
    }

    pub fn edited_at(&self, text: Input) -> u64 {
        self.edited_at.get(&text).map_or(0, |at| *at)
    }

    pub fn was_read(&self, input: Input) -> bool {
        self.changed_at.contains_key(&input)
    }

    pub fn has_read_below(&self, folder: &Path) -> bool {
        self.folders.contains(&hash_of(folder))
    }

    pub fn forget(&self, key: &Key) {
        self.table.remove(key);
    }

    pub fn note_moved(&self, path: &FilePath) {
        self.moved.lock().insert(path.clone());
    }

    pub fn forget_folders(&self) {
        self.folders.clear();
    }

    pub fn clear(&self) {
        self.table.clear();
    }

    fn store(&self, key: Key, entry: Memo) {
        let is_detailed = key.has_detail();
        if self.table.insert(key, entry).is_none() && is_detailed {
            self.newly_detailed.fetch_add(1, Relaxed);
        }
    }

    /// Drops answers about files that have gone and about names that nobody has asked for since the
    /// last sweep, and the inputs that only they read.
    ///
    /// `revision` must be one that no snapshot has yet: work under way may have
    /// read a dropped input, which counts from now on as changed in that revision.
    pub fn sweep_if_due(&self, revision: u64) -> bool {
        let garbage = self.newly_detailed.load(Relaxed) + ENTRIES_OF_A_FILE * self.moved.lock().len();
        if garbage < LEAST_GARBAGE || garbage < self.table.len() / 8 {
            return false;
        }
        self.newly_detailed.store(0, Relaxed);
        let recent = self.swept_at.swap(revision, Relaxed)..revision;
        let moved = std::mem::take(&mut *self.moved.lock());
        self.table.retain(|key, entry| {
            !moved.contains(&key.path) && (!key.has_detail() || recent.contains(&entry.reads.asked_in.load(Relaxed)))
        });
        let mut pending: Vec<Arc<Reads>> = self.table.iter().map(|entry| entry.reads.clone()).collect();
        let (mut seen, mut live) = (FxHashSet::default(), FxHashSet::default());
        while let Some(reads) = pending.pop() {
            if seen.insert(Arc::as_ptr(&reads)) {
                live.extend(reads.inputs.iter().copied());
                pending.extend_from_slice(&reads.nested);
            }
        }
        self.changed_at.retain(|input, _| live.contains(input));
        true
    }
}

impl Snapshot {
    /// The result of `query` for a path, worked out again only when something that it read has changed.
    ///
    /// `query` is a function or a closure that captures nothing. It must not ask for itself on the
    /// same path, however indirectly, and a debug build panics if it does. Follow imports in a loop with a set of
    /// what was seen.
    pub fn memo<T, F>(&self, path: &FilePath, query: F) -> Arc<T>
    where
        T: Send + Sync + 'static,
        F: Fn(&Snapshot, &FilePath) -> T + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a query is known by its type, so it cannot capture") };
        self.remember(Key::of(&query, path), |snapshot| query(snapshot, path))
    }

    /// Like [`Self::memo`], for a question about something in a file, such as a name or a node.
    pub fn memo_with<D, T, F>(&self, path: &FilePath, detail: &D, query: F) -> Arc<T>
    where
        D: Detail + ?Sized,
        T: Send + Sync + 'static,
        F: Fn(&Snapshot, &FilePath, &D) -> T + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a query is known by its type, so it cannot capture") };
        self.remember(Key::of(&query, path).with(detail), |snapshot| query(snapshot, path, detail))
    }

    /// Like [`Self::memo`], for a question about the whole workspace.
    pub fn memo_of_workspace<T, F>(&self, query: F) -> Arc<T>
    where
        T: Send + Sync + 'static,
        F: Fn(&Snapshot) -> T + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a query is known by its type, so it cannot capture") };
        self.remember(Key::of(&query, &FilePath::new("")), query)
    }

    /// Like [`Self::memo`], for a small fact that most edits leave as it is. Results that rest on it are
    /// kept if it comes out the same.
    pub fn stable_memo<T, F>(&self, path: &FilePath, query: F) -> Arc<T>
    where
        T: Hash + Send + Sync + 'static,
        F: Fn(&Snapshot, &FilePath) -> T + Copy + Send + Sync + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a query is known by its type, so it cannot capture") };
        let comparison = |value: &T| -> Option<Comparison> {
            let (path, hash) = (path.clone(), FxBuildHasher.hash_one(value));
            Some(Box::new(move |ws| FxBuildHasher.hash_one(ws.stable_memo(&path, query)) == hash))
        };
        self.remember_comparing(Key::of(&query, path), |ws| query(ws, path), comparison)
    }

    pub fn stable_memo_with<D, T, F>(&self, path: &FilePath, detail: &D, query: F) -> Arc<T>
    where
        D: Detail + ToOwned<Owned: Send + Sync + 'static> + ?Sized,
        T: Hash + Send + Sync + 'static,
        F: Fn(&Snapshot, &FilePath, &D) -> T + Copy + Send + Sync + 'static,
    {
        const { assert!(size_of::<F>() == 0, "a query is known by its type, so it cannot capture") };
        let comparison = |value: &T| -> Option<Comparison> {
            let (path, detail, hash) = (path.clone(), detail.to_owned(), FxBuildHasher.hash_one(value));
            Some(Box::new(move |ws| FxBuildHasher.hash_one(ws.stable_memo_with(&path, detail.borrow(), query)) == hash))
        };
        self.remember_comparing(Key::of(&query, path).with(detail), |ws| query(ws, path, detail), comparison)
    }

    pub(super) fn remember<T: Send + Sync + 'static>(&self, key: Key, compute: impl FnOnce(&Snapshot) -> T) -> Arc<T> {
        self.remember_comparing(key, compute, |_| None)
    }

    fn remember_comparing<T: Send + Sync + 'static>(
        &self,
        key: Key,
        compute: impl FnOnce(&Snapshot) -> T,
        comparison: impl FnOnce(&T) -> Option<Comparison>,
    ) -> Arc<T> {
        self.unwind_if_cancelled();
        if let Some(value) = self.recall(&key) {
            return value;
        }
        let ws = self.working_on(&key);
        // Two threads wait for each other rather than do one job twice.
        let in_flight = InFlightGuard::new(&self.shared().memos, &key);
        let _turn = in_flight.wait_for_turn(self);
        if let Some(value) = self.recall(&key) {
            return value;
        }
        if let Some(frozen) = self.frozen() {
            let value = Arc::new(compute(&ws));
            frozen.store(key, value.clone());
            return value;
        }
        let recorder = Arc::new(Mutex::default());
        let value = Arc::new(compute(&ws.recording_into(recorder.clone())));
        let reads = self.seal(std::mem::take(&mut recorder.lock()), comparison(&value));
        self.store(key, Memo { value: value.clone(), reads: Arc::new(reads) });
        value
    }

    fn store(&self, key: Key, entry: Memo) {
        let memos = &self.shared().memos;
        self.record(|recorder| recorder.nested.push(entry.reads.clone()));
        let is_overtaken = memos.table.get(&key).is_some_and(|newer| newer.reads.revision > entry.reads.revision);
        if is_overtaken || entry.reads.speculative {
            self.own_table().lock().insert(key, entry);
        } else {
            memos.store(key, entry);
        }
    }

    fn recall<T: Send + Sync + 'static>(&self, key: &Key) -> Option<Arc<T>> {
        self.recall_any(key)?.downcast().ok()
    }

    fn recall_any(&self, key: &Key) -> Option<Arc<dyn Any + Send + Sync>> {
        if let Some(frozen) = self.frozen() {
            return frozen.recall(key);
        }
        let shared = self.shared().memos.table.get(key).map(|entry| entry.clone());
        let Memo { value, reads } = shared
            .filter(|entry| self.still_holds(&entry.reads))
            .or_else(|| self.own_table().lock().get(key).cloned())?;
        reads.asked_in.store(self.view().revision, Relaxed);
        self.record(|recorder| recorder.nested.push(reads));
        Some(value)
    }

    /// Call before reading: a change that comes later is then sure to count.
    pub(super) fn depend_on(&self, input: Input) {
        if self.frozen().is_some() {
            return;
        }
        let memos = &self.shared().memos;
        self.record(|recorder| recorder.inputs.push(input));
        self.shared().watcher.get().inspect(|watcher| watcher.note_reading());
        memos.changed_at.entry(input).or_insert_with(|| memos.swept_at.load(Relaxed));
    }

    /// The same for a file's text in the editor, whether or not it is open now.
    pub(super) fn depend_on_text(&self, file: &FilePath) {
        self.record(|recorder| recorder.texts.push(Input::path(file)));
    }

    /// Has a folder and those above it watched. Call before reading in it.
    pub(super) fn watch(&self, folder: &Path) {
        if self.frozen().is_some() {
            return;
        }
        let shared = self.shared();
        for folder in folder.ancestors().take_while(|folder| shared.memos.folders.insert(hash_of(folder))) {
            let Some(watcher) = shared.watcher.get() else { continue };
            let folder = FilePath::from_normal(folder);
            self.poll_if_unwatched(&folder);
            watcher.add(&folder);
        }
    }

    /// No event comes for what lies right in a folder that is not watched.
    pub(super) fn poll_if_unwatched(&self, path: &FilePath) {
        let is_inside = || self.roots().iter().any(|root| path.is_in(&root.folder) && *path != root.folder);
        if let Some(watcher) = self.shared().watcher.get().filter(|_| !is_inside())
            && is_too_wide_to_watch(&path.folder(), self.roots())
        {
            watcher.poll(path, false);
        }
    }
}

/// The right to compute one key.
struct InFlightGuard<'a> {
    memos: &'a Memos,
    key: (Key, u64),
    lock: Arc<Mutex<()>>,
}

impl<'a> InFlightGuard<'a> {
    fn new(memos: &'a Memos, key: &Key) -> Self {
        let key = (key.clone(), memos.edited_at(Input::path(&key.path)));
        Self { memos, lock: memos.in_flight.entry(key.clone()).or_default().clone(), key }
    }

    fn wait_for_turn(&self, ws: &Snapshot) -> MutexGuard<'_, ()> {
        let wait = || loop {
            match self.lock.try_lock_for(PATIENCE) {
                Some(turn) => break turn,
                None => ws.unwind_if_cancelled(),
            }
        };
        self.lock.try_lock().unwrap_or_else(|| parallel::while_waiting(wait))
    }
}

impl Drop for InFlightGuard<'_> {
    fn drop(&mut self) {
        self.memos.in_flight.remove(&self.key);
    }
}
