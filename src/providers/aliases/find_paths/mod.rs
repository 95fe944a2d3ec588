//! Finds every place where a file names another file. Links, references, warnings and moves all start from these.

mod in_data;
mod in_markup;
mod in_scripts;
mod in_sheets;

use std::collections::BTreeMap;

use smol_str::SmolStr;

use crate::project::paths::{Destination, PathRule, destination};
use crate::project::pattern_imports::with_gaps;
use crate::project::{Flavor, is_relative, is_url, names_sheet_or_asset, path_part};
use crate::syntax::sheet::{SheetSyntax, Token, Tokens, asset_paths};
use crate::syntax::{Document, Language};
use crate::text::names::NamePattern;
use crate::text::{Span, shortcut};
use crate::workspace::{FilePath, Snapshot};

#[derive(Clone)]
pub struct WrittenPath {
    pub span: Span,
    /// The whole path. It may start with more than `span` holds: the `/` that `%PUBLIC_URL%` stands for.
    pub specifier: SmolStr,
    /// The length of that start.
    pub implied: usize,
    pub rule: PathRule,
    pub presence: Presence,
    /// Whether TypeScript sees this import, and rewrites it when a script moves.
    pub is_seen_by_typescript: bool,
    /// For the fixed start of a glob or of a computed path: the paths below it that may be meant.
    pub rest: Option<NamePattern>,
}

/// Whether a path that leads nowhere is a mistake.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    /// The build fails without the file.
    Required,
    /// A virtual mock, or Less's `(optional)`, says that the file need not exist.
    Optional,
    /// A server may provide the file, or the text may be no path at all.
    Unknown,
}

impl WrittenPath {
    pub fn new(text: &str, span: Span, rule: PathRule, presence: Presence) -> Self {
        let specifier = span.of(text).into();
        Self { span, specifier, implied: 0, rule, presence, is_seen_by_typescript: false, rest: None }
    }

    /// The rules of the resolver that it follows, if it is given to a resolver.
    pub fn flavor(&self) -> Option<Flavor> {
        match self.rule {
            PathRule::Import(flavor) => Some(flavor),
            PathRule::Url => Some(Flavor::Url),
            _ => None,
        }
    }

    pub fn destination(&self, ws: &Snapshot, file: &FilePath) -> Option<Destination> {
        destination(ws, file, &self.specifier, self.rule)
    }

    fn starting_with(self, start: &str) -> Self {
        Self { specifier: format!("{start}{}", self.specifier).into(), implied: start.len(), ..self }
    }
}

/// In source order.
pub fn all(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<WrittenPath> {
    let mut finder = PathFinder::with_imports(ws, file, document);
    finder.sheet_options();
    finder.attributes();
    finder.script_strings();
    if file.language() == Language::Json {
        finder.json();
    } else if Language::is_markdown(file) {
        finder.markdown();
    }
    finder.found.into_values().collect()
}

/// Only the imports, of which a warning may be given. That spares looking at every string.
pub fn imports(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<WrittenPath> {
    PathFinder::with_imports(ws, file, document).found.into_values().collect()
}

struct PathFinder<'a> {
    ws: &'a Snapshot,
    file: &'a FilePath,
    document: &'a Document,
    text: &'a str,
    /// By where they start.
    found: BTreeMap<u32, WrittenPath>,
}

impl<'a> PathFinder<'a> {
    fn with_imports(ws: &'a Snapshot, file: &'a FilePath, document: &'a Document) -> Self {
        let mut finder = Self { ws, file, document, text: document.text(), found: BTreeMap::new() };
        finder.module_requests();
        finder.sheet_loads();
        finder.imported_sources();
        finder
    }

    /// One text may be read in two ways, as a JSX attribute and as a string. The first reading counts.
    fn add(&mut self, path: WrittenPath) {
        let is_taken =
            self.found.range(..path.span.end).next_back().is_some_and(|(_, it)| it.span.end > path.span.start);
        if !path.span.is_empty() && !is_url(&path.specifier) && !is_taken {
            self.found.insert(path.span.start, path);
        }
    }

    fn add_unchecked(&mut self, span: Span, rule: PathRule) {
        self.add(WrittenPath::new(self.text, span, rule, Presence::Unknown));
    }

    /// Adds the paths of the `url()`s in some text, such as `'url(/sky.png)'` or `bg-[url(/sky.png)]`.
    fn urls_in(&mut self, span: Span, rule: PathRule) {
        if !shortcut::may_hold(span.of(self.text), &["url("]) {
            return;
        }
        let tokens: Vec<Token> = Tokens::new(self.text, span, SheetSyntax::Css).filter(|it| !it.is_trivia()).collect();
        // A path that runs into a hole is not whole.
        for path in asset_paths(self.text, &tokens).into_iter().filter(|path| path.end < span.end) {
            self.add_unchecked(path, rule);
        }
    }

    /// Adds the folder that a glob starts with, or the whole path if it has no wildcard.
    fn add_glob(&mut self, glob: Span, rule: PathRule) {
        let glob = if glob.of(self.text).starts_with('!') { glob.shrink(1, 0) } else { glob };
        match glob.of(self.text).find(['*', '{']) {
            Some(wildcard) => {
                let fixed = Span::new(glob.start as usize, glob.start as usize + wildcard);
                self.add_fixed_start(fixed, &with_gaps(&glob.of(self.text)[wildcard..]), rule);
            }
            None => self.add_unchecked(glob, rule),
        }
    }

    /// Adds the folder that a computed path starts with: the `./icons` of `` `./icons/${name}.svg` ``.
    fn add_fixed_start(&mut self, fixed: Span, computed: &NamePattern, rule: PathRule) {
        let Some((folder, name_start)) = fixed.of(self.text).rsplit_once('/') else { return };
        let path = WrittenPath::new(self.text, Span::locate(self.text, folder), rule, Presence::Unknown);
        self.add(WrittenPath { rest: Some(NamePattern::exact(name_start).then(computed)), ..path });
    }
}

/// Whether a string that nothing marks as a path is written like that of a stylesheet or an asset.
fn looks_like_asset(text: &str) -> bool {
    let path = path_part(text);
    // After a clear start, any extension but that of a script will do: `/models/room.glb`.
    let place = std::path::Path::new(path);
    let is_other_file = (path.starts_with('/') || is_relative(path))
        && place.extension().is_some()
        && !Language::of(place).has_script();
    (path.contains('/') && names_sheet_or_asset(path) || is_other_file)
        && !path.contains(['(', '*', '{', '<', ',', '\n', '\\'])
}
