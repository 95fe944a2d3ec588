use super::{BUNDLER, Tool};
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "SvelteKit",
    config_stems: &["svelte"],
    packages: &["@sveltejs/kit"],
    counts_from_its_folder: true,
    imports: Some(imports),
    rebases_sass_urls: true,
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let kit = reader.at(options, "kit").ignoring_gaps();
    add_kit(reader, &kit);
    reader.add_resolve(options);
}

pub fn add_kit(reader: &mut ConfigReader<'_>, kit: &[Value]) {
    reader.add_public_folder(kit, "files.assets", "static");
    reader.add_all(kit, &["alias"]);
    let library = match reader.is_set(kit, "files.lib") {
        true => reader.folder_at(kit, "files.lib"),
        false => Some(reader.folder_at(kit, "files.src").unwrap_or_else(|| reader.root.join("src")).join("lib")),
    };
    reader.add_folders("$lib", library.as_slice());
}
