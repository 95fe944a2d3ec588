//! An edit must fit the text that it meets.

use std::fs;

use serde_json::{Value, json};

use crate::support::client::{Client, edits_by_file};
use crate::support::project::Project;
use crate::support::text::edited;

const SHEET: &str = ".card { top: 0 }\n";
const USER: &str = "import s from './a.module.css';\nexport const a = s.card;\n";

fn project() -> Project {
    Project::new(&[("a.module.css", SHEET), ("a.js", USER)])
}

fn rename(client: &mut Client, project: &Project) -> Result<Value, Value> {
    let params = json!({ "position": { "line": 1, "character": 20 }, "newName": "tile" });
    client.try_ask("rename", &project.path("a.js"), params)
}

/// What a rename makes of the sheet, if that holds `text`.
fn renamed_sheet(client: &mut Client, project: &Project, text: &str) -> String {
    edited(text, &edits_by_file(&rename(client, project).unwrap())[&project.path("a.module.css")])
}

#[test]
fn a_change_that_raises_no_event_is_seen() {
    let (project, outside) = (project(), Project::new(&[]));
    fs::hard_link(project.path("a.module.css"), outside.path("link")).unwrap();
    let mut client = Client::start(&project.root);
    assert_eq!(renamed_sheet(&mut client, &project, SHEET), ".tile { top: 0 }\n");
    let longer = format!(".header {{}}\n{SHEET}");
    outside.write("link", &longer);
    assert_eq!(renamed_sheet(&mut client, &project, &longer), ".header {}\n.tile { top: 0 }\n");
}

#[test]
#[cfg(unix)]
fn a_file_under_two_names_is_one_text() {
    let project = project();
    project.link("link.css", "a.module.css");
    let (sheet, link, longer) = (project.path("a.module.css"), project.path("link.css"), format!(".top {{}}\n{SHEET}"));
    let start = json!({ "line": 0, "character": 0 });
    let mut client = Client::start(&project.root);
    [&sheet, &link].iter().for_each(|file| client.open(file, SHEET));
    for file in [&sheet, &link] {
        client.change(file, json!({ "range": { "start": start, "end": start }, "text": ".top {}\n" }));
    }
    client.close(&link);
    assert_eq!(renamed_sheet(&mut client, &project, &longer), ".top {}\n.tile { top: 0 }\n");
}

#[test]
fn legacy_encodings_and_stray_bytes_are_written_back_as_they_were() {
    // `/* 卡片 */` in GBK, and a Latin-1 `©` beside UTF-8.
    let starts: [&[u8]; 2] =
        [b"@charset \"gbk\";\n/* \xBF\xA8\xC6\xAC */ ", b"/* \xA9 */\n/* gr\xC3\xB6\xC3\x9Fe \xE2\x86\x92 */ "];
    for start in starts {
        let project = project();
        project.write("a.module.css", [start, SHEET.as_bytes()].concat());
        let (status, _, error) = project.run(&["rename", "a.js:2:21", "tile", "--write"]);
        assert_eq!(status, 0, "{error}");
        assert_eq!(fs::read(project.path("a.module.css")).unwrap(), [start, b".tile { top: 0 }\n"].concat());
    }
}

#[test]
fn an_importer_past_a_limit_stops_a_rename() {
    let project = project();
    project.write("deep.js", format!("{USER}{}{}", "[".repeat(5000), "]".repeat(5000)));
    let (status, _, error) = project.run(&["rename", "a.js:2:21", "tile"]);
    assert!(status == 2 && error.contains("deep.js"), "{error}");
}

#[test]
fn a_member_that_is_open_alone_is_not_renamed_under_its_neighbours() {
    let api = "import { createApi } from '@reduxjs/toolkit/query/react';\n\
        export const api = createApi({ endpoints: (b) => ({\ngetRye: b.query({}),\ngetOat: b.query({}) }) });";
    let project = Project::new(&[
        ("package.json", r#"{ "private": true, "workspaces": ["packages/*"] }"#),
        ("packages/grain/package.json", r#"{ "name": "grain", "main": "api.js" }"#),
        ("packages/grain/api.js", api),
        ("packages/shop/package.json", r#"{ "name": "shop", "dependencies": { "grain": "*" } }"#),
        ("packages/shop/a.js", "import { api } from 'grain';\napi.useGetRyeQuery();"),
    ]);
    let mut client = Client::start(&project.path("packages/grain"));
    let mut rename = |line: u32| {
        let params = json!({ "position": { "line": line, "character": 1 }, "newName": "find" });
        client.try_ask("rename", &project.path("packages/grain/api.js"), params)
    };
    assert!(rename(2).unwrap_err()["message"].as_str().unwrap().contains("a.js:2"));
    assert_eq!(edits_by_file(&rename(3).unwrap()).len(), 1);
}

#[test]
fn picking_a_colour_leaves_a_reference_as_it_is() {
    let project = Project::new(&[("a.css", "a { --ink: red; color: var(--ink) }")]);
    let (mut client, file) = (Client::start(&project.root), project.path("a.css"));
    let range = client.ask("documentColor", &file, json!({}))[0]["range"].clone();
    let blue = json!({ "red": 0, "green": 0, "blue": 1, "alpha": 1 });
    let offered = client.ask("colorPresentation", &file, json!({ "range": range, "color": blue }));
    assert_eq!(offered[0]["textEdit"], json!({ "range": range, "newText": "--ink" }));
}

#[test]
fn fix_leaves_alone_what_a_reader_could_dispute() {
    let project = Project::new(&[("a.module.css", ".card {} .col-2 {} .header {} .loaded {}")]);
    let uses =
        |header| format!("import s from './a.module.css';\n[s.cards, s['col-3'], s.{header}, s.loader];\nlet loader;");
    project.write("a.js", uses("haeder"));
    project.run(&["check", "--fix"]);
    assert_eq!(project.read("a.js"), uses("header"));
}
