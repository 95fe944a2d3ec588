//! A large monorepo against one a tenth its size.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::json;

use crate::measure::*;
use crate::projects::{folder, monorepo, write};
use crate::sites;
use crate::support::SERVER;
use crate::support::client::{Client, uri};
use crate::support::text::items;

pub fn run() {
    let roots = [4_000, 40_000].map(|size| (size, monorepo(size)));
    let mut columns = roots.each_ref().map(|(size, _)| (format!("{size} files"), Figures::default()));
    for run in 1..=RUNS {
        for ((_, root), (_, figures)) in roots.iter().zip(&mut columns) {
            let client = serve(root, figures);
            if run == RUNS {
                idle(&client, figures);
            }
            drop(client);
            ask_beside_a_search(root, figures);
            search_widely(root, figures);
            figures.add("ripgrep over the tree, ms", ripgrep(root, "stretched"));
            check(root, figures);
        }
    }
    roots.iter().zip(&mut columns).for_each(|((_, root), (_, figures))| browse_sheets(root, figures));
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
    let before = processor_time(process);
    std::thread::sleep(Duration::from_secs(2));
    figures.add("processor time in 2 idle seconds, ms", processor_time(process) - before);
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

/// Questions that every file may have an answer to, each put to a new process.
fn search_widely(root: &Path, figures: &mut Figures) {
    let packages = root.join("packages");
    let questions = [
        (
            ["first var() definition, ms", "the same again, ms"],
            ("definition", "0/src/components/Tabs/Tabs.module.css", "var(--vkui_internal--z_index_ta"),
            "0/src/styles/constants.css",
        ),
        (
            ["first references of an export, ms", "those again, ms"],
            ("references", "3/app/hooks/use-multi-site.js", "const useMul"),
            "3/app/components/link/index.jsx",
        ),
    ];
    for ([first, again], (method, file, lead), answer) in questions {
        let (site, mut client) = (Site::after(packages.join(file), lead), Server::weft().start(root));
        let mut ask = || assert!(site.leads_to(&mut client, method, &packages.join(answer)), "{first}");
        figures.add(first, timed(&mut ask));
        figures.add(again, typical(5, ask));
    }
}

fn browse_sheets(root: &Path, figures: &mut Figures) {
    let (mut client, mut lenses) = (Server::weft().start(root), 0);
    for file in sites::sample(sites::files(root, &["css", "scss"]), 100) {
        let site = Site::after(file, "");
        figures.add("opening a sheet, with diagnostics and lenses, ms", timed(|| _ = site.refresh(&mut client)));
        site.type_at_end(&mut client);
        figures.add("a keystroke in it, with the same, ms", timed(|| lenses += site.refresh(&mut client)));
        client.close(&site.file);
    }
    assert!(lenses > 100);
}

fn check(root: &Path, figures: &mut Figures) {
    run_to_end(Command::new(SERVER).arg("check"), root, ["check, s", "check, MB"], figures);
    let rows = ["check --unused, s", "check --unused, MB"];
    run_to_end(Command::new(SERVER).args(["check", "--unused"]), root, rows, figures);
    if let Some(oxlint) = on_path("oxlint") {
        let mut command = Command::new(oxlint);
        command.arg("-c").arg(write(&folder("oxlint"), "empty.json", "{}"));
        command.args(["--disable-nested-config", "--import-plugin", "-D", "import/no-cycle"]);
        run_to_end(&mut command, root, ["oxlint, s", "oxlint, MB"], figures);
    }
}

/// Each of these tools finds something in the monorepo, and so ends with 1.
fn run_to_end(command: &mut Command, root: &Path, [time, memory]: [&'static str; 2], figures: &mut Figures) {
    let (began, mut peak) = (Instant::now(), 0.0_f64);
    command.args(["--format", "json"]).current_dir(root).stdout(Stdio::null()).stderr(Stdio::null());
    let mut process = command.spawn().unwrap();
    while process.try_wait().unwrap().is_none() {
        peak = peak.max(megabytes(process.id(), "VmHWM"));
        std::thread::sleep(Duration::from_millis(10));
    }
    assert_eq!(process.wait().unwrap().code(), Some(1), "{time}");
    figures.add(time, began.elapsed().as_secs_f64());
    figures.add(memory, peak);
}
