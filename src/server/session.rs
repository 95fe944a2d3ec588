//! What the editor has told us: its capabilities, folders, settings and open documents.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use tokio::task::JoinHandle;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    ConfigurationItem, DidChangeTextDocumentParams, TextDocumentItem, Url, VersionedTextDocumentIdentifier,
};

use super::capabilities::Editor;
use super::convert::Converter;
use super::{changes, uri};
use crate::syntax::Language;
use crate::text::{Cancellation, Cancelled, Source};
use crate::workspace::settings::Settings;
use crate::workspace::{FilePath, Root, Workspace};

/// Ours, those that name custom data, and the one that says which other servers run.
const SECTIONS: [&str; 4] = ["weft", "html", "css", "neighbours"];
const EARLY_CHANGES: usize = 256;

pub struct Session {
    pub client: Client,
    pub workspace: Workspace,
    state: Mutex<State>,
    settings_fetches: AtomicU64,
}

#[derive(Default)]
struct State {
    editor: Arc<Editor>,
    open: Arc<OpenDocuments>,
    /// Each buffer, with the file that it stands for. Two may stand for one, by way of a link.
    buffers: FxHashMap<Url, (FilePath, OpenDocument)>,
    /// Settings by section that the editor sent unasked. What it answers when asked goes over them.
    sent_settings: Value,
    settings_fetch: Option<JoinHandle<()>>,
    /// When a rename opens a file, Helix 25.01 may report the edit before the opening.
    early_changes: Vec<DidChangeTextDocumentParams>,
}

pub type OpenDocuments = FxHashMap<FilePath, OpenDocument>;

#[derive(Clone)]
pub struct OpenDocument {
    /// As the editor spelled it.
    pub uri: Url,
    pub version: i32,
    source: Arc<Source>,
    /// Whether the file is also open under another name, with another text.
    pub has_rival: bool,
}

impl Session {
    pub fn new(client: Client, workspace: Workspace) -> Self {
        Self { client, workspace, state: Mutex::default(), settings_fetches: AtomicU64::new(0) }
    }

    pub fn read_capabilities(&self, initialize: &Value) {
        self.state.lock().editor = Editor::read(&initialize["capabilities"]).into();
    }

    pub fn editor(&self) -> Arc<Editor> {
        self.state.lock().editor.clone()
    }

    /// The workspace and the open documents as they are now.
    pub fn converter(&self) -> Converter {
        let state = self.state.lock();
        Converter { ws: self.workspace.snapshot(), editor: state.editor.clone(), open: state.open.clone() }
    }

    /// A file is known by its real path, as that is where imports lead.
    pub fn file_of(&self, uri: &Url) -> Option<FilePath> {
        let known = self.state.lock().buffers.get(uri).map(|(file, _)| file.clone());
        known.or_else(|| Some(self.workspace.snapshot().real_path(&uri::to_path(uri)?)))
    }

    /// Answers on another thread, from a snapshot taken now. Dropping the future stops the work.
    pub fn answer<T, F>(&self, work: F) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&Converter) -> T + Send + 'static,
    {
        let converter = self.converter();
        let guard = CancelOnDrop(converter.ws.cancellation());
        let task = tokio::task::spawn_blocking(move || {
            converter.ws.cancellation().govern_this_thread();
            converter.ws.unwind_if_cancelled();
            work(&converter)
        });
        async move {
            let _guard = guard;
            task.await.map_err(|error| match error.try_into_panic() {
                Ok(payload) if !payload.is::<Cancelled>() => Error::internal_error(),
                _ => Error::request_cancelled(),
            })
        }
    }

    /// A buffer that has no file, or no extension that we know, stands for a file that has its language's.
    fn stand_in(&self, uri: &Url, language_id: &str) -> Option<FilePath> {
        let extension = Language::extension_for_language_id(language_id)?;
        let file = match uri::untitled_name(uri) {
            Some(name) => self.folders().first()?.join(name),
            None => self.file_of(uri).filter(|file| file.language() == Language::Other)?,
        };
        Some(file.folder().join(format!("{}.{extension}", file.name()))).filter(|stand_in| !stand_in.exists())
    }

    pub fn open(&self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        // An editor may open it again, with another language.
        self.close(&uri);
        let Some(file) = self.stand_in(&uri, &language_id).or_else(|| self.file_of(&uri)) else { return };
        let early: Vec<_> =
            self.state.lock().early_changes.extract_if(.., |change| change.text_document.uri == uri).collect();
        self.set_buffer(&file, uri, Some((version, Arc::new(Source::new(text)))));
        early
            .into_iter()
            .filter(|change| change.text_document.version > version)
            .for_each(|change| self.change(change));
    }

    pub fn change(&self, params: DidChangeTextDocumentParams) {
        let Some(file) = self.file_of(&params.text_document.uri) else { return };
        let source = self.state.lock().buffers.get(&params.text_document.uri).map(|(_, open)| open.source.clone());
        let Some(source) = source else {
            let early = &mut self.state.lock().early_changes;
            return early.extend((early.len() < EARLY_CHANGES).then_some(params));
        };
        let (VersionedTextDocumentIdentifier { uri, version }, unit) = (params.text_document, self.editor().unit);
        let source = Arc::new(changes::apply(&source, params.content_changes, unit));
        self.set_buffer(&file, uri, Some((version, source)));
    }

    pub fn close(&self, uri: &Url) {
        let file = self.state.lock().buffers.get(uri).map(|(file, _)| file.clone());
        file.inspect(|file| self.set_buffer(file, uri.clone(), None));
    }

    /// Sets a buffer's version and text, or closes it. A file's text is that of its buffer that changed last.
    fn set_buffer(&self, file: &FilePath, uri: Url, contents: Option<(i32, Arc<Source>)>) {
        let mut state = self.state.lock();
        state.buffers.remove(&uri);
        let own =
            contents.map(|(version, source)| OpenDocument { uri: uri.clone(), version, source, has_rival: false });
        let others = || state.buffers.values().filter(|(other, _)| other == file).map(|(_, document)| document);
        let document = own.as_ref().or(others().next()).map(|document| OpenDocument {
            has_rival: others().any(|other| other.source.text() != document.source.text()),
            ..document.clone()
        });
        state.buffers.extend(own.map(|own| (uri, (file.clone(), own))));
        self.workspace.set_overlay(file, document.as_ref().map(|document| document.source.clone()));
        let open = Arc::make_mut(&mut state.open);
        match document {
            Some(document) => open.insert(file.clone(), document),
            None => open.remove(file),
        };
    }

    pub fn folders(&self) -> Vec<FilePath> {
        self.workspace.roots().iter().map(|root| root.folder.clone()).collect()
    }

    /// Takes settings by section, or those of the `weft` section alone. A section that is left out stays.
    pub fn remember_settings(&self, settings: Value) {
        let Value::Object(given) = settings else { return };
        let sent = &mut self.state.lock().sent_settings;
        // An editor may send each server the settings of all.
        if !given.contains_key("weft")
            && given.keys().any(|key| !SECTIONS.contains(&key.as_str()) && Settings::has_key(key))
        {
            sent["weft"] = given
                .iter()
                .filter(|(key, _)| !SECTIONS.contains(&key.as_str()))
                .map(|(key, value)| (key, value.clone()))
                .collect();
        }
        for (section, value) in
            given.into_iter().filter(|(key, value)| SECTIONS.contains(&key.as_str()) && !value.is_null())
        {
            sent[section] = value;
        }
    }

    /// Sets the folders, with the settings known so far.
    pub fn set_folders(&self, folders: Vec<FilePath>) {
        let sent = self.state.lock().sent_settings.clone();
        let roots = folders.into_iter().map(|folder| Root { folder, editor_settings: sent.clone() });
        self.workspace.configure(roots.collect(), sent.clone());
    }

    /// Sets the folders, once the editor has said what their settings are.
    pub fn configure(self: &Arc<Self>, folders: Vec<FilePath>) {
        let asks = self.editor().gives_configuration;
        if !asks || folders != self.folders() {
            self.set_folders(folders.clone());
        }
        if asks {
            let turn = self.settings_fetches.fetch_add(1, Relaxed) + 1;
            // A request to the editor must never be dropped: tower-lsp panics when its answer comes.
            self.state.lock().settings_fetch = Some(tokio::spawn(self.clone().fetch_settings(folders, turn)));
        }
    }

    pub fn take_settings_fetch(&self) -> Option<JoinHandle<()>> {
        self.state.lock().settings_fetch.take()
    }

    async fn fetch_settings(self: Arc<Self>, folders: Vec<FilePath>, turn: u64) {
        let scopes = folders.iter().map(uri::from_path).chain([None]);
        let items = scopes.flat_map(|scope| {
            SECTIONS.map(|section| ConfigurationItem { scope_uri: scope.clone(), section: Some(section.into()) })
        });
        let mut answers = self.client.configuration(items.collect()).await.unwrap_or_default().into_iter();
        let sent = self.state.lock().sent_settings.clone();
        let mut next_scope = || -> Value {
            let sections =
                SECTIONS.map(|section| (section, merged(&sent[section], answers.next().unwrap_or_default())));
            sections.into_iter().filter(|(_, value)| !value.is_null()).collect()
        };
        let roots = folders.into_iter().map(|folder| Root { folder, editor_settings: next_scope() }).collect();
        if self.settings_fetches.load(Relaxed) == turn {
            self.workspace.configure(roots, next_scope());
        }
    }
}

/// An editor that has no such section answers with nothing, or with an empty table.
fn merged(sent: &Value, answered: Value) -> Value {
    let is_empty = answered.is_null() || answered == json!({}) || answered == json!([]);
    if is_empty { sent.clone() } else { answered }
}

struct CancelOnDrop(Cancellation);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[cfg(test)]
mod tests {
    use tower_lsp::LspService;
    use tower_lsp::jsonrpc::ErrorCode;

    use crate::server::backend::Backend;

    #[test]
    fn a_panic_costs_one_request() {
        let (service, _) = LspService::new(Backend::new);
        let session = &service.inner().session;
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
            assert_eq!(session.answer::<(), _>(|_| panic!("a bug")).await.unwrap_err().code, ErrorCode::InternalError);
            assert_eq!(session.answer(|_| 1).await, Ok(1));
        });
    }
}
