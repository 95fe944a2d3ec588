//! `weft-ls scope`: what surrounds a place.

use std::process::ExitCode;

use serde_json::json;

use super::place::Place;
use super::{Outcome, query, terminal};
use crate::features::outline;
use crate::providers::outline::{Surroundings, SyntaxScope};
use crate::text::{Span, one_line};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ScopeFormat {
    /// One fact a line
    #[default]
    Text,
    /// One object
    Json,
}

pub fn scope(place: &Place, format: ScopeFormat) -> Outcome {
    let (project, file, offset) = place.open()?;
    let Some((around, document)) = outline::scope_on_demand(&project.ws, &file, offset).zip(project.ws.document(&file))
    else {
        return query::print(std::iter::empty(), || "no grammar reads this file".into());
    };
    let ends = |span: Span| [span.start, span.end].map(|offset| project.position(&file, offset));
    if format == ScopeFormat::Json {
        let answer = outline::scope_as_json(&around, document.text(), |span| {
            let [start, end] = ends(span).map(|(line, column)| json!({ "line": line, "column": column }));
            json!({ "start": start, "end": end })
        });
        terminal::print_json(&answer)?;
        return Ok(ExitCode::SUCCESS);
    }
    let range = |span| ends(span).map(|(line, column)| format!("{line}:{column}")).join("-");
    query::print(lines(&around, document.text(), range).into_iter(), || "nothing to show".into())
}

fn lines(around: &Surroundings, text: &str, range: impl Fn(Span) -> String) -> Vec<String> {
    let show = |layer: &SyntaxScope, name: &str| format!("{} {} {name}", range(layer.span), layer.kind);
    let mut rows = vec![("language", around.language.to_string())];
    rows.extend(around.token.iter().map(|token| ("token", show(token, &one_line(token.span.of(text))))));
    if let Some(style) = &around.style {
        rows.extend(style.role.map(|role| ("role", role.to_string())));
        rows.extend(style.property.clone().map(|property| ("property", property)));
        rows.extend(style.selector.clone().map(|selector| ("selector", selector)));
    }
    rows.extend(around.scopes.iter().map(|scope| ("in", show(scope, scope.name.as_deref().unwrap_or_default()))));
    rows.iter().map(|(label, value)| format!("{label:<9} {}", value.trim_end())).collect()
}
