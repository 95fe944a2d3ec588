//! Finds the statements of Stylus, where braces, colons and semicolons are all optional.

use super::indented::{Line, comment_end, next_line};
use super::tokens::line_length;
use super::{Builder, ItemKind, SheetSyntax, Token, TokenKind, Tokens, braces};
use crate::syntax::markup::standard::is_html_tag;
use crate::text::Span;
use crate::text::limits::Exceeded;

const CONTROL_WORDS: [&str; 5] = ["if", "else", "unless", "for", "return"];

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), Exceeded> {
    let (text, whole) = (builder.text, builder.sheet.span);
    let is_like_css = |line: &str| line.trim_end().ends_with([';', '}']) && line.contains(':');
    if whole.of(text).contains('{') && whole.of(text).lines().any(is_like_css) {
        builder.sheet.incomplete |=
            !whole.of(text).contains(';') && whole.of(text).lines().any(|it| it.starts_with(' '));
        return braces::read(builder);
    }
    let lines = lines(builder);
    let (mut indents, mut index) = (Vec::new(), 0);
    while let Some(&(first, indent)) = lines.get(index) {
        // A list of selectors may have one on each line.
        let is_listed = |&&(span, own): &&(Span, usize)| {
            own == indent && (is_selector(span.of(text)) || starts_with_tag(span.of(text)))
        };
        let listed = lines[index..].iter().take_while(is_listed).count();
        let opens_block = |last: usize| lines.get(last + 1).is_some_and(|&(_, next)| next > indent);
        let last = (index..=index + listed)
            .find(|last| lines.get(*last).is_some_and(|it| it.1 == indent) && opens_block(*last))
            .unwrap_or(index);
        let (span, has_block) = (first.to(lines[last].0), opens_block(last));
        let parts = classify(builder, span, has_block);
        builder.add_as(span, has_block, parts)?;
        indents.extend(has_block.then_some(indent));
        index = last + 1;
        while indents.pop_if(|open| lines.get(index).is_none_or(|&(_, next)| next <= *open)).is_some() {
            builder.close(span.end);
        }
    }
    Ok(())
}

/// The code of each line and its indent, without the braces that repeat what the indent says.
fn lines(builder: &mut Builder<'_>) -> Vec<(Span, usize)> {
    let bytes = &builder.text.as_bytes()[..builder.sheet.span.end as usize];
    let (mut lines, mut next) = (Vec::new(), next_line(bytes, builder.sheet.span.start as usize));
    while let Some(line @ Line { start, indent }) = next {
        let mut end = start + line_length(&bytes[start..]);
        if bytes[start..].starts_with(b"/*") {
            end = memchr::memmem::find(&bytes[start..], b"*/")
                .map_or(comment_end(bytes, line), |length| start + length + 2);
            builder.sheet.comments.push(Span::new(start, end));
        } else {
            let tokens: Vec<Token> = Tokens::new(builder.text, Span::new(start, end), SheetSyntax::Stylus).collect();
            builder.sheet.comments.extend(tokens.iter().filter(|it| it.kind == TokenKind::Comment).map(|it| it.span));
            let mut code: Vec<&Token> = tokens.iter().filter(|token| !token.is_trivia()).collect();
            code.pop_if(|last| last.is(b'{') || last.is(b';'));
            let span = code.first().zip(code.last()).map(|(first, last)| first.span.to(last.span));
            lines.extend(span.filter(|span| span.of(builder.text) != "}").map(|span| (span, indent)));
        }
        next = next_line(bytes, end);
    }
    lines
}

fn is_selector(line: &str) -> bool {
    line.starts_with(['.', '#', '&', '>', '[', ':', '*', '~']) || line.ends_with(',') && !line.contains(' ')
}

/// `button.save`, `a:hover` and `ul li` are selectors if a block follows their list.
fn starts_with_tag(line: &str) -> bool {
    let (tag, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(line.len()));
    let is_assignment = rest.trim_start().starts_with(['=', '?']) || rest.starts_with(": ");
    is_html_tag(tag) && !matches!(tag, "font" | "content") && !is_assignment && !rest.starts_with(['-', '_', '('])
}

fn classify(builder: &mut Builder<'_>, span: Span, has_block: bool) -> (ItemKind, Span, Span) {
    let (code, nothing) = (span.of(builder.text), Span::empty(span.end));
    let word = &code[..code.find(|c: char| !c.is_alphanumeric() && !"-_$".contains(c)).unwrap_or(code.len())];
    let (head, rest) = (Span::locate(builder.text, word), &code[word.len()..]);
    let is_call = !word.is_empty() && rest.starts_with('(') || code.starts_with('+') && code.contains('(');
    if code.starts_with('@') {
        return builder.classify(span, has_block);
    }
    let is_statement = is_call || CONTROL_WORDS.contains(&word) || rest.trim_start().starts_with('=');
    if has_block && !is_statement || is_selector(code) {
        // `.col-{i}` makes names that are not written.
        builder.sheet.incomplete |= code.contains('{');
        return (ItemKind::Rule, span, nothing);
    }
    // A mixin may make rules: one that is called at the top, or that has a suffix to put after its caller.
    let has_suffix = || has_block && builder.sheet.span.of(builder.text).contains("&-");
    builder.sheet.incomplete |= is_call && (builder.open.is_empty() && !has_block || has_suffix());
    (ItemKind::Declaration, head, Span::locate(builder.text, rest.trim_start_matches([':', ' ', '='])))
}
