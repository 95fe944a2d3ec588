//! The LSP front end: transport, capabilities and conversion.
//!
//! tower-lsp's own loop ends on a bad frame or a panic and lets handlers overtake each other, so
//! its service is driven from here. Each handler runs up to its first `await` before the next
//! message is looked at: that is where it applies an edit or takes its snapshot.

mod backend;
mod capabilities;
mod changes;
mod convert;
pub mod frames;
mod outline;
mod preview;
mod publisher;
mod session;
mod signature;
mod symbol_kinds;
mod uri;

use std::io::Write;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::sync::LazyLock;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use parking_lot::Mutex;
use serde_json::Value;
use tokio::sync::mpsc::{self, UnboundedSender};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_service::Service;

use crate::text::limits::STACK_BYTES;
use backend::Backend;

/// How long messages wait for the editor's settings, so that no answer is wrong for coming early.
const SETTINGS_PATIENCE: Duration = Duration::from_millis(750);
const CONCURRENT_REQUESTS: usize = 32;

/// Serves one editor on stdin and stdout.
pub fn serve() -> std::io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(STACK_BYTES)
        .max_blocking_threads(CONCURRENT_REQUESTS)
        .build()?;
    let status = runtime.block_on(run());
    runtime.shutdown_background();
    status
}

async fn run() -> std::io::Result<ExitCode> {
    let (mut service, socket) =
        LspService::build(Backend::new).custom_method(outline::SCOPE_AT, Backend::scope_at).finish();
    let (mut to_editor, mut from_editor) = socket.split();
    let (requests, mut inbox) = mpsc::unbounded_channel();
    let (responses, mut answers) = mpsc::unbounded_channel();
    std::thread::Builder::new().name("stdin".into()).spawn(move || read_input(&requests, &responses))?;
    tokio::spawn(async move {
        while let Some(message) = to_editor.next().await {
            send(&message);
        }
    });
    tokio::spawn(async move {
        while let Some(answer) = answers.recv().await {
            _ = from_editor.send(answer).await;
        }
    });

    let mut is_shut_down = false;
    while let Some(request) = inbox.recv().await {
        tracing::debug!("{}", request.method());
        let request = match request.method() {
            "exit" => break,
            // tower-lsp refuses `params: null` and `{}` here, which editors send.
            "shutdown" => {
                is_shut_down = true;
                Request::build("shutdown").id(request.id().cloned().unwrap_or(Id::Null)).finish()
            }
            "initialize" => {
                service.inner().session.read_capabilities(request.params().unwrap_or(&Value::Null));
                request
            }
            _ => request,
        };
        let mut handling = Box::pin(handle(&mut service, request));
        if (&mut handling).now_or_never().is_none() {
            tokio::spawn(handling);
        }
        if let Some(fetch) = service.inner().session.take_settings_fetch() {
            _ = tokio::time::timeout(SETTINGS_PATIENCE, fetch).await;
        }
    }
    Ok(if is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn handle(service: &mut LspService<Backend>, request: Request) -> impl Future<Output = ()> + use<> {
    let id = request.id().cloned();
    let outcome = AssertUnwindSafe(service.call(request)).catch_unwind();
    async move {
        match (outcome.await, id) {
            (Ok(Ok(Some(response))), _) => send(&response),
            // tower-lsp leaves an unknown `$/` request unanswered.
            (Ok(_), Some(id)) => send(&Response::from_error(id, Error::method_not_found())),
            (Err(_), Some(id)) => send(&Response::from_error(id, Error::internal_error())),
            (_, None) => {}
        }
    }
}

fn read_input(requests: &UnboundedSender<Request>, responses: &UnboundedSender<Response>) {
    let mut input = std::io::stdin().lock();
    while let Some(frame) = frames::read(&mut input) {
        let refuse = |id, code, message: String| {
            tracing::warn!("{message}");
            send(&Response::from_error(id, Error { code, message: message.into(), data: None }));
        };
        match frame {
            Err(error) => refuse(Id::Null, ErrorCode::ParseError, error.to_string()),
            Ok(message) if message.get("method").is_none() && message.get("id").is_some() => {
                match serde_json::from_value(message) {
                    Ok(response) => _ = responses.send(response),
                    Err(error) => tracing::warn!("not a response: {error}"),
                }
            }
            Ok(message) => {
                let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
                match serde_json::from_value(message) {
                    Ok(request) => _ = requests.send(request),
                    Err(error) => refuse(id, ErrorCode::InvalidRequest, format!("not a request: {error}")),
                }
            }
        }
    }
}

fn send(message: &impl serde::Serialize) {
    static OUTPUT: LazyLock<Mutex<Box<dyn Write + Send>>> = LazyLock::new(|| Mutex::new(unbuffered_stdout()));
    if let Err(error) = frames::write(&mut *OUTPUT.lock(), message) {
        tracing::debug!("the editor has gone: {error}");
        std::process::exit(1);
    }
}

/// `Stdout` would write a frame's header apart from its body, and wake the editor twice.
fn unbuffered_stdout() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&std::io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(std::io::stdout())
}
