//! The way back: which files import a file. An index gives the files that have a path of that name, and
//! those paths are resolved once for all the files that are so named. Nothing is parsed.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Flavor, is_external, layers, other_names, path_part, resolve, without_extension};
use crate::semantics::Import;
use crate::syntax::Language;
use crate::syntax::sheet::SheetSyntax;
use crate::syntax::specifiers::{IndexKey, keys_of, path_like, stem};
use crate::text::Span;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why, sorted_set};

/// Where the paths of one name lead.
#[derive(Default)]
struct Links {
    by_target: FxHashMap<FilePath, Vec<ImportLink>>,
    /// Those that lead nowhere and are not relative.
    lost: Vec<ImportLink>,
    gaps: Vec<Gap>,
}

#[derive(Clone)]
struct ImportLink {
    importer: FilePath,
    specifier: SmolStr,
}

/// A superset of the importers of any of `targets`: a path in a comment or in any other string counts too.
pub fn importers(ws: &Snapshot, targets: &[FilePath]) -> Known<Import> {
    let each: Vec<Known<Import>> = targets.par_map(|target| Known::clone(&ws.memo(target, importers_of)));
    let (mut known, mut seen): (Known<Import>, _) = (each.into_iter().collect(), FxHashSet::default());
    known.gaps.retain(|gap| seen.insert(gap.clone()));
    known.sorted()
}

fn importers_of(ws: &Snapshot, target: &FilePath) -> Known<Import> {
    let (scope, mut known) = (ws.search_scope(target), Known::default());
    // A template is not indexed, but its imports lead to the project's overrides.
    let template = layers::installed_files(ws, std::slice::from_ref(target));
    for name in names_of(ws, target) {
        let indexed = ws.memo_with(&scope, &name, |ws, scope, name| {
            let (found, gaps) = ws.files_under(scope, key_of(name), stem(name)).into_parts();
            Links { gaps, ..links_in(ws, &found, name) }
        });
        for links in [&*indexed, &links_in(ws, &template, &name)] {
            known.gaps.extend_from_slice(&links.gaps);
            // An alias that we do not know may hide the file.
            let lost = links.lost.iter().filter(|link| ends_alike(&link.specifier, target));
            // A script is loaded only by an import, while a tool's options may name a stylesheet in any string.
            let lost = lost.filter(|link| !matches!(target.language(), Language::Script(_)) || link.is_import(ws));
            known.gaps.extend(lost.map(|link| link.gap(ws, Why::Unresolved)));
            for link in links.by_target.get(target).into_iter().flatten() {
                if !link.importer.language().is_source() {
                    known.gaps.push(link.gap(ws, Why::Unparsed));
                    continue;
                }
                let is_foreign = link.importer.is_in_dependency() && !target.is_in_dependency();
                known.gaps.extend(is_foreign.then(|| link.gap(ws, Why::Dependency)));
                known.push(Import { importer: link.importer.clone(), target: target.clone() });
            }
        }
    }
    let is_hidden = other_names::may_be_hidden(ws, target);
    known.gaps.extend(is_hidden.then(|| Gap::new(target.at(Span::default()), Why::HiddenImporter)));
    known.sorted()
}

/// What a file's importers are listed under: `card` for paths with that stem, and `card.css` for those
/// that may be a stylesheet's.
fn names_of(ws: &Snapshot, file: &FilePath) -> Vec<String> {
    let is_sheet = matches!(file.language(), Language::Sheet(_));
    let is_index = stem(file.name()) == "index";
    let folder = other_names::folder_name(ws, file).or_else(|| is_index.then(|| file.folder().name().to_owned()));
    // `import '..'` names nothing.
    let own = [Some(file.name()), folder.as_deref(), (is_index && !is_sheet).then_some("..")].into_iter().flatten();
    let mut names: Vec<String> =
        own.map(|name| format!("{}{}", stem(name), if is_sheet { ".css" } else { "" })).collect();
    for specifier in other_names::specifiers_for(ws, file) {
        let name = stem(&specifier);
        // A script takes a stylesheet by its whole name, unless an alias stands for just that file.
        let is_own = is_sheet
            && without_extension(file.name()).trim_start_matches('_').starts_with(name)
            && specifier.contains('/');
        names.extend((!is_own).then(|| name.to_owned()));
        names.extend((!file.language().has_script()).then(|| format!("{name}.css")));
    }
    sorted_set(names)
}

fn key_of(name: &str) -> IndexKey<'_> {
    name.strip_suffix(".css").map_or(IndexKey::Path(name), IndexKey::SheetPath)
}

fn links_in(ws: &Snapshot, files: &[FilePath], name: &str) -> Links {
    let in_file = |importer: &FilePath| {
        let specifiers = ws.stable_memo_with(importer, name, |ws, importer, name| {
            let (source, language) = (ws.read(importer).and_then(Result::ok).unwrap_or_default(), importer.language());
            let named =
                path_like(source.text(), language).filter(|it| keys_of(it, language).any(|key| key == key_of(name)));
            sorted_set(named.map(SmolStr::new))
        });
        let resolved = |specifier: &SmolStr| {
            let resolutions =
                flavors(importer.language()).into_iter().map(|flavor| resolve(ws, importer, specifier, flavor));
            let targets: Vec<FilePath> = resolutions.flat_map(|resolution| resolution.files.clone()).collect();
            (ImportLink { importer: importer.clone(), specifier: specifier.clone() }, sorted_set(targets))
        };
        specifiers.iter().map(resolved).collect::<Vec<_>>()
    };
    let mut links = Links::default();
    for (link, targets) in files.par_flat_map(in_file) {
        let is_bare = !link.specifier.starts_with('.') && link.specifier.contains('/');
        links
            .lost
            .extend((targets.is_empty() && is_bare && link.importer.language().is_source()).then(|| link.clone()));
        targets.into_iter().for_each(|target| links.by_target.entry(target).or_default().push(link.clone()));
    }
    links
}

impl ImportLink {
    fn is_import(&self, ws: &Snapshot) -> bool {
        let Some(document) = ws.document(&self.importer) else { return true };
        let mut specifiers = document.script().module_requests().filter_map(|it| it.specifier.string_value());
        !matches!(self.importer.language(), Language::Script(_))
            || specifiers.any(|it| it.starts_with(&*self.specifier))
    }

    fn gap(&self, ws: &Snapshot, why: Why) -> Gap {
        let source = ws.read(&self.importer).and_then(Result::ok).unwrap_or_default();
        let written = path_like(source.text(), self.importer.language()).find(|it| *it == self.specifier);
        Gap::new(self.importer.at(written.map(|it| Span::locate(source.text(), it)).unwrap_or_default()), why)
    }
}

/// Whether all of a specifier after its first segment is how a path ends.
fn ends_alike(specifier: &str, path: &FilePath) -> bool {
    let alias_length = if specifier.starts_with('@') && !specifier.starts_with("@/") { 2 } else { 1 };
    let rest = path_part(specifier).splitn(alias_length + 1, '/').last().unwrap_or_default();
    rest.ends_with(path.name()) && !is_external(specifier) && path.ends_with(rest)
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
