//! What the editor offers, read once, and what we offer in return.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::outline::OutlineSupport;
use super::symbol_kinds::SymbolKinds;
use crate::text::ColumnUnit;

/// A command that the editor carries out. It is sent only to one that lists it in `experimental.commands`, since
/// any other would report an unknown command after each fix.
pub const PLACE_CURSOR: &str = "weft.placeCursor";

#[derive(Clone, Debug, Default)]
pub struct Editor {
    pub unit: ColumnUnit,
    pub gives_configuration: bool,
    pub registers_configuration: bool,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_lenses: bool,
    pub shows_progress: bool,
    pub definition_links: bool,
    pub markdown_hover: bool,
    pub markdown_completion: bool,
    pub snippets: bool,
    pub parameter_offsets: bool,
    pub completion_tags: bool,
    pub completion_deprecated: bool,
    /// Whether it knows more than the kinds of the protocol's first version.
    pub all_completion_kinds: bool,
    pub workspace_symbol_kinds: SymbolKinds,
    pub diagnostic_tags: bool,
    pub diagnostic_links: bool,
    pub diagnostic_versions: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub places_cursor: bool,
    pub versioned_edits: bool,
    /// Whether it shows an edit for confirmation when it is asked to.
    pub confirms_edits: bool,
    pub prepares_rename: bool,
    pub outline: OutlineSupport,
}

impl Editor {
    /// From the raw JSON, since lsp-types misspells `workspace.diagnostics` and so drops it.
    pub fn read(offered: &Value) -> Self {
        let is_on = |path| offered.pointer(path) == Some(&Value::Bool(true));
        let has = |path| offered.pointer(path).is_some_and(|value| !value.is_null());
        let listed =
            |path| offered.pointer(path).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str);
        let unit = listed("/general/positionEncodings").find_map(|name| match name {
            "utf-8" => Some(ColumnUnit::Utf8),
            "utf-16" => Some(ColumnUnit::Utf16),
            "utf-32" => Some(ColumnUnit::Utf32),
            _ => None,
        });
        Self {
            unit: unit.unwrap_or_default(),
            gives_configuration: is_on("/workspace/configuration"),
            registers_configuration: is_on("/workspace/didChangeConfiguration/dynamicRegistration"),
            pulls_diagnostics: has("/textDocument/diagnostic"),
            refreshes_diagnostics: is_on("/workspace/diagnostics/refreshSupport")
                || is_on("/workspace/diagnostic/refreshSupport"),
            refreshes_lenses: is_on("/workspace/codeLens/refreshSupport"),
            shows_progress: is_on("/window/workDoneProgress"),
            definition_links: is_on("/textDocument/definition/linkSupport"),
            markdown_hover: listed("/textDocument/hover/contentFormat").any(|format| format == "markdown"),
            markdown_completion: listed("/textDocument/completion/completionItem/documentationFormat")
                .any(|format| format == "markdown"),
            snippets: is_on("/textDocument/completion/completionItem/snippetSupport"),
            parameter_offsets: is_on(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            completion_tags: has("/textDocument/completion/completionItem/tagSupport"),
            completion_deprecated: is_on("/textDocument/completion/completionItem/deprecatedSupport"),
            all_completion_kinds: has("/textDocument/completion/completionItemKind/valueSet"),
            workspace_symbol_kinds: SymbolKinds::read(&offered["workspace"]["symbol"]),
            diagnostic_tags: has("/textDocument/publishDiagnostics/tagSupport")
                || has("/textDocument/diagnostic/tagSupport"),
            diagnostic_links: is_on("/textDocument/publishDiagnostics/codeDescriptionSupport")
                || is_on("/textDocument/diagnostic/codeDescriptionSupport"),
            diagnostic_versions: is_on("/textDocument/publishDiagnostics/versionSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            preferred_actions: is_on("/textDocument/codeAction/isPreferredSupport"),
            places_cursor: listed("/experimental/commands").any(|command| command == PLACE_CURSOR),
            versioned_edits: is_on("/workspace/workspaceEdit/documentChanges"),
            confirms_edits: is_on("/workspace/workspaceEdit/documentChanges")
                && has("/workspace/workspaceEdit/changeAnnotationSupport")
                && is_on("/textDocument/rename/honorsChangeAnnotations"),
            prepares_rename: is_on("/textDocument/rename/prepareSupport"),
            outline: OutlineSupport::read(offered),
        }
    }
}

pub fn of_server(editor: &Editor) -> ServerCapabilities {
    ServerCapabilities {
        position_encoding: Some(match editor.unit {
            ColumnUnit::Utf8 => PositionEncodingKind::UTF8,
            ColumnUnit::Utf16 => PositionEncodingKind::UTF16,
            ColumnUnit::Utf32 => PositionEncodingKind::UTF32,
        }),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        })),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(
                [".", "'", "\"", "`", "/", "<", "@", ":", "(", ",", "-", "#", "$", "%"].map(String::from).into(),
            ),
            resolve_provider: Some(true),
            ..Default::default()
        }),
        code_action_provider: editor.action_literals.then(|| {
            CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() }.into()
        }),
        color_provider: Some(true.into()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(["(", ","].map(String::from).into()),
            ..Default::default()
        }),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        rename_provider: Some(if editor.prepares_rename {
            OneOf::Right(RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() })
        } else {
            OneOf::Left(true)
        }),
        diagnostic_provider: editor.pulls_diagnostics.then(|| {
            let identifier = Some(super::convert::SOURCE.into());
            DiagnosticServerCapabilities::Options(DiagnosticOptions {
                identifier,
                inter_file_dependencies: true,
                ..Default::default()
            })
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: Some(WorkspaceFileOperationsServerCapabilities {
                will_rename: Some(FileOperationRegistrationOptions {
                    filters: vec![FileOperationFilter {
                        scheme: Some("file".into()),
                        pattern: FileOperationPattern { glob: "**/*".into(), ..Default::default() },
                    }],
                }),
                ..Default::default()
            }),
        }),
        ..Default::default()
    }
}
