use super::{BUNDLER, Tool};
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::{LESS, SASS};
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Vue CLI",
    config_stems: &["vue"],
    packages: &["@vue/cli-service"],
    imports: Some(imports),
    styles: Some(styles),
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_all(options, &["configureWebpack.resolve.alias"]);
    reader.add_resolve(options);
    reader.add_built_in("@", "src");
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    for (name, syntaxes) in [("scss", SASS), ("sass", SASS), ("less", LESS)] {
        reader.add_preprocessor(options, &format!("css.loaderOptions.{name}"), syntaxes);
    }
    reader.add_resources(options, "pluginOptions.style-resources-loader.patterns");
    // `chainWebpack` gives a loader its options as `.loader('style-resources-loader').options({ patterns })`.
    let chained = reader.plugin_options(&["options"]);
    reader.add_resources(&chained, "patterns");
    reader.add_resources(&chained, "resources");
    let loader = reader.option(options, "css.loaderOptions.css").ignoring_gaps();
    let is_old = reader.major_version("@vue/cli-service").is_some_and(|version| version < 5);
    reader.add_css_loader(&loader, &[if is_old { 3 } else { 6 }]);
}
