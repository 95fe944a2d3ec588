//! Keeps the good entries of a file that is not valid JSON, as one being edited often is.

use crate::syntax::json::Json;
use crate::text::{Span, masked};

/// The text with each broken entry of an outermost list blanked, and with the commas between
/// entries and the brackets at the end that it lacks. Offsets stay put.
pub fn good_entries(text: &str) -> Option<String> {
    let mut owed = Vec::new();
    // Where the current entry starts, and how many brackets are open around it.
    let mut entry: Option<(usize, usize)> = None;
    let mut last_entry: Option<(Span, bool)> = None;
    let (mut blanks, mut commas) = (Vec::new(), Vec::new());
    for (at, byte) in punctuation(text.as_bytes()) {
        match (byte, last_entry.take()) {
            (b',', Some((_, false))) => blanks.push(Span::new(at, at + 1)),
            (b'{', Some((last, true))) if (last.end as usize) < at => commas.push(Span::new(at - 1, at)),
            _ => {}
        }
        match byte {
            b'{' | b'[' => {
                if byte == b'{' && entry.is_none() && owed.last() == Some(&']') {
                    entry = Some((at, owed.len()));
                }
                owed.push(if byte == b'{' { '}' } else { ']' });
            }
            b'}' | b']' => {
                owed.pop();
                if let Some((start, _)) = entry.take_if(|(_, depth)| *depth == owed.len()) {
                    let span = Span::new(start, at + 1);
                    let is_good = Json::parse(span.of(text)).is_ok();
                    blanks.extend((!is_good).then_some(span));
                    last_entry = Some((span, is_good));
                }
            }
            _ => {}
        }
    }
    if let Some((start, depth)) = entry {
        blanks.push(Span::new(start, text.len()));
        owed.truncate(depth);
    }
    let mut repaired = masked(&masked(text, blanks, b' '), commas, b',');
    repaired.extend(owed.iter().rev());
    (repaired != text).then_some(repaired)
}

/// Brackets and commas outside strings and comments. A string that is left open ends with its line.
fn punctuation(bytes: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = bytes.get(at..)?;
            at += match rest {
                [] => return None,
                [byte @ (b'{' | b'}' | b'[' | b']' | b','), ..] => {
                    at += 1;
                    return Some((at - 1, *byte));
                }
                [b'"', ..] => string_length(rest),
                [b'/', b'/', ..] => memchr::memchr2(b'\n', b'\r', rest)?,
                [b'/', b'*', ..] => memchr::memmem::find(rest, b"*/")? + 2,
                _ => 1,
            };
        }
    })
}

fn string_length(bytes: &[u8]) -> usize {
    let mut length = 1;
    while let Some(byte) = bytes.get(length) {
        length += if *byte == b'\\' { 2 } else { 1 };
        if matches!(byte, b'"' | b'\n' | b'\r') {
            break;
        }
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> Vec<String> {
        let json = Json::parse(&good_entries(text).unwrap()).unwrap();
        let names = json.get("tags").items().iter().map(|tag| tag.get("name"));
        names.map(|name| name.span.shrink(1, 1).of(text).to_owned()).collect()
    }

    #[test]
    fn entries_around_a_mistake_keep_their_places() {
        assert_eq!(names(r#"{"tags": [{"name": "a}"}, {"name": é}, /* ] */ {"name": "c"}]}"#), ["a}", "c"]);
        assert_eq!(names(r#"{"tags": [{"name": "a"} {"name": "b"}]}"#), ["a", "b"]);
        assert_eq!(names(r#"{"tags": [{"name": "a"}, {"name": "b", "attributes": [{"na"#), ["a"]);
    }
}
