//! The packages that Yarn keeps zipped. A path such as `rope.zip/node_modules/rope/index.js` leads into the archive.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::sync::{Arc, LazyLock};

use memchr::memmem::Finder;
use smol_str::SmolStr;
use zip::ZipArchive;

use super::disk::Entries;
use super::{EntryKind, FilePath, Snapshot};
use crate::text::limits;

type Archive = ZipArchive<BufReader<File>>;

/// A path inside an archive.
pub(super) struct ZippedPath {
    archive: FilePath,
    /// With forward slashes.
    inner: String,
}

impl FilePath {
    /// An editor cannot open such a file.
    pub fn is_in_archive(&self) -> bool {
        ZippedPath::of(self).is_some()
    }
}

impl ZippedPath {
    pub fn of(path: &FilePath) -> Option<Self> {
        const MARK: &str = if cfg!(windows) { ".zip\\node_modules" } else { ".zip/node_modules" };
        // Each look at the disk asks this.
        static FINDER: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(MARK));
        let at = FINDER.find(path.as_os_str().as_encoded_bytes())?;
        let before = path.to_str()?.get(..at)?;
        let archive = FilePath::new(format!("{before}.zip"));
        Some(Self { inner: path.relative_to(&archive), archive })
    }

    fn open(&self) -> io::Result<Archive> {
        Ok(ZipArchive::new(BufReader::new(super::disk::open(&self.archive, 0)?))?)
    }

    /// Each folder of the archive, with what is in it.
    fn folders(&self, ws: &Snapshot) -> Arc<BTreeMap<String, BTreeMap<SmolStr, EntryKind>>> {
        ws.memo(&self.archive, |ws, archive| {
            let mut folders = BTreeMap::<String, BTreeMap<_, _>>::new();
            let whole = Self { archive: archive.clone(), inner: String::new() };
            let opened = ws.is_file(archive).then(|| whole.open().ok()).flatten();
            for name in opened.iter().flat_map(Archive::file_names).flatten() {
                let (mut path, mut kind) = (&*name, EntryKind::File);
                while let Some((folder, own)) = path.rsplit_once('/') {
                    let entries = folders.entry(folder.to_owned()).or_default();
                    entries.extend((!own.is_empty()).then(|| (own.into(), kind)));
                    (path, kind) = (folder, EntryKind::Folder);
                }
            }
            folders
        })
    }

    pub fn kind(&self, ws: &Snapshot) -> Option<EntryKind> {
        let folders = self.folders(ws);
        if folders.contains_key(&self.inner) {
            return Some(EntryKind::Folder);
        }
        let (folder, name) = self.inner.rsplit_once('/')?;
        folders.get(folder)?.get(name).copied()
    }

    pub fn entries(&self, ws: &Snapshot) -> Entries {
        self.folders(ws).get(&self.inner).cloned().into_iter().flatten().collect()
    }

    pub fn read(&self, ws: &Snapshot) -> io::Result<Vec<u8>> {
        if self.kind(ws) != Some(EntryKind::File) {
            return Err(io::ErrorKind::NotFound.into());
        }
        read_within_limit(self.open()?.by_name(&self.inner)?)
    }

    /// The wanted files of the archive. Returns `None` if they have more bytes than `most`, or cannot be read.
    pub fn read_all(&self, is_wanted: impl Fn(&str) -> bool, most: u64) -> Option<Vec<Vec<u8>>> {
        let (mut archive, mut all, mut size) = (self.open().ok()?, Vec::new(), 0);
        let names: Vec<String> = archive.file_names().flatten().filter(|it| is_wanted(it)).map(String::from).collect();
        for name in names {
            let bytes = read_within_limit(archive.by_name(&name).ok()?).ok()?;
            size += bytes.len() as u64;
            if size > most {
                return None;
            }
            all.push(bytes);
        }
        Some(all)
    }
}

/// An archive may understate the size of a file, so what comes out is counted.
fn read_within_limit(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_BYTES { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}
