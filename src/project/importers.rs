//! The way back: which files import a file. Found by searching for its names, with no parsing.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Flavor, is_external, layers, missing, other_names, path_part, resolve, without_extension};
use crate::semantics::Import;
use crate::syntax::Language;
use crate::syntax::sheet::SheetSyntax;
use crate::text::Span;
use crate::text::between_quotes;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

const LONGEST_SPECIFIER: usize = 512;

/// A superset of the importers of any of `targets`: a path in a comment or in any other string counts too.
pub fn importers(ws: &Snapshot, targets: &[FilePath]) -> Known<Import> {
    let Some(first) = targets.first() else { return Known::default() };
    let loads_scripts = targets.iter().all(|target| target.language().has_script());
    let wanted = |language: Language| {
        language.has_script() || language == Language::Mdx || language.has_sheets() && !loads_scripts
    };
    let names = FileNames::of(ws, targets);
    let all: FxHashSet<&FilePath> = targets.iter().collect();

    // A script writes a stylesheet's name in full, and that finds far fewer files.
    let in_full = targets.iter().all(|target| matches!(target.language(), Language::Sheet(_)));
    let is_script = |language: Language| in_full && !language.has_sheets();
    let mut candidates =
        ws.search(first, &names.needles(&names.short), |language| wanted(language) && !is_script(language));
    if in_full {
        candidates
            .add(ws.search(first, &names.needles(&names.full), |language| wanted(language) && is_script(language)));
    }
    // A template is not indexed, but its imports lead to the project's overrides.
    let template = layers::installed_files(ws, targets);
    candidates.found.extend(template.into_iter().filter(|file| wanted(file.language())));
    // `import '..'` names nothing.
    let indexes: Vec<FilePath> =
        targets.iter().filter(|target| is_index(target) && !in_full).map(FilePath::folder).collect();
    if !indexes.is_empty() {
        let is_below =
            |file: &&FilePath| wanted(file.language()) && indexes.iter().any(|folder| file.starts_with(folder));
        candidates.found.extend(ws.index(first).files.iter().filter(is_below).cloned());
    }

    let Known { found: candidates, gaps } = candidates.sorted();
    let in_file = |importer: &FilePath| {
        let source = ws.read(importer).and_then(Result::ok).unwrap_or_default();
        let (text, mut seen, mut known) = (source.text(), FxHashSet::default(), Known::default());
        for specifier in
            path_like_words(text).filter(|word| names.may_fit(word, importer.language()) && seen.insert(*word))
        {
            let resolutions =
                flavors(importer.language()).into_iter().map(|flavor| resolve(ws, importer, specifier, flavor));
            let files: Vec<FilePath> = resolutions.flat_map(|resolution| resolution.files.clone()).collect();
            let gap = |why| Gap::new(importer.at(Span::locate(text, specifier)), why);
            // An alias that we do not know may hide the file.
            let is_lost = files.is_empty()
                && !specifier.starts_with('.')
                && specifier.contains('/')
                && names.full.contains(last_segment(specifier));
            if is_lost && importer.language().is_source() && ends_alike(specifier, targets) {
                known.gaps.push(gap(Why::Unresolved));
            }
            for target in files.into_iter().filter(|target| all.contains(target)) {
                if !importer.language().is_source() {
                    known.gaps.push(gap(Why::Unparsed));
                    continue;
                }
                known
                    .gaps
                    .extend((importer.is_in_dependency() && !target.is_in_dependency()).then(|| gap(Why::Dependency)));
                known.found.push(Import { importer: importer.clone(), target });
            }
        }
        known
    };
    let each: Vec<Known<Import>> = candidates.par_iter().map(in_file).collect();
    let mut known = Known { found: Vec::new(), gaps }.and(each.into_iter().collect());
    let hidden = targets.iter().filter(|target| other_names::may_be_hidden(ws, target));
    known.gaps.extend(hidden.map(|target| Gap::new(target.at(Span::default()), Why::HiddenImporter)));
    known.sorted()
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
            short: files
                .iter()
                .flat_map(|file| names_of(file).into_iter().chain(other_names::folder_name(ws, file)))
                .collect(),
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
    // `a` may be `a.import.scss`, or `a.ios.ts` by `moduleSuffixes`.
    let plain =
        own.rsplit_once('.').filter(|(_, last)| missing::VARIANTS.contains(last)).map_or(own, |(plain, _)| plain);
    [own, own.trim_start_matches('_'), plain, plain.trim_start_matches('_')]
        .map(str::to_owned)
        .into_iter()
        .chain(folder)
        .filter(|name| !name.is_empty())
        .collect()
}

fn is_index(file: &FilePath) -> bool {
    matches!(without_extension(file.name()), "index" | "_index")
        || missing::VARIANTS
            .iter()
            .any(|variant| without_extension(file.name()).strip_prefix("index.") == Some(variant))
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
        Language::Sheet(syntax) if syntax.is_sass() => vec![Flavor::Sheet(syntax), Flavor::SassImport],
        Language::Sheet(syntax) => vec![Flavor::Sheet(syntax)],
        Language::Markup(_) => {
            vec![Flavor::Script, Flavor::Sheet(SheetSyntax::Scss), Flavor::SassImport, Flavor::Sheet(SheetSyntax::Less)]
        }
        _ => vec![Flavor::Script],
    }
}
