//! A provider says which mentions a file holds and what each one means. `features` does the rest.

pub mod aliases;
mod answers;
mod capabilities;
pub mod classes;
pub mod custom_data;
pub mod custom_media;
pub mod joiners;
pub mod members;
pub mod outline;
pub mod packages;
pub mod rtk;
mod served_sheets;
mod text_match;
pub mod text_search;
pub mod typos;
pub mod variables;

use std::hash::Hash;
use std::sync::Arc;

pub use aliases::Aliases;
pub use answers::*;
pub use capabilities::*;
pub use classes::Classes;
pub use custom_data::CustomData;
pub use custom_media::CustomMedia;
pub use members::Members;
pub use outline::Outlines;
pub use packages::Packages;
pub use rtk::Rtk;
pub use served_sheets::neighbour_sees;
pub use text_match::{MatchReader, Reading, TextMatch};
pub use variables::Variables;

use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::workspace::settings::ProviderName;
use crate::workspace::{FilePath, Known, Location, Snapshot};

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
}

/// All that definition and references need. `capabilities` has the rest.
pub trait Provider: Sized + 'static {
    const NAME: ProviderName;
    /// Whether definition, hover and references ask it only where no other provider has an answer.
    const IS_FALLBACK: bool = false;
    /// Whether a gap may keep its names from being checked, which a hover then says.
    const CAN_BE_UNCHECKED: bool = false;

    /// What a mention's text says. It is kept for every file that was searched, so it is small.
    type MentionData: Clone + Send + Sync;
    /// The thing that mentions have in common.
    type Symbol: Clone + Eq + Hash + Send + Sync;

    /// Whether files of a language may hold mentions.
    fn reads(language: Language) -> bool;

    /// Runs on every keystroke, so it leaves other files to `resolve` where it can. Call [`mentions`].
    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<Self::MentionData>>;

    /// True if the cursor is plainly on none of the mentions, which then need not be found.
    fn rules_out(_ws: &Snapshot, _file: &FilePath, _offset: u32) -> bool {
        false
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<Self::MentionData>) -> Vec<Self::Symbol>;

    /// False for a mention that turns out, once other files are read, to be none of this provider's.
    fn is_confirmed(_ws: &Snapshot, _file: &FilePath, _mention: &Mention<Self::MentionData>) -> bool {
        true
    }

    /// Where the symbols of a mention in `from` are declared, best first.
    fn declarations(ws: &Snapshot, from: &FilePath, symbols: &[Self::Symbol]) -> Vec<Location>;

    /// A superset of the files that mention any of the symbols, their declarations too.
    fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[Self::Symbol]) -> Known<FilePath>;

    /// False for a mention that other servers follow as well. It has no definition of ours, and
    /// references are listed only if another server does not list them all.
    fn is_beyond_other_servers(_ws: &Snapshot, _file: &FilePath, _mention: &Mention<Self::MentionData>) -> bool {
        true
    }

    /// Whether the references of a symbol are listed even if other servers follow each of them.
    fn has_references_of_its_own(_symbol: &Self::Symbol) -> bool {
        false
    }

    /// Where a mention leads, best first, without what a neighbour in this editor leads to.
    fn definitions(
        ws: &Snapshot,
        file: &FilePath,
        _: &Mention<Self::MentionData>,
        symbols: &[Self::Symbol],
    ) -> Vec<Location> {
        Self::declarations(ws, file, symbols)
    }

    /// Whether a neighbour that is asked for the references of one mention lists another. Each comes with its file.
    fn is_listed_by_neighbour(_: &Snapshot, _asked: Placed<'_, Self>, _found: Placed<'_, Self>) -> bool {
        false
    }

    /// A quick way to rule a mention out before it is resolved.
    fn may_name(_mention: &Mention<Self::MentionData>, _symbol: &Self::Symbol) -> bool {
        true
    }
}

pub type Placed<'a, P> = (&'a FilePath, &'a Mention<<P as Provider>::MentionData>);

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
    if P::reads(file.language()) && P::rules_out(ws, file, offset) {
        return None;
    }
    let mentions = mentions::<P>(ws, file);
    let mut touched: Vec<_> = mentions.iter().filter(|mention| mention.span.touches(offset)).collect();
    // In `.a-#{$side}`, the cursor is on the variable or on the class, and not on both.
    touched.retain(|mention| {
        let before = Span { start: mention.span.start, end: offset };
        let is_open =
            |text: &str| text.rsplit('}').next().is_some_and(|rest| rest.contains("#{") || rest.contains("@{"));
        !file.language().has_sheets() || ws.document(file).is_none_or(|document| !is_open(before.of(document.text())))
    });
    touched.sort_by_key(|mention| (mention.span.end == offset, mention.span.len()));
    // A cursor on the sign before a name, as in `.card`, `$gap`, `@gap` or `%box`, is on the name.
    let after_sign = || {
        let next = mentions.iter().find(|mention| mention.span.start == offset + 1)?;
        let document = ws.document(file)?;
        let sign = Span { start: offset, end: offset + 1 };
        let is_in_sheet = || document.sheets().iter().any(|sheet| sheet.span.contains(sign));
        let is_sign = match sign.of(document.text()) {
            "$" | "@" | "%" => is_in_sheet(),
            "." | "#" | "&" => next.role == Role::Declaration,
            _ => false,
        };
        is_sign.then_some(next)
    };
    after_sign().into_iter().chain(touched).find(|mention| P::is_confirmed(ws, file, mention)).cloned()
}
