//! The exact shape of symbols, folds and selection ranges, and what an editor's capabilities change.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::SERVER;
use crate::support::client::{Client, offered};
use crate::support::project::Project;
use crate::support::text::{items, offset, position};

pub fn outline_on() -> Value {
    json!({ "weft": { "outline": { "enable": true } } })
}

/// One request about one file, from an editor with these `textDocument` capabilities.
fn ask_offering(offers: Value, method: &str, name: &str, text: &str, params: Value) -> Value {
    let project = Project::new(&[(name, text)]);
    let capabilities = json!({ "workspace": { "configuration": true }, "textDocument": offers });
    let roots = [project.root.clone()];
    Client::start_with(Command::new(SERVER), &roots, outline_on(), capabilities).ask(
        method,
        &project.path(name),
        params,
    )
}

fn ask(method: &str, name: &str, text: &str, params: Value) -> Value {
    ask_offering(offered()["textDocument"].take(), method, name, text, params)
}

pub fn text_of<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

/// As `a(b c)`.
pub fn tree(symbols: &Value) -> String {
    let show = |symbol: &Value| match (symbol["name"].as_str().unwrap(), tree(&symbol["children"])) {
        (name, children) if children.is_empty() => name.to_owned(),
        (name, children) => format!("{name}({children})"),
    };
    items(symbols).iter().map(show).collect::<Vec<_>>().join(" ")
}

/// As `0-2 4-5:comment`.
pub fn lines(folds: &Value) -> String {
    let show = |fold: &Value| {
        let kind = fold["kind"].as_str().map(|kind| format!(":{kind}")).unwrap_or_default();
        format!("{}-{}{kind}", fold["startLine"], fold["endLine"])
    };
    items(folds).iter().map(show).collect::<Vec<_>>().join(" ")
}

fn folds(name: &str, text: &str) -> String {
    lines(&ask("foldingRange", name, text, json!({})))
}

/// The selections around the `|`, without the last, which must be the whole text.
fn selections(name: &str, marked: &str) -> Vec<String> {
    let text = marked.replace('|', "");
    let answer =
        ask("selectionRange", name, &text, json!({ "positions": [position(&text, marked.find('|').unwrap())] }));
    let chain = std::iter::successors(Some(&answer[0]), |selection| selection.get("parent"));
    let mut texts: Vec<_> = chain.map(|selection| text_of(&text, &selection["range"]).to_owned()).collect();
    assert_eq!(texts.pop(), Some(text));
    texts
}

#[test]
fn symbols_nest_across_the_languages_of_a_component() {
    let text = "<template><ul class='a  b'><li id='x'/></ul></template>\n\
                <script lang='ts'>class Till { open() { let n } }\nconst a = 1, b = 2</script>\n\
                <style lang='scss'>.a, .b { .c { top: 0 } }</style>";
    let symbols = ask("documentSymbol", "a.vue", text, json!({}));
    assert_eq!(tree(&symbols), "template(ul(li#x)) script(Till(open(n)) a b) style(.a .b(.c))");
    assert_eq!(symbols[0]["children"][0]["detail"], ".a.b");
    let open = &symbols[1]["children"][0]["children"][0];
    assert_eq!([text_of(text, &open["range"]), text_of(text, &open["selectionRange"])], ["open() { let n }", "open"]);
}

#[test]
fn symbols_are_flat_and_of_known_kinds_for_a_plain_editor() {
    let ask =
        |offers| ask_offering(json!({ "documentSymbol": offers }), "documentSymbol", "a.ts", "enum A { B }", json!({}));
    let flat = ask(json!({}));
    assert_eq!([&flat[1]["name"], &flat[1]["containerName"], &flat[1]["kind"]], [&json!("B"), &json!("A"), &json!(14)]);
    assert!(flat[1]["location"]["uri"].is_string());
    let kinds = |offered: Value| {
        let symbols = ask(json!({ "symbolKind": { "valueSet": offered } }));
        json!([symbols[0]["kind"], symbols[1]["kind"]])
    };
    assert_eq!(kinds((1..=26).collect()), json!([10, 22]));
    assert_eq!(kinds(json!([5, 13])), json!([13, 13]));
}

#[test]
fn a_closing_line_stays_in_view() {
    assert_eq!(folds("a.js", "if (a) {\n b\n} else if (c) {\n d\n} else {\n e\n}"), "0-1 2-3 4-5");
    assert_eq!(folds("a.js", "it('a', () => {\n b\n})\nf({\n})"), "0-1");
    assert_eq!(folds("a.js", "function f(a,\n b,\n c) {\n d\n}"), "0-1 2-3");
    assert_eq!(folds("a.js", "switch (a) {\n case 1:\n  b\n default:\n  c\n}"), "0-4 1-2 3-4");
    assert_eq!(folds("a.tsx", "<ul>\n <Li\n  a\n />\n</ul>"), "0-3 1-2");
    assert_eq!(
        folds("a.scss", ".a,\n.b {\n top: 0\n}\n$m: (\n a: 1\n);\n@if a {\n b: c\n} @else {\n d: e\n}"),
        "1-2 4-5 7-8 9-10"
    );
    assert_eq!(folds("a.sass", ".a\n  top: 0\n  left: 0\n\n.b\n  top: 0"), "0-2 4-5");
    assert_eq!(folds("a.html", "<ul>\n <li>a\n  b\n <li>c\n</ul>"), "0-3 1-2");
    assert_eq!(folds("a.svelte", "{#if a}\n b\n{:else}\n {#each c as d}\n  e\n {/each}\n{/if}"), "0-1 2-5 3-4");
    assert_eq!(folds("a.astro", "---\nlet a\n---\n<A b={[\n 1,\n]} />"), "0-1 3-4");
    assert_eq!(folds("a.vue", "<script>\nf({\n a\n})\n</script>"), "0-3 1-2");
}

#[test]
fn comments_imports_and_regions_fold_as_such() {
    let script =
        "import a from 'a'\n// why\nimport b from 'b'\nf() // one\n// two\n// three\n\n// four\nimport c from 'c'";
    assert_eq!(folds("a.ts", script), "0-2:imports 4-5:comment");
    assert_eq!(folds("a.scss", "@use 'a';\n@use 'b';\n/*\n a\n*/"), "0-1:imports 2-4:comment");
    let regions =
        "//#region a\n// #region b\nf('// #endregion')\n// #endregion\n// #regional\n//#endregion\n// #endregion";
    assert_eq!(folds("a.js", regions), "0-5:region 1-3:region");
}

#[test]
fn folds_keep_to_what_the_editor_offers() {
    let text = "a({\n b: [\n  1\n ]\n})\n/*\n*/";
    let ask = |offers| ask_offering(json!({ "foldingRange": offers }), "foldingRange", "a.js", text, json!({}));
    assert_eq!(lines(&ask(json!({ "lineFoldingOnly": true, "rangeLimit": 2 }))), "0-3 5-6:comment");
    let few_kinds = ask(json!({ "lineFoldingOnly": true, "foldingRangeKind": { "valueSet": ["region"] } }));
    assert_eq!(few_kinds[2], json!({ "startLine": 5, "endLine": 6 }));
    assert_eq!(ask(json!({}))[1], json!({ "startLine": 1, "startCharacter": 5, "endLine": 3, "endCharacter": 1 }));
}

#[test]
fn selections_grow_through_embedded_languages() {
    assert_eq!(
        selections("a.js", "f('🧵', to|tal + 1);\n"),
        ["total", "total + 1", "'🧵', total + 1", "('🧵', total + 1)", "f('🧵', total + 1)", "f('🧵', total + 1);"]
    );
    assert_eq!(selections("a.js", "total|(1)\n")[0], "total");
    assert_eq!(selections("a.js", "a;\n// one t|wo\n"), ["two", "// one two"]);
    assert_eq!(
        selections("a.css", "a { top: calc(1.5|em + 1px); left: 0 }\n"),
        [
            "5em",
            "1.5em",
            "1.5em + 1px",
            "(1.5em + 1px)",
            "calc(1.5em + 1px)",
            "top: calc(1.5em + 1px);",
            "top: calc(1.5em + 1px); left: 0",
            "{ top: calc(1.5em + 1px); left: 0 }",
            "a { top: calc(1.5em + 1px); left: 0 }"
        ]
    );
    assert_eq!(
        selections("a.vue", "<p :a=\"b.|c\">d</p>\n"),
        ["c", "b.c", ":a=\"b.c\"", "<p :a=\"b.c\">", "<p :a=\"b.c\">d</p>"]
    );
    assert!(selections("a.ts", "|").is_empty());
}

#[test]
fn every_position_gets_its_own_selection() {
    let positions = [position("a + b", 4), position("a + b", 0), json!({ "line": 9, "character": 9 })];
    let answer = ask("selectionRange", "a.js", "a + b", json!({ "positions": positions }));
    let texts: Vec<_> = items(&answer).iter().map(|selection| text_of("a + b", &selection["range"])).collect();
    assert_eq!(texts, ["b", "a", "b"]);
}

#[test]
fn nothing_is_answered_while_the_outline_is_off() {
    let project = Project::new(&[("a.js", "function a() {\n b\n}")]);
    let mut client = Client::start(&project.root);
    for method in ["documentSymbol", "foldingRange", "selectionRange"] {
        let answer = client.ask(method, &project.path("a.js"), json!({ "positions": [position("", 0)] }));
        assert_eq!(answer, Value::Null, "{method}");
    }
}

#[test]
fn an_unknown_language_is_named() {
    let project = Project::new(&[("weft.json", r#"{ "outline": { "enable": ["svelt", "css"] } }"#), ("a.css", "a {}")]);
    let mut client = Client::start(&project.root);
    assert_eq!(tree(&client.ask("documentSymbol", &project.path("a.css"), json!({}))), "a");
    assert!(next_notice(&mut client).contains("Did you mean `svelte`?"));
}

pub fn next_notice(client: &mut Client) -> String {
    let notice = client.wait_for(|message| message["method"] == "window/showMessage");
    notice["params"]["message"].as_str().unwrap().to_owned()
}

/// The test's client, like some editors, reads no more than 128 levels of JSON.
#[test]
fn deep_files_give_shallow_answers() {
    for (name, open, close, depth) in [
        ("a.html", "<div>\n", "</div>\n", 9_000),
        ("a.js", "function f() {\n", "}\n", 900),
        ("a.scss", "a {\n", "}\n", 250),
    ] {
        let text = open.repeat(depth) + &close.repeat(depth);
        let symbols = tree(&ask("documentSymbol", name, &text, json!({})));
        assert_eq!((symbols.matches('(').count(), symbols.split(['(', ' ']).count()), (47, depth), "{name}");
        let marked = open.repeat(depth) + "|" + &close.repeat(depth);
        assert_eq!(selections(name, &marked).len(), 99, "{name}");
    }
    let brackets = format!("function kept() {{}}\nx = {}|{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(tree(&ask("documentSymbol", "a.js", &brackets.replace('|', ""), json!({}))), "kept");
    assert_eq!(selections("a.js", &brackets).len(), 99);
}

#[test]
fn a_file_past_a_limit_is_named() {
    let project = Project::new(&[("deep.css", &"a {".repeat(300)), ("long.html", &"<br>".repeat(50_001))]);
    let mut client =
        Client::start_with(Command::new(SERVER), std::slice::from_ref(&project.root), outline_on(), offered());
    assert_eq!(client.ask("documentSymbol", &project.path("deep.css"), json!({})), Value::Null);
    assert!(next_notice(&mut client).contains("deep.css: no outline, as it is nested deeper"));
    assert_eq!(items(&client.ask("documentSymbol", &project.path("long.html"), json!({}))).len(), 50_000);
    assert!(next_notice(&mut client).contains("long.html: the outline ends"));
}
