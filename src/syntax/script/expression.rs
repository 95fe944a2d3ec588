//! Reads the common shapes of expression, whichever way they are written.

use std::borrow::Cow;

use super::{Field, Kind, Node};
use crate::text::Span;

/// A part of a string or template literal.
#[derive(Clone, Copy, Debug)]
pub enum Piece<'a> {
    Text(Span),
    /// The whole `${…}`.
    Hole(Node<'a>),
}

/// An entry of an object literal or object pattern.
#[derive(Clone, Copy, Debug)]
pub enum Property<'a> {
    /// For a shorthand, `key` and `value` are the same node; for a method, `value` is the method.
    Named {
        key: Node<'a>,
        value: Node<'a>,
    },
    Computed {
        key: Node<'a>,
        value: Node<'a>,
    },
    /// `...x`, holding the `x`.
    Spread(Node<'a>),
}

impl<'a> Node<'a> {
    /// The expression inside any parentheses, casts and `await`.
    pub fn unwrapped(mut self) -> Self {
        while self.kind().is_transparent()
            && let Some(inner) = self.wrapped_expression()
        {
            self = inner;
        }
        self
    }

    /// The outermost node that [`Self::unwrapped`] leads back here from.
    pub fn wrapped(mut self) -> Self {
        while let Some(parent) = self.parent()
            && parent.kind().is_transparent()
            && parent.wrapped_expression() == Some(self)
        {
            self = parent;
        }
        self
    }

    fn wrapped_expression(self) -> Option<Self> {
        self.children().find(|child| !matches!(child.kind(), Kind::TypeArguments | Kind::Error))
    }

    /// The value of a string literal, or of a template without holes.
    pub fn string_value(self) -> Option<Cow<'a, str>> {
        let is_literal =
            self.kind() == Kind::String || self.kind() == Kind::TemplateString && self.first_child().is_none();
        is_literal.then(|| unescape(self.name_span().of(self.script().text())))
    }

    /// What an identifier, a key or a string says.
    pub fn name(self) -> Option<Cow<'a, str>> {
        let is_word =
            self.kind().is_name() || matches!(self.kind(), Kind::PropertyIdentifier | Kind::Number | Kind::Default);
        if is_word { Some(self.text().into()) } else { self.string_value() }
    }

    /// The node's span without quotes.
    pub fn name_span(self) -> Span {
        let text = self.text().as_bytes();
        match self.kind() {
            Kind::String | Kind::TemplateString => {
                self.span().shrink(1, usize::from(text.len() > 1 && text.first() == text.last()))
            }
            _ => self.span(),
        }
    }

    /// The parts of a string or template literal, starting and ending with text, which may be empty.
    pub fn pieces(self) -> Vec<Piece<'a>> {
        let mut rest = self.name_span();
        let mut pieces = Vec::new();
        for hole in self.children().filter(|child| child.kind() == Kind::TemplateSubstitution) {
            pieces.extend([Piece::Text(rest.to(Span::empty(hole.span().start))), Piece::Hole(hole)]);
            rest.start = hole.span().end.min(rest.end);
        }
        pieces.push(Piece::Text(rest));
        pieces
    }

    /// The object and the key of `a.b`, `a?.b` or `a[b]`. In `a[b]` the key is any expression.
    pub fn as_access(self) -> Option<(Self, Self)> {
        let key = match self.kind() {
            Kind::MemberExpression | Kind::NestedIdentifier => self.child(Field::Property)?,
            Kind::SubscriptExpression => self.child(Field::Index)?.unwrapped(),
            Kind::NestedTypeIdentifier => return self.child(Field::Module).zip(self.child(Field::Name)),
            _ => return None,
        };
        Some((self.child(Field::Object)?.unwrapped(), key))
    }

    /// The object and the fixed name of `a.b` or `a['b']`.
    pub fn as_member(self) -> Option<(Self, Cow<'a, str>)> {
        let (object, key) = self.as_access()?;
        let name = if self.kind() == Kind::SubscriptExpression { key.string_value() } else { Some(key.text().into()) };
        Some((object, name?))
    }

    /// Whether this is the chain of names in `path`, such as `module.exports`.
    pub fn is_path(self, path: &str) -> bool {
        match (path.rsplit_once('.'), self.as_member()) {
            (Some((object_path, last)), Some((object, name))) => name == last && object.is_path(object_path),
            _ => self.text() == path,
        }
    }

    /// What a call or `new` calls.
    pub fn callee(self) -> Option<Self> {
        match self.kind() {
            Kind::CallExpression => self.child(Field::Function),
            Kind::NewExpression => self.child(Field::Constructor),
            _ => None,
        }
        .map(Node::unwrapped)
    }

    /// The last name of what is called: `f` in `f()` and in `a.b.f()`.
    pub fn callee_name(self) -> Option<Cow<'a, str>> {
        let callee = self.callee()?;
        callee.as_member().map(|(_, name)| name).or_else(|| callee.name())
    }

    pub fn arguments(self) -> impl Iterator<Item = Self> {
        let list = self.child(Field::Arguments).and_then(|list| list.of_kind(Kind::Arguments));
        list.into_iter().flat_map(Node::children).filter(|child| child.kind() != Kind::Error).map(Node::unwrapped)
    }

    /// The tag of a template. The grammar reads ``html<Card>`…` `` as two comparisons.
    pub fn template_tag(self) -> Option<Self> {
        if let Some(call) = self.parent_as(Kind::CallExpression, Field::Arguments) {
            return call.callee();
        }
        let (left, _, _) = self
            .of_kind(Kind::TemplateString)?
            .parent_as(Kind::BinaryExpression, Field::Right)?
            .as_binary()
            .filter(|it| it.1 == ">")?;
        left.as_binary().filter(|it| it.1 == "<").map(|(tag, ..)| tag)
    }

    /// The call that has this expression as an argument.
    pub fn passed_to(self) -> Option<Self> {
        self.wrapped().parent()?.of_kind(Kind::Arguments)?.parent()
    }

    /// The left side, operator and right side of a binary expression.
    pub fn as_binary(self) -> Option<(Self, &'a str, Self)> {
        self.of_kind(Kind::BinaryExpression)?;
        Some((
            self.child(Field::Left)?.unwrapped(),
            self.child(Field::Operator)?.text(),
            self.child(Field::Right)?.unwrapped(),
        ))
    }

    /// The expressions that a conditional or a logical operator may give; `None` for any other node.
    /// The left of `&&` is given only when it is falsy, so it is left out.
    pub fn branches(self) -> Option<Vec<Self>> {
        match self.as_binary() {
            Some((_, "&&", right)) => Some(vec![right]),
            Some((left, "||" | "??", right)) => Some(vec![left, right]),
            _ => {
                let ternary = self.of_kind(Kind::TernaryExpression)?;
                let arms = [Field::Consequence, Field::Alternative].into_iter().filter_map(|arm| ternary.child(arm));
                Some(arms.map(Node::unwrapped).collect())
            }
        }
    }

    /// The entries of an object literal or an object pattern.
    pub fn properties(self) -> impl Iterator<Item = Property<'a>> {
        let is_object = matches!(self.kind(), Kind::Object | Kind::ObjectPattern);
        self.children().filter(move |_| is_object).filter_map(|entry| {
            let (key, value) = match entry.kind() {
                Kind::Pair | Kind::PairPattern => (entry.child(Field::Key)?, entry.child(Field::Value)?.unwrapped()),
                Kind::MethodDefinition => (entry.child(Field::Name)?, entry),
                Kind::ShorthandPropertyIdentifier | Kind::ShorthandPropertyIdentifierPattern => (entry, entry),
                Kind::ObjectAssignmentPattern => entry.child(Field::Left).map(|name| (name, name))?,
                Kind::SpreadElement | Kind::RestPattern => {
                    return Some(Property::Spread(entry.first_child()?.unwrapped()));
                }
                _ => return None,
            };
            Some(match key.as_key() {
                (key, false) => Property::Named { key, value },
                (key, true) => Property::Computed { key, value },
            })
        })
    }

    /// A key without its brackets, and whether it has to be computed.
    pub fn as_key(self) -> (Self, bool) {
        match self.of_kind(Kind::ComputedPropertyName).and_then(Node::first_child).map(Node::unwrapped) {
            Some(key) => (key, key.string_value().is_none()),
            None => (self, false),
        }
    }

    /// The index of an element of an array or an array pattern; `None` after a hole, as in `[, b]`.
    pub fn position_of(self, element: Self) -> Option<usize> {
        let mut end = self.span().start;
        for (index, child) in self.children().enumerate() {
            let between = Span { start: end, end: child.span().start }.of(self.script().text());
            if between.matches(',').count() != index.min(1) {
                return None;
            }
            if child == element {
                return Some(index);
            }
            end = child.span().end;
        }
        None
    }

    /// What a declarator, a field, a parameter or a type alias is given after its `=`.
    pub fn value(self) -> Option<Self> {
        self.child(Field::Value)
    }

    /// The type after the `:` of a declaration.
    pub fn annotation(self) -> Option<Self> {
        self.child(Field::Type)?.first_child()
    }

    /// The last name of a generic type, and its first two arguments.
    pub fn as_generic(self) -> Option<(&'a str, Self, Option<Self>)> {
        let mut arguments = self.child(Field::TypeArguments)?.children();
        Some((self.child(Field::Name)?.text().rsplit('.').next()?, arguments.next()?, arguments.next()))
    }

    /// The parameters of a function, each with its type and default.
    pub fn parameters(self) -> impl Iterator<Item = Self> {
        let listed = self.child(Field::Parameters).into_iter().flat_map(Node::children);
        listed
            .chain(self.child(Field::Parameter))
            .filter(|it| it.child(Field::Pattern).is_none_or(|name| name.kind() != Kind::This))
    }

    /// A syntax error that may have changed what this node holds. One inside a type cannot.
    pub fn syntax_error(self) -> Option<Span> {
        if let Some(around) = self.ancestors().find(|outer| outer.kind() == Kind::Error) {
            return Some(around.span());
        }
        let is_in_type =
            |error: &Span| self.descendants().any(|it| it.kind().holds_only_types() && it.span().contains(*error));
        let errors = self.script().errors.iter().filter(|error| error.meets(self.span()));
        errors.copied().find(|error| !is_in_type(error))
    }

    /// The value that an object literal itself gives to `name`.
    pub fn property(self, name: &str) -> Option<Self> {
        self.properties()
            .filter_map(|property| match property {
                Property::Named { key, value } if key.name().is_some_and(|key| key == name) => Some(value),
                _ => None,
            })
            .last()
    }

    /// The expressions that a function returns.
    pub fn returned(self) -> Vec<Self> {
        let Some(body) = self.child(Field::Body).filter(|_| self.kind().is_function()) else { return Vec::new() };
        if body.kind() != Kind::StatementBlock {
            return vec![body.unwrapped()];
        }
        body.descendants()
            .filter(|node| node.kind() == Kind::ReturnStatement && node.enclosing_function() == Some(self))
            .filter_map(|statement| statement.first_child().map(Node::unwrapped))
            .collect()
    }

    pub fn enclosing_function(self) -> Option<Self> {
        self.ancestors().find(|node| node.kind().is_function())
    }
}

fn unescape(raw: &str) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return raw.into();
    }
    let mut value = String::new();
    let mut rest = raw;
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        let mut chars = escape.chars();
        let letter = chars.next();
        rest = chars.as_str();
        let digits = match letter {
            Some('u') if rest.starts_with('{') => rest[1..].split_once('}'),
            Some('u') => rest.split_at_checked(4),
            Some('x') => rest.split_at_checked(2),
            _ => None,
        };
        match (digits, letter) {
            (Some((digits, after)), _) => {
                value.push(u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).unwrap_or('\u{FFFD}'));
                rest = after;
            }
            (_, Some('n')) => value.push('\n'),
            (_, Some('r')) => value.push('\r'),
            (_, Some('t')) => value.push('\t'),
            (_, Some('\n' | '\r') | None) => {}
            (_, Some(other)) => value.push(other),
        }
    }
    (value + rest).into()
}
