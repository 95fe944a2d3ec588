//! Our answers in the protocol's terms, as far as the editor can take them.

use std::sync::Arc;

use serde_json::json;
use tower_lsp::lsp_types as lsp;

use super::capabilities::{Editor, PLACE_CURSOR};
use super::session::OpenDocuments;
use super::uri;
use crate::features::actions::{Action, cursor_after};
use crate::features::definition::DefinitionLink;
use crate::features::edits::{Edits, check_for_editor};
use crate::providers::Refusal;
use crate::providers::{Completion, Diagnostic, Fix, Icon, Lens, LensAction, WorkspaceSymbol};
use crate::text::{LineColumn, Markdown, Span};
use crate::workspace::settings::{Code, Severity};
use crate::workspace::{FilePath, Location, Snapshot};

pub const SOURCE: &str = "weft";

#[derive(Clone)]
pub struct Converter {
    pub ws: Snapshot,
    pub editor: Arc<Editor>,
    pub open: Arc<OpenDocuments>,
}

pub fn line_column(position: lsp::Position) -> LineColumn {
    LineColumn { line: position.line, column: position.character }
}

impl Converter {
    pub fn offset(&self, file: &FilePath, position: lsp::Position) -> u32 {
        self.ws.document(file).map_or(0, |document| document.source().offset(line_column(position), self.editor.unit))
    }

    pub fn range(&self, file: &FilePath, span: Span) -> lsp::Range {
        // The top of a file needs no reading, which spares a large or binary one.
        let Some(document) = (span.end > 0).then(|| self.ws.document(file)).flatten() else {
            return lsp::Range::default();
        };
        let [start, end] = [span.start, span.end].map(|offset| document.source().position(offset, self.editor.unit));
        lsp::Range::new(lsp::Position::new(start.line, start.column), lsp::Position::new(end.line, end.column))
    }

    pub fn uri(&self, file: &FilePath) -> Option<lsp::Url> {
        self.open
            .get(file)
            .map(|open| open.uri.clone())
            .or_else(|| uri::from_path(file).filter(|_| !file.is_in_archive()))
    }

    pub fn location(&self, location: &Location) -> Option<lsp::Location> {
        Some(lsp::Location::new(self.uri(&location.file)?, self.range(&location.file, location.span)))
    }

    pub fn locations(&self, locations: &[Location]) -> Vec<lsp::Location> {
        locations.iter().filter_map(|location| self.location(location)).collect()
    }

    pub fn definitions(&self, file: &FilePath, found: &[DefinitionLink]) -> lsp::GotoDefinitionResponse {
        let targets =
            found.iter().filter_map(|definition| Some((definition.origin, self.location(&definition.target)?)));
        if !self.editor.definition_links {
            return targets.map(|(_, target)| target).collect::<Vec<_>>().into();
        }
        let links = targets.map(|(origin, target)| lsp::LocationLink {
            origin_selection_range: Some(self.range(file, origin)),
            target_uri: target.uri,
            target_range: target.range,
            target_selection_range: target.range,
        });
        links.collect::<Vec<_>>().into()
    }

    pub fn markup(&self, contents: &Markdown, as_markdown: bool) -> lsp::MarkupContent {
        match as_markdown {
            true => lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: contents.marked().into() },
            false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: contents.plain().into() },
        }
    }

    pub fn documentation(&self, item: &Completion) -> Option<lsp::Documentation> {
        let contents =
            item.documentation.as_ref().map(|make| make(&self.ws)).filter(|contents| !contents.is_empty())?;
        Some(lsp::Documentation::MarkupContent(self.markup(&contents, self.editor.markdown_completion)))
    }

    /// Without its documentation.
    pub fn completion(&self, file: &FilePath, item: &Completion, index: usize) -> lsp::CompletionItem {
        let snippet = item.text.marked().filter(|_| self.editor.snippets);
        let edit = lsp::TextEdit::new(self.range(file, item.span), snippet.unwrap_or(item.text.plain()).into());
        let is_marked = |is_offered: bool| item.is_deprecated && is_offered;
        lsp::CompletionItem {
            label: item.label.clone(),
            kind: Some(self.completion_kind(item.kind)),
            detail: item.detail.clone(),
            sort_text: Some(format!("{index:04}")),
            filter_text: item.filter.clone(),
            insert_text_format: snippet.map(|_| lsp::InsertTextFormat::SNIPPET),
            text_edit: Some(edit.into()),
            additional_text_edits: item
                .earlier_edit
                .as_ref()
                .map(|it| vec![lsp::TextEdit::new(self.range(file, it.span), it.text.clone())]),
            tags: is_marked(self.editor.completion_tags).then(|| vec![lsp::CompletionItemTag::DEPRECATED]),
            // An editor that offers neither way ignores this one.
            deprecated: is_marked(self.editor.completion_deprecated || !self.editor.completion_tags).then_some(true),
            ..Default::default()
        }
    }

    fn completion_kind(&self, kind: Icon) -> lsp::CompletionItemKind {
        use lsp::CompletionItemKind as Kind;
        let knows_all = self.editor.all_completion_kinds;
        match kind {
            Icon::Constant if knows_all => Kind::CONSTANT,
            Icon::Event if knows_all => Kind::EVENT,
            Icon::Folder if knows_all => Kind::FOLDER,
            Icon::Class | Icon::Enum | Icon::Interface | Icon::Struct | Icon::Type => Kind::CLASS,
            Icon::File => Kind::FILE,
            Icon::Function | Icon::Constructor | Icon::Method => Kind::FUNCTION,
            Icon::Keyword => Kind::KEYWORD,
            Icon::Module | Icon::Folder | Icon::Namespace => Kind::MODULE,
            Icon::Property | Icon::Event | Icon::Field => Kind::PROPERTY,
            Icon::Value | Icon::Constant | Icon::EnumMember => Kind::VALUE,
            Icon::Variable => Kind::VARIABLE,
        }
    }

    #[expect(deprecated, reason = "the struct cannot be built without its `deprecated` field")]
    pub fn symbol(&self, symbol: WorkspaceSymbol) -> Option<lsp::SymbolInformation> {
        Some(lsp::SymbolInformation {
            location: self.location(&symbol.location)?,
            name: symbol.name,
            kind: self.editor.workspace_symbol_kinds.nearest(symbol.kind),
            container_name: symbol.container,
            tags: None,
            deprecated: None,
        })
    }

    pub fn diagnostics(&self, file: &FilePath) -> Vec<lsp::Diagnostic> {
        crate::features::diagnostics::diagnostics(&self.ws, file)
            .iter()
            .map(|found| self.diagnostic(file, found))
            .collect()
    }

    fn diagnostic(&self, file: &FilePath, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let tag = match diagnostic.code {
            Code::Deprecated => Some(lsp::DiagnosticTag::DEPRECATED),
            code => code.is_unused().then_some(lsp::DiagnosticTag::UNNECESSARY),
        };
        let url = diagnostic.code.documentation_url().filter(|_| self.editor.diagnostic_links);
        lsp::Diagnostic {
            range: self.range(file, diagnostic.span),
            code_description: url.and_then(|url| url.parse().ok()).map(|href| lsp::CodeDescription { href }),
            severity: Some(match diagnostic.severity {
                Severity::Error => lsp::DiagnosticSeverity::ERROR,
                Severity::Warning => lsp::DiagnosticSeverity::WARNING,
                Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
                Severity::Hint | Severity::Off => lsp::DiagnosticSeverity::HINT,
            }),
            code: Some(lsp::NumberOrString::String(diagnostic.code.to_string())),
            source: Some(SOURCE.into()),
            message: diagnostic.message.clone(),
            tags: tag.filter(|_| self.editor.diagnostic_tags).map(|tag| vec![tag]),
            ..Default::default()
        }
    }

    pub fn action(&self, file: &FilePath, Action { fix, diagnostic }: Action) -> Option<lsp::CodeActionOrCommand> {
        Some(lsp::CodeActionOrCommand::CodeAction(lsp::CodeAction {
            command: self.cursor_command(&fix),
            title: fix.title,
            kind: Some(lsp::CodeActionKind::QUICKFIX),
            diagnostics: diagnostic.map(|diagnostic| vec![self.diagnostic(file, &diagnostic)]),
            edit: Some(self.edits(Edits::from([(fix.file, fix.edits)])).ok()?),
            is_preferred: (fix.is_preferred && self.editor.preferred_actions).then_some(true),
            ..Default::default()
        }))
    }

    /// An editor runs an action's command after its edit, so the position counts in the edited text.
    fn cursor_command(&self, fix: &Fix) -> Option<lsp::Command> {
        if !self.editor.places_cursor {
            return None;
        }
        let LineColumn { line, column } = cursor_after(&self.ws, fix, self.editor.unit)?;
        let arguments = vec![json!(self.uri(&fix.file)?), json!(lsp::Position::new(line, column))];
        Some(lsp::Command::new("Place the cursor".into(), PLACE_CURSOR.into(), Some(arguments)))
    }

    /// For an edit: see [`Snapshot::afresh`].
    pub fn afresh(&self) -> Self {
        Self { ws: self.ws.afresh(), ..self.clone() }
    }

    pub fn edits(&self, edits: Edits) -> Result<lsp::WorkspaceEdit, Refusal> {
        let converted = self.workspace_edit(edits.clone());
        for (file, edits) in &edits {
            if self.open.get(file).is_some_and(|open| open.has_rival) {
                return Err(Refusal(format!(
                    "{}: it is open under two names with different texts; close one.",
                    self.ws.display(file)
                )));
            }
            check_for_editor(&self.ws, file, edits)?;
        }
        Ok(converted)
    }

    fn workspace_edit(&self, edits: Edits) -> lsp::WorkspaceEdit {
        let by_file = edits.into_iter().filter_map(|(file, edits)| {
            let edits = edits.into_iter().map(|edit| lsp::TextEdit::new(self.range(&file, edit.span), edit.text));
            Some((self.uri(&file)?, self.open.get(&file).map(|open| open.version), edits.collect::<Vec<_>>()))
        });
        if !self.editor.versioned_edits {
            return lsp::WorkspaceEdit::new(by_file.map(|(uri, _, edits)| (uri, edits)).collect());
        }
        let changes = by_file.map(|(uri, version, edits)| lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        });
        lsp::WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Edits(changes.collect())),
            ..Default::default()
        }
    }

    /// The commands are the editor's to carry out. Both take the lens's URI and position, and the targets.
    pub fn lens(&self, file: &FilePath, lens: Lens) -> lsp::CodeLens {
        let range = self.range(file, lens.span);
        let command = match lens.action {
            LensAction::Open => "weft.openLocations",
            LensAction::ShowReferences => "weft.showReferences",
        };
        let arguments = vec![json!(self.uri(file)), json!(range.start), json!(self.locations(&lens.targets))];
        lsp::CodeLens {
            range,
            command: Some(lsp::Command::new(lens.title, command.into(), Some(arguments))),
            data: None,
        }
    }
}
