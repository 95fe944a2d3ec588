//! Walks a unit as its compiler would, but for values: every branch is taken, and an interpolation
//! stays a gap. So the table holds at least every name that a build gives.

mod mixins;
mod selectors;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::idents;
use super::statement::Statement;
use super::table::{Block, Definition, Frame, NameKind, NameTable};
use crate::project::loaded_sheets::is_inlined;
use crate::project::tooling::{additional_data, module_rules};
use crate::project::{Flavor, is_external, resolve_file};
use crate::syntax::sheet::selector::{PartKind, Scope};
use crate::syntax::sheet::{Host, ItemKind, Load, LoadKind, Sheet, SheetSyntax, word_pattern};
use crate::syntax::{Document, Language};
use crate::text::limits::{EXPANSION_BYTES, EXPANSION_DEPTH, EXPANSION_STEPS, Exceeded};
use crate::text::names::NamePattern;
use crate::text::{Span, shortcut};
use crate::workspace::{FilePath, Gap, Snapshot, Why};
use mixins::{MixinCall, Mixins};

/// Which keyframes of a unit are the page's, although its other names are its own.
#[derive(Clone, Copy, Default)]
pub struct GlobalKeyframes {
    pub are_all: bool,
    /// What stands before the name of those that are.
    pub prefix: Option<&'static str>,
}

pub fn table(ws: &Snapshot, file: &FilePath, block: &Block, global_keyframes: GlobalKeyframes) -> NameTable {
    let mut expander = Expander {
        ws,
        table: NameTable::default(),
        documents: Vec::new(),
        loaded: FxHashSet::default(),
        entries: Vec::new(),
        mixins: Mixins::default(),
        parent_variables: FxHashMap::default(),
        defined: FxHashMap::default(),
        is_scoped: *block == Block::Scoped,
        global_keyframes,
        values: FxHashMap::default(),
        extended: FxHashSet::default(),
        steps: 0,
        bytes: 0,
    };
    let context = Context { emits: true, ..Context::default() };
    if expander.file(file, block, &context).and_then(|()| expander.run_includes()).is_err() {
        // What has been found so far is kept. Mixins come last, so that is mostly the stylesheet's own rules.
        expander.table.gaps.push(Gap::new(file.at(Span::default()), Why::Limit(Exceeded::Expansion)));
    }
    expander.table.index();
    expander.table
}

struct PastLimit;

struct Expander<'a> {
    ws: &'a Snapshot,
    table: NameTable,
    /// One for each of the table's files.
    documents: Vec<Arc<Document>>,
    loaded: FxHashSet<(FilePath, Option<u32>, bool)>,
    /// For each of them, the file at the top of the `@import`s that led to it, whose globals it shares.
    entries: Vec<u32>,
    mixins: Mixins,
    /// Sass's `$self: &`.
    parent_variables: FxHashMap<SmolStr, Tails>,
    defined: FxHashMap<(u32, Span, NamePattern, Option<Scope>), usize>,
    is_scoped: bool,
    global_keyframes: GlobalKeyframes,
    /// What each `@value` stands for.
    values: FxHashMap<SmolStr, SmolStr>,
    /// The classes in Less's `:extend(… all)`.
    extended: FxHashSet<SmolStr>,
    steps: usize,
    bytes: usize,
}

/// The statements inside an item, or at the top of a stylesheet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    /// The entry of the file that imports the next one. A module that is used has none.
    entry: Option<u32>,
    call: Option<Rc<MixinCall>>,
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
            self.entries.push(context.entry.unwrap_or(self.documents.len() as u32));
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

    /// What the build's `additionalData` loads before a stylesheet.
    fn prepended(&mut self, file: &FilePath, syntax: SheetSyntax, context: &Context) -> Result<(), PastLimit> {
        for text in additional_data(self.ws, file, syntax) {
            let Ok(sheet) = Sheet::parse(&text, Span::new(0, text.len()), syntax, Host::File) else { continue };
            for load in sheet.loads(&text).filter(|load| matches!(load.kind, LoadKind::Rules | LoadKind::Reference)) {
                let path = load.path.of(&text);
                let Some(loaded) = resolve_file(self.ws, file, path, Flavor::of_load(&load, syntax)) else {
                    let may_have_rules = load.kind == LoadKind::Rules && !is_external(path);
                    let why = Why::Elsewhere(
                        "a stylesheet that the build's `additionalData` puts before this one cannot be found",
                    );
                    self.table.gaps.extend(may_have_rules.then(|| Gap::new(file.at(Span::default()), why)));
                    continue;
                };
                let inner = Context {
                    emits: load.kind == LoadKind::Rules,
                    depth: 1,
                    entry: load.is_import.then_some(0),
                    ..context.clone()
                };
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
        let sheet = &document.sheets()[from.sheet as usize];
        if is_inlined(self.ws, &self.table.files[from.file as usize], sheet, &load, document.text()) == Some(false) {
            return Ok(());
        }
        let flavor = Flavor::of_load(&load, sheet.syntax);
        let file = resolve_file(self.ws, &self.table.files[from.file as usize], path, flavor);
        let emits = context.emits && load.kind == LoadKind::Rules;
        match file.filter(|file| matches!(file.language(), Language::Sheet(_))) {
            Some(file) => {
                let shares_globals = load.is_import || sheet.src().is_some_and(|src| src.path == load.path);
                let entry = shares_globals.then(|| self.entries[from.file as usize]);
                self.file(&file, &Block::Plain, &Context { emits, entry, depth: context.depth + 1, ..context.clone() })?
            }
            // `tailwind` knows the classes of that package, whether or not it is installed.
            None if emits && !super::tailwind::is_own_path(path) => self.add_gap(from.file, load.path, Why::Unresolved),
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
        if statement.is_mixin_definition() {
            self.mixins.note_definition(statement, own);
            return Ok(());
        }
        if let Some(name) = statement.included_mixin() {
            return self.include(statement, name, own, context);
        }
        match (keyword.as_str(), &context.call) {
            ("content" | "mixin-content", Some(call)) => {
                let inner = Context { call: call.caller.clone(), depth: context.depth + 1, ..context.clone() };
                return call.content.map_or(Ok(()), |content| self.body(content, &inner));
            }
            ("function", _) => return Ok(()),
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
            let mut pattern = word_pattern(written);
            // `@utility tab-*` takes a value.
            if keyword == "utility" && item.value.of(text).ends_with("-*") {
                pattern = pattern.then(&NamePattern::any());
            }
            if let Some(index) = self.define(pattern, name.kind, name.span, scope, true, &inner)? {
                self.table.definitions[index].is_utility = keyword == "utility";
            }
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
        match self.global_keyframes.prefix.and_then(|prefix| written.strip_prefix(prefix)) {
            Some(name) => (name, Some(Scope::Global)),
            None => (written, if self.global_keyframes.are_all { Some(Scope::Global) } else { scope }),
        }
    }

    /// What a scope that is written means in this unit.
    fn scope(&self, written: Option<Scope>) -> Option<Scope> {
        if written == Some(Scope::Deep) { self.is_scoped.then_some(Scope::Global) } else { written }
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
                is_utility: false,
                stem: None,
                frame,
            });
            definitions.len() - 1
        })))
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
