//! The signature of the mixin or the function whose arguments hold the cursor.

use std::ops::Range;

use super::{describe, neighbours};
use crate::providers::Signature;
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{Member, MemberKind, Usage, built_in, normalized, sites};
use crate::syntax::sheet::{SheetSyntax, Token, TokenKind, Tokens, code_tokens};
use crate::text::{Span, one_line};
use crate::workspace::{FilePath, Snapshot};

/// A pair of brackets that holds the cursor.
struct OpenBrackets {
    /// The word before them.
    callee: Option<Span>,
    separator: u8,
    /// How many arguments lie before the cursor, and the keyword of the one that it is in.
    position: usize,
    keyword: Option<Span>,
}

pub fn at(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Signature> {
    let (resolver, sites) = (Resolver::new(ws, file), sites::of(ws, file));
    let document = sites.syntax.and_then(|_| ws.document(file))?;
    let sheet = document.sheets().iter().find(|it| it.span.touches(offset) && it.syntax.has_members())?;
    let item = sheet.items.iter().rfind(|item| item.head.start < offset)?;
    let statement = item.head.to(item.value).to(Span::empty(offset));
    let text = document.text();
    for brackets in open_brackets(&code_tokens(text, statement, sheet.syntax), offset).into_iter().rev() {
        let call = brackets.callee.and_then(|callee| sites.reference_at(callee)).filter(|it| it.usage == Usage::Use);
        let Some(call) = call.filter(|call| call.kind != MemberKind::Variable) else { continue };
        let (label, documentation) =
            match (resolver.resolve(call).ignoring_gaps().first(), built_in::resolve(&resolver, call)) {
                (Some(callee), _) if neighbours::is_loaded(ws, file, callee) => return None,
                (Some(callee), _) => written_signature(ws, callee)?,
                (None, Some(_)) if neighbours::knows_built_ins(ws, file) => return None,
                (None, Some(callee)) => (callee.signature.to_owned(), callee.description.to_owned()),
                (None, None) => continue,
            };
        let parameters = parameters_in(&label, sheet.syntax);
        let is_named = |parameter: &Range<usize>| {
            brackets.keyword.is_some_and(|it| {
                normalized(label[parameter.clone()].trim_start_matches(['$', '@'])) == normalized(it.of(text))
            })
        };
        let takes_rest = parameters.last().is_some_and(|last| label[last.start..].contains("..."));
        let by_position = if takes_rest { brackets.position.min(parameters.len() - 1) } else { brackets.position };
        let active = parameters.iter().position(is_named).unwrap_or(by_position);
        return Some(Signature { label, parameters, active, documentation });
    }
    None
}

fn written_signature(ws: &Snapshot, callee: &Member) -> Option<(String, String)> {
    let (document, sites) = (ws.document(&callee.file)?, sites::of(ws, &callee.file));
    let statement = sites.declaration_at(callee.span)?.statement;
    let label = one_line(Span { start: callee.span.start, end: statement.end }.of(document.text()));
    Some((label, describe::documentation(&document, statement).join("\n")))
}

/// Outermost first.
fn open_brackets(tokens: &[Token], offset: u32) -> Vec<OpenBrackets> {
    let (mut open, mut skipped_end) = (Vec::<OpenBrackets>::new(), 0);
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| token.span.start < offset) {
        // The tokens of an interpolation follow the one that holds it. They count only if the cursor is among them.
        if token.span.start < skipped_end {
            continue;
        }
        skipped_end = if token.span.end <= offset { token.span.end } else { skipped_end };
        let word =
            index.checked_sub(1).map(|before| tokens[before]).filter(|it| it.kind == TokenKind::Word).map(|it| it.span);
        match (token.kind, open.last_mut()) {
            (TokenKind::Punct(bracket @ (b'(' | b'[')), _) => {
                let callee = word.filter(|_| bracket == b'(');
                open.push(OpenBrackets {
                    callee,
                    separator: separator_of(&tokens[index..]),
                    position: 0,
                    keyword: None,
                });
            }
            (TokenKind::Punct(b')' | b']'), _) => _ = open.pop(),
            (TokenKind::Punct(b':'), Some(inner)) => inner.keyword = word,
            (TokenKind::Punct(mark), Some(inner)) if mark == inner.separator => {
                (inner.position, inner.keyword) = (inner.position + 1, None)
            }
            _ => {}
        }
    }
    open
}

/// In Less, one semicolon anywhere in the brackets makes the commas parts of lists: `.shadow(0 0 red, 1px blue; 2s)`.
fn separator_of(tokens: &[Token]) -> u8 {
    let mut depth = 0;
    for token in tokens {
        depth += i32::from(token.is(b'(')) - i32::from(token.is(b')'));
        if depth == 1 && token.is(b';') {
            return b';';
        }
        if depth == 0 {
            break;
        }
    }
    b','
}

/// Where each parameter stands in a label, without its default. A pattern of Less, such as `dark`, counts as one.
fn parameters_in(label: &str, syntax: SheetSyntax) -> Vec<Range<usize>> {
    let tokens = Tokens::new(label, Span::new(0, label.len()), syntax).filter(|token| !token.is_trivia());
    let tokens: Vec<Token> = tokens.skip_while(|token| !token.is(b'(')).collect();
    let (separator, mut depth, mut parameters) = (separator_of(&tokens), 0, Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        depth += i32::from(token.is(b'(') || token.is(b'[')) - i32::from(token.is(b')') || token.is(b']'));
        if depth == 0 {
            break;
        }
        let name = match tokens[index + 1..] {
            _ if index > 0 && !(depth == 1 && token.is(separator)) => continue,
            [sigil, name, ..] if sigil.is(b'$') || sigil.is(b'@') => sigil.span.to(name.span),
            [pattern, ..] if !pattern.is(b')') => pattern.span,
            _ => continue,
        };
        parameters.push(name.start as usize..name.end as usize);
    }
    parameters
}
