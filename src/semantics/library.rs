//! What well-known functions do with what they are given. Both directions of analysis read this one list.

use crate::syntax::script::{Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Library {
    /// Gives its first argument: `Object.freeze(o)`, `memo(Card)`.
    Same,
    /// Gives what its callback returns: `useMemo(() => o)`.
    Lazy,
    /// Holds its argument as `.value`: Vue's `ref(o)`.
    Ref,
    /// Holds what its callback returns as `.value`: Vue's `computed(() => o)`.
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
    /// By the name that is called. A project's own function of that name is taken to do the same.
    pub fn of(call: Node<'_>) -> Option<Self> {
        let callee = call.callee()?;
        if call.kind() == Kind::NewExpression {
            return (callee.text() == "Set").then_some(Self::Same);
        }
        let (owner, name) = match callee.as_member() {
            Some((owner, name)) => (owner.text(), name),
            None if callee.binding().is_none_or(|name| name.imported_from().is_some()) => ("", callee.name()?),
            None => return None,
        };
        Some(match (owner, &*name) {
            ("Object", "freeze" | "seal") | ("jest" | "vi", "mocked") => Self::Same,
            ("" | "React", "memo" | "forwardRef" | "useCallback") | ("", "markRaw" | "readonly" | "$derived") => {
                Self::Same
            }
            ("" | "React", "useMemo") | ("vi", "hoisted") | ("$derived", "by") => Self::Lazy,
            ("" | "Vue", "ref" | "shallowRef") => Self::Ref,
            ("" | "Vue", "computed") => Self::Computed,
            ("" | "React", "useEffect" | "useLayoutEffect") => Self::Effect,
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

    /// Whether a variable is declared as a ref, which a template unwraps.
    pub fn makes_ref(variable: Node<'_>) -> bool {
        let value = variable.parent().and_then(|declarator| declarator.of_kind(Kind::VariableDeclarator)?.value());
        matches!(value.and_then(|value| Self::of(value.unwrapped())), Some(Self::Ref | Self::Computed))
    }
}

/// The `list` of `list.map(f)`.
pub fn receiver(call: Node<'_>) -> Option<Node<'_>> {
    Some(call.callee()?.as_access()?.0)
}
