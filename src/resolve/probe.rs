//! Finds the file that a path stands for when its extension or its `index` is left out.

use super::Flavor;
use crate::syntax::Language;
use crate::syntax::sheet::SheetSyntax;
use crate::workspace::{FilePath, Snapshot};

const SCRIPT_EXTENSIONS: [&str; 11] = ["ts", "tsx", "js", "jsx", "mjs", "mts", "cjs", "cts", "d.ts", "json", "vue"];

pub fn probe(ws: &Snapshot, path: &FilePath, flavor: Flavor) -> Option<FilePath> {
    let (folder, name) = (path.folder(), path.name());
    let first_in = |folder: &FilePath, names: Vec<String>| {
        names.iter().map(|name| folder.join(name)).find(|file| ws.is_file(file))
    };
    let spellings = |name: &str| match flavor {
        Flavor::Script => script_spellings(name),
        Flavor::Sheet(syntax) => sheet_spellings(name, syntax),
        Flavor::Url => vec![name.to_owned()],
    };
    let has_index = flavor != Flavor::Url;
    first_in(&folder, spellings(name))
        .or_else(|| (has_index && ws.is_folder(path)).then(|| first_in(path, spellings("index")))?)
}

fn script_spellings(name: &str) -> Vec<String> {
    let (stem, written) = name.rsplit_once('.').unwrap_or((name, ""));
    // TypeScript has imports name the file that it will emit.
    let sources: &[&str] = match written {
        "js" => &["ts", "tsx", "jsx", "d.ts"],
        "jsx" => &["tsx"],
        "mjs" => &["mts"],
        "cjs" => &["cts"],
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
