//! The places that may use a local name with no mention to show for it.

use smol_str::SmolStr;

use super::sheets::module_status::module_status;
use super::sheets::unit::Unit;
use super::symbol::ClassSymbol;
use super::{modules, scoped};
use crate::frameworks::{components, libraries};
use crate::stylesheets::table::{Block, NameKind};
use crate::syntax::Language;
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why, sorted_set};

pub fn find(ws: &Snapshot, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let units = sorted_set(symbols.iter().filter_map(ClassSymbol::unit));
    let mut gaps = Vec::new();
    for unit in &units {
        let names = |is_wanted: &dyn Fn(&ClassSymbol) -> bool| -> Vec<&str> {
            let own = symbols.iter().filter(|symbol| symbol.unit() == Some(unit) && is_wanted(symbol));
            own.filter_map(|symbol| symbol.name().as_exact()).map(SmolStr::as_str).collect()
        };
        if unit.block == Block::Scoped {
            let is_keyframes =
                |symbol: &ClassSymbol| matches!(symbol, ClassSymbol::Scoped { kind: NameKind::Keyframes, .. });
            gaps.extend(scoped::gaps::of_classes(ws, unit, &names(&|symbol| !is_keyframes(symbol))));
            gaps.extend(scoped::gaps::of_keyframes(ws, unit, &names(&is_keyframes)));
        } else {
            gaps.extend(modules::untracked_uses::find(ws, unit, &names(&|_| true)));
        }
    }
    if !units.iter().any(|unit| has_users(ws, unit)) {
        gaps.extend(units.first().map(|unit| unimported(unit)));
    }
    gaps
}

/// A global rule also matches HTML that is inserted as a string, whether that is written in a script or comes
/// from a server. `from` is the file with the rule.
pub fn of_global_classes(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let global = symbols.iter().filter(|symbol| symbol.unit().is_none());
    let names: Vec<&SmolStr> = global.filter_map(|symbol| symbol.name().as_exact()).collect();
    if names.is_empty() {
        return Vec::new();
    }
    let mut gaps = Vec::new();
    for file in ws.candidates(from, &names, Language::has_script).ignoring_gaps() {
        let spelt = names.iter().filter_map(|name| Some((scoped::strings::like_a_class(ws, &file, name)?, name)));
        gaps.extend(spelt.map(|(place, name)| Gap::new(place, Why::Unexplained).hiding_name(name)));
    }
    let owners = components::styled_by(ws, from);
    let mut templates = owners.found().iter().flat_map(|component| &component.templates);
    if let Some(inserted) = templates.find_map(|file| scoped::unwritten::inserted_html(ws, file)) {
        gaps.extend(names.iter().map(|name| inserted.clone().hiding_name(name)));
    }
    gaps.into_iter().map(Gap::without_spellings).collect()
}

fn has_users(ws: &Snapshot, unit: &Unit) -> bool {
    module_status(ws, &unit.file).hosts.iter().any(|host| host.has_users && host.unit == *unit)
}

fn unimported(unit: &Unit) -> Gap {
    Gap::new(unit.file.at(Span::default()), Why::Unimported).without_spellings()
}

/// An editor or a carousel from a package sets classes that the project styles and never writes.
pub fn set_by_packages(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let global = symbols.iter().filter(|symbol| symbol.unit().is_none());
    global.filter_map(|symbol| libraries::any_may_use(ws, from, symbol.name().as_exact()?)).collect()
}
