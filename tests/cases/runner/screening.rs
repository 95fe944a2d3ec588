//! `check` on a folder clears most scripts without parsing them, and `check` on files parses each. The two
//! must agree.

use std::process::Command;

use serde_json::Value;

use crate::case::Case;
use crate::support::SERVER;

const SCRIPTS: [&str; 8] = [".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"];
const LEFT_OUT: [&str; 5] = ["node_modules", "dist", "build", "out", "coverage"];

pub fn agrees_with_parsing(case: &Case) -> Result<(), String> {
    let chooses_files = |(name, text): (&String, &String)| {
        name.ends_with(".gitignore")
            || name.ends_with("weft.json") && ["clude\"", "maxFiles"].iter().any(|key| text.contains(key))
    };
    let is_searched = |name: &&str| name.split('/').all(|part| !LEFT_OUT.contains(&part) && !part.starts_with('.'));
    let names = case.texts.keys().map(String::as_str).filter(is_searched);
    let scripts: Vec<&str> = names.filter(|name| SCRIPTS.iter().any(|ending| name.ends_with(ending))).collect();
    if scripts.is_empty() || case.texts.iter().any(chooses_files) {
        return Ok(());
    }
    let project = case.lay_out();
    let reports = |paths: &[&str]| {
        let mut command = Command::new(SERVER);
        command.args(["check", "--unused", "--format", "json", "--"]).args(paths).current_dir(project.path(""));
        let mut reports: Vec<Value> = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
        reports.retain(|report| scripts.iter().any(|script| report["path"] == *script));
        reports
    };
    let (screened, parsed) = (reports(&["."]), reports(&scripts));
    let differs = parsed.iter().chain(&screened).find(|report| screened.contains(report) != parsed.contains(report));
    differs.map_or(Ok(()), |report| Err(format!("`check .` and `check FILE…` differ in {report}")))
}
