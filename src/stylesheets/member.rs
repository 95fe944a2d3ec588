//! A member of Sass or Less, and a place that names one.

use smol_str::SmolStr;

use crate::text::Span;
use crate::workspace::FilePath;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MemberKind {
    Variable,
    Mixin,
    Function,
    Placeholder,
    /// A plain rule of Less, such as `.card {}`, which can be called like a mixin.
    Ruleset,
    /// A key of a Sass map.
    MapKey,
}

/// One declaration.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Member {
    pub file: FilePath,
    pub span: Span,
    pub kind: MemberKind,
    pub name: SmolStr,
    pub is_global: bool,
}

/// A name in a stylesheet that declares a member or stands for one.
#[derive(Clone)]
pub struct Reference {
    /// Without its sign.
    pub span: Span,
    pub usage: Usage,
    pub kind: MemberKind,
    /// In Sass, with `-` for each `_`.
    pub name: SmolStr,
    pub site: Site,
    /// A local that it may stand for as well, such as the one that the last round of a loop has made.
    pub also: Option<Span>,
    /// The innermost of the file's scopes around it.
    pub scope: usize,
    pub is_less: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Usage {
    Declaration,
    Use,
    /// It only passes the member on, as `show` does.
    Relay,
}

/// Where a name is looked up.
#[derive(Clone, PartialEq, Eq)]
pub enum Site {
    /// A local or a parameter, by its first declaration.
    Local(Span),
    Global,
    /// `kit.$gap`
    Qualified(SmolStr),
    /// Less's `#kit.pad()`, with the name of the namespace.
    InNamespace(SmolStr),
    /// Less's `@sizes[@small]`, with the variable before the brackets if there is one.
    Lookup(Option<Span>),
    /// In the `with (…)` of a load, by its number.
    Configured(usize),
    /// After a load's `show` or `hide`.
    Listed(usize),
    /// `pad($gap: 2px)`, with the name of what is called.
    Keyword(Option<Span>),
    /// `map.get($theme, 'font', 'size')`, with the variable and the keys before this one.
    KeyOf(Span, Vec<SmolStr>),
    /// A use that is not followed, as in `variable-exists(gap)`.
    Unread,
}

impl Site {
    /// Whether the name stands by itself, and is looked up in the scopes around it.
    pub fn is_bare(&self) -> bool {
        matches!(self, Self::Global | Self::Local(_))
    }
}

impl MemberKind {
    /// What is written before a name.
    pub fn sigil(self, is_less: bool) -> &'static str {
        match (self, is_less) {
            (Self::Variable, false) => "$",
            (Self::Variable, true) => "@",
            (Self::Mixin, true) => ".",
            (Self::Placeholder, _) => "%",
            _ => "",
        }
    }
}

/// Sass takes `_` and `-` for one letter.
pub fn normalized(name: &str) -> SmolStr {
    if name.contains('_') { name.replace('_', "-").into() } else { name.into() }
}
