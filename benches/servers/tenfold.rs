//! Each reader and feature on an input of a usual size, and on one ten times as large.

use serde_json::json;

use crate::measure::{Figures, Server, Site, table, timed};
use crate::projects::{folder, write};
use crate::support::text::items;

/// A file's name, its start, a part that is repeated with a number for `§`, and its end.
type Template = [&'static str; 4];

const MODULE: Template = ["a.module.css", "", ".icon-n§ { top: 0 }\n", ""];
const SHEET: Template = ["a.css", "", ".n§ { top: 0 }\n", ""];
const INPUTS: [(&str, &[Template]); 14] = [
    ("a module's keys", &[MODULE, ["a.js", "import s from './a.module.css';\n", "s['icon-n§'];\n", ""]]),
    ("the same in camel case", &[MODULE, ["a.js", "import s from './a.module.css';\n", "s.iconN§;\n", ""]]),
    ("unknown keys", &[MODULE, ["a.js", "import s from './a.module.css';\n", "s.gone§;\n", ""]]),
    ("Sass nesting", &[["a.module.scss", ".a {\n", "  &-n§ { top: 0 }\n", "}"]]),
    ("Sass members", &[["_a.scss", "", "$n§: 0;\n", ""], ["b.scss", "@use 'a';\n", ".n§ { top: a.$n§ }\n", ""]]),
    ("Less", &[["a.less", "", "@n§: 0; .n§ { top: @n§ }\n", ""]]),
    ("Stylus", &[["a.module.styl", "", ".n§\n  top 0\n", ""]]),
    ("custom properties", &[["a.css", "", ".n§ { --n§: red; color: var(--n§) }\n", ""]]),
    ("HTML", &[SHEET, ["a.html", "<link rel=stylesheet href=a.css>\n", "<p class=n§></p>\n", ""]]),
    ("Pug", &[SHEET, ["a.pug", "", "p.n§ text\n", ""]]),
    (
        "Vue",
        &[
            SHEET,
            ["a.vue", "<template>\n", "<p :class=\"{ n§: on }\" />\n", "</template><style scoped src='./a.css' />"],
        ],
    ),
    (
        "Angular",
        &[
            SHEET,
            ["a.html", "", "<p [class.n§]=on></p>\n", ""],
            [
                "a.ts",
                "import { Component } from '@angular/core';\n\
                 @Component({ templateUrl: './a.html', styleUrl: './a.css' }) class A {\n",
                "  n§ = 0;\n",
                "}",
            ],
        ],
    ),
    (
        "lit",
        &[[
            "a.ts",
            "import { LitElement, css, html } from 'lit';\n",
            "class N§ extends LitElement { static styles = css`.a§ {top:0} .b§ {top:0}`; \
             render() { return html`<p class=a§><n-§></n-§></p>` } }\ncustomElements.define('n-§', N§);\n",
            "",
        ]],
    ),
    (
        "RTK Query",
        &[
            [
                "api.ts",
                "import { createApi } from '@reduxjs/toolkit/query/react';\n\
                 export const api = createApi({ endpoints: (b) => ({\n",
                "  n§: b.query({ query: () => '' }),\n",
                "}) });",
            ],
            ["a.ts", "import { api } from './api';\n", "api.useN§Query();\n", ""],
        ],
    ),
];

pub fn run() {
    let mut columns = [200, 2_000].map(|size| (size, Figures::default()));
    for (size, figures) in &mut columns {
        for _ in 0..3 {
            INPUTS.iter().for_each(|(name, templates)| figures.add(name, open_all(name, templates, *size)));
            figures.add("changes in one message", many_changes(*size));
        }
    }
    table(&columns.map(|(size, figures)| (format!("{size} items, ms"), figures)));
}

/// What an editor asks of each file that it shows.
fn open_all(name: &str, templates: &[Template], size: usize) -> f64 {
    let root = folder(&format!("tenfold-{name}"));
    let laid_out = |[file, start, part, end]: &Template| {
        let parts: String = (0..size).map(|number| part.replace('§', &number.to_string())).collect();
        Site::after(write(&root, file, &format!("{start}{parts}{end}")), "")
    };
    let files: Vec<Site> = templates.iter().map(laid_out).collect();
    let mut client = Server::weft().start(&root);
    timed(|| {
        let mut lenses = 0;
        for site in &files {
            lenses += site.refresh(&mut client);
            site.ask(&mut client, "documentColor");
        }
        assert!(lenses >= size, "{name}: {lenses} lenses");
    })
}

fn many_changes(size: usize) -> f64 {
    let root = folder("tenfold-changes");
    let site = Site::after(write(&root, "a.module.css", &"/* a line that a formatter changes */\n".repeat(size)), "");
    let mut client = Server::weft().start(&root);
    site.refresh(&mut client);
    let change = |line| {
        let start = json!({ "line": line, "character": 0 });
        json!({ "range": { "start": start, "end": start }, "text": format!(".n{line} {{}}") })
    };
    let document = json!({ "uri": crate::support::client::uri(&site.file), "version": 2 });
    let message = json!({ "textDocument": document, "contentChanges": (0..size).map(change).collect::<Vec<_>>() });
    timed(|| {
        client.notify("textDocument/didChange", message);
        assert_eq!(items(&site.ask(&mut client, "codeLens")).len(), size);
    })
}
