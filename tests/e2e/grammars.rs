//! A user's own grammar: Lua as the manual adds it, and the ways in which a project must not add one.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::outline::{lines, next_notice, outline_on, text_of, tree};
use crate::support::SERVER;
use crate::support::client::{Client, offered, places, uri};
use crate::support::project::Project;
use crate::support::text::{items, position};

const CONFIG: &str = "weft-ls/grammars.json";

const BASKET: &str = "\
local M = {}

-- Adds up the prices,
-- or gives nothing.
function M.total(items)
  if #items == 0 then
    return 0
  elseif #items == 1 then
    return items[1]
  else
    return sum(items)
  end
end

local function secret() end
function sum(list) end
return M
";
const MAIN: &str = "\
local basket = require('basket')
function report(sum)
  print(sum, basket.total({}))
end
report(sum({}), secret)
";

/// Built from the sources of the crate, wherever Cargo keeps them.
static LUA: LazyLock<PathBuf> = LazyLock::new(|| {
    let cargo = |arguments: &[&str]| {
        let output =
            Command::new(env!("CARGO")).args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let version = cargo(&["-vV"]);
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    let metadata = cargo(&["metadata", "--offline", "--format-version=1", "--filter-platform", host]);
    let packages = items(&serde_json::from_str::<Value>(&metadata).unwrap()["packages"]);
    let package = packages.iter().find(|package| package["name"] == "tree-sitter-lua").unwrap();
    let sources = Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("src");
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lua.so");
    compile(&[sources.join("parser.c"), sources.join("scanner.c")], &library);
    library
});

fn compile(sources: &[PathBuf], library: &Path) {
    let mut compiler = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    compiler.args(["-shared", "-fPIC", "-I"]).arg(sources[0].parent().unwrap()).args(sources).arg("-o").arg(library);
    assert!(compiler.status().unwrap().success());
}

fn build(folder: &Project, name: &str, code: &str) -> PathBuf {
    folder.write("library.c", code);
    compile(&[folder.path("library.c")], &folder.path(name));
    folder.path(name)
}

fn lua_query() -> &'static str {
    include_str!("../../docs/outline.md").split("```scheme").nth(1).unwrap().split("```").next().unwrap()
}

fn config(library: &Path) -> String {
    json!({ "lua": { "extensions": ["lua"], "library": library, "query": "lua.scm" } }).to_string()
}

/// The user's config folder.
fn user_with(library: &Path, query: &str) -> Project {
    Project::new(&[(CONFIG, &config(library)), ("weft-ls/lua.scm", query)])
}

fn lua_project() -> Project {
    Project::new(&[("basket.lua", BASKET), ("main.lua", MAIN), ("notes.txt", "function sum() end")])
}

/// Started in the project, as editors do.
fn server(project: &Project, config_home: &Path) -> Command {
    let mut command = Command::new(SERVER);
    command.current_dir(&project.root).env("XDG_CONFIG_HOME", config_home).env("HOME", config_home);
    command
}

fn start(project: &Project, command: Command) -> Client {
    Client::start_with(command, std::slice::from_ref(&project.root), outline_on(), offered())
}

fn symbols(client: &mut Client, project: &Project) -> String {
    tree(&client.ask("documentSymbol", &project.path("basket.lua"), json!({})))
}

/// Where a request at the start of `words` in main.lua leads, as `file:line`.
fn targets(client: &mut Client, project: &Project, method: &str, words: &str) -> Vec<String> {
    let params =
        json!({ "position": position(MAIN, MAIN.find(words).unwrap()), "context": { "includeDeclaration": false } });
    let show =
        |(file, range): (PathBuf, Value)| format!("{}:{}", file.file_name().unwrap().display(), range["start"]["line"]);
    places(&client.ask(method, &project.path("main.lua"), params)).into_iter().map(show).collect()
}

#[test]
fn lua_gets_every_feature_from_a_query_file() {
    let (user, project) = (user_with(&LUA, lua_query()), lua_project());
    let mut client = start(&project, server(&project, &user.root));
    let basket = project.path("basket.lua");
    assert_eq!(symbols(&mut client, &project), "M total secret sum");
    assert_eq!(lines(&client.ask("foldingRange", &basket, json!({}))), "2-3:comment 4-11 5-6 7-8 9-10");
    assert_eq!(tree(&client.request("workspace/symbol", json!({ "query": "sum" })).unwrap()), "sum");

    let at = position(BASKET, BASKET.find("sum(").unwrap());
    let selection = client.ask("selectionRange", &basket, json!({ "positions": [at] }));
    assert_eq!(text_of(BASKET, &selection[0]["parent"]["range"]), "sum(items)");
    let scope =
        client.request("weft/scopeAt", json!({ "textDocument": { "uri": uri(&basket) }, "position": at })).unwrap();
    assert_eq!([&scope["language"], &items(&scope["scopes"]).last().unwrap()["name"]], ["lua", "total"]);

    let mut definition = |words| targets(&mut client, &project, "definition", words);
    assert_eq!(definition("total"), ["basket.lua:4"]);
    assert_eq!(definition("sum({"), ["basket.lua:15"]);
    assert_eq!(definition("sum, "), ["main.lua:1"], "a parameter hides the function");
    assert_eq!(definition("basket."), ["main.lua:0"]);
    assert_eq!(definition("secret"), [""; 0], "another file's local is out of reach");
    assert_eq!(targets(&mut client, &project, "references", "sum({"), ["basket.lua:10", "main.lua:4"]);
    assert!(!client.heard.iter().any(|message| message["method"] == "window/showMessage"), "{:?}", client.heard);

    client.open(&project.path("main.lua"), &format!("{MAIN}function sum() end\nfunction total() end"));
    assert_eq!(targets(&mut client, &project, "definition", "sum({"), ["main.lua:5"], "the file's own comes first");
    assert_eq!(targets(&mut client, &project, "definition", "total"), ["main.lua:6", "basket.lua:4"]);
}

#[test]
fn a_flag_and_a_one_line_query_are_enough() {
    let user = Project::new(&[("lua.scm", "(function_declaration name: (identifier) @name) @definition.function")]);
    let project = lua_project();
    let mut command = server(&project, &user.root);
    command.args(["--grammar", "lua", "rockspec,.LUA"]).arg(&*LUA).arg(user.path("lua.scm"));
    assert_eq!(targets(&mut start(&project, command), &project, "definition", "sum({"), ["basket.lua:15"]);

    let (library, query) = (LUA.to_str().unwrap(), user.path("lua.scm"));
    let (status, output, _) =
        project.run(&["scope", "main.lua:3:3", "--grammar", "lua", "lua", library, query.to_str().unwrap()]);
    assert!(status == 0 && output.contains("function_declaration report"), "{output}");
}

#[test]
fn a_saved_query_takes_effect() {
    let (user, project) = (user_with(&LUA, "(comment) @comment"), lua_project());
    let mut client = start(&project, server(&project, &user.root));
    assert_eq!(symbols(&mut client, &project), "");
    user.write("weft-ls/lua.scm", lua_query());
    client.until(|client| symbols(client, &project) == "M total secret sum");
}

#[test]
fn a_lone_file_at_home_or_beside_the_config_is_no_project() {
    let (user, project) = (user_with(&LUA, lua_query()), lua_project());
    let mut client = start(&project, server(&project, &user.root));
    for name in ["lone.lua", "weft-ls/lone.lua"] {
        user.write(name, "function alone() end");
        assert_eq!(tree(&client.ask("documentSymbol", &user.path(name), json!({}))), "alone");
    }
}

#[test]
fn each_mistake_is_named() {
    let (scratch, project) = (Project::new(&[("text.so", "not a library")]), lua_project());
    let other = build(&scratch, "other.so", "int tree_sitter_other(void) { return 0; }");
    let null = build(&scratch, "null.so", "void *tree_sitter_lua(void) { return 0; }");
    let old = build(&scratch, "old.so", "static int table[128] = {9}; void *tree_sitter_lua(void) { return table; }");
    let entry = |entry: &str| Project::new(&[(CONFIG, entry)]);
    for (user, cause) in [
        (user_with(&scratch.path("missing.so"), ""), "there is no library at"),
        (user_with(&scratch.path("text.so"), ""), "text.so cannot be loaded as a library"),
        (user_with(&other, ""), "has no function `tree_sitter_lua`"),
        (user_with(&null, ""), "gives no grammar"),
        (user_with(&old, ""), "has tree-sitter ABI version 9"),
        (entry(&config(&LUA)), "lua.scm: No such file"),
        (
            user_with(&LUA, "\n(class_declaration) @fold"),
            "lua.scm: line 2: the grammar has no node `class_declaration`",
        ),
        (user_with(&LUA, "(block title: (_)) @fold"), "the grammar has no field `title`"),
        (user_with(&LUA, "(block @fold"), "invalid syntax"),
        (user_with(&LUA, "(block) @flod"), "the capture `@flod` is unknown"),
        (user_with(&LUA, "(block) @definition.class"), "needs a `@name`"),
        (user_with(&LUA, "((block) @fold (#lua-match? @fold \"a\"))"), "the predicate `#lua-match?` is unknown"),
        (entry("{ \"lua\": "), "not valid JSON"),
        (entry("[]"), "must be an object"),
        (entry(r#"{ "lua": { "extensions": ["lua"], "query": "a" } }"#), "missing field `library`"),
    ] {
        let mut client = start(&project, server(&project, &user.root));
        assert_eq!(symbols(&mut client, &project), "");
        let notice = next_notice(&mut client);
        assert!(notice.contains(cause), "{notice}");
    }
}

/// A project with a library that leaves a file behind if it is ever loaded, and a config that names it.
struct Tripwire {
    project: Project,
    library: PathBuf,
}

impl Tripwire {
    fn new() -> Self {
        let project = lua_project();
        let code = format!(
            "#include <stdio.h>\n__attribute__((constructor)) static void mark(void) {{ fclose(fopen({:?}, \"w\")); }}",
            project.path("loaded")
        );
        let library = build(&project, "lua.so", &code);
        for folder in ["", "weft-ls/", ".config/weft-ls/"] {
            project.write(&format!("{folder}grammars.json"), config(&library));
            project.write(&format!("{folder}lua.scm"), "");
        }
        Self { project, library }
    }

    fn trips(&self, client: &mut Client) -> bool {
        assert_eq!(symbols(client, &self.project), "");
        client.request("workspace/symbol", json!({ "query": "" })).unwrap();
        targets(client, &self.project, "definition", "total");
        self.project.path("loaded").exists()
    }

    fn start(&self, config_home: &Path) -> Client {
        start(&self.project, server(&self.project, config_home))
    }
}

#[test]
fn a_library_is_loaded_only_when_the_user_names_it_and_the_outline_is_on() {
    let wire = Tripwire::new();
    let user = user_with(Path::new("lua.so"), "");
    std::fs::copy(&wire.library, user.path("weft-ls/lua.so")).unwrap();
    let roots = [wire.project.root.clone()];
    for settings in [json!({}), json!({ "weft": { "outline": { "enable": ["css"] } } })] {
        assert!(!wire.trips(&mut Client::start_with(server(&wire.project, &user.root), &roots, settings, offered())));
    }
    assert!(wire.trips(&mut wire.start(&user.root)));
}

#[test]
fn no_setting_can_name_a_library() {
    let (wire, user) = (Tripwire::new(), Project::new(&[]));
    let grammars: Value = serde_json::from_str(&config(&wire.library)).unwrap();
    let weft = json!({ "grammars": grammars, "outline": { "enable": true, "grammars": grammars } });
    let sections = json!({ "weft": weft });
    wire.project.write("weft.json", weft.to_string());
    wire.project.write(".vscode/settings.json", sections.to_string());
    let roots = [wire.project.root.clone()];
    let mut client = Client::launch(server(&wire.project, &user.root), &roots, sections.clone(), offered(), weft);
    assert!(!wire.trips(&mut client));
    client.notify("workspace/didChangeConfiguration", json!({ "settings": sections }));
    client.open(&user.path(CONFIG), &config(&wire.library));
    assert!(!wire.trips(&mut client));
    assert!(next_notice(&mut client).contains("grammars"));
}

#[test]
fn no_path_counts_from_the_project() {
    let wire = Tripwire::new();
    assert!(!wire.trips(&mut wire.start(Path::new("."))));
    for library in ["lua.so", "./lua.so"] {
        let user = user_with(Path::new(library), "");
        let mut client = wire.start(&user.root);
        assert!(!wire.trips(&mut client));
        assert!(next_notice(&mut client).contains("there is no library"));

        let (status, _, errors) =
            wire.project.run(&["scope", "main.lua:1:1", "--grammar", "lua", "lua", library, "/a"]);
        assert!(status == 2 && errors.contains("not an absolute path"), "{errors}");
    }
}

#[test]
fn a_config_or_library_in_the_workspace_is_refused() {
    let wire = Tripwire::new();
    let (project, outside) = (&wire.project, Project::new(&[]));
    std::fs::copy(&wire.library, outside.path("lua.so")).unwrap();
    project.write(CONFIG, config(&outside.path("lua.so")));
    project.link("out.so", outside.path("lua.so").to_str().unwrap());
    outside.link("in.so", wire.library.to_str().unwrap());
    outside.link("through.so", project.path("out.so").to_str().unwrap());
    outside.link("weft-ls", project.path("weft-ls").to_str().unwrap());
    let libraries = [wire.library.clone(), project.path("out.so"), outside.path("in.so"), outside.path("through.so")];
    let users = libraries.map(|library| user_with(&library, ""));
    for config_home in users.iter().chain([project, &outside]).map(|folder| &folder.root) {
        let mut client = wire.start(config_home);
        assert!(!wire.trips(&mut client), "{config_home:?}");
        assert!(next_notice(&mut client).contains("is in the workspace folder"));
    }
    let output = server(project, &project.root).args(["scope", "main.lua:1:1"]).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("is in the workspace folder"));
    assert!(!project.path("loaded").exists());
}
