//! The globs of tsconfig's `include` and of `workspaces`.

use std::path::Path;
use std::sync::OnceLock;

use globset::{GlobBuilder, GlobMatcher};

use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{EntryKind, FilePath, Snapshot};

#[derive(Clone, Debug)]
pub struct PathGlob {
    /// The part before the first wildcard.
    pub base: FilePath,
    rest: String,
    /// Compiling costs more than a whole resolution, and the usual globs need none.
    matcher: OnceLock<Option<GlobMatcher>>,
}

impl PathGlob {
    pub fn new(folder: &FilePath, glob: &str) -> Self {
        let wildcard = glob.find(['*', '?', '{']);
        let fixed = wildcard.map_or(glob.len(), |at| glob[..at].rfind('/').map_or(0, |slash| slash + 1));
        let (base, rest) = glob.split_at(fixed);
        Self { base: folder.join(base), rest: rest.trim_end_matches('/').into(), matcher: OnceLock::new() }
    }

    /// Whether it matches the path or a folder above it.
    pub fn covers(&self, path: &FilePath) -> bool {
        let Some(below) = path.below(&self.base) else { return false };
        self.rest.is_empty() || below.ancestors().any(|part| self.matches_rest(part))
    }

    pub fn matches(&self, path: &FilePath) -> bool {
        path.below(&self.base).is_some_and(|below| self.matches_rest(below))
    }

    fn matches_rest(&self, below: &Path) -> bool {
        let is_base = below.as_os_str().is_empty();
        match self.rest.as_str() {
            "" => is_base,
            "*" => below.components().count() == 1,
            "**" | "**/*" => !is_base,
            rest => {
                let compile = || Some(GlobBuilder::new(rest).literal_separator(true).build().ok()?.compile_matcher());
                self.matcher.get_or_init(compile).as_ref().is_some_and(|matcher| matcher.is_match(below))
            }
        }
    }

    /// The folders that it matches, leaving out hidden ones and `node_modules`.
    pub fn folders(&self, ws: &Snapshot) -> Vec<FilePath> {
        let depth = if self.rest.contains("**") { CHAIN_DEPTH } else { self.rest.split_terminator('/').count() };
        let mut level = vec![self.base.clone()];
        let mut all = level.clone();
        for _ in 0..depth {
            level = level.iter().flat_map(|folder| subfolders(ws, folder)).collect();
            all.extend_from_slice(&level);
        }
        all.retain(|folder| self.matches(folder));
        all
    }
}

/// By name, without hidden folders, links and `node_modules`.
pub fn subfolders(ws: &Snapshot, folder: &FilePath) -> Vec<FilePath> {
    ws.unwind_if_cancelled();
    let entries = ws.list(folder).into_iter();
    let own =
        entries.filter(|(name, kind)| *kind == EntryKind::Folder && !name.starts_with('.') && name != "node_modules");
    own.map(|(name, _)| folder.join(name.as_str())).collect()
}

/// The files in a folder and in its [`subfolders`], of any kind and whether or not they are ignored.
pub fn files_below(ws: &Snapshot, top: &FilePath) -> Vec<FilePath> {
    let folders = std::iter::once(top.clone()).chain(PathGlob::new(top, "**").folders(ws));
    let files_in = |folder: FilePath| {
        let entries = ws.list(&folder).into_iter().filter(|(_, kind)| *kind != EntryKind::Folder);
        entries.map(move |(name, _)| folder.join(name.as_str()))
    };
    folders.flat_map(files_in).collect()
}
