//! Which names are utilities of Tailwind 3 or 4 in a project. Nothing else knows this.

mod additions;
pub mod candidate;
mod catalog;
mod plugins;
mod reach;

use std::sync::Arc;

use smol_str::{SmolStr, format_smolstr};

pub use catalog::Version;

use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::{loaded_sheets, packages};
use crate::syntax::Language;
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why, sorted_set};
use additions::Additions;
use catalog::splits;

const PACKAGE: &str = "tailwindcss";
/// One of these stands in each stylesheet that loads Tailwind or adds to it.
const SIGNS: [&str; 7] = ["tailwindcss", "@source", "@tailwind", "@theme", "@utility", "@plugin", "@config"];

#[derive(Hash)]
pub struct Tailwind {
    pub version: Version,
    /// The file that shows Tailwind to be in use.
    pub source: FilePath,
    additions: Additions,
}

impl Tailwind {
    /// Returns `None` if Tailwind does not build the file's package. Finding out searches the workspace.
    pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Option<Self>> {
        let package = Manifest::nearest(ws, file).map_or_else(|| ws.project_of(file), |manifest| manifest.folder);
        ws.stable_memo(&package.join(MANIFEST), Self::find)
    }

    /// A quick test for work that is done on each keystroke. It fails where there is a package.json, and Tailwind is
    /// run without being among its dependencies.
    pub fn is_likely(ws: &Snapshot, file: &FilePath) -> bool {
        let is_dependency = |ws: &Snapshot, manifest: &FilePath| {
            reach::related_packages(ws, manifest).iter().any(reach::depends_on_tailwind)
        };
        Manifest::nearest(ws, file).is_none_or(|manifest| *ws.memo(&manifest.file(), is_dependency))
    }

    fn find(ws: &Snapshot, manifest: &FilePath) -> Option<Self> {
        let related = reach::related_packages(ws, manifest);
        let dependents: Vec<&Manifest> = related.iter().filter(|it| reach::depends_on_tailwind(it)).collect();
        let is_in_reach = |file: &FilePath| {
            Manifest::nearest(ws, file).is_none_or(|own| related.iter().any(|other| other.folder == own.folder))
        };
        let mut sheets = ws.candidates(manifest, &SIGNS, Language::has_sheets).ignoring_gaps();
        sheets.retain(is_in_reach);
        let (mut additions, mut source) = (Additions::default(), None);
        for sheet in &sheets {
            let own = ws.stable_memo(sheet, Additions::of_stylesheet);
            source = source.or(own.version.map(|_| sheet.clone()));
            additions.add(&own);
        }
        let users = [manifest.clone()].into_iter().chain(dependents.iter().map(|it| it.file()));
        let configs = sorted_set(users.filter_map(|user| reach::config_above(ws, &user)));
        let source = source.or_else(|| configs.first().cloned()).or(dependents.first().map(|it| it.file()))?;
        let version = related.iter().find_map(|it| required_version(ws, it)).or(additions.version);
        let version = version.unwrap_or(if configs.is_empty() { Version::Four } else { Version::Three });

        // Version 4 reads only the configs that a stylesheet names.
        let found_by_name = configs.into_iter().filter(|_| version == Version::Three);
        for config in sorted_set(found_by_name.chain(additions.configs.clone())) {
            additions.add(&ws.stable_memo(&config, Additions::of_config));
        }
        let own_folder = packages::installed(ws, manifest, PACKAGE);
        for sheet in loaded_sheets::of_packages(ws, manifest).iter() {
            if own_folder.as_ref().is_none_or(|folder| !sheet.starts_with(folder)) {
                additions.add(&ws.stable_memo(sheet, Additions::of_stylesheet));
            }
        }
        Some(Self { version, source, additions })
    }

    /// Whether Tailwind or its theme surely makes a rule for a class. The classes of `@utility` are in the stylesheets.
    pub fn is_utility(&self, class: &str) -> bool {
        let Some(name) = self.utility_in(class) else { return false };
        let is_arbitrary_property = name.starts_with('[') && name.contains(':');
        // In `aspect-16/9`, what follows the slash is no modifier.
        let is_fraction =
            name.strip_prefix("aspect-").is_some_and(|it| it.parse::<f32>().is_ok()) && class.contains('/');
        let takes_fraction = is_fraction && self.version == Version::Four;
        if is_arbitrary_property || takes_fraction || self.version.catalog().has(name) {
            return true;
        }
        self.token_of(class).is_some()
            || self.sections_and_keys(name).any(|key| self.additions.theme_keys.contains(&key))
    }

    /// The name that is looked up for a class, if the class has the project's prefix.
    fn utility_in<'a>(&self, class: &'a str) -> Option<&'a str> {
        match self.additions.prefix.as_deref() {
            Some(variant) if variant.ends_with(':') => class.strip_prefix(variant).map(candidate::utility),
            Some(prefix) => Some(candidate::utility(class).strip_prefix(prefix)?.trim_start_matches('-')),
            None => Some(candidate::utility(class)),
        }
    }

    /// The places of a config's theme in which a utility's value may be. Version 4 takes a config's names too.
    fn sections_and_keys(&self, name: &str) -> impl Iterator<Item = (SmolStr, SmolStr)> {
        let sections = |root| Version::Three.catalog().namespaces_of(root);
        // A key named `DEFAULT` makes the bare utility, and `maxWidth` has a `screen-` key for each screen.
        let whole = sections(name).map(|section| (section.into(), SmolStr::default()));
        let screen = name.strip_prefix("max-w-screen-").map(|key| ("screens".into(), key.into()));
        let split = splits(name).flat_map(move |(root, key)| sections(root).map(move |it| (it.into(), key.into())));
        split.chain(whole).chain(screen)
    }

    /// Where a class may be made although [`Self::is_utility`] does not know it: by a plugin, or by a part of the
    /// theme that cannot be determined.
    pub fn may_make(&self, ws: &Snapshot, class: &str) -> Option<Gap> {
        let name = self.utility_in(class).unwrap_or(candidate::utility(class));
        let gap = |file: &FilePath, why| Gap::new(file.at(Span::default()), why).hiding_name(class);
        if self.sections_and_keys(name).any(|(section, _)| self.additions.open_sections.contains(&section)) {
            return Some(gap(&self.source, Why::Generated));
        }
        self.additions.plugins.iter().find_map(|plugin| Some(gap(&plugin.file, plugin.may_make(ws, name)?)))
    }

    /// Where a plugin has the very name of a class, as daisyUI has `btn`.
    pub fn plugin_with(&self, ws: &Snapshot, class: &str) -> Option<&FilePath> {
        let name = self.utility_in(class)?;
        self.additions.plugins.iter().find(|plugin| plugin.has(ws, name)).map(|plugin| &plugin.file)
    }

    /// Where a plugin is named that is not installed.
    pub fn missing_plugin(&self, ws: &Snapshot) -> Option<&FilePath> {
        self.additions.plugins.iter().find(|plugin| plugin.is_missing(ws)).map(|plugin| &plugin.file)
    }

    /// Whether a package that Tailwind scans may have one of some classes.
    pub fn is_in_scanned_package(&self, ws: &Snapshot, classes: &[String]) -> bool {
        self.additions.scanned.iter().any(|place| {
            let Some(package) = Manifest::nearest(ws, &place.join(MANIFEST)) else { return true };
            let words = ws.package_words(&package.folder);
            Option::as_ref(&words).is_none_or(|words| classes.iter().any(|class| words.has(class)))
        })
    }

    /// The name under which a token reaches the page, if that is another: `--tw-color-brand` with `prefix(tw)`.
    pub fn prefixed(&self, token: &str) -> Option<String> {
        Some(format!("--{}-{}", self.additions.prefix.as_ref()?.strip_suffix(':')?, token.strip_prefix("--")?))
    }

    /// Whether Tailwind's own rules declare or read a custom property.
    pub fn has_own_property(&self, name: &str) -> bool {
        let is_of_theme = || {
            let is_default = |utility: &String| self.version.catalog().has(utility);
            name == "--spacing" || name.starts_with("--default-") || self.utilities_of(name).iter().any(is_default)
        };
        let is_prefixed = self.prefixed("--").is_some_and(|start| name.starts_with(&start));
        name.starts_with("--tw-") || is_prefixed || self.version == Version::Four && is_of_theme()
    }

    pub fn has_tokens(&self) -> bool {
        !self.additions.tokens.is_empty()
    }

    /// The custom properties of `@theme`.
    pub fn tokens(&self) -> impl Iterator<Item = &SmolStr> {
        self.additions.tokens.iter()
    }

    /// The token that a class gets its value from, and the part of the class that is the token's key:
    /// `--color-brand` and `brand` for `hover:bg-brand/50`.
    pub fn token_of<'a>(&self, class: &'a str) -> Option<(&SmolStr, &'a str)> {
        splits(self.utility_in(class)?).find_map(|(root, key)| {
            let token = |namespace| self.additions.tokens.get(&format_smolstr!("--{namespace}-{key}"));
            // The longer namespace wins, as `--background-color-x` does over `--color-x`.
            Some((self.namespaces_of(root).filter_map(token).max_by_key(|token| token.len())?, key))
        })
    }

    fn namespaces_of(&self, root: &str) -> impl Iterator<Item = &str> {
        let own = self.additions.readers.iter().filter(move |(start, _)| start == root).map(|(_, it)| it.as_str());
        own.chain(Version::Four.catalog().namespaces_of(root).map(|namespace| -> &str { namespace }))
    }

    /// The utilities that a token of this name makes, whether or not the project has that token.
    pub fn utilities_of(&self, token: &str) -> Vec<String> {
        let own = self.additions.readers.iter().map(|(root, _)| root.as_str());
        let of_root = |root: &str| {
            let keys =
                self.namespaces_of(root).filter_map(|it| token.strip_prefix("--")?.strip_prefix(it)?.strip_prefix('-'));
            keys.map(|key| format!("{root}-{key}")).collect::<Vec<_>>()
        };
        sorted_set(own.chain(Version::Four.catalog().roots().map(|root| -> &str { root })).flat_map(of_root))
    }
}

fn required_version(ws: &Snapshot, manifest: &Manifest) -> Option<Version> {
    let (requirement, file) = (manifest.requirement(PACKAGE)?, &manifest.file());
    let major_of = |version: &str| version.trim_start_matches(['^', '~', '=', 'v']).split('.').next()?.parse().ok();
    // A requirement such as `latest` or `catalog:` has no number.
    let installed = || major_of(Manifest::at(ws, &packages::installed(ws, file, PACKAGE)?)?.get("version").as_str()?);
    let major: u32 = major_of(requirement).or_else(installed)?;
    Some(if major >= 4 { Version::Four } else { Version::Three })
}

/// Whether a stylesheet's import is of Tailwind itself.
pub fn is_own_path(path: &str) -> bool {
    packages::split_name(path).0 == PACKAGE
}
