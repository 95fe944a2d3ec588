//! Every way of building a value, for every kind of thing that is read from one.

use serde_json::json;

use crate::support::client::{Client, places};
use crate::support::project::Project;
use crate::support::text::{offset, position};

/// What comes before, what `lib.js` holds, and the expression. Each must come to RIGHT and not to WRONG.
const IDIOMS: [(&str, &str, &str); 13] = [
    ("const c = RIGHT;", "", "c"),
    ("const o = { k: RIGHT, other: WRONG };", "", "o.k"),
    ("const o = Object.freeze({ k: RIGHT });", "", "o.k"),
    ("const wins = { k: RIGHT }, o = { k: WRONG, ...wins };", "", "o.k"),
    ("const a = { k: RIGHT }, b = { z: WRONG }, o = { ...a, ...b };", "", "o.k"),
    ("const c = globalThis.on ? RIGHT : RIGHT;", "", "c"),
    ("const o = Object.assign({}, { k: WRONG }, { k: RIGHT });", "", "o.k"),
    ("const K = 'k', o = { [K]: RIGHT, other: WRONG };", "", "o.k"),
    ("function f() { return RIGHT; }", "", "f()"),
    ("const f = (v) => v; f(WRONG);", "", "f(RIGHT)"),
    ("import { c } from './barrel';", "export const c = RIGHT;", "c"),
    ("const o = { k: WRONG }; o.k = RIGHT;", "", "o.k"),
    ("import { o } from './barrel';", "export const o = { k: WRONG }; o.k = RIGHT;", "o.k"),
];

/// A kind of thing, and a project in which the definition at `‹›` depends on VALUE.
struct Column {
    name: &'static str,
    /// What RIGHT and WRONG are, and the import that they need.
    values: [&'static str; 3],
    /// The file that holds the idiom, and what follows it there.
    host: (&'static str, &'static str),
    files: &'static [(&'static str, &'static str)],
    /// The file of the one definition, and how the text there goes on.
    wanted: (&'static str, &'static str),
}

const CREATE_API: &str = "import { createApi } from '@reduxjs/toolkit/query/react';";

const COLUMNS: [Column; 4] = [
    Column {
        name: "class key",
        values: ["'right'", "'wrong'", ""],
        host: ("a.js", "import s from './a.module.css'; const key = VALUE; s[‹›key];"),
        files: &[("a.module.css", ".wrong { top: 0 } .right { top: 0 }")],
        wanted: ("a.module.css", "right"),
    },
    Column {
        name: "api",
        values: ["live", "mock", "import { live, mock } from './apis';"],
        host: ("a.js", "VALUE.‹›useGetBookQuery();"),
        files: &[(
            "apis.js",
            "CREATE_API export const mock = createApi({ endpoints: (b) => ({ getBook: b.query({ query: () => 'mock' }) }) });
             export const live = createApi({ endpoints: (b) => ({ getBook: b.query(LIVE) }) });",
        )],
        wanted: ("apis.js", "getBook: b.query(LIVE)"),
    },
    Column {
        name: "tag",
        values: ["'Right'", "'Wrong'", ""],
        host: ("a.js", "import { api } from './api'; const tag = VALUE; api.util.invalidateTags([‹›tag]);"),
        files: &[("api.js", "CREATE_API export const api = createApi({ tagTypes: ['Wrong', 'Right'], endpoints: () => ({}) });")],
        wanted: ("api.js", "Right"),
    },
    Column {
        name: "alias",
        values: ["'/right'", "'/wrong'", ""],
        host: ("vite.config.js", "export default { resolve: { alias: { '@': VALUE } } };"),
        files: &[("a.js", "import '‹›@/m';"), ("right/m.js", "right"), ("wrong/m.js", "wrong")],
        wanted: ("right/m.js", "right"),
    },
];

#[test]
fn every_idiom_is_followed_for_classes_apis_tags_and_aliases() {
    let mut wrong = Vec::new();
    for column in &COLUMNS {
        for (before, library, value) in IDIOMS {
            let [right, other, import] = column.values;
            let fill = |text: &str| format!("{import}\n{}", text.replace("RIGHT", right).replace("WRONG", other));
            let mut files = vec![
                (column.host.0, fill(&format!("{before}\n{}", column.host.1.replace("VALUE", value)))),
                ("lib.js", fill(library)),
                ("barrel.js", "export * from './lib';".into()),
            ];
            files.extend(column.files.iter().map(|(name, text)| (*name, text.replace("CREATE_API", CREATE_API))));
            let found = definitions(&files);
            if !matches!(&found[..], [(file, text)] if file == column.wanted.0 && text.starts_with(column.wanted.1)) {
                wrong.push(format!("{}, `{before} {value}`: {found:?}", column.name));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Each as its file, and the text from there on.
fn definitions(files: &[(&str, String)]) -> Vec<(String, String)> {
    let project = Project::new(&[("package.json", "{}")]);
    files.iter().for_each(|(name, text)| project.write(name, text.replace("‹›", "")));
    let (name, text, at) = files.iter().find_map(|(name, text)| Some((name, text, text.find("‹›")?))).unwrap();
    let answer =
        Client::start(&project.root).ask("definition", &project.path(name), json!({ "position": position(text, at) }));
    let shown = places(&answer).into_iter().map(|(file, range)| {
        let name = file.strip_prefix(&project.root).unwrap().to_str().unwrap().to_owned();
        let text = project.read(&name);
        (name, text[offset(&text, &range["start"])..].to_owned())
    });
    shown.collect()
}
