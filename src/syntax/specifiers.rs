//! The strings of a text that may name other files, found without parsing it. Comments and other strings count
//! too. In a script, a name without a slash counts only where it looks imported.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Language;
use crate::text::between_quotes;

const LONGEST: usize = 512;

/// What an index lists a file under.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IndexKey<'a> {
    /// It has a path with this [`stem`].
    Path(&'a str),
    /// The same for a path that may be a stylesheet's. `Card.tsx` has many importers, and `Card.css` few.
    SheetPath(&'a str),
    /// It names some stylesheet.
    AnySheet,
    /// It may load a stylesheet from a package.
    PackageSheet,
}

impl IndexKey<'_> {
    pub fn code(self) -> u32 {
        (FxBuildHasher.hash_one(self) >> 16) as u32
    }
}

/// The codes of all that a text is listed under, in order.
pub fn index_codes(text: &str, language: Language) -> Vec<u32> {
    let has_loads = language.has_sheets()
        && ["@import", "@use", "@forward", "@require", "<link"].iter().any(|it| text.contains(it));
    let mut codes = Vec::new();
    for specifier in path_like(text, language) {
        codes.extend(keys_of(specifier, language).map(IndexKey::code));
        let is_sheet = is_sheet_like(specifier);
        let may_leave = !specifier.starts_with('.') || specifier.contains("node_modules");
        codes.extend(is_sheet.then(|| IndexKey::AnySheet.code()));
        codes.extend((may_leave && (is_sheet || has_loads)).then(|| IndexKey::PackageSheet.code()));
    }
    codes.sort_unstable();
    codes.dedup();
    codes
}

/// A script writes a stylesheet's name in full, where Sass may leave the extension out.
pub fn keys_of(specifier: &str, language: Language) -> impl Iterator<Item = IndexKey<'_>> {
    let (stem, is_sheet) = (stem(specifier), names_a_sheet(specifier));
    let keys = [(IndexKey::Path(stem), !is_sheet), (IndexKey::SheetPath(stem), is_sheet || language.has_sheets())];
    keys.into_iter().filter_map(|(key, holds)| holds.then_some(key))
}

/// What all ways to write a file's name have in common: `card` for `./_card.scss` and `~card.module.css?raw`.
/// It is empty for `..`.
pub fn stem(specifier: &str) -> &str {
    let path = without_loaders_and_query(specifier).trim_end_matches('/');
    let last =
        path[path.rfind('/').map_or(0, |at| at + 1)..].trim_start_matches("pkg:").trim_start_matches(['~', '_', '#']);
    &last[..last.bytes().position(|byte| matches!(byte, b'.' | b'#')).unwrap_or(last.len())]
}

fn without_loaders_and_query(specifier: &str) -> &str {
    let path = &specifier[memchr::memrchr(b'!', specifier.as_bytes()).map_or(0, |at| at + 1)..];
    &path[..memchr::memchr(b'?', path.as_bytes()).unwrap_or(path.len())]
}

/// What stands between any two quotes of a line, in `url()`, or after indented Sass's `@import`.
pub fn path_like(text: &str, language: Language) -> impl Iterator<Item = &str> {
    let is_script = matches!(language, Language::Script(_));
    // In a script, a lone word such as `src` is a path only where it is imported.
    let is_path =
        move |string: &&str| !is_script || string.bytes().any(|byte| byte == b'/') || is_requested(text, string);
    let imports = (!is_script).then(|| text.match_indices("@import")).into_iter().flatten();
    let unquoted = imports.flat_map(|(at, keyword)| {
        let rest = &text[at + keyword.len()..];
        let line = rest[..rest.floor_char_boundary(LONGEST)].split(['\n', '\r']).next().unwrap_or_default();
        line.split([' ', ',', '(', ')', ';'])
    });
    between_quotes(text).chain(unquoted).filter(|word| (1..=LONGEST).contains(&word.len())).filter(is_path)
}

/// The strings that stand where a script names a module.
pub fn requested(text: &str) -> impl Iterator<Item = &str> {
    between_quotes(text).filter(|string| is_requested(text, string))
}

/// The text before the quote that opens a string of it, without white space at its end.
pub fn before<'a>(text: &'a str, string: &str) -> &'a str {
    text[..crate::text::Span::locate(text, string).start as usize - 1].trim_ascii_end()
}

fn is_requested(text: &str, string: &str) -> bool {
    let before = before(text, string);
    let is_loader = |callee: &str| {
        // `jest.mock`, `vi.importActual<Cart>` and their kin.
        ["import", "require", "resolve", "ock", "Actual", "Module", ">", "*/"].iter().any(|end| callee.ends_with(end))
    };
    let follows_comment = || {
        let is_first_on_line = text[before.len()..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        is_first_on_line
            && before[before.ceil_char_boundary(before.len().saturating_sub(LONGEST))..]
                .lines()
                .next_back()
                .is_some_and(|it| it.contains("//"))
    };
    match before.as_bytes().last() {
        Some(b'(') => is_loader(before[..before.len() - 1].trim_ascii_end()),
        Some(b',' | b':' | b'[' | b'{' | b'=') | None => false,
        _ => ["from", "import", "*/"].iter().any(|end| before.ends_with(end)) || follows_comment(),
    }
}

pub fn quoted_sheets(text: &str) -> impl Iterator<Item = &str> {
    between_quotes(text).filter(|path| path.len() < LONGEST && is_sheet_like(path))
}

pub fn is_sheet_like(specifier: &str) -> bool {
    // A package's stylesheet may have no extension, as `swiper/css`.
    names_a_sheet(specifier)
        || specifier.split('/').skip(1).any(|part| matches!(part, "css" | "scss" | "styles" | "style"))
}

pub fn names_a_sheet(specifier: &str) -> bool {
    let path = without_loaders_and_query(specifier);
    let ending = path.bytes().rposition(|byte| byte == b'.').map_or("", |at| &path[at + 1..]);
    let extension = ending.split('#').next().filter(|it| it.len() < 8).unwrap_or_default();
    matches!(Language::of_extension(extension), Language::Sheet(_))
}
