//! A rename is whole or it is refused: an editor applies one server's answer and no other.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::ask_providers;
use super::occurrences::{self, Occurrence};
use crate::providers::{Provider, Refusal, Role, mention_at};
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Snapshot};

pub type Edits = BTreeMap<FilePath, Vec<TextEdit>>;

/// The span and the name to offer for editing; `None` where the rename is another server's.
pub fn prepare(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<(Span, String)> {
    ask_providers!(ws, file, prepare_with(ws, file, offset)).into_iter().next()
}

pub fn rename(ws: &Snapshot, file: &FilePath, offset: u32, typed: &str) -> Option<Result<Edits, Refusal>> {
    ask_providers!(ws, file, rename_with(ws, file, offset, typed)).into_iter().next()
}

fn prepare_with<P: Provider>(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<(Span, String)> {
    let mention = mention_at::<P>(ws, file, offset)?;
    Some((mention.span, P::name_to_rename(ws, file, &mention)?))
}

fn rename_with<P: Provider>(
    ws: &Snapshot,
    file: &FilePath,
    offset: u32,
    typed: &str,
) -> Option<Result<Edits, Refusal>> {
    let origin = mention_at::<P>(ws, file, offset)?;
    P::name_to_rename(ws, file, &origin)?;
    let mut symbols = P::resolve(ws, file, &origin);
    Some(all_that_must_change::<P>(ws, file, &mut symbols).and_then(|occurrences| {
        let name = P::new_name(ws, &origin, &symbols, typed)?;
        let mut edits = Edits::new();
        for Occurrence { file: place, mention, .. } in occurrences {
            let refuse = |Refusal(cause)| Refusal(format!("{}: {cause}", ws.display_line(&place.at(mention.span))));
            let own = match mention.role {
                Role::PossibleUse => P::objection(ws, &place, &mention, &symbols).map_or(Ok(Vec::new()), Err),
                _ => P::respell(ws, &place, &mention, &symbols, &name),
            };
            let own = own.map_err(refuse)?;
            if !own.is_empty() && place.is_in_dependency() && !file.is_in_dependency() {
                return Err(refuse(Refusal("this belongs to a dependency.".into())));
            }
            edits.entry(place).or_default().extend(own);
        }
        edits.retain(|_, edits| !edits.is_empty());
        for (file, edits) in &mut edits {
            edits.sort();
            edits.dedup();
            if let Some(clash) = edits.windows(2).find(|pair| pair[0].span.end > pair[1].span.start) {
                return Err(Refusal(format!(
                    "{}: this would have to change in two ways.",
                    ws.display_line(&file.at(clash[0].span))
                )));
            }
        }
        Ok(edits)
    }))
}

/// A declaration may serve several symbols, which then change together and are added to `symbols`.
fn all_that_must_change<P: Provider>(
    ws: &Snapshot,
    file: &FilePath,
    symbols: &mut Vec<P::Symbol>,
) -> Result<Vec<Occurrence<P>>, Refusal> {
    let mut known: FxHashSet<P::Symbol> = symbols.iter().cloned().collect();
    loop {
        let found = occurrences::find::<P>(ws, file, symbols, true);
        if !found.complete {
            return Err(Refusal(
                "Some uses may be out of sight: in MDX, behind an import that does not resolve, or past a limit."
                    .into(),
            ));
        }
        let count = symbols.len();
        let sure = found.all.iter().filter(|occurrence| occurrence.mention.role != Role::PossibleUse);
        let tied = sure.flat_map(|occurrence| &occurrence.symbols);
        symbols.extend(tied.filter(|symbol| known.insert((*symbol).clone())).cloned());
        if symbols.len() == count {
            return Ok(found.all);
        }
    }
}
