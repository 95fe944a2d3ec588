//! What a rename of a scoped class means for the code around its component.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::class_in_component::ClassInComponent;
use super::gaps::{self, others};
use super::rules::ScopedRule;
use super::sites::{self, Target};
use crate::frameworks::{Encapsulation, components, tags};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::{lookups, users, values};
use crate::syntax::Language;
use crate::text::names::words;
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

/// Where something other than its component relies on a class, so that it must keep its name.
pub fn relied_on(ws: &Snapshot, unit: &Unit, name: &str, renamed: &[&Unit]) -> Option<Gap> {
    let own = ClassInComponent::of_unit(ws, unit, name);
    if let Some(lookup) = lookups_of(ws, unit, name, renamed).gaps.into_iter().next() {
        return Some(lookup);
    }
    let owners = components::styled_by(ws, &unit.file);
    if let Some(unread) = owners.found.iter().find_map(|component| component.unread_styles.first()) {
        return Some(unread.clone());
    }
    // A subclass, or a component with the same template, may have a rule of its own for the same element.
    let has_same_site =
        |other: &ClassInComponent| other.sites.iter().any(|theirs| own.sites.iter().any(|it| it.at == theirs.at));
    let files = ws.candidates(&unit.file, &[name], Language::is_source).found;
    let mut units = Unit::scoped_in(ws, &files);
    units.retain(|other| !renamed.contains(&other) && !ScopedRule::all_in(ws, other, name).is_empty());
    let namesakes = units.iter().map(|other| ClassInComponent::of_unit(ws, other, name));
    if let Some(rule) = namesakes.filter(has_same_site).flat_map(|other| other.rules).next() {
        return Some(Gap::new(rule.at, Why::Elsewhere("this rule is for the same template")));
    }
    // If its own templates do not set the class, then whatever else may set it is what the rule is for.
    let gaps = own.setters().next().is_none().then(|| gaps::of_classes(ws, unit, &[name]))?;
    gaps.into_iter().find(|gap| gap.may_hide.matches(name)).map(|gap| Gap::new(gap.at, gap.why))
}

/// The selectors in scripts that look for this very class, and so change with it. One that may look for it is a gap.
pub fn lookups_of(ws: &Snapshot, unit: &Unit, name: &str, renamed: &[&Unit]) -> Known<Location> {
    let own = ClassInComponent::of_unit(ws, unit, name);
    let templates: Vec<FilePath> = renamed.iter().flat_map(|unit| users::templates(ws, unit).found).collect();
    let is_in_shadow =
        components::styled_by(ws, &unit.file).found.iter().all(|it| it.encapsulation == Encapsulation::Shadow);
    let set_elsewhere = std::cell::LazyCell::new(|| {
        let setters = others(ws, &own, name).flat_map(|other| other.sites).filter(|site| site.on != Target::Lookup);
        setters.map(|site| site.at.file).filter(|file| !templates.contains(file)).collect::<FxHashSet<_>>()
    });
    let mut known = Known::default();
    for lookup in lookups::of_class(ws, &unit.file, name) {
        let file = &lookup.at.file;
        let imported = tags::imported_files(ws, file);
        let is_own = templates.contains(file);
        let imports_ours = templates.iter().any(|template| imported.contains(template));
        // A component that sets the class itself looks for its own, and nothing finds its way into a shadow root by chance.
        let is_for_others =
            sets_class_itself(ws, file, name) || is_in_shadow && !imports_ours && !names_tag(ws, file, unit);
        if !is_own && is_for_others {
            continue;
        }
        let is_only_ours = || {
            let is_closest = imports_ours && !set_elsewhere.iter().any(|other| imported.contains(other));
            // In `.task-view .owner`, the first class shows whose element is meant.
            let is_in_ours = || lookup.beside.iter().any(|class| templates.iter().any(|it| sites::sets(ws, it, class)));
            let is_no_chance = || imports_ours || values::is_distinctive(name) || is_in_ours();
            is_closest && is_in_shadow || set_elsewhere.is_empty() && is_no_chance()
        };
        if lookup.is_sure && (is_own || is_only_ours()) {
            known.found.push(lookup.at);
        } else {
            known.gaps.push(Gap::new(lookup.at, Why::Elsewhere("this may look for the class")));
        }
    }
    known
}

/// Where another component, or another sheet of the same one, would come to style or to set the class under its new name.
pub fn captured(ws: &Snapshot, unit: &Unit, old: &str, new: &str) -> Option<Location> {
    let own = ClassInComponent::of_unit(ws, unit, old);
    let mut siblings = own.templates.iter().flat_map(|template| Unit::scoped_for(ws, template));
    let in_sibling = siblings.find_map(|sibling| ScopedRule::all_in(ws, &sibling, new).into_iter().next());
    in_sibling.map(|rule| rule.at).or_else(|| others(ws, &own, new).find_map(|other| own.shared_element(ws, &other)))
}

fn sets_class_itself(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    ClassInComponent::of_file(ws, file, name).iter().any(|owner| owner.setters().any(|site| site.tag.is_some()))
}

/// Whether a file has the tag of one of the elements that a unit styles.
fn names_tag(ws: &Snapshot, file: &FilePath, unit: &Unit) -> bool {
    let owners = components::styled_by(ws, &unit.file);
    let tags: Vec<&SmolStr> = owners.found.iter().flat_map(|component| &component.selectors).collect();
    ws.document(file).is_some_and(|document| words(document.text()).any(|word| tags.iter().any(|tag| *tag == word)))
}
