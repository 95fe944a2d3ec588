//! What is shown of a member: its declaration, its documentation, and the value that it comes to.

use crate::stylesheets::built_in::BuiltIn;
use crate::stylesheets::resolve::{Resolver, resolve};
use crate::stylesheets::{Member, MemberKind, Reference, Site, Usage, maps, sites};
use crate::syntax::Document;
use crate::text::limits::CHAIN_DEPTH;
use crate::text::{Markdown, Span, one_line};
use crate::workspace::{FilePath, Snapshot};

const DECLARATIONS_SHOWN: usize = 4;
/// A map may fill a page.
const LONGEST_VALUE: usize = 600;

/// `members` are those that the reference stands for.
pub fn members(ws: &Snapshot, file: &FilePath, reference: &Reference, members: &[Member]) -> Markdown {
    let Site::KeyOf(map, path) = &reference.site else { return declarations(ws, members) };
    let entries = maps::entries(&Resolver::new(ws, file), *map, path);
    let entry = entries.into_iter().find(|entry| members.contains(&entry.key));
    entry.map(|entry| map_entry(ws, &entry.key, entry.value)).unwrap_or_default()
}

pub fn map_entry(ws: &Snapshot, key: &Member, value: Span) -> Markdown {
    let mut shown = Markdown::new();
    let Some(document) = ws.document(&key.file) else { return shown };
    let code = format!("{}: {}", key.name, one_line(value.of(document.text())));
    shown.code_block("scss", &code[..code.floor_char_boundary(LONGEST_VALUE)]).text(&ws.display(&key.file));
    shown
}

pub fn built_in(member: &BuiltIn) -> Markdown {
    let mut shown = Markdown::new();
    shown.code_block("scss", member.signature);
    for (index, part) in member.description.split('`').enumerate() {
        if index % 2 == 0 {
            shown.text(part)
        } else {
            shown.code(part)
        };
    }
    shown.paragraph().text(member.module);
    shown
}

pub fn declarations(ws: &Snapshot, members: &[Member]) -> Markdown {
    let mut shown = Markdown::new();
    for member in members.iter().take(DECLARATIONS_SHOWN) {
        let (Some(document), sites) = (ws.document(&member.file), sites::of(ws, &member.file)) else { continue };
        let Some(declaration) = sites.declaration_at(member.span) else { continue };
        let code = one_line(declaration.statement.of(document.text()));
        let is_less = code.starts_with(['.', '#']) || member.file.name().ends_with(".less");
        shown.code_block(if is_less { "less" } else { "scss" }, &code[..code.floor_char_boundary(LONGEST_VALUE)]);
        if let Some(value) = final_value(ws, member).filter(|value| !code.contains(value)) {
            shown.text("Resolved value: ").code(&value).paragraph();
        }
        for line in documentation(&document, declaration.statement) {
            shown.text(line).paragraph();
        }
        shown.text(&ws.display(&member.file));
    }
    shown
}

/// The `///` lines or the `/** */` right above a statement.
pub fn documentation(document: &Document, statement: Span) -> Vec<&str> {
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
        let sites = sites::of(ws, &member.file);
        let Some(alias) =
            sites.references.iter().find(|it| span.contains(it.span) && it.span.end == span.end && is_name(written))
        else {
            return Some(one_line(written));
        };
        member = only_one(ws, &member.file, alias)?;
    }
    None
}

/// The declaration that a variable surely has its value from: the only one, or the only one that is no default.
pub fn only_one(ws: &Snapshot, file: &FilePath, reference: &Reference) -> Option<Member> {
    let mut all = resolve(ws, file, reference).ignoring_gaps();
    let is_default =
        |member: &Member| sites::of(ws, &member.file).declaration_at(member.span).is_some_and(|it| it.is_default);
    let is_assigned_again = |member: &Member| {
        let is_again = |it: &Reference| {
            it.usage == Usage::Declaration && it.span != member.span && it.site == Site::Local(member.span)
        };
        sites::of(ws, &member.file).references.iter().any(is_again)
    };
    // Of the globals of Less the last one holds, while a variable that crosses a call depends on that call.
    let is_last_global = reference.is_less && all.iter().all(|member| member.is_global);
    let is_sure = is_last_global || all.iter().skip(1).all(is_default);
    (is_sure && !all.is_empty() && !is_assigned_again(&all[0])).then(|| all.swap_remove(0))
}
