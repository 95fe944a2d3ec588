//! An api: the chain of links behind a variable, and the family that shares its `createApi`.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api_calls::{ApiCall, BaseApi, Hooks, api_call_at, api_calls_in};
use super::endpoints::Endpoint;
use super::names::Naming;
use crate::project::ignored_scripts;
use crate::semantics::{NodeRef, Value};
use crate::syntax::Language;
use crate::text::limits::CHAIN_DEPTH;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Known, Location, Snapshot};

/// What all the links of one api at run time have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ApiRoot {
    /// `createApi`, or the first link whose base cannot be followed.
    Call(NodeRef),
    Package(SmolStr),
}

#[derive(Clone)]
pub struct Api {
    /// From the first link to the one that gives the value; never empty.
    chain: Vec<Arc<ApiCall>>,
}

impl Api {
    pub fn ending_in(ws: &Snapshot, last: Arc<ApiCall>) -> Self {
        let base = |link: &Arc<ApiCall>| match &link.base {
            BaseApi::Call(call) => api_call_at(ws, call),
            _ => None,
        };
        let mut chain: Vec<_> = std::iter::successors(Some(last), base).take(CHAIN_DEPTH).collect();
        chain.reverse();
        Self { chain }
    }

    /// The api that a value is, or is a member of.
    pub fn behind(ws: &Snapshot, value: &Value) -> Option<Self> {
        Some(Self::ending_in(ws, api_call_at(ws, &value.as_external()?.call()?.node_ref())?))
    }

    pub fn all_in(ws: &Snapshot, file: &FilePath) -> Vec<Self> {
        api_calls_in(ws, file).iter().map(|link| Self::ending_in(ws, link.clone())).collect()
    }

    /// The apis whose last links declare the endpoint with this key.
    pub fn declaring(ws: &Snapshot, key: &Location) -> Vec<Self> {
        let declares = |api: &Self| api.last().endpoints.at(key).is_some();
        let own: Vec<_> = Self::all_in(ws, &key.file).into_iter().filter(declares).collect();
        if !own.is_empty() {
            return own;
        }
        inventory(ws, &key.file).iter_ignoring_gaps().filter(|api| declares(api)).cloned().collect()
    }

    pub fn chain(&self) -> &[Arc<ApiCall>] {
        &self.chain
    }

    pub fn first(&self) -> &ApiCall {
        &self.chain[0]
    }

    pub fn last(&self) -> &ApiCall {
        &self.chain[self.chain.len() - 1]
    }

    pub fn root(&self) -> ApiRoot {
        match &self.first().base {
            BaseApi::Package(api) => ApiRoot::Package(api.clone()),
            _ => ApiRoot::Call(self.first().call.clone()),
        }
    }

    /// `None` if its `createApi` is out of sight.
    pub fn hooks(&self) -> Option<&Hooks> {
        match &self.first().base {
            BaseApi::New(hooks) => Some(hooks),
            _ => None,
        }
    }

    /// The endpoints of the chain, in the order of their declaration.
    pub fn endpoints(&self) -> impl DoubleEndedIterator<Item = &Endpoint> {
        self.chain.iter().flat_map(|link| &link.endpoints.all)
    }

    /// The definition that is in force: the first link's, unless a later one overrides it.
    pub fn endpoint(&self, name: &str) -> Option<&Endpoint> {
        self.chain.iter().fold(None, |earlier, link| {
            let own = link.endpoints.named(name).next_back();
            if link.overrides { own.or(earlier) } else { earlier.or(own) }
        })
    }

    /// Of two endpoints that give one hook name, the later wins.
    pub fn endpoint_of_hook(&self, naming: &Naming, hook: &str) -> Option<&Endpoint> {
        let givers = self.chain.iter().flat_map(|link| link.endpoints.giving(naming, hook));
        givers.rev().find_map(|giver| self.endpoint(&giver.name).filter(|in_force| in_force.gives(naming, hook)))
    }

    /// An api for each link that adds to the same object at run time, those of this chain first.
    pub fn family(&self, ws: &Snapshot) -> Vec<Self> {
        let root = self.root();
        let own = (1..=self.chain.len()).rev().map(|length| Self { chain: self.chain[..length].to_vec() });
        let inventory = inventory(ws, &self.last().call.file);
        let mut seen = FxHashSet::default();
        let all = own.chain(inventory.found().iter().filter(|api| api.root() == root).cloned());
        all.filter(|api| seen.insert(api.last().call.clone())).collect()
    }

    /// What `find` gives for this chain or, failing that, for the rest of the family.
    pub fn look_up(&self, ws: &Snapshot, find: impl Fn(&Self) -> Option<&Endpoint>) -> Vec<Endpoint> {
        if let Some(endpoint) = find(self) {
            // One call has a name twice if it has a table for each of several cases.
            let own = self.chain.iter().find(|link| link.endpoints.at(&endpoint.key).is_some());
            return own.into_iter().flat_map(|link| link.endpoints.named(&endpoint.name).rev()).cloned().collect();
        }
        let mut seen = FxHashSet::default();
        self.family(ws).iter().filter_map(find).filter(|endpoint| seen.insert(*endpoint)).cloned().collect()
    }
}

/// An api for each link of a workspace.
pub fn inventory(ws: &Snapshot, from: &FilePath) -> Arc<Known<Api>> {
    // Any path in the project stands for all, so that they share one result.
    ws.memo(&ws.project_of(from).join("package.json"), |ws, from| {
        let words = ["createApi", "baseQuery", "injectEndpoints", "enhanceEndpoints"];
        let found = ws.candidates(from, &words, Language::has_script);
        let apis = found.found().par_flat_map(|file| Api::all_in(ws, file));
        Known::new(apis, found.gaps)
    })
}

/// The apis that the inventory lacks because their files are ignored, as far as `importers` load them.
pub fn ignored_apis(ws: &Snapshot, importers: Vec<FilePath>) -> Vec<Api> {
    ignored_scripts(ws, importers).iter().flat_map(|file| Api::all_in(ws, file)).collect()
}

/// The inventory of all workspace folders.
pub fn workspace_inventory(ws: &Snapshot) -> Option<Arc<Known<Api>>> {
    Some(inventory(ws, &ws.roots().first()?.folder))
}

/// One `createApi`, with all that is injected into it.
pub struct ApiSummary {
    /// Of the variable that holds it.
    pub name: Option<SmolStr>,
    pub file: FilePath,
    pub endpoints: usize,
    /// False if it may have endpoints that cannot be read.
    pub complete: bool,
}

/// The apis of the workspace, by file. One from a package is listed where it is first extended.
pub fn apis(ws: &Snapshot) -> Vec<ApiSummary> {
    let Some(inventory) = workspace_inventory(ws) else { return Vec::new() };
    let summarize = |api: &Api| {
        let family = api.family(ws);
        let tables = || family.iter().map(|api| &api.last().endpoints);
        let names: FxHashSet<_> = tables().flat_map(|table| &table.all).map(|endpoint| &endpoint.name).collect();
        ApiSummary {
            name: api.first().variable.clone(),
            file: api.first().call.file.clone(),
            endpoints: names.len(),
            complete: api.hooks().is_some() && tables().all(|table| table.gaps.is_empty()),
        }
    };
    let mut seen = FxHashSet::default();
    let mut all: Vec<_> = inventory.found().iter().filter(|api| seen.insert(api.root())).map(summarize).collect();
    all.sort_by(|a, b| a.file.cmp(&b.file));
    all
}
