//! From a key to what it is a key of, and from a value to its key.

use super::{Field, Kind, Node};

/// The owner and the literal key of the type `A['b']`.
pub fn lookup(node: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let mut parts = node.of_kind(Kind::LookupType)?.children();
    let is_around = |owner: &Node<'_>| matches!(owner.kind(), Kind::TypeQuery | Kind::ParenthesizedType);
    let owner = std::iter::successors(parts.next(), |owner| owner.first_child().filter(|_| is_around(owner))).last()?;
    Some((owner, parts.next()?.of_kind(Kind::LiteralType)?.first_child()?))
}

/// The `module.exports` of `module.exports = { … }`, for that object.
pub fn exports_assigned(object: Node<'_>) -> Option<Node<'_>> {
    let target = object.wrapped().parent_as(Kind::AssignmentExpression, Field::Right)?.child(Field::Left)?;
    target.is_path("module.exports").then_some(target)
}

/// The `a.b`, `a['b']` or type `A['b']` whose fixed key this is.
pub fn access_with_key(key: Node<'_>) -> Option<Node<'_>> {
    if let Some(literal) = key.parent()?.of_kind(Kind::LiteralType) {
        return literal.parent().filter(|access| lookup(*access).is_some_and(|(_, other)| other == key));
    }
    let is_key = key.field() == Field::Property || key.field() == Field::Index && key.string_value().is_some();
    key.parent().filter(|access| is_key && access.as_member().is_some())
}

/// What receives the value of this key of a pattern.
pub fn pattern_part(key: Node<'_>) -> Option<Node<'_>> {
    key.of_kind(Kind::ShorthandPropertyIdentifierPattern)
        .or_else(|| key.parent_as(Kind::PairPattern, Field::Key)?.child(Field::Value))
}

/// The object literal that has this key.
pub fn object_with_key(key: Node<'_>) -> Option<Node<'_>> {
    let entry = key
        .of_kind(Kind::ShorthandPropertyIdentifier)
        .or_else(|| key.parent_as(Kind::Pair, Field::Key))
        .or_else(|| key.parent_as(Kind::MethodDefinition, Field::Name))?;
    entry.parent()?.of_kind(Kind::Object)
}

/// The key that an object literal has this value under.
pub fn key_of_value(value: Node<'_>) -> Option<Node<'_>> {
    value.wrapped().parent_as(Kind::Pair, Field::Value)?.child(Field::Key)
}
