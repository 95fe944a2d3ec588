//! One shape for the aliases of every tool.

use std::fmt;
use std::path::Path;

use regex::Regex;

use super::probe::Probing;
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot, may_serve_tests};

/// What one config says about bare specifiers.
#[derive(Clone, Debug, Default)]
pub struct AliasTable {
    /// Only the first that matches is used.
    pub aliases: Vec<Alias>,
    /// Folders whose files go by bare names, each with the config that says so.
    pub roots: Vec<(FilePath, FilePath)>,
    pub probing: Probing,
    pub broken: Vec<BrokenConfig>,
    /// Whether it joins the configs of several builds, so that no target of an alias hides another.
    pub has_several_builds: bool,
}

#[derive(Clone, Debug)]
pub struct Alias {
    pub pattern: AliasPattern,
    /// Absolute paths, or bare specifiers.
    pub targets: Vec<String>,
    /// False if only running the config could tell all the targets.
    pub is_sure: bool,
    /// `None` for the editor's settings.
    pub source: Option<FilePath>,
    pub reach: Reach,
}

/// The files in which an alias holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reach {
    All,
    /// Tests and their helpers, for a test runner's alias.
    Tests,
    /// All but those in the folders of other builds.
    Outside(Vec<FilePath>),
}

#[derive(Clone, Debug)]
pub enum AliasPattern {
    Exact(String),
    /// The whole specifier, or all of it up to a `/`.
    Prefix(String),
    /// What stands before and after a `*`.
    Wildcard(String, String),
    Regex(Regex),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BrokenConfig {
    pub file: FilePath,
    pub span: Span,
    /// Such as "it is not valid JSON: Expected comma".
    pub cause: String,
}

impl AliasTable {
    pub fn matching(&self, specifier: &str, importer: &FilePath) -> Option<(&Alias, Vec<String>)> {
        self.aliases
            .iter()
            .find_map(|alias| Some((alias, alias.rewrite(specifier).filter(|_| alias.holds_in(importer))?)))
    }
}

impl Alias {
    pub fn new(pattern: AliasPattern, targets: Vec<String>, source: &FilePath) -> Self {
        Self { pattern, targets, is_sure: true, source: Some(source.clone()), reach: Reach::All }
    }

    fn holds_in(&self, file: &FilePath) -> bool {
        match &self.reach {
            Reach::All => true,
            Reach::Outside(folders) => !folders.iter().any(|folder| file.starts_with(folder)),
            Reach::Tests => self.source.as_ref().is_some_and(|config| may_serve_tests(file, &config.folder())),
        }
    }

    /// What a specifier becomes by each target, if it matches.
    pub fn rewrite(&self, specifier: &str) -> Option<Vec<String>> {
        let rest = self.pattern.capture(specifier)?;
        let by_target = |target: &String| match &self.pattern {
            AliasPattern::Exact(_) => target.clone(),
            AliasPattern::Prefix(_) => format!("{}{rest}", target.trim_end_matches('/')),
            AliasPattern::Wildcard(..) => target.replace('*', rest),
            AliasPattern::Regex(regex) => regex.replace(specifier, target).into_owned(),
        };
        Some(self.targets.iter().map(by_target).collect())
    }

    /// The specifiers that would be rewritten to `path`. A regular expression gives none.
    pub fn specifiers_for<'a>(&'a self, path: &'a str) -> impl Iterator<Item = String> + 'a {
        // Most aliases lead to other folders, which the start of the target shows at once.
        let may_lead_there = move |target: &&String| {
            let fixed = target.split('*').next().unwrap_or_default();
            path.starts_with(fixed.rsplit_once('/').map_or("", |(folder, _)| folder))
        };
        let spellings = self
            .targets
            .iter()
            .filter(may_lead_there)
            .flat_map(|target| [target.as_str(), super::without_extension(target)]);
        spellings.filter_map(move |target| {
            let target = target.trim_end_matches('/');
            match &self.pattern {
                AliasPattern::Exact(name) => (target == path).then(|| name.clone()),
                AliasPattern::Prefix(name) => after_segments(path, target).map(|rest| format!("{name}{rest}")),
                AliasPattern::Wildcard(before, after) => {
                    Some(format!("{before}{}{after}", AliasPattern::starred(target).capture(path)?))
                }
                AliasPattern::Regex(_) => None,
            }
        })
    }

    /// Whether it is a regular expression that may lead to `path` from a specifier with another last segment.
    pub fn may_hide(&self, path: &str) -> bool {
        let AliasPattern::Regex(regex) = &self.pattern else { return false };
        let opens_after_slash = regex.as_str().ends_with('/') || regex.as_str().contains("/(");
        self.targets.iter().filter(|target| Path::new(target).is_absolute()).any(|target| {
            // `$&` puts the whole name back.
            if target.ends_with("/${0}") {
                return false;
            }
            // What stands before the first group and after the last.
            let (head, groups) = target.split_once("${").unwrap_or((target, ""));
            let tail = groups.rsplit('}').next().unwrap_or_default();
            let Some(open) = path.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail)) else { return false };
            let has_whole_name = open.contains('/') || head.ends_with('/') && opens_after_slash;
            !(tail.is_empty() && has_whole_name)
        })
    }
}

impl AliasPattern {
    /// A key of tsconfig's `paths`, or of a package's `exports` or `imports`.
    pub fn starred(key: &str) -> Self {
        match key.split_once('*') {
            Some((before, after)) => Self::Wildcard(before.into(), after.into()),
            None => Self::Exact(key.into()),
        }
    }

    /// A bundler's key, or one of the `aliases` setting.
    pub fn prefix(key: &str) -> Self {
        Self::Prefix(key.trim_end_matches("/*").trim_end_matches('/').into())
    }

    /// The part of a specifier that the pattern leaves open, if it matches.
    pub fn capture<'a>(&self, specifier: &'a str) -> Option<&'a str> {
        match self {
            Self::Exact(name) => (name == specifier).then_some(""),
            Self::Prefix(name) => after_segments(specifier, name),
            Self::Wildcard(before, after) => specifier.strip_prefix(before.as_str())?.strip_suffix(after.as_str()),
            Self::Regex(regex) => regex.find(specifier).map(|found| &specifier[found.end()..]),
        }
    }

    /// Sorts an exact key first, and then the longest prefix.
    pub fn precedence(&self) -> std::cmp::Reverse<(usize, usize)> {
        std::cmp::Reverse(match self {
            Self::Exact(_) => (usize::MAX, 0),
            Self::Prefix(name) => (name.len(), 0),
            Self::Wildcard(before, after) => (before.len(), after.len()),
            Self::Regex(_) => (0, 0),
        })
    }

    /// Whether it matches names that it says nothing about, as `*` and `@*` match those of packages.
    pub fn is_broad(&self) -> bool {
        match self {
            Self::Wildcard(before, _) => before.len() < 2,
            Self::Regex(regex) => !regex.as_str().starts_with('^') || !regex.as_str().contains('/'),
            Self::Exact(_) | Self::Prefix(_) => false,
        }
    }
}

impl PartialEq for AliasPattern {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) | (Self::Prefix(a), Self::Prefix(b)) => a == b,
            (Self::Wildcard(a, x), Self::Wildcard(b, y)) => a == b && x == y,
            (Self::Regex(a), Self::Regex(b)) => a.as_str() == b.as_str(),
            _ => false,
        }
    }
}

impl fmt::Display for AliasPattern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(name) | Self::Prefix(name) => out.write_str(name),
            Self::Wildcard(before, after) => write!(out, "{before}*{after}"),
            Self::Regex(regex) => write!(out, "/{regex}/"),
        }
    }
}

impl BrokenConfig {
    /// What is wrong with a JSON file, if anything is.
    pub fn of_json(ws: &Snapshot, file: &FilePath) -> Option<Self> {
        let parsed = ws.json(file)?;
        let error = parsed.as_ref().as_ref().err()?;
        Some(Self { file: file.clone(), span: error.span, cause: format!("it is not valid JSON: {error}") })
    }

    pub fn message(&self) -> String {
        format!("Aliases from this file may be missing, as {}.", self.cause)
    }

    /// Tells the user, unless the file is a dependency's.
    pub fn announce(&self, ws: &Snapshot) {
        if !self.file.is_in_dependency() {
            ws.notice_about(&self.file, &self.message());
        }
    }
}

/// What follows `prefix` in `path`, if that is nothing or starts with a `/`.
pub fn after_segments<'a>(path: &'a str, prefix: &str) -> Option<&'a str> {
    path.strip_prefix(prefix).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}
