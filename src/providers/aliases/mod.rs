//! Paths and aliased imports: from a path to every file that it names, and from a name to its declarations.

mod find_paths;
mod layers;
mod mentions;
mod missing_files;
pub mod moves;
mod paths;
mod targets;

use std::sync::Arc;

use smol_str::SmolStr;

use super::{
    Checks, Completes, Completion, Describes, Diagnostic, Findings, HasLenses, HasLinks, Lens, Link, Mention, Placed,
    Provider, Role,
};
use crate::project::layers::is_shadowed;
use crate::project::paths::{Base, PathRule};
use crate::project::{
    Flavor, Route, is_relative, missing_beside, missing_by_alias, names_sheet_or_asset, path_part, problems_of,
    resolve, typescript,
};
use crate::syntax::{Document, Language, specifiers};
use crate::text::{Markdown, Span, one_line};
use crate::workspace::settings::{Answer, Code, ProviderName};
use crate::workspace::{FilePath, Known, Location, Snapshot};
use find_paths::WrittenPath;

pub struct Aliases;

#[derive(Clone)]
pub enum ImportMention {
    Path(Arc<WrittenPath>),
    /// A name that stands for an export and then members of it, or with no `path` for the whole module.
    Import {
        specifier: SmolStr,
        path: Box<[SmolStr]>,
    },
    /// A name that its own file exports.
    Export {
        declaration: Span,
    },
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum ImportSymbol {
    File(FilePath),
    Export(Location),
}

impl ImportMention {
    fn request(&self) -> Option<(&str, Flavor)> {
        match self {
            Self::Path(path) => Some((&path.specifier, path.flavor()?)),
            Self::Import { specifier, .. } => Some((specifier, Flavor::Script)),
            Self::Export { .. } => None,
        }
    }
}

impl ImportSymbol {
    fn location(&self) -> Location {
        match self {
            Self::File(file) => file.at(Span::default()),
            Self::Export(declaration) => declaration.clone(),
        }
    }
}

impl Provider for Aliases {
    const NAME: ProviderName = ProviderName::Aliases;
    const IS_FALLBACK: bool = true;
    const CAN_BE_UNCHECKED: bool = true;
    type MentionData = ImportMention;
    type Symbol = ImportSymbol;

    /// Configs too, which are checked. `.babelrc` has no extension.
    fn reads(_: Language) -> bool {
        true
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<ImportMention>> {
        let mut found: Vec<_> = find_paths::all(ws, file, document).into_iter().map(mention_of).collect();
        found.extend(mentions::names(document));
        found.extend(mentions::statements(document));
        found
    }

    /// A whole statement is a mention only where it names a file in several layers.
    fn is_confirmed(ws: &Snapshot, file: &FilePath, mention: &Mention<ImportMention>) -> bool {
        let is_overridden = |(specifier, flavor)| {
            let resolution = resolve(ws, file, specifier, flavor);
            resolution.route.is_layered() && resolution.files.len() > 1
        };
        mention.role != Role::Echo || mention.data.request().is_some_and(is_overridden)
    }

    fn definitions(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<ImportMention>,
        symbols: &[ImportSymbol],
    ) -> Vec<Location> {
        let theirs = targets::by_neighbour(ws, Answer::ScriptDefinitions, file, (file, mention)).unwrap_or_default();
        symbols.iter().filter(|symbol| !theirs.contains(symbol)).map(ImportSymbol::location).collect()
    }

    fn is_listed_by_neighbour(
        ws: &Snapshot,
        (file, asked): Placed<'_, Self>,
        (other, found): Placed<'_, Self>,
    ) -> bool {
        // It lists paths for a path, and names for a name.
        let is_path = |mention: &Mention<ImportMention>| matches!(mention.data, ImportMention::Path(_));
        if is_path(asked) != is_path(found) || !ws.neighbour_reads(Answer::ScriptReferences, file, other) {
            return false;
        }
        // Within a file it follows an imported name without knowing where that comes from.
        let is_spelled_alike =
            |document: Arc<Document>| asked.span.of(document.text()) == found.span.of(document.text());
        let is_same_import = file == other && !is_path(asked) && asked.data.request() == found.data.request();
        if is_same_import && ws.document(file).is_some_and(is_spelled_alike) {
            return true;
        }
        let meaning = |placed| targets::by_neighbour(ws, Answer::ScriptReferences, file, placed);
        let Some((theirs, named)) = meaning((file, asked)).zip(meaning((other, found))) else { return false };
        // It reads what a file imports, but knows a file's importers only in a project.
        let is_seen = file == other || found.role == Role::Declaration || typescript::is_in_project(ws, other);
        is_seen && named.iter().any(|symbol| theirs.contains(symbol))
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<ImportMention>) -> Vec<ImportSymbol> {
        match &mention.data {
            ImportMention::Path(path) => targets::of_path(ws, file, path),
            // Nothing of the project's is behind an installed package, and parsing one is slow.
            ImportMention::Import { specifier, .. }
                if !is_relative(specifier) && !Self::is_beyond_other_servers(ws, file, mention) =>
            {
                Vec::new()
            }
            ImportMention::Import { specifier, path } => targets::imported(ws, file, specifier, path),
            ImportMention::Export { declaration } => vec![ImportSymbol::Export(file.at(*declaration))],
        }
    }

    /// Other servers follow relative paths, and a script's imports of installed packages. But they know no layers,
    /// and they take a script's stylesheet for a `declare module '*.css'`.
    fn is_beyond_other_servers(ws: &Snapshot, file: &FilePath, mention: &Mention<ImportMention>) -> bool {
        if let ImportMention::Path(path) = &mention.data
            && let Some(is_beyond) = is_beyond_links_of_others(ws, file, path)
        {
            return is_beyond;
        }
        let Some((specifier, flavor)) = mention.data.request() else { return false };
        let resolution = resolve(ws, file, specifier, flavor);
        if is_relative(specifier) {
            let is_sheet = resolution.files.iter().any(|it| matches!(it.language(), Language::Sheet(_)));
            return flavor == Flavor::Script && is_sheet || is_shadowed(ws, &resolution);
        }
        match resolution.route {
            Route::Direct => false,
            Route::Package => flavor != Flavor::Script || !resolution.files.iter().any(FilePath::is_in_dependency),
            _ => true,
        }
    }

    /// No other server says who uses an image or a stylesheet.
    fn has_references_of_its_own(symbol: &ImportSymbol) -> bool {
        matches!(symbol, ImportSymbol::File(file) if names_sheet_or_asset(file.name()))
    }

    fn declarations(_: &Snapshot, _: &FilePath, symbols: &[ImportSymbol]) -> Vec<Location> {
        symbols.iter().map(ImportSymbol::location).collect()
    }

    fn files_to_search(ws: &Snapshot, _: &FilePath, symbols: &[ImportSymbol]) -> Known<FilePath> {
        targets::files_to_search(ws, symbols)
    }

    fn may_name(mention: &Mention<ImportMention>, symbol: &ImportSymbol) -> bool {
        match (&mention.data, symbol) {
            (ImportMention::Path(_), ImportSymbol::File(_)) | (ImportMention::Import { .. }, _) => true,
            (ImportMention::Export { declaration }, ImportSymbol::Export(wanted)) => *declaration == wanted.span,
            _ => false,
        }
    }
}

impl Describes for Aliases {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<ImportMention>) -> Option<Markdown> {
        if !Self::is_beyond_other_servers(ws, file, mention) {
            return None;
        }
        let resolution =
            mention.data.request().map(|(specifier, flavor)| resolve(ws, file, specifier, flavor)).unwrap_or_default();
        let symbols = Self::resolve(ws, file, mention);
        // A neighbour may lead to another framework's component, and have nothing to say of it.
        let is_read = |it: &ImportSymbol| ws.neighbour_reads(Answer::ScriptDefinitions, file, &it.location().file);
        if Self::definitions(ws, file, mention, &symbols).is_empty() && symbols.iter().all(is_read) {
            return None;
        }
        let mut shown = Markdown::new();
        for symbol in symbols {
            let target = symbol.location();
            if let Some(document) =
                matches!(symbol, ImportSymbol::Export(_)).then(|| ws.document(&target.file)).flatten()
            {
                shown.code_block("tsx", &one_line(document.source().line_at(target.span.start).of(document.text())));
            }
            shown.paragraph().code(&ws.display(&target.file));
            if let Some(standing) = layers::label(ws, file, &resolution, &target.file) {
                shown.text(&format!(": {standing}"));
            }
        }
        Some(shown)
    }
}

impl Checks for Aliases {
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        let broken = problems_of(ws, file).into_iter();
        let broken: Vec<_> =
            broken.map(|broken| Diagnostic::new(Code::InvalidConfig, broken.span, broken.message())).collect();
        let document = file.language().is_source().then(|| ws.document(file)).flatten();
        let paths = document.map(|document| find_paths::imports(ws, file, &document)).unwrap_or_default();
        let missing = paths.iter().filter_map(|path| missing_files::check(ws, file, path));
        missing.chain([broken.into(), paths::check(ws, file, &paths)]).collect()
    }

    fn may_find_in_script(ws: &Snapshot, file: &FilePath, text: &str) -> bool {
        let may_be_wrong = |specifier: &str| {
            specifier.contains('\\')
                || missing_by_alias(ws, file, specifier, Flavor::Script).is_some()
                || missing_beside(ws, file, specifier, Flavor::Script).is_some()
        };
        !problems_of(ws, file).is_empty() || specifiers::requested(text).any(may_be_wrong)
    }
}

impl HasLenses for Aliases {
    fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
        layers::lenses(ws, file)
    }
}

impl HasLinks for Aliases {
    fn links(ws: &Snapshot, file: &FilePath) -> Vec<Link> {
        let link = |mention: &Mention<ImportMention>| {
            let first = Self::is_beyond_other_servers(ws, file, mention)
                .then(|| Self::resolve(ws, file, mention))?
                .into_iter()
                .next()?;
            let theirs = targets::by_neighbour(ws, Answer::ScriptDefinitions, file, (file, mention));
            let is_theirs = theirs.is_some_and(|theirs| theirs.contains(&first));
            let is_of_package = |(specifier, flavor)| {
                flavor != Flavor::Script && resolve(ws, file, specifier, flavor).route == Route::Package
            };
            let target = first.location().file;
            let is_linked = ws.neighbour_answers(Answer::PackageSheetLinks, file)
                && target.is_in_dependency()
                && mention.data.request().is_some_and(is_of_package);
            (!is_theirs && !is_linked).then_some(Link { span: mention.span, target })
        };
        let paths = ws.document(file).map(|document| find_paths::all(ws, file, &document)).unwrap_or_default();
        paths.into_iter().filter_map(|path| link(&mention_of(path))).collect()
    }
}

impl Completes for Aliases {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        paths::complete(ws, file, marker).unwrap_or_default()
    }
}

fn mention_of(path: WrittenPath) -> Mention<ImportMention> {
    Mention { span: path.span, role: Role::Use, data: ImportMention::Path(path.into()) }
}

/// The servers of HTML and CSS link a path from its own file, or from the workspace folder. No server follows a
/// path in a script's string or in a config. Returns `None` for a path that the resolver follows.
fn is_beyond_links_of_others(ws: &Snapshot, file: &FilePath, path: &WrittenPath) -> Option<bool> {
    if matches!(path.rule, PathRule::Import(_)) {
        return None;
    }
    let Some(destination) = path.destination(ws, file) else { return Some(false) };
    let is_linked_by_others = path.rule == PathRule::Url && path.implied == 0 && file.language().has_sheets();
    match destination.base {
        _ if !is_linked_by_others => Some(true),
        Base::Resolver(_) => None,
        Base::Mount(mount) => Some(ws.root_of(file).is_none_or(|root| root.folder != mount.path)),
        Base::FolderOf(_) | Base::Folder(_) => {
            let is_beside = destination.place == file.folder().join(path_part(&path.specifier));
            (!is_beside && ws.is_file(&destination.place) && !path.specifier.contains('%')).then_some(true)
        }
    }
}
