//! The user's `grammars.json`.

use std::io;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::{GrammarSource, read_saved, trust};
use crate::syntax::json::{Json, JsonValue, Member};
use crate::workspace::{FilePath, Snapshot};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `extensions`, `library` and `query`")]
struct GrammarEntry {
    extensions: Vec<String>,
    library: PathBuf,
    query: PathBuf,
}

/// A bad entry costs only itself.
pub fn read(ws: &Snapshot, project: &FilePath) -> Vec<GrammarSource> {
    let Some(folder) = folder() else { return Vec::new() };
    let file = folder.join("grammars.json");
    let json = match read_saved(ws, &file) {
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            return Vec::new();
        }
        Err(error) => Err(error.to_string()),
        Ok(text) => trust::require_outside(ws, project, &file).and_then(|()| parse(&text)),
    };
    let json = json.inspect_err(|cause| ws.notice(format!("No grammar of {} is used: {cause}", file.display())));
    let source = |Member { key, value, .. }: &Member| {
        let refuse =
            |cause: &String| ws.notice(format!("{}: the grammar `{key}` is not used: {cause}", file.display()));
        source_of(key, value, &folder).inspect_err(refuse).ok()
    };
    json.unwrap_or_default().members().iter().filter_map(source).collect()
}

fn parse(text: &str) -> Result<Json, String> {
    let json = Json::parse(text).map_err(|error| format!("it is not valid JSON: {error}"))?;
    match json.value {
        JsonValue::Object(_) | JsonValue::Null => Ok(json),
        _ => Err("it must be an object with one entry for each language".into()),
    }
}

fn source_of(name: &str, entry: &Json, folder: &Path) -> Result<GrammarSource, String> {
    let entry: GrammarEntry = serde_json::from_value(entry.to_serde()).map_err(|error| error.to_string())?;
    // Never from the working folder or the loader's search path, which a project may fill.
    let absolute = |path: &Path| match (path.strip_prefix("~"), home()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => folder.join(path),
    };
    let extensions = entry.extensions.iter().map(String::as_str);
    GrammarSource::new(name, extensions, absolute(&entry.library), absolute(&entry.query))
}

/// A relative path in any of these variables would count from the project, and is passed over.
pub fn folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let usual = || if cfg!(windows) { variable("APPDATA") } else { Some(home()?.join(".config")) };
    Some(variable("XDG_CONFIG_HOME").or_else(usual)?.join("weft-ls"))
}

pub fn home() -> Option<PathBuf> {
    std::env::home_dir().filter(|home| home.is_absolute())
}
