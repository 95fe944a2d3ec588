//! Offers `styles` in a script that has a module beside it, and imports that.

use crate::project::loaded_sheets;
use crate::project::loaded_sheets::is_named_as_module;
use crate::project::tooling::module_rules;
use crate::providers::{Completion, Icon, MARKER};
use crate::syntax::Language;
use crate::syntax::script::{Kind, Node};
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Snapshot};

const NAME: &str = "styles";

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Completion> {
    let document = ws.document(file).filter(|_| matches!(file.language(), Language::Script(_)))?;
    let script = document.script();
    let typed = script.nodes_of(Kind::Identifier).find(|name| name.span().contains(marker))?;
    let start = typed.text().split(MARKER).next().filter(|start| !start.is_empty() && NAME.starts_with(start));
    let is_taken =
        || script.nodes().any(|name| name.text() == NAME && name.kind().is_name() && name.binding().is_some());
    if start.is_none() || typed.binding().is_some() || is_taken() {
        return None;
    }
    let sheet =
        module_beside(ws, file).filter(|sheet| loaded_sheets::direct(ws, file).kinds_of(sheet).next().is_none())?;
    // After the imports, or after `'use client'`.
    let is_opening = |statement: &Node<'_>| {
        statement.kind() == Kind::ImportStatement || statement.first_child().is_some_and(|it| it.kind() == Kind::String)
    };
    let last = script.statements().take_while(|it| it.span().end <= marker.start).filter(is_opening).last();
    let example = last.map_or("';", Node::text);
    let quote = if example.contains('"') { '"' } else { '\'' };
    let clause = if module_rules(ws, file).lacks_default_export { format!("* as {NAME}") } else { NAME.into() };
    let end = if example.ends_with(';') { ";" } else { "" };
    let statement = format!("import {clause} from {quote}./{}{quote}{end}", sheet.name());
    let (source, line_end) = (document.source(), document.source().line_end());
    let import = match last {
        Some(last) => {
            // After any comment at the end of its line.
            let end_of_line = Some(source.line_at(last.span().end).end).filter(|end| *end < marker.start);
            TextEdit::insert(end_of_line.unwrap_or(last.span().end), format!("{line_end}{statement}"))
        }
        None => {
            let is_script_line = document.text().starts_with("#!");
            let top = if is_script_line { source.line_at(0).end + line_end.len() as u32 } else { 0 };
            TextEdit::insert(top, format!("{statement}{line_end}"))
        }
    };
    let item = Completion::new(NAME, Icon::Module, typed.span());
    (!sheet.name().contains(['\'', '"', '\\'])).then(|| Completion {
        detail: Some(statement),
        earlier_edit: Some(import),
        ..item
    })
}

/// `Card.module.css` for `Card.tsx`, else `styles.module.css` or the like.
fn module_beside(ws: &Snapshot, file: &FilePath) -> Option<FilePath> {
    let stem = |name: &str| name.split('.').next().unwrap_or_default().to_lowercase();
    let entries = ws.list(&file.folder()).into_iter().map(|(name, _)| file.folder().join(name.as_str()));
    let modules: Vec<FilePath> =
        entries.filter(|it| matches!(it.language(), Language::Sheet(_)) && is_named_as_module(it.name())).collect();
    let of_folder = (stem(file.name()) == "index").then(|| file.folder().name().to_lowercase());
    let mut stems =
        [stem(file.name())].into_iter().chain(of_folder).chain(["styles", "style", "index"].map(String::from));
    stems.find_map(|wanted| modules.iter().find(|module| stem(module.name()) == wanted).cloned())
}
