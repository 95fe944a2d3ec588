use std::fmt;

use super::{Field, Kind, Script};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

#[derive(Clone, Copy)]
pub(super) struct NodeData {
    pub span: Span,
    pub parent: u32,
    /// The index after the last descendant.
    pub end: u32,
    pub kind: Kind,
    pub field: Field,
}

/// A node of a script. Punctuation, comments and JSX text are not nodes.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    script: &'a Script,
    index: u32,
}

impl<'a> Node<'a> {
    pub(super) fn new(script: &'a Script, index: u32) -> Self {
        Self { script, index }
    }

    pub fn script(self) -> &'a Script {
        self.script
    }

    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    pub fn kind(self) -> Kind {
        self.data().kind
    }

    pub fn span(self) -> Span {
        self.data().span
    }

    pub fn text(self) -> &'a str {
        self.span().of(self.script.text())
    }

    /// The field of its parent that this node fills.
    pub fn field(self) -> Field {
        self.data().field
    }

    /// This node, if it is of that kind.
    pub fn of_kind(self, kind: Kind) -> Option<Self> {
        (self.kind() == kind).then_some(self)
    }

    pub fn parent(self) -> Option<Self> {
        (self.index != 0).then(|| Self::new(self.script, self.data().parent))
    }

    /// The parent, if it is of that kind and this node fills that field of it.
    pub fn parent_as(self, kind: Kind, field: Field) -> Option<Self> {
        self.parent().filter(|parent| parent.kind() == kind && self.field() == field)
    }

    /// From the parent up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.data().end;
        let within = move |index: u32| (index < end).then(|| Self::new(self.script, index));
        std::iter::successors(within(self.index + 1), move |child| within(child.data().end))
    }

    /// The nearest comes first.
    pub fn earlier_siblings(self) -> impl Iterator<Item = Self> {
        let previous = |node: &Self| {
            // The node before this one in the array is its parent, or the last descendant of its earlier sibling.
            let last = Self::new(node.script, node.index.checked_sub(1).filter(|index| *index != node.data().parent)?);
            std::iter::once(last).chain(last.ancestors()).find(|it| it.data().parent == node.data().parent)
        };
        std::iter::successors(previous(&self), previous)
    }

    pub fn first_child(self) -> Option<Self> {
        self.children().next()
    }

    pub fn child(self, field: Field) -> Option<Self> {
        self.children().find(|child| child.field() == field)
    }

    pub fn child_of_kind(self, kind: Kind) -> Option<Self> {
        self.children().find(|child| child.kind() == kind)
    }

    /// This node and all below it, in source order.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.data().end).map(move |index| Self::new(self.script, index))
    }

    /// Whether `other` is this node or lies below it.
    pub fn encloses(self, other: Node<'_>) -> bool {
        (self.index..self.data().end).contains(&other.index)
    }

    /// Whether it stands in a template that has no access to the script's variables, as Angular's has not.
    pub fn is_in_separate_template(self) -> bool {
        self.index >= self.script.first_template_node
    }

    fn data(self) -> &'a NodeData {
        &self.script.nodes[self.index as usize]
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.script, other.script)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?} {:?}", self.kind(), self.text())
    }
}
