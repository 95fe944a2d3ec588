//! Works out which strings an expression can produce. A partly unknown string is recorded as a `Gap`, with a pattern
//! that matches every string that it could be.

use super::Eval;
use crate::semantics::library::receiver;
use crate::semantics::{Expr, Text, Value};
use crate::syntax::script::{Field, Kind, Node, Piece};
use crate::text::limits::{ALTERNATIVES, STRING_BYTES};
use crate::text::names::NamePattern;
use crate::workspace::{Gap, Known, Why, sorted_set};

impl Eval<'_> {
    /// Returns the possible strings of an expression, and omits values such as `null` and `false`.
    pub fn strings(&mut self, expr: &Expr) -> Known<Text> {
        let (values, gaps) = self.values(expr).into_parts();
        // An unknown value could be any string, so each gap gets a wildcard pattern.
        let gaps = gaps.into_iter().map(|gap| gap.hiding(NamePattern::any())).collect();
        Known::new(values, gaps).then(|value| self.strings_of(&value))
    }

    pub fn strings_of(&mut self, value: &Value) -> Known<Text> {
        let built = match value {
            Value::Text(text) => return Known::one(text.clone()),
            Value::Literal(literal) => Some(literal),
            Value::External(external) => match self.path_constant(external) {
                Some(path) => return Known::one(path),
                None => value.as_call(),
            },
            _ => None,
        };
        let Some(built) = built else { return value.as_gap() };
        // All assignments to a variable share one recursion guard. Otherwise `k = k + 'a'; k = k + 'b'` would be tried
        // in every order.
        let assignment = built.node().wrapped().parent_as(Kind::AssignmentExpression, Field::Right);
        let variable = assignment.and_then(|it| it.child(Field::Left)?.binding()).map(|name| built.with(name));
        let known = self.guarded("strings", &variable.unwrap_or_else(|| built.clone()), &[], |eval| {
            eval.evaluate_string_expr(built).unwrap_or_else(|| value.as_gap())
        });
        // A string that is built from itself, as in `name = name + part`, has endless values, so it counts as unknown.
        if known.found().is_empty() && known.is_sure() { value.as_gap() } else { known }
    }

    /// The strings, and the patterns of the gaps among them, each once.
    pub fn names(&mut self, expr: &Expr) -> Vec<NamePattern> {
        let (found, gaps) = self.strings(expr).into_parts();
        let exact = found.iter().map(|text| NamePattern::exact(&text.value));
        sorted_set(exact.chain(gaps.into_iter().map(|gap| gap.may_hide)))
    }

    /// Concatenates the parts in every combination. `by` is the expression that does the concatenation.
    pub fn concatenate(&mut self, by: &Expr, parts: Vec<Known<Text>>) -> Known<Text> {
        parts.into_iter().fold(Known::one(Text::built("", by, false)), |starts, ends| self.join(by, starts, ends))
    }

    pub fn text(&self, value: &str, by: &Expr) -> Known<Text> {
        Known::one(Text::built(value, by, false))
    }

    fn join(&mut self, by: &Expr, starts: Known<Text>, ends: Known<Text>) -> Known<Text> {
        let (starts, mut ends) = (distinct(starts), distinct(ends));
        let count = |side: &Known<Text>| side.found().len() + side.gaps.len();
        let product = count(&starts) * count(&ends);
        if (!self.spend(product / 8) || product > ALTERNATIVES) && count(&ends) > 1 {
            ends = ends.found().first().map_or(by, |end| &end.source_expr).gap(Why::Budget);
        }
        let mut known = Known::default();
        for start in starts.found() {
            for end in ends.found() {
                if start.value.len() + end.value.len() > STRING_BYTES {
                    return by.gap(Why::Budget);
                }
                let is_located = if start.value.is_empty() { end.is_located } else { start.is_located };
                known.push(Text::built(&format!("{}{}", start.value, end.value), by, is_located));
            }
            let start = NamePattern::exact(&start.value);
            known.gaps.extend(ends.gaps.iter().map(|gap| gap.clone().hiding(start.then(&gap.may_hide))));
        }
        let exact_ends = ends.found().iter().map(|end| NamePattern::exact(&end.value));
        for end in exact_ends.chain(ends.gaps.iter().map(|gap| gap.may_hide.clone())) {
            known.gaps.extend(starts.gaps.iter().map(|gap| gap.clone().hiding(gap.may_hide.then(&end))));
        }
        let is_too_long = |gap: &Gap| gap.may_hide.pieces().map(str::len).sum::<usize>() > STRING_BYTES;
        if known.gaps.iter().any(is_too_long) { by.gap(Why::Budget) } else { known }
    }

    fn evaluate_string_expr(&mut self, built: &Expr) -> Option<Known<Text>> {
        let node = built.node();
        let parts = match (node.kind(), node.as_binary()) {
            (Kind::TemplateString, _) => {
                let part = |piece| match piece {
                    Piece::Text(span) => self.text(span.of(node.script().text()), built),
                    Piece::Hole(hole) => self.interpolated(&built.with(hole)),
                };
                node.pieces().into_iter().map(part).collect()
            }
            (_, Some((left, "+", right))) => {
                let sides = [left, right].map(|side| self.interpolated(&built.with(side)));
                // If both operands may be numbers, `+` may be an addition: `1 + 1` is not `11`.
                let is_number = |text: &Text| text.value.parse::<f64>().is_ok();
                let may_be_number = |side: &Known<Text>| {
                    side.gaps.iter().any(|gap| gap.may_hide.is_any()) || side.found().iter().any(is_number)
                };
                if sides.iter().all(may_be_number) && !contains_string_literal(node) {
                    return None;
                }
                sides.into()
            }
            _ => {
                let changed = self.converted(built).or_else(|| self.with_forward_slashes(built));
                return changed.or_else(|| self.path_call(built)).or_else(|| self.joined(built));
            }
        };
        Some(self.concatenate(built, parts))
    }

    /// Evaluates one part of a concatenation. A part whose only known value is `null` counts as unknown until run
    /// time.
    pub fn interpolated(&mut self, part: &Expr) -> Known<Text> {
        let (found, gaps) = self.values(part).into_parts();
        let gaps = gaps.into_iter().map(|gap| gap.hiding(NamePattern::any())).collect();
        let known = Known::new(found, gaps).then(|value| match value {
            Value::Boolean(flag) => {
                self.is_approximate = true;
                self.text(&flag.to_string(), part)
            }
            _ => self.strings_of(&value),
        });
        if known.found().is_empty() && known.is_sure() { part.gap(Why::RunTime) } else { known }
    }

    /// `['pin', size].join('-')`, for a list that is written out where it is joined.
    fn joined(&mut self, call: &Expr) -> Option<Known<Text>> {
        let node = call.node();
        let list = receiver(node).filter(|_| node.callee_name().is_some_and(|name| name == "join"))?;
        let separator = node.arguments().next()?.string_value()?;
        let has_fixed_items = list.kind() == Kind::Array && list.children().all(|it| it.kind() != Kind::SpreadElement);
        if !has_fixed_items || self.config_folder.is_some() {
            return None;
        }
        let mut parts = Vec::new();
        for item in list.children().map(|item| call.with(item)) {
            parts.extend((!parts.is_empty()).then(|| self.text(&separator, call)));
            // `Array.join` turns `null` and `undefined` into empty strings.
            let may_be_missing = self.values(&item).iter_ignoring_gaps().any(|value| matches!(value, Value::Nothing));
            let strings = self.interpolated(&item);
            parts.push(if may_be_missing { strings.and(self.text("", call)) } else { strings });
        }
        Some(self.concatenate(call, parts))
    }

    /// Evaluates `path.replaceAll('\\', '/')` and `path.replace(/\\/g, '/')`, with which configs support Windows.
    fn with_forward_slashes(&mut self, call: &Expr) -> Option<Known<Text>> {
        let node = call.node();
        let method = node.callee_name().filter(|name| matches!(&**name, "replace" | "replaceAll"))?;
        let [pattern, replacement] = node.arguments().collect::<Vec<_>>()[..] else { return None };
        let is_backslash = method == "replaceAll" && pattern.string_value().is_some_and(|it| it == "\\");
        let finds_backslashes = is_backslash || pattern.text() == r"/\\/g";
        if !finds_backslashes || replacement.string_value()? != "/" {
            return None;
        }
        let paths = self.strings(&call.with(receiver(node)?));
        Some(paths.map(|path| Text::built(&path.value.replace('\\', "/"), call, path.is_located)))
    }

    /// Evaluates calls of `toLowerCase`, `toUpperCase`, `trim` and `toString`.
    fn converted(&mut self, call: &Expr) -> Option<Known<Text>> {
        let node = call.node();
        let convert: fn(&str) -> String = match &*node.callee_name()? {
            "toLowerCase" => str::to_lowercase,
            "toUpperCase" => str::to_uppercase,
            "trim" => |text| text.trim().to_owned(),
            "toString" => str::to_owned,
            _ => return None,
        };
        self.is_approximate = true;
        let (found, gaps) = self.strings(&call.with(receiver(node)?)).into_parts();
        let found = found.iter().map(|text| Text::built(&convert(&text.value), call, text.is_located)).collect();
        Some(Known::new(found, gaps.into_iter().map(|gap| gap.hiding(NamePattern::any())).collect()))
    }
}

fn contains_string_literal(sum: Node<'_>) -> bool {
    sum.descendants().any(|node| matches!(node.kind(), Kind::String | Kind::TemplateString))
}

/// Each string once, and one gap for each pattern.
fn distinct(mut known: Known<Text>) -> Known<Text> {
    let (mut values, mut patterns) = (rustc_hash::FxHashSet::default(), rustc_hash::FxHashSet::default());
    known.retain(|text| values.insert(text.value.clone()));
    known.gaps.retain(|gap| patterns.insert(gap.may_hide.clone()));
    known
}
