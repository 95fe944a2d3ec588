//! Shows a rule as it applies: its complete selector, the at-rules around it, and its declarations.

use rustc_hash::FxHashSet;

use super::applied_rule::AppliedRule;
use super::symbol::Rule;
use crate::stylesheets::table::NameKind;
use crate::syntax::sheet::escape_name;
use crate::text::Markdown;
use crate::workspace::Snapshot;

/// So many rules are shown with their declarations. Each further one gets a line with its selector.
const MOST_RULES: usize = 5;
/// A framework's stylesheet may have hundreds of rules for one class.
const MOST_LINES: usize = 50;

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
    let mut rules = first.into_iter().chain(further);
    for (index, rule) in rules.by_ref().take(MOST_RULES + MOST_LINES).enumerate() {
        let Some(applied) = AppliedRule::of(ws, rule) else { continue };
        let headings = headings(rule, &applied);
        if index < MOST_RULES {
            shown.code_block("scss", &as_css(&headings, &applied.body));
        } else {
            shown.paragraph().code(&headings.join(" ")).text(" ");
        }
        ws.link_to_line(&rule.table.location(rule.definition()), &mut shown);
    }
    let more = rules.count();
    if more > 0 {
        shown.paragraph().text(&format!("and {more} more"));
    }
    shown
}

/// What stands before each opening brace, the outermost first.
fn headings(rule: &Rule, applied: &AppliedRule) -> Vec<String> {
    let (definition, mut headings) = (rule.definition(), applied.at_rules.clone());
    if definition.kind == NameKind::Keyframes || applied.selectors.is_empty() {
        return headings;
    }
    let name = definition.name.as_exact().map(|name| escape_name(name)).unwrap_or_default();
    let mut selectors = applied.selectors.clone();
    // A long list is mostly about other classes.
    if selectors.len() > MOST_RULES && selectors.iter().any(|selector| selector.contains(&name)) {
        selectors.retain(|selector| selector.contains(&name));
    }
    headings.push(selectors.join(", "));
    headings
}

fn as_css(headings: &[String], body: &[String]) -> String {
    let indented = |depth: usize, line: &str| format!("{}{line}", "  ".repeat(depth));
    let opening = headings.iter().enumerate().map(|(depth, heading)| indented(depth, &format!("{heading} {{")));
    let body = body.iter().map(|line| indented(headings.len(), line));
    let closing = (0..headings.len()).rev().map(|depth| indented(depth, "}"));
    opening.chain(body).chain(closing).collect::<Vec<_>>().join("\n")
}
