use std::sync::Arc;

use super::{BUNDLER, Tool, vite};
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;
use crate::workspace::FilePath;

pub const TOOL: &Tool = &Tool {
    name: "Nuxt",
    config_stems: &["nuxt"],
    packages: &["nuxt"],
    imports: Some(imports),
    styles: Some(styles),
    rebases_sass_urls: true,
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_all(options, &["alias", "vite.resolve.alias"]);
    reader.imports.for_other_layers = Arc::new(reader.table.clone());
    let root = reader.folder_at(options, "rootDir").unwrap_or_else(|| reader.root.clone());
    let sources = match reader.is_set(options, "srcDir") {
        true => Vec::from_iter(reader.folder_at(options, "srcDir")),
        false => default_sources(reader),
    };
    reader.imports.sources = sources.clone();
    reader.imports.layer_name = reader.text_at(options, "$meta.name");
    // An entry may be `[path, options]`.
    let entries = reader.each_at(options, "extends");
    reader.imports.extends =
        reader.each_of(entries).then(|it| reader.eval.strings_of(&it)).map(|it| it.value.into()).ignoring_gaps();
    let shared = reader.folder_at(options, "dir.shared").unwrap_or_else(|| root.join("shared"));
    let server = reader.folder_at(options, "serverDir").unwrap_or_else(|| root.join("server"));
    for (names, folders) in [
        (["~", "@"].as_slice(), sources),
        (&["~~", "@@"], vec![root]),
        (&["#shared"], vec![shared]),
        (&["#server"], vec![server]),
    ] {
        names.iter().for_each(|name| reader.add_folders(name, &folders));
    }
    reader.add_public_folder(options, "dir.public", "public");
    reader.add_resolve(options);
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    vite::styles_below(reader, options);
    let sheets = reader.texts_at(options, "css");
    reader.styles.global_sheets.extend(sheets);
}

/// `app/` if it is there. Before Nuxt 4 that is only an option, and `app/` may hold the router's settings.
fn default_sources(reader: &ConfigReader<'_>) -> Vec<FilePath> {
    let (folder, app) = (reader.config.folder.clone(), reader.config.folder.join("app"));
    let entries = reader.eval.ws.list(&app);
    let has_sources = entries.iter().any(|(name, _)| !name.starts_with("router.") && !name.ends_with(".html"));
    match (has_sources, reader.major_version("nuxt").is_some_and(|version| version < 4)) {
        (false, _) => vec![folder],
        (true, false) => vec![app],
        (true, true) => vec![app, folder],
    }
}
