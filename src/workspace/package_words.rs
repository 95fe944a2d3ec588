//! The words in the published files of an installed package. A package can set or read only the names that it has.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::archives::ZippedPath;
use super::{FilePath, Snapshot, sorted_set};
use crate::syntax::Language;
use crate::text::limits::PACKAGE_BYTES;
use crate::text::parallel::InParallel;

/// It holds hashes. Two words with one hash can only withhold a hint.
pub struct PackageWords(Vec<u32>);

impl PackageWords {
    fn of<F: Sync>(ws: &Snapshot, files: &[F], read: impl Fn(&F) -> Vec<u8> + Sync) -> Self {
        let words_of = |file: &F| {
            let mut words = FxHashSet::<u32>::default();
            ws.unwind_if_cancelled();
            for word in read(file).split(|byte| !is_in_word(*byte)).filter(|word| !word.is_empty()) {
                if words.insert(hash(word)) {
                    words.extend(prefix_of(word).map(hash));
                }
            }
            words
        };
        Self(sorted_set(files.par_flat_map(words_of)))
    }

    pub fn has(&self, word: &str) -> bool {
        self.0.binary_search(&hash(word.as_bytes())).is_ok()
    }

    /// Whether it has the name, or one with the same prefix. A library builds `el-tag--large` from `el-`.
    pub fn may_make(&self, name: &str) -> bool {
        self.has(name) || prefix_of(name.as_bytes()).is_some_and(|prefix| self.0.binary_search(&hash(prefix)).is_ok())
    }
}

impl Snapshot {
    /// Returns `None` if the package is too large to read.
    pub fn package_words(&self, folder: &FilePath) -> Arc<Option<PackageWords>> {
        self.memo(folder, |ws, folder| {
            // The files of a package change only when it is installed again, so its manifest stands for them all.
            ws.read(&folder.join("package.json"));
            if let Some(zipped) = ZippedPath::of(folder) {
                let files = zipped.read_all(|name| is_code(Path::new(name)), PACKAGE_BYTES)?;
                return Some(PackageWords::of(ws, &files, |bytes| bytes.clone()));
            }
            let files = published_code(folder);
            let is_within_limit = files.iter().map(|(_, size)| size).sum::<u64>() <= PACKAGE_BYTES;
            is_within_limit.then(|| PackageWords::of(ws, &files, |(file, _)| std::fs::read(file).unwrap_or_default()))
        })
    }
}

/// Typings and source maps only repeat the code.
fn is_code(file: &Path) -> bool {
    let is_typings = file.file_name().is_some_and(|name| name.to_string_lossy().contains(".d."));
    Language::of(file).is_source() && !is_typings
}

/// Each file with its size.
fn published_code(folder: &FilePath) -> Vec<(PathBuf, u64)> {
    let entries = walkdir::WalkDir::new(&**folder).min_depth(1).into_iter();
    let own = entries.filter_entry(|entry| entry.file_name() != "node_modules").flatten();
    let code = own.filter(|entry| entry.file_type().is_file() && is_code(entry.path()));
    code.filter_map(|entry| Some((entry.path().to_owned(), entry.metadata().ok()?.len()))).collect()
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_') || !byte.is_ascii()
}

/// The `el-` of `el-tag`, and the `--sl-` of `--sl-color`.
fn prefix_of(word: &[u8]) -> Option<&[u8]> {
    let is_separator = |byte: &u8| matches!(byte, b'-' | b'_');
    let start = word.iter().position(|byte| !is_separator(byte))?;
    Some(&word[..=start + word[start..].iter().position(is_separator)?])
}

fn hash(word: &[u8]) -> u32 {
    (FxBuildHasher.hash_one(word) >> 16) as u32
}
