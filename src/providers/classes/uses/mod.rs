//! The mentions of a file, as far as its own text tells.

mod expression;
mod in_sheets;
mod modules;
mod page;

use std::sync::Arc;

use smol_str::SmolStr;

use super::sheets::{NameKind, Unit};
use crate::providers::{Mention, Role};
use crate::syntax::Document;
use crate::syntax::script::NodeId;
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

#[derive(Clone, Debug)]
pub struct ClassMention {
    pub source: Namespace,
    pub name: Name,
    pub form: NameForm,
}

/// Where a name is looked up.
#[derive(Clone, Debug)]
pub enum Namespace {
    /// Nowhere: it is being defined.
    Selector,
    /// Among the keys of modules.
    Keys(Modules),
    /// Given to a bound function, which passes on what is no key.
    Bound(Modules),
    /// In the component's own style and in global sheets.
    Page(NameKind),
    /// In the units that its own sheet ends up in.
    Sheet { kind: NameKind, must_exist: bool },
}

/// `None` stands for a module that cannot be told.
pub type Modules = Arc<[Option<Unit>]>;

#[derive(Clone, Debug)]
pub enum Name {
    Written(SmolStr),
    Computed(Arc<[Fragment]>),
    /// The module is handed on, so any name may be used.
    Any,
    /// Like `Any`, by an export.
    Exported,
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
    /// Svelte's `class:name`, where the name may also be the variable.
    Directive,
}

type Mentions = Vec<Mention<ClassMention>>;

pub fn find(ws: &Snapshot, file: &FilePath, document: &Document) -> Mentions {
    let mut found = in_sheets::find(ws, file, document);
    if file.language().has_script() {
        let bound_calls = modules::find(ws, file, document, &mut found);
        page::find(&ws.configuration_of(file).settings.classes, document, &bound_calls, &mut found);
    }
    found
}

fn mention(span: Span, source: Namespace, name: Name, form: NameForm) -> Mention<ClassMention> {
    let role = match (&source, &name) {
        (Namespace::Selector, _) => Role::Declaration,
        (_, Name::Any | Name::Exported) => Role::PossibleUse,
        _ => Role::Use,
    };
    Mention { span, role, data: ClassMention { source, name, form } }
}
