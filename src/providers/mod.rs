//! A provider says which mentions a file holds and what each one means. `features` does the rest.

pub mod aliases;
mod answers;
pub mod classes;
pub mod custom_data;
pub mod outline;
pub mod packages;
pub mod rtk;
pub mod variables;

use std::hash::Hash;
use std::sync::Arc;

pub use answers::*;

use crate::syntax::{Document, Language};
use crate::text::{Markdown, Span, TextEdit};
use crate::workspace::settings::ProviderName;
use crate::workspace::{FilePath, Found, Location, Snapshot};

/// Calls a macro with the list of providers. A new one is added here; fallbacks go last.
macro_rules! with_providers {
    ($then:ident!($($argument:tt)*)) => {
        $then!($($argument)*; [
            $crate::providers::classes::Classes,
            $crate::providers::rtk::Rtk,
            $crate::providers::variables::Variables,
            $crate::providers::custom_data::CustomData,
            $crate::providers::packages::Packages,
            $crate::providers::aliases::Aliases,
            $crate::providers::outline::Outlines,
        ])
    };
}
pub(crate) use with_providers;

/// A span of a file that declares or uses a named thing.
#[derive(Clone, Debug)]
pub struct Mention<R> {
    pub span: Span,
    pub role: Role,
    pub data: R,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Declaration,
    Use,
    /// A reference that only passes the thing on, as an import does, and so leaves it unused.
    Relay,
    /// Repeats another mention, as a closing tag does. It answers like that one, but is no second reference.
    Echo,
    /// May use the thing, as a computed key may. No reference, but the thing is not called unused.
    PossibleUse,
}

/// The functions without a default are all that definition and references need.
pub trait Provider: Sized + 'static {
    const NAME: ProviderName;
    /// Whether definition, hover and references ask it only where no other provider has an answer.
    const IS_FALLBACK: bool = false;

    /// What a mention's text says. It is kept for every file that was searched, so it is small.
    type MentionData: Clone + Send + Sync;
    /// The thing that mentions have in common.
    type Symbol: Clone + Eq + Hash + Send + Sync;

    /// Whether files of a language may hold mentions.
    fn reads(language: Language) -> bool;

    /// Runs on every keystroke, so it leaves other files to `resolve` where it can. Call [`mentions`].
    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<Mention<Self::MentionData>>;

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<Self::MentionData>) -> Vec<Self::Symbol>;

    /// Whether a use turns out, once other files are read, to be no more than a [`Role::PossibleUse`].
    fn is_guess(_ws: &Snapshot, _file: &FilePath, _mention: &Mention<Self::MentionData>) -> bool {
        false
    }

    /// Where the symbols of a mention in `from` are declared, best first.
    fn declarations(ws: &Snapshot, from: &FilePath, symbols: &[Self::Symbol]) -> Vec<Location>;

    /// A superset of the files that mention any of the symbols, their declarations too.
    fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[Self::Symbol]) -> Found;

    /// False for a mention that other servers follow as well. It has no definition of ours, and
    /// references are listed only if one of them is news.
    fn is_beyond_other_servers(_ws: &Snapshot, _file: &FilePath, _mention: &Mention<Self::MentionData>) -> bool {
        true
    }

    /// A quick way to rule a mention out before it is resolved.
    fn may_name(_mention: &Mention<Self::MentionData>, _symbol: &Self::Symbol) -> bool {
        true
    }

    fn describe(_ws: &Snapshot, _file: &FilePath, _mention: &Mention<Self::MentionData>) -> Option<Markdown> {
        None
    }

    /// The mistakes of a file. Unused things come from `subjects`.
    fn check(_ws: &Snapshot, _file: &FilePath) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The declarations of a file whose references are counted, for a lens or to find them unused.
    fn subjects(_ws: &Snapshot, _file: &FilePath, _purpose: Purpose) -> Vec<Subject<Self::Symbol>> {
        Vec::new()
    }

    /// Lenses other than counts of references.
    fn lenses(_ws: &Snapshot, _file: &FilePath) -> Vec<Lens> {
        Vec::new()
    }

    fn links(_ws: &Snapshot, _file: &FilePath) -> Vec<Link> {
        Vec::new()
    }

    /// Actions on a mention that no diagnostic offers.
    fn actions(_ws: &Snapshot, _file: &FilePath, _mention: &Mention<Self::MentionData>) -> Vec<Fix> {
        Vec::new()
    }

    /// `ws` supposes that [`MARKER`] was typed at the cursor, and that what the line left open was
    /// closed. So a half-typed name is read as a mention like any other, and the spans of the
    /// answer are in that text.
    fn complete(_ws: &Snapshot, _file: &FilePath, _marker: Span) -> Vec<Completion> {
        Vec::new()
    }

    /// The symbols of the workspace whose names the query accepts.
    fn symbols(_ws: &Snapshot, _query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
        Vec::new()
    }

    /// The name to offer for editing, if a rename from this mention is ours to make.
    fn name_to_rename(_ws: &Snapshot, _file: &FilePath, _mention: &Mention<Self::MentionData>) -> Option<String> {
        None
    }

    /// Checks what the user typed over `origin`, and gives the symbols' new name.
    fn new_name(
        _ws: &Snapshot,
        _origin: &Mention<Self::MentionData>,
        _symbols: &[Self::Symbol],
        typed: &str,
    ) -> Result<String, Refusal> {
        Ok(typed.to_owned())
    }

    /// Why a possible use of the symbols stands in the way of their rename, if it does.
    fn objection(
        _ws: &Snapshot,
        _file: &FilePath,
        _mention: &Mention<Self::MentionData>,
        _symbols: &[Self::Symbol],
    ) -> Option<Refusal> {
        None
    }

    /// The edits that make a mention of the renamed symbols say their new name.
    fn respell(
        _ws: &Snapshot,
        _file: &FilePath,
        mention: &Mention<Self::MentionData>,
        _symbols: &[Self::Symbol],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal> {
        Ok(vec![TextEdit::replace(mention.span, name)])
    }
}

/// The mentions of a file, in source order.
pub fn mentions<P: Provider>(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Mention<P::MentionData>>> {
    ws.memo(file, |ws, file| {
        let document = P::reads(file.language()).then(|| ws.document(file)).flatten();
        let mut mentions = document.map(|document| P::find_mentions(ws, file, &document)).unwrap_or_default();
        mentions.sort_by_key(|mention| mention.span);
        mentions.shrink_to_fit();
        mentions
    })
}

/// The innermost mention under the cursor.
pub fn mention_at<P: Provider>(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Mention<P::MentionData>> {
    let mentions = mentions::<P>(ws, file);
    let touched = mentions.iter().filter(|mention| mention.span.touches(offset) && mention.role != Role::PossibleUse);
    let innermost = touched.min_by_key(|mention| (mention.span.end == offset, mention.span.len()));
    // A block cursor often rests on the sign before a selector's name.
    let after_sign = || {
        let next =
            mentions.iter().find(|mention| mention.span.start == offset + 1 && mention.role == Role::Declaration)?;
        Span { start: offset, end: offset + 1 }
            .of(ws.document(file)?.text())
            .starts_with(['.', '#', '&'])
            .then_some(next)
    };
    after_sign().or(innermost).filter(|mention| !P::is_guess(ws, file, mention)).cloned()
}
