//! YAML, read into the shape of JSON. Every scalar is a string, and an alias is `null`.

use saphyr_parser::{Event, Parser};

use super::json::{Json, JsonValue, Member};
use crate::text::Span;
use crate::text::limits::NESTING_DEPTH;

/// The first document, as far as it is valid.
pub fn parse(text: &str) -> Json {
    let start = text.len() - text.trim_start_matches('\u{FEFF}').len();
    // The parser counts characters.
    let offsets: Vec<usize> = text[start..].char_indices().map(|(at, _)| start + at).collect();
    let offset = |index: usize| offsets.get(index).copied().unwrap_or(text.len());
    // Each open collection, with what it holds so far: for a mapping, keys and values in turn.
    let mut open: Vec<(bool, Span, Vec<Json>)> = vec![(false, Span::default(), Vec::new())];
    for (event, place) in Parser::new_from_str(&text[start..]).map_while(Result::ok) {
        let span = Span::new(offset(place.start.index()), offset(place.end.index()).max(offset(place.start.index())));
        match event {
            Event::MappingStart(..) | Event::SequenceStart(..) if open.len() > NESTING_DEPTH => break,
            Event::MappingStart(..) => open.push((true, span, Vec::new())),
            Event::SequenceStart(..) => open.push((false, span, Vec::new())),
            Event::MappingEnd | Event::SequenceEnd => close(&mut open),
            Event::Scalar(value, ..) => add(&mut open, Json { span, value: JsonValue::String(value.as_ref().into()) }),
            Event::Alias(_) => add(&mut open, Json { span, value: JsonValue::Null }),
            Event::DocumentEnd => break,
            _ => {}
        }
    }
    (1..open.len()).for_each(|_| close(&mut open));
    let top = open.pop().and_then(|(_, _, mut documents)| documents.pop());
    top.unwrap_or_default()
}

fn add(open: &mut [(bool, Span, Vec<Json>)], value: Json) {
    if let Some((_, _, values)) = open.last_mut() {
        values.push(value);
    }
}

fn close(open: &mut Vec<(bool, Span, Vec<Json>)>) {
    let Some((is_mapping, span, values)) = open.pop() else { return };
    let value = if is_mapping {
        let (mut values, mut members) = (values.into_iter(), Vec::new());
        while let Some((key, value)) = values.next().zip(values.next()) {
            members.push(Member { key: key.as_str().unwrap_or_default().into(), key_span: key.span, value });
        }
        JsonValue::Object(members)
    } else {
        JsonValue::Array(values)
    };
    add(open, Json { span, value });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_read_in_either_style() {
        let packages = |text| parse(text).get("packages").strings().map(str::to_owned).collect::<Vec<_>>();
        let block = "catalog:\n  - no\npackages:\r\n  # apps\n  - 'apps/*' # all\n\n  - \"!**/test\"\n  - libs/{a,b}\nother:\n  - no";
        assert_eq!(packages(block), ["apps/*", "!**/test", "libs/{a,b}"]);
        assert_eq!(packages("packages: [a/*,\n  'b'\n  ]\n"), ["a/*", "b"]);
        assert_eq!(packages("packages:\n  - a\nhalf: 'typed"), ["a"]);
    }

    #[test]
    fn a_key_is_placed_by_bytes() {
        let text = "\u{FEFF}# größe\ncatalog:\n  sieve: ^2";
        assert_eq!(parse(text).get("catalog").members()[0].key_span.of(text), "sieve");
    }
}
