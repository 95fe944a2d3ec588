//! What must hold whatever was typed. The seed is fixed; `PROPTEST_CASES` runs more cases.

use std::collections::BTreeMap;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::support::client::{Client, edits_by_file, places};
use crate::support::project::Project;
use crate::support::text::{edited, offset, position};

const TYPED: [&str; 24] = [
    "{",
    "}",
    "(",
    ")",
    "'",
    "\"",
    "`",
    "${",
    "<",
    ">",
    ".",
    ";",
    "\n",
    "\r\n",
    "/*",
    "🧵",
    "&-x",
    ":global ",
    ".card {}",
    "styles.price",
    "var(--ink)",
    "@import './tokens.css';",
    "export * from './';",
    " class=\"page\"",
];
const CONFIGS: [&str; 2] = [
    r#"{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }"#,
    r#"{ "compilerOptions": { "paths": { "@/*": ["./storefront/*"] } } }"#,
];
const SETTINGS: [&str; 4] =
    ["{}", r#"{ "exclude": ["src/styles"] }"#, r#"{ "classes": { "checkGlobal": true } }"#, "{"];
const QUESTIONS: [&str; 4] = ["definition", "hover", "references", "completion"];

fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 32, ..Config::default() }
}

fn texts(project: &Project) -> BTreeMap<String, String> {
    let files = walkdir::WalkDir::new(&project.root).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    let names = files.map(|entry| entry.path().strip_prefix(&project.root).unwrap().to_str().unwrap().to_owned());
    names.map(|name| (name.clone(), project.read(&name))).collect()
}

fn word_starts(text: &str) -> Vec<usize> {
    let starts_word = |at: usize, c: char| {
        c.is_alphabetic() && !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '-')
    };
    text.char_indices().filter(|&(at, c)| starts_word(at, c)).map(|(at, _)| at).collect()
}

fn ask_at(client: &mut Client, method: &str, file: &Path, position: &Value) -> Value {
    client.ask(
        method,
        file,
        json!({ "position": position, "context": { "includeDeclaration": false, "triggerKind": 1 } }),
    )
}

/// Every answer about a file, at some of its words.
fn answers(client: &mut Client, file: &Path, text: &str, stride: usize) -> Vec<Value> {
    let mut answers =
        Vec::from(["diagnostic", "codeLens", "documentLink"].map(|method| client.ask(method, file, json!({}))));
    for at in word_starts(text).into_iter().step_by(stride) {
        answers.extend(QUESTIONS.map(|method| ask_at(client, method, file, &position(text, at))));
    }
    answers
}

#[derive(Clone, Debug)]
enum Change {
    Type {
        at: Index,
        erased: usize,
        typed: &'static str,
    },
    Save,
    Revert,
    Delete,
    /// To another name, or back.
    Move,
    /// Points the tsconfig at one of the `CONFIGS`.
    Relink(usize),
    /// Writes one of the `CONFIGS` over another, and so through the link if it leads there.
    Reconfigure([usize; 2]),
    Settings(&'static str),
}

fn change() -> impl Strategy<Value = Change> {
    let typing = (any::<Index>(), 0..12_usize, select(&TYPED[..])).prop_map(|(at, erased, typed)| Change::Type {
        at,
        erased,
        typed,
    });
    prop_oneof![
        6 => typing,
        2 => Just(Change::Save),
        1 => Just(Change::Revert),
        1 => Just(Change::Delete),
        2 => Just(Change::Move),
        1 => (0..CONFIGS.len()).prop_map(Change::Relink),
        2 => [0..CONFIGS.len(), 0..CONFIGS.len()].prop_map(Change::Reconfigure),
        1 => select(&SETTINGS[..]).prop_map(Change::Settings),
    ]
}

fn script_using(class: &str) -> String {
    let is_word = !class.contains('-');
    let (access, key) =
        if is_word { (format!(".{class}"), class.to_owned()) } else { (format!("['{class}']"), format!("'{class}'")) };
    let [entry, import] =
        [": ", " as "].map(|joint| if class == "on" { key.clone() } else { format!("{key}{joint}on") });
    let optional = access.trim_start_matches('.');
    format!(
        "import bind from 'classnames/bind';\nimport s, {{ {import} }} from './a.module.scss';\nconst cx = bind.bind(s);\n\
         export const all = [s{access}, s?.{optional}, cx('{class}', {{ {entry} }}, [on && `{class}`])];\n\
         export const f = () => {{ const {{ {entry} }} = s; }};\n"
    )
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn after_each_change_answers_equal_a_fresh_servers(changes in prop::collection::vec((any::<Index>(), change()), 12..20)) {
        let project = Project::shop();
        std::fs::remove_file(project.path("tsconfig.json")).unwrap();
        let saved = texts(&project);
        let config = |number: usize| format!("configs/{number}.json");
        (0..).zip(CONFIGS).for_each(|(number, text)| project.write(&config(number), text));
        project.link("tsconfig.json", &config(0));
        let names: Vec<&String> = saved.keys().collect();
        let mut client = Client::start(&project.root);
        saved.iter().for_each(|(name, text)| _ = answers(&mut client, &project.path(name), text, 29));
        let mut open = BTreeMap::<&String, String>::new();
        for (step, (which, change)) in changes.into_iter().enumerate() {
            // A save is of what was typed.
            let typed_in: Vec<&String> = open.keys().copied().collect();
            let name = *which.get(if matches!(change, Change::Save | Change::Revert) && !open.is_empty() { &typed_in } else { &names });
            let file = project.path(name);
            match change {
                Change::Type { at, erased, typed } => {
                    let text = open.entry(name).or_insert_with(|| saved[name].clone());
                    client.open(&file, text);
                    let start = at.index(text.len() + 1);
                    let [start, end] = [start, start + erased].map(|at| position(text, text.floor_char_boundary(at)));
                    client.change(&file, json!({ "range": { "start": start, "end": end }, "text": typed }));
                    text.replace_range(offset(text, &start)..offset(text, &end), typed);
                }
                Change::Save => {
                    let kind = if file.exists() { 2 } else { 1 };
                    project.write(name, open.get(name).unwrap_or(&saved[name]));
                    client.tell(&file, kind);
                }
                Change::Revert => {
                    open.remove(name);
                    client.close(&file);
                }
                Change::Delete => {
                    _ = std::fs::remove_file(&file);
                    client.tell(&file, 3);
                }
                Change::Move => {
                    let other = file.with_file_name(format!("moved-{}", file.file_name().unwrap().display()));
                    let (from, to) = if other.exists() { (&other, &file) } else { (&file, &other) };
                    _ = std::fs::rename(from, to);
                    client.tell(from, 3);
                    client.tell(to, 1);
                }
                Change::Relink(number) => {
                    std::fs::remove_file(project.path("tsconfig.json")).unwrap();
                    project.link("tsconfig.json", &config(number));
                    client.tell(&project.path("tsconfig.json"), 1);
                }
                Change::Reconfigure([number, text]) => {
                    project.write(&config(number), CONFIGS[text]);
                    client.tell(&project.path(&config(number)), 2);
                }
                Change::Settings(text) => {
                    project.write("weft.json", text);
                    client.tell(&project.path("weft.json"), 1);
                }
            }
            let mut fresh = Client::start(&project.root);
            open.iter().for_each(|(name, text)| fresh.open(&project.path(name), text));
            for (name, text) in texts(&project) {
                let (file, text) = (project.path(&name), open.get(&name).unwrap_or(&text));
                let [seen, expected] = [&mut client, &mut fresh].map(|server| answers(server, &file, text, 23 + step));
                for (seen, expected) in seen.iter().zip(&expected) {
                    prop_assert_eq!(seen, expected, "{} after step {}", name, step);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn a_rename_and_its_reverse_restore_the_files(old in "on|[a-zé]{3}(-[a-z]{2})?", new in "on|[A-Z][a-z]{2}(-[a-z]{2})?", from in any::<Index>()) {
        prop_assume!(old != new);
        let files = |class: &str| {
            let sheet = format!(".{class}:hover, .other .{class} {{ top: 0 }}\r\n.more {{ composes: {class}; @extend .{class} }}\r\n");
            BTreeMap::from([("a.module.scss".to_owned(), sheet), ("a.tsx".to_owned(), script_using(class))])
        };
        let project = Project::new(&[]);
        files(&old).iter().for_each(|(name, text)| project.write(name, text));
        let mut client = Client::start(&project.root);
        for name in [&new, &old] {
            let sheet = project.path("a.module.scss");
            let uses = places(&ask_at(&mut client, "references", &sheet, &json!({ "line": 0, "character": 1 })));
            let (file, range) = from.get(&uses);
            let edit = client.ask("rename", file, json!({ "position": range["start"], "newName": name }));
            for (file, edits) in edits_by_file(&edit) {
                std::fs::write(&file, edited(&std::fs::read_to_string(&file).unwrap(), &edits)).unwrap();
                client.tell(&file, 2);
            }
            prop_assert_eq!(texts(&project), files(name));
        }
    }
}

#[test]
fn references_and_definition_agree() {
    let project = Project::shop();
    let mut client = Client::start(&project.root);
    let mut pairs = 0;
    for (name, text) in texts(&project) {
        let file = project.path(&name);
        for at in word_starts(&text) {
            let here = position(&text, at);
            let targets = places(&ask_at(&mut client, "definition", &file, &here));
            let references = places(&ask_at(&mut client, "references", &file, &here));
            if targets.is_empty() || references.is_empty() {
                continue;
            }
            let is_here = |(place, range): &(std::path::PathBuf, Value)| {
                *place == file && (offset(&text, &range["start"])..=offset(&text, &range["end"])).contains(&at)
            };
            // An element is listed once, by its opening tag.
            // An import is listed by its specifier, whichever word of it is asked about.
            let is_keyword = ["import ", "from "].iter().any(|word| text[at..].starts_with(word));
            let is_listed = text[..at].ends_with("</") || is_keyword || references.iter().chain(&targets).any(is_here);
            assert!(is_listed, "{name} {here} is missing from its own references");
            for (place, range) in references {
                let theirs = places(&ask_at(&mut client, "definition", &place, &range["start"]));
                assert!(theirs.iter().any(|target| targets.contains(target)), "{name} {here} and {place:?} {range}");
                pairs += 1;
            }
        }
    }
    assert!(pairs > 20, "{pairs}");
}
