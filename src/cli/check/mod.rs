//! The editor's diagnostics, for many files at once.

mod baseline;
mod formats;
mod sarif;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget};

use super::place::{Project, existing};
use super::{Failure, Outcome, terminal, write};
use crate::features::actions::{safe_fix, safe_together};
use crate::features::diagnostics::{findings, is_plainly_clean, mistakes};
use crate::features::edits::Edits;
use crate::providers::{Diagnostic, Findings, Fix};
use crate::syntax::Language;
use crate::text::parallel::InParallel;
use crate::workspace::FilePath;
use crate::workspace::settings::Severity;
use baseline::Baseline;

const LONG_RUN: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  weft-ls check                          the project in this folder
  weft-ls check src/cart --unused        one folder, with unused classes and endpoints
  weft-ls check --baseline weft-baseline.json   only problems that are not in the baseline
  weft-ls check --format sarif > weft.sarif

Exit status: 0 if clean, 1 if something was reported, 2 if it could not run.")]
pub struct Options {
    /// Files and folders to check. weft-ls still searches their whole project for uses
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also report hints, such as unused classes
    #[arg(long)]
    unused: bool,
    /// Fix obvious typos, and report the problems that are left
    #[arg(long)]
    fix: bool,
    /// Report only the problems that are not in this baseline file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Save the current problems in this baseline file, instead of printing them
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// Source excerpts and a summary
    #[default]
    Text,
    /// One array of objects
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0
    Sarif,
}

/// A diagnostic as it is printed. The fields are the JSON format.
#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
struct Report {
    path: String,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    severity: Severity,
    code: String,
    message: String,
    #[serde(skip)]
    file: FilePath,
    #[serde(skip)]
    diagnostic: Diagnostic,
}

struct Run {
    project: Project,
    file_count: usize,
    reports: Vec<Report>,
    /// How many names a gap kept from being checked.
    unchecked: usize,
}

pub fn run(options: &Options) -> Outcome {
    let paths: Vec<FilePath> = options.paths.iter().map(|path| existing(path)).collect::<Result<_, _>>()?;
    let stored = options.baseline.as_ref().or(options.write_baseline.as_ref());
    let baseline = stored.map(|file| Baseline::read(file, options.write_baseline.is_some())).transpose()?;
    let mut run = check(&paths, options.unused)?;
    if options.fix && fix(&run)? {
        run = check(&paths, options.unused)?;
    }
    match baseline {
        Some(baseline) if options.write_baseline.is_some() => {
            baseline.write(&run, &paths)?;
            terminal::tell(
                "weft-ls",
                &format!("saved {} in the baseline", terminal::count(run.reports.len(), "problem")),
            );
            return Ok(ExitCode::SUCCESS);
        }
        Some(baseline) => {
            let known = baseline.subtract_from(&mut run);
            terminal::tell("weft-ls", &format!("the baseline hides {}", terminal::count(known, "known problem")));
        }
        None => {}
    }
    if matches!(options.format, Format::Github | Format::Sarif) {
        run.reports.iter_mut().for_each(|report| report.path = run.project.path_in_repository(&report.file));
    }
    let printed = match options.format {
        Format::Text => formats::text(&run),
        Format::Json => terminal::print_json(&run.reports),
        Format::Github => formats::github(&run.reports),
        Format::Sarif => terminal::print_json(&sarif::log(&run.reports)),
    };
    let status = if run.reports.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    // The process is about to end, and freeing all that it learnt would take a while.
    std::mem::forget(run);
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status),
    }
}

fn check(paths: &[FilePath], with_hints: bool) -> Result<Run, Failure> {
    let project = Project::around(paths)?;
    let mut files = paths.iter().map(|path| files_at(&project, path)).collect::<Result<Vec<_>, _>>()?.concat();
    // Settings that do not apply must not let a build pass.
    for root in project.ws.roots() {
        files.extend(project.ws.configuration(&root.folder).problems.iter().filter_map(|problem| problem.file.clone()));
    }
    files.sort();
    files.dedup();
    let (began, progress) =
        (Instant::now(), ProgressBar::with_draw_target(Some(files.len() as u64), ProgressDrawTarget::hidden()));
    // Screening looks at the whole project, which pays only if a fair share of it is checked.
    let screens = paths.iter().any(|path| path.is_dir()) && 8 * files.len() >= project.ws.index_of_roots().files.len();
    if screens {
        project.ws.start_screening();
    }
    let shown = std::sync::Once::new();
    let each = files.par_map(|file| {
        if began.elapsed() > LONG_RUN {
            shown.call_once(|| progress.set_draw_target(ProgressDrawTarget::stderr()));
        }
        progress.inc(1);
        if screens && is_plainly_clean(&project.ws, file) {
            (Vec::new(), 0)
        } else {
            reports_of(&project, file, with_hints)
        }
    });
    let (reports, unchecked): (Vec<_>, Vec<usize>) = each.into_iter().unzip();
    progress.finish_and_clear();
    Ok(Run {
        project,
        file_count: files.len(),
        reports: reports.into_iter().flatten().collect(),
        unchecked: unchecked.iter().sum(),
    })
}

fn files_at(project: &Project, path: &FilePath) -> Result<Vec<FilePath>, Failure> {
    let refuse = |cause: String| Err(Failure::Input(format!("{}: {cause}", project.show_path(path))));
    let is_checked = |file: &FilePath| file.language().is_source() || file.language() == Language::Json;
    if !path.is_dir() {
        return match crate::workspace::read_bytes(path) {
            Err(error) if error.kind() != io::ErrorKind::FileTooLarge => refuse(error.to_string()),
            _ => Ok(Vec::from_iter(is_checked(path).then(|| path.clone()))),
        };
    }
    let index = project.ws.index_of_roots();
    let files: Vec<FilePath> =
        index.files.iter().filter(|file| file.starts_with(path) && is_checked(file)).cloned().collect();
    match index.skipped.iter().find(|skipped| files.is_empty() && path.starts_with(&skipped.path)) {
        Some(skipped) => {
            refuse(format!("this folder is not searched ({}); name it in `include` to check it", skipped.reason))
        }
        None if index.is_capped => {
            refuse("there are more files than `maxFiles` allows, so some would go unchecked".into())
        }
        None => Ok(files),
    }
}

/// With the number of names that were not checked.
fn reports_of(project: &Project, file: &FilePath, with_hints: bool) -> (Vec<Report>, usize) {
    let configuration = project.ws.configuration_of(file);
    let mut severities = configuration.settings.diagnostics.severity.iter();
    let wants_unused = with_hints || severities.any(|(code, severity)| code.is_unused() && *severity < Severity::Hint);
    let found = if wants_unused { findings(&project.ws, file) } else { Findings::clone(&mistakes(&project.ws, file)) };
    let listed = found.diagnostics.into_iter().filter(|diagnostic| with_hints || diagnostic.severity != Severity::Hint);
    let report = |diagnostic: Diagnostic| {
        let [(line, column), (end_line, end_column)] =
            [diagnostic.span.start, diagnostic.span.end].map(|offset| project.position(file, offset));
        let (severity, code, message) = (diagnostic.severity, diagnostic.code.to_string(), diagnostic.message.clone());
        Report {
            path: project.show_path(file),
            line,
            column,
            end_line,
            end_column,
            severity,
            code,
            message,
            file: file.clone(),
            diagnostic,
        }
    };
    (listed.map(report).collect(), found.unchecked.len())
}

/// Returns whether anything was changed.
fn fix(run: &Run) -> Result<bool, Failure> {
    let (fixes, mut edits) = (safe_together(&run.project.ws, run.safe_fixes()), Edits::new());
    for fix in &fixes {
        edits.entry(fix.file.clone()).or_default().extend_from_slice(&fix.edits);
    }
    let count = fixes.len();
    write::commit(&run.project, &write::plan(&run.project, &edits)?)?;
    if count > 0 {
        terminal::tell(
            "weft-ls",
            &format!("fixed {} in {}", terminal::count(count, "problem"), terminal::count(edits.len(), "file")),
        );
    }
    Ok(count > 0)
}

impl Run {
    fn safe_fixes(&self) -> impl Iterator<Item = &Fix> {
        self.reports.iter().filter_map(|report| safe_fix(&self.project.ws, &report.file, &report.diagnostic))
    }
}
