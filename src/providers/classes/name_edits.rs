//! Writes a name in the place of another, so that the code stays valid. Each change undoes its reverse.

use super::mention::{Mention, NameForm};
use crate::syntax::Document;
use crate::syntax::script::{Field, Kind, Node};
use crate::syntax::sheet::escape_name;
use crate::text::names::is_identifier;
use crate::text::{Span, TextEdit};

/// `None` if the name cannot be written there.
pub fn write(document: &Document, mention: &Mention, name: &str) -> Option<TextEdit> {
    if mention.data.form != NameForm::Css && name.contains(['"', '\'', '`', '\\', '<', '{', '$', '\n']) {
        return None;
    }
    match mention.data.form {
        NameForm::Text => Some(TextEdit::replace(mention.span, name)),
        NameForm::Css => Some(TextEdit::replace(mention.span, escape_name(name))),
        NameForm::Directive => directive(document, mention.span, name),
        NameForm::Key(key) => {
            let key = document.script().node(key);
            Some(key_edit(document, key, name)).filter(|edit| !ends_string_around(document, key, edit))
        }
    }
}

/// Like [`write`], for a key that is being typed and so has no variable of its name yet.
pub fn complete(document: &Document, mention: &Mention, name: &str) -> Option<TextEdit> {
    let edit = write(document, mention, name)?;
    let adds_key = edit.span.is_empty();
    Some(match adds_key {
        true => TextEdit::replace(mention.span, if is_identifier(name) { name.to_owned() } else { edit.text }),
        false => edit,
    })
}

/// In `template: '<p [class]="{ on: x }">'`, a quoted key would end the string that holds the template.
fn ends_string_around(document: &Document, key: Node<'_>, edit: &TextEdit) -> bool {
    let mut strings = document.script().nodes_of(Kind::String).filter(|_| key.is_in_separate_template());
    let outer = strings.find(|string| !string.is_in_separate_template() && string.span().contains(key.span()));
    outer.and_then(|string| string.text().chars().next()).is_some_and(|quote| edit.text.contains(quote))
}

fn directive(document: &Document, span: Span, name: &str) -> Option<TextEdit> {
    let text = document.text();
    let attribute =
        document.elements().flat_map(|element| &element.attributes).find(|attribute| attribute.name.contains(span))?;
    Some(match &attribute.value {
        None => TextEdit::replace(span, format!("{name}={{{}}}", span.of(text))),
        Some(value) if !value.quoted && value.span.of(text) == format!("{{{name}}}") => {
            TextEdit::replace(span.to(value.span), name)
        }
        Some(_) => TextEdit::replace(span, name),
    })
}

fn key_edit(document: &Document, key: Node<'_>, name: &str) -> TextEdit {
    let quote = quote_for(document, key);
    let as_key = if is_identifier(name) { name.to_owned() } else { format!("{quote}{name}{quote}") };
    // Quotes that the old name needed go; those that were a choice stay.
    let was_forced = key.kind() == Kind::String && !key.name().is_some_and(|old| is_identifier(&old));
    let keeps_quotes = key.string_value().is_some() && !(was_forced && is_identifier(name));
    let Some(parent) = key.parent().filter(|_| !keeps_quotes) else { return TextEdit::replace(key.name_span(), name) };
    let partner =
        parent.child(Field::Value).or(parent.child(Field::Alias)).filter(|partner| partner.kind() == Kind::Identifier);
    match (parent.kind(), key.kind()) {
        (Kind::MemberExpression | Kind::SubscriptExpression, _) => access_edit(parent, key, name, &as_key),
        (_, Kind::ShorthandPropertyIdentifier | Kind::ShorthandPropertyIdentifierPattern) => {
            TextEdit::insert(key.span().start, format!("{as_key}: "))
        }
        (Kind::ImportSpecifier | Kind::ExportSpecifier, _) if partner.is_none() => {
            TextEdit::insert(key.span().start, format!("{as_key} as "))
        }
        _ if partner.is_some_and(|partner| partner.text() == name) => {
            TextEdit::replace(key.span().to(parent.span()), name)
        }
        (Kind::Pair | Kind::PairPattern | Kind::ImportSpecifier | Kind::ExportSpecifier, _) => {
            TextEdit::replace(key.span(), as_key)
        }
        _ => TextEdit::replace(key.name_span(), name),
    }
}

fn access_edit(access: Node<'_>, key: Node<'_>, name: &str, as_key: &str) -> TextEdit {
    if access.kind() == Kind::MemberExpression && is_identifier(name) {
        return TextEdit::replace(key.span(), name);
    }
    let text = access.script().text();
    let before = access.span().to(Span::empty(key.span().start)).of(text).trim_end();
    let object = before.strip_suffix(['.', '[']).unwrap_or(before);
    let span = Span::empty(Span::locate(text, object).end).to(access.span());
    match (is_identifier(name), object.ends_with('?'), object.ends_with("?.")) {
        (true, _, true) => TextEdit::replace(span, name),
        (true, ..) => TextEdit::replace(span, format!(".{name}")),
        (false, true, _) => TextEdit::replace(span, format!(".[{as_key}]")),
        (false, ..) => TextEdit::replace(span, format!("[{as_key}]")),
    }
}

/// The quote that the file's imports use, unless it would end the attribute that holds the code.
pub fn quote_for(document: &Document, key: Node<'_>) -> char {
    let text = document.text();
    let values = document.elements().flat_map(|element| &element.attributes).filter_map(|it| it.value.as_ref());
    let holder = values
        .filter(|value| value.quoted)
        .find(|value| value.holes == [value.span] && value.span.contains(key.span()));
    let prefers_double = match holder {
        Some(value) => text[..value.span.start as usize].ends_with('\''),
        None => {
            document.script().module_requests().next().is_some_and(|request| request.specifier.text().starts_with('"'))
        }
    };
    if prefers_double { '"' } else { '\'' }
}
