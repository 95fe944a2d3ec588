//! The mentions of a file in a user's language: names, and the locals that some of them stand for.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::findings::OutlineFindings;
use super::nesting::Nesting;
use crate::providers::{Mention, Role};
use crate::text::Span;

#[derive(Clone, Debug)]
pub enum NameMention {
    /// A local, known by where it is declared.
    Local(Span),
    Name(SmolStr),
    /// A name that belongs to something else, as the one after a dot does.
    Member(SmolStr),
}

pub fn mentions(text: &str, mut found: OutlineFindings) -> Vec<Mention<NameMention>> {
    let scopes = Nesting::of_unsorted(found.scopes.clone());
    let symbols: FxHashMap<Span, Span> = found.take_symbols().iter().map(|it| (it.name_span, it.span)).collect();
    let file = Span::new(0, text.len());
    let mut locals = FxHashMap::<(Span, &str), Vec<Span>>::default();
    found.locals.sort();
    for &name in &found.locals {
        // A function's name belongs to the scope around the function.
        let declared = symbols.get(&name).copied().unwrap_or(name);
        locals.entry((scopes.around(declared).next().unwrap_or(file), name.of(text))).or_default().push(name);
    }
    let local_for = |name: Span| {
        let visible = || scopes.around(name).chain([file]).filter_map(|scope| locals.get(&(scope, name.of(text))));
        let latest = |all: &Vec<Span>| all[..all.partition_point(|local| *local < name)].last().copied();
        // Some languages let a name be used above its declaration.
        visible().find_map(latest).or_else(|| visible().next()?.first().copied())
    };

    let named = |span: Span| NameMention::Name(span.of(text).into());
    let own = found.locals.iter().map(|&span| (span, Role::Declaration, NameMention::Local(span)));
    let declared = symbols.keys().map(|&span| (span, Role::Declaration, named(span)));
    let members = found.members.iter().map(|&span| (span, Role::Use, NameMention::Member(span.of(text).into())));
    let references =
        found.references.iter().map(|&span| (span, Role::Use, local_for(span).map_or(named(span), NameMention::Local)));
    let mut seen = FxHashSet::default();
    let all = own.chain(declared).chain(members).chain(references).filter(|(span, ..)| seen.insert(*span));
    all.map(|(span, role, data)| Mention { span, role, data }).collect()
}
