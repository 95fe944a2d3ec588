//! Only local classes are renamed: a global one may be used where we cannot look.

use super::resolve::{self, ClassSymbol};
use super::sheets::NameKind;
use super::uses::{Name, Namespace};
use super::{Mention, spelling};
use crate::providers::Refusal;
use crate::syntax::sheet::escape_name;
use crate::text::TextEdit;
use crate::text::names::{NamePattern, camel_case};
use crate::workspace::{FilePath, Snapshot};

pub fn current_name(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<String> {
    let Name::Written(_) = mention.data.name else { return None };
    let symbols = resolve::resolve(ws, file, mention);
    let symbol = symbols.first().filter(|symbol| symbol.unit().is_some())?;
    let is_selector = symbol.targets(ws, file).iter().any(|target| target.definition().kind == NameKind::Class);
    symbol.name().as_exact().filter(|_| is_selector).map(ToString::to_string)
}

pub fn new_name(ws: &Snapshot, symbols: &[ClassSymbol], typed: &str) -> Result<String, Refusal> {
    let name = typed.strip_prefix('.').unwrap_or(typed);
    if matches!(name, "" | "-") || escape_name(name) != name || name.contains(char::is_whitespace) {
        return Err(Refusal(format!(
            "`{typed}` is not a class name: use letters, digits, `-` and `_`, and no digit first."
        )));
    }
    for symbol in symbols {
        let old = symbol.name();
        let Some(unit) = symbol.unit() else {
            return Err(Refusal(format!("`{old}` is also a global class, which may be used anywhere.")));
        };
        let (table, sheet) = (unit.table(ws), ws.display(&unit.file));
        let new = NamePattern::exact(name);
        let clashes =
            |other: &NamePattern| *other == new || other.overlaps_camel_cased(&new) || new.overlaps_camel_cased(other);
        let mut others = table.definitions.iter().filter(|other| other.is_key() && other.name != *old);
        let is_taken = others.any(|other| other.name.as_exact().is_some() && clashes(&other.name));
        let cause = match table.named(old).filter(|definition| definition.is_key()).collect::<Vec<_>>() {
            _ if old != symbols[0].name() => format!("the rule for `{}` also makes `{old}`", symbols[0].name()),
            _ if is_taken => format!("{sheet} already has `{name}`, or its other spelling"),
            own if own.iter().any(|definition| definition.carries_suffix) => {
                format!("other classes are built on `{old}` with `&`")
            }
            own if own.iter().any(|definition| definition.kind == NameKind::Value) => {
                format!("`{old}` is also a value")
            }
            _ => continue,
        };
        return Err(Refusal(format!("Cannot rename: {cause}.")));
    }
    Ok(name.to_owned())
}

pub fn rename_edits(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention,
    symbols: &[ClassSymbol],
    name: &str,
) -> Result<Vec<TextEdit>, Refusal> {
    let old = symbols.first().and_then(|symbol| symbol.name().as_exact()).map_or("", |name| name.as_str());
    let Name::Written(written) = &mention.data.name else {
        return Err(Refusal(format!("`{old}` is computed here, so it cannot be rewritten.")));
    };
    let spelt = match &mention.data.namespace {
        _ if old == name => return Ok(Vec::new()),
        _ if written == old => name.to_owned(),
        Namespace::Selector => {
            let stem = old.strip_suffix(written.as_str()).unwrap_or(old);
            let suffix = name.strip_prefix(stem).filter(|suffix| !suffix.is_empty());
            let suffix = suffix
                .ok_or_else(|| Refusal(format!("the name is built with `&`, so it must go on from `{stem}`.")))?;
            return Ok(vec![TextEdit::replace(mention.span, suffix)]);
        }
        // The project relies on the camel-cased spelling here already, and may have no other.
        _ if *written == camel_case(old, &['-']) => camel_case(name, &['-']),
        _ => camel_case(name, &['-', '_']),
    };
    if spelt == *written {
        return Ok(Vec::new());
    }
    let edit = ws.document(file).and_then(|document| spelling::write(&document, mention, &spelt));
    edit.map(|edit| vec![edit]).ok_or_else(|| Refusal(format!("`{spelt}` cannot be written here.")))
}
