//! Says what a place is that has the name of a class in its text, and is no mention of that class.

mod in_users;
mod near_modules;
mod on_page;

use rustc_hash::FxHashMap;

use super::scoped::{sites, strings};
use super::sheets::unit::Unit;
use super::symbol::ClassSymbol;
use super::{lookups, users};
use crate::project::tooling::ModuleRules;
use crate::providers::{MatchReader, Reading, TextMatch};
use crate::stylesheets::table::{Block, NameKind};
use crate::workspace::{Claim, FilePath, Snapshot, sorted_set};
use on_page::PageReader;

pub struct ClassReader<'a> {
    ws: &'a Snapshot,
    claim: Claim,
    units: Vec<UnitReader<'a>>,
    /// A global name may be used in any file. For a local one, only a rename has to look at all of them.
    page: Option<PageReader<'a>>,
}

struct UnitReader<'a> {
    unit: &'a Unit,
    /// The kind of each name that the search is for. The key of a module has none.
    kinds: FxHashMap<&'a str, Option<NameKind>>,
    /// Both lists are in order.
    users: Vec<FilePath>,
    templates: Vec<FilePath>,
}

impl<'a> ClassReader<'a> {
    pub fn new(ws: &'a Snapshot, symbols: &'a [ClassSymbol], claim: Claim) -> Self {
        let mut units = Vec::new();
        for unit in sorted_set(symbols.iter().filter_map(ClassSymbol::unit)) {
            let name_and_kind = |symbol: &'a ClassSymbol| {
                let kind = if let ClassSymbol::Scoped { kind, .. } = symbol { Some(*kind) } else { None };
                Some((symbol.name().as_exact()?.as_str(), kind))
            };
            let kinds = symbols.iter().filter(|symbol| symbol.unit() == Some(unit)).filter_map(name_and_kind).collect();
            // The search for mentions has kept the gaps of both lists.
            let is_scoped = unit.block == Block::Scoped;
            let templates = if is_scoped { users::templates(ws, unit).ignoring_gaps() } else { Vec::new() };
            units.push(UnitReader { unit, kinds, users: users::of_unit(ws, unit).ignoring_gaps(), templates });
        }
        let needs_all_files = claim == Claim::Renameable || units.is_empty();
        Self { ws, claim, units, page: needs_all_files.then(|| PageReader::new(ws, symbols)).flatten() }
    }
}

impl MatchReader for ClassReader<'_> {
    fn read(&self, found: &TextMatch<'_>) -> Reading {
        let on_page = self.page.as_ref().filter(|_| found.written() == found.name).map(|page| page.read(found));
        let in_units = self.units.iter().map(|unit| unit.read(self.ws, self.claim, found));
        in_units.chain(on_page).fold(Reading::Harmless, Reading::or)
    }

    /// Some build may export `nav-item` as `navItem`.
    fn spellings(&self, name: &str) -> Vec<String> {
        let conventions = ModuleRules::unknown().conventions;
        let modules = self.units.iter().filter(|it| it.unit.block != Block::Scoped && self.claim == Claim::Renameable);
        let hashed = modules.flat_map(|module| near_modules::hashed_starts(module.unit, name));
        sorted_set(
            conventions.iter().flat_map(|convention| convention.keys(name)).chain(hashed).chain([name.to_owned()]),
        )
    }

    fn sources(&self) -> Option<Vec<FilePath>> {
        (self.page.is_none() && self.claim != Claim::Renameable)
            .then(|| self.units.iter().flat_map(|unit| unit.users.iter().cloned()).collect())
    }
}

impl UnitReader<'_> {
    fn read(&self, ws: &Snapshot, claim: Claim, found: &TextMatch<'_>) -> Reading {
        // `$card` is a variable.
        let is_in_longer_name = found.before().ends_with('$') || found.after().starts_with('$');
        let Some(kind) = self.kinds.get(found.name).filter(|_| !is_in_longer_name) else { return Reading::Harmless };
        if !found.file.language().is_source() {
            return in_users::read_unparsed(ws, self.unit, found);
        }
        let is_user = self.users.binary_search(found.file).is_ok();
        let Some(kind) = *kind else {
            let in_user = is_user.then(|| in_users::read(ws, self.unit, found));
            let is_renamed = claim == Claim::Renameable;
            let elsewhere = is_renamed.then(|| near_modules::read(ws, self.unit, &self.users, found));
            return in_user.into_iter().chain(elsewhere).fold(Reading::Harmless, Reading::or);
        };
        // Only the key of a module has other spellings.
        if !is_user || found.written() != found.name {
            return Reading::Harmless;
        }
        // What a selector in a string means for a rename is for `scoped::selectors` to say.
        let is_lookup = kind != NameKind::Keyframes && lookups::is_at(ws, &found.location(), found.name);
        let mut reading = if is_lookup { Reading::Harmless } else { in_users::read(ws, self.unit, found) };
        if self.templates.binary_search(found.file).is_ok() {
            reading = reading.or(strings::read_in_own_file(ws, kind, found));
        }
        // If no template sets the class, then whatever else may set it is what the rule is for.
        let is_set = || self.templates.iter().any(|template| sites::sets(ws, template, found.name));
        match reading {
            Reading::Unlikely(why) if kind == NameKind::Class && !is_set() => Reading::Doubt(why),
            reading => reading,
        }
    }
}
