//! Finds the files that hold a word, without parsing any.
//!
//! The first search leaves a digest of each file's words. Later ones read only the files whose
//! digest admits the word.

use aho_corasick::AhoCorasick;
use rayon::prelude::*;

use super::index::{Run, read_folder};
use super::{FilePath, Snapshot};
use crate::syntax::Language;

const FILES_PER_TASK: usize = 32;

/// Files that may bear on a question.
#[derive(Clone, Debug)]
pub struct Found {
    pub files: Vec<FilePath>,
    /// False if a file that matters may be missing, so that nothing can be called unused.
    pub complete: bool,
}

impl Found {
    pub fn only(files: Vec<FilePath>) -> Self {
        Self { files, complete: true }
    }

    pub fn merge(&mut self, other: Found) {
        self.files.extend(other.files);
        self.files.sort();
        self.files.dedup();
        self.complete &= other.complete;
    }
}

impl Snapshot {
    /// The indexed files of the wanted languages that hold any of `needles`. A needle must start
    /// and end where a word does: `card` is found in `card-title`, but not in `cards` or `my_card`.
    pub fn search(
        &self,
        from: &FilePath,
        needles: &[impl AsRef<str>],
        wanted: impl Fn(Language) -> bool + Sync,
    ) -> Found {
        self.search_files(from, needles, |file| wanted(file.language()))
    }

    /// Like [`Self::search`], for files that are chosen by their path.
    pub fn search_files(
        &self,
        from: &FilePath,
        needles: &[impl AsRef<str>],
        wanted: impl Fn(&FilePath) -> bool + Sync,
    ) -> Found {
        let needles: Vec<&str> = needles.iter().map(AsRef::as_ref).collect();
        if needles.is_empty() {
            return Found::only(Vec::new());
        }
        let index = self.index(from);
        let hashes: Vec<Vec<u32>> = needles.iter().map(|needle| word_hashes(needle.as_bytes())).collect();
        let matcher = AhoCorasick::new(&needles).ok();
        // `Some(false)` for a file that cannot be searched.
        let holds_needle = |file: &FilePath, digest: &Option<Digest>| {
            let Some(digest) = digest else { return Some(false) };
            let admitted = hashes.iter().any(|words| words.iter().all(|&word| digest.may_hold(word)));
            let source = admitted.then(|| self.read(file))??.ok()?;
            matcher.as_ref().is_none_or(|matcher| matcher.is_match(source.text())).then_some(true)
        };
        let mut rest = &index.files[..];
        let runs: Vec<_> =
            index.runs.iter().map(|run| (run, rest.split_off(..run.length).unwrap_or_default())).collect();
        let in_run = |(run, files): (&Run, &'_ [FilePath])| {
            let wanted: Vec<_> = files.iter().enumerate().filter(|(_, file)| wanted(file)).collect();
            let has_source = wanted.iter().any(|(_, file)| file.language().is_source());
            let digests = has_source.then(|| self.memo_in(&run.project, &run.folder, digests_of_sources));
            let verdicts = wanted.into_iter().filter_map(|(at, file)| {
                // The folder may have changed since this snapshot's index was made.
                let kept =
                    digests.as_ref().and_then(|digests| digests.get(at)?.as_ref()).filter(|(own, _)| own == file);
                let verdict = match kept {
                    Some((_, digest)) => holds_needle(file, digest),
                    None => holds_needle(file, &self.memo(file, digest_of)),
                };
                Some((file.clone(), verdict?))
            });
            verdicts.collect::<Vec<_>>()
        };
        let verdicts: Vec<(FilePath, bool)> = runs.into_par_iter().flat_map_iter(in_run).collect();
        let complete = !index.is_capped && verdicts.iter().all(|(_, is_read)| *is_read);
        let mut files: Vec<_> = verdicts.into_iter().filter_map(|(file, is_read)| is_read.then_some(file)).collect();
        files.sort();
        Found { complete, files }
    }
}

/// One memo for a folder: looking one up for each file would be most of the cost of a search.
fn digests_of_sources(ws: &Snapshot, folder: &FilePath, project: &FilePath) -> Vec<Option<(FilePath, Option<Digest>)>> {
    let listed = read_folder(ws, folder, project);
    let files = listed.files.par_iter().with_min_len(FILES_PER_TASK);
    files.map(|file| file.language().is_source().then(|| (file.clone(), digest_of(ws, file)))).collect()
}

/// `None` for a file too large to read.
fn digest_of(ws: &Snapshot, file: &FilePath) -> Option<Digest> {
    ws.unwind_if_cancelled();
    match ws.read(file) {
        Some(source) => source.ok().map(|source| Digest::of(source.text().as_bytes())),
        None => Some(Digest::of(b"")),
    }
}

/// A Bloom filter of a text's words.
struct Digest(Box<[u64]>);

impl Digest {
    fn of(text: &[u8]) -> Self {
        // Source text brings a new word about every 30 bytes, and ever more rarely as it grows.
        let length = (text.len().isqrt() / 3).max(text.len() / 512).max(1);
        let mut digest = Self(vec![0; length].into());
        for_each_word(text, |hash| {
            let (slot, bits) = digest.place(hash);
            digest.0[slot] |= bits;
        });
        digest
    }

    fn may_hold(&self, hash: u32) -> bool {
        let (slot, bits) = self.place(hash);
        self.0[slot] & bits == bits
    }

    fn place(&self, hash: u32) -> (usize, u64) {
        let slot = (u64::from(hash) * self.0.len() as u64) >> 32;
        (slot as usize, 1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63))
    }
}

fn word_hashes(text: &[u8]) -> Vec<u32> {
    let mut hashes = Vec::new();
    for_each_word(text, |hash| hashes.push(hash));
    hashes
}

/// Goes from edge to edge of words in a bit mask, as a branch on every byte would cost more than
/// reading the file did.
fn for_each_word(text: &[u8], mut visit: impl FnMut(u32)) {
    let mut word_start = 0;
    let mut in_word = false;
    for (block, bytes) in text.chunks(64).enumerate() {
        let mask = word_mask(bytes);
        let mut edges = mask ^ (mask << 1 | u64::from(in_word));
        while edges != 0 {
            let at = block * 64 + edges.trailing_zeros() as usize;
            edges &= edges - 1;
            if in_word {
                visit(hash_word(text, word_start, at - word_start));
            }
            (word_start, in_word) = (at, !in_word);
        }
    }
    if in_word {
        visit(hash_word(text, word_start, text.len() - word_start));
    }
}

/// One bit for each byte of up to 64, set if it belongs to a word.
fn word_mask(bytes: &[u8]) -> u64 {
    let mut flags = [0_u8; 64];
    for (flag, &byte) in flags.iter_mut().zip(bytes) {
        *flag = u8::from(
            ((byte | 32).wrapping_sub(b'a') < 26) | (byte.wrapping_sub(b'0') < 10) | (byte == b'_') | (byte > 127),
        );
    }
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().enumerate().fold(0, |mask, (at, eight)| mask | gather(eight) << (8 * at))
}

/// Of the length and the first and last eight bytes.
fn hash_word(text: &[u8], start: usize, length: usize) -> u32 {
    let load = |at: usize| match text[at..].first_chunk() {
        Some(eight) => u64::from_le_bytes(*eight),
        None => text[at..].iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)),
    };
    let unused_bits = 8 * (8 - length.min(8));
    let (first, last) = (load(start) << unused_bits, load(start + length.saturating_sub(8)) << unused_bits);
    let product = u128::from(first ^ 0x9E37_79B9_7F4A_7C15)
        * u128::from((last ^ 0xC2B2_AE3D_27D4_EB4F).wrapping_add(length as u64));
    let folded = (product >> 64) as u64 ^ product as u64;
    (folded >> 32 ^ folded) as u32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn a_digest_admits_every_word_of_its_text(text in "([a-cé_0-1]{1,20}[ .\\-\n]{1,3}){0,40}[a-c]{0,9}") {
            let digest = Digest::of(text.as_bytes());
            for word in text.split([' ', '.', '-', '\n']).filter(|word| !word.is_empty()) {
                let hashes = word_hashes(word.as_bytes());
                prop_assert!(hashes.len() == 1 && digest.may_hold(hashes[0]), "{word}");
            }
        }
    }

    #[test]
    fn a_digest_turns_most_other_words_away() {
        let text: String = (0..150).map(|n| format!("const someName{n} = other(value);\n")).collect();
        let digest = Digest::of(text.as_bytes());
        let admitted = (0..1000).filter(|n| digest.may_hold(word_hashes(format!("absent{n}").as_bytes())[0])).count();
        assert!(admitted < 50, "{admitted}");
    }
}
