//! The rules of folding that all languages share.

use super::nesting::outer_first;
use crate::text::{ColumnUnit, Source, Span};

/// The most that counts as indentation, so that one long line is not read again for each thing on it.
const LONGEST_INDENT: u32 = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Block,
    Comment,
    Imports,
    Region,
}

#[derive(Clone, Copy, Debug)]
pub struct Fold {
    /// From somewhere on the line that stays in view, to what closes the fold or else to its end.
    pub span: Span,
    pub kind: FoldKind,
    /// Whether something follows that should stay in view, such as `}`, `</ul>` or `else`.
    has_closer: bool,
}

impl Fold {
    /// A block that is hidden to its end.
    pub fn whole(span: Span) -> Self {
        Self { span, kind: FoldKind::Block, has_closer: false }
    }

    pub fn up_to(start: u32, closer: u32) -> Self {
        Self { span: Span { start, end: closer.max(start) }, kind: FoldKind::Block, has_closer: true }
    }

    pub fn first_line(&self, source: &Source) -> u32 {
        line_of(source, self.span.start)
    }

    /// The last line to hide, if only whole lines can be. One that just closes things stays in view.
    pub fn last_line(&self, source: &Source) -> u32 {
        let line = line_of(source, self.span.end);
        let before = Span { start: source.line_at(self.span.end).start, end: self.span.end };
        let only_closes =
            before.len() <= LONGEST_INDENT && before.of(source.text()).bytes().all(|byte| b" \t)]}>/`".contains(&byte));
        if self.has_closer && only_closes { line.saturating_sub(1) } else { line }
    }
}

fn line_of(source: &Source, offset: u32) -> u32 {
    source.position(offset, ColumnUnit::Utf8).line
}

/// The folds that hide at least a line, in source order. Editors take one from a line: the longest.
pub fn arrange(source: &Source, mut folds: Vec<Fold>, comments: Vec<Span>, imports: Vec<Span>) -> Vec<Fold> {
    let text = source.text();
    let (comments, imports) = (in_order(text, comments), in_order(text, imports));
    // A block that was found with several ends stops at the first, as an `if` does at its first `else`.
    folds.sort_by_key(|fold| fold.span);
    folds.dedup_by_key(|fold| fold.span.start);
    let mut all = import_folds(text, &imports, &comments);
    all.extend(comment_folds(source, &comments));
    all.extend(folds);
    all.retain(|fold| fold.last_line(source) > fold.first_line(source));
    all.sort_by_cached_key(|fold| outer_first(Span { start: fold.first_line(source), end: fold.last_line(source) }));
    all.dedup_by_key(|fold| fold.first_line(source));
    all
}

fn in_order(text: &str, mut spans: Vec<Span>) -> Vec<Span> {
    spans.iter_mut().for_each(|span| *span = span.trim(text));
    spans.sort_by_key(|&span| outer_first(span));
    spans.dedup_by(|next, last| next.start < last.end);
    spans
}

/// One for each run of imports that only comments interrupt.
fn import_folds(text: &str, imports: &[Span], comments: &[Span]) -> Vec<Fold> {
    let is_blank = |start, end| Span { start, end }.of(text).chars().all(|c| c.is_whitespace() || c == ';');
    let are_adjacent = |first: &Span, second: &Span| {
        let later = &comments[comments.partition_point(|comment| comment.start < first.end)..];
        let mut between = later.iter().take_while(|comment| comment.end <= second.start);
        // A fold may not cross the edge of a region.
        let reached = between.try_fold(first.end, |at, comment| {
            (is_blank(at, comment.start) && marker(comment.of(text)).is_none()).then_some(comment.end)
        });
        reached.is_some_and(|at| is_blank(at, second.start))
    };
    imports.chunk_by(are_adjacent).map(|run| fold_of_run(run, FoldKind::Imports)).collect()
}

/// Regions, comments of several lines, and runs of comments that each have a line to themselves.
fn comment_folds(source: &Source, comments: &[Span]) -> Vec<Fold> {
    let text = source.text();
    let (mut folds, mut regions, mut plain) = (Vec::new(), Vec::new(), Vec::new());
    for &comment in comments {
        match marker(comment.of(text)) {
            Some(Marker::Start) => regions.push(comment),
            Some(Marker::End) => {
                folds.extend(regions.pop().map(|start| fold_of_run(&[start, comment], FoldKind::Region)))
            }
            None => plain.push(comment),
        }
    }
    let own_line = |comment: &Span| {
        let line = source.line_at(comment.start);
        let is_alone = line.len() <= comment.len() + LONGEST_INDENT && line.trim(text) == *comment;
        is_alone.then(|| line_of(source, comment.start))
    };
    let are_adjacent =
        |first: &Span, second: &Span| own_line(first).is_some_and(|line| own_line(second) == Some(line + 1));
    folds.extend(plain.chunk_by(are_adjacent).map(|run| fold_of_run(run, FoldKind::Comment)));
    folds
}

fn fold_of_run(run: &[Span], kind: FoldKind) -> Fold {
    Fold { kind, ..Fold::whole(run.iter().copied().reduce(Span::to).unwrap_or_default()) }
}

enum Marker {
    Start,
    End,
}

/// `#region` and `#endregion` in their usual spellings: without the hash, as two words, or as JetBrains has them.
fn marker(comment: &str) -> Option<Marker> {
    let (sign, text) = comment.split_at(comment.find(char::is_alphanumeric)?);
    let has_hash = sign.trim_end().ends_with('#');
    // Without a hash, "Region of the map" is prose.
    let text = if has_hash { text.to_lowercase() } else { text.to_owned() };
    let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    match (words.next().filter(|_| !sign.contains(['\n', '\r']))?, words.next()) {
        ("region", _) => Some(Marker::Start),
        ("endregion", _) | ("end", Some("region")) => Some(Marker::End),
        ("editor", Some("fold")) if sign.ends_with('<') => Some(Marker::Start),
        ("editor", Some("fold")) if sign.ends_with("</") => Some(Marker::End),
        _ => None,
    }
}
