//! The attributes, properties and events that the members of a class declare.

use smol_str::SmolStr;

use super::class::described;
use crate::frameworks::{self, MemberRole};
use crate::providers::custom_data::model::{Attribute, AttributeKind, DataEntry};
use crate::semantics::{Eval, Expr, Key, Value};
use crate::syntax::script::{Kind, Node};
use crate::workspace::Snapshot;

pub fn read(ws: &Snapshot, class: &Expr) -> Vec<Attribute> {
    let mut reader =
        MemberReader { eval: frameworks::evaluator(ws).without_importer_search(), class, found: Vec::new() };
    let is_static = |member: &Node<'_>| member.has_modifier("static");
    let (statics, others): (Vec<_>, Vec<_>) = class.node().class_members().partition(is_static);
    others.iter().filter(|member| member.decorators().next().is_some()).for_each(|member| _ = reader.member(*member));
    statics.iter().for_each(|member| reader.static_member(*member));
    others.iter().filter(|member| member.decorators().next().is_none()).for_each(|member| _ = reader.member(*member));
    reader.found
}

struct MemberReader<'a> {
    eval: Eval<'a>,
    class: &'a Expr,
    found: Vec<Attribute>,
}

impl<'a> MemberReader<'a> {
    fn member(&mut self, member: Node<'_>) -> Option<()> {
        let key = self.class.with(member.member_name()?);
        let name = key.node().name()?.into_owned();
        let mut decorators = member.decorators().filter_map(Node::first_child);
        let role = decorators
            .find_map(|call| Some((frameworks::member_role(&call.callee_name().or_else(|| call.name())?)?, call)));
        let options = |call: Node<'_>| call.arguments().next().map(|it| self.class.with(it));
        if let Some((MemberRole::Property(usual_attribute), call)) = role {
            self.reactive(&name, &usual_attribute(&name), &key, Some(member), options(call));
        } else if let Some((MemberRole::Event, call)) = role {
            let name = options(call).and_then(|it| self.option(&it, "eventName")).unwrap_or(name.into());
            self.add(&name, AttributeKind::Event, &key, Some(member), None);
        } else {
            let is_field = member.kind() != Kind::MethodDefinition && !member.has_modifier("readonly");
            let is_private = member.is_private() || member.has_modifier("protected") || name.starts_with('_');
            let is_hidden_by_comment =
                || member.doc().is_some_and(|doc| doc.tag(&["internal", "ignore", "private", "protected"]).is_some());
            let is_hidden = is_private || matches!(role, Some((MemberRole::Internal, _))) || is_hidden_by_comment();
            let attribute = member.doc().and_then(|doc| Some(doc.tag(&["attr", "attribute"])?.name));
            if let Some(written) = attribute.map(|span| span.of(key.document().text())) {
                self.add(
                    if written.is_empty() { &name } else { written },
                    AttributeKind::Attribute,
                    &key,
                    Some(member),
                    None,
                );
            }
            if !is_hidden && (is_field || member.has_modifier("set")) {
                self.add(&name, AttributeKind::Property, &key, Some(member), None);
            }
        }
        Some(())
    }

    /// `static properties` and `static observedAttributes`, as fields or as getters.
    fn static_member(&mut self, member: Node<'_>) {
        let values = if member.is_getter() { member.returned() } else { Vec::from_iter(member.value()) };
        for value in values.into_iter().map(|value| self.class.with(value)) {
            match member.member_name().map(Node::text) {
                Some("properties") => {
                    for entry in self.eval.values(&value).then(|table| self.eval.entries_of(&table)).ignoring_gaps() {
                        let field = self.field_named(&entry.name);
                        self.reactive(&entry.name, &entry.name.to_lowercase(), &entry.key, field, Some(entry.value));
                    }
                }
                Some("observedAttributes") => {
                    let items = self.eval.values(&value).then(|list| self.eval.items_of(&list));
                    for name in items.then(|item| self.eval.strings(&item)).ignoring_gaps() {
                        self.add(
                            &name.value,
                            AttributeKind::Attribute,
                            &name.source_expr,
                            self.field_named(&name.value),
                            None,
                        );
                    }
                }
                _ => {}
            }
        }
    }

    fn field_named(&self, name: &str) -> Option<Node<'a>> {
        self.class.node().class_members().find(|it| it.member_name().is_some_and(|own| own.text() == name))
    }

    /// A property that an attribute sets, unless its options say otherwise.
    fn reactive(&mut self, name: &str, usual: &str, key: &Expr, member: Option<Node<'_>>, options: Option<Expr>) {
        let is =
            |key, kind| options.as_ref().and_then(|it| it.node().property(key)).is_some_and(|it| it.kind() == kind);
        if is("state", Kind::True) {
            return;
        }
        if !is("attribute", Kind::False) {
            let attribute = options.as_ref().and_then(|it| self.option(it, "attribute"));
            self.add(attribute.as_deref().unwrap_or(usual), AttributeKind::Attribute, key, member, options.as_ref());
        }
        self.add(name, AttributeKind::Property, key, member, options.as_ref());
    }

    fn option(&mut self, options: &Expr, key: &str) -> Option<SmolStr> {
        let mut values = self.eval.at(options, &[Key::named(key)]).ignoring_gaps().into_iter();
        values.find_map(|value| if let Value::Text(text) = value { Some(text.value) } else { None })
    }

    fn add(&mut self, name: &str, kind: AttributeKind, key: &Expr, member: Option<Node<'_>>, options: Option<&Expr>) {
        if self.found.iter().any(|it| it.kind == kind && it.entry.name == name) {
            return;
        }
        let holder = key.node().parent_as(Kind::Pair, crate::syntax::script::Field::Key);
        let doc = member.and_then(Node::doc).or_else(|| holder?.doc()).unwrap_or_default();
        let default = member.and_then(Node::value).map(Node::unwrapped);
        let option = |key| options.and_then(|it| it.node().property(key)).map(Node::text);
        let declared = member.and_then(|it| it.annotation().or_else(|| it.parameters().next()?.annotation()));
        let type_text = match (declared, doc.tag(&["type"]), option("type").or(option("mode")), default.map(Node::kind))
        {
            (Some(declared), ..) => self.spelled_out(declared),
            (_, Some(tag), ..) => tag.type_text.into(),
            (.., Some("Boolean" | "'boolean'" | "\"boolean\""), _) | (.., None, Some(Kind::True | Kind::False)) => {
                "boolean".into()
            }
            (.., Some("Number"), _) | (.., None, Some(Kind::Number)) => "number".into(),
            (.., Some("String"), _) | (.., None, Some(Kind::String)) => "string".into(),
            _ => String::new(),
        };
        let mut attribute = Attribute::new(described(DataEntry::new(name, key.location()), &doc), kind);
        attribute.default = default.map(Node::text).filter(|text| !text.contains('\n')).unwrap_or_default().into();
        attribute = attribute.typed(&type_text, &key.location());
        // A converter reads the attribute in its own way.
        attribute.accepts = attribute.accepts.filter(|_| option("converter").is_none());
        self.found.push(attribute);
    }

    /// A type, with the strings in place of an alias of them.
    fn spelled_out(&mut self, declared: Node<'_>) -> String {
        let values = self.eval.allowed_by_type(&self.class.with(declared));
        let member = |value: &Value| match value {
            Value::Text(text) => Some(format!("'{}'", text.value)),
            Value::Nothing => Some("undefined".into()),
            _ => None,
        };
        let has_name = declared.descendants().any(|it| matches!(it.kind(), Kind::TypeIdentifier | Kind::TypeQuery));
        let members: Option<Vec<String>> = values.found().iter().map(member).collect();
        members
            .filter(|it| has_name && values.is_sure() && !it.is_empty())
            .map_or(declared.text().into(), |it| it.join(" | "))
    }
}
