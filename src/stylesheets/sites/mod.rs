//! What one file declares, uses and loads. Its locals are resolved here, and all else is left to `resolve`.

mod expressions;
mod less;
mod reader;
mod sass;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::loads::{self, ModuleLoad};
use super::{Member, MemberKind, Reference};
use crate::project::tooling;
use crate::syntax::Language;
use crate::syntax::sheet::{Host, Sheet, SheetSyntax, TemplateScope};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Snapshot, Why};
pub(super) use expressions::arguments_of;
use reader::SiteReader;

/// The name under which Less's detached rulesets are called, as any call of a variable may mean any of them.
pub const DETACHED: &str = "@";

#[derive(Default)]
pub struct FileSites {
    /// The syntax of its first stylesheet that has members.
    pub syntax: Option<SheetSyntax>,
    /// In source order.
    pub references: Vec<Reference>,
    pub declarations: Vec<Declaration>,
    pub loads: Vec<ModuleLoad>,
    /// The first is the top of the file.
    pub scopes: Vec<Scope>,
    /// The names that are put together, as in `@{size-@{n}}` and `@extend %text-#{$size}`.
    pub computed: Vec<(MemberKind, NamePattern, Span)>,
    /// The kinds that it finds by a name that is data, as `@@name` and `get-function($name)` do.
    pub looked_up: Vec<MemberKind>,
    /// The names in the lists of Less's `each()`, where its block reads the keys.
    pub listed_with_keys: Vec<Span>,
    /// What looks like a variable and is none of the project's, such as the `@value` of Less's `each()`.
    pub plain_words: Vec<Span>,
    /// Where members may be missing, as the text is half typed or cannot be read.
    pub gaps: Vec<Gap>,
    by_span: FxHashMap<Span, usize>,
}

#[derive(Clone)]
pub struct Declaration {
    pub kind: MemberKind,
    pub name: SmolStr,
    pub span: Span,
    /// All of it but its block.
    pub statement: Span,
    pub value: Span,
    pub parameters: Vec<Span>,
    pub is_global: bool,
    pub is_default: bool,
    pub is_parameter: bool,
    /// The scope that it stands in, and that of its block.
    pub scope: usize,
    pub body: Option<usize>,
    /// The numbers of its stylesheet and of its statement.
    pub item: (usize, usize),
}

pub struct Scope {
    pub kind: ScopeKind,
    pub span: Span,
    pub parent: Option<usize>,
    /// The numbers of its declarations.
    pub locals: Vec<usize>,
    /// In Less, the names under which it can be called, and the names that it calls.
    pub names: Vec<SmolStr>,
    pub calls: Vec<SmolStr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    File,
    Rule,
    Branch,
    Loop,
    /// The body of a mixin or a function, which runs later than it is written.
    Callable,
}

pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<FileSites> {
    ws.memo(file, |ws, file| {
        let mut sites =
            FileSites { scopes: vec![Scope::new(ScopeKind::File, Span::default(), None)], ..FileSites::default() };
        if !may_have_members(ws, file) {
            return sites;
        }
        let whole_file = |why| Gap::new(file.at(Span::default()), why);
        let Some(document) = ws.document(file) else {
            return FileSites { gaps: vec![whole_file(Why::Unreadable)], ..sites };
        };
        sites.gaps.extend(document.exceeded().map(|limit| whole_file(Why::Limit(limit))));
        for (number, sheet) in document.sheets().iter().enumerate().filter(|(_, sheet)| is_compiled(ws, file, sheet)) {
            sites.syntax.get_or_insert(sheet.syntax);
            sites.gaps.extend(sheet.incomplete.then(|| whole_file(Why::Unparsed)));
            sites.loads.extend(sheet.src().map(|src| loads::of_src(document.text(), sheet, src)));
            SiteReader::read(document.text(), sheet, number, &mut sites);
        }
        sites.references.sort_by_key(|reference| reference.span);
        sites.references.shrink_to_fit();
        sites
    })
}

/// Whether a file is worth reading for members. A script is only if the build compiles the styles in it.
pub fn may_have_members(ws: &Snapshot, file: &FilePath) -> bool {
    match file.language() {
        Language::Script(_) => ws.may_hold(file, &["@Component"]) && tooling::compiles_inline_styles(ws, file),
        language => language.has_sheets(),
    }
}

fn is_compiled(ws: &Snapshot, file: &FilePath, sheet: &Sheet) -> bool {
    match sheet.host {
        _ if !sheet.syntax.has_members() => false,
        Host::Template(TemplateScope::Element) => false,
        Host::Template(_) => tooling::compiles_inline_styles(ws, file),
        _ => true,
    }
}

impl FileSites {
    pub fn is_less(&self) -> bool {
        self.syntax == Some(SheetSyntax::Less)
    }

    pub fn declaration_at(&self, span: Span) -> Option<&Declaration> {
        self.by_span.get(&span).map(|&index| &self.declarations[index])
    }

    pub fn reference_at(&self, span: Span) -> Option<&Reference> {
        let index = self.references.binary_search_by_key(&span, |reference| reference.span).ok()?;
        Some(&self.references[index])
    }

    /// A scope and those around it, innermost first.
    pub fn outwards(&self, scope: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(scope), |&inner| self.scopes[inner].parent)
    }

    pub fn locals_of(&self, scope: usize) -> impl DoubleEndedIterator<Item = &Declaration> {
        self.scopes[scope].locals.iter().map(|&index| &self.declarations[index])
    }

    /// The locals of a scope and of those around it, innermost first.
    pub fn locals_around(&self, scope: usize) -> impl Iterator<Item = &Declaration> {
        self.outwards(scope).flat_map(|scope| self.locals_of(scope).rev())
    }

    /// Whether code in this scope runs when something is called, and not where it stands.
    pub fn is_in_callable(&self, scope: usize) -> bool {
        self.outwards(scope).any(|scope| self.scopes[scope].kind == ScopeKind::Callable)
    }
}

impl Declaration {
    pub fn member(&self, file: &FilePath) -> Member {
        Member {
            file: file.clone(),
            span: self.span,
            kind: self.kind,
            name: self.name.clone(),
            is_global: self.is_global,
        }
    }
}

impl Scope {
    fn new(kind: ScopeKind, span: Span, parent: Option<usize>) -> Self {
        Self { kind, span, parent, locals: Vec::new(), names: Vec::new(), calls: Vec::new() }
    }
}
