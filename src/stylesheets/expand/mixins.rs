//! Expands what a statement includes. The resolver says which mixins those are.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Body, Context, Expander, PastLimit, Tails};
use crate::project::tooling;
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::Block;
use crate::stylesheets::{Member, sites};
use crate::syntax::sheet::selector::Scope;
use crate::syntax::sheet::{ItemKind, SheetSyntax};
use crate::text::Span;
use crate::workspace::{Gap, Why};

#[derive(Default)]
pub(super) struct Mixins {
    /// Left for last, as a mixin may be defined in a file that is loaded after its use.
    waiting: VecDeque<(Body, Span, Context)>,
    /// Those of postcss-mixins, which has one set of names for a whole build.
    of_postcss: FxHashMap<SmolStr, Body>,
    has_read_shared_files: bool,
    resolved: FxHashMap<Body, Rc<[Body]>>,
    /// A mixin with no block gives the same names whenever it is included under the same selectors.
    expanded: FxHashSet<(Body, Tails, Option<Scope>)>,
}

/// A mixin that is being included.
pub(super) struct MixinCall {
    mixin: Option<Body>,
    pub content: Option<Body>,
    frame: Option<u32>,
    pub caller: Option<Rc<MixinCall>>,
}

impl Mixins {
    pub fn note_definition(&mut self, statement: &Statement<'_>, body: Body) {
        if let Some(name) = statement.postcss_mixin() {
            self.of_postcss.insert(name.of(statement.text).into(), body);
        }
    }
}

impl Expander<'_> {
    pub(super) fn include(
        &mut self,
        statement: &Statement<'_>,
        name: Span,
        own: Body,
        context: &Context,
    ) -> Result<(), PastLimit> {
        let inner = Context { depth: context.depth + 1, ..context.clone() };
        if statement.item.kind == ItemKind::Call {
            self.body(own, &inner)?;
        }
        let content = statement.item.has_block.then_some(own);
        let call = MixinCall { mixin: None, content, frame: context.frame, caller: context.call.clone() };
        self.mixins.waiting.extend(context.emits.then(|| (own, name, Context { call: Some(call.into()), ..inner })));
        Ok(())
    }

    pub(super) fn run_includes(&mut self) -> Result<(), PastLimit> {
        while let Some((statement, name, context)) = self.mixins.waiting.pop_front() {
            let Some(call) = context.call.clone() else { continue };
            let mixins = self.mixins_called_by(statement, name)?;
            if mixins.is_empty() {
                if !self.only_wraps_its_block(statement, name) {
                    self.add_gap(statement.file, name, Why::UnknownMixin);
                }
                let outer = Context { call: call.caller.clone(), ..context.clone() };
                call.content.map_or(Ok(()), |content| self.body(content, &outer))?;
            }
            for &mixin in mixins.iter() {
                self.spend(context.depth, 0)?;
                let mut callers = std::iter::successors(call.caller.as_deref(), |call| call.caller.as_deref());
                if let Some(outer) = callers.find(|caller| caller.mixin == Some(mixin)) {
                    // A loop has shown its names already, unless each round builds on the last.
                    if outer.frame != call.frame && self.builds_on_suffix(&context) {
                        let place = self.table.files[statement.file as usize].at(name);
                        self.table.gaps.push(Gap::new(place, Why::ComputedKey));
                    }
                    continue;
                }
                if call.content.is_some() || self.mixins.expanded.insert((mixin, context.tails.clone(), context.scope))
                {
                    let call = MixinCall { mixin: Some(mixin), caller: call.caller.clone(), ..*call };
                    self.body(mixin, &Context { call: Some(call.into()), ..context.clone() })?;
                }
            }
        }
        Ok(())
    }

    fn builds_on_suffix(&self, context: &Context) -> bool {
        let mut tails = context.tails.iter().map(|&tail| &self.table.definitions[tail]);
        tails.any(|tail| tail.name.as_exact().is_none_or(|name| name.len() > tail.span.len() as usize))
    }

    fn mixins_called_by(&mut self, statement: Body, name: Span) -> Result<Rc<[Body]>, PastLimit> {
        if let Some(known) = self.mixins.resolved.get(&statement) {
            return Ok(known.clone());
        }
        let document = self.documents[statement.file as usize].clone();
        let (text, sheet) = (document.text(), &document.sheets()[statement.sheet as usize]);
        let keyword = statement.item.and_then(|item| sheet.items[item].keyword(text));
        let bodies: Rc<[Body]> = if sheet.syntax == SheetSyntax::Css || keyword.is_some_and(|it| it == "add-mixin") {
            self.read_shared_postcss_mixins()?;
            self.mixins.of_postcss.get(name.of(text)).copied().into_iter().collect()
        } else {
            let files = &self.table.files;
            let (entry, file) =
                (&files[self.entries[statement.file as usize] as usize], &files[statement.file as usize]);
            let members = Resolver::under(self.ws, entry, file).mixins_called_at(name);
            members.iter().filter_map(|member| self.body_of(member)).collect()
        };
        self.mixins.resolved.insert(statement, bodies.clone());
        Ok(bodies)
    }

    /// Returns `None` for a mixin whose file this unit does not load, but only another `<style>` of its component.
    fn body_of(&self, mixin: &Member) -> Option<Body> {
        let (sheet, item) = sites::of(self.ws, &mixin.file).declaration_at(mixin.span)?.item;
        let file = self.table.files.iter().position(|file| *file == mixin.file)?;
        Some(Body { file: file as u32, sheet: sheet as u32, item: Some(item) })
    }

    /// The files that a config gives to postcss-mixins. A stylesheet's own mixins win over theirs.
    fn read_shared_postcss_mixins(&mut self) -> Result<(), PastLimit> {
        if std::mem::replace(&mut self.mixins.has_read_shared_files, true) {
            return Ok(());
        }
        let own = std::mem::take(&mut self.mixins.of_postcss);
        for file in tooling::postcss_mixins(self.ws, &self.table.files[0]).files {
            self.file(&file, &Block::Plain, &Context { depth: 1, ..Context::default() })?;
        }
        self.mixins.of_postcss.extend(own);
        Ok(())
    }

    /// Whether it is a mixin of a PostCSS preset, which puts a media query or an attribute around its block.
    fn only_wraps_its_block(&self, statement: Body, name: Span) -> bool {
        let name = name.of(self.documents[statement.file as usize].text());
        tooling::postcss_mixins(self.ws, &self.table.files[0]).wrappers.contains(&name)
    }
}
