//! The names that RTK Query makes from an endpoint's, and those of its own that we look for.

use smol_str::{SmolStr, format_smolstr};

use crate::text::names::{capitalize, uncapitalize};
use crate::workspace::{FilePath, Snapshot};

const PLACEHOLDER: &str = "{Name}";

pub const EXTENDING_FUNCTIONS: [&str; 2] = ["injectEndpoints", "enhanceEndpoints"];

/// What `api.endpoints.x` has.
pub const ENDPOINT_MEMBERS: [&str; 14] = [
    "initiate",
    "select",
    "matchPending",
    "matchFulfilled",
    "matchRejected",
    "useQuery",
    "useQueryState",
    "useQuerySubscription",
    "useLazyQuery",
    "useLazyQuerySubscription",
    "useMutation",
    "useInfiniteQuery",
    "useInfiniteQueryState",
    "useInfiniteQuerySubscription",
];

/// The functions of an api that take the name of an endpoint, each with the position of that argument.
pub const NAMING_FUNCTIONS: [(&str, usize); 11] = [
    ("usePrefetch", 0),
    ("prefetch", 0),
    ("updateQueryData", 0),
    ("upsertQueryData", 0),
    ("patchQueryData", 0),
    ("removeQueryData", 0),
    ("upsertQueryEntries", 0),
    ("getRunningQueryThunk", 0),
    ("getRunningMutationThunk", 0),
    ("selectCachedArgsForQuery", 1),
    ("selectEntriesForEndpoint", 1),
];

pub fn endpoint_argument(function: &str) -> Option<usize> {
    NAMING_FUNCTIONS.iter().find(|(name, _)| *name == function).map(|(_, position)| *position)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
pub enum EndpointKind {
    #[strum(to_string = "query")]
    Query,
    #[strum(to_string = "mutation")]
    Mutation,
    #[strum(to_string = "infinite query")]
    InfiniteQuery,
    /// Made by code that cannot be read, so it may have the hooks of any kind.
    #[strum(to_string = "endpoint")]
    Unknown,
}

impl EndpointKind {
    pub fn built_by(method: &str) -> Option<Self> {
        match method {
            "query" => Some(Self::Query),
            "mutation" => Some(Self::Mutation),
            "infiniteQuery" => Some(Self::InfiniteQuery),
            _ => None,
        }
    }

    /// The hooks that RTK's React module makes.
    pub fn patterns(self) -> &'static [HookPattern] {
        static ALL: [HookPattern; 4] = [
            HookPattern::fixed("use", "Query"),
            HookPattern::fixed("useLazy", "Query"),
            HookPattern::fixed("use", "Mutation"),
            HookPattern::fixed("use", "InfiniteQuery"),
        ];
        match self {
            Self::Query => &ALL[..2],
            Self::Mutation => &ALL[2..3],
            Self::InfiniteQuery => &ALL[3..],
            Self::Unknown => &ALL,
        }
    }
}

/// What stands around an endpoint's capitalised name in the name of a hook.
#[derive(Clone, Debug)]
pub struct HookPattern {
    prefix: SmolStr,
    suffix: SmolStr,
}

impl HookPattern {
    const fn fixed(prefix: &'static str, suffix: &'static str) -> Self {
        Self { prefix: SmolStr::new_static(prefix), suffix: SmolStr::new_static(suffix) }
    }

    pub fn hook(&self, endpoint: &str) -> SmolStr {
        format_smolstr!("{}{}{}", self.prefix, capitalize(endpoint), self.suffix)
    }

    /// What a name has in the place of an endpoint's.
    pub fn middle<'a>(&self, hook: &'a str) -> Option<&'a str> {
        hook.strip_prefix(&*self.prefix)?.strip_suffix(&*self.suffix).filter(|middle| !middle.is_empty())
    }

    pub fn gives(&self, endpoint: &str, hook: &str) -> bool {
        let mut letters = endpoint.chars();
        let capitalized = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters);
        self.middle(hook).is_some_and(|middle| middle.chars().eq(capitalized))
    }
}

/// Whether RTK's React module could have made this name.
pub fn has_generated_shape(name: &str) -> bool {
    EndpointKind::Unknown.patterns().iter().any(|pattern| pattern.middle(name).is_some())
}

/// How hooks are named in a project: by RTK, and by the setting `rtk.hookPatterns`.
pub struct Naming {
    pub custom: Vec<HookPattern>,
}

impl Naming {
    pub fn of(ws: &Snapshot, file: &FilePath) -> Self {
        let parse = |pattern: &String| {
            let parts = pattern.split_once(PLACEHOLDER).filter(|(_, suffix)| !suffix.contains(PLACEHOLDER));
            if parts.is_none() {
                ws.notice(format!("`{pattern}` in `rtk.hookPatterns` is ignored: it must hold `{PLACEHOLDER}` once."));
            }
            parts.map(|(prefix, suffix)| HookPattern { prefix: prefix.into(), suffix: suffix.into() })
        };
        Self { custom: ws.configuration_of(file).settings.rtk.hook_patterns.iter().filter_map(parse).collect() }
    }

    pub fn patterns(&self, kind: EndpointKind) -> impl Iterator<Item = &HookPattern> {
        kind.patterns().iter().chain(&self.custom)
    }

    pub fn hooks(&self, endpoint: &str, kind: EndpointKind) -> impl Iterator<Item = SmolStr> {
        self.patterns(kind).map(move |pattern| pattern.hook(endpoint))
    }

    /// The pattern by which an endpoint has this hook.
    pub fn pattern_of(&self, endpoint: &str, kind: EndpointKind, hook: &str) -> Option<&HookPattern> {
        self.patterns(kind).find(|pattern| pattern.gives(endpoint, hook))
    }

    /// The names that an endpoint could have, if it gives this hook.
    pub fn endpoints_for(&self, hook: &str) -> Vec<String> {
        let middles = self.patterns(EndpointKind::Unknown).filter_map(|pattern| pattern.middle(hook));
        middles.flat_map(|middle| [middle.to_owned(), uncapitalize(middle)]).collect()
    }

    pub fn may_be_generated(&self, name: &str) -> bool {
        self.patterns(EndpointKind::Unknown).any(|pattern| pattern.middle(name).is_some())
    }

    /// Whether a name may stand for a hook, which an import or a destructuring may have renamed.
    pub fn may_be_hook(&self, name: &str) -> bool {
        let follows_convention =
            name.strip_prefix("use").is_some_and(|rest| rest.starts_with(|c: char| !c.is_ascii_lowercase()));
        follows_convention || self.custom.iter().any(|pattern| pattern.middle(name).is_some())
    }
}
