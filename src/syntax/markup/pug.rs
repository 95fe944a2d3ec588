//! The tags of Pug: `a.button#next(href="/")`. A shorthand is an attribute that is named by its sign.

use super::{Attribute, AttributeValue, Binding, Dialect, Effect, Element, Markup};
use crate::text::Span;
use crate::text::limits::{ELEMENT_DEPTH, Exceeded};

const KEYWORDS: &str =
    "if else unless each for while case when default mixin include extends block append prepend doctype yield";
/// How far to look for the end of a list of attributes, so that unclosed ones cannot take quadratic time.
const REACH: usize = 4 << 10;

/// Adds to `markup`. `dialect` says what the attributes mean.
pub(super) fn scan(text: &str, span: Span, dialect: Dialect, markup: &mut Markup) -> Result<(), Exceeded> {
    let mut reader = PugReader { text: &text[..span.end as usize], at: span.start as usize, dialect };
    // Each open element with its indent, and the indent below which lines are plain text.
    let (mut open, mut text_below) = (Vec::<(usize, usize)>::new(), None);
    while let Some(start) = reader.rest().find(|c: char| !c.is_whitespace()).map(|skipped| reader.at + skipped) {
        let indent = text[..start].bytes().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        reader.at = start;
        if text_below.is_none_or(|outer| indent <= outer) {
            open.retain(|&(outer, _)| outer < indent);
            let is_comment = reader.rest().starts_with("//");
            while let Some(element) = reader.element() {
                open.push((indent, markup.elements.len()));
                markup.elements.push(element);
                // `li: a`
                let Some(rest) = reader.rest().strip_prefix(": ") else { break };
                reader.at = reader.text.len() - rest.trim_start_matches(' ').len();
            }
            text_below = (is_comment || reader.rest().starts_with(['.', ':'])).then_some(indent);
            markup.comments.extend(is_comment.then(|| Span::new(start, reader.line_end())));
        }
        reader.at = reader.line_end().max(reader.at);
        if open.len() > ELEMENT_DEPTH {
            return Err(Exceeded::ElementDepth);
        }
        open.iter().for_each(|&(_, index)| markup.elements[index].span.end = reader.at as u32);
    }
    Ok(())
}

struct PugReader<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect,
}

impl<'a> PugReader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line_end(&self) -> usize {
        self.at + self.rest().find(['\n', '\r']).unwrap_or(self.rest().len())
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Span {
        let start = self.at;
        self.at += self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len());
        Span::new(start, self.at)
    }

    fn element(&mut self) -> Option<Element> {
        let is_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
        let has_shorthand = |rest: &str| rest.strip_prefix(['.', '#']).is_some_and(|name| name.starts_with(is_name));
        if !self.rest().starts_with(char::is_alphabetic) && !has_shorthand(self.rest()) {
            return None;
        }
        let (name, mut attributes) = (self.take_while(is_name), Vec::new());
        if KEYWORDS.split(' ').any(|keyword| keyword == name.of(self.text)) {
            return None;
        }
        loop {
            if has_shorthand(self.rest()) {
                self.at += 1;
                let (sign, span) = (Span::new(self.at - 1, self.at), self.take_while(is_name));
                attributes.push(Attribute {
                    name: sign,
                    key: sign,
                    binding: Binding::Plain,
                    effect: if sign.of(self.text) == "." { Effect::Classes } else { Effect::Id },
                    value: Some(AttributeValue { span, quoted: false, holes: Vec::new() }),
                });
            } else if self.rest().starts_with('(') {
                self.attributes(&mut attributes);
            } else {
                break;
            }
        }
        let open_tag = Span::new(name.start as usize, self.at);
        Some(Element::opened(self.dialect, name, open_tag, attributes))
    }

    fn attributes(&mut self, attributes: &mut Vec<Attribute>) {
        let near = &self.rest()[..self.rest().floor_char_boundary(REACH)];
        let end = near.find(')').map_or(self.line_end(), |_| self.at + near.len());
        self.at += 1;
        loop {
            self.take_while(|c| c.is_whitespace() || c == ',');
            if self.at >= end || self.rest().starts_with(')') {
                self.at += usize::from(self.rest().starts_with(')'));
                return;
            }
            let name = if self.rest().starts_with(['"', '\'']) {
                self.string()
            } else {
                self.take_while(|c| !c.is_whitespace() && !"=,)".contains(c))
            };
            let value = self.rest().trim_start_matches(' ').strip_prefix('=').map(|rest| {
                self.at = self.text.len() - rest.trim_start_matches(' ').len();
                self.value()
            });
            attributes.push(Attribute::decode(self.text, self.dialect, name, value));
        }
    }

    fn value(&mut self) -> AttributeValue {
        let quoted = self.rest().starts_with(['"', '\'', '`']);
        let span = if quoted { self.string() } else { self.code() };
        AttributeValue { span, quoted, holes: Vec::from_iter((!quoted).then_some(span)) }
    }

    /// Without its quotes. An unclosed one ends with its line.
    fn string(&mut self) -> Span {
        let (quote, start) = (self.rest().chars().next().unwrap_or('"'), self.at + 1);
        self.at = start;
        let end = self.line_end();
        let length =
            self.rest()[..if quote == '`' { self.rest().floor_char_boundary(REACH) } else { end - start }].find(quote);
        self.at = length.map_or(end, |length| start + length + 1);
        Span::new(start, length.map_or(end, |length| start + length))
    }

    /// An expression of Pug's own, up to a space or a comma outside brackets.
    fn code(&mut self) -> Span {
        let (start, end, mut depth) = (self.at, self.line_end(), 0_u32);
        let is_past = |&(_, c): &(usize, char)| {
            let is_outside = depth == 0;
            depth = (depth + u32::from("([{".contains(c))).saturating_sub(u32::from(")]}".contains(c)));
            is_outside && " ,)".contains(c)
        };
        self.at = self.text[start..end].char_indices().find(is_past).map_or(end, |(length, _)| start + length);
        Span::new(start, self.at)
    }
}
