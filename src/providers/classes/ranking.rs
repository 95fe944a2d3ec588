//! The order in which a name's rules are given.

use rustc_hash::FxHashSet;

use super::applied_rule::{Plainness, plainness};
use super::mention::{Classes, Mention, Name, Namespace};
use super::symbol::{ClassSymbol, Rule};
use crate::project::without_extension;
use crate::providers::mentions;
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::NameKind;
use crate::syntax::sheet::selector::{Part, PartKind};
use crate::workspace::{FilePath, Snapshot};

/// The rules of one symbol. A module's key has its plainest rule first, and the rules in which it is only
/// an ancestor are left out if any other styles it.
pub fn rules_of(ws: &Snapshot, from: &FilePath, symbol: &ClassSymbol) -> Vec<Rule> {
    let mut rules = symbol.targets(ws, from);
    if !matches!(symbol, ClassSymbol::Key { .. }) || rules.len() < 2 {
        return rules;
    }
    if rules.iter().any(|rule| rule.definition().is_subject) {
        rules.retain(|rule| rule.definition().is_subject);
    }
    rules.sort_by_cached_key(|rule| plainness(ws, rule));
    rules
}

/// Whether the first rule is plainer than all others, as `.badge` is beside `.badge:hover`.
pub fn starts_with_main_rule(ws: &Snapshot, rules: &[Rule]) -> bool {
    let Some((first, others)) = rules.split_first() else { return false };
    let next = others.iter().find(|other| !other.is_in_same_statement(first));
    plainness(ws, first) < next.map_or(Plainness::Qualified, |next| plainness(ws, next))
}

/// `rules` come nearest first. Each rule is kept once, and copies and rules that cannot match go last.
pub fn ranked(ws: &Snapshot, file: &FilePath, mention: &Mention, mut rules: Vec<Rule>) -> Vec<Rule> {
    let mut seen = FxHashSet::default();
    rules.retain(|rule| {
        let statement =
            rule.table.frames(rule.definition()).next().map(|(file, frame)| (file.clone(), frame.sheet, frame.item));
        seen.insert((statement, rule.definition().name.clone()))
    });
    if rules.len() > 1 {
        let element = WrittenElement::of(ws, file, mention);
        let files: FxHashSet<FilePath> = rules.iter().map(|rule| rule.table.location(rule.definition()).file).collect();
        rules.sort_by_cached_key(|rule| {
            let cannot_match = element.as_ref().is_some_and(|element| element.lacks_what_it_needs(ws, rule));
            (is_copy(&rule.table.location(rule.definition()).file, &files), cannot_match)
        });
    }
    rules
}

/// A minified stylesheet, or `site.css` where `site.scss` has the rule too.
fn is_copy(file: &FilePath, others: &FxHashSet<FilePath>) -> bool {
    let is_source = |other: &FilePath| {
        without_extension(other.name()) == without_extension(file.name())
            && !other.name().ends_with(".css")
            && !other.language().has_script()
    };
    file.name().contains(".min.") || file.name().ends_with(".css") && others.iter().any(is_source)
}

/// An element whose classes are all written out.
struct WrittenElement {
    /// `None` for a component, which may render any tag.
    tag: Option<String>,
    classes: Vec<String>,
}

impl WrittenElement {
    fn of(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<Self> {
        let is_class = |mention: &Mention| matches!(mention.data.namespace, Namespace::Page(NameKind::Class));
        let document = ws.document(file).filter(|_| is_class(mention))?;
        let element =
            document.elements().filter(|it| it.open_tag.contains(mention.span)).min_by_key(|it| it.open_tag.len())?;
        let all = mentions::<Classes>(ws, file);
        let own = all.iter().filter(|it| is_class(it) && element.open_tag.contains(it.span));
        let classes = own.map(|it| if let Name::Written(name) = &it.data.name { Some(name.to_string()) } else { None });
        let tag = element.name.of(document.text());
        let tag = (!tag.contains(|c: char| c.is_uppercase() || matches!(c, '-' | '.'))).then(|| tag.to_owned());
        Some(Self { tag, classes: classes.collect::<Option<_>>()? })
    }

    /// Whether the class is only an ancestor in the rule, or stands with a tag or a class that is not here.
    fn lacks_what_it_needs(&self, ws: &Snapshot, rule: &Rule) -> bool {
        let definition = rule.definition();
        let lacks = || {
            let (file, frame) = rule.table.frames(definition).next()?;
            let document = ws.document(file)?;
            let (text, sheet) = (document.text(), document.sheets().get(frame.sheet as usize)?);
            let selectors = Statement::new(text, sheet, sheet.items.get(frame.item as usize)?).selectors();
            let selector = selectors.iter().find(|selector| selector.span.contains(definition.span))?;
            // What stands in `:is()` is one choice of several.
            let is_plain = !selector.span.of(text).contains('(');
            let is_lacking = |part: &Part| match part.kind {
                PartKind::Class => {
                    part.name != definition.span && !self.classes.iter().any(|own| own == part.name.of(text))
                }
                PartKind::Tag => self.tag.as_ref().is_some_and(|own| !own.eq_ignore_ascii_case(part.name.of(text))),
                _ => false,
            };
            Some(is_plain && selector.parts.iter().filter(|part| part.is_subject).any(is_lacking))
        };
        definition.is_subject && lacks() == Some(true)
    }
}
