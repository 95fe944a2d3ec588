use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::global::sheets::{GlobalSheet, Globals};
use super::mention::{Classes, Fragment, Mention, Name, NameForm, Namespace};
use super::modules::{keys, owners};
use super::sheets::module_status::module_status;
use super::sheets::unit::Unit;
use super::symbol::Rule;
use super::{describe, name_edits, neighbours, resolve, utilities};
use crate::providers::{Completion, Icon, mention_at};
use crate::stylesheets::table::{Definition, NameKind, NameTable};
use crate::syntax::script::{Kind, NodeId};
use crate::syntax::sheet::escape_name;
use crate::text::{Snippet, Span, TextEdit};
use crate::workspace::{FilePath, Snapshot};

type Offered = Box<dyn Fn(&Definition) -> bool>;

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let mention = mention_at::<Classes>(ws, file, marker.start)?;
    let document = ws.document(file)?;
    // Where an argument of a bound function starts, a class comes with its quotes.
    let is_argument = |id: &NodeId| {
        document.script().node(*id).kind() == Kind::Identifier && matches!(mention.data.namespace, Namespace::Bound(_))
    };
    let quote = match &mention.data.name {
        Name::Written(_) => None,
        Name::Computed(parts) => match &parts[..] {
            [Fragment::Value(id)] if is_argument(id) => {
                Some(name_edits::quote_for(&document, document.script().node(*id)))
            }
            _ => return None,
        },
    };
    let mut items = Vec::new();
    let mut seen = FxHashSet::default();
    for (rank, table, is_offered) in tables(ws, file, &mention) {
        for definition in table.definitions.iter().filter(|definition| is_offered(definition)) {
            let Some(name) = definition.name.as_exact().filter(|name| seen.insert((*name).clone())) else { continue };
            if neighbours::is_offered(ws, file, &mention, definition.kind, &table.location(definition)) {
                continue;
            }
            let Some(name) = &keys::to_write(ws, file, &mention, name).map(SmolStr::from) else { continue };
            let edit = match mention.data.form {
                _ if quote.is_some() => {
                    quote.map(|quote| TextEdit::replace(mention.span, format!("{quote}{name}{quote}")))
                }
                NameForm::Css => Some(TextEdit::replace(mention.span, escape_name(name))),
                NameForm::Key(key) if document.script().node(key).string_value().is_none() => {
                    name_edits::complete(&document, &mention, name)
                }
                _ => Some(TextEdit::replace(mention.span, name.as_str())),
            };
            let Some(TextEdit { span, text }) = edit else { continue };
            let kind = if definition.kind == NameKind::Value { Icon::Constant } else { Icon::Class };
            // An editor matches what stands between the start of the edit and the cursor.
            let lead = span.to(Span::empty(mention.span.start)).of(document.text());
            let filter = (!lead.is_empty()).then(|| format!("{lead}{name}"));
            let item =
                Completion { text: Snippet::new().text(&text), filter, rank, ..Completion::new(name, kind, span) };
            let (table, name, kind) = (table.clone(), definition.name.clone(), definition.kind);
            items.push(item.documented(move |ws| {
                let rules = table.named(&name).filter(|definition| definition.kind == kind);
                describe::rules(ws, &rules.map(|definition| Rule::new(&table, definition)).collect::<Vec<_>>())
            }));
        }
    }
    Some(items)
}

/// Each table to offer from, with its rank and what it offers.
fn tables(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<(u16, Arc<NameTable>, Offered)> {
    let from = |rank, table, is_offered: Offered| (rank, table, is_offered);
    match mention.data.namespace {
        Namespace::Selector | Namespace::Page(NameKind::Tag) => Vec::new(),
        Namespace::Keys(_) | Namespace::Bound(_) => {
            let modules = owners::modules_of(ws, file, mention).unwrap_or_default();
            modules.found().iter().map(|unit| from(0, unit.table(ws), Box::new(Definition::is_key))).collect()
        }
        Namespace::Sheet { kind, .. } => {
            let status = module_status(ws, file);
            let own = status
                .hosts
                .iter()
                .map(|host| from(0, host.unit.table(ws), Box::new(move |definition| definition.kind == kind)));
            let globals = (kind == NameKind::Keyframes && resolve::sees_global_keyframes(ws, file))
                .then(|| Globals::seen_from(ws, file));
            let sheets = globals.iter().flat_map(|globals| globals.tiers().concat());
            own.chain(sheets.map(|sheet| from(1, sheet.table.clone(), Box::new(move |found| sheet.shows(found, kind)))))
                .collect()
        }
        Namespace::Utility { is_applied } => {
            let takes_any_class = !is_applied || utilities::applies_any_class(ws, file);
            let offer = |sheet: GlobalSheet| {
                let is_own = sheet.unit.file == *file;
                let table = sheet.table.clone();
                let is_in_sight =
                    move |it: &Definition| is_own && it.kind == NameKind::Class || sheet.shows(it, NameKind::Class);
                from(0, table, Box::new(move |found| is_in_sight(found) && (takes_any_class || found.is_utility)))
            };
            // Tailwind's own server offers the utilities of packages.
            let sheets = Globals::seen_from(ws, file).tiers().concat();
            sheets.into_iter().filter(|sheet| !sheet.unit.file.is_in_dependency()).map(offer).collect()
        }
        Namespace::Page(kind) => {
            let own = |unit: Unit| from(0, unit.table(ws), Box::new(move |definition| definition.kind == kind));
            let mut tables: Vec<_> = Unit::scoped_for(ws, file).into_iter().map(own).collect();
            for (rank, sheets) in (0..).zip(Globals::seen_from(ws, file).tiers()) {
                let offer = |sheet: GlobalSheet| {
                    from(rank, sheet.table.clone(), Box::new(move |found| sheet.shows(found, kind)))
                };
                tables.extend(sheets.iter().cloned().map(offer));
            }
            tables
        }
    }
}
