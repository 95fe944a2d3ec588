//! Where data files are announced.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::formats::{self, DataFormat};
use super::model::Data;
use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::packages::find_package;
use crate::syntax::json::Json;
use crate::workspace::settings::VSCODE_FILE;
use crate::workspace::{FilePath, Snapshot};

/// Each with whether VS Code's own servers read it.
const SETTINGS: [(&str, DataFormat, bool); 6] = [
    ("html.customData", DataFormat::HtmlData, true),
    ("html.experimental.customData", DataFormat::HtmlData, false),
    ("html.contributedCustomData", DataFormat::HtmlData, true),
    ("css.customData", DataFormat::CssData, true),
    ("css.experimental.customData", DataFormat::CssData, false),
    ("css.contributedCustomData", DataFormat::CssData, true),
];
const SUFFIXES: [(&str, DataFormat); 2] =
    [(".html-data.json", DataFormat::HtmlData), (".css-data.json", DataFormat::CssData)];
/// Where a package describes a tag several times, the first of these is the one shown.
const PACKAGE_KEYS: [(&str, DataFormat); 9] = [
    ("vueTypes", DataFormat::VueTypes),
    ("customElements", DataFormat::CustomElements),
    ("web-types", DataFormat::WebTypes),
    ("contributes.html.customData", DataFormat::HtmlData),
    ("contributes.css.customData", DataFormat::CssData),
    ("contributes.html.experimental.customData", DataFormat::HtmlData),
    ("contributes.css.experimental.customData", DataFormat::CssData),
    ("vetur.tags", DataFormat::VeturTags),
    ("vetur.attributes", DataFormat::VeturAttributes),
];
const MANIFEST_NAME: &str = "custom-elements.json";
/// What packages call the data that they ship and do not announce.
const USUAL_NAMES: [(&str, DataFormat); 8] = [
    (MANIFEST_NAME, DataFormat::CustomElements),
    ("web-types.json", DataFormat::WebTypes),
    ("html.html-data.json", DataFormat::HtmlData),
    ("html-data.json", DataFormat::HtmlData),
    ("vscode.html-custom-data.json", DataFormat::HtmlData),
    ("css.css-data.json", DataFormat::CssData),
    ("css-data.json", DataFormat::CssData),
    ("vscode.css-custom-data.json", DataFormat::CssData),
];

#[derive(Clone)]
pub struct DataSource {
    pub file: FilePath,
    pub format: DataFormat,
    pub origin: DataOrigin,
    /// The attributes file of Vetur's tags.
    companion: Option<FilePath>,
    /// Whether the editor's own server for the language has loaded it too.
    pub is_read_by_editor: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DataOrigin {
    Setting(&'static str),
    /// The setting holds the data itself.
    Inline(&'static str),
    FileName,
    /// Nobody announces the file, but it has the usual name. With the package that it is in.
    Guess(Option<SmolStr>),
    Package {
        name: SmolStr,
        folder: FilePath,
        key: &'static str,
    },
}

impl DataSource {
    fn new(ws: &Snapshot, file: &FilePath, format: DataFormat, origin: DataOrigin) -> Self {
        Self { file: ws.real_path(file), format, origin, companion: None, is_read_by_editor: false }
    }

    /// `None` if the file cannot be opened.
    pub fn load(&self, ws: &Snapshot) -> Option<Arc<Data>> {
        match self.origin {
            DataOrigin::Inline(key) => Some(formats::load_inline(ws, &self.file, key)),
            _ => formats::load(ws, &self.file, self.format, self.companion.as_ref()),
        }
    }

    /// Such a file may be stale or of another format, so it only suggests.
    pub fn is_guess(&self) -> bool {
        matches!(self.origin, DataOrigin::Guess(_))
    }

    /// Why [`Self::load`] gave nothing.
    pub fn absence(&self, ws: &Snapshot) -> &'static str {
        match ws.kind(&self.file) {
            Some(_) if ws.is_folder(&self.file) => "is a folder",
            Some(_) => "cannot be read",
            None => "does not exist",
        }
    }

    /// Whether an import of `specifier` takes something from the library that this describes.
    pub fn describes_module(&self, specifier: &str) -> bool {
        let (DataOrigin::Package { name, .. } | DataOrigin::Guess(Some(name))) = &self.origin else { return false };
        let library = DataFormat::of_data_package(name).map_or_else(|| name.to_string(), |(_, library)| library);
        !library.is_empty()
            && specifier.strip_prefix(&library).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }
}

impl fmt::Display for DataOrigin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DataOrigin::Setting(key) | DataOrigin::Inline(key) => write!(out, "the setting `{key}`"),
            DataOrigin::FileName | DataOrigin::Guess(_) => write!(out, "its file name"),
            DataOrigin::Package { name, key, .. } if name.is_empty() => write!(out, "`{key}` in package.json"),
            DataOrigin::Package { name, key, .. } => write!(out, "`{key}` in the package.json of {name}"),
        }
    }
}

/// The folder whose sources serve a file: that of its package, or else its workspace folder.
pub fn scope_of(ws: &Snapshot, file: &FilePath) -> FilePath {
    let project = ws.project_of(file);
    let package = Manifest::nearest(ws, file).map(|manifest| manifest.folder);
    package.filter(|folder| folder.starts_with(&project)).unwrap_or(project)
}

/// The packages that a file lies in, nearest first. One above the workspace folder counts only if
/// there is none in it.
pub fn packages_around(ws: &Snapshot, file: &FilePath) -> Vec<Manifest> {
    let project = ws.project_of(file);
    let above = Manifest::above(ws, file);
    let count = above.iter().take_while(|manifest| manifest.folder.starts_with(&project)).count();
    above.iter().take(count.max(1)).cloned().collect()
}

/// All sources of a scope, the nearest to the user first.
pub fn in_scope(ws: &Snapshot, scope: &FilePath) -> Vec<DataSource> {
    let inside = scope.join(MANIFEST);
    let (project, packages) = (ws.project_of(&inside), packages_around(ws, &inside));
    let mut sources = in_settings(ws, &project);
    sources.extend(ws.memo(&project, by_file_name).iter().cloned());
    sources.extend(packages.iter().flat_map(|package| announced_by(ws, package)));
    for package in &packages {
        sources.extend(ws.memo(&package.folder, of_dependencies).iter().cloned());
    }
    sources.sort_by_key(DataSource::is_guess);
    let mut seen = FxHashSet::default();
    sources.retain(|source| seen.insert((source.file.clone(), source.format)));
    sources
}

/// The source that a file is, if it is one. Needs no list of files.
pub fn of_file(ws: &Snapshot, file: &FilePath) -> Option<DataSource> {
    let mut sources = in_settings(ws, &ws.project_of(file));
    sources.extend(Manifest::above(ws, file).iter().flat_map(|package| announced_by(ws, package)));
    sources.into_iter().find(|source| source.file == *file).or_else(|| named_as_data(ws, file))
}

fn in_settings(ws: &Snapshot, project: &FilePath) -> Vec<DataSource> {
    let settings = &ws.configuration(project).settings;
    let source = |path: &str, format, key| {
        let file = project.join(path.trim_start_matches("${workspaceFolder}/").replace('\\', "/"));
        DataSource::new(ws, &file, format, DataOrigin::Setting(key))
    };
    let mut sources = Vec::new();
    for (key, format, is_current) in SETTINGS {
        let flag = if format == DataFormat::HtmlData { "html.builtinServer" } else { "css.builtinServer" };
        let is_read_by_editor = is_current && ws.foreign_setting(project, flag).iter().any(|on| on.to_serde() == true);
        for entry in ws.foreign_setting(project, key).iter().flat_map(Json::items) {
            match entry.as_str() {
                Some(address) if address.contains("://") && is_read_by_editor => {}
                Some(address) if address.contains("://") => {
                    ws.notice(format!("`{key}` names {address}, which is not loaded: only paths of files are read."));
                }
                Some(path) => sources.push(DataSource { is_read_by_editor, ..source(path, format, key) }),
                // Lua has one empty table for lists and objects.
                None if entry.to_serde() == serde_json::json!({}) => {}
                None if !entry.members().is_empty() => {
                    let origin = DataOrigin::Inline(key);
                    sources.push(DataSource { file: project.join(VSCODE_FILE), origin, ..source("", format, key) });
                }
                None => ws.notice(format!("An entry of `{key}` is ignored, as it is neither a path nor data.")),
            }
        }
    }
    sources.extend(settings.html.custom_data.iter().map(|path| source(path, DataFormat::HtmlData, "html.customData")));
    sources.extend(settings.css.custom_data.iter().map(|path| source(path, DataFormat::CssData, "css.customData")));
    sources
}

fn by_file_name(ws: &Snapshot, project: &FilePath) -> Vec<DataSource> {
    let index = ws.index(&project.join(MANIFEST));
    let named = index.files.iter().filter_map(|file| named_as_data(ws, file));
    named.filter(|source| ws.root_of(&source.file).is_none_or(|root| root.folder == *project)).collect()
}

fn named_as_data(ws: &Snapshot, file: &FilePath) -> Option<DataSource> {
    let path = file.as_os_str().as_encoded_bytes();
    let ends_with =
        |suffix: &str| path[path.len().saturating_sub(suffix.len())..].eq_ignore_ascii_case(suffix.as_bytes());
    if ends_with(MANIFEST_NAME) && file.name() == MANIFEST_NAME {
        return Some(DataSource::new(ws, file, DataFormat::CustomElements, DataOrigin::Guess(None)));
    }
    let (_, format) = SUFFIXES.into_iter().find(|(suffix, _)| ends_with(suffix))?;
    Some(DataSource::new(ws, file, format, DataOrigin::FileName))
}

fn of_dependencies(ws: &Snapshot, package: &FilePath) -> Vec<DataSource> {
    let Some(manifest) = Manifest::at(ws, package) else { return Vec::new() };
    let folders = manifest.dependencies().filter_map(|name| find_package(ws, &manifest.file(), &name.key));
    let of_package = |found: Manifest| {
        Some(announced_by(ws, &found)).filter(|sources| !sources.is_empty()).unwrap_or_else(|| shipped_by(ws, &found))
    };
    folders.filter_map(|folder| Manifest::at(ws, &folder)).flat_map(of_package).collect()
}

fn shipped_by(ws: &Snapshot, manifest: &Manifest) -> Vec<DataSource> {
    let folders = [manifest.folder.clone(), manifest.folder.join("dist")].into_iter().filter(|it| ws.is_folder(it));
    let files = folders.flat_map(|folder| USUAL_NAMES.map(|(name, format)| (folder.join(name), format)));
    let origin = DataOrigin::Guess(manifest.name().map(SmolStr::new));
    files
        .filter(|(file, _)| ws.is_file(file))
        .map(|(file, format)| DataSource::new(ws, &file, format, origin.clone()))
        .collect()
}

fn announced_by(ws: &Snapshot, manifest: &Manifest) -> Vec<DataSource> {
    let (name, folder) = (manifest.name().unwrap_or_default(), &manifest.folder);
    let source = |path: &str, key, format| {
        let origin = DataOrigin::Package { name: name.into(), folder: folder.clone(), key };
        DataSource::new(ws, &folder.join(path.trim_start_matches('/')), format, origin)
    };
    let mut sources = Vec::new();
    for (key, format) in PACKAGE_KEYS {
        let mut parts = key.split('.');
        let top = manifest.get(parts.next().unwrap_or_default());
        sources.extend(parts.fold(top, Json::get).strings().map(|path| source(path, key, format)));
    }
    if let Some((format, _)) = DataFormat::of_data_package(name).filter(|_| sources.is_empty()) {
        let main = manifest.get("main").as_str().filter(|main| main.ends_with(".json"));
        sources.push(source(main.unwrap_or("index.json"), "main", format));
    }
    let attributes =
        sources.iter().find(|source| source.format == DataFormat::VeturAttributes).map(|found| found.file.clone());
    for tags in sources.iter_mut().filter(|source| source.format == DataFormat::VeturTags) {
        tags.companion = attributes.clone();
    }
    sources
}
