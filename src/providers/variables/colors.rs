//! The swatches of the `var()`s that come to a color.

use super::declared::DeclaredProperties;
use super::{Form, Variables};
use crate::providers::{Color, mentions};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub fn of_file(ws: &Snapshot, file: &FilePath) -> Vec<Color> {
    let (all, mut colors) = (mentions::<Variables>(ws, file), Vec::new());
    for mention in all.iter().filter(|mention| matches!(mention.data.form, Form::InVar { .. })) {
        let declared = DeclaredProperties::of(ws, file);
        let Some(value) = declared.default_value(&mention.data.name) else { continue };
        let as_channels = || {
            let document = ws.document(file)?;
            Color::parse(mention.span, &with_channels(document.text(), mention.span, value)?)
        };
        colors.extend(Color::parse(mention.span, value).or_else(as_channels));
    }
    colors
}

/// For the name in `hsl(var(--accent) / 50%)`, that call with the value in place of the `var()`.
fn with_channels(text: &str, name: Span, channels: &str) -> Option<String> {
    let before = text[..name.start as usize].trim_end().strip_suffix("var(")?.trim_end().strip_suffix('(')?;
    let function = before.rsplit(|c: char| !c.is_ascii_alphabetic()).next()?;
    let (rest, _) = text[name.end as usize..].trim_start().strip_prefix(')')?.split_once(')')?;
    Some(format!("{function}({channels}{rest})"))
}
