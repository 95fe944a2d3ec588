//! Finds the files that hold a word or name a path, without parsing any.
//!
//! The first search leaves a digest of each file as it is saved, and later ones read only the files
//! whose digests admit them. Open files are looked at apart, so that typing repeats no search.

use std::sync::{Arc, LazyLock, OnceLock};

use aho_corasick::AhoCorasick;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::digest::{Digest, word_hashes};
use super::index::{FolderFiles, SkipReason, read_folder};
use super::{FilePath, Gap, Known, Snapshot, Why, sorted_set};
use crate::syntax::Language;
use crate::syntax::specifiers::{IndexKey, index_codes};
use crate::text::limits::Exceeded;
use crate::text::parallel::InParallel;
use crate::text::{Span, shortcut};

/// Every indexed file, by folder.
struct Summaries {
    folders: Vec<Arc<Vec<Summary>>>,
    by_folder: FxHashMap<FilePath, usize>,
    /// The folders that cannot be read, and the files past `maxFiles`.
    gaps: Vec<Gap>,
    /// The reverse import graph: each code of an [`IndexKey`], with a folder and a file in it. In order.
    by_key: OnceLock<Vec<(u32, u32, u32)>>,
}

struct Summary {
    file: FilePath,
    /// `None` if it is no source, and so is read only when it is asked for.
    contents: Option<Result<Contents, Exceeded>>,
}

struct Contents {
    words: Digest,
    keys: Box<[u32]>,
}

#[derive(PartialEq, Eq, Hash)]
struct SearchQuery {
    languages: Vec<Language>,
    needles: Vec<SmolStr>,
}

impl SearchQuery {
    fn words(&self) -> Vec<&str> {
        self.needles.iter().map(SmolStr::as_str).collect()
    }
}

/// Some words to look for.
struct Needles<'a, M> {
    words: &'a [&'a str],
    hashes: Vec<Vec<u32>>,
    /// Slow to build for many needles, and the digests often admit no file.
    matcher: LazyLock<Option<AhoCorasick>, M>,
    ws: &'a Snapshot,
}

impl Snapshot {
    /// The indexed files of the wanted languages that hold any of `needles`. A needle must start
    /// and end where a word does: `card` is found in `card-title`, but not in `cards` or `my_card`.
    pub fn search(
        &self,
        from: &FilePath,
        needles: &[impl AsRef<str>],
        wanted: impl Fn(Language) -> bool,
    ) -> Known<FilePath> {
        if needles.is_empty() {
            return Known::default();
        }
        let needles = sorted_set(needles.iter().map(SmolStr::new));
        let query = Arc::new(SearchQuery { languages: Language::all().filter(|it| wanted(*it)).collect(), needles });
        let scope = self.search_scope(from);
        let saved = self.memo_with(&scope, &query, search_saved);
        if self.frozen().is_some() && self.view().open.is_empty() {
            return Known::clone(&saved);
        }
        let differences = self.stable_memo_with(&scope, &query, |ws, scope, query| {
            let saved = ws.memo_with(scope, query, search_saved);
            let holds = |file: &FilePath| {
                *ws.memo_with(file, query, |ws, file, query| needles_in(ws, &query.words()).are_in_buffer(file))
            };
            let open = ws.open_files_of(scope).into_iter().filter(|file| query.languages.contains(&file.language()));
            open.filter(|file| holds(file) != saved.found().binary_search(file).is_ok()).collect::<Vec<_>>()
        });
        Known::new(with_differences(saved.found(), &differences), saved.gaps.clone())
    }

    /// The files that are worth parsing, as what is looked for cannot be written without one of `signs`.
    /// Unlike that of [`Self::search`], the answer must be confirmed by each file's syntax.
    pub fn candidates(
        &self,
        from: &FilePath,
        signs: &[impl AsRef<str>],
        wanted: impl Fn(Language) -> bool,
    ) -> Known<FilePath> {
        let mut known = self.search(from, signs, &wanted);
        // With the shortcuts turned off, a file without any sign matters too.
        if shortcut::may_matter(|| false) {
            known.extend(self.index(from).files.iter().filter(|file| wanted(file.language())).cloned());
        }
        known.sorted()
    }

    /// Whether one file is worth parsing, by the same rule.
    pub fn may_hold(&self, file: &FilePath, signs: &[&str]) -> bool {
        self.may_matter(file, |text| signs.iter().any(|sign| text.contains(sign)))
    }

    /// The same for any test of the file's text.
    pub fn may_matter(&self, file: &FilePath, test: impl FnOnce(&str) -> bool) -> bool {
        self.read(file).and_then(Result::ok).is_some_and(|source| shortcut::may_matter(|| test(source.text())))
    }

    /// Like [`Self::candidates`], for the indexed files that are chosen by their path. It is not remembered.
    pub fn candidates_by_path(
        &self,
        from: &FilePath,
        needles: &[impl AsRef<str>],
        wanted: impl Fn(&FilePath) -> bool,
    ) -> Vec<FilePath> {
        let files: Vec<FilePath> = self.index(from).files.iter().filter(|file| wanted(file)).cloned().collect();
        sorted_set(self.search_among(&files, needles))
    }

    /// Those of some files that hold any of `needles`.
    pub fn search_among(&self, files: &[FilePath], needles: &[impl AsRef<str>]) -> Vec<FilePath> {
        let needles: Vec<&str> = needles.iter().map(AsRef::as_ref).collect();
        let needles = needles_in(self, &needles);
        let holds = |file: &FilePath| match self.overlay(file) {
            Some(_) => needles.are_in_buffer(file),
            None => {
                self.depend_on_text(file);
                needles.are_in_saved(file, &self.memo(file, contents_of)) == Ok(true)
            }
        };
        files.par_filter(holds)
    }

    /// The sources that are listed under a key, in order. One that cannot be read is a gap, if it may hold `word`.
    pub fn files_under(&self, from: &FilePath, key: IndexKey<'_>, word: &str) -> Known<FilePath> {
        let (scope, code) = (self.search_scope(from), key.code());
        let summaries = self.memo(&scope, summaries);
        let differences = self.stable_memo_with(&scope, &code, |ws, scope, code| {
            let summaries = ws.memo(scope, self::summaries);
            let is_listed = |codes: &[u32]| codes.binary_search(code).is_ok();
            let differs = |file: &FilePath| {
                let saved = summaries.of(file).and_then(|it| it.contents.as_ref());
                saved.is_some_and(|saved| {
                    saved.as_ref().is_ok_and(|it| is_listed(&it.keys))
                        != is_listed(&ws.stable_memo(file, keys_of_buffer))
                })
            };
            ws.open_files_of(scope).into_iter().filter(differs).collect::<Vec<_>>()
        });
        let unread = self.memo(&scope, |ws, scope| {
            let summaries = ws.memo(scope, self::summaries);
            let unread =
                summaries.all().filter_map(|it| Some((it.file.clone(), *it.contents.as_ref()?.as_ref().err()?)));
            unread.collect::<Vec<_>>()
        });
        let needles = [word];
        let needles = needles_in(self, &needles);
        let gap = |(file, limit): &(FilePath, Exceeded)| {
            needles.are_in_saved(file, &Err(*limit)).err().map(|it| gap_at(file, it))
        };
        let gaps = unread.iter().filter_map(gap).chain(summaries.gaps.iter().cloned()).collect();
        Known::new(with_differences(&summaries.under(code), &differences), gaps)
    }

    /// The gap that the files past `maxFiles` are, if there are any.
    pub fn cap(&self, from: &FilePath) -> Option<Gap> {
        self.index(from).is_capped.then(|| Gap::new(self.project_of(from).at(Span::default()), Why::TooManyFiles))
    }

    /// One path for all the files that search the same index, so that they share its memos.
    pub fn search_scope(&self, from: &FilePath) -> FilePath {
        let is_in_roots = self.root_of(from).is_some() || from.is_in_dependency();
        let first_root = self.roots().first().filter(|_| is_in_roots).map(|root| root.folder.clone());
        first_root.unwrap_or_else(|| self.project_of(from)).join("package.json")
    }

    /// In order.
    fn open_files_of(&self, scope: &FilePath) -> Vec<FilePath> {
        let summaries = self.memo(scope, summaries);
        sorted_set(self.open_files().filter(|file| summaries.of(file).is_some()).cloned())
    }
}

impl Summaries {
    fn all(&self) -> impl Iterator<Item = &Summary> {
        self.folders.iter().flat_map(|folder| folder.iter())
    }

    fn of(&self, file: &FilePath) -> Option<&Summary> {
        let folder = &self.folders[*self.by_folder.get(&file.folder())?];
        folder.binary_search_by(|it| it.file.cmp(file)).ok().map(|at| &folder[at])
    }

    fn under(&self, code: u32) -> Vec<FilePath> {
        let by_key = self.by_key.get_or_init(|| {
            let mut all = Vec::new();
            for (folder, files) in (0..).zip(&self.folders) {
                for (file, contents) in
                    (0..).zip(files.iter()).filter_map(|(at, it)| Some((at, it.contents.as_ref()?.as_ref().ok()?)))
                {
                    all.extend(contents.keys.iter().map(|&code| (code, folder, file)));
                }
            }
            all.sort_unstable_by_key(|entry| entry.0);
            all.shrink_to_fit();
            all
        });
        let listed =
            by_key[by_key.partition_point(|entry| entry.0 < code)..].iter().take_while(|entry| entry.0 == code);
        let files = listed.map(|&(_, folder, file)| self.folders[folder as usize][file as usize].file.clone());
        sorted_set(files)
    }
}

fn needles_in<'a>(
    ws: &'a Snapshot,
    needles: &'a [&'a str],
) -> Needles<'a, impl FnOnce() -> Option<AhoCorasick> + Send> {
    let hashes = needles.iter().map(|needle| word_hashes(needle.as_bytes())).collect();
    Needles { words: needles, hashes, matcher: LazyLock::new(move || AhoCorasick::new(needles).ok()), ws }
}

impl<M: FnOnce() -> Option<AhoCorasick>> Needles<'_, M> {
    fn are_admitted_by(&self, digest: &Digest) -> bool {
        self.hashes.iter().any(|words| words.iter().all(|&word| digest.may_hold(word)))
    }

    /// A digest turns most needles away, and a few are found much faster one by one.
    fn are_in(&self, text: &str, digest: &Digest) -> bool {
        const FEW: usize = 6;
        let admitted =
            self.words.iter().zip(&self.hashes).filter(|(_, words)| words.iter().all(|&it| digest.may_hold(it)));
        let admitted: Vec<&str> = admitted.map(|(needle, _)| *needle).take(FEW + 1).collect();
        if admitted.len() <= FEW {
            return admitted.iter().any(|needle| memchr::memmem::find(text.as_bytes(), needle.as_bytes()).is_some());
        }
        self.matcher.as_ref().is_none_or(|matcher| matcher.is_match(text))
    }

    fn are_in_buffer(&self, file: &FilePath) -> bool {
        let digest = self.ws.memo(file, |ws, file| {
            Digest::of(ws.read(file).and_then(Result::ok).unwrap_or_default().text().as_bytes())
        });
        self.are_admitted_by(&digest)
            && self.ws.read(file).and_then(Result::ok).is_some_and(|it| self.are_in(it.text(), &digest))
    }

    /// An error if that cannot be determined.
    fn are_in_saved(&self, file: &FilePath, contents: &Result<Contents, Exceeded>) -> Result<bool, Exceeded> {
        match contents {
            Ok(contents) if !self.are_admitted_by(&contents.words) => Ok(false),
            Ok(contents) => {
                self.ws.unwind_if_cancelled();
                Ok(self
                    .ws
                    .read_saved(file)
                    .and_then(Result::ok)
                    .is_some_and(|source| self.are_in(source.text(), &contents.words)))
            }
            Err(Exceeded::FileSize)
                if self.matcher.as_ref().is_some_and(|it| !self.ws.large_file_matches(file, it)) =>
            {
                Ok(false)
            }
            Err(limit) => Err(*limit),
        }
    }
}

fn search_saved(ws: &Snapshot, scope: &FilePath, query: &Arc<SearchQuery>) -> Known<FilePath> {
    let (summaries, words) = (ws.memo(scope, summaries), query.words());
    let (needles, is_wanted) = (needles_in(ws, &words), |language| query.languages.contains(&language));
    let verdict = |Summary { file, contents }: &Summary| {
        let holds = match contents {
            Some(contents) => needles.are_in_saved(file, contents),
            None => needles.are_in_saved(file, &ws.memo(file, contents_of)),
        };
        holds.map_or_else(|limit| Some(gap_at(file, limit).into()), |holds| holds.then(|| Known::one(file.clone())))
    };
    let verdicts = summaries
        .folders
        .par_flat_map(|folder| folder.iter().filter(|it| is_wanted(it.file.language())).filter_map(verdict));
    let mut known: Known<FilePath> = verdicts.into_iter().collect();
    known.gaps.extend_from_slice(&summaries.gaps);
    known.sorted()
}

/// What is in one of the two and not in both, in order.
fn with_differences(saved: &[FilePath], differences: &[FilePath]) -> Vec<FilePath> {
    let mut files = saved.to_vec();
    for file in differences {
        match files.binary_search(file) {
            Ok(at) => _ = files.remove(at),
            Err(at) => files.insert(at, file.clone()),
        }
    }
    files
}

fn gap_at(file: &FilePath, limit: Exceeded) -> Gap {
    Gap::new(file.at(Span::default()), Why::Limit(limit))
}

fn summaries(ws: &Snapshot, scope: &FilePath) -> Summaries {
    let index = ws.index(scope);
    let of_run = |run: &FolderFiles| {
        let whole = ws.memo_in(&run.project, &run.folder, summaries_of_folder);
        // The cap may fall inside a folder.
        let cut = || whole.iter().take(run.length).map(|it| summary_of(ws, &it.file)).collect();
        if index.is_capped && run.length < whole.len() { Arc::new(cut()) } else { whole }
    };
    let closed = index.skipped.iter().filter(|skipped| skipped.reason == SkipReason::Unreadable);
    let closed = closed.map(|folder| Gap::new(folder.path.at(Span::default()), Why::Unreadable));
    Summaries {
        folders: index.runs.par_map(of_run),
        by_folder: index.runs.iter().map(|run| run.folder.clone()).zip(0..).collect(),
        gaps: closed.chain(ws.cap(scope)).collect(),
        by_key: OnceLock::new(),
    }
}

/// One memo for a folder: one for each file would take as much memory as the summaries do.
fn summaries_of_folder(ws: &Snapshot, folder: &FilePath, project: &FilePath) -> Vec<Summary> {
    let listed = read_folder(ws, folder, project);
    listed.files.par_map(|file| summary_of(ws, file))
}

fn summary_of(ws: &Snapshot, file: &FilePath) -> Summary {
    let may_import = file.language().is_source() || file.language() == Language::Mdx;
    Summary { file: file.clone(), contents: may_import.then(|| contents_of(ws, file)) }
}

fn contents_of(ws: &Snapshot, file: &FilePath) -> Result<Contents, Exceeded> {
    ws.unwind_if_cancelled();
    let source = ws.read_saved(file).transpose()?.unwrap_or_default();
    let may_import = file.language().is_source() || file.language() == Language::Mdx;
    let keys = if may_import { index_codes(source.text(), file.language()) } else { Vec::new() };
    Ok(Contents { words: Digest::of(source.text().as_bytes()), keys: keys.into() })
}

fn keys_of_buffer(ws: &Snapshot, file: &FilePath) -> Vec<u32> {
    index_codes(ws.read(file).and_then(Result::ok).unwrap_or_default().text(), file.language())
}
