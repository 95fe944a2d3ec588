//! Writes to a terminal, where a project's text must not act.

use std::io::{self, IsTerminal, Write};

/// Control characters, and those that reorder a line.
pub fn acts(c: char) -> bool {
    c.is_control() && c != '\t' || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text with what would act in it as escapes.
pub fn inert(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if acts(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// Prints one line. CI runners take a line that starts with `::`, or holds `##[`, for a command.
pub fn print(line: &str) -> io::Result<()> {
    writeln!(io::stdout(), "{}", without_commands(&inert(line)))
}

pub fn print_json(value: &impl serde::Serialize) -> io::Result<()> {
    let mut out = io::stdout().lock();
    // These can only stand in strings, where an escape means the same.
    let safe = |c: char| if c != '\n' && acts(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    let json: String = serde_json::to_string_pretty(value)?.chars().map(safe).collect();
    writeln!(out, "{}", json.replace("##[", "##\\u005b"))?;
    out.flush()
}

/// Keeps the line's own end, so that the diff applies.
pub fn print_diff_line(line: &str) -> io::Result<()> {
    let content = line.trim_end_matches(['\r', '\n']);
    let (start, reset) = match content.chars().next().filter(|_| has_color()) {
        Some('+') => ("\x1b[32m", "\x1b[0m"),
        Some('-') => ("\x1b[31m", "\x1b[0m"),
        _ => ("", ""),
    };
    write!(io::stdout(), "{start}{}{reset}{}", without_commands(&inert(content)), &line[content.len()..])
}

pub fn has_color() -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    io::stdout().is_terminal() && !is_refused && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Prints a message that is not the command's result.
pub fn tell(label: &str, message: &str) {
    _ = writeln!(io::stderr(), "{label}: {}", without_commands(&inert(message)));
}

pub fn without_commands(line: &str) -> String {
    let line = line.replace("##[", "##\\[");
    if line.trim_start().starts_with("::") { line.replacen("::", "\\::", 1) } else { line }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_a_line_acts() {
        assert_eq!(inert("a\u{1b}[2J\n\u{9b}\u{202e}é"), r"a\u{1b}[2J\n\u{9b}\u{202e}é");
        assert_eq!(without_commands("  ::error::x ##[y]"), r"  \::error::x ##\[y]");
    }
}
