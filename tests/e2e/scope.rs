//! `weft/scopeAt` and `weft-ls scope`.

use std::process::Command;

use serde_json::{Value, json};

use crate::outline::{outline_on, text_of};
use crate::support::SERVER;
use crate::support::client::{Client, offered, uri};
use crate::support::project::Project;
use crate::support::text::{items, position};

/// The answer at the `|`.
fn scope_with(settings: Value, name: &str, marked: &str) -> Value {
    let text = marked.replace('|', "");
    let project = Project::new(&[(name, &text)]);
    let mut client = Client::start_with(Command::new(SERVER), std::slice::from_ref(&project.root), settings, offered());
    let at = position(&text, marked.find('|').unwrap());
    let params = json!({ "textDocument": { "uri": uri(&project.path(name)) }, "position": at });
    let answer = client.request("weft/scopeAt", params).unwrap();
    if !answer["token"].is_null() {
        assert_eq!(answer["token"]["text"], text_of(&text, &answer["token"]["range"]));
    }
    answer
}

fn scope(name: &str, marked: &str) -> Value {
    scope_with(outline_on(), name, marked)
}

fn summary(answer: &Value, pointers: &[&str]) -> String {
    let field = |pointer: &&str| answer.pointer(pointer).and_then(Value::as_str).unwrap_or("-");
    pointers.iter().map(field).collect::<Vec<_>>().join(" / ")
}

#[test]
fn a_place_in_a_style_has_a_role_and_a_complete_selector() {
    for (name, marked, expected) in [
        ("a.scss", ".a, .b { &-c|d:hover { top: 0 } }", "scss / &-cd / selector / .a-cd:hover, .b-cd:hover / -"),
        ("a.scss", ".a { @media print { .b { t|op: 0 } } }", "scss / top / property / .a .b / top"),
        ("a.css", "a { width: 12.|5% }", "css / 12.5% / value / a / width"),
        ("a.css", "a { color: | }", "css / - / value / a / color"),
        ("a.css", "a { top: 0; | }", "css / - / - / a / -"),
        ("a.css", "a { top: 0 } | b {}", "css / - / - / - / -"),
        ("a.css", "a { /* n|o */ }", "css / /* no */ / comment / a / -"),
        ("a.css", "@import url(the|me.css) print;", "css / theme.css / importUrl / - / -"),
        ("a.scss", "@use |'theme' as t;", "scss / 'theme' / importUrl / - / -"),
        ("a.css", "@import 'a.css' pr|int;", "css / print / atRule / - / -"),
        ("a.css", "a { mask: url(a|.svg) }", "css / a.svg / value / a / mask"),
        ("a.sass", ".a\n  .b\n    top: $g|ap", "sass / $gap / value / .a .b / top"),
        ("a.html", "<p style=\"top: 0; co|lor: red\">", "css / color / property / - / color"),
        ("a.html", "<p style=\"color: |\">", "css / \" / value / - / color"),
        ("a.html", "<p style=\"color: red|\">", "css / \" / value / - / color"),
        ("a.vue", "<style lang=\"less\">.a { .|b { top: 0 } }</style>", "less / .b / selector / .a .b / -"),
    ] {
        let fields = ["/language", "/token/text", "/style/role", "/style/selector", "/style/property"];
        assert_eq!(summary(&scope(name, marked), &fields), expected, "{marked}");
    }
}

#[test]
fn a_token_has_the_language_that_it_is_written_in() {
    for (name, marked, expected) in [
        ("a.html", "<p ti|tle=\"a\">", "html / attribute_name / title"),
        ("a.html", "<p title=\"🧵 |b\">", "html / attribute_value / 🧵 b"),
        ("a.html", "<p>one t|wo</p>", "html / text / two"),
        ("a.html", "<p></|p>", "html / tag_name / p"),
        ("a.html", "<script>let |a</script>", "javascript / identifier / a"),
        ("a.html", "<style>a {}|</style>", "html / punctuation / <"),
        ("a.vue", "<script lang=\"ts\"></script><p>{{ a.|b }}</p>", "typescript / property_identifier / b"),
        ("a.svelte", "<p style=\"color: {to|ne}\">", "javascript / identifier / tone"),
        ("a.astro", "---\nconst a| = 1\n---", "typescript / identifier / a"),
    ] {
        let answer = scope(name, marked);
        assert_eq!(summary(&answer, &["/language", "/token/kind", "/token/text"]), expected, "{marked}");
        assert_eq!(answer["style"], Value::Null, "{marked}");
    }
}

#[test]
fn scopes_run_from_the_inside_out_and_bear_their_names() {
    let scopes = |name, marked| {
        items(&scope(name, marked)["scopes"])
            .iter()
            .map(|scope| summary(scope, &["/kind", "/name"]))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        scopes("a.vue", "<script>class Till { open() { | } }</script>"),
        [
            "statement_block / -",
            "method_definition / open",
            "class_body / -",
            "class_declaration / Till",
            "element / script"
        ]
    );
    assert_eq!(
        scopes("a.svelte", "{#if a}<p id=\"b\" style=\"t|op: 0\"></p>{/if}"),
        ["declaration / top", "attribute / style", "element / p#b", "block / {#if a}"]
    );
}

#[test]
fn the_request_is_empty_while_the_outline_is_off() {
    assert_eq!(scope_with(json!({}), "a.css", "|a {}"), Value::Null);
}

#[test]
fn the_command_prints_what_the_manual_shows() {
    let manual = include_str!("../../docs/outline.md").replace("\r\n", "\n");
    let example = manual.split("$ weft-ls ").nth(1).unwrap().split("```").next().unwrap();
    let (arguments, expected) = example.split_once('\n').unwrap();
    let outcome = Project::shop().run(&arguments.split(' ').collect::<Vec<_>>());
    assert_eq!(outcome, (0, expected.into(), String::new()));
}

#[test]
fn the_command_prints_json_and_says_when_it_cannot_answer() {
    let project = Project::new(&[("a.js", "// \u{202e}##[🧵\n"), ("a.txt", "a")]);
    let (status, output, _) = project.run(&["scope", "--format", "json", "a.js:1:1"]);
    assert!(status == 0 && !output.contains('\u{202e}') && !output.contains("##["), "{output}");
    let range = json!({ "start": { "line": 1, "column": 1 }, "end": { "line": 1, "column": 9 } });
    let token = json!({ "kind": "comment", "text": "// \u{202e}##[🧵", "range": range });
    assert_eq!(serde_json::from_str::<Value>(&output).unwrap()["token"], token);
    let (status, _, errors) = project.run(&["scope", "a.txt:1:1"]);
    assert!(status == 1 && errors.contains("no grammar"), "{errors}");
}
