//! The entries that a mention stands for, and how they are shown.

use std::sync::Arc;

use super::catalogue::Catalogue;
use super::mentions::DataMention;
use super::model::{Attribute, AttributeKind, BrowserSupport, DataEntry, Description, Style, Support, Tag};
use crate::text::{Markdown, limits, one_line};
use crate::workspace::{FilePath, Snapshot};

const BROWSERS: [(&str, &str); 9] = [
    ("E", "Edge"),
    ("FF", "Firefox"),
    ("FFA", "Firefox for Android"),
    ("S", "Safari"),
    ("SM", "Safari on iOS"),
    ("C", "Chrome"),
    ("CA", "Chrome for Android"),
    ("IE", "IE"),
    ("O", "Opera"),
];

/// All that the data says of one thing, in order of precedence.
#[derive(Clone)]
pub enum Meaning {
    Tag(Vec<Arc<Tag>>),
    Attribute(Vec<Arc<Attribute>>),
    Style(Vec<Arc<Style>>),
    Value(Vec<DataEntry>),
}

impl DataMention {
    pub fn catalogue(&self, ws: &Snapshot, file: &FilePath) -> Catalogue {
        match self {
            DataMention::Style(used) => Catalogue::for_style(ws, file, used),
            DataMention::StyleValue(..) | DataMention::Entry(_) => Catalogue::for_styles(ws, file),
            DataMention::Tag(tag) => Catalogue::for_tag(ws, file, tag),
            DataMention::Attribute(used) => Catalogue::for_tag(ws, file, &used.tag),
            DataMention::Value(used, _) => Catalogue::for_tag(ws, file, &used.tag),
        }
    }

    pub fn meaning(&self, ws: &Snapshot, catalogue: &Catalogue) -> Meaning {
        match self {
            DataMention::Tag(tag) => Meaning::Tag(catalogue.tag(tag).into_iter().cloned().collect()),
            DataMention::Attribute(used) => Meaning::Attribute(catalogue.attribute(ws, used)),
            DataMention::Style(used) => Meaning::Style(catalogue.style(used).into_iter().cloned().collect()),
            DataMention::Value(used, name) => {
                let attributes = catalogue.attribute(ws, used);
                let values = attributes.iter().flat_map(|attribute| attribute.values());
                Meaning::Value(values.filter(|value| value.name == *name).cloned().collect())
            }
            DataMention::StyleValue(used, name) => {
                let values = catalogue.style(used).into_iter().take(1).flat_map(|style| &style.values);
                let is_it = |value: &&DataEntry| value.name.trim_end_matches("()").eq_ignore_ascii_case(name);
                Meaning::Value(values.filter(is_it).cloned().collect())
            }
            DataMention::Entry(_) => Meaning::Value(Vec::new()),
        }
    }
}

impl Meaning {
    pub fn entries(&self) -> Vec<&DataEntry> {
        match self {
            Meaning::Tag(tags) => tags.iter().map(|tag| &tag.entry).collect(),
            Meaning::Attribute(attributes) => attributes.iter().map(|attribute| &attribute.entry).collect(),
            Meaning::Style(styles) => styles.iter().map(|style| &style.entry).collect(),
            Meaning::Value(values) => values.iter().collect(),
        }
    }

    /// Markup entries add up, while a later style entry of the same name says nothing.
    fn counted(&self) -> Vec<&DataEntry> {
        let mut entries = self.entries();
        entries.truncate(if matches!(self, Meaning::Style(_)) { 1 } else { usize::MAX });
        entries
    }

    pub fn deprecation(&self) -> Option<&DataEntry> {
        self.counted().into_iter().find(|entry| entry.is_deprecated())
    }

    pub fn is_shown_by_editor(&self, catalogue: &Catalogue, file: &FilePath) -> bool {
        self.entries().iter().any(|entry| catalogue.is_shown_by_editor(file, entry))
    }

    /// Each part comes from the first entry that has it. `name` is how the user writes the thing.
    pub fn show(&self, name: &str) -> Markdown {
        let entries = self.counted();
        let mut shown = Markdown::new();
        if entries.is_empty() {
            return shown;
        }
        self.signature(name, &mut shown);
        if let Some(status) = entries.iter().find_map(|entry| entry.status()) {
            let advice = if status == "experimental" { "Use it with care." } else { "Avoid using it." };
            shown.text(&format!("This is {}. {advice}", one_line(status))).paragraph();
        }
        if let Some(reason) = entries.iter().find_map(|entry| entry.deprecated.as_ref()) {
            shown.foreign(&format!("**Deprecated.** {reason}"));
        }
        match entries.iter().map(|entry| &entry.description).find(|description| !description.text.trim().is_empty()) {
            Some(Description { text, is_markdown: true }) => shown.foreign(text),
            Some(Description { text, .. }) => {
                shown.text(text[..text.floor_char_boundary(limits::DESCRIPTION_BYTES)].trim())
            }
            None => &mut shown,
        };
        self.facts(&mut shown);
        entries.iter().find_map(|entry| entry.support.as_deref()).inspect(|support| show_support(support, &mut shown));
        let links = entries.iter().map(|entry| &entry.links).find(|links| !links.is_empty());
        shown.paragraph();
        for (index, link) in links.into_iter().flatten().enumerate() {
            let label = if link.label.is_empty() { &link.address } else { &link.label };
            shown.text(if index == 0 { "" } else { " | " }).link(label, &link.address);
        }
        shown
    }

    fn signature(&self, name: &str, shown: &mut Markdown) {
        match self {
            Meaning::Tag(_) => shown.code_block("html", &format!("<{name}>")),
            Meaning::Attribute(attributes) => {
                let kind = match attributes[0].kind {
                    AttributeKind::Attribute => "",
                    AttributeKind::Property => "(property) ",
                    AttributeKind::Event => "(event) ",
                    AttributeKind::Slot => "(slot) ",
                };
                let typed = type_of(attributes).map(|text| format!(": {text}")).unwrap_or_default();
                shown.code_block("ts", &format!("{kind}{name}{typed}"))
            }
            Meaning::Style(_) => shown.code_block("css", name),
            Meaning::Value(_) => shown.code(name).paragraph(),
        };
    }

    fn facts(&self, shown: &mut Markdown) {
        let mut fact = |label: &str, code: &str| {
            if !code.is_empty() {
                shown.paragraph().text(label).code(&one_line(code));
            }
        };
        let remark = match self {
            Meaning::Tag(tags) => tags.iter().any(|tag| tag.is_void).then_some("It has no closing tag."),
            Meaning::Attribute(attributes) => {
                let default = attributes.iter().map(|attribute| &attribute.default).find(|default| !default.is_empty());
                fact("Default: ", default.map_or("", |default| default.trim_matches('`')));
                attributes.iter().any(|attribute| attribute.is_required).then_some("Required.")
            }
            Meaning::Style(styles) => {
                let Style { syntax, restrictions, at_rule, .. } = &*styles[0];
                fact("Syntax: ", syntax);
                fact("Takes: ", &if syntax.is_empty() { restrictions.join(", ") } else { String::new() });
                fact("Used in: ", at_rule);
                None
            }
            Meaning::Value(_) => None,
        };
        remark.inspect(|remark| _ = shown.paragraph().text(remark));
    }
}

pub fn type_of(attributes: &[Arc<Attribute>]) -> Option<&str> {
    attributes.iter().map(|attribute| attribute.type_text.as_str()).find(|text| !text.is_empty())
}

fn show_support(support: &Support, shown: &mut Markdown) {
    if let Some(baseline) = &support.baseline {
        let (availability, since) = match baseline {
            BrowserSupport::Limited => ("limited availability", ""),
            BrowserSupport::Newly { since } => ("newly available", since.as_str()),
            BrowserSupport::Widely { since } => ("widely available", since.as_str()),
        };
        let since = if since.is_empty() { String::new() } else { format!(" since {}", one_line(since)) };
        shown.paragraph().text(&format!("Baseline: {availability}{since}"));
    }
    if !support.browsers.is_empty() {
        let browsers: Vec<_> = support.browsers.iter().map(|code| browser(code)).collect();
        shown.paragraph().text(&format!("Browsers: {}", one_line(&browsers.join(", "))));
    }
}

/// `FF20` as "Firefox 20".
fn browser(code: &str) -> String {
    let version = code.trim_start_matches(|c: char| c.is_ascii_uppercase());
    match BROWSERS.iter().find(|(known, _)| code.strip_suffix(version) == Some(known)) {
        Some((_, name)) => format!("{name} {version}").trim_end().to_owned(),
        None => code.to_owned(),
    }
}
