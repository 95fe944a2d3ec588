//! Whether a script may be too deep, told without parsing it.

use crate::text::limits::SCRIPT_DEPTH;

/// A bracket is a few levels of the tree, and each operator since the last comma or semicolon may be one.
/// Brackets in strings and comments count too, so this is an estimate; the margin is wide.
pub fn may_be_too_deep(text: &str) -> bool {
    const LEVELS_OF_A_BRACKET: usize = 4;
    let (mut outer, mut start, mut depth) = (Vec::new(), 0, 0);
    for byte in text.bytes().filter(|byte| !byte.is_ascii_alphanumeric() && *byte > b' ') {
        match byte {
            b'(' | b'[' | b'{' => {
                outer.push((start, depth + 1));
                depth += LEVELS_OF_A_BRACKET;
                start = depth;
            }
            b')' | b']' | b'}' => (start, depth) = outer.pop().unwrap_or((start, depth)),
            b',' | b';' => depth = start,
            b'\'' | b'"' | b'_' | b'$' | 128.. => {}
            _ => depth += 1,
        }
        if depth > SCRIPT_DEPTH / 2 {
            return true;
        }
    }
    false
}
