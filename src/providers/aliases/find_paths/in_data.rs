//! The paths in JSON files, and the strings of configs that are paths.

use super::{PathFinder, looks_like_asset};
use crate::project::manifest::MANIFEST;
use crate::project::paths::PathRule;
use crate::project::tooling::is_config;
use crate::project::{is_relative, names_sheet_or_asset};
use crate::syntax::Language;
use crate::syntax::json::{Json, JsonValue};
use crate::text::Span;

/// The fields of package.json that name its own files, by the documentation of npm, Node.js and the bundlers.
const MANIFEST_FIELDS: [&str; 13] = [
    "exports",
    "imports",
    "main",
    "module",
    "browser",
    "types",
    "typings",
    "style",
    "sass",
    "less",
    "bin",
    "files",
    "sideEffects",
];

/// The options that name a folder of sources or assets in Angular, Vite, Nuxt, Sass, Docusaurus and Storybook.
const FOLDER_OPTIONS: [&str; 10] = [
    "input",
    "assets",
    "root",
    "sourceRoot",
    "publicDir",
    "srcDir",
    "includePaths",
    "loadPaths",
    "staticDirectories",
    "staticDirs",
];

impl PathFinder<'_> {
    pub(super) fn json(&mut self) {
        let Some(parsed) = self.ws.json(self.file) else { return };
        let Ok(json) = parsed.as_ref() else { return };
        if self.file.name() == MANIFEST {
            MANIFEST_FIELDS.iter().for_each(|field| self.json_value(json.get(field), field, true));
        }
        self.json_value(json, "", is_config(self.file) || self.file.name() == "weft.json");
    }

    fn json_value(&mut self, json: &Json, key: &str, is_config: bool) {
        let is_asset = |written: &str| looks_like_asset(written) || names_sheet_or_asset(written);
        match &json.value {
            JsonValue::Array(items) => items.iter().for_each(|item| self.json_value(item, key, is_config)),
            JsonValue::Object(members) => members.iter().for_each(|it| self.json_value(&it.value, &it.key, is_config)),
            JsonValue::String(written) if is_config && !written.starts_with('/') => {
                self.config_path(json.span.shrink(1, 1), Some(key))
            }
            JsonValue::String(written) if is_asset(written) => {
                self.add_unchecked(json.span.shrink(1, 1), PathRule::Url)
            }
            _ => {}
        }
    }

    /// A bare word such as `test` is no path, even if a folder has that name, unless its key says so.
    pub(super) fn config_path(&mut self, span: Span, key: Option<&str>) {
        // Jest's `<rootDir>` is the folder of its config.
        let written = span.of(self.text);
        let path = written.strip_prefix("<rootDir>/").unwrap_or(written);
        let has_extension = names_sheet_or_asset(path) || Language::of(path.as_ref()) != Language::Other;
        let has_name = path.contains(char::is_alphanumeric) || is_relative(path) && path.contains('*');
        let is_folder = key.is_some_and(|key| FOLDER_OPTIONS.contains(&key));
        let looks_like_path = path.contains('/') || has_extension || is_folder;
        if has_name && looks_like_path && !path.contains(['\\', ' ', '^']) {
            self.add_glob(Span::locate(self.text, path), PathRule::Config);
        }
    }
}
