//! The map that Yarn writes in place of `node_modules`. It is read as data, and never run.
//!
//! The `pnp` crate reads the same map, but it opens files itself, where a memo must know each file that it rests on,
//! and it panics on a map that lacks an entry.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use smol_str::SmolStr;

use crate::workspace::{FilePath, Snapshot};

const SCRIPTS: [&str; 2] = [".pnp.cjs", ".pnp.js"];
const DATA: &str = ".pnp.data.json";
/// What stands before the string with the map, in the scripts of Yarn 4 and of Yarn 3.
const OPENINGS: [&str; 2] = ["RAW_RUNTIME_STATE =", "hydrateRuntimeState(JSON.parse("];
const VIRTUAL: &str = "__virtual__";

/// A package's name and its reference, such as `npm:2.3.1`.
type Locator = (SmolStr, SmolStr);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct PnpData {
    package_registry_data: Vec<(Option<String>, Vec<Version>)>,
}

type Version = (Option<String>, Package);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Package {
    package_location: String,
    package_dependencies: Vec<(String, Option<PnpTarget>)>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum PnpTarget {
    Reference(String),
    /// For `"rope": "npm:cord@2"`.
    Alias(String, String),
}

pub struct Map {
    pub script: FilePath,
    folders: FxHashMap<Locator, FilePath>,
    /// For the folder of each package, the packages that it may import.
    dependencies: FxHashMap<FilePath, FxHashMap<SmolStr, Locator>>,
}

impl Map {
    /// The map of a file's project. A package in Yarn's global cache lies outside each project, and takes the map of
    /// a workspace folder.
    pub fn of(ws: &Snapshot, file: &FilePath) -> Option<Arc<Self>> {
        let above = |folder: &FilePath| Option::clone(&ws.memo(folder, Self::in_or_above));
        if file.is_in_archive() {
            ws.roots().iter().find_map(|root| above(&root.folder))
        } else {
            above(&file.folder())
        }
    }

    fn in_or_above(ws: &Snapshot, folder: &FilePath) -> Option<Arc<Self>> {
        let has_manifest = ws.is_file(&folder.join(super::manifest::MANIFEST));
        let mut scripts = SCRIPTS.iter().filter(|_| has_manifest).map(|name| folder.join(name));
        match scripts.find(|script| ws.is_file(script)) {
            Some(script) => Some(Arc::new(Self::read(ws, script))),
            None => Option::clone(&ws.memo(&folder.folders().next()?, Self::in_or_above)),
        }
    }

    fn read(ws: &Snapshot, script: FilePath) -> Self {
        let top = script.folder();
        let text_of = |file: &FilePath| Some(ws.read(file)?.ok()?.text().to_owned());
        let json = text_of(&script).and_then(|text| inlined_json(&text)).or_else(|| text_of(&top.join(DATA)));
        let data = json.and_then(|json| serde_json::from_str::<PnpData>(&json).ok());
        let mut map = Self { script, folders: FxHashMap::default(), dependencies: FxHashMap::default() };
        for (name, versions) in data.into_iter().flat_map(|data| data.package_registry_data) {
            for (reference, package) in versions {
                let folder = top.join(without_virtual_part(package.package_location.trim_end_matches('/')));
                let dependencies = package.package_dependencies.into_iter().filter_map(|(name, target)| {
                    let locator = match target? {
                        PnpTarget::Reference(reference) => (name.as_str().into(), reference.into()),
                        PnpTarget::Alias(real_name, reference) => (real_name.into(), reference.into()),
                    };
                    Some((name.into(), locator))
                });
                map.dependencies.entry(folder.clone()).or_default().extend(dependencies);
                map.folders.extend(name.as_ref().zip(reference).map(|(name, it)| ((name.into(), it.into()), folder)));
            }
        }
        map
    }

    pub fn is_readable(&self) -> bool {
        !self.folders.is_empty()
    }

    /// The folder of the package that a file imports by a name. As in Yarn, what the project's top has is in reach too.
    pub fn package(&self, from: &FilePath, name: &str) -> Option<&FilePath> {
        let own = from.folders().find_map(|folder| self.dependencies.get(&folder));
        let mut tables = own.into_iter().chain(self.dependencies.get(&self.script.folder()));
        self.folders.get(tables.find_map(|table| table.get(name))?)
    }
}

/// Yarn writes the map as one string in single quotes, with a backslash before each line end, quote and backslash.
fn inlined_json(script: &str) -> Option<String> {
    let (_, rest) = OPENINGS.iter().find_map(|opening| script.split_once(opening))?;
    let (mut letters, mut json) = (rest.trim_start().strip_prefix('\'')?.chars(), String::new());
    loop {
        match letters.next()? {
            '\'' => return Some(json),
            '\\' => json.push(letters.next()?),
            letter => json.push(letter),
        }
    }
}

/// A package with peer dependencies has a path of its own for each user. `a/__virtual__/HASH/2/b` is `a/../../b`.
fn without_virtual_part(path: &str) -> String {
    let real = || {
        let (base, rest) = path.split_once(VIRTUAL)?;
        let [_, _hash, levels, inner] = rest.splitn(4, '/').collect::<Vec<_>>()[..] else { return None };
        Some(format!("{base}{}{inner}", "../".repeat(levels.parse::<u8>().ok()?.into())))
    };
    real().unwrap_or_else(|| path.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_virtual_path_leads_to_the_real_one() {
        assert_eq!(without_virtual_part("./.yarn/__virtual__/rope-1a/2/cache/a.zip"), "./.yarn/../../cache/a.zip");
        assert_eq!(without_virtual_part("./.yarn/cache/a.zip"), "./.yarn/cache/a.zip");
    }

    #[test]
    fn the_map_is_taken_out_of_its_string() {
        let script = "const RAW_RUNTIME_STATE =\n'{\\\n\"a\": \"it\\'s\"}';";
        assert_eq!(inlined_json(script).as_deref(), Some("{\n\"a\": \"it's\"}"));
        assert_eq!(inlined_json("const RAW_RUNTIME_STATE = '{"), None);
    }
}
