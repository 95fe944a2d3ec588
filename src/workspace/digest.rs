//! What a text's words are, in a fraction of its size.

/// A Bloom filter of a text's words, and of each two that a dot or a hyphen joins: many files hold `Card`,
/// `module` and `css`, and few `Card.module.css`.
pub struct Digest(Box<[u64]>);

impl Digest {
    pub fn of(text: &[u8]) -> Self {
        // Source text brings a new word about every 30 bytes, and ever more rarely as it grows.
        let length = (text.len().isqrt() / 2).max(text.len() / 300).max(1);
        let mut digest = Self(vec![0; length].into());
        for_each_word(text, |hash| {
            let (slot, bits) = digest.place(hash);
            digest.0[slot] |= bits;
        });
        digest
    }

    pub fn may_hold(&self, hash: u32) -> bool {
        let (slot, bits) = self.place(hash);
        self.0[slot] & bits == bits
    }

    fn place(&self, hash: u32) -> (usize, u64) {
        let slot = (u64::from(hash) * self.0.len() as u64) >> 32;
        (slot as usize, 1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63))
    }
}

pub fn word_hashes(text: &[u8]) -> Vec<u32> {
    let mut hashes = Vec::new();
    for_each_word(text, |hash| hashes.push(hash));
    hashes
}

/// Goes from edge to edge of words in a bit mask, as a branch on every byte would cost more than
/// reading the file did.
fn for_each_word(text: &[u8], mut visit: impl FnMut(u32)) {
    let mut word_start = 0;
    let mut in_word = false;
    // The last word's end and hash.
    let mut last = (usize::MAX, 0_u32);
    let mut end_word = |start: usize, end: usize| {
        let hash = hash_word(text, start, end - start);
        visit(hash);
        if last.0 == start.wrapping_sub(1) && matches!(text.get(last.0), Some(b'.' | b'-')) {
            visit(hash ^ last.1.rotate_left(13));
        }
        last = (end, hash);
    };
    for (block, bytes) in text.chunks(64).enumerate() {
        let mask = word_mask(bytes);
        let mut edges = mask ^ (mask << 1 | u64::from(in_word));
        while edges != 0 {
            let at = block * 64 + edges.trailing_zeros() as usize;
            edges &= edges - 1;
            if in_word {
                end_word(word_start, at);
            }
            (word_start, in_word) = (at, !in_word);
        }
    }
    if in_word {
        end_word(word_start, text.len());
    }
}

/// One bit for each byte of up to 64, set if it belongs to a word.
fn word_mask(bytes: &[u8]) -> u64 {
    let mut flags = [0_u8; 64];
    for (flag, &byte) in flags.iter_mut().zip(bytes) {
        *flag = u8::from(
            ((byte | 32).wrapping_sub(b'a') < 26) | (byte.wrapping_sub(b'0') < 10) | (byte == b'_') | (byte > 127),
        );
    }
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().enumerate().fold(0, |mask, (at, eight)| mask | gather(eight) << (8 * at))
}

/// Of the length and the first and last eight bytes.
fn hash_word(text: &[u8], start: usize, length: usize) -> u32 {
    let load = |at: usize| match text[at..].first_chunk() {
        Some(eight) => u64::from_le_bytes(*eight),
        None => text[at..].iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)),
    };
    let unused_bits = 8 * (8 - length.min(8));
    let (first, last) = (load(start) << unused_bits, load(start + length.saturating_sub(8)) << unused_bits);
    let product = u128::from(first ^ 0x9E37_79B9_7F4A_7C15)
        * u128::from((last ^ 0xC2B2_AE3D_27D4_EB4F).wrapping_add(length as u64));
    let folded = (product >> 64) as u64 ^ product as u64;
    (folded >> 32 ^ folded) as u32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn a_digest_admits_every_word_of_its_text(text in "([a-cé_0-1]{1,20}[ .\\-\n]{1,3}){0,40}[a-c]{0,9}") {
            let digest = Digest::of(text.as_bytes());
            for needle in text.split([' ', '.', '-', '\n']).chain(text.split(' ')) {
                prop_assert!(word_hashes(needle.as_bytes()).iter().all(|&hash| digest.may_hold(hash)), "{needle}");
            }
        }
    }

    #[test]
    fn a_digest_turns_most_other_words_away() {
        let text: String = (0..150).map(|n| format!("const someName{n} = other(value);\n")).collect();
        let digest = Digest::of(text.as_bytes());
        let admitted = (0..1000).filter(|n| digest.may_hold(word_hashes(format!("absent{n}").as_bytes())[0])).count();
        assert!(admitted < 50, "{admitted}");
        assert!(!word_hashes(b"other.value").iter().all(|&hash| digest.may_hold(hash)));
    }
}
