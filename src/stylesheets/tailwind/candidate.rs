//! Takes one word of a class list apart. Tailwind calls such a word a candidate.

use crate::stylesheets::idents::is_animation_keyword;

/// The word without its variants and its `!`: the `card` of `md:hover:card!`.
pub fn base(word: &str) -> &str {
    let start = outside_brackets(word).filter(|(_, c)| *c == ':').last().map_or(0, |(at, _)| at + 1);
    word[start..].trim_matches('!')
}

/// The base without its sign and its modifier: the `mt-2` of `md:-mt-2`, and the `bg-brand` of `bg-brand/50`.
pub fn utility(word: &str) -> &str {
    let base = base(word);
    let end = outside_brackets(base).find(|(_, c)| *c == '/').map_or(base.len(), |(at, _)| at);
    base[..end].trim_start_matches('-')
}

fn outside_brackets(word: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_u32;
    word.char_indices().filter(move |(_, c)| {
        match c {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    })
}

/// The `pop` of `animate-[pop_1s]` and of `[animation:pop_1s]`.
pub fn keyframes(word: &str) -> Option<&str> {
    let base = word.ends_with([']', '!']).then(|| base(word))?;
    let value = ["animate-[", "[animation:", "[animation-name:"].iter().find_map(|start| base.strip_prefix(start))?;
    let is_name =
        |part: &&str| part.starts_with(char::is_alphabetic) && !part.contains('(') && !is_animation_keyword(part);
    value.split(['_', ']', ',']).find(is_name)
}

/// A custom property in an arbitrary value.
#[derive(Debug, PartialEq, Eq)]
pub enum ArbitraryProperty<'a> {
    /// `h-(--x)`, `bg-(color:--x)`, `bg-[--x]` or `w-[calc(1px_+_var(--x))]`.
    Read { name: &'a str, has_fallback: bool },
    /// `[--x:1px]`
    Set { name: &'a str, value: &'a str },
}

pub fn properties(word: &str) -> impl Iterator<Item = ArbitraryProperty<'_>> {
    word.match_indices("--").filter_map(|(at, _)| {
        let (before, rest) = word.split_at(at);
        let (name, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_')?);
        if let Some(value) = after.strip_prefix(':').filter(|_| before.ends_with('[')) {
            let is_whole = base(word).len() == rest.trim_end_matches('!').len() + 1;
            let value = value.trim_end_matches('!').strip_suffix(']').filter(|_| is_whole)?;
            return Some(ArbitraryProperty::Set { name, value });
        }
        // A type may stand before the name, as in `text-(length:--x)`.
        let untyped =
            before.strip_suffix(':').map_or(before, |it| it.trim_end_matches(|c: char| c.is_alphabetic() || c == '-'));
        let is_shorthand = ["-(", "-[", "/(", "/["].iter().any(|opening| untyped.ends_with(opening));
        let is_in_var = before.ends_with("var(") && before.contains(['[', ',']);
        let is_read = (is_shorthand || is_in_var) && after.starts_with([')', ']', ',']);
        is_read.then_some(ArbitraryProperty::Read { name, has_fallback: after.starts_with(',') })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colon_or_a_slash_in_brackets_belongs_to_the_value() {
        assert_eq!(base("[&:hover]:md:card!"), "card");
        assert_eq!(utility("md:!-mt-2"), "mt-2");
        assert_eq!(utility("bg-[url(/a:b)]/50"), "bg-[url(/a:b)]");
    }

    #[test]
    fn properties_are_read_and_set() {
        let read = |name| ArbitraryProperty::Read { name, has_fallback: false };
        let all = |word| properties(word).collect::<Vec<_>>();
        assert_eq!(all("md:text-(length:--a)/(--b)"), [read("--a"), read("--b")]);
        assert_eq!(all("w-[calc(100%-var(--a))]"), [read("--a")]);
        assert_eq!(all("md:[--a:var(--b)]"), [ArbitraryProperty::Set { name: "--a", value: "var(--b)" }, read("--b")]);
        assert_eq!(all("[--verbose]"), []);
        assert_eq!(all("p-[--spacing(4)]"), []);
    }
}
