//! The places that may use a local class with no mention to show for it, or none that can be rewritten.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::resolve::{self, ClassSymbol};
use super::sheets::module_status::module_status;
use super::sheets::{Block, NameKind, Unit};
use super::uses::{Fragment, Name, Namespace, key_mentions};
use super::{Classes, Mention, scoped, unexplained, values};
use crate::project::loaded_sheets::{self, ImportKind};
use crate::project::{Sources, pattern_imports};
use crate::providers::mentions;
use crate::semantics::{Expr, Linker};
use crate::syntax::Language;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::text::names::{NamePattern, words};
use crate::workspace::{Claim, FilePath, Gap, Known, Snapshot, Why};

/// The mentions of a module's keys, from each file that imports or holds it.
type Reach = Arc<Known<(FilePath, Mention)>>;

/// The files that can reach the local names of a unit.
pub fn users(ws: &Snapshot, unit: &Unit) -> Known<FilePath> {
    let mut files = Known::all(unit.table(ws).files.clone());
    if unit.block == Block::Plain {
        files.add(Sources.importers(ws, std::slice::from_ref(&unit.file)).map(|import| import.importer));
    }
    if unit.block == Block::Scoped {
        files.add(scoped::templates(ws, unit));
    }
    files.found.extend(reach(ws, unit).iter().flat_map(|reach| &reach.found).map(|(file, _)| file.clone()));
    files
}

pub fn find(ws: &Snapshot, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let mut units: Vec<&Unit> = symbols.iter().filter_map(ClassSymbol::unit).collect();
    units.sort();
    units.dedup();
    let mut gaps = Vec::new();
    for unit in &units {
        let own = symbols.iter().filter(|symbol| symbol.unit() == Some(unit));
        let names: Vec<&str> = own.filter_map(|symbol| symbol.name().as_exact()).map(|name| name.as_str()).collect();
        gaps.extend(of_unit(ws, unit, &names));
    }
    if !units.iter().any(|unit| has_users(ws, unit)) {
        gaps.extend(units.first().map(|unit| unimported(unit)));
    }
    gaps
}

/// Those that hide more than a name or two.
pub fn wide_gaps(ws: &Snapshot, unit: &Unit) -> Vec<Gap> {
    let mut gaps = users(ws, unit).gaps;
    gaps.extend(of_unit(ws, unit, &[]).into_iter().filter(|gap| gap.may_hide.is_any()));
    gaps.extend((!has_users(ws, unit)).then(|| unimported(unit)));
    gaps
}

fn has_users(ws: &Snapshot, unit: &Unit) -> bool {
    module_status(ws, &unit.file).hosts.iter().any(|host| host.has_users && host.unit == *unit)
}

fn unimported(unit: &Unit) -> Gap {
    Gap::new(unit.file.at(Span::default()), Why::Unimported).without_spellings()
}

fn reach(ws: &Snapshot, unit: &Unit) -> Vec<Reach> {
    match &unit.block {
        Block::Scoped => Vec::new(),
        Block::Module(name) => vec![ws.memo_with(&unit.file, name, |ws, file, name| {
            key_mentions(ws, file, &Unit { file: file.clone(), block: Block::Module(name.into()) })
        })],
        Block::Plain => {
            let imports = Sources.importers(ws, std::slice::from_ref(&unit.file)).found;
            let takes_object = |importer: &FilePath| {
                importer.language().has_script()
                    && loaded_sheets::direct(ws, importer).kinds_of(&unit.file).any(|kind| kind == ImportKind::Module)
            };
            imports
                .par_iter()
                .map(|import| &import.importer)
                .filter(|it| takes_object(it))
                .map(|it| reach_from(ws, it, &unit.file))
                .collect()
        }
    }
}

pub fn reach_from(ws: &Snapshot, importer: &FilePath, sheet: &FilePath) -> Reach {
    ws.memo_with(importer, &sheet.to_string(), |ws, importer, sheet| {
        key_mentions(ws, importer, &Unit::of_file(&FilePath::new(sheet)))
    })
}

fn of_unit(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let reach = reach(ws, unit);
    let mut gaps: Vec<Gap> = reach.iter().flat_map(|reach| reach.gaps.iter().cloned()).collect();
    let templates = if unit.block == Block::Scoped { scoped::templates(ws, unit).found } else { Vec::new() };
    let on_page: Vec<_> = templates.iter().map(|file| (file, mentions::<Classes>(ws, file))).collect();
    let on_page = on_page.iter().flat_map(|(file, mentions)| mentions.iter().map(move |mention| (*file, mention)));
    let on_page = on_page.filter(|(_, mention)| matches!(mention.data.namespace, Namespace::Page(NameKind::Class)));
    let keys = reach.iter().flat_map(|reach| &reach.found).map(|(file, mention)| (file, mention));
    let mut has_unknown_callers = false;
    for (file, mention) in keys.chain(on_page) {
        let mut own = match &mention.data.name {
            Name::Written(_) if unit.block == Block::Scoped => continue,
            Name::Written(name) => unconfirmed(ws, unit, file, mention, name),
            Name::Computed(fragments) => {
                let Known { found, gaps } = values::names(&mut values::evaluator(ws), file, mention);
                let computed = |name: &str| Gap::new(file.at(mention.span), Why::ComputedKey).hiding_name(name);
                let gaps = found.iter().flat_map(|names| names.split_whitespace()).map(computed).chain(gaps);
                let gaps =
                    gaps.flat_map(|gap| if unit.block == Block::Scoped { as_class_list(&gap) } else { vec![gap] });
                // A rename finds `card--${size}` as a mention, and rewrites it or says why not.
                let has_stem = matches!(fragments.first(), Some(Fragment::Text(_)))
                    && (unit.block == Block::Scoped || unconfirmed(ws, unit, file, mention, "").is_empty());
                gaps.map(|gap| if has_stem && !gap.may_hide.is_any() { gap.without_spellings() } else { gap }).collect()
            }
        };
        // A prop such as `className` holds finished classes, which are ours only if some string spells one.
        if values::is_class_prop(ws, file, mention) {
            let open: Vec<Gap> = own.extract_if(.., |gap| gap.may_hide.is_any()).collect();
            has_unknown_callers |= !open.is_empty();
            // In a template, `statusClass` is as likely to be the component's own.
            let is_callers = |name: &str| ["class", "className"].contains(&name);
            let may_be_own = unit.block == Block::Scoped
                && ws.document(file).is_some_and(|it| !is_callers(mention.span.of(it.text())));
            own.extend(open.into_iter().filter(|_| may_be_own).map(Gap::without_spellings));
        }
        gaps.extend(own.into_iter().flat_map(|gap| as_defined(ws, unit, file, gap)));
    }
    let open: Vec<&str> =
        names.iter().copied().filter(|name| Claim::Renameable.obstacle(name, &gaps).is_none()).collect();
    if has_unknown_callers {
        gaps.extend(given_as_class(ws, &unit.file, &open));
    }
    if !open.is_empty() {
        gaps.extend(unexplained::find(ws, unit, &users(ws, unit).sorted().found, &open));
    }
    if unit.block == Block::Plain {
        gaps.extend(pattern_imports::loading(ws, &unit.file).into_iter().map(|call| Gap::new(call, Why::Escapes)));
    }
    if unit.block == Block::Scoped {
        gaps.extend(scoped::untracked_uses(ws, unit, &open));
    } else {
        gaps.extend(borrowed(ws, unit, &open));
    }
    gaps
}

/// An attribute holds a list. In `class="tab${more}"`, what follows may bring its own space.
fn as_class_list(gap: &Gap) -> Vec<Gap> {
    let is_open = |word: &NamePattern| {
        word.as_exact().is_none() && word.pieces().next().is_some_and(|stem| stem.ends_with(char::is_alphanumeric))
    };
    gap.may_hide
        .words()
        .map(|word| gap.clone().hiding(if is_open(&word) { NamePattern::any() } else { word }))
        .collect()
}

/// A key that the module is seen to reach must be a mention of its file, and of nothing unknown besides.
fn unconfirmed(ws: &Snapshot, unit: &Unit, file: &FilePath, reached: &Mention, name: &str) -> Vec<Gap> {
    let own = mentions::<Classes>(ws, file);
    let at_span = &own[own.partition_point(|it| it.span < reached.span)..];
    let modules =
        at_span.iter().take_while(|it| it.span == reached.span).filter_map(|it| resolve::modules(ws, file, it));
    let is_sure =
        modules.filter(|it| it.found.contains(unit)).any(|it| Claim::Renameable.obstacle(name, &it.gaps).is_none());
    Vec::from_iter((!is_sure).then(|| Gap::new(file.at(reached.span), Why::Unexplained).hiding_name(name)))
}

/// A gap by the names that the sheet has, which a script may spell in camel case.
fn as_defined(ws: &Snapshot, unit: &Unit, file: &FilePath, gap: Gap) -> Vec<Gap> {
    if gap.may_hide.is_any() {
        return vec![gap];
    }
    let symbols = resolve::keys(ws, file, std::slice::from_ref(unit), &gap.may_hide);
    let names: FxHashSet<&NamePattern> = symbols.iter().map(ClassSymbol::name).collect();
    names.into_iter().map(|name| gap.clone().hiding(name.clone())).collect()
}

/// The strings that hand one of the names to some component as a class: `<Tab className="wide" />`.
fn given_as_class(ws: &Snapshot, from: &FilePath, names: &[&str]) -> Vec<Gap> {
    let is_given = |string: &Expr| {
        let node = string.node();
        // A key is a class only in what `classnames` is given.
        let is_class = node.field() != Field::Key && node.kind() != Kind::ShorthandPropertyIdentifier
            || node.ancestors().find(|outer| outer.kind() == Kind::Object).and_then(Node::passed_to).is_some();
        let holders =
            node.ancestors().take_while(|outer| !outer.kind().is_function() && outer.kind() != Kind::JsxElement);
        let mut named = holders.filter(|outer| {
            matches!(
                outer.kind(),
                Kind::JsxAttribute | Kind::Pair | Kind::VariableDeclarator | Kind::AssignmentExpression
            ) && outer.first_child().is_some_and(|name| values::is_class_word(name.text()))
        });
        // What is given to a component that can be told has been found from that component.
        let has_known_receiver = |holder: Node<'_>| {
            let tag = holder.of_kind(Kind::JsxAttribute).and_then(Node::parent);
            let components = tag.map(|tag| values::evaluator(ws).callees(&string.with(tag)));
            components.is_some_and(|it| {
                it.is_sure() && it.found.iter().all(|it| it.as_external().is_none_or(|it| it.call().is_none()))
            })
        };
        is_class && named.any(|holder| !has_known_receiver(holder))
    };
    let in_file = |file: &FilePath| {
        let Some(document) = ws.document(file) else { return Vec::new() };
        let given = document.script().nodes().filter(|node| is_string_or_key(*node));
        let spans =
            given.flat_map(|node| spellings(document.text(), node.name_span(), names).map(move |span| (node, span)));
        let mentions = mentions::<Classes>(ws, file);
        let is_own_key = |span: Span| {
            let at_span = mentions.iter().filter(|mention| mention.span == span);
            at_span.flat_map(|mention| resolve::resolve(ws, file, mention)).any(|symbol| symbol.unit().is_some())
        };
        let text = document.text();
        let components = document
            .markup()
            .elements
            .iter()
            .filter(|it| it.name.of(text).contains(|c: char| c.is_uppercase() || c == '-'));
        let attributes = components.flat_map(|it| &it.attributes).filter(|it| values::is_class_word(it.name.of(text)));
        let in_templates =
            attributes.filter_map(|it| it.value.as_ref()).flat_map(|value| spellings(text, value.span, names));
        let gap = |span: Span| Gap::new(file.at(span), Why::Unexplained).hiding_name(span.of(document.text()));
        spans
            .filter(|(node, span)| is_given(&Expr::root(file, &document).with(*node)) && !is_own_key(*span))
            .map(|(_, span)| span)
            .chain(in_templates)
            .map(gap)
            .collect()
    };
    ws.search(from, names, Language::has_script).found.par_iter().flat_map_iter(in_file).collect()
}

/// Less's `@import (reference)` lends a class as a mixin without making it the importer's.
fn borrowed(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let names: FxHashSet<&str> = names.iter().copied().collect();
    let in_file = |file: &FilePath| {
        let mentions = mentions::<Classes>(ws, file);
        let calls = mentions.iter().filter_map(|call| {
            let Name::Written(name) = &call.data.name else { return None };
            let is_borrowed = matches!(call.data.namespace, Namespace::Sheet { kind: NameKind::Class, .. })
                && names.contains(&name[..])
                && resolve::resolve(ws, file, call).is_empty();
            is_borrowed.then(|| Gap::new(file.at(call.span), Why::Unexplained).hiding_name(name))
        });
        calls.collect::<Vec<_>>()
    };
    module_status(ws, &unit.file).hosts.iter().flat_map(|host| in_file(&host.unit.file)).collect()
}

pub fn is_string_or_key(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::String | Kind::TemplateString) && node.field() != Field::Source
        || node.kind() == Kind::ShorthandPropertyIdentifier
        || node.parent_as(Kind::Pair, Field::Key).is_some()
}

fn spellings<'a>(text: &'a str, within: Span, names: &'a [&str]) -> impl Iterator<Item = Span> {
    words(within.of(text)).filter(move |word| names.contains(word)).map(|word| Span::locate(text, word))
}
