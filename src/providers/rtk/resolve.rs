//! Which endpoints a mention means.

use smol_str::SmolStr;

use super::api::Api;
use super::endpoints::{self, Endpoint};
use super::evaluator;
use super::mentions::ApiName;
use super::names::{ENDPOINT_MEMBERS, Naming, endpoint_argument};
use super::sites::SiteForm;
use crate::semantics::{Distance, Value};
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
    let values = name.values(ws, file).ignoring_gaps();
    let mut each = values.iter().filter_map(|value| of_value(ws, file, name, value));
    let mut named = each.next()?;
    for endpoint in each.flat_map(|other| other.endpoints) {
        if !named.endpoints.contains(&endpoint) {
            named.endpoints.push(endpoint);
        }
    }
    Some(named)
}

pub fn of_value(ws: &Snapshot, file: &FilePath, name: &ApiName, value: &Value) -> Option<NamedEndpoints> {
    let (api, member) = (Api::behind(ws, value)?, value.as_external()?);
    let is_argument = name.form == SiteForm::Argument;
    let by_name = |endpoint: &str, is_spelled: bool| {
        (api.look_up(ws, |api| api.endpoint(endpoint)), if is_spelled { Spelling::Endpoint } else { Spelling::Own })
    };
    let (mut endpoints, spelling) = match member.path.iter().map(SmolStr::as_str).collect::<Vec<_>>()[..] {
        [hook] => {
            let naming = Naming::of(ws, file);
            if !naming.may_be_generated(hook) {
                return None;
            }
            let is_spelled = name.text == hook && member.distance != Distance::Rekeyed;
            let endpoints = api.look_up(ws, |api| api.endpoint_of_hook(&naming, hook));
            (endpoints, if is_spelled { Spelling::Hook } else { Spelling::Own })
        }
        ["endpoints", endpoint] => by_name(endpoint, member.distance == Distance::Direct),
        ["endpoints", endpoint, own] if ENDPOINT_MEMBERS.contains(&own) => by_name(endpoint, false),
        ["usePrefetch", endpoint] if is_argument => by_name(endpoint, true),
        ["util", function, endpoint] if is_argument && endpoint_argument(function).is_some() => by_name(endpoint, true),
        _ => return None,
    };
    // A function that makes an api has the endpoints of all its callers. This value came from one call.
    if let Some(call) = member.call().filter(|_| endpoints.len() > 1) {
        let own = endpoints::read(&mut evaluator(ws), &call.with(call.node().arguments().next()?));
        if endpoints.iter().any(|endpoint| own.at(&endpoint.key).is_some()) {
            endpoints.retain(|endpoint| own.at(&endpoint.key).is_some());
        }
    }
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
