//! Whose scoped class a selector in a script looks for. Many components may have a class of the same name.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::class_in_component::ClassInComponent;
use super::gaps::others;
use super::sites::{self, ClassSite, Target};
use crate::frameworks::{Encapsulation, components, tags};
use crate::providers::classes::lookups::{self, Lookup};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::{users, values};
use crate::syntax::markup::standard;
use crate::text::names::words;
use crate::workspace::is_test;
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

/// Returns the selectors that look for this very class, and so change with it. One that may look for it is a gap.
/// `renamed` are all the units whose class of this name changes.
pub fn of_class(ws: &Snapshot, unit: &Unit, name: &str, renamed: &[&Unit]) -> Known<Location> {
    let lookups = lookups::of_class(ws, &unit.file, name);
    if lookups.is_empty() {
        return Known::default();
    }
    let own = ClassInComponent::of_unit(ws, unit, name);
    let templates: Vec<FilePath> = renamed.iter().flat_map(|unit| users::templates(ws, unit).ignoring_gaps()).collect();
    let mut rivals: Vec<ClassSite> = others(ws, &own, name).flat_map(|other| other.sites).collect();
    rivals.retain(|site| site.on != Target::Lookup && !templates.contains(&site.at.file));
    let is_in_shadow =
        components::styled_by(ws, &unit.file).iter_ignoring_gaps().all(|it| it.encapsulation == Encapsulation::Shadow);
    let class = ScopedClass { ws, unit, name, own, templates, rivals, is_in_shadow };

    let mut known = Known::default();
    for lookup in lookups {
        match class.owner_of(&lookup) {
            SelectorOwner::Other => {}
            SelectorOwner::This if lookup.is_sure => known.push(lookup.at),
            _ => known.gaps.push(Gap::new(lookup.at, Why::Elsewhere("this may be a selector for the class"))),
        }
    }
    known
}

enum SelectorOwner {
    This,
    Other,
    Unknown,
}

struct ScopedClass<'a> {
    ws: &'a Snapshot,
    unit: &'a Unit,
    name: &'a str,
    own: ClassInComponent,
    templates: Vec<FilePath>,
    /// The places where other files set a class of this name.
    rivals: Vec<ClassSite>,
    is_in_shadow: bool,
}

impl ScopedClass<'_> {
    fn owner_of(&self, lookup: &Lookup) -> SelectorOwner {
        let (ws, file) = (self.ws, &lookup.at.file);
        if self.templates.contains(file) {
            return SelectorOwner::This;
        }
        let imported = tags::imported_files(ws, file);
        let imports_ours = self.templates.iter().any(|template| imported.contains(template));
        // Nothing finds its way into a shadow root by chance.
        let is_outside_shadow = self.is_in_shadow && !imports_ours && !self.has_our_tag(file);
        let is_for_other_tag =
            self.own.setters().next().is_some() && !self.own.setters().any(|it| self.fits(lookup, it));
        if is_outside_shadow || is_for_other_tag || self.sets_class_itself(file) {
            return SelectorOwner::Other;
        }
        let rivals: Vec<&ClassSite> = self.rivals.iter().filter(|site| self.fits(lookup, site)).collect();
        if self.is_in_shadow && imports_ours && !rivals.iter().any(|site| imported.contains(&site.at.file)) {
            return SelectorOwner::This;
        }
        if let Some(owner) = self.owner_in_test(file, &rivals) {
            return owner;
        }
        // In `.task-view .owner`, the first class shows whose element is meant.
        let is_in_ours = lookup.beside.iter().any(|class| self.templates.iter().any(|it| sites::sets(ws, it, class)));
        // The app's code may look for the `.active` of a library, while a test looks at what the app renders.
        let is_no_chance = imports_ours || values::is_distinctive(self.name) || is_in_ours || is_test(file);
        if rivals.is_empty() && is_no_chance { SelectorOwner::This } else { SelectorOwner::Unknown }
    }

    /// A component's test sees only the components that it imports, and those that they render.
    fn owner_in_test(&self, file: &FilePath, rivals: &[&ClassSite]) -> Option<SelectorOwner> {
        let (rendered, has_outlet) = is_test(file).then(|| rendered_by_imports(self.ws, file))?;
        let has_ours = self.templates.iter().any(|template| rendered.contains(template));
        let has_rival = rivals.iter().any(|site| rendered.contains(&site.at.file));
        match (has_ours, has_rival) {
            (true, false) => Some(SelectorOwner::This),
            (false, true) if !has_outlet => Some(SelectorOwner::Other),
            _ => None,
        }
    }

    /// `button.primary` cannot find the class on an `<a>`. A component may render any tag.
    fn fits(&self, lookup: &Lookup, site: &ClassSite) -> bool {
        let Some((wanted, document)) = lookup.tag.as_ref().zip(self.ws.document(&site.at.file)) else { return true };
        let element = document.elements().find(|element| !element.is_host && Some(element.open_tag) == site.tag);
        let tag = element.map(|element| element.name.of(document.text()));
        tag.is_none_or(|tag| !standard::is_tag(tag) || !standard::is_tag(wanted) || tag == wanted)
    }

    /// Such a component looks for its own class.
    fn sets_class_itself(&self, file: &FilePath) -> bool {
        let owners = ClassInComponent::of_file(self.ws, file, self.name);
        owners.iter().any(|owner| owner.setters().any(|site| site.tag.is_some()))
    }

    /// Whether a file has the tag of one of the elements that the unit styles.
    fn has_our_tag(&self, file: &FilePath) -> bool {
        let owners = components::styled_by(self.ws, &self.unit.file);
        let tags: Vec<&SmolStr> = owners.found().iter().flat_map(|component| &component.selectors).collect();
        self.ws.document(file).is_some_and(|it| words(it.text()).any(|word| tags.iter().any(|tag| *tag == word)))
    }
}

/// The templates of the components that a file imports and of all that those render, and whether one has an outlet.
fn rendered_by_imports(ws: &Snapshot, file: &FilePath) -> (FxHashSet<FilePath>, bool) {
    let mut pending: Vec<FilePath> = tags::imported_files(ws, file).iter().cloned().collect();
    let (mut rendered, mut has_outlet) = (FxHashSet::default(), false);
    while let Some(file) = pending.pop() {
        if file.is_in_dependency() || !rendered.insert(file.clone()) {
            continue;
        }
        pending.extend(components::of_template(ws, &file).iter().flat_map(|it| it.templates.iter().cloned()));
        for child in tags::children(ws, &file).iter_ignoring_gaps() {
            has_outlet |= child.files.is_empty();
            pending.extend_from_slice(&child.files);
        }
    }
    (rendered, has_outlet)
}
