//! The docs are true: their examples give what they say, and their links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use serde_json::Value;

use crate::support::project::Project;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<PathBuf> {
    let docs = walkdir::WalkDir::new(repository().join("docs")).into_iter().map(|entry| entry.unwrap().into_path());
    let others = ["README.md", "CONTRIBUTING.md", "CHANGELOG.md", "tests/cases/README.md"];
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain(others.map(|name| repository().join(name))).collect()
}

fn code_blocks(markdown: &str) -> Vec<String> {
    let (mut blocks, mut is_in_block) = (Vec::new(), false);
    for event in Parser::new(markdown) {
        match event {
            Event::Start(Tag::CodeBlock(_)) => {
                is_in_block = true;
                blocks.push(String::new());
            }
            Event::End(TagEnd::CodeBlock) => is_in_block = false,
            Event::Text(text) if is_in_block => *blocks.last_mut().unwrap() += &text,
            _ => {}
        }
    }
    blocks
}

/// Writes each code block that follows a line with only the name of a file.
fn write_examples(project: &Project, markdown: &str) {
    let parts: Vec<&str> = markdown.split("```").collect();
    for pair in parts.chunks_exact(2) {
        let label = pair[0].trim_end().lines().last().unwrap_or_default();
        if let Some(name) = label.strip_prefix('`').and_then(|rest| rest.strip_suffix("`:")) {
            project.write(name, pair[1].split_once('\n').unwrap().1);
        }
    }
}

fn private_package() -> Project {
    Project::new(&[("package.json", r#"{ "private": true }"#)])
}

/// Returns the code, file and line of each report. Most examples are too short to use all that they declare.
fn reports(project: &Project, code: &str) -> Vec<(String, String, usize)> {
    let (_, out, error) = project.run(&["check", "--unused", "--format", "json"]);
    let reports: Vec<Value> = serde_json::from_str(&out).expect(&error);
    let text = |report: &Value, key: &str| report[key].as_str().unwrap().to_owned();
    let wanted = reports.iter().filter(|it| it["code"] == code || !text(it, "code").starts_with("unused-"));
    wanted.map(|it| (text(it, "code"), text(it, "path"), it["line"].as_u64().unwrap() as usize)).collect()
}

fn silence(project: &Project, explanation: &str, (code, path, line): &(String, String, usize)) {
    if !explanation.contains(&format!("`weft-ignore {code}`")) {
        return project
            .write(".vscode/settings.json", format!(r#"{{"weft.diagnostics.severity":{{"{code}":"off"}}}}"#));
    }
    let (open, close) = if path.ends_with(".html") { ("<!--", "-->") } else { ("/*", "*/") };
    let mut lines: Vec<String> = project.read(path).lines().map(String::from).collect();
    lines.insert(line - 1, format!("{open} weft-ignore {code} {close}"));
    project.write(path, lines.join("\n"));
}

#[test]
fn the_example_of_each_code_is_reported_and_can_be_corrected_or_silenced() {
    let list = private_package().run(&["explain"]).1;
    let mut failures = Vec::new();
    assert!(list.lines().count() >= 25);
    for code in list.lines().map(|line| line.split(' ').next().unwrap()) {
        let [corrected, silenced] = [(); 2].map(|()| private_package());
        let explanation = corrected.run(&["explain", code]).1;
        let (example, correction) = explanation.split_once("\nCorrected:").unwrap();
        write_examples(&silenced, example);
        let found = reports(&silenced, code);
        found.iter().rev().for_each(|report| silence(&silenced, &explanation, report));
        write_examples(&corrected, example);
        write_examples(&corrected, correction);
        let left = [reports(&corrected, code), reports(&silenced, code)];
        if found.is_empty() || found.iter().any(|report| report.0 != code) || left != [[], []] {
            failures.push(format!("{code}: {found:?}, then {left:?}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn explain_names_the_code_that_was_meant() {
    let (status, out, error) = private_package().run(&["explain", "unkown-class"]);
    assert!(status == 2 && out.is_empty() && error.contains("Did you mean `unknown-class`?"), "{error}");
}

/// A page whose code blocks are files is a project, and each `console` block on it shows what a command prints there.
#[test]
fn the_commands_of_a_page_print_what_it_shows() {
    let mut count = 0;
    for page in pages() {
        let markdown = fs::read_to_string(&page).unwrap();
        for transcript in code_blocks(&markdown).iter().filter_map(|block| block.strip_prefix("$ weft-ls ")) {
            let project = if markdown.contains("In `fixtures/shop`") { Project::shop() } else { private_package() };
            write_examples(&project, &markdown);
            let (command, shown) = transcript.split_once('\n').unwrap();
            let (_, out, error) = project.run(&command.split(' ').collect::<Vec<_>>());
            // A line with only an ellipsis stands for output that is left out.
            let is_printed = |part: &str| format!("{out}{error}").contains(part.trim());
            assert!(shown.split("…\n").all(is_printed), "{}: {command}\n{out}{error}", page.display());
            count += 1;
        }
    }
    assert!(count >= 10);
}

/// The anchors that GitHub makes for the headings of a page.
fn anchors(markdown: &str) -> Vec<String> {
    let headings = markdown.lines().filter(|line| line.starts_with('#')).map(|line| line.trim_matches(['#', ' ']));
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !"-_ ".contains(letter);
    headings.map(|heading| heading.to_lowercase().replace(is_dropped, "").replace(' ', "-")).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let (mut broken, mut count) = (Vec::new(), 0);
    for page in pages() {
        for event in Parser::new(&fs::read_to_string(&page).unwrap()) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event else { continue };
            let (path, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let target = if path.is_empty() { page.clone() } else { page.with_file_name(path) };
            let has_anchor = || anchors(&fs::read_to_string(&target).unwrap()).iter().any(|it| it == anchor);
            let is_found = target.exists() && (anchor.is_empty() || has_anchor());
            if !is_found && !path.starts_with("https://") {
                broken.push(format!("{}: {dest_url}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 50 && broken.is_empty(), "{broken:#?}");
}
