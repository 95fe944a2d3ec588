//! The thing that mentions have in common, and the rules that define it.

use std::sync::Arc;

use super::global::sheets::Globals;
use super::sheets::unit::Unit;
use crate::stylesheets::table::{Block, Definition, NameKind, NameTable};
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ClassSymbol {
    /// A key of a module, whatever defines it.
    Key {
        unit: Unit,
        name: NamePattern,
    },
    /// A name of a component's scoped style.
    Scoped {
        unit: Unit,
        kind: NameKind,
        name: NamePattern,
    },
    Global {
        kind: NameKind,
        name: NamePattern,
    },
}

/// A definition, with the table that holds it.
pub struct Rule {
    pub table: Arc<NameTable>,
    index: usize,
}

impl Rule {
    pub fn new(table: &Arc<NameTable>, definition: &Definition) -> Self {
        Self { table: table.clone(), index: table.definitions.element_offset(definition).unwrap_or(0) }
    }

    pub fn definition(&self) -> &Definition {
        &self.table.definitions[self.index]
    }

    /// True for the two names in `.badge, .badge:visited {}`.
    pub fn is_in_same_statement(&self, other: &Rule) -> bool {
        let statement = |rule: &Rule| {
            let (file, frame) = rule.table.frames(rule.definition()).next()?;
            Some((file.clone(), frame.sheet, frame.item))
        };
        statement(self) == statement(other)
    }
}

impl ClassSymbol {
    pub fn name(&self) -> &NamePattern {
        let (ClassSymbol::Key { name, .. } | ClassSymbol::Scoped { name, .. } | ClassSymbol::Global { name, .. }) =
            self;
        name
    }

    pub fn unit(&self) -> Option<&Unit> {
        match self {
            ClassSymbol::Key { unit, .. } | ClassSymbol::Scoped { unit, .. } => Some(unit),
            ClassSymbol::Global { .. } => None,
        }
    }

    /// What a definition is, in a unit that keeps its local names to itself.
    pub fn of(unit: &Unit, definition: &Definition) -> Self {
        if definition.is_local() {
            return Self::local(unit, definition);
        }
        ClassSymbol::Global { kind: definition.kind, name: definition.name.clone() }
    }

    pub fn local(unit: &Unit, definition: &Definition) -> Self {
        let (unit, name) = (unit.clone(), definition.name.clone());
        if unit.block == Block::Scoped {
            ClassSymbol::Scoped { unit, kind: definition.kind, name }
        } else {
            ClassSymbol::Key { unit, name }
        }
    }

    /// Every rule that names it, best first.
    pub fn targets(&self, ws: &Snapshot, from: &FilePath) -> Vec<Rule> {
        let own = |unit: &Unit, wanted: &dyn Fn(&Definition) -> bool| {
            let table = unit.table(ws);
            let mut found: Vec<_> = table.named(self.name()).filter(|definition| wanted(definition)).collect();
            found.sort_by_key(|definition| !definition.is_subject);
            found.into_iter().map(|definition| Rule::new(&table, definition)).collect()
        };
        match self {
            ClassSymbol::Key { unit, .. } => {
                let declared: Vec<Rule> = own(unit, &Definition::is_key);
                let is_implied = |it: &Definition| matches!(it.kind, NameKind::Animation | NameKind::CustomIdent);
                if declared.is_empty() { own(unit, &is_implied) } else { declared }
            }
            ClassSymbol::Scoped { unit, kind, .. } => {
                own(unit, &|definition| definition.is_local() && definition.kind == *kind)
            }
            ClassSymbol::Global { kind, name } => {
                let globals = Globals::seen_from(ws, from);
                let found = globals
                    .look_up(*kind, name)
                    .into_iter()
                    .filter(|(_, found)| name.as_exact().is_some() || found.name == *name);
                found.map(|(table, definition)| Rule::new(table, definition)).collect()
            }
        }
    }
}
