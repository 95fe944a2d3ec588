//! What was found and loaded, for a person who wonders why a tag is not known.

use super::formats::Format;
use super::model::{Data, Problem};
use super::sources::{self, Origin};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub struct SourceReport {
    pub file: FilePath,
    pub format: Format,
    pub origin: Origin,
    pub tags: usize,
    /// Those of tags and the global ones, with events and properties.
    pub attributes: usize,
    /// Properties, at-rules, pseudo-selectors and the like.
    pub styles: usize,
    pub problems: Vec<Problem>,
}

/// The data sources of a workspace folder or a package, in order of precedence. Loads them all.
pub fn data_sources(ws: &Snapshot, folder: &FilePath) -> Vec<SourceReport> {
    let report = |source: sources::Source| {
        let data = source.load(ws).unwrap_or_else(|| {
            let message = format!("This file {}.", source.absence(ws));
            let problems = vec![Problem { location: source.file.at(Span::default()), message }];
            Data { problems, ..Data::default() }.into()
        });
        let of_tags: usize = data.tags.iter().map(|tag| tag.attributes.len()).sum();
        SourceReport {
            file: source.file,
            format: source.format,
            origin: source.origin,
            tags: data.tags.len(),
            // Vetur's global attributes are among its loose ones.
            attributes: of_tags + data.global_attributes.len().max(data.loose_attributes.len()),
            styles: data.styles.len(),
            problems: data.problems.clone(),
        }
    };
    sources::in_scope(ws, folder).into_iter().map(report).collect()
}
