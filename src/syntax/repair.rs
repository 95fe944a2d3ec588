//! Guesses how half-typed code was going to go on, so that it can be parsed for completion.

use super::Language;

/// Texts to try after the cursor, most likely first. `before` and `after` are the rest of its line.
pub fn endings(language: Language, before: &str, after: &str) -> Vec<String> {
    if !matches!(language, Language::Script(_) | Language::Markup(_)) {
        return Vec::new();
    }
    let mut open = Vec::new();
    track(&mut open, before);
    let at_cursor = open.len();
    let mut at_line_end = open.clone();
    track(&mut at_line_end, after);
    // If the line leaves nothing open, only a tag can be unfinished.
    let closers: String = if at_line_end.is_empty() { String::new() } else { open.iter().rev().collect() };
    let mut endings: Vec<String> = (1..=closers.len().min(at_cursor).min(4)).map(|n| closers[..n].to_owned()).collect();
    if matches!(language, Language::Script(_)) && before.contains('<') {
        endings.push(format!("{} />", endings.last().map_or("", String::as_str)));
    }
    endings
}

/// Updates the stack of closing characters that are still owed.
fn track(open: &mut Vec<char>, text: &str) {
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match (open.last().copied(), c) {
            (_, '\\') => _ = chars.next(),
            (Some(closer), _) if closer == c => _ = open.pop(),
            (Some('\'' | '"' | '`'), _) => {}
            (_, '\'' | '"' | '`') => open.push(c),
            (_, '(') => open.push(')'),
            (_, '[') => open.push(']'),
            (_, '{') => open.push('}'),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closes_what_the_line_left_open_from_the_inside_out() {
        let script = Language::of_extension("ts");
        assert_eq!(endings(script, "x = cx('a(', ['", ""), ["'", "']", "'])"]);
        assert!(endings(script, "x = cx('", "')").is_empty());
    }
}
