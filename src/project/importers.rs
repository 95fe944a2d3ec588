//! The way back: which files import a file. Found by searching for its names, with no parsing.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Flavor, is_external, layers, other_names, path_part, resolve, without_extension};
use crate::syntax::Language;
use crate::syntax::sheet::SheetSyntax;
use crate::text::between_quotes;
use crate::workspace::{FilePath, Found, Snapshot};

const LONGEST_SPECIFIER: usize = 512;

/// A superset: a path in a comment or in any other string counts too.
pub struct Importers {
    /// Each importer with the file that it imports.
    pub edges: Vec<(FilePath, FilePath)>,
    /// False if there may be more, or if one of them is in a dependency or in a language that is not parsed.
    pub complete: bool,
}

/// The importers of any of `targets`, among the files of the wanted languages.
pub fn importers(ws: &Snapshot, targets: &[FilePath], wanted: impl Fn(Language) -> bool + Sync) -> Importers {
    let Some(first) = targets.first() else { return Importers { edges: Vec::new(), complete: true } };
    let names = FileNames::of(ws, targets);
    let all: FxHashSet<&FilePath> = targets.iter().collect();

    // A script writes a stylesheet's name in full, and that finds far fewer files.
    let in_full = targets.iter().all(|target| matches!(target.language(), Language::Sheet(_)));
    let is_script = |language: Language| in_full && !language.has_sheets();
    let mut found = ws.search(first, &names.needles(&names.short), |language| wanted(language) && !is_script(language));
    if in_full {
        found.merge(ws.search(first, &names.needles(&names.full), |language| wanted(language) && is_script(language)));
    }
    // A template is not indexed, but its imports lead to the project's overrides.
    let template = layers::template_files(ws, targets);
    found.merge(Found::only(template.into_iter().filter(|file| wanted(file.language())).collect()));
    // `import '..'` names nothing.
    let indexes: Vec<FilePath> =
        targets.iter().filter(|target| is_index(target) && !in_full).map(FilePath::folder).collect();
    if !indexes.is_empty() {
        let is_below =
            |file: &&FilePath| wanted(file.language()) && indexes.iter().any(|folder| file.starts_with(folder));
        found.merge(Found::only(ws.index(first).files.iter().filter(is_below).cloned().collect()));
    }

    let requests = found.files.par_iter().flat_map_iter(|file| {
        let source = ws.read(file).and_then(Result::ok).unwrap_or_default();
        let specifiers: FxHashSet<&str> =
            path_like_words(source.text()).filter(|word| names.may_fit(word, file.language())).collect();
        let requests = specifiers.into_iter().map(|specifier| {
            let resolutions = flavors(file.language()).into_iter().map(|flavor| resolve(ws, file, specifier, flavor));
            let files: Vec<FilePath> = resolutions.flat_map(|resolution| resolution.files.clone()).collect();
            // An alias that we do not know may hide the file.
            let is_lost = files.is_empty()
                && !specifier.starts_with('.')
                && specifier.contains('/')
                && names.full.contains(last_segment(specifier));
            (file, files, is_lost && file.language().is_source() && ends_alike(specifier, targets))
        });
        requests.collect::<Vec<_>>()
    });
    let mut importers = Importers { edges: Vec::new(), complete: found.complete };
    for (file, files, is_lost) in requests.collect::<Vec<_>>() {
        importers.complete &= !is_lost;
        importers
            .edges
            .extend(files.into_iter().filter(|target| all.contains(target)).map(|target| (file.clone(), target)));
    }
    importers.complete &= !targets.iter().any(|target| other_names::may_be_hidden(ws, target));
    importers.edges.sort();
    importers.edges.dedup();
    importers.complete &= importers.edges.iter().all(|(importer, target)| {
        importer.language().is_source() && (!importer.is_in_dependency() || target.is_in_dependency())
    });
    importers
}

/// What specifiers may call some files.
struct FileNames {
    /// Last segments with the extension, and without.
    full: FxHashSet<String>,
    short: FxHashSet<String>,
    /// Whole specifiers.
    aliased: FxHashSet<String>,
}

impl FileNames {
    fn of(ws: &Snapshot, files: &[FilePath]) -> Self {
        Self {
            full: files.iter().map(|file| file.name().to_owned()).collect(),
            short: files.iter().flat_map(names_of).collect(),
            aliased: files.par_iter().flat_map_iter(|file| other_names::specifiers_for(ws, file)).collect(),
        }
    }

    /// Some last segments, and the aliased specifiers that a search for those would miss.
    fn needles<'a>(&'a self, segments: &'a FxHashSet<String>) -> Vec<&'a String> {
        let is_covered = |last: &str| segments.contains(last) || self.full.contains(last);
        segments.iter().chain(self.aliased.iter().filter(|specifier| !is_covered(last_segment(specifier)))).collect()
    }

    fn may_fit(&self, specifier: &str, language: Language) -> bool {
        let (path, last) = (path_part(specifier), last_segment(specifier));
        let spellings = [path, without_extension(path), path.trim_start_matches('~'), path.trim_start_matches("pkg:")];
        let is_named =
            self.full.contains(last) || self.short.contains(last) || self.short.contains(without_extension(last));
        // In a script, a lone word such as `src` leads nowhere but by an alias, and resolving it would read configs.
        let is_path = path.contains('/') || !matches!(language, Language::Script(_));
        is_named && is_path
            || matches!(last, "." | "..")
            || spellings.iter().any(|spelling| self.aliased.contains(*spelling))
    }
}

/// What the last segment of a specifier may call a file, but for an extension.
fn names_of(file: &FilePath) -> Vec<String> {
    let own = without_extension(file.name());
    let folder = is_index(file).then(|| file.folder().name().to_owned());
    [own.to_owned(), own.trim_start_matches('_').to_owned()]
        .into_iter()
        .chain(folder)
        .filter(|name| !name.is_empty())
        .collect()
}

fn is_index(file: &FilePath) -> bool {
    matches!(without_extension(file.name()), "index" | "_index")
}

fn last_segment(specifier: &str) -> &str {
    path_part(specifier).trim_end_matches('/').rsplit('/').next().unwrap_or_default()
}

/// Whether all of a specifier after its first segment is how one of the paths ends.
fn ends_alike(specifier: &str, paths: &[FilePath]) -> bool {
    let alias_length = if specifier.starts_with('@') && !specifier.starts_with("@/") { 2 } else { 1 };
    let rest = path_part(specifier).splitn(alias_length + 1, '/').last().unwrap_or_default();
    !is_external(specifier) && paths.iter().any(|path| path.ends_with(rest))
}

/// What stands between any two quotes of a line, in `url()`, or after indented Sass's `@import`.
fn path_like_words(text: &str) -> impl Iterator<Item = &str> {
    let quoted = between_quotes(text);
    let unquoted = text.match_indices("@import").flat_map(|(at, keyword)| {
        let rest = &text[at + keyword.len()..];
        let line = rest.split(['\n', '\r']).next().unwrap_or_default();
        line[..line.floor_char_boundary(LONGEST_SPECIFIER)].split([' ', ',', '(', ')', ';'])
    });
    quoted.chain(unquoted).filter(|word| (1..=LONGEST_SPECIFIER).contains(&word.len()))
}

fn flavors(language: Language) -> Vec<Flavor> {
    match language {
        Language::Sheet(syntax) => vec![Flavor::Sheet(syntax)],
        Language::Markup(_) => vec![Flavor::Script, Flavor::Sheet(SheetSyntax::Scss), Flavor::Sheet(SheetSyntax::Less)],
        _ => vec![Flavor::Script],
    }
}
