//! The keys in `a.module.css.d.ts`. Such a file is generated, but the project does not type-check until it is again.

use super::renaming::Renaming;
use crate::project::tooling::{Convention, module_rules};
use crate::providers::Refusal;
use crate::providers::classes::symbol::ClassSymbol;
use crate::syntax::script::{Field, Kind, Node};
use crate::text::TextEdit;
use crate::text::names::is_identifier;
use crate::workspace::{FilePath, Snapshot};

pub fn edits(ws: &Snapshot, symbols: &[ClassSymbol], name: &str) -> Result<Vec<(FilePath, TextEdit)>, Refusal> {
    let (renaming, mut edits) = (Renaming::new(symbols, name), Vec::new());
    for symbol in symbols {
        let (Some(unit), Some(old)) = (symbol.unit(), symbol.name().as_exact()) else { continue };
        let new = renaming.name_after(symbol).to_string();
        let spellings = |name: &str| {
            [Convention::AsIs, Convention::CamelCaseOnly, Convention::DashesOnly].map(|it| it.keys(name).concat())
        };
        for file in typings_of(&unit.file) {
            let Some(document) = ws.document(&file) else { continue };
            let mut written = Vec::new();
            for key in document.script().nodes().filter(|node| is_declared_name(*node)) {
                let mut pairs = spellings(old).into_iter().zip(spellings(&new));
                let Some((_, spelled)) = pairs.find(|(old, _)| key.name().is_some_and(|name| name == *old)) else {
                    continue;
                };
                // A name that no convention changes does not show which one made the file.
                let rules = module_rules(ws, &unit.file);
                let spelled = if rules.may_export(&new, &spelled) {
                    spelled
                } else {
                    rules.sure_keys(&new).pop().unwrap_or(spelled)
                };
                let is_variable = key.kind() == Kind::Identifier;
                if is_variable && !is_identifier(&spelled) || written.contains(&(is_variable, spelled.clone())) {
                    let place = ws.display_line(&file.at(key.span()));
                    return Err(Refusal(format!(
                        "{place}: `{spelled}` cannot be declared here. Delete this file, rename, and generate it again."
                    )));
                }
                let needs_quotes = key.kind() != Kind::String && !is_identifier(&spelled);
                let text = if needs_quotes { format!("'{spelled}'") } else { spelled.clone() };
                // `export { card }` and `typeof card`
                let references = key.references().filter(|it| is_variable && *it != key);
                edits.extend(references.map(|it| (file.clone(), TextEdit::replace(it.span(), &spelled))));
                edits.push((file.clone(), TextEdit::replace(key.name_span(), text)));
                written.push((is_variable, spelled));
            }
        }
    }
    Ok(edits)
}

/// The second is what TypeScript's `allowArbitraryExtensions` looks for.
fn typings_of(sheet: &FilePath) -> [FilePath; 2] {
    let (stem, extension) = sheet.name().rsplit_once('.').unwrap_or_default();
    [format!("{stem}.{extension}.d.ts"), format!("{stem}.d.{extension}.ts")].map(|name| sheet.folder().join(name))
}

/// `readonly card: string` or `export const card: string`.
fn is_declared_name(node: Node<'_>) -> bool {
    let holder =
        node.parent_as(Kind::PropertySignature, Field::Name).or(node.parent_as(Kind::VariableDeclarator, Field::Name));
    holder.and_then(Node::annotation).is_some_and(|annotation| {
        annotation.text().ends_with("string")
            || annotation.descendants().chain([annotation]).take(2).any(|it| it.kind() == Kind::TypeQuery)
    })
}
