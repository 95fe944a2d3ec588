//! What providers answer with.

use std::sync::Arc;

use crate::text::typos::{TypoKind, typo_kind};
use crate::text::{Markdown, Snippet, Span, TextEdit, names};
use crate::workspace::settings::{Code, Severity};
use crate::workspace::{Claim, FilePath, Gap, Location, Snapshot};

pub use crate::text::MARKER;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    pub code: Code,
    pub severity: Severity,
    pub message: String,
    pub fixes: Vec<Fix>,
}

/// What a check of a file gives.
#[derive(Clone, Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub unchecked: Vec<Unchecked>,
    /// The diagnostics that a comment hides.
    pub silenced: Vec<Diagnostic>,
}

/// A name of which nothing is said, since a gap may hide what would clear it.
#[derive(Clone)]
pub struct Unchecked {
    pub span: Span,
    /// The diagnostic that it might have got.
    pub code: Code,
    pub gap: Gap,
}

/// Shows that no gap may hide a name. Only a proof can report that a name is missing or unused.
#[derive(Clone, Copy)]
pub struct Proof {
    code: Code,
    span: Span,
}

impl Proof {
    /// `names` are those that the text at `span` may stand for. Any of them that a gap may hide is an obstacle.
    pub fn new<'a>(
        code: Code,
        span: Span,
        names: impl IntoIterator<Item = &'a str>,
        gaps: &[Gap],
    ) -> Result<Self, Unchecked> {
        let claim = if code.is_unused() { Claim::Unused } else { Claim::Unknown };
        match names.into_iter().find_map(|name| claim.obstacle(name, gaps)) {
            Some(gap) => Err(Unchecked { span, code, gap: gap.clone() }),
            None => Ok(Self { code, span }),
        }
    }

    /// An obvious typo needs no other proof. This is for `typos` alone.
    pub(super) fn of_typo(code: Code, span: Span) -> Self {
        Self { code, span }
    }

    pub fn report(self, message: String) -> Diagnostic {
        let Self { code, span } = self;
        Diagnostic { span, code, severity: code.usual_severity(), message, fixes: Vec::new() }
    }
}

impl Findings {
    pub fn unchecked(code: Code, span: Span, gap: &Gap) -> Self {
        Unchecked { span, code, gap: gap.clone() }.into()
    }
}

impl From<Unchecked> for Findings {
    fn from(name: Unchecked) -> Self {
        Self { unchecked: vec![name], ..Self::default() }
    }
}

impl From<Result<Diagnostic, Unchecked>> for Findings {
    fn from(verdict: Result<Diagnostic, Unchecked>) -> Self {
        verdict.map_or_else(Self::from, |diagnostic| vec![diagnostic].into())
    }
}

impl From<Vec<Diagnostic>> for Findings {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, ..Self::default() }
    }
}

impl FromIterator<Findings> for Findings {
    fn from_iter<I: IntoIterator<Item = Findings>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.diagnostics.extend(part.diagnostics);
            all.unchecked.extend(part.unchecked);
            all.silenced.extend(part.silenced);
            all
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub file: FilePath,
    pub edits: Vec<TextEdit>,
    /// Whether it is the one candidate, for an editor to offer first.
    pub is_preferred: bool,
    /// How the name was mistyped, if that is all that it fixes.
    pub typo: Option<TypoKind>,
}

impl Fix {
    pub fn new(title: String, file: &FilePath, edits: Vec<TextEdit>) -> Self {
        Self { title, file: file.clone(), edits, is_preferred: false, typo: None }
    }
}

impl Diagnostic {
    /// This is for a mistake that no other file can excuse. A missing or unused name needs a [`Proof`].
    pub fn new(code: Code, span: Span, message: String) -> Self {
        debug_assert!(!code.needs_proof(), "`{code}` must be reported by a `Proof`");
        Self { span, code, severity: code.usual_severity(), message, fixes: Vec::new() }
    }

    /// Adds "did you mean" for the known names nearest to `typed`, with a fix for each that can be written.
    pub fn suggest<'a>(
        self,
        file: &FilePath,
        typed: &str,
        known: impl IntoIterator<Item = &'a str>,
        respell: impl Fn(&str) -> Option<Vec<TextEdit>>,
    ) -> Self {
        self.offer_for(file, typed, &names::nearest(typed, known), respell)
    }

    /// Like [`Self::suggest`], with the nearest names given.
    pub fn offer_for(
        self,
        file: &FilePath,
        typed: &str,
        names: &[&str],
        respell: impl Fn(&str) -> Option<Vec<TextEdit>>,
    ) -> Self {
        let mut offered = self.offer(file, names, respell);
        if let ([only], Some(fix)) = (names, offered.fixes.last_mut().filter(|fix| fix.is_preferred)) {
            fix.typo = typo_kind(typed, only);
        }
        offered
    }

    /// Like [`Self::suggest`], for names that are known to be the candidates.
    pub fn offer(mut self, file: &FilePath, names: &[&str], respell: impl Fn(&str) -> Option<Vec<TextEdit>>) -> Self {
        let shown = &names[..names.len().min(3)];
        if !shown.is_empty() {
            self.message += &format!(" Did you mean `{}`?", shown.join("` or `"));
        }
        self.fixes.extend(shown.iter().filter_map(|name| {
            Some(Fix {
                is_preferred: names.len() == 1,
                ..Fix::new(format!("Change to `{name}`"), file, respell(name)?)
            })
        }));
        self
    }
}

/// Why references are being counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Lens,
    /// Only what may surely be called unused if nothing refers to it is wanted.
    Unused(Code),
}

/// A declaration whose references are counted.
pub struct CountedDeclaration<S> {
    pub span: Span,
    /// What a message calls it, such as "The class `card`".
    pub label: String,
    pub symbols: Vec<S>,
}

pub struct Lens {
    pub span: Span,
    pub title: String,
    pub action: LensAction,
    pub targets: Vec<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LensAction {
    Open,
    ShowReferences,
}

/// A reference that comes to a color.
pub struct Color {
    pub span: Span,
    /// Red, green, blue and alpha, from 0 to 1.
    pub channels: [f32; 4],
}

impl Color {
    pub fn parse(span: Span, value: &str) -> Option<Self> {
        // The parser takes `100` and `fade` for hexadecimal.
        let is_bare_hex = value.chars().all(|c| c.is_ascii_hexdigit());
        let channels = csscolorparser::parse(value).ok().filter(|_| !is_bare_hex)?.to_array();
        Some(Self { span, channels: channels.map(|channel| channel.clamp(0.0, 1.0)) })
    }
}

pub struct Signature {
    pub label: String,
    /// Where each stands in the label.
    pub parameters: Vec<std::ops::Range<usize>>,
    pub active: usize,
    pub documentation: String,
}

pub struct Link {
    pub span: Span,
    pub target: FilePath,
}

/// Why a rename cannot be made, as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

/// Worked out only for the items that an editor shows.
pub type LazyMarkdown = Arc<dyn Fn(&Snapshot) -> Markdown + Send + Sync>;

#[derive(Clone)]
pub struct Completion {
    pub label: String,
    pub kind: Icon,
    /// What is replaced. It holds the cursor.
    pub span: Span,
    pub text: Snippet,
    /// An edit further up in the file that goes with it, such as an import.
    pub earlier_edit: Option<TextEdit>,
    /// What the replaced text is matched against, if not the label.
    pub filter: Option<String>,
    pub detail: Option<String>,
    pub documentation: Option<LazyMarkdown>,
    /// Lower comes first; equal ones go by label.
    pub rank: u16,
    pub is_deprecated: bool,
}

impl Completion {
    pub fn new(label: &str, kind: Icon, span: Span) -> Self {
        Self {
            label: label.to_owned(),
            kind,
            span,
            text: Snippet::new().text(label),
            earlier_edit: None,
            filter: None,
            detail: None,
            documentation: None,
            rank: 0,
            is_deprecated: false,
        }
    }

    pub fn documented(self, documentation: impl Fn(&Snapshot) -> Markdown + Send + Sync + 'static) -> Self {
        Self { documentation: Some(Arc::new(documentation)), ..self }
    }
}

/// The icon of a completion or a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Class,
    Constant,
    Constructor,
    Enum,
    EnumMember,
    Event,
    Field,
    File,
    Folder,
    Function,
    Interface,
    Keyword,
    Method,
    Module,
    Namespace,
    Property,
    Struct,
    Type,
    Value,
    Variable,
}

pub struct WorkspaceSymbol {
    pub name: String,
    pub kind: Icon,
    pub location: Location,
    pub container: Option<String>,
}

pub struct SymbolQuery(pub String);

impl SymbolQuery {
    pub fn accepts(&self, name: &str) -> bool {
        names::is_abbreviation(&self.0, name)
    }
}
