//! Decides whether one name is an obvious typo of another.

/// The fewest letters of a word in which two may have changed places, one may be doubled, or one may be missing.
const SWAPPED: usize = 4;
const DOUBLED: usize = 5;
/// The fewest letters of a whole name in which a letter may have been typed twice.
const REPEATED: usize = 4;
const MISSING: usize = 8;

/// How a name differs from the one that was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypoKind {
    /// Only in case and separators: `isopen` for `is-open`.
    Spelling,
    /// In one word, which is given as typed: the `tilte` of `cardTilte`. It may still be a word of its own, as
    /// `from` is beside `form`.
    Word(String),
}

/// `None` for a name that may have a meaning of its own: `cards` beside `card`, `row2` beside `row1`,
/// `cart` beside `card`, `inactive` beside `active`.
pub fn typo_kind(typed: &str, meant: &str) -> Option<TypoKind> {
    let (typed, meant) = (words(typed), words(meant));
    if typed.concat() == meant.concat() {
        // `col-1-2` is not `col-12`.
        let numbers =
            |words: &[String]| words.iter().filter(|word| word.contains(char::is_numeric)).cloned().collect::<Vec<_>>();
        return (numbers(&typed) == numbers(&meant)).then_some(TypoKind::Spelling);
    }
    let mut different = typed.iter().zip(&meant).filter(|(a, b)| a != b);
    let (word, right) = different.next().filter(|_| typed.len() == meant.len() && different.next().is_none())?;
    let [a, b] = [word, right].map(|word| word.chars().collect::<Vec<_>>());
    let is_repeated = meant.concat().len() >= REPEATED && repeats_inner_letter(&a, &b);
    (a.iter().chain(&b).all(|c| c.is_alphabetic()) && (is_repeated || is_typo_in_word(&a, &b)))
        .then(|| TypoKind::Word(word.clone()))
}

/// The letters and digits of a name, in lower case.
pub fn letters(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A quick test on the [`letters`] of two names, which every typo passes: all but two in a row are alike.
pub fn may_be_typo(typed: &str, meant: &str) -> bool {
    let most = if typed.is_ascii() && meant.is_ascii() { 2 } else { 8 };
    let start = || typed.bytes().zip(meant.bytes()).take_while(|(a, b)| a == b).count();
    let end = || typed.bytes().rev().zip(meant.bytes().rev()).take_while(|(a, b)| a == b).count();
    typed.len().abs_diff(meant.len()) <= most / 2 && start() + end() + most >= typed.len().max(meant.len())
}

/// As `caard` does for `card`. A repeated last letter often makes another word, as in `off` and `too`.
fn repeats_inner_letter(typed: &[char], meant: &[char]) -> bool {
    let at = typed.iter().zip(meant).take_while(|(a, b)| a == b).count();
    // The size `xxl` is no typo for `xl`.
    let is_inner_letter = at > 0 && at < meant.len() && meant[at - 1] != 'x';
    is_inner_letter && typed.get(at) == Some(&meant[at - 1]) && typed[at + 1..] == meant[at..]
}

fn is_typo_in_word(a: &[char], b: &[char]) -> bool {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let at = short.iter().zip(long).take_while(|(a, b)| a == b).count();
    match long.len() - short.len() {
        0 => {
            let is_swap =
                a.get(at + 1) == b.get(at) && a.get(at) == b.get(at + 1) && a.get(at + 2..) == b.get(at + 2..);
            is_swap && a.len() >= SWAPPED
        }
        // A letter at either end makes another word far more often than one inside does.
        1 if at > 0 && at < short.len() && short[at..] == long[at + 1..] => {
            b.len() >= if long[at] == long[at - 1] { DOUBLED } else { MISSING }
        }
        _ => false,
    }
}

/// In lower case, split at separators, before capitals, and around numbers.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), None::<char>);
    for c in name.chars() {
        let goes_on = last.is_some_and(|last| {
            last.is_alphanumeric() && last.is_numeric() == c.is_numeric() && !(c.is_uppercase() && last.is_lowercase())
        });
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = Some(c);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_may_have_a_meaning_of_its_own_is_no_typo() {
        let word = |word: &str| Some(TypoKind::Word(word.into()));
        for (typed, meant, wanted) in [
            ("tilte", "title", word("tilte")),
            ("navItme", "nav-item", word("itme")),
            ("buton", "button", word("buton")),
            ("roow-item", "row-item", word("roow")),
            ("contaner", "container", word("contaner")),
            ("isopen", "isOpen", Some(TypoKind::Spelling)),
        ] {
            assert_eq!(typo_kind(typed, meant), wanted, "{typed}");
        }
        for (typed, meant) in [
            ("cards", "card"),
            ("card", "cards"),
            ("containers", "container"),
            ("cart", "card"),
            ("cut-off", "cut-of"),
            ("plant", "planet"),
            ("selected", "selector"),
            ("inactive", "active"),
            ("row2", "row1"),
            ("row21", "row12"),
            ("col-12", "col-1-2"),
            ("sizeS", "sizeM"),
            ("btn-sm", "btn-md"),
            ("space-xxl", "space-xl"),
        ] {
            assert_eq!(typo_kind(typed, meant), None, "{typed}");
        }
    }
}
