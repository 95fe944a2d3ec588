//! All data that serves one package, by name. Entries stay as their files gave them; one thing may
//! have several, and a lookup gives them in order of precedence.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::formats::{self, DataFormat};
use super::mentions::{AttributeUse, StyleUse, TagUse};
use super::model::{Attribute, AttributeKind, Data, DataEntry, Style, StyleKind, Tag};
use super::naming;
use super::source;
use super::sources::{self, DataSource};
use crate::providers::MARKER;
use crate::syntax::markup::{Binding, TagNames};
use crate::workspace::{FilePath, Snapshot};

pub struct Catalogue {
    listed: Arc<Listed>,
    /// What the workspace's own scripts say of the thing that is asked about. It comes first.
    own: Data,
}

/// The entries of the data files.
#[derive(Default)]
struct Listed {
    files: Vec<(DataSource, Arc<Data>)>,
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
    pub fn for_markup(ws: &Snapshot, file: &FilePath) -> Self {
        let listed = ws.memo(&sources::scope_of(ws, file), |ws, scope| {
            Listed::load(ws, scope, |source| source.format != DataFormat::CssData)
        });
        Self { listed, own: Data::default() }
    }

    /// A library's tag is no reason to search the workspace.
    pub fn for_tag(ws: &Snapshot, file: &FilePath, used: &TagUse) -> Self {
        let mut catalogue = Self::for_markup(ws, file);
        if used.local.is_none() && !catalogue.tag(used).iter().any(|tag| tag.entry.location.file.is_in_dependency()) {
            catalogue.own.tags = source::tags_named(ws, file, &used.name);
        }
        catalogue
    }

    pub fn with_all_tags(ws: &Snapshot, file: &FilePath) -> Self {
        Self { own: Data { tags: source::all_tags(ws, file), ..Data::default() }, ..Self::for_markup(ws, file) }
    }

    pub fn for_styles(ws: &Snapshot, file: &FilePath) -> Self {
        let listed = ws.memo(&sources::scope_of(ws, file), |ws, scope| {
            Listed::load(ws, scope, |source| formats::may_hold_styles(ws, &source.file, source.format))
        });
        Self { listed, own: Data::default() }
    }

    /// While a name is typed, all of its kind are wanted.
    pub fn for_style(ws: &Snapshot, file: &FilePath, used: &StyleUse) -> Self {
        let mut catalogue = Self::for_styles(ws, file);
        let signs: &[&str] = match used.kind {
            StyleKind::Part => &["@csspart", "@part", "part="],
            StyleKind::State => &["@cssstate"],
            StyleKind::Property if used.name.starts_with("--") => &["@cssprop", "@cssproperty"],
            _ => return catalogue,
        };
        if catalogue.style(used).is_empty() {
            let name = Some(used.name.as_str()).filter(|name| !name.contains(MARKER));
            catalogue.own.styles = source::styles_with(ws, file, signs, name);
        }
        catalogue
    }

    pub fn files(&self) -> &[(DataSource, Arc<Data>)] {
        &self.listed.files
    }

    pub fn tags(&self) -> impl Iterator<Item = &Arc<Tag>> {
        self.own.tags.iter().chain(self.files().iter().flat_map(|(_, data)| &data.tags))
    }

    /// Whether an entry only suggests, since nobody announced its file.
    pub fn is_guess(&self, entry: &DataEntry) -> bool {
        self.source_of(entry).is_some_and(DataSource::is_guess)
    }
}

impl Listed {
    /// One file after another on the asking thread, so that the pool stays free for other requests.
    fn load(ws: &Snapshot, scope: &FilePath, is_wanted: impl Fn(&DataSource) -> bool) -> Self {
        let mut catalogue = Self::default();
        for source in sources::in_scope(ws, scope).into_iter().filter(is_wanted) {
            let path = ws.display(&source.file);
            let Some(data) = source.load(ws) else {
                ws.notice(format!("{path} {}, but {} names it.", source.absence(ws), source.origin));
                continue;
            };
            // Without the cause, which changes with every keystroke of whoever is fixing the file.
            if !source.is_guess() && (!data.problems.is_empty() && !source.file.is_in_dependency() || data.is_lost()) {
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
                self.tags.entry(naming::fold(text)).or_default().push(Slot { file, entry, name });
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
}

impl Catalogue {
    pub fn source_of(&self, entry: &DataEntry) -> Option<&DataSource> {
        self.listed.files.iter().map(|(source, _)| source).find(|source| source.file == entry.location.file)
    }

    /// Whether the editor's own server already shows an entry in this file.
    pub fn is_shown_by_editor(&self, file: &FilePath, entry: &DataEntry) -> bool {
        let Some(source) = self.source_of(entry).filter(|source| source.is_read_by_editor) else { return false };
        // The HTML server has no CSS data, not even for `<style>`.
        let served: &[&str] =
            if source.format == DataFormat::HtmlData { &["html", "htm", "xhtml"] } else { &["css", "scss", "less"] };
        file.extension().is_some_and(|extension| served.iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    pub fn tag(&self, used: &TagUse) -> Vec<&Arc<Tag>> {
        let tag_in = |slot: &Slot| &self.listed.files[slot.file].1.tags[slot.entry];
        let named = self.listed.tags.get(&naming::fold(&used.name)).into_iter().flatten().filter(|slot| {
            let tag = tag_in(slot);
            naming::names_tag(&used.name, used.names(), &tag.entry.names()[slot.name], tag.is_component)
        });
        let matched =
            self.listed.tag_patterns.iter().filter(|slot| matches_expression(&tag_in(slot).entry, &used.name));
        let is_visible = |slot: &&Slot| {
            used.local.as_ref().is_none_or(|module| self.listed.files[slot.file].0.describes_module(module))
        };
        let own = self.own.tags.iter().filter(|tag| tag.entry.name.eq_ignore_ascii_case(&used.name));
        let mut found: Vec<_> = own.chain(named.chain(matched).filter(is_visible).map(tag_in)).collect();
        found.dedup_by(|a, b| Arc::ptr_eq(a, b));
        found.sort_by_key(|tag| tag.is_extension);
        found
    }

    pub fn global_attributes(&self) -> impl Iterator<Item = &Arc<Attribute>> {
        self.listed.files.iter().flat_map(|(_, data)| &data.global_attributes)
    }

    pub fn attribute(&self, ws: &Snapshot, used: &AttributeUse) -> Vec<Arc<Attribute>> {
        let tags = self.tag(&used.tag);
        let own: Vec<_> = tags.iter().flat_map(|tag| super::formats::attributes_of(ws, tag)).collect();
        let find = |kind: AttributeKind, name: &str| -> Vec<_> {
            let is_loose =
                matches!(kind, AttributeKind::Property | AttributeKind::Event) || is_loosely_spelled(&used.tag, &tags);
            let is_it =
                |attribute: &&Arc<Attribute>| attribute.kind == kind && has_name(&attribute.entry, name, is_loose);
            own.iter().chain(self.global_attributes()).filter(is_it).cloned().collect()
        };
        let names = if used.binding == Binding::Model { model_names(&tags) } else { vec![used.name.as_str()] };
        let has_handlers = used.tag.dialect.rules().event_prefix == Some("on") && used.binding == Binding::Plain;
        let event = used.name.strip_prefix("on").filter(|_| has_handlers).map(|name| (AttributeKind::Event, name));
        let readings =
            names.iter().flat_map(|name| naming::kinds_of(used.binding).iter().map(move |kind| (*kind, *name)));
        readings.chain(event).map(|(kind, name)| find(kind, name)).find(|found| !found.is_empty()).unwrap_or_default()
    }

    pub fn styles(&self) -> impl Iterator<Item = &Arc<Style>> {
        self.own.styles.iter().chain(self.listed.files.iter().flat_map(|(_, data)| &data.styles))
    }

    /// The entries for a name in a stylesheet. Of several, the first is the one that counts.
    pub fn style(&self, used: &StyleUse) -> Vec<&Arc<Style>> {
        let slots = self.listed.styles.get(&style_key(&used.name)).into_iter().flatten();
        let named = slots.map(|slot| &self.listed.files[slot.file].1.styles[slot.entry]);
        let own = self.own.styles.iter().filter(|style| style.entry.name == used.name);
        let mut found: Vec<_> = own.chain(named).filter(|style| fits(style, used.kind, &used.at_rule)).collect();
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
    used.names() == TagNames::Registered || tags.iter().any(|tag| tag.is_component)
}

/// The props that a two-way binding without a name may give.
pub fn model_names<'a>(tags: &[&'a Arc<Tag>]) -> Vec<&'a str> {
    tags.iter().filter_map(|tag| tag.model.as_deref()).chain(["modelValue", "value"]).collect()
}

fn has_name(entry: &DataEntry, written: &str, is_loose: bool) -> bool {
    let is_same = |name: &SmolStr| {
        if is_loose { naming::folds_alike(name, written) } else { name.eq_ignore_ascii_case(written) }
    };
    entry.names().iter().any(is_same) || matches_expression(entry, written)
}

fn matches_expression(entry: &DataEntry, written: &str) -> bool {
    entry.expressions().iter().any(|expression| expression.is_match(written))
}

/// Only custom properties tell capitals apart. Some data writes `:is()` for `:is`.
fn style_key(name: &str) -> SmolStr {
    let name = name.trim_end_matches("()");
    if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase().into() }
}
