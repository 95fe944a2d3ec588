//! The one rule for an obvious typo. Such a typo is reported even behind a gap, and `check --fix` fixes it.
//!
//! The name is defined nowhere, is written nowhere else, and is one evident edit away from a name that is defined.

use super::Proof;
use crate::text::Span;
use crate::text::names::capitalize;
use crate::text::slips::{Slip, letters, may_be_slip, slip};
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
    let near = defined.into_iter().filter(|name| *name != typed && may_be_slip(&own_letters, &letters(name)));
    let mut meant = sorted_set(near.filter(|name| slip(typed, name).is_some()));
    // `nav-item` and `navItem` are one name.
    meant.dedup_by_key(|name| letters(name));
    let [meant] = meant[..] else { return None };
    let slip = slip(typed, meant)?;
    let word = if let Slip::Word(word) = &slip { word } else { typed };
    let is_itself = |place: &Location| place.file == at.file && place.span.meets(at.span);
    if is_written_elsewhere(ws, &at.file, &[typed, word], is_itself) {
        return None;
    }
    Some(Typo { meant, is_other_spelling: slip == Slip::Spelling, at: at.span })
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
        hits.any(|hit| !is_excused(&file.at(Span::locate(text, hit))))
    };
    !gaps.is_empty() || files.iter().any(has_one)
}
