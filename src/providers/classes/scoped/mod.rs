//! A scoped style is not as private as it looks. It also styles the root of each child, a parent may
//! put classes on its own root, and any script may set one. These are its gaps, in every framework.

mod party;
mod placements;
mod spellings;
mod unwritten;

use party::Party;

use super::sheets::Unit;
use super::{needs_no_rule, resolve};
use crate::project::components::{self, Framework};
use crate::syntax::Language;
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

/// The files of every component that has a scoped unit.
pub fn templates(ws: &Snapshot, unit: &Unit) -> Known<FilePath> {
    let Known { found, gaps } = &*components::styled_by(ws, &unit.file);
    Known { found: found.iter().flat_map(|it| it.templates.iter().cloned()).collect(), gaps: gaps.clone() }.sorted()
}

/// What may use the names with no mention to show for it. A gap without spellings stops no rename.
pub fn untracked_uses(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let mut gaps = spellings::in_own_files(ws, unit, names);
    gaps.extend(unwritten::any_class(ws, unit));
    for &name in names {
        let own = Party::of_unit(ws, unit, name);
        let gap = unwritten::by_its_name(ws, &own, name).or_else(|| from_other_files(ws, &own, name));
        gaps.extend(gap.or_else(|| unwritten::by_its_rules(&own)).map(|gap| gap.hiding_name(name)));
    }
    gaps
}

/// Where something other than its component relies on a class, so that it must keep its name.
pub fn relied_on(ws: &Snapshot, unit: &Unit, name: &str, renamed: &[&Unit]) -> Option<Gap> {
    let own = Party::of_unit(ws, unit, name);
    // A component that sets the class itself is looking for its own.
    let is_for_ours = |hook: &Location| {
        !own.files.contains(&hook.file) && Party::of_file(ws, &hook.file, name).iter().all(|it| !it.has_in_a_tag())
    };
    if let Some(hook) = needs_no_rule::script_hooks(ws, &unit.file, name).into_iter().find(is_for_ours) {
        return Some(Gap::new(hook, Why::Elsewhere("a script looks for the class here")));
    }
    // A subclass, or a component with the same `templateUrl`, may have a rule of its own for the same use.
    let files = ws.search(&unit.file, &[name], |language| language.is_source()).found;
    let units = files.iter().flat_map(|file| Party::with_rule_in(ws, file, name)).filter(|it| !renamed.contains(&it));
    let has_same_use = |other: &Party| other.uses.iter().any(|theirs| own.uses.iter().any(|it| it.at == theirs.at));
    if let Some(rule) =
        units.map(|it| Party::of_unit(ws, &it, name)).filter(has_same_use).flat_map(|it| it.rules).next()
    {
        return Some(Gap::new(rule.at, Why::Elsewhere("this rule is for the same template")));
    }
    // If its own templates do not set it, then whatever else may is what the rule is for.
    let gaps = own.uses.is_empty().then(|| untracked_uses(ws, unit, &[name]))?;
    gaps.into_iter().find(|gap| gap.may_hide.matches(name)).map(|gap| Gap::new(gap.at, gap.why))
}

/// Where another component would come to style a class, or to set it, under its new name.
pub fn captured(ws: &Snapshot, unit: &Unit, old: &str, new: &str) -> Option<Location> {
    let own = Party::of_unit(ws, unit, old);
    others(ws, &own, new).find_map(|other| own.meeting(ws, &other))
}

/// The other files that have to do with a name: the children, whose classes may be computed, and all that spell it.
fn others<'a>(ws: &'a Snapshot, own: &'a Party, name: &'a str) -> impl Iterator<Item = Party> + 'a {
    let spelling = ws.search(&own.styles, &[name], |language| language.is_source()).found;
    let files = own.children(ws).found.into_iter().chain(spelling);
    let files = files.filter(|file| !own.files.contains(file) && *file != own.styles);
    files.flat_map(move |file| Party::of_file(ws, &file, name))
}

/// The first place that surely meets the class, else one that may.
fn from_other_files(ws: &Snapshot, own: &Party, name: &str) -> Option<Gap> {
    let mut possible = None;
    for other in others(ws, own, name) {
        if let Some(place) = own.meeting(ws, &other) {
            return Some(Gap::new(place, Why::Elsewhere("the class passes between this file and the component")));
        }
        let in_script = other.uses.iter().find(|it| it.is_in_script).map(|it| it.at.clone());
        let in_string = || other.files.iter().find_map(|file| spellings::like_a_class(ws, file, name));
        // A lit template is a value, and takes the styles of whichever element renders it.
        let lent = || {
            let mut uses = other.uses.iter().filter(|it| it.is_handed_on || other.rules.is_empty());
            uses.find(|_| own.framework == Some(Framework::CustomElement)).map(|it| it.at.clone())
        };
        let Some(place) = in_script.or_else(lent).or_else(in_string) else {
            let ancestor = other.uses.first().filter(|_| own.has_rule_for_ancestor());
            possible = possible.or(ancestor.map(|it| it.at.clone()));
            continue;
        };
        // What has no rules of its own and is called from here can only be meant for these.
        if other.rules.is_empty() && !other.has_styles && own.is_linked_to(ws, &other) {
            return Some(Gap::new(place, SET_ELSEWHERE));
        }
        possible = possible.or(Some(place));
    }
    // `` `size-${size}` `` may be put together in ways that cannot be followed.
    let computed = || {
        let starts = Vec::from_iter(resolve::computed_starts(name));
        let mut files = ws.search_among(&own.children(ws).found, &starts);
        if own.has_rule_for_ancestor() {
            files.extend(ws.search(&own.styles, &starts, Language::has_script).found);
        }
        files.iter().find(|file| !own.files.contains(file)).map(|file| file.at(Span::default()))
    };
    // A child may put a prop on its root, which any user may have handed down.
    let given = || {
        let is_opaque = |child: &FilePath| placements::of(ws, child).iter().any(|it| it.name.is_any());
        let quoted = ['"', '\''].map(|quote| format!("{quote}{name}{quote}"));
        let files = own
            .children(ws)
            .found
            .iter()
            .any(is_opaque)
            .then(|| ws.search(&own.styles, &quoted, Language::has_script))?;
        let is_prop = |file: &&FilePath| placements::of(ws, file).iter().all(|it| it.name != NamePattern::exact(name));
        files.found.iter().find(is_prop).map(|file| file.at(Span::default()))
    };
    possible.or_else(computed).or_else(given).map(|place| Gap::new(place, SET_ELSEWHERE).without_spellings())
}

const SET_ELSEWHERE: Why = Why::Elsewhere("this may put the class on an element that the component styles");
