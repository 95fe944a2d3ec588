//! Reads one key that a script takes from an object.

use crate::providers::classes::find::class_list::ClassListReader;
use crate::providers::classes::mention::{Mentions, Name, NameForm, Namespace, Owner, new_mention};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;

pub fn read_key(key: Node<'_>, is_computed: bool, owner: Owner, found: &mut Mentions) {
    let namespace = Namespace::Keys(owner);
    if is_computed {
        return ClassListReader { text: key.script().text(), namespace, is_taken: &|_| false, found }.name(key);
    }
    let name = Name::Written(key.name().unwrap_or_default().into());
    found.push(new_mention(key.name_span(), namespace, name, NameForm::Key(key.id())));
}

/// False for a method of a loader or of every object, for a write, and for what is half typed: after
/// `styles.` at the end of a line, the first word of the next line parses as the key.
pub fn is_key_access(access: Node<'_>) -> bool {
    let Some((_, key)) = access.as_access() else { return false };
    let before = access.span().to(Span::empty(key.span().start)).of(access.script().text());
    let is_half_typed = access.kind() == Kind::MemberExpression
        && before.rsplit('.').next().is_some_and(|gap| gap.contains(['\n', '\r']));
    let outer = access.wrapped();
    !is_half_typed && !outer.is_assigned() && outer.parent_as(Kind::CallExpression, Field::Function).is_none()
}
