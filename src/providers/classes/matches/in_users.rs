//! Accounts for each spelling of a class in the files that can reach it.
//!
//! Not all syntax can be known: a Babel plugin turns `styleName="card"` into a use. So a spelling must
//! be a mention, prose, or something else that is known, and any other is a gap.

use std::sync::Arc;

use crate::frameworks;
use crate::project::loaded_sheets::{ImportKind, import_kind};
use crate::project::tooling::ModuleRules;
use crate::project::{Flavor, resolve_file};
use crate::providers::classes::generated::is_style_name;
use crate::providers::classes::mention::Classes;
use crate::providers::classes::modules::owners;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::values;
use crate::providers::{Reading, TextMatch, mentions};
use crate::semantics::{Expr, Value};
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::{Block, Definition, NameKind, NameTable};
use crate::syntax::Language;
use crate::syntax::markup::{Attribute, Element};
use crate::syntax::script::{Kind, Node, Piece};
use crate::syntax::sheet::{ItemKind, Sheet};
use crate::syntax::specifiers::quoted_sheets;
use crate::text::Span;
use crate::text::names::{NamePattern, words};
use crate::workspace::{FilePath, Snapshot, Why};

/// The attributes of HTML and JSX whose text is no class.
const TEXT_ATTRIBUTES: &str = "id name for htmlFor href to src type role key ref value defaultValue title alt label \
    placeholder slot part form rel target autocomplete autoComplete style is";

/// Reads a match in a source file that can reach a unit.
pub fn read(ws: &Snapshot, unit: &Unit, found: &TextMatch<'_>) -> Reading {
    let Some(document) = ws.document(found.file) else { return Reading::Harmless };
    let mentions = mentions::<Classes>(ws, found.file);
    let from_span = mentions[mentions.partition_point(|it| it.span < found.span)..].iter();
    if from_span.take_while(|it| it.span == found.span).any(|it| owners::is_confirmed(ws, found.file, it)) {
        return Reading::Harmless;
    }
    let (root, table) = (Expr::root(found.file, &document), unit.table(ws));
    let classifier = MatchClassifier { ws, root, table: &table, is_scoped: unit.block == Block::Scoped };
    Reading::doubt_if(!classifier.explains(found.span, found.written() == found.name), Why::Unexplained)
}

/// Reads a match in a language that is not parsed. Such a file reaches a unit if it imports it or is named like it.
pub fn read_unparsed(ws: &Snapshot, unit: &Unit, found: &TextMatch<'_>) -> Reading {
    let stem = |file: &FilePath| file.name().split('.').next().map(str::to_owned);
    let is_about_styles = |word: &str| values::is_class_word(word) || word.to_ascii_lowercase().starts_with("style");
    let is_twin = found.file.folder() == unit.file.folder()
        && stem(found.file) == stem(&unit.file)
        && !found.is_in_markdown()
        && words(found.text).any(is_about_styles);
    let imports_it = || {
        let mut paths = quoted_sheets(found.text).filter(|path| path.contains(unit.file.name()));
        paths.any(|path| resolve_file(ws, found.file, path, Flavor::Script).as_ref() == Some(&unit.file))
    };
    let reaches_it = is_twin || found.file.language() != Language::Mdx && imports_it();
    Reading::doubt_if(reaches_it && ws.may_run(found.file, &[found.written()]), Why::Unparsed)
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
        let innermost = document.script().innermost(span);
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
        callees.found().iter().any(|it| matches!(it, Value::Literal(_)) || it.as_call().is_some())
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
        let is_about_styles = is_style_name(name) || lower.contains("class") || lower.contains("css");
        let is_unknown = || !is_known && !is_own_component();
        is_about_styles || is_distinctive && is_unknown()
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
        let is_use_of_value = is_value && item.head != span;
        let is_variable = text[..span.start as usize].ends_with(['$', '@']);
        let may_name_keyframes = is_keyframes && is_handed_on && !is_variable;
        let is_mixin = || Statement::new(text, sheet, item).included_mixin() == Some(span);
        let may_be_selector = follows_dot && item.kind != ItemKind::Rule && !is_mixin();
        is_class_test || is_use_of_value || may_name_keyframes || may_be_selector
    }
}
