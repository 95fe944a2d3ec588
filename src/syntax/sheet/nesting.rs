//! The selector that a nested rule stands for.

use super::selector::{self, PartKind};
use super::{Item, ItemKind, Sheet};
use crate::text::{Span, one_line};

/// Lists multiply at every level, and these are only for showing.
const MOST_SELECTORS: usize = 32;

impl Sheet {
    /// The selector list of an item, or of the innermost rule around it, with all enclosing rules
    /// worked in. Empty outside every rule.
    pub fn complete_selector(&self, text: &str, item: usize) -> String {
        let chain: Vec<usize> = std::iter::once(item).chain(self.ancestors(item)).collect();
        chain.iter().rev().fold(Vec::new(), |parents, &item| self.nest(text, &self.items[item], parents)).join(", ")
    }

    /// The complete selectors inside an item, given those around it.
    pub fn nest(&self, text: &str, item: &Item, parents: Vec<String>) -> Vec<String> {
        let leaves_parents = matches!(item.keyword(text).as_deref(), Some("at-root" | "keyframes"));
        let list = match item.keyword(text).as_deref() {
            Some("at-root" | "nest") if !item.value.is_empty() => item.value,
            _ if leaves_parents => return Vec::new(),
            _ if item.kind == ItemKind::Rule => item.head,
            _ => return parents,
        };
        let selectors = selector::parse(text, list, self.syntax);
        let parents = if parents.is_empty() { vec![String::new()] } else { parents };
        let joined = parents.iter().flat_map(|parent| {
            selectors.iter().map(move |selector| {
                let mut complete = String::new();
                let mut rest = selector.span;
                for part in selector.parts.iter().filter(|part| part.kind == PartKind::Parent && !parent.is_empty()) {
                    complete.extend([rest.to(Span::empty(part.span.start)).of(text), parent]);
                    rest.start = part.name.start;
                }
                let descends = rest == selector.span && !leaves_parents;
                one_line(&format!("{} {complete}{}", if descends { parent } else { "" }, rest.of(text)))
            })
        });
        let mut complete: Vec<String> = joined.take(MOST_SELECTORS).collect();
        complete.dedup();
        complete
    }
}
