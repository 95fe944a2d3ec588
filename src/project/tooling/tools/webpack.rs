//! webpack and Rspack.

use super::{PLAIN, Tool, script_stem};
use crate::project::tooling::ModuleRules;
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::styles::{LESS, SASS};
use crate::semantics::Value;

/// Its `target` says whether it builds for a browser.
pub const TOOL: &Tool = &Tool {
    name: "webpack",
    is_config: |name| script_stem(name).is_some_and(|stem| stem.starts_with("webpack.") || stem.starts_with("rspack.")),
    imports: Some(imports),
    styles: Some(styles),
    ..PLAIN
};

/// Where a package may keep its configs.
pub const FOLDERS: [&str; 4] = ["config", "configs", "build", "webpack"];
/// How deep `oneOf` and `use` are followed.
const RULE_DEPTH: usize = 4;

pub fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.table.has_several_builds = options.len() > 1;
    reader.add_all(options, &["resolve.alias", "source.alias"]);
    reader.add_resolve(options);
    let is_for_web = reader
        .texts_at(options, "target")
        .iter()
        .all(|target| !target.contains("node") && !target.contains("electron"));
    if is_for_web && reader.imports.conditions.is_empty() {
        reader.imports.conditions.push("browser".into());
    }
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let (mut level, mut css_loaders) = (reader.each_at(options, "module.rules").ignoring_gaps(), Vec::new());
    for _ in 0..RULE_DEPTH {
        for entry in &level {
            let own = std::slice::from_ref(entry);
            let name = if let Value::Text(name) = entry {
                Some(name.value.to_string())
            } else {
                reader.text_at(own, "loader")
            };
            let is = |loader: &str| name.iter().flat_map(|name| name.split('/')).any(|part| part == loader);
            let options = if let Value::Text(_) = entry {
                vec![Value::Nothing]
            } else {
                reader.at(own, "options").ignoring_gaps()
            };
            if is("css-loader") {
                css_loaders.push(options);
            } else if is("sass-resources-loader") {
                reader.add_resources(&options, "resources");
            } else if is("style-resources-loader") {
                reader.add_resources(&options, "patterns");
            } else if is("sass-loader") || is("less-loader") {
                reader.add_preprocessor(&options, "", if is("sass-loader") { SASS } else { LESS });
            }
        }
        level.retain(|entry| !matches!(entry, Value::Text(_)));
        level = ["oneOf", "rules", "use"].iter().flat_map(|key| reader.each_at(&level, key).ignoring_gaps()).collect();
    }
    // The rule for modules says so. Without one, any rule takes the files that are named as modules.
    let is_on = |value: &Value| !matches!(value, Value::Nothing | Value::Boolean(false));
    let (own, others): (Vec<_>, Vec<_>) =
        css_loaders.into_iter().partition(|it| reader.at(it, "modules").iter_ignoring_gaps().any(is_on));
    let versions = reader.css_loader_versions();
    for options in if own.is_empty() { others } else { own } {
        reader.add_css_loader(&options, &versions);
    }
    if reader.styles.modules.is_empty() {
        reader.styles.modules.push(ModuleRules::unknown());
    }
}
