//! The `/** … */` before a declaration.

use super::Script;
use crate::text::Span;

#[derive(Default)]
pub struct JsDoc<'a> {
    pub description: String,
    pub tags: Vec<JsDocTag<'a>>,
}

/// `@attr {number} [stops=3] - How many it has.`
pub struct JsDocTag<'a> {
    /// Without its `@`.
    pub keyword: &'a str,
    pub type_text: &'a str,
    /// The first word after the type. It is empty in `@slot - The text.`
    pub name: Span,
    pub default: &'a str,
    /// What follows the name, and all that follows the keyword.
    pub description: String,
    pub text: String,
}

impl Script {
    /// The comment that ends just before an offset.
    pub fn doc_before(&self, offset: u32) -> Option<JsDoc<'_>> {
        let (text, comments) = (self.text(), self.comments());
        let mut end = offset;
        // A linter's comment may stand in between.
        for comment in comments[..comments.partition_point(|comment| comment.end <= offset)].iter().rev() {
            if !matches!(text.get(comment.end as usize..end as usize)?.trim(), "" | "'" | "\"") {
                return None;
            }
            if let Some(body) = comment.of(text).strip_prefix("/**") {
                return Some(JsDoc::parse(text, body.strip_suffix("*/")?));
            }
            end = comment.start;
        }
        None
    }
}

impl<'a> JsDoc<'a> {
    fn parse(text: &'a str, body: &'a str) -> Self {
        let mut doc = Self::default();
        for line in
            body.lines().flat_map(|line| line.split('\r')).map(|line| line.trim().trim_start_matches('*').trim())
        {
            match (line.strip_prefix('@'), doc.tags.last_mut()) {
                (Some(tag), _) => doc.tags.push(JsDocTag::parse(text, tag)),
                (None, Some(tag)) => {
                    [&mut tag.description, &mut tag.text].into_iter().for_each(|it| add_line(it, line))
                }
                (None, None) => add_line(&mut doc.description, line),
            }
        }
        doc.description.truncate(doc.description.trim_end().len());
        doc
    }

    /// The first tag with one of the keywords.
    pub fn tag(&self, keywords: &[&str]) -> Option<&JsDocTag<'a>> {
        self.tags.iter().find(|tag| keywords.contains(&tag.keyword))
    }
}

impl<'a> JsDocTag<'a> {
    fn parse(text: &'a str, line: &'a str) -> Self {
        let word = |rest: &'a str| rest.split_at(rest.find([' ', '\t', '{']).unwrap_or(rest.len()));
        let (keyword, all) = word(line);
        let (type_text, rest) = bracketed(all.trim_start(), ['{', '}']).unwrap_or(("", all));
        let rest = rest.trim_start();
        let (name, rest) = match bracketed(rest, ['[', ']']) {
            Some(optional) => optional,
            None if rest.starts_with("- ") => rest.split_at(0),
            None => word(rest),
        };
        let (name, default) = name.split_once('=').unwrap_or((name, ""));
        let description = rest.trim_start_matches([' ', '\t', '-']).to_owned();
        Self { keyword, type_text, name: Span::locate(text, name), default, description, text: all.trim().to_owned() }
    }
}

fn add_line(text: &mut String, line: &str) {
    text.extend((!text.is_empty()).then_some("\n").into_iter().chain([line]));
}

/// What the brackets at the start hold, and what follows them.
fn bracketed(text: &str, [open, close]: [char; 2]) -> Option<(&str, &str)> {
    let (rest, mut depth) = (text.strip_prefix(open)?, 1);
    let end = rest.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    Some((&rest[..end], &rest[end + 1..]))
}
