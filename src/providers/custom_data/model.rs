//! What every format is read into.

use std::sync::Arc;

use regex::Regex;
use smol_str::SmolStr;

use crate::workspace::{FilePath, Location};

/// The contents of one data file.
#[derive(Default)]
pub struct Data {
    pub tags: Vec<Arc<Tag>>,
    pub global_attributes: Vec<Arc<Attribute>>,
    /// Attributes that only a tag of another file can claim, under the keys that it knows them by.
    pub loose_attributes: Vec<(SmolStr, Arc<Attribute>)>,
    pub styles: Vec<Arc<Style>>,
    pub problems: Vec<DataProblem>,
}

#[derive(Clone, Debug)]
pub struct DataProblem {
    pub location: Location,
    /// A whole sentence.
    pub message: String,
}

/// What tags, attributes, values and style entries have in common.
#[derive(Clone)]
pub struct DataEntry {
    pub name: SmolStr,
    /// Of the name.
    pub location: Location,
    pub description: Description,
    pub links: Vec<WebLink>,
    /// The reason, which may be empty.
    pub deprecated: Option<SmolStr>,
    pub support: Option<Box<Support>>,
    /// With a pattern, the name is only a caption.
    pub pattern: Option<Box<EntryPattern>>,
}

#[derive(Clone, Default)]
pub struct Description {
    pub text: SmolStr,
    pub is_markdown: bool,
}

#[derive(Clone)]
pub struct WebLink {
    pub label: SmolStr,
    pub address: SmolStr,
}

#[derive(Clone, Default, PartialEq)]
pub struct Support {
    /// `experimental`, `nonstandard` or `obsolete`.
    pub status: Option<SmolStr>,
    /// Codes such as `FF20`.
    pub browsers: Vec<SmolStr>,
    pub baseline: Option<BrowserSupport>,
}

#[derive(Clone, PartialEq)]
pub enum BrowserSupport {
    Limited,
    Newly { since: SmolStr },
    Widely { since: SmolStr },
}

#[derive(Clone, Default)]
pub struct EntryPattern {
    pub names: Vec<SmolStr>,
    pub expressions: Vec<Regex>,
}

#[derive(Clone)]
pub struct Tag {
    pub entry: DataEntry,
    pub attributes: Vec<Arc<Attribute>>,
    pub is_void: bool,
    /// Whether it is a Vue component, which has a kebab-case and a PascalCase name.
    pub is_component: bool,
    /// Whether it only adds to a tag that is declared elsewhere.
    pub is_extension: bool,
    /// The prop that a bare `v-model` gives.
    pub model: Option<SmolStr>,
    pub source: Option<Box<SourceReference>>,
    /// What these give is not among `attributes`, since it takes other packages' manifests.
    pub foreign_bases: Vec<ForeignClass>,
}

/// A superclass or a mixin in another package.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ForeignClass {
    /// The manifest that names it.
    pub from: FilePath,
    pub package: SmolStr,
    pub module: SmolStr,
    pub name: SmolStr,
}

/// Where data says that a tag is implemented.
#[derive(Clone)]
pub struct SourceReference {
    pub module: SmolStr,
    /// The exported name; it may be empty.
    pub symbol: SmolStr,
    pub offset: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeKind {
    Attribute,
    /// Of the element's object, so that only a binding can set it.
    Property,
    Event,
    /// Named by a child: `slot="icon"`, `#icon`.
    Slot,
}

#[derive(Clone)]
pub struct Attribute {
    pub entry: DataEntry,
    pub kind: AttributeKind,
    pub type_text: SmolStr,
    pub default: SmolStr,
    pub is_required: bool,
    /// Whether it is written without a value.
    pub is_flag: bool,
    pub own_values: Vec<DataEntry>,
    pub value_set: Option<Arc<[DataEntry]>>,
    /// `None` if the values are only suggestions.
    pub accepts: Option<Accepts>,
}

/// What an attribute takes besides its listed values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Accepts {
    pub anything: bool,
    pub numbers: bool,
    pub booleans: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StyleKind {
    Property,
    AtRule,
    /// A property of one at-rule, or a feature in its prelude.
    Descriptor,
    /// A pseudo-class or pseudo-element, whose name has its colons.
    Pseudo,
    /// What stands in `::part()`.
    Part,
    /// What stands in `:state()`.
    State,
}

pub struct Style {
    pub entry: DataEntry,
    pub kind: StyleKind,
    pub syntax: SmolStr,
    /// Kinds of value, such as `color`.
    pub restrictions: Vec<SmolStr>,
    pub values: Vec<DataEntry>,
    /// The at-rule that it belongs in, with its `@`.
    pub at_rule: SmolStr,
    /// From 0 to 100.
    pub relevance: u8,
}

impl Data {
    /// Whether mistakes left nothing of the file.
    pub fn is_lost(&self) -> bool {
        let counts = [self.tags.len(), self.global_attributes.len(), self.loose_attributes.len(), self.styles.len()];
        !self.problems.is_empty() && counts == [0; 4]
    }
}

impl DataEntry {
    pub fn new(name: impl Into<SmolStr>, location: Location) -> Self {
        Self {
            name: name.into(),
            location,
            description: Description::default(),
            links: Vec::new(),
            deprecated: None,
            support: None,
            pattern: None,
        }
    }

    /// The names that can be listed.
    pub fn names(&self) -> &[SmolStr] {
        self.pattern.as_ref().map_or(std::slice::from_ref(&self.name), |pattern| &pattern.names)
    }

    pub fn expressions(&self) -> &[Regex] {
        self.pattern.as_ref().map_or(&[], |pattern| &pattern.expressions)
    }

    pub fn status(&self) -> Option<&str> {
        self.support.as_ref()?.status.as_deref()
    }

    pub fn is_deprecated(&self) -> bool {
        self.deprecated.is_some() || self.status() == Some("obsolete")
    }
}

impl Tag {
    pub fn new(entry: DataEntry, attributes: impl IntoIterator<Item = Attribute>) -> Self {
        let attributes = attributes.into_iter().map(Arc::new).collect();
        Self {
            entry,
            attributes,
            is_void: false,
            is_component: false,
            is_extension: false,
            model: None,
            source: None,
            foreign_bases: Vec::new(),
        }
    }
}

impl Attribute {
    pub fn new(entry: DataEntry, kind: AttributeKind) -> Self {
        Self {
            entry,
            kind,
            type_text: SmolStr::default(),
            default: SmolStr::default(),
            is_required: false,
            is_flag: false,
            own_values: Vec::new(),
            value_set: None,
            accepts: None,
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &DataEntry> {
        self.own_values.iter().chain(self.value_set.as_deref().unwrap_or_default())
    }
}

impl Style {
    pub fn new(entry: DataEntry, kind: StyleKind) -> Self {
        Self {
            entry,
            kind,
            syntax: SmolStr::default(),
            restrictions: Vec::new(),
            values: Vec::new(),
            at_rule: SmolStr::default(),
            relevance: 50,
        }
    }
}
