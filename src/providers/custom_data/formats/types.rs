//! Type text, as far as it says which values an attribute takes.
//!
//! Real files hold prose and doubled quotes where TypeScript should be, so no grammar reads them:
//! the text is only split into the members of its union.

use crate::providers::custom_data::model::{Accepts, Attribute, DataEntry};
use crate::text::one_line;
use crate::workspace::Location;

impl Attribute {
    /// Takes its values from a type, and what else it accepts. `place` is where the type stands.
    pub fn typed(mut self, text: &str, place: &Location) -> Self {
        let mut accepts = Accepts::default();
        let members = members(text);
        let mut values = Vec::new();
        for member in &members {
            match member.to_ascii_lowercase().as_str() {
                "undefined" | "null" => {}
                "number" => accepts.numbers = true,
                "boolean" | "true" | "false" => accepts.booleans = true,
                _ => match literal(member) {
                    Some(value) => values.push(DataEntry::new(value, place.clone())),
                    None => accepts.anything = true,
                },
            }
        }
        self.is_flag |= values.is_empty() && accepts == Accepts { booleans: true, ..Accepts::default() };
        self.accepts = (!values.is_empty() || accepts != Accepts::default()).then_some(accepts);
        self.type_text =
            one_line(&members.iter().map(|member| undoubled(member)).collect::<Vec<_>>().join(" | ")).into();
        self.own_values.extend(values);
        self
    }
}

/// The members of the outermost union, without the comments between them.
fn members(text: &str) -> Vec<String> {
    let mut members = Vec::new();
    let mut member = String::new();
    let (mut depth, mut rest) = (0_usize, text);
    while let Some(first) = rest.chars().next() {
        let until = |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let (length, is_kept) = match rest.as_bytes() {
            [b'/', b'*', ..] => (until("*/", 2), false),
            [b'/', b'/', ..] => (until("\n", 2), false),
            [b'\'', b'\'', next, ..] if !next.is_ascii_whitespace() && !b"|)]>,;".contains(next) => {
                (until("''", 2), true)
            }
            [b'\'' | b'"' | b'`', ..] => (until(&rest[..1], 1), true),
            // A function's result runs to the end, unions and all.
            [b'=', b'>', ..] => (if depth == 0 { rest.len() } else { 2 }, true),
            [b'|', ..] if depth == 0 => {
                members.push(std::mem::take(&mut member));
                (1, false)
            }
            [byte, ..] if byte.is_ascii_alphanumeric() => {
                (rest.bytes().take_while(u8::is_ascii_alphanumeric).count(), true)
            }
            _ => {
                depth = (depth + usize::from("([{<".contains(first))).saturating_sub(")]}>".contains(first).into());
                (first.len_utf8(), true)
            }
        };
        member.extend(is_kept.then_some(&rest[..length]));
        rest = &rest[length..];
    }
    members.push(member);
    members.iter().map(|member| member.trim()).filter(|member| !member.is_empty()).map(String::from).collect()
}

fn undoubled(member: &str) -> &str {
    let is_doubled = member.len() >= 4 && member.starts_with("''") && member.ends_with("''");
    if is_doubled { &member[1..member.len() - 1] } else { member }
}

fn literal(member: &str) -> Option<&str> {
    let quoted = ['\'', '"', '`'].into_iter().find_map(|quote| {
        let inner = undoubled(member).strip_prefix(quote)?.strip_suffix(quote)?;
        (!inner.contains([quote, '\\']) && !inner.contains("${")).then_some(inner)
    });
    quoted.or_else(|| member.parse::<f64>().is_ok_and(f64::is_finite).then_some(member))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::providers::custom_data::model::AttributeKind;
    use crate::text::Span;
    use crate::workspace::FilePath;

    /// The values, then `*` if anything is accepted and `#` if numbers are.
    fn read(text: &str) -> String {
        let place = FilePath::new("/a.json").at(Span::default());
        let attribute =
            Attribute::new(DataEntry::new("a", place.clone()), AttributeKind::Attribute).typed(text, &place);
        let accepts = attribute.accepts.unwrap();
        let marks = [accepts.anything.then_some("*"), accepts.numbers.then_some("#")].into_iter().flatten();
        attribute.values().map(|value| value.name.as_str()).chain(marks).collect::<Vec<_>>().join(",")
    }

    #[test]
    fn unions_are_read_however_they_are_written() {
        assert_eq!(read("''top''|''left''"), "top,left");
        assert_eq!(read("\n  | 'a'\n  | '' | \"b|c\" | undefined"), "a,,b|c");
        assert_eq!(read("'a' /* it's | first */ | 'b' // last\n | 2"), "a,b,2");
        assert_eq!(read("number | 'any'"), "any,#");
    }

    #[test]
    fn any_other_member_leaves_the_union_open() {
        assert_eq!(read("\"a\" | string & Record<never, never>"), "a,*");
        assert_eq!(read("('a' | 'b')[]"), "*");
        assert_eq!(read("(x: 'a') => 'b' | 'c'"), "*");
        assert_eq!(read("`${number}px` | Size"), "*");
    }
}
