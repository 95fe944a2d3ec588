//! Reads the statements of Sass.

use super::ScopeKind;
use super::expressions::{Brackets, arguments_of};
use super::reader::SiteReader;
use crate::stylesheets::loads::LoadRule;
use crate::stylesheets::{MemberKind, Site, Usage};
use crate::syntax::sheet::{Item, ItemKind, Token, TokenKind, word_pattern};
use crate::text::Span;

/// What a statement gives to its block.
#[derive(Default)]
struct Header {
    parameters: Vec<Token>,
    /// The mixin or the function that it declares.
    callable: Option<usize>,
}

impl SiteReader<'_> {
    pub(super) fn sass_block(&mut self, parent: Option<usize>) {
        let sheet = self.sheet;
        let around = parent.map_or(sheet.span, |parent| sheet.items[parent].span);
        let mut start =
            parent.map_or(around.start, |parent| sheet.items[parent].head.to(sheet.items[parent].value).end);
        for index in sheet.children(parent) {
            self.loud_comments(Span { start, end: sheet.items[index].span.start.max(start) });
            self.sass_statement(index);
            start = sheet.items[index].span.end;
        }
        self.loud_comments(Span { start, end: around.end.max(start) });
    }

    /// Sass evaluates what is interpolated in a `/* … */` between two statements.
    fn loud_comments(&mut self, between: Span) {
        let comments = &self.sheet.comments[self.sheet.comments.partition_point(|it| it.start < between.start)..];
        for comment in comments.iter().take_while(|it| it.start < between.end) {
            if comment.of(self.text).starts_with("/*") {
                self.expression(&self.tokens(*comment), None);
            }
        }
    }

    fn sass_statement(&mut self, index: usize) {
        let item = self.enter(index);
        let (keyword, first_reference) = (item.keyword(self.text).unwrap_or_default(), self.sites.references.len());
        let header = self.sass_header(item, &keyword);
        if !item.has_block && header.parameters.is_empty() {
            return;
        }
        let kind = match &*keyword {
            "if" | "else" | "elseif" => ScopeKind::Branch,
            "each" | "for" | "while" => ScopeKind::Loop,
            "mixin" | "function" => ScopeKind::Callable,
            _ => ScopeKind::Rule,
        };
        self.open_scope(kind, item.span, header.callable.as_slice());
        let parameters = self.parameters(&header.parameters);
        if let Some(callable) = header.callable {
            self.sites.declarations[callable].parameters = parameters;
        }
        if item.has_block {
            self.sass_block(Some(index));
        }
        self.tie_earlier_references(first_reference);
        self.close_scope();
    }

    /// A local is also seen by code above it that runs after it: the next round of a loop, and a mixin of its block.
    fn tie_earlier_references(&mut self, first: usize) {
        let (sites, scope) = (&*self.sites, self.scope);
        let is_loop = sites.scopes[scope].kind == ScopeKind::Loop;
        if !is_loop && sites.scopes[scope + 1..].iter().all(|inner| inner.kind != ScopeKind::Callable) {
            return;
        }
        let mut ties = Vec::new();
        for local in sites.locals_of(scope).filter(|local| !local.is_parameter) {
            let earlier = sites.references.iter().enumerate().skip(first).take_while(|(_, it)| it.span != local.span);
            for (index, reference) in earlier.filter(|(_, it)| it.kind == local.kind && it.name == local.name) {
                let mut between = sites.outwards(reference.scope).take_while(|inner| *inner > scope);
                let runs_later = is_loop || between.any(|inner| sites.scopes[inner].kind == ScopeKind::Callable);
                let is_own_parameter = matches!(reference.site, Site::Local(span) if sites.declaration_at(span).is_some_and(|it| it.is_parameter));
                ties.extend(
                    (runs_later && reference.site.is_bare() && !is_own_parameter).then_some((index, local.span)),
                );
            }
        }
        for (index, local) in ties {
            self.sites.references[index].also.get_or_insert(local);
        }
    }

    fn sass_header(&mut self, item: &Item, keyword: &str) -> Header {
        let (head, value) = (self.tokens(item.head), self.tokens(item.value));
        if self.is_variable(item) {
            self.expression(&value, None);
            self.assign(item.head.shrink(1, 0), item.value, &value);
            return Header::default();
        }
        let position =
            |word: &str| value.iter().position(|token| token.span.of(self.text) == word).unwrap_or(value.len());
        match (keyword, &value[..]) {
            ("use" | "forward" | "import", _) => self.sass_load(item, keyword, &value),
            ("mixin" | "function", [name, parameters @ ..]) if name.kind == TokenKind::Word => {
                let kind = if keyword == "mixin" { MemberKind::Mixin } else { MemberKind::Function };
                return Header {
                    callable: Some(self.declare(kind, name.span, self.scope == 0)),
                    parameters: parameters.to_vec(),
                };
            }
            ("each" | "for", _) => {
                let (names, rest) = value.split_at(position(if keyword == "each" { "in" } else { "from" }));
                self.expression(rest, None);
                return Header { parameters: names.to_vec(), callable: None };
            }
            ("include", _) => {
                let is_using = |(index, token): (usize, &Token)| {
                    index > 0
                        && token.span.of(self.text) == "using"
                        && !value[index - 1].is(b'$')
                        && !value[index - 1].is(b'.')
                };
                let (call, parameters) =
                    value.split_at(value.iter().enumerate().position(is_using).unwrap_or(value.len()));
                self.include(item, call);
                return Header { parameters: parameters.get(1..).unwrap_or_default().to_vec(), callable: None };
            }
            ("content", _) => self.expression(&value, Some(Brackets::Call(None))),
            ("extend", _) => self.selector(&value, Usage::Use),
            ("at-root", _) => self.selector(&value, Usage::Declaration),
            ("return" | "if" | "else" | "elseif" | "while" | "debug" | "warn" | "error" | "media" | "supports", _) => {
                self.expression(&value, None)
            }
            _ if item.kind == ItemKind::Rule => self.selector(&head, Usage::Declaration),
            _ if item.kind == ItemKind::AtRule => {
                // To Sass, any other at-rule is plain text.
                self.expression(&self.interpolated(item.head, head), None);
                self.expression(&self.interpolated(item.value, value), None);
            }
            _ => {
                // A property's name is no function, and a custom property's value is plain text.
                let is_plain = |span: Span| {
                    item.kind == ItemKind::Declaration
                        && (span == item.head || item.head.of(self.text).starts_with("--"))
                };
                let [head, value] = [(item.head, head), (item.value, value)]
                    .map(|(span, all)| if is_plain(span) { self.interpolated(span, all) } else { all });
                self.expression(&head, None);
                self.expression(&value, None);
            }
        }
        Header::default()
    }

    fn include(&mut self, item: &Item, call: &[Token]) {
        let (namespace, call) = match call {
            [namespace, dot, rest @ ..] if dot.is(b'.') => (Some(namespace.span), rest),
            _ => (None, call),
        };
        let [name, arguments @ ..] = call else { return };
        if name.kind != TokenKind::Word {
            return;
        }
        self.add_use(MemberKind::Mixin, name.span, namespace);
        self.expression(arguments, Some(Brackets::Call(Some(name.span))));
        if self.name(name.span) == "load-css" {
            self.load_css(item, arguments);
        }
    }

    /// In `meta.load-css('skin', $with: ('ink': white))`, each key is a variable of the module.
    fn load_css(&mut self, item: &Item, tokens: &[Token]) {
        let arguments = arguments_of(tokens);
        let has_written_path =
            arguments.first().is_some_and(|path| path.last().is_some_and(|it| it.kind == TokenKind::String));
        let load = has_written_path.then(|| self.add_loads(item)).flatten();
        let Some(configuration) = arguments.get(1) else { return };
        let map = match configuration {
            [sigil, _, colon, map @ ..] if sigil.is(b'$') && colon.is(b':') => map,
            map => map,
        };
        if map.first().is_none_or(|first| !first.is(b'(')) {
            match load {
                Some(load) => self.sites.loads[load].is_configured_by_value = true,
                None => self.sites.looked_up.push(MemberKind::Variable),
            }
            return;
        }
        for entry in arguments_of(map) {
            match entry {
                [key, colon, ..] if colon.is(b':') && !key.span.of(self.text).contains('{') => self.add(
                    MemberKind::Variable,
                    key.content(),
                    Usage::Use,
                    load.map_or(Site::Unread, Site::Configured),
                ),
                _ => self.sites.looked_up.push(MemberKind::Variable),
            }
        }
    }

    fn sass_load(&mut self, item: &Item, keyword: &str, tokens: &[Token]) {
        let Some(index) = self.add_loads(item).filter(|_| keyword != "import") else {
            return self.expression(tokens, None);
        };
        for (is_variable, span) in self.sites.loads[index].listed.clone() {
            let kind = if is_variable { MemberKind::Variable } else { MemberKind::Mixin };
            self.add(kind, span, Usage::Relay, Site::Listed(index));
        }
        let with = tokens.windows(2).position(|pair| pair[0].span.of(self.text) == "with" && pair[1].is(b'('));
        self.expression(with.map_or(&[], |with| &tokens[with + 1..]), Some(Brackets::Configuration(index)));
    }

    /// Only the tokens that stand in `#{}`.
    fn interpolated(&self, span: Span, mut tokens: Vec<Token>) -> Vec<Token> {
        let outer: Vec<Span> = self.sheet.tokens(self.text, span).map(|token| token.span).collect();
        tokens.retain(|token| outer.binary_search(&token.span).is_err());
        tokens
    }

    fn selector(&mut self, tokens: &[Token], usage: Usage) {
        let is_placeholder = |pair: &&[Token]| {
            pair[0].is(b'%') && pair[1].kind == TokenKind::Word && pair[0].span.end == pair[1].span.start
        };
        for name in tokens.windows(2).filter(is_placeholder).map(|pair| pair[1].span) {
            if name.of(self.text).contains('{') {
                self.sites.computed.push((MemberKind::Placeholder, word_pattern(&self.name(name)), name));
            } else if usage == Usage::Declaration {
                self.declare(MemberKind::Placeholder, name, true);
            } else {
                self.add_use(MemberKind::Placeholder, name, None);
            }
        }
        let code = self.interpolated(self.statement(), tokens.to_vec());
        // In the indented syntax, `theme.$ink: red` looks like a selector.
        let is_assignment = matches!(tokens, [_, dot, sigil, ..] if dot.is(b'.') && sigil.is(b'$'));
        self.expression(if is_assignment { tokens } else { &code }, None);
    }

    fn assign(&mut self, name: Span, value: Span, tokens: &[Token]) {
        let has_flag =
            |flag: &str| tokens.windows(2).any(|pair| pair[0].is(b'!') && pair[1].span.of(self.text) == flag);
        let (is_marked_global, is_default) = (has_flag("global"), has_flag("default"));
        if let Some(first) = self.local(MemberKind::Variable, &self.name(name)).filter(|_| !is_marked_global) {
            return self.add(MemberKind::Variable, name, Usage::Declaration, Site::Local(first));
        }
        // In an `@if` or a loop at the top of a file, an assignment changes the global of its name.
        let keeps_globals =
            |scope: usize| !matches!(self.sites.scopes[scope].kind, ScopeKind::Rule | ScopeKind::Callable);
        let is_global = is_marked_global || self.sites.outwards(self.scope).all(keeps_globals);
        let index = self.declare(MemberKind::Variable, name, is_global);
        (self.sites.declarations[index].value, self.sites.declarations[index].is_default) = (value, is_default);

        // A `!default` makes no local if there is a global, and a stylesheet that the block imports may have made one.
        let imports = self.sites.loads.iter().filter(|load| load.rule == LoadRule::Import && load.scope > 0);
        let follows_import = { imports }.any(|load| self.sites.outwards(self.scope).any(|scope| scope == load.scope));
        if let Some(own) = self.sites.references.last_mut().filter(|_| !is_global && (is_default || follows_import)) {
            (own.site, own.also) = (Site::Global, Some(name));
        }
    }
}
