//! Why a name that has no reference may be in use all the same.

use super::text_matches;
use crate::providers::{Role, TracksUses, mentions, text_search};
use crate::workspace::{Claim, FilePath, Gap, Location, Snapshot, Why};

/// Each step is asked only about the names that the steps before it have left without a gap.
pub fn find<P: TracksUses>(ws: &Snapshot, file: &FilePath, symbols: &[P::Symbol]) -> Vec<Gap> {
    // The only mentions of such a name are its declarations, and the imports that pass it on.
    let is_mention = |place: &Location| {
        let all = mentions::<P>(ws, &place.file);
        let from_here = all[all.partition_point(|mention| mention.span < place.span)..].iter();
        from_here.take_while(|mention| mention.span == place.span).any(|mention| mention.role != Role::Use)
    };
    let mut gaps = P::untracked_uses(ws, file, symbols, Claim::Unused);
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

/// A name that any file may use is found in too many to parse them all for a lens. So a place in the code of
/// another file counts as it is.
pub fn find_quickly<P: TracksUses>(ws: &Snapshot, file: &FilePath, symbols: &[P::Symbol]) -> Vec<Gap> {
    let is_in_other_code = |place: &Location| place.file != *file && place.file.language().has_script();
    let public = symbols.iter().filter(|symbol| P::is_public(symbol)).filter_map(P::name_of);
    let in_text = |name: &str| text_search::first_place_in_sources(ws, file, name, is_in_other_code);
    let mut gaps: Vec<Gap> =
        public.filter_map(|name| Some(Gap::new(in_text(name)?, Why::Unexplained).hiding_name(name))).collect();
    let open = without_gap::<P>(symbols, &gaps);
    if !open.is_empty() {
        gaps.extend(find::<P>(ws, file, &open));
    }
    gaps
}

fn without_gap<P: TracksUses>(symbols: &[P::Symbol], gaps: &[Gap]) -> Vec<P::Symbol> {
    let is_open =
        |symbol: &&P::Symbol| P::name_of(symbol).is_some_and(|name| Claim::Unused.obstacle(name, gaps).is_none());
    symbols.iter().filter(is_open).cloned().collect()
}
