//! Spellings of names, and names that are only partly known.

use std::fmt;

use smol_str::SmolStr;

/// Whether `name` may follow a dot in a script.
pub fn is_identifier(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(|c| c.is_alphabetic() || matches!(c, '_' | '$'))
        && chars.all(|c| c.is_alphanumeric() || matches!(c, '_' | '$'))
}

/// `nav-item` as `navItem`: each run of `separators` goes, and the letter after it is raised.
pub fn camel_case(name: &str, separators: &[char]) -> String {
    let mut words = name.split(separators).filter(|word| !word.is_empty());
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |all, word| all + &capitalize(word))
}

/// `ElTag` as `el-tag`.
pub fn kebab_case(name: &str) -> String {
    let mut kebab = String::with_capacity(name.len() + 4);
    for c in name.chars() {
        if c.is_ascii_uppercase() && kebab.ends_with(|last: char| last.is_alphanumeric()) {
            kebab.push('-');
        }
        kebab.push(c.to_ascii_lowercase());
    }
    kebab
}

pub fn pascal_case(name: &str) -> String {
    capitalize(&camel_case(name, &['-']))
}

/// Whether one of the words of a name is wanted, in any case: `TAG_TYPES` and `cacheTags` have "tag" or "tags",
/// and `stage` has neither.
pub fn has_word(name: &str, wanted: &[&str]) -> bool {
    let letters: Vec<char> = name.chars().collect();
    let starts_word = |at: usize| {
        let is_before_lowercase = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        at > 0 && letters[at].is_uppercase() && (letters[at - 1].is_lowercase() || is_before_lowercase)
    };
    let mut spaced = String::new();
    for (at, letter) in letters.iter().enumerate() {
        spaced.extend(starts_word(at).then_some(' '));
        spaced.push(if letter.is_alphabetic() { letter.to_ascii_lowercase() } else { ' ' });
    }
    spaced.split(' ').any(|word| wanted.contains(&word))
}

pub fn capitalize(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().map(|first| first.to_uppercase().chain(chars).collect()).unwrap_or_default()
}

pub fn uncapitalize(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().map(|first| first.to_lowercase().chain(chars).collect()).unwrap_or_default()
}

/// Whether the letters of `typed` come in `name` in order, in any case.
pub fn is_abbreviation(typed: &str, name: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    typed.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

/// The runs of a text that could be a class name or a variable.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_' | '$')).filter(|word| !word.is_empty())
}

/// The candidates closest to `typed`, if close enough to be what was meant: within three edits,
/// fewer for short names. Several come back when they tie.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut best = match typed.chars().count() {
        0..=4 => 1,
        5..=7 => 2,
        _ => 3,
    };
    let mut found = Vec::new();
    for candidate in candidates {
        if candidate == typed || candidate.chars().count().abs_diff(typed.chars().count()) > best {
            continue;
        }
        let distance = if candidate.eq_ignore_ascii_case(typed) { 0 } else { strsim::osa_distance(typed, candidate) };
        if distance < best {
            best = distance;
            found.clear();
        }
        if distance == best && !found.contains(&candidate) {
            found.push(candidate);
        }
    }
    found
}

/// For a last guess, such as `button` for `btn`. At least half of the longer name must stay.
pub fn is_within_three_edits(typed: &str, candidate: &str) -> bool {
    let lengths = [typed, candidate].map(|name| name.chars().count());
    lengths[0].abs_diff(lengths[1]) <= 3
        && strsim::osa_distance(typed, candidate) <= 3.min(lengths[0].max(lengths[1]) / 2)
}

/// A name whose fixed pieces are known, with anything between them: `span-#{$n}`, `tone-${x}`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NamePattern {
    /// The pieces, with `GAP` between them.
    text: SmolStr,
}

const GAP: char = '\0';

impl NamePattern {
    pub fn exact(name: &str) -> Self {
        Self { text: if name.contains(GAP) { name.replace(GAP, "\u{FFFD}").into() } else { name.into() } }
    }

    pub fn any() -> Self {
        Self { text: SmolStr::new_inline("\0") }
    }

    pub fn then(&self, next: &NamePattern) -> Self {
        let next = if self.text.ends_with(GAP) { next.text.trim_start_matches(GAP) } else { &next.text };
        Self { text: smol_str::format_smolstr!("{}{next}", self.text) }
    }

    pub fn as_exact(&self) -> Option<&SmolStr> {
        (!self.text.contains(GAP)).then_some(&self.text)
    }

    pub fn is_any(&self) -> bool {
        self.text == "\0"
    }

    pub fn strip_prefix(&self, prefix: &str) -> Option<Self> {
        self.text.strip_prefix(prefix).map(|rest| Self { text: rest.into() })
    }

    /// What was put after `stem` to make this.
    pub fn strip_stem(&self, stem: &NamePattern) -> Option<Self> {
        self.strip_prefix(&stem.text)
    }

    /// What stands in the first gap if this makes `name`: `calm` for `tone-*` and `tone-calm`.
    pub fn filling<'a>(&self, name: &'a str) -> Option<&'a str> {
        let mut pieces = self.pieces();
        let rest = name.strip_prefix(pieces.next()?).filter(|_| self.matches(name))?;
        let next = pieces.next()?;
        if pieces.next().is_none() { rest.strip_suffix(next) } else { Some(rest.split_once(next)?.0) }
    }

    /// The names in a list of classes.
    pub fn words(&self) -> impl Iterator<Item = Self> {
        self.text.split_whitespace().map(|word| Self { text: word.into() })
    }

    pub fn pieces(&self) -> std::str::Split<'_, char> {
        self.text.split(GAP)
    }

    /// Whether `other` may be this name as bundlers camel-case it: at dashes, or at underscores too.
    pub fn overlaps_camel_cased(&self, other: &NamePattern) -> bool {
        // Most pairs differ before the first separator, which can be seen without spelling anything.
        let [own, theirs] = [self, other].map(|name| name.text.split(['-', '_', GAP]).next().unwrap_or_default());
        if !own.starts_with(theirs) && !theirs.starts_with(own) {
            return false;
        }
        [&['-'][..], &['-', '_']].into_iter().filter(|separators| self.text.contains(*separators)).any(|separators| {
            // What fills the gap of `col-*` is raised, so it cannot give `columns`.
            let stem = self.text.split_once(GAP).map(|(stem, _)| stem).filter(|stem| stem.ends_with(separators));
            let filling = stem.and_then(|stem| other.text.strip_prefix(&camel_case(stem, separators)));
            !filling.is_some_and(|filling| filling.starts_with(char::is_lowercase))
                && Self { text: camel_case(&self.text, separators).into() }.overlaps(other)
        })
    }

    pub fn matches(&self, name: &str) -> bool {
        let mut pieces = self.pieces();
        let Some(rest) = name.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
        let Some(last) = pieces.next_back() else { return rest.is_empty() };
        rest.strip_suffix(last)
            .and_then(|middle| pieces.try_fold(middle, |rest, piece| Some(rest.split_once(piece)?.1)))
            .is_some()
    }

    /// Whether some name fits both patterns.
    pub fn overlaps(&self, other: &NamePattern) -> bool {
        match (self.as_exact(), other.as_exact()) {
            (Some(name), _) => other.matches(name),
            (_, Some(name)) => self.matches(name),
            _ => {
                let [a, b] = [self, other].map(|pattern| pattern.pieces().next().unwrap_or_default());
                let [y, z] = [self, other].map(|pattern| pattern.pieces().next_back().unwrap_or_default());
                (a.starts_with(b) || b.starts_with(a)) && (y.ends_with(z) || z.ends_with(y))
            }
        }
    }
}

impl fmt::Display for NamePattern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text.replace(GAP, "*"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern(text: &str) -> NamePattern {
        let mut pieces = text.split('*').map(NamePattern::exact);
        let first = pieces.next().unwrap();
        pieces.fold(first, |all, piece| all.then(&NamePattern::any()).then(&piece))
    }

    #[test]
    fn short_names_allow_fewer_edits() {
        assert_eq!(nearest("rwo", ["row", "two-up"]), ["row"]);
        assert!(nearest("card", ["cost"]).is_empty());
        assert_eq!(nearest("feildsett", ["fields", "fieldset"]), ["fieldset"]);
        assert_eq!(nearest("tab", ["tag", "tap"]), ["tag", "tap"]);
    }

    #[test]
    fn a_pattern_matches_its_pieces_in_order() {
        assert!(pattern("a-*-b-*").matches("a-x-b-y"));
        assert!(!pattern("ab*ba").matches("aba"));
        assert!(!pattern("tone").matches("tones"));
        assert!(pattern("span-*").overlaps(&pattern("*-3")));
        assert!(!pattern("span-*").overlaps(&pattern("tone-*")));
    }

    #[test]
    fn a_word_of_a_name_is_whole() {
        for name in ["TAG_TYPES", "cacheTags", "APITag", "tag-2"] {
            assert!(has_word(name, &["tag", "tags"]), "{name}");
        }
        assert!(!has_word("stageAndVoltage", &["tag", "tags"]));
    }

    #[test]
    fn a_gap_is_camel_cased_too() {
        for (name, typed, fits) in
            [("col-*", "colWide", true), ("col-*", "columns", false), ("*-edge", "leftEdge", true)]
        {
            assert_eq!(pattern(name).overlaps_camel_cased(&pattern(typed)), fits, "{typed}");
        }
    }
}
