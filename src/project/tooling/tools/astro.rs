use super::{BUNDLER, Tool, vite};
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Astro",
    config_stems: &["astro"],
    imports: Some(imports),
    styles: Some(vite::styles_below),
    rebases_sass_urls: true,
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_all(options, &["vite.resolve.alias"]);
    reader.add_public_folder(options, "publicDir", "public");
    reader.add_resolve(options);
}
