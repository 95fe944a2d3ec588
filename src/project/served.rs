//! The folders whose files a site serves as they are, so that `/logo.svg` is `public/logo.svg`.

use super::tooling::Build;
use crate::workspace::{FilePath, Snapshot};

/// What stands for the root of the site in Create React App, Vite, the Vue CLI and SvelteKit.
const ROOT_PLACEHOLDERS: [&str; 4] = ["PUBLIC_URL", "BASE_URL", "base", "assets"];
/// Most builds serve a folder of one of these names.
const USUAL_FOLDERS: [&str; 2] = ["public", "static"];

/// A folder or a file, and the path under which it is served.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mount {
    /// It has no slash at either end, and is empty for the root.
    pub url: String,
    pub path: FilePath,
    /// Whether it is a folder of sources, which is served only by a path that starts with a slash.
    pub is_root_of_sources: bool,
}

impl Mount {
    pub fn public(folder: FilePath) -> Self {
        Self { url: String::new(), path: folder, is_root_of_sources: false }
    }

    pub fn sources(folder: FilePath) -> Self {
        Self { is_root_of_sources: true, ..Self::public(folder) }
    }

    /// The place on disk that a path from the root of the site stands for.
    pub fn place_of(&self, url: &str) -> Option<FilePath> {
        let rest = url
            .strip_prefix(&self.url)
            .filter(|rest| self.url.is_empty() || rest.is_empty() || rest.starts_with('/'))?;
        Some(self.path.join(rest.trim_start_matches('/'))).filter(|place| place.starts_with(&self.path))
    }

    /// The way back, without a slash at its start.
    pub fn url_of(&self, place: &FilePath) -> Option<String> {
        let rest = place.starts_with(&self.path).then(|| place.relative_to(&self.path))?;
        Some(format!("{}/{rest}", self.url).trim_matches('/').to_owned())
    }
}

/// What the configs of a file's build serve.
pub fn configured(ws: &Snapshot, file: &FilePath) -> Vec<Mount> {
    Build::of(ws, file).imports(ws).iter().flat_map(|facts| facts.served.iter().cloned()).collect()
}

/// Where a build does not say what it serves, each folder up to the project's is tried.
pub fn guessed(ws: &Snapshot, file: &FilePath) -> Vec<Mount> {
    let (project, mut mounts) = (ws.project_of(file), Vec::new());
    for folder in file.folders().take_while(|folder| folder.starts_with(&project)) {
        mounts.push(Mount::sources(folder.clone()));
        mounts.extend(USUAL_FOLDERS.map(|name| Mount::public(folder.join(name))));
    }
    mounts
}

pub fn all(ws: &Snapshot, file: &FilePath) -> Vec<Mount> {
    let mut mounts = [configured(ws, file), guessed(ws, file)].concat();
    // `/blog/a.png` is in `public/blog`, even if the sources have a folder for the route `/blog`.
    mounts.sort_by_key(|mount| mount.is_root_of_sources);
    mounts
}

/// Whether a placeholder such as `%PUBLIC_URL%`, `<%= BASE_URL %>` or `${import.meta.env.BASE_URL}` is the root.
pub fn is_root_placeholder(placeholder: &str) -> bool {
    let mut names = placeholder.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    names.rfind(|name| !name.is_empty()).is_some_and(|name| ROOT_PLACEHOLDERS.contains(&name))
}
