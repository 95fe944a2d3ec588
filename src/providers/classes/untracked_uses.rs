//! The places that may use a local name with no mention to show for it.

use smol_str::SmolStr;

use super::sheets::module_status::module_status;
use super::sheets::unit::Unit;
use super::symbol::ClassSymbol;
use super::{modules, scoped};
use crate::frameworks::{self, components, libraries};
use crate::providers::text_search;
use crate::stylesheets::table::{Block, NameKind};
use crate::syntax::Language;
use crate::text::Span;
use crate::workspace::{Claim, FilePath, Gap, Snapshot, Why, sorted_set};

pub fn find(ws: &Snapshot, symbols: &[ClassSymbol], claim: Claim) -> Vec<Gap> {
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
            gaps.extend(scoped::gaps::of_classes(ws, unit, &names(&|symbol| !is_keyframes(symbol)), claim));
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
    let (mut gaps, mut open) = (Vec::new(), names.clone());
    for file in ws.candidates(from, &names, Language::has_script).ignoring_gaps() {
        // One place is enough for each name, and a file need not be parsed for the others.
        open.retain(|name| {
            let has_word = ws.may_matter(&file, |text| text_search::whole_words(text, name).next().is_some());
            let place = has_word.then(|| scoped::strings::like_a_class(ws, &file, name)).flatten();
            gaps.extend(place.clone().map(|place| Gap::new(place, Why::Unexplained).hiding_name(name)));
            place.is_none()
        });
    }
    gaps.extend(open.iter().filter_map(|name| Some(transition_named_like(ws, from, name)?.hiding_name(name))));
    let owners = components::styled_by(ws, from);
    let mut templates = owners.found().iter().flat_map(|component| &component.templates);
    if let Some(inserted) = templates.find_map(|file| scoped::unwritten::inserted_html(ws, file)) {
        gaps.extend(names.iter().map(|name| inserted.clone().hiding_name(name)));
    }
    gaps.into_iter().map(Gap::allowing_rename).collect()
}

/// A transition that is named `fade` sets classes such as `fade-enter`.
fn transition_named_like(ws: &Snapshot, from: &FilePath, class: &str) -> Option<Gap> {
    let stem = frameworks::transition_stages()
        .find_map(|stage| Some(class.split_once(stage)?.0))
        .filter(|it| !it.is_empty())?;
    let files =
        ws.candidates(from, &[format!("\"{stem}\""), format!("'{stem}'")], Language::has_script).ignoring_gaps();
    let place = files.iter().find_map(|file| Some(file.at(ws.document(file)?.literal(stem)?)))?;
    Some(Gap::new(place, Why::Elsewhere("a transition of this name may set the class")))
}

fn has_users(ws: &Snapshot, unit: &Unit) -> bool {
    module_status(ws, &unit.file).hosts.iter().any(|host| host.has_users && host.unit == *unit)
}

fn unimported(unit: &Unit) -> Gap {
    Gap::new(unit.file.at(Span::default()), Why::Unimported).allowing_rename()
}

/// An editor or a carousel from a package sets classes that the project styles and never writes.
pub fn set_by_packages(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let global = symbols.iter().filter(|symbol| symbol.unit().is_none());
    global.filter_map(|symbol| libraries::any_may_use(ws, from, symbol.name().as_exact()?)).collect()
}
