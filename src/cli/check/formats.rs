//! Reports for people and for GitHub Actions.

use std::io::{self, BufWriter, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Report, Run};
use crate::cli::terminal::{self, count, inert, without_commands};
use crate::text::Span;
use crate::workspace::settings::Severity;

pub fn github(reports: &[Report]) -> io::Result<()> {
    let data =
        |text: &str| inert(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).replace("##[", "##\\[");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let mut out = BufWriter::new(io::stdout().lock());
    for Report { path, line, column, end_line, end_column, severity, code, message, .. } in reports {
        let command = match severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "notice",
        };
        let place =
            format!("file={},line={line},col={column},endLine={end_line},endColumn={end_column}", property(path));
        writeln!(out, "::{command} {place},title={code}::{}", data(message))?;
    }
    out.flush()
}

pub fn text(run: &Run) -> io::Result<()> {
    let renderer = if terminal::has_color() { Renderer::styled() } else { Renderer::plain() };
    let mut out = BufWriter::new(io::stdout().lock());
    for report in &run.reports {
        for line in excerpt(run, report, &renderer).lines() {
            writeln!(out, "{}", without_commands(line))?;
        }
        writeln!(out)?;
    }
    if run.unchecked > 0 {
        writeln!(out, "{} could not be checked; `weft-ls doctor` says why.", count(run.unchecked, "name"))?;
    }
    writeln!(out, "{}", summary(run))?;
    out.flush()
}

fn excerpt(run: &Run, report: &Report, renderer: &Renderer) -> String {
    let level = match report.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint | Severity::Off => Level::NOTE.with_name("hint"),
    };
    let (message, path) = (inert(&report.message), inert(&report.path));
    let title = level.primary_title(&message).id(&report.code);
    let span = report.diagnostic.span;
    let Some(document) = run.project.ws.document(&report.file).filter(|_| span != Span::default()) else {
        return renderer.render(&[title.element(annotate_snippets::Origin::path(&path))]);
    };
    // One character for one, so that the column stays right.
    let shown = |span: Span| span.of(document.text()).replace(terminal::acts, "\u{FFFD}");
    let line = document.source().line_at(span.start);
    let [start, end] = [span.start, span.end.min(line.end)].map(|offset| shown(line.to(Span::empty(offset))).len());
    let source = shown(line);
    let snippet = Snippet::source(&source).path(&path).line_start(report.line as usize);
    renderer.render(&[title.element(snippet.annotation(AnnotationKind::Primary.span(start..end)))])
}

fn summary(run: &Run) -> String {
    let checked = format!("Checked {}", count(run.file_count, "file"));
    let kinds = [
        (Severity::Error, "error"),
        (Severity::Warning, "warning"),
        (Severity::Information, "notice"),
        (Severity::Hint, "hint"),
    ];
    let counts =
        kinds.map(|(severity, noun)| (run.reports.iter().filter(|report| report.severity == severity).count(), noun));
    let found: Vec<String> =
        counts.iter().filter(|(number, _)| *number > 0).map(|(number, noun)| count(*number, noun)).collect();
    match run.safe_fixes().count() {
        _ if found.is_empty() => format!("{checked}: no problems."),
        0 => format!("{checked}: {}.", found.join(", ")),
        fixable => format!("{checked}: {}. {fixable} can be fixed with `--fix`.", found.join(", ")),
    }
}
