//! One question about one place, answered by the editor's features.

use std::process::ExitCode;

use super::place::{Place, Project};
use super::{Outcome, terminal};
use crate::features;
use crate::project::{BrokenConfig, config_report};
use crate::text::{Span, one_line};
use crate::workspace::{FilePath, Location};

pub fn definition(place: &Place) -> Outcome {
    let (project, file, offset) = place.open()?;
    let found = features::definition::definition(&project.ws, &file, offset);
    print(found.iter().map(|definition| with_excerpt(&project, &definition.target)), || {
        nothing(&project, &file, "no definition found")
    })
}

pub fn references(place: &Place) -> Outcome {
    let (project, file, offset) = place.open()?;
    let found = features::references::references(&project.ws, &file, offset, false);
    print(found.iter().map(|location| with_excerpt(&project, location)), || {
        nothing(&project, &file, "no references found")
    })
}

pub fn hover(place: &Place) -> Outcome {
    let (project, file, offset) = place.open()?;
    let found = features::hover::hover(&project.ws, &file, offset);
    print(found.iter().flat_map(|hover| hover.contents.plain().lines()).map(String::from), || {
        nothing(&project, &file, "nothing to show")
    })
}

/// A broken config may well be why.
fn nothing(project: &Project, file: &FilePath, message: &str) -> String {
    let broken = config_report(&project.ws, &file.folder()).broken;
    let cause = |it: &BrokenConfig| format!("; {} cannot be read, as {}", project.show_path(&it.file), it.cause);
    broken.iter().fold(message.to_owned(), |all, config| all + &cause(config))
}

fn with_excerpt(project: &Project, location: &Location) -> String {
    const LONG_LINE: u32 = 200;
    let document = (location.span.end > 0).then(|| project.ws.document(&location.file)).flatten();
    let excerpt = document.map(|document| {
        let line = document.source().line_at(location.span.start);
        let shown = if line.len() > LONG_LINE { Span::empty(location.span.start).to(line) } else { line };
        format!(": {}", one_line(shown.of(document.text())))
    });
    project.show(location) + &excerpt.unwrap_or_default()
}

pub(super) fn print(lines: impl Iterator<Item = String>, if_none: impl FnOnce() -> String) -> Outcome {
    let mut status = ExitCode::FAILURE;
    for line in lines {
        terminal::print(&line)?;
        status = ExitCode::SUCCESS;
    }
    if status == ExitCode::FAILURE {
        terminal::tell("weft-ls", &if_none());
    }
    Ok(status)
}
