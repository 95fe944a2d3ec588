//! One question about one place, answered by the editor's features.

use std::process::ExitCode;

use super::place::{Place, Project};
use super::{Outcome, terminal};
use crate::features;
use crate::text::{Span, one_line};
use crate::workspace::Location;

pub fn definition(place: &Place) -> Outcome {
    let (project, file, offset) = place.open()?;
    let found = features::definition::definition(&project.ws, &file, offset);
    print(found.iter().map(|definition| with_excerpt(&project, &definition.target)), "no definition found")
}

pub fn references(place: &Place) -> Outcome {
    let (project, file, offset) = place.open()?;
    let found = features::references::references(&project.ws, &file, offset, false);
    print(found.iter().map(|location| with_excerpt(&project, location)), "no references found")
}

pub fn hover(place: &Place) -> Outcome {
    let (project, file, offset) = place.open()?;
    let found = features::hover::hover(&project.ws, &file, offset);
    print(found.iter().flat_map(|hover| hover.contents.plain().lines()).map(String::from), "nothing to show")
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

pub(super) fn print(lines: impl Iterator<Item = String>, if_none: &str) -> Outcome {
    let mut status = ExitCode::FAILURE;
    for line in lines {
        terminal::print(&line)?;
        status = ExitCode::SUCCESS;
    }
    if status == ExitCode::FAILURE {
        terminal::tell("weft-ls", if_none);
    }
    Ok(status)
}
