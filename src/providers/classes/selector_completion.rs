//! After the dot of a selector, offers the classes that the markup of the stylesheet has and that have no rule there.

use super::mention::{Classes, Mention, Name, Namespace};
use super::modules::owners;
use super::sheets::module_status::module_status;
use super::{users, utilities};
use crate::project::loaded_sheets;
use crate::providers::{Completion, Icon, mention_at, mentions};
use crate::stylesheets::table::{Block, NameKind};
use crate::syntax::sheet::escape_name;
use crate::text::names::NamePattern;
use crate::text::{Snippet, Span};
use crate::workspace::{FilePath, Snapshot, sorted_set};

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let typed =
        mention_at::<Classes>(ws, file, marker.start).filter(|it| matches!(it.data.namespace, Namespace::Selector))?;
    let kind = match ws.document(file)?.text()[..typed.span.start as usize].chars().next_back()? {
        '.' => NameKind::Class,
        '#' => NameKind::Id,
        _ => return None,
    };
    let mut names = Vec::new();
    for host in &module_status(ws, file).hosts {
        let (table, mut files) = (host.unit.table(ws), users::of_unit(ws, &host.unit).ignoring_gaps());
        files.extend(linking_pages(ws, &host.unit.file));
        for user in sorted_set(files) {
            let is_styled_here = |mention: &&Mention| match mention.data.namespace {
                Namespace::Page(own) => own == kind && (host.is_global || host.unit.block == Block::Scoped),
                Namespace::Keys(_) | Namespace::Bound(_) => {
                    kind == NameKind::Class
                        && owners::modules_of(ws, &user, mention).is_some_and(|it| it.found().contains(&host.unit))
                }
                _ => false,
            };
            for mention in mentions::<Classes>(ws, &user).iter().filter(is_styled_here) {
                let Name::Written(name) = &mention.data.name else { continue };
                // The CSS server offers the names that the stylesheet has.
                let has_rule = table.named(&NamePattern::exact(name)).next().is_some();
                let is_utility = || mention.data.is_class_on_page() && utilities::is_utility(ws, file, name);
                names.extend((!has_rule && !is_utility()).then(|| name.clone()));
            }
        }
    }
    let item = |name: smol_str::SmolStr| Completion {
        text: Snippet::new().text(&escape_name(&name)),
        ..Completion::new(&name, Icon::Class, typed.span)
    };
    Some(sorted_set(names).into_iter().map(item).collect())
}

/// The pages that have a `<link>` to a stylesheet, and the importers of it.
fn linking_pages(ws: &Snapshot, sheet: &FilePath) -> Vec<FilePath> {
    let mut pages = ws.candidates(sheet, &[sheet.name()], |language| language.has_script()).ignoring_gaps();
    pages.retain(|page| loaded_sheets::direct(ws, page).kinds_of(sheet).next().is_some());
    pages
}
