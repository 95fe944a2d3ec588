//! What was found in a project, and from which file: the answer to "why does this not jump?".

use std::io;
use std::path::Path;
use std::process::ExitCode;

use rustc_hash::FxHashSet;

use super::place::{Project, existing};
use super::{Outcome, terminal};
use crate::features::coverage;
use crate::project::{ConfigReport, config_report};
use crate::providers::{custom_data, rtk};
use crate::text::parallel::InParallel;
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
    let packages = packages(&project, &path, &files);
    let reports: Vec<ConfigReport> = packages.par_map(|package| config_report(&project.ws, package));
    let facts = reports.iter().flat_map(|report| &report.facts);
    section("Build", facts.map(|(fact, file)| format!("{fact} ({})", project.show_path(file))).collect())?;
    section("Aliases", reports.iter().flat_map(|report| aliases(&project, report)).collect())?;
    section("Override layers", reports.iter().flat_map(|report| layers(&project, report)).collect())?;
    section("RTK Query apis", apis(&project))?;
    section("Custom data", packages.iter().flat_map(|package| data(&project, package)).collect())?;
    print_section("Names that could not be checked", &unchecked(&project, &files))?;
    section("Skipped", skipped(&project, &path, &files))?;
    Ok(ExitCode::SUCCESS)
}

fn section(title: &str, mut lines: Vec<String>) -> io::Result<()> {
    // The packages of a monorepo repeat what they inherit.
    let mut seen = FxHashSet::default();
    lines.retain(|line| seen.insert(line.clone()));
    print_section(title, &lines)
}

fn print_section(title: &str, lines: &[String]) -> io::Result<()> {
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

/// The folder that was asked about, and each one below it that may have configs of its own.
fn packages(project: &Project, path: &FilePath, files: &[&FilePath]) -> Vec<FilePath> {
    let own = if project.ws.is_folder(path) { path.clone() } else { path.folder() };
    let configs = files.iter().filter(|file| matches!(file.name(), "package.json" | "tsconfig.json" | "jsconfig.json"));
    let mut packages: Vec<FilePath> = configs.map(|config| config.folder()).chain([own]).collect();
    packages.sort();
    packages.dedup();
    packages
}

fn aliases(project: &Project, report: &ConfigReport) -> Vec<String> {
    let show = |target: &String| {
        if Path::new(target).is_absolute() { project.show_path(&FilePath::new(target)) } else { target.clone() }
    };
    let found = report.aliases.iter().map(|alias| {
        let targets: Vec<String> = alias.targets.iter().map(show).collect();
        let targets = if targets.is_empty() { "unknown without running the config".into() } else { targets.join(", ") };
        let source = alias.source.as_ref().map(|file| project.show_path(file)).unwrap_or_default();
        format!("{} → {targets} ({source})", alias.pattern)
    });
    found
        .chain(report.broken.iter().map(|broken| format!("{}: {}", project.show_path(&broken.file), broken.message())))
        .collect()
}

fn layers(project: &Project, report: &ConfigReport) -> Vec<String> {
    let layers = report.layers.iter();
    layers
        .map(|layer| {
            format!("{} → {} ({})", layer.prefix, project.show_path(&layer.folder), project.show_path(&layer.source))
        })
        .collect()
}

fn apis(project: &Project) -> Vec<String> {
    let show = |api: rtk::ApiSummary| {
        let (name, endpoints) = (api.name.unwrap_or("an api".into()), terminal::count(api.endpoints, "endpoint"));
        let doubt = if api.complete { "" } else { ", and maybe more that cannot be read" };
        format!("{name}: {endpoints}{doubt} ({})", project.show_path(&api.file))
    };
    rtk::apis(&project.ws).into_iter().map(show).collect()
}

fn data(project: &Project, package: &FilePath) -> Vec<String> {
    let mut lines = Vec::new();
    for source in custom_data::data_sources(&project.ws, package) {
        let counts = [(source.tags, "tag"), (source.attributes, "attribute"), (source.styles, "CSS name")];
        let counts = counts.map(|(number, noun)| terminal::count(number, noun)).join(", ");
        lines.push(format!(
            "{}: {}, {counts} (found by {})",
            project.show_path(&source.file),
            source.format,
            source.origin
        ));
        lines.extend(
            source.problems.iter().map(|problem| format!("{}: {}", project.show(&problem.location), problem.message)),
        );
    }
    lines
}

/// Each cause, with what to do about it and the places that cost the most.
fn unchecked(project: &Project, files: &[&FilePath]) -> Vec<String> {
    const PLACES_SHOWN: usize = 5;
    let mut lines = Vec::new();
    for cause in coverage::causes(&project.ws, files) {
        let codes: Vec<String> = cause.codes.iter().map(ToString::to_string).collect();
        lines.push(format!("{} ({}): {}.", terminal::count(cause.names, "name"), codes.join(", "), cause.why));
        lines.push(format!("  {}", cause.why.advice()));
        for (gap, count) in cause.places.iter().take(PLACES_SHOWN) {
            let place = if gap.at.span.end == 0 { project.show_path(&gap.at.file) } else { project.show(&gap.at) };
            lines.push(format!("  {place} ({count})"));
        }
        let more = cause.places.len().saturating_sub(PLACES_SHOWN);
        lines.extend((more > 0).then(|| format!("  and {}", terminal::count(more, "more place"))));
    }
    lines
}

fn skipped(project: &Project, path: &FilePath, files: &[&FilePath]) -> Vec<String> {
    let index = project.ws.index_of_roots();
    let unlisted =
        index.skipped.iter().filter(|skipped| skipped.path.starts_with(path) || path.starts_with(&skipped.path));
    let mut lines: Vec<String> =
        unlisted.map(|skipped| format!("{}: {}", project.show_path(&skipped.path), skipped.reason)).collect();
    lines.extend(files.par_flat_map(|file| {
        let cause = file.language().is_source().then(|| project.ws.document(file))??.exceeded()?;
        Some(format!("{}: {cause}", project.show_path(file)))
    }));
    lines.sort();
    lines
}
