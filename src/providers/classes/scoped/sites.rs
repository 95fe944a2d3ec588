//! The classes that a file sets, and on which element.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::frameworks::{components, tags};
use crate::providers::classes::mention::{Classes, Mention, Name, NameForm, Namespace};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::{lookups, resolve, users, values};
use crate::providers::mentions;
use crate::stylesheets::table::NameKind;
use crate::syntax::Document;
use crate::syntax::markup::{Binding, Effect, Element};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

#[derive(Clone)]
pub struct ClassSite {
    pub at: Location,
    /// It is any name only on a root whose value cannot be determined.
    pub name: NamePattern,
    /// The opening tag that it stands in.
    pub tag: Option<Span>,
    /// That element with all that is inside it, unless it is a host, which holds the whole template.
    pub element: Option<Span>,
    /// Whether its element always has it.
    pub is_fixed: bool,
    pub on: Target,
    /// Whether it stands in a template that is the value of a key, as in `` { content: html`…` } ``.
    pub is_passed_on: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// An element inside its own template.
    Element,
    /// The root of its component, or its host.
    Root,
    /// `<html>` or `<body>`.
    Page,
    /// A script or a directive sets it on whatever element it is given.
    Anywhere,
    /// A script only looks for the class, which suggests that something sets it.
    Lookup,
}

impl ClassSite {
    pub fn may_be_on_root(&self) -> bool {
        matches!(self.on, Target::Root | Target::Anywhere)
    }
}

pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Vec<ClassSite>> {
    ws.memo(file, |ws, file| ws.document(file).map(|document| find(ws, file, &document)).unwrap_or_default())
}

/// Whether a file puts this very class on an element.
pub fn sets(ws: &Snapshot, file: &FilePath, class: &str) -> bool {
    of(ws, file).iter().any(|site| site.on != Target::Lookup && site.name.as_exact().is_some_and(|it| it == class))
}

/// The mentions in the templates of a unit that do not lead to its rules. A template that two components share may
/// lead to the rules of only one.
pub fn with_other_rules(ws: &Snapshot, unit: &Unit, kind: NameKind, names: &[&str]) -> Vec<Gap> {
    let (names, mut gaps): (FxHashSet<&str>, _) = (names.iter().copied().collect(), Vec::new());
    for file in users::templates(ws, unit).ignoring_gaps() {
        for mention in mentions::<Classes>(ws, &file).iter() {
            let (Namespace::Page(own), Name::Written(name)) = (&mention.data.namespace, &mention.data.name) else {
                continue;
            };
            let is_asked = *own == kind && names.contains(name.as_str());
            if is_asked && resolve::resolve(ws, &file, mention).iter().all(|symbol| symbol.unit() != Some(unit)) {
                gaps.push(Gap::new(file.at(mention.span), Why::Unexplained).hiding_name(name));
            }
        }
    }
    gaps
}

fn find(ws: &Snapshot, file: &FilePath, document: &Document) -> Vec<ClassSite> {
    let mentions = mentions::<Classes>(ws, file);
    let on_page: Vec<&Mention> = mentions.iter().filter(|mention| mention.data.is_class_on_page()).collect();
    if on_page.is_empty() {
        return Vec::new();
    }
    let elements = elements_around(document, &on_page);
    let is_value_of_key =
        |string: &Node<'_>| string.ancestors().any(|it| it.parent_as(Kind::Pair, Field::Value).is_some());
    let templates = document.script().nodes_of(Kind::TemplateString).filter(|string| string.template_tag().is_some());
    let passed_on: Vec<Span> = templates.filter(is_value_of_key).map(Node::span).collect();
    let mut sites = Vec::new();
    for (mention, element) in on_page.into_iter().zip(elements) {
        let site = ClassSite {
            at: file.at(mention.span),
            name: NamePattern::any(),
            tag: element.map(|element| element.open_tag),
            element: element.filter(|element| !element.is_host).map(|element| element.span),
            is_fixed: element
                .is_some_and(|element| is_in_plain_text(element, mention) || is_always_on(document, mention)),
            on: target(ws, file, document, mention, element),
            is_passed_on: passed_on.iter().any(|template| template.contains(mention.span)),
        };
        let mut patterns = values::patterns(ws, file, mention);
        let is_opaque =
            || values::names(&mut values::evaluator(ws), file, mention).gaps.iter().any(|gap| gap.may_hide.is_any());
        patterns.extend((site.on == Target::Root && is_opaque()).then(NamePattern::any));
        let names = patterns.iter().flat_map(NamePattern::words).filter(|word| site.may_be_on_root() || !word.is_any());
        sites.extend(names.map(|name| ClassSite { name, ..site.clone() }));
    }
    sites
}

/// The `row` of `:class="{ row: true, wide }"`.
fn is_always_on(document: &Document, mention: &Mention) -> bool {
    let NameForm::Key(key) = mention.data.form else { return false };
    let pair = document.script().node(key).parent_as(Kind::Pair, Field::Key);
    let is_whole_value =
        |pair: Node<'_>| pair.parent().and_then(|it| it.wrapped().parent()).is_some_and(|it| it.kind() == Kind::Root);
    pair.is_some_and(|pair| pair.child(Field::Value).is_some_and(|it| it.kind() == Kind::True) && is_whole_value(pair))
}

fn is_in_plain_text(element: &Element, mention: &Mention) -> bool {
    let mut lists = element.attributes.iter().filter(|it| it.binding == Binding::Plain && it.effect == Effect::Classes);
    lists.any(|list| {
        let is_computed = list.holes().iter().any(|hole| hole.contains(mention.span) || mention.span.contains(*hole));
        !is_computed && list.value.as_ref().is_some_and(|value| value.span.contains(mention.span))
    })
}

/// For each mention, the element with the innermost opening tag around it. The mentions come in source order.
fn elements_around<'a>(document: &'a Document, mentions: &[&Mention]) -> Vec<Option<&'a Element>> {
    let mut elements: Vec<&Element> = document.elements().collect();
    elements.sort_by_key(|element| element.open_tag.start);
    let (mut elements, mut open) = (elements.into_iter().peekable(), Vec::<&Element>::new());
    let around = |mention: &&Mention| {
        open.extend(std::iter::from_fn(|| elements.next_if(|next| next.open_tag.start <= mention.span.start)));
        while open.pop_if(|last| last.open_tag.end <= mention.span.start).is_some() {}
        open.last().copied()
    };
    mentions.iter().map(around).collect()
}

fn target(ws: &Snapshot, file: &FilePath, document: &Document, mention: &Mention, element: Option<&Element>) -> Target {
    let text = document.text();
    let on_host = || {
        let is_directive = components::of_template(ws, file).iter().all(|component| component.is_directive);
        if is_directive { Target::Anywhere } else { Target::Root }
    };
    let is_in_member_decorator = || {
        let mut decorators = document.script().nodes_of(Kind::Decorator).filter(|it| it.span().contains(mention.span));
        decorators.next().is_some()
    };
    match element {
        Some(element) if element.is_host => on_host(),
        Some(element) if element.is(text, "html") || element.is(text, "body") => Target::Page,
        Some(element) if tags::roots(ws, file).contains(&element.open_tag) => Target::Root,
        Some(_) => Target::Element,
        None if lookups::is_at(ws, &file.at(mention.span), mention.span.of(text)) => Target::Lookup,
        None if is_in_member_decorator() => on_host(),
        None => Target::Anywhere,
    }
}
