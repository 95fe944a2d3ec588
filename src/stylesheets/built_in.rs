//! Knows the members of Sass's built-in modules, such as `sass:math`. `built_in.txt` has a line with each module's
//! name, followed by one `signature | description` line for each member.

use std::sync::LazyLock;

use super::loads::{LoadRule, ModuleLoad};
use super::resolve::Resolver;
use super::{MemberKind, Reference, Site};

pub struct BuiltIn {
    pub module: &'static str,
    pub kind: MemberKind,
    pub name: &'static str,
    /// The signature is shown to the user, as in `div($number1, $number2)` or `$pi`.
    pub signature: &'static str,
    pub description: &'static str,
}

static ALL: LazyLock<Vec<BuiltIn>> = LazyLock::new(|| {
    let (mut all, mut module) = (Vec::new(), "");
    for line in include_str!("built_in.txt").lines().filter(|line| !line.is_empty()) {
        let Some((written, description)) = line.split_once(" | ") else {
            module = line;
            continue;
        };
        let (kind, signature) = match written.strip_prefix("@mixin ") {
            Some(signature) => (MemberKind::Mixin, signature),
            None if written.starts_with('$') => (MemberKind::Variable, written),
            None => (MemberKind::Function, written),
        };
        let name = signature.trim_start_matches('$').split('(').next().unwrap_or_default();
        all.push(BuiltIn { module, kind, name, signature, description });
    }
    all
});

/// Returns the built-in functions, mixins and variables that are in scope at a reference.
pub fn visible(resolver: &Resolver<'_>, site: &Site) -> Vec<&'static BuiltIn> {
    let has_no_namespace = |load: &&ModuleLoad| load.rule == LoadRule::Use { namespace: None };
    let loads: Vec<ModuleLoad> = match site {
        Site::Qualified(namespace) => Vec::from_iter(resolver.load_named(namespace)),
        Site::Global => resolver.sites.loads.iter().filter(has_no_namespace).cloned().collect(),
        _ => Vec::new(),
    };
    loads.iter().flat_map(|load| ALL.iter().filter(|member| member.module == load.specifier)).collect()
}

pub fn resolve(resolver: &Resolver<'_>, reference: &Reference) -> Option<&'static BuiltIn> {
    visible(resolver, &reference.site).into_iter().find(|it| it.kind == reference.kind && it.name == reference.name)
}
