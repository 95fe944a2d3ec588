//! The Angular CLI, and an Nx project.

use super::{PLAIN, Tool};
use crate::project::build::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Angular or Nx",
    is_config: |name| matches!(name, "angular.json" | "project.json"),
    styles: Some(styles),
    ..PLAIN
};

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let (ws, own) = (reader.eval.ws, &reader.config.root.file);
    let workspace =
        own.folders().find(|folder| ["angular.json", "nx.json"].iter().any(|name| ws.is_file(&folder.join(name))));
    let workspace = workspace.unwrap_or_else(|| own.folder());
    for target in ["projects.*.architect.build", "projects.*.targets.build", "targets.build"] {
        let styles = reader.each_at(options, &format!("{target}.options.styles")).found;
        let (plain, objects): (Vec<_>, Vec<_>) = styles.into_iter().partition(|it| matches!(it, Value::Text(_)));
        let inputs = reader.texts_at(&objects, "input");
        let plain = plain.iter().flat_map(|it| reader.eval.strings_of(it).found).map(|it| it.value.to_string());
        let sheets: Vec<String> = plain.chain(inputs).collect();
        reader.styles.global_sheets.extend(sheets);
        let paths = reader.texts_at(options, &format!("{target}.options.stylePreprocessorOptions.includePaths"));
        reader.styles.load_paths.extend(paths.iter().map(|path| workspace.join(path)));
    }
}
