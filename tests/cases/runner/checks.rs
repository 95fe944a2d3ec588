//! What each kind of line in a case asks, and when it holds.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use crate::case::Case;
use crate::support::SERVER;
use crate::support::client::{Client, edits_by_file, offered, path_of, places, uri};
use crate::support::project::Project;
use crate::support::text::{edited, items, offset, pair, position};

/// If a line does not hold, what was seen instead.
type Verdict = Result<(), String>;

/// Whether the server may skip files and trees by a look at their text.
#[derive(Clone, Copy, PartialEq)]
pub enum Shortcuts {
    On,
    Off,
}

pub struct Checks {
    client: Client,
    case: Case,
    project: Project,
}

impl Checks {
    pub fn start(case: Case, shortcuts: Shortcuts) -> Self {
        let project = case.lay_out();
        let roots: Vec<_> = case.roots.iter().map(|root| project.path(root)).collect();
        let mut server = Command::new(SERVER);
        if shortcuts == Shortcuts::Off {
            server.env("WEFT_NO_SHORTCUTS", "1");
        }
        let mut capabilities = offered();
        if case.lines.iter().any(|line| line.starts_with("preview ") && line.contains(" asks ")) {
            capabilities["workspace"]["workspaceEdit"]["changeAnnotationSupport"] = json!({});
            capabilities["textDocument"]["rename"]["honorsChangeAnnotations"] = true.into();
        }
        Self { client: Client::start_with(server, &roots, case.settings.clone(), capabilities), case, project }
    }

    /// Everything that the server answered, without the random name of the folder that holds the case.
    pub fn answers(&self) -> Vec<String> {
        let root = self.project.path("");
        let (_, random_part) = root.file_name().unwrap().to_str().unwrap().rsplit_once(' ').unwrap();
        self.client.answers.iter().map(|answer| answer.replace(random_part, "")).collect()
    }

    pub fn run(&mut self, words: &[&str]) -> Verdict {
        match *words {
            ["definition", mark, op, ref wanted @ ..] => {
                let found = places(&self.ask_at("definition", mark, json!({})));
                self.compare_places(op, wanted, &found)
            }
            ["origin", mark, wanted] => {
                let range = &self.ask_at("definition", mark, json!({}))[0]["originSelectionRange"];
                let text = self.text_at(mark);
                let origin = &text[offset(text, &range["start"])..offset(text, &range["end"])];
                require(origin == wanted, origin)
            }
            ["references", mark, op, ref wanted @ ..] => {
                let found =
                    places(&self.ask_at("references", mark, json!({ "context": { "includeDeclaration": false } })));
                self.compare_places(op, wanted, &found)
            }
            ["link", mark, op, ref wanted @ ..] => {
                let (file, links) = self.ask_about("documentLink", &self.file_of(mark));
                let here = links.iter().filter(|link| self.is_at(mark, &file, &link["range"]));
                self.compare_places(
                    op,
                    wanted,
                    &here.map(|link| (path_of(&link["target"]), link["range"].clone())).collect::<Vec<_>>(),
                )
            }
            ["hover", mark, op, ref wanted @ ..] => {
                let hover = self.ask_at("hover", mark, json!({}));
                compare_text(op, wanted, &without_escapes(hover["contents"]["value"].as_str().unwrap_or_default()))
            }
            ["completion", mark, op, ref wanted @ ..] => {
                compare_names(op, wanted, &strings(&self.completions(mark), "/label"))
            }
            ["preview", mark, name, "asks", about, "gives", ref wanted @ ..] => {
                let edit = self.ask_at("rename", mark, json!({ "newName": name }));
                require(!questions(&edit).is_empty() && questions(&edit).contains(about), &edit)?;
                self.gives(&edit, wanted)
            }
            ["preview", mark, label, op, ref wanted @ ..] => {
                let item = self.completion(mark, label)?;
                let item = self.client.request("completionItem/resolve", item).unwrap();
                compare_text(op, wanted, &without_escapes(item["documentation"]["value"].as_str().unwrap_or_default()))
            }
            ["accept", mark, label, "gives", wanted] => {
                let mut item = self.completion(mark, label)?;
                if item["insertTextFormat"] == 2 {
                    let text = item["textEdit"]["newText"].as_str().unwrap();
                    item["textEdit"]["newText"] = without_escapes(&text.replace("${1}", "").replace("${2}", "")).into();
                }
                let text = edited(
                    self.text_at(mark),
                    &[items(&item["additionalTextEdits"]), vec![item["textEdit"].take()]].concat(),
                );
                require(text.contains(&with_line_ends(wanted)), text)
            }
            [kind @ ("problems" | "unused" | "hints"), name, op, ref wanted @ ..] => {
                let file = self.open(name);
                let mut found = self.client.diagnostics(&file);
                found.retain(|found| match kind {
                    "problems" => found["severity"].as_u64() <= Some(2),
                    "unused" => found["tags"][0] == 1,
                    _ => found["severity"].as_u64() > Some(2),
                });
                let ranges: Vec<_> = found.iter().map(|found| (file.clone(), found["range"].clone())).collect();
                self.compare_places(op, wanted, &ranges)
                    .map_err(|saw| format!("{saw} {:?}", strings(&found, "/message")))
            }
            ["message", mark, op, ref wanted @ ..] => {
                compare_text(op, wanted, &strings(&self.diagnostics_at(mark), "/message").join("\n"))
            }
            ["fix", mark, op, ref wanted @ ..] => {
                let (at, context) = (self.position(mark), json!({ "diagnostics": self.diagnostics_at(mark) }));
                let actions = items(&self.ask_at(
                    "codeAction",
                    mark,
                    json!({ "range": { "start": at, "end": at }, "context": context }),
                ));
                let holds = if op == "=>" {
                    actions.is_empty()
                } else {
                    actions.iter().any(|action| self.gives(&action["edit"], wanted).is_ok())
                };
                require(holds, json!(actions))
            }
            ["rename", mark, name, op, ref wanted @ ..] => {
                let (file, position) = (self.open(&self.file_of(mark)), self.position(mark));
                match (op, self.client.try_ask("rename", &file, json!({ "position": position, "newName": name }))) {
                    ("gives", Ok(edit)) if questions(&edit).is_empty() => self.gives(&edit, wanted),
                    ("refused", Err(error)) => compare_text("has", wanted, error["message"].as_str().unwrap()),
                    ("=>", Ok(Value::Null)) if wanted == ["none"] => Ok(()),
                    (_, outcome) => Err(format!("{outcome:?}")),
                }
            }
            ["color", mark, wanted] => {
                let (_, mut colors) = self.ask_about("documentColor", &self.file_of(mark));
                let at = pair(&self.position(mark));
                colors.retain(|color| (pair(&color["range"]["start"])..=pair(&color["range"]["end"])).contains(&at));
                let hex = |color: &Value| {
                    ["red", "green", "blue"]
                        .map(|it| format!("{:02x}", (color["color"][it].as_f64().unwrap() * 255.0).round() as u8))
                        .concat()
                };
                let saw = colors.first().map_or("none".into(), |color| format!("#{}", hex(color)));
                require(saw == wanted, saw)
            }
            ["signature", mark, label, active] => {
                let (file, position) = (self.open(&self.file_of(mark)), self.position(mark));
                let help = self.client.ask("signatureHelp", &file, json!({ "position": position }));
                let (signature, index) =
                    (&help["signatures"][0], help["activeParameter"].as_u64().unwrap_or(0) as usize);
                require(signature["label"] == label && signature["parameters"][index]["label"] == active, &help)
            }
            ["told", old, new, op, ref wanted @ ..] => {
                let [old, new] = [old, new].map(|name| uri(&self.project.path(name)));
                let moves = json!({ "files": [{ "oldUri": old, "newUri": new }] });
                self.client.request("workspace/willRenameFiles", moves).map_err(|error| error.to_string())?;
                // The message may come after the answer, and before that of the next request.
                let expects_one = op != "=>";
                compare_text(op, wanted, &self.client.messages_shown(expects_one).join("\n"))
            }
            ["move", old, new, op, ref wanted @ ..] => {
                let [old, new] = [old, new].map(|name| uri(&self.project.path(name)));
                let edit = self
                    .client
                    .request("workspace/willRenameFiles", json!({ "files": [{ "oldUri": old, "newUri": new }] }));
                if op == "gives" {
                    self.gives(&edit.unwrap(), wanted)
                } else {
                    require(edit == Ok(Value::Null), format!("{edit:?}"))
                }
            }
            ["lens", mark, op, ref wanted @ ..] => {
                let (_, mut lenses) = self.ask_about("codeLens", &self.file_of(mark));
                lenses.retain(|lens| lens["range"]["start"]["line"] == self.position(mark)["line"]);
                compare_text(op, wanted, &strings(&lenses, "/command/title").join("\n"))
            }
            ["symbols", name, op, ref wanted @ ..] => {
                let (mut pending, mut all) = (self.ask_about("documentSymbol", name).1, Vec::new());
                while let Some(symbol) = pending.pop() {
                    pending.extend(items(&symbol["children"]));
                    all.push(symbol);
                }
                compare_names(op, wanted, &strings(&all, "/name"))
            }
            ["search", query, op, ref wanted @ ..] => {
                let found = self.client.request("workspace/symbol", json!({ "query": query })).unwrap();
                compare_names(op, wanted, &strings(&items(&found), "/name"))
            }
            ["fold", start, end] => {
                let [first, last] = [start, end].map(|mark| pair(&self.position(mark)).0);
                let (_, folds) = self.ask_about("foldingRange", &self.file_of(start));
                let fits = |fold: &Value| {
                    fold["startLine"] == first && (fold["endLine"] == last || fold["endLine"] == last - 1)
                };
                require(folds.iter().any(fits), json!(folds))
            }
            _ => {
                self.act(words);
                Ok(())
            }
        }
    }

    fn act(&mut self, words: &[&str]) {
        let (name, kind) = match *words {
            ["type", mark, text] => return self.splice(mark, mark, &with_line_ends(text)),
            ["erase", first, last] => return self.splice(first, last, ""),
            ["write", name, text] => {
                let kind = if self.project.path(name).exists() { 2 } else { 1 };
                self.case.put(name, &with_line_ends(text));
                self.case.save(&self.project, name);
                (name, kind)
            }
            ["delete", name] => {
                std::fs::remove_file(self.project.path(name)).unwrap();
                (name, 3)
            }
            _ => panic!("not a line of a case: {words:?}"),
        };
        self.client.close(&self.project.path(name));
        self.client.tell(&self.project.path(name), kind);
    }

    fn splice(&mut self, first: &str, last: &str, new: &str) {
        let ((name, start), end) = (self.case.marks[first].clone(), self.case.marks[last].1);
        let change = json!({ "range": { "start": self.position(first), "end": self.position(last) }, "text": new });
        let file = self.open(&name);
        self.client.change(&file, change);
        self.case.texts.get_mut(&name).unwrap().replace_range(start..end, new);
        for (_, at) in self.case.marks.values_mut().filter(|(file, at)| *file == name && *at >= start) {
            *at = (*at).max(end) - (end - start) + new.len();
        }
    }

    fn file_of(&self, mark: &str) -> String {
        self.case.marks.get(mark).unwrap_or_else(|| panic!("no mark {mark}")).0.clone()
    }

    fn text_at(&self, mark: &str) -> &str {
        &self.case.texts[&self.file_of(mark)]
    }

    fn position(&self, mark: &str) -> Value {
        position(self.text_at(mark), self.case.marks[mark].1)
    }

    fn open(&mut self, name: &str) -> PathBuf {
        self.client.open(&self.project.path(name), &self.case.texts[name]);
        self.project.path(name)
    }

    fn ask_about(&mut self, method: &str, name: &str) -> (PathBuf, Vec<Value>) {
        let file = self.open(name);
        let answer = self.client.ask(method, &file, json!({}));
        (file, items(&answer))
    }

    fn ask_at(&mut self, method: &str, mark: &str, mut params: Value) -> Value {
        params["position"] = self.position(mark);
        let file = self.open(&self.file_of(mark));
        self.client.ask(method, &file, params)
    }

    fn completions(&mut self, mark: &str) -> Vec<Value> {
        let mut found = items(&self.ask_at("completion", mark, json!({}))["items"]);
        found.sort_by_key(|item| item["sortText"].to_string());
        found
    }

    fn completion(&mut self, mark: &str, label: &str) -> Result<Value, String> {
        let found = self.completions(mark);
        found
            .iter()
            .find(|item| item["label"] == label)
            .cloned()
            .ok_or_else(|| format!("{:?}", strings(&found, "/label")))
    }

    fn diagnostics_at(&mut self, mark: &str) -> Vec<Value> {
        let file = self.open(&self.file_of(mark));
        self.client.diagnostics(&file).into_iter().filter(|found| self.is_at(mark, &file, &found["range"])).collect()
    }

    fn is_at(&self, wanted: &str, file: &Path, range: &Value) -> bool {
        let is_file =
            |name: &str| file.canonicalize().ok() == Some(self.project.path(name).canonicalize().unwrap_or_default());
        if let Some(name) = wanted.strip_prefix("file:") {
            return is_file(name);
        }
        let [start, here, end] = [&range["start"], &self.position(wanted), &range["end"]].map(pair);
        is_file(&self.file_of(wanted)) && start.0 == here.0 && start <= here && here <= end
    }

    fn compare_places(&self, op: &str, wanted: &[&str], found: &[(PathBuf, Value)]) -> Verdict {
        let wanted: Vec<_> = wanted.iter().filter(|mark| **mark != "none").collect();
        let looked_at = if op == "first" { &found[..found.len().min(1)] } else { found };
        let hits =
            wanted.iter().filter(|mark| looked_at.iter().any(|(file, range)| self.is_at(mark, file, range))).count();
        let holds = match op {
            "=>" => hits == wanted.len() && found.len() == wanted.len(),
            "has" | "first" => hits == wanted.len(),
            "lacks" => hits == 0,
            _ => panic!("no comparison {op}"),
        };
        let shown = found.iter().map(|(file, range)| {
            let (line, column) = pair(&range["start"]);
            format!("{}:{}:{}", file.strip_prefix(&self.project.root).unwrap_or(file).display(), line + 1, column + 1)
        });
        require(holds, format!("{:?}", shown.collect::<Vec<_>>()))
    }

    fn gives(&self, edit: &Value, pairs: &[&str]) -> Verdict {
        let edits = edits_by_file(edit);
        require(!edits.is_empty(), "no edit")?;
        pairs.chunks(2).try_for_each(|pair| {
            let text =
                edited(&self.case.texts[pair[0]], edits.get(&self.project.path(pair[0])).map_or(&[], Vec::as_slice));
            require(text.contains(&with_line_ends(pair[1])), text)
        })
    }
}

/// The words of the annotations that an edit has, and that the user must confirm.
fn questions(edit: &Value) -> String {
    let used =
        edits_by_file(edit).into_values().flatten().filter_map(|it| Some(it["annotationId"].as_str()?.to_owned()));
    let annotations = used.map(|id| &edit["changeAnnotations"][id]).filter(|it| it["needsConfirmation"] == true);
    annotations.map(|it| format!("{} {}\n", it["label"], it["description"])).collect()
}

fn require(holds: bool, saw: impl ToString) -> Verdict {
    if holds { Ok(()) } else { Err(saw.to_string()) }
}

fn compare_text(op: &str, wanted: &[&str], text: &str) -> Verdict {
    compare(op, wanted, text.is_empty(), |word| text.find(word)).map_err(|()| text.into())
}

fn compare_names(op: &str, wanted: &[&str], names: &[String]) -> Verdict {
    compare(op, wanted, names.is_empty(), |word| names.iter().position(|name| name == word))
        .map_err(|()| format!("{names:?}"))
}

fn compare(op: &str, wanted: &[&str], is_empty: bool, find: impl Fn(&str) -> Option<usize>) -> Result<(), ()> {
    let found: Vec<usize> = wanted.iter().filter_map(|word| find(&with_line_ends(word))).collect();
    let holds = match op {
        "=>" => is_empty,
        "has" => found.len() == wanted.len(),
        "lacks" => found.is_empty(),
        "order" => found.len() == wanted.len() && found.is_sorted(),
        _ => panic!("no comparison {op}"),
    };
    holds.then_some(()).ok_or(())
}

fn strings(values: &[Value], pointer: &str) -> Vec<String> {
    values.iter().map(|value| value.pointer(pointer).unwrap().as_str().unwrap().to_owned()).collect()
}

fn with_line_ends(text: &str) -> String {
    text.replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t")
}

fn without_escapes(text: &str) -> String {
    let mut chars = text.chars().peekable();
    let plain = std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next_if(char::is_ascii_punctuation).or(Some('\\')),
        c => Some(c),
    });
    plain.collect()
}
