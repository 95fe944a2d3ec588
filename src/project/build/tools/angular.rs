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
        let paths = reader.texts_at(options, &format!("{target}.options.stylePreprocessorOptions.includePaths"));
        reader.styles.load_paths.extend(paths.iter().map(|path| workspace.join(path)));
    }
}
