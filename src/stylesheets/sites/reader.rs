//! What reading Sass and reading Less have in common: scopes, declarations and lists of parameters.

use smol_str::SmolStr;

use super::{Declaration, FileSites, Scope, ScopeKind};
use crate::stylesheets::loads;
use crate::stylesheets::{MemberKind, Reference, Site, Usage, normalized};
use crate::syntax::sheet::{Item, ItemKind, Sheet, SheetSyntax, Token, TokenKind, code_tokens, word_pattern};
use crate::text::Span;

pub(super) struct SiteReader<'a> {
    pub text: &'a str,
    pub sheet: &'a Sheet,
    pub sites: &'a mut FileSites,
    /// The innermost scope that is open.
    pub scope: usize,
    /// The variables that Less's `each()` gives to its block, which have no declaration.
    pub implicit: Vec<&'static str>,
    sheet_number: usize,
    item_number: usize,
}

impl<'a> SiteReader<'a> {
    pub fn read(text: &'a str, sheet: &'a Sheet, sheet_number: usize, sites: &'a mut FileSites) {
        let mut reader = Self { text, sheet, sites, scope: 0, implicit: Vec::new(), sheet_number, item_number: 0 };
        if reader.is_less() {
            return reader.less_block(None);
        }
        reader.sass_block(None);
    }

    pub fn is_less(&self) -> bool {
        self.sheet.syntax == SheetSyntax::Less
    }

    pub fn sigil(&self) -> u8 {
        if self.is_less() { b'@' } else { b'$' }
    }

    pub fn tokens(&self, span: Span) -> Vec<Token> {
        code_tokens(self.text, span, self.sheet.syntax)
    }

    pub fn name(&self, span: Span) -> SmolStr {
        let written = span.of(self.text);
        match written.contains('\\').then(|| word_pattern(written)) {
            _ if self.is_less() => written.into(),
            Some(decoded) => normalized(decoded.as_exact().map_or(written, SmolStr::as_str)),
            None => normalized(written),
        }
    }

    /// Makes a statement the one that later declarations belong to.
    pub fn enter(&mut self, index: usize) -> &'a Item {
        self.item_number = index;
        &self.sheet.items[index]
    }

    /// The current statement without its block.
    pub fn statement(&self) -> Span {
        let item = &self.sheet.items[self.item_number];
        if item.value.is_empty() { item.head } else { item.head.to(item.value) }
    }

    pub fn is_variable(&self, item: &Item) -> bool {
        let head = item.head.of(self.text);
        item.kind == ItemKind::Declaration && head.as_bytes().first() == Some(&self.sigil()) && !head.contains('{')
    }

    /// `owners` are the declarations whose body it is.
    pub fn open_scope(&mut self, kind: ScopeKind, span: Span, owners: &[usize]) {
        self.sites.scopes.push(Scope::new(kind, span, Some(self.scope)));
        self.scope = self.sites.scopes.len() - 1;
        for &owner in owners {
            self.sites.declarations[owner].body = Some(self.scope);
        }
    }

    pub fn close_scope(&mut self) {
        self.scope = self.sites.scopes[self.scope].parent.unwrap_or(0);
    }

    /// Adds the loads of a statement, and returns the number of the first.
    pub fn add_loads(&mut self, item: &Item) -> Option<usize> {
        let first = self.sites.loads.len();
        let own = loads::of_item(self.text, self.sheet, item).into_iter();
        self.sites.loads.extend(own.map(|load| loads::ModuleLoad { scope: self.scope, ..load }));
        (first < self.sites.loads.len()).then_some(first)
    }

    pub fn local(&self, kind: MemberKind, name: &str) -> Option<Span> {
        self.sites.locals_around(self.scope).find(|it| it.kind == kind && it.name == name).map(|it| it.span)
    }

    pub fn add_use(&mut self, kind: MemberKind, span: Span, namespace: Option<Span>) {
        let site = match namespace {
            Some(namespace) => Site::Qualified(namespace.of(self.text).into()),
            None => self.local(kind, &self.name(span)).map_or(Site::Global, Site::Local),
        };
        self.add(kind, span, Usage::Use, site);
    }

    pub fn add(&mut self, kind: MemberKind, span: Span, usage: Usage, site: Site) {
        let name = if kind == MemberKind::MapKey { span.of(self.text).into() } else { self.name(span) };
        let (scope, is_less) = (self.scope, self.is_less());
        self.sites.references.push(Reference { span, usage, kind, name, site, also: None, scope, is_less });
    }

    /// Returns the number of the declaration.
    pub fn declare(&mut self, kind: MemberKind, span: Span, is_global: bool) -> usize {
        let index = self.sites.declarations.len();
        self.sites.scopes[self.scope].locals.extend((!is_global).then_some(index));
        self.sites.by_span.insert(span, index);
        self.sites.declarations.push(Declaration {
            kind,
            name: self.name(span),
            span,
            statement: self.statement(),
            value: Span::default(),
            parameters: Vec::new(),
            is_global,
            is_default: false,
            is_parameter: false,
            scope: self.scope,
            body: None,
            item: (self.sheet_number, self.item_number),
        });
        // The name of a plain rule is a class, and no member's.
        if kind != MemberKind::Ruleset {
            self.add(kind, span, Usage::Declaration, if is_global { Site::Global } else { Site::Local(span) });
        }
        index
    }

    /// Declares a list of parameters in the current scope, and returns their names. What follows its brackets is a guard.
    pub fn parameters(&mut self, tokens: &[Token]) -> Vec<Span> {
        let (positions, end) = self.parameter_positions(tokens);
        let first_sigil = positions.first().map_or(end, |first| first - 1);
        self.expression(&tokens[..first_sigil], None);
        for (number, &position) in positions.iter().enumerate() {
            // A default sees the parameters before it, and not its own: in `$gap: $gap` the second is the global.
            let next_sigil = positions.get(number + 1).map_or(end, |next| next - 1);
            self.expression(&tokens[position + 1..next_sigil], None);
            let index = self.declare(MemberKind::Variable, tokens[position].span, false);
            self.sites.declarations[index].is_parameter = true;
        }
        self.expression(&tokens[end..], None);
        positions.into_iter().map(|position| tokens[position].span).collect()
    }

    /// Where the names of the parameters are, and where their list ends.
    fn parameter_positions(&self, tokens: &[Token]) -> (Vec<usize>, usize) {
        let (mut depth, mut positions) = (0, Vec::new());
        let separator = if tokens.iter().any(|token| token.is(b';')) { b';' } else { b',' };
        let mut inner_end = 0;
        for (index, token) in tokens.iter().enumerate() {
            // The tokens of an interpolation follow the one that holds it.
            if token.span.start < inner_end {
                continue;
            }
            inner_end = token.span.end;
            depth += i32::from(token.is(b'(') || token.is(b'[')) - i32::from(token.is(b')') || token.is(b']'));
            if depth == 0 && token.is(b')') {
                return (positions, index);
            }
            let is_first = index == 0 || tokens[index - 1].is(b'(') || tokens[index - 1].is(separator);
            let has_name = tokens.get(index + 1).is_some_and(|name| name.kind == TokenKind::Word);
            positions.extend((depth <= 1 && is_first && token.is(self.sigil()) && has_name).then_some(index + 1));
        }
        (positions, tokens.len())
    }
}
