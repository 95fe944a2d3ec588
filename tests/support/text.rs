//! UTF-16 positions, worked out apart from the server's own line index.

use serde_json::{Value, json};

pub fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn offset(text: &str, position: &Value) -> usize {
    let (line, column) = pair(position);
    let mut start = 0;
    for _ in 0..line {
        let Some(end) = text[start..].find(['\r', '\n']) else { return text.len() };
        start += end + if text[start + end..].starts_with("\r\n") { 2 } else { 1 };
    }
    let mut units = 0;
    let within = text[start..].chars().take_while(|c| {
        units += c.len_utf16() as u64;
        units <= column && !matches!(c, '\r' | '\n')
    });
    start + within.map(char::len_utf8).sum::<usize>()
}

pub fn pair(position: &Value) -> (u64, u64) {
    (position["line"].as_u64().unwrap(), position["character"].as_u64().unwrap())
}

pub fn edited(text: &str, edits: &[Value]) -> String {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| pair(&edit["range"]["start"]));
    edits.iter().rev().fold(text.to_owned(), |mut result, edit| {
        let range = offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
        result
    })
}

/// An array's items, a lone value as one, and nothing for `null`.
pub fn items(value: &Value) -> Vec<Value> {
    match value {
        Value::Array(items) => items.clone(),
        Value::Null => Vec::new(),
        _ => vec![value.clone()],
    }
}
