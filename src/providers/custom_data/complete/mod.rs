//! Completion, in markup and in stylesheets.

mod markup;
mod styles;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::catalogue::Catalogue;
use super::model::DataEntry;
use super::resolve::Meaning;
use crate::providers::{Completion, Icon};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
    let Some(document) = file.language().is_source().then(|| ws.document(file)).flatten() else { return Vec::new() };
    styles::complete(ws, file, &document, marker)
        .or_else(|| markup::complete(ws, file, &document, marker))
        .unwrap_or_default()
}

/// Makes the items for one place.
struct Offers<'a> {
    ws: &'a Snapshot,
    catalogue: &'a Catalogue,
    file: &'a FilePath,
    span: Span,
}

impl Offers<'_> {
    /// `None` if the editor's own server offers it here.
    fn item(&self, label: &str, kind: Icon, meaning: Meaning) -> Option<Completion> {
        if meaning.is_shown_by_editor(self.catalogue, self.file) {
            return None;
        }
        let item =
            Completion { is_deprecated: meaning.deprecation().is_some(), ..Completion::new(label, kind, self.span) };
        let name = SmolStr::new(label);
        Some(item.documented(move |_| meaning.show(&name)))
    }

    fn values<'a>(&self, values: impl Iterator<Item = &'a DataEntry>) -> impl Iterator<Item = Completion> {
        let groups = grouped(values.map(|value| (value.name.clone(), value.name.to_string(), value.clone())));
        groups.into_iter().filter_map(|(label, values)| self.item(&label, Icon::Value, Meaning::Value(values)))
    }
}

/// Joins the entries that have one key, under the label of the first.
fn grouped<T>(entries: impl Iterator<Item = (SmolStr, String, T)>) -> Vec<(String, Vec<T>)> {
    let mut groups = FxHashMap::<SmolStr, (String, Vec<T>)>::default();
    for (key, label, entry) in entries {
        groups.entry(key).or_insert((label, Vec::new())).1.push(entry);
    }
    groups.into_values().collect()
}
