//! The files that may name a member.

use rayon::prelude::*;

use super::Members;
use crate::providers::Provider;
use crate::stylesheets::{Member, normalized, sites, ties};
use crate::syntax::Language;
use crate::text::{Span, shortcut};
use crate::workspace::{FilePath, Known, Snapshot, Why};

/// The index cannot find a name that may have `_` for any `-`, and any prefix. So each sheet is read.
pub fn files_spelling(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Known<FilePath> {
    let own = Known::all(members.iter().map(|member| member.file.clone()).collect());
    let Some(first) = members.iter().find(|member| ties::is_seen_from_outside(ws, member)) else { return own };
    let name = normalized(&first.name);
    let spells_it = |file: &FilePath| match ws.read(file)? {
        Ok(source) => shortcut::may_matter(|| source.text().replace('_', "-").contains(name.as_str()))
            .then(|| Known::one(file.clone())),
        Err(limit) => Some(Known::gap(file.at(Span::default()), Why::Limit(limit))),
    };
    let each: Vec<_> = all_with_members(ws, from).par_iter().filter_map(spells_it).collect();
    let mut found = own.and(each.into_iter().collect()).sorted();
    found.gaps.extend(ws.cap(from));
    found
}

fn all_with_members(ws: &Snapshot, from: &FilePath) -> Vec<FilePath> {
    let index = ws.index(from);
    let sheets = index.files.iter().filter(|file| file.language().has_sheets() && Members::reads(file.language()));
    // The styles in a script see the members of another file only by loading it.
    let mut scripts =
        ws.candidates(from, &["@use", "@import"], |language| matches!(language, Language::Script(_))).ignoring_gaps();
    scripts.retain(|script| sites::may_have_members(ws, script));
    sheets.cloned().chain(scripts).collect()
}
