//! The possible uses of a scoped name that are no mentions. Some withhold only the unused hint, and allow a rename.

use rustc_hash::FxHashSet;

use super::class_in_component::ClassInComponent;
use super::sites::{ClassSite, Target};
use super::{computed, from_packages, sites, strings, unwritten};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::{generated, resolve, script_strings, users};
use crate::providers::text_search;
use crate::stylesheets::table::NameKind;
use crate::syntax::Language;
use crate::text::names::NamePattern;
use crate::text::parallel::InParallel;
use crate::workspace::is_test;
use crate::workspace::{Claim, FilePath, Gap, Location, Snapshot, Why};

const SET_ELSEWHERE: Why = Why::Elsewhere("this may put the class on an element that the component styles");

pub fn of_classes(ws: &Snapshot, unit: &Unit, names: &[&str], claim: Claim) -> Vec<Gap> {
    if names.is_empty() {
        return Vec::new();
    }
    let mut gaps = computed::gaps(ws, unit, names);
    let open: Vec<&str> = names.iter().copied().filter(|name| claim.obstacle(name, &gaps).is_none()).collect();
    if open.is_empty() {
        return gaps;
    }
    gaps.extend(generated::find(ws, unit, &open));
    gaps.extend(sites::with_other_rules(ws, unit, NameKind::Class, &open));
    gaps.extend(unwritten::any_class(ws, unit));
    for name in open.iter().copied() {
        let is_settled = |gaps: &[Gap]| claim == Claim::Unused && claim.obstacle(name, gaps).is_some();
        if is_settled(&gaps) {
            continue;
        }
        let own = ClassInComponent::of_unit(ws, unit, name);
        let by_name = unwritten::by_its_name(ws, &own, name);
        let by_rules = unwritten::by_its_rules(&own);
        // Other files come last, as each that has the name must be parsed.
        let is_needed = claim != Claim::Unused || by_name.is_none() && by_rules.is_none();
        let by_others = is_needed.then(|| from_other_files(ws, &own, name, claim)).flatten();
        gaps.extend([by_name, by_others, by_rules].into_iter().flatten().map(|gap| gap.hiding_name(name)));
    }
    // Reading packages costs the most, and a class that a template sets is in use whatever they do.
    let templates = users::templates(ws, unit).ignoring_gaps();
    let is_set = |name: &str| templates.iter().any(|file| sites::sets(ws, file, name));
    let undecided: Vec<&str> =
        open.into_iter().filter(|name| Claim::Unused.obstacle(name, &gaps).is_none() && !is_set(name)).collect();
    gaps.extend(from_packages::gaps(ws, unit, &undecided));
    gaps
}

/// What may give an element any class cannot name keyframes.
pub fn of_keyframes(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    if names.is_empty() {
        return Vec::new();
    }
    [generated::find(ws, unit, names), sites::with_other_rules(ws, unit, NameKind::Keyframes, names)].concat()
}

/// The other files that have to do with a name: the children, whose classes may be computed, and all that spell it.
pub(super) fn others(ws: &Snapshot, own: &ClassInComponent, name: &str) -> impl Iterator<Item = ClassInComponent> {
    let spelling = Vec::clone(&ws.memo_with(&ws.search_scope(&own.found_by), name, files_with_class));
    let mut seen: FxHashSet<FilePath> = own.templates.iter().chain([&own.found_by]).cloned().collect();
    let files =
        own.children(ws).ignoring_gaps().into_iter().chain(spelling).filter(move |file| seen.insert(file.clone()));
    let is_other = |other: &ClassInComponent| other.found_by != own.found_by;
    files.flat_map(move |file| ClassInComponent::of_file(ws, &file, name)).filter(is_other)
}

/// The files that may have a name as a class. A search also finds `card` in `card-title`.
fn files_with_class(ws: &Snapshot, scope: &FilePath, name: &str) -> Vec<FilePath> {
    let has_it = |text: &str| text_search::whole_words(text, name).next().is_some();
    ws.candidates(scope, &[name], Language::is_source).ignoring_gaps().par_filter(|file| ws.may_matter(file, has_it))
}

/// The first place that surely shares an element with the component, or else one that may.
fn from_other_files(ws: &Snapshot, own: &ClassInComponent, name: &str, claim: Claim) -> Option<Gap> {
    let mut possible = None;
    for other in others(ws, own, name) {
        if let Some(place) = own.shared_element(ws, &other) {
            return Some(Gap::new(place, Why::Elsewhere("this file sets or styles the class on the same element")));
        }
        let place = set_on_unknown_element(ws, own, &other, name);
        // A helper without styles that this component imports sets the class for this component.
        // A script that belongs to no component may be a directive of the whole app.
        let is_of_whole_app = || {
            let is_open = own.framework.is_some() && !own.scoping().has_template_values && !is_test(&other.found_by);
            is_open && other.framework.is_none() && other.setters().any(|site| site.on == Target::Anywhere)
        };
        let is_helper =
            || other.rules.is_empty() && !other.has_styles && (own.is_linked_to(ws, &other) || is_of_whole_app());
        if let Some(place) = place.clone().filter(|_| is_helper()) {
            return Some(Gap::new(place, SET_ELSEWHERE));
        }
        let may_count = |site: &&ClassSite| site.on == Target::Lookup || own.has_rule_for_ancestor();
        possible = possible.or(place).or_else(|| other.sites.iter().find(may_count).map(|site| site.at.clone()));
        if claim == Claim::Unused && possible.is_some() {
            break;
        }
    }
    let place = possible.or_else(|| put_together(ws, own, name)).or_else(|| given_as_prop(ws, own, name))?;
    Some(Gap::new(place, SET_ELSEWHERE).allowing_rename())
}

/// Where another file sets the class on an element that may be one of the component's.
fn set_on_unknown_element(
    ws: &Snapshot,
    own: &ClassInComponent,
    other: &ClassInComponent,
    name: &str,
) -> Option<Location> {
    // A template that is a value takes the styles of whichever element renders it.
    let is_lent = |site: &ClassSite| own.scoping().has_template_values && (site.is_passed_on || other.rules.is_empty());
    let is_foreign = |site: &&ClassSite| !own.templates.contains(&site.at.file);
    let site = other.setters().filter(is_foreign).find(|site| site.on == Target::Anywhere || is_lent(site));
    let mut files = other.templates.iter().filter(|file| !own.templates.contains(file));
    site.map(|site| site.at.clone()).or_else(|| files.find_map(|file| strings::like_a_class(ws, file, name)))
}

/// A child or an ancestor may build `` `size-${size}` `` in ways that cannot be followed.
fn put_together(ws: &Snapshot, own: &ClassInComponent, name: &str) -> Option<Location> {
    let starts = Vec::from_iter(resolve::computed_starts(name));
    let mut files = own.children(ws).ignoring_gaps();
    if own.has_rule_for_ancestor() {
        files.extend(ws.candidates(&own.found_by, &starts, Language::has_script).ignoring_gaps());
    }
    let signs: Vec<&str> = starts.iter().map(|start| start.as_str()).collect();
    files.iter().filter(|file| !own.templates.contains(file) && ws.may_hold(file, &signs)).find_map(|file| {
        let document = ws.document(file)?;
        let start = script_strings::plain_strings(&document).find(|string| strings::may_start(*string, name))?;
        Some(file.at(start.span()))
    })
}

/// A child may put a prop on its root, and any of the component's users may have passed that down.
fn given_as_prop(ws: &Snapshot, own: &ClassInComponent, name: &str) -> Option<Location> {
    let has_unknown_class = |child: &FilePath| sites::of(ws, child).iter().any(|site| site.name.is_any());
    if !own.children(ws).iter_ignoring_gaps().any(has_unknown_class) {
        return None;
    }
    let quoted = ['"', '\''].map(|quote| format!("{quote}{name}{quote}"));
    let is_prop = |file: &&FilePath| sites::of(ws, file).iter().all(|site| site.name != NamePattern::exact(name));
    let files = ws.candidates(&own.found_by, &quoted, Language::has_script).ignoring_gaps();
    files.iter().filter(is_prop).find_map(|file| Some(file.at(ws.document(file)?.literal(name)?)))
}
