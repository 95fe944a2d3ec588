//! Writes the path of a file that moves in the manner in which it was written.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::candidates::Request;
use super::manifest::Manifest;
use super::{Flavor, Route, config_report, is_relative, resolve, without_extension};
use crate::workspace::{FilePath, Snapshot};

/// What would end a `url()`, or start its query.
const ESCAPED_IN_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'(').add(b')').add(b'#').add(b'?').add(b'%');

/// `written` leads from the first of `importers` to the first of `targets`; the result does so for the
/// second of each. It keeps its alias, and leaves out what `written` does.
pub fn respelt(
    ws: &Snapshot,
    written: &str,
    flavor: Flavor,
    importers: [&FilePath; 2],
    targets: [&FilePath; 2],
) -> Option<String> {
    let ([importer, new_importer], [target, new_target]) = (importers, targets);
    let plain = if flavor == Flavor::Url { percent_decode_str(written).decode_utf8_lossy() } else { written.into() };
    let [old, new] = shortened(&plain, target, new_target)?;
    let relative = |has_dot: bool| {
        let path = new.relative_to(&new_importer.folder());
        if has_dot && !path.starts_with("..") || path.is_empty() { format!("./{path}") } else { path }
    };
    let is_beside = resolve(ws, importer, written, flavor).route == Route::Direct && !written.starts_with('/');
    let path = if is_beside || is_relative(written) {
        relative(
            is_relative(written) && !written.starts_with("..") || flavor == Flavor::Script || written.starts_with(".."),
        )
    } else if target == new_target {
        return Some(written.into());
    } else {
        let leads_there = |specifier: &String| {
            let mut candidates = Request { ws, importer, specifier, flavor }.candidates();
            specifier.starts_with('/') || candidates.any(|candidate| candidate.paths().any(|path| path == new))
        };
        let tables = config_report::tables_for(ws, importer);
        let path = new.with_slashes();
        let mut others: Vec<String> =
            tables.iter().flat_map(|table| &table.aliases).flat_map(|alias| alias.specifiers_for(&path)).collect();
        others.sort_by_key(String::len);
        let package_of = |file: &FilePath| Manifest::nearest(ws, file).map(|manifest| manifest.folder);
        // A path on the site is no path on disk, and a relative one would reach into another package.
        let may_be_relative = (flavor == Flavor::Script || !written.starts_with('/'))
            && package_of(new_importer) == package_of(new_target);
        let others = others.into_iter().filter(|_| !written.starts_with('/'));
        let aliased = by_same_start(&plain, &old, &new).into_iter().chain(others).find(leads_there);
        aliased.or_else(|| may_be_relative.then(|| relative(true)))?
    };
    let needs_escapes =
        flavor == Flavor::Url && (written.contains('%') || !written.contains(' ') && path.contains([' ', '(', ')']));
    Some(if needs_escapes { utf8_percent_encode(&path, ESCAPED_IN_URL).to_string() } else { path })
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
