//! A package.json, and the files that its `exports`, `imports` and `main` stand for.

use std::sync::Arc;

use super::alias::{Alias, AliasPattern, BrokenConfig};
use super::packages::folders_from;
use super::{Flavor, without_extension};
use crate::syntax::json::{Json, JsonError, JsonValue, Member};
use crate::syntax::sheet::SheetSyntax;
use crate::workspace::{FilePath, Snapshot};

pub const MANIFEST: &str = "package.json";
pub const DEPENDENCY_SECTIONS: [&str; 4] =
    ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
/// Folders of built files, which a fresh checkout lacks.
const OUTPUT_FOLDERS: [&str; 7] = ["dist", "build", "lib", "out", "es", "esm", "cjs"];
/// What builds keep apart inside such a folder.
const FORMAT_FOLDERS: [&str; 4] = ["es", "esm", "cjs", "src"];

#[derive(Clone)]
pub struct Manifest {
    pub folder: FilePath,
    parsed: Arc<Result<Json, JsonError>>,
}

/// Who asks for a package's file.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub flavor: Flavor,
    /// Whether a condition holds for the importer, if that is known. Asked only where a package names it.
    pub ask: &'a dyn Fn(&str) -> Option<bool>,
}

impl Manifest {
    pub fn at(ws: &Snapshot, folder: &FilePath) -> Option<Self> {
        ws.json(&folder.join(MANIFEST)).map(|parsed| Self { folder: folder.clone(), parsed })
    }

    /// The manifests of the packages that hold a file, nearest first.
    pub fn above(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Self>> {
        ws.memo(&file.folder(), |ws, folder| folders_from(folder).filter_map(|folder| Self::at(ws, &folder)).collect())
    }

    pub fn nearest(ws: &Snapshot, file: &FilePath) -> Option<Self> {
        Self::above(ws, file).first().cloned()
    }

    pub fn file(&self) -> FilePath {
        self.folder.join(MANIFEST)
    }

    /// `null` in a broken manifest.
    pub fn get(&self, key: &str) -> &Json {
        static NOTHING: Json = Json { span: crate::text::Span { start: 0, end: 0 }, value: JsonValue::Null };
        self.parsed.as_ref().as_ref().unwrap_or(&NOTHING).get(key)
    }

    pub fn name(&self) -> Option<&str> {
        self.get("name").as_str()
    }

    pub fn broken(&self, ws: &Snapshot) -> Option<BrokenConfig> {
        self.parsed.is_err().then(|| BrokenConfig::of_json(ws, &self.file()))?
    }

    pub fn dependencies(&self) -> impl Iterator<Item = &Member> {
        DEPENDENCY_SECTIONS.iter().flat_map(|section| self.get(section).members())
    }

    /// The version or place that it asks for a package by.
    pub fn requirement(&self, name: &str) -> Option<&str> {
        self.dependencies().find(|dependency| dependency.key == name)?.value.as_str()
    }

    /// What a `#name` stands for, if `imports` has it.
    pub fn imported(&self, specifier: &str, conditions: Conditions<'_>) -> Option<Vec<String>> {
        self.look_up(self.get("imports"), specifier, conditions)
    }

    /// Where `subpath`, which is empty or starts with a `/`, may be found in this package, best first.
    pub fn exported(&self, subpath: &str, conditions: Conditions<'_>) -> Vec<String> {
        let exports = self.get("exports");
        let mut targets = match self.has_subpaths() {
            true => self.look_up(exports, &format!(".{subpath}"), conditions).unwrap_or_default(),
            false if subpath.is_empty() => self.targets(exports, conditions),
            false => Vec::new(),
        };
        // Sass and Less reach into a package whatever it exports.
        if exports.is_null() || conditions.flavor != Flavor::Script {
            if subpath.is_empty() {
                let fields = entry_fields(conditions.flavor).iter().filter_map(|field| self.get(field).as_str());
                targets.extend(self.places(fields.chain(["index", "src/index"])));
            } else {
                targets.extend(self.places([subpath.trim_start_matches('/')].into_iter()));
            }
        }
        // A bundle is often named after its package, and not after the file that it starts from.
        if subpath.is_empty()
            && conditions.flavor == Flavor::Script
            && let Some(bundle) = targets.iter().position(|target| self.is_own_output(target))
        {
            targets.insert(bundle, self.folder.join("src/index").with_slashes());
        }
        targets
    }

    fn is_own_output(&self, target: &str) -> bool {
        let inside = target.strip_prefix(&self.folder.with_slashes()).and_then(|rest| rest.strip_prefix('/'));
        !self.folder.is_in_dependency() && inside.is_some_and(gives_way_to_source)
    }

    /// Its `imports`, as aliases that hold under any condition.
    pub fn import_aliases(&self) -> Vec<Alias> {
        self.get("imports").members().iter().map(|member| self.alias(&member.key, &member.value)).collect()
    }

    /// The names that other packages reach its files by, if they know it as `name`.
    pub fn export_aliases(&self, name: &str) -> Vec<Alias> {
        let entries = [Flavor::Script, Flavor::Sheet(SheetSyntax::Scss), Flavor::Sheet(SheetSyntax::Less)]
            .into_iter()
            .flat_map(|flavor| self.exported("", Conditions::usual(flavor)));
        let main = Alias::new(AliasPattern::Exact(name.into()), entries.collect(), &self.file());
        let subpaths =
            self.get("exports").members().iter().filter_map(|member| {
                Some(self.alias(&format!("{name}{}", member.key.strip_prefix('.')?), &member.value))
            });
        std::iter::once(main).chain(subpaths).collect()
    }

    fn alias(&self, key: &str, value: &Json) -> Alias {
        let targets = self.targets(value, Conditions::usual(Flavor::Script));
        Alias::new(AliasPattern::starred(key), targets, &self.file())
    }

    fn has_subpaths(&self) -> bool {
        self.get("exports").members().first().is_some_and(|member| member.key.starts_with('.'))
    }

    fn look_up(&self, map: &Json, key: &str, conditions: Conditions<'_>) -> Option<Vec<String>> {
        let plausible = map.members().iter().filter(|member| member.key == key || member.key.contains('*'));
        let entries = plausible.map(|member| (AliasPattern::starred(&member.key), &member.value));
        let matching = entries.filter(|(pattern, _)| pattern.capture(key).is_some());
        let (pattern, value) = matching.min_by_key(|(pattern, _)| pattern.precedence())?;
        Alias::new(pattern, self.targets(value, conditions), &self.file()).rewrite(key)
    }

    /// Those whose conditions hold, in key order. The others follow, for when these are not built yet.
    fn targets(&self, value: &Json, conditions: Conditions<'_>) -> Vec<String> {
        let mut all = Vec::new();
        flatten(value, true, conditions, &mut all);
        let mut targets = Vec::new();
        for wanted in [true, false] {
            let group = all.iter().filter(|(holds, _)| *holds == wanted).map(|(_, target)| *target);
            let (paths, packages): (Vec<_>, Vec<_>) = group.partition(|target| target.starts_with('.'));
            targets.extend(self.places(paths.into_iter()));
            targets.extend(packages.into_iter().map(str::to_owned));
        }
        targets
    }

    /// The paths, with a local package's sources ahead of what is built from them.
    fn places<'a>(&self, paths: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
        let sources = paths.clone().filter(|_| !self.folder.is_in_dependency()).filter_map(source_of);
        let mut all: Vec<String> = paths.map(str::to_owned).collect();
        let first_built = all.iter().position(|path| gives_way_to_source(path)).unwrap_or(all.len());
        all.splice(first_built..first_built, sources);
        all.iter().map(|path| self.folder.join(path).with_slashes()).collect()
    }
}

fn entry_fields(flavor: Flavor) -> &'static [&'static str] {
    match flavor {
        Flavor::Script => &["source", "svelte", "module", "main", "browser", "types", "typings"],
        Flavor::Sheet(SheetSyntax::Less) => &["less", "style", "main"],
        Flavor::Sheet(SheetSyntax::Css) | Flavor::Url => &["style", "main"],
        Flavor::Sheet(_) | Flavor::SassImport => &["sass", "style", "main"],
    }
}

/// Built CSS may have rules that its source only generates, so it counts for as long as it is there.
fn gives_way_to_source(path: &str) -> bool {
    let is_plain_css = path.ends_with(".css") && !path.ends_with(".module.css");
    !is_plain_css && source_of(path).is_some()
}

/// `dist/esm/cart.js` as `src/cart`.
fn source_of(built: &str) -> Option<String> {
    fn below<'a>(path: &'a str, folders: &[&str]) -> Option<&'a str> {
        path.split_once('/').filter(|(first, _)| folders.contains(first)).map(|(_, rest)| rest)
    }
    let rest = below(built.trim_start_matches("./"), &OUTPUT_FOLDERS)?;
    let rest = below(rest, &FORMAT_FOLDERS).unwrap_or(rest);
    let is_script = FilePath::new(rest).language().has_script();
    Some(format!("src/{}", if is_script { without_extension(rest) } else { rest }))
}

/// Each target, with whether its conditions hold. The JSON parser bounds the depth.
fn flatten<'a>(value: &'a Json, holds: bool, conditions: Conditions<'_>, into: &mut Vec<(bool, &'a str)>) {
    match &value.value {
        JsonValue::String(target) => into.push((holds, target)),
        JsonValue::Array(items) => items.iter().for_each(|item| flatten(item, holds, conditions, into)),
        JsonValue::Object(members) => {
            for member in members {
                flatten(&member.value, holds && conditions.hold(&member.key), conditions, into);
            }
        }
        _ => {}
    }
}

impl Conditions<'_> {
    /// For an importer of which nothing is known.
    pub fn usual(flavor: Flavor) -> Self {
        Self { flavor, ask: &|_| None }
    }

    fn hold(self, name: &str) -> bool {
        let is_required = || (self.ask)("require") == Some(true);
        match (name, self.flavor) {
            ("default", _) => true,
            ("import" | "module", Flavor::Script) => !is_required(),
            // Declarations are no place to lead to while there is code.
            ("types", _) => false,
            (_, Flavor::Script) => {
                (self.ask)(name).unwrap_or(matches!(name, "source" | "development" | "browser" | "node" | "svelte"))
            }
            (_, flavor) => entry_fields(flavor).contains(&name),
        }
    }
}
