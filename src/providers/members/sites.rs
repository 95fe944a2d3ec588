//! What one file declares, uses and loads. Locals are resolved here; all else is left to `scope`.

use std::sync::Arc;

use smol_str::SmolStr;

use super::loads::{self, ModuleLoad};
use super::{MemberKind, MemberMention, Site, normalized};
use crate::providers::{MARKER, Mention, Role};
use crate::syntax::sheet::{Item, ItemKind, Sheet, SheetSyntax, Token, TokenKind, code_tokens};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

/// Functions that take a member's name as a plain word.
const REFLECTION: [(&str, MemberKind); 6] = [
    ("variable-exists", MemberKind::Variable),
    ("global-variable-exists", MemberKind::Variable),
    ("function-exists", MemberKind::Function),
    ("get-function", MemberKind::Function),
    ("mixin-exists", MemberKind::Mixin),
    ("get-mixin", MemberKind::Mixin),
];

#[derive(Default)]
pub struct FileSites {
    pub mentions: Vec<Mention<MemberMention>>,
    /// In source order.
    pub declarations: Vec<Declaration>,
    pub loads: Vec<ModuleLoad>,
    /// The locals that can be seen from the cursor, while a name is being completed.
    pub at_marker: Vec<(MemberKind, Span)>,
    /// Whether something is half typed, so that members may be missing.
    pub is_incomplete: bool,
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
}

pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<FileSites> {
    ws.memo(file, |ws, file| {
        let Some(document) = ws.document(file).filter(|_| file.language().has_sheets()) else {
            return FileSites { is_incomplete: true, ..FileSites::default() };
        };
        let mut sites = FileSites { is_incomplete: document.exceeded().is_some(), ..FileSites::default() };
        for sheet in document.sheets().iter().filter(|sheet| sheet.syntax.has_members()) {
            sites.is_incomplete |= sheet.incomplete;
            sites.loads.extend(sheet.src().map(|src| loads::of_src(document.text(), sheet, src)));
            let mut reader = SiteReader {
                text: document.text(),
                sheet,
                sites: &mut sites,
                scopes: Vec::new(),
                statement: Span::default(),
            };
            reader.block(None);
            // Sass evaluates what is interpolated in a loud comment.
            for comment in
                sheet.comments.iter().filter(|it| sheet.syntax.is_sass() && it.of(reader.text).starts_with("/*"))
            {
                reader.expression(&code_tokens(reader.text, *comment, sheet.syntax), None);
            }
        }
        sites.mentions.shrink_to_fit();
        sites
    })
}

impl FileSites {
    pub fn declaration_at(&self, span: Span) -> Option<&Declaration> {
        self.declarations.iter().find(|declaration| declaration.span == span)
    }
}

struct Scope {
    names: Vec<(MemberKind, SmolStr, Span)>,
    /// An assignment in a top-level `@if` or loop changes the global of its name.
    is_control_flow: bool,
}

/// What the `$name:` in a pair of brackets is.
#[derive(Clone)]
enum Brackets {
    Map,
    /// With the name of what is called, if that can be a member.
    Call(Option<Span>),
    Configuration(usize),
}

struct SiteReader<'a> {
    text: &'a str,
    sheet: &'a Sheet,
    sites: &'a mut FileSites,
    scopes: Vec<Scope>,
    statement: Span,
}

impl SiteReader<'_> {
    fn is_less(&self) -> bool {
        self.sheet.syntax == SheetSyntax::Less
    }

    fn sigil(&self) -> u8 {
        if self.is_less() { b'@' } else { b'$' }
    }

    fn tokens(&self, span: Span) -> Vec<Token> {
        code_tokens(self.text, span, self.sheet.syntax)
    }

    fn block(&mut self, parent: Option<usize>) {
        let sheet = self.sheet;
        // Less's variables hold in all of their block, also before their declaration.
        if self.is_less() {
            for item in sheet
                .children(parent)
                .map(|index| &sheet.items[index])
                .filter(|item| self.is_variable(item))
                .collect::<Vec<_>>()
            {
                self.statement = item.head.to(item.value);
                self.assign(item.head.shrink(1, 0), item.value);
            }
        }
        for index in sheet.children(parent) {
            let item = &sheet.items[index];
            self.statement = if item.value.is_empty() { item.head } else { item.head.to(item.value) };
            let keyword = item.keyword(self.text).unwrap_or_default();
            let is_control_flow = matches!(&*keyword, "if" | "else" | "elseif" | "each" | "for" | "while");
            let parameters = self.item(item, &keyword);
            self.scopes.push(Scope { names: Vec::new(), is_control_flow });
            self.parameters(&parameters);
            if item.has_block {
                self.block(Some(index));
            }
            self.scopes.pop();
        }
    }

    fn is_variable(&self, item: &Item) -> bool {
        let head = item.head.of(self.text);
        item.kind == ItemKind::Declaration && head.as_bytes().first() == Some(&self.sigil()) && !head.contains('{')
    }

    /// Reads a statement, and returns the tokens that declare the parameters of its block.
    fn item(&mut self, item: &Item, keyword: &str) -> Vec<Token> {
        let (head, value) = (self.tokens(item.head), self.tokens(item.value));
        if self.is_variable(item) {
            self.expression(&value, None);
            if !self.is_less() {
                self.assign(item.head.shrink(1, 0), item.value);
            }
            return Vec::new();
        }
        if matches!(keyword, "use" | "forward" | "import") {
            self.load(item, keyword, &value);
            return Vec::new();
        }
        if self.is_less() {
            return self.less_item(item, &head, &value);
        }
        let position =
            |word: &str| value.iter().position(|token| token.span.of(self.text) == word).unwrap_or(value.len());
        match (keyword, &value[..]) {
            ("mixin" | "function", [name, parameters @ ..]) if name.kind == TokenKind::Word => {
                let kind = if keyword == "mixin" { MemberKind::Mixin } else { MemberKind::Function };
                self.declare(kind, name.span, Span::default(), self.scopes.is_empty());
                self.list_parameters(parameters);
                return parameters.to_vec();
            }
            ("each" | "for", _) => {
                let (names, rest) = value.split_at(position(if keyword == "each" { "in" } else { "from" }));
                self.expression(rest, None);
                return names.to_vec();
            }
            ("include", _) => {
                let (call, parameters) = value.split_at(position("using"));
                let (namespace, call) = match call {
                    [namespace, dot, rest @ ..] if dot.is(b'.') => (Some(namespace.span), rest),
                    _ => (None, call),
                };
                if let [name, arguments @ ..] = call
                    && name.kind == TokenKind::Word
                {
                    self.mention(MemberKind::Mixin, name.span, namespace);
                    self.expression(arguments, Some(Brackets::Call(Some(name.span))));
                }
                return parameters.to_vec();
            }
            ("content", _) => self.expression(&value, Some(Brackets::Call(None))),
            ("extend", _) => self.selector(&value, Role::Use),
            ("at-root", _) => self.selector(&value, Role::Declaration),
            _ if item.kind == ItemKind::Rule => self.selector(&head, Role::Declaration),
            _ if item.kind == ItemKind::AtRule => self.expression(&value, None),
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
        Vec::new()
    }

    /// Only the tokens that stand in `#{}`.
    fn interpolated(&self, span: Span, mut tokens: Vec<Token>) -> Vec<Token> {
        let outer: Vec<Span> = self.sheet.tokens(self.text, span).map(|token| token.span).collect();
        tokens.retain(|token| outer.binary_search(&token.span).is_err());
        tokens
    }

    fn selector(&mut self, tokens: &[Token], role: Role) {
        for pair in tokens.windows(2).filter(|pair| pair[0].is(b'%') && pair[0].span.end == pair[1].span.start) {
            match (pair[1].kind, role) {
                _ if pair[1].span.of(self.text).contains('{') => {}
                (TokenKind::Word, Role::Declaration) => {
                    self.declare(MemberKind::Placeholder, pair[1].span, Span::default(), true)
                }
                (TokenKind::Word, _) => self.mention(MemberKind::Placeholder, pair[1].span, None),
                _ => {}
            }
        }
        let code = self.interpolated(self.statement, tokens.to_vec());
        // In the indented syntax, `theme.$ink: red` looks like a selector.
        let is_assignment = matches!(tokens, [_, dot, sigil, ..] if dot.is(b'.') && sigil.is(b'$'));
        self.expression(if is_assignment { tokens } else { &code }, None);
    }

    fn less_item(&mut self, item: &Item, head: &[Token], value: &[Token]) -> Vec<Token> {
        let starts_as_mixin = head.first().is_some_and(|sign| sign.is(b'.') || sign.is(b'#'));
        let bracket = head.iter().position(|token| token.is(b'(') || token.is(b'!')).unwrap_or(head.len());
        let name = head[..bracket]
            .last()
            .filter(|name| starts_as_mixin && name.kind == TokenKind::Word && !name.span.of(self.text).contains('{'));
        match (item.kind, name) {
            (ItemKind::Rule, Some(name)) if bracket == 2 && head.get(2).is_some_and(|it| it.is(b'(')) => {
                self.declare(MemberKind::Mixin, name.span, Span::default(), true);
                self.list_parameters(&head[2..]);
                return head[2..].to_vec();
            }
            (ItemKind::Call, Some(name)) => {
                self.mention(MemberKind::Mixin, name.span, None);
                self.expression(&head[bracket..], Some(Brackets::Call(Some(name.span))));
            }
            // `@rules();` calls a detached ruleset.
            (ItemKind::AtRule, _) if item.value.of(self.text) != "()" => self.expression(value, None),
            _ => {
                self.expression(head, None);
                self.expression(value, None);
            }
        }
        Vec::new()
    }

    fn load(&mut self, item: &Item, keyword: &str, tokens: &[Token]) {
        let index = self.sites.loads.len();
        self.sites.loads.extend(loads::of_item(self.text, self.sheet, item));
        let Some(load) = self.sites.loads.get(index).filter(|_| keyword != "import") else {
            return self.expression(tokens, None);
        };
        for (is_variable, span) in load.listed.clone() {
            let kind = if is_variable { MemberKind::Variable } else { MemberKind::Mixin };
            self.add(kind, span, Role::Relay, Site::Listed(index));
        }
        let with = tokens.iter().position(|token| token.span.of(self.text) == "with");
        self.expression(with.map_or(&[], |with| &tokens[with + 1..]), Some(Brackets::Configuration(index)));
    }

    /// The names in a list of parameters, and not those in their defaults. What follows its brackets is a guard.
    fn parameter_positions(&self, tokens: &[Token]) -> Vec<usize> {
        let (mut depth, mut positions) = (0, Vec::new());
        let uses_semicolons = tokens.iter().any(|token| token.is(b';'));
        for (index, token) in tokens.iter().enumerate() {
            depth += i32::from(token.is(b'(')) - i32::from(token.is(b')'));
            if depth == 0 && token.is(b')') {
                break;
            }
            let starts = |before: &Token| before.is(b'(') || before.is(if uses_semicolons { b';' } else { b',' });
            let is_first = index.checked_sub(1).is_none_or(|before| starts(&tokens[before]));
            let has_name = tokens.get(index + 1).is_some_and(|name| name.kind == TokenKind::Word);
            positions.extend((depth <= 1 && is_first && token.is(self.sigil()) && has_name).then_some(index + 1));
        }
        positions
    }

    /// Notes them on the mixin or the function that was declared last.
    fn list_parameters(&mut self, tokens: &[Token]) {
        let parameters = self.parameter_positions(tokens).iter().map(|&index| tokens[index].span).collect();
        if let Some(declaration) = self.sites.declarations.last_mut() {
            declaration.parameters = parameters;
        }
    }

    fn parameters(&mut self, tokens: &[Token]) {
        let (positions, mut start) = (self.parameter_positions(tokens), 0);
        for index in positions {
            // A default sees the parameters before it.
            self.expression(&tokens[start.min(index - 1)..index - 1], None);
            self.declare(MemberKind::Variable, tokens[index].span, Span::default(), false);
            start = index + 1;
        }
        self.expression(&tokens[start..], None);
    }

    /// `first` says what the first brackets are.
    fn expression(&mut self, tokens: &[Token], mut first: Option<Brackets>) {
        let (text, mut open) = (self.text, Vec::new());
        let before = |index: usize| index.checked_sub(1).filter(|it| tokens[*it].span.end == tokens[index].span.start);
        let namespace = |index: usize| {
            let dot = before(index).filter(|dot| tokens[*dot].is(b'.'))?;
            let word = tokens[before(dot).filter(|word| tokens[*word].kind == TokenKind::Word)?].span;
            // `-math.div(1, 2)`
            Some(Span::locate(text, word.of(text).trim_start_matches('-')))
                .filter(|it| !it.of(text).starts_with(|c: char| c.is_ascii_digit()))
        };
        for (index, token) in tokens.iter().enumerate() {
            let next = tokens.get(index + 1);
            let sigil = before(index).filter(|sigil| tokens[*sigil].is(self.sigil()));
            match token.kind {
                TokenKind::Punct(b'(') => {
                    let callee = before(index).map(|word| tokens[word]).filter(|word| word.kind == TokenKind::Word);
                    open.push(
                        first.take().unwrap_or(callee.map_or(Brackets::Map, |word| Brackets::Call(Some(word.span)))),
                    );
                }
                TokenKind::Punct(b')') => _ = open.pop(),
                TokenKind::Word if sigil.is_some() => {
                    let name = token.span.of(text);
                    let span = Span::locate(text, &name[..name.find(['#', '@', '{']).unwrap_or(name.len())]);
                    let namespace = sigil.and_then(namespace).filter(|_| !self.is_less());
                    match open.last().filter(|_| namespace.is_none() && next.is_some_and(|next| next.is(b':'))) {
                        _ if span.is_empty() => {}
                        Some(Brackets::Call(callee)) => {
                            self.add(MemberKind::Variable, span, Role::Use, Site::Keyword(*callee))
                        }
                        Some(Brackets::Configuration(load)) => {
                            self.add(MemberKind::Variable, span, Role::Use, Site::Configured(*load))
                        }
                        _ => self.mention(MemberKind::Variable, span, namespace),
                    }
                }
                // A mixin that is called in a value: `@size: .scale(2)[]`.
                TokenKind::Word
                    if self.is_less()
                        && before(index).is_some_and(|dot| tokens[dot].is(b'.'))
                        && next.is_some_and(|next| next.is(b'(')) =>
                {
                    self.mention(MemberKind::Mixin, token.span, None);
                }
                TokenKind::Word if !self.is_less() && !token.span.of(text).contains('{') => {
                    let is_called = next.is_some_and(|next| next.is(b'(') && next.span.start == token.span.end);
                    if is_called || token.span.of(text).contains(MARKER) {
                        self.mention(MemberKind::Function, token.span, namespace(index));
                    }
                    let reflected =
                        REFLECTION.iter().find(|(name, _)| is_called && *name == normalized(token.span.of(text)));
                    if let Some((&(_, kind), name)) = reflected.zip(tokens.get(index + 2)) {
                        self.add(kind, name.content(), Role::Use, Site::Unread);
                    }
                }
                _ => {}
            }
        }
    }

    fn local(&self, kind: MemberKind, name: &str) -> Option<Span> {
        let mut names = self.scopes.iter().rev().flat_map(|scope| scope.names.iter().rev());
        names.find(|(own, known, _)| *own == kind && known == name).map(|(.., span)| *span)
    }

    fn name(&self, span: Span) -> SmolStr {
        if self.is_less() { span.of(self.text).into() } else { normalized(span.of(self.text)) }
    }

    fn mention(&mut self, kind: MemberKind, span: Span, namespace: Option<Span>) {
        if span.of(self.text).contains(MARKER) {
            self.sites.at_marker =
                self.scopes.iter().flat_map(|scope| &scope.names).map(|(kind, _, span)| (*kind, *span)).collect();
        }
        let site = match namespace {
            Some(namespace) => Site::Qualified(namespace.of(self.text).into()),
            None => self.local(kind, &self.name(span)).map_or(Site::Global, Site::Local),
        };
        self.add(kind, span, Role::Use, site);
    }

    fn assign(&mut self, name: Span, value: Span) {
        let has_flag = |flag: &str| {
            self.tokens(value).windows(2).any(|pair| pair[0].is(b'!') && pair[1].span.of(self.text) == flag)
        };
        let is_marked_global = has_flag("global");
        let is_default = has_flag("default");
        // Less declares anew in each block, where Sass assigns to the local that is there.
        let in_own_block = || {
            self.scopes.last()?.names.iter().rfind(|(_, known, _)| *known == self.name(name)).map(|(.., span)| *span)
        };
        let known = if self.is_less() { in_own_block() } else { self.local(MemberKind::Variable, &self.name(name)) };
        if let Some(first) = known.filter(|_| !is_marked_global) {
            return self.add(MemberKind::Variable, name, Role::Declaration, Site::Local(first));
        }
        let is_global = is_marked_global || self.scopes.iter().all(|scope| scope.is_control_flow && !self.is_less());
        self.declare(MemberKind::Variable, name, value, is_global);
        if let Some(declaration) = self.sites.declarations.last_mut() {
            declaration.is_default = is_default;
        }
    }

    fn declare(&mut self, kind: MemberKind, span: Span, value: Span, is_global: bool) {
        let name = self.name(span);
        if let Some(scope) = self.scopes.last_mut().filter(|_| !is_global) {
            scope.names.push((kind, name.clone(), span));
        }
        let statement = self.statement;
        self.sites.declarations.push(Declaration {
            kind,
            name,
            span,
            statement,
            value,
            parameters: Vec::new(),
            is_global,
            is_default: false,
        });
        self.add(kind, span, Role::Declaration, if is_global { Site::Global } else { Site::Local(span) });
    }

    fn add(&mut self, kind: MemberKind, span: Span, role: Role, site: Site) {
        let data = MemberMention { kind, name: self.name(span), site, is_less: self.is_less() };
        self.sites.mentions.push(Mention { span, role, data });
    }
}
