//! How much of a project is checked in full, and which places cost the rest.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::providers::{TracksUses, with_providers};
use crate::workspace::{FilePath, Gap, Snapshot};

pub struct Coverage {
    /// What is counted, such as "module".
    pub unit: &'static str,
    pub total: usize,
    pub fully_checked: usize,
    /// Each with the number of units that it affects, the costliest first.
    pub causes: Vec<(Gap, usize)>,
}

pub fn coverage(ws: &Snapshot, files: &[&FilePath]) -> Vec<Coverage> {
    macro_rules! from_each {
        (; [$($provider:ty,)*]) => { vec![$(coverage_of::<$provider>(ws, files)),*] };
    }
    with_providers!(TracksUses, from_each!())
}

fn coverage_of<P: TracksUses>(ws: &Snapshot, files: &[&FilePath]) -> Coverage {
    let is_read = |file: &&&FilePath| P::reads(file.language()) && ws.configuration_of(file).settings.enables(P::NAME);
    let units: Vec<Vec<Gap>> = files.par_iter().filter(is_read).flat_map_iter(|file| P::coverage(ws, file)).collect();
    let mut counts = FxHashMap::<Gap, usize>::default();
    for gaps in &units {
        let places: FxHashSet<Gap> = gaps.iter().map(|gap| Gap::new(gap.at.clone(), gap.why)).collect();
        places.into_iter().for_each(|gap| *counts.entry(gap).or_default() += 1);
    }
    let mut causes = Vec::from_iter(counts);
    causes.sort_by_cached_key(|(gap, count)| (std::cmp::Reverse(*count), gap.at.clone(), gap.why.to_string()));
    let fully_checked = units.iter().filter(|gaps| gaps.is_empty()).count();
    Coverage { unit: P::UNIT, total: units.len(), fully_checked, causes }
}
