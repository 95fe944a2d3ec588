//! The names that a selector defines, with those that `&-suffix` and interpolations build.

use super::{Context, Expander, PastLimit};
use crate::project::tooling::module_rules;
use crate::stylesheets::statement::Statement;
use crate::stylesheets::table::NameKind;
use crate::syntax::sheet::selector::{Part, PartKind, Selector};
use crate::syntax::sheet::{SheetSyntax, word_pattern};
use crate::text::names::{NamePattern, words};
use crate::workspace::{Gap, Why};

impl Expander<'_> {
    /// Defines the names of a selector, and returns those that it ends in.
    pub(super) fn selector(
        &mut self,
        statement: &Statement<'_>,
        selector: &Selector,
        context: &Context,
    ) -> Result<Vec<usize>, PastLimit> {
        let mut tails = Vec::new();
        for part in &selector.parts {
            let written = part.name.of(statement.text);
            let (name, scope) = (word_pattern(written), self.scope(part.scope).or(context.scope));
            if part.kind == PartKind::Class && part.scope.is_none() && context.is_scope_unsure {
                self.define(name.clone(), NameKind::Class, part.name, None, part.is_subject, context)?;
            }
            // A `@value` is replaced in a selector too.
            for made in self.values.get(written).iter().flat_map(|value| words(value)) {
                let place = self.table.files
                    [context.frame.map_or(0, |it| self.table.frames[it as usize].file) as usize]
                    .at(part.name);
                self.table.gaps.push(Gap::new(place, Why::Generated).hiding_name(made));
            }
            let has_suffixes = statement.sheet.syntax != SheetSyntax::Css
                || part.kind == PartKind::Parent
                    && !written.is_empty()
                    && module_rules(self.ws, &self.table.files[0]).has_suffixes;
            let mut define = |kind| self.define(name.clone(), kind, part.name, scope, part.is_subject, context);
            tails = match part.kind {
                PartKind::Class => Vec::from_iter(define(NameKind::Class)?),
                PartKind::Id => Vec::from_iter(define(NameKind::Id)?),
                PartKind::Parent if written.is_empty() => context.tails.to_vec(),
                PartKind::Parent if has_suffixes => self.suffix(&context.tails, part, &name, context)?,
                PartKind::Tag if written.starts_with(['#', '@', '$']) => self.interpolated(written, part, context)?,
                PartKind::Tag if part.is_subject => {
                    self.define(
                        NamePattern::exact(&written.to_ascii_lowercase()),
                        NameKind::Tag,
                        part.name,
                        scope,
                        true,
                        context,
                    )?;
                    Vec::new()
                }
                _ => Vec::new(),
            };
            if part.span.end != selector.span.end {
                tails.clear();
            }
        }
        Ok(tails)
    }

    /// A selector that starts with an interpolation: the parent under a name, or anything.
    fn interpolated(&mut self, written: &str, part: &Part, context: &Context) -> Result<Vec<usize>, PastLimit> {
        let (variable, rest) = written.trim_start_matches("#{").split_once('}').unwrap_or_default();
        let name = word_pattern(written);
        match self.parent_variables.get(variable.trim()).cloned() {
            Some(tails) if rest.is_empty() => Ok(tails.to_vec()),
            Some(tails) => self.suffix(&tails, part, &word_pattern(rest), context),
            None if name.is_any() => {
                if let Some(frame) = context.frame.filter(|_| context.emits) {
                    self.add_gap(self.table.frames[frame as usize].file, part.name, Why::ComputedKey);
                }
                Ok(Vec::new())
            }
            None => Ok(Vec::from_iter(self.define(
                name,
                NameKind::Class,
                part.name,
                self.scope(part.scope).or(context.scope),
                part.is_subject,
                context,
            )?)),
        }
    }

    fn suffix(
        &mut self,
        tails: &[usize],
        part: &Part,
        suffix: &NamePattern,
        context: &Context,
    ) -> Result<Vec<usize>, PastLimit> {
        let mut built = Vec::new();
        for &tail in tails {
            let written = self.scope(part.scope);
            let parent = &mut self.table.definitions[tail];
            parent.carries_suffix = true;
            let (name, kind, scope) = (parent.name.then(suffix), parent.kind, written.or(parent.scope));
            if let Some(index) = self.define(name, kind, part.name, scope, part.is_subject, context)? {
                self.table.definitions[index].stem = Some(tail as u32);
                built.push(index);
            }
        }
        Ok(built)
    }
}
