//! A large monorepo against one a tenth its size.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::json;

use crate::measure::*;
use crate::projects::{monorepo, write};
use crate::support::SERVER;
use crate::support::client::{Client, uri};
use crate::support::text::items;

pub fn run() {
    let roots = [5_000, 50_000].map(|size| (size, monorepo(size)));
    let mut columns = roots.each_ref().map(|(size, _)| (format!("{size} files"), Figures::default()));
    for run in 1..=RUNS {
        for ((_, root), (_, figures)) in roots.iter().zip(&mut columns) {
            let client = serve(root, figures);
            if run == RUNS {
                idle(&client, figures);
            }
            drop(client);
            ask_beside_a_search(root, figures);
            figures.add("ripgrep over the tree, ms", ripgrep(root, "stretched"));
        }
    }
    roots.iter().zip(&mut columns).for_each(|((_, root), (_, figures))| check(root, figures));
    table(&columns);
}

fn serve(root: &Path, figures: &mut Figures) -> Client {
    let vkui = root.join("packages/0");
    let classes = || (0..200).map(|n| format!("cell{n}"));
    let sheet = write(
        &vkui,
        "src/Grid.module.css",
        &classes().map(|class| format!(".{class} {{ top: 0 }}\n")).collect::<String>(),
    );
    let uses: String = classes().map(|class| format!("styles.{class};\n")).collect();
    write(&vkui, "src/Grid.tsx", &format!("import styles from './Grid.module.css';\n{uses}"));
    std::thread::sleep(Duration::from_millis(100));

    let mut client = follow_class(&Server::weft(), root, &class_of(&vkui), figures);
    let other = Site::after(vkui.join("src/components/Card/Card.module.css"), ".hos");
    let user = vkui.join("src/components/Card/Card.tsx");
    figures.add("a second search, ms", timed(|| assert!(other.leads_to(&mut client, "references", &user))));
    let lenses = timed(|| assert_eq!(items(&client.ask("codeLens", &sheet, json!({}))).len(), 200));
    figures.add("lenses of a 200-class sheet, ms", lenses);
    client
}

fn idle(client: &Client, figures: &mut Figures) {
    let process = client.process.id();
    std::thread::sleep(Duration::from_secs(3));
    let before = processor_time(process, false);
    std::thread::sleep(Duration::from_secs(2));
    figures.add("processor time in 2 idle seconds, ms", processor_time(process, false) - before);
    figures.add("peak memory once all is watched, MB", megabytes(process, "VmHWM"));
}

fn ask_beside_a_search(root: &Path, figures: &mut Figures) {
    let (class, rule) = class_of(&root.join("packages/0"));
    let mut client = Server::weft().start(root);
    assert!(class.leads_to(&mut client, "definition", &rule.file));
    let params = json!({ "textDocument": { "uri": uri(&rule.file) }, "position": rule.position, "context": { "includeDeclaration": false } });
    client.send(json!({ "id": "search", "method": "textDocument/references", "params": params }));
    std::thread::sleep(Duration::from_millis(5));
    figures.add("hover during the first search, ms", timed(|| assert!(class.ask(&mut client, "hover").is_object())));
    figures.add(
        "completion during the first search, ms",
        timed(|| assert!(class.ask(&mut client, "completion").is_object())),
    );
}

fn check(root: &Path, figures: &mut Figures) {
    let before = processor_time(std::process::id(), true);
    let wall = timed(|| {
        let status =
            Command::new(SERVER).arg("check").current_dir(root).stdout(Stdio::null()).stderr(Stdio::null()).status();
        assert_eq!(status.unwrap().code(), Some(1));
    });
    figures.add("check, s", wall / 1000.0);
    figures.add("check, cores busy", (processor_time(std::process::id(), true) - before) / wall);
}
