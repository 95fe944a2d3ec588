//! JavaScript and TypeScript.
//!
//! tree-sitter's trees are copied into one flat array in source order. That is a fraction of their
//! size, has parent links, and lets the many regions of a component share one tree.

mod bindings;
mod classes;
mod depth;
mod exports;
mod expression;
mod imports;
mod jsdoc;
pub mod keys;
mod kind;
mod node;
mod parse;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

pub use bindings::{Origin, Step};
pub use depth::may_be_too_deep;
pub use exports::{ExportSource, Exports};
pub use expression::{Piece, Property};
pub use imports::{Imported, ModuleRequest, RequestKind};
pub use jsdoc::{JsDoc, JsDocTag};
pub use kind::{Field, Kind};
pub use node::{Node, NodeId};
pub use parse::{Grammar, LastParse, Region, tree_of};

use crate::text::{Source, Span};
use bindings::Bindings;
use node::NodeData;

pub struct Script {
    source: Arc<Source>,
    /// In pre-order, the root first.
    nodes: Vec<NodeData>,
    /// Where the expressions of separate templates start, in source order again. They see no variable of the script.
    first_template_node: u32,
    comments: Vec<Span>,
    /// How much of the text did not parse, in bytes, with one more for each error.
    damage: u32,
    /// Where it did not, in order. A missing token leaves an empty span.
    errors: Vec<Span>,
    bindings: OnceLock<Bindings>,
    reassigned: OnceLock<FxHashSet<NodeId>>,
}

impl Script {
    pub fn empty(source: Arc<Source>) -> Self {
        let span = Span::new(0, source.text().len());
        let root = NodeData { span, parent: 0, end: 1, kind: Kind::Root, field: Field::None };
        Self {
            source,
            nodes: vec![root],
            first_template_node: u32::MAX,
            comments: Vec::new(),
            damage: 0,
            errors: Vec::new(),
            bindings: OnceLock::new(),
            reassigned: OnceLock::new(),
        }
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn damage(&self) -> u32 {
        self.damage
    }

    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    pub fn root(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    /// An id from another version of the file gives some node of this one, never a panic.
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self, id.0.min(self.nodes.len() as u32 - 1))
    }

    /// Every node, in source order.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.root().descendants()
    }

    pub fn nodes_of(&self, kind: Kind) -> impl Iterator<Item = Node<'_>> {
        self.nodes().filter(move |node| node.kind() == kind)
    }

    /// The smallest node that holds a span.
    pub fn innermost(&self, span: Span) -> Option<Node<'_>> {
        std::iter::successors(Some(self.root()), |outer| outer.children().filter(|it| it.span().contains(span)).last())
            .skip(1)
            .last()
    }

    /// The top-level statements of all script blocks.
    pub fn statements(&self) -> impl Iterator<Item = Node<'_>> {
        self.root()
            .children()
            .filter(|region| matches!(region.kind(), Kind::Program | Kind::Error) && !region.is_in_separate_template())
            .flat_map(Node::children)
    }

    /// The expression that fills a hole in markup.
    pub fn expression_in(&self, hole: Span) -> Option<Node<'_>> {
        let templates = self.nodes.len().min(self.first_template_node as usize);
        [templates..self.nodes.len(), 1..templates].into_iter().find_map(|part| {
            let first = part.start + self.nodes[part.clone()].partition_point(|node| node.span.start < hole.start);
            (first..part.end)
                .map(|index| Node::new(self, index as u32))
                .take_while(|node| node.span().start < hole.end)
                .find(|node| hole.contains(node.span()))
                .map(Node::unwrapped)
        })
    }
}

#[cfg(test)]
mod tests;
