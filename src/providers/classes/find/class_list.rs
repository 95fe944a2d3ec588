//! Finds where the class names of an expression or of an attribute's value are written.
//!
//! It only takes lists, objects and conditions apart. What any other part may be is left to the evaluator.

use crate::frameworks;
use crate::providers::classes::mention::{Fragment, Mentions, Name, NameForm, Namespace, new_mention};
use crate::providers::joiners;
use crate::stylesheets::table::NameKind;
use crate::stylesheets::tailwind::candidate;
use crate::syntax::script::{Field, Kind, Node, Piece, Property};
use crate::text::Span;
use crate::text::names::words;

/// A stretch of text with something computed in it.
#[derive(Clone, Copy)]
pub enum TextPart<'a> {
    Text(Span),
    /// Without a node, it is code in a language that is not parsed.
    Hole(Span, Option<Node<'a>>),
    /// A server template's statement, which writes nothing.
    Break,
}

pub struct ClassListReader<'a, 'b> {
    pub text: &'a str,
    pub namespace: Namespace,
    /// Whether an expression is read by someone else.
    pub is_taken: &'b dyn Fn(Node<'a>) -> bool,
    pub found: &'b mut Mentions,
}

impl<'a> ClassListReader<'a, '_> {
    /// An argument of a function that joins classes, or the value of a class attribute.
    pub fn list(&mut self, node: Node<'a>) {
        let node = node.unwrapped();
        match node.kind() {
            _ if (self.is_taken)(node) => {}
            Kind::ArrowFunction => node.returned().into_iter().for_each(|value| self.list(value)),
            Kind::Array | Kind::SpreadElement => node.children().for_each(|item| self.list(item)),
            Kind::Object => {
                for property in node.properties() {
                    match property {
                        Property::Named { key, .. }
                            if key.kind() != Kind::PropertyIdentifier && key.string_value().is_some() =>
                        {
                            self.string(key, NameForm::Key(key.id()))
                        }
                        Property::Named { key, .. } => {
                            self.add(key.span(), Name::Written(key.text().into()), NameForm::Key(key.id()))
                        }
                        Property::Computed { key, .. } | Property::Spread(key) => self.list(key),
                    }
                }
            }
            _ => match node.branches().or_else(|| joiners::passed_through(node)) {
                Some(parts) => parts.into_iter().for_each(|part| self.list(part)),
                None => self.name(node),
            },
        }
    }

    /// An expression whose value is a string.
    pub fn name(&mut self, node: Node<'a>) {
        if let Some(branches) = node.branches() {
            return branches.into_iter().for_each(|branch| self.name(branch));
        }
        match node.kind() {
            Kind::Null | Kind::Undefined | Kind::True | Kind::False => {}
            _ if node.child(Field::Operator).is_some_and(|operator| operator.text() == "!") => {}
            _ if node.string_value().is_some() => self.string(node, NameForm::Text),
            _ if node.kind() == Kind::TemplateString || matches!(node.as_binary(), Some((_, "+", _))) => {
                let mut parts = Vec::new();
                flatten(node, &mut parts);
                if self.splits() { self.words(&parts) } else { self.word(&parts) }
            }
            _ => {
                let span = node.as_member().and_then(|_| node.child(Field::Property)).unwrap_or(node).span();
                self.add(span, Name::Computed([Fragment::Value(node.id())].into()), NameForm::Text);
            }
        }
    }

    /// Text that holds names between white space.
    pub fn words(&mut self, parts: &[TextPart<'a>]) {
        let mut word = Vec::new();
        for &part in parts {
            match part {
                TextPart::Text(span) => {
                    for (index, piece) in span.of(self.text).split(|c: char| c.is_ascii_whitespace()).enumerate() {
                        if index > 0 {
                            self.word(&std::mem::take(&mut word));
                        }
                        word.extend((!piece.is_empty()).then(|| TextPart::Text(Span::locate(self.text, piece))));
                    }
                }
                TextPart::Hole(_, Some(node)) if !word.is_empty() && starts_apart(node) => {
                    self.word(&std::mem::take(&mut word));
                    self.list(node);
                }
                TextPart::Hole(..) => word.push(part),
                TextPart::Break => self.word(&std::mem::take(&mut word)),
            }
        }
        self.word(&word);
    }

    fn word(&mut self, parts: &[TextPart<'a>]) {
        let span_of = |part: &TextPart<'_>| match *part {
            TextPart::Text(span) | TextPart::Hole(span, _) => Some(span),
            TextPart::Break => None,
        };
        let fragment = |part: &TextPart<'_>| match *part {
            TextPart::Text(span) => Fragment::Text(span.of(self.text).into()),
            TextPart::Hole(_, Some(node)) => Fragment::Value(node.id()),
            _ => Fragment::Unknown,
        };
        match *parts {
            [TextPart::Text(span)] => self.add(span, Name::Written(span.of(self.text).into()), NameForm::Text),
            [TextPart::Hole(_, Some(node))] => self.list(node),
            _ => {
                if let Some((first, last)) = parts.first().and_then(span_of).zip(parts.last().and_then(span_of)) {
                    self.add(first.to(last), Name::Computed(parts.iter().map(fragment).collect()), NameForm::Text);
                }
            }
        }
    }

    fn string(&mut self, node: Node<'a>, form: NameForm) {
        let value = node.string_value().unwrap_or_default();
        if self.splits() && value.contains(|c: char| c.is_ascii_whitespace()) {
            self.words(&[TextPart::Text(node.name_span())]);
        } else if !value.is_empty() {
            let is_index = node.wrapped().field() == Field::Index;
            self.add(
                node.name_span(),
                Name::Written(value.into()),
                if is_index { NameForm::Key(node.id()) } else { form },
            );
        }
    }

    /// A module's key is looked up whole, spaces and all.
    fn splits(&self) -> bool {
        matches!(self.namespace, Namespace::Page(_))
    }

    fn add(&mut self, span: Span, name: Name, form: NameForm) {
        // Beside Tailwind, `md:card` and `card!` are uses of `card`.
        let (word, is_class) = (span.of(self.text), matches!(self.namespace, Namespace::Page(NameKind::Class)));
        if is_class && matches!(name, Name::Written(_)) && word.contains([':', '!']) {
            let base = candidate::base(word);
            if words(base).eq([base]) {
                let (span, namespace) = (Span::locate(self.text, base), Namespace::Utility { is_applied: false });
                self.found.push(new_mention(span, namespace, Name::Written(base.into()), NameForm::Text));
            }
        }
        if let Some(keyframes) = candidate::keyframes(word).filter(|_| is_class && matches!(name, Name::Written(_))) {
            let (span, namespace) = (Span::locate(self.text, keyframes), Namespace::Page(NameKind::Keyframes));
            self.found.push(new_mention(span, namespace, Name::Written(keyframes.into()), NameForm::Text));
        }
        self.found.push(new_mention(span, self.namespace.clone(), name, form));
    }
}

fn flatten<'a>(node: Node<'a>, parts: &mut Vec<TextPart<'a>>) {
    match (node.kind(), node.as_binary()) {
        (_, Some((left, "+", right))) => [left, right].into_iter().for_each(|side| flatten(side, parts)),
        (Kind::String | Kind::TemplateString, _) => parts.extend(node.pieces().into_iter().map(|piece| match piece {
            Piece::Text(span) => TextPart::Text(span),
            Piece::Hole(hole) => TextPart::Hole(hole.span(), Some(hole.unwrapped())),
        })),
        _ => parts.push(TextPart::Hole(node.span(), Some(node))),
    }
}

/// Whether a value brings its own space, as in `` `tab${on ? ' current' : ''}` ``.
fn starts_apart(node: Node<'_>) -> bool {
    match node.branches() {
        Some(branches) => branches.into_iter().all(starts_apart),
        None if node.callee_name().is_some_and(|name| frameworks::class_joiners().any(|it| it == name)) => true,
        None => {
            let content = node.name_span().of(node.script().text());
            matches!(node.kind(), Kind::String | Kind::TemplateString)
                && content.chars().next().is_none_or(char::is_whitespace)
        }
    }
}
