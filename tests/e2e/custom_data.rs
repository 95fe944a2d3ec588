use std::process::Command;

use serde_json::{Value, json};

use crate::support::SERVER;
use crate::support::client::{Client, offered};
use crate::support::project::Project;
use crate::support::text::{items, position};

const GAUGES: &str = r#"{ "components": [{ "name": "v-dial", "attributes": [
  { "name": "radius", "type": "number", "required": true }, { "name": "old", "deprecated": true }] }] }"#;

fn start(project: &Project, settings: Value) -> Client {
    Client::start_with(Command::new(SERVER), std::slice::from_ref(&project.root), settings, offered())
}

/// Asks about the place where `word` first starts.
fn ask(client: &mut Client, project: &Project, method: &str, file: &str, word: &str) -> Value {
    let text = project.read(file);
    client.ask(method, &project.path(file), json!({ "position": position(&text, text.find(word).unwrap()) }))
}

fn next_notice(client: &mut Client) -> String {
    let message = client.wait_for(|message| message["method"] == "window/showMessage");
    message["params"]["message"].as_str().unwrap().to_owned()
}

#[test]
fn the_shop_shows_its_data() {
    let project = Project::shop();
    let mut client = Client::start(&project.root);
    for (word, shown) in [("shop-swatch", "**dye**"), ("twill", "diagonal ribs"), ("frayed", "threads loose")] {
        let hover = ask(&mut client, &project, "hover", "pages/yarns.html", word);
        assert!(hover["contents"]["value"].as_str().unwrap().contains(shown), "{hover}");
    }
    for file in ["pages/yarns.html", "data/shop.html-data.json", "data/shop.css-data.json"] {
        assert_eq!(client.diagnostics(&project.path(file)), [] as [Value; 0]);
    }
}

/// Loading tells of each missing file, so the order of the notices shows what was loaded when.
#[test]
fn data_is_loaded_when_asked_for_and_a_missing_file_is_reported_once() {
    let project = Project::new(&[
        ("a.tsx", "import styles from './a.module.css';\nexport const a = <b className={styles.card} id=\"top\" />;"),
        ("a.module.css", ".card { top: 0 }"),
        ("a.html", "<trail-map></trail-map>"),
        ("b/package.json", r#"{ "vueTypes": "last.json" }"#),
        ("b/b.html", "<trail-map></trail-map>"),
    ]);
    let settings = json!({ "html": { "customData": ["tags.json"] }, "css": { "customData": ["style.json"] } });
    let mut client = start(&project, settings);
    ask(&mut client, &project, "definition", "a.tsx", "card");
    ask(&mut client, &project, "hover", "a.tsx", "top");
    client.diagnostics(&project.path("a.tsx"));

    ask(&mut client, &project, "hover", "a.module.css", "top");
    assert!(next_notice(&mut client).contains("style.json does not exist, but the setting `css.customData`"));
    ask(&mut client, &project, "hover", "a.html", "trail-map");
    assert!(next_notice(&mut client).contains("tags.json does not exist"));
    ask(&mut client, &project, "hover", "b/b.html", "trail-map");
    assert!(next_notice(&mut client).contains("last.json does not exist"));
}

#[test]
fn a_contributed_file_may_be_anywhere() {
    let extension =
        Project::new(&[("tags.json", r#"{ "tags": [{ "name": "trail-map", "description": "A route" }] }"#)]);
    let project = Project::new(&[("a.html", "<trail-map></trail-map>")]);
    let mut client = start(&project, json!({ "html": { "contributedCustomData": [extension.path("tags.json")] } }));
    assert!(ask(&mut client, &project, "hover", "a.html", "trail-map").to_string().contains("A route"));
}

#[test]
fn vue_types_give_errors_and_deprecations_are_marked() {
    let project = Project::new(&[
        ("package.json", r#"{ "vueTypes": "types.json" }"#),
        ("types.json", GAUGES),
        ("A.vue", r#"<template><v-dail /><v-dial old /><v-dial radius="x"  /></template>"#),
    ]);
    let mut client = Client::start(&project.root);
    let found = client.diagnostics(&project.path("A.vue"));
    let found: Vec<_> = found.iter().map(|found| json!([found["code"], found["severity"]])).collect();
    let expected =
        [("unknown-component", 1), ("missing-attribute", 1), ("deprecated", 4), ("invalid-attribute-value", 1)];
    assert_eq!(json!(found), json!(expected));

    let offered = items(&ask(&mut client, &project, "completion", "A.vue", " /></")["items"]);
    let old = offered.iter().find(|item| item["label"] == "old").unwrap();
    assert!(old["deprecated"] == true || old["tags"] == json!([1]), "{old}");
}
