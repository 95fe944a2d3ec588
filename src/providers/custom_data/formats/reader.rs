//! Reads the fields of entries, and notes each one that has the wrong shape.

use smol_str::SmolStr;

use crate::providers::custom_data::model::{
    BrowserSupport, Data, DataEntry, DataProblem, Description, Support, WebLink,
};
use crate::syntax::json::{Json, JsonValue};
use crate::text::{Span, limits, names, one_line};
use crate::workspace::{FilePath, Location};

pub struct DataReader {
    file: FilePath,
    /// Where the file ends. A repaired text goes on with the brackets that it lacked.
    pub end: u32,
    pub data: Data,
}

impl DataReader {
    pub fn new(file: &FilePath) -> Self {
        Self { file: file.clone(), end: u32::MAX, data: Data::default() }
    }

    pub fn file(&self) -> &FilePath {
        &self.file
    }

    pub fn at(&self, span: Span) -> Location {
        self.file.at(Span { start: span.start.min(self.end), end: span.end.min(self.end) })
    }

    /// The place of a value, without a string's quotes.
    pub fn place(&self, json: &Json) -> Location {
        self.at(if json.as_str().is_some() { json.span.shrink(1, 1) } else { json.span })
    }

    pub fn refuse(&mut self, span: Span, message: String) {
        if self.data.problems.len() < limits::DATA_PROBLEMS {
            self.data.problems.push(DataProblem { location: self.at(span), message });
        }
    }

    pub fn expected(&mut self, found: &Json, subject: &str, wanted: &str) {
        let (kind, span) = match found.value {
            JsonValue::Null => ("empty", found.span),
            JsonValue::Bool(_) => ("a boolean", found.span),
            JsonValue::Number(_) => ("a number", found.span),
            JsonValue::String(_) => ("a string", found.span),
            JsonValue::Array(_) => ("a list", opening(found)),
            JsonValue::Object(_) => ("an object", opening(found)),
        };
        self.refuse(span, format!("{subject} must be {wanted}, but is {kind}."));
    }

    /// Reports a misspelled section, or a file of another format: both would load nothing in silence.
    pub fn expect_sections(&mut self, root: &Json, sections: &[&str]) {
        let has_section = sections.iter().any(|section| !root.get(section).is_null());
        let is_known = |key: &str| sections.contains(&key) || matches!(key, "version" | "$schema");
        for member in root.members().iter().filter(|member| !is_known(&member.key)) {
            if let Some(meant) = names::nearest(&member.key, sections.iter().copied()).first() {
                self.refuse(member.key_span, format!("`{}` is not read. Did you mean `{meant}`?", member.key));
            } else if !has_section {
                let message = format!("Nothing is loaded, as this file has no `{}`.", sections.join("` or `"));
                return self.refuse(member.key_span, message);
            }
        }
    }

    /// The objects in the list under `key`.
    pub fn objects<'a>(&mut self, parent: &'a Json, key: &str) -> Vec<&'a Json> {
        let list = parent.get(key);
        if !matches!(list.value, JsonValue::Array(_) | JsonValue::Null) {
            self.expected(list, &format!("`{key}`"), "a list");
            return Vec::new();
        }
        let (objects, others): (Vec<_>, Vec<_>) =
            list.items().iter().partition(|item| matches!(item.value, JsonValue::Object(_)));
        others.into_iter().for_each(|item| self.expected(item, &format!("An entry of `{key}`"), "an object"));
        objects
    }

    /// What `read` makes of each object in the list under `key`.
    pub fn each<T>(&mut self, parent: &Json, key: &str, mut read: impl FnMut(&mut Self, &Json) -> Option<T>) -> Vec<T> {
        self.objects(parent, key).into_iter().filter_map(|item| read(self, item)).collect()
    }

    /// Empty if it is absent.
    pub fn text(&mut self, parent: &Json, key: &str) -> SmolStr {
        let json = parent.get(key);
        match &json.value {
            JsonValue::String(text) => return text.clone(),
            JsonValue::Null => {}
            _ => self.expected(json, &format!("`{key}`"), "a string"),
        }
        SmolStr::default()
    }

    pub fn flag(&mut self, parent: &Json, key: &str) -> bool {
        let json = parent.get(key);
        if !matches!(json.value, JsonValue::Bool(_) | JsonValue::Null) {
            self.expected(json, &format!("`{key}`"), "true or false");
        }
        json.value == JsonValue::Bool(true)
    }

    /// An entry with the name under `key`, a description and any word of deprecation.
    pub fn entry(&mut self, json: &Json, key: &str, is_markdown: bool) -> Option<DataEntry> {
        let name = json.get(key);
        match name.as_str() {
            Some(text) => Some(self.described(DataEntry::new(text, self.place(name)), json, is_markdown)),
            None => {
                match name.is_null() {
                    true => self.refuse(opening(json), format!("This entry is ignored, as it has no `{key}`.")),
                    false => self.expected(name, &format!("`{key}`"), "a string"),
                }
                None
            }
        }
    }

    pub fn described(&mut self, entry: DataEntry, json: &Json, is_markdown: bool) -> DataEntry {
        let description = match json.get("description") {
            marked @ Json { value: JsonValue::Object(_), .. } => Description {
                text: self.text(marked, "value"),
                is_markdown: marked.get("kind").as_str() == Some("markdown"),
            },
            _ => Description { text: self.text(json, "description"), is_markdown },
        };
        let deprecated = ["deprecated", "obsolete"].into_iter().find_map(|key| match &json.get(key).value {
            JsonValue::Bool(true) => Some(SmolStr::default()),
            JsonValue::String(reason) if !reason.is_empty() => Some(reason.clone()),
            _ => None,
        });
        DataEntry { description, deprecated, ..entry }
    }

    /// The address of an entry's web page.
    pub fn page(&mut self, json: &Json, key: &str) -> Vec<WebLink> {
        let address = self.text(json, key);
        Vec::from_iter((!address.is_empty()).then(|| WebLink { label: SmolStr::new_static("Documentation"), address }))
    }

    /// The entry, if its name can be typed. Otherwise that is a problem.
    pub fn writable(&mut self, entry: DataEntry) -> Option<DataEntry> {
        if is_writable(&entry.name) {
            return Some(entry);
        }
        let message = format!("This entry is ignored, as `{}` cannot be written as a name.", one_line(&entry.name));
        self.refuse(entry.location.span, message);
        None
    }

    /// An entry of HTML or CSS custom data, with its references and its support by browsers.
    pub fn custom_entry(&mut self, json: &Json, is_markdown: bool) -> Option<DataEntry> {
        let entry = self.entry(json, "name", is_markdown)?;
        let links = self.each(json, "references", |reader, reference| {
            Some(WebLink { label: reader.text(reference, "name"), address: reader.text(reference, "url") })
        });
        let status = json.get("status");
        let support = Support {
            status: status.as_str().filter(|status| *status != "standard").map(SmolStr::new),
            browsers: json.get("browsers").strings().map(SmolStr::new).collect(),
            baseline: baseline(status, "baseline").or_else(|| baseline(json.get("baseline"), "status")),
        };
        Some(DataEntry { links, support: (support != Support::default()).then(|| support.into()), ..entry })
    }

    pub fn custom_version(&mut self, root: &Json) {
        let version = root.get("version");
        if !version.is_null() && ![1.0, 1.1].map(JsonValue::Number).contains(&version.value) {
            self.refuse(version.span, "`version` must be the number 1 or 1.1. The file is read as 1.1.".into());
        }
    }
}

pub fn is_writable(name: &str) -> bool {
    !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control() || "\"'`<>=".contains(c))
}

/// A string, number or boolean as it is written in markup.
pub fn scalar(json: &Json) -> Option<SmolStr> {
    match &json.value {
        JsonValue::String(text) => Some(text.clone()),
        JsonValue::Number(number) => Some(number.to_string().into()),
        JsonValue::Bool(value) => Some(value.to_string().into()),
        _ => None,
    }
}

/// The bracket, so that a problem does not underline a whole entry.
fn opening(json: &Json) -> Span {
    Span { start: json.span.start, end: json.span.start + 1 }
}

fn baseline(json: &Json, key: &str) -> Option<BrowserSupport> {
    let date = |key| scalar(json.get(key)).unwrap_or_default();
    match scalar(json.get(key))?.as_str() {
        "false" => Some(BrowserSupport::Limited),
        "low" => Some(BrowserSupport::Newly { since: date("baseline_low_date") }),
        "high" => Some(BrowserSupport::Widely { since: date("baseline_high_date") }),
        _ => None,
    }
}
