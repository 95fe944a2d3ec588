//! Looks for what a rename leaves of the old name, in every text file and in the stylesheets of the packages that
//! are loaded. A provider may recognize a match. It does not search.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::features::edits::Edits;
use crate::features::occurrences::Occurrence;
use crate::project::loaded_sheets;
use crate::providers::{MatchReader, Reading, Renames, TextMatch};
use crate::text::names::NamePattern;
use crate::text::{Span, assembled};
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot};

#[derive(Default)]
pub struct Leftovers {
    /// The matches that are sure to be uses.
    pub uses: Vec<Location>,
    pub doubts: Vec<Gap>,
}

pub fn find<P: Renames>(
    ws: &Snapshot,
    from: &FilePath,
    symbols: &[P::Symbol],
    occurrences: &[Occurrence<P>],
    edits: &Edits,
) -> Leftovers {
    let Some(reader) = P::match_reader(ws, from, symbols) else { return Leftovers::default() };
    let names = Known::all(symbols.iter().filter_map(P::name_of).collect()).sorted().found;
    let mut needles: Vec<String> = names.iter().flat_map(|name| reader.spellings(name)).collect();
    if reader.reads_assembled_names() {
        needles.extend(names.iter().flat_map(|name| assembled::signs(name)));
    }
    let of_packages = loaded_sheets::by_nearness(ws, from, Vec::new()).into_iter().filter(FilePath::is_in_dependency);
    let of_packages = ws.search_among(&Vec::from_iter(of_packages), &needles);
    let Known { found: files, gaps } = ws.search_all_text(from, &needles).and(Known::all(of_packages)).sorted();

    let mentioned: FxHashSet<Location> = occurrences.iter().map(Occurrence::location).collect();
    let is_handled = |file: &FilePath, span: Span| {
        let mut own_edits = edits.get(file).into_iter().flatten();
        mentioned.contains(&file.at(span))
            || own_edits.any(|edit| edit.span.start < span.end && span.start < edit.span.end)
    };
    let in_file = |file: &FilePath| {
        let each = names.iter().flat_map(|name| readings(ws, &*reader, file, name, &is_handled));
        each.collect::<Vec<_>>()
    };
    let mut leftovers = Leftovers { uses: Vec::new(), doubts: gaps };
    for (place, name, reading) in files.par_iter().flat_map_iter(in_file).collect::<Vec<_>>() {
        match reading {
            Reading::Harmless => {}
            Reading::Use => leftovers.uses.push(place),
            Reading::Doubt(why) => leftovers.doubts.push(Gap::new(place, why).hiding_name(name)),
        }
    }
    leftovers
}

fn readings<'n>(
    ws: &Snapshot,
    reader: &dyn MatchReader,
    file: &FilePath,
    name: &'n str,
    is_handled: &(dyn Fn(&FilePath, Span) -> bool + Sync),
) -> Vec<(Location, &'n str, Reading)> {
    let Some(source) = ws.read(file).and_then(Result::ok) else { return Vec::new() };
    let text = source.text();
    let mut matches: Vec<(Span, Option<NamePattern>)> = Vec::new();
    for spelling in reader.spellings(name) {
        matches.extend(whole_words(text, &spelling).map(|span| (span, None)));
    }
    if reader.reads_assembled_names() {
        matches.extend(assembled::that_may_be(text, name).into_iter().map(|(span, pattern)| (span, Some(pattern))));
    }
    matches.retain(|(span, _)| !is_handled(file, *span));
    let document = (!matches.is_empty() && file.language().is_source()).then(|| ws.document(file)).flatten();
    let is_comment = |span: Span| document.iter().flat_map(|it| it.comments()).any(|comment| comment.contains(span));
    let read = |(span, assembled): (Span, Option<NamePattern>)| {
        let found = TextMatch { file, document: document.as_deref(), text, span, name, assembled };
        (file.at(span), name, reader.read(&found))
    };
    matches.into_iter().filter(|(span, _)| !is_comment(*span)).map(read).collect()
}

fn whole_words<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = Span> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || matches!(letter, '-' | '_');
    let spans = text.match_indices(word).map(|(at, _)| (at, at + word.len()));
    let whole = spans
        .filter(move |(start, end)| !text[..*start].ends_with(is_in_word) && !text[*end..].starts_with(is_in_word));
    whole.map(|(start, end)| Span::new(start, end))
}
