//! Rewrites paths so that each leads, after a move, to the file that it led to before.

use super::find_paths::{self, WrittenPath};
pub use super::targets::sign_of_name;
use crate::project::path_edits::MovingPath;
use crate::project::path_part;
use crate::project::paths::{Destination, PathRule};
use crate::stylesheets::loads::{LoadRule, default_namespace};
use crate::stylesheets::{Site, sites};
use crate::syntax::Language;
use crate::text::parallel::InParallel;
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Gap, Known, Location, Moves, Snapshot, Why};

const CANNOT_FOLLOW: Why = Why::Elsewhere("this kind of path cannot reach the new location");

/// A path that leads somewhere before the move.
pub struct ResolvedPath {
    file: FilePath,
    path: WrittenPath,
    destination: Destination,
}

pub type Rewrites = Known<(FilePath, TextEdit)>;

/// A file that cannot be read is a gap.
pub fn links_in(ws: &Snapshot, files: &[FilePath]) -> Known<ResolvedPath> {
    let in_file = |file: &FilePath| {
        let Some(document) = ws.document(file) else { return Known::default() };
        if let Some(limit) = document.exceeded() {
            return Known::gap(file.at(Span::default()), Why::Limit(limit));
        }
        let link = |path: WrittenPath| {
            Some(ResolvedPath { file: file.clone(), destination: path.destination(ws, file)?, path })
        };
        Known::all(find_paths::all(ws, file, &document).into_iter().filter_map(link).collect())
    };
    files.par_map(in_file).into_iter().collect()
}

impl ResolvedPath {
    pub fn location(&self) -> Location {
        self.file.at(self.path.span)
    }

    /// Returns `None` for a path that only a resolver can follow. The configs that it reads must be rewritten first.
    pub fn rewrite_by_its_folder(&self, ws: &Snapshot, moves: &Moves) -> Option<Rewrites> {
        let new = self.moving(moves).by_its_folder()?;
        Some(self.edits(ws, moves, Some(new)))
    }

    /// `after` is the workspace as the move and the edits of the configs leave it.
    pub fn rewrite_by_resolving(&self, ws: &Snapshot, after: &Snapshot, moves: &Moves) -> Rewrites {
        if self.is_left_to_typescript() {
            return Known::default();
        }
        self.edits(ws, moves, self.moving(moves).by_resolving(ws, after))
    }

    /// TypeScript rewrites an import of a script, of JSON or of a component, and no other.
    fn is_left_to_typescript(&self) -> bool {
        let is_module = match self.destination.place.language() {
            Language::Script(_) | Language::Json => true,
            Language::Markup(dialect) => !dialect.is_page(),
            _ => false,
        };
        // It cannot resolve `./worker.js?url`.
        self.path.is_seen_by_typescript && is_module && path_part(&self.path.specifier) == self.path.specifier
    }

    fn moving<'a>(&'a self, moves: &'a Moves) -> MovingPath<'a> {
        let written = path_part(&self.path.specifier);
        MovingPath { file: &self.file, written, rule: self.path.rule, destination: &self.destination, moves }
    }

    fn edits(&self, ws: &Snapshot, moves: &Moves, new: Option<String>) -> Rewrites {
        let WrittenPath { specifier, span, implied, .. } = &self.path;
        let (old, mut known) = (path_part(specifier), Known::new(Vec::new(), Vec::from_iter(self.lost_match(moves))));
        if new.as_deref() == Some(old) {
            return known;
        }
        let is_as_written = ws.document(&self.file).is_some_and(|it| span.of(it.text()) == &specifier[*implied..]);
        let own_part = new.as_deref().and_then(|new| new.strip_prefix(&specifier[..*implied]));
        let Some(text) = own_part.filter(|text| is_as_written && !text.contains(['\'', '"', '`', '\\', '\n'])) else {
            return Known::gap(self.location(), CANNOT_FOLLOW);
        };
        // A loader may stand before the path, and a query after it.
        let in_specifier = Span::locate(specifier, old);
        let [start, end] =
            [in_specifier.start, in_specifier.end].map(|at| span.start + at.saturating_sub(*implied as u32));
        known.push((self.file.clone(), TextEdit::replace(Span { start, end }, text)));
        known.extend(self.keep_namespace(ws, text).map(|edit| (self.file.clone(), edit)));
        known
    }

    /// The namespace of `@use 'colors'` is the name of the file, so under a new name it needs `as colors`.
    fn keep_namespace(&self, ws: &Snapshot, new: &str) -> Option<TextEdit> {
        let sites = sites::of(ws, &self.file);
        let load = sites.loads.iter().find(|load| load.span.contains(self.path.span))?;
        let LoadRule::Use { namespace: Some(namespace) } = &load.rule else { return None };
        let new_namespace = default_namespace(new);
        let is_used = sites.references.iter().any(|it| matches!(&it.site, Site::Qualified(own) if own == namespace));
        let is_taken = sites.loads.iter().any(|it| it.rule == LoadRule::Use { namespace: Some(new_namespace.into()) });
        let is_needed = !load.has_alias && new_namespace != namespace && (is_used || is_taken);
        is_needed.then(|| TextEdit::insert(load.span.end + 1, format!(" as {namespace}")))
    }

    /// A glob or a computed path finds its files by their names, and one of those files moves.
    fn lost_match(&self, moves: &Moves) -> Option<Gap> {
        let (rest, folder) = (self.path.rest.as_ref()?, &self.destination.place);
        let matches = |file: &FilePath| file.starts_with(folder) && rest.matches(&file.relative_to(folder));
        // A config only collects the files, while a script also picks them by their paths.
        let is_collected = self.path.rule == PathRule::Config || matches!(self.file.language(), Language::Sheet(_));
        let is_lost = |(old, new): &(FilePath, FilePath)| {
            !moves.is_moved(folder) && matches(old) && !(is_collected && matches(new))
        };
        moves.iter().any(is_lost).then(|| Gap::new(self.location(), Why::Elsewhere("this finds the file by a pattern")))
    }
}
