//! Reads the file system for a snapshot, and records what each memo depends on.

use std::fs::{self, OpenOptions};
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use super::archives::ZippedPath;
use super::polled::is_too_wide_to_watch;
use super::reads::Input;
use super::{FilePath, Snapshot};
use crate::text::Source;
use crate::text::limits::{self, Exceeded};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EntryKind {
    File,
    Folder,
    /// Only a listing reports a symbolic link. [`Snapshot::kind`] returns the kind of its target.
    Link,
}

/// What is in a folder, by name.
pub type Entries = Vec<(SmolStr, EntryKind)>;

impl Snapshot {
    /// Follows symbolic links and returns the entry's kind. Returns `None` for a missing path, a pipe or a device.
    pub fn kind(&self, path: &FilePath) -> Option<EntryKind> {
        self.depend_on_path(path);
        if self.view().open.contains_key(path) {
            return Some(EntryKind::File);
        }
        match self.kind_without_following_links(path)? {
            EntryKind::Link => {
                self.depend_on_target(path);
                kind_of(fs::metadata(self.view().moves.on_disk(path)?).ok()?.file_type())
            }
            kind => Some(kind),
        }
    }

    /// A link is not followed.
    fn kind_without_following_links(&self, path: &FilePath) -> Option<EntryKind> {
        if let Some(zipped) = ZippedPath::of(path) {
            return zipped.kind(self);
        }
        let moves = &self.view().moves;
        if moves.fills(path) {
            return Some(EntryKind::Folder);
        }
        let listed = self.frozen().and_then(|disk| disk.kind(path));
        listed.unwrap_or_else(|| kind_of(fs::symlink_metadata(moves.on_disk(path)?).ok()?.file_type()))
    }

    pub fn is_file(&self, path: &FilePath) -> bool {
        self.kind(path) == Some(EntryKind::File)
    }

    pub fn is_folder(&self, path: &FilePath) -> bool {
        self.kind(path) == Some(EntryKind::Folder)
    }

    /// The entries of a folder by name, unsaved files among them.
    pub fn list(&self, folder: &FilePath) -> Entries {
        if let Some(zipped) = ZippedPath::of(folder) {
            return zipped.entries(self);
        }
        self.depend_on(Input::listing(folder));
        self.watch(folder);
        if let Some(watcher) = self.shared().watcher.get().filter(|_| is_too_wide_to_watch(folder, self.roots())) {
            watcher.poll(folder, true);
        }
        let on_disk = match self.frozen() {
            Some(disk) => disk.entries(folder).map(Arc::unwrap_or_clone),
            None => self.view().moves.on_disk(folder).and_then(|folder| read_entries(&folder)),
        };
        let is_here = |file: &&FilePath| file.parent().is_some_and(|parent| parent.as_os_str() == folder.as_os_str());
        let unsaved = self.view().open.keys().filter(is_here).map(|file| (file.name().into(), EntryKind::File));
        let mut entries: Entries = on_disk.into_iter().flatten().chain(unsaved).collect();
        self.view().moves.update(folder, &mut entries, |path| self.kind_without_following_links(path));
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
        entries
    }

    /// The path without links. Inside a workspace folder it keeps the editor's spelling of that
    /// folder, so that one file has one path.
    pub fn real_path(&self, path: &FilePath) -> FilePath {
        self.depend_on_path(path);
        if self.kind_without_following_links(path) == Some(EntryKind::Link) {
            return self.canonical(path);
        }
        let folder = path.folder();
        let real_folder = self.memo(&folder, Snapshot::canonical);
        if *real_folder == folder { path.clone() } else { real_folder.join(path.name()) }
    }

    fn canonical(&self, path: &FilePath) -> FilePath {
        if path.is_in_archive() {
            return path.clone();
        }
        let listed = self.frozen().and_then(|disk| disk.kind(path)).flatten();
        if listed == Some(EntryKind::Folder) && self.root_of(&path.folder()).is_some() {
            return self.real_path(path);
        }
        if self.is_folder(path) {
            self.watch(path);
        }
        let Ok(real) = dunce::canonicalize(path).map(FilePath::new) else { return path.clone() };
        if real == *path && self.root_of(path).is_some() { real } else { self.rebased_onto_root(real) }
    }

    fn rebased_onto_root(&self, real: FilePath) -> FilePath {
        let respelled = self
            .roots()
            .iter()
            .find_map(|root| Some(root.folder.join(real.strip_prefix(dunce::canonicalize(&root.folder).ok()?).ok()?)));
        respelled.unwrap_or(real)
    }

    /// A folder that is not there is not watched, or every half-typed path would cost a watch. Its
    /// coming is seen from the folder above.
    fn depend_on_path(&self, path: &FilePath) {
        if self.frozen().is_some() {
            return;
        }
        self.depend_on(Input::path(path));
        self.poll_if_unwatched(path);
        let is_known = |folder: &&Path| self.shared().memos.has_read_below(folder);
        let unknown: Vec<&Path> = path.ancestors().skip(1).take_while(|folder| !is_known(folder)).collect();
        for folder in unknown.into_iter().rev() {
            let folder = FilePath::from_normal(folder);
            self.depend_on(Input::path(&folder));
            self.poll_if_unwatched(&folder);
            match fs::symlink_metadata(&folder).ok().and_then(|it| kind_of(it.file_type())) {
                Some(EntryKind::Folder) => self.watch(&folder),
                Some(EntryKind::Link) => self.depend_on_target(&folder),
                _ => break,
            }
        }
    }

    /// Depends on every path in a chain of symbolic links, including a target that does not exist yet.
    fn depend_on_target(&self, link: &FilePath) {
        const MAX_LINK_HOPS: usize = 40;
        let step = |link: &FilePath| {
            let target = dunce::canonicalize(link.folder()).ok()?.join(fs::read_link(link).ok()?);
            Some(self.rebased_onto_root(FilePath::new(target)))
        };
        let is_file = link.is_file();
        for path in std::iter::successors(Some(link.clone()), step).take(MAX_LINK_HOPS) {
            // The target may be a folder, so creating or deleting it invalidates everything that was read through the
            // link.
            if is_file { self.depend_on_path(&path) } else { self.watch(&path) }
        }
    }

    /// Returns the editor's text if the file is open, and otherwise the saved text. [`Snapshot::document`] caches it.
    pub fn read(&self, file: &FilePath) -> Option<Result<Arc<Source>, Exceeded>> {
        self.depend_on_text(file);
        let Some(overlay) = self.overlay(file) else { return self.read_saved(file) };
        Some(within_limit(overlay.source.clone()))
    }

    /// Returns the saved text, and ignores unsaved edits.
    pub(super) fn read_saved(&self, file: &FilePath) -> Option<Result<Arc<Source>, Exceeded>> {
        match self.frozen() {
            Some(frozen) => frozen.text(file, || self.read_from_disk(file)),
            None => self.read_from_disk(file),
        }
    }

    fn read_from_disk(&self, file: &FilePath) -> Option<Result<Arc<Source>, Exceeded>> {
        self.depend_on_path(file);
        let bytes = match ZippedPath::of(file) {
            Some(zipped) => zipped.read(self),
            None => self.read_through_links(&self.view().moves.on_disk(file)?),
        };
        match bytes {
            Ok(bytes) => {
                self.audit(file, &bytes);
                Some(within_limit(Arc::new(Source::from_bytes(bytes))))
            }
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => Some(Err(Exceeded::FileSize)),
            Err(error) if exists_but_is_unreadable(&error) && file.is_file() => {
                Some(Err(Exceeded::Unreadable(error.kind())))
            }
            Err(_) => None,
        }
    }

    /// On Unix, opening with `O_NOFOLLOW` detects a symbolic link without another system call.
    fn read_through_links(&self, file: &FilePath) -> io::Result<Vec<u8>> {
        read_unless_link(file).unwrap_or_else(|| {
            self.depend_on_target(file);
            read_bytes(file)
        })
    }

    /// Whether the files that were read still have the same content on disk. Events cannot tell, because a network
    /// share sends none, and a file may change again after its last event.
    pub fn matches_disk(&self, file: &FilePath) -> bool {
        let known = self.document(file).map(|document| document.source().clone());
        let now = self.read(file).and_then(Result::ok);
        let all_reads_agreed =
            self.shared().first_reads.as_ref().is_none_or(|reads| reads.get(file).is_none_or(|hash| hash.is_some()));
        all_reads_agreed && known.zip(now).is_some_and(|(known, now)| known.text() == now.text())
    }

    /// Records a hash of what was read. A file may be read twice, because only a few syntax trees are cached.
    fn audit(&self, file: &FilePath, bytes: &[u8]) {
        if let Some(reads) = &self.shared().first_reads {
            let hash = Some(std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, bytes));
            reads.entry(file.clone()).or_insert(hash).take_if(|first| Some(*first) != hash);
        }
    }

    /// Whether a folder is there but cannot be listed.
    pub(super) fn is_unreadable_folder(&self, folder: &FilePath) -> bool {
        fs::read_dir(folder).is_err_and(|error| exists_but_is_unreadable(&error))
    }

    /// The first bytes of a file, which may be past the size limit.
    pub fn start_of(&self, file: &FilePath, length: u64) -> String {
        self.depend_on_path(file);
        let mut bytes = Vec::new();
        _ = open(file, 0).and_then(|opened| opened.take(length).read_to_end(&mut bytes));
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Whether a file past the size limit may hold a match. It is read in pieces.
    pub(super) fn large_file_matches(&self, file: &FilePath, matcher: &aho_corasick::AhoCorasick) -> bool {
        let opened = fs::File::open(file).ok();
        let searchable = opened.filter(|it| it.metadata().is_ok_and(|it| it.len() <= limits::SEARCHED_BYTES as u64));
        searchable.is_none_or(|opened| matcher.stream_find_iter(opened).next().is_some())
    }
}

/// `None` for a folder that is there and cannot be listed.
pub(super) fn read_entries(folder: &FilePath) -> Option<Entries> {
    let listing = match fs::read_dir(folder) {
        Ok(listing) => listing.flatten(),
        Err(error) => return (!exists_but_is_unreadable(&error)).then(Vec::new),
    };
    let named = |entry: fs::DirEntry| Some((entry.file_name().to_str()?.into(), kind_of(entry.file_type().ok()?)?));
    let mut entries: Entries = listing.filter_map(named).collect();
    entries.sort_unstable();
    entries.shrink_to_fit();
    Some(entries)
}

fn within_limit(source: Arc<Source>) -> Result<Arc<Source>, Exceeded> {
    if source.text().len() > limits::FILE_BYTES { Err(Exceeded::FileSize) } else { Ok(source) }
}

fn exists_but_is_unreadable(error: &io::Error) -> bool {
    !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
}

fn kind_of(file_type: fs::FileType) -> Option<EntryKind> {
    [
        (file_type.is_file(), EntryKind::File),
        (file_type.is_dir(), EntryKind::Folder),
        (file_type.is_symlink(), EntryKind::Link),
    ]
    .into_iter()
    .find_map(|(is, kind)| is.then_some(kind))
}

/// The bytes of a regular file within the size limit.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    read_whole(open(path, 0)?)
}

#[cfg(unix)]
fn read_unless_link(path: &Path) -> Option<io::Result<Vec<u8>>> {
    match open(path, libc::O_NOFOLLOW) {
        Err(error) if error.raw_os_error() == Some(libc::ELOOP) => None,
        opened => Some(opened.and_then(read_whole)),
    }
}

#[cfg(not(unix))]
fn read_unless_link(path: &Path) -> Option<io::Result<Vec<u8>>> {
    (!path.is_symlink()).then(|| read_bytes(path))
}

pub(super) fn open(path: &Path, _flags: i32) -> io::Result<fs::File> {
    let mut options = OpenOptions::new();
    // Opening a pipe would otherwise wait for a writer.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK | _flags);
    options.read(true).open(path)
}

fn read_whole(mut file: fs::File) -> io::Result<Vec<u8>> {
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    if metadata.len() > limits::FILE_BYTES as u64 {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    // One system call, where `read_to_end` takes several.
    let mut bytes = vec![0; metadata.len() as usize];
    let length = file.read(&mut bytes)?;
    bytes.truncate(length);
    file.take(metadata.len() - length as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
