//! The parts of Markdown and MDX that name other files: links, images, tags and imports.

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use crate::text::Span;

#[derive(Default)]
pub struct MarkdownLinks {
    /// The destinations of links and images, as they are written.
    pub destinations: Vec<Span>,
    /// The pieces of HTML or JSX.
    pub tags: Vec<Span>,
    /// The YAML between `---` lines at the top.
    pub front_matter: Span,
    /// The paragraphs that MDX runs as script.
    pub scripts: Vec<Span>,
}

impl MarkdownLinks {
    pub fn parse(text: &str) -> Self {
        let (parser, mut found) = (Parser::new_ext(text, Options::ENABLE_YAML_STYLE_METADATA_BLOCKS), Self::default());
        let destination_in = |range: std::ops::Range<usize>, after: &str, destination: &str| {
            let start = range.start + text[range.clone()].rfind(after)?;
            let at = start + text[start..range.end].find(destination)?;
            Some(Span::new(at, at + destination.len()))
        };
        for (_, definition) in parser.reference_definitions().iter() {
            found.destinations.extend(destination_in(definition.span.clone(), "]:", &definition.dest));
        }
        let mut depth = 0_usize;
        for (event, range) in parser.into_offset_iter() {
            match &event {
                Event::Start(
                    Tag::Link { link_type: LinkType::Inline, dest_url, .. }
                    | Tag::Image { link_type: LinkType::Inline, dest_url, .. },
                ) => found.destinations.extend(destination_in(range, "](", dest_url)),
                Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
                    found.tags.push(Span::new(range.start, range.end))
                }
                Event::Start(Tag::MetadataBlock(_)) if range.start == 0 => found.front_matter = Span::new(0, range.end),
                Event::Start(Tag::Paragraph) if depth == 0 && starts_script(&text[range.clone()]) => {
                    found.scripts.push(Span::new(range.start, range.end));
                }
                _ => {}
            }
            match event {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        found
    }
}

/// MDX has this rule for a block of script.
fn starts_script(paragraph: &str) -> bool {
    paragraph.starts_with("import ") || paragraph.starts_with("export ")
}
