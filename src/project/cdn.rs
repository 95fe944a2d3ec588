//! The installed copy of a file that a page loads from a CDN. The network is never used.

use super::manifest::Manifest;
use super::{packages, path_part};
use crate::workspace::{FilePath, Snapshot};

/// Reads addresses such as these:
///
/// ```text
/// https://cdn.jsdelivr.net/npm/bulma@1.0.2/css/bulma.min.css
/// https://unpkg.com/@picocss/pico/css/pico.css
/// https://cdnjs.cloudflare.com/ajax/libs/bulma/1.0.2/css/bulma.css
/// ```
pub fn installed_copy(ws: &Snapshot, from: &FilePath, url: &str) -> Option<FilePath> {
    let (_host, path) = path_part(url).split_once("//")?.1.split_once('/')?;
    let path = ["npm/", "ajax/libs/"].iter().find_map(|start| path.strip_prefix(start)).unwrap_or(path);
    let (package, rest) = packages::split_name(path);
    let rest = rest.trim_start_matches('/');
    let is_version = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let (name, version, rest) =
        match (package.rsplit_once('@').filter(|(name, _)| !name.is_empty()), rest.split_once('/')) {
            (Some((name, version)), _) => (name, version, rest),
            (None, Some((version, rest))) if is_version(version) => (package, version, rest),
            _ => (package, "", rest),
        };
    let manifest = Manifest::at(ws, &packages::installed(ws, from, name)?)?;
    // Another major version has other classes.
    let (wanted, installed) = (version.trim_start_matches(['^', '~']), manifest.get("version").as_str()?);
    if is_version(wanted) && wanted.split('.').next() != installed.split('.').next() {
        return None;
    }
    // A CDN minifies a file on request, and some leave out the `dist` folder.
    let paths = [rest.to_owned(), format!("dist/{rest}")].into_iter().flat_map(|it| [it.replace(".min.", "."), it]);
    paths.map(|path| manifest.folder.join(path)).find(|file| file.starts_with(&manifest.folder) && ws.is_file(file))
}
