//! Messages on the wire. A bad one costs only itself.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use crate::text::limits::MESSAGE_BYTES;

const LONGEST_HEADER: u64 = 8 << 10;

#[derive(Debug, thiserror::Error)]
pub enum BadFrame {
    #[error("the message is larger than the message size limit of {} MiB", MESSAGE_BYTES >> 20)]
    TooLarge,
    #[error("the message is not valid JSON: {0}")]
    NotJson(#[from] serde_json::Error),
}

/// The next message; `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, BadFrame>> {
    let length = read_headers(input)?;
    let mut body = input.take(length);
    if length > MESSAGE_BYTES as u64 {
        return io::copy(&mut body, &mut io::sink()).ok().map(|_| Err(BadFrame::TooLarge));
    }
    let mut bytes = Vec::with_capacity((length as usize).min(1 << 20));
    body.read_to_end(&mut bytes).ok().filter(|&read| read as u64 == length)?;
    Some(serde_json::from_slice(&bytes).or_else(|_| serde_json::from_str(&repaired(bytes))).map_err(BadFrame::from))
}

pub fn write(output: &mut impl Write, message: &impl serde::Serialize) -> io::Result<()> {
    let body = serde_json::to_vec(message)?;
    let mut frame = format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes();
    frame.extend(body);
    output.write_all(&frame)?;
    output.flush()
}

/// Skips whatever is not a header, which also finds the next frame after a wrong length.
fn read_headers(input: &mut impl BufRead) -> Option<u64> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match header.rsplit_once("content-length:") {
            Some((_, value)) => length = value.trim().parse().ok(),
            None if header.trim().is_empty() && length.is_some() => return length,
            None => {}
        }
    }
}

/// Editors hold UTF-16 and send half a pair as it is. U+FFFD is one unit too, so columns stay right.
fn repaired(bytes: Vec<u8>) -> String {
    let text = String::from_utf8_lossy(&bytes);
    let unit_at = |rest: &str| u16::from_str_radix(rest.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut repaired = String::with_capacity(text.len());
    let mut rest = &*text;
    while let Some(at) = rest.find('\\') {
        let (plain, escape) = rest.split_at(at);
        let length = match (unit_at(escape), escape.get(6..).and_then(unit_at)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(_), _) => 6,
            (None, _) => escape.ceil_char_boundary(2),
        };
        let is_lone = length == 6 && matches!(unit_at(escape), Some(0xD800..=0xDFFF));
        repaired.extend([plain, if is_lone { "\u{FFFD}" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    repaired + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(header: &str, body: &str) -> String {
        format!("{header}: {}\r\nContent-Type: x\r\n\r\n{body}", body.len())
    }

    #[test]
    fn reading_goes_on_after_a_bad_frame() {
        let input =
            [frame("content-length", "{no"), frame("Content-Length", ""), "junk".into(), frame("Content-Length", "1")];
        let input = input.concat();
        let mut input = input.as_bytes();
        let messages: Vec<_> = std::iter::from_fn(|| read(&mut input)).map(Result::ok).collect();
        assert_eq!(messages, [None, None, Some(1.into())]);
    }

    #[test]
    fn only_half_a_surrogate_pair_is_replaced() {
        let input = frame("Content-Length", r#""\ud83d \\ud83d \ud83e\uddf5 \udc00""#);
        assert_eq!(read(&mut input.as_bytes()).unwrap().unwrap(), "\u{FFFD} \\ud83d 🧵 \u{FFFD}");
    }
}
