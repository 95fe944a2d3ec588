use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use url::Url;

use super::text::items;

/// Only ends a test that would hang.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    /// The answer to `workspace/configuration`, by section.
    pub settings: Value,
    pub capabilities: Value,
    incoming: Receiver<Value>,
    /// What the server said unasked, and no test has looked at yet.
    pub heard: VecDeque<Value>,
    versions: HashMap<PathBuf, i64>,
    last_id: i64,
    /// The method and the answer of each request so far.
    pub answers: Vec<String>,
}

pub fn uri(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

pub fn path_of(uri: &Value) -> PathBuf {
    Url::parse(uri.as_str().unwrap()).unwrap().to_file_path().unwrap()
}

/// Locations or location links, as files and ranges.
pub fn places(answer: &Value) -> Vec<(PathBuf, Value)> {
    let field = |place: &Value, link, plain| place.get(link).unwrap_or(&place[plain]).clone();
    items(answer)
        .iter()
        .map(|place| (path_of(&field(place, "targetUri", "uri")), field(place, "targetSelectionRange", "range")))
        .collect()
}

/// The edits of a workspace edit, by file.
pub fn edits_by_file(edit: &Value) -> HashMap<PathBuf, Vec<Value>> {
    let changes = items(&edit["documentChanges"]);
    changes.iter().map(|change| (path_of(&change["textDocument"]["uri"]), items(&change["edits"]))).collect()
}

/// What a current editor offers.
pub fn offered() -> Value {
    json!({
        "workspace": { "configuration": true, "workspaceFolders": true, "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "definition": { "linkSupport": true },
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": { "snippetSupport": true, "documentationFormat": ["markdown"] } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
            "publishDiagnostics": { "tagSupport": { "valueSet": [1, 2] }, "versionSupport": true },
            "diagnostic": {},
            "foldingRange": { "lineFoldingOnly": true },
            "rename": { "prepareSupport": true },
        },
    })
}

impl Client {
    pub fn start(root: &Path) -> Self {
        Self::start_with(Command::new(super::SERVER), &[root.into()], json!({}), offered())
    }

    pub fn start_with(command: Command, roots: &[PathBuf], settings: Value, capabilities: Value) -> Self {
        Self::launch(command, roots, settings, capabilities, Value::Null)
    }

    /// With `initializationOptions`.
    pub fn launch(
        mut command: Command,
        roots: &[PathBuf],
        settings: Value,
        capabilities: Value,
        options: Value,
    ) -> Self {
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).env("WEFT_LOG", "error").spawn().unwrap();
        let (sender, incoming) = mpsc::channel();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(
            move || while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {},
        );
        let mut client = Self {
            process,
            settings,
            capabilities: Value::Null,
            incoming,
            heard: VecDeque::new(),
            versions: HashMap::new(),
            last_id: 0,
            answers: Vec::new(),
        };
        let folders: Vec<_> = roots.iter().map(|root| json!({ "uri": uri(root), "name": "" })).collect();
        let params = json!({
            "processId": null, "rootUri": roots.first().map(|root| uri(root)), "workspaceFolders": folders,
            "capabilities": capabilities, "initializationOptions": options,
        });
        let answer = client.request("initialize", params);
        client.capabilities = answer.unwrap()["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.process.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The result or the error. An internal error is a panic of the server, and fails the test.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "id": id, "method": method, "params": params }));
        let mut answer = self.wait_for(|message| message["id"] == id && message.get("method").is_none());
        assert_ne!(answer["error"]["code"], -32603, "{method} {params}");
        // The keys of a map, such as the annotations of an edit, come in any order.
        let mut sorted = answer.clone();
        sorted.sort_all_objects();
        self.answers.push(format!("{method} {sorted}"));
        answer.get("error").cloned().map_or_else(|| Ok(answer["result"].take()), Err)
    }

    /// A `textDocument/` request.
    pub fn try_ask(&mut self, method: &str, file: &Path, mut params: Value) -> Result<Value, Value> {
        params["textDocument"] = json!({ "uri": uri(file) });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, file: &Path, params: Value) -> Value {
        self.try_ask(method, file, params).unwrap()
    }

    pub fn diagnostics(&mut self, file: &Path) -> Vec<Value> {
        items(&self.ask("diagnostic", file, json!({}))["items"])
    }

    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.heard.iter().position(&wanted) {
            return self.heard.remove(index).unwrap();
        }
        loop {
            let message = self.incoming.recv_timeout(PATIENCE).expect("the server should answer");
            if message.get("method").is_some() && message.get("id").is_some() {
                let sections = items(&message["params"]["items"]);
                let sections =
                    sections.iter().map(|item| self.settings[item["section"].as_str().unwrap_or_default()].clone());
                let result =
                    if message["method"] == "workspace/configuration" { sections.collect() } else { Value::Null };
                self.send(json!({ "id": message["id"], "result": result }));
            }
            if wanted(&message) {
                return message;
            }
            self.heard.push_back(message);
        }
    }

    /// Takes the messages that the server has shown to the user, and first waits for one if one is expected.
    pub fn messages_shown(&mut self, expects_one: bool) -> Vec<String> {
        let is_shown = |message: &Value| message["method"] == "window/showMessage";
        let mut shown = Vec::from_iter(expects_one.then(|| self.wait_for(is_shown)));
        _ = self.request("workspace/symbol", json!({ "query": "" }));
        shown.extend(self.heard.iter().filter(|message| is_shown(message)).cloned());
        self.heard.retain(|message| !is_shown(message));
        shown.iter().map(|message| message["params"]["message"].as_str().unwrap().to_owned()).collect()
    }

    /// For what the server learns from its own watcher.
    pub fn until(&mut self, holds: impl Fn(&mut Self) -> bool) {
        let began = Instant::now();
        while !holds(self) {
            assert!(began.elapsed() < PATIENCE, "the server never caught up");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    pub fn open(&mut self, file: &Path, text: &str) {
        if !self.versions.contains_key(file) {
            self.versions.insert(file.into(), 1);
            let extension = file.extension().and_then(|extension| extension.to_str());
            let language = if extension == Some("tsx") { "typescriptreact" } else { extension.unwrap_or_default() };
            let document = json!({ "uri": uri(file), "languageId": language, "version": 1, "text": text });
            self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        }
    }

    pub fn change(&mut self, file: &Path, change: Value) {
        let version = self.versions.get_mut(file).unwrap();
        *version += 1;
        let document = json!({ "uri": uri(file), "version": version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    pub fn close(&mut self, file: &Path) {
        if self.versions.remove(file).is_some() {
            self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri(file) } }));
        }
    }

    /// Reports a change on disk: 1 is created, 2 changed, 3 deleted.
    pub fn tell(&mut self, file: &Path, kind: u8) {
        self.notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": uri(file), "type": kind }] }));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn read_message(output: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ").expect("stdout carries only the protocol");
    let mut body = vec![0; length.parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
