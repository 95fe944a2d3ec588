//! Which spans lie inside which.

use std::cmp::Reverse;

use crate::text::Span;

/// The key that puts spans in source order, each before those inside it.
pub fn outer_first(span: Span) -> (u32, Reverse<u32>) {
    (span.start, Reverse(span.end))
}

pub struct Nesting {
    spans: Vec<Span>,
    parents: Vec<Option<usize>>,
}

impl Nesting {
    /// `spans` must be sorted by [`outer_first`]. Equal ones stand side by side.
    pub fn new(spans: Vec<Span>) -> Self {
        let mut open: Vec<usize> = Vec::new();
        let mut parents = Vec::with_capacity(spans.len());
        for (index, &span) in spans.iter().enumerate() {
            while open.pop_if(|outer| spans[*outer] == span || !spans[*outer].contains(span)).is_some() {}
            parents.push(open.last().copied());
            open.push(index);
        }
        Self { spans, parents }
    }

    pub fn of_unsorted(mut spans: Vec<Span>) -> Self {
        spans.sort_by_key(|&span| outer_first(span));
        spans.dedup();
        Self::new(spans)
    }

    pub fn parent(&self, index: usize) -> Option<usize> {
        self.parents[index]
    }

    /// For each span, how many lie around it.
    pub fn depths(&self) -> Vec<usize> {
        let mut depths = Vec::with_capacity(self.parents.len());
        for parent in &self.parents {
            depths.push(parent.map_or(0, |parent| depths[parent] + 1));
        }
        depths
    }

    /// The spans that hold `inner` and more, innermost first.
    pub fn around(&self, inner: Span) -> impl Iterator<Item = Span> {
        let last_to_start = self.spans.partition_point(|span| span.start <= inner.start).checked_sub(1);
        std::iter::successors(last_to_start, |&index| self.parents[index])
            .map(|index| self.spans[index])
            .filter(move |span| span.contains(inner) && *span != inner)
    }
}
