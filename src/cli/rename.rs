use std::process::ExitCode;

use similar::TextDiff;

use super::place::Place;
use super::{Failure, Outcome, terminal, write};
use crate::features::rename::rename;

pub fn run(place: &Place, name: &str, writes: bool) -> Outcome {
    let (project, file, offset) = place.open()?;
    let edits = match rename(&project.ws, &file, offset, name) {
        Some(outcome) => outcome.map_err(|refusal| Failure::Input(refusal.0))?,
        None => {
            return Err(Failure::Input(
                "there is nothing to rename at that place; a global class keeps its name, as it may be used anywhere"
                    .into(),
            ));
        }
    };
    let changes = write::plan(&project, &edits)?;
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
    let files = terminal::count(changes.len(), "file");
    terminal::tell(
        "weft-ls",
        &if writes { format!("changed {files}") } else { format!("would change {files}; --write applies it") },
    );
    Ok(ExitCode::SUCCESS)
}
