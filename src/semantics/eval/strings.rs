//! The strings that an expression may be. A string with an unknown part is a gap that hides what fits it.

use super::Eval;
use crate::semantics::library::receiver;
use crate::semantics::{Expr, Text, Value};
use crate::syntax::script::{Field, Kind, Node, Piece};
use crate::text::limits::{ALTERNATIVES, STRING_BYTES};
use crate::text::names::NamePattern;
use crate::workspace::{Gap, Known, Why, sorted_set};

impl Eval<'_> {
    /// `null`, `false` and their like are left out.
    pub fn strings(&mut self, expr: &Expr) -> Known<Text> {
        let (values, gaps) = self.values(expr).into_parts();
        // What a gap hides here is a value, which may be any string.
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
        // All that is assigned to one variable is one task, or `k = k + 'a'; k = k + 'b'` is tried in every order.
        let assignment = built.node().wrapped().parent_as(Kind::AssignmentExpression, Field::Right);
        let variable = assignment.and_then(|it| it.child(Field::Left)?.binding()).map(|name| built.with(name));
        let known = self.guarded("strings", &variable.unwrap_or_else(|| built.clone()), &[], |eval| {
            eval.built_by(built).unwrap_or_else(|| value.as_gap())
        });
        // A string that is built from itself, as in `name = name + part`, has no end.
        if known.found().is_empty() && known.is_sure() { value.as_gap() } else { known }
    }

    /// The strings, and the patterns of the gaps among them, each once.
    pub fn names(&mut self, expr: &Expr) -> Vec<NamePattern> {
        let (found, gaps) = self.strings(expr).into_parts();
        let exact = found.iter().map(|text| NamePattern::exact(&text.value));
        sorted_set(exact.chain(gaps.into_iter().map(|gap| gap.may_hide)))
    }

    /// Every way to put one string of each part after the other. `by` is what joins them.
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

    fn built_by(&mut self, built: &Expr) -> Option<Known<Text>> {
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
                // `1 + 1` is no `11`.
                let is_number = |text: &Text| text.value.parse::<f64>().is_ok();
                let may_be_number = |side: &Known<Text>| {
                    side.gaps.iter().any(|gap| gap.may_hide.is_any()) || side.found().iter().any(is_number)
                };
                if sides.iter().all(may_be_number) && !has_text(node) {
                    return None;
                }
                sides.into()
            }
            _ => return self.converted(built).or_else(|| self.path_call(built)).or_else(|| self.joined(built)),
        };
        Some(self.concatenate(built, parts))
    }

    /// A part of a longer string. One that is only ever `null` was meant to be something else.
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
            // A missing item is joined as an empty string.
            let may_be_missing = self.values(&item).iter_ignoring_gaps().any(|value| matches!(value, Value::Nothing));
            let strings = self.interpolated(&item);
            parts.push(if may_be_missing { strings.and(self.text("", call)) } else { strings });
        }
        Some(self.concatenate(call, parts))
    }

    /// `tone.toLowerCase()` and its like.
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

fn has_text(sum: Node<'_>) -> bool {
    sum.descendants().any(|node| matches!(node.kind(), Kind::String | Kind::TemplateString))
}

/// Each string once, and one gap for each pattern.
fn distinct(mut known: Known<Text>) -> Known<Text> {
    let (mut values, mut patterns) = (rustc_hash::FxHashSet::default(), rustc_hash::FxHashSet::default());
    known.retain(|text| values.insert(text.value.clone()));
    known.gaps.retain(|gap| patterns.insert(gap.may_hide.clone()));
    known
}
