//! Shadowing is in `layers`.

use super::{BUNDLER, Tool, script_stem};
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::SASS;
use crate::project::tooling::{Convention, ModuleRules};
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Gatsby",
    is_config: |name| script_stem(name) == Some("gatsby-config"),
    styles: Some(styles),
    ..BUNDLER
};

pub const NODE_API: &Tool = &Tool {
    name: "Gatsby's Node API",
    is_config: |name| script_stem(name) == Some("gatsby-node"),
    imports: Some(imports),
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, _: &[Value]) {
    let options = reader.plugin_options(&["setWebpackConfig"]);
    reader.add_all(&options, &["resolve.alias"]);
    reader.add_resolve(&options);
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let mut rules =
        ModuleRules { lacks_default_export: true, ..ModuleRules::with_conventions(vec![Convention::DashesOnly]) };
    for plugin in reader.each_at(options, "plugins").ignoring_gaps() {
        let plugin = [plugin];
        if reader.text_at(&plugin, "resolve").is_some_and(|name| name == "gatsby-plugin-sass") {
            reader.add_preprocessor(&plugin, "options", SASS);
        }
        if reader.is_set(&plugin, "options.cssLoaderOptions") {
            rules = ModuleRules::with_conventions(Vec::new());
        }
    }
    // Before version 3 a name was exported as written too.
    let is_recent = reader.major_version("gatsby").is_some_and(|version| version >= 3);
    reader.styles.modules.push(if is_recent { rules } else { ModuleRules::unknown() });
}
