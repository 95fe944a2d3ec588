//! The Angular CLI, and an Nx project.

use super::{PLAIN, Tool};
use crate::project::build::reader::ConfigReader;
use crate::project::build::styles::ProjectStyles;
use crate::semantics::Value;
use crate::workspace::FilePath;

pub const TOOL: &Tool = &Tool {
    name: "Angular or Nx",
    is_config: |name| matches!(name, "angular.json" | "project.json"),
    styles: Some(styles),
    ..PLAIN
};

/// The packager of Angular libraries.
pub const PACKAGER: &Tool =
    &Tool { name: "ng-packagr", is_config: |name| name == "ng-package.json", styles: Some(styles_of_library), ..PLAIN };

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let (ws, own) = (reader.eval.ws, reader.config.root.file.clone());
    let workspace =
        own.folders().find(|folder| ["angular.json", "nx.json"].iter().any(|name| ws.is_file(&folder.join(name))));
    let workspace = workspace.unwrap_or_else(|| own.folder());
    // A `project.json` is one project, which lies in its folder.
    let is_one_project = own.name() == "project.json";
    let projects =
        if is_one_project { options.to_vec() } else { reader.each_at(options, "projects.*").ignoring_gaps() };
    for project in projects.iter().map(std::slice::from_ref) {
        let targets = [reader.at(project, "architect.build.options"), reader.at(project, "targets.build.options")];
        let build: Vec<Value> = targets.into_iter().flat_map(|target| target.ignoring_gaps()).collect();
        add_global_sheets(reader, &build);
        let root = reader.text_at(project, "root").filter(|_| !is_one_project);
        let paths = reader.texts_at(&build, "stylePreprocessorOptions.includePaths");
        let load_paths = paths.iter().map(|path| workspace.join(path)).collect();
        add_project(reader, &build, own.folder().join(root.unwrap_or_default()), load_paths);
    }
}

fn styles_of_library(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let root = reader.config.folder.clone();
    let load_paths = reader.texts_at(options, "lib.styleIncludePaths").iter().map(|path| root.join(path)).collect();
    add_project(reader, options, root, load_paths);
}

fn add_project(reader: &mut ConfigReader<'_>, options: &[Value], root: FilePath, load_paths: Vec<FilePath>) {
    let compiles_inline_styles = reader.text_at(options, "inlineStyleLanguage").is_some_and(|it| it == "scss");
    reader.styles.load_paths.extend_from_slice(&load_paths);
    reader.styles.projects.push(ProjectStyles { root, load_paths, compiles_inline_styles });
}

/// An entry of `styles` is a path, or an object with an `input`.
fn add_global_sheets(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let styles = reader.each_at(options, "styles").ignoring_gaps();
    let (plain, objects): (Vec<_>, Vec<_>) = styles.into_iter().partition(|it| matches!(it, Value::Text(_)));
    let inputs = reader.texts_at(&objects, "input");
    let plain = plain.iter().flat_map(|it| reader.eval.strings_of(it).ignoring_gaps()).map(|it| it.value.to_string());
    let sheets: Vec<String> = plain.chain(inputs).collect();
    reader.styles.global_sheets.extend(sheets);
}
