//! From a file's bytes to its text, and back.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Browsers look this far for a declared encoding.
const DECLARATION_BYTES: usize = 1024;
/// With fewer bytes outside ASCII there is nothing to detect an encoding by.
const MIN_BYTES_FOR_DETECTION: usize = 6;

/// How a file's text was stored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    /// UTF-8 with a byte order mark, or with bytes that are not UTF-8. `original_bytes` has the bytes of each
    /// U+FFFD of the text, in order.
    MarkedOrDamagedUtf8 {
        bom: bool,
        original_bytes: Vec<Vec<u8>>,
    },
    Utf16 {
        big_endian: bool,
        bom: bool,
    },
    Legacy {
        codec: &'static encoding_rs::Encoding,
        is_declared: bool,
    },
}

impl Encoding {
    pub fn name(&self) -> &'static str {
        match self {
            Encoding::Utf8 | Encoding::MarkedOrDamagedUtf8 { .. } => "UTF-8",
            Encoding::Utf16 { .. } => "UTF-16",
            Encoding::Legacy { codec, .. } => codec.name(),
        }
    }

    pub fn is_legacy(&self) -> bool {
        matches!(self, Encoding::Legacy { .. })
    }

    /// Encodes a text as its file was encoded. Returns `None` if the encoding lacks a character, or if a byte that was
    /// not valid cannot be put back.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let marked = |bom: bool| if bom { format!("\u{FEFF}{text}") } else { text.to_owned() };
        match self {
            Encoding::Utf8 => Some(text.into()),
            Encoding::MarkedOrDamagedUtf8 { bom, original_bytes } => {
                let text = marked(*bom);
                let parts: Vec<&str> = text.split(char::REPLACEMENT_CHARACTER).collect();
                let after = original_bytes.iter().map(Vec::as_slice).chain([&[][..]]);
                let bytes = parts.iter().zip(after).flat_map(|(part, stray)| [part.as_bytes(), stray].concat());
                (parts.len() == original_bytes.len() + 1).then(|| bytes.collect())
            }
            Encoding::Utf16 { big_endian, bom } => {
                let to_bytes = if *big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(marked(*bom).encode_utf16().flat_map(to_bytes).collect())
            }
            Encoding::Legacy { codec, .. } => {
                let (bytes, _, is_lossy) = codec.encode(text);
                (!is_lossy).then(|| bytes.into())
            }
        }
    }

    /// Whether the encoding was guessed, and another encoding would give this start of a line a different length.
    pub fn is_column_ambiguous(&self, start_of_line: &str) -> bool {
        let Encoding::Legacy { codec, is_declared: false } = self else { return false };
        let (bytes, width) = (codec.encode(start_of_line).0, start_of_line.encode_utf16().count());
        bytes.len() != width || String::from_utf8_lossy(&bytes).encode_utf16().count() != width
    }
}

/// Decodes a file by its byte order mark, as UTF-8 if it is that, by what it declares, or else as its
/// bytes suggest. The byte order mark is not part of the text.
pub fn decode(mut bytes: Vec<u8>) -> (String, Encoding) {
    let utf16 = |big_endian, bom| {
        let codec = if big_endian { UTF_16BE } else { UTF_16LE };
        (codec.decode_with_bom_removal(&bytes).0.into_owned(), Encoding::Utf16 { big_endian, bom })
    };
    match bytes[..] {
        [0xFF, 0xFE, ..] => return utf16(false, true),
        [0xFE, 0xFF, ..] => return utf16(true, true),
        // Source text usually starts with ASCII, so alternating zero bytes show UTF-16 without a byte order mark.
        [1..=255, 0, 1..=255, 0, ..] => return utf16(false, false),
        [0, 1..=255, 0, 1..=255, ..] => return utf16(true, false),
        [0xEF, 0xBB, 0xBF, ..] => return utf8_preserving_bytes(&bytes.split_off(3), true),
        _ => {}
    }
    let bytes = match String::from_utf8(bytes) {
        // An ASCII file keeps its declared encoding, so that characters which are added later are saved in it.
        Ok(text) => {
            let codec = declared(text.as_bytes()).filter(|codec| *codec != UTF_8 && text.is_ascii());
            return (text, codec.map_or(Encoding::Utf8, |codec| Encoding::Legacy { codec, is_declared: true }));
        }
        Err(error) => error.into_bytes(),
    };
    let legacy = |codec: &'static encoding_rs::Encoding, is_declared| {
        let text = codec.decode_without_bom_handling_and_without_replacement(&bytes)?;
        Some((text.into_owned(), Encoding::Legacy { codec, is_declared }))
    };
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (
            valid + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            invalid + usize::from(!chunk.invalid().is_empty()),
        )
    });
    // Legacy text is valid UTF-8 only here and there, by chance.
    declared(&bytes)
        .and_then(|codec| legacy(codec, true))
        .or_else(|| (valid >= invalid).then(|| utf8_preserving_bytes(&bytes, false)))
        // Detecting an encoding is slow, so it is skipped for a file with a zero byte, which is probably binary.
        .or_else(|| (!bytes.contains(&0)).then(|| legacy(detected(&bytes), false))?)
        .or_else(|| legacy(WINDOWS_1252, false))
        .unwrap_or_else(|| utf8_preserving_bytes(&bytes, false))
}

fn utf8_preserving_bytes(bytes: &[u8], bom: bool) -> (String, Encoding) {
    let mut original_bytes = Vec::new();
    for chunk in bytes.utf8_chunks() {
        original_bytes.extend(chunk.valid().matches(char::REPLACEMENT_CHARACTER).map(Vec::from));
        original_bytes.extend((!chunk.invalid().is_empty()).then(|| chunk.invalid().to_vec()));
    }
    (String::from_utf8_lossy(bytes).into_owned(), Encoding::MarkedOrDamagedUtf8 { bom, original_bytes })
}

/// Returns the encoding that `@charset`, `<meta charset>` or `<meta http-equiv>` declares.
fn declared(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let head = &bytes[..bytes.len().min(DECLARATION_BYTES)];
    let in_meta = || {
        let head = head.trim_ascii_start().starts_with(b"<").then(|| head.to_ascii_lowercase())?;
        let mut tags =
            memchr::memmem::find_iter(&head, b"<meta").map(|at| (at, head[at..].split(|&byte| byte == b'>').next()));
        tags.find_map(|(at, tag)| Some(at + memchr::memmem::find(tag?, b"charset")? + "charset".len()))
    };
    let start = if head.starts_with(b"@charset") { "@charset".len() } else { in_meta()? };
    let mut words = head[start..].split(|byte| !byte.is_ascii_alphanumeric() && !b"-_".contains(byte));
    encoding_rs::Encoding::for_label(words.find(|word| !word.is_empty())?).filter(|codec| codec.is_ascii_compatible())
}

fn detected(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    if bytes.iter().filter(|byte| !byte.is_ascii()).count() < MIN_BYTES_FOR_DETECTION {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251};

    use super::*;

    fn assert_reads(bytes: &[u8], wanted: &str) -> Encoding {
        let (text, encoding) = decode(bytes.to_vec());
        assert_eq!((text.as_str(), encoding.encode(&text).as_deref()), (wanted, Some(bytes)));
        encoding
    }

    #[test]
    fn every_encoding_gives_the_same_text_and_back() {
        let saved: [&[u8]; 7] = [
            b".a\xC3\xA9",
            b"\xEF\xBB\xBF.a\xC3\xA9",
            b".a\xE9",
            b"\xFF\xFE.\0a\0\xE9\0",
            b"\xFE\xFF\0.\0a\0\xE9",
            b".\0a\0\xE9\0",
            b"\0.\0a\0\xE9",
        ];
        saved.iter().for_each(|bytes| _ = assert_reads(bytes, ".aé"));
    }

    #[test]
    fn a_legacy_encoding_is_declared_or_detected() {
        for (codec, text, is_declared) in [
            (GBK, "@charset \"gbk\";/* 卡 */", true),
            (SHIFT_JIS, "<META http-equiv=Content-Type content='text/html; charset=Shift_JIS'>表", true),
            (WINDOWS_1251, "<!doctype html><meta name=a><meta charset=\"windows-1251\">я", true),
            (SHIFT_JIS, "/* カードのスタイルを表示します */", false),
            (WINDOWS_1251, "/* стили для карточки товара */", false),
        ] {
            assert_eq!(assert_reads(&codec.encode(text).0, text), Encoding::Legacy { codec, is_declared });
        }
    }

    #[test]
    fn a_stray_byte_costs_one_character_and_is_written_back() {
        let encoding = assert_reads(b"\xA9 gr\xC3\xB6\xC3\x9Fe \xEF\xBF\xBD", "\u{FFFD} größe \u{FFFD}");
        assert_eq!(encoding.encode("\u{FFFD} a \u{FFFD}").unwrap(), b"\xA9 a \xEF\xBF\xBD");
    }

    #[test]
    fn columns_are_in_doubt_only_after_what_a_guess_decides() {
        let guessed = |codec| Encoding::Legacy { codec, is_declared: false };
        assert!(guessed(GBK).is_column_ambiguous("/* 卡 */ ."));
        assert!(!guessed(GBK).is_column_ambiguous("  ."));
        assert!(!guessed(WINDOWS_1252).is_column_ambiguous("/* größe */ ."));
        assert!(!Encoding::Legacy { codec: GBK, is_declared: true }.is_column_ambiguous("/* 卡 */ ."));
    }
}
