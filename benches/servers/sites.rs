//! Places to ask about, spread evenly over a project.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::measure::Site;

/// At most `count`, at even steps.
pub fn sample<T>(all: Vec<T>, count: usize) -> Vec<T> {
    let step = all.len().div_ceil(count).max(1);
    all.into_iter().step_by(step).collect()
}

pub fn files(root: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let all = WalkDir::new(root).sort_by_file_name().into_iter().flatten().map(|entry| entry.into_path());
    all.filter(|file| file.is_file() && extensions.iter().any(|it| file.extension() == Some(it.as_ref()))).collect()
}

/// The first `styles.name` of each component that imports a module with a rule `.name`, and that rule.
/// No server has a say in the choice.
pub fn classes(root: &Path) -> Vec<(Site, Site)> {
    let of_file = |file: PathBuf| {
        let text = fs::read_to_string(&file).ok()?;
        let sheet = file.with_file_name(text.split("import styles from './").nth(1)?.split('\'').next()?);
        let rest = ["{styles.", "(styles.", " styles."].iter().find_map(|lead| text.split(lead).nth(1))?;
        let name = &rest[..rest.find(|c: char| !c.is_alphanumeric()).filter(|&length| length > 1)?];
        let rules = fs::read_to_string(&sheet).ok()?;
        // Each place is after the name's first letter.
        let (class, rule) = (rest.as_ptr().addr() - text.as_ptr().addr() + 1, rules.find(&format!(".{name} {{"))? + 2);
        Some((Site::after(file, &text[..class]), Site::after(sheet, &rules[..rule])))
    };
    files(root, &["tsx"]).into_iter().filter_map(of_file).collect()
}
