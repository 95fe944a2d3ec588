//! Classes, their members, and what `this` is.

use super::{Field, JsDoc, Kind, Node};
use crate::text::Span;

impl<'a> Node<'a> {
    /// The fields and methods of a class, and the parameters of its constructor that declare fields.
    pub fn class_members(self) -> impl Iterator<Item = Self> {
        let body = self.child_of_kind(Kind::ClassBody).into_iter().flat_map(Node::children);
        body.flat_map(|member| {
            std::iter::once(member).chain(member.parameters().filter(|it| it.is_parameter_property()))
        })
    }

    /// What a class extends.
    pub fn superclass(self) -> Option<Self> {
        let first = self.child_of_kind(Kind::ClassHeritage)?.first_child()?;
        if first.kind() == Kind::ExtendsClause { first.first_child() } else { Some(first) }
    }

    /// The decorators of a class or a member. The grammars put some inside it, and some before it.
    pub fn decorators(self) -> impl Iterator<Item = Self> {
        let mut before: Vec<Self> = self.earlier_siblings().take_while(|it| it.kind() == Kind::Decorator).collect();
        before.reverse();
        before.into_iter().chain(self.children().filter(|child| child.kind() == Kind::Decorator))
    }

    /// The comment of a declaration, before its decorators and its `export`, or among them.
    pub fn doc(self) -> Option<JsDoc<'a>> {
        let statements =
            self.ancestors().take_while(|it| matches!(it.kind(), Kind::ExportStatement | Kind::AmbientDeclaration));
        let starts = statements.chain(self.decorators()).chain([self]).chain(self.member_name());
        starts.map(|node| node.span().start).find_map(|start| self.script().doc_before(start))
    }

    pub fn member_name(self) -> Option<Self> {
        [Field::Name, Field::Property, Field::Pattern].into_iter().find_map(|field| self.child(field))
    }

    /// `constructor(private api: Api)`
    pub fn is_parameter_property(self) -> bool {
        matches!(self.kind(), Kind::RequiredParameter | Kind::OptionalParameter)
            && (self.child_of_kind(Kind::AccessibilityModifier).is_some() || self.has_modifier("readonly"))
    }

    /// Whether a keyword such as `static` stands before a member's name. Keywords are no nodes.
    pub fn has_modifier(self, keyword: &str) -> bool {
        let before = |name: Self| self.span().to(Span::empty(name.span().start)).of(self.script().text());
        self.member_name().is_some_and(|name| before(name).split_whitespace().any(|word| word == keyword))
    }

    pub fn is_getter(self) -> bool {
        self.kind() == Kind::MethodDefinition && self.has_modifier("get")
    }

    pub fn is_private(self) -> bool {
        self.has_modifier("private") || self.member_name().is_some_and(|name| name.text().starts_with('#'))
    }

    /// The class or the object literal whose method or field holds this `this`.
    pub fn owner_of_this(self) -> Option<Self> {
        let binds_this = |outer: &Self| {
            outer.kind().is_function() && outer.kind() != Kind::ArrowFunction
                || matches!(outer.kind(), Kind::FieldDefinition | Kind::PublicFieldDefinition)
        };
        let holder = self.ancestors().find(binds_this)?.parent()?;
        match holder.kind() {
            Kind::Object => Some(holder),
            Kind::ClassBody | Kind::Pair => holder.parent(),
            _ => None,
        }
    }

    /// Each `this.name` of a class.
    pub fn accesses_of_this(self, name: &str) -> impl Iterator<Item = Self> {
        self.descendants().filter(move |node| {
            node.as_member().is_some_and(|(this, key)| {
                this.kind() == Kind::This && key == name && this.owner_of_this() == Some(self)
            })
        })
    }
}
