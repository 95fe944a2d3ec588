//! An answer is what was found, and the places that may hide more.

use super::{Location, Snapshot};
use crate::text::limits::{EVALUATION_STEPS, Exceeded};
use crate::text::names::NamePattern;

/// An answer is complete only if it has no gaps, so code that drops them has to say so with `ignoring_gaps`.
#[must_use]
#[derive(Clone, Debug)]
pub struct Known<T> {
    found: Vec<T>,
    pub gaps: Vec<Gap>,
}

/// A gap is a place that could not be analyzed, so it may hide uses or declarations of some names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Gap {
    pub at: Location,
    pub why: Why,
    /// The names that may be behind it.
    pub may_hide: NamePattern,
    /// This is false if the code behind the gap uses names without writing them, as `Object.values(api.endpoints)` does.
    blocks_rename: bool,
}

/// Each message follows a place, as in "a.js:3: …".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Why {
    #[error("this value is changed in a way that weft-ls cannot analyze")]
    Mutated,
    #[error("a value is passed to code that weft-ls cannot analyze")]
    Escapes,
    #[error("a name is computed here")]
    ComputedKey,
    #[error("weft-ls cannot find every caller that passes this parameter")]
    Parameter,
    #[error("this value is known only at run time")]
    RunTime,
    #[error("this import cannot be resolved")]
    Unresolved,
    #[error("this mixin is not defined in any stylesheet that is loaded here")]
    UnknownMixin,
    #[error("classes are generated here")]
    Generated,
    #[error("this cannot be read")]
    Unreadable,
    #[error("this code is incomplete, or has a syntax that weft-ls does not support")]
    Unparsed,
    #[error("this text has the same name, and weft-ls cannot tell whether it is a use")]
    Unexplained,
    #[error("{0}")]
    Elsewhere(&'static str),
    #[error("nothing imports this file, so weft-ls cannot tell how it is loaded")]
    Unimported,
    #[error("this package may be imported from outside the workspace")]
    Published,
    #[error("this comes from a package that may set or read the name")]
    Library,
    #[error("a package is not installed, so weft-ls cannot see which names it uses")]
    NotInstalled,
    #[error("this belongs to a dependency")]
    Dependency,
    #[error("this file may use it, and is ignored, excluded, linked or outside the workspace")]
    Unlisted,
    #[error("a regular-expression alias may import this file, so some importers may be missed")]
    HiddenImporter,
    #[error("this folder holds more files than `maxFiles` allows")]
    TooManyFiles,
    #[error("analyzing this takes more than {EVALUATION_STEPS} steps, or goes too deep")]
    Budget,
    #[error("{0}")]
    Limit(Exceeded),
}

impl Why {
    /// What the user can do to have the names behind such a gap checked.
    pub fn advice(self) -> &'static str {
        match self {
            Self::NotInstalled => "Install the project's dependencies.",
            Self::Unresolved | Self::UnknownMixin => {
                "Install the package or fix the path. If only your build knows the path, set `aliases` or `styles.loadPaths`."
            }
            Self::RunTime | Self::Parameter | Self::ComputedKey | Self::Mutated => {
                "Give the value a type such as `'a' | 'b'` or a fixed prefix, or write each name in full."
            }
            Self::Escapes => "Pass on single values, such as `styles.card`, instead of the whole object.",
            Self::Unreadable | Self::Unparsed => "Fix the syntax error, or make the file readable.",
            Self::Unimported => "If nothing loads the file, delete it.",
            Self::Published => "If the package is not published, add `\"private\": true` to its package.json.",
            Self::Unlisted => "Add the file to `include`, or open the whole monorepo.",
            Self::TooManyFiles => "Raise `maxFiles`, or `exclude` some folders.",
            Self::Budget | Self::Limit(_) => "Split the file, or `exclude` it if it is generated.",
            Self::Library | Self::Dependency | Self::Generated => {
                "The name is probably in use, so there is nothing to do."
            }
            Self::Unexplained | Self::HiddenImporter | Self::Elsewhere(_) => {
                "Look at each place. If it does not use the name, the name may be unused."
            }
        }
    }
}

/// What would be wrong if a name were behind a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// Nothing declares the name.
    Unknown,
    /// Nothing uses it.
    Unused,
    /// Every place that spells it has been found.
    Renameable,
}

impl Claim {
    /// The one rule for warnings, hints and renames: a claim holds unless a gap may hide the name.
    pub fn obstacle<'a>(self, name: &str, gaps: impl IntoIterator<Item = &'a Gap>) -> Option<&'a Gap> {
        gaps.into_iter().find(|gap| gap.may_hide.matches(name) && (gap.blocks_rename || self != Claim::Renameable))
    }
}

impl Gap {
    /// A gap that may hide any name.
    pub fn new(at: Location, why: Why) -> Self {
        Self { at, why, may_hide: NamePattern::any(), blocks_rename: true }
    }

    pub fn hiding(self, may_hide: NamePattern) -> Self {
        Self { may_hide, ..self }
    }

    pub fn at(self, at: Location) -> Self {
        Self { at, ..self }
    }

    pub fn hiding_name(self, name: &str) -> Self {
        self.hiding(NamePattern::exact(name))
    }

    /// Makes a gap that withholds hints but does not block a rename, as the name is not written behind it.
    pub fn allowing_rename(self) -> Self {
        Self { blocks_rename: false, ..self }
    }

    /// As a message shows it: with the line, unless it is a whole file.
    pub fn place(&self, ws: &Snapshot) -> String {
        let place = if self.at.span.end == 0 { ws.display(&self.at.file) } else { ws.display_line(&self.at) };
        if place.is_empty() { self.at.file.to_string() } else { place }
    }
}

impl<T> Default for Known<T> {
    fn default() -> Self {
        Self::all(Vec::new())
    }
}

impl<T> Known<T> {
    pub fn new(found: Vec<T>, gaps: Vec<Gap>) -> Self {
        Self { found, gaps }
    }

    /// Lends what was found to code that keeps the answer, and with it the gaps. `tests/layers.rs` rejects a call
    /// on a temporary value, such as `ws.search(…).found()`.
    pub fn found(&self) -> &[T] {
        &self.found
    }

    pub fn found_mut(&mut self) -> &mut Vec<T> {
        &mut self.found
    }

    /// This suits an answer that promises no completeness, such as a definition or a completion.
    pub fn ignoring_gaps(self) -> Vec<T> {
        self.found
    }

    /// The same as [`Self::ignoring_gaps`], for an answer that a memo shares.
    pub fn iter_ignoring_gaps(&self) -> std::slice::Iter<'_, T> {
        self.found.iter()
    }

    pub fn into_parts(self) -> (Vec<T>, Vec<Gap>) {
        (self.found, self.gaps)
    }

    pub fn push(&mut self, found: T) {
        self.found.push(found);
    }

    pub fn extend(&mut self, found: impl IntoIterator<Item = T>) {
        self.found.extend(found);
    }

    pub fn retain(&mut self, is_kept: impl FnMut(&T) -> bool) {
        self.found.retain(is_kept);
    }

    pub fn all(found: Vec<T>) -> Self {
        Self { found, gaps: Vec::new() }
    }

    pub fn one(found: T) -> Self {
        Self::all(vec![found])
    }

    pub fn gap(at: Location, why: Why) -> Self {
        Gap::new(at, why).into()
    }

    pub fn is_sure(&self) -> bool {
        self.gaps.is_empty()
    }

    /// The answer, if there is surely just one.
    pub fn only(mut self) -> Option<T> {
        self.found.pop().filter(|_| self.found.is_empty() && self.is_sure())
    }

    pub fn add(&mut self, other: Known<T>) {
        self.found.extend(other.found);
        self.gaps.extend(other.gaps);
    }

    pub fn and(mut self, other: Known<T>) -> Self {
        self.add(other);
        self
    }

    /// What another answer found, keeping its gaps as this one's.
    pub fn absorb<U>(&mut self, other: Known<U>) -> Vec<U> {
        self.gaps.extend(other.gaps);
        other.found
    }

    pub fn map<U>(self, change: impl FnMut(T) -> U) -> Known<U> {
        Known { found: self.found.into_iter().map(change).collect(), gaps: self.gaps }
    }

    /// Asks a further question of each thing that was found.
    pub fn then<U>(self, ask: impl FnMut(T) -> Known<U>) -> Known<U> {
        Known { found: Vec::new(), gaps: self.gaps }.and(self.found.into_iter().map(ask).collect())
    }
}

impl<T: Ord> Known<T> {
    /// In order, each once.
    pub fn sorted(mut self) -> Self {
        self.found.sort();
        self.found.dedup();
        self
    }
}

/// Returns the items in order, each once.
pub fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    Known::all(Vec::from_iter(items)).sorted().found
}

impl<T> From<Gap> for Known<T> {
    fn from(gap: Gap) -> Self {
        Self { found: Vec::new(), gaps: vec![gap] }
    }
}

impl<T> FromIterator<Known<T>> for Known<T> {
    fn from_iter<I: IntoIterator<Item = Known<T>>>(parts: I) -> Self {
        parts.into_iter().reduce(Known::and).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::FilePath;

    #[test]
    fn a_gap_stands_in_the_way_of_the_names_that_it_could_be() {
        let gap = Gap::new(FilePath::new("/a.js").at(Default::default()), Why::ComputedKey);
        let tones = [gap.clone().hiding(NamePattern::exact("tone-").then(&NamePattern::any()))];
        assert!(Claim::Unused.obstacle("tone-calm", &tones).is_some());
        assert!(Claim::Unused.obstacle("title", &tones).is_none());

        let harmless_to_rename = [gap.allowing_rename()];
        assert!(Claim::Unused.obstacle("title", &harmless_to_rename).is_some());
        assert!(Claim::Renameable.obstacle("title", &harmless_to_rename).is_none());
    }
}
