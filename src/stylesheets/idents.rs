//! The names that values make up, and that a module may export beside its classes.

use super::statement::Statement;
use super::table::NameKind;
use crate::syntax::sheet::{Token, TokenKind};
use crate::text::Span;

const WIDE_KEYWORDS: &str = "none auto initial inherit unset revert revert-layer default normal";
const ANIMATION_KEYWORDS: &str = "infinite reverse alternate alternate-reverse forwards backwards both running paused \
    ease ease-in ease-out ease-in-out linear step-start step-end";
const OTHER_KEYWORDS: &str = "span size inline-size scroll-state not and or match-element important";

/// Whether `animation` takes a word for something other than the name of keyframes.
pub fn is_animation_keyword(word: &str) -> bool {
    is_among(word, WIDE_KEYWORDS) || is_among(word, ANIMATION_KEYWORDS)
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|keyword| keyword.eq_ignore_ascii_case(word))
}

pub fn of(statement: &Statement<'_>) -> Vec<(NameKind, Span)> {
    let Statement { text, item, keyword, .. } = statement;
    let head = statement.property();
    let kind = match head.trim_start_matches("-webkit-") {
        "animation" | "animation-name" => NameKind::Animation,
        "container" | "container-name" | "view-transition-name" | "view-transition-class" => NameKind::CustomIdent,
        name if name.starts_with("grid") && !name.contains("auto") && !name.ends_with("gap") => NameKind::CustomIdent,
        _ if matches!(keyword.as_str(), "container" | "counter-style") => NameKind::CustomIdent,
        _ => return Vec::new(),
    };
    // In a template, only what stands in quotes or in square brackets is a name.
    let is_template = head == "grid" || head.starts_with("grid-template");
    let tokens = statement.tokens(item.value);
    let (mut names, mut round, mut square) = (Vec::new(), 0, 0);
    for token in &tokens {
        round += i32::from(token.is(b'(')) - i32::from(token.is(b')'));
        square += i32::from(token.is(b'[')) - i32::from(token.is(b']'));
        let is_bare = |word: &Token| {
            !text[..word.span.start as usize].ends_with(['$', '@', '!', '.'])
                && !text[word.span.end as usize..].starts_with(['(', '.'])
        };
        match token.kind {
            TokenKind::String if is_template => {
                names.extend(token.content().of(text).split_whitespace().map(|area| Span::locate(text, area)))
            }
            TokenKind::Word if is_bare(token) && if is_template { square > 0 } else { round == 0 } => {
                names.push(token.span)
            }
            _ => {}
        }
    }
    names.retain(|name| {
        let word = name.of(text);
        word.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !word.contains('{')
            && !is_animation_keyword(word)
            && !is_among(word, OTHER_KEYWORDS)
    });
    names.into_iter().map(|name| (kind, name)).collect()
}
