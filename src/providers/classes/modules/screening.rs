//! Clears a script by its text alone, if all that it does with its modules is to read keys that they have.

use rustc_hash::FxHashSet;

use super::checks::is_exported;
use super::reach;
use crate::project::loaded_sheets::ImportKind;
use crate::project::{Flavor, ignored_scripts, loaded_sheets, resolve_file};
use crate::providers::classes::sheets::unit::Unit;
use crate::syntax::embedded::may_hold_sheets;
use crate::syntax::specifiers::{IndexKey, before, names_a_sheet, requested};
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Snapshot};

/// One of these stands in each script whose markup may have the scoped styles of another file.
const SIGNS_OF_COMPONENTS: [&str; 4] = ["html`", "html<", "svg`", "styleUrl"];

pub fn may_have_findings(ws: &Snapshot, file: &FilePath, text: &str) -> bool {
    let has_only_known_keys = |(name, specifier)| {
        let Some(unit) = resolve_file(ws, file, specifier, Flavor::Script).map(|it| Unit::of_file(&it)) else {
            return false;
        };
        let keys: Option<FxHashSet<&str>> =
            after_each(text, name).map(|rest| rest.strip_prefix('.').map(first_word)).collect();
        keys.is_some_and(|keys| keys.iter().all(|key| is_exported(ws, file, std::slice::from_ref(&unit), key)))
    };
    if ws.configuration_of(file).settings.classes.check_global {
        return true;
    }
    let may_have_styles = may_hold_sheets(text) || SIGNS_OF_COMPONENTS.iter().any(|sign| text.contains(sign));
    let reads_only_known_keys =
        || default_imports(text).is_some_and(|imports| imports.into_iter().all(has_only_known_keys));
    may_have_styles || !reads_only_known_keys() || is_given_a_module(ws, file)
}

/// Whether a file takes keys from a module that another file imports. Finding out takes a look at the whole project.
pub fn is_given_a_module(ws: &Snapshot, file: &FilePath) -> bool {
    ws.memo(&ws.search_scope(file), files_given_modules).contains(file)
}

/// The name and the path of each `import styles from './a.css'`; `None` if a stylesheet is taken in another way.
fn default_imports(text: &str) -> Option<Vec<(&str, &str)>> {
    let has_no_name = |specifier: &&str| before(text, specifier).ends_with("import") && !text.contains("styleName");
    let sheets = requested(text).filter(|it| names_a_sheet(it)).filter(|it| !has_no_name(it));
    let named = sheets.map(|specifier| {
        let (rest, name) = before(text, specifier).strip_suffix("from")?.trim_end().rsplit_once(' ')?;
        (rest.ends_with("import") && first_word(name) == name).then_some((name, specifier))
    });
    named.collect()
}

/// What follows each place where a variable may be read.
fn after_each<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    text.match_indices(name).filter_map(move |(at, _)| {
        let (start, rest) = (&text[..at], &text[at + name.len()..]);
        let is_part = start.ends_with(is_in_word) || rest.starts_with(is_in_word) || start.ends_with("./");
        let is_member = start.ends_with('.') && !start.ends_with("...");
        (!is_part && !is_member && !start.ends_with("import ")).then_some(rest)
    })
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$')
}

fn first_word(text: &str) -> &str {
    &text[..text.find(|c| !is_in_word(c)).unwrap_or(text.len())]
}

/// The files that take keys from a module that another file imports.
fn files_given_modules(ws: &Snapshot, scope: &FilePath) -> FxHashSet<FilePath> {
    let may_pass_on = |file: &FilePath| {
        let only_reads_keys = |text: &str| {
            let only_reads = |(name, _)| after_each(text, name).all(|rest| rest.starts_with(['.', '[']));
            default_imports(text).is_some_and(|imports| imports.into_iter().all(only_reads))
        };
        file.language().has_script() && ws.may_matter(file, |text| !only_reads_keys(text))
    };
    let given = |importer: &FilePath| {
        let loads = loaded_sheets::direct(ws, importer);
        let modules = loads.sheets.iter().filter(|sheet| sheet.kind == ImportKind::Module);
        let reach: Vec<_> = modules.map(|sheet| reach::from_importer(ws, importer, &sheet.file)).collect();
        let files = reach.iter().flat_map(|reach| reach.found()).map(|(file, _)| file);
        files.filter(|file| *file != importer).cloned().collect::<Vec<_>>()
    };
    let mut importers = ws.files_under(scope, IndexKey::AnySheet, "css").ignoring_gaps();
    // The index lacks the ignored scripts, and one of those may pass a module on too.
    let mut scripts = ws.index(scope).files.clone();
    scripts.retain(|file| file.language().has_script());
    importers.extend(ignored_scripts(ws, scripts));
    importers.par_filter(may_pass_on).par_flat_map(given).into_iter().collect()
}
