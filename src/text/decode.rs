use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file's text was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 {
        bom: bool,
    },
    Utf16 {
        big_endian: bool,
        bom: bool,
    },
    /// Windows-1252, the superset of Latin-1 that browsers and editors mean by that name.
    Latin1,
}

impl Encoding {
    /// The reverse of [`decode`]; `None` if the encoding lacks a character.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let marked = |bom: bool| if bom { format!("\u{FEFF}{text}") } else { text.to_owned() };
        match self {
            Encoding::Utf8 { bom } => Some(marked(bom).into()),
            Encoding::Utf16 { big_endian, bom } => Some(
                marked(bom)
                    .encode_utf16()
                    .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                    .collect(),
            ),
            Encoding::Latin1 => {
                let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
                (!is_lossy).then(|| bytes.into())
            }
        }
    }
}

/// Decodes a file as its bytes suggest. The byte order mark is not part of the text.
pub fn decode(mut bytes: Vec<u8>) -> (String, Encoding) {
    let utf16 = |big_endian, bom| {
        let codec = if big_endian { UTF_16BE } else { UTF_16LE };
        (codec.decode_with_bom_removal(&bytes).0.into_owned(), Encoding::Utf16 { big_endian, bom })
    };
    match bytes[..] {
        [0xFF, 0xFE, ..] => return utf16(false, true),
        [0xFE, 0xFF, ..] => return utf16(true, true),
        // Source text starts with ASCII, so without a mark its zero bytes give UTF-16 away.
        [1..=255, 0, 1..=255, 0, ..] => return utf16(false, false),
        [0, 1..=255, 0, 1..=255, ..] => return utf16(true, false),
        _ => {}
    }
    let bom = bytes.starts_with(b"\xEF\xBB\xBF");
    if bom {
        bytes.drain(..3);
    }
    match String::from_utf8(bytes) {
        Ok(text) => (text, Encoding::Utf8 { bom }),
        Err(error) if bom => (String::from_utf8_lossy(error.as_bytes()).into_owned(), Encoding::Utf8 { bom }),
        Err(error) => (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(), Encoding::Latin1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
        for bytes in saved {
            let (text, encoding) = decode(bytes.to_vec());
            assert_eq!((text.as_str(), encoding.encode(&text).as_deref()), (".aé", Some(bytes)));
        }
    }
}
