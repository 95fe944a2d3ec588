//! Finds the file that a path stands for when its extension or its `index` is left out.

use super::Flavor;
use super::manifest::{Conditions, Manifest};
use crate::syntax::Language;
use crate::syntax::sheet::SheetSyntax;
use crate::workspace::{FilePath, Snapshot};

const SCRIPT_EXTENSIONS: [&str; 11] = ["ts", "tsx", "js", "jsx", "mjs", "mts", "cjs", "cts", "d.ts", "json", "vue"];

pub fn probe(ws: &Snapshot, path: &FilePath, flavor: Flavor) -> Option<FilePath> {
    let spellings = |name: &str| match flavor {
        Flavor::Script => script_spellings(name),
        Flavor::Sheet(syntax) => sheet_spellings(name, syntax),
        Flavor::Url => vec![name.to_owned()],
    };
    if flavor == Flavor::Url {
        return ws.is_file(path).then(|| path.clone());
    }
    file_or_index(ws, path, &spellings).or_else(|| {
        let manifest = ws.is_folder(path).then(|| Manifest::at(ws, path))??;
        let entries = manifest.exported("", Conditions { flavor, is_required: &|| false });
        entries.iter().find_map(|entry| file_or_index(ws, &path.join(entry), &spellings))
    })
}

/// Like [`probe`], for a tool that has its own order of script extensions.
pub fn probe_with(ws: &Snapshot, path: &FilePath, flavor: Flavor, extensions: &[impl AsRef<str>]) -> Option<FilePath> {
    let spellings = |name: &str| {
        let endings = std::iter::once("").chain(extensions.iter().map(AsRef::as_ref));
        endings.map(|ending| format!("{name}{ending}")).collect()
    };
    let has_order = flavor == Flavor::Script && !extensions.is_empty();
    has_order.then(|| file_or_index(ws, path, &spellings)).flatten().or_else(|| probe(ws, path, flavor))
}

fn file_or_index(ws: &Snapshot, path: &FilePath, spellings: &dyn Fn(&str) -> Vec<String>) -> Option<FilePath> {
    let first_in = |folder: &FilePath, name: &str| {
        spellings(name).iter().map(|name| folder.join(name)).find(|file| ws.is_file(file))
    };
    first_in(&path.folder(), path.name()).or_else(|| ws.is_folder(path).then(|| first_in(path, "index"))?)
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
    std::iter::once(name.to_owned()).chain(replaced).chain(appended).collect()
}

fn sheet_spellings(name: &str, syntax: SheetSyntax) -> Vec<String> {
    let has_extension = matches!(Language::of(name.as_ref()), Language::Sheet(_));
    let endings: &[&str] = match syntax {
        _ if has_extension => &[""],
        SheetSyntax::Scss | SheetSyntax::Sass => &[".scss", ".sass", ".css"],
        SheetSyntax::Less => &[".less", ".css"],
        SheetSyntax::Css => &[".css", ".pcss"],
    };
    let marks: &[&str] = if syntax.is_sass() { &["", "_"] } else { &[""] };
    endings.iter().flat_map(|ending| marks.iter().map(move |mark| format!("{mark}{name}{ending}"))).collect()
}
