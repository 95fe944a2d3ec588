use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::{cmp, fmt};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxBuildHasher;

use crate::syntax::Language;
use crate::text::Span;

/// An absolute path without `.` or `..`, cheap to clone, hash and compare.
#[derive(Clone)]
pub struct FilePath {
    path: Arc<Path>,
    hash: u64,
    /// Every search asks it of every file.
    language: Language,
}

/// A span of a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location {
    pub file: FilePath,
    pub span: Span,
}

impl FilePath {
    pub fn new(path: impl AsRef<Path>) -> Self {
        let mut normal = PathBuf::with_capacity(path.as_ref().as_os_str().len());
        for component in path.as_ref().components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = normal.pop(),
                // Editors disagree on the case of a drive letter.
                Component::Prefix(drive) if drive.as_os_str().len() == 2 => {
                    normal.push(drive.as_os_str().to_ascii_uppercase());
                }
                _ => normal.push(component),
            }
        }
        Self::from_normal(&normal)
    }

    pub(super) fn from_normal(path: &Path) -> Self {
        // `Path::extension` would take longer than all the rest.
        let name = last_component(path);
        let dot = name.iter().rposition(|&byte| byte == b'.').filter(|&at| at > 0);
        let extension = dot.and_then(|at| str::from_utf8(&name[at + 1..]).ok()).unwrap_or_default();
        Self { hash: hash_in_any_case(path), language: Language::of_extension(extension), path: path.into() }
    }

    pub fn join(&self, relative: impl AsRef<Path>) -> Self {
        let relative = relative.as_ref().as_os_str();
        let mut path = PathBuf::with_capacity(self.as_os_str().len() + 1 + relative.len());
        path.extend([self.as_os_str(), relative]);
        let is_name = !matches!(relative.as_encoded_bytes(), b"" | b"." | b"..")
            && !relative.as_encoded_bytes().iter().any(|byte| matches!(byte, b'/' | b'\\' | b':'));
        if is_name { Self::from_normal(&path) } else { Self::new(path) }
    }

    /// The folder that holds this path. The root holds itself.
    pub fn folder(&self) -> Self {
        self.path.parent().map_or_else(|| self.clone(), Self::from_normal)
    }

    /// The folders above this path, nearest first.
    pub fn folders(&self) -> impl Iterator<Item = FilePath> {
        self.path.ancestors().skip(1).map(Self::from_normal)
    }

    /// The last component; empty if it is not Unicode.
    pub fn name(&self) -> &str {
        str::from_utf8(last_component(self)).unwrap_or_default()
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The rest of the path after a folder that holds it.
    pub fn below(&self, folder: &FilePath) -> Option<&Path> {
        self.is_in(folder).then(|| self.path.strip_prefix(folder).ok())?
    }

    /// This takes the place of the method of `Path`, and is several times as fast, since both paths are normal.
    pub fn starts_with(&self, folder: impl Borrow<FilePath>) -> bool {
        self.is_in(folder.borrow())
    }

    pub fn is_in(&self, folder: &FilePath) -> bool {
        let [path, folder] = [self, folder].map(|path| path.as_os_str().as_encoded_bytes());
        let parts_at = |byte: Option<&u8>| byte.is_none_or(|&byte| std::path::is_separator(byte.into()));
        path.strip_prefix(folder).is_some_and(|rest| parts_at(rest.first()) || parts_at(folder.last()))
    }

    /// The top of a disk, a home folder, the one for temporary files, or any above those.
    pub fn is_shared_folder(&self) -> bool {
        static SHARED: LazyLock<Vec<FilePath>> = LazyLock::new(|| {
            let folders = std::env::home_dir().into_iter().chain([std::env::temp_dir()]);
            folders.flat_map(|it| [dunce::canonicalize(&it).unwrap_or_default(), it]).map(FilePath::new).collect()
        });
        self.parent().is_none() || SHARED.iter().any(|shared| shared.is_in(self))
    }

    pub fn is_in_dependency(&self) -> bool {
        let mut parts = self.as_os_str().as_encoded_bytes().split(|&byte| std::path::is_separator(byte.into()));
        parts.any(|part| part == b"node_modules")
    }

    /// The way from `folder` to this path, with forward slashes.
    pub fn relative_to(&self, folder: &Path) -> String {
        let shared = self.path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
        if shared == 0 {
            return self.to_string();
        }
        let up = folder.components().skip(shared).map(|_| "..".into());
        let down = self.path.components().skip(shared).map(|component| component.as_os_str().to_string_lossy());
        up.chain(down).collect::<Vec<_>>().join("/")
    }

    /// With forward slashes on every system.
    pub fn with_slashes(&self) -> String {
        self.to_string().replace(std::path::MAIN_SEPARATOR, "/")
    }

    pub fn at(&self, span: Span) -> Location {
        Location { file: self.clone(), span }
    }

    pub(super) fn hash_value(&self) -> u64 {
        self.hash
    }
}

/// The `file:` URI of an absolute path. Windows' rules are a parameter, so that they are tested everywhere.
pub fn file_uri(path: &str, windows: bool) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let escaped = |path: &str| utf8_percent_encode(path, ESCAPED).to_string();
    let with_slashes = path.replace('\\', "/");
    match with_slashes.split_once(':') {
        _ if !windows => format!("file://{}", escaped(path)),
        Some((drive, rest)) if drive.len() == 1 => format!("file:///{drive}:{}", escaped(rest)),
        _ => format!("file:{}", escaped(&with_slashes)),
    }
}

fn last_component(path: &Path) -> &[u8] {
    let mut parts = path.as_os_str().as_encoded_bytes().rsplit(|&byte| std::path::is_separator(byte.into()));
    parts.next().unwrap_or_default()
}

pub(super) fn hash_of(path: &Path) -> u64 {
    FxBuildHasher.hash_one(path.as_os_str().as_encoded_bytes())
}

fn hash_in_any_case(path: &Path) -> u64 {
    const CASE_BITS: u64 = 0x2020_2020_2020_2020;
    let (chunks, rest) = path.as_os_str().as_encoded_bytes().as_chunks();
    let last = rest.iter().fold(1, |value, &byte| value << 8 | u64::from(byte));
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash ^ (word | CASE_BITS)) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    };
    chunks.iter().map(|eight| u64::from_le_bytes(*eight)).chain([last, rest.len() as u64]).fold(0, mix)
}

impl Deref for FilePath {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.path
    }
}

impl AsRef<Path> for FilePath {
    fn as_ref(&self) -> &Path {
        &self.path
    }
}

impl PartialEq for FilePath {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && self.path.as_os_str() == other.path.as_os_str()
    }
}

impl Eq for FilePath {}

impl Hash for FilePath {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Ord for FilePath {
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        self.path.as_os_str().cmp(other.path.as_os_str())
    }
}

impl PartialOrd for FilePath {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for FilePath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.fmt(out)
    }
}

impl fmt::Display for FilePath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.display().fmt(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_file_has_one_spelling() {
        assert_eq!(FilePath::new("/a/b").join("./../c//d/"), FilePath::new("/a/c/d"));
        assert_eq!(FilePath::new("/a/c/d").relative_to(&FilePath::new("/a/b")), "../c/d");
        assert_eq!(
            ["/", "/a", "/a/bc", "/a/b"].map(|folder| FilePath::new("/a/bc").is_in(&FilePath::new(folder))),
            [true, true, true, false]
        );
    }
}
