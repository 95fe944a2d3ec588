//! Holds our reader against raffia, a strict parser, on the fixture or on the folder in `WEFT_SHEETS`.

use raffia::ast::Stylesheet;
use raffia::{Parser, Syntax};
use serde_json::Value;

use super::selector::{self, PartKind};
use super::{Host, ItemKind, Sheet, SheetSyntax};
use crate::syntax::Language;
use crate::text::{Span, decode};

/// Where the classes of raffia's rules start; `None` if it rejects the stylesheet.
fn theirs(text: &str, syntax: SheetSyntax) -> Option<Vec<u32>> {
    fn collect(node: &Value, in_selector: bool, starts: &mut Vec<u32>) {
        if in_selector && node["type"] == "ClassSelector" {
            starts.push(node["span"]["start"].as_u64().unwrap() as u32);
        }
        let is_rule = node["type"] == "QualifiedRule";
        for (key, child) in node.as_object().into_iter().flatten() {
            collect(child, in_selector || is_rule && key == "selector", starts);
        }
        node.as_array().into_iter().flatten().for_each(|item| collect(item, in_selector, starts));
    }
    let syntax = match syntax {
        SheetSyntax::Css => Syntax::Css,
        SheetSyntax::Scss => Syntax::Scss,
        SheetSyntax::Sass => Syntax::Sass,
        SheetSyntax::Less => Syntax::Less,
        SheetSyntax::Stylus => return None,
    };
    let mut starts = Vec::new();
    collect(&serde_json::to_value(Parser::new(text, syntax).parse::<Stylesheet>().ok()?).unwrap(), false, &mut starts);
    Some(starts)
}

#[test]
fn we_read_every_class_that_a_strict_parser_does() {
    let folder = std::env::var("WEFT_SHEETS").unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures").into());
    let (mut files, mut rejected, mut classes, mut faults) = (0, 0, 0, Vec::new());
    for entry in walkdir::WalkDir::new(folder).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        let Language::Sheet(syntax) = Language::of(entry.path()) else { continue };
        let text = decode(std::fs::read(entry.path()).unwrap()).0;
        let sheet = Sheet::parse(&text, Span::new(0, text.len()), syntax, Host::File).unwrap();
        let rules = sheet.items.iter().filter(|item| item.kind == ItemKind::Rule);
        let parts =
            rules.flat_map(|rule| selector::parse(&text, rule.head, syntax)).flat_map(|selector| selector.parts);
        let ours: Vec<u32> = parts
            .filter(|part| matches!(part.kind, PartKind::Class | PartKind::Extended))
            .map(|part| part.span.start)
            .collect();
        let theirs = theirs(&text, syntax);
        (files, rejected) = (files + 1, rejected + usize::from(theirs.is_none()));
        classes += theirs.iter().flatten().count();
        let missed = theirs.iter().flatten().find(|start| ours.binary_search(start).is_err());
        if sheet.incomplete || missed.is_some() {
            faults.push(format!("{}: incomplete: {}, missed at {missed:?}", entry.path().display(), sheet.incomplete));
        }
    }
    tracing_subscriber::fmt().with_test_writer().try_init().ok();
    tracing::info!("{files} files, {rejected} rejected by raffia, {classes} classes compared");
    assert!(classes > 0 && faults.is_empty(), "{}", faults.join("\n"));
}
