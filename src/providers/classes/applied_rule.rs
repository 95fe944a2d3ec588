//! A rule as the browser gets it: its complete selectors, the at-rules around it, and its declarations.

use super::symbol::Rule;
use crate::syntax::sheet::{Item, ItemKind, Sheet, escape_name};
use crate::text::one_line;
use crate::workspace::Snapshot;

const MOST_DECLARATIONS: usize = 40;

#[derive(Default)]
pub struct AppliedRule {
    /// The outermost comes first.
    pub at_rules: Vec<String>,
    pub selectors: Vec<String>,
    /// One line for each statement in the rule, or the statement itself if it has no block.
    pub body: Vec<String>,
    /// Whether an at-rule such as `@media` decides if the rule applies.
    is_conditional: bool,
}

/// How much a rule is about one class and nothing else. The plainest is the smallest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plainness {
    /// `.badge {}`
    Alone,
    /// `.badge, .chip {}`
    InList,
    /// `.badge:hover {}`, `.row .badge {}`, or any rule inside `@media`.
    Qualified,
}

impl AppliedRule {
    pub fn of(ws: &Snapshot, rule: &Rule) -> Option<Self> {
        let frames: Vec<_> = rule.table.frames(rule.definition()).collect();
        let mut applied = Self::default();
        for (depth, (file, frame)) in frames.iter().enumerate().rev() {
            let document = ws.document(file)?;
            let (text, sheet) = (document.text(), document.sheets().get(frame.sheet as usize)?);
            let item = sheet.items.get(frame.item as usize)?;
            if depth == 0 && !item.has_block {
                return Some(Self { body: vec![format!("{};", statement(text, item))], ..Self::default() });
            }
            applied.selectors = sheet.nest(text, item, applied.selectors);
            if let Some(keyword) = item.keyword(text).filter(|it| it != "at-root" && it != "nest") {
                applied.at_rules.push(statement(text, item));
                applied.is_conditional |= keyword != "layer";
            }
            if depth == 0 {
                applied.body = contents(text, sheet, frame.item as usize);
            }
        }
        Some(applied)
    }
}

pub fn plainness(ws: &Snapshot, rule: &Rule) -> Plainness {
    let Some((name, applied)) = rule.definition().name.as_exact().zip(AppliedRule::of(ws, rule)) else {
        return Plainness::Qualified;
    };
    let name = escape_name(name);
    let plain = [format!(".{name}"), format!("#{name}"), format!(":local(.{name})"), format!(":local .{name}")];
    if applied.is_conditional || !applied.selectors.iter().any(|selector| plain.contains(selector)) {
        return Plainness::Qualified;
    }
    // In `.badge, .badge:visited {}`, every selector is still about the one class.
    let is_about_it = |selector: &String| {
        let rest = plain.iter().find_map(|start| selector.strip_prefix(start));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([':', '.', '[']))
    };
    if applied.selectors.iter().all(is_about_it) { Plainness::Alone } else { Plainness::InList }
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
