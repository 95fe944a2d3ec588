//! Settings: one typed struct, from which the schema and the reference page are made.

mod codes;
#[cfg(test)]
mod generated;
mod neighbours;
mod scope;
mod sources;

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use codes::{Code, Severity};
pub use neighbours::Answer;
pub use sources::{FILE_NAME, VSCODE_FILE};

/// The settings of weft-ls, in `weft.json` or in the editor's `weft` section.
#[derive(Clone, Debug, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Settings {
    /// Set this to `false` to turn weft-ls off.
    pub enable: bool,
    /// Parts of weft-ls to turn off. `members` is Sass and Less members, and `variables` is custom properties.
    pub disable: Vec<ProviderName>,
    /// Globs of the files to search, relative to the workspace folder. If you set this, only these files are searched.
    /// To search an ignored folder or build output, name it directly: `dist/**`.
    pub include: Vec<String>,
    /// Globs of files and folders to leave out of searches, on top of `.gitignore`.
    pub exclude: Vec<String>,
    /// The most files to index in a workspace folder.
    pub max_files: usize,
    /// Import prefixes and their folders, relative to the workspace folder. If several folders have the
    /// imported file, Go to Definition lists them in this order.
    pub aliases: BTreeMap<String, Folders>,
    pub diagnostics: Diagnostics,
    pub lenses: Lenses,
    pub classes: ClassSettings,
    pub styles: Styles,
    pub html: DataFiles,
    pub css: DataFiles,
    pub rtk: RtkSettings,
    pub outline: OutlineSettings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum ProviderName {
    Aliases,
    Classes,
    #[serde(alias = "custom_data", alias = "custom-data")]
    CustomData,
    Members,
    Outline,
    Packages,
    Rtk,
    Variables,
}

#[derive(Clone, Debug, Deserialize, Serialize, JsonSchema)]
#[serde(untagged, expecting = "expected a folder or a list of folders")]
pub enum Folders {
    One(String),
    Many(Vec<String>),
}

#[derive(Clone, Debug, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Diagnostics {
    /// Whether to report problems.
    pub enable: bool,
    /// Milliseconds from the last change until the file is checked again.
    pub delay: u32,
    /// Changes the severity of a diagnostic code, or turns it off.
    pub severity: BTreeMap<Code, Severity>,
}

#[derive(Clone, Debug, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Lenses {
    /// Whether to show code lenses.
    pub enable: bool,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Styles {
    /// Load paths for Sass and Less, relative to the workspace folder. Set this if weft-ls cannot read them from
    /// your bundler's config.
    pub load_paths: Vec<String>,
    /// The text that your bundler puts before each stylesheet, if weft-ls cannot read it from the config. The keys
    /// are `scss`, `sass` or `less`.
    pub additional_data: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct ClassSettings {
    /// Whether `styles.fooBar` finds `.foo-bar`. By default, weft-ls follows your bundler.
    pub camel_case: Option<bool>,
    /// Functions that join class names, besides clsx, classnames, cn, cx, twMerge, twJoin, cva and tv.
    pub functions: Vec<String>,
    /// Whether to report global classes and custom properties that are unknown or unused. Leave it off if a
    /// server adds classes to your pages.
    pub check_global: bool,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct RtkSettings {
    /// More hook names that each endpoint has, with `{Name}` for its capitalized name, such as `use{Name}Request`.
    pub hook_patterns: Vec<String>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct OutlineSettings {
    /// Symbols, folding and selection ranges: `true` for every language, or a list of languages.
    pub enable: Languages,
}

#[derive(Clone, Debug, Deserialize, Serialize, JsonSchema)]
#[serde(untagged, expecting = "expected true, false or a list of languages")]
pub enum Languages {
    All(bool),
    Only(Vec<String>),
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct DataFiles {
    /// Custom data files for this language, relative to the workspace folder.
    pub custom_data: Vec<String>,
}

impl Settings {
    /// Whether a key, or the first part of a dotted one, is a setting's.
    pub fn has_key(key: &str) -> bool {
        let first = key.split('.').next().unwrap_or_default();
        serde_json::to_value(Self::default()).is_ok_and(|all| all.get(first).is_some())
    }

    pub fn enables(&self, provider: ProviderName) -> bool {
        self.enable && !self.disable.contains(&provider)
    }

    pub fn severity(&self, code: Code, usual: Severity) -> Severity {
        self.diagnostics.severity.get(&code).copied().unwrap_or(usual)
    }
}

impl Folders {
    pub fn as_slice(&self) -> &[String] {
        match self {
            Folders::One(folder) => std::slice::from_ref(folder),
            Folders::Many(folders) => folders,
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            enable: true,
            disable: Vec::new(),
            include: Vec::new(),
            exclude: Vec::new(),
            max_files: 200_000,
            aliases: BTreeMap::new(),
            diagnostics: Diagnostics::default(),
            lenses: Lenses::default(),
            classes: ClassSettings::default(),
            styles: Styles::default(),
            html: DataFiles::default(),
            css: DataFiles::default(),
            rtk: RtkSettings::default(),
            outline: OutlineSettings::default(),
        }
    }
}

impl Default for Diagnostics {
    fn default() -> Self {
        Self { enable: true, delay: 200, severity: BTreeMap::new() }
    }
}

impl Default for Lenses {
    fn default() -> Self {
        Self { enable: true }
    }
}

impl Default for Languages {
    fn default() -> Self {
        Self::All(false)
    }
}
