//! Text and places in it. Knows nothing of files or languages.

pub mod assembled;
mod decode;
mod edit;
mod interruption;
pub mod limits;
mod line_index;
mod markdown;
pub mod names;
pub mod parallel;
pub mod shortcut;
mod snippet;
mod span;
pub mod typos;

use std::sync::OnceLock;

pub use decode::{Encoding, decode};
pub use edit::{TextEdit, apply_edits};
pub use interruption::{Cancellation, Cancelled};
pub use line_index::{ColumnUnit, LineColumn};
pub use markdown::Markdown;
pub use snippet::Snippet;
pub use span::Span;

use line_index::LineIndex;

/// One version of a text. Offsets into it are UTF-8 bytes.
#[derive(Debug, Default)]
pub struct Source {
    text: String,
    encoding: Encoding,
    lines: OnceLock<LineIndex>,
}

impl Source {
    pub fn new(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        let (text, encoding) = decode(bytes);
        Self { text, encoding, lines: OnceLock::new() }
    }

    /// How it is stored on disk. An editor's text counts as UTF-8.
    pub fn encoding(&self) -> &Encoding {
        &self.encoding
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn position(&self, offset: u32, unit: ColumnUnit) -> LineColumn {
        self.lines().position(offset, unit)
    }

    /// A position past the end of its line, or of the text, is clamped.
    pub fn offset(&self, position: LineColumn, unit: ColumnUnit) -> u32 {
        self.lines().offset(&self.text, position, unit)
    }

    /// The line that holds `offset`, without its line end.
    pub fn line_at(&self, offset: u32) -> Span {
        self.lines().line(&self.text, self.position(offset, ColumnUnit::Utf8).line)
    }

    /// The white space that starts the line holding `offset`.
    pub fn indent_at(&self, offset: u32) -> &str {
        let line = self.line_at(offset).of(&self.text);
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// The line end that the text uses first.
    pub fn line_end(&self) -> &'static str {
        let bytes = self.text.as_bytes();
        match memchr::memchr2(b'\r', b'\n', bytes).map(|at| &bytes[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        }
    }

    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }
}

/// Text with each run of white space as one space, cut short if it would flood a hover.
pub fn one_line(text: &str) -> String {
    const LONGEST: usize = 400;
    let shown = &text[..text.floor_char_boundary(LONGEST)];
    shown.split_whitespace().chain((shown.len() < text.len()).then_some("…")).collect::<Vec<_>>().join(" ")
}

/// What stands between each quote and the next on its line: every string of a text, and more.
pub fn between_quotes(text: &str) -> impl Iterator<Item = &str> {
    let quotes = memchr::memchr3_iter(b'"', b'\'', b'`', text.as_bytes());
    let between = quotes.scan(None, |last, at| Some(last.replace(at).map(|open| &text[open + 1..at]))).flatten();
    between.filter(|part| memchr::memchr2(b'\n', b'\r', part.as_bytes()).is_none())
}

/// For where plain text is shown, but `[text](target)` becomes a link: VS Code's notifications, and SARIF.
pub fn without_links(text: &str) -> String {
    text.replace("](", "] (")
}

/// A copy of `text` with the bytes of each span replaced by `fill`, so that offsets stay put.
pub fn masked(text: &str, spans: impl IntoIterator<Item = Span>, fill: u8) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for span in spans.into_iter().filter(|span| text.get(span.range()).is_some()) {
        bytes[span.range()].fill(fill);
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

/// What completion supposes to be typed at the cursor. It is a name in every language that we read.
pub const MARKER: &str = "weftcursor";
