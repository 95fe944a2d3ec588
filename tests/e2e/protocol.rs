use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::SERVER;
use crate::support::client::{Client, offered, places, uri};
use crate::support::project::Project;

const SCRIPT: &str = "import s from './a.module.css';\n'🧵é', s.card, s.other;\n";

fn project() -> Project {
    Project::new(&[("a.js", SCRIPT), ("a.module.css", "/*🧵*/.card {}\n")])
}

fn start(roots: &[&Path], settings: Value, change: impl FnOnce(&mut Value)) -> Client {
    let mut capabilities = offered();
    change(&mut capabilities);
    Client::start_with(
        Command::new(SERVER),
        &roots.iter().map(|root| root.into()).collect::<Vec<_>>(),
        settings,
        capabilities,
    )
}

fn at(line: u32, character: u32) -> Value {
    json!({ "position": { "line": line, "character": character }, "context": { "includeDeclaration": false } })
}

fn without_pull(capabilities: &mut Value) {
    capabilities["textDocument"].as_object_mut().unwrap().remove("diagnostic");
}

fn pushed(client: &mut Client, file: &Path, count: usize) -> Value {
    client.wait_for(|message| {
        let params = &message["params"];
        params["uri"] == uri(file) && params["diagnostics"].as_array().is_some_and(|found| found.len() == count)
    })["params"]
        .take()
}

#[test]
fn an_unknown_request_is_answered() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project.root);
    for method in ["$/unknown", "unknown"] {
        assert_eq!(client.request(method, json!({})).unwrap_err()["code"], -32601);
    }
    assert_eq!(client.request("textDocument/hover", json!({})).unwrap_err()["code"], -32602);
}

#[test]
fn columns_count_the_unit_that_the_editor_prefers() {
    let project = project();
    for (encoding, from, to) in [("utf-8", 12, 9), ("utf-16", 9, 7), ("utf-32", 8, 6)] {
        let mut client = start(&[&project.root], json!({}), |offered| {
            offered["general"]["positionEncodings"] = json!(["latin", encoding])
        });
        let links = client.ask("definition", &project.path("a.js"), at(1, from));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        assert_eq!(links[0]["originSelectionRange"]["start"]["character"], from);
        assert_eq!(links[0]["targetSelectionRange"]["start"]["character"], to);
    }
}

#[test]
fn an_editor_that_offers_nothing_gets_the_plainest_answers() {
    let project = project();
    let file = project.path("a.js");
    let mut client = start(&[&project.root], json!({}), |offered| *offered = json!({}));
    assert_eq!(client.ask("definition", &file, at(1, 9))[0]["uri"], uri(&project.path("a.module.css")));
    assert_eq!(client.ask("hover", &file, at(1, 9))["contents"]["kind"], "plaintext");
    let edit = client.ask("rename", &file, json!({ "position": at(1, 9)["position"], "newName": "tile" }));
    assert!(edit["changes"].is_object() && edit.get("documentChanges").is_none());
    assert_eq!(client.capabilities["renameProvider"], true);
    assert!(client.capabilities.get("diagnosticProvider").is_none());
    assert!(client.heard.iter().all(|message| message.get("id").is_none()), "{:?}", client.heard);
}

#[test]
fn edits_carry_the_version_of_an_open_file() {
    let project = project();
    let file = project.path("a.js");
    let mut client = Client::start(&project.root);
    client.open(&file, SCRIPT);
    client.change(&file, json!({ "text": SCRIPT }));
    let edit = client.ask("rename", &file, json!({ "position": at(1, 9)["position"], "newName": "tile" }));
    let versions: Vec<_> =
        edit["documentChanges"].as_array().unwrap().iter().map(|change| &change["textDocument"]["version"]).collect();
    assert_eq!(versions, [&json!(2), &Value::Null]);
    let refusal =
        client.try_ask("rename", &file, json!({ "position": at(1, 9)["position"], "newName": "a b" })).unwrap_err();
    assert_eq!(refusal["code"], -32803);
    assert_eq!(client.ask("prepareRename", &file, at(1, 7)), Value::Null);
}

/// The commands of the fixes for `s.crad`, by title, for an editor that lists the given commands.
fn commands_of_fixes(project: &Project, listed: Value) -> Value {
    let mut client =
        start(&[&project.root], json!({}), |offered| offered["experimental"] = json!({ "commands": listed }));
    let position = &at(1, 3)["position"];
    let params = json!({ "range": { "start": position, "end": position }, "context": { "diagnostics": [] } });
    let fixes = client.ask("codeAction", &project.path("a.js"), params);
    fixes.as_array().unwrap().iter().map(|fix| (fix["title"].as_str().unwrap(), fix["command"].clone())).collect()
}

#[test]
fn a_new_rule_takes_the_cursor_only_in_an_editor_that_announces_the_command() {
    for (sheet, text, line, character) in [
        ("a.module.css", "/*🧵*/.card {}", 3, 2),
        ("a.module.scss", ".card {\r\n\tcolor: red;\r\n}\r\n", 5, 1),
        ("a.module.sass", ".card\n    color: red\n", 4, 4),
    ] {
        let project = Project::new(&[("a.js", &format!("import s from './{sheet}';\ns.crad;\n")), (sheet, text)]);
        let add = format!("Add `.crad` to {sheet}");

        let announced = commands_of_fixes(&project, json!(["weft.placeCursor"]));
        assert_eq!(announced[&add]["command"], "weft.placeCursor");
        assert_eq!(announced[&add]["arguments"], json!([uri(&project.path(sheet)), at(line, character)["position"]]));
        assert_eq!(announced.get("Change to `card`"), Some(&Value::Null));

        assert_eq!(commands_of_fixes(&project, json!(["another.command"])).get(&add), Some(&Value::Null));
    }
}

#[test]
fn an_edit_that_overtakes_its_opening_still_counts() {
    let project = project();
    let (file, mut client) = (project.path("a.js"), Client::start(&project.root));
    let (document, change) =
        (json!({ "uri": uri(&file), "version": 2 }), json!({ "text": SCRIPT.replace("other", "card") }));
    client.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    client.open(&file, SCRIPT);
    assert_eq!(client.diagnostics(&file), [] as [Value; 0]);
}

#[test]
fn pushed_diagnostics_follow_the_files_they_depend_on() {
    let project = project();
    let file = project.path("a.js");
    let mut client = start(&[&project.root], json!({ "weft": { "diagnostics": { "delay": 0 } } }), without_pull);
    client.open(&file, SCRIPT);
    assert_eq!(pushed(&mut client, &file, 1)["version"], 1);
    project.write("a.module.css", "");
    pushed(&mut client, &file, 2);
    client.close(&file);
    pushed(&mut client, &file, 0);
}

#[test]
fn an_editor_that_pulls_is_told_to_pull_again_and_is_pushed_nothing() {
    let project = project();
    let file = project.path("a.js");
    let mut client = start(&[&project.root], json!({}), |offered| {
        offered["workspace"]["diagnostics"]["refreshSupport"] = true.into()
    });
    client.open(&file, SCRIPT);
    assert_eq!(client.diagnostics(&file).len(), 1);
    client.open(&project.path("a.module.css"), ".card {} .other {}");
    client.wait_for(|message| message["method"] == "workspace/diagnostic/refresh");
    assert_eq!(client.diagnostics(&file).len(), 0);
    assert!(client.heard.iter().all(|message| message["method"] != "textDocument/publishDiagnostics"));
}

#[test]
fn settings_apply_at_once_and_a_bad_one_is_named() {
    let project = project();
    let file = project.path("a.js");
    let mut client = Client::start(&project.root);
    assert_eq!(client.diagnostics(&file)[0]["severity"], 2);
    let mut configure = |settings: Value| {
        client.settings = json!({ "weft": settings });
        client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
        let severity = client.diagnostics(&file).first().map(|found| found["severity"].clone());
        let lenses = client.ask("codeLens", &project.path("a.module.css"), json!({}));
        (severity, lenses.as_array().unwrap().len(), client.ask("definition", &file, at(1, 9)).is_array())
    };
    assert_eq!(
        configure(json!({ "diagnostics": { "severity": { "unknown-class": "error" } } })),
        (Some(json!(1)), 1, true)
    );
    assert_eq!(
        configure(json!({ "diagnostics": { "enable": false }, "lenses": { "enable": false } })),
        (None, 0, true)
    );
    assert_eq!(configure(json!({ "enable": false })), (None, 0, false));
    assert_eq!(configure(json!({ "disable": ["classes"], "maxFiles": "many" })), (None, 0, false));
    client.wait_for(|message| {
        message["params"]["message"].as_str().is_some_and(|text| text.contains("`maxFiles` is ignored"))
    });
}

#[test]
fn folders_come_and_go() {
    let project =
        Project::new(&[("ui/a.module.css", ".card {}"), ("app/a.js", "import s from '../ui/a.module.css'; s.card")]);
    let mut client = Client::start(&project.path("ui"));
    let app = json!([{ "uri": uri(&project.path("app")), "name": "app" }]);
    for (event, count) in [(json!({ "added": app, "removed": [] }), 1), (json!({ "added": [], "removed": app }), 0)] {
        client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
        assert_eq!(places(&client.ask("references", &project.path("ui/a.module.css"), at(0, 1))).len(), count);
    }
}

#[test]
fn a_lone_file_is_served_from_its_own_folder() {
    let project = project();
    let mut client = start(&[], json!({}), |_| {});
    assert_eq!(places(&client.ask("references", &project.path("a.module.css"), at(0, 8)))[0].0, project.path("a.js"));
}

#[test]
fn indexing_shows_progress_and_says_when_it_is_capped() {
    let project = project();
    let mut client = start(&[&project.root], json!({ "weft": { "maxFiles": 1 } }), |offered| {
        offered["window"]["workDoneProgress"] = true.into()
    });
    client.ask("references", &project.path("a.module.css"), at(0, 8));
    for kind in ["begin", "end"] {
        client.wait_for(|message| message["params"]["value"]["kind"] == kind);
    }
    client.wait_for(|message| message["params"]["message"].as_str().is_some_and(|text| text.contains("`maxFiles`")));
}

#[test]
fn a_request_can_be_cancelled() {
    let project = project();
    let mut client = Client::start(&project.root);
    // While the server waits for these settings, the request and its cancellation queue up together.
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    let params = json!({ "textDocument": { "uri": uri(&project.path("large.js")) } });
    project.write("large.js", "export const a = [1, 2, 3];\n".repeat(100_000));
    client.send(json!({ "id": "slow", "method": "textDocument/diagnostic", "params": params }));
    client.notify("$/cancelRequest", json!({ "id": "slow" }));
    assert_eq!(client.wait_for(|message| message["id"] == "slow")["error"]["code"], -32800);
}

#[test]
fn the_exit_status_says_whether_shutdown_came_first() {
    let project = project();
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut client = Client::start(&project.root);
        client.ask("hover", &project.path("a.js"), at(0, 0));
        if shuts_down {
            client.request("shutdown", Value::Null).unwrap();
            assert_eq!(client.try_ask("hover", &project.path("a.js"), at(0, 0)).unwrap_err()["code"], -32600);
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.process.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_parameter_is_given_by_its_offsets_to_an_editor_that_takes_them() {
    let sheet = "@mixin é($ab, $a) {}\nb { @include é(1, 2) }\n";
    let project = Project::new(&[("a.scss", sheet)]);
    for (takes_offsets, expected) in [(true, json!([7, 9])), (false, json!("$a"))] {
        let mut client = start(&[&project.path("")], json!({}), |capabilities| {
            let parameters = json!({ "parameterInformation": { "labelOffsetSupport": takes_offsets } });
            capabilities["textDocument"]["signatureHelp"] = json!({ "signatureInformation": parameters });
        });
        let help = client.ask("signatureHelp", &project.path("a.scss"), json!({ "position": at(1, 18)["position"] }));
        assert_eq!(help["activeParameter"], 1);
        assert_eq!(help["signatures"][0]["parameters"][1]["label"], expected);
    }
}
