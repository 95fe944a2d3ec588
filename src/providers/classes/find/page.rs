//! Names that markup and scripts put on elements, or look for among them.

use rustc_hash::FxHashSet;

use super::class_list::{ClassListReader, TextPart};
use super::variants;
use crate::frameworks;
use crate::frameworks::ClassSource;
use crate::providers::Role;
use crate::providers::classes::mention::{Fragment, Mention, Mentions, Name, NameForm, Namespace, new_mention};
use crate::providers::classes::values;
use crate::providers::joiners;
use crate::providers::joiners::is_joiner_call;
use crate::semantics::{Expr, NoImports};
use crate::stylesheets::table::NameKind;
use crate::syntax::markup::{Attribute, Binding, Effect, Element, TagNames, is_statement, standard};
use crate::syntax::script::{Field, Kind, Node, NodeId, Piece};
use crate::syntax::sheet::selector::PartKind;
use crate::syntax::sheet::{SheetSyntax, selector, word_pattern};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::workspace::settings::ClassSettings;
use crate::workspace::{Location, Snapshot};

/// `taken` are the expressions that were read as uses of a module.
pub fn find(settings: &ClassSettings, document: &Document, taken: &FxHashSet<NodeId>, found: &mut Mentions) {
    let is_joined = |node: Node<'_>| !taken.contains(&node.id()) && is_joiner_call(node, settings);
    let is_taken = |node: Node<'_>| taken.contains(&node.id()) || is_joined(node);
    let mut reader = ClassListReader {
        text: document.text(),
        namespace: Namespace::Page(NameKind::Class),
        is_taken: &is_taken,
        found,
    };
    for element in document.elements() {
        reader.found.extend(tag_mention(document, element));
        element.attributes.iter().for_each(|attribute| read_attribute(&mut reader, document, element, attribute));
    }
    for node in document.script().nodes() {
        reader.namespace = Namespace::Page(NameKind::Class);
        match node.kind() {
            Kind::CallExpression if is_joined(node) => variants::read_call(&mut reader, node),
            Kind::CallExpression => match frameworks::class_source(node) {
                Some(source) => read_source(&mut reader, source),
                None => _ = read_dom_call(&mut reader, node),
            },
            Kind::AssignmentExpression | Kind::AugmentedAssignmentExpression => {
                let is_class =
                    node.child(Field::Left).and_then(Node::as_member).is_some_and(|(_, name)| name == "className");
                node.child(Field::Right).filter(|_| is_class).into_iter().for_each(|value| reader.list(value));
            }
            _ => {}
        }
    }
}

/// A tag leads to the rules that name it. In JSX, TypeScript has an answer of its own for each tag.
fn tag_mention(document: &Document, element: &Element) -> Option<Mention> {
    let name = element.name.of(document.text());
    let is_jsx =
        matches!(document.language(), Language::Script(_)) && element.dialect.rules().tag_names == TagNames::Variables;
    let is_element =
        element.dialect.is_page() || !is_jsx && standard::is_tag(name) && !element.is_block(document.text());
    let name = Some(name).filter(|name| is_element && !name.is_empty())?.to_ascii_lowercase();
    Some(new_mention(element.name, Namespace::Page(NameKind::Tag), Name::Written(name.into()), NameForm::Text))
}

/// In `:class="mood"`, the strings that `mood` is made of are the uses, and `mood` only repeats them.
pub fn add_strings_behind_values(ws: &Snapshot, root: &Expr, found: &mut Mentions) {
    let mut eval = frameworks::evaluator_with(ws, &NoImports).without_importer_search().trusting(joiners::names());
    let mut spans: FxHashSet<Span> = found.iter().map(|mention| mention.span).collect();
    let mut strings = Vec::new();
    for value in found.iter_mut().filter(|mention| matches!(mention.data.namespace, Namespace::Page(NameKind::Class))) {
        let Name::Computed(fragments) = &value.data.name else { continue };
        let [Fragment::Value(id)] = fragments[..] else { continue };
        let list = values::class_list(&mut eval, &root.with(root.node().script().node(id)));
        let mut is_spelled_out = list.is_sure();
        for text in list.ignoring_gaps() {
            let source = root.document().text();
            let is_own = |literal: &Location| literal.file == root.file && literal.span.of(source) == text.value;
            // A type's strings, and a prop's, are not what puts the class there.
            let is_code = !text.source_expr.node().ancestors().any(|outer| outer.kind().holds_only_types());
            let literal = text.literal.clone().filter(|literal| is_code && is_own(literal));
            is_spelled_out &= literal.is_some();
            let written = text.source_expr.node();
            let is_key = written.field() == Field::Key || written.parent().is_some_and(|it| it.kind() == Kind::Object);
            let form = if is_key && !text.value.contains(' ') { NameForm::Key(written.id()) } else { NameForm::Text };
            for name in literal.iter().flat_map(|literal| literal.span.of(source).split_whitespace()) {
                let span = Span::locate(source, name);
                if spans.insert(span) {
                    strings.push(new_mention(span, value.data.namespace.clone(), Name::Written(name.into()), form));
                }
            }
        }
        if is_spelled_out {
            value.role = Role::Echo;
        }
    }
    found.append(&mut strings);
}

fn read_attribute<'a>(
    reader: &mut ClassListReader<'a, '_>,
    document: &'a Document,
    element: &Element,
    attribute: &Attribute,
) {
    if attribute.binding == Binding::ClassToggle {
        // In `class:open`, the name may stand for the variable too. In `[class.open]` it never does.
        let form = if element.dialect.is_page() { NameForm::Text } else { NameForm::Directive };
        let name = Name::Written(attribute.key.of(reader.text).into());
        return reader.found.push(new_mention(attribute.key, Namespace::Page(NameKind::Class), name, form));
    }
    let kind = match attribute.effect {
        Effect::Classes => NameKind::Class,
        Effect::Id => NameKind::Id,
        Effect::ClassesByPart => {
            reader.namespace = Namespace::Page(NameKind::Class);
            let objects = attribute.holes().iter().filter_map(|hole| document.script().expression_in(*hole));
            return objects.for_each(|object| variants::read_parts(reader, object));
        }
        Effect::CustomProperties | Effect::None => return,
    };
    let Some(value) = &attribute.value else { return };
    reader.namespace = Namespace::Page(kind);
    let (mut parts, mut rest) = (Vec::new(), value.span);
    for &hole in &value.holes {
        let expression = document.script().expression_in(hole);
        let is_placeholder = element.dialect.is_page() && attribute.binding == Binding::Plain && value.quoted;
        let writes_nothing = is_placeholder && expression.is_none() && is_statement(hole.of(reader.text));
        parts.push(TextPart::Text(rest.to(Span::empty(hole.start))));
        parts.push(if writes_nothing { TextPart::Break } else { TextPart::Hole(hole, expression) });
        rest.start = hole.end.min(rest.end);
    }
    parts.push(TextPart::Text(rest));
    reader.words(&parts);
}

fn read_source<'a>(reader: &mut ClassListReader<'a, '_>, source: ClassSource<'a>) {
    match source {
        ClassSource::List(value) => reader.list(value),
        ClassSource::Name(name) => reader.words(&[TextPart::Text(name)]),
        ClassSource::Selector(string) => read_selector_string(reader, string),
    }
}

fn read_dom_call<'a>(reader: &mut ClassListReader<'a, '_>, call: Node<'a>) -> Option<()> {
    let (object, method) = call.callee()?.as_member()?;
    let first = call.arguments().next()?;
    let is_class_list = object.as_member().is_some_and(|(_, name)| name == "classList") || object.text() == "classList";
    match &*method {
        "add" | "remove" | "replace" if is_class_list => call.arguments().for_each(|argument| reader.list(argument)),
        "toggle" | "contains" if is_class_list => reader.list(first),
        "getElementsByClassName" => reader.list(first),
        "getElementById" => {
            reader.namespace = Namespace::Page(NameKind::Id);
            reader.list(first);
        }
        "setAttribute" if first.string_value()? == "class" => reader.list(call.arguments().nth(1)?),
        "querySelector" | "querySelectorAll" | "closest" | "matches" => read_selector_string(reader, first),
        _ => {}
    }
    Some(())
}

fn read_selector_string(reader: &mut ClassListReader<'_, '_>, string: Node<'_>) {
    if !matches!(string.kind(), Kind::String | Kind::TemplateString) {
        return;
    }
    for piece in string.pieces() {
        if let Piece::Text(span) = piece {
            read_selector(reader, span);
        }
    }
}

fn read_selector(reader: &mut ClassListReader<'_, '_>, span: Span) {
    let text = reader.text;
    for part in selector::parse(text, span, SheetSyntax::Css).iter().flat_map(|selector| &selector.parts) {
        let kind = match part.kind {
            PartKind::Class => NameKind::Class,
            PartKind::Id => NameKind::Id,
            _ => continue,
        };
        // A name that runs into a hole is not whole, and a backslash here is escaped twice.
        let is_plain = !text[part.name.end as usize..].starts_with("${") && !part.name.of(text).contains('\\');
        if let Some(name) = word_pattern(part.name.of(text)).as_exact().filter(|_| is_plain) {
            reader.found.push(new_mention(
                part.name,
                Namespace::Page(kind),
                Name::Written(name.clone()),
                NameForm::Text,
            ));
        }
    }
}
