//! Angular's class bindings. Its expressions are close enough to JavaScript's to be parsed as those.

use std::sync::Arc;

use super::expression::{ClassListReader, TextPart};
use super::{Fragment, Mentions, Name, NameForm, Namespace, mention};
use crate::providers::classes::sheets::NameKind;
use crate::syntax::embedded::is_component_option;
use crate::syntax::markup::Attribute;
use crate::syntax::script::{Grammar, Kind, Node, Property};
use crate::syntax::{Document, Language};
use crate::text::{Source, Span};

/// `[class.lit]`, `[class]` and `[ngClass]`. Returns whether the attribute is one of these.
pub fn read_binding(text: &str, attribute: &Attribute, found: &mut Mentions) -> bool {
    binding(text, attribute.name, attribute.value.as_ref().map(|value| value.span), found).is_some()
}

/// A hole that is a word by itself, as in `class="tab {{ on ? 'current' : '' }}"` or Razor's `class="@Look"`.
pub fn read_interpolations(text: &str, parts: &[TextPart<'_>], found: &mut Mentions) {
    for around in parts.windows(3) {
        let [TextPart::Text(before), TextPart::Hole(hole, None), TextPart::Text(after)] = *around else { continue };
        let is_apart = |letter: Option<char>| letter.is_none_or(char::is_whitespace);
        if !is_apart(before.of(text).chars().next_back()) || !is_apart(after.of(text).chars().next()) {
            continue;
        }
        match hole.of(text).strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}")) {
            Some(code) if code.contains('?') => expression(text, Span::locate(text, code), found),
            _ => add(found, hole, Name::Computed([Fragment::Unknown].into())),
        }
    }
}

/// The `host` of `@Component`, and `@HostBinding('class.lit')`.
pub fn read_host(node: Node<'_>, found: &mut Mentions) {
    let text = node.script().text();
    if node.kind() == Kind::Object && is_component_option(node, "host") {
        for property in node.properties() {
            let Property::Named { key, value } = property else { continue };
            if key.name().is_some_and(|name| name == "class") {
                ClassListReader { text, namespace: Namespace::Page(NameKind::Class), is_taken: &|_| false, found }
                    .list(value);
            } else {
                binding(text, key.name_span(), Some(value.name_span()), found);
            }
        }
    } else if let Some(key) =
        node.arguments().next().filter(|_| node.callee_name().is_some_and(|it| it == "HostBinding"))
    {
        match key.name_span().of(text).strip_prefix("class") {
            Some("" | "Name") => add(found, key.name_span(), Name::Computed([Fragment::Unknown].into())),
            rest => {
                _ = rest
                    .and_then(|rest| rest.strip_prefix('.'))
                    .map(|name| add(found, Span::locate(text, name), Name::Written(name.into())))
            }
        }
    }
}

fn binding(text: &str, name: Span, value: Option<Span>, found: &mut Mentions) -> Option<()> {
    let bound = name.of(text).strip_prefix('[')?.trim_end_matches(']');
    match bound.strip_prefix("class.") {
        Some(class) => add(found, Span::locate(text, class), Name::Written(class.into())),
        None if matches!(bound, "class" | "ngClass" | "className" | "attr.class" | "routerLinkActive") => {
            expression(text, value?, found)
        }
        None => return None,
    }
    Some(())
}

fn expression(text: &str, span: Span, found: &mut Mentions) {
    let source = Arc::new(Source::new(format!("({})", span.of(text))));
    let document = Document::new(source, Language::Script(Grammar::TypeScript), None);
    let (script, mut own) = (document.script(), Vec::new());
    if let Some(value) = script.statements().next().and_then(Node::first_child) {
        ClassListReader {
            text: script.text(),
            namespace: Namespace::Page(NameKind::Class),
            is_taken: &|_| false,
            found: &mut own,
        }
        .list(value);
    }
    if script.damage() > 0 {
        add(found, span, Name::Computed([Fragment::Unknown].into()));
    }
    for mut mention in own.into_iter().filter(|it| it.span.start > 0 && it.span.end <= span.len() + 1) {
        // The nodes of this tree mean nothing in the file's own.
        let is_bare_key = matches!(mention.data.form, NameForm::Key(key) if script.node(key).string_value().is_none());
        mention.data.form = if is_bare_key { NameForm::BareKey } else { NameForm::Text };
        if let Name::Computed(fragments) = &mention.data.name {
            let unknown = |it: &Fragment| if let Fragment::Value(_) = it { Fragment::Unknown } else { it.clone() };
            mention.data.name = Name::Computed(fragments.iter().map(unknown).collect());
        }
        mention.span = Span { start: mention.span.start - 1, end: mention.span.end - 1 }.shift(span.start);
        found.push(mention);
    }
}

fn add(found: &mut Mentions, span: Span, name: Name) {
    found.push(mention(span, Namespace::Page(NameKind::Class), name, NameForm::Text));
}
