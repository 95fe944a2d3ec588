use super::occurrences::Occurrence;
use super::{ask_providers, occurrences};
use crate::providers::{Provider, Role, mention_at};
use crate::workspace::{FilePath, Location, Snapshot};

pub fn references(ws: &Snapshot, file: &FilePath, offset: u32, with_declarations: bool) -> Vec<Location> {
    let answers = ask_providers!(specific Provider, ws, file, references_of(ws, file, offset, with_declarations));
    let mut found: Vec<Location> = answers.into_iter().flatten().collect();
    found.sort();
    found.dedup();
    found
}

fn references_of<P: Provider>(
    ws: &Snapshot,
    file: &FilePath,
    offset: u32,
    with_declarations: bool,
) -> Option<Vec<Location>> {
    let asked = mention_at::<P>(ws, file, offset)?;
    let symbols = P::resolve(ws, file, &asked);
    if symbols.is_empty() {
        return None;
    }
    let occurrences = occurrences::find::<P>(ws, file, &symbols, with_declarations).ignoring_gaps();
    let is_ours = |found: &Occurrence<P>| P::is_beyond_other_servers(ws, &found.file, &found.mention);
    if !occurrences.is_empty() && !symbols.iter().any(P::has_references_of_its_own) && !occurrences.iter().any(is_ours)
    {
        return None;
    }
    let (theirs, ours): (Vec<_>, Vec<_>) = occurrences
        .iter()
        .partition(|found| P::is_listed_by_neighbour(ws, (file, &asked), (&found.file, &found.mention)));
    let listed = ours.into_iter().filter(|occurrence| occurrence.mention.role != Role::Echo);
    let mut declarations = if with_declarations { P::declarations(ws, file, &symbols) } else { Vec::new() };
    declarations.retain(|place| theirs.iter().all(|found| found.location() != *place));
    Some(listed.map(|occurrence| occurrence.location()).chain(declarations).collect())
}
