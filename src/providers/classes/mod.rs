//! Class names and ids: the keys of CSS Modules, scoped styles and global rules.
//!
//! `sheets` says which stylesheets are compiled together, and `find` where a name is written. What holds for only one kind of
//! style lies in `modules`, `scoped` or `global`. No two files import each other, however indirectly.

mod applied_rule;
mod checks;
mod completion;
mod counted;
mod describe;
mod find;
mod generated;
mod given_classes;
mod global;
mod imported_values;
mod lookups;
mod matches;
mod mention;
mod modules;
mod name_edits;
mod neighbours;
mod new_rule;
mod ranking;
mod rename;
mod resolve;
mod scoped;
mod script_strings;
mod selector_completion;
mod sheets;
mod suggestions;
mod symbol;
mod untracked_uses;
mod users;
mod utilities;
mod values;

use std::sync::Arc;

pub use mention::Classes;

use super::{
    Checks, Completes, Completion, CountedDeclaration, Describes, Findings, Fix, HasActions, Icon, ListsSymbols,
    MatchReader, Placed, Provider, Purpose, Refusal, Renames, SymbolQuery, TracksUses, WorkspaceSymbol,
};
use crate::frameworks::components;
use crate::semantics::Expr;
use crate::stylesheets::table::{Block, NameKind};
use crate::stylesheets::tailwind::Tailwind;
use crate::syntax::{Document, Language};
use crate::text::parallel::InParallel;
use crate::text::{Markdown, Span, TextEdit};
use crate::workspace::settings::ProviderName;
use crate::workspace::{Claim, FilePath, Gap, Known, Location, Snapshot};
use mention::{ClassMention, Mention, Name, Namespace};
use sheets::unit::Unit;
use symbol::{ClassSymbol, Rule};

impl Provider for Classes {
    const NAME: ProviderName = ProviderName::Classes;
    const CAN_BE_UNCHECKED: bool = true;
    type MentionData = ClassMention;
    type Symbol = ClassSymbol;

    fn reads(language: Language) -> bool {
        language.is_source()
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention> {
        let mut found = find::in_sheets::find(ws, file, document);
        if !file.language().has_script() {
            return found;
        }
        let root = Expr::root(file, document);
        let taken = modules::tracer::find(ws, &root, &mut found);
        modules::imported::find(&root, &taken, &mut found);
        find::page::find(&ws.configuration_of(file).settings.classes, document, &taken, &mut found);
        modules::tracer::find_style_names(ws, &root, &mut found);
        let has_own_rules = document.sheets().iter().any(|sheet| Block::of(sheet).is_some());
        if has_own_rules || components::has_tagged_templates(ws, file) {
            find::page::add_strings_behind_values(ws, &root, &mut found);
        }
        found
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<ClassSymbol> {
        resolve::resolve(ws, file, mention)
    }

    fn is_confirmed(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
        match mention.data.namespace {
            // Without Tailwind, `md:card` is one name.
            Namespace::Utility { is_applied: false } => Tailwind::of(ws, file).is_some(),
            _ => modules::owners::is_confirmed(ws, file, mention),
        }
    }

    fn declarations(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Location> {
        best_targets(ws, from, symbols).iter().map(|target| target.table.location(target.definition())).collect()
    }

    fn definitions(ws: &Snapshot, file: &FilePath, mention: &Mention, symbols: &[ClassSymbol]) -> Vec<Location> {
        let rules = ranking::ranked(ws, file, mention, jump_targets(ws, file, symbols));
        neighbours::definitions(ws, file, mention, &rules)
    }

    fn is_listed_by_neighbour(ws: &Snapshot, asked: Placed<'_, Self>, found: Placed<'_, Self>) -> bool {
        neighbours::is_listed(ws, asked, found)
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Known<FilePath> {
        users::of_symbols(ws, from, symbols)
    }

    fn may_name(mention: &Mention, symbol: &ClassSymbol) -> bool {
        match (&mention.data.namespace, &mention.data.name, symbol.name().as_exact()) {
            (Namespace::Page(_), _, _) if matches!(symbol, ClassSymbol::Key { .. }) => false,
            (Namespace::Bound(_), Name::Written(written), Some(name)) if symbol.unit().is_none() => {
                written.contains(name.as_str())
            }
            (Namespace::Keys(_), Name::Written(written), Some(name)) if symbol.unit().is_none() => written == name,
            (Namespace::Keys(_), _, _) => matches!(symbol, ClassSymbol::Key { .. }),
            (
                Namespace::Selector | Namespace::Page(_) | Namespace::Sheet { .. } | Namespace::Utility { .. },
                Name::Written(written),
                Some(name),
            ) => name.ends_with(written.as_str()),
            _ => true,
        }
    }
}

impl Describes for Classes {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<Markdown> {
        // The CSS and HTML servers describe selectors and tags.
        let is_ours = !matches!(mention.data.namespace, Namespace::Selector | Namespace::Page(NameKind::Tag));
        is_ours.then(|| {
            describe::rules(
                ws,
                &ranking::ranked(ws, file, mention, best_targets(ws, file, &resolve::resolve(ws, file, mention))),
            )
        })
    }
}

impl Checks for Classes {
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        checks::check(ws, file)
    }

    fn may_find_in_script(ws: &Snapshot, file: &FilePath, text: &str) -> bool {
        modules::screening::may_have_findings(ws, file, text)
    }
}

impl TracksUses for Classes {
    fn name_of(symbol: &ClassSymbol) -> Option<&str> {
        symbol.name().as_exact().map(|name| name.as_str())
    }

    fn is_public(symbol: &ClassSymbol) -> bool {
        symbol.unit().is_none()
    }

    fn match_reader<'a>(
        ws: &'a Snapshot,
        _: &'a FilePath,
        symbols: &'a [ClassSymbol],
        claim: Claim,
    ) -> Option<Box<dyn MatchReader + 'a>> {
        Some(Box::new(matches::ClassReader::new(ws, symbols, claim)))
    }

    fn untracked_uses(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol], claim: Claim) -> Vec<Gap> {
        [untracked_uses::find(ws, symbols, claim), untracked_uses::of_global_classes(ws, from, symbols)].concat()
    }

    fn unseen_users(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Gap> {
        untracked_uses::set_by_packages(ws, from, symbols)
    }

    fn counted_declarations(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<CountedDeclaration<ClassSymbol>> {
        counted::counted_declarations(ws, file, purpose)
    }
}

impl HasActions for Classes {
    fn actions(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<Fix> {
        new_rule::for_mention(ws, file, mention)
    }
}

impl Completes for Classes {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        let mut items = completion::complete(ws, file, marker).unwrap_or_default();
        items.extend(selector_completion::complete(ws, file, marker).unwrap_or_default());
        items.extend(modules::auto_import::complete(ws, file, marker));
        items
    }
}

impl ListsSymbols for Classes {
    fn symbols(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
        let index = ws.index_of_roots();
        let sheets: Vec<&FilePath> = index.files.iter().filter(|file| file.language().has_sheets()).collect();
        sheets.par_flat_map(|file| Unit::all_in(ws, file).into_iter().flat_map(|unit| selectors(ws, &unit, query)))
    }
}

impl Renames for Classes {
    fn name_to_rename(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<String> {
        rename::symbols::current_name(ws, file, mention)
    }

    fn built_on(ws: &Snapshot, from: &FilePath, symbol: &ClassSymbol) -> Vec<ClassSymbol> {
        rename::symbols::built_on(ws, from, symbol)
    }

    fn is_tied(renamed: &ClassSymbol, other: &ClassSymbol) -> bool {
        renamed.name() == other.name()
    }

    fn other_meanings(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Gap> {
        let utilities = symbols.iter().filter_map(|symbol| utilities::shared_with_utility(ws, from, symbol)).collect();
        [utilities, rename::other_meanings::find(ws, symbols), rename::global_rules::find(ws, from, symbols)].concat()
    }

    fn further_edits(ws: &Snapshot, symbols: &[ClassSymbol], name: &str) -> Result<Vec<(FilePath, TextEdit)>, Refusal> {
        Ok([rename::typings::edits(ws, symbols, name)?, rename::edits::lookup_edits(ws, symbols, name)].concat())
    }

    fn new_name(
        ws: &Snapshot,
        (from, _): Placed<'_, Self>,
        symbols: &[ClassSymbol],
        typed: &str,
    ) -> Result<String, Refusal> {
        rename::new_name::new_name(ws, from, symbols, typed)
    }

    fn rename_edits(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention,
        symbols: &[ClassSymbol],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal> {
        rename::edits::rename_edits(ws, file, mention, symbols, name)
    }
}

fn best_targets(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Rule> {
    symbols.iter().flat_map(|symbol| ranking::rules_of(ws, from, symbol)).collect()
}

/// Where Go to Definition leads. It is one place for each key that has a main rule.
fn jump_targets(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Rule> {
    let of_symbol = |symbol: &ClassSymbol| {
        let mut rules = imported_values::followed(ws, ranking::rules_of(ws, from, symbol));
        if matches!(symbol, ClassSymbol::Key { .. }) && ranking::starts_with_main_rule(ws, &rules) {
            rules.truncate(1);
        }
        rules
    };
    symbols.iter().flat_map(of_symbol).collect()
}

fn selectors(ws: &Snapshot, unit: &Unit, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
    let table = unit.table(ws);
    let symbols = table.definitions.iter().filter_map(|definition| {
        let sign = match definition.kind {
            NameKind::Class => ".",
            NameKind::Id => "#",
            NameKind::Keyframes => "@keyframes ",
            _ => return None,
        };
        let (name, location) = (format!("{sign}{}", definition.name.as_exact()?), table.location(definition));
        (query.accepts(&name) && !location.file.is_in_dependency()).then_some(WorkspaceSymbol {
            name,
            kind: Icon::Class,
            location,
            container: None,
        })
    });
    symbols.collect()
}
