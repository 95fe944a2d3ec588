//! One file for each tool: how it is recognized, and where its config keeps what.

mod angular;
mod astro;
mod babel;
mod deno;
mod docusaurus;
mod electron_vite;
mod gatsby;
mod jest;
mod metro;
mod next;
mod nuxt;
mod parcel;
mod postcss;
mod react_scripts;
mod rollup;
mod rsbuild;
mod svelte_kit;
mod umi;
mod vite;
mod vue_cli;
mod webpack;

pub use metro::TOOL as METRO;
pub use nuxt::TOOL as NUXT;
pub use postcss::TOOL as POSTCSS;
pub use svelte_kit::TOOL as SVELTE_KIT;
pub use vite::TOOL as VITE;
pub use webpack::{FOLDERS as WEBPACK_FOLDERS, TOOL as WEBPACK};

use super::reader::ConfigReader;
use crate::project::manifest::Manifest;
use crate::semantics::Value;
use crate::syntax::Language;

/// In the order in which their aliases are tried.
pub const ALL: &[&Tool] = &[
    babel::TOOL,
    vite::TOOL,
    vite::VITEST,
    electron_vite::TOOL,
    astro::TOOL,
    svelte_kit::TOOL,
    nuxt::TOOL,
    next::TOOL,
    react_scripts::TOOL,
    vue_cli::TOOL,
    rsbuild::TOOL,
    webpack::TOOL,
    umi::TOOL,
    docusaurus::TOOL,
    gatsby::TOOL,
    gatsby::NODE_API,
    deno::TOOL,
    angular::TOOL,
    angular::PACKAGER,
    parcel::TOOL,
    metro::TOOL,
    rollup::TOOL,
    jest::TOOL,
    postcss::TOOL,
];

/// Reads the options of each build that a config exports.
pub(super) type Read = fn(&mut ConfigReader<'_>, &[Value]);

pub struct Tool {
    pub name: &'static str,
    /// The `vite` of `vite.config.ts` and of `vite.lib.config.js`.
    config_stems: &'static [&'static str],
    /// For configs that are named in another way.
    is_config: fn(&str) -> bool,
    /// Paths of configs whose names are too plain to show the tool.
    pub(super) other_configs: &'static [&'static str],
    /// A key of package.json that may hold the config.
    pub(super) manifest_key: Option<&'static str>,
    /// Packages that build a project which depends on them, with no config at all.
    pub(super) packages: &'static [&'static str],
    pub(super) is_for_browser: bool,
    /// Whether a relative target of an alias counts from the project, and not from each importer.
    pub(super) counts_from_its_folder: bool,
    /// Whether it makes a `url()` in a Sass partial count from that partial.
    pub(super) rebases_sass_urls: bool,
    pub(super) imports: Option<Read>,
    pub(super) styles: Option<Read>,
}

const PLAIN: Tool = Tool {
    name: "",
    config_stems: &[],
    is_config: |_| false,
    other_configs: &[],
    manifest_key: None,
    packages: &[],
    is_for_browser: false,
    counts_from_its_folder: false,
    rebases_sass_urls: false,
    imports: None,
    styles: None,
};
const BUNDLER: Tool = Tool { is_for_browser: true, ..PLAIN };

impl Tool {
    /// The tool that a file is a config of.
    pub fn of(file_name: &str) -> Option<&'static Self> {
        let first = script_stem(file_name).and_then(|stem| stem.split_once('.'));
        let first = first.filter(|(_, rest)| rest.split('.').any(|word| word == "config")).map(|(first, _)| first);
        let is_named = |tool: &&Self| first.is_some_and(|first| tool.config_stems.contains(&first));
        ALL.iter().copied().find(|tool| is_named(tool) || (tool.is_config)(file_name))
    }

    pub fn is_dependency_of(&self, manifest: &Manifest) -> bool {
        self.packages.iter().any(|name| manifest.requirement(name).is_some())
    }

    pub(super) fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().copied().find(|tool| tool.name == name)
    }
}

impl PartialEq for Tool {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// A script's name without its extension and any dot before it.
fn script_stem(file_name: &str) -> Option<&str> {
    let (stem, extension) = file_name.rsplit_once('.')?;
    (matches!(Language::of_extension(extension), Language::Script(_)) && !stem.ends_with(".d"))
        .then(|| stem.trim_start_matches('.'))
}
