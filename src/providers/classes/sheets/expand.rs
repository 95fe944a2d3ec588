//! Walks a unit as its compiler would, but for values: every branch is taken, and an interpolation
//! stays a gap. So the table holds at least every name that a build gives.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::idents;
use super::names::Statement;
use super::table::{Block, Definition, Frame, NameKind, NameTable};
use crate::frameworks::{Component, Scoping, components};
use crate::project::build::{additional_data, module_rules};
use crate::project::loaded_sheets::is_inlined;
use crate::project::{Flavor, is_external, resolve_file};
use crate::syntax::sheet::selector::{Part, PartKind, Scope, Selector};
use crate::syntax::sheet::{Host, Item, ItemKind, Load, LoadKind, Sheet, SheetSyntax, word_pattern};
use crate::syntax::{Document, Language};
use crate::text::limits::{EXPANSION_BYTES, EXPANSION_DEPTH, EXPANSION_STEPS, Exceeded};
use crate::text::names::{NamePattern, words};
use crate::text::{Span, shortcut};
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

pub fn table(ws: &Snapshot, file: &FilePath, block: &Block) -> NameTable {
    let mut expander = Expander {
        ws,
        table: NameTable::default(),
        documents: Vec::new(),
        loaded: FxHashSet::default(),
        mixins: FxHashMap::default(),
        includes: VecDeque::new(),
        parent_variables: FxHashMap::default(),
        defined: FxHashMap::default(),
        is_scoped: *block == Block::Scoped,
        scoping: scoping_of(ws, file, block),
        values: FxHashMap::default(),
        extended: FxHashSet::default(),
        steps: 0,
        bytes: 0,
    };
    let context = Context { emits: true, ..Context::default() };
    if expander.file(file, block, &context).and_then(|()| expander.run_includes()).is_err() {
        return NameTable {
            gaps: vec![Gap::new(file.at(Span::default()), Why::Limit(Exceeded::Expansion))],
            ..NameTable::default()
        };
    }
    expander.table.index();
    expander.table
}

fn scoping_of(ws: &Snapshot, file: &FilePath, block: &Block) -> Scoping {
    let owners = match file.language() {
        _ if *block != Block::Scoped => Arc::default(),
        Language::Sheet(_) => components::of_sheet(ws, file),
        _ => components::declared_in(ws, file),
    };
    owners.first().map_or(Scoping::ISOLATED, Component::scoping)
}

struct PastLimit;

struct Expander<'a> {
    ws: &'a Snapshot,
    table: NameTable,
    /// One for each of the table's files.
    documents: Vec<Arc<Document>>,
    loaded: FxHashSet<(FilePath, Option<u32>, bool)>,
    mixins: FxHashMap<SmolStr, Vec<Body>>,
    /// Left for last, as Less may define a mixin after its use.
    includes: VecDeque<(SmolStr, Location, Context)>,
    /// Sass's `$self: &`.
    parent_variables: FxHashMap<SmolStr, Tails>,
    defined: FxHashMap<(u32, Span, NamePattern, Option<Scope>), usize>,
    is_scoped: bool,
    scoping: Scoping,
    /// What each `@value` stands for.
    values: FxHashMap<SmolStr, SmolStr>,
    /// The classes in Less's `:extend(… all)`.
    extended: FxHashSet<SmolStr>,
    steps: usize,
    bytes: usize,
}

/// The statements inside an item, or at the top of a sheet.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Body {
    file: u32,
    sheet: u32,
    item: Option<usize>,
}

/// The definitions that the parent selectors end in, which `&-x` would build on.
type Tails = Rc<[usize]>;

#[derive(Clone, Default)]
struct Context {
    tails: Tails,
    scope: Option<Scope>,
    /// Whether `scope` holds only if some plugin flattens the nesting of plain CSS.
    is_scope_unsure: bool,
    frame: Option<u32>,
    /// False under Less's `@import (reference)`.
    emits: bool,
    depth: usize,
    call: Option<Rc<MixinCall>>,
}

/// A mixin being included.
struct MixinCall {
    mixin: Option<Body>,
    content: Option<Body>,
    frame: Option<u32>,
    caller: Option<Rc<MixinCall>>,
}

impl Expander<'_> {
    fn file(&mut self, file: &FilePath, block: &Block, context: &Context) -> Result<(), PastLimit> {
        if !self.loaded.insert((file.clone(), context.frame, context.emits)) {
            return Ok(());
        }
        let known = self.table.files.iter().position(|known| known == file);
        let Some(document) = known.map(|index| self.documents[index].clone()).or_else(|| self.ws.document(file)) else {
            self.table.gaps.push(Gap::new(file.at(Span::default()), Why::Unreadable));
            return Ok(());
        };
        let index = known.unwrap_or_else(|| {
            self.table.files.push(file.clone());
            self.documents.push(document.clone());
            self.documents.len() - 1
        });
        if document.sheets().is_empty() {
            self.add_gap(index as u32, Span::default(), document.exceeded().map_or(Why::Unparsed, Why::Limit));
        }
        for (number, sheet) in document.sheets().iter().enumerate().filter(|(_, sheet)| block.holds(sheet)) {
            if sheet.incomplete {
                self.add_gap(index as u32, Span::empty(sheet.span.start), Why::Unparsed);
            }
            let body = Body { file: index as u32, sheet: number as u32, item: None };
            if context.depth == 0 {
                self.prepended(file, sheet.syntax, context)?;
            }
            if sheet.syntax == SheetSyntax::Less && shortcut::may_hold(document.text(), &["all"]) {
                self.extended.extend(
                    sheet
                        .items
                        .iter()
                        .flat_map(|item| Statement::new(document.text(), sheet, item).extended_everywhere()),
                );
            }
            if let Some(src) = sheet.src() {
                self.load(body, src, context)?;
            }
            self.body(body, context)?;
        }
        Ok(())
    }

    /// What the build's `additionalData` loads before a sheet.
    fn prepended(&mut self, file: &FilePath, syntax: SheetSyntax, context: &Context) -> Result<(), PastLimit> {
        for text in additional_data(self.ws, file, syntax) {
            let Ok(sheet) = Sheet::parse(&text, Span::new(0, text.len()), syntax, Host::File) else { continue };
            for load in sheet.loads(&text).filter(|load| matches!(load.kind, LoadKind::Rules | LoadKind::Reference)) {
                let path = load.path.of(&text);
                let Some(loaded) = resolve_file(self.ws, file, path, Flavor::of_load(&load, syntax)) else {
                    let may_have_rules = load.kind == LoadKind::Rules && !is_external(path);
                    let why = Why::Elsewhere(
                        "a sheet that the build's `additionalData` puts before this one cannot be found",
                    );
                    self.table.gaps.extend(may_have_rules.then(|| Gap::new(file.at(Span::default()), why)));
                    continue;
                };
                let inner = Context { emits: load.kind == LoadKind::Rules, depth: 1, ..context.clone() };
                self.file(&loaded, &Block::Plain, &inner)?;
            }
        }
        Ok(())
    }

    fn load(&mut self, from: Body, load: Load, context: &Context) -> Result<(), PastLimit> {
        let document = self.documents[from.file as usize].clone();
        let path = load.path.of(document.text());
        if !matches!(load.kind, LoadKind::Rules | LoadKind::Reference) || is_external(path) {
            return Ok(());
        }
        if path.starts_with("tailwindcss") {
            self.table.generator = Some(self.table.files[from.file as usize].at(load.path));
        }
        let sheet = &document.sheets()[from.sheet as usize];
        if is_inlined(self.ws, &self.table.files[from.file as usize], sheet, &load, document.text()) == Some(false) {
            return Ok(());
        }
        let flavor = Flavor::of_load(&load, sheet.syntax);
        let file = resolve_file(self.ws, &self.table.files[from.file as usize], path, flavor);
        let emits = context.emits && load.kind == LoadKind::Rules;
        match file.filter(|file| matches!(file.language(), Language::Sheet(_))) {
            Some(file) => {
                self.file(&file, &Block::Plain, &Context { emits, depth: context.depth + 1, ..context.clone() })?
            }
            None if emits => self.add_gap(from.file, load.path, Why::Unresolved),
            None => {}
        }
        Ok(())
    }

    fn body(&mut self, body: Body, context: &Context) -> Result<(), PastLimit> {
        let document = self.documents[body.file as usize].clone();
        let sheet = &document.sheets()[body.sheet as usize];
        for index in sheet.children(body.item) {
            self.spend(context.depth, 0)?;
            self.statement(
                &Statement::new(document.text(), sheet, &sheet.items[index]),
                Body { item: Some(index), ..body },
                context,
            )?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement<'_>, own: Body, context: &Context) -> Result<(), PastLimit> {
        let Statement { text, sheet, item, keyword } = statement;
        let loads = if item.kind == ItemKind::AtRule { sheet.loads_of(text, item) } else { Vec::new() };
        if loads.iter().any(|load| matches!(load.kind, LoadKind::Rules | LoadKind::Reference)) {
            return loads.into_iter().try_for_each(|load| self.load(own, load, context));
        }
        if let Some(name) = statement.defined_mixin() {
            let namesakes = self.mixins.entry(name).or_default();
            if namesakes.last() != Some(&own) {
                namesakes.push(own);
            }
            if item.kind == ItemKind::AtRule || statement.is_less_mixin() {
                return Ok(());
            }
        }
        if let Some(name) = statement.included_mixin() {
            if item.kind == ItemKind::Call {
                self.body(own, &Context { depth: context.depth + 1, ..context.clone() })?;
            }
            let call = MixinCall {
                mixin: None,
                content: item.has_block.then_some(own),
                frame: context.frame,
                caller: context.call.clone(),
            };
            let context = Context { call: Some(call.into()), depth: context.depth + 1, ..context.clone() };
            let place = self.table.files[own.file as usize].at(name);
            self.includes.extend(context.emits.then(|| (statement.normalized(name), place, context)));
            return Ok(());
        }
        match (keyword.as_str(), &context.call) {
            ("content" | "mixin-content", Some(call)) => {
                let inner = Context { call: call.caller.clone(), depth: context.depth + 1, ..context.clone() };
                return call.content.map_or(Ok(()), |content| self.body(content, &inner));
            }
            ("function", _) => return Ok(()),
            ("tailwind", _) => self.table.generator = Some(self.table.files[own.file as usize].at(item.head)),
            _ if item.head.of(text).starts_with('$') && matches!(item.value.of(text), "&" | "#{&}") => {
                self.parent_variables.insert(item.head.of(text).into(), context.tails.clone());
            }
            _ => {}
        }
        let (names, idents) = (statement.plain_names(), idents::of(statement));
        if !item.has_block && names.is_empty() && idents.is_empty() && keyword != "custom-selector" {
            return Ok(());
        }
        let frame =
            Frame { file: own.file, sheet: own.sheet, item: own.item.unwrap_or(0) as u32, parent: context.frame };
        let mut inner =
            Context { frame: Some(self.table.frames.len() as u32), depth: context.depth + 1, ..context.clone() };
        self.table.frames.push(frame);
        for name in names {
            // Keyframes are lifted out of a `:global` block.
            let scope = name.scope.or(context.scope.filter(|_| name.kind == NameKind::Class));
            let (written, scope) = match name.kind {
                NameKind::Keyframes => self.keyframes_name(name.span.of(text), scope),
                _ => (name.span.of(text), scope),
            };
            self.define(word_pattern(written), name.kind, name.span, scope, true, &inner)?;
            if keyword == "value" {
                let rest = Span::empty(name.span.end).to(item.value).of(text);
                self.values.insert(name.span.of(text).into(), rest.trim_start_matches([':', ' ']).into());
            }
        }
        for (kind, span) in idents {
            self.define(NamePattern::exact(span.of(text)), kind, span, None, false, &inner)?;
        }
        let selectors = statement.selectors();
        let mut parts = selectors.iter().flat_map(|selector| &selector.parts);
        if keyword == "at-root" && parts.clone().all(|part| part.kind != PartKind::Parent) {
            inner.scope = None;
        }
        inner.emits |= parts.any(|part| part.kind == PartKind::Class && self.extended.contains(part.name.of(text)));
        if !selectors.is_empty() {
            let tails = selectors
                .iter()
                .map(|selector| self.selector(statement, selector, &inner))
                .collect::<Result<Vec<_>, _>>()?;
            let mut tails = tails.concat();
            tails.sort_unstable();
            tails.dedup();
            inner.tails = tails.into();
            if let Some(selector) = selectors.iter().find(|selector| self.scope(selector.final_scope).is_some()) {
                inner.scope = self.scope(selector.final_scope);
                // `:global { … }` means nothing unless it is flattened.
                inner.is_scope_unsure = sheet.syntax == SheetSyntax::Css
                    && !self.is_scoped
                    && selector.parts.len() > 1
                    && !module_rules(self.ws, &self.table.files[0]).flattens_nesting;
            }
        }
        if statement.is_keyframes() { Ok(()) } else { self.body(own, &inner) }
    }

    /// Some frameworks leave all keyframes global, and some those whose name starts with a mark.
    fn keyframes_name<'n>(&self, written: &'n str, scope: Option<Scope>) -> (&'n str, Option<Scope>) {
        match self.scoping.global_keyframes_prefix.and_then(|prefix| written.strip_prefix(prefix)) {
            Some(name) => (name, Some(Scope::Global)),
            None => (written, if self.scoping.scopes_keyframes { scope } else { Some(Scope::Global) }),
        }
    }

    /// What a scope that is written means in this unit.
    fn scope(&self, written: Option<Scope>) -> Option<Scope> {
        if written == Some(Scope::Deep) { self.is_scoped.then_some(Scope::Global) } else { written }
    }

    /// Defines the names of a selector, and returns those that it ends in.
    fn selector(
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

    fn define(
        &mut self,
        name: NamePattern,
        kind: NameKind,
        span: Span,
        scope: Option<Scope>,
        is_subject: bool,
        context: &Context,
    ) -> Result<Option<usize>, PastLimit> {
        self.spend(context.depth, name.pieces().map(str::len).sum())?;
        let Some(frame) = context.frame.filter(|_| context.emits) else { return Ok(None) };
        let definitions = &mut self.table.definitions;
        let key = (self.table.frames[frame as usize].file, span, name.clone(), scope);
        Ok(Some(*self.defined.entry(key).or_insert_with(|| {
            definitions.push(Definition {
                name,
                kind,
                span,
                scope,
                is_subject,
                carries_suffix: false,
                stem: None,
                frame,
            });
            definitions.len() - 1
        })))
    }

    fn run_includes(&mut self) -> Result<(), PastLimit> {
        while let Some((name, place, context)) = self.includes.pop_front() {
            let Some(call) = context.call.clone() else { continue };
            let mixins = self.mixins_named(&name);
            if mixins.is_empty() {
                self.table.gaps.push(Gap::new(place.clone(), Why::UnknownMixin));
                call.content.map_or(Ok(()), |content| {
                    self.body(content, &Context { call: call.caller.clone(), ..context.clone() })
                })?;
            }
            for mixin in mixins {
                self.spend(context.depth, 0)?;
                let mut callers = std::iter::successors(call.caller.as_deref(), |call| call.caller.as_deref());
                if let Some(outer) = callers.find(|caller| caller.mixin == Some(mixin)) {
                    // A loop has shown its names already, unless each round builds on the last.
                    if outer.frame != call.frame && self.builds_on_suffix(&context) {
                        self.table.gaps.push(Gap::new(place.clone(), Why::ComputedKey));
                    }
                    continue;
                }
                let call = MixinCall { mixin: Some(mixin), caller: call.caller.clone(), ..*call };
                self.body(mixin, &Context { call: Some(call.into()), ..context.clone() })?;
            }
        }
        Ok(())
    }

    fn builds_on_suffix(&self, context: &Context) -> bool {
        let mut tails = context.tails.iter().map(|&tail| &self.table.definitions[tail]);
        tails.any(|tail| tail.name.as_exact().is_none_or(|name| name.len() > tail.span.len() as usize))
    }

    /// `@forward … as prefix-*` puts a prefix before a name.
    fn mixins_named(&self, name: &str) -> Vec<Body> {
        let mut without_prefix = std::iter::once(name).chain(name.match_indices('-').map(|(at, _)| &name[at + 1..]));
        let has_prefix = |text: &str, sheet: &Sheet, item: &Item| {
            item.keyword(text).is_some_and(|it| it == "forward") && sheet.tokens(text, item.value).any(|it| it.is(b'*'))
        };
        let is_forwarded = || {
            let mut sheets = self.documents.iter().flat_map(|it| it.sheets().iter().map(|sheet| (it.text(), sheet)));
            sheets.any(|(text, sheet)| sheet.items.iter().any(|item| has_prefix(text, sheet, item)))
        };
        let found = without_prefix.find_map(|known| self.mixins.get_key_value(known));
        found
            .filter(|(known, _)| *known == name || is_forwarded())
            .map(|(_, bodies)| bodies.clone())
            .unwrap_or_default()
    }

    fn add_gap(&mut self, file: u32, span: Span, why: Why) {
        self.table.gaps.push(Gap::new(self.table.files[file as usize].at(span), why));
    }

    fn spend(&mut self, depth: usize, bytes: usize) -> Result<(), PastLimit> {
        self.ws.unwind_if_cancelled();
        self.steps += 1;
        self.bytes += bytes;
        let is_within = depth <= EXPANSION_DEPTH && self.steps <= EXPANSION_STEPS && self.bytes <= EXPANSION_BYTES;
        if is_within { Ok(()) } else { Err(PastLimit) }
    }
}
