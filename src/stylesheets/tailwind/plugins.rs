//! The classes that Tailwind's plugins make. A plugin is never run, so its text has to tell.

use smol_str::SmolStr;

use super::catalog::splits;
use crate::project::{libraries, packages};
use crate::syntax::script::Node;
use crate::text::names::words;
use crate::workspace::{FilePath, Snapshot, Why};

/// How the classes of the official plugins start, from their documentation. These need not be installed.
const OFFICIAL: [(&str, &[&str]); 4] = [
    ("@tailwindcss/typography", &["prose", "not-prose", "lead"]),
    (
        "@tailwindcss/forms",
        &["form-input", "form-textarea", "form-select", "form-multiselect", "form-checkbox", "form-radio"],
    ),
    ("@tailwindcss/aspect-ratio", &["aspect"]),
    ("@tailwindcss/container-queries", &["@container"]),
];

/// Code that may add any utility. A preset from a package counts as one.
#[derive(Clone, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Plugin {
    /// The file that names its package, or that holds its code.
    pub file: FilePath,
    /// `None` for one that the project has written itself.
    pub package: Option<SmolStr>,
}

impl Plugin {
    fn official_starts(&self) -> Option<&'static [&'static str]> {
        OFFICIAL.iter().find(|(name, _)| self.package.as_deref() == Some(name)).map(|(_, starts)| *starts)
    }

    /// Returns why the plugin may make a class, or `None` if it cannot.
    pub fn may_make(&self, ws: &Snapshot, name: &str) -> Option<Why> {
        let Some(package) = &self.package else { return Some(Why::Generated) };
        if self.official_starts().is_some() {
            return self.has(ws, name).then_some(Why::Generated);
        }
        // A plugin takes its values from the theme, so its files may have only the start of the name.
        starts_of(name).find_map(|start| libraries::may_use(ws, &self.file, package, start))
    }

    /// Whether it has the very name, as daisyUI has `btn`.
    pub fn has(&self, ws: &Snapshot, name: &str) -> bool {
        if let Some(starts) = self.official_starts() {
            return starts_of(name).any(|start| starts.contains(&start));
        }
        if let Some(package) = &self.package {
            return libraries::has_word(ws, &self.file, package, &[name.to_owned()]);
        }
        let Some(document) = ws.document(&self.file) else { return false };
        let has_class = |string: &str| string.split('.').skip(1).any(|rest| words(rest).next() == Some(name));
        // `matchUtilities({ glow: … })` makes `glow-sm`.
        let is_matched = |node: Node<'_>| {
            let table =
                node.arguments().next().filter(|_| node.callee_name().is_some_and(|it| it.starts_with("match")));
            table.is_some_and(|table| splits(name).any(|(root, _)| table.property(root).is_some()))
        };
        document.script().nodes().any(|node| node.string_value().is_some_and(|it| has_class(&it)) || is_matched(node))
    }

    /// Whether nothing is known of its classes.
    pub fn is_missing(&self, ws: &Snapshot) -> bool {
        let is_installed = |package: &SmolStr| packages::find_package(ws, &self.file, package).is_some();
        self.official_starts().is_none() && !self.package.as_ref().is_none_or(is_installed)
    }
}

fn starts_of(name: &str) -> impl Iterator<Item = &str> {
    splits(name).map(|(root, _)| root).chain([name])
}
