//! The places that have the name of a symbol in their text, and that no mention accounts for.

use crate::providers::TracksUses;
use crate::providers::text_search::TextSearch;
use crate::workspace::{Claim, FilePath, Known, Location, Snapshot};

/// Returns the matches that are sure to be uses. Those that may be uses are gaps.
pub fn find<P: TracksUses>(
    ws: &Snapshot,
    from: &FilePath,
    symbols: &[P::Symbol],
    claim: Claim,
    is_mention: &(dyn Fn(&Location) -> bool + Sync),
) -> Known<Location> {
    let Some(reader) = P::match_reader(ws, from, symbols, claim) else { return Known::default() };
    let names: Vec<&str> = symbols.iter().filter_map(P::name_of).collect();
    TextSearch { ws, from, claim, reader: &*reader, is_mention }.run(&names)
}
