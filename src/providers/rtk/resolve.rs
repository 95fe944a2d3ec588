//! Which endpoints a mention means.

use smol_str::SmolStr;

use super::api::Api;
use super::endpoints::Endpoint;
use super::lead::Distance;
use super::mentions::ApiName;
use super::names::{ENDPOINT_MEMBERS, Naming, endpoint_argument};
use super::sites::Form;
use super::trace::{Trace, trace_layers};
use crate::workspace::{FilePath, Location, Snapshot};

pub struct NamedEndpoints {
    pub api: Api,
    /// Several only if they are declared apart from the api's chain and from each other, or in several layers.
    pub endpoints: Vec<Endpoint>,
    pub spelling: Spelling,
}

/// Whether a mention's text is made from its endpoint's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Endpoint,
    Hook,
    /// The project chose it, even if it looks generated.
    Own,
}

pub fn of_name(ws: &Snapshot, file: &FilePath, name: &ApiName) -> Option<NamedEndpoints> {
    let layers = trace_layers(ws, file, &name.lead);
    let mut meanings = layers.iter().filter_map(|traced| of_trace(ws, file, name, traced));
    let mut meaning = meanings.next()?;
    for endpoint in meanings.flat_map(|other| other.endpoints) {
        if !meaning.endpoints.contains(&endpoint) {
            meaning.endpoints.push(endpoint);
        }
    }
    Some(meaning)
}

pub fn of_trace(ws: &Snapshot, file: &FilePath, name: &ApiName, traced: &Trace) -> Option<NamedEndpoints> {
    let api = Api::behind(ws, traced)?;
    let is_argument = name.form == Form::Argument;
    let named = |endpoint: &str, is_spelt: bool| {
        (api.look_up(ws, |api| api.endpoint(endpoint)), if is_spelt { Spelling::Endpoint } else { Spelling::Own })
    };
    let (endpoints, spelling) = match traced.path.iter().map(SmolStr::as_str).collect::<Vec<_>>()[..] {
        [hook] => {
            let naming = Naming::of(ws, file);
            if !naming.may_be_generated(hook) {
                return None;
            }
            let is_spelt = name.text == hook && traced.distance != Distance::Rekeyed;
            let endpoints = api.look_up(ws, |api| api.endpoint_of_hook(&naming, hook));
            (endpoints, if is_spelt { Spelling::Hook } else { Spelling::Own })
        }
        ["endpoints", endpoint] => named(endpoint, traced.distance == Distance::Direct),
        ["endpoints", endpoint, member] if ENDPOINT_MEMBERS.contains(&member) => named(endpoint, false),
        ["usePrefetch", endpoint] if is_argument => named(endpoint, true),
        ["util", function, endpoint] if is_argument && endpoint_argument(function).is_some() => named(endpoint, true),
        _ => return None,
    };
    (!endpoints.is_empty()).then_some(NamedEndpoints { api, endpoints, spelling })
}

/// The endpoint with this key, then those of its name that it replaces or yields to.
pub fn of_key(ws: &Snapshot, key: &Location) -> Option<NamedEndpoints> {
    let apis = Api::declaring(ws, key);
    let api = apis.first()?.clone();
    let own = api.last().endpoints.at(key)?;
    let mut endpoints = vec![own.clone()];
    let rivals = apis.iter().flat_map(|api| if api.last().overrides { api.family(ws) } else { vec![api.clone()] });
    for rival in rivals {
        for endpoint in rival.chain().iter().flat_map(|link| link.endpoints.named(&own.name)) {
            if !endpoints.contains(endpoint) {
                endpoints.push(endpoint.clone());
            }
        }
    }
    Some(NamedEndpoints { api, endpoints, spelling: Spelling::Endpoint })
}
