//! A node of any file, in the calls that led to it.

use std::sync::Arc;

use crate::syntax::script::{Kind, Node, NodeId};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::workspace::{FilePath, Known, Location, Snapshot, Why};

/// It keeps its file's tree alive, so a memo keeps a [`NodeRef`] instead.
#[derive(Clone)]
pub struct Expr {
    pub file: FilePath,
    document: Arc<Document>,
    id: NodeId,
    /// The call of the innermost function around it that was entered by one.
    frame: Option<Arc<CallFrame>>,
    /// The name by which the question left the file where it was asked, if it has.
    pub imported_as: Option<Span>,
}

/// One call of a function.
pub(super) struct CallFrame {
    function: NodeId,
    pub call: Expr,
    /// With a gap, their positions are not known.
    pub arguments: Known<Expr>,
    outer: Option<Arc<CallFrame>>,
}

/// A node of a file, as a memo may keep it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NodeRef {
    pub file: FilePath,
    pub node: NodeId,
}

impl NodeRef {
    pub fn load(&self, ws: &Snapshot) -> Option<Expr> {
        Expr::load(ws, &self.file, self.node)
    }
}

impl Expr {
    /// The root of a file's script.
    pub fn root(file: &FilePath, document: &Arc<Document>) -> Self {
        let id = document.script().root().id();
        Self { file: file.clone(), document: document.clone(), id, frame: None, imported_as: None }
    }

    pub fn load(ws: &Snapshot, file: &FilePath, id: NodeId) -> Option<Self> {
        Some(Self { id, ..Self::root(file, &ws.document(file)?) })
    }

    pub fn node(&self) -> Node<'_> {
        self.document.script().node(self.id)
    }

    pub fn document(&self) -> &Arc<Document> {
        &self.document
    }

    /// Another node of the same file, in the calls of the functions that hold both.
    pub fn with(&self, node: Node<'_>) -> Self {
        let frame = self.frames().find(|frame| node.script().node(frame.function).encloses(node)).cloned();
        Self { id: node.id(), frame, file: self.file.clone(), document: self.document.clone(), ..*self }
    }

    /// The same node, for any call of the functions around it.
    pub fn in_any_call(&self) -> Self {
        Self { frame: None, ..self.clone() }
    }

    pub fn location(&self) -> Location {
        self.file.at(self.node().name_span())
    }

    pub fn node_ref(&self) -> NodeRef {
        NodeRef { file: self.file.clone(), node: self.id }
    }

    pub fn gap<T>(&self, why: Why) -> Known<T> {
        Known::gap(self.location(), why)
    }

    /// This function, as entered by a call.
    pub(super) fn called_by(&self, call: &Expr, arguments: Known<Expr>) -> Self {
        let frame = CallFrame { function: self.id, call: call.clone(), arguments, outer: self.frame.clone() };
        Self { frame: Some(frame.into()), ..self.clone() }
    }

    pub(super) fn frame_of(&self, function: Node<'_>) -> Option<&CallFrame> {
        self.frames().find(|frame| frame.function == function.id()).map(|frame| &**frame)
    }

    /// How many calls are under way, one inside the other.
    pub(super) fn call_depth(&self) -> usize {
        std::iter::successors(self.frame.as_deref(), |frame| frame.call.frame.as_deref()).count()
    }

    /// Equal for one node that was reached by the same calls.
    pub(super) fn identity(&self) -> Vec<NodeRef> {
        let calls = std::iter::successors(Some(self), |expr| expr.frame.as_ref().map(|frame| &frame.call));
        // One `list.map(…)` calls its callback once for each item.
        let with_item = |expr: &Expr| {
            [Some(expr), expr.frame.as_ref().and_then(|frame| frame.arguments.found().last())]
                .map(|it| it.map(Expr::node_ref))
        };
        calls.flat_map(with_item).flatten().collect()
    }

    /// The function around it, and those around the calls that led there.
    pub(super) fn functions_under_way(&self) -> Vec<NodeRef> {
        let calls = std::iter::successors(Some(self), |expr| expr.frame.as_ref().map(|frame| &frame.call));
        calls.filter_map(|expr| Some(expr.with(expr.node().enclosing_function()?).node_ref())).collect()
    }

    pub fn is_same(&self, other: &Expr) -> bool {
        self.is_same_node(other) && self.identity() == other.identity()
    }

    pub(super) fn is_same_node(&self, other: &Expr) -> bool {
        self.id == other.id && self.file == other.file
    }

    pub fn is_in_markup_file(&self) -> bool {
        matches!(self.document.language(), Language::Markup(_))
    }

    /// Whether it stands in a template's markup, and not in a script.
    pub fn is_in_template(&self) -> bool {
        let mut regions = self.node().ancestors().filter(|outer| outer.kind() == Kind::Program);
        let is_script_block = |region: Node<'_>| {
            let markup = self.document.markup();
            let mut blocks = markup.elements.iter().filter_map(|element| element.raw_text).chain(markup.front_matter);
            blocks.any(|block| block.contains(region.span()))
        };
        self.node().is_in_separate_template() || self.is_in_markup_file() && !regions.any(is_script_block)
    }

    /// Whether a loop or a slot of a template gives this name another meaning, as `v-for="s in sizes"` does.
    pub(super) fn is_shadowed_by_template(&self) -> bool {
        self.document.is_rebound(self.node())
    }

    fn frames(&self) -> impl Iterator<Item = &Arc<CallFrame>> {
        std::iter::successors(self.frame.as_ref(), |frame| frame.outer.as_ref())
    }
}
