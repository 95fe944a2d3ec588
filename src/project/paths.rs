//! Where a path leads, by the rule of the place that it is written in. Links, references and moves all ask here.

use percent_encoding::percent_decode_str;

use super::candidates::Request;
use super::served::{self, Mount};
use super::tooling::Build;
use super::{Flavor, Route, Sources, is_external, is_relative, is_url, loaded_sheets, path_part, resolve};
use crate::semantics::{Import, walk_importers};
use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot, sorted_set};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathRule {
    /// A bundler or a preprocessor resolves it.
    Import(Flavor),
    /// `url()`, `src` and `href` name a file beside theirs, one behind an alias, or one that the site serves.
    Url,
    /// It counts from its own file, with or without `./`, or starts with an alias. It may name a folder.
    Beside,
    /// It counts from the folder of its config, or from a folder above in which the tool runs. It may name a folder.
    Config,
    /// A string of a script that is no import, and that mostly reaches the browser as it is.
    Served,
}

#[derive(Clone, Debug)]
pub struct Destination {
    /// A file, or a folder.
    pub place: FilePath,
    pub base: Base,
}

/// What a path counts from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    /// The folder of a file, wherever that file moves.
    FolderOf(FilePath),
    Folder(FilePath),
    Mount(Mount),
    /// Whatever the resolver makes of it, with its aliases, load paths and extensions.
    Resolver(Flavor),
}

pub fn destination(ws: &Snapshot, file: &FilePath, specifier: &str, rule: PathRule) -> Option<Destination> {
    let written = path_part(specifier);
    let decoded = percent_decode_str(written).decode_utf8_lossy();
    let finder = Finder {
        ws,
        file,
        specifier,
        path: if matches!(rule, PathRule::Url | PathRule::Served) { &decoded } else { written },
    };
    match rule {
        _ if written.is_empty() || is_url(written) => None,
        PathRule::Import(flavor) => finder.by_resolver(flavor, |_| true),
        _ if is_external(written) => finder.by_alias(),
        PathRule::Url => finder.url(),
        PathRule::Beside => finder.beside(file).or_else(|| finder.aliased()).or_else(|| finder.served()),
        PathRule::Config => finder.in_config(),
        PathRule::Served => finder.in_script(),
    }
}

struct Finder<'a> {
    ws: &'a Snapshot,
    file: &'a FilePath,
    specifier: &'a str,
    /// The specifier without its query and its escapes.
    path: &'a str,
}

impl Finder<'_> {
    fn url(&self) -> Option<Destination> {
        let is_file = |found: &Destination| self.ws.is_file(&found.place);
        let by_entry = || entries_of(self.ws, self.file).iter().find_map(|entry| self.beside(entry).filter(is_file));
        let beside = self.beside(self.file).filter(is_file);
        let is_sass = matches!(self.file.language(), Language::Sheet(syntax) if syntax.is_sass());
        let is_relative_in_sass = is_sass && !self.path.starts_with(['/', '~', '@']);
        // Sass leaves a `url()` as it is, so in a partial it counts from the entry, unless the bundler rebases it.
        if is_relative_in_sass && !Build::of(self.ws, self.file).rebases_sass_urls(self.ws, self.file) {
            if let Some(found) = by_entry() {
                return Some(found);
            }
            if let Some(found) = beside.clone().filter(|_| !entries_of(self.ws, self.file).is_empty()) {
                return Some(Destination { base: Base::Folder(self.file.folder()), ..found });
            }
        }
        let found = beside.or_else(|| self.by_alias()).or_else(|| is_relative_in_sass.then(by_entry)?);
        found.or_else(|| self.served().filter(is_file))
    }

    fn in_config(&self) -> Option<Destination> {
        let (project, path) = (self.ws.project_of(self.file), self.path.trim_start_matches('/'));
        // Only a name such as `src/a.css` or `./src` can count from another folder than the config's own.
        let above = self.file.folders().skip(1).take_while(|it| it.starts_with(&project) && !path.starts_with(".."));
        let in_folder = |folder: FilePath| {
            Some(Destination { place: self.existing(folder.join(path))?, base: Base::Folder(folder) })
        };
        let own = Finder { path, ..*self }.beside(self.file);
        own.or_else(|| { above }.find_map(in_folder)).or_else(|| self.aliased()).or_else(|| self.public())
    }

    fn in_script(&self) -> Option<Destination> {
        let Some(beside) = self.beside(self.file) else { return self.aliased().or_else(|| self.public()) };
        // Without a bundler, the script lay beside its page, and the path still counts from that page.
        let is_bundled = Build::of(self.ws, self.file).is_for_browser();
        Some(if is_bundled { beside } else { Destination { base: Base::Folder(self.file.folder()), ..beside } })
    }

    fn public(&self) -> Option<Destination> {
        self.served().filter(|found| !matches!(&found.base, Base::Mount(mount) if mount.is_source_root))
    }

    fn beside(&self, file: &FilePath) -> Option<Destination> {
        let place = (!self.path.starts_with('/')).then(|| file.folder().join(self.path))?;
        Some(Destination { place: self.existing(place)?, base: Base::FolderOf(file.clone()) })
    }

    /// A file or a folder behind an alias.
    fn aliased(&self) -> Option<Destination> {
        let folder = || {
            let inside = format!("{}/x", self.path);
            let request = Request { ws: self.ws, importer: self.file, specifier: &inside, flavor: Flavor::Url };
            let places: Vec<FilePath> =
                request.alias_candidates().flat_map(|it| it.paths().collect::<Vec<_>>()).collect();
            let place = places.iter().map(FilePath::folder).find(|folder| self.ws.is_folder(folder))?;
            Some(Destination { place, base: Base::Resolver(Flavor::Url) })
        };
        (!is_relative(self.path)).then(|| self.by_alias().or_else(folder))?
    }

    fn by_alias(&self) -> Option<Destination> {
        let is_served = |route: Route| route == Route::Root && self.path.starts_with('/');
        self.by_resolver(Flavor::Url, |route| route != Route::Direct && !is_served(route))
    }

    fn by_resolver(&self, flavor: Flavor, is_wanted: impl Fn(Route) -> bool) -> Option<Destination> {
        let resolution = resolve(self.ws, self.file, self.specifier, flavor);
        let place = resolution.files.first().filter(|_| is_wanted(resolution.route))?.clone();
        Some(Destination { place, base: Base::Resolver(flavor) })
    }

    /// Without a slash, a path counts from the page, which is mostly at the root of the site.
    fn served(&self) -> Option<Destination> {
        let url = self.path.strip_prefix("./").unwrap_or(self.path).trim_start_matches('/');
        let mut mounts = served::all(self.ws, self.file);
        mounts.retain(|mount| !url.is_empty() && (self.path.starts_with('/') || !mount.is_source_root));
        mounts.into_iter().find_map(|mount| {
            Some(Destination { place: self.existing(mount.path_for_url(url)?)?, base: Base::Mount(mount) })
        })
    }

    fn existing(&self, place: FilePath) -> Option<FilePath> {
        self.ws.kind(&place).map(|_| self.ws.real_path(&place))
    }
}

/// The files whose output a Sass partial ends up in. A stylesheet that no other one loads has none.
fn entries_of(ws: &Snapshot, sheet: &FilePath) -> Vec<FilePath> {
    Vec::clone(&ws.memo(sheet, |ws, sheet| {
        let is_included = |import: &Import| {
            let loads = loaded_sheets::direct(ws, &import.importer);
            loads.kinds_of(&import.target).any(|kind| kind == loaded_sheets::ImportKind::Included)
        };
        let step = |import: &Import, (): &()| {
            (import.importer.language().has_sheets() && is_included(import)).then(|| vec![()])
        };
        let imports = walk_importers(ws, &Sources, vec![(sheet.clone(), ())], step).ignoring_gaps();
        let is_loaded = |file: &FilePath| imports.iter().any(|(import, ())| import.target == *file);
        sorted_set(imports.iter().map(|(import, ())| import.importer.clone()).filter(|file| !is_loaded(file)))
    }))
}
