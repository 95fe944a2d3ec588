//! Shows a rule as it applies: its complete selector, the at-rules around it, and its declarations.

use rustc_hash::FxHashSet;

use super::resolve::Rule;
use super::sheets::NameKind;
use crate::syntax::sheet::{Item, ItemKind, Sheet, escape_name};
use crate::text::{Markdown, one_line};
use crate::workspace::Snapshot;

const MOST_RULES: usize = 5;
const MOST_DECLARATIONS: usize = 40;

pub fn rules(ws: &Snapshot, targets: &[Rule]) -> Markdown {
    let has_subject = targets.iter().any(|target| target.definition().is_subject);
    let mut seen = FxHashSet::default();
    let mut rules: Vec<&Rule> =
        targets.iter().filter(|target| target.definition().is_subject || !has_subject).collect();
    rules.retain(|target| {
        let statement = target.table.frames(target.definition()).next();
        statement.is_some_and(|(file, frame)| {
            seen.insert((file.clone(), frame.sheet, frame.item, target.definition().name.clone()))
        })
    });
    // Of a name that stands for several, each should show.
    let mut names = FxHashSet::default();
    let (first, further): (Vec<_>, Vec<_>) =
        rules.into_iter().partition(|target| names.insert(&target.definition().name));
    let mut shown = Markdown::new();
    for target in first.iter().chain(&further).take(MOST_RULES) {
        let file = target.table.location(target.definition()).file;
        shown.code_block("scss", &rule(ws, target).unwrap_or_default()).text(&ws.display(&file));
    }
    if let Some(more) = (first.len() + further.len()).checked_sub(MOST_RULES).filter(|&more| more > 0) {
        shown.paragraph().text(&format!("and {more} more"));
    }
    shown
}

fn rule(ws: &Snapshot, target: &Rule) -> Option<String> {
    let definition = target.definition();
    let frames: Vec<_> = target.table.frames(definition).collect();
    let (mut headings, mut selectors, mut body) = (Vec::new(), Vec::new(), Vec::new());
    for (depth, (file, frame)) in frames.iter().enumerate().rev() {
        let document = ws.document(file)?;
        let (text, sheet) = (document.text(), document.sheets().get(frame.sheet as usize)?);
        let item = sheet.items.get(frame.item as usize)?;
        if depth == 0 && !item.has_block {
            return Some(format!("{};", statement(text, item)));
        }
        selectors = sheet.nest(text, item, selectors);
        if item.kind == ItemKind::AtRule && !matches!(item.keyword(text).as_deref(), Some("at-root" | "nest")) {
            headings.push(statement(text, item));
        }
        if depth == 0 {
            body = contents(text, sheet, frame.item as usize);
        }
    }
    if definition.kind != NameKind::Keyframes && !selectors.is_empty() {
        let name = definition.name.as_exact().map(|name| escape_name(name)).unwrap_or_default();
        // A long list is mostly about other classes.
        if selectors.len() > MOST_RULES && selectors.iter().any(|selector| selector.contains(&name)) {
            selectors.retain(|selector| selector.contains(&name));
        }
        headings.push(selectors.join(", "));
    }
    let indented = |depth: usize, line: &str| format!("{}{line}", "  ".repeat(depth));
    let opening = headings.iter().enumerate().map(|(depth, heading)| indented(depth, &format!("{heading} {{")));
    let closing = (0..headings.len()).rev().map(|depth| indented(depth, "}"));
    Some(
        opening
            .chain(body.iter().map(|line| indented(headings.len(), line)))
            .chain(closing)
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

/// Nested rules have hovers of their own, so here they are folded.
fn contents(text: &str, sheet: &Sheet, rule: usize) -> Vec<String> {
    let mut lines = sheet.children(Some(rule)).map(|child| {
        let item = &sheet.items[child];
        statement(text, item) + if item.has_block { " { … }" } else { ";" }
    });
    let shown: Vec<String> = lines.by_ref().take(MOST_DECLARATIONS).collect();
    shown.into_iter().chain(lines.next().map(|_| "…".into())).collect()
}

fn statement(text: &str, item: &Item) -> String {
    let separator = if item.kind == ItemKind::Declaration { ": " } else { " " };
    format!("{}{separator}{}", one_line(item.head.of(text)), one_line(item.value.of(text))).trim_end().to_owned()
}
