//! What was found in a project, and from which file: the answer to "why does this not jump?".

use std::io;
use std::path::Path;
use std::process::ExitCode;

use rayon::prelude::*;

use super::place::{Project, existing};
use super::{Outcome, terminal};
use crate::workspace::FilePath;

pub fn run(path: &Path) -> Outcome {
    let path = existing(path)?;
    let project = Project::around(std::slice::from_ref(&path))?;
    let root = project.ws.project_of(&path);
    let index = project.ws.index_of_roots();
    let files: Vec<&FilePath> = index.files.iter().filter(|file| file.starts_with(&path)).collect();
    let sources = files.iter().filter(|file| file.language().is_source()).count();
    terminal::print(&format!("weft-ls {}", env!("CARGO_PKG_VERSION")))?;
    terminal::print(&format!("Workspace folder: {root}"))?;
    terminal::print(&format!(
        "Searched: {}{}",
        terminal::count(sources, "source file"),
        if index.is_capped { ", cut short by `maxFiles`" } else { "" }
    ))?;
    section("Settings", settings(&project, &root))?;
    section("Skipped", skipped(&project, &path, &files))?;
    Ok(ExitCode::SUCCESS)
}

fn section(title: &str, lines: Vec<String>) -> io::Result<()> {
    terminal::print("")?;
    terminal::print(&format!("{title}:{}", if lines.is_empty() { " none" } else { "" }))?;
    lines.iter().try_for_each(|line| terminal::print(&format!("  {line}")))
}

fn settings(project: &Project, root: &FilePath) -> Vec<String> {
    let configuration = project.ws.configuration(root);
    let source = |file: &Option<FilePath>| file.as_ref().map(|file| project.show_path(file)).unwrap_or_default();
    let set = configuration
        .origins
        .iter()
        .map(|origin| format!("{} = {} ({})", origin.key, origin.value, source(&origin.file)));
    set.chain(configuration.problems.iter().map(|problem| format!("{}: {}", source(&problem.file), problem.message)))
        .collect()
}

fn skipped(project: &Project, path: &FilePath, files: &[&FilePath]) -> Vec<String> {
    let index = project.ws.index_of_roots();
    let unlisted =
        index.skipped.iter().filter(|skipped| skipped.path.starts_with(path) || path.starts_with(&skipped.path));
    let mut lines: Vec<String> =
        unlisted.map(|skipped| format!("{}: {}", project.show_path(&skipped.path), skipped.reason)).collect();
    lines.par_extend(files.par_iter().filter(|file| file.language().is_source()).filter_map(|file| {
        let cause = match project.ws.document(file) {
            Some(document) => document.exceeded()?.to_string(),
            None => crate::workspace::read_bytes(file).err()?.to_string(),
        };
        Some(format!("{}: {cause}", project.show_path(file)))
    }));
    lines.sort();
    lines
}
