//! The other providers, large files, and memory over a long day.

use std::fs;
use std::time::Instant;

use serde_json::json;

use crate::measure::*;
use crate::projects::{BOOTSTRAP, STRAPI, VKUI, VUETIFY, folder, unpacked, write};
use crate::support::client::Client;
use crate::support::text::items;

pub fn run() {
    let mut figures = Figures::default();
    for _ in 0..RUNS {
        rtk(&mut figures);
        vuetify(&mut figures);
        bootstrap(&mut figures);
        long_file(&mut figures);
    }
    table(&[("ms".into(), figures)]);
}

fn complete(site: &Site, client: &mut Client, label: &str) {
    assert!(items(&site.ask(client, "completion")["items"]).iter().any(|item| item["label"] == label), "{label}");
}

fn rtk(figures: &mut Figures) {
    let root = unpacked(STRAPI).join("dist/admin/admin/src");
    let hook = Site::after(root.join("features/Auth.mjs"), "= useGetMe");
    let endpoint = Site::after(root.join("services/auth.mjs"), " getM");
    let began = Instant::now();
    let mut client = Server::weft().start(&root);
    assert!(hook.leads_to(&mut client, "definition", &endpoint.file));
    figures.add("start to a hook's definition", milliseconds(began));
    figures.add(
        "a hook's definition, warm",
        typical(51, || assert!(hook.leads_to(&mut client, "definition", &endpoint.file))),
    );
    figures.add(
        "an endpoint's references, first",
        timed(|| assert!(endpoint.leads_to(&mut client, "references", &hook.file))),
    );
    figures.add(
        "an endpoint's references, again",
        timed(|| assert!(endpoint.leads_to(&mut client, "references", &hook.file))),
    );
}

fn vuetify(figures: &mut Figures) {
    let root = folder("vuetify-app");
    write(&root, "package.json", r#"{ "dependencies": { "vuetify": "*" } }"#);
    fs::create_dir_all(root.join("node_modules")).unwrap();
    #[cfg(unix)]
    drop(std::os::unix::fs::symlink(unpacked(VUETIFY), root.join("node_modules/vuetify")));
    let site = Site::after(write(&root, "App.vue", "<template>\n  <v-btn  />\n</template>\n"), "<v-btn ");
    let mut client = Server::weft().start(&root);
    figures.add("completion with vuetify's data, first", timed(|| complete(&site, &mut client, "variant")));
    figures.add("completion with vuetify's data, again", typical(21, || complete(&site, &mut client, "variant")));
}

fn bootstrap(figures: &mut Figures) {
    let large = fs::read_to_string(unpacked(BOOTSTRAP).join("dist/css/bootstrap.min.css")).unwrap();
    let sheets = [
        (["class completion with Bootstrap, first", "class completion with Bootstrap, again"], large.as_str()),
        (
            ["class completion with one class, first", "class completion with one class, again"],
            ".btn-primary { top: 0 }",
        ),
    ];
    for ([first, again], sheet) in sheets {
        let root = folder("page");
        write(&root, "site.min.css", sheet);
        let site = Site::after(
            write(&root, "index.html", "<link rel=stylesheet href=site.min.css>\n<a class=\"btn-p\">\n"),
            "btn-p",
        );
        let mut client = Server::weft().start(&root);
        figures.add(first, timed(|| complete(&site, &mut client, "btn-primary")));
        figures.add(again, typical(21, || complete(&site, &mut client, "btn-primary")));
    }
}

fn long_file(figures: &mut Figures) {
    let root = folder("long-file");
    let sheet = write(&root, "a.module.css", ".card { top: 0 }\n");
    let component = |n| {
        format!(
            "export function Card{n}({{ title }}: Props) {{\n  const shown = title.trim();\n  return <p className={{styles.card}}>{{shown}}</p>;\n}}\n\n"
        )
    };
    let text = format!("import styles from './a.module.css';\n{}", (0..1000).map(component).collect::<String>());
    let site = Site::after(write(&root, "a.tsx", &text), "styles.ca");
    let mut client = Server::weft().start(&root);
    assert!(site.leads_to(&mut client, "definition", &sheet));
    let middle = json!({ "line": 2502, "character": 2 });
    let mut type_and_define = |typed: &str| {
        client.change(&site.file, json!({ "range": { "start": middle, "end": middle }, "text": typed }));
        assert!(site.leads_to(&mut client, "definition", &sheet));
    };
    figures.add("keystroke to definition in 5,000 lines", typical(21, || type_and_define("a;")));
    type_and_define("const = ;");
    figures.add("the same while the file has a syntax error", typical(21, || type_and_define("a;")));
}

/// Types ever new names and paths, and asks about each.
pub fn soak() {
    let root = unpacked(VKUI);
    let (class, rule) = class_of(&root);
    let mut client = Server::weft().start(&root);
    assert!(rule.leads_to(&mut client, "references", &class.file));
    client.open(&class.file, &class.text);
    println!("| edits, each with a request | resident, MB |\n| --- | --- |");
    for round in 1..=20_000 {
        let (site, added) = match round % 2 {
            0 => (&class, format!("import x from './gone{round}/x.css';\nstyles.typed{round};\n")),
            _ => (&rule, format!(".typed{round} {{ top: var(--v{round}) }}\n")),
        };
        client.change(&site.file, json!({ "text": format!("{}{added}", site.text) }));
        site.ask(
            &mut client,
            ["definition", "hover", "completion", "diagnostic", "references", "codeLens", "documentLink"][round % 7],
        );
        if round == 1_000 || round % 5_000 == 0 {
            println!("| {round} | {:.1} |", megabytes(client.process.id(), "VmRSS"));
        }
    }
}
