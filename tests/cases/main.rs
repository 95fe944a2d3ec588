//! Runs each `.case` file of this folder against the real server. `README.md` here has the format.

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

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let files = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten().map(|entry| entry.into_path());
    let cases = files.filter(|file| file.extension().is_some_and(|extension| extension == "case"));
    let trials =
        cases.map(|file| Trial::test(file.file_stem().unwrap().to_str().unwrap().to_owned(), move || run(&file)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn run(file: &Path) -> Result<(), Failed> {
    let case = case::Case::parse(&std::fs::read_to_string(file)?);
    let lines = case.lines.clone();
    if !lines.iter().any(|line| needs_an_answer(line)) {
        return Err("a server that answers nothing would pass: add a line that expects something".into());
    }
    screening::agrees_with_parsing(&case)?;
    let mut checks = checks::Checks::start(case);
    let unmet = lines.iter().filter_map(|line| {
        let words = shlex::split(line).expect("quotes should be closed");
        let saw = checks.run(&words.iter().map(String::as_str).collect::<Vec<_>>()).err()?;
        Some(format!("{line}\n    saw {}", &saw[..saw.floor_char_boundary(900)]))
    });
    let unmet: Vec<String> = unmet.collect();
    if unmet.is_empty() { Ok(()) } else { Err(unmet.join("\n").into()) }
}

fn needs_an_answer(line: &str) -> bool {
    let words = shlex::split(line).expect("quotes should be closed");
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    !matches!(
        words[..],
        ["type" | "erase" | "write" | "delete", ..]
            | [_, _, "lacks", ..]
            | ["preview", _, _, "lacks", ..]
            | [.., "=>", "none" | "refused"]
    )
}
