//! What editors send that a tidy one would not.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::SERVER;
use crate::support::client::{Client, offered, places, uri};
use crate::support::project::Project;

fn definition(client: &mut Client, uri: &str, character: u32) -> Value {
    let params = json!({ "textDocument": { "uri": uri }, "position": { "line": 0, "character": character } });
    client.request("textDocument/definition", params).unwrap()
}

#[test]
fn the_settings_of_other_tools_leave_ours_alone() {
    let project = Project::new(&[("a.js", "import '@x/m';"), ("lib/m.js", ""), ("other/m.js", "")]);
    let options = json!({ "aliases": { "@x": "./lib" } });
    let mut client =
        Client::launch(Command::new(SERVER), std::slice::from_ref(&project.root), json!({}), offered(), options);
    for (settings, folder) in [
        (json!({ "css": { "validate": true } }), "lib"),
        (json!({ "python": { "analysis": {} } }), "lib"),
        (json!({ "weft": { "aliases": { "@x": "./other" } } }), "other"),
        (json!({ "aliases": { "@x": "./lib" } }), "lib"),
    ] {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
        let found = places(&definition(&mut client, &uri(&project.path("a.js")), 10));
        assert_eq!(found[0].0, project.path(folder).join("m.js"), "{settings}");
    }
}

#[test]
fn a_buffer_is_read_in_the_language_that_the_editor_names() {
    let project = Project::new(&[("site.css", ".note {}"), ("page.custom", "")]);
    let mut client = Client::start(&project.root);
    let buffers = [uri(&project.path("page.custom")), "untitled:Untitled-1".into()];
    for buffer in &buffers {
        let document = json!({ "uri": buffer, "languageId": "html", "version": 1, "text": "<p class=\"note\">" });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
        assert_eq!(places(&definition(&mut client, buffer, 11))[0].0, project.path("site.css"));
    }
    let params = json!({ "position": { "line": 0, "character": 1 }, "context": { "includeDeclaration": false } });
    let references = client.ask("references", &project.path("site.css"), params);
    assert_eq!([&references[0]["uri"], &references[1]["uri"]], [&buffers[0], &buffers[1]]);
}

#[test]
fn many_changes_in_one_message_each_count_in_the_text_that_the_last_left() {
    let project = Project::new(&[("a.module.css", ".card {}")]);
    let (file, mut client) = (project.path("a.js"), Client::start(&project.root));
    client.open(&file, "import s from './a.module.css';\n");
    let line = |n: u32| {
        let at = json!({ "line": n, "character": 0 });
        json!({ "range": { "start": at, "end": at }, "text": if n == 5000 { "s.crad;" } else { "s.card; // é\n" } })
    };
    let document = json!({ "uri": uri(&file), "version": 2 });
    let changes: Vec<Value> = (1..=5000).map(line).collect();
    client.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    let found = client.diagnostics(&file);
    assert_eq!((found.len(), &found[0]["range"]["start"]), (1, &json!({ "line": 5000, "character": 2 })));
}

#[test]
fn diagnostics_come_while_a_tool_keeps_writing() {
    let project = Project::new(&[(".gitignore", "*.tmp"), ("a.module.css", ".card {}")]);
    let mut capabilities = offered();
    capabilities["textDocument"].as_object_mut().unwrap().remove("diagnostic");
    let settings = json!({ "weft": { "diagnostics": { "delay": 1000 } } });
    let mut client =
        Client::start_with(Command::new(SERVER), std::slice::from_ref(&project.root), settings, capabilities);
    let params = json!({ "position": { "line": 0, "character": 1 }, "context": { "includeDeclaration": false } });
    client.ask("references", &project.path("a.module.css"), params.clone());
    client.open(&project.path("a.js"), "import s from './a.module.css'; s.crad;");
    client.until(|client| {
        client.tell(&project.path("log.tmp"), 1);
        client.ask("references", &project.path("a.module.css"), params.clone());
        client.heard.iter().any(|message| message["params"]["diagnostics"][0]["code"] == "unknown-class")
    });
}
