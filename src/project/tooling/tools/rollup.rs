use super::{PLAIN, Tool};
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool { name: "Rollup", config_stems: &["rollup"], imports: Some(imports), ..PLAIN };

/// `alias({ entries })`, under whatever name the plugin is imported.
pub fn imports(reader: &mut ConfigReader<'_>, _: &[Value]) {
    let options = reader.plugin_options(&["@rollup/plugin-alias", "rollup-plugin-alias"]);
    reader.add_all(&options, &["entries"]);
}
