//! Reads a match in any file of the workspace, for a name that reaches the page as it is written.

use crate::providers::classes::mention::Classes;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::symbol::ClassSymbol;
use crate::providers::classes::{lookups, scoped, users, utilities, values};
use crate::providers::{Reading, TextMatch, mentions};
use crate::stylesheets::table::NameKind;
use crate::syntax::Language;
use crate::syntax::markup::{Attribute, Effect};
use crate::syntax::script::{Field, Kind, Node};
use crate::workspace::{FilePath, Snapshot, Why};

/// The attributes of HTML and ARIA whose values are ids.
const NAME_IDS: [&str; 9] = [
    "for",
    "htmlFor",
    "form",
    "list",
    "headers",
    "aria-labelledby",
    "aria-describedby",
    "aria-controls",
    "popovertarget",
];
const MAY_LOOK_FOR_IT: Why = Why::Elsewhere("this may be a selector for the name");

pub struct PageReader<'a> {
    ws: &'a Snapshot,
    kind: NameKind,
    is_global: bool,
    own_files: Vec<FilePath>,
}

impl<'a> PageReader<'a> {
    /// Returns `None` for the key of a module, which is not the name that reaches the page.
    pub fn new(ws: &'a Snapshot, symbols: &[ClassSymbol]) -> Option<Self> {
        let (ClassSymbol::Scoped { kind, .. } | ClassSymbol::Global { kind, .. }) = symbols.first()? else {
            return None;
        };
        let own_files = symbols
            .iter()
            .filter_map(ClassSymbol::unit)
            .flat_map(|unit| users::templates(ws, unit).ignoring_gaps())
            .collect();
        let is_global = symbols[0].unit().is_none();
        matches!(kind, NameKind::Class | NameKind::Id).then_some(Self { ws, kind: *kind, is_global, own_files })
    }

    /// A test's script, a scraper's settings or a server's template: `When I click ".tab-label"`.
    fn in_unparsed_file(&self, found: &TextMatch<'_>) -> Reading {
        let sign = if self.kind == NameKind::Id { '#' } else { '.' };
        let is_selector = found.before().strip_suffix(sign).is_some_and(|before| {
            let stands_apart = before.ends_with([' ', '(', '>', ',']) && values::is_distinctive(found.name);
            before.ends_with(['"', '\'']) || stands_apart || self.is_global && before.ends_with('`')
        });
        let attribute = found
            .before()
            .rsplit_once(['"', '\''])
            .filter(|(_, value)| !value.contains('\n'))
            .map(|(before, _)| before);
        let name = if self.kind == NameKind::Id { "id" } else { "class" };
        let is_in_attribute = attribute.is_some_and(|it| {
            it.trim_end_matches(['=', '>', ':', ' ', '\\', '"', '\'']).trim_end_matches("Name").ends_with(name)
        });
        // Only a global rule matches the elements of a page that is no template of the component.
        let is_data = values::is_distinctive(found.name) && !found.is_in_markdown();
        let may_be_use = if self.is_global {
            is_selector || is_in_attribute || is_data
        } else {
            is_selector && !found.is_in_markdown()
        };
        Reading::doubt_if(may_be_use, MAY_LOOK_FOR_IT)
    }

    /// `createRouter({ linkActiveClass: 'current' })` has a package set the class on any element.
    fn is_option_of_package(&self, found: &TextMatch<'_>) -> Option<()> {
        let pair = found.string()?.wrapped().parent_as(Kind::Pair, Field::Value)?;
        pair.child(Field::Key)?
            .name()
            .filter(|key| values::is_class_word(key) && key != "class" && key != "className")?;
        let call =
            pair.ancestors().take_while(|it| matches!(it.kind(), Kind::Object | Kind::Pair)).last()?.passed_to()?;
        let (specifier, _) = call.callee()?.descendants().chain(call.callee()).find_map(Node::binding)?.as_import()?;
        let is_component = !Unit::scoped_for(self.ws, found.file).is_empty();
        (!specifier.string_value()?.starts_with('.') && !is_component).then_some(())
    }

    /// Any string or attribute may bring a global name onto the page.
    fn may_name_global(&self, found: &TextMatch<'_>) -> bool {
        if mentions::<Classes>(self.ws, found.file).iter().any(|mention| mention.span == found.span) {
            return false;
        }
        let mut attributes = found.document.iter().flat_map(|it| it.elements()).flat_map(|element| &element.attributes);
        let attribute = attributes.find(|it| it.literal().is_some_and(|value| value.contains(found.span)));
        let key = attribute.map(|it: &Attribute| it.key.of(found.text));
        if self.kind == NameKind::Id {
            return found.before().ends_with('#')
                || key.is_some_and(|key| NAME_IDS.contains(&key))
                || self.is_whole_string(found);
        }
        let is_said_to_be_class =
            key.is_some_and(|key| values::is_class_word(key) || values::is_distinctive(found.name));
        is_said_to_be_class
            || lookups::is_at(self.ws, &found.file.at(found.span), found.name)
            || found.string().is_some_and(|string| scoped::strings::may_be_class(string, found.name))
    }

    /// `for="email"` and `href="#email"` in the file that has the element with that id.
    fn is_reference_to_own_id(&self, found: &TextMatch<'_>) -> bool {
        let attributes = || found.document.iter().flat_map(|it| it.elements()).flat_map(|element| &element.attributes);
        let has_id =
            |it: &Attribute| it.effect == Effect::Id && it.literal().is_some_and(|id| id.of(found.text) == found.name);
        let refers_to_it = |attribute: &Attribute| {
            let Some(value) = attribute.literal().filter(|value| value.contains(found.span)) else { return false };
            let key = attribute.key.of(found.text);
            NAME_IDS.contains(&key)
                || key.ends_with("href") && value.of(found.text).strip_prefix('#') == Some(found.name)
        };
        self.kind == NameKind::Id && attributes().any(refers_to_it) && attributes().any(has_id)
    }

    /// `'active'` in a script or in a server's statement may reach a class attribute through a variable.
    fn is_quoted(&self, found: &TextMatch<'_>) -> bool {
        const QUOTES: [char; 3] = ['"', '\'', '`'];
        let is_mention = mentions::<Classes>(self.ws, found.file).iter().any(|mention| mention.span == found.span);
        found.file.language().has_script()
            && !is_mention
            && found.before().ends_with(QUOTES)
            && found.after().starts_with(QUOTES)
    }

    fn is_whole_string(&self, found: &TextMatch<'_>) -> bool {
        values::is_distinctive(found.name)
            && found.string().is_some_and(|it| it.name_span() == found.span && it.field() != Field::Source)
    }

    pub fn read(&self, found: &TextMatch<'_>) -> Reading {
        match found.file.language() {
            _ if found.file.is_in_dependency() => Reading::Harmless,
            Language::Json if self.is_global && values::is_distinctive(found.name) => {
                Reading::doubt_if(found.before().ends_with(['"', ' ', '.']), Why::Unexplained)
            }
            language if !language.is_source() => self.in_unparsed_file(found),
            _ if utilities::is_in_variant(found.text, found.span) => Reading::Doubt(MAY_LOOK_FOR_IT),
            _ if self.is_reference_to_own_id(found) => Reading::Use,
            _ if self.is_global && self.may_name_global(found) => Reading::UNEXPLAINED,
            _ if self.is_global && self.is_quoted(found) => match values::is_distinctive(found.name) {
                true => Reading::UNEXPLAINED,
                false => Reading::Unlikely(Why::Unexplained),
            },
            _ if self.is_global || self.own_files.contains(found.file) => Reading::Harmless,
            _ => Reading::doubt_if(
                self.is_option_of_package(found).is_some(),
                Why::Elsewhere("this option may make a package set the class"),
            ),
        }
    }
}
