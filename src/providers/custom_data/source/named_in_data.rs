//! The source that a data file names for a tag.

use crate::project::manifest::Manifest;
use crate::project::{AllScripts, Flavor, resolve_file};
use crate::providers::custom_data::model::{SourceReference, Tag};
use crate::providers::custom_data::naming::folds_alike;
use crate::semantics::{Exported, Linker};
use crate::syntax::script::{Field, Node};
use crate::text::Span;
use crate::workspace::{Location, Snapshot};

/// The class of a tag or, for an attribute, its member. `None` if that is not there.
pub fn named_in_data(ws: &Snapshot, tag: &Tag, attribute: Option<&str>) -> Option<Location> {
    let (SourceReference { module, symbol, offset }, data) = (tag.source.as_deref()?, &tag.entry.location.file);
    // Generators count from the data file or from its package, and some name the package.
    let path = format!("./{}", module.trim_start_matches('/'));
    let in_package = || resolve_file(ws, &Manifest::nearest(ws, data)?.file(), &path, Flavor::Script);
    let file = resolve_file(ws, data, &path, Flavor::Script)
        .or_else(in_package)
        .or_else(|| resolve_file(ws, data, module, Flavor::Script))?;
    let place = match AllScripts.export(ws, &file, symbol).first() {
        Some(Exported::Declared { file, span, .. }) => file.at(*span),
        _ => {
            let document = ws.document(&file)?;
            let classes = document.script().nodes().filter(|node| node.kind().is_class());
            let name = classes.filter_map(|class| class.child(Field::Name)).find(|name| name.text() == symbol);
            let at = offset.map(|offset| Span::empty(document.text().floor_char_boundary(offset) as u32));
            // A component's file is the component. A script without the class only leads on to it.
            let is_component = file.language().has_sheets().then(Span::default);
            file.at(name.map(Node::span).or(at).or(is_component)?)
        }
    };
    let Some(attribute) = attribute else { return Some(place) };
    let document = ws.document(&place.file)?;
    let class = document.script().nodes().find(|node| node.kind().is_class() && node.span().contains(place.span))?;
    let member =
        class.class_members().filter_map(Node::member_name).find(|name| folds_alike(name.text(), attribute))?;
    Some(place.file.at(member.span()))
}
