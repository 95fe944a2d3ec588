//! Every bound on what input may cost. `docs/limits.md` lists them for users.

pub const FILE_BYTES: usize = 8 << 20;
pub const MESSAGE_BYTES: usize = 128 << 20;
/// Steps of the parser for one file. Work is counted, and not time, so that a busy machine gives the same answers.
pub const PARSE_STEPS: usize = 10_000_000;
/// Levels of a script's syntax tree. Chains of `+` and `else if` take one level a link.
pub const SCRIPT_DEPTH: usize = 2_000;
/// Open elements. Pages that leave tags unclosed take one level for each.
pub const ELEMENT_DEPTH: usize = 10_000;
/// Levels of nested rules in one stylesheet.
pub const NESTING_DEPTH: usize = 256;
/// Selectors and mixin statements that one stylesheet may expand to.
pub const EXPANSION_STEPS: usize = 500_000;
/// Levels of rules, mixins and imports, one inside the other.
pub const EXPANSION_DEPTH: usize = 2 * NESTING_DEPTH;
/// Bytes of names that one stylesheet may expand to.
pub const EXPANSION_BYTES: usize = 32 << 20;
/// Links in a chain of re-exports, variables, types or configs.
pub const CHAIN_DEPTH: usize = 64;
/// Steps of one question about values, backwards and forwards. Branches make this, not depth, the real cost.
pub const EVALUATION_STEPS: usize = 100_000;
/// Expressions that one value may wait for, one inside the other.
pub const EVALUATION_DEPTH: usize = 3 * CHAIN_DEPTH;
/// Objects, lists and functions around a value that is followed forwards.
pub const HOLDER_DEPTH: usize = 12;
/// Bytes of a string that is put together. No system takes a longer path, and doubling a string is cheap to write.
pub const STRING_BYTES: usize = 4_096;
/// Bytes of an installed package's entry point that is read to see what it passes on.
pub const THIN_PACKAGE_BYTES: usize = 64 << 10;
/// Ignored, excluded and linked paths that a rename looks through for users.
pub const UNLISTED_PATHS: usize = 20_000;
/// Bytes of a file past the size limit that are still searched for a name.
pub const SEARCHED_BYTES: usize = 256 << 20;
/// Strings that a computed name may stand for before it counts as unknown.
pub const ALTERNATIVES: usize = 1_024;
/// Steps of an outline query over one file.
pub const QUERY_STEPS: usize = 20_000_000;
/// Matches that an outline query may have under way at once.
pub const QUERY_MATCHES: u32 = 16_384;
/// Symbols in the outline of one file.
pub const OUTLINE_SYMBOLS: usize = 50_000;
/// Levels of an outline. Each is two levels of JSON, of which some editors read only 128.
pub const OUTLINE_DEPTH: usize = 48;
/// Selection ranges or scopes around one position. Each range is one level of JSON.
pub const ENCLOSING_RANGES: usize = 100;
/// Bytes of a description that a hover shows.
pub const DESCRIPTION_BYTES: usize = 16 << 10;
/// Problems reported for one data file.
pub const DATA_PROBLEMS: usize = 100;
/// Names that the patterns of one data file may spell out.
pub const PATTERN_NAMES: usize = 50_000;
/// Attributes, events and properties of all the tags of one manifest.
pub const MANIFEST_MEMBERS: usize = 200_000;
/// Superclasses and mixins that one tag takes from other packages.
pub const FOREIGN_CLASSES: usize = 256;
/// Regular expressions in one data file, and the bytes that each may compile to.
pub const PATTERN_EXPRESSIONS: usize = 256;
pub const PATTERN_EXPRESSION_BYTES: usize = 256 << 10;
/// Stack of every thread that analyzes, with room to recurse to the depths above.
pub const STACK_BYTES: usize = 32 << 20;

/// Why a file was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Exceeded {
    #[error("it is larger than the file size limit of {} MiB", FILE_BYTES >> 20)]
    FileSize,
    #[error("it cannot be read ({0})")]
    Unreadable(std::io::ErrorKind),
    #[error("parsing it takes more than the parse limit of {PARSE_STEPS} steps")]
    ParseSteps,
    #[error("it is nested deeper than the script depth limit of {SCRIPT_DEPTH} levels")]
    ScriptDepth,
    #[error("it is nested deeper than the element depth limit of {ELEMENT_DEPTH} levels")]
    ElementDepth,
    #[error("it is nested deeper than the nesting limit of {NESTING_DEPTH} levels")]
    Nesting,
    #[error(
        "its selectors and mixins expand past the expansion limit of {EXPANSION_STEPS} steps, {} MiB or {EXPANSION_DEPTH} levels",
        EXPANSION_BYTES >> 20
    )]
    Expansion,
    #[error("its outline query passes the query limit of {QUERY_STEPS} steps or {QUERY_MATCHES} matches at once")]
    Query,
}

/// The code of an installed package that is read for the names that it may set.
pub const PACKAGE_BYTES: u64 = 128 << 20;

/// The steps that tree-sitter may still take for one file.
pub struct Budget(std::cell::Cell<usize>);

impl Budget {
    /// tree-sitter reports its progress once in so many steps.
    pub const STEPS_OF_A_REPORT: usize = 100;

    pub fn new(steps: usize) -> Self {
        Self(steps.into())
    }

    pub fn spend(&self, steps: usize) {
        self.0.set(self.0.get().saturating_sub(steps));
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}
