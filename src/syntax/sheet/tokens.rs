use super::SheetSyntax;
use crate::text::Span;
use crate::text::names::NamePattern;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Space,
    Comment,
    /// A name or a number, with any escapes and interpolations in it.
    Word,
    String,
    /// What stands in `url(…)` without quotes.
    Url,
    Punct(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// A string, comment or interpolation that never ends.
    pub unclosed: bool,
}

impl Token {
    pub fn is(self, punct: u8) -> bool {
        self.kind == TokenKind::Punct(punct)
    }

    pub fn is_trivia(self) -> bool {
        matches!(self.kind, TokenKind::Space | TokenKind::Comment)
    }

    /// The span without a string's quotes.
    pub fn content(self) -> Span {
        if self.kind == TokenKind::String { self.span.shrink(1, usize::from(!self.unclosed)) } else { self.span }
    }
}

#[derive(Clone)]
pub struct Tokens<'a> {
    /// The host text up to the end of what is to be read.
    bytes: &'a [u8],
    at: usize,
    syntax: SheetSyntax,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, span: Span, syntax: SheetSyntax) -> Self {
        let bytes = text.as_bytes();
        Self { bytes: &bytes[..bytes.len().min(span.end as usize)], at: span.start as usize, syntax }
    }

    fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
    }

    fn block_comment(&mut self) -> bool {
        // The indented syntax ends comments by indentation, which its reader sees to.
        let rest = self.rest();
        let reach = if self.syntax == SheetSyntax::Sass { line_length(rest) } else { rest.len() };
        let end = memchr::memmem::find(&rest[2..reach.max(2)], b"*/");
        self.at += end.map_or(reach, |end| end + 4);
        end.is_some() || self.syntax == SheetSyntax::Sass
    }

    fn string(&mut self, quote: u8) -> bool {
        self.at += 1;
        loop {
            match self.rest() {
                [] | [b'\n' | b'\r', ..] => return false,
                [b'\\', b'\r', b'\n', ..] => self.at += 3,
                [b'\\', _, ..] => self.at += 2,
                rest @ [b'#', b'{', ..] if self.syntax.is_sass() => {
                    let (length, closed) = interpolation_length(rest);
                    self.at += length;
                    if !closed {
                        return false;
                    }
                }
                [byte, ..] => {
                    self.at += 1;
                    if *byte == quote {
                        return true;
                    }
                }
            }
        }
    }

    fn word(&mut self) -> bool {
        loop {
            self.skip_while(is_name_byte);
            match self.rest() {
                rest @ [b'\\', ..] => self.at += escape_length(rest),
                rest if starts_interpolation(rest) => {
                    let (length, closed) = interpolation_length(rest);
                    self.at += length;
                    if !closed {
                        return false;
                    }
                }
                _ => return true,
            }
        }
    }

    /// The length of an unquoted URL, if one starts here. Its slashes and semicolons mean nothing.
    fn url_length(&self) -> Option<usize> {
        let before = self.bytes[..self.at].strip_suffix(b" ").unwrap_or(&self.bytes[..self.at]);
        if !before.last_chunk::<4>()?.eq_ignore_ascii_case(b"url(") {
            return None;
        }
        let rest = self.rest();
        let length = rest.iter().position(|byte| b")(\"'\n\r".contains(byte)).unwrap_or(rest.len());
        let is_expression = matches!(rest.get(length), Some(b'(' | b'"' | b'\''));
        Some(rest[..length].trim_ascii_end().len()).filter(|&length| length > 0 && !is_expression)
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let start = self.at;
        let rest = self.rest();
        let first = *rest.first()?;
        let (kind, closed) = if first.is_ascii_whitespace() {
            self.skip_while(|byte| byte.is_ascii_whitespace());
            (TokenKind::Space, true)
        } else if let Some(length) = self.url_length() {
            self.at += length;
            (TokenKind::Url, true)
        } else if rest.starts_with(b"/*") {
            (TokenKind::Comment, self.block_comment())
        } else if rest.starts_with(b"//") && self.syntax != SheetSyntax::Css {
            self.at += line_length(rest);
            (TokenKind::Comment, true)
        } else if first == b'`' && self.syntax == SheetSyntax::Less {
            // Inline JavaScript, whose braces and quotes mean nothing here.
            let length = memchr::memchr(b'`', &rest[1..]);
            self.at += length.map_or(rest.len(), |length| length + 2);
            (TokenKind::String, length.is_some())
        } else if matches!(first, b'"' | b'\'') {
            (TokenKind::String, self.string(first))
        } else if is_name_byte(first) || first == b'\\' || starts_interpolation(rest) {
            (TokenKind::Word, self.word())
        } else {
            self.at += 1;
            (TokenKind::Punct(first), true)
        };
        Some(Token { kind, span: Span::new(start, self.at), unclosed: !closed })
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..)
}

pub(super) fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

/// Sass's `#{`, Less's `@{` and PostCSS's `$(`. None of them means anything else in another syntax.
fn starts_interpolation(bytes: &[u8]) -> bool {
    matches!(bytes, [b'#' | b'@', b'{', ..] | [b'$', b'(', ..])
}

/// The length of the interpolation at the start, and whether it is closed. If not, it ends with its line.
fn interpolation_length(bytes: &[u8]) -> (usize, bool) {
    let (open, close) = if bytes[1] == b'(' { (b'(', b')') } else { (b'{', b'}') };
    let (mut depth, mut quote) = (0, None);
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match (quote, byte) {
            (Some(_), b'\n' | b'\r') => break,
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        if quote.is_some() {
            continue;
        }
        // A brace of its own means that this has run into the next rule.
        if byte == b'{' && !matches!(bytes[at - 1], b'#' | b'@') || depth > 16 {
            break;
        }
        depth += i32::from(byte == open) - i32::from(byte == close);
        if depth == 0 {
            return (at + 1, true);
        }
    }
    (line_length(bytes), false)
}

fn escape_length(bytes: &[u8]) -> usize {
    let digits = bytes[1..].iter().take(6).take_while(|byte| byte.is_ascii_hexdigit()).count();
    match bytes.get(1 + digits) {
        Some(b' ') if digits > 0 => digits + 2,
        Some(byte) if digits == 0 && byte.is_ascii() && !matches!(byte, b'\n' | b'\r') => 2,
        _ => digits + 1,
    }
}

/// The tokens of a span without trivia. Each that holds interpolations is followed by the tokens in those, and
/// Less's `@{name}` gives those of `@name`.
pub fn code_tokens(text: &str, span: Span, syntax: SheetSyntax) -> Vec<Token> {
    let mut all = Vec::new();
    for token in Tokens::new(text, span, syntax) {
        all.extend((!token.is_trivia()).then_some(token));
        let is_silent = token.kind == TokenKind::Comment && token.span.of(text).starts_with("//");
        let (mut rest, opening) = (token.span.of(text), if syntax == SheetSyntax::Less { "@{" } else { "#{" });
        while let Some(start) = rest.find(opening).filter(|_| !is_silent) {
            // The depth of interpolations is bounded there, and so is this recursion.
            let (length, is_closed) = interpolation_length(&rest.as_bytes()[start..]);
            let inner = Span::locate(text, &rest[start + 2..start + (length - usize::from(is_closed)).max(2)]);
            if syntax == SheetSyntax::Less {
                all.push(Token {
                    kind: TokenKind::Punct(b'@'),
                    span: Span { start: inner.start - 2, end: inner.start },
                    unclosed: false,
                });
            }
            if is_closed {
                all.extend(code_tokens(text, inner, syntax));
            }
            rest = &rest[start + length.max(2)..];
        }
        // `url(@logo)` holds an expression, and in Sass so does any path with a `$` in it.
        let may_be_expression =
            |url: &str| !url.contains('{') && (!url.contains('/') || syntax.is_sass() && url.contains('$'));
        if token.kind == TokenKind::Url && syntax != SheetSyntax::Css && may_be_expression(token.span.of(text)) {
            all.extend(
                Tokens::new(token.span.of(text), Span::new(0, token.span.len() as usize), syntax)
                    .map(|it| Token { span: it.span.shift(token.span.start), ..it }),
            );
        }
    }
    all
}

/// The name that a word spells: escapes decoded, interpolations as gaps.
pub fn word_pattern(word: &str) -> NamePattern {
    if !word.contains(['\\', '{', '(']) {
        return NamePattern::exact(word);
    }
    let mut pattern = NamePattern::exact("");
    let mut piece = String::new();
    let mut rest = word;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if c == '\\' {
            length = escape_length(rest.as_bytes());
            match u32::from_str_radix(rest[1..length].trim_end(), 16) {
                Ok(code) if rest.as_bytes()[1].is_ascii_hexdigit() => {
                    piece.push(char::from_u32(code).unwrap_or('\u{FFFD}'))
                }
                _ => piece.push_str(&rest[1..length]),
            }
        } else if starts_interpolation(rest.as_bytes()) {
            length = interpolation_length(rest.as_bytes()).0;
            pattern = pattern.then(&NamePattern::exact(&std::mem::take(&mut piece))).then(&NamePattern::any());
        } else {
            piece.push(c);
        }
        rest = &rest[length..];
    }
    pattern.then(&NamePattern::exact(&piece))
}

/// A name as a selector must spell it.
pub fn escape_name(name: &str) -> String {
    let mut word = String::new();
    for (at, c) in name.char_indices() {
        let leads = at == 0 || at == 1 && name.starts_with('-');
        if c.is_control() || c.is_ascii_digit() && leads {
            word.push_str(&format!("\\{:x} ", u32::from(c)));
        } else {
            word.extend((c.is_ascii() && !is_name_byte(c as u8)).then_some('\\').into_iter().chain([c]));
        }
    }
    word
}
