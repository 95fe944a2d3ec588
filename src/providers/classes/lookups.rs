//! The places where code finds elements by a class: `handle: '.grab'`, `classList.contains('open')`, `select=".icon"`.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::script_strings;
use crate::syntax::Language;
use crate::syntax::markup::{Attribute, Effect, standard};
use crate::syntax::script::{Kind, Node, Piece};
use crate::syntax::sheet::selector::{Part, PartKind};
use crate::syntax::sheet::{SheetSyntax, selector};
use crate::text::Span;
use crate::text::names::words;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Location, Snapshot};

/// The functions that take a selector: those of the DOM, `By.css` of a test bed, and Playwright's `locator`.
const TAKE_SELECTOR: [&str; 6] = ["querySelector", "querySelectorAll", "closest", "matches", "css", "locator"];
/// These are the queries of jQuery, Cypress and the test utilities, but the names are common elsewhere too.
const MAY_TAKE_SELECTOR: [&str; 8] = ["$", "$$", "find", "findAll", "get", "click", "waitForSelector", "query"];
/// The functions that take one class: those of the DOM, of jQuery and of jest-dom.
const TAKE_CLASS: [&str; 5] = ["contains", "getElementsByClassName", "hasClass", "toHaveClass", "toContainClass"];

#[derive(Clone)]
pub struct Lookup {
    /// The name of the class.
    pub at: Location,
    /// False if the text only looks like a selector, as `'.title'` may be the end of a key.
    pub is_sure: bool,
    /// The other classes of the same selector, which tell whose element it is after.
    pub beside: Vec<SmolStr>,
    /// The `button` of `button.primary`.
    pub tag: Option<SmolStr>,
}

type Lookups = FxHashMap<SmolStr, Vec<Lookup>>;

pub fn of_class(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<Lookup> {
    let files = ws.candidates(from, &[name], Language::has_script).ignoring_gaps();
    files.par_flat_map(|file| in_file(ws, file).get(name).cloned().unwrap_or_default())
}

pub fn is_at(ws: &Snapshot, place: &Location, name: &str) -> bool {
    in_file(ws, &place.file).get(name).is_some_and(|lookups| lookups.iter().any(|lookup| lookup.at == *place))
}

fn in_file(ws: &Snapshot, file: &FilePath) -> Arc<Lookups> {
    ws.memo(file, |ws, file| {
        let Some(document) = ws.document(file) else { return Lookups::default() };
        let mut finder = LookupFinder { file, text: document.text(), found: Lookups::default() };
        let attributes = document.elements().flat_map(|element| &element.attributes);
        for value in attributes.filter(|it| it.effect != Effect::Classes).filter_map(Attribute::literal) {
            if starts_like_selector(value.of(finder.text)) {
                finder.selector(value, false);
            }
        }
        script_strings::plain_strings(&document).for_each(|string| finder.string(string));
        document.script().nodes_of(Kind::Regex).for_each(|pattern| finder.pattern(pattern));
        finder.found
    })
}

struct LookupFinder<'a> {
    file: &'a FilePath,
    text: &'a str,
    found: Lookups,
}

impl LookupFinder<'_> {
    fn string(&mut self, string: Node<'_>) {
        let call = string.passed_to();
        let function = call.and_then(Node::callee_name).unwrap_or_default();
        let content = string.name_span().of(self.text);
        // `range.contains('a')` is no question about a class.
        let owner = call.and_then(Node::callee).and_then(Node::as_member).map(|(owner, _)| owner);
        let is_class_list = owner.and_then(Node::as_member).is_some_and(|(_, name)| name == "classList");
        let may_be_class_list = owner.is_some_and(|it| it.kind() == Kind::Identifier) && !content.contains(' ');
        let is_sure =
            is_class_list && function == "contains" || function != "contains" && TAKE_CLASS.contains(&&*function);
        if is_sure || function == "contains" && may_be_class_list || follows_dot(string) {
            return content.split_whitespace().for_each(|name| self.add(Span::locate(self.text, name), is_sure));
        }
        if let Some(is_sure) = compared_with_classes(string) {
            return content.split_whitespace().for_each(|name| self.add(Span::locate(self.text, name), is_sure));
        }
        if is_expected_markup(string) {
            return words(content).for_each(|word| self.add(Span::locate(self.text, word), false));
        }
        let takes_selector = TAKE_SELECTOR.contains(&&*function);
        let may_take_selector = MAY_TAKE_SELECTOR.contains(&&*function);
        let starts_with_tag = || words(content).next().is_some_and(standard::is_html_tag);
        let looks_like_selector =
            starts_like_selector(content) || is_path_of_tags(content) || may_take_selector && starts_with_tag();
        if !takes_selector && !looks_like_selector {
            return;
        }
        // In `` `${key}.title` `` the dot may join two parts of a path.
        let is_whole =
            string.string_value().is_some() && string.wrapped().parent().is_none_or(|it| it.as_binary().is_none());
        // To a query, `'input.search'` is a selector. To `get`, it may also be a path into an object.
        let is_query = may_take_selector && function != "get" || call.is_some_and(is_cypress_command);
        let looks_like_selector = || content.starts_with(['.', '#']) || is_query && starts_with_tag();
        let is_sure = takes_selector || is_whole && looks_like_selector();
        for piece in string.pieces() {
            if let Piece::Text(span) = piece {
                self.selector(span, is_sure);
            }
        }
    }

    /// `toHaveClass(/open/)`, or `className.replace(/\bno-js\b/, '')`.
    fn pattern(&mut self, pattern: Node<'_>) {
        let function = pattern.passed_to().and_then(Node::callee_name).unwrap_or_default();
        let is_about_classes = TAKE_CLASS.contains(&&*function) || compared_with_classes(pattern).is_some();
        for (index, part) in pattern.text().split('\\').enumerate() {
            // The letter after a backslash belongs to the escape.
            let part = if index == 0 { part } else { part.get(1..).unwrap_or_default() };
            let names = words(part).filter(|name| is_about_classes || function == "toMatch" && name.contains('-'));
            names.for_each(|name| self.add(Span::locate(self.text, name), false));
        }
    }

    fn selector(&mut self, span: Span, is_sure: bool) {
        for selector in selector::parse(self.text, span, SheetSyntax::Css) {
            let classes: Vec<&Part> = selector.parts.iter().filter(|it| it.kind == PartKind::Class).collect();
            for part in &classes {
                let class = part.name;
                // A name that runs into a hole is only the start of one.
                let is_sure = is_sure && !self.text[class.end as usize..].starts_with("${");
                let beside =
                    classes.iter().filter(|it| it.name != class).map(|it| it.name.of(self.text).into()).collect();
                let is_own_tag = |it: &&Part| {
                    it.kind == PartKind::Tag && it.compound == part.compound && it.span.end <= part.span.start
                };
                let tag = selector.parts.iter().rfind(is_own_tag).map(|tag| tag.name.of(self.text).into());
                let lookup = Lookup { at: self.file.at(class), is_sure, beside, tag };
                self.found.entry(class.of(self.text).into()).or_default().push(lookup);
            }
        }
    }

    fn add(&mut self, name: Span, is_sure: bool) {
        self.found.entry(name.of(self.text).into()).or_default().push(Lookup {
            at: self.file.at(name),
            is_sure,
            beside: Vec::new(),
            tag: None,
        });
    }
}

/// `cy.get('nav')`, also with more commands between the two.
fn is_cypress_command(call: Node<'_>) -> bool {
    call.descendants().find(|node| node.kind() == Kind::Identifier).is_some_and(|first| first.text() == "cy")
}

/// Some word must start with its dot, or `messages.title` and `./title` would count.
fn starts_like_selector(text: &str) -> bool {
    let mut compounds = text.split([' ', ',', '>', '+', '~', '(', ')']);
    // A dot by itself ends a sentence.
    compounds.any(|compound| compound.len() > 1 && compound.starts_with(['.', '#']) && !compound.contains('/'))
}

/// `form p.row`, where each part starts with a standard tag.
fn is_path_of_tags(text: &str) -> bool {
    let compounds: Vec<&str> = text.split([' ', ',', '>', '+', '~']).filter(|it| !it.is_empty()).collect();
    let starts_with_tag =
        |compound: &&str| compound.split(['.', '#', '[', ':']).next().is_some_and(standard::is_html_tag);
    compounds.len() > 1 && compounds.iter().all(starts_with_tag)
}

/// For a value that is held against the classes of an element: whether it is sure to be one whole class.
/// It is in `el.className === 'open'` and `expect(w.classes()).toContain('open')`, and not in `className.includes('op')`.
fn compared_with_classes(value: Node<'_>) -> Option<bool> {
    let around = value.passed_to().or_else(|| value.wrapped().parent())?;
    let other = match around.kind() {
        Kind::CallExpression => around.callee()?,
        Kind::SubscriptExpression => around.as_access()?.0,
        _ => around
            .as_binary()
            .filter(|(_, operator, _)| operator.contains("==") || operator.contains("!="))
            .map(|_| around)?,
    };
    let members = other.descendants().chain([other]).filter_map(Node::as_member);
    let names: Vec<_> = members.map(|(_, name)| name).collect();
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    // `el.classList.add('open')` sets the class, and `expect(el.classList).toContain('open')` looks for it.
    let is_expected_class_list = has("classList") && other.descendants().any(|it| it.is_path("expect"));
    let is_in_list = around.kind() == Kind::CallExpression && (has("classes") || is_expected_class_list);
    if has("className") || is_in_list {
        return Some(is_in_list || around.kind() == Kind::BinaryExpression);
    }
    // `classes['open']` is as likely to be a table of the project's own.
    (around.kind() == Kind::SubscriptExpression && other.as_member().is_some() && has("classes")).then_some(false)
}

/// `expect(element).dom.to.equal('<p class="note"></p>')`
fn is_expected_markup(string: Node<'_>) -> bool {
    let first_name = string.passed_to().and_then(|call| call.descendants().find(|it| it.kind() == Kind::Identifier));
    first_name.is_some_and(|name| name.text() == "expect") && words(string.text()).any(|word| word == "class")
}

/// The string in `` `.${cx('row')}` ``.
fn follows_dot(string: Node<'_>) -> bool {
    let call = string.passed_to().unwrap_or(string);
    let hole = call.parent().and_then(|outer| outer.of_kind(Kind::TemplateSubstitution));
    hole.is_some_and(|hole| string.script().text()[..hole.span().start as usize].ends_with('.'))
}
