//! Rewrites the path of a file that moves, and keeps the style in which the path was written.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::manifest::Manifest;
use super::paths::{Base, Destination, PathRule, destination};
use super::{Flavor, Route, config_report, is_relative, resolve, served, without_extension};
use crate::workspace::{FilePath, Moves, Snapshot};

/// What would end a `url()`, or start its query.
const ESCAPED_IN_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'(').add(b')').add(b'#').add(b'?').add(b'%');

/// A path as it is before a move.
pub struct MovingPath<'a> {
    pub file: &'a FilePath,
    /// It has no query.
    pub written: &'a str,
    pub rule: PathRule,
    pub destination: &'a Destination,
    pub moves: &'a Moves,
}

impl MovingPath<'_> {
    /// A path that counts from a known folder needs no resolver. Returns `None` for any other.
    pub fn by_its_folder(&self) -> Option<String> {
        let (old_folder, new_folder) = match &self.destination.base {
            Base::FolderOf(file) => (file.folder(), self.moves.after(file).folder()),
            Base::Folder(folder) => (folder.clone(), self.moves.after(folder)),
            Base::Mount(_) | Base::Resolver(_) => return None,
        };
        let path = self.target().relative_to(&new_folder);
        if path == self.destination.place.relative_to(&old_folder) {
            return Some(self.written.to_owned());
        }
        let start = match self.written {
            _ if path.starts_with("..") => "",
            written if written.starts_with('/') => "/",
            written if is_relative(written) => "./",
            _ => "",
        };
        let end = if self.written.ends_with('/') { "/" } else { "" };
        Some(if path.is_empty() { format!(".{end}") } else { self.escaped(format!("{start}{path}{end}")) })
    }

    /// The first spelling that leads to the same file in `after`, the workspace as the move leaves it. It keeps
    /// its alias if it can, and leaves out what was left out before.
    pub fn by_resolving(&self, before: &Snapshot, after: &Snapshot) -> Option<String> {
        let (file, target) = (self.moves.after(self.file), self.target());
        let leads_there =
            |path: &String| destination(after, &file, path, self.rule).is_some_and(|it| it.place == target);
        let written = self.written.to_owned();
        if leads_there(&written) {
            return Some(written);
        }
        let spellings = match &self.destination.base {
            Base::Mount(mount) => {
                let start = &self.written[..self.written.len() - self.written.trim_start_matches(['.', '/']).len()];
                // A path from the root of the sources works only while the app is being developed.
                let mut mounts = served::all(after, &file);
                mounts.retain(|other| !other.is_source_root || other.path == self.moves.after(&mount.path));
                mounts.iter().filter_map(|mount| Some(format!("{start}{}", mount.url_of(&target)?))).collect()
            }
            Base::Resolver(flavor) => self.for_resolver(before, after, *flavor),
            Base::FolderOf(_) | Base::Folder(_) => Vec::new(),
        };
        spellings.into_iter().map(|path| self.escaped(path)).find(leads_there)
    }

    fn for_resolver(&self, before: &Snapshot, after: &Snapshot, flavor: Flavor) -> Vec<String> {
        let (file, target, written) = (self.moves.after(self.file), self.target(), self.written);
        let plain =
            if flavor == Flavor::Url { percent_decode_str(written).decode_utf8_lossy() } else { written.into() };
        let whole = || [self.destination.place.clone(), target.clone()];
        let [old, new] = shortened(&plain, &self.destination.place, &target).unwrap_or_else(whole);
        let relative = |place: &FilePath, has_dot: bool| {
            let path = place.relative_to(&file.folder());
            if has_dot && !path.starts_with("..") || path.is_empty() { format!("./{path}") } else { path }
        };
        let is_bare_beside = || {
            let resolution = resolve(before, self.file, written, flavor);
            !resolution.files.is_empty() && resolution.route == Route::Direct && !written.starts_with('/')
        };
        if is_relative(written) || is_bare_beside() {
            // The whole name tells a file from a namesake with another extension.
            return vec![relative(&new, is_relative(written)), relative(&target, is_relative(written))];
        }
        let mut spellings = by_same_start(&plain, &old, &new);
        if !written.starts_with('/') {
            let (tables, path) = (config_report::tables_for(after, &file), new.with_slashes());
            let aliases = tables.iter().flat_map(|table| &table.aliases);
            let mut aliased: Vec<String> = aliases.flat_map(|alias| alias.specifiers_for(&path)).collect();
            aliased.sort_by_key(String::len);
            spellings.extend(aliased);
        }
        // A path on the site is no path on disk, and a relative one would reach into another package.
        let package_of = |file: &FilePath| Manifest::nearest(after, file).map(|manifest| manifest.folder);
        let is_on_disk = flavor == Flavor::Script || !written.starts_with('/');
        if is_on_disk && package_of(&file) == package_of(&target) {
            spellings.push(relative(&new, true));
        }
        spellings
    }

    fn target(&self) -> FilePath {
        self.moves.after(&self.destination.place)
    }

    fn escaped(&self, path: String) -> String {
        let has_new_signs = !self.written.contains(' ') && path.contains([' ', '(', ')']);
        let needs_escapes = self.written.contains('%') || self.rule == PathRule::Url && has_new_signs;
        if needs_escapes { utf8_percent_encode(&path, ESCAPED_IN_URL).to_string() } else { path }
    }
}

/// Both targets without what a specifier leaves out of the first: an extension, Sass's `_`, an `index`.
/// `None` if it does not end in the file's name at all.
fn shortened(written: &str, old: &FilePath, new: &FilePath) -> Option<[FilePath; 2]> {
    let last = written.trim_end_matches('/').rsplit('/').next()?.trim_start_matches('~');
    let spellings = |file: &FilePath| {
        let (name, stem) = (file.name(), without_extension(file.name()));
        let bare = |name: &str| name.strip_prefix('_').unwrap_or(name).to_owned();
        let is_index = bare(stem) == "index";
        let mut all =
            [name.to_owned(), bare(name), stem.to_owned(), bare(stem)].map(|it| file.folder().join(it)).to_vec();
        all.push(if is_index { file.folder() } else { file.folder().join(bare(stem)) });
        all
    };
    let mut pairs = spellings(old).into_iter().zip(spellings(new));
    let (short, new_short) =
        pairs.find(|(short, _)| short.name() == last || matches!(last, "." | "..") && *short == old.folder())?;
    // Only Sass leaves out an underscore.
    let drops_underscore = old.name().starts_with('_') && !last.starts_with('_');
    let keeps_whole = last == old.name() && !drops_underscore;
    Some([short, if keeps_whole { new.clone() } else { new_short }])
}

/// `@/ui/b.css` for `@/a.css`: the start that stands for a folder stays, if that holds the new path too.
fn by_same_start(written: &str, old: &FilePath, new: &FilePath) -> Vec<String> {
    let (mut start, mut folder, mut found) = (written.trim_end_matches('/'), old.clone(), Vec::new());
    while let Some(rest) =
        start.strip_suffix(folder.name()).filter(|rest| matches!(rest.chars().last(), None | Some('/' | '~')))
    {
        folder = folder.folder();
        found.extend(new.starts_with(&folder).then(|| format!("{rest}{}", new.relative_to(&folder))));
        start = rest.strip_suffix('/').unwrap_or_default();
    }
    found
}
