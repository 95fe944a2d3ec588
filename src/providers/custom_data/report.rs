//! What was found and loaded, for a person who wonders why a tag is not known.

use super::formats::DataFormat;
use super::model::{AttributeKind, Data, DataProblem};
use super::sources::{self, DataOrigin};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub struct SourceReport {
    pub file: FilePath,
    pub format: DataFormat,
    pub origin: DataOrigin,
    pub tags: usize,
    /// Those of tags and the global ones, with events and properties.
    pub attributes: usize,
    /// Properties, at-rules, pseudo-selectors and the like.
    pub styles: usize,
    pub problems: Vec<DataProblem>,
}

/// The data sources of a workspace folder or a package, in order of precedence. Loads them all.
pub fn data_sources(ws: &Snapshot, folder: &FilePath) -> Vec<SourceReport> {
    let report = |source: sources::DataSource| {
        let data = source.load(ws).unwrap_or_else(|| {
            let message = format!("This file {}.", source.absence(ws));
            let problems = vec![DataProblem { location: source.file.at(Span::default()), message }];
            Data { problems, ..Data::default() }.into()
        });
        let of_tags: usize =
            data.tags.iter().flat_map(|tag| &tag.attributes).filter(|it| it.kind != AttributeKind::Slot).count();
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::{Root, Workspace};

    #[test]
    fn each_source_is_listed_with_its_origin_counts_and_problems() {
        let folder = tempfile::tempdir().unwrap();
        let root = FilePath::new(folder.path());
        let tags = r#"{ "tags": [{ "name": "a-b", "attributes": [{ "name": "c" }] }, {}] }"#;
        std::fs::write(root.join("a.html-data.json"), tags).unwrap();
        std::fs::write(root.join("package.json"), r#"{ "web-types": "gone.json" }"#).unwrap();
        let workspace = Workspace::new(|_| {});
        workspace
            .configure(vec![Root { folder: root.clone(), editor_settings: Default::default() }], Default::default());

        let show = |report: &SourceReport| {
            let SourceReport { file, format, origin, tags, attributes, styles, problems } = report;
            format!("{}, {format}, {origin}, {tags}/{attributes}/{styles}: {}", file.name(), problems[0].message)
        };
        let shown: Vec<_> = data_sources(&workspace.snapshot(), &root).iter().map(show).collect();
        let expected = [
            "a.html-data.json, HTML custom data, its file name, 1/1/0: This entry is ignored, as it has no `name`.",
            "gone.json, web-types, `web-types` in package.json, 0/0/0: This file does not exist.",
        ];
        assert_eq!(shown, expected);
    }
}
