//! Makes the JSON schema, the VS Code manifest's settings and the reference table from `Settings`,
//! and fails if a committed copy differs. `WEFT_REGENERATE=1 cargo test --lib generated` rewrites them.

use std::fs;
use std::path::Path;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::{Map, Value, json};

use super::Settings;

const TABLE_HEAD: &str = "| Setting | Type | Default | Meaning |\n| --- | --- | --- | --- |\n";

fn schema() -> Value {
    let tidy = RecursiveTransform(|schema: &mut schemars::Schema| {
        // Rust's integer widths are no JSON Schema formats.
        schema.remove("format");
        if let Some(Value::String(description)) = schema.get_mut("description") {
            *description = description.replace('\n', " ");
        }
    });
    let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
    settings.with_transform(tidy).into_generator().into_root_schema_for::<Settings>().to_value()
}

/// Each setting by its dotted key. A group has no meaning of its own, so it has no description.
fn settings_in(group: &Value, prefix: &str) -> Vec<(String, Value)> {
    let members = group["properties"].as_object().unwrap_or_else(|| panic!("`{prefix}` needs a doc comment"));
    let settings_of = |(name, member): (&String, &Value)| match member.get("description") {
        Some(_) => vec![(format!("{prefix}{name}"), member.clone())],
        None => settings_in(member, &format!("{prefix}{name}.")),
    };
    members.iter().flat_map(settings_of).collect()
}

fn all_settings() -> Vec<(String, Value)> {
    settings_in(&schema(), "")
}

fn type_name(schema: &Value) -> String {
    let alternatives = schema["anyOf"].as_array().or(schema["oneOf"].as_array());
    if let Some(alternatives) = alternatives {
        return alternatives.iter().map(type_name).collect::<Vec<_>>().join(" or ");
    }
    if let Some(values) = schema["enum"].as_array() {
        return values.iter().map(|value| format!("`{value}`")).collect::<Vec<_>>().join(", ");
    }
    // An option's second type is `null`.
    match schema["type"].as_str().or(schema["type"][0].as_str()).expect("a type") {
        "array" => format!("list of {}", type_name(&schema["items"])),
        "object" => {
            let value = schema["properties"].as_object().and_then(|known| known.values().next());
            format!("map to {}", type_name(value.unwrap_or(&schema["additionalProperties"])))
        }
        simple => simple.into(),
    }
}

fn pretty(json: &Value) -> String {
    format!("{json:#}\n")
}

fn assert_current(path: &str, generate: impl FnOnce(&str) -> String) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let committed = fs::read_to_string(&file).unwrap().replace("\r\n", "\n");
    let current = generate(&committed);
    if std::env::var_os("WEFT_REGENERATE").is_some() {
        fs::write(file, current).unwrap();
    } else {
        assert!(committed == current, "{path} is stale: run `WEFT_REGENERATE=1 cargo test --lib generated`");
    }
}

#[test]
fn the_schema_is_current() {
    let mut schema = schema();
    schema["title"] = json!(super::FILE_NAME);
    schema["allowComments"] = json!(true);
    schema["allowTrailingCommas"] = json!(true);
    schema["properties"]["$schema"] = json!({ "type": "string" });
    // The server reads dotted keys too.
    for (key, setting) in all_settings() {
        if setting["type"] == "object" {
            schema["patternProperties"][format!("^{}\\.", key.replace('.', "\\."))] = json!({});
        }
        schema["properties"][key] = setting;
    }
    assert_current("editors/weft.schema.json", |_| pretty(&schema));
}

#[test]
fn the_vscode_manifest_is_current() {
    let mut properties = Map::new();
    for (order, (key, mut setting)) in all_settings().into_iter().enumerate() {
        let description = setting.as_object_mut().and_then(|setting| setting.shift_remove("description"));
        setting["markdownDescription"] = json!(description);
        setting["scope"] = json!("resource");
        setting["order"] = json!(order);
        properties.insert(format!("weft.{key}"), setting);
    }
    assert_current("editors/vscode/package.json", |committed| {
        let mut manifest: Value = serde_json::from_str(committed).unwrap();
        // The second group holds the client's own settings.
        manifest["contributes"]["configuration"][0]["properties"] = properties.into();
        pretty(&manifest)
    });
}

#[test]
fn the_reference_table_is_current() {
    let row = |(key, setting): &(String, Value)| {
        let meaning = setting["description"].as_str().unwrap().replace('|', "\\|");
        format!("| `{key}` | {} | `{}` | {meaning} |\n", type_name(setting), setting["default"])
    };
    let rows: String = all_settings().iter().map(row).collect();
    assert_current("docs/settings.md", |committed| {
        let (before, table) = committed.split_once(TABLE_HEAD).expect("the table's head");
        let after: String = table.split_inclusive('\n').skip_while(|line| line.starts_with('|')).collect();
        format!("{before}{TABLE_HEAD}{rows}{after}")
    });
}
