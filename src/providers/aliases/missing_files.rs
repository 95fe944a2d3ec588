//! The warning on a relative stylesheet or asset that is not there. To TypeScript, `declare module '*.css'`
//! makes every such path right.

use super::find_paths::{Presence, WrittenPath};
use crate::project::{Absence, Flavor, missing_beside, path_part, resolve_file, without_extension};
use crate::providers::{Findings, Proof, Unchecked};
use crate::text::{TextEdit, names};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Location, Snapshot};

pub fn check(ws: &Snapshot, file: &FilePath, written: &WrittenPath) -> Option<Findings> {
    let (specifier, flavor) =
        (&written.specifier, written.flavor().filter(|_| written.presence == Presence::Required)?);
    let path = path_part(specifier);
    let absence = missing_beside(ws, file, specifier, flavor)?;
    // A `url()` may also count from the entry of a partial, or be served.
    if resolve_file(ws, file, specifier, flavor).is_none() && written.destination(ws, file).is_some() {
        return None;
    }
    let meant = respellings(ws, file, path, flavor);
    let is_only_case = meant.iter().any(|meant| meant.eq_ignore_ascii_case(path));
    // A `url()` counts from where its stylesheet is served, unless a bundler takes the stylesheet as a module.
    if flavor == Flavor::Url && !is_only_case && !file.name().contains(".module.") && !file.language().has_script() {
        return None;
    }
    let message = if is_only_case {
        format!("`{path}` has another case (upper or lower) than the name of the file, which fails on Linux.")
    } else {
        format!("There is no file `{path}`.")
    };
    let names: Vec<&str> = meant.iter().map(String::as_str).collect();
    let respell = |meant: &str| {
        let can_be_written = !meant.contains(['\'', '"', '`', '\\', ' ']);
        can_be_written.then(|| vec![TextEdit::replace(written.span, specifier.replacen(path, meant, 1))])
    };
    let proof = prove(Code::MissingFile, file.at(written.span), &absence);
    Some(proof.map(|proof| proof.report(message).offer_for(file, path, &names, respell)).into())
}

/// A doubt about a path is a gap at the path itself.
pub fn prove(code: Code, path: Location, absence: &Absence) -> Result<Proof, Unchecked> {
    let gaps = Vec::from_iter(absence.doubt.map(|why| Gap::new(path.clone(), why)));
    Proof::new(code, path.span, [path.file.name()], &gaps)
}

/// The paths that lead somewhere, with each segment that is not there changed to a near one.
fn respellings(ws: &Snapshot, file: &FilePath, path: &str, flavor: Flavor) -> Vec<String> {
    let mut paths = vec![Vec::<String>::new()];
    for typed in path.split('/') {
        let longer = |start: &Vec<String>| {
            let entries = ws.list(&file.folder().join(start.join("/")));
            let mut known: Vec<&str> = entries.iter().map(|(name, _)| name.as_str()).collect();
            if typed == without_extension(typed) {
                known.extend(entries.iter().map(|(name, _)| without_extension(name).trim_start_matches('_')));
            }
            let near = if matches!(typed, "." | "..") || known.contains(&typed) {
                vec![typed]
            } else {
                names::nearest(typed, known)
            };
            near.into_iter().map(|name| [&start[..], &[name.to_owned()]].concat()).collect::<Vec<_>>()
        };
        paths = paths.iter().flat_map(longer).take(8).collect();
    }
    let paths = paths.iter().map(|segments| segments.join("/"));
    paths.filter(|meant| meant != path && resolve_file(ws, file, meant, flavor).is_some()).collect()
}
