use std::path::{Path, PathBuf};

use globset::{Glob, GlobBuilder, GlobSet};

/// The `include` and `exclude` settings, compiled. Paths count from the workspace folder, and are
/// worked out only if there is a glob to match.
#[derive(Default)]
pub struct FileScope {
    include: GlobSet,
    exclude: GlobSet,
    /// What each `include` glob says before its first wildcard.
    named: Vec<PathBuf>,
}

impl FileScope {
    pub fn new(include: &[String], exclude: &[String]) -> Self {
        let compile = |patterns: &[String]| {
            GlobSet::new(patterns.iter().flat_map(|pattern| globs(pattern).unwrap_or_default())).unwrap_or_default()
        };
        let fixed_part = |pattern: &String| {
            pattern
                .trim_start_matches("./")
                .split('/')
                .take_while(|part| !part.contains(['*', '?', '[', '{']))
                .collect()
        };
        Self { include: compile(include), exclude: compile(exclude), named: include.iter().map(fixed_part).collect() }
    }

    pub fn includes<'a>(&self, file: impl Fn() -> &'a Path) -> bool {
        self.include.is_empty() || self.include.is_match(file())
    }

    pub fn excludes<'a>(&self, path: impl Fn() -> &'a Path) -> bool {
        !self.exclude.is_empty() && self.exclude.is_match(path())
    }

    /// Whether an `include` glob leads into this path by name.
    pub fn names<'a>(&self, path: impl Fn() -> &'a Path) -> bool {
        self.named.iter().any(|named| named.starts_with(path()))
    }
}

/// As in `.gitignore`, a pattern without a slash holds at any depth, and a folder stands for all below it.
pub(super) fn globs(pattern: &str) -> Result<Vec<Glob>, globset::Error> {
    let anywhere = if pattern.trim_end_matches('/').contains('/') { "" } else { "**/" };
    let path = pattern.trim_start_matches("./").trim_end_matches("/**").trim_matches('/');
    ["", "/**"]
        .iter()
        .map(|below| GlobBuilder::new(&format!("{anywhere}{path}{below}")).literal_separator(true).build())
        .collect()
}
