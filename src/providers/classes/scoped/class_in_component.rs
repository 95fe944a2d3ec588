//! What one component does with one class, and whether that meets what another does.

use rustc_hash::FxHashSet;

use super::rules::ScopedRule;
use super::rules::in_host_context;
use super::sites;
use super::sites::{ClassSite, Target};
use crate::frameworks::tags::Child;
use crate::frameworks::{Component, Framework, Scoping, components, tags};
use crate::providers::classes::sheets::module_status::module_status;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::users;
use crate::stylesheets::table::Block;
use crate::syntax::Language;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Known, Location, Snapshot};

/// It stands for a component, for all those that share a stylesheet, or for a file that belongs to none.
pub struct ClassInComponent {
    pub framework: Option<&'static dyn Framework>,
    /// The file that it was found by.
    pub found_by: FilePath,
    pub templates: Vec<FilePath>,
    pub has_styles: bool,
    pub rules: Vec<ScopedRule>,
    pub sites: Vec<ClassSite>,
    /// A rule that matches the class on any ancestor.
    context_rule: Option<Location>,
}

impl ClassInComponent {
    pub fn of_unit(ws: &Snapshot, unit: &Unit, name: &str) -> Self {
        let framework =
            components::styled_by(ws, &unit.file).iter_ignoring_gaps().next().map(|component| component.framework);
        Self::new(
            ws,
            &unit.file,
            framework,
            users::templates(ws, unit).ignoring_gaps(),
            std::slice::from_ref(unit),
            name,
        )
    }

    pub fn of_file(ws: &Snapshot, file: &FilePath, name: &str) -> Vec<Self> {
        let of_units = || Unit::scoped_in(ws, [file]).iter().map(|unit| Self::of_unit(ws, unit, name)).collect();
        if matches!(file.language(), Language::Sheet(_)) {
            let hosts = module_status(ws, file).hosts.iter().map(|host| host.unit.clone()).collect::<Vec<_>>();
            let scoped = hosts.iter().filter(|unit| unit.block == Block::Scoped && defines(ws, unit, name));
            return scoped.map(|unit| Self::of_unit(ws, unit, name)).collect();
        }
        let owners = components::of_template(ws, file);
        // `dial.styles.ts` belongs to the elements that import it.
        let holds_only_styles =
            |it: &Component| it.scoping().has_template_values && it.class.is_none() && it.selectors.is_empty();
        if owners.iter().any(holds_only_styles) && sites::of(ws, file).is_empty() {
            return if Unit::scoped_in(ws, [file]).iter().any(|unit| defines(ws, unit, name)) {
                of_units()
            } else {
                Vec::new()
            };
        }
        if owners.is_empty() {
            return vec![Self::new(ws, file, None, vec![file.clone()], &[], name)];
        }
        let of_component = |component: &Component| {
            let units = Unit::scoped_in(ws, &component.styles);
            Self::new(ws, file, Some(component.framework), component.templates.clone(), &units, name)
        };
        owners.iter().map(of_component).collect()
    }

    fn new(
        ws: &Snapshot,
        found_by: &FilePath,
        framework: Option<&'static dyn Framework>,
        templates: Vec<FilePath>,
        units: &[Unit],
        name: &str,
    ) -> Self {
        let mut own_sites = Vec::new();
        for file in &templates {
            own_sites
                .extend(sites::of(ws, file).iter().filter(|it| it.name.matches(name) && !it.name.is_any()).cloned());
        }
        Self {
            framework,
            found_by: found_by.clone(),
            templates,
            has_styles: !units.is_empty(),
            rules: units.iter().flat_map(|unit| ScopedRule::all_in(ws, unit, name)).collect(),
            sites: own_sites,
            context_rule: units.iter().find_map(|unit| in_host_context(ws, unit, name)),
        }
    }

    pub fn scoping(&self) -> Scoping {
        self.framework.map_or(Scoping::ISOLATED, |framework| framework.scoping())
    }

    /// The sites that set the class, as opposed to looking for it.
    pub fn setters(&self) -> impl Iterator<Item = &ClassSite> {
        self.sites.iter().filter(|site| site.on != Target::Lookup)
    }

    /// Whether a selector has the class on an element that may lie above the component.
    pub fn has_rule_for_ancestor(&self) -> bool {
        self.scoping().sees_ancestors && self.rules.iter().any(|rule| rule.is_ancestor)
    }

    /// The components whose roots are elements of this one.
    pub fn children(&self, ws: &Snapshot) -> Known<FilePath> {
        if self.scoping().styles_child_root { children_of(ws, &self.templates) } else { Known::default() }
    }

    /// Whether it imports the other, or has it as a directive.
    pub fn is_linked_to(&self, ws: &Snapshot, other: &Self) -> bool {
        let imports = |file: &FilePath| other.templates.iter().any(|it| tags::imported_files(ws, file).contains(it));
        self.templates.iter().any(imports) || self.scoping().styles_child_root && self.renders(ws, other, |_, _| true)
    }

    /// The other's place, if one of the two sets the class on an element that the other styles.
    pub fn shared_element(&self, ws: &Snapshot, other: &Self) -> Option<Location> {
        let rule = other.rules.first().map(|rule| &rule.at);
        let site = other.setters().next().map(|site| &site.at);
        let sets_it = self.setters().next().is_some();
        let place = if sets_it { rule.or(site) } else { site.or(rule) };
        let is_needed_by_parent = || {
            let gives_it_again =
                other.rules.is_empty() && self.keeps_class_on_root(ws) && !self.has_rule_for_ancestor();
            !gives_it_again && other.shares_element_with_child(ws, self)
        };
        if place.is_some() && (self.shares_element_with_child(ws, other) || is_needed_by_parent()) {
            return place.cloned();
        }
        if sets_it && other.context_rule.is_some() {
            return other.context_rule.clone();
        }
        other.setters().find(|site| self.sees_from_above(site, other)).map(|site| site.at.clone())
    }

    /// Whether a site of another file may put the class on an element above this component, where a rule looks.
    fn sees_from_above(&self, site: &ClassSite, other: &Self) -> bool {
        match site.on {
            Target::Page => self.has_rule_for_ancestor() || self.rules.iter().any(|rule| rule.is_outside),
            // A script that has no rule for the class may well put it on `<body>`.
            Target::Anywhere => self.has_rule_for_ancestor() && other.rules.is_empty(),
            _ => false,
        }
    }

    fn shares_element_with_child(&self, ws: &Snapshot, child: &Self) -> bool {
        if !self.rules.is_empty() && self.styles_root_of(ws, child) {
            return true;
        }
        let is_ancestor = || child.has_rule_for_ancestor() && self.is_above(ws, child);
        self.setters().next().is_some()
            && (self.gives_class_to(ws, child) || self.fills_slot_of(ws, child) || is_ancestor())
    }

    fn styles_root_of(&self, ws: &Snapshot, child: &Self) -> bool {
        if !self.scoping().styles_child_root || !child.sites.iter().any(ClassSite::may_be_on_root) {
            return false;
        }
        // A rule that its own component does not use is for whatever an outlet renders.
        let may_render = |tag: &Child| tag.is_router || tag.files.is_empty() && self.sites.is_empty();
        let has_outlet = |file: &FilePath| tags::children(ws, file).iter_ignoring_gaps().any(may_render);
        let may_be_in_outlet = || self.framework == child.framework && self.templates.iter().any(has_outlet);
        self.renders(ws, child, |_, _| true) || may_be_in_outlet()
    }

    fn gives_class_to(&self, ws: &Snapshot, child: &Self) -> bool {
        let has_class =
            |file: &FilePath, tag: &Child| self.setters().any(|it| it.at.file == *file && it.tag == Some(tag.open_tag));
        let takes_it =
            || child.scoping().takes_given_classes && child.templates.iter().any(|it| tags::takes_attributes(ws, it));
        let may_match = child.rules.iter().any(|rule| rule.is_outside || takes_it());
        may_match && self.renders(ws, child, has_class)
    }

    /// Whether its only root always has the class, so that it does not matter whether a parent gives it too.
    fn keeps_class_on_root(&self, ws: &Snapshot) -> bool {
        let is_on_all_roots =
            |site: &ClassSite| site.on == Target::Root && site.is_fixed && tags::roots(ws, &site.at.file).len() == 1;
        self.sites.iter().any(is_on_all_roots)
    }

    fn fills_slot_of(&self, ws: &Snapshot, child: &Self) -> bool {
        let has_class = |file: &FilePath, tag: &Child| {
            self.setters().any(|it| it.at.file == *file && tag.span.contains(it.at.span))
        };
        let styles_content = |file: &FilePath| tags::styles_slot_content(ws, file);
        let may_match = child.rules.iter().any(|rule| rule.is_slotted)
            || !child.rules.is_empty() && child.templates.iter().any(styles_content);
        may_match && self.renders(ws, child, has_class)
    }

    /// Whether one of the wanted tags has the other's root as its element.
    fn renders(&self, ws: &Snapshot, other: &Self, is_wanted: impl Fn(&FilePath, &Child) -> bool) -> bool {
        let has_it = |child: &Child| {
            tags::with_roots(ws, &child.files).iter_ignoring_gaps().any(|it| other.templates.contains(it))
        };
        self.templates
            .iter()
            .any(|file| tags::children(ws, file).iter_ignoring_gaps().any(|it| is_wanted(file, it) && has_it(it)))
    }

    /// Whether an element with the class may have the other inside it, however indirectly.
    fn is_above(&self, ws: &Snapshot, other: &Self) -> bool {
        if self.scoping().has_unseen_children && self.framework == other.framework {
            return true;
        }
        let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
        for site in self.setters() {
            let children = tags::children(ws, &site.at.file);
            let inside: Vec<&Child> =
                children.found().iter().filter(|it| site.element.is_none_or(|own| own.contains(it.span))).collect();
            if site.element.is_none() || inside.iter().any(|child| child.files.is_empty()) {
                pending.push(site.at.file.clone());
            }
            pending.extend(inside.iter().flat_map(|it| &it.files).filter(|it| seen.insert((*it).clone())).cloned());
        }
        while let Some(file) = pending.pop() {
            let (children, imports) = (tags::children(ws, &file), tags::imported_files(ws, &file));
            let below = children.found().iter().flat_map(|child| &child.files).chain(imports.iter());
            pending.extend(below.filter(|it| it.language() == file.language() && seen.insert((*it).clone())).cloned());
        }
        other.templates.iter().any(|file| seen.contains(file))
    }
}

/// The files of the components whose roots stand in some templates. A library's tag is a gap.
pub fn children_of(ws: &Snapshot, templates: &[FilePath]) -> Known<FilePath> {
    let mut known = Known::default();
    for own in templates.iter().map(|file| tags::children(ws, file)) {
        known.extend(own.found().iter().flat_map(|child| child.files.clone()));
        known.gaps.extend_from_slice(&own.gaps);
    }
    let (found, gaps) = known.sorted().into_parts();
    Known::new(Vec::new(), gaps).and(tags::with_roots(ws, &found))
}

fn defines(ws: &Snapshot, unit: &Unit, name: &str) -> bool {
    unit.table(ws).named(&NamePattern::exact(name)).next().is_some()
}
