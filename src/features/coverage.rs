//! The names of a project that could not be checked, by cause.

use rustc_hash::FxHashMap;

use super::diagnostics::findings;
use crate::providers::Unchecked;
use crate::text::parallel::InParallel;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Snapshot, Why, sorted_set};

pub struct Cause {
    pub why: Why,
    /// How many names it keeps from being checked, and for what.
    pub names: usize,
    pub codes: Vec<Code>,
    /// Each place with its share of those names, the largest first.
    pub places: Vec<(Gap, usize)>,
}

/// The cause with the most names comes first.
pub fn causes(ws: &Snapshot, files: &[&FilePath]) -> Vec<Cause> {
    let sources = Vec::from_iter(files.iter().filter(|file| file.language().is_source()));
    let unchecked: Vec<Unchecked> = sources.par_flat_map(|file| findings(ws, file).unchecked);
    let mut by_cause = FxHashMap::<Why, Vec<&Unchecked>>::default();
    for name in &unchecked {
        by_cause.entry(name.gap.why).or_default().push(name);
    }
    let mut causes: Vec<Cause> = by_cause.into_iter().map(|(why, names)| cause(why, &names)).collect();
    causes.sort_by_cached_key(|cause| (std::cmp::Reverse(cause.names), cause.why.to_string()));
    causes
}

fn cause(why: Why, names: &[&Unchecked]) -> Cause {
    let mut counts = FxHashMap::<Gap, usize>::default();
    for name in names {
        *counts.entry(Gap::new(name.gap.at.clone(), why)).or_default() += 1;
    }
    let mut places = Vec::from_iter(counts);
    places.sort_by_cached_key(|(gap, count)| (std::cmp::Reverse(*count), gap.at.clone()));
    Cause { why, names: names.len(), codes: sorted_set(names.iter().map(|name| name.code)), places }
}
