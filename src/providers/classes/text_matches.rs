//! Accounts for each spelling of a class in the files that can reach it.
//!
//! Not all syntax can be known: a Babel plugin turns `styleName="card"` into a use. So a spelling must
//! be a mention, prose, or something else that is known, and any other is a gap.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::mention::Classes;
use super::modules::owners;
use super::sheets::unit::Unit;
use super::values;
use crate::frameworks;
use crate::project::build::ModuleRules;
use crate::project::loaded_sheets::{ImportKind, import_kind};
use crate::project::{Flavor, resolve_file};
use crate::providers::mentions;
use crate::semantics::{Expr, Value};
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::{Block, Definition, NameKind, NameTable};
use crate::syntax::markup::{Attribute, Element};
use crate::syntax::script::{Field, Kind, Node, Piece};
use crate::syntax::sheet::{ItemKind, Sheet, TokenKind};
use crate::syntax::specifiers::quoted_sheets;
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::{NamePattern, words};
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// The attributes of HTML and JSX whose text is no class.
const TEXT_ATTRIBUTES: &str = "id name for htmlFor href to src type role key ref value defaultValue title alt label \
    placeholder slot part form rel target autocomplete autoComplete style is";

/// `users` can reach the unit.
pub fn find(ws: &Snapshot, unit: &Unit, users: &[FilePath], names: &[&str]) -> Vec<Gap> {
    let table = unit.table(ws);
    // `aB` spells both `.aB` and `.a-b`.
    let mut names_by_spelling: FxHashMap<String, Vec<&str>> = FxHashMap::default();
    for name in names {
        all_spellings(name).into_iter().for_each(|spelling| names_by_spelling.entry(spelling).or_default().push(name));
    }
    let in_file = |file: &FilePath| {
        let Some(document) = ws.document(file) else { return Vec::new() };
        let classifier = MatchClassifier {
            ws,
            root: Expr::root(file, &document),
            table: &table,
            is_scoped: unit.block == Block::Scoped,
        };
        let (text, mentions) = (document.text(), mentions::<Classes>(ws, file));
        let unexplained = spelt_names(text, &names_by_spelling).filter_map(|(word, name)| {
            let span = Span::locate(text, word);
            let from_span = mentions[mentions.partition_point(|it| it.span < span)..].iter();
            let is_mention = from_span.take_while(|it| it.span == span).any(|it| owners::is_confirmed(ws, file, it));
            let is_prose = || document.comments().any(|comment| comment.contains(span));
            (!is_mention && !is_prose() && !classifier.explains(span, word == name))
                .then(|| Gap::new(file.at(span), Why::Unexplained).hiding_name(name))
        });
        let generated = names.iter().filter_map(|name| Some(classifier.feeding_selector(name)?.hiding_name(name)));
        unexplained.chain(generated).chain(classifier.computed_style_names()).collect()
    };
    let mut gaps: Vec<Gap> = users.iter().flat_map(in_file).collect();
    // A file in a language that is not read, which imports the sheet or is named like it.
    let stem = |file: &FilePath| file.name().split('.').next().map(str::to_owned);
    for file in ws.search_unparsed(&unit.file, &names_by_spelling.keys().collect::<Vec<_>>()) {
        let source = ws.read(&file).and_then(Result::ok).unwrap_or_default();
        let text = source.text();
        let is_twin = file.folder() == unit.file.folder()
            && stem(&file) == stem(&unit.file)
            && !file.name().contains(".md")
            && words(text).any(|word| values::is_class_word(word) || word.to_ascii_lowercase().starts_with("style"));
        let imports_it = || {
            let mut paths = quoted_sheets(text).filter(|path| path.contains(unit.file.name()));
            paths.any(|path| resolve_file(ws, &file, path, Flavor::Script).as_ref() == Some(&unit.file))
        };
        if is_twin || file.language() != Language::Mdx && imports_it() {
            let gap = |(word, name)| Gap::new(file.at(Span::locate(text, word)), Why::Unparsed).hiding_name(name);
            gaps.extend(spelt_names(text, &names_by_spelling).map(gap));
        }
    }
    gaps
}

/// Every way in which some build may spell a class.
fn all_spellings(class: &str) -> Vec<String> {
    let conventions = ModuleRules::unknown().conventions;
    Known::all(conventions.iter().flat_map(|it| it.keys(class)).collect()).sorted().found
}

/// Each word of the text that spells a name, with that name.
fn spelt_names<'a>(
    text: &'a str,
    names_by_spelling: &'a FxHashMap<String, Vec<&'a str>>,
) -> impl Iterator<Item = (&'a str, &'a str)> {
    words(text).flat_map(|word| names_by_spelling.get(word).into_iter().flatten().map(move |name| (word, *name)))
}

struct MatchClassifier<'a> {
    ws: &'a Snapshot,
    root: Expr,
    table: &'a Arc<NameTable>,
    is_scoped: bool,
}

impl MatchClassifier<'_> {
    fn text(&self) -> &str {
        self.root.document().text()
    }

    fn explains(&self, span: Span, is_as_defined: bool) -> bool {
        let document = self.root.document();
        if let Some(sheet) = document.sheets().iter().find(|sheet| sheet.span.contains(span)) {
            return !is_as_defined || !self.selects_by_text(sheet, span);
        }
        let innermost = document.script().nodes().filter(|node| node.span().contains(span)).last();
        let string = innermost.and_then(|node| {
            std::iter::once(node)
                .chain(node.ancestors().take(1))
                .find(|it| matches!(it.kind(), Kind::String | Kind::TemplateString))
        });
        let attribute = self.attribute_around(span);
        let is_plain_value = attribute
            .and_then(|(_, it)| it.value.as_ref())
            .is_some_and(|value| !value.holes.iter().any(|hole| hole.contains(span)));
        if (string.is_some() || is_plain_value) && self.follows_module(span) {
            return false;
        }
        let is_distinctive = values::is_distinctive(span.of(self.text()));
        match (attribute, string) {
            (Some((element, attribute)), _) if is_plain_value => {
                !self.may_take_class(element, attribute, is_distinctive)
            }
            // Outside a string, only a key can be a scoped class. The `post` of `posts.map((post) =>` is none.
            (_, None) if self.is_scoped && !self.may_be_key(span) => true,
            (_, None) => innermost
                .is_none_or(|node| std::iter::once(node).chain(node.ancestors()).all(|it| it.kind() != Kind::Error)),
            (_, Some(string)) => self.explains_string(string, attribute, is_distinctive),
        }
    }

    fn may_be_key(&self, span: Span) -> bool {
        let is_in_quotes = self.text()[..span.start as usize].ends_with(['"', '\'', '`']);
        is_in_quotes || !self.text()[span.end as usize..].starts_with(['.', '(', ')', '['])
    }

    fn explains_string(
        &self,
        string: Node<'_>,
        attribute: Option<(&Element, &Attribute)>,
        is_distinctive: bool,
    ) -> bool {
        if string.template_tag().is_some() {
            return !self.lists_only_classes(string);
        }
        // The string as a value: what it is one branch of.
        let has_branch = |outer: Node<'_>, inner: Node<'_>| {
            outer.branches().is_some_and(|all| all.iter().any(|it| it.unwrapped().id() == inner.id()))
        };
        let outwards = std::iter::successors(Some(string), |inner| {
            inner.wrapped().parent().filter(|outer| has_branch(*outer, *inner))
        });
        let value = outwards.last().unwrap_or(string);
        if let Some(call) = value.passed_to() {
            let is_whole = string.string_value().is_some_and(|it| it.split(' ').all(|part| words(part).eq([part])));
            return !(is_distinctive && is_whole && self.is_imported_unknown(call));
        }
        let is_held_by = |attribute: &Attribute| {
            let holes = attribute.value.iter().flat_map(|value| &value.holes);
            holes.filter_map(|hole| string.script().expression_in(*hole)).any(|held| held.unwrapped() == value)
        };
        !attribute.is_some_and(|(element, attribute)| {
            is_held_by(attribute) && self.may_take_class(element, attribute, is_distinctive)
        })
    }

    /// A compiler may turn `` cx`card wide` `` into uses. A template in another language has more than class names.
    fn lists_only_classes(&self, template: Node<'_>) -> bool {
        let is_class = |word: &str| {
            !self
                .table
                .look_up_key(&NamePattern::exact(word), || Some(ModuleRules::unknown().into()), Definition::is_key)
                .is_empty()
        };
        let is_list = |piece: Piece<'_>| match piece {
            Piece::Text(span) => span.of(self.text()).split_whitespace().all(is_class),
            Piece::Hole(_) => true,
        };
        template.pieces().into_iter().all(is_list)
    }

    /// A function of a package, called by the name that it is imported under, as a Babel macro is.
    fn is_imported_unknown(&self, call: Node<'_>) -> bool {
        let Some(callee) = call.callee().filter(|callee| callee.kind() == Kind::Identifier) else { return false };
        let is_unknown = match callee.binding().map(Node::as_import) {
            Some(Some((specifier, _))) => {
                !specifier.string_value().is_some_and(|it| frameworks::is_framework_package(&it))
            }
            Some(None) => false,
            None => call.as_module_request().is_none(),
        };
        // In `describe('side-panel', () => …)` the string is a title.
        let takes_callback = call.arguments().any(|argument| argument.kind().is_function());
        is_unknown && !takes_callback && !self.is_projects_own(call)
    }

    /// What the project's own functions do with a module has been followed.
    fn is_projects_own(&self, call_or_tag: Node<'_>) -> bool {
        let callees = owners::evaluator(self.ws).callees(&self.root.with(call_or_tag));
        callees.found.iter().any(|it| matches!(it, Value::Literal(_)) || it.as_call().is_some())
    }

    fn attribute_around(&self, span: Span) -> Option<(&Element, &Attribute)> {
        let all =
            self.root.document().elements().flat_map(|element| element.attributes.iter().map(move |it| (element, it)));
        let around = all.filter(|(_, it)| it.value.as_ref().is_some_and(|value| value.span.contains(span)));
        around.max_by_key(|(_, it)| it.name.start)
    }

    fn may_take_class(&self, element: &Element, attribute: &Attribute, is_distinctive: bool) -> bool {
        let name = attribute.key.of(self.text());
        let is_known =
            name.starts_with("data-") || name.starts_with("aria-") || TEXT_ATTRIBUTES.split(' ').any(|it| it == name);
        let is_own_component = || {
            let mut tags = self.root.node().script().nodes().filter(|node| node.span() == element.open_tag);
            tags.any(|tag| self.is_projects_own(tag))
        };
        let lower = name.to_ascii_lowercase();
        is_style_name(name)
            || lower.contains("class")
            || lower.contains("css")
            || is_distinctive && !is_known && !is_own_component()
    }

    /// `styles.card` in a template that is not parsed, or in code that is held in a string.
    fn follows_module(&self, span: Span) -> bool {
        let before = &self.text()[..span.start as usize];
        let Some(before) = ["?.", ".", "['", "[\""].iter().find_map(|access| before.strip_suffix(access)) else {
            return false;
        };
        let holder = before
            .rsplit(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '$' | '/' | '-'))
            .next()
            .unwrap_or_default();
        let requests = self.root.node().script().module_requests();
        let mut imports = requests.filter(|request| import_kind(request) == Some(ImportKind::Module));
        holder == "$style"
            || imports
                .any(|it| it.holder.descendants().any(|name| name.kind() == Kind::Identifier && name.text() == holder))
    }

    /// `styleName={tone}` takes whatever `tone` is.
    fn computed_style_names(&self) -> Vec<Gap> {
        let attributes = self.root.document().elements().flat_map(|element| &element.attributes);
        let values = attributes.filter(|it| is_style_name(it.name.of(self.text()))).filter_map(|it| it.value.as_ref());
        let held =
            values.flat_map(|value| &value.holes).filter_map(|hole| self.root.node().script().expression_in(*hole));
        let gaps_of = |node: Node<'_>| {
            let names = values::class_list(&mut values::evaluator(self.ws), &self.root.with(node));
            let gap = |name| Gap::new(self.root.file.at(node.span()), Why::Unexplained).hiding_name(name);
            let named: Vec<Gap> = names.found.iter().flat_map(|text| words(&text.value)).map(gap).collect();
            [named, names.gaps].concat()
        };
        held.flat_map(gaps_of).collect()
    }

    /// `[class*="card"]`, and a selector that is kept in a string or a variable.
    fn selects_by_text(&self, sheet: &Sheet, span: Span) -> bool {
        let text = self.text();
        let Some(item) = sheet.items.iter().rfind(|item| item.head.contains(span) || item.value.contains(span)) else {
            return false;
        };
        let before = text[item.span.start as usize..span.start as usize].trim_end_matches(['"', '\'']);
        let is_class_test = before
            .rsplit_once('[')
            .is_some_and(|(_, test)| test.trim_start().starts_with("class") && !test.contains(']'));
        // Not `theme.card`, nor `./a.card`.
        let follows_dot = text[..span.start as usize]
            .strip_suffix('.')
            .is_some_and(|rest| !rest.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '/' | '_' | '-')));
        // `$entrance: fade 1s` and `@include play(fade)` may end up in `animation`.
        let is_keyframes =
            self.table.named(&NamePattern::exact(span.of(text))).any(|it| it.kind == NameKind::Keyframes);
        let is_handed_on = item.kind != ItemKind::Declaration || item.head.of(text).starts_with(['$', '@', '-']);
        // A `@value` is replaced wherever it stands.
        let is_value = self.table.named(&NamePattern::exact(span.of(text))).any(|it| it.kind == NameKind::Value);
        is_class_test
            || is_value && item.head != span
            || is_keyframes && is_handed_on && !text[..span.start as usize].ends_with(['$', '@'])
            || follows_dot
                && item.kind != ItemKind::Rule
                && Statement::new(text, sheet, item).included_mixin() != Some(span)
    }

    /// `.tone-#{$name}` makes `.tone-calm` too, if `calm` is among the values that the sheet hands around.
    fn feeding_selector(&self, name: &str) -> Option<Gap> {
        let (text, document) = (self.text(), self.root.document());
        let fillings: Vec<&str> =
            self.table.interpolated().filter(|it| it.is_key()).filter_map(|it| it.name.filling(name)).collect();
        if fillings.is_empty() {
            return None;
        }
        let handed_on = document.sheets().iter().flat_map(|sheet| {
            let items = sheet.items.iter().filter(|item| match item.kind {
                ItemKind::Declaration => item.head.of(text).starts_with(['$', '@']),
                ItemKind::AtRule => item
                    .keyword(text)
                    .is_some_and(|it| matches!(&*it, "include" | "mixin" | "add-mixin" | "each" | "for" | "use")),
                kind => kind == ItemKind::Call,
            });
            items.flat_map(|item| {
                sheet
                    .tokens(text, if item.kind == ItemKind::Call { item.head } else { item.value })
                    .map(move |token| (item, token))
            })
        });
        let is_number = |filling: &&str| filling.bytes().all(|byte| byte.is_ascii_digit());
        let mut feeding = handed_on.filter(|(item, token)| {
            let word = if token.kind == TokenKind::String { token.content() } else { token.span };
            let is_variable = text[..token.span.start as usize].ends_with(['$', '@']);
            !is_variable && fillings.contains(&word.of(text))
                || item.head.of(text) == "@for" && fillings.iter().any(is_number)
        });
        feeding.next().map(|(_, token)| Gap::new(self.root.file.at(token.span), Why::Generated))
    }
}

/// The attributes whose words a compiler looks up in the file's module.
fn is_style_name(attribute: &str) -> bool {
    let name = attribute.to_ascii_lowercase().replace('-', "");
    name.contains("stylename") || name.contains("localclass")
}

/// The strings of a script that have not been read as something else: a path, a stylesheet or a template.
pub fn plain_strings(document: &Document) -> impl Iterator<Item = Node<'_>> {
    let sheets: FxHashSet<Span> = document.sheets().iter().map(|sheet| sheet.span).collect();
    let tags =
        Known::all(document.elements().filter(|it| !it.is_host).map(|it| it.open_tag.start).collect()).sorted().found;
    let holds_tags =
        move |span: Span| tags.get(tags.partition_point(|at| *at < span.start)).is_some_and(|at| *at < span.end);
    let strings = document.script().nodes().filter(|node| matches!(node.kind(), Kind::String | Kind::TemplateString));
    strings.filter(move |it| it.field() != Field::Source && !sheets.contains(&it.name_span()) && !holds_tags(it.span()))
}

/// The keys of a script's objects that have no quotes, and so are no strings.
pub fn bare_keys(document: &Document) -> impl Iterator<Item = Node<'_>> {
    let is_key = |node: &Node<'_>| match node.kind() {
        Kind::PropertyIdentifier => node.parent_as(Kind::Pair, Field::Key).is_some(),
        kind => kind == Kind::ShorthandPropertyIdentifier,
    };
    document.script().nodes().filter(is_key)
}
