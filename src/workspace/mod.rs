//! The files of a workspace as they are now, and everything remembered about them.
//!
//! A front end changes the [`Workspace`] and asks questions of a [`Snapshot`]. Whatever is worked
//! out through [`Snapshot::memo`] is kept until a file that it read changes.

mod archives;
mod digest;
mod disk;
mod documents;
mod frozen;
mod index;
mod known;
mod memo;
mod memo_key;
mod moves;
mod package_words;
mod path;
mod polled;
mod reads;
mod search;
pub mod settings;
mod snapshot;
mod test_files;
mod unlisted;
mod watcher;

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

pub use disk::{EntryKind, read_bytes};
pub use known::{Claim, Gap, Known, Why, sorted_set};
pub use moves::Moves;
pub use path::{FilePath, Location, file_uri};
pub use snapshot::Snapshot;
pub use test_files::{is_test, may_serve_tests};

use crate::syntax::script::LastParse;
use crate::text::Source;
use memo::Memos;
use reads::Input;
use watcher::Watcher;

/// How long results are trusted once the watcher has failed.
const UNWATCHED_LIFETIME: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Workspace(Arc<Shared>);

/// What a front end is told of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// Answers may differ from now on, by what the editor has said.
    Edited,
    /// The same for a change on disk.
    DiskChanged,
    /// The first listing of a folder's files has begun, or has ended.
    Indexing { done: bool },
    /// Something that the user should put right. Each text comes once.
    Notice(String),
}

/// A folder of the workspace.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    pub folder: FilePath,
    /// The editor's settings for it, by section.
    pub editor_settings: serde_json::Value,
}

struct Shared {
    view: Mutex<Arc<View>>,
    memos: Memos,
    recent: Mutex<documents::Recent>,
    watcher: OnceLock<Watcher>,
    frozen: OnceLock<frozen::Frozen>,
    noticed: Mutex<FxHashSet<String>>,
    indexed: Mutex<FxHashSet<FilePath>>,
    /// Kept only for an edit: the hash of each file as it was first read, or `None` once it has changed.
    first_reads: Option<dashmap::DashMap<FilePath, Option<u64>>>,
    listener: Box<dyn Fn(Event) + Send + Sync>,
}

/// What the editor has told us, at one revision.
#[derive(Clone)]
struct View {
    revision: u64,
    /// The last revision that was more than an edit of an open file.
    epoch: u64,
    /// Nothing worked out before this revision counts.
    flushed_at: u64,
    flush_time: Instant,
    roots: Arc<[Root]>,
    /// The editor's settings for files outside every root.
    editor_settings: Arc<serde_json::Value>,
    open: FxHashMap<FilePath, Overlay>,
    open_inputs: FxHashSet<Input>,
    /// Only a snapshot that checks a move has any.
    moves: Moves,
}

#[derive(Clone)]
struct Overlay {
    source: Arc<Source>,
    /// Only once the file has been edited: a tree is many times the size of its text.
    last_parse: Option<LastParse>,
}

impl Workspace {
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let view = View {
            moves: Moves::default(),
            revision: 1,
            epoch: 1,
            flushed_at: 0,
            flush_time: Instant::now(),
            roots: Arc::default(),
            editor_settings: Arc::default(),
            open: FxHashMap::default(),
            open_inputs: FxHashSet::default(),
        };
        Self(Arc::new(Shared::new(Arc::new(view), Box::new(listener))))
    }

    /// From now on, follows changes on disk to whatever is read.
    pub fn watch(&self) {
        self.0.watcher.get_or_init(|| Watcher::start(Arc::downgrade(&self.0)));
    }

    pub fn snapshot(&self) -> Snapshot {
        if let Some(watcher) = self.0.watcher.get() {
            self.0.disk_changed(&watcher.polled_changes());
        }
        let is_blind = self.0.watcher.get().is_some_and(Watcher::has_failed);
        if is_blind && self.0.view.lock().flush_time.elapsed() > UNWATCHED_LIFETIME {
            self.0.revise(|view| self.0.flush(view));
        }
        Snapshot::new(self.0.clone(), self.0.view.lock().clone())
    }

    /// The last snapshot, for one run over many files. Changes on disk are not followed.
    pub fn freeze(self) -> Snapshot {
        self.0.frozen.get_or_init(Default::default);
        self.snapshot()
    }

    pub fn roots(&self) -> Arc<[Root]> {
        self.0.view.lock().roots.clone()
    }

    pub fn configure(&self, roots: Vec<Root>, editor_settings: serde_json::Value) {
        let view = self.0.view.lock().clone();
        if *view.roots != *roots || *view.editor_settings != editor_settings {
            let has_other_folders = !view.roots.iter().map(|it| &it.folder).eq(roots.iter().map(|it| &it.folder));
            self.0.change(Event::Edited, |view| {
                (view.roots, view.editor_settings) = (roots.into(), editor_settings.into());
                self.0.flush(view);
            });
            // Which folders are too wide to watch depends on the roots.
            if has_other_folders {
                self.0.memos.forget_folders();
            }
        }
    }

    /// Sets a file's unsaved text, or with `None` goes back to the disk's.
    pub fn set_overlay(&self, file: &FilePath, source: Option<Arc<Source>>) {
        if source.is_none() {
            documents::forget(&self.0, file);
        }
        self.0.change(Event::Edited, |view| {
            let was_open = view.open.remove(file);
            let comes_or_goes = was_open.is_some() != source.is_some();
            let last_parse = was_open.map(|overlay| overlay.last_parse.unwrap_or_default());
            view.open.extend(source.map(|source| (file.clone(), Overlay { source, last_parse })));
            self.0.memos.touch_text(file, view.revision);
            if comes_or_goes {
                view.open_inputs = view.open.keys().map(Input::path).collect();
                self.0.touch(view, [Input::OPEN_FILES]);
            }
            if comes_or_goes && !file.is_file() {
                self.0.touch(view, [Input::path(file), Input::listing(&file.folder())]);
                self.0.memos.note_moved(file);
            }
        });
    }

    /// Takes note of a change on disk. `moved` says that the path came or went.
    pub fn disk_changed(&self, changes: &[(FilePath, bool)]) {
        self.0.disk_changed(changes);
    }
}

impl Shared {
    fn new(view: Arc<View>, listener: Box<dyn Fn(Event) + Send + Sync>) -> Self {
        Self {
            view: Mutex::new(view),
            memos: Memos::default(),
            recent: Mutex::default(),
            watcher: OnceLock::new(),
            frozen: OnceLock::new(),
            noticed: Mutex::default(),
            indexed: Mutex::default(),
            first_reads: None,
            listener,
        }
    }

    fn disk_changed(&self, changes: &[(FilePath, bool)]) {
        let memos = &self.memos;
        let mut inputs = Vec::new();
        for (path, moved) in changes {
            if *moved && memos.has_read_below(path) {
                return self.lose_track();
            }
            inputs.push(Input::path(path));
            if *moved {
                if self.has_read(path) {
                    memos.note_moved(path);
                }
                // Only the file may have been reported, and not the folders made for it.
                for folder in path.folders() {
                    inputs.extend([Input::path(&folder), Input::listing(&folder)]);
                    if memos.was_read(Input::listing(&folder)) {
                        break;
                    }
                }
            }
        }
        inputs.retain(|&input| memos.was_read(input));
        if !inputs.is_empty() {
            self.change(Event::DiskChanged, |view| self.touch(view, inputs));
        }
    }

    fn has_read(&self, path: &FilePath) -> bool {
        self.memos.was_read(Input::path(path))
    }

    fn touch(&self, view: &mut View, inputs: impl IntoIterator<Item = Input>) {
        view.epoch = view.revision;
        inputs.into_iter().for_each(|input| self.memos.touch(input, view.revision));
    }

    fn lose_track(&self) {
        self.change(Event::DiskChanged, |view| self.flush(view));
    }

    fn flush(&self, view: &mut View) {
        (view.epoch, view.flushed_at, view.flush_time) = (view.revision, view.revision, Instant::now());
        self.memos.clear();
    }

    fn change(&self, event: Event, change: impl FnOnce(&mut View)) {
        self.revise(change);
        (self.listener)(event);
    }

    fn revise(&self, change: impl FnOnce(&mut View)) {
        let mut current = self.view.lock();
        let view = Arc::make_mut(&mut current);
        view.revision += 1;
        if self.memos.sweep_if_due(view.revision) {
            view.epoch = view.revision;
        }
        change(view);
    }

    fn notice(&self, message: String) {
        if self.noticed.lock().insert(message.clone()) {
            (self.listener)(Event::Notice(message));
        }
    }
}

#[cfg(test)]
mod tests;
