//! Whether a project has any say in what a path leads to.

use std::path::Path;

use super::config;
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Snapshot};

/// Fails, with the cause, if the way to `path` leads into or through a folder of the workspace.
pub fn require_outside(ws: &Snapshot, project: &FilePath, path: &Path) -> Result<(), String> {
    // Outside the workspace a file's folder stands in for its project, but these two are the user's.
    let own = [config::home(), config::folder()].map(|folder| folder.and_then(|it| dunce::canonicalize(it).ok()));
    let stand_in = Some(project).filter(|project| !own.iter().flatten().any(|own| FilePath::new(own) == **project));
    let mut folders = ws.roots().iter().map(|root| &root.folder).chain(stand_in);
    match folders.find(|folder| passes_through(path, folder)) {
        None => Ok(()),
        Some(folder) => Err(format!(
            "{} is in the workspace folder {folder} or is reached through it, and a project must not choose \
             native code. Move it out, or name the grammar with `--grammar`.",
            path.display()
        )),
    }
}

/// Follows links one at a time, since a link that the project owns may lead back out of it.
fn passes_through(path: &Path, folder: &Path) -> bool {
    let real_folder = dunce::canonicalize(folder).unwrap_or_else(|_| folder.to_owned());
    let mut pending = vec![path.to_owned()];
    for _ in 0..CHAIN_DEPTH {
        let Some(path) = pending.pop() else { return false };
        for step in path.ancestors() {
            if dunce::canonicalize(step).is_ok_and(|real| real.starts_with(&real_folder)) {
                return true;
            }
            if let (Ok(target), Some(parent)) = (step.read_link(), step.parent()) {
                pending.push(dunce::canonicalize(parent).unwrap_or_else(|_| parent.to_owned()).join(target));
            }
        }
    }
    true
}
