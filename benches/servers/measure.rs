//! The measurements that several parts share. Every timed answer is checked.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::SERVER;
use crate::support::client::{Client, offered, places};
use crate::support::text::{items, position};

pub const RUNS: usize = 5;

/// Samples by the name of their row.
#[derive(Default)]
pub struct Figures(Vec<(&'static str, Vec<f64>)>);

impl Figures {
    pub fn add(&mut self, row: &'static str, sample: f64) {
        match self.0.iter_mut().find(|(name, _)| *name == row) {
            Some((_, samples)) => samples.push(sample),
            None => self.0.push((row, vec![sample])),
        }
    }
}

/// Prints the medians as a Markdown table, with the 95th percentile where there are enough samples.
pub fn table(columns: &[(String, Figures)]) {
    const ENOUGH_FOR_P95: usize = 20;
    let figure = |samples: &Vec<f64>| match samples.len() {
        ..ENOUGH_FOR_P95 => format!("{:.2}", median(samples.clone())),
        _ => format!("{:.2} / {:.2}", median(samples.clone()), percentile(samples.clone(), 95)),
    };
    println!("| | {} |", columns.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(" | "));
    println!("|{}", " --- |".repeat(columns.len() + 1));
    for (row, _) in &columns[0].1.0 {
        let cell = |figures: &Figures| {
            let samples: BTreeMap<_, _> = figures.0.iter().cloned().collect();
            samples.get(row).map_or("none".into(), figure)
        };
        println!("| {row} | {} |", columns.iter().map(|(_, figures)| cell(figures)).collect::<Vec<_>>().join(" | "));
    }
}

pub fn median(samples: Vec<f64>) -> f64 {
    percentile(samples, 50)
}

fn percentile(mut samples: Vec<f64>, share: usize) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() * share / 100]
}

pub fn on_path(program: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(program)).find(|path| path.is_file())
}

pub fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1000.0
}

pub fn timed(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    milliseconds(began)
}

pub fn typical(times: usize, mut work: impl FnMut()) -> f64 {
    median((0..times).map(|_| timed(&mut work)).collect())
}

pub fn ripgrep(root: &Path, word: &str) -> f64 {
    timed(|| {
        assert!(Command::new("rg").args(["-lF", word]).arg(root).stdout(Stdio::null()).status().unwrap().success())
    })
}

/// A line of `/proc/PID/status` in megabytes, for a process and its children.
pub fn megabytes(process: u32, field: &str) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let own = status.split(field).nth(1).and_then(|rest| rest.split_whitespace().nth(1)?.parse().ok()).unwrap_or(0.0);
    own / 1024.0 + children(process).into_iter().map(|child| megabytes(child, field)).sum::<f64>()
}

fn children(process: u32) -> Vec<u32> {
    let threads = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    let lists: String = threads.filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok()).collect();
    lists.split_whitespace().map(|child| child.parse().unwrap()).collect()
}

/// Waits until a server has done what it does unasked, as it would while its user reads.
pub fn let_rest(process: u32) {
    let mut last = None;
    while last.replace(processor_time(process)) != Some(processor_time(process)) {
        std::thread::sleep(Duration::from_millis(100));
    }
}

/// The processor time of a process and its children, in milliseconds.
pub fn processor_time(process: u32) -> f64 {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    let ticks = stat.rsplit(')').next().unwrap().split_whitespace().skip(11).take(2);
    let own = ticks.map(|ticks| ticks.parse::<f64>().unwrap() * 10.0);
    own.chain(children(process).into_iter().map(processor_time)).sum()
}

pub struct Server {
    pub command: Vec<String>,
    pub options: Value,
}

impl Server {
    pub fn weft() -> Self {
        Self { command: vec![SERVER.into()], options: Value::Null }
    }

    pub fn start(&self, root: &Path) -> Client {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).current_dir(root).stderr(Stdio::null());
        // Some Sass answers nothing if the editor has no such sections.
        let settings = json!({ "somesass": {}, "editor": {} });
        Client::launch(command, &[root.into()], settings, offered(), self.options.clone())
    }
}

/// A place in a file: the end of the first `lead` in it.
pub struct Site {
    pub file: PathBuf,
    pub text: String,
    pub position: Value,
}

impl Site {
    pub fn after(file: PathBuf, lead: &str) -> Self {
        let text = fs::read_to_string(&file).unwrap();
        let position = position(&text, text.find(lead).unwrap_or_else(|| panic!("{lead} in {file:?}")) + lead.len());
        Self { file, text, position }
    }

    pub fn ask(&self, client: &mut Client, method: &str) -> Value {
        client.open(&self.file, &self.text);
        let context = json!({ "includeDeclaration": false, "triggerKind": 1 });
        client.try_ask(method, &self.file, json!({ "position": self.position, "context": context })).unwrap_or_default()
    }

    pub fn leads_to(&self, client: &mut Client, method: &str, file: &Path) -> bool {
        places(&self.ask(client, method)).iter().any(|(found, _)| found == file)
    }

    /// Asks again until the answer is right, as some servers answer nothing while they index.
    pub fn comes_to_lead_to(&self, client: &mut Client, method: &str, file: &Path) -> bool {
        let began = Instant::now();
        while !self.leads_to(client, method, file) {
            if began.elapsed() > Duration::from_secs(5) {
                return false;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        true
    }

    /// Asks for the diagnostics, the links and the lenses. Returns how many lenses there are.
    pub fn refresh(&self, client: &mut Client) -> usize {
        assert!(self.ask(client, "diagnostic").is_object());
        self.ask(client, "documentLink");
        let lenses = items(&self.ask(client, "codeLens"));
        for lens in lenses.iter().filter(|lens| lens["command"].is_null()) {
            client.request("codeLens/resolve", lens.clone()).unwrap();
        }
        lenses.len()
    }

    pub fn type_at_end(&self, client: &mut Client) {
        let end = json!({ "line": self.text.matches('\n').count(), "character": 0 });
        client.change(&self.file, json!({ "range": { "start": end, "end": end }, "text": " " }));
    }
}

/// A class of vkui, and its rule.
pub fn class_of(vkui: &Path) -> (Site, Site) {
    let folder = vkui.join("src/components/Button");
    (
        Site::after(folder.join("Button.tsx"), "styles.stretch"),
        Site::after(folder.join("Button.module.css"), "\n.stretch"),
    )
}

/// Opens a project and follows a class both ways. Returns the server, still running.
pub fn follow_class(server: &Server, root: &Path, (class, rule): &(Site, Site), figures: &mut Figures) -> Client {
    let began = Instant::now();
    let mut client = server.start(root);
    assert!(class.comes_to_lead_to(&mut client, "definition", &rule.file), "{:?}", server.command);
    figures.add("start to first right definition, ms", milliseconds(began));
    if rule.comes_to_lead_to(&mut client, "references", &class.file) {
        figures.add("start to complete references, ms", milliseconds(began));
    }
    let define = |client: &mut Client| assert!(class.leads_to(client, "definition", &rule.file));
    figures.add("definition, warm, ms", typical(51, || define(&mut client)));
    let keystroke = typical(15, || {
        class.type_at_end(&mut client);
        define(&mut client);
    });
    figures.add("keystroke to next definition, ms", keystroke);
    figures.add("peak memory, MB", megabytes(client.process.id(), "VmHWM"));
    client
}
