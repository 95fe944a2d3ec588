//! A provider proposes the edits of a rename, and this checks them, in the same way for every provider.
//!
//! 1. Each gap that was met on the way is a doubt.
//! 2. So is each place that still has the old name, unless the provider can say what it is: see `text_matches`.
//! 3. With the edits applied, each reference must mean what it meant before: see `second_look`.
//!
//! A conflict is refused. A rename with doubts is offered for confirmation, or refused where nobody can be asked.

mod plan;
mod second_look;

use rustc_hash::FxHashSet;

pub use plan::{Doubt, Plan};

use super::edits::Edits;
use super::occurrences::{self, Occurrence};
use super::{ask_providers, text_matches};
use crate::project::packages;
use crate::providers::{Mention, Refusal, Renames, mention_at, mentions};
use crate::text::Span;
use crate::text::names::{camel_case, capitalize};
use crate::workspace::{Claim, FilePath, Gap, Known, Location, Snapshot, Why, sorted_set};

/// The span and the name to offer for editing; `None` where the rename is another server's.
/// `can_ask` says whether the user can be shown a doubt.
pub fn prepare(ws: &Snapshot, file: &FilePath, offset: u32, can_ask: bool) -> Option<(Span, String)> {
    ask_providers!(Renames, ws, file, prepare_with(ws, file, offset, can_ask)).into_iter().next()
}

pub fn rename(
    ws: &Snapshot,
    file: &FilePath,
    offset: u32,
    typed: &str,
    can_ask: bool,
) -> Option<Result<Plan, Refusal>> {
    ask_providers!(Renames, ws, file, rename_with(ws, file, offset, typed, can_ask)).into_iter().next()
}

fn prepare_with<P: Renames>(ws: &Snapshot, file: &FilePath, offset: u32, can_ask: bool) -> Option<(Span, String)> {
    let (mention, name) = origin::<P>(ws, file, offset, can_ask)?;
    Some((mention.span, name))
}

/// The mention that a rename starts from, and its name.
fn origin<P: Renames>(
    ws: &Snapshot,
    file: &FilePath,
    offset: u32,
    can_ask: bool,
) -> Option<(Mention<P::MentionData>, String)> {
    let mention = mention_at::<P>(ws, file, offset)?;
    let name = P::name_to_rename(ws, file, &mention)?;
    // A rename that could only ever be refused is left to the other servers.
    let is_always_doubtful = || P::resolve(ws, file, &mention).first().is_some_and(P::is_public);
    (can_ask || !is_always_doubtful()).then_some((mention, name))
}

fn rename_with<P: Renames>(
    ws: &Snapshot,
    file: &FilePath,
    offset: u32,
    typed: &str,
    can_ask: bool,
) -> Option<Result<Plan, Refusal>> {
    let (origin, _) = origin::<P>(ws, file, offset, can_ask)?;
    let mut symbols = P::resolve(ws, file, &origin);
    let (found, mut gaps) = all_that_must_change::<P>(ws, file, &mut symbols).into_parts();
    if symbols.first().is_some_and(P::is_public) {
        gaps.push(Gap::new(
            file.at(origin.span),
            Why::Elsewhere("it is global, and may be used outside the workspace"),
        ));
    }
    gaps.extend(P::untracked_uses(ws, file, &symbols, Claim::Renameable));
    gaps.extend(P::other_meanings(ws, file, &symbols));
    gaps.extend(unlisted_user(ws, file, &found, &symbols));
    let old_names: Vec<&str> = symbols.iter().filter_map(P::name_of).collect();
    let mut plan = Plan::default();
    plan.add_doubts(ws, &old_names, gaps);

    // Without a preview, a doubt would stop the rename under any other name too, so it is the better reason.
    let refusal_for = |conflict, plan: &Plan| plan.refusal(ws).filter(|_| !can_ask).unwrap_or(conflict);
    let name = P::new_name(ws, (file, &origin), &symbols, typed);
    let proposal = name.and_then(|name| Ok((edits_of(ws, file, &found, &symbols, &name)?, name)));
    let (edits, name) = match proposal {
        Ok(proposal) => proposal,
        Err(conflict) => return Some(Err(refusal_for(conflict, &plan))),
    };
    plan.edits = edits;
    if plan.edits.is_empty() {
        return Some(Ok(Plan::default()));
    }
    let mentioned: FxHashSet<Location> = found.iter().map(Occurrence::location).collect();
    let is_mention = |place: &Location| mentioned.contains(place);
    let (mut uses, mut doubts) =
        text_matches::find::<P>(ws, file, &symbols, Claim::Renameable, &is_mention).into_parts();
    uses.retain(|place| !plan.is_edited(place));
    doubts.retain(|gap| !plan.is_edited(&gap.at) || is_mention(&gap.at));
    plan.add_doubts(ws, &old_names, doubts);
    plan.rewrite(ws, &old_names, &name, &uses);
    Some(match second_look::conflict::<P>(ws, file, &found, &plan) {
        Some(conflict) => Err(refusal_for(conflict, &plan)),
        None if can_ask => Ok(plan),
        None => plan.refusal(ws).map_or(Ok(plan), Err),
    })
}

fn edits_of<P: Renames>(
    ws: &Snapshot,
    from: &FilePath,
    occurrences: &[Occurrence<P>],
    symbols: &[P::Symbol],
    name: &str,
) -> Result<Edits, Refusal> {
    let mut edits = Edits::new();
    for Occurrence { file, mention, .. } in occurrences {
        let refuse = |Refusal(cause)| Refusal(format!("{}: {cause}", ws.display_line(&file.at(mention.span))));
        let own = P::rename_edits(ws, file, mention, symbols, name).map_err(refuse)?;
        if !own.is_empty() && file.is_in_dependency() && !from.is_in_dependency() {
            return Err(refuse(Refusal("this belongs to a dependency.".into())));
        }
        edits.entry(file.clone()).or_default().extend(own);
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
            return Err(Refusal(format!(
                "{place}: this text needs two different edits. Choose another name, or change it by hand."
            )));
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
        let mut more: Vec<P::Symbol> = symbols.iter().flat_map(|symbol| P::built_on(ws, file, symbol)).collect();
        for Occurrence { symbols: named, .. } in occurrences.found() {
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
    let spellings = sorted_set(names.chain(found.iter().filter_map(spelling)));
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
