//! Where a file declares and uses custom properties.

use super::{Form, VariableMention};
use crate::providers::{MARKER, Mention, Role};
use crate::stylesheets::tailwind::candidate;
use crate::syntax::Document;
use crate::syntax::markup::{Attribute, Binding, Effect, Element};
use crate::syntax::script::{Field, Kind, Node, Piece, Property};
use crate::syntax::sheet::{Item, ItemKind, Sheet, SheetSyntax, TokenKind, Tokens};
use crate::text::names::has_word;
use crate::text::{Span, shortcut};

pub fn find(document: &Document) -> Vec<Mention<VariableMention>> {
    let mut finder = VariableMentions { text: document.text(), found: Vec::new() };
    if !shortcut::may_hold(finder.text, &["--", "var(", ":vars"]) {
        return Vec::new();
    }
    document.sheets().iter().for_each(|sheet| finder.sheet(sheet));
    let is_sheet = |node: &Node<'_>| document.sheets().iter().any(|sheet| sheet.span == node.name_span());
    let strings = document.script().nodes().filter(|node| matches!(node.kind(), Kind::String | Kind::TemplateString));
    strings.filter(|node| !is_sheet(node)).for_each(|node| _ = finder.script(node));
    for element in document.elements() {
        element.attributes.iter().for_each(|attribute| finder.attribute(document, element, attribute));
    }
    // A `style` attribute in a script's template is read both as a stylesheet and as part of a string.
    finder.found.sort_by_key(|mention| mention.span);
    finder.found.dedup_by_key(|mention| mention.span);
    finder.found
}

struct VariableMentions<'a> {
    text: &'a str,
    found: Vec<Mention<VariableMention>>,
}

impl VariableMentions<'_> {
    fn attribute(&mut self, document: &Document, element: &Element, attribute: &Attribute) {
        if attribute.binding == Binding::StyleProperty {
            let value = attribute.value.as_ref().map(|value| value.span).unwrap_or_default();
            self.declare(attribute.key, value, Span::default());
        }
        if let Some(value) = attribute.literal() {
            self.uses(value, SheetSyntax::Css);
        }
        if let Some(value) = attribute.value.as_ref().filter(|_| attribute.effect == Effect::Classes) {
            self.arbitrary_values(value.span);
        }
        if attribute.effect != Effect::CustomProperties || !element.is(self.text, "style") {
            return;
        }
        // `<style define:vars={{ tint }}>` declares `--tint`.
        let objects = attribute.holes().iter().filter_map(|hole| document.script().expression_in(*hole));
        for property in objects.flat_map(Node::properties) {
            let Property::Named { key, value } = property else { continue };
            let name = smol_str::format_smolstr!("--{}", key.name_span().of(self.text));
            let data = VariableMention { name, value: value.name_span(), context: Span::default(), form: Form::Key };
            self.found.push(Mention { span: key.name_span(), role: Role::Declaration, data });
        }
    }

    fn sheet(&mut self, sheet: &Sheet) {
        for (index, item) in sheet.items.iter().enumerate() {
            if item.kind == ItemKind::Declaration {
                let around = item.parent.map(|parent| &sheet.items[parent]);
                let context =
                    around.map(|rule| if rule.value.is_empty() { rule.head } else { rule.head.to(rule.value) });
                self.declare(item.head, item.value, context.unwrap_or_default());
                let declared = self.found.last_mut().filter(|mention| mention.span == item.head);
                if let Some(declared) = declared.filter(|_| is_for_whole_page(self.text, sheet, index)) {
                    declared.data.form = Form::Default;
                }
                self.bare_names(sheet, item);
            } else if item.keyword(self.text).is_some_and(|keyword| keyword == "apply") {
                self.arbitrary_values(item.value);
            } else if item.keyword(self.text).is_some_and(|keyword| keyword == "property") {
                let mut descriptors = sheet.children(Some(index)).map(|child| &sheet.items[child]);
                let initial = descriptors.find(|descriptor| descriptor.head.of(self.text) == "initial-value");
                self.declare(item.value, initial.map(|initial| initial.value).unwrap_or_default(), item.head);
            }
            self.uses(
                if matches!(item.kind, ItemKind::Call | ItemKind::Rule) { item.head } else { item.value },
                sheet.syntax,
            );
        }
    }

    /// The custom properties in Tailwind's classes, such as `h-(--bar)` and `[--bar:3rem]`.
    fn arbitrary_values(&mut self, list: Span) {
        let text = self.text;
        let words = list.of(text).split(|c: char| c.is_whitespace() || "'\"`".contains(c));
        for property in words.flat_map(candidate::properties) {
            match property {
                candidate::ArbitraryProperty::Read { name, has_fallback } if is_name(name) => {
                    self.add_use(Span::locate(text, name), Form::InVar { has_fallback })
                }
                candidate::ArbitraryProperty::Read { .. } => {}
                candidate::ArbitraryProperty::Set { name, value } => {
                    self.declare(Span::locate(text, name), Span::locate(text, value), Span::default())
                }
            }
        }
    }

    /// A name in `transition`, and one that is being typed in any value.
    fn bare_names(&mut self, sheet: &Sheet, item: &Item) {
        let is_transition = matches!(item.head.of(self.text), "transition" | "transition-property" | "will-change");
        if !is_transition && !item.value.of(self.text).contains(MARKER) {
            return;
        }
        for word in sheet.tokens(self.text, item.value).filter(|token| token.span.of(self.text).starts_with("--")) {
            let is_in_var = self.text[..word.span.start as usize].trim_end().to_ascii_lowercase().ends_with("var(");
            if !is_in_var && (is_transition || word.span.of(self.text).contains(MARKER)) {
                self.add_use(word.span, if is_transition { Form::Other } else { Form::InValue });
            }
        }
    }

    fn script(&mut self, node: Node<'_>) -> Option<()> {
        for piece in node.pieces() {
            if let Piece::Text(span) = piece {
                self.uses(span, SheetSyntax::Css);
                self.arbitrary_values(span);
            }
        }
        let name = node.string_value().filter(|name| name.starts_with("--")).map(|_| node.name_span())?;
        if is_font_option(node) {
            self.declare(name, Span::default(), Span::default());
        } else if let Some(call) = node.passed_to() {
            match &*call.callee_name()? {
                "setProperty" => self.declare(
                    name,
                    call.arguments().nth(1).map(Node::name_span).unwrap_or_default(),
                    Span::default(),
                ),
                "getPropertyValue" | "removeProperty" => self.add_use(name, Form::Other),
                _ => {}
            }
        } else {
            let key =
                node.wrapped().parent().and_then(|parent| parent.of_kind(Kind::ComputedPropertyName)).unwrap_or(node);
            let pair = key.parent_as(Kind::Pair, Field::Key).filter(|pair| is_style(*pair))?;
            self.declare(name, pair.child(Field::Value)?.name_span(), Span::default());
        }
        Some(())
    }

    fn declare(&mut self, name: Span, value: Span, context: Span) {
        if is_name(name.of(self.text)) {
            self.add(name, Role::Declaration, value, context);
        }
    }

    fn uses(&mut self, span: Span, syntax: SheetSyntax) {
        let text = self.text;
        let value = span.of(text);
        if !value.contains('(') || !value.contains("--") && !value.contains(MARKER) {
            return;
        }
        let tokens: Vec<_> = Tokens::new(text, span, syntax).filter(|token| !token.is_trivia()).collect();
        for token in &tokens {
            // Sass's `#{var(--x)}` is one word.
            if let Some((_, inner)) = token.span.of(text).split_once('{').filter(|_| token.kind == TokenKind::Word) {
                self.uses(
                    Span::locate(text, inner.trim_end_matches('}').split("#{").next().unwrap_or_default()),
                    SheetSyntax::Css,
                );
            }
        }
        for run in tokens.windows(3).filter(|run| {
            ["var", "style", "theme", "--theme"].iter().any(|it| run[0].span.of(text).eq_ignore_ascii_case(it))
                && run[1].is(b'(')
        }) {
            let name = run[2].span.of(text);
            // A name that runs into a template's hole is not whole.
            let is_whole = !text[run[2].span.end as usize..].starts_with("${");
            if is_whole && (is_name(name) || name.contains(MARKER)) {
                let has_fallback = text[run[2].span.end as usize..].trim_start().starts_with(',');
                let is_var = run[0].span.of(text).eq_ignore_ascii_case("var");
                self.add_use(run[2].span, if is_var { Form::InVar { has_fallback } } else { Form::Other });
            }
        }
    }

    fn add_use(&mut self, span: Span, form: Form) {
        let data =
            VariableMention { name: span.of(self.text).into(), value: Span::default(), context: Span::default(), form };
        self.found.push(Mention { span, role: Role::Use, data });
    }

    fn add(&mut self, span: Span, role: Role, value: Span, context: Span) {
        self.found.push(Mention {
            span,
            role,
            data: VariableMention { name: span.of(self.text).into(), value, context, form: Form::Other },
        });
    }
}

fn is_name(word: &str) -> bool {
    word.len() > 2
        && word.starts_with("--")
        && (word.contains("#{") || word.contains("@{") || !word.contains(['{', ' ', '$']))
}

/// Whether a declaration holds for the whole page, and under no condition.
fn is_for_whole_page(text: &str, sheet: &Sheet, declaration: usize) -> bool {
    let is_unconditional = |outer: &Item| match outer.keyword(text) {
        Some(keyword) => matches!(&*keyword, "layer" | "theme"),
        None => outer.head.of(text).split(',').any(|it| matches!(it.trim(), ":root" | ":host" | "html" | "body")),
    };
    sheet.items[declaration].parent.is_some()
        && sheet.ancestors(declaration).all(|it| is_unconditional(&sheet.items[it]))
}

/// A font loader declares the property that it is given: `Lora({ variable: '--font-lora' })`.
fn is_font_option(string: Node<'_>) -> bool {
    let Some(pair) = string.wrapped().parent_as(Kind::Pair, Field::Value) else { return false };
    let is_option = pair.child(Field::Key).and_then(Node::name).is_some_and(|key| key == "variable");
    let loader = pair.parent().and_then(Node::passed_to).and_then(Node::callee).and_then(Node::binding);
    let specifier = loader.and_then(|it| it.imported_from()).and_then(|(from, _)| from.string_value());
    is_option && specifier.is_some_and(|it| it.split('/').any(|part| part == "font"))
}

/// Tells a style object from a table of command-line flags, by the names around it. The words are those of the
/// `style` attribute, Emotion's `css`, MUI's `sx`, and the `vars` of Mantine and vanilla-extract.
fn is_style(pair: Node<'_>) -> bool {
    let statement = pair.ancestors().find(|node| {
        matches!(
            node.kind(),
            Kind::JsxAttribute | Kind::VariableDeclarator | Kind::ReturnStatement | Kind::ExpressionStatement
        )
    });
    let (Some(statement), Some(object)) = (statement, pair.parent()) else { return true };
    let named =
        statement.enclosing_function().filter(|_| statement.kind() == Kind::ReturnStatement).unwrap_or(statement);
    let is_name = |node: &Node<'_>| {
        matches!(node.kind(), Kind::PropertyIdentifier | Kind::TypeIdentifier) || node.kind().is_name()
    };
    let mut around = named.descendants().filter(|node| is_name(node) && !object.span().contains(node.span()));
    around.any(|name| has_word(name.text(), &["style", "styles", "styled", "css", "sx", "vars"]))
}
