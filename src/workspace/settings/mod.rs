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
    /// Whether the server answers at all.
    pub enable: bool,
    /// Providers to turn off.
    pub disable: Vec<ProviderName>,
    /// Globs of the files to search, from the workspace folder; empty for all. A folder that a glob
    /// names outright, as `dist/**` does, is searched even if it is ignored or is build output.
    pub include: Vec<String>,
    /// Globs of files and folders to leave out of searches, on top of `.gitignore`.
    pub exclude: Vec<String>,
    /// The most files to index in a workspace folder.
    pub max_files: usize,
    /// Import prefixes, each with the folders that it stands for, from the workspace folder. Every
    /// folder that holds the imported file is an answer, in order.
    pub aliases: BTreeMap<String, Folders>,
    pub diagnostics: Diagnostics,
    pub lenses: Lenses,
    pub classes: Classes,
    pub styles: Styles,
    pub html: DataFiles,
    pub css: DataFiles,
    pub rtk: Rtk,
    pub outline: Outline,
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
    /// Milliseconds from the last change until problems are worked out again.
    pub delay: u32,
    /// A severity for each diagnostic code that should not have its own.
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
    /// Folders in which Sass and Less look for a bare name, from the workspace folder, for a build that cannot be read.
    pub load_paths: Vec<String>,
    /// What such a build puts before each sheet, by syntax: `scss`, `sass` or `less`.
    pub additional_data: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Classes {
    /// Whether `styles.fooBar` finds `.foo-bar`. Unless this is set, the build's own convention decides.
    pub camel_case: Option<bool>,
    /// Functions that join class names, besides clsx, classnames, cn, cx, twMerge, twJoin and cva.
    pub functions: Vec<String>,
    /// Whether to report global classes that are unknown or unused, and each custom property that is unknown. Leave it off if classes come from
    /// Tailwind or a server.
    pub check_global: bool,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Rtk {
    /// More hook names that each endpoint has, with `{Name}` for its capitalised name, such as `use{Name}Request`.
    pub hook_patterns: Vec<String>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Outline {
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
    /// Custom data files for this language, from the workspace folder.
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
            classes: Classes::default(),
            styles: Styles::default(),
            html: DataFiles::default(),
            css: DataFiles::default(),
            rtk: Rtk::default(),
            outline: Outline::default(),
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
