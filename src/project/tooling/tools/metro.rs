//! React Native's bundler.

use super::{PLAIN, Tool};
use crate::project::probe::PLATFORMS;
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool { name: "Metro", packages: &["react-native", "expo"], imports: Some(imports), ..PLAIN };

fn imports(reader: &mut ConfigReader<'_>, _: &[Value]) {
    reader.imports.conditions.push("react-native".into());
    let endings =
        PLATFORMS.iter().flat_map(|platform| ["ts", "tsx", "js", "jsx"].map(|kind| format!(".{platform}.{kind}")));
    reader.table.probing.extensions = endings.collect();
}
