//! The folders whose files a site serves as they are, so that `/logo.svg` is `public/logo.svg`.

use super::tooling::Build;
use crate::workspace::{FilePath, Snapshot};

/// These variables hold the base URL of the site in Create React App, Vite, the Vue CLI and SvelteKit.
const ROOT_PLACEHOLDERS: [&str; 4] = ["PUBLIC_URL", "BASE_URL", "base", "assets"];
/// Most builds serve a folder of one of these names.
const USUAL_FOLDERS: [&str; 2] = ["public", "static"];

/// A folder or a file, and the path under which it is served.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mount {
    /// It has no slash at either end, and is empty for the root.
    pub url: String,
    pub path: FilePath,
    /// The files of a source folder are matched only by a URL that starts with a slash.
    pub is_source_root: bool,
}

impl Mount {
    pub fn public(folder: FilePath) -> Self {
        Self { url: String::new(), path: folder, is_source_root: false }
    }

    pub fn sources(folder: FilePath) -> Self {
        Self { is_source_root: true, ..Self::public(folder) }
    }

    /// Converts a URL from the root of the site, without its first slash, to a file path.
    pub fn path_for_url(&self, url: &str) -> Option<FilePath> {
        let rest = url
            .strip_prefix(&self.url)
            .filter(|rest| self.url.is_empty() || rest.is_empty() || rest.starts_with('/'))?;
        Some(self.path.join(rest.trim_start_matches('/'))).filter(|place| place.starts_with(&self.path))
    }

    /// Converts a file path to its URL, without the first slash.
    pub fn url_of(&self, place: &FilePath) -> Option<String> {
        let rest = place.starts_with(&self.path).then(|| place.relative_to(&self.path))?;
        Some(format!("{}/{rest}", self.url).trim_matches('/').to_owned())
    }
}

/// Returns the mounts that the configs of a file declare.
pub fn configured(ws: &Snapshot, file: &FilePath) -> Vec<Mount> {
    Build::of(ws, file).imports(ws).iter().flat_map(|facts| facts.served.iter().cloned()).collect()
}

/// Proposes each folder up to the project's root, with its `public` and `static`. A server may serve more than the
/// configs say.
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
    // Public folders come first, so that `/blog/a.png` resolves to `public/blog` before a source folder named `blog`.
    mounts.sort_by_key(|mount| mount.is_source_root);
    mounts
}

/// Whether a placeholder such as `%PUBLIC_URL%`, `<%= BASE_URL %>` or `${import.meta.env.BASE_URL}` is the root.
pub fn is_root_placeholder(placeholder: &str) -> bool {
    let mut names = placeholder.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    names.rfind(|name| !name.is_empty()).is_some_and(|name| ROOT_PLACEHOLDERS.contains(&name))
}
