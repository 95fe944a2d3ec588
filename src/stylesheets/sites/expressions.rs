//! Finds the names in a value.

use smol_str::SmolStr;

use super::less::path_of;
use super::reader::SiteReader;
use crate::stylesheets::loads::LoadRule;
use crate::stylesheets::{MemberKind, Site, Usage};
use crate::syntax::sheet::{Token, TokenKind, word_pattern};
use crate::text::{MARKER, Span};

/// The functions of `sass:meta` that take the name of a member as a plain word.
const REFLECTION: [(&str, MemberKind); 6] = [
    ("variable-exists", MemberKind::Variable),
    ("global-variable-exists", MemberKind::Variable),
    ("function-exists", MemberKind::Function),
    ("mixin-exists", MemberKind::Mixin),
    ("get-function", MemberKind::Function),
    ("get-mixin", MemberKind::Mixin),
];
/// The functions of `sass:map` whose arguments after the first are keys.
const TAKE_KEYS: [&str; 2] = ["get", "has-key"];

/// What the `$name:` in a pair of brackets is.
#[derive(Clone)]
pub(super) enum Brackets {
    Map,
    /// With the name of what is called, if that can be a member.
    Call(Option<Span>),
    Configuration(usize),
    /// The tokens are a selector of Less, whose classes and square brackets are plain CSS.
    InSelector,
}

impl SiteReader<'_> {
    /// `first` says what the first brackets are.
    pub(super) fn expression(&mut self, tokens: &[Token], mut first: Option<Brackets>) {
        let is_selector = matches!(first, Some(Brackets::InSelector));
        let (mut open, mut path_end) = (Vec::new(), 0);
        for (index, token) in tokens.iter().enumerate() {
            let before = touching(tokens, index).map(|before| tokens[before]);
            match token.kind {
                TokenKind::Punct(b'(') => {
                    let callee = before.filter(|word| word.kind == TokenKind::Word);
                    open.push(first.take().unwrap_or(callee.map_or(Brackets::Map, |it| Brackets::Call(Some(it.span)))));
                }
                TokenKind::Punct(b')') => _ = open.pop(),
                TokenKind::Word
                    if before.is_some_and(|sigil| sigil.is(self.sigil())) || self.is_interpolated(tokens, index) =>
                {
                    self.variable(tokens, index, open.last(), is_selector)
                }
                // A mixin may be called in a value: `@size: .scale(2)[]`, `#kit.sizes[@small]`.
                TokenKind::Punct(b'.' | b'#') if self.is_less() && !is_selector && token.span.start >= path_end => {
                    let path = path_of(&tokens[index..]);
                    path_end = path.last().map_or(0, |name| name.span.end);
                    if !path.is_empty() && self.text[path_end as usize..].starts_with(['(', '[']) {
                        self.add_path(&path);
                    }
                }
                TokenKind::Word if !self.is_less() && !token.span.of(self.text).contains('{') => {
                    self.word(tokens, index)
                }
                _ => {}
            }
        }
    }

    /// The `name` of Less's `@{name}`.
    fn is_interpolated(&self, tokens: &[Token], index: usize) -> bool {
        self.is_less() && index > 0 && tokens[index - 1].is(b'@') && tokens[index - 1].span.len() == 2
    }

    fn variable(&mut self, tokens: &[Token], index: usize, brackets: Option<&Brackets>, is_selector: bool) {
        let word = tokens[index].span.of(self.text);
        let span = Span::locate(self.text, &word[..word.find(['#', '@', '{']).unwrap_or(word.len())]);
        if self.is_interpolated(tokens, index) && span != tokens[index].span {
            return self.sites.computed.push((MemberKind::Variable, word_pattern(word), tokens[index].span));
        }
        let is_implicit = self.implicit.contains(&word) && self.local(MemberKind::Variable, word).is_none();
        if span.is_empty() || is_implicit {
            self.sites.plain_words.push(span);
            return;
        }
        let before_sigil = touching(tokens, index - 1).map(|before| tokens[before]);
        let next = tokens.get(index + 1);
        if self.is_less() && tokens[index - 1].span.len() == 1 && before_sigil.is_some_and(|it| it.is(b'@')) {
            self.sites.looked_up.push(MemberKind::Variable);
        }
        let is_in_square_brackets = index > 1 && tokens[index - 2].is(b'[') && next.is_some_and(|it| it.is(b']'));
        let is_lookup = self.is_less() && !is_selector && is_in_square_brackets && !self.is_interpolated(tokens, index);
        let namespace = self.namespace_before(tokens, index - 1);
        let site = match brackets.filter(|_| namespace.is_none() && next.is_some_and(|next| next.is(b':'))) {
            Some(Brackets::Call(callee)) => Site::Keyword(*callee),
            Some(Brackets::Configuration(load)) => Site::Configured(*load),
            _ if is_lookup => Site::Lookup(match tokens[..index - 2] {
                [.., sigil, owner] if sigil.is(b'@') => Some(owner.span),
                _ => None,
            }),
            _ => return self.add_use(MemberKind::Variable, span, namespace),
        };
        self.add(MemberKind::Variable, span, Usage::Use, site);
    }

    /// A word of Sass is a function if it is called.
    fn word(&mut self, tokens: &[Token], index: usize) {
        let span = tokens[index].span;
        let is_called = tokens.get(index + 1).is_some_and(|next| next.is(b'(') && next.span.start == span.end);
        let namespace = self.namespace_before(tokens, index);
        if !is_called && !span.of(self.text).contains(MARKER)
            || namespace.is_none() && is_left_to_css(span.of(self.text))
        {
            return;
        }
        self.add_use(MemberKind::Function, span, namespace);
        let name = self.name(span);
        let reads_map = match namespace {
            Some(namespace) => TAKE_KEYS.contains(&&*name) && self.is_namespace_of("sass:map", namespace),
            None => name.strip_prefix("map-").is_some_and(|name| TAKE_KEYS.contains(&name)),
        };
        if reads_map {
            self.map_keys(&arguments_of(&tokens[index + 1..]));
        }
        if let Some(&(function, kind)) = REFLECTION.iter().find(|(own, _)| is_called && *own == name) {
            // `inspect(get-mixin(a))` puts the name into the output.
            let outer = tokens[..index].iter().rfind(|it| it.kind == TokenKind::Word && Some(it.span) != namespace);
            let is_printed = function.starts_with("get-") && outer.is_some_and(|it| it.span.of(self.text) == "inspect");
            self.reflection(function, kind, is_printed, &arguments_of(&tokens[index + 1..]));
        }
        // The functions of `sass:meta` itself may be among those that this gives.
        if name == "module-functions" && arguments_of(&tokens[index + 1..]).iter().any(|it| self.names_meta(it)) {
            self.sites.looked_up.extend([MemberKind::Variable, MemberKind::Function, MemberKind::Mixin]);
        }
        // `call('shade', red)` is the old way to call a function by its name.
        if name == "call" && is_called {
            match arguments_of(&tokens[index + 1..]).first() {
                Some([name]) => self.add(MemberKind::Function, name.content(), Usage::Use, Site::Unread),
                Some([sigil, _]) if sigil.is(b'$') => self.sites.looked_up.push(MemberKind::Function),
                _ => {}
            }
        }
    }

    /// `meta.get-function('shade', $module: 'kit')`
    fn reflection(&mut self, function: &str, kind: MemberKind, is_printed: bool, arguments: &[&[Token]]) {
        let text = self.text;
        let argument = |position: usize, keyword: &str| {
            let is_keyword =
                |tokens: &[Token]| matches!(tokens, [sigil, _, colon, ..] if sigil.is(b'$') && colon.is(b':'));
            let named = arguments.iter().find(|it| is_keyword(it) && it[1].span.of(text) == keyword).map(|it| &it[3..]);
            named.or_else(|| arguments.get(position).copied().filter(|it| !is_keyword(it)))
        };
        let word = |tokens: &[Token]| match tokens {
            [word] if !word.span.of(text).contains('{') => Some(word.content()),
            _ => None,
        };
        let Some(name) = argument(0, "name").and_then(word) else { return self.sites.looked_up.push(kind) };
        let has_css_flag = function == "get-function";
        let module = argument(1 + usize::from(has_css_flag), "module");
        let is_plain = !is_printed && (!has_css_flag || argument(1, "css").is_none());
        match module.map(word) {
            None if is_plain && function.starts_with("global-") => self.add(kind, name, Usage::Use, Site::Global),
            None if is_plain => self.add_use(kind, name, None),
            Some(Some(namespace)) if is_plain => self.add_use(kind, name, Some(namespace)),
            _ => self.add(kind, name, Usage::Use, Site::Unread),
        }
    }

    fn names_meta(&self, argument: &[Token]) -> bool {
        matches!(argument, [namespace] if self.is_namespace_of("sass:meta", namespace.content()))
    }

    fn map_keys(&mut self, arguments: &[&[Token]]) {
        let Some(([.., sigil, map], keys)) = arguments.split_first().map(|(map, keys)| (*map, keys)) else { return };
        let mut path: Vec<SmolStr> = Vec::new();
        for key in keys.iter().filter(|_| sigil.is(b'$')) {
            let [key] = key else { return };
            self.add(MemberKind::MapKey, key.content(), Usage::Use, Site::KeyOf(map.span, path.clone()));
            path.push(key.content().of(self.text).into());
        }
    }

    fn is_namespace_of(&self, module: &str, namespace: Span) -> bool {
        let rule = LoadRule::Use { namespace: Some(namespace.of(self.text).into()) };
        let load = self.sites.loads.iter().find(|load| load.rule == rule);
        // The build may load the module for each stylesheet, under its usual name.
        load.map_or(module.strip_prefix("sass:") == Some(namespace.of(self.text)), |load| load.specifier == module)
    }

    /// The `kit` of `kit.$gap` and `kit.shade()`.
    fn namespace_before(&self, tokens: &[Token], index: usize) -> Option<Span> {
        let dot = touching(tokens, index).filter(|dot| !self.is_less() && tokens[*dot].is(b'.'))?;
        let word = tokens[touching(tokens, dot).filter(|word| tokens[*word].kind == TokenKind::Word)?].span;
        // `-math.div(1, 2)`
        let name = word.of(self.text).trim_start_matches('-');
        (!name.starts_with(|c: char| c.is_ascii_digit())).then(|| Span::locate(self.text, name))
    }
}

/// Sass takes a call of these for plain CSS, even if a function of that name is declared.
fn is_left_to_css(function: &str) -> bool {
    let function = function.to_ascii_lowercase();
    let unprefixed = function.strip_prefix('-').and_then(|rest| Some(rest.split_once('-')?.1));
    let is_special = matches!(unprefixed.unwrap_or(&function), "url" | "element" | "expression");
    function.starts_with("--") || is_special || unprefixed == Some("calc")
}

/// The token before this one, if no space stands between them.
fn touching(tokens: &[Token], index: usize) -> Option<usize> {
    index.checked_sub(1).filter(|before| tokens[*before].span.end == tokens[index].span.start)
}

/// The parts between the commas of the brackets that some tokens start with.
pub fn arguments_of(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut parts, mut depth, mut start, mut outer_end) = (Vec::new(), 0, 1, 0);
    if tokens.first().is_none_or(|first| !first.is(b'(')) {
        return parts;
    }
    for (index, token) in tokens.iter().enumerate() {
        // The tokens of an interpolation follow the one that holds it.
        if token.span.start < outer_end {
            continue;
        }
        outer_end = token.span.end;
        depth += i32::from(token.is(b'(') || token.is(b'[')) - i32::from(token.is(b')') || token.is(b']'));
        if depth == 0 || depth == 1 && token.is(b',') {
            parts.extend((start < index).then(|| &tokens[start..index]));
            start = index + 1;
        }
        if depth == 0 {
            return parts;
        }
    }
    parts.extend((start < tokens.len()).then(|| &tokens[start..]));
    parts
}
