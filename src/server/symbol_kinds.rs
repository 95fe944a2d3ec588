//! Keeps a symbol's kind to those that the editor has an icon for.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::lsp_types::SymbolKind;

use crate::providers::Icon;

/// Empty for an editor that lists none, and so knows those of the protocol's first version.
#[derive(Clone, Debug, Default)]
pub struct SymbolKinds(Vec<SymbolKind>);

impl SymbolKinds {
    /// From the editor's capabilities for one request.
    pub fn read(offered: &Value) -> Self {
        Self(Vec::deserialize(&offered["symbolKind"]["valueSet"]).unwrap_or_default())
    }

    pub fn nearest(&self, kind: Icon) -> SymbolKind {
        use SymbolKind as Kind;
        // The second is always of the protocol's first version.
        let (best, basic) = match kind {
            Icon::Class => (Kind::CLASS, Kind::CLASS),
            Icon::Constant | Icon::Value | Icon::Keyword => (Kind::CONSTANT, Kind::CONSTANT),
            Icon::Constructor => (Kind::CONSTRUCTOR, Kind::CONSTRUCTOR),
            Icon::Enum => (Kind::ENUM, Kind::ENUM),
            Icon::EnumMember => (Kind::ENUM_MEMBER, Kind::CONSTANT),
            Icon::Event => (Kind::EVENT, Kind::PROPERTY),
            Icon::Field => (Kind::FIELD, Kind::FIELD),
            Icon::File | Icon::Folder => (Kind::FILE, Kind::FILE),
            Icon::Function => (Kind::FUNCTION, Kind::FUNCTION),
            Icon::Interface => (Kind::INTERFACE, Kind::INTERFACE),
            Icon::Method => (Kind::METHOD, Kind::METHOD),
            Icon::Module => (Kind::MODULE, Kind::MODULE),
            Icon::Namespace => (Kind::NAMESPACE, Kind::NAMESPACE),
            Icon::Property => (Kind::PROPERTY, Kind::PROPERTY),
            Icon::Struct => (Kind::STRUCT, Kind::CLASS),
            Icon::Type => (Kind::TYPE_PARAMETER, Kind::INTERFACE),
            Icon::Variable => (Kind::VARIABLE, Kind::VARIABLE),
        };
        let offered = [best, basic, Kind::VARIABLE].into_iter().find(|kind| self.0.contains(kind));
        offered.or(self.0.first().copied()).unwrap_or(basic)
    }
}
