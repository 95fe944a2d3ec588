//! The one forward analysis: from a value to the places that do something with it.
//!
//! A value is followed while it is only moved: into variables, objects and lists, to the project's
//! functions and components and back out of them, and through exports. All else is a [`Use`], and
//! whoever asks says what it means and whether to go on from there.

mod arguments;
mod expressions;
mod modules;
mod patterns;

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::{Eval, Expr, Held, NodeRef};
use crate::syntax::script::Kind;
use crate::text::Span;
use crate::text::limits::HOLDER_DEPTH;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Why};

pub struct Use {
    pub kind: UseKind,
    /// What gives the result of the use: the access, the call, the tag or a part of a pattern.
    pub site: Expr,
    /// The expression or the pattern that has the value.
    pub value: Expr,
}

pub enum UseKind {
    /// `value.key` or `value[key]`, read or written.
    Member { key: Expr, is_computed: bool },
    /// `const { key } = value`
    Destructured { key: Expr, is_computed: bool },
    /// `value(…)` or `new value(…)`
    Called,
    /// `<Value />`
    Rendered,
    /// `{ ...value }`, or `Object.assign`, which adds to its target.
    Copied { is_target: bool },
    /// Read as a whole and left as it is: `Object.keys(value)`.
    Inspected,
    /// Matched against the site: `value === site`, `site.includes(value)`, `site[value]`. Only a flow
    /// that is made [`Flow::with_comparisons`] reports it.
    Compared,
    /// Read as text: `` `${value}.svg` ``, `{ [value]: 1 }`, `switch (value)`. Only a flow that is made
    /// [`Flow::of_text`] reports it.
    Written,
    /// Given to a function, a tag or a template that cannot be entered, maybe inside something else.
    Handed { is_nested: bool },
}

/// The values that are being followed. `T` tells them apart, if there are several kinds.
pub struct Flow<T> {
    pending: VecDeque<(FlowPlace, Vec<Held>, T)>,
    uses: VecDeque<(Use, T)>,
    seen: FxHashSet<(PlaceId, Vec<Held>, T)>,
    gaps: Vec<Gap>,
    /// The functions that make the value anew on each call. What other callers get is not this value.
    pub(super) makers: Vec<NodeRef>,
    reports_comparisons: bool,
    reports_spellings: bool,
}

/// What holds a value.
#[derive(Clone)]
enum FlowPlace {
    Expression(Expr),
    /// A variable's name, or a pattern or a member that is assigned to.
    Target(Expr),
    /// The exports of a file, with the place that adds the value to them.
    Exports(Expr),
}

#[derive(PartialEq, Eq, Hash)]
enum PlaceId {
    Expression(Vec<NodeRef>),
    Target(Vec<NodeRef>),
    Exports(FilePath),
}

/// What one step finds.
struct FlowStep<'a, 'e> {
    eval: &'a mut Eval<'e>,
    makers: &'a [NodeRef],
    next: Vec<(FlowPlace, Vec<Held>)>,
    uses: Vec<Use>,
    gaps: Vec<Gap>,
}

impl Use {
    pub fn gap(&self, why: Why) -> Gap {
        Gap::new(self.value.location(), why)
    }

    /// The key of a member or of a pattern, and whether it is computed.
    pub fn key(&self) -> Option<(&Expr, bool)> {
        match &self.kind {
            UseKind::Member { key, is_computed } | UseKind::Destructured { key, is_computed } => {
                Some((key, *is_computed))
            }
            _ => None,
        }
    }
}

impl<T> Default for Flow<T> {
    fn default() -> Self {
        Self {
            pending: VecDeque::new(),
            uses: VecDeque::new(),
            seen: FxHashSet::default(),
            gaps: Vec::new(),
            makers: Vec::new(),
            reports_comparisons: false,
            reports_spellings: false,
        }
    }
}

impl<T: Clone + Eq + Hash> Flow<T> {
    pub fn with_comparisons() -> Self {
        Self { reports_comparisons: true, ..Self::default() }
    }

    /// A flow that reports all that would notice if a string had another text.
    pub fn of_text() -> Self {
        Self { reports_spellings: true, ..Self::with_comparisons() }
    }

    /// Follows the value of an expression or a declaration.
    pub fn add(&mut self, expr: &Expr, tag: T) {
        self.push(FlowPlace::Expression(expr.clone()), Vec::new(), tag);
    }

    /// Follows what a name or a pattern receives.
    pub fn add_target(&mut self, target: &Expr, tag: T) {
        self.push(FlowPlace::Target(target.clone()), Vec::new(), tag);
    }

    /// Follows what the file of `place` exports under a name.
    pub fn add_export(&mut self, place: &Expr, name: &str, tag: T) {
        self.push(FlowPlace::Exports(place.clone()), vec![Held::key(name)], tag);
    }

    /// Follows the result of a use: the member that is read, the copy, or what the call returns.
    pub fn enter(&mut self, found: &Use, tag: T) {
        let is_rest = found.site.node().parent().is_some_and(|parent| parent.kind() == Kind::RestPattern);
        if is_rest || matches!(found.kind, UseKind::Destructured { .. }) {
            self.add_target(&found.site, tag);
        } else {
            self.add(&found.site, tag);
        }
    }

    pub fn next(&mut self, eval: &mut Eval<'_>) -> Option<(Use, T)> {
        while self.uses.is_empty() {
            let (place, held, tag) = self.pending.pop_front()?;
            let (FlowPlace::Expression(expr) | FlowPlace::Target(expr) | FlowPlace::Exports(expr)) = &place;
            let at =
                || expr.file.at(if expr.node().kind() == Kind::Root { Span::default() } else { expr.node().span() });
            if !eval.spend(1) {
                self.gaps.push(Gap::new(at(), Why::Budget));
                self.pending.clear();
                return None;
            }
            let mut step =
                FlowStep { eval, makers: &self.makers, next: Vec::new(), uses: Vec::new(), gaps: Vec::new() };
            match &place {
                _ if held.len() > HOLDER_DEPTH => step.gaps.push(Gap::new(at(), Why::Budget)),
                FlowPlace::Expression(expr) => step.expression(expr, &held),
                FlowPlace::Target(target) => step.target(target, &held),
                FlowPlace::Exports(place) => step.exports(place, &held),
            }
            let FlowStep { next, uses, gaps, .. } = step;
            eval.spend(next.len() + uses.len());
            next.into_iter().for_each(|(place, held)| self.push(place, held, tag.clone()));
            let wanted = uses.into_iter().filter(|it| match it.kind {
                UseKind::Compared => self.reports_comparisons,
                UseKind::Written => self.reports_spellings,
                _ => true,
            });
            self.uses.extend(wanted.map(|found| (found, tag.clone())));
            self.gaps.extend(gaps);
        }
        self.uses.pop_front()
    }

    /// Where the value went out of sight other than by a [`Use`].
    pub fn into_gaps(self) -> Vec<Gap> {
        self.gaps
    }

    fn push(&mut self, place: FlowPlace, held: Vec<Held>, tag: T) {
        let id = match &place {
            FlowPlace::Expression(expr) => PlaceId::Expression(expr.identity()),
            FlowPlace::Target(target) => PlaceId::Target(target.identity()),
            FlowPlace::Exports(place) => PlaceId::Exports(place.file.clone()),
        };
        if self.seen.insert((id, held.clone(), tag.clone())) {
            self.pending.push_back((place, held, tag));
        }
    }
}

impl FlowStep<'_, '_> {
    fn go_on(&mut self, expr: Expr, held: &[Held]) {
        self.next.push((FlowPlace::Expression(expr), held.to_vec()));
    }

    fn put_in(&mut self, target: Expr, held: &[Held]) {
        self.next.push((FlowPlace::Target(target), held.to_vec()));
    }

    fn found(&mut self, kind: UseKind, site: Expr, value: &Expr) {
        self.uses.push(Use { kind, site, value: value.clone() });
    }

    fn compared(&mut self, value: &Expr, other: Expr) {
        self.found(UseKind::Compared, other, value);
    }

    fn may_be(&mut self, key: &Expr, is_computed: bool, name: &NamePattern) -> bool {
        self.eval.keys_of(key, is_computed).iter().any(|key| key.name.overlaps(name))
    }

    fn lose(&mut self, at: &Expr) {
        self.gaps.push(Gap::new(at.location(), Why::Escapes));
    }
}

/// The way to a value, one level further out.
fn inside(outer: Held, held: &[Held]) -> Vec<Held> {
    [&[outer], held].concat()
}
