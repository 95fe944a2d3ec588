//! What a framework does when the code runs, as far as values go. The frameworks lie in a higher layer, so
//! an [`Eval`] is handed this.

use super::{Eval, Expr, Key, Library, Value};
use crate::syntax::script::Node;
use crate::workspace::Known;

/// Each method answers `None` where the framework has no part in the code.
pub trait Runtime: Sync {
    /// What `owner.name(…)` does with its arguments. `owner` is empty for a function that is called by its name.
    fn function(&self, _owner: &str, _name: &str) -> Option<Library> {
        None
    }

    /// The values at `keys` of what a call gives, where that is said by its type argument or its component.
    fn call(&self, _eval: &mut Eval<'_>, _call: &Expr, _keys: &[Key]) -> Option<Known<Value>> {
        None
    }

    /// The same for calling what `maker` has made, as `size()` reads the signal of `size = signal(1)`.
    fn call_of_result(&self, _eval: &mut Eval<'_>, _maker: &Expr, _keys: &[Key]) -> Option<Known<Value>> {
        None
    }

    /// The values of a name that no script declares, and that the component gives to its template or to `this`.
    fn given_name(&self, _eval: &mut Eval<'_>, _read: &Expr, _name: &str, _keys: &[Key]) -> Option<Known<Value>> {
        None
    }

    /// Whether a [`Library::Ref`] is read at this place without its `.value`.
    fn unwraps_refs(&self, _read: &Expr) -> bool {
        false
    }

    /// The type of a function's first parameter, where the code around the function says it.
    fn props_type<'a>(&self, _function: Node<'a>) -> Option<Node<'a>> {
        None
    }

    /// Whether a method of a class component is given the props as its first argument.
    fn method_takes_props(&self, _method: &str) -> bool {
        false
    }
}

/// For code that no framework runs, such as a config.
pub struct NoRuntime;

impl Runtime for NoRuntime {}
