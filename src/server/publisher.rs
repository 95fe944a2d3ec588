//! What the server says unasked: diagnostics, requests to refresh, notices and progress.

use std::sync::Arc;
use std::time::Duration;

use futures::future::{self, Either};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use tokio::sync::Notify;
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::session::Session;
use crate::text::without_links;
use crate::workspace::Event;

pub struct Publisher {
    /// By the editor or on disk.
    changed: Notify,
    edited: Notify,
    notices: UnboundedSender<String>,
    indexing: UnboundedSender<bool>,
    inboxes: Mutex<Option<(UnboundedReceiver<String>, UnboundedReceiver<bool>)>>,
    /// What the editor shows for each document, and for which version.
    shown: Mutex<FxHashMap<Url, (i32, Vec<Diagnostic>)>>,
}

impl Publisher {
    pub fn new() -> Self {
        let ((notices, notices_inbox), (indexing, indexing_inbox)) =
            (mpsc::unbounded_channel(), mpsc::unbounded_channel());
        let inboxes = Mutex::new(Some((notices_inbox, indexing_inbox)));
        Self { changed: Notify::new(), edited: Notify::new(), notices, indexing, inboxes, shown: Mutex::default() }
    }

    pub fn hear(&self, event: Event) {
        match event {
            Event::Edited => {
                self.changed.notify_one();
                self.edited.notify_waiters();
            }
            Event::DiskChanged => self.changed.notify_one(),
            Event::Indexing { done } => _ = self.indexing.send(done),
            Event::Notice(message) => _ = self.notices.send(message),
        }
    }

    pub fn start(self: &Arc<Self>, session: &Arc<Session>) {
        let Some((notices, indexing)) = self.inboxes.lock().take() else { return };
        tokio::spawn(show_notices(session.clone(), notices));
        let editor = session.editor();
        if editor.shows_progress {
            tokio::spawn(show_progress(session.clone(), indexing));
        }
        if !editor.pulls_diagnostics || editor.refreshes_diagnostics || editor.refreshes_lenses {
            tokio::spawn(self.clone().keep_fresh(session.clone()));
        }
    }

    pub fn note_pulled(&self, uri: Url, diagnostics: Vec<Diagnostic>) {
        self.shown.lock().insert(uri, (0, diagnostics));
    }

    async fn keep_fresh(self: Arc<Self>, session: Arc<Session>) {
        loop {
            self.changed.notified().await;
            // An edit restarts the delay, and stops the work that it has outdated. The disk may never
            // rest, so its changes wait for the next round.
            let (round, edited) = (std::pin::pin!(self.work_out(&session)), std::pin::pin!(self.edited.notified()));
            if let Either::Left((found, _)) = future::select(round, edited).await {
                self.publish(&session, found).await;
            }
        }
    }

    async fn work_out(&self, session: &Session) -> Vec<(Url, i32, Vec<Diagnostic>)> {
        let delay = session
            .answer(|cx| cx.open.keys().map(|file| cx.ws.configuration_of(file).settings.diagnostics.delay).min());
        tokio::time::sleep(Duration::from_millis(delay.await.ok().flatten().unwrap_or(0).into())).await;
        let editor = session.editor();
        let mut found = Vec::new();
        for (file, open) in session.converter().open.iter() {
            if !editor.pulls_diagnostics || editor.refreshes_diagnostics && self.shown.lock().contains_key(&open.uri) {
                let file = file.clone();
                let diagnostics = session.answer(move |cx| cx.diagnostics(&file)).await;
                found.push((open.uri.clone(), open.version, diagnostics.unwrap_or_default()));
            }
        }
        found
    }

    async fn publish(&self, session: &Arc<Session>, found: Vec<(Url, i32, Vec<Diagnostic>)>) {
        let (editor, client) = (session.editor(), &session.client);
        let closed: Vec<Url> = {
            let open = session.converter().open;
            self.shown
                .lock()
                .extract_if(|uri, _| open.values().all(|open| open.uri != *uri))
                .map(|(uri, _)| uri)
                .collect()
        };
        let is_shown = |uri: &Url, version, diagnostics: &Vec<_>| {
            self.shown
                .lock()
                .get(uri)
                .is_some_and(|shown| shown.1 == *diagnostics && (editor.pulls_diagnostics || shown.0 == version))
        };
        let fresh: Vec<_> =
            found.into_iter().filter(|(uri, version, diagnostics)| !is_shown(uri, *version, diagnostics)).collect();
        if !editor.pulls_diagnostics {
            for uri in closed {
                client.publish_diagnostics(uri, Vec::new(), None).await;
            }
            for (uri, version, diagnostics) in fresh {
                self.shown.lock().insert(uri.clone(), (version, diagnostics.clone()));
                client.publish_diagnostics(uri, diagnostics, editor.diagnostic_versions.then_some(version)).await;
            }
        } else if !fresh.is_empty() {
            let client = client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
        if editor.refreshes_lenses && !session.converter().open.is_empty() {
            let client = client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
    }
}

async fn show_notices(session: Arc<Session>, mut notices: UnboundedReceiver<String>) {
    while let Some(message) = notices.recv().await {
        tracing::warn!("{}", message.escape_debug());
        session.client.show_message(MessageType::WARNING, format!("weft-ls: {}", without_links(&message))).await;
    }
}

async fn show_progress(session: Arc<Session>, mut indexing: UnboundedReceiver<bool>) {
    for round in 0.. {
        let Some(_) = indexing.recv().await else { return };
        let token = NumberOrString::String(format!("weft/indexing/{round}"));
        let created = session
            .client
            .send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() })
            .await;
        let report = async |progress| {
            if created.is_ok() {
                let value = ProgressParamsValue::WorkDone(progress);
                session.client.send_notification::<Progress>(ProgressParams { token: token.clone(), value }).await;
            }
        };
        report(WorkDoneProgress::Begin(WorkDoneProgressBegin { title: "Indexing".into(), ..Default::default() })).await;
        let mut running = 1;
        while running > 0 {
            running += if indexing.recv().await == Some(false) { 1 } else { -1 };
        }
        report(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    }
}
