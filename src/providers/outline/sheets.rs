//! The outline of a stylesheet, and what surrounds a place in one.

use super::findings::{OutlineFindings, Symbol};
use super::folds::Fold;
use super::scope::{StyleContext, StyleRole, Surroundings, SyntaxScope};
use crate::providers::Icon as SymbolKind;
use crate::syntax::sheet::{Host, Item, ItemKind, LoadKind, Sheet, SheetSyntax, Token, TokenKind, Tokens, selector};
use crate::text::{Span, one_line};

pub fn read(text: &str, sheet: &Sheet, found: &mut OutlineFindings) {
    if matches!(sheet.host, Host::Attribute | Host::Template(_)) {
        return;
    }
    found.comments.extend(&sheet.comments);
    for item in &sheet.items {
        found.folds.push(fold(text, item));
        match (item.kind, item.keyword(text).as_deref()) {
            (ItemKind::Rule, _) if !is_keyframe(text, sheet, item) => {
                found.symbols.extend(selectors(text, sheet, item))
            }
            (ItemKind::Declaration, _) => found.symbols.extend(variable(text, item)),
            (_, Some("import" | "use" | "forward")) => found.imports.push(item.span),
            (_, Some(keyword)) => found.symbols.extend(at_rule(text, sheet, item, keyword)),
            _ => {}
        }
    }
}

/// What stands before the block.
fn header(item: &Item) -> Span {
    if item.value.is_empty() { item.head } else { item.head.to(item.value) }
}

fn fold(text: &str, item: &Item) -> Fold {
    // A list of selectors stays in view.
    let start = if item.has_block { header(item).end } else { item.span.start };
    match item.span.of(text).ends_with(['}', ')']) {
        true => Fold::up_to(start, item.span.end - 1),
        false => Fold::whole(Span::empty(start).to(item.span)),
    }
}

fn is_keyframe(text: &str, sheet: &Sheet, item: &Item) -> bool {
    item.parent.and_then(|parent| sheet.items[parent].keyword(text)).is_some_and(|word| word.ends_with("keyframes"))
}

/// One symbol for each selector of a list. The last holds the block.
fn selectors(text: &str, sheet: &Sheet, rule: &Item) -> Vec<Symbol> {
    if let Some(name) = less_mixin(text, sheet, rule) {
        return vec![Symbol::new(name.of(text), SymbolKind::Function, rule.span, name)];
    }
    let list = selector::parse(text, rule.head, sheet.syntax);
    let symbols = list.iter().enumerate().map(|(index, selector)| {
        let (written, is_last) = (selector.span.of(text), index + 1 == list.len());
        let span = if is_last { selector.span.to(rule.span) } else { selector.span };
        Symbol { is_searchable: !written.contains('&'), ..Symbol::new(written, SymbolKind::Class, span, selector.span) }
    });
    symbols.collect()
}

/// The name in `.name(@parameters) {`.
fn less_mixin(text: &str, sheet: &Sheet, rule: &Item) -> Option<Span> {
    let mut tokens = sheet.tokens(text, rule.head);
    let (sign, name, bracket) = (tokens.next()?, tokens.next()?, tokens.next()?);
    let is_mixin = sheet.syntax == SheetSyntax::Less && (sign.is(b'.') || sign.is(b'#')) && bracket.is(b'(');
    is_mixin.then(|| sign.span.to(name.span))
}

fn variable(text: &str, declaration: &Item) -> Option<Symbol> {
    let name = declaration.head.of(text);
    let is_custom_property = name.starts_with("--");
    (is_custom_property || name.starts_with(['$', '@'])).then(|| Symbol {
        is_searchable: is_custom_property || declaration.parent.is_none(),
        ..Symbol::new(name, SymbolKind::Variable, declaration.span, declaration.head)
    })
}

fn at_rule(text: &str, sheet: &Sheet, item: &Item, keyword: &str) -> Option<Symbol> {
    let named = |kind| {
        let name = sheet.tokens(text, item.value).find(|token| token.kind == TokenKind::Word)?.span;
        Some(Symbol::new(name.of(text), kind, item.span, name))
    };
    let as_written = |kind| Symbol::new(header(item).of(text), kind, item.span, header(item));
    match keyword {
        "mixin" | "define-mixin" | "function" if item.has_block => named(SymbolKind::Function),
        "property" | "custom-media" | "custom-selector" => named(SymbolKind::Variable),
        "value" if sheet.loads_of(text, item).is_empty() => named(SymbolKind::Variable),
        "if" | "else" | "each" | "for" | "while" => None,
        _ if keyword.ends_with("keyframes") => Some(as_written(SymbolKind::Class)),
        _ => item.has_block.then(|| Symbol { is_searchable: false, ..as_written(SymbolKind::Module) }),
    }
}

/// Adds the statements and the token that hold the character at `offset`.
pub fn surround(text: &str, sheet: &Sheet, offset: u32, around: &mut Surroundings) {
    around.language = sheet.syntax.name().into();
    let last_to_start = sheet.items.partition_point(|item| item.span.start <= offset).checked_sub(1);
    let candidates = last_to_start.into_iter().flat_map(|last| std::iter::once(last).chain(sheet.ancestors(last)));
    let holders: Vec<usize> = candidates.filter(|&index| reaches(text, sheet, index, offset)).collect();
    for item in holders.iter().rev().map(|&index| &sheet.items[index]) {
        let kind = match item.kind {
            ItemKind::Rule => "rule",
            ItemKind::Declaration => "declaration",
            ItemKind::AtRule => "at_rule",
            ItemKind::Call => "call",
        };
        let has_semicolon = !item.has_block && text.as_bytes().get(item.span.end as usize) == Some(&b';');
        let span = Span { start: item.span.start, end: item.span.end + u32::from(has_semicolon) };
        let name = if item.kind == ItemKind::Declaration { item.head } else { header(item) };
        around.scopes.push(SyntaxScope { name: Some(one_line(name.of(text))), ..SyntaxScope::new(kind, span) });
        around.contents.extend([item.head, item.value]);
        if item.has_block {
            around.contents.extend(block_spans(text, item));
        }
    }
    let innermost = holders.first().map(|&index| &sheet.items[index]);
    let comment = sheet.comments.iter().find(|comment| comment.start <= offset && offset < comment.end);
    let role = match comment {
        Some(_) => Some(StyleRole::Comment),
        None => innermost.and_then(|item| role(text, sheet, item, offset)),
    };
    match comment {
        Some(&comment) => around.token = Some(SyntaxScope::new("comment", comment)),
        None => add_token(text, sheet, innermost, offset, around),
    }
    let declaration = innermost.filter(|item| item.kind == ItemKind::Declaration);
    around.style = Some(StyleContext {
        role,
        selector: holders.first().map(|&item| sheet.complete_selector(text, item)).filter(|list| !list.is_empty()),
        property: declaration.map(|item| item.head.of(text).to_owned()),
    });
}

/// A statement without a block takes the blanks and the semicolon after it, where its value is being typed.
fn reaches(text: &str, sheet: &Sheet, index: usize, offset: u32) -> bool {
    let item = &sheet.items[index];
    let is_closed = item.has_block && sheet.syntax != SheetSyntax::Sass && item.span.of(text).ends_with('}');
    let gap = Span { start: item.span.end, end: offset };
    offset < item.span.end || !is_closed && gap.of(text).trim_matches([' ', '\t']).is_empty()
}

/// A block with its braces, and what is in it.
fn block_spans(text: &str, item: &Item) -> [Span; 2] {
    let block = Span::empty(header(item).end).to(item.span).trim(text);
    let braces = [block.of(text).starts_with('{'), block.of(text).ends_with('}')].map(usize::from);
    [block, block.shrink(braces[0], braces[1]).trim(text)]
}

fn role(text: &str, sheet: &Sheet, item: &Item, offset: u32) -> Option<StyleRole> {
    if item.has_block && offset > header(item).end {
        return None;
    }
    let is_import = sheet.loads_of(text, item).iter().any(|load| {
        let is_quoted = text.as_bytes()[..load.path.start as usize].last().is_some_and(|byte| b"\"'".contains(byte));
        load.kind != LoadKind::Asset && (load.path.touches(offset) || is_quoted && offset + 1 == load.path.start)
    });
    Some(match item.kind {
        _ if is_import => StyleRole::ImportUrl,
        ItemKind::Rule | ItemKind::Call => StyleRole::Selector,
        ItemKind::Declaration if item.head.touches(offset) => StyleRole::Property,
        ItemKind::Declaration => StyleRole::Value,
        ItemKind::AtRule if item.keyword(text).as_deref() == Some("extend") && offset > item.head.end => {
            StyleRole::Selector
        }
        ItemKind::AtRule => StyleRole::AtRule,
    })
}

fn add_token(text: &str, sheet: &Sheet, item: Option<&Item>, offset: u32, around: &mut Surroundings) {
    // Outside a statement's own text there is only punctuation and white space.
    let own = item.map(header).filter(|own| offset < own.end);
    let span = own.unwrap_or(Span { start: offset, end: sheet.span.end.min(offset + 1) });
    let is_selector = item.is_some_and(|item| item.kind == ItemKind::Rule);
    let mut brackets = Vec::new();
    for token in whole_tokens(text, span, sheet.syntax, is_selector) {
        let kind = match token.kind {
            TokenKind::Space | TokenKind::Comment => continue,
            TokenKind::Word => "word",
            TokenKind::String => "string",
            TokenKind::Url => "url",
            TokenKind::Punct(_) => "punctuation",
        };
        if token.span.start <= offset && offset < token.span.end {
            around.token = Some(SyntaxScope::new(kind, token.span));
            around.contents.push(token.content());
        }
        if token.is(b'(') || token.is(b'[') {
            brackets.push(token.span);
        } else if let Some(open) = brackets.pop_if(|_| token.is(b')') || token.is(b']')) {
            let pair = open.to(token.span);
            around.contents.extend([pair, pair.shrink(1, 1).trim(text)]);
        }
    }
    if let Some(rule) = item.filter(|_| is_selector) {
        around.contents.extend(selector::parse(text, rule.head, sheet.syntax).iter().map(|selector| selector.span));
    }
}

/// The reader's tokens, with a sign joined to its name and the parts of a number to each other.
fn whole_tokens(text: &str, span: Span, syntax: SheetSyntax, is_selector: bool) -> Vec<Token> {
    let is_digits = |span: Span| span.of(text).bytes().all(|byte| byte.is_ascii_digit() || b"-.".contains(&byte));
    let mut tokens: Vec<Token> = Tokens::new(text, span, syntax).collect();
    tokens.dedup_by(|next, last| {
        let joins = match (last.kind, next.kind) {
            (TokenKind::Punct(sign), TokenKind::Word) => b".#$@%&!".contains(&sign),
            (TokenKind::Word, TokenKind::Word) => true,
            (TokenKind::Word, TokenKind::Punct(b'.' | b'%')) => !is_selector && is_digits(last.span),
            _ => false,
        };
        if joins {
            (last.kind, last.span) = (TokenKind::Word, last.span.to(next.span));
        }
        joins
    });
    tokens
}
