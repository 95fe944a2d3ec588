//! What well-known functions do with what they are given. Both directions of analysis read this one list.

use std::borrow::Cow;

use super::Eval;
use crate::syntax::script::{Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Library {
    /// Gives its first argument: `Object.freeze(o)`, `memo(Card)`.
    Same,
    /// Gives what its callback returns: `useMemo(() => o)`.
    Lazy,
    /// Holds its argument as `.value`: `ref(o)`.
    Ref,
    /// Holds what its callback returns as `.value`: `computed(() => o)`.
    Computed,
    /// Only watches the list after its callback: `useEffect(f, [a, b])`.
    Effect,
    /// `Array.from(list, f)`
    From,
    /// `Object.assign(a, b)`
    Assign,
    /// `Object.values(o)`
    Values,
    /// Neither keeps nor changes its argument, and reads it as a whole: `Object.keys(o)`.
    Inspect,
    /// A list of its callback's results: `list.map(f)`.
    Map,
    /// `list.reduce(f, first)`
    Reduce,
    /// Some or all of the same items: `list.filter(f)`.
    Select,
    /// `list.concat(other)`
    Concat,
    /// One of the items: `list.find(f)`.
    Pick,
    /// Gives no item: `list.forEach(f)`, `list.includes(x)`.
    Visit,
    /// `list.push(item)`
    Push,
}

impl Library {
    /// The functions of JavaScript itself and of its test runners, by the name that is called.
    pub(super) fn of(call: Node<'_>) -> Option<Self> {
        if call.kind() == Kind::NewExpression {
            return (call.callee()?.text() == "Set").then_some(Self::Same);
        }
        let (owner, name) = called_name(call)?;
        Some(match (owner, &*name) {
            ("Object", "freeze" | "seal") | ("jest" | "vi", "mocked") => Self::Same,
            ("vi", "hoisted") => Self::Lazy,
            ("Array", "from") => Self::From,
            ("Object", "assign") => Self::Assign,
            ("Object", "values") => Self::Values,
            ("Object", "keys" | "entries" | "hasOwn")
            | ("JSON", "stringify")
            | ("Array", "isArray")
            | ("console", _) => Self::Inspect,
            ("" | "Object" | "_" | "this", _) => return None,
            (_, "map" | "flatMap") => Self::Map,
            (_, "reduce") => Self::Reduce,
            (_, "filter" | "slice" | "flat" | "sort" | "reverse" | "toSorted" | "toReversed") => Self::Select,
            (_, "concat") => Self::Concat,
            (_, "find" | "findLast" | "at" | "pop" | "shift") => Self::Pick,
            (_, "forEach" | "some" | "every" | "findIndex" | "includes" | "indexOf" | "has" | "join") => Self::Visit,
            (_, "push" | "unshift" | "splice" | "fill") => Self::Push,
            _ => return None,
        })
    }

    /// Which parameter of its callback a method of a list gives each item to.
    pub fn item_parameter(self) -> Option<usize> {
        match self {
            Self::Map | Self::Select | Self::Pick | Self::Visit => Some(0),
            Self::Reduce => Some(1),
            _ => None,
        }
    }
}

impl Eval<'_> {
    /// What a call does, if it calls a function of the language or of a framework.
    pub(super) fn library(&self, call: Node<'_>) -> Option<Library> {
        Library::of(call).or_else(|| {
            let (owner, name) = called_name(call.of_kind(Kind::CallExpression)?)?;
            self.runtime.function(owner, &name)
        })
    }

    /// Whether `read` names a variable that is declared as a ref, in a template that unwraps it.
    pub(super) fn is_unwrapped_ref(&self, read: &super::Expr, variable: Node<'_>) -> bool {
        let value = variable.parent().and_then(|declarator| declarator.of_kind(Kind::VariableDeclarator)?.value());
        let is_ref =
            || matches!(value.and_then(|it| self.library(it.unwrapped())), Some(Library::Ref | Library::Computed));
        self.runtime.unwraps_refs(read) && is_ref()
    }
}

/// The owner and the name of what is called. An imported function of a known name is taken to do the same.
fn called_name(call: Node<'_>) -> Option<(&str, Cow<'_, str>)> {
    let callee = call.callee()?;
    match callee.as_member() {
        Some((owner, name)) => Some((owner.text(), name)),
        None if callee.binding().is_none_or(|name| name.imported_from().is_some()) => Some(("", callee.name()?)),
        None => None,
    }
}

/// The `list` of `list.map(f)`.
pub fn receiver(call: Node<'_>) -> Option<Node<'_>> {
    Some(call.callee()?.as_access()?.0)
}
