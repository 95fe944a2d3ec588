//! A place that has a name in its text, and what a provider makes of it. `text_search` finds these places.

use crate::syntax::Document;
use crate::syntax::script::{Kind, Node};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Location, Why};

/// A match is a whole word, and never stands in a comment.
pub struct TextMatch<'a> {
    pub file: &'a FilePath,
    /// `None` if the file is in a language that is not parsed.
    pub document: Option<&'a Document>,
    pub text: &'a str,
    pub span: Span,
    /// The name that it matches.
    pub name: &'a str,
    /// If it is not the name itself but a word with holes, such as `--tone-#{$x}`: what that may come to be.
    pub assembled: Option<NamePattern>,
}

#[derive(Clone, Copy)]
pub enum Reading {
    /// The match is prose, or the name of something else.
    Harmless,
    /// The match is unlikely to be a use. It withholds the "unused" hint, and does not hold up a rename.
    Unlikely(Why),
    /// The match is sure to be a use, and a rename rewrites it.
    Use,
    /// The match may well be a use, so the user has to confirm a rename.
    Doubt(Why),
}

/// Says what the matches of one search are.
pub trait MatchReader: Sync {
    /// Reads a match that is no mention of the symbols that the search is for.
    fn read(&self, found: &TextMatch<'_>) -> Reading;

    /// Reads a match that is such a mention. It may stand for something else as well.
    fn read_mention(&self, _found: &TextMatch<'_>) -> Reading {
        Reading::Harmless
    }

    /// The ways in which a name may be written.
    fn spellings(&self, name: &str) -> Vec<String> {
        vec![name.to_owned()]
    }

    /// Whether words with holes are to be looked for too.
    fn reads_assembled_names(&self) -> bool {
        false
    }

    /// The source files that can reach the names, if no other can. Only those are then searched and parsed.
    fn sources(&self) -> Option<Vec<FilePath>> {
        None
    }
}

impl Reading {
    pub const UNEXPLAINED: Self = Self::Doubt(Why::Unexplained);

    pub fn doubt_if(may_be_use: bool, why: Why) -> Self {
        if may_be_use { Self::Doubt(why) } else { Self::Harmless }
    }

    /// Returns the more careful of two readings.
    pub fn or(self, other: Self) -> Self {
        let care = |reading: Self| match reading {
            Self::Harmless => 0,
            Self::Unlikely(_) => 1,
            Self::Use => 2,
            Self::Doubt(_) => 3,
        };
        if care(other) > care(self) { other } else { self }
    }
}

impl<'a> TextMatch<'a> {
    pub fn written(&self) -> &'a str {
        self.span.of(self.text)
    }

    pub fn location(&self) -> Location {
        self.file.at(self.span)
    }

    pub fn before(&self) -> &'a str {
        &self.text[..self.span.start as usize]
    }

    pub fn after(&self) -> &'a str {
        &self.text[self.span.end as usize..]
    }

    pub fn is_in_markdown(&self) -> bool {
        self.file.extension().is_some_and(|it| ["md", "mdx", "markdown", "rst", "txt"].iter().any(|own| it == *own))
    }

    /// The smallest node of a script that holds the match.
    pub fn node(&self) -> Option<Node<'a>> {
        self.document?.script().innermost(self.span)
    }

    /// The string of a script that has the match in its text.
    pub fn string(&self) -> Option<Node<'a>> {
        let innermost = self.node()?;
        let mut around = std::iter::once(innermost).chain(innermost.parent());
        around.find(|node| matches!(node.kind(), Kind::String | Kind::TemplateString))
    }
}
