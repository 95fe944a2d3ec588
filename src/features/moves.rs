//! What has to change before files are moved. The move itself cannot be refused, so what is left is said.

use super::edits::Edits;
use crate::providers::aliases::moves::{self, Move};
use crate::workspace::Snapshot;
use crate::workspace::settings::ProviderName;

pub fn edits(ws: &Snapshot, moves: &[Move]) -> Edits {
    let is_on = |(old, _): &&Move| ws.configuration_of(old).settings.enables(ProviderName::Aliases);
    let (found, gaps) = moves::edits(ws, &moves.iter().filter(is_on).cloned().collect::<Vec<_>>()).into_parts();
    if let Some(gap) = gaps.first() {
        let more = if gaps.len() > 1 { format!(" There are {} such places.", gaps.len()) } else { String::new() };
        ws.notice(format!("{}: a path may still lead to the old place, as {}.{more}", gap.place(ws), gap.why));
    }
    let mut edits = Edits::new();
    found.into_iter().for_each(|(file, edit)| edits.entry(file).or_default().push(edit));
    edits
}
