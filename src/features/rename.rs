//! A rename is whole or it is refused: an editor applies one server's answer and no other.

use rustc_hash::FxHashSet;

use super::ask_providers;
use super::edits::Edits;
use super::occurrences::{self, Occurrence};
use crate::project::packages;
use crate::providers::{Refusal, Renames, mention_at, mentions};
use crate::text::Span;
use crate::text::names::{camel_case, capitalize};
use crate::workspace::{Claim, FilePath, Gap, Known, Snapshot, Why};

/// The span and the name to offer for editing; `None` where the rename is another server's.
pub fn prepare(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<(Span, String)> {
    ask_providers!(Renames, ws, file, prepare_with(ws, file, offset)).into_iter().next()
}

pub fn rename(ws: &Snapshot, file: &FilePath, offset: u32, typed: &str) -> Option<Result<Edits, Refusal>> {
    ask_providers!(Renames, ws, file, rename_with(ws, file, offset, typed)).into_iter().next()
}

fn prepare_with<P: Renames>(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<(Span, String)> {
    let mention = mention_at::<P>(ws, file, offset)?;
    Some((mention.span, P::name_to_rename(ws, file, &mention)?))
}

fn rename_with<P: Renames>(ws: &Snapshot, file: &FilePath, offset: u32, typed: &str) -> Option<Result<Edits, Refusal>> {
    let origin = mention_at::<P>(ws, file, offset)?;
    P::name_to_rename(ws, file, &origin)?;
    let mut symbols = P::resolve(ws, file, &origin);
    let Known { found, mut gaps } = all_that_must_change::<P>(ws, file, &mut symbols);
    gaps.extend(P::untracked_uses(ws, file, &symbols));
    gaps.extend(P::other_meanings(ws, &symbols));
    gaps.extend(unlisted_user(ws, file, &found, &symbols));
    for old in symbols.iter().filter_map(P::name_of) {
        if let Some(gap) = Claim::Renameable.obstacle(old, &gaps) {
            return Some(Err(Refusal(format!("{}: `{old}` cannot be renamed, as {}.", gap.place(ws), gap.why))));
        }
    }
    Some(P::new_name(ws, (file, &origin), &symbols, typed).and_then(|name| edits_of(ws, file, found, &symbols, &name)))
}

fn edits_of<P: Renames>(
    ws: &Snapshot,
    from: &FilePath,
    occurrences: Vec<Occurrence<P>>,
    symbols: &[P::Symbol],
    name: &str,
) -> Result<Edits, Refusal> {
    let mut edits = Edits::new();
    for Occurrence { file, mention, .. } in occurrences {
        let refuse = |Refusal(cause)| Refusal(format!("{}: {cause}", ws.display_line(&file.at(mention.span))));
        let own = P::rename_edits(ws, &file, &mention, symbols, name).map_err(refuse)?;
        if !own.is_empty() && file.is_in_dependency() && !from.is_in_dependency() {
            return Err(refuse(Refusal("this belongs to a dependency.".into())));
        }
        edits.entry(file).or_default().extend(own);
    }
    for (file, edit) in P::further_edits(ws, symbols, name)? {
        edits.entry(file).or_default().push(edit);
    }
    edits.retain(|_, edits| !edits.is_empty());
    for (file, edits) in &mut edits {
        edits.sort();
        edits.dedup();
        if let Some(clash) = edits.windows(2).find(|pair| pair[0].span.end > pair[1].span.start) {
            let place = ws.display_line(&file.at(clash[0].span));
            return Err(Refusal(format!("{place}: this would have to change in two ways.")));
        }
    }
    Ok(edits)
}

/// Adds to `symbols` those that share a mention with them, or are built on them.
fn all_that_must_change<P: Renames>(
    ws: &Snapshot,
    file: &FilePath,
    symbols: &mut Vec<P::Symbol>,
) -> Known<Occurrence<P>> {
    let mut known: FxHashSet<P::Symbol> = symbols.iter().cloned().collect();
    loop {
        let occurrences = occurrences::find::<P>(ws, file, symbols, true);
        let count = symbols.len();
        let mut more: Vec<P::Symbol> = symbols.iter().flat_map(|symbol| P::built_on(ws, symbol)).collect();
        for Occurrence { symbols: named, .. } in &occurrences.found {
            let is_tied = |other: &&P::Symbol| named.iter().any(|it| known.contains(it) && P::is_tied(it, other));
            more.extend(named.iter().filter(is_tied).cloned());
        }
        symbols.extend(more.into_iter().filter(|symbol| known.insert(symbol.clone())));
        if symbols.len() == count {
            return occurrences;
        }
    }
}

/// Searches leave out ignored, excluded and linked files, and the rest of a monorepo that is not open.
fn unlisted_user<P: Renames>(
    ws: &Snapshot,
    from: &FilePath,
    found: &[Occurrence<P>],
    symbols: &[P::Symbol],
) -> Option<Gap> {
    let spelling = |it: &Occurrence<P>| Some(it.mention.span.of(ws.document(&it.file)?.text()).to_owned());
    let names = symbols
        .iter()
        .filter_map(P::name_of)
        .flat_map(|name| [name.to_owned(), capitalize(name), camel_case(name, &['-']), camel_case(name, &['-', '_'])]);
    let spellings = Known::all(names.chain(found.iter().filter_map(spelling)).collect()).sorted().found;
    let mut files = ws.search_unlisted(from, packages::members_not_open(ws, from), &spellings);
    files.retain(|file| {
        P::reads(file.language()) && found.iter().all(|it| it.file != *file && it.file != ws.real_path(file))
    });
    files.iter().find_map(|file| {
        let mentions = mentions::<P>(ws, file);
        let user =
            mentions.iter().find(|mention| P::resolve(ws, file, mention).iter().any(|it| symbols.contains(it)))?;
        Some(Gap::new(file.at(user.span), Why::Unlisted))
    })
}
