//! The utilities that each version of Tailwind has before a project adds any.
//!
//! `tests/tools/tailwind.test.js` writes the two tables from the real Tailwind, and fails if they differ from it.
//! Each line is `KIND NAME: WORDS`:
//!
//! ```text
//! name flex:                        `flex` is a utility
//! root bg: color background-image   `bg-KEY` is one for each key of these namespaces of the theme
//! root p: spacing <number>          and so is `p-4`, with any number
//! values bg: auto cover             `bg-auto` and `bg-cover` are utilities
//! keys color: black red-500         the default theme has these keys
//! ```

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

const NUMBER: &str = "<number>";
/// These have no rule of their own. Variants such as `group-hover:` and `dark:` look for them.
const MARKERS: [&str; 3] = ["group", "peer", "dark"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Version {
    Three,
    Four,
}

#[derive(Default)]
pub struct Catalog {
    names: FxHashSet<&'static str>,
    /// Each start of a utility that takes a value, with the namespaces that it reads.
    namespaces: FxHashMap<&'static str, Vec<&'static str>>,
    values: FxHashSet<(&'static str, &'static str)>,
    keys: FxHashSet<(&'static str, &'static str)>,
}

impl Version {
    pub fn catalog(self) -> &'static Catalog {
        static THREE: LazyLock<Catalog> = LazyLock::new(|| Catalog::parse(include_str!("utilities-3.txt")));
        static FOUR: LazyLock<Catalog> = LazyLock::new(|| Catalog::parse(include_str!("utilities-4.txt")));
        match self {
            Self::Three => &THREE,
            Self::Four => &FOUR,
        }
    }
}

impl Catalog {
    fn parse(table: &'static str) -> Self {
        let mut catalog = Self { names: MARKERS.into_iter().collect(), ..Self::default() };
        for (head, words) in table.lines().filter_map(|line| line.split_once(':')) {
            let words = words.split_whitespace();
            match head.split_once(' ') {
                Some(("name", name)) => _ = catalog.names.insert(name),
                Some(("root", root)) => _ = catalog.namespaces.insert(root, words.collect()),
                Some(("values", root)) => catalog.values.extend(words.map(|value| (root, value))),
                Some(("keys", namespace)) => catalog.keys.extend(words.map(|key| (namespace, key))),
                _ => {}
            }
        }
        catalog
    }

    /// `name` has no variant, sign or modifier.
    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name) || splits(name).any(|(root, value)| self.takes(root, value))
    }

    fn takes(&self, root: &str, value: &str) -> bool {
        let Some(namespaces) = self.namespaces.get(root) else { return false };
        let is_number =
            value.starts_with(|c: char| c.is_ascii_digit()) && value.trim_end_matches('%').parse::<f32>().is_ok();
        let is_key = |namespace: &&str| self.keys.contains(&(*namespace, value)) || *namespace == NUMBER && is_number;
        value.starts_with(['[', '(']) || self.values.contains(&(root, value)) || namespaces.iter().any(is_key)
    }

    /// The namespaces of the theme that the utilities with this start read.
    pub fn namespaces_of(&self, root: &str) -> impl Iterator<Item = &'static str> {
        self.namespaces.get(root).into_iter().flatten().copied().filter(|namespace| *namespace != NUMBER)
    }

    pub fn roots(&self) -> impl Iterator<Item = &'static str> {
        self.namespaces.keys().copied()
    }
}

/// Each way to read a name as a start and a value: `border-t-red` is `border` with `t-red`, or `border-t` with `red`.
pub fn splits(name: &str) -> impl Iterator<Item = (&str, &str)> {
    name.match_indices('-').map(|(at, _)| (&name[..at], &name[at + 1..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_utility_needs_a_value_that_its_start_takes() {
        for version in [Version::Three, Version::Four] {
            for name in ["flex", "group", "p-4", "bg-red-500", "border-t-2", "w-[3px]", "rounded-t-lg"] {
                assert!(version.catalog().has(name), "{name}");
            }
            for name in ["card", "text-wrapper", "order-summary", "bg-red-55", "bg"] {
                assert!(!version.catalog().has(name), "{name}");
            }
        }
        assert!(Version::Four.catalog().has("p-37") && !Version::Three.catalog().has("p-37"));
    }
}
