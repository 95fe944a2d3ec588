//! Says which of several files runs, in a hover and in a lens.

use crate::project::layers::{Counterparts, LayerRole, counterparts, stacks};
use crate::project::{Resolution, Route};
use crate::providers::{Lens, LensAction};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

/// What a hover says of one of the files that a specifier leads to.
pub fn label(ws: &Snapshot, importer: &FilePath, resolution: &Resolution, file: &FilePath) -> Option<String> {
    let is_first = resolution.files.iter().position(|layer| layer == file)? == 0;
    let has_rivals = resolution.files.len() > 1;
    if !resolution.route.is_layered() {
        let is_chosen = resolution.route == Route::Setting && has_rivals && is_first;
        return is_chosen.then(|| "first of the folders that are set".into());
    }
    let stacks = stacks(ws, importer);
    let places = stacks.iter().filter_map(|stack| Some((stack.layer_of(ws, file)?.1, stack.noun)));
    let innermost = places.max_by_key(|(layer, _)| layer.folder.as_os_str().len());
    let (role, noun) = innermost.map_or((LayerRole::Base, "template"), |(layer, noun)| (layer.role, noun));
    Some(match (role, resolution.route, is_first) {
        (LayerRole::Variant, ..) => "override, wins where its layer is built".into(),
        (_, Route::Variants, _) => has_rivals.then(|| "base, used where no layer overrides it".into())?,
        (LayerRole::Override, Route::Layers { base_wins: true }, false) => {
            "override, which the build does not take for this import".into()
        }
        (LayerRole::Override, ..) => "override, wins the build".into(),
        (LayerRole::Base, _, true) => format!("base {noun}, wins the build"),
        (LayerRole::Base, _, false) => format!("base {noun}, overridden"),
    })
}

pub fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    let Counterparts { below, above } = counterparts(ws, file);
    let lens = |verb: &str, other: &FilePath| Lens {
        span: Span::default(),
        title: format!("{verb} {}", ws.display(other)),
        action: LensAction::Open,
        targets: vec![other.at(Span::default())],
    };
    let below = below.iter().map(|other| lens("Overrides", other));
    below.chain(above.iter().map(|other| lens("Overridden by", other))).collect()
}
