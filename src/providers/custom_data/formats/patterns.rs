//! The patterns of web-types, which give one entry many names.

use regex::RegexBuilder;
use smol_str::{SmolStr, format_smolstr};

use super::reader::is_writable;
use crate::providers::custom_data::model::EntryPattern;
use crate::syntax::json::Json;
use crate::text::limits;

/// No name is this long, so a template that goes past it is dropped.
const LONGEST_NAME: usize = 256;

/// Spells patterns out, within limits that hold for a whole file.
pub struct Patterns<'a> {
    contributions: &'a Json,
    names_left: usize,
    expressions_left: usize,
}

impl<'a> Patterns<'a> {
    pub fn new(contributions: &'a Json) -> Self {
        Self { contributions, names_left: limits::PATTERN_NAMES, expressions_left: limits::PATTERN_EXPRESSIONS }
    }

    pub fn read(&mut self, json: &Json) -> EntryPattern {
        let mut pattern = EntryPattern::default();
        self.add(json, &mut pattern);
        pattern.names.retain(|name| is_writable(name));
        pattern
    }

    /// The JSON parser bounds nesting, and so this recursion.
    fn add(&mut self, json: &Json, pattern: &mut EntryPattern) {
        // An expression that needs more than the crate has, such as looking ahead, matches nothing.
        if let Some(expression) = json.as_str().or(json.get("regex").as_str()).filter(|_| self.expressions_left > 0) {
            self.expressions_left -= 1;
            let mut builder = RegexBuilder::new(&format!("^(?:{expression})$"));
            builder.case_insensitive(json.get("case-sensitive").to_serde() == false);
            pattern.expressions.extend(builder.size_limit(limits::PATTERN_EXPRESSION_BYTES).build());
        }
        json.get("or").items().iter().for_each(|alternative| self.add(alternative, pattern));
        if !json.get("template").is_null() || !json.get("items").is_null() {
            pattern.names.extend(self.spell(json));
        }
    }

    fn spell(&mut self, json: &Json) -> Vec<SmolStr> {
        let items = self.items(json.get("items"));
        let template = json.get("template").items();
        if template.is_empty() {
            return items;
        }
        let mut names = vec![SmolStr::default()];
        for part in template {
            let endings = match part.as_str() {
                // Where an editor should pause its completion.
                Some("$..." | "#...") => continue,
                Some(text) if text.starts_with("#item") => items.clone(),
                Some(text) => vec![text.into()],
                None if part.get("required").to_serde() == false => continue,
                None => self.spell(part),
            };
            let joined = names.iter().flat_map(|name| endings.iter().map(move |end| format_smolstr!("{name}{end}")));
            names = joined.take(self.names_left).filter(|name| name.len() <= LONGEST_NAME).collect();
            self.names_left -= names.len();
            if names.is_empty() {
                break;
            }
        }
        names
    }

    /// The names in the lists that paths such as `/html/icons` lead to.
    fn items(&mut self, paths: &Json) -> Vec<SmolStr> {
        let paths = paths.items().iter().filter_map(|path| path.as_str().or(path.get("path").as_str()));
        let list = |path: &str| path.split('/').filter(|key| !key.is_empty()).fold(self.contributions, Json::get);
        let entries = paths.flat_map(|path| list(path).items()).take(self.names_left);
        let plain = entries.filter(|entry| entry.get("pattern").is_null());
        let names: Vec<_> = plain.filter_map(|entry| entry.get("name").as_str()).map(SmolStr::new).collect();
        self.names_left -= names.len();
        names
    }
}
