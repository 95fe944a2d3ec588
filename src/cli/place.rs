//! Paths and places on the command line, and the workspace around them.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::{Failure, terminal};
use crate::text::{ColumnUnit, LineColumn};
use crate::workspace::{Event, FilePath, Location, Root, Snapshot, Workspace};

/// How many folders up a `weft.json` counts that nothing else ties to a path.
const NEAR: usize = 4;

/// `FILE:LINE:COLUMN`, from 1.
#[derive(Clone)]
pub struct Place {
    path: PathBuf,
    position: LineColumn,
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut parts = text.rsplitn(3, ':');
        let mut number = || parts.next()?.parse::<u32>().ok()?.checked_sub(1);
        let place = number().zip(number()).zip(parts.next());
        let ((column, line), path) = place.ok_or("expected FILE:LINE:COLUMN, with line and column counted from 1")?;
        Ok(Self { path: path.into(), position: LineColumn { line, column } })
    }
}

impl Place {
    pub fn open(&self) -> Result<(Project, FilePath, u32), Failure> {
        let file = existing(&self.path)?;
        let project = Project::around(std::slice::from_ref(&file))?;
        let refuse = |cause: String| Failure::Input(format!("{}: {cause}", self.path.display()));
        let document = project.ws.document(&file).ok_or_else(|| refuse("not a file that can be read".into()))?;
        if let Some(limit) = document.exceeded() {
            return Err(refuse(format!("not analyzed, as {limit}")));
        }
        let source = document.source();
        let offset = source.offset(self.position, ColumnUnit::Utf32);
        let reached = source.position(offset, ColumnUnit::Utf32);
        if reached.line != self.position.line {
            return Err(refuse(format!(
                "there is no line {}; the last is {}",
                self.position.line + 1,
                reached.line + 1
            )));
        }
        if reached.column != self.position.column {
            return Err(refuse(format!("line {} ends at column {}", reached.line + 1, reached.column + 1)));
        }
        Ok((project, file, offset))
    }
}

pub fn existing(path: &Path) -> Result<FilePath, Failure> {
    dunce::canonicalize(path).map(FilePath::new).map_err(|error| Failure::Input(format!("{}: {error}", path.display())))
}

/// The workspace that an editor would have open for some paths.
pub struct Project {
    pub ws: Snapshot,
    working_folder: FilePath,
}

impl Project {
    pub fn around(paths: &[FilePath]) -> Result<Self, Failure> {
        let working_folder = existing(Path::new("."))?;
        let mut folders: Vec<FilePath> = paths.iter().map(|path| root_for(path, &working_folder)).collect();
        folders.sort();
        folders.dedup();
        let workspace = Workspace::new(|event| {
            if let Event::Notice(message) = event {
                terminal::tell("warning", &message);
            }
        });
        let roots = folders.into_iter().map(|folder| Root { folder, editor_settings: Default::default() });
        workspace.configure(roots.collect(), Default::default());
        let ws = if paths.iter().any(|path| path.is_dir()) { workspace.freeze() } else { workspace.snapshot() };
        Ok(Self { ws, working_folder })
    }

    /// From the working folder.
    pub fn show_path(&self, path: &FilePath) -> String {
        let relative = path.relative_to(&self.working_folder);
        if relative.is_empty() { ".".into() } else { relative }
    }

    /// From the top of its repository, as a service that annotates commits wants it.
    pub fn path_in_repository(&self, path: &FilePath) -> String {
        let checkout = std::env::var_os("GITHUB_WORKSPACE").and_then(|folder| existing(folder.as_ref()).ok());
        let top = self
            .working_folder
            .join(".git")
            .folders()
            .chain(path.folders())
            .find(|it| path.is_in(it) && it.join(".git").exists());
        top.or(checkout.filter(|it| path.is_in(it))).map_or_else(|| self.show_path(path), |top| path.relative_to(&top))
    }

    /// Line and column, from 1.
    pub fn position(&self, file: &FilePath, offset: u32) -> (u32, u32) {
        let document = self.ws.document(file);
        let position =
            document.map(|document| document.source().position(offset, ColumnUnit::Utf32)).unwrap_or_default();
        (position.line + 1, position.column + 1)
    }

    pub fn show(&self, location: &Location) -> String {
        let (line, column) = self.position(&location.file, location.span.start);
        format!("{}:{line}:{column}", self.show_path(&location.file))
    }
}

/// Inside the repository, the nearest folder with a `weft.json`, else the top of the monorepo, else
/// of the package. Failing those: the repository, the working folder if it holds the path, or the path's own.
fn root_for(path: &FilePath, working_folder: &FilePath) -> FilePath {
    let own = if path.is_dir() { path.clone() } else { path.folder() };
    let mut above: Vec<FilePath> = std::iter::once(own.clone()).chain(own.folders()).collect();
    let repository = above.iter().position(|folder| folder.join(".git").exists());
    above.truncate(repository.map_or(above.len(), |top| top + 1));
    let has = |folder: &FilePath, name: &str| folder.join(name).is_file();
    let is_monorepo = |folder: &FilePath| {
        let manifest = crate::workspace::read_bytes(&folder.join("package.json")).unwrap_or_default();
        let manifest = crate::syntax::json::Json::parse(&crate::text::decode(manifest).0).unwrap_or_default();
        has(folder, "pnpm-workspace.yaml") || !manifest.get("workspaces").is_null()
    };
    let mut packages = above.iter().filter(|folder| has(folder, "package.json"));
    // Outside a repository, nothing says how far up the project goes.
    let is_in_reach = |folder: &FilePath| {
        let is_above_package = above.iter().any(|it| it.is_in(folder) && has(it, "package.json"));
        let is_near = !is_above_package && above.iter().take(NEAR).any(|it| it == folder);
        let is_project = !folder.is_shared_folder() && (has(folder, "package.json") || is_near);
        repository.is_some() || folder.is_in(working_folder) || is_project
    };
    let root = above.iter().find(|folder| has(folder, crate::workspace::settings::FILE_NAME) && is_in_reach(folder));
    let root = root.or_else(|| above.iter().find(|folder| is_monorepo(folder))).or_else(|| packages.next());
    let root =
        root.or_else(|| above.get(repository?)).or_else(|| above.iter().find(|folder| *folder == working_folder));
    root.unwrap_or(&own).clone()
}
