//! Runs tree-sitter and copies its trees into a [`Script`].

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use tree_sitter::{InputEdit, Language, ParseOptions, Parser, Point, Tree};

use super::{Field, Kind, NodeData, Script};
use crate::text::limits::Budget;
use crate::text::limits::{self, Exceeded};
use crate::text::{Cancellation, Source, Span};

const PIECE_BYTES: usize = 1024;
const STEPS_OF_A_PIECE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::VariantArray)]
pub enum Grammar {
    JavaScript,
    TypeScript,
    Tsx,
}

impl Grammar {
    pub fn language(self) -> Language {
        match self {
            Grammar::JavaScript => tree_sitter_javascript::LANGUAGE.into(),
            Grammar::TypeScript => tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into(),
            Grammar::Tsx => tree_sitter_typescript::LANGUAGE_TSX.into(),
        }
    }
}

/// A part of a file that holds script.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub span: Span,
    pub grammar: Grammar,
    /// An expression in a template, where `{ a: b }` is an object and not a block.
    pub is_expression: bool,
}

impl Region {
    pub fn program(span: Span, grammar: Grammar) -> Self {
        Self { span, grammar, is_expression: false }
    }

    /// tree-sitter's own tree of this part of `host`.
    pub fn tree(&self, host: &str, last: Option<&LastParse>, budget: &Budget) -> Result<Tree, Exceeded> {
        let code = self.span.of(host);
        let text = if self.is_expression { format!("({code}\n)").into_bytes() } else { code.into() };
        let previous = last.and_then(|last| last.0.lock().take());
        let parse = parse_text(text, self.grammar, previous, budget)?;
        let tree = parse.tree.clone();
        if let Some(last) = last {
            *last.0.lock() = Some(parse);
        }
        Ok(tree)
    }

    /// Where a node of [`Self::tree`] stands in the host.
    pub fn span_of(&self, node: tree_sitter::Node<'_>) -> Span {
        let in_host = |offset: usize| {
            let offset = offset.saturating_sub(usize::from(self.is_expression)) as u32;
            (self.span.start + offset).min(self.span.end)
        };
        Span { start: in_host(node.start_byte()), end: in_host(node.end_byte()) }
    }
}

/// An open file's last text and tree, shared by its versions so that each is parsed incrementally.
#[derive(Clone, Default)]
pub struct LastParse(Arc<Mutex<Option<Parse>>>);

struct Parse {
    grammar: Grammar,
    text: Vec<u8>,
    tree: Tree,
}

impl Script {
    /// `regions` must be in source order.
    pub fn parse(source: Arc<Source>, regions: &[Region], last: Option<&LastParse>) -> Result<Script, Exceeded> {
        let budget = &Budget::new(limits::PARSE_STEPS);
        let largest = regions.iter().filter(|r| !r.is_expression).max_by_key(|r| r.span.len()).map(|r| r.span);
        let mut script = Script::empty(source.clone());
        for region in regions {
            let last = last.filter(|_| Some(region.span) == largest);
            script.graft(&region.tree(source.text(), last, budget)?, region)?;
        }
        script.nodes[0].end = script.nodes.len() as u32;
        script.nodes.shrink_to_fit();
        Ok(script)
    }

    /// Adds the expressions of separate templates, but only those that parse. `regions` must be in source order.
    pub fn with_template_expressions(mut self, regions: &[Region]) -> Result<Script, Exceeded> {
        if regions.is_empty() {
            return Ok(self);
        }
        let (budget, comments) = (&Budget::new(limits::PARSE_STEPS), self.comments.len());
        self.first_template_node = self.nodes.len() as u32;
        for region in regions {
            let code = without_pipe_arguments(region.span.of(self.text()));
            let tree = Region { span: Span::new(0, code.len()), ..*region }.tree(&code, None, budget)?;
            if !tree.root_node().has_error() {
                self.graft(&tree, region)?;
            }
        }
        self.comments.truncate(comments);
        self.nodes[0].end = self.nodes.len() as u32;
        self.nodes.shrink_to_fit();
        (self.bindings, self.reassigned) = Default::default();
        Ok(self)
    }

    fn graft(&mut self, tree: &Tree, region: &Region) -> Result<(), Exceeded> {
        let names = GrammarNames::of(region.grammar);
        let damaged = tree.root_node().has_error();
        let mut cursor = tree.walk();
        let mut open = vec![0];
        loop {
            let node = cursor.node();
            let span = region.span_of(node);
            let field = cursor.field_id().map_or(Field::None, |id| names.fields[usize::from(id.get())]);
            let mut kind = names.kinds.get(usize::from(node.kind_id())).copied().unwrap_or(Kind::Error);
            if region.is_expression && open.len() <= 2 && matches!(kind, Kind::Program | Kind::ExpressionStatement) {
                kind = Kind::ParenthesizedExpression;
            }
            let is_missing = damaged && node.is_missing();
            if is_missing || kind == Kind::Error {
                self.damage = self.damage.saturating_add(span.len() + 1);
                self.errors.push(span);
            }
            let keep = match kind {
                Kind::Comment => {
                    self.comments.push(span);
                    false
                }
                Kind::Token => matches!(field, Field::Operator | Field::Kind),
                Kind::StringFragment | Kind::EscapeSequence | Kind::JsxText => false,
                _ => !is_missing,
            };
            if keep {
                let index = self.nodes.len() as u32;
                self.nodes.push(NodeData { span, parent: open[open.len() - 1], end: index + 1, kind, field });
                if kind != Kind::String && cursor.goto_first_child() {
                    open.push(index);
                    if open.len() > limits::SCRIPT_DEPTH {
                        return Err(Exceeded::ScriptDepth);
                    }
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return Ok(());
                }
                let end = self.nodes.len() as u32;
                self.nodes[open.pop().unwrap_or(0) as usize].end = end;
            }
        }
    }
}

fn parse_text(
    mut text: Vec<u8>,
    grammar: Grammar,
    previous: Option<Parse>,
    budget: &Budget,
) -> Result<Parse, Exceeded> {
    end_lines_at_lone_carriage_returns(&mut text);
    let previous = previous.filter(|previous| previous.grammar == grammar);
    let incremental = previous.is_some();
    let mut parse = run(text, grammar, previous, budget)?;
    if incremental && parse.tree.root_node().has_error() {
        // Recovery depends on the edits that led here, and answers must depend on the text alone.
        parse = run(parse.text, grammar, None, budget)?;
    }
    if let Some(text) = with_plain_import_types(&parse) {
        let repaired = run(text, grammar, None, budget)?;
        if error_spans(&repaired.tree).len() <= error_spans(&parse.tree).len() {
            parse = repaired;
        }
    }
    if parse.tree.root_node().has_error()
        && let Some(text) = without_bare_ampersands(&parse)
    {
        let repaired = run(text, grammar, None, budget)?;
        if error_spans(&repaired.tree).len() < error_spans(&parse.tree).len() {
            return Ok(repaired);
        }
    }
    Ok(parse)
}

fn run(text: Vec<u8>, grammar: Grammar, previous: Option<Parse>, budget: &Budget) -> Result<Parse, Exceeded> {
    let old_tree = previous.map(|Parse { text: old, mut tree, .. }| {
        tree.edit(&edit_between(&old, &text));
        tree
    });
    let tree = run_parser(&grammar.language(), &text, old_tree.as_ref(), budget)?;
    Ok(Parse { grammar, text, tree })
}

/// The tree of a whole text in any grammar.
pub fn tree_of(language: &Language, text: &str, budget: &Budget) -> Result<Tree, Exceeded> {
    let mut text = text.as_bytes().to_vec();
    end_lines_at_lone_carriage_returns(&mut text);
    run_parser(language, &text, None, budget)
}

fn run_parser(language: &Language, text: &[u8], old_tree: Option<&Tree>, budget: &Budget) -> Result<Tree, Exceeded> {
    thread_local!(static PARSER: RefCell<Parser> = RefCell::new(Parser::new()));
    let cancellation = Cancellation::of_this_thread();
    let mut goes_on = |_: &_| {
        budget.spend(Budget::STEPS_OF_A_REPORT);
        if budget.is_spent() || cancellation.is_cancelled() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    // The text is given in pieces, so that reading a long token again and again counts as work too.
    let mut read = |at: usize, _| {
        budget.spend(STEPS_OF_A_PIECE);
        text.get(at..text.len().min(at + PIECE_BYTES)).unwrap_or_default()
    };
    let tree = PARSER.with_borrow_mut(|parser| {
        // This also resets a parse that was stopped.
        parser.set_language(language).ok()?;
        parser.parse_with_options(&mut read, old_tree, Some(ParseOptions::new().progress_callback(&mut goes_on)))
    });
    cancellation.unwind_if_cancelled();
    tree.filter(|_| !budget.is_spent()).ok_or(Exceeded::ParseSteps)
}

fn edit_between(old: &[u8], new: &[u8]) -> InputEdit {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let tail = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let point = |before: &[u8]| Point {
        row: memchr::memchr_iter(b'\n', before).count(),
        column: before.len() - memchr::memrchr(b'\n', before).map_or(0, |at| at + 1),
    };
    InputEdit {
        start_byte: start,
        old_end_byte: old.len() - tail,
        new_end_byte: new.len() - tail,
        start_position: point(&old[..start]),
        old_end_position: point(&old[..old.len() - tail]),
        new_end_position: point(&new[..new.len() - tail]),
    }
}

/// A pipe reads as a bitwise "or", but its arguments do not parse. So `x | date:'short'` becomes `x | date|'short'`.
fn without_pipe_arguments(code: &str) -> String {
    let mut bytes = code.as_bytes().to_vec();
    // For each open bracket, whether a pipe has been passed inside it.
    let (mut is_after_pipe, mut outer, mut quote) = (false, Vec::new(), None);
    for (at, byte) in code.bytes().enumerate() {
        match (quote, byte) {
            (Some(_), _) => quote = quote.filter(|quote| *quote != byte),
            (_, b'\'' | b'"' | b'`') => quote = Some(byte),
            (_, b'(' | b'[' | b'{') => outer.push(std::mem::take(&mut is_after_pipe)),
            (_, b')' | b']' | b'}') => is_after_pipe = outer.pop().unwrap_or_default(),
            (_, b',' | b'?') => is_after_pipe = false,
            (_, b'|') => is_after_pipe |= !code[..at].ends_with('|') && !code[at + 1..].starts_with('|'),
            (_, b':') if is_after_pipe => bytes[at] = b'|',
            _ => {}
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| code.to_owned())
}

/// The grammars insert a semicolon only at LF.
fn end_lines_at_lone_carriage_returns(text: &mut [u8]) {
    let lone: Vec<_> = memchr::memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n')).collect();
    for at in lone {
        text[at] = b'\n';
    }
}

/// The grammars reject a bare `&` in JSX text and attribute strings, which JSX allows. `|` is
/// plain text there, and where the `&` was code it parses the same way.
fn without_bare_ampersands(parse: &Parse) -> Option<Vec<u8>> {
    let text = &parse.text;
    let errors = error_spans(&parse.tree);
    let mut repaired = None;
    for at in memchr::memchr_iter(b'&', text) {
        let is_bare = text.get(at + 1) != Some(&b'&') && (at == 0 || text[at - 1] != b'&');
        let next_error = errors.get(errors.partition_point(|error| (error.end as usize) < at));
        if is_bare && next_error.is_some_and(|error| error.start as usize <= at + 1) {
            repaired.get_or_insert_with(|| text.clone())[at] = b'|';
        }
    }
    repaired
}

/// The grammars take `f<typeof import('x')>()` for comparisons. With a `|` in place of `typeof` it can
/// only be a type, and the specifier stays in the tree.
fn with_plain_import_types(parse: &Parse) -> Option<Vec<u8>> {
    const MASK: &[u8] = b"|     ";
    if parse.grammar == Grammar::JavaScript {
        return None;
    }
    let text = &parse.text;
    let mut repaired = None;
    for at in memchr::memmem::find_iter(text, b"typeof import(") {
        let word = at..at + MASK.len();
        let starts_argument = matches!(text[..at].trim_ascii_end().last(), Some(b'<' | b','));
        let is_misread = || {
            let token = parse.tree.root_node().descendant_for_byte_range(word.start, word.end);
            let holder = token.filter(|token| token.byte_range() == word).and_then(|token| token.parent());
            holder.is_some_and(|holder| holder.kind() != "type_query")
        };
        if starts_argument && is_misread() {
            repaired.get_or_insert_with(|| text.clone())[word].copy_from_slice(MASK);
        }
    }
    repaired
}

/// The outermost errors, in order.
fn error_spans(tree: &Tree) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        if node.is_error() || node.is_missing() {
            spans.push(Span::new(node.start_byte(), node.end_byte()));
        } else if node.has_error() && cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return spans;
            }
        }
    }
}

/// A grammar's numeric ids in our terms.
struct GrammarNames {
    kinds: Vec<Kind>,
    fields: Vec<Field>,
}

impl GrammarNames {
    fn of(grammar: Grammar) -> &'static GrammarNames {
        static NAMES: [OnceLock<GrammarNames>; 3] = [const { OnceLock::new() }; 3];
        NAMES[grammar as usize].get_or_init(|| {
            let language = grammar.language();
            let kind = |id| match (language.node_kind_for_id(id), language.node_kind_is_named(id)) {
                (Some(name), true) => name.parse().unwrap_or(Kind::Other),
                (Some("default"), false) => Kind::Default,
                _ => Kind::Token,
            };
            let field = |id| language.field_name_for_id(id).and_then(|name| name.parse().ok()).unwrap_or(Field::None);
            GrammarNames {
                kinds: (0..language.node_kind_count() as u16).map(kind).collect(),
                fields: (0..=language.field_count() as u16).map(field).collect(),
            }
        })
    }
}
