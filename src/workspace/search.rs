//! Finds the files that hold a word, without parsing any.
//!
//! The first search leaves a digest of each file's words. Later ones read only the files whose
//! digest admits the word.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use rayon::prelude::*;

use super::digest::{Digest, word_hashes};
use super::index::{FolderFiles, SkipReason, read_folder};
use super::{FilePath, Gap, Known, Snapshot, Why};
use crate::syntax::Language;
use crate::text::Span;
use crate::text::limits::Exceeded;

const FILES_PER_TASK: usize = 32;

impl Snapshot {
    /// The indexed files of the wanted languages that hold any of `needles`. A needle must start
    /// and end where a word does: `card` is found in `card-title`, but not in `cards` or `my_card`.
    pub fn search(
        &self,
        from: &FilePath,
        needles: &[impl AsRef<str>],
        wanted: impl Fn(Language) -> bool + Sync,
    ) -> Known<FilePath> {
        self.search_files(from, needles, |file| wanted(file.language()))
    }

    /// Like [`Self::search`], for files that are chosen by their path.
    pub fn search_files(
        &self,
        from: &FilePath,
        needles: &[impl AsRef<str>],
        wanted: impl Fn(&FilePath) -> bool + Sync,
    ) -> Known<FilePath> {
        let needles: Vec<&str> = needles.iter().map(AsRef::as_ref).collect();
        if needles.is_empty() {
            return Known::default();
        }
        let index = self.index(from);
        let hashes: Vec<Vec<u32>> = needles.iter().map(|needle| word_hashes(needle.as_bytes())).collect();
        // Slow to build for many needles, and the digests often admit no file.
        let matcher = LazyLock::new(|| AhoCorasick::new(&needles).ok());
        let holds_needle = |file: &FilePath, digest: &Result<Digest, Exceeded>| match digest {
            Ok(digest) => {
                let admitted = hashes.iter().any(|words| words.iter().all(|&word| digest.may_hold(word)));
                let source = admitted.then(|| self.read(file))??.ok()?;
                matcher.as_ref().is_none_or(|matcher| matcher.is_match(source.text())).then(|| Known::one(file.clone()))
            }
            Err(Exceeded::FileSize) if matcher.as_ref().is_some_and(|it| !self.large_file_matches(file, it)) => None,
            Err(limit) => Some(Known::gap(file.at(Span::default()), Why::Limit(*limit))),
        };
        let mut rest = &index.files[..];
        let runs: Vec<_> =
            index.runs.iter().map(|run| (run, rest.split_off(..run.length).unwrap_or_default())).collect();
        let in_run = |(run, files): (&FolderFiles, &'_ [FilePath])| {
            let wanted: Vec<_> = files.iter().enumerate().filter(|(_, file)| wanted(file)).collect();
            let has_source = wanted.iter().any(|(_, file)| file.language().is_source());
            let digests = has_source.then(|| self.memo_in(&run.project, &run.folder, digests_of_sources));
            let verdicts = wanted.into_iter().filter_map(|(at, file)| {
                // The folder may have changed since this snapshot's index was made.
                let kept =
                    digests.as_ref().and_then(|digests| digests.get(at)?.as_ref()).filter(|(own, _)| own == file);
                match kept {
                    Some((_, digest)) => holds_needle(file, digest),
                    None => holds_needle(file, &self.memo(file, digest_of)),
                }
            });
            verdicts.collect::<Vec<_>>()
        };
        let verdicts: Vec<Known<FilePath>> = runs.into_par_iter().flat_map_iter(in_run).collect();
        let mut known: Known<FilePath> = verdicts.into_iter().collect();
        let closed = index.skipped.iter().filter(|skipped| skipped.reason == SkipReason::Unreadable);
        known.gaps.extend(closed.map(|folder| Gap::new(folder.path.at(Span::default()), Why::Unreadable)));
        known.gaps.extend(self.cap(from));
        known.sorted()
    }

    /// The gap that the files past `maxFiles` are, if there are any.
    pub fn cap(&self, from: &FilePath) -> Option<Gap> {
        self.index(from).is_capped.then(|| Gap::new(self.project_of(from).at(Span::default()), Why::TooManyFiles))
    }
}

/// One memo for a folder: looking one up for each file would be most of the cost of a search.
fn digests_of_sources(
    ws: &Snapshot,
    folder: &FilePath,
    project: &FilePath,
) -> Vec<Option<(FilePath, Result<Digest, Exceeded>)>> {
    let listed = read_folder(ws, folder, project);
    let files = listed.files.par_iter().with_min_len(FILES_PER_TASK);
    files.map(|file| file.language().is_source().then(|| (file.clone(), digest_of(ws, file)))).collect()
}

fn digest_of(ws: &Snapshot, file: &FilePath) -> Result<Digest, Exceeded> {
    ws.unwind_if_cancelled();
    match ws.read(file) {
        Some(source) => source.map(|source| Digest::of(source.text().as_bytes())),
        None => Ok(Digest::of(b"")),
    }
}
