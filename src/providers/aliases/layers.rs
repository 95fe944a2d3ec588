//! Says which of several files runs, in a hover and in a lens.

use crate::project::layers::{Layout, counterparts};
use crate::project::{Resolution, Route};
use crate::providers::{Lens, LensAction};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

/// What a hover says of one of the files that a specifier leads to.
pub fn standing(ws: &Snapshot, importer: &FilePath, resolution: &Resolution, file: &FilePath) -> Option<&'static str> {
    let is_first = resolution.files.iter().position(|layer| layer == file)? == 0;
    let has_rivals = resolution.files.len() > 1;
    let is_override = || Layout::of(ws, importer).is_override(ws, file);
    match resolution.route {
        Route::Template { base_wins } => Some(match (is_override(), is_first) {
            (true, _) if base_wins => "override, which the build does not take for this import",
            (true, _) => "override, wins the build",
            (false, true) => "base template, wins the build",
            (false, false) => "base template, overridden",
        }),
        Route::Variants if is_override() => Some("override, wins where its layer is built"),
        Route::Variants if has_rivals => Some("base, used where no layer overrides it"),
        Route::Setting if has_rivals && is_first => Some("first of the folders that are set"),
        _ => None,
    }
}

pub fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    let Some(counterparts) = counterparts(ws, file) else { return Vec::new() };
    let (verb, count) = if counterparts.is_override { ("Overrides", 1) } else { ("Overridden by", usize::MAX) };
    let lens = |other: &FilePath| Lens {
        span: Span::default(),
        title: format!("{verb} {}", ws.display(other)),
        action: LensAction::Open,
        targets: vec![other.at(Span::default())],
    };
    counterparts.others.iter().take(count).map(lens).collect()
}
