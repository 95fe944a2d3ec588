//! The words that look like a path to a moved file, and that no reader has followed: in a deploy script, in a
//! comment, or in a string that is put together.

use crate::project::manifest::MANIFEST;
use crate::project::{is_relative, names_sheet_or_asset};
use crate::text::Span;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Gap, Location, Moves, Snapshot, Why};

/// `followed` are the places of the paths that have been dealt with, in order. The likeliest leftovers come first.
pub fn find(ws: &Snapshot, moves: &Moves, files: &[FilePath], followed: &[Location]) -> Vec<Gap> {
    let in_file = |file: &FilePath| {
        let Some(Ok(source)) = ws.read(file) else { return Vec::new() };
        let own = &followed[followed.partition_point(|place| place.file < *file)..];
        let own = &own[..own.partition_point(|place| place.file == *file)];
        let (text, mut found) = (source.text(), Vec::new());
        for word in path_like_words(text) {
            let span = Span::locate(text, word);
            // A key of `exports` is a name for the package's users, which stays.
            if file.name() == MANIFEST && text[span.end as usize..].starts_with("\":") {
                continue;
            }
            let likeness = likeness(ws, moves, file, word).filter(|_| !own.iter().any(|place| place.span.meets(span)));
            found.extend(likeness.map(|likeness| (likeness, file.at(span))));
        }
        // A name with a space or a bracket in it is not one word.
        for name in moves.iter().map(|(old, _)| old.name()).filter(|name| !name.chars().all(is_in_path)) {
            let spans = text.matches(name).map(|name| Span::locate(text, name));
            let left = spans.filter(|span| !own.iter().any(|place| place.span.meets(*span)));
            found.extend(left.map(|span| (Likeness::SameEnding, file.at(span))));
        }
        found
    };
    let mut found: Vec<(Likeness, Location)> = files.par_flat_map(in_file);
    found.sort();
    found.into_iter().map(|(_, place)| Gap::new(place, Why::Elsewhere("this may be the old path"))).collect()
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// From its own file, the word leads to a file, and will not after the move.
    LeadsThere,
    /// The word ends as the old path does.
    SameEnding,
}

fn is_in_path(letter: char) -> bool {
    letter.is_alphanumeric() || "_@~./+-".contains(letter)
}

fn path_like_words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|letter| !is_in_path(letter)).map(|word| word.trim_end_matches('.'));
    words.filter(|word| word.contains(['.', '/']) && word.contains(char::is_alphanumeric))
}

fn likeness(ws: &Snapshot, moves: &Moves, file: &FilePath, word: &str) -> Option<Likeness> {
    let has_old_name = moves.iter().any(|(old, _)| word.contains(old.name()));
    let may_count_from_file = moves.is_moved(file) && (is_relative(word) || names_sheet_or_asset(word));
    if !has_old_name && !may_count_from_file {
        return None;
    }
    let beside = file.folder().join(word);
    if !word.starts_with('/') && ws.kind(&beside).is_some() {
        // `./about` is a route, even if it is also a folder of pages.
        if !has_old_name && ws.is_folder(&beside) && !word.ends_with('/') {
            return None;
        }
        let still_leads_there = moves.after(file).folder().join(word) == moves.after(&beside);
        return (!still_leads_there).then_some(Likeness::LeadsThere);
    }
    moves.iter().any(|(old, _)| ends_like(ws, word, old)).then_some(Likeness::SameEnding)
}

/// `img/logo.svg`, `@/logo.svg` and `logo.svg` may all be `src/img/logo.svg`, while `icons/logo.svg` is not.
fn ends_like(ws: &Snapshot, word: &str, old: &FilePath) -> bool {
    let segments: Vec<&str> = word.split('/').collect();
    let Some(at) = segments.iter().rposition(|segment| *segment == old.name()) else { return false };
    let (before, inside) = (at.checked_sub(1).map(|before| segments[before]), segments[at + 1..].join("/"));
    let has_own_folder = before == Some(old.folder().name());
    // Before the name there may be an alias, the end of a placeholder, or the host of the site.
    let has_unknown_folder = before.is_none_or(|it| !it.starts_with(char::is_alphanumeric) || it.contains('.'));
    if ws.is_folder(old) {
        let names_file_inside = !inside.is_empty() && ws.kind(&old.join(&inside)).is_some();
        return has_own_folder || has_unknown_folder && names_file_inside;
    }
    // Many scripts have the same name, such as `index.ts`.
    inside.is_empty() && (has_own_folder || has_unknown_folder && !old.language().has_script())
}
