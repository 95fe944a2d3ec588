//! Razor and Blazor. The compiler scopes `Card.razor.css` to `Card.razor`.

use super::{Component, Framework, Scoping};
use crate::semantics::Runtime;
use crate::syntax::Language;
use crate::syntax::markup::Dialect;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

pub struct Razor;

/// The classes that Blazor's documentation gives to `NavLink`, and to the inputs and messages of a form.
const OWN_CLASSES: [&str; 6] = ["active", "valid", "invalid", "modified", "validation-message", "validation-errors"];

impl Framework for Razor {
    fn packages(&self) -> &'static [&'static str] {
        &[]
    }

    fn scoping(&self) -> Scoping {
        // Only the last compound of a selector gets the scope. A tag needs no import, and its C# is not read.
        Scoping { sees_ancestors: true, has_unseen_children: true, ..Scoping::ISOLATED }
    }

    fn components(&self, ws: &Snapshot, file: &FilePath) -> Vec<Component> {
        if file.language() != Language::Markup(Dialect::Razor) {
            return Vec::new();
        }
        let sheets = ["css", "scss"].map(|kind| file.folder().join(format!("{}.{kind}", file.name())));
        let styles = sheets.into_iter().filter(|sheet| ws.is_file(sheet)).collect();
        vec![Component { styles, ..Component::single_file(&Razor, file) }]
    }

    fn sets_class(&self, _: &Snapshot, _: &[FilePath], name: &str, rule: &Location) -> Option<Gap> {
        let why = Why::Elsewhere("the framework sets a class of this name");
        OWN_CLASSES.contains(&name).then(|| Gap::new(rule.clone(), why).allowing_rename())
    }
}

impl Runtime for Razor {}
