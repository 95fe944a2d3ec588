//! Runs each `.case` file under this folder against the real server. `README.md` here has the format.

#[path = "runner/case.rs"]
mod case;
#[path = "runner/checks.rs"]
mod checks;
#[path = "runner/screening.rs"]
mod screening;
#[path = "../support/mod.rs"]
mod support;

use std::path::Path;

use libtest_mimic::{Arguments, Failed, Trial};

use crate::case::Case;
use crate::checks::{Checks, Shortcuts};

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let files = walkdir::WalkDir::new(&folder).sort_by_file_name().into_iter().flatten().map(|entry| entry.into_path());
    let cases = files.filter(|file| file.extension().is_some_and(|extension| extension == "case"));
    let trials = cases.map(|file| {
        let name = file.strip_prefix(&folder).unwrap().with_extension("");
        Trial::test(name.to_str().unwrap().replace('\\', "/"), move || run(&file))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn run(file: &Path) -> Result<(), Failed> {
    let text = std::fs::read_to_string(file)?;
    let case = Case::parse(&text);
    if !case.lines.iter().any(|line| needs_an_answer(line)) {
        return Err("a server that answers nothing would pass: add a line that expects something".into());
    }
    screening::agrees_with_parsing(&case)?;
    let quick = answers(case, Shortcuts::On)?;
    let thorough =
        answers(Case::parse(&text), Shortcuts::Off).map_err(|unmet| format!("without shortcuts: {unmet}"))?;
    match quick.iter().zip(&thorough).find(|(quick, thorough)| quick != thorough) {
        Some((quick, thorough)) => Err(format!("a shortcut changes an answer from\n{thorough}\nto\n{quick}").into()),
        None => Ok(()),
    }
}

/// Runs the lines of a case. Returns what the server answered, or else the lines that do not hold.
fn answers(case: Case, shortcuts: Shortcuts) -> Result<Vec<String>, String> {
    let lines = case.lines.clone();
    let mut checks = Checks::start(case, shortcuts);
    let mut unmet = Vec::new();
    for line in &lines {
        let words = shlex::split(line).expect("quotes should be closed");
        if let Err(saw) = checks.run(&words.iter().map(String::as_str).collect::<Vec<_>>()) {
            unmet.push(format!("{line}\n    saw {}", &saw[..saw.floor_char_boundary(900)]));
        }
    }
    if unmet.is_empty() { Ok(checks.answers()) } else { Err(unmet.join("\n")) }
}

fn needs_an_answer(line: &str) -> bool {
    let words = shlex::split(line).expect("quotes should be closed");
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    !matches!(
        words[..],
        ["type" | "erase" | "write" | "delete", ..]
            | [_, _, "lacks", ..]
            | ["preview", _, _, "lacks", ..]
            | [.., "=>", "none"]
    )
}
