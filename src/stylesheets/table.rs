//! The names that one unit defines, each with the statements that it stands in.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::project::tooling::ModuleRules;
use crate::syntax::markup::StyleScope;
use crate::syntax::sheet::selector::Scope;
use crate::syntax::sheet::{Host, ItemKind, Sheet, TemplateScope};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Location, Snapshot};

/// Which of the stylesheets of a file are compiled together.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Block {
    /// A stylesheet file, or blocks that are neither of the others.
    Plain,
    Scoped,
    Module(SmolStr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NameKind {
    Class,
    Id,
    Tag,
    Keyframes,
    /// An `@value`, or a key of `:export`.
    Value,
    /// A name in `animation`, which is a key even without keyframes.
    Animation,
    /// A grid area, a container or the like, which only Lightning CSS makes a key.
    CustomIdent,
}

#[derive(Debug)]
pub struct Definition {
    pub name: NamePattern,
    pub kind: NameKind,
    /// The name as written: for `&-wide`, only the suffix.
    pub span: Span,
    /// What `:global` or `:local` says of it.
    pub scope: Option<Scope>,
    pub is_subject: bool,
    /// Whether a nested `&-x` builds on it.
    pub carries_suffix: bool,
    /// Whether Tailwind's `@utility` defines it.
    pub is_utility: bool,
    /// For `&-x`, the definition that `&` stands for.
    pub(super) stem: Option<u32>,
    /// The statement that holds it.
    pub(super) frame: u32,
}

/// A statement, and the one that it stands in once mixins and imports are expanded.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub(super) file: u32,
    pub sheet: u32,
    pub item: u32,
    pub(super) parent: Option<u32>,
}

#[derive(Debug, Default)]
pub struct NameTable {
    pub definitions: Vec<Definition>,
    /// The unit's own file, then all that it draws on.
    pub files: Vec<FilePath>,
    /// Where more names may come from: a missing import or mixin, or half-typed text.
    pub gaps: Vec<Gap>,
    pub(super) frames: Vec<Frame>,
    pub(super) by_name: FxHashMap<NamePattern, Vec<u32>>,
    /// By the letters and digits of a name, which every convention keeps. Made when a key is first spelled otherwise.
    pub(super) by_letters: OnceLock<FxHashMap<String, Vec<u32>>>,
    pub(super) interpolated: Vec<u32>,
    pub(super) by_place: Vec<u32>,
}

impl Block {
    /// A stylesheet file, or a `<style>` of a page, is the same stylesheet whatever it is compiled as.
    pub fn holds(&self, sheet: &Sheet) -> bool {
        let depends_on_users = match &sheet.host {
            Host::Block(block) => block.scope == StyleScope::ComponentIfTemplate,
            host => *host == Host::File,
        };
        depends_on_users || Self::of(sheet).as_ref() == Some(self)
    }

    /// `None` for the styles of a single element.
    pub fn of(sheet: &Sheet) -> Option<Block> {
        match &sheet.host {
            Host::Attribute | Host::Template(TemplateScope::Element) => None,
            Host::Template(TemplateScope::Component) => Some(Block::Scoped),
            Host::Block(block) if block.module.is_some() => block.module.clone().map(Block::Module),
            Host::Block(block) if block.scope == StyleScope::Component => Some(Block::Scoped),
            _ => Some(Block::Plain),
        }
    }
}

impl Definition {
    /// Whether a module or a scoped style keeps it to itself.
    pub fn is_local(&self) -> bool {
        self.scope != Some(Scope::Global)
    }

    /// Whether every build exports it from a module, as a name that is declared there.
    pub fn is_key(&self) -> bool {
        self.is_local() && !matches!(self.kind, NameKind::Tag | NameKind::Animation | NameKind::CustomIdent)
    }
}

impl NameTable {
    pub(super) fn index(&mut self) {
        for (index, definition) in self.definitions.iter().enumerate() {
            self.by_name.entry(definition.name.clone()).or_default().push(index as u32);
            self.interpolated.extend(definition.name.as_exact().is_none().then_some(index as u32));
        }
        let mut by_place: Vec<u32> = (0..self.definitions.len() as u32).collect();
        by_place.sort_by_key(|&index| self.place(index));
        self.by_place = by_place;
        // A mixin repeats its gaps wherever it is included.
        let mut seen = rustc_hash::FxHashSet::default();
        self.gaps.retain(|gap| seen.insert(gap.clone()));
        self.definitions.shrink_to_fit();
        self.frames.shrink_to_fit();
    }

    fn place(&self, index: u32) -> (u32, Span) {
        let definition = &self.definitions[index as usize];
        (self.frames[definition.frame as usize].file, definition.span)
    }

    fn pick<'a>(&'a self, indices: &'a [u32]) -> impl Iterator<Item = &'a Definition> {
        indices.iter().map(|&index| &self.definitions[index as usize])
    }

    pub fn location(&self, definition: &Definition) -> Location {
        self.files[self.frames[definition.frame as usize].file as usize].at(definition.span)
    }

    /// The statement of a definition and those around it, innermost first.
    pub fn frames(&self, definition: &Definition) -> impl Iterator<Item = (&FilePath, Frame)> {
        let chain = std::iter::successors(Some(definition.frame), |&frame| self.frames[frame as usize].parent);
        chain.map(|frame| self.frames[frame as usize]).map(|frame| (&self.files[frame.file as usize], frame))
    }

    /// Whether the rule of a definition sets any property itself.
    pub fn has_declarations(&self, ws: &Snapshot, definition: &Definition) -> bool {
        let declares = self.frames(definition).next().and_then(|(file, frame)| {
            let document = ws.document(file)?;
            let sheet = document
                .sheets()
                .get(frame.sheet as usize)
                .filter(|sheet| (frame.item as usize) < sheet.items.len())?;
            let mut children = sheet.children(Some(frame.item as usize)).map(|child| &sheet.items[child]);
            Some(children.any(|item| {
                item.kind == ItemKind::Declaration && !item.head.of(document.text()).starts_with(['$', '@'])
            }))
        });
        declares == Some(true)
    }

    /// What the `&` of a suffix stands for.
    pub fn stem_of(&self, definition: &Definition) -> Option<&Definition> {
        definition.stem.map(|stem| &self.definitions[stem as usize])
    }

    pub fn is_nested_in(&self, inner: &Definition, outer: &Definition) -> bool {
        std::iter::successors(Some(inner.frame), |&frame| self.frames[frame as usize].parent)
            .any(|it| it == outer.frame)
    }

    /// The definitions whose names are only partly known.
    pub fn interpolated(&self) -> impl Iterator<Item = &Definition> {
        self.pick(&self.interpolated)
    }

    /// What is defined under this very name or pattern.
    pub fn named(&self, name: &NamePattern) -> impl Iterator<Item = &Definition> {
        self.pick(self.by_name.get(name).map_or(&[][..], Vec::as_slice))
    }

    fn spelled_like(&self, key: &str) -> impl Iterator<Item = &Definition> {
        let letters =
            |name: &str| name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_uppercase).collect::<String>();
        let by_letters = self.by_letters.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for (at, name) in (0..).zip(&self.definitions).filter_map(|(at, it)| Some((at, it.name.as_exact()?))) {
                index.entry(letters(name)).or_default().push(at);
            }
            index
        });
        self.pick(by_letters.get(&letters(key)).map_or(&[][..], Vec::as_slice))
    }

    /// What the text at a place defines: a mixin or `.a, .b { &-x {} }` defines several names.
    pub fn defined_at(&self, file: &FilePath, span: Span) -> impl Iterator<Item = &Definition> {
        let place = (self.files.iter().position(|known| known == file).map_or(u32::MAX, |index| index as u32), span);
        let from = &self.by_place[self.by_place.partition_point(|&index| self.place(index) < place)..];
        self.pick(&from[..from.partition_point(|&index| self.place(index) == place)])
    }

    /// The wanted definitions that a name may stand for. An exact one hides interpolated selectors.
    pub fn look_up(&self, name: &NamePattern, wanted: impl Fn(&Definition) -> bool) -> Vec<&Definition> {
        self.look_up_key(name, || None, wanted)
    }

    /// The same for a key that a script spells by its build's `rules`. An exact spelling hides a cased one.
    pub fn look_up_key(
        &self,
        name: &NamePattern,
        rules: impl FnOnce() -> Option<Arc<ModuleRules>>,
        wanted: impl Fn(&Definition) -> bool,
    ) -> Vec<&Definition> {
        let mut found: Vec<&Definition> = self.named(name).filter(|definition| wanted(definition)).collect();
        if name.as_exact().is_some() && !found.is_empty() {
            return found;
        }
        let rules = rules();
        if rules.is_none() && name.as_exact().is_some() {
            return self.interpolated().filter(|it| wanted(it) && it.name.overlaps(name)).collect();
        }
        let fits = |definition: &&Definition| match (definition.name.as_exact().zip(name.as_exact()), &rules) {
            (Some((class, key)), _) => rules.as_ref().is_some_and(|rules| rules.may_export(class, key)),
            (None, rules) => {
                definition.name.overlaps(name)
                    || rules.as_ref().is_some_and(|it| it.may_change_case())
                        && definition.name.overlaps_camel_cased(name)
            }
        };
        found = match name.as_exact() {
            Some(key) => self.spelled_like(key).filter(|it| wanted(it)).filter(fits).collect(),
            None => {
                self.definitions.iter().filter(|it| it.name.as_exact().is_some() && wanted(it)).filter(fits).collect()
            }
        };
        if found.is_empty() || name.as_exact().is_none() {
            found.extend(self.interpolated().filter(|it| wanted(it)).filter(fits));
        }
        found
    }
}
