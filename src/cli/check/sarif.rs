//! Reports as a SARIF 2.1.0 log, which code scanning services read.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use strum::IntoEnumIterator;

use super::Report;
use crate::text::without_links;
use crate::workspace::settings::{Code, Severity};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_');

pub fn log(reports: &[Report]) -> Value {
    let rules = Code::iter().map(|code| {
        let mut rule = json!({
            "id": code.to_string(),
            "help": { "text": code.explanation(), "markdown": code.explanation() },
            "shortDescription": { "text": code.summary() },
            "defaultConfiguration": { "level": level(code.usual_severity()) },
        });
        if let Some(url) = code.documentation_url() {
            rule["helpUri"] = url.into();
        }
        rule
    });
    let driver = json!({ "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION"), "rules": Value::from_iter(rules) });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints", "results": Value::from_iter(reports.iter().map(result)) }],
    })
}

fn result(report: &Report) -> Value {
    let region = json!({ "startLine": report.line, "startColumn": report.column, "endLine": report.end_line, "endColumn": report.end_column });
    let uri = utf8_percent_encode(&report.path, ESCAPED).to_string();
    json!({
        "ruleId": report.code,
        "level": level(report.severity),
        "message": { "text": without_links(&report.message) },
        "locations": [{ "physicalLocation": { "artifactLocation": { "uri": uri }, "region": region } }],
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    }
}
