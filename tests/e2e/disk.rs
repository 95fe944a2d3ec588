//! Changes on disk that no editor reports.

use std::fs;

use serde_json::json;

use crate::support::client::{Client, places};
use crate::support::project::Project;

const USER: &str = "import s from '../a.module.css'; s.card;";

fn references(client: &mut Client, project: &Project) -> Vec<String> {
    let params = json!({ "position": { "line": 0, "character": 1 }, "context": { "includeDeclaration": false } });
    let found = places(&client.ask("references", &project.path("a.module.css"), params));
    found
        .iter()
        .map(|(file, _)| file.strip_prefix(&project.root).unwrap().to_str().unwrap().replace('\\', "/"))
        .collect()
}

#[test]
fn folders_are_followed_as_they_come_move_and_go() {
    let project = Project::new(&[("a.module.css", ".card {}"), ("one/a.js", USER)]);
    let mut client = Client::start(&project.root);
    let mut expect = |files: &[&str]| client.until(|client| references(client, &project) == files);
    expect(&["one/a.js"]);
    fs::rename(project.path("one"), project.path("two")).unwrap();
    expect(&["two/a.js"]);
    project.write("two/b.js", USER);
    project.write("one/c.js", USER);
    expect(&["one/c.js", "two/a.js", "two/b.js"]);
    fs::remove_dir_all(project.path("two")).unwrap();
    project.write("two/d.js", USER);
    expect(&["one/c.js", "two/d.js"]);
    project.write("two/d.js", "");
    expect(&["one/c.js"]);
    project.write(".gitignore", "one");
    expect(&[]);
}

#[test]
fn a_branch_switch_ends_in_a_fresh_servers_answers() {
    let project = Project::new(&[("a.module.css", ".card {}")]);
    let check_out = |branch: usize| {
        (0..3000).for_each(|n| project.write(&format!("f{}/{n}.js", n % 50), if n % 100 == branch { USER } else { "" }))
    };
    check_out(0);
    let mut client = Client::start(&project.root);
    assert_eq!(references(&mut client, &project).len(), 30);
    fs::remove_dir_all(project.path("f0")).unwrap();
    check_out(1);
    let fresh = references(&mut Client::start(&project.root), &project);
    assert!(fresh.len() == 30 && fresh[0] == "f1/1.js");
    client.until(|client| references(client, &project) == fresh);
}

#[test]
fn a_package_that_is_installed_later_is_found() {
    let project = Project::new(&[("a.js", "import s from '@kit/ui/a.module.css';\ns.card;")]);
    let mut client = Client::start(&project.root);
    let line = |client: &mut Client| {
        let found = places(&client.ask(
            "definition",
            &project.path("a.js"),
            json!({ "position": { "line": 1, "character": 3 } }),
        ));
        found.first().and_then(|(_, range)| range["start"]["line"].as_u64())
    };
    assert_eq!(line(&mut client), None);
    for version in 0..2 {
        project.write("staging/package.json", "{}");
        project.write("staging/a.module.css", "\n".repeat(version) + ".card {}");
        fs::create_dir_all(project.path("node_modules/@kit")).unwrap();
        _ = fs::remove_dir_all(project.path("node_modules/@kit/ui"));
        fs::rename(project.path("staging"), project.path("node_modules/@kit/ui")).unwrap();
        client.until(|client| line(client) == Some(version as u64));
    }
}

#[test]
#[cfg(unix)]
fn a_workspace_opened_through_a_link_keeps_that_spelling() {
    let project = Project::new(&[("real/a.module.css", ".card {}"), ("real/src/a.js", USER)]);
    project.link("link", "real");
    let mut client = Client::start(&project.path("link"));
    let ask = |client: &mut Client| {
        let params = json!({ "position": { "line": 0, "character": 1 }, "context": { "includeDeclaration": false } });
        places(&client.ask("references", &project.path("link/a.module.css"), params))
    };
    assert_eq!(ask(&mut client)[0].0, project.path("link/src/a.js"));
    project.write("real/src/b.js", USER);
    client.until(|client| ask(client).len() == 2);
    // Some editors resolve the link for a file and not for the folder.
    client.open(&project.path("real/src/a.js"), "");
    assert_eq!(ask(&mut client).len(), 1);
}

#[cfg(unix)]
fn import_leads_to(client: &mut Client, file: &std::path::Path) -> Option<std::path::PathBuf> {
    let found = places(&client.ask("definition", file, json!({ "position": { "line": 0, "character": 9 } })));
    found.into_iter().next().map(|(target, _)| target)
}

#[cfg(unix)]
fn alias_to(folder: &str) -> String {
    json!({ "compilerOptions": { "paths": { "@/*": [format!("./{folder}/*")] } } }).to_string()
}

#[test]
#[cfg(unix)]
fn a_config_is_followed_through_its_links() {
    let project = Project::new(&[("a.js", "import '@/m';"), ("one/m.js", ""), ("two/m.js", "")]);
    project.write("shared/base.json", alias_to("one"));
    project.link("shared/current.json", "base.json");
    project.link("tsconfig.json", "shared/current.json");
    let mut client = Client::start(&project.root);
    for folder in ["one", "two", "one"] {
        // As an editor saves: by putting a new file in its place.
        project.write("shared/base.json~", alias_to(folder));
        fs::rename(project.path("shared/base.json~"), project.path("shared/base.json")).unwrap();
        let target = Some(project.path(folder).join("m.js"));
        client.until(|client| import_leads_to(client, &project.path("a.js")) == target);
    }
}

#[test]
#[cfg(unix)]
fn a_link_is_followed_as_its_target_comes_and_goes() {
    let project = Project::new(&[("app/a.js", "import '@/m';"), ("app/jsconfig.json", &alias_to("lib"))]);
    project.link("app/lib", "../out/built");
    let (mut client, file) = (Client::start(&project.path("app")), project.path("app/a.js"));
    for _ in 0..2 {
        client.until(|client| import_leads_to(client, &file).is_none());
        project.write("out/built/m.js", "");
        client.until(|client| import_leads_to(client, &file).is_some());
        fs::remove_file(project.path("out/built/m.js")).unwrap();
        client.until(|client| import_leads_to(client, &file).is_none());
        project.write("out/built/m.js", "");
        client.until(|client| import_leads_to(client, &file).is_some());
        fs::remove_dir_all(project.path("out")).unwrap();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn what_lies_above_the_workspace_is_followed_without_a_watch() {
    use std::os::unix::fs::MetadataExt;

    let project = Project::new(&[("app/a.js", "import '@/m';"), ("one/m.js", ""), ("two/m.js", "")]);
    let (mut client, file) = (Client::start(&project.path("app")), project.path("app/a.js"));
    project.write("app/jsconfig.json", r#"{ "extends": "../base.json" }"#);
    for folder in ["one", "two"] {
        project.write("base.json", alias_to(folder));
        client.until(|client| import_leads_to(client, &file) == Some(project.path(folder).join("m.js")));
    }
    let is_watched = |client: &Client, folder: &std::path::Path| {
        let descriptors = fs::read_dir(format!("/proc/{}/fdinfo", client.process.id())).unwrap().flatten();
        let notes: String = descriptors.filter_map(|entry| fs::read_to_string(entry.path()).ok()).collect();
        let inode = format!(" ino:{:x} ", folder.metadata().unwrap().ino());
        notes.lines().any(|line| line.starts_with("inotify") && line.contains(&inode))
    };
    client.until(|client| is_watched(client, &project.path("app")));
    assert!(project.root.ancestors().all(|folder| !is_watched(&client, folder)));

    fs::remove_dir_all(project.path("app")).unwrap();
    client.until(|client| import_leads_to(client, &file).is_none());
    project.write("app/a.js", "import '@/m';");
    project.write("app/jsconfig.json", alias_to("."));
    project.write("app/m.js", "");
    client.until(|client| import_leads_to(client, &file) == Some(project.path("app/m.js")));
}
