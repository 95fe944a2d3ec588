//! Keeps a symbol's kind to those that the editor has an icon for.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::lsp_types::SymbolKind;

use crate::providers::ItemKind;

/// Empty for an editor that lists none, and so knows those of the protocol's first version.
#[derive(Clone, Debug, Default)]
pub struct SymbolKinds(Vec<SymbolKind>);

impl SymbolKinds {
    /// From the editor's capabilities for one request.
    pub fn read(offered: &Value) -> Self {
        Self(Vec::deserialize(&offered["symbolKind"]["valueSet"]).unwrap_or_default())
    }

    pub fn nearest(&self, kind: ItemKind) -> SymbolKind {
        use SymbolKind as Kind;
        // The second is always of the protocol's first version.
        let (best, basic) = match kind {
            ItemKind::Class => (Kind::CLASS, Kind::CLASS),
            ItemKind::Constant | ItemKind::Value | ItemKind::Keyword => (Kind::CONSTANT, Kind::CONSTANT),
            ItemKind::Constructor => (Kind::CONSTRUCTOR, Kind::CONSTRUCTOR),
            ItemKind::Enum => (Kind::ENUM, Kind::ENUM),
            ItemKind::EnumMember => (Kind::ENUM_MEMBER, Kind::CONSTANT),
            ItemKind::Event => (Kind::EVENT, Kind::PROPERTY),
            ItemKind::Field => (Kind::FIELD, Kind::FIELD),
            ItemKind::File | ItemKind::Folder => (Kind::FILE, Kind::FILE),
            ItemKind::Function => (Kind::FUNCTION, Kind::FUNCTION),
            ItemKind::Interface => (Kind::INTERFACE, Kind::INTERFACE),
            ItemKind::Method => (Kind::METHOD, Kind::METHOD),
            ItemKind::Module => (Kind::MODULE, Kind::MODULE),
            ItemKind::Namespace => (Kind::NAMESPACE, Kind::NAMESPACE),
            ItemKind::Property => (Kind::PROPERTY, Kind::PROPERTY),
            ItemKind::Struct => (Kind::STRUCT, Kind::CLASS),
            ItemKind::Type => (Kind::TYPE_PARAMETER, Kind::INTERFACE),
            ItemKind::Variable => (Kind::VARIABLE, Kind::VARIABLE),
        };
        let offered = [best, basic, Kind::VARIABLE].into_iter().find(|kind| self.0.contains(kind));
        offered.or(self.0.first().copied()).unwrap_or(basic)
    }
}
