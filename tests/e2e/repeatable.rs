//! The same input gives the same answer, whatever the machine and however the files are named.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::support::SERVER;
use crate::support::project::Project;

/// Its report is larger than a pipe holds.
fn large_project() -> Project {
    let project = Project::new(&[("package.json", r#"{ "private": true }"#)]);
    let tokens: String = (0..2000).map(|n| format!("--tone-{n}: red;\n")).collect();
    project.write("tokens.css", format!(":root {{ --accent: red; {tokens} }}"));
    for n in 0..400 {
        let rows: String =
            (0..30).map(|row| format!("export const R{row} = () => <p className={{s.card}} />;\n")).collect();
        project.write(&format!("c{n}/a.tsx"), format!("import s from './a.module.css';\n{rows}s.tilte;"));
        project.write(&format!("c{n}/a.module.css"), ".card { color: var(--accent) } .title {} .spare {}");
    }
    project
}

/// Returns the report, and on Linux the peak memory in kB.
fn check_with(project: &Project, threads: &str) -> (String, Option<u64>) {
    let mut command = Command::new(SERVER);
    command.args(["check", "--unused", "--format", "json"]).current_dir(&project.root).env("WEFT_THREADS", threads);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let (mut out, mut report) = (child.stdout.take().unwrap(), vec![0]);
    // With the first byte, the work is done and the process waits for the pipe.
    out.read_exact(&mut report).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
    out.read_to_end(&mut report).unwrap();
    child.wait().unwrap();
    (String::from_utf8(report).unwrap(), peak)
}

#[test]
fn sixteen_threads_give_the_report_of_one_in_at_most_twice_the_memory() {
    let project = large_project();
    let ((alone, least), (together, most)) = (check_with(&project, "1"), check_with(&project, "16"));
    assert_eq!(alone.matches("unknown-class").count(), 400);
    assert!(alone == together);
    if cfg!(target_os = "linux") {
        assert!(most.unwrap() <= 2 * least.unwrap(), "{least:?} kB, then {most:?} kB");
    }
}

#[test]
fn a_folder_has_the_reports_of_its_files_when_a_module_passes_through_an_ignored_one() {
    let project = Project::new(&[
        ("package.json", "{}"),
        (".gitignore", "generated/\n"),
        ("generated/styles.js", "export { default as styles } from '../a.module.css';"),
        ("a.module.css", ".title {}"),
        ("a.js", "import { styles } from './generated/styles';\nstyles.tilte;"),
    ]);
    let report = |path| project.run(&["check", "--format", "json", path]).1;
    assert!(report("a.js").contains("`tilte`"));
    assert_eq!(report("."), report("a.js"));
}

#[test]
fn a_bundle_past_a_limit_is_skipped_quietly() {
    let deep = format!("import './a.css'; x = {}1{};", "[".repeat(3000), "]".repeat(3000));
    let project = Project::new(&[("package.json", "{}"), ("a.css", ""), ("app.min.js", &deep), ("app.js", &deep)]);
    let report = project.run(&["check", "--format", "json"]).1;
    assert!(report.contains("limit-exceeded") && !report.contains("app.min.js"), "{report}");
}
