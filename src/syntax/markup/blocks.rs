//! The parts of a template that enclose tags without being tags.

use super::dialects::Holes;
use super::{Dialect, Markup};
use crate::text::Span;

impl Markup {
    /// Each `{#if}`, `{:else}` and the like, with the marker that ends its branch.
    pub fn branches(&self, text: &str, dialect: Dialect) -> Vec<(Span, Span)> {
        let (mut branches, mut open) = (Vec::new(), Vec::new());
        if dialect.rules().holes != Holes::Braces {
            return branches;
        }
        for &inside in &self.expressions {
            let marker = Span { start: inside.start.saturating_sub(1), end: inside.end + 1 };
            let (ends, starts) = match inside.of(text).trim_start().as_bytes() {
                [b'#', ..] => (false, true),
                [b':', ..] => (true, true),
                [b'/', letter, ..] => (letter.is_ascii_alphabetic(), false),
                _ => continue,
            };
            branches.extend(open.pop_if(|_| ends).map(|start| (start, marker)));
            open.extend(starts.then_some(marker));
        }
        branches
    }

    /// Each `{…}` that may hold tags, from its opening brace up to its closing one.
    pub fn braces_around_tags(&self, text: &str, dialect: Dialect) -> Vec<Span> {
        let (mut pairs, mut open) = (Vec::new(), Vec::new());
        if dialect.rules().holes != Holes::BracesWithTags {
            return pairs;
        }
        // The script in the braces is known only up to its first tag, so from there the braces are paired.
        let plain = self.expressions.iter().filter(|script| text.as_bytes().get(script.end as usize) == Some(&b'}'));
        let tags = self.elements.iter().flat_map(|element| element.raw_text.into_iter().chain([element.open_tag]));
        let mut skipped: Vec<Span> =
            plain.chain(&self.comments).copied().chain(self.front_matter).chain(tags).collect();
        skipped.sort();
        let mut skipped = skipped.into_iter().peekable();
        for (at, brace) in text.match_indices(['{', '}']) {
            let at = at as u32;
            while skipped.next_if(|span| span.end <= at).is_some() {}
            match brace {
                _ if skipped.peek().is_some_and(|span| span.start <= at) => {}
                "{" => open.push(at),
                _ => pairs.extend(open.pop().map(|start| Span { start, end: at })),
            }
        }
        pairs
    }
}
