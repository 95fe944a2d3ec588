//! Runs a language's query file. `docs/outline.md` says what each capture means.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use tree_sitter::{
    Language, Node, Query, QueryCursor, QueryCursorOptions, QueryError, QueryErrorKind, QueryMatch, StreamingIterator,
};

use super::findings::{OutlineFindings, Symbol};
use super::folds::Fold;
use super::tree::PlacedTree;
use crate::providers::Icon;
use crate::syntax::script::Grammar;
use crate::text::limits::Budget;
use crate::text::limits::{Exceeded, QUERY_MATCHES, SCRIPT_DEPTH};
use crate::text::one_line;

const JAVASCRIPT: &str =
    concat!(include_str!("queries/ecma.scm"), include_str!("queries/javascript.scm"), include_str!("queries/jsx.scm"));
const TYPESCRIPT: &str = concat!(include_str!("queries/ecma.scm"), include_str!("queries/typescript.scm"));
const TSX: &str =
    concat!(include_str!("queries/ecma.scm"), include_str!("queries/typescript.scm"), include_str!("queries/jsx.scm"));

pub struct OutlineQuery {
    query: Query,
    /// By capture index; `None` for a name that means nothing here.
    captures: Vec<Option<Capture>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Capture {
    Definition(Icon),
    Name,
    Fold,
    FoldEnd,
    Comment,
    Import,
    Scope,
    Local,
    Reference,
    Member,
    /// Only there for a predicate.
    Helper,
}

impl Capture {
    /// The names are those of tree-sitter's `tags.scm` and `locals.scm`, where these have one.
    fn named(name: &str) -> Option<Self> {
        Some(match name.split('.').collect::<Vec<_>>()[..] {
            ["definition", kind, ..] => Self::Definition(symbol_kind(kind)?),
            ["name"] => Self::Name,
            ["fold"] => Self::Fold,
            ["fold", "end"] => Self::FoldEnd,
            ["comment"] => Self::Comment,
            ["import"] => Self::Import,
            ["local", "scope"] => Self::Scope,
            ["local", "definition", ..] => Self::Local,
            ["reference", "member"] => Self::Member,
            ["reference", ..] | ["local", "reference"] => Self::Reference,
            _ if name == "doc" || name.starts_with('_') => Self::Helper,
            _ => return None,
        })
    }
}

fn symbol_kind(name: &str) -> Option<Icon> {
    Some(match name {
        "class" => Icon::Class,
        "constant" => Icon::Constant,
        "constructor" => Icon::Constructor,
        "enum" => Icon::Enum,
        "enum_member" => Icon::EnumMember,
        "event" => Icon::Event,
        "field" => Icon::Field,
        "function" | "macro" => Icon::Function,
        "interface" => Icon::Interface,
        "method" => Icon::Method,
        "module" => Icon::Module,
        "namespace" => Icon::Namespace,
        "property" => Icon::Property,
        "struct" => Icon::Struct,
        "type" => Icon::Type,
        "variable" => Icon::Variable,
        _ => return None,
    })
}

impl OutlineQuery {
    /// Compiled when it is first needed.
    pub fn of_script(grammar: Grammar) -> &'static Self {
        static QUERIES: [OnceLock<OutlineQuery>; 3] = [const { OnceLock::new() }; 3];
        let source = match grammar {
            Grammar::JavaScript => JAVASCRIPT,
            Grammar::TypeScript => TYPESCRIPT,
            Grammar::Tsx => TSX,
        };
        QUERIES[grammar as usize]
            .get_or_init(|| Self::new(&grammar.language(), source).expect("the built-in queries fit their grammars"))
    }

    /// Fails with the cause, as the end of a sentence.
    pub fn new(language: &Language, source: &str) -> Result<Self, String> {
        let query = Query::new(language, source).map_err(|error| describe(&error))?;
        let captures = query.capture_names().iter().map(|name| Capture::named(name)).collect();
        Ok(Self { query, captures })
    }

    /// What the query says to no effect, each as the end of a sentence.
    pub fn mistakes(&self, source: &str) -> Vec<String> {
        let names = self.query.capture_names().iter().zip(&self.captures);
        let unknown = names.filter(|(_, capture)| capture.is_none());
        let mut mistakes: Vec<_> = unknown.map(|(name, _)| format!("the capture `@{name}` is unknown")).collect();
        for pattern in 0..self.query.pattern_count() {
            let before = source.get(..self.query.start_byte_for_pattern(pattern)).unwrap_or_default();
            let mut add = |mistake| mistakes.push(format!("line {}: {mistake}", before.matches('\n').count() + 1));
            for predicate in self.query.general_predicates(pattern) {
                if predicate.operator.ends_with('?') {
                    add(format!("the predicate `#{}` is unknown, and so always holds", predicate.operator));
                }
            }
            let quantifiers = self.query.capture_quantifiers(pattern).iter().zip(&self.captures);
            let used = quantifiers.filter(|(quantifier, _)| **quantifier != tree_sitter::CaptureQuantifier::Zero);
            let used: Vec<Capture> = used.filter_map(|(_, capture)| *capture).collect();
            if used.iter().any(|capture| matches!(capture, Capture::Definition(_))) && !used.contains(&Capture::Name) {
                add("a `@definition` needs a `@name` in its pattern".into());
            }
        }
        mistakes
    }

    pub fn marks_references(&self) -> bool {
        self.captures.iter().any(|capture| matches!(capture, Some(Capture::Reference | Capture::Member)))
    }

    pub fn run(
        &self,
        text: &str,
        tree: &PlacedTree,
        budget: &Budget,
        found: &mut OutlineFindings,
    ) -> Result<(), Exceeded> {
        let mut cursor = QueryCursor::new();
        cursor.set_match_limit(QUERY_MATCHES);
        cursor.set_max_start_depth(Some(SCRIPT_DEPTH as u32));
        let mut goes_on = |_: &_| {
            budget.spend(Budget::STEPS_OF_A_REPORT);
            if budget.is_spent() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let options = QueryCursorOptions::new().progress_callback(&mut goes_on);
        let text_of = |node: Node<'_>| std::iter::once(tree.span_of(node).of(text).as_bytes());
        let mut symbols = Vec::new();
        let mut matches = cursor.matches_with_options(&self.query, tree.root(), text_of, options);
        while let Some(each) = matches.next() {
            self.take(text, tree, each, found, &mut symbols);
        }
        drop(matches);
        if budget.is_spent() || cursor.did_exceed_match_limit() {
            return Err(Exceeded::Query);
        }
        // Where two patterns define one name, the earlier counts.
        symbols.sort_by_key(|(pattern, _)| *pattern);
        found.symbols.extend(symbols.into_iter().map(|(_, symbol)| symbol));
        Ok(())
    }

    fn take(
        &self,
        text: &str,
        tree: &PlacedTree,
        each: &QueryMatch<'_, '_>,
        found: &mut OutlineFindings,
        symbols: &mut Vec<(usize, Symbol)>,
    ) {
        let captured = || each.captures().iter().filter_map(|it| Some((self.captures[it.index as usize]?, it.node)));
        let first = |wanted| captured().find(|(capture, _)| *capture == wanted).map(|(_, node)| tree.span_of(node));
        let (name, fold_end) = (first(Capture::Name), first(Capture::FoldEnd));
        let is_definition = captured().any(|(capture, _)| matches!(capture, Capture::Definition(_)));
        for (capture, node) in captured() {
            let span = tree.span_of(node);
            let referring = name.filter(|_| !is_definition).unwrap_or(span);
            match capture {
                Capture::Definition(kind) => symbols.extend(name.map(|name| {
                    let symbol = Symbol::new(name.of(text), kind, span.trim(text), name);
                    (each.pattern_index, symbol)
                })),
                Capture::Fold if node.start_position().row == node.end_position().row => {}
                Capture::Fold => {
                    let closer = fold_end.or_else(|| closing_token(node).map(|token| tree.span_of(token)));
                    found.folds.push(match closer {
                        Some(closer) => Fold::up_to(span.start, closer.start),
                        None => Fold::whole(span.trim(text)),
                    });
                }
                Capture::Comment => found.comments.push(span),
                Capture::Import => found.imports.push(span),
                Capture::Scope => found.scopes.push(span),
                Capture::Local => found.locals.push(span),
                Capture::Reference => found.references.push(referring),
                Capture::Member => found.members.push(referring),
                Capture::Name | Capture::FoldEnd | Capture::Helper => {}
            }
        }
    }
}

/// The keyword or bracket that ends a node, such as `end` or `}`.
fn closing_token(node: Node<'_>) -> Option<Node<'_>> {
    node.child(node.child_count().checked_sub(1)?).filter(|last| !last.is_named() && !last.is_missing())
}

fn describe(error: &QueryError) -> String {
    let subject = one_line(error.message.lines().next().unwrap_or_default());
    let name = subject.trim_matches('"');
    let cause = match error.kind {
        QueryErrorKind::NodeType => format!("the grammar has no node `{name}`"),
        QueryErrorKind::Field => format!("the grammar has no field `{name}`"),
        QueryErrorKind::Capture => format!("the pattern has no capture `@{name}`"),
        QueryErrorKind::Structure => format!("the grammar never gives this shape: `{subject}`"),
        QueryErrorKind::Syntax => format!("invalid syntax: `{subject}`"),
        QueryErrorKind::Predicate | QueryErrorKind::Language => subject,
    };
    format!("line {}: {cause}", error.row + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_queries_have_no_mistakes() {
        for (grammar, source) in
            [(Grammar::JavaScript, JAVASCRIPT), (Grammar::TypeScript, TYPESCRIPT), (Grammar::Tsx, TSX)]
        {
            assert_eq!(OutlineQuery::of_script(grammar).mistakes(source), [""; 0]);
        }
    }

    #[test]
    fn a_query_stops_when_its_budget_is_spent() {
        let (grammar, text) = (Grammar::JavaScript, "function f() {}\n".repeat(500));
        let tree = PlacedTree::of_text(&grammar.language(), &text).unwrap();
        let mut found = OutlineFindings::default();
        let outcome = OutlineQuery::of_script(grammar).run(&text, &tree, &Budget::new(1), &mut found);
        assert_eq!(outcome, Err(Exceeded::Query));
        assert!(found.scopes.len() < 500);
    }
}
