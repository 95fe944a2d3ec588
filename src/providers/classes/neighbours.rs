//! Which answers about classes, ids and keyframes a neighbour gives as well.

use super::mention::{Classes, Mention, Name, NameForm, Namespace};
use super::resolve;
use super::sheets::unit::Unit;
use super::symbol::Rule;
use crate::providers::{Placed, neighbour_sees};
use crate::stylesheets::table::{Block, Definition, NameKind};
use crate::syntax::Document;
use crate::syntax::markup::{AttributeValue, Binding};
use crate::syntax::script::{Kind, Node};
use crate::syntax::sheet::SheetSyntax;
use crate::text::Span;
use crate::workspace::settings::Answer;
use crate::workspace::{FilePath, Location, Snapshot};

/// The places of the rules, without the one that a neighbour leads to: the first that it sees in the file.
pub fn definitions(ws: &Snapshot, file: &FilePath, mention: &Mention, rules: &[Rule]) -> Vec<Location> {
    let place = |rule: &Rule| rule.table.location(rule.definition());
    let is_seen = |rule: &&Rule| place(rule).file == *file && leads_to(ws, file, mention, rule.definition());
    let theirs = rules.iter().filter(is_seen).map(place).min();
    rules.iter().map(place).filter(|place| Some(place) != theirs.as_ref()).collect()
}

fn leads_to(ws: &Snapshot, file: &FilePath, mention: &Mention, definition: &Definition) -> bool {
    let in_sheet =
        |answer| neighbour_sees(ws, answer, file, mention.span, definition.span) && is_plain_css(ws, file, mention);
    match definition.kind {
        NameKind::Keyframes => in_sheet(Answer::SheetDefinitions),
        NameKind::Id => in_sheet(Answer::IdDefinitions),
        // A server for stylesheets answers on the dot of a class, and not on its letters.
        NameKind::Class => is_component_class(ws, file, mention) && is_in_private_block(ws, file, definition.span),
        _ => false,
    }
}

pub fn is_listed(ws: &Snapshot, (file, asked): Placed<'_, Classes>, (other, found): Placed<'_, Classes>) -> bool {
    if file != other {
        return false;
    }
    let in_sheet = neighbour_sees(ws, Answer::SheetReferences, file, asked.span, found.span)
        && is_plain_css(ws, file, asked)
        && is_plain_css(ws, file, found)
        // In Less it does not tie the call `.flat();` to the rule `.flat`.
        && (asked.role == found.role || syntax_at(ws, file, asked.span) != Some(SheetSyntax::Less));
    in_sheet || is_component_class(ws, file, asked) && is_component_class(ws, file, found)
}

/// Whether a neighbour that completes a mention offers the name of a rule at this place.
pub fn is_offered(ws: &Snapshot, file: &FilePath, mention: &Mention, kind: NameKind, rule: &Location) -> bool {
    let is_own_class = kind == NameKind::Class && rule.file == *file;
    if !is_own_class || !ws.neighbour_answers(Answer::ComponentClassCompletion, file) {
        return false;
    }
    let Some(document) = ws.document(file) else { return false };
    let is_asked = match mention.data.form {
        NameForm::Directive => true,
        NameForm::Text => is_in_class_attribute(&document, mention.span),
        _ => false,
    };
    is_asked && is_whole_class(&document, rule.span) && block_at(&document, rule.span) == Some(Block::Scoped)
}

/// Whether any reader of CSS knows the name: `.card`, `#top` or keyframes, but not `&-wide`, `composes` or `@value`.
fn is_plain_css(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
    let has_sign = ws.document(file).is_some_and(|it| it.text()[..mention.span.start as usize].ends_with(['.', '#']));
    let declares_keyframes = |unit: &Unit| {
        unit.table(ws).defined_at(file, mention.span).any(|definition| definition.kind == NameKind::Keyframes)
    };
    match mention.data.namespace {
        _ if !matches!(mention.data.name, Name::Written(_)) => false,
        Namespace::Selector => has_sign || Unit::all_in(ws, file).iter().any(declares_keyframes),
        Namespace::Sheet { kind, .. } => has_sign || kind == NameKind::Keyframes,
        _ => false,
    }
}

/// Whether a neighbour ties the mention to a class of its component's scoped or module `<style>`.
fn is_component_class(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
    if !ws.neighbour_answers(Answer::ComponentClasses, file) {
        return false;
    }
    let Some(document) = ws.document(file) else { return false };
    let is_followed = match (&mention.data.namespace, &mention.data.name) {
        (Namespace::Selector, _) => return is_in_private_block(ws, file, mention.span),
        (Namespace::Page(NameKind::Class), Name::Written(_)) => is_in_class_attribute(&document, mention.span),
        (Namespace::Keys(_), Name::Written(_)) => is_key_of_block(&document, mention),
        _ => false,
    };
    let is_own = |rule: Rule| {
        let place = rule.table.location(rule.definition());
        place.file == *file && is_in_private_block(ws, file, place.span)
    };
    is_followed && resolve::resolve(ws, file, mention).iter().flat_map(|symbol| symbol.targets(ws, file)).any(is_own)
}

/// Whether a class is written whole in a scoped or module `<style>`.
fn is_in_private_block(ws: &Snapshot, file: &FilePath, name: Span) -> bool {
    let Some(document) = ws.document(file) else { return false };
    is_whole_class(&document, name) && matches!(block_at(&document, name), Some(Block::Scoped | Block::Module(_)))
}

fn is_whole_class(document: &Document, name: Span) -> bool {
    document.text()[..name.start as usize].ends_with('.')
}

/// A neighbour finds the classes of a block by their braces.
fn block_at(document: &Document, span: Span) -> Option<Block> {
    Block::of(document.sheets().iter().find(|sheet| sheet.span.contains(span) && !sheet.syntax.is_indented())?)
}

fn syntax_at(ws: &Snapshot, file: &FilePath, span: Span) -> Option<SheetSyntax> {
    Some(ws.document(file)?.sheets().iter().find(|sheet| sheet.span.contains(span))?.syntax)
}

/// The `lead` of `$style.lead`, whose object no script declares.
fn is_key_of_block(document: &Document, mention: &Mention) -> bool {
    let NameForm::Key(key) = mention.data.form else { return false };
    let object = document.script().node(key).parent().and_then(Node::as_access).map(|(object, _)| object);
    object.is_some_and(|object| object.kind() == Kind::Identifier && object.binding().is_none())
}

/// Whether a name stands in the text of `class`, or in `:class` with nothing around it but arrays and objects.
fn is_in_class_attribute(document: &Document, name: Span) -> bool {
    let text = document.text();
    let elements = &document.markup().elements;
    let is_preprocessed = elements.iter().any(|it| it.is(text, "template") && it.attribute(text, "lang").is_some());
    let mut attributes = elements.iter().flat_map(|element| &element.attributes);
    let found = attributes.find_map(|it| Some((it, it.value.as_ref().filter(|value| value.span.contains(name))?)));
    let Some((attribute, value)) = found.filter(|_| !is_preprocessed) else { return false };
    match attribute.binding {
        _ if attribute.key.of(text) != "class" => false,
        Binding::Plain => !value.holes.iter().any(|hole| hole.contains(name)),
        Binding::Bound => is_in_literals(document, value, name),
        _ => false,
    }
}

fn is_in_literals(document: &Document, value: &AttributeValue, name: Span) -> bool {
    let Some(expression) = value.holes.first().and_then(|hole| document.script().expression_in(*hole)) else {
        return false;
    };
    let mut around = expression.descendants().filter(|node| node.span().contains(name) && node.span() != name);
    around.all(|node| matches!(node.kind(), Kind::Array | Kind::Object | Kind::Pair | Kind::String))
}
