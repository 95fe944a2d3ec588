//! Names that are put together in a text of any language: `--tone-#{$name}`, `--tone-${name}`, `'--tone-' + name`.

use super::Span;
use super::names::NamePattern;

/// What opens a hole, in Sass, Less, JavaScript and templates. The longer ones come first.
const OPENINGS: [&str; 5] = ["#{", "@{", "${", "{{", "{"];
/// What follows a string that something is added to.
const JOINS: [&str; 4] = ["' +", "\" +", "'+", "\"+"];
/// A hole that is longer than this is something else, such as a block.
const LONGEST_HOLE: usize = 120;

/// One of these stands wherever a name is put together from a start or an end of its own.
pub fn signs(name: &str) -> Vec<String> {
    let mut signs = Vec::new();
    for (dash, _) in name.match_indices(['-', '_']).filter(|(at, _)| *at > 0) {
        signs.extend(OPENINGS.iter().chain(&JOINS).map(|hole| format!("{}{hole}", &name[..=dash])));
        signs.extend((dash > 1).then(|| format!("}}{}", &name[dash..])));
    }
    signs
}

/// The words with holes in them that may come to be a name, each with the pattern that it makes.
pub fn that_may_be(text: &str, name: &str) -> Vec<(Span, NamePattern)> {
    let mut found: Vec<(Span, NamePattern)> = Vec::new();
    for sign in signs(name) {
        let words = text
            .match_indices(&sign)
            .map(|(at, _)| word_from(text, start_of_word(text, at + usize::from(sign.starts_with('}')))));
        found.extend(words.filter(|(_, pattern)| pattern.as_exact().is_none() && pattern.matches(name)));
    }
    found.sort_by_key(|(span, _)| *span);
    found.dedup();
    found
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '-' | '_')
}

/// Goes back over the letters and the holes before an offset.
fn start_of_word(text: &str, offset: usize) -> usize {
    let mut before = text[..offset].trim_end_matches(is_in_name);
    while let Some(inside) = before.strip_suffix('}') {
        let Some(brace) =
            inside.rfind(['{', '\n']).filter(|at| inside.len() - at < LONGEST_HOLE && inside[*at..].starts_with('{'))
        else {
            break;
        };
        before = inside[..brace].trim_end_matches(['{', '#', '@', '$']).trim_end_matches(is_in_name);
    }
    before.len()
}

fn word_from(text: &str, start: usize) -> (Span, NamePattern) {
    let (mut rest, mut pattern) = (&text[start..], NamePattern::exact(""));
    loop {
        let after_letters = rest.trim_start_matches(is_in_name);
        pattern = pattern.then(&NamePattern::exact(&rest[..rest.len() - after_letters.len()]));
        rest = after_letters;
        let opening = OPENINGS.iter().find(|opening| rest.starts_with(**opening));
        let closing = opening
            .and_then(|_| rest.find(['}', '\n']))
            .filter(|at| *at < LONGEST_HOLE && rest[*at..].starts_with('}'));
        let Some(closing) = closing else {
            let is_joined = JOINS.iter().any(|join| rest.starts_with(join));
            let span = Span::new(start, text.len() - rest.len());
            return (span, if is_joined { pattern.then(&NamePattern::any()) } else { pattern });
        };
        pattern = pattern.then(&NamePattern::any());
        rest = &rest[closing + 1..];
        rest = rest.strip_prefix('}').filter(|_| opening == Some(&"{{")).unwrap_or(rest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_however_it_is_put_together() {
        for (text, expected) in [
            ("var(--tone-#{$name})", "--tone-#{$name}"),
            ("var(--tone-{tone})", "--tone-{tone}"),
            ("var(--tone-{{ tone }})", "--tone-{{ tone }}"),
            ("`--${kind}-calm`", "--${kind}-calm"),
            ("var(#{$prefix}-calm)", "#{$prefix}-calm"),
            ("'--tone-' + name", "--tone-"),
        ] {
            let found: Vec<&str> = that_may_be(text, "--tone-calm").iter().map(|(span, _)| span.of(text)).collect();
            assert_eq!(found, [expected]);
        }
        assert_eq!(that_may_be("--size-#{$name} x--tone-#{$a} #{$a}-calmer", "--tone-calm"), []);
    }
}
