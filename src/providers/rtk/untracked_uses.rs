//! The places that may use an endpoint without writing its name. `matches` judges those that do write it.
//!
//! An endpoint's name is a word of the code, never data. So once each place that has the name has been
//! looked at, an api that escapes may still use the endpoint, but cannot be broken by its rename.

use super::api::Api;
use super::api_calls::Hooks;
use super::endpoints::Endpoint;
use super::escapes::reach;
use super::names::Naming;
use crate::project::packages;
use crate::text::Span;
use crate::workspace::{Gap, Snapshot, Why};

pub fn find(ws: &Snapshot, endpoints: &[&Endpoint]) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for (api, own) in by_api(ws, endpoints) {
        let naming = Naming::of(ws, &api.last().call.file);
        for gap in reach(ws, &api).gaps.iter().filter(|gap| !gap.may_hide.is_any()) {
            let hidden = own.iter().filter(|it| it.spellings(&naming).iter().any(|word| gap.may_hide.matches(word)));
            gaps.extend(hidden.map(|endpoint| gap.clone().hiding_name(&endpoint.name)));
        }
        gaps.extend(wide_gaps(ws, &api));
    }
    gaps.sort_by(|a, b| a.at.cmp(&b.at));
    gaps
}

pub fn by_api<'a>(ws: &Snapshot, endpoints: &[&'a Endpoint]) -> Vec<(Api, Vec<&'a Endpoint>)> {
    let mut groups: Vec<(Api, Vec<&Endpoint>)> = Vec::new();
    for endpoint in endpoints {
        for api in Api::declaring(ws, &endpoint.key) {
            match groups.iter_mut().find(|(other, _)| other.root() == api.root()) {
                Some((_, own)) => own.push(endpoint),
                None => groups.push((api, vec![endpoint])),
            }
        }
    }
    groups
}

/// Those that may hide a use of any endpoint.
fn wide_gaps(ws: &Snapshot, api: &Api) -> Vec<Gap> {
    let (file, first) = (&api.last().call.file, api.first());
    // Without its `createApi`, neither its other users nor the names of its hooks are known.
    let unknown_hooks = match api.hooks() {
        None => Some(Why::Unresolved),
        Some(Hooks::Any) if Naming::of(ws, file).custom.is_empty() => Some(Why::RunTime),
        Some(_) => None,
    };
    let mut gaps = Vec::from_iter(unknown_hooks.map(|why| Gap::new(first.call.file.at(first.span), why)));
    gaps.extend(packages::publisher(ws, file).map(|manifest| Gap::new(manifest.at(Span::default()), Why::Published)));
    gaps.extend(reach(ws, api).leaks().cloned());
    gaps.into_iter().map(Gap::allowing_rename).collect()
}
