//! What a mention of a class, an id or keyframes says. Every other file of the provider builds on this.

use std::sync::Arc;

use smol_str::SmolStr;

use super::sheets::unit::Unit;
use crate::providers::Role;
use crate::semantics::AccessPath;
use crate::stylesheets::table::NameKind;
use crate::syntax::script::NodeId;
use crate::text::Span;
use crate::workspace::Known;

pub struct Classes;

pub type Mention = crate::providers::Mention<ClassMention>;
pub type Mentions = Vec<Mention>;

#[derive(Clone, Debug)]
pub struct ClassMention {
    pub namespace: Namespace,
    pub name: Name,
    pub form: NameForm,
}

/// Where a name is looked up.
#[derive(Clone, Debug)]
pub enum Namespace {
    /// Nowhere: it is being defined.
    Selector,
    /// Among the keys of modules.
    Keys(Owner),
    /// Given to a bound function, which passes on what is no key.
    Bound(Owner),
    /// In the component's own style and in global stylesheets.
    Page(NameKind),
    /// Among the classes that Tailwind can apply: after a variant, as in `md:card`, or in `@apply`.
    Utility { is_applied: bool },
    /// In the units that its own stylesheet ends up in.
    Sheet { kind: NameKind, must_exist: bool },
}

#[derive(Clone, Debug)]
pub enum Name {
    Written(SmolStr),
    Computed(Arc<[Fragment]>),
}

#[derive(Clone, Debug)]
pub enum Fragment {
    Text(SmolStr),
    Value(NodeId),
    Unknown,
}

/// How a name is written, which says how another one must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameForm {
    /// A key of an access, an object, a pattern or an import.
    Key(NodeId),
    /// In a string or an attribute.
    Text,
    /// With CSS's escapes.
    Css,
    /// `class:name`, where the name may also be the variable.
    Directive,
}

/// With a gap, the keys may come from elsewhere too.
pub type Modules = Arc<Known<Unit>>;

/// What a mention takes its key from.
#[derive(Clone, Debug)]
pub enum Owner {
    Modules(Modules),
    /// An import that may be a module or a bound function. Few are, and finding out means reading
    /// another file, so that waits until someone asks.
    Imported(AccessPath),
}

/// What a value may be to the classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Carrier {
    /// The object with a module's keys.
    Module,
    /// A function that is bound to such objects.
    Binder,
}

impl From<Known<Unit>> for Owner {
    fn from(modules: Known<Unit>) -> Self {
        Self::Modules(modules.into())
    }
}

pub fn new_mention(span: Span, namespace: Namespace, name: Name, form: NameForm) -> Mention {
    let role = if matches!(namespace, Namespace::Selector) { Role::Declaration } else { Role::Use };
    Mention { span, role, data: ClassMention { namespace, name, form } }
}

impl ClassMention {
    /// Whether it puts a class on an element, or looks for an element by a class.
    pub fn is_class_on_page(&self) -> bool {
        matches!(self.namespace, Namespace::Page(NameKind::Class))
    }
}
