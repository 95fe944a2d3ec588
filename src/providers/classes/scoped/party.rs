//! What one component does with one class, and whether that meets what another does.

use rustc_hash::FxHashSet;

use super::placements::{self, Placement};
use crate::project::components::{self, Child, Component, Framework, children, imported_files, with_roots};
use crate::providers::classes::counted::has_declarations;
use crate::providers::classes::sheets::names::Statement;
use crate::providers::classes::sheets::{Block, Definition, NameKind, NameTable, Unit};
use crate::syntax::Language;
use crate::syntax::sheet::ItemKind;
use crate::syntax::sheet::selector::{Part, PartKind};
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Known, Location, Snapshot};

/// A component, all those that share a sheet, or a file that belongs to none.
pub struct Party {
    pub framework: Option<Framework>,
    /// The file that it was found by.
    pub styles: FilePath,
    pub files: Vec<FilePath>,
    pub has_styles: bool,
    pub rules: Vec<Rule>,
    pub uses: Vec<Placement>,
}

/// The class in a scoped selector.
pub struct Rule {
    pub at: Location,
    /// Whether the rule styles the element that has the class.
    pub is_subject: bool,
    /// Whether it, or a rule that is nested in it, styles another.
    pub is_ancestor: bool,
    /// `:host(.wide)`, `::slotted(.icon)` and `html.dark` are about elements that others own.
    pub is_outside: bool,
}

impl Party {
    pub fn of_unit(ws: &Snapshot, unit: &Unit, name: &str) -> Self {
        let framework = components::styled_by(ws, &unit.file).found.first().map(|it| it.framework);
        Self::new(ws, &unit.file, framework, super::templates(ws, unit).found, std::slice::from_ref(unit), name)
    }

    pub fn of_file(ws: &Snapshot, file: &FilePath, name: &str) -> Vec<Self> {
        let is_sheet = matches!(file.language(), Language::Sheet(_));
        let components = if is_sheet { components::of_sheet(ws, file) } else { components::of_template(ws, file) };
        // `dial.styles.ts` belongs to the elements that import it.
        let holds_only_styles = |it: &Component| it.framework == Framework::CustomElement && !it.gaps.is_empty();
        if components.iter().any(holds_only_styles) && placements::of(ws, file).is_empty() {
            return Self::with_rule_in(ws, file, name).map(|unit| Self::of_unit(ws, &unit, name)).collect();
        }
        let of_component = |component: &Component| {
            let mut units: Vec<Unit> = component.styles.iter().flat_map(|it| Unit::all_in(ws, it)).collect();
            units.retain(|unit| unit.block == Block::Scoped);
            Self::new(ws, file, Some(component.framework), component.templates.clone(), &units, name)
        };
        let alone =
            (components.is_empty() && !is_sheet).then(|| Self::new(ws, file, None, vec![file.clone()], &[], name));
        components.iter().map(of_component).chain(alone).collect()
    }

    /// The scoped units of a file that have a class.
    pub fn with_rule_in(ws: &Snapshot, file: &FilePath, name: &str) -> impl Iterator<Item = Unit> {
        let has_it = move |unit: &Unit| unit.table(ws).named(&NamePattern::exact(name)).any(|it| it.is_local());
        Unit::all_in(ws, file).into_iter().filter(|unit| unit.block == Block::Scoped).filter(has_it)
    }

    fn new(
        ws: &Snapshot,
        styles: &FilePath,
        framework: Option<Framework>,
        files: Vec<FilePath>,
        units: &[Unit],
        name: &str,
    ) -> Self {
        let (pattern, mut rules, mut uses) = (NamePattern::exact(name), Vec::new(), Vec::new());
        for table in units.iter().map(|unit| unit.table(ws)) {
            rules.extend(table.named(&pattern).filter(|it| it.kind == NameKind::Class && it.is_local()).map(|it| {
                Rule {
                    at: table.location(it),
                    is_subject: it.is_subject && has_declarations(ws, &table, it),
                    is_ancestor: !it.is_subject || has_inner_rules(ws, &table, it),
                    is_outside: is_outside(ws, &table, it),
                }
            }));
        }
        for file in &files {
            uses.extend(
                placements::of(ws, file).iter().filter(|it| it.name.matches(name) && !it.name.is_any()).cloned(),
            );
        }
        Self { framework, styles: styles.clone(), files, has_styles: !units.is_empty(), rules, uses }
    }

    pub fn has_in_a_tag(&self) -> bool {
        self.uses.iter().any(|it| it.tag.is_some())
    }

    /// Whether a selector has the class on an element that may lie above the component.
    pub fn has_rule_for_ancestor(&self) -> bool {
        self.framework.is_some_and(Framework::sees_ancestors) && self.rules.iter().any(|rule| rule.is_ancestor)
    }

    /// The components whose roots are elements of this one.
    pub fn children(&self, ws: &Snapshot) -> Known<FilePath> {
        let mut known = Known::default();
        for own in self.files.iter().map(|file| children(ws, file)) {
            known.add(Known {
                found: own.found.iter().flat_map(|it| it.files.clone()).collect(),
                gaps: own.gaps.clone(),
            });
        }
        let Known { found, gaps } = known.sorted();
        Known { found: Vec::new(), gaps }.and(with_roots(ws, &found))
    }

    /// Whether it imports the other, or has it as a directive.
    pub fn is_linked_to(&self, ws: &Snapshot, other: &Party) -> bool {
        let imports = |file: &FilePath| other.files.iter().any(|it| imported_files(ws, file).contains(it));
        self.files.iter().any(imports) || self.renders(ws, other, |_, _| true)
    }

    /// The other's place, if one of the two sets the class on an element that the other styles.
    pub fn meeting(&self, ws: &Snapshot, other: &Party) -> Option<Location> {
        let (mut rules, mut uses) = (other.rules.iter().map(|it| &it.at), other.uses.iter().map(|it| &it.at));
        let place = if self.uses.is_empty() { uses.next().or(rules.next()) } else { rules.next().or(uses.next()) };
        let place = place.filter(|_| self.meets_child(ws, other) || other.meets_child(ws, self));
        // A script that has no rule for the class may well put it on `<body>`.
        let is_above = |it: &&Placement| match self.has_rule_for_ancestor() {
            true => it.is_on_page || it.is_in_script && other.rules.is_empty(),
            false => it.is_on_page && self.rules.iter().any(|rule| rule.is_outside),
        };
        place.or_else(|| other.uses.iter().find(is_above).map(|it| &it.at)).cloned()
    }

    fn meets_child(&self, ws: &Snapshot, child: &Party) -> bool {
        let styles_its_root = || {
            // A rule that its own component does not use is for whatever an outlet renders.
            let has_outlet = |file: &FilePath| children(ws, file).found.iter().any(|it| it.files.is_empty());
            child.uses.iter().any(|it| it.is_on_root)
                && (self.renders(ws, child, |_, _| true)
                    || self.uses.is_empty() && self.framework == child.framework && self.files.iter().any(has_outlet))
        };
        let sets_on_its_root = || {
            let has_class = |file: &FilePath, tag: &Child| {
                self.uses.iter().any(|it| it.at.file == *file && it.tag == Some(tag.open_tag))
            };
            // In Vue any rule may match the root, and elsewhere only one for `:host`.
            child.rules.iter().any(|rule| rule.is_outside || child.framework == Some(Framework::Vue))
                && self.renders(ws, child, has_class)
        };
        let fills_its_slot = || {
            let has_class = |file: &FilePath, tag: &Child| {
                self.uses.iter().any(|it| it.at.file == *file && tag.span.contains(it.at.span))
            };
            !child.rules.is_empty()
                && child.files.iter().any(|file| components::styles_slot_content(ws, file))
                && self.renders(ws, child, has_class)
        };
        !self.rules.is_empty() && styles_its_root()
            || !self.uses.is_empty()
                && (sets_on_its_root() || fills_its_slot() || child.has_rule_for_ancestor() && self.is_above(ws, child))
    }

    /// Whether one of the wanted tags has the other's root as its element.
    fn renders(&self, ws: &Snapshot, other: &Party, wanted: impl Fn(&FilePath, &Child) -> bool) -> bool {
        let has_it = |child: &Child| with_roots(ws, &child.files).found.iter().any(|it| other.files.contains(it));
        self.files.iter().any(|file| children(ws, file).found.iter().any(|it| wanted(file, it) && has_it(it)))
    }

    /// Whether it renders the other, however indirectly.
    fn is_above(&self, ws: &Snapshot, other: &Party) -> bool {
        let (mut pending, mut seen) = (self.files.clone(), FxHashSet::default());
        while let Some(file) = pending.pop() {
            let (tags, imports) = (children(ws, &file), imported_files(ws, &file));
            let below = tags.found.iter().flat_map(|child| &child.files).chain(imports.iter());
            pending.extend(below.filter(|it| it.language() == file.language() && seen.insert((*it).clone())).cloned());
        }
        // Razor's components need no import.
        other.framework == Some(Framework::Razor) && self.framework == other.framework
            || other.files.iter().any(|file| seen.contains(file))
    }
}

/// As `.card { .title {} }` has, and `.card { &:hover {} }` has not.
fn has_inner_rules(ws: &Snapshot, table: &NameTable, definition: &Definition) -> bool {
    table.frames(definition).take(1).any(|(file, frame)| {
        let Some(document) = ws.document(file) else { return false };
        let items = document.sheets().get(frame.sheet as usize).map_or(&[][..], |sheet| &sheet.items);
        let inner = items.get(frame.item as usize).map_or(&[][..], |own| &items[frame.item as usize + 1..own.end]);
        let mut selectors = inner.iter().filter(|it| it.kind == ItemKind::Rule).map(|it| it.head.of(document.text()));
        selectors.any(|selector| !selector.starts_with('&') || selector.contains(' '))
    })
}

/// Whether the class shares its compound selector with `:host` or the like, also through `&`.
fn is_outside(ws: &Snapshot, table: &NameTable, definition: &Definition) -> bool {
    for (depth, (file, frame)) in table.frames(definition).enumerate() {
        let Some(document) = ws.document(file) else { break };
        let (text, sheet) = (document.text(), document.sheets().get(frame.sheet as usize));
        let Some((sheet, item)) = sheet.and_then(|it| Some((it, it.items.get(frame.item as usize)?))) else { break };
        let selectors = Statement::new(text, sheet, item).selectors();
        let mut has_parent = selectors.is_empty();
        for parts in selectors.iter().map(|selector| &selector.parts) {
            let own = if depth == 0 { parts.iter().find(|it| it.name == definition.span) } else { parts.last() };
            let beside = || parts.iter().filter(|it| own.is_some_and(|own| own.compound == it.compound));
            if beside().any(|it: &Part| matches!(it.span.of(text), ":host" | "::slotted" | ":root" | "html" | "body")) {
                return true;
            }
            has_parent |= beside().any(|it| it.kind == PartKind::Parent);
        }
        if !has_parent {
            break;
        }
    }
    false
}
