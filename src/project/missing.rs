//! Whether an aliased import surely leads nowhere.

use rustc_hash::FxHashSet;

use super::alias::{AliasPattern, after_segments};
use super::candidates::{Candidate, Request};
use super::manifest::Manifest;
use super::probe::probe;
use super::{Flavor, is_external, is_relative, packages, path_part, resolve, tooling, without_extension};
use crate::syntax::Language;
use crate::syntax::script::{Field, Kind, Node};
use crate::syntax::sheet::SheetSyntax;
use crate::workspace::{FilePath, Snapshot, Why};

/// The virtual modules in the documentation of SvelteKit, Nuxt, Docusaurus, unplugin-icons and vite-plugin-pages.
const VIRTUAL_MODULES: &str = "$app $env $service-worker #app #imports #build #components #internal #nitro #head \
    #vue-router @generated @theme-original @theme-init ~icons ~pages ~react-pages ~virtual";
const ASSETS: &str =
    "png jpg jpeg gif webp avif svg ico bmp woff woff2 ttf otf eot mp3 mp4 webm wav ogg pdf wasm webmanifest";
/// What may stand before an extension and be left out: React Native's platforms, and Sass's `import`.
pub const VARIANTS: [&str; 5] = ["ios", "android", "native", "web", "import"];

const MAY_BE_GENERATED: Why = Why::Elsewhere("git ignores this path, so a build may generate the file");
const MAY_HAVE_OTHER_EXTENSION: Why = Why::Elsewhere("a file of this name has an extension that a plugin may resolve");

/// A path leads to no file.
pub struct Absence {
    /// Why a build may find a file all the same.
    pub doubt: Option<Why>,
}

/// Returns `Some` if an alias matches, and neither a file nor a package is there.
pub fn missing_by_alias(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Option<Absence> {
    let path = path_part(specifier);
    let is_plain = !is_relative(path) && !is_external(path) && !is_computed(specifier, flavor);
    if path.is_empty() || !is_plain {
        return None;
    }
    let request = Request { ws, importer, specifier: path, flavor };
    // Most imports match no alias, and need not be resolved.
    if request.alias_candidates().next().is_none() || !resolve(ws, importer, specifier, flavor).files.is_empty() {
        return None;
    }
    let candidates: Vec<Candidate> = request.alias_candidates().collect();
    // An alias to a package says nothing while that is not installed.
    let is_sure = |candidate: &Candidate| {
        candidate.is_sure && !candidate.targets.is_empty() && candidate.paths().count() == candidate.targets.len()
    };
    let is_meant = |candidate: &Candidate| !candidate.is_broad || is_in_own_folder(ws, path, candidate);
    if !candidates.iter().any(is_meant) {
        return None;
    }
    // A template is a package, but its layers say all that it holds.
    let is_layered = candidates.iter().any(|candidate| candidate.route.is_layered());
    let may_be_module = |request: Request<'_>| {
        VIRTUAL_MODULES.split(' ').any(|name| after_segments(request.specifier, name).is_some())
            || is_named_after_dependency(ws, importer, request.specifier)
            || !is_layered && packages::is_known(ws, importer, packages::split_name(request.specifier).0)
    };
    if request.spellings().any(may_be_module) || flavor == Flavor::Script && is_declared(ws, importer, path) {
        return None;
    }
    if !candidates.iter().all(is_sure) {
        return Some(Absence {
            doubt: Some(Why::Elsewhere("the target of this alias is known only when the config runs")),
        });
    }
    let doubt_at = |place: FilePath| {
        let is_installed = is_layered && place.is_in_dependency();
        let generated = (!is_installed && may_be_generated(ws, &place)).then_some(MAY_BE_GENERATED);
        generated.or_else(|| has_unusual_extension(ws, &place, flavor).then_some(MAY_HAVE_OTHER_EXTENSION))
    };
    Some(Absence { doubt: candidates.iter().flat_map(Candidate::paths).find_map(doubt_at) })
}

/// Returns `Some` for a relative stylesheet or asset that is not there, or is there in another letter case.
pub fn missing_beside(ws: &Snapshot, importer: &FilePath, specifier: &str, flavor: Flavor) -> Option<Absence> {
    let path = path_part(specifier);
    let extension = std::path::Path::new(path).extension().unwrap_or_default();
    let is_ours = flavor != Flavor::Script || names_sheet_or_asset(path);
    // In a `url()` or a `src`, a bare name is relative too, unless it is a module's.
    let is_written_relative =
        is_relative(path) || flavor == Flavor::Url && path.contains('.') && !path.contains(['/', ':', '~', '@']);
    if !is_written_relative || !is_ours || is_computed(specifier, flavor) || path.contains('$') {
        return None;
    }
    let place = importer.folder().join(path);
    if !resolve(ws, importer, specifier, flavor).files.is_empty() {
        return has_other_case(ws, &place, &importer.folder()).then_some(Absence { doubt: None });
    }
    // Sass and Less try their load paths for `./a` too, and `a.css` may be compiled from `a.scss`.
    let is_elsewhere = || {
        let by_load_paths = matches!(flavor, Flavor::SassImport)
            || matches!(flavor, Flavor::Sheet(syntax) if syntax != SheetSyntax::Css);
        by_load_paths
            && tooling::load_paths(ws, importer).iter().any(|folder| probe(ws, &folder.join(path), flavor).is_some())
    };
    let is_compiled = || {
        let source =
            |kind: &&str| ws.is_file(&place.folder().join(format!("{}.{kind}", without_extension(place.name()))));
        extension == "css" && !place.name().contains(".module.") && ["scss", "sass", "less", "styl"].iter().any(source)
    };
    if ws.is_ignored_or_generated(importer) || is_elsewhere() || is_compiled() {
        return None;
    }
    let generated = may_be_generated(ws, &place).then_some(MAY_BE_GENERATED);
    let doubt = generated.or_else(|| has_unusual_extension(ws, &place, flavor).then_some(MAY_HAVE_OTHER_EXTENSION));
    Some(Absence { doubt })
}

/// Whether a path ends in the extension of a stylesheet, an image, a font or other media.
pub fn names_sheet_or_asset(path: &str) -> bool {
    let Some((_, extension)) = path.rsplit_once('.') else { return false };
    let is_sheet = matches!(Language::of_extension(extension), Language::Sheet(_));
    is_sheet || ASSETS.split(' ').any(|asset| extension.eq_ignore_ascii_case(asset))
}

/// Whether only a disk that ignores case finds a path. The build on Linux will not.
fn has_other_case(ws: &Snapshot, path: &FilePath, start: &FilePath) -> bool {
    let mut written = std::iter::once(path.clone()).chain(path.folders()).take_while(|place| !start.starts_with(place));
    !cfg!(target_os = "linux")
        && written.any(|place| {
            let names = ws.list(&place.folder());
            names.iter().all(|(name, _)| name != place.name())
                && names.iter().any(|(name, _)| name.eq_ignore_ascii_case(place.name()))
        })
}

fn is_computed(specifier: &str, flavor: Flavor) -> bool {
    let is_variable = flavor != Flavor::Script && !specifier.contains('/');
    is_variable && specifier.starts_with(['@', '$', '#']) || specifier.contains(['*', '{', '}', '\\', '%'])
}

/// Under `*` or `@*`, a specifier is told from an undeclared package's by its first folder being there.
fn is_in_own_folder(ws: &Snapshot, specifier: &str, candidate: &Candidate) -> bool {
    let depth = specifier.matches('/').count();
    depth > 0 && candidate.paths().any(|path| path.folders().nth(depth - 1).is_some_and(|folder| ws.is_folder(&folder)))
}

/// A fresh checkout lacks what is ignored. A rule for a whole kind of file, such as `*.js`, says
/// nothing of a path that is written without its extension.
fn may_be_generated(ws: &Snapshot, path: &FilePath) -> bool {
    let is_ignored =
        |name: &str, ending: &str| ws.is_ignored_or_generated(&path.folder().join(format!("{name}{ending}")));
    let is_named = |ending: &&str| is_ignored(path.name(), ending) && !is_ignored("any-other-name", ending);
    let endings = [".ts", ".tsx", ".js", ".d.ts", ".json", ".css", ".scss", "/index.ts", "/index.js"];
    ws.is_ignored_or_generated(path) || endings.iter().any(is_named)
}

/// Whether a file is there that a tool may find by an extension that we do not try.
fn has_unusual_extension(ws: &Snapshot, path: &FilePath, flavor: Flavor) -> bool {
    let unusual: &[&str] = match flavor {
        Flavor::Script => &["svelte", "astro", "mdx", "coffee", "graphql", "gql", "wasm", "node"],
        Flavor::Sheet(_) | Flavor::SassImport => &["styl", "stylus", "less", "scss", "sass", "pcss", "postcss"],
        Flavor::Url => return false,
    };
    let holds = |folder: &FilePath, stem: &str| {
        let entries = ws.list(folder);
        let mut endings = entries.iter().filter_map(|(name, _)| name.strip_prefix(stem)?.strip_prefix('.'));
        endings.any(|ending| match ending.split_once('.') {
            Some((variant, _)) => VARIANTS.contains(&variant),
            None => unusual.contains(&ending),
        })
    };
    ws.is_file(path) || holds(&path.folder(), path.name()) || holds(path, "index")
}

/// Whether a `declare module` vouches for it. One for all files of a kind, such as `*.svg`, does not.
fn is_declared(ws: &Snapshot, importer: &FilePath, specifier: &str) -> bool {
    let declared = ws.memo(&ws.project_of(importer), |ws, project| {
        let index = ws.index_of_project(project);
        let files = index.files.iter().filter(|file| file.name().ends_with(".d.ts"));
        let names: FxHashSet<String> = files.flat_map(|file| Vec::clone(&ws.memo(file, declared_modules))).collect();
        names.iter().filter(|name| !name.starts_with('*')).map(|name| AliasPattern::starred(name)).collect::<Vec<_>>()
    });
    declared.iter().any(|pattern| pattern.capture(specifier).is_some())
}

/// A plugin may make up a module of its own name: `@nuxtjs/i18n` has `#i18n`, and `@sidebase/nuxt-auth` has `#auth`.
fn is_named_after_dependency(ws: &Snapshot, importer: &FilePath, specifier: &str) -> bool {
    let Some(name) = specifier.strip_prefix('#').and_then(|rest| rest.split('/').next()) else { return false };
    let is_named_so = |package: &str| package.split(['/', '-']).skip(1).any(|word| word == name);
    Manifest::above(ws, importer).iter().any(|manifest| manifest.dependencies().any(|it| is_named_so(&it.key)))
}

fn declared_modules(ws: &Snapshot, file: &FilePath) -> Vec<String> {
    let may_declare = ws.may_hold(file, &["declare module"]);
    let Some(document) = may_declare.then(|| ws.document(file)).flatten() else { return Vec::new() };
    let names = document.script().nodes_of(Kind::Module).filter_map(|module| module.child(Field::Name));
    names.filter_map(Node::string_value).map(Into::into).collect()
}
