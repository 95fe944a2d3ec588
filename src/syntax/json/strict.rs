//! Reads strict JSON straight from its tokens. Component data runs to megabytes, and building the
//! parser's own tree first slows the first hover.

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

use super::{Json, JsonValue, Member};
use crate::text::Span;

/// Well below the parser's own limit.
const DEEPEST: usize = 128;

/// `None` for a comment, a trailing comma or a mistake: those are the parser's.
pub fn read(text: &str, base: u32) -> Option<Json> {
    let scanner = Scanner::new(text, &ScannerOptions::default());
    let mut reader = Reader { scanner, base, items: Vec::new(), members: Vec::new() };
    let first = reader.next()?;
    reader.value(first, 0).filter(|_| matches!(reader.scanner.scan(), Ok(None)))
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    base: u32,
    /// Those of all the open arrays and objects, so that each is allocated once, when its size is known.
    items: Vec<Json>,
    members: Vec<Member>,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<Token<'a>> {
        self.scanner.scan().ok()?
    }

    fn span(&self) -> Span {
        Span::new(self.scanner.token_start(), self.scanner.token_end()).shift(self.base)
    }

    fn value(&mut self, token: Token<'a>, depth: usize) -> Option<Json> {
        let start = self.span();
        let value = match token {
            Token::Null => JsonValue::Null,
            Token::Boolean(value) => JsonValue::Bool(value),
            Token::Number(number) => JsonValue::Number(number.parse().unwrap_or_default()),
            Token::String(text) => JsonValue::String(text.into()),
            Token::OpenBracket if depth < DEEPEST => {
                let first = self.items.len();
                self.each_until(Token::CloseBracket, |reader, token| {
                    reader.value(token, depth + 1).map(|item| reader.items.push(item))
                })?;
                JsonValue::Array(self.items.drain(first..).collect())
            }
            Token::OpenBrace if depth < DEEPEST => {
                let first = self.members.len();
                self.each_until(Token::CloseBrace, |reader, token| {
                    reader.member(token, depth + 1).map(|member| reader.members.push(member))
                })?;
                JsonValue::Object(self.members.drain(first..).collect())
            }
            _ => return None,
        };
        Some(Json { span: start.to(self.span()), value })
    }

    fn member(&mut self, token: Token<'a>, depth: usize) -> Option<Member> {
        let Token::String(key) = token else { return None };
        let key_span = self.span().shrink(1, 1);
        self.next().filter(|token| matches!(token, Token::Colon))?;
        let token = self.next()?;
        Some(Member { key: key.into(), key_span, value: self.value(token, depth)? })
    }

    fn each_until(&mut self, end: Token<'a>, read: impl Fn(&mut Self, Token<'a>) -> Option<()>) -> Option<()> {
        let mut token = self.next()?;
        if token == end {
            return Some(());
        }
        loop {
            read(self, token)?;
            match self.next()? {
                Token::Comma => token = self.next()?,
                other => return (other == end).then_some(()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn it_gives_what_the_parser_gives() {
        let text = r#" {"a": [1.5, true, null, [], {"b\n": "é\u00e9"}], "a": {}} "#;
        assert_eq!(read(text, 3), Some(super::super::read_leniently(text, 3).unwrap()));
    }

    proptest! {
        #![proptest_config(crate::seeded(5000))]

        #[test]
        fn it_accepts_nothing_else(text in r#"[\[{]([\[\]{},: 1]|"a"|"a":|null|//){0,7}[\]}]"#) {
            prop_assert!(read(&text, 0).is_none_or(|json| Ok(json) == super::super::read_leniently(&text, 0)));
        }
    }
}
