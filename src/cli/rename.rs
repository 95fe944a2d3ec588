use std::process::ExitCode;

use similar::TextDiff;

use super::place::Place;
use super::{Failure, Outcome, terminal, write};
use crate::features::rename::rename;

pub fn run(place: &Place, name: &str, writes: bool, is_forced: bool) -> Outcome {
    let (project, file, offset) = place.open()?;
    let outcome = rename(&project.ws, &file, offset, name, true);
    let outcome = outcome.ok_or_else(|| Failure::Input("there is nothing to rename at this position. Point at a class, a Sass or Less member, a custom property or an endpoint.".into()))?;
    let plan = outcome.map_err(|refusal| Failure::Input(refusal.0))?;
    if let Some(refusal) = plan.refusal(&project.ws).filter(|_| !is_forced) {
        return Err(Failure::Input(format!(
            "{} To rename the uses that weft-ls is sure of anyway, add `--force`.",
            refusal.0
        )));
    }
    let changes = write::plan(&project, &plan.edits)?;
    // Before printing, so that a closed pipe cannot stop it.
    if writes {
        write::commit(&project, &changes)?;
    }
    for change in &changes {
        let path = terminal::inert(&project.show_path(&change.file));
        // A tab tells `patch` where a name with spaces ends.
        let path = if path.contains(' ') { path + "\t" } else { path };
        let diff = TextDiff::from_lines(&change.old_text, &change.new_text);
        let diff = diff.unified_diff().header(&format!("a/{path}"), &format!("b/{path}")).to_string();
        diff.split_inclusive('\n').try_for_each(terminal::print_diff_line)?;
    }
    for doubt in &plan.doubts {
        terminal::tell("warning", &doubt.describe(&project.ws));
    }
    let files = terminal::count(changes.len(), "file");
    terminal::tell(
        "weft-ls",
        &if writes { format!("changed {files}") } else { format!("would change {files}; --write applies it") },
    );
    Ok(ExitCode::SUCCESS)
}
