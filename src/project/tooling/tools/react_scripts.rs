//! Create React App, and CRACO, which adjusts it.

use super::{BUNDLER, Tool};
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::SASS;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "react-scripts",
    config_stems: &["craco"],
    packages: &["react-scripts"],
    imports: Some(imports),
    styles: Some(styles),
    rebases_sass_urls: true,
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_all(options, &["webpack.alias", "webpack.configure.resolve.alias"]);
    reader.add_resolve(options);
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let (ws, folder) = (reader.eval.ws, reader.config.folder.clone());
    for source in [".env", ".env.development"].iter().filter_map(|name| ws.read(&folder.join(name))?.ok()) {
        let values = source.text().lines().filter_map(|line| line.trim().strip_prefix("SASS_PATH="));
        let paths = values.flat_map(|value| value.trim_matches(['"', '\'']).split([':', ';']));
        reader.styles.load_paths.extend(paths.map(|path| folder.join(path)));
    }
    reader.add_preprocessor(options, "style.sass.loaderOptions", SASS);
    let loader = reader.option(options, "style.css.loaderOptions").ignoring_gaps();
    reader.add_css_loader(&loader, &[6]);
    // react-app-rewired may change any loader.
    let is_rewired = ws.is_file(&folder.join("config-overrides.js"));
    reader.styles.needs_module_name = !is_rewired && reader.config.root.file.name() == "package.json";
    if is_rewired {
        reader.styles.modules.push(crate::project::tooling::ModuleRules::unknown());
    }
}
