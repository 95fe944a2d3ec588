//! Merges the places that settings come from. A bad entry costs only itself.

use std::sync::Arc;

use serde_json::Value;

use super::Settings;
use super::neighbours::Neighbours;
use super::scope::{self, FileScope};
use crate::syntax::json::{Json, JsonValue, Member};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub const FILE_NAME: &str = "weft.json";
pub const VSCODE_FILE: &str = ".vscode/settings.json";
/// Keys of the `weft` section that are the editor client's business, and the schema link of a file.
const FOREIGN_KEYS: [&str; 3] = ["server", "trace", "$schema"];

/// The settings in force in a workspace folder.
pub struct Configuration {
    pub settings: Settings,
    pub origins: Vec<SettingOrigin>,
    pub problems: Vec<Problem>,
    pub(super) neighbours: Neighbours,
    pub(in crate::workspace) scope: FileScope,
}

/// A key that was set, and who set it last.
pub struct SettingOrigin {
    pub key: String,
    pub value: Value,
    /// `None` for the editor's settings.
    pub file: Option<FilePath>,
}

pub struct Problem {
    /// `None` for the editor's settings.
    pub file: Option<FilePath>,
    pub span: Span,
    pub message: String,
}

impl Snapshot {
    /// The settings for a file: those of its workspace folder.
    pub fn configuration_of(&self, file: &FilePath) -> Arc<Configuration> {
        self.configuration(&self.project_of(file))
    }

    pub fn configuration(&self, project: &FilePath) -> Arc<Configuration> {
        self.memo(project, load)
    }

    /// Another tool's setting, such as `html.customData`: its value in `.vscode/settings.json` and
    /// in the editor, where each has one.
    pub fn foreign_setting(&self, project: &FilePath, key: &str) -> Vec<Json> {
        let file = self.json(&project.join(VSCODE_FILE));
        let editor = Json::from_serde(self.editor_settings(project));
        let sources = file.as_deref().into_iter().flatten().chain([&editor]);
        sources.filter_map(|source| look_up(source, key)).cloned().collect()
    }

    fn editor_settings(&self, project: &FilePath) -> &Value {
        self.root_of(project).map_or(&self.view().editor_settings, |root| &root.editor_settings)
    }
}

/// Keys may be nested, dotted or both.
fn look_up<'a>(json: &'a Json, key: &str) -> Option<&'a Json> {
    json.members().iter().rev().find_map(|member| match key.strip_prefix(member.key.as_str())? {
        "" => Some(&member.value).filter(|value| !value.is_null()),
        rest => look_up(&member.value, rest.strip_prefix('.')?),
    })
}

fn load(ws: &Snapshot, project: &FilePath) -> Configuration {
    let mut merger =
        Merger { merged: Value::Object(Default::default()), file: None, origins: Vec::new(), problems: Vec::new() };
    merger.add_file(ws, project.join(VSCODE_FILE), true);
    merger.file = None;
    merger.add_section(&Json::from_serde(ws.editor_settings(project)));
    merger.add_file(ws, project.join(FILE_NAME), false);
    for problem in &merger.problems {
        match &problem.file {
            Some(file) => ws.notice_about(file, &problem.message),
            None => ws.notice(format!("The editor's settings: {}", problem.message)),
        }
    }
    let settings: Settings = serde_json::from_value(merger.merged).unwrap_or_default();
    let scope = FileScope::new(&settings.include, &settings.exclude);
    let neighbours = Neighbours::read(&ws.editor_settings(project)["neighbours"]);
    Configuration { settings, origins: merger.origins, problems: merger.problems, neighbours, scope }
}

struct Merger {
    merged: Value,
    /// The source being read.
    file: Option<FilePath>,
    origins: Vec<SettingOrigin>,
    problems: Vec<Problem>,
}

impl Merger {
    fn add_file(&mut self, ws: &Snapshot, file: FilePath, has_sections: bool) {
        let Some(parsed) = ws.json(&file) else { return };
        self.file = Some(file);
        match &*parsed {
            Ok(json) if has_sections => self.add_section(json),
            Ok(json) => self.add(&[], json.span, json),
            Err(error) => {
                self.refuse(error.span, format!("no setting of this file applies, as it is not valid JSON: {error}"))
            }
        }
    }

    fn add_section(&mut self, sections: &Json) {
        for Member { key, key_span, value } in sections.members() {
            if let Some(("weft", path)) =
                key.split('.').collect::<Vec<_>>().split_first().map(|(first, rest)| (*first, rest))
            {
                self.add(path, *key_span, value);
            }
        }
    }

    fn add(&mut self, path: &[&str], key_span: Span, value: &Json) {
        match &value.value {
            _ if path.first().is_some_and(|key| FOREIGN_KEYS.contains(key)) => {}
            JsonValue::Null => {}
            JsonValue::Object(members)
                if path.len() < 4 && !(members.is_empty() && self.check(path, value).is_err()) =>
            {
                for member in members {
                    // An alias may hold a dot.
                    let parts = member.key.splitn(if path == ["aliases"] { 1 } else { 4 }, '.');
                    self.add(&path.iter().copied().chain(parts).collect::<Vec<_>>(), member.key_span, &member.value);
                }
            }
            // Lua has one empty table for lists and objects.
            JsonValue::Array(items)
                if items.is_empty()
                    && self.check(path, &Json::from_serde(&Value::Object(Default::default()))).is_ok() => {}
            JsonValue::Array(items)
                if self.check(path, &Json { span: value.span, value: JsonValue::Array(Vec::new()) }).is_ok() =>
            {
                let list = |items| Json { span: value.span, value: JsonValue::Array(items) };
                let mut good = Vec::new();
                for item in items {
                    match self.check(path, &list(vec![item.clone()])) {
                        Ok(_) => good.push(item.clone()),
                        Err(cause) => {
                            self.refuse(item.span, format!("an entry of `{}` is ignored: {cause}", path.join(".")))
                        }
                    }
                }
                self.set(path, key_span, &list(good));
            }
            _ => self.set(path, key_span, value),
        }
    }

    fn set(&mut self, path: &[&str], key_span: Span, value: &Json) {
        let key = path.join(".");
        match self.check(path, value) {
            Ok(value) => {
                *path.iter().fold(&mut self.merged, |object, key| &mut object[key]) = value.clone();
                self.origins.retain(|origin| origin.key != key);
                self.origins.push(SettingOrigin { key, value, file: self.file.clone() });
            }
            Err(_) if path.is_empty() => self.refuse(key_span, "settings must be a JSON object".into()),
            Err(cause) => self.refuse(key_span, format!("the setting `{key}` is ignored: {cause}")),
        }
    }

    /// The value, if settings that hold only it are valid.
    fn check(&self, path: &[&str], value: &Json) -> Result<Value, String> {
        let alone = path.iter().rev().fold(value.to_serde(), |inner, key| serde_json::json!({ *key: inner }));
        let settings: Settings = serde_json::from_value(alone).map_err(|error| error.to_string())?;
        let is_group = serde_json::to_value(Settings::default())
            .is_ok_and(|all| path.iter().fold(&all, |all, key| &all[key]).is_object());
        if is_group && !matches!(value.value, JsonValue::Object(_)) {
            return Err("expected an object".into());
        }
        for pattern in settings.include.iter().chain(&settings.exclude) {
            scope::globs(pattern).map_err(|error| format!("`{pattern}` is not a glob: {}", error.kind()))?;
        }
        Ok(value.to_serde())
    }

    fn refuse(&mut self, span: Span, message: String) {
        self.problems.push(Problem { file: self.file.clone(), span, message });
    }
}
