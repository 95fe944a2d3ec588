//! What a name, a key or a string stands for, going by where it stands.

use std::borrow::Cow;

use smol_str::SmolStr;

use super::lead::{Lead, Start, is_exports_object, lookup};
use super::mocks::stood_for;
use super::names::endpoint_argument;
use crate::syntax::script::{Field, Kind, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Variable,
    /// The key in `a.b` or `a['b']`.
    Access,
    /// A name in an import or an export.
    Specifier,
    /// A key of a pattern.
    Destructured,
    /// A key of an object that stands in for another: a mock, or what `enhanceEndpoints` is given.
    StandIn,
    /// A string that a function takes for the name of an endpoint, or that `spyOn` is given.
    Argument,
}

/// The lead of a string that names an endpoint goes through the function: `api.util.prefetch.getBook`.
pub fn site(node: Node<'_>) -> Option<(Form, Lead)> {
    let parent = node.parent()?;
    if let Some(access) = access_with_key(node) {
        return Some((Form::Access, Lead::of(access)));
    }
    if matches!(parent.kind(), Kind::ImportSpecifier | Kind::ExportSpecifier) {
        return Some((Form::Specifier, specifier_lead(parent)?));
    }
    if let Some(part) = pattern_part(node) {
        return Some((Form::Destructured, Lead::destructured(part)));
    }
    if let Some(lead) = stand_in_lead(node) {
        return Some((Form::StandIn, lead));
    }
    if node.kind().is_name() {
        return Some((Form::Variable, Lead::of(node)));
    }
    Some((Form::Argument, argument_lead(node)?))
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

fn specifier_lead(specifier: Node<'_>) -> Option<Lead> {
    let name = specifier.child(Field::Name)?;
    let is_statement = |outer: &Node<'_>| matches!(outer.kind(), Kind::ImportStatement | Kind::ExportStatement);
    Some(match specifier.ancestors().find(is_statement)?.child(Field::Source) {
        Some(source) => Lead::new(Start::Module(source.string_value()?.into()), vec![name.name()?.into()]),
        None => Lead::of(name),
    })
}

fn stand_in_lead(mut key: Node<'_>) -> Option<Lead> {
    let mut path = Vec::<SmolStr>::new();
    let object = loop {
        let object = object_with_key(key)?;
        path.insert(0, key.name()?.into());
        if let Some(mut original) = stood_for(object) {
            original.path.append(&mut path);
            return Some(original);
        }
        match key_of_value(object) {
            Some(outer) => key = outer,
            None => break object,
        }
    };
    if is_exports_object(object) {
        return (path.len() == 1).then(|| Lead::new(Start::OwnExports, path));
    }
    let (api, method) = object.passed_to()?.callee()?.as_member()?;
    let names_endpoint = method == "enhanceEndpoints" && path.len() == 2 && path[0] == "endpoints";
    names_endpoint.then(|| Lead::along(api, path))
}

fn argument_lead(string: Node<'_>) -> Option<Lead> {
    let name = SmolStr::from(string.string_value()?);
    let argument = match key_of_value(string) {
        Some(key) if key.text() == "endpointName" => entries_around(object_with_key(key)?)?,
        _ => string,
    };
    let call = argument.passed_to()?;
    let position = call.arguments().take(2).position(|other| other == argument)?;
    if call.callee_name()? == "spyOn" && position == 1 {
        return Some(Lead::along(call.arguments().next()?, vec![name]));
    }
    let callee = call.callee().filter(|_| endpoint_argument_of(call) == Some(position))?;
    Some(Lead::along(callee, vec![name]))
}

/// Which argument of a call may name an endpoint.
pub fn endpoint_argument_of(call: Node<'_>) -> Option<usize> {
    let name = call.callee_name()?;
    // An export of `usePrefetch` is often named after its api.
    let is_prefetch = name.starts_with("use") && name.contains("Prefetch");
    endpoint_argument(if is_prefetch { "usePrefetch" } else { &name })
        .or_else(|| endpoint_argument(&original_name(call.callee()?.binding()?)?))
}

/// The key or the export that a variable was declared from.
fn original_name(variable: Node<'_>) -> Option<Cow<'_, str>> {
    let holder = variable.parent()?;
    match holder.kind() {
        Kind::PairPattern => holder.child(Field::Key)?.name(),
        Kind::ImportSpecifier => holder.child(Field::Name)?.name(),
        Kind::VariableDeclarator => Some(holder.child(Field::Value)?.unwrapped().as_member()?.1),
        _ => None,
    }
}

/// The argument of `upsertQueryEntries` that an entry is part of, be it a list or a call of `map`.
fn entries_around(entry: Node<'_>) -> Option<Node<'_>> {
    let call = entry.ancestors().find(|outer| outer.callee_name().is_some_and(|name| name == "upsertQueryEntries"))?;
    call.arguments().next()
}
