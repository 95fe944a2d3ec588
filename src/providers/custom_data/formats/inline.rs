//! Custom data that stands in a setting itself, where entries may be keyed by name.

use crate::syntax::json::{Json, JsonValue, Member};
use crate::text::Span;

const LISTS: [&str; 9] = [
    "tags",
    "attributes",
    "globalAttributes",
    "values",
    "valueSets",
    "properties",
    "atDirectives",
    "pseudoClasses",
    "pseudoElements",
];

/// `{ "tags": { "x-dial": {} } }` as `{ "tags": [{ "name": "x-dial" }] }`. The parser bounds the depth.
pub fn with_lists(json: &Json) -> Json {
    let member = |own: &Member| {
        let value = if LISTS.contains(&own.key.as_str()) { as_list(&own.value) } else { own.value.clone() };
        Member { key: own.key.clone(), key_span: own.key_span, value }
    };
    Json { span: json.span, value: JsonValue::Object(json.members().iter().map(member).collect()) }
}

fn as_list(json: &Json) -> Json {
    let keyed = json.members().iter().map(|Member { key, key_span, value }| {
        let with_quotes = Span { start: key_span.start.saturating_sub(1), end: key_span.end + 1 };
        let span = if key_span.is_empty() { *key_span } else { with_quotes };
        named(Json { span, value: JsonValue::String(key.clone()) }, value)
    });
    let listed = json.items().iter().filter(|_| matches!(json.value, JsonValue::Array(_)));
    let listed = listed.map(|item| if item.as_str().is_some() { named(item.clone(), item) } else { with_lists(item) });
    Json { span: json.span, value: JsonValue::Array(keyed.chain(listed).collect()) }
}

fn named(name: Json, entry: &Json) -> Json {
    let mut members = with_lists(entry).members().to_vec();
    members.push(Member { key: "name".into(), key_span: name.span, value: name });
    Json { span: entry.span, value: JsonValue::Object(members) }
}
