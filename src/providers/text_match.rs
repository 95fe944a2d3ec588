//! A place that still has a name after its rename, and what a provider makes of it.

use crate::syntax::Document;
use crate::syntax::script::{Kind, Node};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Why};

/// It is no comment, and no mention of what is renamed.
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

pub enum Reading {
    /// It is prose, or the name of something else.
    Harmless,
    /// It is sure to be a use, and is rewritten.
    Use,
    Doubt(Why),
}

/// Reads the matches of one rename.
pub trait MatchReader: Sync {
    fn read(&self, found: &TextMatch<'_>) -> Reading;

    /// The ways in which a name may be written.
    fn spellings(&self, name: &str) -> Vec<String> {
        vec![name.to_owned()]
    }

    /// Whether words with holes are to be looked for too.
    fn reads_assembled_names(&self) -> bool {
        false
    }
}

impl Reading {
    pub const UNEXPLAINED: Self = Self::Doubt(Why::Unexplained);

    pub fn doubt_if(may_be_use: bool, why: Why) -> Self {
        if may_be_use { Self::Doubt(why) } else { Self::Harmless }
    }
}

impl<'a> TextMatch<'a> {
    pub fn before(&self) -> &'a str {
        &self.text[..self.span.start as usize]
    }

    pub fn after(&self) -> &'a str {
        &self.text[self.span.end as usize..]
    }

    pub fn is_in_markdown(&self) -> bool {
        self.file.extension().is_some_and(|it| ["md", "mdx", "markdown", "rst", "txt"].iter().any(|own| it == *own))
    }

    /// The string of a script that it is a part of the text of.
    pub fn string(&self) -> Option<Node<'a>> {
        let innermost = self.document?.script().nodes().filter(|node| node.span().contains(self.span)).last()?;
        let mut around = std::iter::once(innermost).chain(innermost.parent());
        around.find(|node| matches!(node.kind(), Kind::String | Kind::TemplateString))
    }
}
