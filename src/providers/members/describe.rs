//! What is shown of a member: its declaration, its documentation, and the value that it comes to.

use super::{Member, MemberKind, Members, scope, sites};
use crate::providers::{Signature, mentions};
use crate::syntax::Document;
use crate::syntax::sheet::{TokenKind, code_tokens};
use crate::text::limits::CHAIN_DEPTH;
use crate::text::{Markdown, Span, one_line};
use crate::workspace::{FilePath, Snapshot};

const DECLARATIONS_SHOWN: usize = 4;
/// A map may fill a page.
const LONGEST_VALUE: usize = 600;

pub fn members(ws: &Snapshot, members: &[Member]) -> Markdown {
    let mut shown = Markdown::new();
    for member in members.iter().take(DECLARATIONS_SHOWN) {
        let (Some(document), sites) = (ws.document(&member.file), sites::of(ws, &member.file)) else { continue };
        let Some(declaration) = sites.declaration_at(member.span) else { continue };
        let code = one_line(declaration.statement.of(document.text()));
        let is_less = code.starts_with(['.', '#']) || member.file.name().ends_with(".less");
        shown.code_block(if is_less { "less" } else { "scss" }, &code[..code.floor_char_boundary(LONGEST_VALUE)]);
        if let Some(value) = final_value(ws, member).filter(|value| !code.contains(value)) {
            shown.text("Comes to ").code(&value).paragraph();
        }
        for line in documentation(&document, declaration.statement) {
            shown.text(line).paragraph();
        }
        shown.text(&ws.display(&member.file));
    }
    shown
}

/// The `///` lines or the `/** */` right above a statement.
fn documentation(document: &Document, statement: Span) -> Vec<&str> {
    let (text, mut start) = (document.text(), statement.start);
    let mut comments: Vec<Span> = document.comments().filter(|comment| comment.end <= start).collect();
    comments.sort();
    let mut lines = Vec::new();
    while let Some(comment) = comments.pop() {
        let between = &text[comment.end as usize..start as usize];
        let is_attached = between.trim().is_empty() && between.matches('\n').count() <= 1;
        if !is_attached || !["///", "/**"].iter().any(|sign| comment.of(text).starts_with(sign)) {
            break;
        }
        lines.extend(
            comment
                .of(text)
                .lines()
                .rev()
                .map(|line| line.trim().trim_matches(['/', '*']).trim())
                .filter(|it| !it.is_empty()),
        );
        start = comment.start;
    }
    lines.reverse();
    lines
}

/// The value of a variable, through any variables that it is just another name for.
pub fn final_value(ws: &Snapshot, member: &Member) -> Option<String> {
    let mut member = Some(member.clone()).filter(|member| member.kind == MemberKind::Variable)?;
    for _ in 0..CHAIN_DEPTH {
        let (document, value) =
            (ws.document(&member.file)?, sites::of(ws, &member.file).declaration_at(member.span)?.value);
        let written = value.of(document.text()).split('!').next()?.trim();
        let span = Some(Span::locate(document.text(), written)).filter(|_| !written.is_empty())?;
        let is_name = |part: &str| part.chars().all(|c| c.is_alphanumeric() || "-_.$@".contains(c));
        let mentions = mentions::<Members>(ws, &member.file);
        let Some(alias) =
            mentions.iter().find(|it| span.contains(it.span) && it.span.end == span.end && is_name(written))
        else {
            return Some(one_line(written));
        };
        member = only_one(ws, &member.file, alias)?;
    }
    None
}

/// The declaration that a variable surely has its value from: the only one, or the only one that is no default.
pub fn only_one(
    ws: &Snapshot,
    file: &FilePath,
    mention: &crate::providers::Mention<super::MemberMention>,
) -> Option<Member> {
    let mut all = scope::resolve(ws, file, mention);
    let is_default =
        |member: &Member| sites::of(ws, &member.file).declaration_at(member.span).is_some_and(|it| it.is_default);
    let is_assigned_again = |member: &Member| {
        let is_assignment = |it: &&crate::providers::Mention<super::MemberMention>| {
            it.role == crate::providers::Role::Declaration && it.data.site == super::Site::Local(member.span)
        };
        sites::of(ws, &member.file).mentions.iter().filter(is_assignment).count() > 1
    };
    let is_sure = mention.data.is_less || all.iter().skip(1).all(is_default);
    (is_sure && !all.is_empty() && !is_assigned_again(&all[0])).then(|| all.swap_remove(0))
}

/// For a cursor among the arguments of a mixin or a function.
pub fn signature(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<(Member, Signature)> {
    let document = ws.document(file)?;
    let (text, sheet) =
        (document.text(), document.sheets().iter().find(|it| it.span.touches(offset) && it.syntax.has_members())?);
    let start = sheet.items.iter().rfind(|item| item.head.start < offset)?.head.start;
    let tokens = code_tokens(text, Span { start, end: offset }, sheet.syntax);
    // Each open bracket: the word before it, how many arguments are done, and the keyword of the current one.
    let mut open: Vec<(Option<Span>, usize, Option<Span>)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let word =
            index.checked_sub(1).map(|before| tokens[before]).filter(|it| it.kind == TokenKind::Word).map(|it| it.span);
        match (token.kind, open.last_mut()) {
            (TokenKind::Punct(b'('), _) => open.push((word, 0, None)),
            (TokenKind::Punct(b')'), _) => _ = open.pop(),
            (TokenKind::Punct(b',' | b';'), Some((_, count, keyword))) => (*count, *keyword) = (*count + 1, None),
            (TokenKind::Punct(b':'), Some((_, _, keyword))) => *keyword = word,
            _ => {}
        }
    }
    let mentions = mentions::<Members>(ws, file);
    open.iter().rev().find_map(|&(callee, count, keyword)| {
        let call = mentions.iter().find(|it| Some(it.span) == callee && it.role == crate::providers::Role::Use)?;
        let member = scope::resolve(ws, file, call).into_iter().find(|it| it.kind != MemberKind::Variable)?;
        let (home, sites) = (ws.document(&member.file)?, sites::of(ws, &member.file));
        let declaration = sites.declaration_at(member.span)?;
        let names: Vec<&str> =
            declaration.parameters.iter().map(|span| Span { start: span.start - 1, ..*span }.of(home.text())).collect();
        let label = one_line(Span { start: member.span.start, end: declaration.statement.end }.of(home.text()));
        let named = keyword.and_then(|keyword| {
            names.iter().position(|name| super::normalized(&name[1..]) == super::normalized(keyword.of(text)))
        });
        let last = names.len().saturating_sub(1);
        let active = named.unwrap_or(if label.contains("...") { count.min(last) } else { count });
        let documentation = documentation(&home, declaration.statement).join("\n");
        let parameters = names.into_iter().map(Into::into).collect();
        Some((member, Signature { label, parameters, active, documentation }))
    })
}
