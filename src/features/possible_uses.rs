//! Why a name that has no reference may be in use all the same.

use super::text_matches;
use crate::providers::{Role, TracksUses, mentions};
use crate::workspace::{Claim, FilePath, Gap, Location, Snapshot};

/// Each step is asked only about the names that the steps before it have left without a gap.
pub fn find<P: TracksUses>(ws: &Snapshot, file: &FilePath, symbols: &[P::Symbol]) -> Vec<Gap> {
    // The only mentions of such a name are its declarations, and the imports that pass it on.
    let is_mention = |place: &Location| {
        let all = mentions::<P>(ws, &place.file);
        let from_here = all[all.partition_point(|mention| mention.span < place.span)..].iter();
        from_here.take_while(|mention| mention.span == place.span).any(|mention| mention.role != Role::Use)
    };
    let mut gaps = P::untracked_uses(ws, file, symbols);
    let open = without_gap::<P>(symbols, &gaps);
    if open.is_empty() {
        return gaps;
    }
    gaps.extend(text_matches::find::<P>(ws, file, &open, Claim::Unused, &is_mention).gaps);
    let open = without_gap::<P>(&open, &gaps);
    if !open.is_empty() {
        gaps.extend(P::unseen_users(ws, file, &open));
    }
    gaps
}

fn without_gap<P: TracksUses>(symbols: &[P::Symbol], gaps: &[Gap]) -> Vec<P::Symbol> {
    let is_open =
        |symbol: &&P::Symbol| P::name_of(symbol).is_some_and(|name| Claim::Unused.obstacle(name, gaps).is_none());
    symbols.iter().filter(is_open).cloned().collect()
}
