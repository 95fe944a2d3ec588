//! The paths in the attributes of HTML, JSX and templates, and in Markdown.

use super::{PathFinder, Presence, WrittenPath, looks_like_asset};
use crate::project::paths::PathRule;
use crate::project::{Flavor, served};
use crate::syntax::markdown::MarkdownLinks;
use crate::syntax::markup::{Attribute, Binding, Dialect, Effect, Markup};
use crate::text::Span;
use crate::text::names::NamePattern;

/// The attributes of HTML and SVG that hold one URL, and those that hold a list of images.
const URL_ATTRIBUTES: [&str; 5] = ["src", "href", "poster", "xlink:href", "xlinkhref"];
const LIST_ATTRIBUTES: [&str; 2] = ["srcset", "imagesrcset"];

impl PathFinder<'_> {
    /// A component's compiler turns some `src` into imports. It leaves a bare name such as `gull.png` to the server.
    pub(super) fn imported_sources(&mut self) {
        for element in &self.document.markup().elements {
            let tag = element.name.of(self.text);
            let is_importing = element.dialect.rules().importing_tags.contains(&tag);
            let Some(source) = element.literal(self.text, "src").filter(|_| is_importing) else { continue };
            let is_import = element.is_block(self.text) || source.of(self.text).starts_with(['.', '~', '@', '#']);
            if is_import {
                let rule = if tag == "script" { PathRule::Import(Flavor::Script) } else { PathRule::Url };
                self.add(WrittenPath::new(self.text, source, rule, Presence::Required));
            }
        }
    }

    pub(super) fn attributes(&mut self) {
        self.document
            .elements()
            .flat_map(|element| &element.attributes)
            .for_each(|attribute| self.attribute(attribute));
    }

    pub(super) fn markdown(&mut self) {
        let markdown = MarkdownLinks::parse(self.text);
        markdown.destinations.into_iter().for_each(|destination| self.add_unchecked(destination, PathRule::Url));
        let words = markdown.front_matter.of(self.text).split([' ', '\r', '\n', '"', '\'']);
        for path in words.filter(|word| looks_like_asset(word)) {
            self.add_unchecked(Span::locate(self.text, path), PathRule::Url);
        }
        for markup in markdown.tags.into_iter().flat_map(|span| Markup::parse(self.text, span, Dialect::Html, &[])) {
            markup
                .elements
                .iter()
                .flat_map(|element| &element.attributes)
                .for_each(|attribute| self.attribute(attribute));
        }
    }

    fn attribute(&mut self, attribute: &Attribute) {
        let Some(value) = attribute.value.as_ref().filter(|_| attribute.binding == Binding::Plain) else { return };
        if attribute.effect != Effect::None {
            return self.urls_in(value.span, PathRule::Url);
        }
        let name = attribute.name.of(self.text).to_ascii_lowercase();
        let written = value.span.of(self.text);
        if LIST_ATTRIBUTES.contains(&name.as_str()) && value.holes.is_empty() {
            for path in written.split(',').filter_map(|entry| entry.split_whitespace().next()) {
                self.url(Span::locate(self.text, path), &[]);
            }
        } else if URL_ATTRIBUTES.contains(&name.as_str()) || value.holes.is_empty() && looks_like_asset(written) {
            self.url(value.span, &value.holes);
        }
    }

    fn url(&mut self, value: Span, holes: &[Span]) {
        // `%PUBLIC_URL%` is no hole of any template, since a build replaces it as text.
        let by_percent = value.of(self.text).strip_prefix('%').and_then(|rest| rest.find('%'));
        let by_percent = by_percent.map(|end| Span::new(value.start as usize, value.start as usize + end + 2));
        let first_hole = holes.first().copied().filter(|hole| hole.start == value.start);
        let root = first_hole.or(by_percent).filter(|start| served::is_root_placeholder(start.of(self.text)));
        match (root, holes) {
            (Some(root), [] | [_]) if holes.iter().all(|hole| *hole == root) => {
                self.after_site_root(Span { start: root.end, end: value.end });
            }
            (None, []) => self.add_unchecked(value, PathRule::Url),
            (None, [hole, ..]) => {
                self.add_fixed_start(
                    Span { start: value.start, end: hole.start },
                    &NamePattern::any(),
                    PathRule::Served,
                );
            }
            (Some(_), _) => {}
        }
    }

    /// Adds what follows a placeholder for the root of the site, with or without a slash between them.
    pub(super) fn after_site_root(&mut self, rest: Span) {
        let path = Span::locate(self.text, rest.of(self.text).trim_start_matches('/'));
        self.add(WrittenPath::new(self.text, path, PathRule::Url, Presence::Unknown).starting_with("/"));
    }
}
