//! The custom properties that a project's stylesheets declare, and the values that they come to.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Declaration, Form, Variables};
use crate::project::loaded_sheets;
use crate::providers::{Role, mentions, text_search};
use crate::syntax::Language;
use crate::syntax::embedded::SHEET_SIGNS;
use crate::syntax::sheet::word_pattern;
use crate::text::limits::CHAIN_DEPTH;
use crate::text::names::NamePattern;
use crate::text::parallel::InParallel;
use crate::text::typos::{letters, may_be_typo};
use crate::text::{Span, one_line};
use crate::workspace::{FilePath, Location, Snapshot};

/// It holds no places, so that it outlasts every edit that changes no declaration.
#[derive(Default)]
pub struct DeclaredProperties {
    /// With the value, if every declaration agrees on it.
    pub by_name: FxHashMap<SmolStr, Option<SmolStr>>,
    /// The same for the declarations that hold for the whole page, which a theme may override.
    defaults: FxHashMap<SmolStr, Option<SmolStr>>,
    /// Those whose names Sass or Less builds, as in `--tone-#{$name}`, each as written and with its files.
    pub built: Vec<(NamePattern, SmolStr, Vec<FilePath>)>,
    /// The stylesheets of packages that the project loads.
    pub of_packages: Vec<FilePath>,
    /// The letters of each name, in which a typo is looked for first.
    letters: Vec<String>,
}

impl DeclaredProperties {
    pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(&ws.project_of(file), |ws, project| {
            let files = loaded_sheets::by_nearness(ws, &project.join("package.json"), files_with_sheets(ws, project));
            let of_packages = files.iter().filter(|file| file.is_in_dependency()).cloned().collect();
            let (mut declared, mut built) = (Self { of_packages, ..Self::default() }, FxHashMap::default());
            let each: Vec<_> = files.par_map(|file| ws.stable_memo(file, names_and_values));
            for (file, (name, value, is_default)) in
                files.iter().zip(&each).flat_map(|(file, own)| own.iter().map(move |it| (file, it)))
            {
                if name.contains('{') {
                    let at = *built.entry(name).or_insert(declared.built.len());
                    declared
                        .built
                        .extend((at == declared.built.len()).then(|| (word_pattern(name), name.clone(), Vec::new())));
                    declared.built[at].2.push(file.clone());
                } else {
                    let defaults = is_default.then_some(&mut declared.defaults);
                    for values in [&mut declared.by_name].into_iter().chain(defaults) {
                        values
                            .entry(name.clone())
                            .or_insert_with(|| Some(value.clone()))
                            .take_if(|first| first != value);
                    }
                }
            }
            declared.letters = declared.by_name.keys().map(|name| letters(name)).collect();
            declared
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name) || self.built_like(name).next().is_some()
    }

    pub fn may_be_typo(&self, name: &str) -> bool {
        let typed = letters(name);
        self.letters.iter().any(|meant| may_be_typo(&typed, meant))
    }

    pub fn fitting(&self, ws: &Snapshot, name: &str) -> Vec<Declaration> {
        let mut found = Vec::new();
        for (written, files) in self.built_like(name) {
            for file in files.chunk_by(PartialEq::eq).map(|same| &same[0]) {
                let all = mentions::<Variables>(ws, file);
                let own = all.iter().filter(|it| it.role == Role::Declaration && it.data.name == *written);
                found.extend(own.map(|mention| (file.clone(), mention.clone())));
            }
        }
        found
    }

    /// The built names that fit, if they say more than `--#{$name}` does.
    fn built_like(&self, name: &str) -> impl Iterator<Item = (&SmolStr, &Vec<FilePath>)> {
        let name = word_pattern(name);
        self.built.iter().filter(move |it| has_fixed_text(&it.0) && it.0.overlaps(&name)).map(|it| (&it.1, &it.2))
    }

    /// The value at the end of a chain of `var()`, if every declaration on the way agrees.
    pub fn final_value(&self, name: &str) -> Option<&str> {
        follow(name, |name| self.by_name.get(name)?.as_deref())
    }

    /// The same where no theme and no media query applies.
    pub fn default_value(&self, name: &str) -> Option<&str> {
        follow(name, |name| self.defaults.get(name).or(self.by_name.get(name))?.as_deref())
    }
}

fn follow<'a>(name: &str, value_of: impl Fn(&str) -> Option<&'a str>) -> Option<&'a str> {
    let mut chain = std::iter::successors(value_of(name), |value| value_of(only_var(value)?)).take(CHAIN_DEPTH);
    chain.find(|value| only_var(value).is_none())
}

fn names_and_values(ws: &Snapshot, file: &FilePath) -> Vec<(SmolStr, SmolStr, bool)> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let value = |span: Span| one_line(span.of(document.text()).trim_end_matches("!important")).into();
    let all = mentions::<Variables>(ws, file);
    all.iter()
        .filter(|it| it.role == Role::Declaration)
        .map(|it| (it.data.name.clone(), value(it.data.value), it.data.form == Form::Default))
        .collect()
}

pub fn files_with_sheets(ws: &Snapshot, project: &FilePath) -> Vec<FilePath> {
    let mut files: Vec<FilePath> =
        ws.index_of_project(project).files.iter().filter(|file| file.language().has_sheets()).cloned().collect();
    let scripts = ws
        .candidates(&project.join("package.json"), &SHEET_SIGNS, |language| matches!(language, Language::Script(_)))
        .ignoring_gaps();
    // Only a script that declares one need be parsed.
    let declares = |ws: &Snapshot, file: &FilePath| {
        let source = ws.read(file).and_then(Result::ok).unwrap_or_default();
        source.text().match_indices("--").any(|(at, _)| source.text()[..at].ends_with([' ', '\t', '\n', '{', ';']))
    };
    files.extend(scripts.into_iter().filter(|file| *ws.stable_memo(file, declares)));
    files
}

/// Whether a word stands anywhere in the project's code or data, from where a loop may put it into a name.
pub fn is_written_as_data(ws: &Snapshot, from: &FilePath, word: &str) -> bool {
    let is_code_or_data =
        |place: &Location| place.file.language().is_source() || place.file.language() == Language::Json;
    text_search::first_place(ws, from, word, is_code_or_data).is_some()
}

/// Whether the project has the words that the holes of a pattern need to make a name. `--${a}-${b}` makes
/// `--card-gap` only if `card` and `gap` are both written somewhere.
pub fn can_be_filled(ws: &Snapshot, from: &FilePath, pattern: &NamePattern, name: &str) -> bool {
    let pieces: Vec<&str> = pattern.pieces().collect();
    let is_written = |word: &str| word.chars().all(|letter| letter == '-') || is_written_as_data(ws, from, word);
    name.strip_prefix(pieces[0]).is_some_and(|rest| fills(&pieces[1..], rest, &is_written))
}

/// `rest` must be a word and then a piece, for each of the pieces.
fn fills(pieces: &[&str], rest: &str, is_written: &impl Fn(&str) -> bool) -> bool {
    match pieces {
        [] => rest.is_empty(),
        [last] => rest.strip_suffix(last).is_some_and(is_written),
        // Two holes in a row can split a word anywhere, and so can make any name.
        ["", ..] => true,
        [next, later @ ..] => rest
            .match_indices(next)
            .any(|(at, _)| is_written(&rest[..at]) && fills(later, &rest[at + next.len()..], is_written)),
    }
}

pub fn has_fixed_text(pattern: &NamePattern) -> bool {
    pattern.pieces().any(|piece| piece.contains(|c| c != '-'))
}

/// The `--plum` of `var(--plum)` or `var(--plum, red)`.
pub fn only_var(value: &str) -> Option<&str> {
    let inner = value.trim().strip_prefix("var(")?.strip_suffix(')')?;
    let (name, fallback) = inner.split_once(',').unwrap_or((inner, ""));
    // Not `var(--a) var(--b)`.
    let closes_early = fallback
        .chars()
        .try_fold(0_u32, |depth, c| (depth + u32::from(c == '(')).checked_sub(u32::from(c == ')')))
        .is_none();
    Some(name.trim()).filter(|name| !closes_early && !name.contains([')', ' ']))
}
