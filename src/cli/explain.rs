//! Prints the manual's section on a diagnostic code.

use std::io::{self, Write};
use std::process::ExitCode;

use strum::IntoEnumIterator;

use super::{Failure, Outcome};
use crate::text::names::nearest;
use crate::workspace::settings::Code;

/// Lists all codes if none is given.
pub fn run(typed: Option<&str>) -> Outcome {
    let mut out = io::stdout().lock();
    let Some(typed) = typed else {
        for code in Code::iter() {
            writeln!(out, "{:<25}{}", code.to_string(), code.summary())?;
        }
        return Ok(ExitCode::SUCCESS);
    };
    let code: Code = typed.parse().map_err(|_| unknown_code(typed))?;
    writeln!(out, "{code}\n\n{}", code.explanation())?;
    Ok(ExitCode::SUCCESS)
}

fn unknown_code(typed: &str) -> Failure {
    let codes: Vec<String> = Code::iter().map(|code| code.to_string()).collect();
    let advice = match nearest(typed, codes.iter().map(String::as_str)).first() {
        Some(meant) => format!("Did you mean `{meant}`?"),
        None => "`weft-ls explain` lists the codes.".to_owned(),
    };
    Failure::Input(format!("`{typed}` is not a diagnostic code. {advice}"))
}
