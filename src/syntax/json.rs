//! JSON with comments and trailing commas, read into values that remember their place.

use jsonc_parser::ast::{ObjectPropName, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions};
use smol_str::SmolStr;

use crate::text::Span;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Json {
    pub span: Span,
    pub value: JsonValue,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum JsonValue {
    #[default]
    Null,
    Bool(bool),
    Number(f64),
    String(SmolStr),
    Array(Vec<Json>),
    Object(Vec<Member>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub key: SmolStr,
    /// Without its quotes.
    pub key_span: Span,
    pub value: Json,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct JsonError {
    pub span: Span,
    pub message: String,
}

static NULL: Json = Json { span: Span { start: 0, end: 0 }, value: JsonValue::Null };

impl Json {
    /// An empty text is `null`.
    pub fn parse(text: &str) -> Result<Json, JsonError> {
        let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let base = (text.len() - body.len()) as u32;
        read(body, base)
    }

    /// The member of that name, or `null`, so that lookups chain. Of two members the last wins.
    pub fn get(&self, key: &str) -> &Json {
        self.members().iter().rfind(|member| member.key == key).map_or(&NULL, |member| &member.value)
    }

    pub fn is_null(&self) -> bool {
        self.value == JsonValue::Null
    }

    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            JsonValue::String(text) => Some(text),
            _ => None,
        }
    }

    /// Empty unless this is an object.
    pub fn members(&self) -> &[Member] {
        match &self.value {
            JsonValue::Object(members) => members,
            _ => &[],
        }
    }

    /// An array's items, or a lone value as a list of one. Empty for `null`.
    pub fn items(&self) -> &[Json] {
        match &self.value {
            JsonValue::Array(items) => items,
            JsonValue::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// A string, or the strings of an array.
    pub fn strings(&self) -> impl Iterator<Item = &str> {
        self.items().iter().filter_map(Json::as_str)
    }

    pub fn to_serde(&self) -> serde_json::Value {
        match &self.value {
            JsonValue::Null => serde_json::Value::Null,
            JsonValue::Bool(value) => (*value).into(),
            JsonValue::Number(number) if number.fract() == 0.0 => (*number as i64).into(),
            JsonValue::Number(number) => (*number).into(),
            JsonValue::String(text) => text.as_str().into(),
            JsonValue::Array(items) => items.iter().map(Json::to_serde).collect(),
            JsonValue::Object(members) => members.iter().map(|m| (m.key.as_str(), m.value.to_serde())).collect(),
        }
    }

    /// A value that stands in no file, so that all its spans are empty.
    pub fn from_serde(value: &serde_json::Value) -> Json {
        use serde_json::Value;
        let member = |(key, value): (&String, _)| Member {
            key: key.into(),
            key_span: Span::default(),
            value: Json::from_serde(value),
        };
        let value = match value {
            Value::Null => JsonValue::Null,
            Value::Bool(value) => JsonValue::Bool(*value),
            Value::Number(number) => JsonValue::Number(number.as_f64().unwrap_or_default()),
            Value::String(text) => JsonValue::String(text.into()),
            Value::Array(items) => JsonValue::Array(items.iter().map(Json::from_serde).collect()),
            Value::Object(members) => JsonValue::Object(members.iter().map(member).collect()),
        };
        Json { span: Span::default(), value }
    }
}

/// `base` is where the text starts in its file.
fn read(text: &str, base: u32) -> Result<Json, JsonError> {
    let options = ParseOptions { allow_missing_commas: false, ..ParseOptions::default() };
    match jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options) {
        Ok(parsed) => Ok(parsed.value.map(|value| lower(value, base)).unwrap_or_default()),
        Err(error) => Err(JsonError {
            span: Span::new(error.range().start, error.range().end).shift(base),
            message: error.kind().to_string(),
        }),
    }
}

/// The parser bounds nesting, and so this recursion.
fn lower(value: Value<'_>, base: u32) -> Json {
    let span = Span::new(value.start(), value.end()).shift(base);
    let value = match value {
        Value::NullKeyword(_) => JsonValue::Null,
        Value::BooleanLit(literal) => JsonValue::Bool(literal.value),
        Value::NumberLit(literal) => JsonValue::Number(literal.value.parse().unwrap_or_default()),
        Value::StringLit(literal) => JsonValue::String(literal.value.into()),
        Value::Array(array) => JsonValue::Array(array.elements.into_iter().map(|item| lower(item, base)).collect()),
        Value::Object(object) => {
            let members = object.properties.into_iter().map(|property| {
                let quote = usize::from(matches!(property.name, ObjectPropName::String(_)));
                Member {
                    key: property.name.as_str().into(),
                    key_span: Span::new(property.name.start(), property.name.end()).shrink(quote, quote).shift(base),
                    value: lower(property.value, base),
                }
            });
            JsonValue::Object(members.collect())
        }
    };
    Json { span, value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_trailing_commas_and_a_mark_are_allowed() {
        let text = "\u{FEFF}{ // note\n \"a/*\": [\"x\",], }";
        let json = Json::parse(text).unwrap();
        assert_eq!(json.get("a/*").strings().collect::<Vec<_>>(), ["x"]);
        assert_eq!(json.members()[0].key_span.of(text), "a/*");
    }

    #[test]
    fn deep_nesting_is_an_error() {
        let parse = || Json::parse(&"[".repeat(100_000)).unwrap_err().message;
        let thread = std::thread::Builder::new().stack_size(crate::text::limits::STACK_BYTES);
        assert!(thread.spawn(parse).unwrap().join().unwrap().contains("nesting"));
    }
}
