//! Reads the statements of Less.

use super::expressions::Brackets;
use super::reader::SiteReader;
use super::{DETACHED, ScopeKind};
use crate::stylesheets::{MemberKind, Site, Usage};
use crate::syntax::sheet::{Item, ItemKind, Token, TokenKind};
use crate::text::Span;

/// The variables that `each()` gives to a block that names none.
const IMPLICIT_IN_EACH: [&str; 3] = ["value", "key", "index"];

/// A block among the arguments splits a call into several statements: `.m({ … }; @b: { … });`.
#[derive(Clone, Copy, PartialEq)]
enum CallPart {
    Whole,
    /// A part of a call, with the name of what is called.
    OfCall(Option<Span>),
    /// A part of a mixin's list of parameters, which is not followed.
    OfDefinition,
}

impl SiteReader<'_> {
    pub(super) fn less_block(&mut self, parent: Option<usize>) {
        let statements = self.statements_in(parent);
        // A variable holds in all of its block, also before its declaration.
        for &(index, part) in &statements {
            let item = self.enter(index);
            if part == CallPart::Whole && self.is_variable(item) {
                self.declare_variable(item);
            }
        }
        for (index, part) in statements {
            self.less_statement(index, part);
        }
    }

    fn statements_in(&self, parent: Option<usize>) -> Vec<(usize, CallPart)> {
        let mut statements: Vec<(usize, CallPart)> = Vec::new();
        let (mut depth, mut start, mut callee) = (0, 0, None);
        for index in self.sheet.children(parent) {
            let item = &self.sheet.items[index];
            let starts_call = depth == 0 && item.kind == ItemKind::Call && item.has_block;
            if depth == 0 && !starts_call {
                statements.push((index, CallPart::Whole));
                continue;
            }
            let tokens: Vec<Token> = self.sheet.tokens(self.text, item.head.to(item.value)).collect();
            if starts_call {
                (start, callee) = (statements.len(), path_of(&tokens).last().map(|name| name.span));
            }
            depth =
                tokens.iter().fold(depth, |open, it| (open + i32::from(it.is(b'(')) - i32::from(it.is(b')'))).max(0));
            statements.push((index, CallPart::OfCall(callee)));
            if depth == 0 && item.has_block {
                statements[start..].iter_mut().for_each(|(_, part)| *part = CallPart::OfDefinition);
            }
        }
        statements
    }

    fn declare_variable(&mut self, item: &Item) {
        let name = item.head.shrink(1, 0);
        let earlier = self
            .sites
            .locals_of(self.scope)
            .find(|it| !it.is_parameter && it.name == name.of(self.text))
            .map(|it| it.span);
        match earlier {
            Some(first) => self.add(MemberKind::Variable, name, Usage::Declaration, Site::Local(first)),
            None => {
                let index = self.declare(MemberKind::Variable, name, self.scope == 0);
                self.sites.declarations[index].value = item.value;
            }
        }
    }

    fn less_statement(&mut self, index: usize, part: CallPart) {
        let item = self.enter(index);
        let (head, value) = (self.tokens(item.head), self.tokens(item.value));
        if item.keyword(self.text).is_some_and(|keyword| keyword == "import") {
            self.add_loads(item);
            return self.expression(&value, None);
        }
        match (part, item.kind) {
            (CallPart::OfDefinition, _) => self.part_of_definition(index, &[head, value].concat()),
            (CallPart::OfCall(callee), _) => self.part_of_call(index, callee, &head, &value),
            _ if self.is_variable(item) => {
                self.expression(&value, None);
                let owner = self.sites.by_span.get(&item.head.shrink(1, 0)).copied();
                self.detached_block(index, owner.as_slice(), &[]);
            }
            (_, ItemKind::Rule) => self.rule(index, &head),
            (_, ItemKind::Call) => self.call(&head),
            (_, kind) => {
                // `@rules();` calls a detached ruleset.
                let calls_variable = kind == ItemKind::AtRule
                    && !item.has_block
                    && matches!(value[..], [open, close, ..] if open.is(b'(') && close.is(b')'));
                self.sites.scopes[self.scope].calls.extend(calls_variable.then(|| DETACHED.into()));
                let is_keyword = kind == ItemKind::AtRule && !calls_variable && !item.head.of(self.text).contains('{');
                self.expression(if is_keyword { &[] } else { &head }, None);
                self.expression(&value, None);
                if item.has_block {
                    self.open_scope(ScopeKind::Rule, item.span, &[]);
                    self.less_block(Some(index));
                    self.close_scope();
                }
            }
        }
    }

    fn rule(&mut self, index: usize, head: &[Token]) {
        let is_name = |sign: &Token, name: &Token| {
            (sign.is(b'.') || sign.is(b'#')) && name.kind == TokenKind::Word && !name.span.of(self.text).contains('{')
        };
        let mixin = match head {
            [sign, name, bracket, ..] if is_name(sign, name) && bracket.is(b'(') => Some(name.span),
            _ => None,
        };
        let guard = head.iter().position(|token| token.span.of(self.text) == "when").unwrap_or(head.len());
        let is_extended = |rest: &[Token]| rest.get(1).is_some_and(|word| word.span.of(self.text) == "extend");
        let plain_name = |selector: &[Token]| match selector {
            [sign, name, rest @ ..] if is_name(sign, name) && (rest.is_empty() || is_extended(rest)) => Some(name.span),
            _ => None,
        };
        let plain_names: Vec<Span> = head[..guard].split(|token| token.is(b',')).filter_map(plain_name).collect();
        let owners: Vec<usize> = match mixin {
            Some(name) => vec![self.declare(MemberKind::Mixin, name, true)],
            None => {
                self.expression(&head[..guard], Some(Brackets::InSelector));
                self.expression(&head[guard..], None);
                plain_names.into_iter().map(|name| self.declare(MemberKind::Ruleset, name, true)).collect()
            }
        };
        let kind = if mixin.is_some() { ScopeKind::Callable } else { ScopeKind::Rule };
        self.open_scope(kind, self.sheet.items[index].span, &owners);
        self.sites.scopes[self.scope].names =
            owners.iter().map(|&it| self.sites.declarations[it].name.clone()).collect();
        if mixin.is_some() {
            self.sites.declarations[owners[0]].parameters = self.parameters(&head[2..]);
        }
        self.less_block(Some(index));
        self.close_scope();
    }

    /// `.pad(2px);`, `#kit > .pad();` or a call of a function.
    fn call(&mut self, head: &[Token]) {
        let path = path_of(head);
        let Some(name) = path.last().map(|name| name.span) else { return self.expression(head, None) };
        self.add_path(&path);
        let called = self.name(name);
        self.sites.scopes[self.scope].calls.push(called);
        let arguments = &head[head.partition_point(|token| token.span.start < name.end)..];
        self.expression(arguments, Some(Brackets::Call(Some(name))));
    }

    /// Each name of a path is a mixin or a rule inside the one before it.
    pub(super) fn add_path(&mut self, path: &[Token]) {
        for (index, name) in path.iter().enumerate() {
            let namespace = index.checked_sub(1).map(|before| Site::InNamespace(self.name(path[before].span)));
            self.add(MemberKind::Mixin, name.span, Usage::Use, namespace.unwrap_or(Site::Global));
        }
    }

    fn part_of_call(&mut self, index: usize, callee: Option<Span>, head: &[Token], value: &[Token]) {
        let item = &self.sheet.items[index];
        // `each(@list, .(@item, @name) { … })` names the variables of its block.
        let is_anonymous_mixin = |pair: &[Token]| (pair[0].is(b'.') || pair[0].is(b'#')) && pair[1].is(b'(');
        let split = head.windows(2).rposition(is_anonymous_mixin).filter(|_| item.has_block).unwrap_or(head.len());
        let (arguments, parameters) = head.split_at(split);
        if self.is_variable(item) {
            self.add(MemberKind::Variable, item.head.shrink(1, 0), Usage::Use, Site::Keyword(callee));
        } else if item.kind == ItemKind::Call && item.has_block {
            self.call(arguments);
        } else {
            self.expression(arguments, None);
        }
        self.expression(value, None);
        let is_each = parameters.is_empty() && head.first().is_some_and(|name| name.span.of(self.text) == "each");
        let outer = self.implicit.len();
        self.implicit.extend(IMPLICIT_IN_EACH.into_iter().filter(|_| is_each));
        self.detached_block(index, &[], parameters.get(1..).unwrap_or_default());
        self.implicit.truncate(outer);

        let is_key = |word: &Span| item.span.contains(*word) && word.of(self.text) == "key";
        let reads_keys =
            self.sites.plain_words.iter().any(is_key) || parameters.iter().filter(|it| it.is(b'@')).count() > 1;
        let names = arguments.iter().filter(|token| reads_keys && token.kind == TokenKind::Word);
        self.sites.listed_with_keys.extend(names.map(|name| name.span));
    }

    fn part_of_definition(&mut self, index: usize, tokens: &[Token]) {
        for pair in tokens.windows(2).filter(|pair| pair[1].kind == TokenKind::Word) {
            let kind = if pair[0].is(b'@') { MemberKind::Variable } else { MemberKind::Mixin };
            if pair[0].is(b'@') || pair[0].is(b'.') {
                self.add(kind, pair[1].span, Usage::Use, Site::Unread);
            }
        }
        self.detached_block(index, &[], &[]);
    }

    fn detached_block(&mut self, index: usize, owners: &[usize], parameters: &[Token]) {
        if !self.sheet.items[index].has_block {
            return;
        }
        self.open_scope(ScopeKind::Callable, self.sheet.items[index].span, owners);
        self.sites.scopes[self.scope].names.push(DETACHED.into());
        self.parameters(parameters);
        self.less_block(Some(index));
        self.close_scope();
    }
}

/// The names of `#kit > .pad` at the start of some tokens.
pub(super) fn path_of(tokens: &[Token]) -> Vec<Token> {
    let (mut names, mut rest) = (Vec::new(), tokens);
    loop {
        rest = match rest {
            [sign, name, rest @ ..] if (sign.is(b'.') || sign.is(b'#')) && name.kind == TokenKind::Word => {
                names.push(*name);
                rest
            }
            [combinator, rest @ ..] if combinator.is(b'>') && !names.is_empty() => rest,
            _ => return names,
        };
    }
}
