use super::{PLAIN, Tool};
use crate::project::alias::{Alias, AliasPattern, Reach};
use crate::project::tooling::aliases::{regex_pattern, with_braced_groups};
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "Jest",
    config_stems: &["jest"],
    is_config: |name| name == "jest.config.json",
    manifest_key: Some("jest"),
    imports: Some(imports),
    ..PLAIN
};

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    for project in [options.to_vec(), reader.each_at(options, "projects").ignoring_gaps()].concat() {
        let project = [project];
        let root = reader.folder_at(&project, "rootDir").unwrap_or_else(|| reader.root.clone()).with_slashes();
        for entry in reader.at(&project, "moduleNameMapper").then(|map| reader.eval.entries_of(&map)).ignoring_gaps() {
            let values = reader.eval.values(&entry.value);
            let texts = reader.each_of(values).then(|value| reader.eval.strings_of(&value));
            // The target replaces all of a specifier, and not only the part that matches.
            let source = if entry.name.ends_with('$') { entry.name.to_string() } else { format!("{}.*", entry.name) };
            let Some(pattern) = regex_pattern(&source, "") else { continue };
            let is_regex = matches!(pattern, AliasPattern::Regex(_));
            // One stand-in for every stylesheet or image is no alias, and neither is a rule for relative paths.
            let kept =
                texts.found().iter().filter(|it| (!is_regex || it.value.contains('$')) && !it.value.starts_with('$'));
            let targets = kept.map(|text| text.value.replacen("<rootDir>", &root, 1));
            let targets: Vec<String> =
                targets.map(|it| if is_regex { with_braced_groups(&it, '$') } else { it }).collect();
            if !targets.is_empty() {
                let alias = Alias::new(pattern, targets, &reader.config.root.file);
                reader.table.aliases.push(Alias { is_sure: texts.is_sure(), reach: Reach::Tests, ..alias });
            }
        }
    }
}
