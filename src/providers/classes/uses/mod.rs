//! The mentions of a file, as far as its own text tells.

mod angular;
mod expression;
mod imported;
mod in_sheets;
mod modules;
mod page;

use std::sync::Arc;

use smol_str::SmolStr;

pub use modules::key_mentions;
pub use page::{JOINERS, is_joiner_call};

use super::owners::Owner;
use super::sheets::NameKind;
use crate::providers::{Mention, Role};
use crate::semantics::Expr;
use crate::syntax::Document;
use crate::syntax::script::NodeId;
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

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
    /// In the component's own style and in global sheets.
    Page(NameKind),
    /// In the units that its own sheet ends up in.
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
    /// A key without quotes in an Angular binding.
    BareKey,
    /// With CSS's escapes.
    Css,
    /// Svelte's `class:name`, where the name may also be the variable.
    Directive,
}

type Mentions = Vec<Mention<ClassMention>>;

pub fn find(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Mentions {
    let mut found = in_sheets::find(ws, file, document);
    if file.language().has_script() {
        let root = Expr::root(file, document);
        let settings = &ws.configuration_of(file).settings.classes;
        let taken = modules::find(ws, &root, &mut found);
        imported::find(&root, &taken, &mut found);
        page::find(settings, document, &taken, &mut found);
        modules::find_style_names(ws, &root, &mut found);
        if file.language().has_sheets()
            && document.sheets().iter().any(|sheet| super::sheets::Block::of(sheet).is_some())
        {
            page::add_strings_behind_values(ws, &root, &mut found);
        }
    }
    found
}

fn mention(span: Span, namespace: Namespace, name: Name, form: NameForm) -> Mention<ClassMention> {
    let role = if matches!(namespace, Namespace::Selector) { Role::Declaration } else { Role::Use };
    Mention { span, role, data: ClassMention { namespace, name, form } }
}
