//! What a rename of a scoped class means for the code around its component.

use super::class_in_component::ClassInComponent;
use super::gaps::{self, others};
use super::rules::ScopedRule;
use crate::frameworks::components;
use crate::providers::classes::sheets::unit::Unit;
use crate::syntax::Language;
use crate::workspace::{Claim, Gap, Location, Snapshot, Why};

/// Where something other than its component relies on a class, so that it must keep its name.
pub fn relied_on(ws: &Snapshot, unit: &Unit, name: &str, renamed: &[&Unit]) -> Option<Gap> {
    let own = ClassInComponent::of_unit(ws, unit, name);
    let owners = components::styled_by(ws, &unit.file);
    if let Some(unread) = owners.found().iter().find_map(|component| component.unread_styles.first()) {
        return Some(unread.clone());
    }
    // A subclass, or a component with the same template, may have a rule of its own for the same element.
    let has_same_site =
        |other: &ClassInComponent| other.sites.iter().any(|theirs| own.sites.iter().any(|it| it.at == theirs.at));
    let files = ws.candidates(&unit.file, &[name], Language::is_source).ignoring_gaps();
    let mut units = Unit::scoped_in(ws, &files);
    units.retain(|other| !renamed.contains(&other) && !ScopedRule::all_in(ws, other, name).is_empty());
    let namesakes = units.iter().map(|other| ClassInComponent::of_unit(ws, other, name));
    if let Some(rule) = namesakes.filter(has_same_site).flat_map(|other| other.rules).next() {
        return Some(Gap::new(rule.at, Why::Elsewhere("this rule is for the same template")));
    }
    // If its own templates do not set the class, then whatever else may set it is what the rule is for.
    let gaps = own.setters().next().is_none().then(|| gaps::of_classes(ws, unit, &[name], Claim::Renameable))?;
    gaps.into_iter().find(|gap| gap.may_hide.matches(name)).map(|gap| Gap::new(gap.at, gap.why))
}

/// Where another component, or another stylesheet of the same one, would come to style or to set the class under its new name.
pub fn captured(ws: &Snapshot, unit: &Unit, old: &str, new: &str) -> Option<Location> {
    let own = ClassInComponent::of_unit(ws, unit, old);
    let mut siblings = own.templates.iter().flat_map(|template| Unit::scoped_for(ws, template));
    let in_sibling = siblings.find_map(|sibling| ScopedRule::all_in(ws, &sibling, new).into_iter().next());
    in_sibling.map(|rule| rule.at).or_else(|| others(ws, &own, new).find_map(|other| own.shared_element(ws, &other)))
}
