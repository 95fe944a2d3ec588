//! Which names are utilities of Tailwind 3 or 4 in a project. Nothing else knows this.

mod additions;
pub mod candidate;
mod catalog;

use std::sync::Arc;

use smol_str::{SmolStr, format_smolstr};

pub use catalog::Version;

use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::{libraries, loaded_sheets, packages};
use crate::syntax::Language;
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why, sorted_set};
use additions::Additions;
use catalog::splits;

const PACKAGE: &str = "tailwindcss";
/// One of these stands in each stylesheet that loads Tailwind or adds to it.
const SIGNS: [&str; 6] = ["tailwindcss", "@tailwind", "@theme", "@utility", "@plugin", "@config"];
const CONFIG_STEM: &str = "tailwind.config.";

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
        *ws.memo(&file.folder(), |ws, folder| {
            let inside = folder.join(MANIFEST);
            Manifest::above(ws, &inside).is_empty() || dependent_manifest(ws, &inside).is_some()
        })
    }

    fn find(ws: &Snapshot, manifest: &FilePath) -> Option<Self> {
        let dependent = dependent_manifest(ws, manifest);
        // Another app of the monorepo may use Tailwind while this one does not.
        let is_in_reach = |file: &FilePath| dependent.is_some() || file.starts_with(manifest.folder());
        let mut sheets = ws.candidates(manifest, &SIGNS, Language::has_sheets).ignoring_gaps();
        sheets.retain(is_in_reach);
        let (mut additions, mut source) = (Additions::default(), None);
        for sheet in &sheets {
            let own = ws.stable_memo(sheet, Additions::of_stylesheet);
            source = source.or(own.version.map(|_| sheet.clone()));
            additions.add(&own);
        }
        let configs = configs(ws, manifest, dependent.as_ref());
        let source = source.or_else(|| configs.first().cloned()).or(dependent.as_ref().map(Manifest::file))?;
        let version = required_version(ws, manifest).or(additions.version);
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
        is_arbitrary_property
            || self.version.catalog().has(name)
            || self.token_of(class).is_some()
            || self.sections_and_keys(name).any(|key| self.additions.theme_keys.contains(&key))
    }

    /// The name that is looked up for a class, if the class has the project's prefix.
    fn utility_in<'a>(&self, class: &'a str) -> Option<&'a str> {
        match self.additions.prefix.as_deref() {
            Some(variant) if variant.ends_with(':') => class.strip_prefix(variant).map(candidate::utility),
            Some(prefix) => candidate::utility(class).strip_prefix(prefix),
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
        // A plugin takes its values from the theme, so its files may have only the start of the name.
        let starts = || splits(name).map(|(root, _)| root).chain([name]);
        self.additions.plugins.iter().find_map(|plugin| {
            let why = match &plugin.package {
                Some(package) => starts().find_map(|it| libraries::may_use(ws, &plugin.named_in, package, it))?,
                None => Why::Generated,
            };
            Some(gap(&plugin.named_in, why))
        })
    }

    /// Where an installed plugin has the very name of a class, as daisyUI has `btn`.
    pub fn plugin_with(&self, ws: &Snapshot, class: &str) -> Option<&FilePath> {
        let words = [self.utility_in(class)?.to_owned()];
        let has_it = |file, package: &str| libraries::has_word(ws, file, package, &words);
        let mut plugins = self.additions.plugins.iter();
        plugins
            .find(|it| it.package.as_ref().is_some_and(|package| has_it(&it.named_in, package)))
            .map(|it| &it.named_in)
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

/// The manifest that depends on Tailwind or on one of its integrations, of the file's package or of an app that uses it.
fn dependent_manifest(ws: &Snapshot, file: &FilePath) -> Option<Manifest> {
    let is_tailwind = |name: &str| {
        name.starts_with("@tailwindcss/") || [PACKAGE, "@nuxtjs/tailwindcss", "@astrojs/tailwind"].contains(&name)
    };
    let depends_on_it = |manifest: &Manifest| manifest.dependencies().any(|entry| is_tailwind(&entry.key));
    let own = Manifest::above(ws, file).iter().find(|manifest| depends_on_it(manifest)).cloned();
    own.or_else(|| packages::dependents(ws, file).into_iter().find(depends_on_it))
}

fn required_version(ws: &Snapshot, file: &FilePath) -> Option<Version> {
    let manifests = Manifest::above(ws, file);
    let requirement = manifests.iter().find_map(|manifest| manifest.requirement(PACKAGE))?;
    let major_of = |version: &str| version.trim_start_matches(['^', '~', '=', 'v']).split('.').next()?.parse().ok();
    // A requirement such as `latest` or `catalog:` has no number.
    let installed = || major_of(Manifest::at(ws, &packages::installed(ws, file, PACKAGE)?)?.get("version").as_str()?);
    let major: u32 = major_of(requirement).or_else(installed)?;
    Some(if major >= 4 { Version::Four } else { Version::Three })
}

/// The nearest `tailwind.config.*`, above the package or above the app that uses it.
fn configs(ws: &Snapshot, manifest: &FilePath, dependent: Option<&Manifest>) -> Vec<FilePath> {
    let in_folder = |folder: FilePath| {
        let (name, _) = ws.list(&folder).into_iter().find(|(name, _)| name.starts_with(CONFIG_STEM))?;
        Some(folder.join(name.as_str()))
    };
    let project = ws.project_of(manifest);
    let above = |file: FilePath| file.folders().take_while(|it| it.starts_with(&project)).find_map(in_folder);
    sorted_set([manifest.clone()].into_iter().chain(dependent.map(Manifest::file)).filter_map(above))
}

/// Whether a stylesheet's import is of Tailwind itself.
pub fn is_own_path(path: &str) -> bool {
    packages::split_name(path).0 == PACKAGE
}
