//! Typed views of one text. Nothing here knows of another file.
//!
//! Scripts and styles inside markup are regions of their host and keep its offsets, so a provider
//! asks a [`Document`] for its script, sheets and elements whatever the file is.

pub mod embedded;
pub mod json;
mod language;
pub mod markup;
pub mod repair;
pub mod script;
pub mod sheet;
pub mod specifiers;
pub mod yaml;

use std::sync::{Arc, OnceLock};
use std::time::Instant;

pub use language::Language;

use crate::text::limits::Exceeded;
use crate::text::{Source, Span};
use markup::{Element, Markup};
use script::{LastParse, Region, Script};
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
    script_elements: OnceLock<Vec<Element>>,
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
            script_elements: OnceLock::new(),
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
            Arc::new(self.within_limits(parsed).unwrap_or_else(|| Script::empty(self.source.clone())))
        })
    }

    /// The parts that hold script, in source order.
    pub fn script_regions(&self) -> Vec<Region> {
        match self.language {
            Language::Script(grammar) => vec![Region::program(self.whole(), grammar)],
            Language::Markup(dialect) => markup::script_regions(self.text(), self.markup(), dialect),
            _ => Vec::new(),
        }
    }

    /// tree-sitter's own tree of one region, for queries. An open script file is parsed incrementally.
    pub fn script_tree(&self, region: &Region, deadline: Instant) -> Result<tree_sitter::Tree, Exceeded> {
        region.tree(self.text(), self.last_parse.as_ref().filter(|_| region.span == self.whole()), deadline)
    }

    /// The file itself, its `<style>` blocks and `style` attributes, or a script's `css` templates and their like.
    pub fn sheets(&self) -> &[Sheet] {
        self.sheets.get_or_init(|| {
            let parsed = match self.language {
                Language::Sheet(syntax) => Sheet::parse(self.text(), self.whole(), syntax, Host::File).map(|s| vec![s]),
                Language::Markup(dialect) => markup::sheets(self.text(), self.markup(), dialect),
                Language::Script(_) if embedded::may_hold_sheets(self.text()) => embedded::sheets(self.script()),
                _ => Ok(Vec::new()),
            };
            self.within_limits(parsed).unwrap_or_default()
        })
    }

    /// The tags of markup files, of JSX and of lit templates.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        let in_script = self.script_elements.get_or_init(|| markup::script_elements(self.script()));
        self.markup().elements.iter().chain(in_script)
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

    /// The comments of scripts, sheets and markup alike.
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
