//! babel-plugin-module-resolver.

use super::{PLAIN, Tool, script_stem};
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Babel",
    config_stems: &["babel"],
    is_config: |name| {
        matches!(name, ".babelrc" | ".babelrc.json" | "babel.config.json") || script_stem(name) == Some("babelrc")
    },
    manifest_key: Some("babel"),
    counts_from_its_folder: true,
    imports: Some(imports),
    ..PLAIN
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.group_mark = '\\';
    let groups = [
        options.to_vec(),
        reader.at(options, "env.*").ignoring_gaps(),
        reader.each_at(options, "overrides").ignoring_gaps(),
    ]
    .concat();
    for plugin in reader.each_at(&groups, "plugins").ignoring_gaps() {
        let [name, options, ..] = &reader.eval.items_of(&plugin).ignoring_gaps()[..] else { continue };
        if reader.text(name).is_some_and(|name| name.value.ends_with("module-resolver")) {
            let options = reader.eval.values(options).ignoring_gaps();
            reader.add_all(&options, &["alias"]);
            reader.add_roots(&options, "root");
            let extensions = reader.texts_at(&options, "extensions");
            reader.table.probing.extensions.extend(extensions);
        }
    }
}
