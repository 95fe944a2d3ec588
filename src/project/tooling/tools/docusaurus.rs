//! `@theme` is in `layers`.

use super::{BUNDLER, Tool};
use crate::project::packages;
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Docusaurus",
    config_stems: &["docusaurus"],
    packages: &["@docusaurus/core"],
    imports: Some(imports),
    styles: Some(|reader, _| reader.add_css_loader(&[Value::Nothing], &[6])),
    ..BUNDLER
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.add_public_folder(options, "staticDirectories", "static");
    reader.add_built_in("@site", ".");
    // `@docusaurus/Link` is a file of the core, while `@docusaurus/theme-common` is a package.
    if let Some(core) = packages::installed(reader.eval.ws, &reader.config.root.file, "@docusaurus/core") {
        reader.add_unsure("@docusaurus", &core.join("lib/client/exports"));
    }
}
