//! The custom properties that a project's sheets declare, and the values that they come to.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Declaration, Variables};
use crate::project::loaded_sheets;
use crate::providers::{Role, mentions};
use crate::syntax::Language;
use crate::syntax::embedded::SHEET_SIGNS;
use crate::syntax::sheet::word_pattern;
use crate::text::limits::CHAIN_DEPTH;
use crate::text::names::NamePattern;
use crate::text::one_line;
use crate::workspace::{FilePath, Snapshot};

#[derive(Default)]
pub struct Declared {
    pub by_name: FxHashMap<SmolStr, Vec<Declaration>>,
    /// Those whose names Sass or Less builds, as in `--tone-#{$name}`.
    pub built: Vec<(NamePattern, Declaration)>,
    /// The sheets of packages that the project loads.
    pub of_packages: Vec<FilePath>,
}

impl Declared {
    pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(&ws.project_of(file), |ws, project| {
            let sheets = files_with_sheets(ws, project);
            let files = loaded_sheets::by_nearness(ws, &project.join("package.json"), sheets);
            let mut declared = Self {
                of_packages: files.iter().filter(|file| file.is_in_dependency()).cloned().collect(),
                ..Self::default()
            };
            let each: Vec<_> = files.par_iter().map(|file| mentions::<Variables>(ws, file)).collect();
            for (file, mentions) in files.iter().zip(each) {
                for mention in mentions.iter().filter(|mention| mention.role == Role::Declaration) {
                    let (name, declaration) = (&mention.data.name, (file.clone(), mention.clone()));
                    match name.contains('{') {
                        true => declared.built.push((word_pattern(name), declaration)),
                        false => declared.by_name.entry(name.clone()).or_default().push(declaration),
                    }
                }
            }
            declared
        })
    }

    /// The built names that fit, if they say more than `--#{$name}` does.
    pub fn fitting(&self, name: &str) -> Vec<Declaration> {
        let fits = |pattern: &NamePattern| is_telling(pattern) && pattern.overlaps(&word_pattern(name));
        self.built.iter().filter(|(pattern, _)| fits(pattern)).map(|(_, declaration)| declaration.clone()).collect()
    }

    /// The value at the end of a chain of `var()`, if every declaration on the way agrees.
    pub fn final_value(&self, ws: &Snapshot, name: &str) -> Option<String> {
        let mut name = name.to_owned();
        for _ in 0..CHAIN_DEPTH {
            let value_of = |(file, mention): &Declaration| {
                Some(one_line(mention.data.value.of(ws.document(file)?.text()).trim_end_matches("!important")))
            };
            let mut values = self.by_name.get(name.as_str())?.iter().map(value_of);
            let value = values.next()?.filter(|first| values.all(|other| other.as_ref() == Some(first)))?;
            match only_var(&value) {
                Some(next) => name = next.to_owned(),
                None => return Some(value),
            }
        }
        None
    }
}

pub fn files_with_sheets(ws: &Snapshot, project: &FilePath) -> Vec<FilePath> {
    let mut files: Vec<FilePath> =
        ws.index_of_project(project).files.iter().filter(|file| file.language().has_sheets()).cloned().collect();
    let scripts = ws
        .search(&project.join("package.json"), &SHEET_SIGNS, |language| matches!(language, Language::Script(_)))
        .found;
    // Only a script that declares one need be parsed.
    let declares = |file: &FilePath| {
        let source = ws.read(file).and_then(Result::ok).unwrap_or_default();
        source.text().match_indices("--").any(|(at, _)| source.text()[..at].ends_with([' ', '\t', '\n', '{', ';']))
    };
    files.extend(scripts.into_iter().filter(declares));
    files
}

pub fn is_telling(pattern: &NamePattern) -> bool {
    pattern.pieces().any(|piece| piece.contains(char::is_alphanumeric))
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
