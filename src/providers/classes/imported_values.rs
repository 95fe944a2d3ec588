//! In `@value button as base from './a.css'`, the key `base` stands for a class of the other module.

use super::mention::{Classes, Namespace};
use super::symbol::Rule;
use super::{ranking, resolve};
use crate::providers::mentions;
use crate::stylesheets::table::NameKind;
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::Snapshot;

/// The rules of the class that one of `rules` imports, or else `rules` themselves.
pub fn followed(ws: &Snapshot, rules: Vec<Rule>) -> Vec<Rule> {
    let imported_by_any = |rules: &[Rule]| rules.iter().find_map(|rule| imported_by(ws, rule));
    let chain = std::iter::successors(imported_by_any(&rules), |next| imported_by_any(next));
    let is_class = |found: &Vec<Rule>| found.first().is_some_and(|rule| rule.definition().kind == NameKind::Class);
    chain.take(CHAIN_DEPTH).last().filter(is_class).unwrap_or(rules)
}

fn imported_by(ws: &Snapshot, rule: &Rule) -> Option<Vec<Rule>> {
    let place = (rule.definition().kind == NameKind::Value).then(|| rule.table.location(rule.definition()))?;
    let (all, document) = (mentions::<Classes>(ws, &place.file), ws.document(&place.file)?);
    let original = all.iter().filter(|it| matches!(it.data.namespace, Namespace::Keys(_))).find(|mention| {
        let between = document.text().get(mention.span.end as usize..place.span.start as usize);
        mention.span == place.span || between.is_some_and(|text| text.trim() == "as")
    })?;
    let symbols = resolve::resolve(ws, &place.file, original);
    Some(symbols.iter().flat_map(|symbol| ranking::rules_of(ws, &place.file, symbol)).collect())
}
