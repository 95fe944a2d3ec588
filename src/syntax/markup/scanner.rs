//! One pass over markup that finds tags, and steps over each dialect's expressions.

use memchr::memmem;

use super::dialects::Holes;
use super::{Attribute, AttributeValue, Dialect, Element, Markup};
use crate::text::Span;
use crate::text::limits::{self, Exceeded};

const VOID_TAGS: [&str; 14] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];
/// Tags that end where the next of their kind starts.
const UNNESTED_TAGS: [&str; 8] = ["dd", "dt", "li", "option", "p", "td", "th", "tr"];
const SERVER_PLACEHOLDERS: [(&str, &str); 6] =
    [("{{", "}}"), ("{%", "%}"), ("{#", "#}"), ("<%", "%>"), ("<?", "?>"), ("${", "}")];
/// How far to look for the end of an expression, so that unclosed ones cannot take quadratic time.
const REACH: usize = 16 << 10;

pub(super) fn scan(text: &str, span: Span, dialect: Dialect, holes: &[Span]) -> Result<Markup, Exceeded> {
    let bytes = &text.as_bytes()[..text.len().min(span.end as usize)];
    let mut scanner = Scanner {
        text,
        bytes,
        at: span.start as usize,
        dialect,
        marks: dialect.rules().holes,
        holes,
        markup: Markup::default(),
        open: Vec::new(),
        misses: 0,
    };
    if dialect.rules().has_front_matter {
        scanner.front_matter();
    }
    while let Some(skipped) = memchr::memchr3(b'<', b'{', b'$', scanner.rest()) {
        scanner.at += skipped;
        scanner.step();
        if scanner.open.len() > limits::ELEMENT_DEPTH {
            return Err(Exceeded::ElementDepth);
        }
    }
    scanner.close_from(0, bytes.len());
    Ok(scanner.markup)
}

struct Scanner<'a> {
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
    dialect: Dialect,
    marks: Holes,
    holes: &'a [Span],
    markup: Markup,
    open: Vec<usize>,
    /// Expressions that were never closed. After many, the text is not what its dialect says.
    misses: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Span {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
        Span::new(start, self.at)
    }

    fn front_matter(&mut self) {
        self.take_while(|byte| byte.is_ascii_whitespace());
        if let Some(body) = self.rest().strip_prefix(b"---") {
            let fence = memmem::find_iter(body, b"---").find(|&at| at > 0 && matches!(body[at - 1], b'\n' | b'\r'));
            let start = self.at + 3;
            self.at = start + fence.unwrap_or(body.len());
            self.markup.front_matter = Some(Span::new(start, self.at));
        }
    }

    fn step(&mut self) {
        let start = self.at;
        match self.rest() {
            rest @ [b'<', b'!', b'-', b'-', ..] => {
                self.at += memmem::find(&rest[2..], b"-->").map_or(rest.len(), |end| end + 5);
                self.markup.comments.push(Span::new(start, self.at));
            }
            [b'<', b'/', ..] => self.closing_tag(),
            [b'<', letter, ..] if letter.is_ascii_alphabetic() => self.opening_tag(),
            [b'{', ..] if self.marks == Holes::BracesWithTags => {
                // Markup inside the expression is scanned as markup, so the script stops at its first tag.
                let length = script_length(&self.rest()[1..self.reach()], true);
                self.misses += usize::from(length.is_none());
                self.at += 1 + length.unwrap_or(0);
                self.markup.expressions.push(Span::new(start + 1, self.at));
            }
            _ => match (self.hole(), self.marks) {
                (Some(hole), Holes::Mustaches) => self.markup.expressions.push(hole.shrink(2, 2)),
                (Some(hole), Holes::Braces) => self.markup.expressions.push(hole.shrink(1, 1)),
                (Some(_), _) => {}
                (None, _) => self.at += 1,
            },
        }
    }

    fn reach(&self) -> usize {
        self.rest().len().min(if self.misses < 64 { REACH } else { 256 })
    }

    /// Steps over the expression or placeholder that starts here, if one does.
    fn hole(&mut self) -> Option<Span> {
        self.hole_at(false)
    }

    /// Between attributes, Razor's `@onclick` is a name.
    fn hole_at(&mut self, is_in_tag: bool) -> Option<Span> {
        let near = &self.rest()[..self.reach()];
        let between = |(open, close): (&str, &str)| {
            let inner = near.strip_prefix(open.as_bytes())?;
            Some(memmem::find(inner, close.as_bytes()).map(|length| open.len() + length + close.len()))
        };
        let length = match (self.marks, near.first()?) {
            (Holes::Substitutions, b'$') => {
                let index = self.holes.binary_search_by_key(&self.at, |hole| hole.start as usize).ok()?;
                Some(self.holes[index].len() as usize)
            }
            (Holes::Braces | Holes::BracesWithTags, b'{') => script_length(&near[1..], false).map(|length| length + 2),
            (Holes::Mustaches, b'{') => between(SERVER_PLACEHOLDERS[0])?,
            (Holes::PlaceholdersAndAt, b'@') if !is_in_tag => Some(razor_length(near)?),
            (_, b'{' | b'<' | b'$') if self.dialect.is_page() => SERVER_PLACEHOLDERS.into_iter().find_map(between)?,
            _ => return None,
        };
        self.misses += usize::from(length.is_none());
        let hole = Span::new(self.at, self.at + length?);
        self.at = hole.end as usize;
        Some(hole)
    }

    fn tag_name(&mut self) -> Span {
        self.take_while(|byte| !byte.is_ascii_whitespace() && !b"/<>{$".contains(&byte))
    }

    fn opening_tag(&mut self) {
        let start = self.at;
        self.at += 1;
        let name = self.tag_name();
        let mut attributes = Vec::new();
        let mut self_closing = false;
        loop {
            self.take_while(|byte| byte.is_ascii_whitespace());
            if let Some(hole) = self.hole_at(true) {
                attributes.push(self.bare_expression(hole));
                continue;
            }
            match self.rest() {
                [] | [b'<', ..] => break,
                [b'>', ..] => {
                    self_closing = self.bytes[self.at - 1] == b'/';
                    self.at += 1;
                    break;
                }
                [b'/' | b'=' | b'"' | b'\'' | b'{', ..] => self.at += 1,
                _ => attributes.push(self.attribute()),
            }
        }
        let open_tag = Span::new(start, self.at);
        let mut element = Element::opened(self.dialect, name, open_tag, attributes);
        // Outside HTML a capital makes a component of `<Link>` or `<Script>`.
        let is_one_of = |tags: &[&str]| {
            let name = name.of(self.text);
            tags.iter().any(|&tag| tag == name || self.dialect.is_page() && tag.eq_ignore_ascii_case(name))
        };
        // A block such as `<docs>` or `<i18n>` may hold anything, also what looks like tags.
        let is_standard = element.is_block(self.text) || super::standard::is_html_tag(name.of(self.text));
        let is_custom_block = self.dialect.rules().has_blocks && self.open.is_empty() && !is_standard;
        let is_raw = is_custom_block || is_one_of(&["script", "style"]);
        let (is_void, is_unnested) = (is_one_of(&VOID_TAGS), is_one_of(&UNNESTED_TAGS));
        if is_unnested
            && self.open.last().is_some_and(|&open| self.markup.elements[open].is(self.text, name.of(self.text)))
        {
            self.close_from(self.open.len() - 1, start);
        }
        if !self_closing && !is_void {
            self.open.push(self.markup.elements.len());
            element.raw_text = is_raw.then(|| self.raw_text(name));
        }
        self.markup.elements.push(element);
    }

    /// Svelte's and Astro's `{name}` is an attribute of that name. Any other hole may be anything.
    fn bare_expression(&self, hole: Span) -> Attribute {
        let inner = hole.shrink(1, 1).trim(self.text);
        let is_shorthand = !self.dialect.is_page() && crate::text::names::is_identifier(inner.of(self.text));
        let spread = Attribute::spread(hole);
        if is_shorthand { Attribute::decode(self.text, self.dialect, inner, spread.value) } else { spread }
    }

    fn attribute(&mut self) -> Attribute {
        let name = self.take_while(|byte| !byte.is_ascii_whitespace() && !b"/<>={\"'".contains(&byte));
        if !self.rest().trim_ascii_start().starts_with(b"=") {
            return Attribute::decode(self.text, self.dialect, name, None);
        }
        self.take_while(|byte| byte != b'=');
        self.at += 1;
        if matches!(self.rest().trim_ascii_start(), [b'"' | b'\'', ..]) {
            self.take_while(|byte| byte.is_ascii_whitespace());
        }
        let value = self.value();
        Attribute::decode(self.text, self.dialect, name, Some(value))
    }

    fn value(&mut self) -> AttributeValue {
        let quote = self
            .rest()
            .first()
            .copied()
            .filter(|byte| b"\"'".contains(byte) || *byte == b'`' && self.marks == Holes::BracesWithTags);
        self.at += usize::from(quote.is_some());
        let start = self.at;
        let has_holes =
            !matches!((self.marks, quote), (Holes::Mustaches, _) | (Holes::BracesWithTags, Some(b'"' | b'\'')));
        let mut holes = Vec::new();
        let mut first_line_end = None;
        while let Some(&byte) = self.rest().first() {
            if let Some(mut hole) = has_holes.then(|| self.hole()).flatten() {
                hole.start -= u32::from(quote == Some(b'`') && self.bytes[hole.start as usize - 1] == b'$');
                holes.push(hole);
                continue;
            }
            let ends = match quote {
                Some(quote) => byte == quote,
                None => byte.is_ascii_whitespace() || byte == b'>' || self.rest().starts_with(b"/>"),
            };
            // A line that starts with a tag means that the closing quote has not been typed.
            let runs_into_tag = byte == b'<' && first_line_end.is_some() && self.starts_line();
            if ends || runs_into_tag {
                break;
            }
            if matches!(byte, b'\n' | b'\r') {
                first_line_end.get_or_insert(self.at);
            }
            self.at += 1;
        }
        let is_closed = quote.is_some() && self.rest().first() == quote.as_ref();
        if !is_closed {
            self.at = first_line_end.unwrap_or(self.at);
            holes.retain(|hole| hole.end as usize <= self.at);
        }
        let span = Span::new(start, self.at);
        self.at += usize::from(is_closed);
        AttributeValue { span, quoted: quote.is_some(), holes }
    }

    fn starts_line(&self) -> bool {
        matches!(self.bytes[..self.at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t')), Some(b'\n' | b'\r'))
    }

    fn raw_text(&mut self, name: Span) -> Span {
        let (rest, name) = (self.rest(), name.of(self.text).as_bytes());
        let closes =
            |&at: &usize| rest.get(at + 2..at + 2 + name.len()).is_some_and(|tag| tag.eq_ignore_ascii_case(name));
        let start = self.at;
        self.at += memmem::find_iter(rest, b"</").find(closes).unwrap_or(rest.len());
        Span::new(start, self.at)
    }

    fn closing_tag(&mut self) {
        let start = self.at;
        self.at += 2;
        let name = self.tag_name();
        self.take_while(|byte| byte.is_ascii_whitespace());
        self.at += usize::from(self.rest().starts_with(b">"));
        let elements = &self.markup.elements;
        if let Some(depth) = self.open.iter().rposition(|&open| elements[open].is(self.text, name.of(self.text))) {
            self.close_from(depth + 1, start);
            self.markup.elements[self.open[depth]].closing_name = Some(name);
            self.close_from(depth, self.at);
        }
    }

    fn close_from(&mut self, depth: usize, end: usize) {
        for index in self.open.drain(depth..) {
            self.markup.elements[index].span.end = end as u32;
        }
    }
}

/// The length of the script before its closing brace or, if asked, before its first tag.
fn script_length(script: &[u8], stop_at_tag: bool) -> Option<usize> {
    // The closing characters still owed: braces and backticks.
    let mut owed = Vec::new();
    let mut at = 0;
    while at < script.len() {
        let rest = &script[at..];
        at += match (owed.last(), rest) {
            (_, [b'\\', ..]) => 2,
            (Some(b'`'), [b'`', ..]) | (Some(b'}'), [b'}', ..]) => {
                owed.pop();
                1
            }
            (Some(b'`'), [b'$', b'{', ..]) => {
                owed.push(b'}');
                2
            }
            (Some(b'`'), _) => 1,
            (_, [b'}', ..]) => return Some(at),
            (_, [open @ (b'{' | b'`'), ..]) => {
                owed.push(if *open == b'{' { b'}' } else { b'`' });
                1
            }
            (_, [b'"' | b'\'', ..]) => string_length(rest).unwrap_or(1),
            (_, [b'/', b'*', ..]) => memmem::find(rest, b"*/")? + 2,
            (_, [b'/', b'/', ..]) if at == 0 || script[at - 1].is_ascii_whitespace() => {
                memchr::memchr2(b'\n', b'\r', rest)?
            }
            (_, [b'<', b'a'..=b'z' | b'A'..=b'Z' | b'>', ..]) if stop_at_tag && expects_operand(&script[..at]) => {
                return Some(at);
            }
            _ => 1,
        };
    }
    None
}

/// `@Model.Name`, `@Class("a")` or `@(paid ? "a" : "b")`.
fn razor_length(code: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (1, 0_u32);
    while let Some(&byte) = code.get(at) {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' if depth > 0 => depth -= 1,
            b'"' if depth > 0 => at += string_length(&code[at..])? - 1,
            _ if depth > 0 || byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.') => {}
            _ => break,
        }
        at += 1;
    }
    (at > 1 && depth == 0).then_some(at)
}

/// `None` if the line ends first, as after an apostrophe in a regular expression.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn expects_operand(before: &[u8]) -> bool {
    let before = before.trim_ascii_end();
    before.last().is_none_or(|byte| b"(,?:&|>{=[/".contains(byte)) || before.ends_with(b"return")
}
