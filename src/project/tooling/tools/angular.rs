//! The Angular CLI, and an Nx project.

use super::{PLAIN, Tool};
use crate::project::served::Mount;
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::ProjectStyles;
use crate::semantics::Value;
use crate::workspace::FilePath;

pub const TOOL: &Tool = &Tool {
    name: "Angular or Nx",
    is_config: |name| matches!(name, "angular.json" | "project.json"),
    rebases_sass_urls: true,
    imports: Some(served),
    styles: Some(styles),
    ..PLAIN
};

/// The packager of Angular libraries.
pub const PACKAGER: &Tool =
    &Tool { name: "ng-packagr", is_config: |name| name == "ng-package.json", styles: Some(styles_of_library), ..PLAIN };

/// The folder that the paths of a config count from.
fn workspace_of(reader: &ConfigReader<'_>) -> FilePath {
    let (ws, own) = (reader.eval.ws, &reader.config.root.file);
    let is_top = |folder: &FilePath| ["angular.json", "nx.json"].iter().any(|name| ws.is_file(&folder.join(name)));
    own.folders().find(is_top).unwrap_or_else(|| own.folder())
}

/// A `project.json` is one project, which lies in its folder.
fn is_one_project(reader: &ConfigReader<'_>) -> bool {
    reader.config.root.file.name() == "project.json"
}

/// Each project, with the options of its build.
fn projects(reader: &mut ConfigReader<'_>, options: &[Value]) -> Vec<(Vec<Value>, Vec<Value>)> {
    let projects =
        if is_one_project(reader) { options.to_vec() } else { reader.each_at(options, "projects.*").ignoring_gaps() };
    let with_build = |project: Value| {
        let project = vec![project];
        let build = reader.at(&project, "architect.build.options").and(reader.at(&project, "targets.build.options"));
        (project, build.ignoring_gaps())
    };
    projects.into_iter().map(with_build).collect()
}

/// An entry of `assets` is a path in the sources, or an object with an `input` and an `output`.
fn served(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let workspace = workspace_of(reader);
    for (project, build) in projects(reader, options) {
        let sources = workspace.join(reader.text_at(&project, "sourceRoot").unwrap_or("src".into()));
        for entry in reader.each_at(&build, "assets").ignoring_gaps() {
            let mount = if let Value::Text(text) = &entry {
                let path = workspace.join(&*text.value);
                Mount { url: path.relative_to(&sources), ..Mount::public(path) }
            } else {
                let entry = [entry];
                let Some(input) = reader.text_at(&entry, "input") else { continue };
                let output = reader.text_at(&entry, "output").unwrap_or_default();
                Mount {
                    url: output.trim_start_matches('.').trim_matches('/').into(),
                    ..Mount::public(workspace.join(input))
                }
            };
            reader.imports.served.push(mount);
        }
    }
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let (workspace, own) = (workspace_of(reader), reader.config.root.file.clone());
    for (project, build) in projects(reader, options) {
        add_global_sheets(reader, &build);
        let root = reader.text_at(&project, "root").filter(|_| !is_one_project(reader));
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
