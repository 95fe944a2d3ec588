//! The one rule for an obvious typo. Such a typo is reported even behind a gap, and `check --fix` fixes it.
//!
//! The name is defined nowhere, is written nowhere else, and is one evident edit away from a name that is defined.

use super::{Proof, text_search};
use crate::text::Span;
use crate::text::names::capitalize;
use crate::text::typos::{TypoKind, letters, may_be_typo, typo_kind};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Location, Snapshot, sorted_set};

pub struct Typo<'a> {
    /// The name that was meant.
    pub meant: &'a str,
    /// Whether it differs only in case and separators. `nav-link` beside `navLink` may be the class of a library.
    pub is_other_spelling: bool,
    at: Span,
}

impl Typo<'_> {
    pub fn proof(&self, code: Code) -> Proof {
        Proof::of_typo(code, self.at)
    }
}

/// `typed` is a name at a place that resolves to nothing, and `defined` are the names that could stand there.
pub fn obvious<'a>(
    ws: &Snapshot,
    at: &Location,
    typed: &str,
    defined: impl IntoIterator<Item = &'a str>,
) -> Option<Typo<'a>> {
    let own_letters = letters(typed);
    let near = defined.into_iter().filter(|name| *name != typed && may_be_typo(&own_letters, &letters(name)));
    let mut meant = sorted_set(near.filter(|name| typo_kind(typed, name).is_some()));
    // `nav-item` and `navItem` are one name.
    meant.dedup_by_key(|name| letters(name));
    let [meant] = meant[..] else { return None };
    let typo = typo_kind(typed, meant)?;
    let word = if let TypoKind::Word(word) = &typo { word } else { typed };
    let is_itself = |place: &Location| place.file == at.file && place.span.meets(at.span);
    let right_word = meant_word(typed, meant, word);
    let is_excused = |place: &Location| is_itself(place) || repeats_typo(ws, place, typed, &right_word);
    if is_written_elsewhere(ws, &at.file, &[typed, word], is_excused) {
        return None;
    }
    Some(Typo { meant, is_other_spelling: typo == TypoKind::Spelling, at: at.span })
}

/// The word of `meant` that was typed as `word`.
fn meant_word(typed: &str, meant: &str, word: &str) -> String {
    let (typed, meant) = (letters(typed), letters(meant));
    let (before, after) = typed.split_once(word).unwrap_or_default();
    meant.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)).unwrap_or_default().to_owned()
}

/// `naav-label` does not show that `naav` is a word, if the project has a `nav-label`: it is the same typo again.
fn repeats_typo(ws: &Snapshot, place: &Location, typed: &str, right_word: &str) -> bool {
    let Some(Ok(source)) = ws.read(&place.file) else { return false };
    let (before, after) = (&source.text()[..place.span.start as usize], &source.text()[place.span.end as usize..]);
    let is_outside_name = |c: char| !c.is_alphanumeric() && c != '-' && c != '_';
    let start = before.rsplit(is_outside_name).next().unwrap_or_default();
    let end = after.split(is_outside_name).next().unwrap_or_default();
    let is_other_name = format!("{start}{}{end}", place.span.of(source.text())) != typed;
    let is_compound = !start.is_empty() || !end.is_empty();
    is_compound
        && is_other_name
        && !right_word.is_empty()
        && text_search::first_place(ws, &place.file, &format!("{start}{right_word}{end}"), |_| true).is_some()
}

/// The project is the dictionary: a word that it has anywhere else, as `from` beside `form`, may be meant.
pub fn is_written_elsewhere(
    ws: &Snapshot,
    from: &FilePath,
    words: &[&str],
    is_excused: impl Fn(&Location) -> bool,
) -> bool {
    let spellings = sorted_set(words.iter().flat_map(|word| [word.to_string(), capitalize(word)]));
    let (mut files, gaps) = ws.search_all_text(from, &spellings).into_parts();
    files.push(from.clone());
    let has_one = |file: &FilePath| {
        let Some(Ok(source)) = ws.read(file) else { return true };
        let text = source.text();
        let mut hits = spellings.iter().flat_map(|word| text.matches(word.as_str()));
        hits.any(|hit| is_word(text, Span::locate(text, hit)) && !is_excused(&file.at(Span::locate(text, hit))))
    };
    !gaps.is_empty() || files.iter().any(has_one)
}

/// `lable` is a word of `myLable` and of `lable-text`, and not of `available`.
fn is_word(text: &str, span: Span) -> bool {
    let starts_inside =
        text[..span.start as usize].ends_with(char::is_alphabetic) && span.of(text).starts_with(char::is_lowercase);
    !starts_inside && !text[span.end as usize..].starts_with(char::is_lowercase)
}
