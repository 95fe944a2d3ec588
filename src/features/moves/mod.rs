//! What has to change before files are moved. It is checked as a rename is.
//!
//! 1. Each path must lead, after the move, to the file that it led to before.
//! 2. A place that still has the old name, and is no such path, is a doubt. So is each gap on the way.
//!
//! An editor cannot be kept from moving a file, so the doubts are named in a message.

mod leftovers;

use super::edits::{Edits, Outcome};
use crate::project::{Sources, files_below, loaded_sheets};
use crate::providers::aliases::moves::{self, ResolvedPath, Rewrites};
use crate::semantics::Linker;
use crate::syntax::Language;
use crate::text::TextEdit;
use crate::workspace::settings::ProviderName;
use crate::workspace::{FilePath, Gap, Known, Moves, Snapshot, Why, sorted_set};

/// A message names this many places, and counts the rest.
const PLACES_SHOWN: usize = 20;

#[derive(Default)]
pub struct MovePlan {
    pub edits: Edits,
    /// It names the places that may still lead to the old paths.
    pub warning: Option<String>,
}

pub fn plan(ws: &Snapshot, mut moves: Vec<(FilePath, FilePath)>) -> MovePlan {
    moves.retain(|(old, new)| old != new && ws.configuration_of(old).settings.enables(ProviderName::Aliases));
    let moves = Moves::new(moves);
    let (files, mut gaps) = files_to_read(ws, &moves).into_parts();
    let (links, unread) = moves::links_in(ws, &files).into_parts();
    let (rewrites, stuck) = rewrite(ws, &moves, &links).into_parts();

    let mut doubts = stuck;
    doubts.extend(leftovers::find(ws, &moves, &files, &sorted_set(links.iter().map(ResolvedPath::location))));
    gaps.extend(unread);
    doubts.extend(gaps);
    MovePlan { edits: by_file(rewrites), warning: warning(ws, &doubts) }
}

/// A config may give an alias or a load path to a folder that moves, so the others are resolved with it rewritten.
fn rewrite(ws: &Snapshot, moves: &Moves, links: &[ResolvedPath]) -> Rewrites {
    let (mut rewrites, mut for_resolver) = (Rewrites::default(), Vec::new());
    for link in links {
        match link.rewrite_by_its_folder(ws, moves) {
            Some(own) => rewrites.add(own),
            None => for_resolver.push(link),
        }
    }
    let edits = by_file(rewrites.found().to_vec());
    let after = Outcome::of(ws, &edits).map_or_else(|_| ws.with_moves(moves), |outcome| outcome.ws.with_moves(moves));
    rewrites.and(for_resolver.into_iter().map(|link| link.rewrite_by_resolving(ws, &after, moves)).collect())
}

fn by_file(rewrites: Vec<(FilePath, TextEdit)>) -> Edits {
    let mut edits = Edits::new();
    for (file, edit) in sorted_set(rewrites) {
        edits.entry(file).or_default().push(edit);
    }
    edits
}

/// The files that move, and those that may have a path which the move changes.
fn files_to_read(ws: &Snapshot, moves: &Moves) -> Known<FilePath> {
    let Some((from, _)) = moves.iter().next() else { return Known::default() };
    let files_at = |place: &FilePath| if ws.is_folder(place) { files_below(ws, place) } else { vec![place.clone()] };
    let moved: Vec<FilePath> = moves.iter().flat_map(|(old, _)| files_at(old)).collect();

    let sources: Vec<FilePath> = moved.iter().filter(|file| file.language().is_source()).cloned().collect();
    let mut files = Sources.importers(ws, &sources).map(|import| import.importer);
    // The importers that were not followed are read here all the same, or their text is searched.
    let unfollowed =
        files.gaps.extract_if(.., |gap| matches!(gap.why, Why::Unparsed | Why::Dependency | Why::Unresolved));
    let unfollowed: Vec<FilePath> = unfollowed.map(|gap| gap.at.file).collect();
    files.extend(unfollowed);

    // A glob or a computed path has only the name of a folder, or not even that.
    let folders: Vec<FilePath> =
        moves.iter().map(|(old, _)| if ws.is_folder(old) { old.clone() } else { old.folder() }).collect();
    let names = moved.iter().chain(&folders).map(moves::sign_of_name).chain(["meta.glob", "require.context"]);
    files.add(ws.search_all_text(from, &sorted_set(names)));

    // A stylesheet that arrives may take the place of a namesake, and a partial's `url()` may count from its entry.
    let is_sheet = |file: &FilePath| matches!(file.language(), Language::Sheet(_));
    for sheet in moved.iter().filter(|file| is_sheet(file)) {
        let folder = moves.after(sheet).folder();
        files.extend(ws.list(&folder).iter().map(|(name, _)| folder.join(name.as_str())).filter(is_sheet));
    }
    files.extend(loaded_sheets::with_all_loaded(ws, moved.iter().filter(|file| is_sheet(file)).cloned().collect()));
    files.extend(moved.into_iter().filter(|file| ws.is_text(file)));
    files.retain(|file| !file.is_in_dependency());
    files.sorted()
}

fn warning(ws: &Snapshot, doubts: &[Gap]) -> Option<String> {
    let mut places: Vec<String> = Vec::new();
    for place in doubts.iter().map(|doubt| doubt.place(ws)) {
        places.extend((!places.contains(&place)).then_some(place));
    }
    let (first, others) = places.split_first()?;
    let mut message = format!("{first}: check this place after the move, as {}.", doubts[0].why);
    if !others.is_empty() {
        let shown = others.len().min(PLACES_SHOWN);
        let more = if shown < others.len() { format!(", and {} more", others.len() - shown) } else { String::new() };
        message += &format!(" Check these too: {}{more}.", others[..shown].join(", "));
    }
    Some(message)
}
