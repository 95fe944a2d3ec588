use super::{BUNDLER, Tool, webpack};
use crate::project::tooling::Convention;
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::{LESS, SASS};
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Rsbuild",
    config_stems: &["rsbuild"],
    imports: Some(webpack::imports),
    styles: Some(styles),
    rebases_sass_urls: true,
    ..BUNDLER
};

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    for (plugin, path, syntaxes) in
        [("pluginSass", "sassLoaderOptions", SASS), ("pluginLess", "lessLoaderOptions", LESS)]
    {
        let own = reader.plugin_options(&[plugin]);
        reader.add_preprocessor(&own, path, syntaxes);
    }
    let rules = reader.rules_by_option(options, "output.cssModules.exportLocalsConvention", &[Convention::CamelCase]);
    reader.styles.modules.push(crate::project::tooling::ModuleRules { renames_default: true, ..rules });
}
