//! The rules of the page that may match a class without naming it.

use smol_str::SmolStr;

use crate::project::is_url;
use crate::providers::classes::global::sheets::{GlobalRule, Globals};
use crate::providers::classes::scoped::sites;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::symbol::ClassSymbol;
use crate::providers::classes::{users, values};
use crate::providers::text_search;
use crate::stylesheets::table::NameKind;
use crate::syntax::Language;
use crate::syntax::sheet::{ItemKind, Token};
use crate::syntax::specifiers::names_a_sheet;
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub fn find(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for symbol in symbols {
        // The key of a module is not the name that reaches the page.
        let (ClassSymbol::Scoped { kind: NameKind::Class, name, .. }
        | ClassSymbol::Global { kind: NameKind::Class, name }) = symbol
        else {
            continue;
        };
        let Some(written) = name.as_exact() else { continue };
        let mut templates = symbol.unit().map_or(vec![from.clone()], |unit| users::templates(ws, unit).ignoring_gaps());
        templates.retain(|template| symbol.unit().is_none() || sites::sets(ws, template, written));
        for template in &templates {
            let globals = Globals::seen_from(ws, template);
            let own = [
                built_by_loop(ws, &globals, name),
                by_attribute(ws, &globals, written),
                unreadable(ws, &globals, template, written),
            ];
            gaps.extend(own.into_iter().flatten().map(|gap| gap.hiding_name(written)));
        }
    }
    gaps
}

/// `.text-#{$tone}` may be a rule for `text-danger`, if the stylesheets of that rule have the word `danger`.
fn built_by_loop(ws: &Snapshot, globals: &Globals, name: &NamePattern) -> Option<Gap> {
    let found = globals.look_up(NameKind::Class, name);
    let may_make_it = |(table, rule): &&GlobalRule<'_>| {
        let has_word = |word: &str| {
            word.bytes().all(|it| it.is_ascii_digit())
                || text_search::first_place_in(ws, &table.files, word, |_| true).is_some()
        };
        rule.name.as_exact().is_none() && name.as_exact().and_then(|name| rule.name.filling(name)).is_some_and(has_word)
    };
    let (table, rule) = found.iter().find(may_make_it)?;
    Some(Gap::new(table.location(rule), Why::Elsewhere("this global rule may be for the class too")))
}

/// `[class^="icon-"]`
fn by_attribute(ws: &Snapshot, globals: &Globals, name: &str) -> Option<Gap> {
    let sheets = globals.tiers().into_iter().flatten().filter(|sheet| !sheet.is_private);
    sheets.flat_map(|sheet| &sheet.table.files).find_map(|file| {
        let tests = ws.memo(file, attribute_tests);
        let (_, span) = tests.iter().find(|(pattern, _)| pattern.matches(name))?;
        Some(Gap::new(file.at(*span), Why::Elsewhere("this selector matches a part of the name")))
    })
}

fn attribute_tests(ws: &Snapshot, file: &FilePath) -> Vec<(NamePattern, Span)> {
    let Some(document) = ws.may_hold(file, &["[class"]).then(|| ws.document(file)).flatten() else { return Vec::new() };
    let (text, any, mut tests) = (document.text(), NamePattern::any(), Vec::new());
    for sheet in document.sheets() {
        for rule in sheet.items.iter().filter(|item| item.kind == ItemKind::Rule) {
            let tokens: Vec<Token> = sheet.tokens(text, rule.head).collect();
            for run in
                tokens.windows(5).filter(|run| run[0].is(b'[') && run[1].span.of(text) == "class" && run[3].is(b'='))
            {
                let written = run[4].content().of(text);
                let part = NamePattern::exact(written.trim());
                let pattern = match run[2].span.of(text) {
                    "~" => part,
                    "$" => any.then(&part),
                    "*" if !written.starts_with(' ') => any.then(&part).then(&any),
                    _ => part.then(&any),
                };
                tests.extend((!pattern.is_any()).then_some((pattern, run[4].span)));
            }
        }
    }
    tests
}

/// A stylesheet that cannot be read is likely to have `btn`, if `btn` stands beside a `btn-primary` that has no rule in
/// sight. One that the whole page loads from a CDN may have any common word.
fn unreadable(ws: &Snapshot, globals: &Globals, template: &FilePath, name: &str) -> Option<Gap> {
    let has_unknown_variant = || {
        let is_variant = |class: &&SmolStr| class.strip_prefix(name).is_some_and(|rest| rest.starts_with('-'));
        let (sites, own) = (sites::of(ws, template), Unit::scoped_for(ws, template));
        let has_rule = |class: &NamePattern| {
            !globals.look_up(NameKind::Class, class).is_empty()
                || own.iter().any(|unit| unit.table(ws).named(class).next().is_some())
        };
        let tags: Vec<_> =
            sites.iter().filter(|site| site.name == NamePattern::exact(name)).filter_map(|site| site.tag).collect();
        let beside = sites.iter().filter(|site| site.tag.is_some_and(|tag| tags.contains(&tag)));
        beside.filter(|site| site.name.as_exact().filter(is_variant).is_some()).any(|site| !has_rule(&site.name))
    };
    let is_from_cdn = |gap: &&Gap| {
        let Some(document) = ws.document(&gap.at.file) else { return false };
        // A component's `<link>` is only there while that component is shown.
        let is_on_every_page =
            matches!(gap.at.file.language(), Language::Sheet(_)) || gap.at.file.name().ends_with(".html");
        let address = gap.at.span.of(document.text());
        is_url(address) && names_a_sheet(address) && (is_on_every_page || gap.at.file == *template)
    };
    let unread = || globals.gaps().iter().filter(|gap| gap.why == Why::Unresolved);
    let from_cdn = unread().find(is_from_cdn).filter(|_| !values::is_distinctive(name));
    let sheet = from_cdn.or_else(|| unread().next().filter(|_| has_unknown_variant()))?;
    Some(Gap::new(
        sheet.at.clone(),
        Why::Elsewhere("this stylesheet cannot be read, and may have a rule for the class"),
    ))
}
