//! Clears a script by its text alone, if all that it does with RTK Query is to import hooks and to call them.

use super::api;
use crate::project::manifest::Manifest;
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Snapshot};

/// One of these stands in each script that declares an api, an endpoint or a tag, or that uses a tag.
const SIGNS: [&str; 12] = [
    "createApi",
    "baseQuery",
    "Endpoints",
    "endpoints:",
    "endpoints(",
    ".query",
    ".mutation",
    ".infiniteQuery",
    "providesTags",
    "invalidatesTags",
    "invalidateTags",
    "selectInvalidatedBy",
];

pub fn may_have_findings(ws: &Snapshot, file: &FilePath, text: &str) -> bool {
    // An api may be in a file that git ignores.
    let depends_on_it = |manifest: &Manifest| manifest.requirement("@reduxjs/toolkit").is_some();
    let is_in_use = api::inventory(ws, file).iter_ignoring_gaps().next().is_some()
        || Manifest::above(ws, file).iter().any(depends_on_it);
    is_in_use && (SIGNS.iter().any(|sign| text.contains(sign)) || may_take_hook_from_api(text))
}

/// As `const { useListQuery } = api` does.
fn may_take_hook_from_api(text: &str) -> bool {
    if !text.contains("uery") && !text.contains("utation") {
        return false;
    }
    let is_like_hook = |word: &&str| word.starts_with("use") && (word.contains("uery") || word.contains("utation"));
    words(text).filter(is_like_hook).any(|hook| {
        let after = &text[Span::locate(text, hook).end as usize..];
        let is_imported = after.split_once('}').is_some_and(|(_, rest)| rest.trim_start().starts_with("from"));
        !after.starts_with(['(', '<']) && !is_imported
    })
}
