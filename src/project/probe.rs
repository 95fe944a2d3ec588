//! Finds the file that a path stands for when its extension or its `index` is left out.

use super::Flavor;
use super::manifest::{Conditions, Manifest};
use crate::syntax::Language;
use crate::syntax::sheet::SheetSyntax;
use crate::workspace::{FilePath, Snapshot};

const SCRIPT_EXTENSIONS: [&str; 11] = ["ts", "tsx", "js", "jsx", "mjs", "mts", "cjs", "cts", "d.ts", "json", "vue"];

/// What React Native puts before an extension.
pub const PLATFORMS: [&str; 4] = ["native", "ios", "android", "web"];

/// What a tool does besides the usual to find a script.
#[derive(Clone, Debug, Default)]
pub struct Probing {
    /// Endings to try before the usual ones, with their dots.
    pub extensions: Vec<String>,
    /// What a folder's entry may be called, if not `index`.
    pub main_files: Vec<String>,
    /// An extension as it is written, and one that it may stand for.
    pub extension_aliases: Vec<(String, String)>,
}

impl Probing {
    pub fn with_extensions(extensions: &[&str]) -> Self {
        Self { extensions: extensions.iter().map(|&extension| extension.into()).collect(), ..Self::default() }
    }

    pub fn is_usual(&self) -> bool {
        self.extensions.is_empty() && self.main_files.is_empty() && self.extension_aliases.is_empty()
    }

    fn spellings(&self, name: &str) -> Vec<String> {
        let aliased =
            self.extension_aliases.iter().filter_map(|(from, to)| Some(format!("{}{to}", name.strip_suffix(from)?)));
        let endings = std::iter::once("").chain(self.extensions.iter().map(String::as_str));
        aliased.chain(endings.map(|ending| format!("{name}{ending}"))).collect()
    }
}

pub fn probe(ws: &Snapshot, path: &FilePath, flavor: Flavor) -> Option<FilePath> {
    probe_with(ws, path, flavor, &Probing::default())
}

pub fn probe_with(ws: &Snapshot, path: &FilePath, flavor: Flavor, probing: &Probing) -> Option<FilePath> {
    let probe = Probe { ws, flavor, probing };
    probe.file(path).or_else(|| probe.folder(path))
}

/// For a path that names a folder, as `../` does.
pub fn probe_folder(ws: &Snapshot, path: &FilePath, flavor: Flavor, probing: &Probing) -> Option<FilePath> {
    Probe { ws, flavor, probing }.folder(path)
}

/// Metro finds `logo.png` as `logo@2x.png` or `logo@1.5x.ios.png`.
pub fn scaled_image(ws: &Snapshot, path: &FilePath) -> Option<FilePath> {
    let (stem, kind) = path.name().rsplit_once('.').filter(|_| path.language() == Language::Other)?;
    let is_scaled = |name: &str| {
        let scale = name.strip_prefix(stem).and_then(|rest| rest.strip_prefix('@')?.split_once("x."));
        scale.is_some_and(|(scale, rest)| scale.parse::<f32>().is_ok() && rest.rsplit('.').next() == Some(kind))
    };
    let names = ws.list(&path.folder()).into_iter().map(|(name, _)| name);
    names.filter(|name| is_scaled(name)).min().map(|name| path.folder().join(name.as_str()))
}

/// The files that stand for a script on each platform: `a.ts`, `a.ios.ts`, `a.web.tsx`.
pub fn platform_twins(ws: &Snapshot, file: &FilePath) -> Vec<FilePath> {
    fn plain(name: &str) -> &str {
        let stem = super::without_extension(name);
        stem.rsplit_once('.').filter(|(_, platform)| PLATFORMS.contains(platform)).map_or(stem, |(plain, _)| plain)
    }
    let has_platform = |name: &str| plain(name) != super::without_extension(name);
    let names = ws.list(&file.folder()).into_iter().map(|(name, _)| name);
    let twins =
        names.filter(|name| plain(name) == plain(file.name()) && (has_platform(name) || has_platform(file.name())));
    let twins = twins.map(|name| file.folder().join(name.as_str()));
    twins
        .filter(|twin| {
            twin != file && matches!(twin.language(), Language::Script(_)) && !twin.name().ends_with(".d.ts")
        })
        .collect()
}

struct Probe<'a> {
    ws: &'a Snapshot,
    flavor: Flavor,
    probing: &'a Probing,
}

impl Probe<'_> {
    fn file(&self, path: &FilePath) -> Option<FilePath> {
        let name = path.name();
        let spellings = match self.flavor {
            Flavor::Script if self.probing.is_usual() => script_spellings(name),
            Flavor::Script => [self.probing.spellings(name), script_spellings(name)].concat(),
            Flavor::Sheet(syntax) => sheet_spellings(name, syntax),
            // `x.import.scss` is for `@import` alone, and comes first.
            Flavor::SassImport => {
                let (stem, extension) = name.rsplit_once('.').filter(|(_, it)| matches!(*it, "scss" | "sass")).unzip();
                let own =
                    extension.map_or(format!("{name}.import"), |it| format!("{}.import.{it}", stem.unwrap_or(name)));
                [own.as_str(), name].map(|name| sheet_spellings(name, SheetSyntax::Scss)).concat()
            }
            Flavor::Url => vec![name.to_owned()],
        };
        let folder = path.folder();
        spellings.iter().map(|name| folder.join(name)).find(|file| self.ws.is_file(file))
    }

    /// What its package.json names comes before its `index`.
    fn folder(&self, path: &FilePath) -> Option<FilePath> {
        if self.flavor == Flavor::Url || !self.ws.is_folder(path) {
            return None;
        }
        let by_manifest = || {
            let entries = Manifest::at(self.ws, path)?.exported("", Conditions::usual(self.flavor));
            entries
                .iter()
                .map(|entry| path.join(entry))
                .find_map(|entry| self.file(&entry).or_else(|| self.index(&entry)))
        };
        match self.flavor {
            Flavor::Script => by_manifest().or_else(|| self.index(path)),
            _ => self.index(path).or_else(by_manifest),
        }
    }

    fn index(&self, folder: &FilePath) -> Option<FilePath> {
        let own = self.probing.main_files.iter().map(String::as_str).filter(|_| self.flavor == Flavor::Script);
        own.chain(["index"]).find_map(|name| self.file(&folder.join(name)))
    }
}

fn script_spellings(name: &str) -> Vec<String> {
    let (stem, written) = name.rsplit_once('.').unwrap_or((name, ""));
    // TypeScript has imports name the file that it will emit.
    let sources: &[&str] = match written {
        "js" => &["ts", "tsx", "jsx", "d.ts"],
        "jsx" => &["tsx", "ts", "d.ts"],
        "mjs" => &["mts", "d.mts"],
        "cjs" => &["cts", "d.cts"],
        _ => &[],
    };
    let replaced = sources.iter().map(|extension| format!("{stem}.{extension}"));
    let appended = SCRIPT_EXTENSIONS.iter().map(|extension| format!("{name}.{extension}"));
    // Under `allowArbitraryExtensions`, `a.d.proto.ts` declares `a.proto`.
    let declared = (!written.is_empty()).then(|| format!("{stem}.d.{written}.ts"));
    std::iter::once(name.to_owned()).chain(replaced).chain(appended).chain(declared).collect()
}

fn sheet_spellings(name: &str, syntax: SheetSyntax) -> Vec<String> {
    let has_extension = matches!(Language::of(name.as_ref()), Language::Sheet(_));
    let endings: &[&str] = match syntax {
        _ if has_extension => &[""],
        SheetSyntax::Scss | SheetSyntax::Sass => &[".scss", ".sass", ".css"],
        SheetSyntax::Stylus => &[".styl", ".css"],
        SheetSyntax::Less => &[".less", ".css"],
        SheetSyntax::Css => &[".css", ".pcss"],
    };
    let marks: &[&str] = if syntax.is_sass() { &["", "_"] } else { &[""] };
    endings.iter().flat_map(|ending| marks.iter().map(move |mark| format!("{mark}{name}{ending}"))).collect()
}
