use super::{BUNDLER, Tool};
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::SASS;
use crate::project::tooling::{Convention, ModuleRules};
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Next",
    config_stems: &["next"],
    packages: &["next"],
    counts_from_its_folder: true,
    imports: Some(imports),
    styles: Some(styles),
    rebases_sass_urls: true,
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_all(options, &["webpack.resolve.alias", "turbopack.resolveAlias", "experimental.turbo.resolveAlias"]);
    reader.add_resolve(options);
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_preprocessor(options, "sassOptions", SASS);
    // A flag on the command line chooses between webpack and Turbopack, which exports some custom identifiers.
    let rules = ModuleRules { exports_custom_idents: None, ..ModuleRules::with_conventions(vec![Convention::AsIs]) };
    reader.styles.modules.push(rules);
}
