//! A tree-sitter tree with its place in a file.

use tree_sitter::{Language, Node, Tree};

use super::scope::{Surroundings, SyntaxScope};
use crate::syntax::Document;
use crate::syntax::script::{Region, tree_of};
use crate::text::Span;
use crate::text::limits::Budget;
use crate::text::limits::{Exceeded, PARSE_STEPS, SCRIPT_DEPTH};

pub struct PlacedTree {
    tree: Tree,
    /// `None` if the tree is of the whole text.
    region: Option<Region>,
}

impl PlacedTree {
    pub fn of_region(document: &Document, region: Region, budget: &Budget) -> Result<Self, Exceeded> {
        Ok(Self { tree: document.script_tree(&region, budget)?, region: Some(region) })
    }

    pub fn of_text(language: &Language, text: &str) -> Result<Self, Exceeded> {
        Ok(Self { tree: tree_of(language, text, &Budget::new(PARSE_STEPS))?, region: None })
    }

    pub fn root(&self) -> Node<'_> {
        self.tree.root_node()
    }

    pub fn span_of(&self, node: Node<'_>) -> Span {
        self.region.map_or(Span::new(node.start_byte(), node.end_byte()), |region| region.span_of(node))
    }

    /// Adds the nodes that hold the character at `offset`.
    pub fn surround(&self, text: &str, offset: u32, around: &mut Surroundings) {
        // An expression is parsed as a statement in brackets, which the file does not have.
        let wrappers = if self.region.is_some_and(|region| region.is_expression) { 2 } else { 0 };
        let mut cursor = self.tree.walk();
        for depth in 0..SCRIPT_DEPTH {
            let mut has_node = cursor.goto_first_child();
            while has_node && self.span_of(cursor.node()).end <= offset {
                has_node = cursor.goto_next_sibling();
            }
            let (node, span) = (cursor.node(), self.span_of(cursor.node()));
            if !has_node || span.start > offset {
                return;
            }
            if node.child_count() == 0 {
                around.token = Some(SyntaxScope::new(node.kind(), span));
            } else if depth >= wrappers || !["expression_statement", "parenthesized_expression"].contains(&node.kind())
            {
                around.scopes.push(SyntaxScope::new(node.kind(), span));
                around.contents.extend(self.between_delimiters(node).map(|inside| inside.trim(text)));
            }
        }
    }

    fn between_delimiters(&self, node: Node<'_>) -> Option<Span> {
        let (first, last) = (node.child(0)?, node.child(node.child_count() - 1)?);
        let is_pair = matches!((first.kind(), last.kind()), ("(", ")") | ("[", "]") | ("{" | "${", "}") | ("<", ">"))
            || first.kind() == last.kind() && !first.is_named();
        is_pair.then(|| Span::empty(self.span_of(first).end).to(Span::empty(self.span_of(last).start)))
    }

    /// The named tokens outside comments that are one word each.
    pub fn words(&self, text: &str) -> Vec<Span> {
        let mut words = Vec::new();
        let mut cursor = self.tree.walk();
        loop {
            let node = cursor.node();
            let is_comment = node.is_extra() && !node.is_error();
            if !is_comment && cursor.goto_first_child() {
                continue;
            }
            let span = self.span_of(node);
            if !is_comment && node.is_named() && !span.is_empty() && !span.of(text).contains(char::is_whitespace) {
                words.push(span);
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return words;
                }
            }
        }
    }
}
