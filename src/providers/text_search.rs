//! The one search for a name in the text of files. A provider may recognize a match, and does not search.

use rustc_hash::FxHashMap;

use super::{MatchReader, Reading, TextMatch};
use crate::project::loaded_sheets;
use crate::syntax::Language;
use crate::text::names::NamePattern;
use crate::text::parallel::InParallel;
use crate::text::{Span, assembled};
use crate::workspace::{Claim, FilePath, Gap, Known, Location, Snapshot, Why, sorted_set};

pub struct TextSearch<'a> {
    pub ws: &'a Snapshot,
    pub from: &'a FilePath,
    pub claim: Claim,
    pub reader: &'a dyn MatchReader,
    /// Whether a place is a mention of the symbols that the search is for.
    pub is_mention: &'a (dyn Fn(&Location) -> bool + Sync),
}

/// Each way to write a name, with the names that it may stand for. `aB` is both `.aB` and `.a-b`.
type NamesBySpelling<'a> = FxHashMap<String, Vec<&'a str>>;

impl TextSearch<'_> {
    /// Returns the matches that are sure to be uses. Those that may be uses are gaps.
    pub fn run(&self, names: &[&str]) -> Known<Location> {
        let names = sorted_set(names.iter().copied());
        let mut by_spelling = NamesBySpelling::default();
        for name in &names {
            for spelling in self.reader.spellings(name) {
                by_spelling.entry(spelling).or_default().push(name);
            }
        }
        let mut needles: Vec<String> = by_spelling.keys().cloned().collect();
        if self.reader.reads_assembled_names() {
            needles.extend(names.iter().flat_map(|name| assembled::signs(name)));
        }
        let (files, gaps) = self.files_with(&needles).sorted().into_parts();
        let each: Vec<_> = files.par_map(|file| self.in_file(file, &names, &by_spelling));
        Known::new(Vec::new(), gaps).and(each.into_iter().collect())
    }

    fn files_with(&self, needles: &[String]) -> Known<FilePath> {
        let Self { ws, from, .. } = *self;
        if let Some(sources) = self.reader.sources() {
            return Known::all([sources, self.other_files_with(needles)].concat());
        }
        let mut of_packages = loaded_sheets::by_nearness(ws, from, Vec::new());
        of_packages.retain(FilePath::is_in_dependency);
        ws.search_all_text(from, needles).and(Known::all(ws.search_among(&of_packages, needles)))
    }

    /// Only code can reach a local name, but a rename must not leave the name in a document either.
    fn other_files_with(&self, needles: &[String]) -> Vec<FilePath> {
        match self.claim {
            Claim::Renameable => self.ws.search_other_text(self.from, needles),
            Claim::Unknown | Claim::Unused => self.ws.search_unparsed(self.from, needles),
        }
    }

    fn in_file(&self, file: &FilePath, names: &[&str], by_spelling: &NamesBySpelling<'_>) -> Known<Location> {
        let Some(document) = self.ws.document(file) else { return Known::default() };
        let text = document.text();
        let mut matches: Vec<(Span, &str, Option<NamePattern>)> = Vec::new();
        for (span, names) in spellings_in(text, by_spelling) {
            matches.extend(names.iter().map(|name| (span, *name, None)));
        }
        if self.reader.reads_assembled_names() {
            for name in names {
                let words = assembled::that_may_be(text, name).into_iter();
                matches.extend(words.map(|(span, pattern)| (span, *name, Some(pattern))));
            }
        }
        let document = (!matches.is_empty() && file.language().is_source()).then_some(&*document);
        let comments = document.map(|_| self.ws.memo(file, comments_in)).unwrap_or_default();
        let is_in_comment = |span: Span| {
            let before = &comments[..comments.partition_point(|comment| comment.start <= span.start)];
            before.last().is_some_and(|comment| comment.contains(span))
        };

        let mut known = Known::default();
        for (span, name, assembled) in matches.into_iter().filter(|(span, ..)| !is_in_comment(*span)) {
            let found = TextMatch { file, document, text, span, name, assembled };
            let is_mention = document.is_some() && (self.is_mention)(&found.location());
            let gap = |why: Why| Gap::new(file.at(span), why).hiding_name(name);
            match if is_mention { self.reader.read_mention(&found) } else { self.reader.read(&found) } {
                Reading::Harmless => {}
                Reading::Unlikely(why) => known.gaps.push(gap(why).allowing_rename()),
                Reading::Use if self.claim == Claim::Renameable => known.push(file.at(span)),
                Reading::Use => known.gaps.push(gap(Why::Unexplained)),
                Reading::Doubt(why) => known.gaps.push(gap(why)),
            }
        }
        known
    }
}

/// They are remembered, as most documents are not kept and would be parsed again for each search.
fn comments_in(ws: &Snapshot, file: &FilePath) -> Vec<Span> {
    sorted_set(ws.document(file).iter().flat_map(|document| document.comments()))
}

/// The whole words of a text that are spellings. One pass finds all, as a stylesheet may have thousands of names.
fn spellings_in<'a>(text: &str, by_spelling: &'a NamesBySpelling<'a>) -> Vec<(Span, &'a Vec<&'a str>)> {
    let words = text.split(|letter| !is_in_word(letter)).filter(|word| !word.is_empty());
    let mut found: Vec<_> = words.filter_map(|word| Some((Span::locate(text, word), by_spelling.get(word)?))).collect();
    // A name such as `w-1/2` or `$root` is not one word.
    for (spelling, names) in by_spelling.iter().filter(|(spelling, _)| !spelling.chars().all(is_in_word)) {
        found.extend(whole_words(text, spelling).map(|span| (span, names)));
    }
    found.sort_by_key(|(span, _)| *span);
    found
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '-' | '_')
}

/// The places where a text has a word, and not just a longer word that holds it.
pub fn whole_words<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = Span> {
    let spans = text.match_indices(word).map(|(at, _)| (at, at + word.len()));
    let whole = spans
        .filter(move |(start, end)| !text[..*start].ends_with(is_in_word) && !text[*end..].starts_with(is_in_word));
    whole.map(|(start, end)| Span::new(start, end))
}

/// The first place in any text file that has a word and is wanted. No file is parsed, so a comment counts too.
pub fn first_place(
    ws: &Snapshot,
    from: &FilePath,
    word: &str,
    is_wanted: impl Fn(&Location) -> bool,
) -> Option<Location> {
    first_place_in(ws, &ws.search_all_text(from, &[word]).ignoring_gaps(), word, is_wanted)
}

/// The same in source files alone.
pub fn first_place_in_sources(
    ws: &Snapshot,
    from: &FilePath,
    word: &str,
    is_wanted: impl Fn(&Location) -> bool,
) -> Option<Location> {
    first_place_in(ws, &ws.search(from, &[word], Language::is_source).ignoring_gaps(), word, is_wanted)
}

/// The same among some files.
pub fn first_place_in(
    ws: &Snapshot,
    files: &[FilePath],
    word: &str,
    is_wanted: impl Fn(&Location) -> bool,
) -> Option<Location> {
    files.iter().find_map(|file| {
        let source = ws.read(file)?.ok()?;
        whole_words(source.text(), word).map(|span| file.at(span)).find(&is_wanted)
    })
}
