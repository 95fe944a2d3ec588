//! Typed views of one text. Nothing here knows of another file.
//!
//! Scripts and styles inside markup are regions of their host and keep its offsets, so a provider
//! asks a [`Document`] for its script, stylesheets and elements whatever the file is.

pub mod embedded;
pub mod json;
mod language;
pub mod markdown;
pub mod markup;
pub mod repair;
pub mod script;
pub mod sheet;
pub mod specifiers;
pub mod yaml;

use std::sync::{Arc, OnceLock};

pub use language::Language;

use crate::text::limits::Budget;
use crate::text::limits::Exceeded;
use crate::text::{Source, Span};
use markup::{Element, Markup};
use script::{LastParse, Node, Region, Script};
use sheet::{Host, Sheet};

/// One version of a file. Each view is parsed when it is first asked for.
pub struct Document {
    source: Arc<Source>,
    language: Language,
    last_parse: Option<LastParse>,
    exceeded: OnceLock<Exceeded>,
    markup: OnceLock<Markup>,
    script: OnceLock<Arc<Script>>,
    sheets: OnceLock<Vec<Sheet>>,
    script_markup: OnceLock<Markup>,
}

impl Document {
    /// With `last_parse`, scripts are parsed incrementally against the file's last version.
    pub fn new(source: Arc<Source>, language: Language, last_parse: Option<LastParse>) -> Self {
        Self {
            source,
            language,
            last_parse,
            exceeded: OnceLock::new(),
            markup: OnceLock::new(),
            script: OnceLock::new(),
            sheets: OnceLock::new(),
            script_markup: OnceLock::new(),
        }
    }

    /// A document that stands for a file too costly to read. It has no text.
    pub fn refused(language: Language, limit: Exceeded) -> Self {
        Self { exceeded: limit.into(), ..Self::new(Arc::default(), language, None) }
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The limit that left a view empty, if one did.
    pub fn exceeded(&self) -> Option<Exceeded> {
        self.script();
        self.sheets();
        self.exceeded.get().copied()
    }

    /// All script blocks and template expressions, as one tree with one top-level scope.
    pub fn script(&self) -> &Arc<Script> {
        self.script.get_or_init(|| {
            let parsed = Script::parse(self.source.clone(), &self.script_regions(), self.last_parse.as_ref());
            let parsed = parsed.and_then(|script| {
                let regions = self.template_regions(&script);
                script.with_template_expressions(&regions)
            });
            Arc::new(self.within_limits(parsed).unwrap_or_else(|| Script::empty(self.source.clone())))
        })
    }

    /// The parts that hold script, in source order.
    pub fn script_regions(&self) -> Vec<Region> {
        match self.language {
            Language::Script(grammar) => vec![Region::program(self.whole(), grammar)],
            Language::Markup(dialect) => markup::script_regions(self.text(), self.markup(), dialect),
            Language::Mdx => {
                let blocks = markdown::MarkdownLinks::parse(self.text()).scripts;
                blocks.into_iter().map(|block| Region::program(block, script::Grammar::JavaScript)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn template_regions(&self, script: &Script) -> Vec<Region> {
        match self.language {
            Language::Markup(_) => markup::template_regions(self.text(), self.markup()),
            Language::Script(_) if embedded::may_hold_component_templates(self.text()) => {
                markup::template_regions(self.text(), &markup::component_templates(script))
            }
            _ => Vec::new(),
        }
    }

    /// tree-sitter's own tree of one region, for queries. An open script file is parsed incrementally.
    pub fn script_tree(&self, region: &Region, budget: &Budget) -> Result<tree_sitter::Tree, Exceeded> {
        region.tree(self.text(), self.last_parse.as_ref().filter(|_| region.span == self.whole()), budget)
    }

    /// The file itself, its `<style>` blocks and `style` attributes, or a script's `css` templates and their like.
    pub fn sheets(&self) -> &[Sheet] {
        self.sheets.get_or_init(|| {
            let parsed = match self.language {
                Language::Sheet(syntax) => Sheet::parse(self.text(), self.whole(), syntax, Host::File).map(|s| vec![s]),
                Language::Markup(dialect) => markup::sheets(self.text(), self.markup(), dialect),
                Language::Script(_) if embedded::may_hold_sheets(self.text()) => {
                    embedded::sheets(self.script(), &self.script_markup().elements)
                }
                _ => Ok(Vec::new()),
            };
            self.within_limits(parsed).unwrap_or_default()
        })
    }

    /// The tags of markup files, of JSX and of lit templates.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.markup().elements.iter().chain(&self.script_markup().elements)
    }

    /// Whether a loop or a slot of a template gives the name at a place another meaning, as `v-for="s in sizes"` does.
    pub fn is_rebound(&self, name: Node<'_>) -> bool {
        self.markup().rebinds(self.text(), name.span())
            || name.is_in_separate_template() && self.script_markup().rebinds(self.text(), name.span())
    }

    /// Whether an expression is what `v-model`, `bind:value` or `[(value)]` writes to.
    pub fn is_two_way_binding(&self, expression: Node<'_>) -> bool {
        if !matches!(self.language, Language::Markup(_)) && !expression.is_in_separate_template() {
            return false;
        }
        let mut bindings = self.elements().flat_map(|element| &element.attributes).filter(|it| it.is_two_way());
        bindings.any(|binding| binding.holes().iter().any(|hole| hole.contains(expression.span())))
    }

    fn script_markup(&self) -> &Markup {
        self.script_markup.get_or_init(|| markup::script_markup(self.script()))
    }

    /// The markup of an HTML, Vue, Svelte or Astro file; empty for any other.
    pub fn markup(&self) -> &Markup {
        self.markup.get_or_init(|| match self.language {
            Language::Markup(dialect) => {
                self.within_limits(Markup::parse(self.text(), self.whole(), dialect, &[])).unwrap_or_default()
            }
            _ => Markup::default(),
        })
    }

    /// The first string of its script, or else the first value of an attribute, that is exactly this text.
    pub fn literal(&self, text: &str) -> Option<Span> {
        let string = self.script().nodes().find(|node| node.string_value().is_some_and(|value| value == text));
        let mut values = self.elements().flat_map(|element| &element.attributes).filter_map(markup::Attribute::literal);
        string.map(Node::name_span).or_else(|| values.find(|value| value.of(self.text()) == text))
    }

    /// The comments of scripts, stylesheets and markup alike.
    pub fn comments(&self) -> impl Iterator<Item = Span> {
        let in_sheets = self.sheets().iter().flat_map(|sheet| &sheet.comments);
        self.script().comments().iter().chain(in_sheets).chain(&self.markup().comments).copied()
    }

    fn whole(&self) -> Span {
        let text = self.text();
        Span::locate(text, text.strip_prefix('\u{FEFF}').unwrap_or(text))
    }

    fn within_limits<T>(&self, parsed: Result<T, Exceeded>) -> Option<T> {
        parsed.inspect_err(|&limit| _ = self.exceeded.set(limit)).ok()
    }
}

#[cfg(test)]
impl Document {
    pub fn for_test(extension: &str, text: &str) -> Self {
        Self::new(Arc::new(Source::new(text.into())), Language::of_extension(extension), None)
    }
}
