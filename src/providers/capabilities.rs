//! What a provider may do beyond definition and references, one trait each.

use super::{Color, MatchReader, Signature, SymbolQuery, WorkspaceSymbol};
use super::{Completion, CountedDeclaration, Findings, Fix, Lens, Link, Mention, Placed, Provider, Purpose, Refusal};
use crate::text::{Markdown, Span, TextEdit};
use crate::workspace::{Claim, FilePath, Gap, Snapshot};

/// Calls a macro with the providers that have a capability. Fallbacks go last.
macro_rules! with_providers {
    (Provider, $($then:tt)*) => {
        with_providers!(@ [Classes Rtk Members Variables CustomMedia CustomData Packages Aliases Outlines] $($then)*)
    };
    (Describes, $($then:tt)*) => { with_providers!(@ [Classes Rtk Members Variables CustomMedia CustomData Packages Aliases] $($then)*) };
    (Completes, $($then:tt)*) => { with_providers!(@ [Classes Rtk Members Variables CustomMedia CustomData Packages Aliases] $($then)*) };
    (Checks, $($then:tt)*) => { with_providers!(@ [Classes Rtk Members Variables CustomData Aliases] $($then)*) };
    (TracksUses, $($then:tt)*) => { with_providers!(@ [Classes Rtk Members Variables] $($then)*) };
    (Renames, $($then:tt)*) => { with_providers!(@ [Classes Rtk Members Variables] $($then)*) };
    (ListsSymbols, $($then:tt)*) => { with_providers!(@ [Classes Rtk Members Outlines] $($then)*) };
    (HasLenses, $($then:tt)*) => { with_providers!(@ [Rtk Aliases] $($then)*) };
    (HasColors, $($then:tt)*) => { with_providers!(@ [Members Variables] $($then)*) };
    (HasSignatures, $($then:tt)*) => { with_providers!(@ [Members] $($then)*) };
    (HasLinks, $($then:tt)*) => { with_providers!(@ [Aliases] $($then)*) };
    (HasActions, $($then:tt)*) => { with_providers!(@ [Classes] $($then)*) };
    (@ [$($provider:ident)*] $then:ident!($($argument:tt)*)) => {
        $then!($($argument)*; [$($crate::providers::$provider,)*])
    };
}
pub(crate) use with_providers;

pub trait Describes: Provider {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<Self::MentionData>) -> Option<Markdown>;
}

pub trait Completes: Provider {
    /// `ws` supposes that [`MARKER`](super::MARKER) was typed at the cursor, and that what the line left
    /// open was closed. So a half-typed name is read as a mention like any other, and the spans of the
    /// answer are in that text.
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion>;
}

pub trait Checks: Provider {
    /// The mistakes of a file. What is unused comes from [`TracksUses`].
    fn check(ws: &Snapshot, file: &FilePath) -> Findings;

    /// False if a script's text shows that nothing would be found in it, unused names included. A run
    /// over many files then need not parse it.
    fn may_find_in_script(_ws: &Snapshot, _file: &FilePath, _text: &str) -> bool {
        true
    }
}

/// Knows where its search for uses may fall short, and so can count references and find what is unused.
pub trait TracksUses: Provider {
    /// The name that gaps are held against.
    fn name_of(symbol: &Self::Symbol) -> Option<&str>;

    /// Whether a symbol may be used from outside the workspace. Its rename then always needs confirming.
    fn is_public(_: &Self::Symbol) -> bool {
        false
    }

    /// The declarations of a file whose references are counted.
    fn counted_declarations(_: &Snapshot, _: &FilePath, _: Purpose) -> Vec<CountedDeclaration<Self::Symbol>> {
        Vec::new()
    }

    /// The places that may use the symbols with no mention to show for it. One is enough against "unused", so a
    /// provider may stop there.
    fn untracked_uses(ws: &Snapshot, from: &FilePath, symbols: &[Self::Symbol], claim: Claim) -> Vec<Gap>;

    /// The packages and the outside users that may use the symbols. Finding them may take long, and they only
    /// withhold the "unused" hint, so this is asked last.
    fn unseen_users(_: &Snapshot, _from: &FilePath, _: &[Self::Symbol]) -> Vec<Gap> {
        Vec::new()
    }

    /// What says, for each place that has one of the names in its text, whether it may be a use.
    fn match_reader<'a>(
        ws: &'a Snapshot,
        from: &'a FilePath,
        symbols: &'a [Self::Symbol],
        claim: Claim,
    ) -> Option<Box<dyn MatchReader + 'a>>;
}

pub trait Renames: TracksUses {
    /// The name to offer for editing, if a rename from this mention is ours to make.
    fn name_to_rename(ws: &Snapshot, file: &FilePath, mention: &Mention<Self::MentionData>) -> Option<String>;

    /// The symbols whose names are made of this one's, and so change with it.
    fn built_on(_: &Snapshot, _from: &FilePath, _: &Self::Symbol) -> Vec<Self::Symbol> {
        Vec::new()
    }

    /// Whether two symbols that share a mention are renamed together.
    fn is_tied(_renamed: &Self::Symbol, _other: &Self::Symbol) -> bool {
        true
    }

    /// The places that rely on a name without being a use of it.
    fn other_meanings(_: &Snapshot, _from: &FilePath, _: &[Self::Symbol]) -> Vec<Gap> {
        Vec::new()
    }

    /// The edits of what repeats the symbols' names and is no mention of them.
    fn further_edits(_: &Snapshot, _: &[Self::Symbol], _name: &str) -> Result<Vec<(FilePath, TextEdit)>, Refusal> {
        Ok(Vec::new())
    }

    /// Checks what the user typed over `origin`, and gives the symbols' new name.
    fn new_name(
        ws: &Snapshot,
        origin: Placed<'_, Self>,
        symbols: &[Self::Symbol],
        typed: &str,
    ) -> Result<String, Refusal>;

    /// The edits that make a mention of the renamed symbols say their new name.
    fn rename_edits(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<Self::MentionData>,
        symbols: &[Self::Symbol],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal>;
}

pub trait ListsSymbols: Provider {
    /// The symbols of the workspace whose names the query accepts.
    fn symbols(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol>;
}

pub trait HasLenses: Provider {
    /// Lenses other than counts of references.
    fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens>;
}

pub trait HasColors: Provider {
    /// The references that come to one color.
    fn colors(ws: &Snapshot, file: &FilePath) -> Vec<Color>;
}

pub trait HasSignatures: Provider {
    fn signature(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Signature>;
}

pub trait HasLinks: Provider {
    fn links(ws: &Snapshot, file: &FilePath) -> Vec<Link>;
}

pub trait HasActions: Provider {
    /// Actions on a mention that no diagnostic offers.
    fn actions(ws: &Snapshot, file: &FilePath, mention: &Mention<Self::MentionData>) -> Vec<Fix>;
}
