//! All data that serves one package, by name. Entries stay as their files gave them; one thing may
//! have several, and a lookup gives them in order of precedence.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::formats::{self, DataFormat};
use super::mentions::{AttributeUse, StyleUse, TagUse};
use super::model::{Attribute, AttributeKind, Data, Entry, Style, StyleKind, Tag};
use super::sources::{self, DataSource};
use super::spelling::{self, AttributeBinding};
use crate::syntax::markup::Dialect;
use crate::workspace::{FilePath, Snapshot};

pub struct Catalogue {
    pub files: Vec<(DataSource, Arc<Data>)>,
    /// By folded name: the index of a file, of a tag or style in it, and of one of its names.
    tags: FxHashMap<SmolStr, Vec<Slot>>,
    styles: FxHashMap<SmolStr, Vec<Slot>>,
    /// The tags that have regular expressions.
    tag_patterns: Vec<Slot>,
}

#[derive(Clone, Copy)]
struct Slot {
    file: usize,
    entry: usize,
    name: usize,
}

impl Catalogue {
    pub fn for_markup(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(&sources::scope_of(ws, file), |ws, scope| {
            Self::load(ws, scope, |source| source.format != DataFormat::CssData)
        })
    }

    pub fn for_styles(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(&sources::scope_of(ws, file), |ws, scope| {
            Self::load(ws, scope, |source| formats::may_hold_styles(ws, &source.file, source.format))
        })
    }

    /// One file after another on the asking thread, so that the pool stays free for other requests.
    fn load(ws: &Snapshot, scope: &FilePath, is_wanted: impl Fn(&DataSource) -> bool) -> Self {
        let mut catalogue = Self {
            files: Vec::new(),
            tags: FxHashMap::default(),
            styles: FxHashMap::default(),
            tag_patterns: Vec::new(),
        };
        for source in sources::in_scope(ws, scope).into_iter().filter(is_wanted) {
            let path = ws.display(&source.file);
            let Some(data) = source.load(ws) else {
                ws.notice(format!("{path} {}, but {} names it.", source.absence(ws), source.origin));
                continue;
            };
            // Without the cause, which changes with every keystroke of whoever is mending the file.
            if !data.problems.is_empty() && !source.file.is_in_dependency() || data.is_lost() {
                ws.notice(format!("{path} has mistakes, so its data is not fully loaded. Open it to see them."));
            }
            catalogue.add(source, data);
        }
        catalogue
    }

    fn add(&mut self, source: DataSource, data: Arc<Data>) {
        let file = self.files.len();
        for (entry, tag) in data.tags.iter().enumerate() {
            for (name, text) in tag.entry.names().iter().enumerate() {
                self.tags.entry(spelling::fold(text)).or_default().push(Slot { file, entry, name });
            }
            self.tag_patterns.extend((!tag.entry.expressions().is_empty()).then_some(Slot { file, entry, name: 0 }));
        }
        for (entry, style) in data.styles.iter().enumerate() {
            for (name, text) in style.entry.names().iter().enumerate() {
                self.styles.entry(style_key(text)).or_default().push(Slot { file, entry, name });
            }
        }
        self.files.push((source, data));
    }

    pub fn source_of(&self, entry: &Entry) -> Option<&DataSource> {
        self.files.iter().map(|(source, _)| source).find(|source| source.file == entry.location.file)
    }

    /// Whether the editor's own server already shows an entry in this file.
    pub fn is_shown_by_editor(&self, file: &FilePath, entry: &Entry) -> bool {
        let Some(source) = self.source_of(entry).filter(|source| source.is_read_by_editor) else { return false };
        // The HTML server has no CSS data, not even for `<style>`.
        let served: &[&str] =
            if source.format == DataFormat::HtmlData { &["html", "htm", "xhtml"] } else { &["css", "scss", "less"] };
        file.extension().is_some_and(|extension| served.iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    pub fn tag(&self, used: &TagUse) -> Vec<&Arc<Tag>> {
        let tag_in = |slot: &Slot| &self.files[slot.file].1.tags[slot.entry];
        let named = self.tags.get(&spelling::fold(&used.name)).into_iter().flatten().filter(|slot| {
            let tag = tag_in(slot);
            spelling::names_tag(&used.name, used.dialect, &tag.entry.names()[slot.name], tag.is_component)
        });
        let matched = self.tag_patterns.iter().filter(|slot| matches_expression(&tag_in(slot).entry, &used.name));
        let is_visible =
            |slot: &&Slot| used.local.as_ref().is_none_or(|module| self.files[slot.file].0.describes_module(module));
        let mut found: Vec<_> = named.chain(matched).filter(is_visible).map(tag_in).collect();
        found.dedup_by(|a, b| Arc::ptr_eq(a, b));
        found.sort_by_key(|tag| tag.is_extension);
        found
    }

    pub fn global_attributes(&self) -> impl Iterator<Item = &Arc<Attribute>> {
        self.files.iter().flat_map(|(_, data)| &data.global_attributes)
    }

    pub fn attribute(&self, used: &AttributeUse) -> Vec<&Arc<Attribute>> {
        let tags = self.tag(&used.tag);
        let find = |kind: AttributeKind, name: &str| -> Vec<_> {
            let is_loose = kind != AttributeKind::Attribute || is_loosely_spelled(&used.tag, &tags);
            let is_it =
                |attribute: &&Arc<Attribute>| attribute.kind == kind && has_name(&attribute.entry, name, is_loose);
            let own: Vec<_> = tags.iter().flat_map(|tag| &tag.attributes).filter(is_it).collect();
            own.into_iter().chain(self.global_attributes().filter(is_it)).collect()
        };
        let names = if used.binding == AttributeBinding::Model { model_names(&tags) } else { vec![used.name.as_str()] };
        let has_handlers =
            matches!(used.tag.dialect, Dialect::Jsx | Dialect::Svelte) && used.binding == AttributeBinding::Plain;
        let event = used.name.strip_prefix("on").filter(|_| has_handlers).map(|name| (AttributeKind::Event, name));
        let readings = names.iter().flat_map(|name| used.binding.kinds().iter().map(move |kind| (*kind, *name)));
        readings.chain(event).map(|(kind, name)| find(kind, name)).find(|found| !found.is_empty()).unwrap_or_default()
    }

    pub fn styles(&self) -> impl Iterator<Item = &Arc<Style>> {
        self.files.iter().flat_map(|(_, data)| &data.styles)
    }

    /// The entries for a name in a stylesheet. Of several, the first is the one that counts.
    pub fn style(&self, used: &StyleUse) -> Vec<&Arc<Style>> {
        let slots = self.styles.get(&style_key(&used.name)).into_iter().flatten();
        let named = slots.map(|slot| &self.files[slot.file].1.styles[slot.entry]);
        let mut found: Vec<_> = named.filter(|style| fits(style, used.kind, &used.at_rule)).collect();
        if found.is_empty() {
            let matched =
                self.styles().filter(|style| style.kind == used.kind && matches_expression(&style.entry, &used.name));
            found.extend(matched);
        }
        found.sort_by_key(|style| style.kind != StyleKind::Descriptor);
        found
    }
}

/// Whether a style entry can stand where one of `kind` does, right inside `at_rule`.
pub fn fits(style: &Style, kind: StyleKind, at_rule: &str) -> bool {
    // Those of a conditional rule are features to ask about, and its block holds ordinary properties.
    let is_conditional = ["@media", "@container", "@supports"].contains(&style.at_rule.as_str());
    match (style.kind, kind) {
        (StyleKind::Descriptor, StyleKind::Property) if is_conditional => false,
        (StyleKind::Descriptor, StyleKind::Descriptor | StyleKind::Property) => {
            style.at_rule.eq_ignore_ascii_case(at_rule)
        }
        _ => style.kind == kind,
    }
}

/// Whether `some-prop` and `someProp` are one attribute of this tag.
fn is_loosely_spelled(used: &TagUse, tags: &[&Arc<Tag>]) -> bool {
    used.dialect == Dialect::Vue || tags.iter().any(|tag| tag.is_component)
}

/// The props that a bare `v-model` may give, in Vue 3 and 2.
pub fn model_names<'a>(tags: &[&'a Arc<Tag>]) -> Vec<&'a str> {
    tags.iter().filter_map(|tag| tag.model.as_deref()).chain(["modelValue", "value"]).collect()
}

fn has_name(entry: &Entry, written: &str, is_loose: bool) -> bool {
    let is_same = |name: &SmolStr| {
        if is_loose { spelling::folds_alike(name, written) } else { name.eq_ignore_ascii_case(written) }
    };
    entry.names().iter().any(is_same) || matches_expression(entry, written)
}

fn matches_expression(entry: &Entry, written: &str) -> bool {
    entry.expressions().iter().any(|expression| expression.is_match(written))
}

/// Only custom properties tell capitals apart. Some data writes `:is()` for `:is`.
fn style_key(name: &str) -> SmolStr {
    let name = name.trim_end_matches("()");
    if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase().into() }
}
