//! One handler for each message. None awaits before it has changed state or taken its snapshot.

use std::sync::Arc;

use parking_lot::Mutex;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::convert::Converter;
use super::publisher::Publisher;
use super::session::Session;
use super::{capabilities, outline, preview, signature, uri};
use crate::features::moves::MovePlan;
use crate::features::{
    actions, completion, definition, hover, inline, lenses, links, moves, references, rename, symbols,
};
use crate::providers::{Completion, Refusal};
use crate::text::{Span, without_links};
use crate::workspace::{FilePath, Workspace};

/// A list up to this long comes with its documentation. A longer one has it resolved item by item.
const DOCUMENTED_AT_ONCE: usize = 100;
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub struct Backend {
    pub session: Arc<Session>,
    publisher: Arc<Publisher>,
    last_completions: Arc<Mutex<Vec<Completion>>>,
}

impl Backend {
    pub fn new(client: Client) -> Self {
        let publisher = Arc::new(Publisher::new());
        let listener = publisher.clone();
        let workspace = Workspace::new(move |event| listener.hear(event));
        workspace.watch();
        Self { session: Arc::new(Session::new(client, workspace)), publisher, last_completions: Arc::default() }
    }

    /// A document that is no file has no answer.
    pub async fn about<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        work: impl FnOnce(&Converter, &FilePath) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(file) = self.session.file_of(&document.uri) else { return Ok(None) };
        self.session.answer(move |cx| work(cx, &file)).await
    }

    pub async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&Converter, &FilePath, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.about(&place.text_document, move |cx, file| work(cx, file, cx.offset(file, place.position))).await
    }
}

fn unless_empty<T>(items: Vec<T>) -> Option<Vec<T>> {
    (!items.is_empty()).then_some(items)
}

fn refused(refusal: Refusal) -> Error {
    Error { code: REQUEST_FAILED, message: without_links(&refusal.0).into(), data: None }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        #[expect(deprecated, reason = "old clients send nothing else")]
        let by_path = params.root_path.and_then(|path| Url::from_file_path(path).ok());
        let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        let folders = unless_empty(folders).unwrap_or_else(|| params.root_uri.or(by_path).into_iter().collect());
        self.session.remember_settings(params.initialization_options.unwrap_or_default());
        self.session.set_folders(folders.iter().filter_map(uri::to_path).collect());
        Ok(InitializeResult {
            capabilities: capabilities::of_server(&self.session.editor()),
            server_info: Some(ServerInfo {
                name: env!("CARGO_PKG_NAME").into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.session.configure(self.session.folders());
        self.publisher.start(&self.session);
        if self.session.editor().registers_configuration {
            let (client, method) = (self.session.client.clone(), "workspace/didChangeConfiguration");
            let registration = Registration { id: method.into(), method: method.into(), register_options: None };
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.session.remember_settings(params.settings);
        self.session.configure(self.session.folders());
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: Vec<WorkspaceFolder>| {
            folders.iter().filter_map(|folder| uri::to_path(&folder.uri)).collect::<Vec<_>>()
        };
        let (added, removed) = (paths(params.event.added), paths(params.event.removed));
        let mut folders = self.session.folders();
        folders.retain(|folder| !removed.contains(folder) && !added.contains(folder));
        folders.extend(added);
        self.session.configure(folders);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let changes = params.changes.iter().flat_map(|change| {
            let paths = uri::to_path(&change.uri).into_iter().chain(self.session.file_of(&change.uri));
            paths.map(|path| (path, change.typ != FileChangeType::CHANGED))
        });
        self.session.workspace.disk_changed(&changes.collect::<Vec<_>>());
    }

    async fn did_open(&self, DidOpenTextDocumentParams { text_document: document }: DidOpenTextDocumentParams) {
        self.session.open(document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.session.change(params);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session.close(&params.text_document.uri);
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, |cx, file, offset| {
            Some(cx.definitions(file, &unless_empty(definition::definition(&cx.ws, file, offset))?))
        })
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, |cx, file, offset| {
            let found = hover::hover(&cx.ws, file, offset)?;
            let contents = HoverContents::Markup(cx.markup(&found.contents, cx.editor.markdown_hover));
            Some(Hover { contents, range: Some(cx.range(file, found.span)) })
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(params.text_document_position, move |cx, file, offset| {
            unless_empty(cx.locations(&references::references(
                &cx.ws,
                file,
                offset,
                params.context.include_declaration,
            )))
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let last = self.last_completions.clone();
        self.at(params.text_document_position, move |cx, file, offset| {
            let completion::Completions { items, is_incomplete } = completion::completion(&cx.ws, file, offset);
            let converted = items.iter().enumerate().map(|(index, item)| {
                let bare = cx.completion(file, item, index);
                match items.len() <= DOCUMENTED_AT_ONCE {
                    true => CompletionItem { documentation: cx.documentation(item), ..bare },
                    false => CompletionItem { data: Some(json!(index)), ..bare },
                }
            });
            let list = CompletionList { is_incomplete, items: converted.collect() };
            *last.lock() = items;
            (is_incomplete || !list.items.is_empty()).then_some(CompletionResponse::List(list))
        })
        .await
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        let index = item.data.as_ref().and_then(serde_json::Value::as_u64);
        let own = index.and_then(|index| self.last_completions.lock().get(index as usize).cloned());
        match own.filter(|own| own.label == item.label) {
            Some(own) => {
                self.session.answer(move |cx| CompletionItem { documentation: cx.documentation(&own), ..item }).await
            }
            None => Ok(item),
        }
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let items = self.about(&params.text_document, |cx, file| Some(cx.diagnostics(file))).await?.unwrap_or_default();
        self.publisher.note_pulled(params.text_document.uri, items.clone());
        let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: None, items };
        Ok(DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        })
        .into())
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        if params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
            return Ok(None);
        }
        self.about(&params.text_document, move |cx, file| {
            let span =
                Span::empty(cx.offset(file, params.range.start)).to(Span::empty(cx.offset(file, params.range.end)));
            let (mut cx, mut found) = (cx.clone(), actions::actions(&cx.ws, file, span));
            if !actions::are_up_to_date(&cx.ws, file, &found) {
                cx = cx.afresh();
                found = actions::actions(&cx.ws, file, span);
            }
            unless_empty(found.into_iter().filter_map(|action| cx.action(file, action)).collect())
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.about(&params.text_document, |cx, file| {
            Some(lenses::lenses(&cx.ws, file).into_iter().map(|lens| cx.lens(file, lens)).collect())
        })
        .await
    }

    async fn document_color(&self, params: DocumentColorParams) -> Result<Vec<ColorInformation>> {
        let colors = self.about(&params.text_document, |cx, file| {
            let convert = |crate::providers::Color { span, channels: [red, green, blue, alpha] }| ColorInformation {
                range: cx.range(file, span),
                color: Color { red, green, blue, alpha },
            };
            Some(inline::colors(&cx.ws, file).into_iter().map(convert).collect())
        });
        Ok(colors.await?.unwrap_or_default())
    }

    /// Our swatches stand on references, which a picked color must not overwrite. So each is written as it is.
    async fn color_presentation(&self, params: ColorPresentationParams) -> Result<Vec<ColorPresentation>> {
        let same = self.about(&params.text_document, move |cx, file| {
            let [start, end] = [params.range.start, params.range.end].map(|position| cx.offset(file, position));
            let label = cx.ws.document(file)?.text().get(start as usize..end as usize)?.to_owned();
            Some(ColorPresentation {
                text_edit: Some(TextEdit::new(params.range, label.clone())),
                label,
                ..Default::default()
            })
        });
        Ok(Vec::from_iter(same.await?))
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(params.text_document_position_params, |cx, file, offset| {
            Some(signature::help(&cx.editor, inline::signature(&cx.ws, file, offset)?))
        })
        .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.about(&params.text_document, |cx, file| {
            let links = links::links(&cx.ws, file).into_iter().filter_map(|link| {
                Some(DocumentLink {
                    range: cx.range(file, link.span),
                    target: Some(cx.uri(&link.target)?),
                    tooltip: None,
                    data: None,
                })
            });
            Some(links.collect())
        })
        .await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.at(params, |cx, file, offset| {
            let (span, placeholder) = rename::prepare(&cx.ws, file, offset, cx.editor.confirms_edits)?;
            Some(PrepareRenameResponse::RangeWithPlaceholder { range: cx.range(file, span), placeholder })
        })
        .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let outcome = self.at(params.text_document_position, move |cx, file, offset| {
            let cx = cx.afresh();
            let plan = rename::rename(&cx.ws, file, offset, &params.new_name, cx.editor.confirms_edits)?;
            Some(plan.and_then(|plan| preview::workspace_edit(&cx, plan)))
        });
        outcome.await?.transpose().map_err(refused)
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let paths = params.files.iter().filter_map(|file| {
            let [old, new] = [&file.old_uri, &file.new_uri].map(|uri| uri::to_path(&Url::parse(uri).ok()?));
            old.zip(new)
        });
        let paths: Vec<_> = paths.collect();
        let outcome = self.session.answer(move |cx| {
            let (live, cx) = (cx.ws.clone(), cx.afresh());
            // The new place is not there yet, and a link that moves leaves its target alone.
            let real = |path: &FilePath| {
                let folder = path.folders().find(|folder| cx.ws.is_folder(folder));
                folder.map_or(path.clone(), |folder| cx.ws.real_path(&folder).join(path.relative_to(&folder)))
            };
            let MovePlan { edits, warning } =
                moves::plan(&cx.ws, paths.iter().map(|(old, new)| (real(old), real(new))).collect());
            // A snapshot that was made afresh has no editor to tell.
            warning.into_iter().for_each(|warning| live.tell(warning));
            (!edits.is_empty()).then(|| cx.edits(edits))
        });
        outcome.await?.transpose().map_err(refused)
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.about(&params.text_document, outline::document_symbols).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(&params.text_document, outline::folding_ranges).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.about(&params.text_document, move |cx, file| outline::selection_ranges(cx, file, &params.positions)).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.session
            .answer(move |cx| {
                Some(
                    symbols::workspace_symbols(&cx.ws, &params.query)
                        .into_iter()
                        .filter_map(|symbol| cx.symbol(symbol))
                        .collect(),
                )
            })
            .await
    }
}
