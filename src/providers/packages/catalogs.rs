//! The entries of catalogs, which give one version of a dependency to all the packages of a monorepo.

use super::entries::DependencyEntry;
use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::packages;
use crate::syntax::json::Json;
use crate::syntax::yaml;
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub fn entries(ws: &Snapshot, file: &FilePath, text: &str) -> Vec<DependencyEntry> {
    let of_top = |top: &Json| {
        let entries = packages::catalog_entries(top).map(|member| DependencyEntry {
            span: Span::locate(text, member.key_span.of(text).trim_matches(['"', '\''])),
            name: member.key.clone(),
            requirement: member.value.as_str().unwrap_or_default().into(),
            requirement_span: member.value.span,
        });
        entries.collect()
    };
    match file.name() {
        packages::PNPM_WORKSPACE => of_top(&yaml::parse(text)),
        MANIFEST => ws.json(file).and_then(|parsed| Some(of_top(parsed.as_ref().as_ref().ok()?))).unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// The installed copy of some package that takes its version from an entry of the catalogs in `file`.
pub fn installed_for_user(ws: &Snapshot, file: &FilePath, name: &str, version: &str) -> Option<FilePath> {
    let uses_entry = |user: &Manifest| {
        let entry = user.requirement(name).and_then(|it| packages::catalog_entry(ws, &user.file(), name, it));
        entry.is_some_and(|(place, own)| place.file == *file && own == version)
    };
    let members = packages::member_folders(ws, &file.folder());
    let users = members.iter().filter_map(|folder| Manifest::at(ws, folder));
    users.filter(uses_entry).find_map(|user| packages::installed(ws, &user.file(), name))
}
