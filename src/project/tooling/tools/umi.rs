use super::{BUNDLER, Tool, script_stem};
use crate::project::tooling::Convention;
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::{LESS, SASS};
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Umi",
    is_config: |name| script_stem(name) == Some("umirc"),
    other_configs: &["config/config.ts", "config/config.js"],
    packages: &["umi", "@umijs/max"],
    counts_from_its_folder: true,
    imports: Some(imports),
    styles: Some(styles),
    rebases_sass_urls: true,
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_all(options, &["alias"]);
    let has_sources = reader.eval.ws.is_folder(&reader.root.join("src"));
    reader.add_built_in("@", if has_sources { "src" } else { "." });
    // What is behind it is generated.
    reader.add_unsure("@@", &reader.root.join(if has_sources { "src/.umi" } else { ".umi" }));
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_preprocessor(options, "sassLoader", SASS);
    reader.add_preprocessor(options, "lessLoader", LESS);
    let rules = reader.rules_by_option(options, "cssLoaderModules.exportLocalsConvention", &[Convention::AsIs]);
    reader.styles.modules.push(rules);
}
