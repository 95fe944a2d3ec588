//! Names that markup and scripts put on elements, or look for among them.

use rustc_hash::FxHashSet;

use super::angular;
use super::expression::{ClassListReader, TextPart};
use super::{Fragment, Mentions, Name, NameForm, Namespace, mention};
use crate::providers::Role;
use crate::providers::classes::sheets::NameKind;
use crate::providers::classes::values::class_list;
use crate::semantics::{Eval, Expr, NoImports};
use crate::syntax::Document;
use crate::syntax::markup::{Attribute, AttributeValue, Dialect, Element};
use crate::syntax::script::{Field, Kind, Node, NodeId, Origin, Piece, Property};
use crate::syntax::sheet::selector::{self, PartKind};
use crate::syntax::sheet::{SheetSyntax, word_pattern};
use crate::text::Span;
use crate::workspace::Snapshot;
use crate::workspace::settings::Classes;

pub const JOINERS: [&str; 8] = ["clsx", "classnames", "classNames", "cn", "cx", "twMerge", "twJoin", "cva"];
const JOINER_PACKAGES: [&str; 5] = ["clsx", "clsx/lite", "classnames", "classnames/dedupe", "classcat"];

/// `taken` are the expressions that were read as uses of a module.
pub fn find(settings: &Classes, document: &Document, taken: &FxHashSet<NodeId>, found: &mut Mentions) {
    let is_joined = |node: Node<'_>| !taken.contains(&node.id()) && is_joiner_call(node, settings);
    let is_taken = |node: Node<'_>| taken.contains(&node.id()) || is_joined(node);
    let mut reader = ClassListReader {
        text: document.text(),
        namespace: Namespace::Page(NameKind::Class),
        is_taken: &is_taken,
        found,
    };
    for element in document.elements() {
        if element.dialect == Dialect::Html && !element.name.is_empty() {
            let name = Name::Written(element.name.of(document.text()).to_ascii_lowercase().into());
            reader.found.push(mention(element.name, Namespace::Page(NameKind::Tag), name, NameForm::Text));
        }
        element.attributes.iter().for_each(|attribute| read_attribute(&mut reader, document, element, attribute));
    }
    let has_host = ["@Component", "@Directive", "@HostBinding"].iter().any(|sign| document.text().contains(sign));
    for node in document.script().nodes() {
        if has_host {
            angular::read_host(node, reader.found);
        }
        reader.namespace = Namespace::Page(NameKind::Class);
        match node.kind() {
            Kind::CallExpression if is_joined(node) => read_joiner(&mut reader, node),
            Kind::CallExpression => _ = read_dom_call(&mut reader, node),
            Kind::AssignmentExpression | Kind::AugmentedAssignmentExpression => {
                let is_class =
                    node.child(Field::Left).and_then(Node::as_member).is_some_and(|(_, name)| name == "className");
                node.child(Field::Right).filter(|_| is_class).into_iter().for_each(|value| reader.list(value));
            }
            _ => {}
        }
    }
}

/// In `:class="mood"`, the strings that `mood` is made of are the uses, and `mood` only repeats them.
pub fn add_strings_behind_values(ws: &Snapshot, root: &Expr, found: &mut Mentions) {
    let mut eval = Eval::new(ws, &NoImports).nearby().trusting(JOINERS);
    let mut spans: FxHashSet<Span> = found.iter().map(|mention| mention.span).collect();
    let mut strings = Vec::new();
    for value in found.iter_mut().filter(|mention| matches!(mention.data.namespace, Namespace::Page(NameKind::Class))) {
        let Name::Computed(fragments) = &value.data.name else { continue };
        let [Fragment::Value(id)] = fragments[..] else { continue };
        let list = class_list(&mut eval, &root.with(root.node().script().node(id)));
        let mut is_spelt_out = list.is_sure();
        for text in list.found {
            let source = root.document().text();
            // A type's strings, and a prop's, are not what puts the class there.
            let is_code = !text.said_by.node().ancestors().any(|outer| outer.kind().holds_only_types());
            let literal = text.literal.filter(|literal| is_code && literal.span.of(source) == text.value);
            is_spelt_out &= literal.is_some();
            for name in literal.iter().flat_map(|literal| literal.span.of(source).split_whitespace()) {
                let span = Span::locate(source, name);
                if spans.insert(span) {
                    strings.push(mention(
                        span,
                        value.data.namespace.clone(),
                        Name::Written(name.into()),
                        NameForm::Text,
                    ));
                }
            }
        }
        if is_spelt_out {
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
    let written = attribute.name.of(reader.text);
    if let Some(name) = written.strip_prefix("class:").filter(|_| element.dialect == Dialect::Svelte) {
        let span = Span::locate(reader.text, name);
        return reader.found.push(mention(
            span,
            Namespace::Page(NameKind::Class),
            Name::Written(name.into()),
            NameForm::Directive,
        ));
    }
    if element.dialect == Dialect::Html && angular::read_binding(reader.text, attribute, reader.found) {
        return;
    }
    // Pug's `.card` and `#top`.
    if let Some(value) = attribute.value.as_ref().filter(|_| matches!(written, "." | "#")) {
        reader.namespace = Namespace::Page(if written == "." { NameKind::Class } else { NameKind::Id });
        return reader.words(&[TextPart::Text(value.span)]);
    }
    let name = written.strip_prefix("v-bind").unwrap_or(written).trim_start_matches([':', '.']);
    let kind = match name {
        "class:list" | "classList" | "className" | "routerLinkActive" | "ngClass" => NameKind::Class,
        _ if name.eq_ignore_ascii_case("class")
            || name.ends_with("ClassName")
            || name.ends_with("-class") && element.dialect == Dialect::Vue =>
        {
            NameKind::Class
        }
        _ if name.eq_ignore_ascii_case("id") => NameKind::Id,
        _ => return,
    };
    // In plain HTML `:class` is some library's script, which is not parsed.
    if let Some(value) = attribute.value.as_ref().filter(|_| element.dialect != Dialect::Html || name == written) {
        reader.namespace = Namespace::Page(kind);
        let parts = parts(document, element, value);
        reader.words(&parts);
        if kind == NameKind::Class {
            angular::read_interpolations(reader.text, &parts, reader.found);
        }
    }
}

fn parts<'a>(document: &'a Document, element: &Element, value: &AttributeValue) -> Vec<TextPart<'a>> {
    let mut parts = Vec::new();
    let mut rest = value.span;
    for &hole in &value.holes {
        let code = hole.of(document.text());
        let writes =
            ["@", "{{", "${", "<%=", "<%-", "<?=", "<?php echo"].iter().any(|opening| code.starts_with(opening))
                && !["{{#", "{{/", "{{else", "{{ if", "{{if", "{{ else", "{{ end", "{{end"]
                    .iter()
                    .any(|opening| code.starts_with(opening));
        parts.push(TextPart::Text(rest.to(Span::empty(hole.start))));
        parts.push(match element.dialect {
            Dialect::Html if writes => TextPart::Hole(hole, None),
            Dialect::Html => TextPart::Break,
            _ => TextPart::Hole(hole, document.script().expression_in(hole)),
        });
        rest.start = hole.end.min(rest.end);
    }
    parts.push(TextPart::Text(rest));
    parts
}

pub fn is_joiner_call(call: Node<'_>, settings: &Classes) -> bool {
    let Some(callee) = call.of_kind(Kind::CallExpression).and_then(Node::callee) else { return false };
    if settings.functions.iter().any(|name| callee.is_path(name)) {
        return true;
    }
    let Some(binding) = callee.binding() else { return JOINERS.contains(&callee.text()) };
    let is_from_package = || {
        binding
            .imported_from()
            .and_then(|(from, _)| from.string_value())
            .is_some_and(|from| JOINER_PACKAGES.contains(&&*from))
    };
    match binding.origin() {
        Origin::Parameter { .. } => false,
        _ => JOINERS.contains(&callee.text()) || callee.text() == "classMap" || is_from_package(),
    }
}

fn read_joiner<'a>(reader: &mut ClassListReader<'a, '_>, call: Node<'a>) {
    if call.callee_name().as_deref() != Some("cva") {
        return call.arguments().for_each(|argument| reader.list(argument));
    }
    let values = |object: Node<'a>| {
        object
            .properties()
            .filter_map(|property| if let Property::Named { value, .. } = property { Some(value) } else { None })
    };
    let variants = call.arguments().nth(1).and_then(|options| options.property("variants"));
    call.arguments()
        .take(1)
        .chain(variants.into_iter().flat_map(values).flat_map(values))
        .for_each(|classes| reader.list(classes));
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
        "querySelector" | "querySelectorAll" | "closest" | "matches"
            if matches!(first.kind(), Kind::String | Kind::TemplateString) =>
        {
            for piece in first.pieces() {
                if let Piece::Text(span) = piece {
                    read_selector(reader, span);
                }
            }
        }
        _ => {}
    }
    Some(())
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
            reader.found.push(mention(part.name, Namespace::Page(kind), Name::Written(name.clone()), NameForm::Text));
        }
    }
}
