//! Follows the disk, for editors that report no outside changes.
//!
//! Only folders in which something was read are watched, so `node_modules` costs nothing until an
//! import leads there. Watches are added in the background; whatever changed in between is caught
//! by its time stamp.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant, SystemTime};

use notify::event::ModifyKind;
use notify::{Config, ErrorKind, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};
use walkdir::WalkDir;

use super::polled::{Polled, is_too_wide_to_watch};
use super::{FilePath, Shared};

/// Messages are gathered until there is such a pause, so that a request is not slowed by its watches.
const PAUSE: Duration = Duration::from_millis(15);
const LONGEST_BATCH: Duration = Duration::from_millis(750);
const LONGEST_WAIT_TO_WATCH: Duration = Duration::from_secs(2);
/// File systems stamp files from a coarser clock than ours.
const CLOCK_SLACK: Duration = Duration::from_millis(25);
/// There one watch on a tree is cheap and many are not. On Windows they also lock their folders.
const WATCHES_TREES: bool = cfg!(any(target_os = "macos", windows));

pub(super) struct Watcher {
    messages: Sender<Message>,
    failed: Arc<AtomicBool>,
    is_reading: Arc<AtomicBool>,
    polled: Mutex<Polled>,
}

enum Message {
    Add(FilePath, SystemTime),
    /// A path that is polled has come or gone.
    Moved(FilePath),
    Event(notify::Result<notify::Event>),
}

impl Watcher {
    pub fn start(shared: Weak<Shared>) -> Self {
        let (messages, inbox) = mpsc::channel();
        let (failed, is_reading) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
        let worker = Worker {
            events: messages.clone(),
            failed: failed.clone(),
            is_reading: is_reading.clone(),
            backend: None,
            folders: FxHashMap::default(),
            spellings: FxHashMap::default(),
        };
        let thread = std::thread::Builder::new().name("watcher".into()).spawn(move || worker.run(&inbox, &shared));
        failed.store(thread.is_err(), Relaxed);
        Self { messages, failed, is_reading, polled: Mutex::default() }
    }

    pub fn add(&self, folder: &FilePath) {
        _ = self.messages.send(Message::Add(folder.clone(), SystemTime::now()));
    }

    pub fn poll(&self, path: &FilePath, is_listed: bool) {
        self.polled.lock().add(path, is_listed);
    }

    pub fn polled_changes(&self) -> Vec<(FilePath, bool)> {
        let changed = self.polled.lock().changes();
        changed.iter().for_each(|path| _ = self.messages.send(Message::Moved(path.clone())));
        changed.into_iter().map(|path| (path, true)).collect()
    }

    pub fn note_reading(&self) {
        self.is_reading.store(true, Relaxed);
    }

    pub fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }
}

struct Worker {
    events: Sender<Message>,
    failed: Arc<AtomicBool>,
    is_reading: Arc<AtomicBool>,
    backend: Option<RecommendedWatcher>,
    /// Each folder asked for, with its real path while it is watched.
    folders: FxHashMap<FilePath, Option<FilePath>>,
    /// The other way round. The system reports a folder under one name, whatever links lead to it.
    spellings: FxHashMap<FilePath, Vec<FilePath>>,
}

impl Worker {
    fn run(mut self, inbox: &Receiver<Message>, shared: &Weak<Shared>) {
        while let Ok(first) = inbox.recv() {
            let batch = self.gather(first, inbox);
            let Some(shared) = shared.upgrade() else { return };
            self.handle(batch, &shared);
        }
    }

    /// Waits for a pause in the messages and, unless the disk has news, in the reading: adding
    /// watches would take a core from the search that asked for them.
    fn gather(&self, first: Message, inbox: &Receiver<Message>) -> Vec<Message> {
        let (began, mut has_news) = (Instant::now(), matches!(first, Message::Event(_)));
        let mut batch = vec![first];
        while began.elapsed() < if has_news { LONGEST_BATCH } else { LONGEST_WAIT_TO_WATCH } {
            match inbox.recv_timeout(PAUSE) {
                Ok(message) => {
                    has_news |= matches!(message, Message::Event(_));
                    batch.push(message);
                }
                Err(_) if has_news || !self.is_reading.swap(false, Relaxed) => break,
                Err(_) => {}
            }
        }
        batch
    }

    fn handle(&mut self, batch: Vec<Message>, shared: &Shared) {
        let (mut wanted, mut changes) = (Vec::new(), Vec::new());
        let mut lost_track = false;
        for message in batch {
            match message {
                Message::Add(folder, asked) => wanted.push((folder, Some(asked))),
                Message::Moved(path) => changes.push((path, true)),
                Message::Event(Ok(event)) if !event.need_rescan() => changes.extend(self.changes_of(&event)),
                Message::Event(_) => lost_track = true,
            }
        }
        // A folder that came or went takes the watches below it along.
        let moved: Vec<_> = changes.iter().filter(|(path, moved)| *moved && self.folders.contains_key(path)).collect();
        if lost_track || !moved.is_empty() {
            let real = moved.iter().filter_map(|(path, _)| self.folders.get(path)?.as_ref());
            let moved: FxHashSet<&FilePath> = moved.iter().map(|(path, _)| path).chain(real).collect();
            let is_below = |folder: &FilePath| moved.contains(folder) || folder.folders().any(|it| moved.contains(&it));
            // So it does those that a link leads to, and a link that led nowhere may now.
            let is_stale = |(folder, real): &(&FilePath, &Option<FilePath>)| {
                lost_track || is_below(folder) || real.as_ref().map_or_else(|| folder.is_dir(), is_below)
            };
            let stale: Vec<_> = self.folders.iter().filter(is_stale).map(|(folder, _)| folder.clone()).collect();
            stale.iter().for_each(|folder| self.unwatch(folder));
            wanted.extend(stale.into_iter().map(|folder| (folder, None)));
        }
        wanted.sort();
        for (folder, asked) in wanted {
            let watched = self.watch(&folder, shared);
            lost_track |= asked.is_some_and(|asked| watched && !lost_track && changed_since(&folder, asked, shared));
        }
        if lost_track { shared.lose_track() } else { shared.disk_changed(&changes) }
    }

    fn changes_of(&self, event: &notify::Event) -> Vec<(FilePath, bool)> {
        let moved = match event.kind {
            EventKind::Access(_) => return Vec::new(),
            EventKind::Modify(kind) => matches!(kind, ModifyKind::Name(_)),
            _ => true,
        };
        let spell = |path: FilePath| {
            let folders = self.spellings.get(&path.folder()).into_iter().flatten();
            folders.map(|folder| (folder.join(path.name()), moved)).collect::<Vec<_>>()
        };
        event.paths.iter().map(FilePath::new).flat_map(spell).collect()
    }

    /// Returns whether the folder is watched.
    fn watch(&mut self, folder: &FilePath, shared: &Shared) -> bool {
        self.unwatch(folder);
        let (real, roots) = (self.real_path(folder), shared.view.lock().roots.clone());
        self.folders.insert(folder.clone(), real.clone());
        let Some(real) = real.filter(|_| !is_too_wide_to_watch(folder, &roots)) else { return false };
        let tree =
            roots.iter().map(|root| &root.folder).filter(|root| WATCHES_TREES && folder.is_in(root)).min().cloned();
        let mode = if tree.as_ref() == Some(folder) { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
        let is_covered = tree
            .is_some_and(|tree| tree != *folder && self.real_path(&tree).is_some_and(|tree| real.starts_with(tree)));
        let spellings = self.spellings.entry(real.clone()).or_default();
        spellings.push(folder.clone());
        if spellings.len() == 1 && !is_covered && !self.failed.load(Relaxed) {
            match self.backend().and_then(|backend| backend.watch(&real, mode)) {
                Err(error) if self.backend.is_none() || matches!(error.kind, ErrorKind::MaxFilesWatch) => {
                    self.give_up(&error, shared)
                }
                Err(error) => tracing::debug!("cannot watch {folder}: {error}"),
                Ok(()) => {}
            }
        }
        true
    }

    fn unwatch(&mut self, folder: &FilePath) {
        let Some(real) = self.folders.get_mut(folder).and_then(Option::take) else { return };
        let spellings = self.spellings.entry(real.clone()).or_default();
        spellings.retain(|spelling| spelling != folder);
        if spellings.is_empty() {
            self.spellings.remove(&real);
            _ = self.backend.as_mut().map(|backend| backend.unwatch(&real));
        }
    }

    fn real_path(&self, folder: &FilePath) -> Option<FilePath> {
        match self.folders.get(&folder.folder()) {
            Some(Some(parent)) if folder.symlink_metadata().ok()?.is_dir() => Some(parent.join(folder.file_name()?)),
            _ => dunce::canonicalize(folder).ok().filter(|real| real.is_dir()).map(FilePath::new),
        }
    }

    fn backend(&mut self) -> notify::Result<&mut RecommendedWatcher> {
        let backend = match self.backend.take() {
            Some(backend) => backend,
            None => {
                let events = self.events.clone();
                let config = Config::default().with_event_kinds(EventKindMask::CORE);
                RecommendedWatcher::new(move |event| _ = events.send(Message::Event(event)), config)?
            }
        };
        Ok(self.backend.insert(backend))
    }

    fn give_up(&self, error: &notify::Error, shared: &Shared) {
        self.failed.store(true, Relaxed);
        shared.notice(format!(
            "Cannot watch for changes on disk: {error}. Answers stay right but are slower, as files are read again. \
             On Linux, raise fs.inotify.max_user_watches and max_user_instances."
        ));
    }
}

/// Whether the folder, or a file that was read in it, changed after it was first read.
fn changed_since(folder: &FilePath, asked: SystemTime, shared: &Shared) -> bool {
    let entries = WalkDir::new(folder).max_depth(1).into_iter().flatten();
    let mut read = entries.filter(|entry| {
        entry.depth() == 0 || !entry.file_type().is_dir() && shared.has_read(&FilePath::from_normal(entry.path()))
    });
    read.any(|entry| {
        let modified = entry.metadata().ok().and_then(|metadata| metadata.modified().ok());
        modified.is_some_and(|modified| modified + CLOCK_SLACK >= asked && modified <= SystemTime::now() + CLOCK_SLACK)
    })
}
