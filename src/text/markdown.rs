mod foreign;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// What could end a link's address, or start other markup in it.
const UNSAFE_IN_ADDRESS: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'(').add(b')').add(b'<').add(b'>').add(b'\\').add(b'`');

/// A document for a hover, built so that a project's text cannot act as markup in it.
/// It keeps a plain rendering for terminals and for editors without Markdown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markdown {
    marked: String,
    plain: String,
}

impl Markdown {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn marked(&self) -> &str {
        self.marked.trim_end()
    }

    pub fn plain(&self) -> &str {
        self.plain.trim_end()
    }

    pub fn is_empty(&self) -> bool {
        self.marked().is_empty()
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.push(&escape(text), text)
    }

    pub fn code(&mut self, code: &str) -> &mut Self {
        let code = code.replace(['\r', '\n'], " ");
        let ticks = "`".repeat(longest_backtick_run(&code) + 1);
        let pad = if code.contains('`') || code.is_empty() { " " } else { "" };
        // Backticks that touch those of the span before would count as one run.
        let gap = if self.marked.ends_with('`') { " " } else { "" };
        self.push(&format!("{gap}{ticks}{pad}{code}{pad}{ticks}"), &code)
    }

    /// A link to a web page. With any other kind of address, only the label is shown.
    pub fn link(&mut self, label: &str, address: &str) -> &mut Self {
        let label = super::one_line(label);
        match web_address(address) {
            Some(address) => self.push(&format!("[{}]({address})", escape(&label)), &format!("{label} ({address})")),
            None => self.text(&label),
        }
    }

    /// A link to a line of a file. Editors count the line after `#L` from 1.
    pub fn link_to_file(&mut self, label: &str, uri: &str, line: u32) -> &mut Self {
        let label = super::one_line(label);
        let address = utf8_percent_encode(uri, UNSAFE_IN_ADDRESS);
        self.push(&format!("[{}]({address}#L{line})", escape(&label)), &label)
    }

    pub fn code_block(&mut self, language: &str, code: &str) -> &mut Self {
        let fence = "`".repeat(longest_backtick_run(code).max(2) + 1);
        self.paragraph().push(&format!("{fence}{language}\n{code}\n{fence}"), code).paragraph()
    }

    /// Ends the current paragraph, if there is one.
    pub fn paragraph(&mut self) -> &mut Self {
        if self.is_empty() || self.marked.ends_with("\n\n") { self } else { self.push("\n\n", "\n\n") }
    }

    /// Adds another document below a rule.
    pub fn section(&mut self, other: &Markdown) -> &mut Self {
        if !self.is_empty() {
            self.paragraph().push("---\n\n", "");
        }
        self.push(other.marked(), other.plain())
    }

    fn push(&mut self, marked: &str, plain: &str) -> &mut Self {
        self.marked.push_str(marked);
        self.plain.push_str(plain);
        self
    }
}

/// Real data has `https:/` with one slash, which browsers accept too.
fn web_address(address: &str) -> Option<String> {
    let (scheme, rest) = address.trim().split_once(":/")?;
    let scheme = ["http", "https"].into_iter().find(|known| known.eq_ignore_ascii_case(scheme))?;
    Some(format!("{scheme}://{}", utf8_percent_encode(rest.trim_start_matches('/'), UNSAFE_IN_ADDRESS)))
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii_punctuation() && !matches!(c, ',' | ';' | '\'' | '"' | '/' | '?' | '%') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_cannot_close_a_fence() {
        assert_eq!(Markdown::new().code_block("css", "a\n```\nb").marked(), "````css\na\n```\nb\n````");
        assert_eq!(Markdown::new().code("`a").marked(), "`` `a ``");
    }

    #[test]
    fn only_web_pages_are_linked() {
        let link = |address| Markdown::new().link("a]", address).marked().to_owned();
        assert_eq!(link("https:/example.com/a (b)"), r"[a\]](https://example.com/a%20%28b%29)");
        for address in ["command:quit", "javascript://x", "file:///a", "/docs"] {
            assert_eq!(link(address), r"a\]");
        }
    }

    #[test]
    fn text_cannot_become_a_link_or_a_tag() {
        let mut hover = Markdown::new();
        hover.text("[x](y) <b>");
        assert_eq!(hover.marked(), r"\[x\]\(y\) \<b\>");
        assert_eq!(hover.plain(), "[x](y) <b>");
    }
}
