use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use serde_json::json;

use super::*;

struct Project {
    _folder: tempfile::TempDir,
    root: FilePath,
    workspace: Workspace,
}

impl Project {
    fn new(files: &[(&str, &str)], editor_settings: serde_json::Value) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = FilePath::new(folder.path());
        let workspace = Workspace::new(|_| {});
        workspace.configure(vec![Root { folder: root.clone(), editor_settings }], json!(null));
        let project = Self { _folder: folder, root, workspace };
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn write(&self, name: &str, text: &str) {
        let file = self.root.join(name);
        std::fs::create_dir_all(file.folder()).unwrap();
        std::fs::write(&file, text).unwrap();
        self.workspace.disk_changed(&[(file, true)]);
    }

    fn indexed(&self) -> Vec<String> {
        let index = self.workspace.snapshot().index(&self.root);
        index.files.iter().map(|file| file.relative_to(&self.root)).filter(|name| name.ends_with(".js")).collect()
    }
}

#[test]
fn a_result_is_kept_until_a_file_that_it_read_changes() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    fn length(ws: &Snapshot, file: &FilePath) -> usize {
        RUNS.fetch_add(1, Relaxed);
        ws.document(file).map_or(0, |document| document.text().len())
    }
    let project = Project::new(&[("a.js", "1"), ("b.js", "")], json!(null));
    let file = project.root.join("a.js");
    let ask = |ws: &Snapshot| (*ws.memo(&file, length), RUNS.load(Relaxed));
    assert_eq!(ask(&project.workspace.snapshot()), (1, 1));
    project.workspace.set_overlay(&project.root.join("b.js"), Some(Arc::default()));
    assert_eq!(ask(&project.workspace.snapshot()), (1, 1));
    assert_eq!(ask(&project.workspace.snapshot().with_text(&file, "123".into())), (3, 2));
    assert_eq!(ask(&project.workspace.snapshot()), (1, 2));
    project.write("a.js", "12");
    assert_eq!(ask(&project.workspace.snapshot()), (2, 3));
}

#[test]
fn what_rests_on_a_stable_fact_outlasts_an_edit_that_leaves_it_alone() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    fn lines(ws: &Snapshot, file: &FilePath) -> usize {
        ws.document(file).map_or(0, |document| document.text().lines().count())
    }
    fn doubled(ws: &Snapshot, file: &FilePath) -> usize {
        RUNS.fetch_add(1, Relaxed);
        2 * *ws.stable_memo(file, lines)
    }
    let project = Project::new(&[("a.js", "1")], json!(null));
    let file = project.root.join("a.js");
    let after = |text: &str| {
        project.workspace.set_overlay(&file, Some(Arc::new(Source::new(text.into()))));
        (*project.workspace.snapshot().memo(&file, doubled), RUNS.load(Relaxed))
    };
    assert_eq!(["1", "12", "1\n2", "1\n23"].map(after), [(2, 1), (2, 1), (4, 2), (4, 2)]);
}

#[test]
fn typing_repeats_no_search_unless_it_changes_what_is_found() {
    use crate::syntax::specifiers::IndexKey;
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    fn found(ws: &Snapshot, file: &FilePath) -> (usize, usize) {
        RUNS.fetch_add(1, Relaxed);
        let importers = ws.files_under(file, IndexKey::SheetPath("card"), "card");
        (ws.search(file, &["card"], |_| true).ignoring_gaps().len(), importers.found().len())
    }
    let project = Project::new(&[("a.js", "import './card.css'"), ("b.js", "")], json!(null));
    let (first, second) = (project.root.join("a.js"), project.root.join("b.js"));
    let after = |text: &str| {
        project.workspace.set_overlay(&second, Some(Arc::new(Source::new(text.into()))));
        (*project.workspace.snapshot().memo(&first, found), RUNS.load(Relaxed))
    };
    assert_eq!(
        ["", "car", "card", "card;", "import '../card.scss'", ""].map(after),
        [((1, 1), 1), ((1, 1), 1), ((2, 1), 2), ((2, 1), 2), ((2, 2), 3), ((1, 1), 4)]
    );
}

#[test]
fn an_old_snapshot_keeps_its_text() {
    let project = Project::new(&[], json!(null));
    let file = project.root.join("a.js");
    let with_text = |text: &str| {
        project.workspace.set_overlay(&file, Some(Arc::new(Source::new(text.into()))));
        project.workspace.snapshot()
    };
    let (old, new) = (with_text("old"), with_text("new"));
    assert_eq!([&new, &old, &new].map(|ws| ws.document(&file).unwrap().text().to_owned()), ["new", "old", "new"]);
}

#[test]
fn the_index_leaves_out_ignored_excluded_and_built_files() {
    let names = ["a.js", "a.gen.js", "dist/a.js", "node_modules/a/a.js", "old/a.js", "src/build/a.js", "src/b.gen.js"];
    let project = Project::new(&names.map(|name| (name, "")), json!({ "weft": { "exclude": ["old"] } }));
    project.write(".gitignore", "*.gen.js");
    project.write("src/.gitignore", "!b.gen.js");
    assert_eq!(project.indexed(), ["a.js", "src/b.gen.js", "src/build/a.js"]);
    project.write("new/deep/a.js", "");
    assert_eq!(project.indexed(), ["a.js", "src/b.gen.js", "new/deep/a.js", "src/build/a.js"]);
    project.write("weft.json", r#"{ "include": ["dist/**", "src/*.js"] }"#);
    assert_eq!(project.indexed(), ["dist/a.js", "src/b.gen.js"]);
}

#[test]
fn a_capped_index_makes_searches_incomplete() {
    let project = Project::new(&[("a.js", "word"), ("b.js", "word")], json!({ "weft": { "maxFiles": 1 } }));
    let found = project.workspace.snapshot().search(&project.root, &["word"], |_| true);
    assert_eq!((found.found().len(), found.is_sure()), (1, false));
}

#[test]
fn a_bad_setting_is_named_and_the_rest_applies() {
    let files = [
        (
            ".vscode/settings.json",
            r#"{ "weft.diagnostics.delay": 1, "weft.maxFiles": 1, "weft.lenses.enable": false }"#,
        ),
        (
            "weft.json",
            r#"{ "maxFiles": 3, "enable": "yes", "lense": 1, "disable": ["rtk", "x"], "aliases": { "a.b": "c" } }"#,
        ),
    ];
    let editor =
        json!({ "weft": { "maxFiles": 2, "diagnostics": { "delay": 2 }, "rtk": [], "trace": { "server": "off" } } });
    let project = Project::new(&files, editor);
    let configuration = project.workspace.snapshot().configuration(&project.root);
    let settings = &configuration.settings;
    assert_eq!((settings.max_files, settings.diagnostics.delay, settings.lenses.enable), (3, 2, false));
    assert_eq!((settings.enable, &settings.disable[..]), (true, &[settings::ProviderName::Rtk][..]));
    assert_eq!(settings.aliases["a.b"].as_slice(), ["c"]);
    let named = configuration.problems.iter().map(|problem| problem.message.split('`').nth(1).unwrap());
    assert_eq!(named.collect::<Vec<_>>(), ["enable", "lense", "disable"]);
}

#[test]
fn a_sweep_drops_old_answers_and_misses_no_change() {
    fn exists(ws: &Snapshot, folder: &FilePath, name: &str) -> bool {
        ws.is_file(&folder.join(name))
    }
    let project = Project::new(&[], json!(null));
    let ask = |name: &str| project.workspace.snapshot().memo_with(&project.root, name, exists);
    let first = Arc::downgrade(&ask("0"));
    for round in 1..2000 {
        ask(&round.to_string());
        project.workspace.set_overlay(&project.root.join("typed"), Some(Arc::default()));
    }
    assert!(first.upgrade().is_none());
    for name in ["0", "1999"] {
        project.write(name, "");
        assert!(*ask(name));
    }
}

#[test]
fn a_change_counts_in_whichever_case_the_disk_reports_it() {
    let project = Project::new(&[("Card.css", "old")], json!(null));
    let text = || project.workspace.snapshot().document(&project.root.join("Card.css")).unwrap().text().to_owned();
    assert_eq!(text(), "old");
    std::fs::write(project.root.join("Card.css"), "new").unwrap();
    project.workspace.disk_changed(&[(project.root.join("card.CSS"), false)]);
    assert_eq!(text(), "new");
}

#[test]
fn what_was_known_of_files_that_have_gone_is_dropped() {
    fn length(ws: &Snapshot, file: &FilePath) -> usize {
        ws.document(file).map_or(0, |document| document.text().len())
    }
    let project = Project::new(&[], json!(null));
    let come_and_go = |number: usize| {
        let name = format!("{number}.js");
        project.write(&name, "1");
        let known = Arc::downgrade(&project.workspace.snapshot().memo(&project.root.join(&name), length));
        std::fs::remove_file(project.root.join(&name)).unwrap();
        project.workspace.disk_changed(&[(project.root.join(name), true)]);
        known
    };
    let known: Vec<_> = (0..1000).map(come_and_go).collect();
    assert!(known.iter().filter(|it| it.upgrade().is_some()).count() < 100);
}

#[test]
fn a_cancelled_request_stops_waiting_for_another_and_stops_parsing() {
    static GATE: std::sync::Barrier = std::sync::Barrier::new(2);
    fn held_up(_: &Snapshot, _: &FilePath) {
        GATE.wait();
        GATE.wait();
    }
    let project = Project::new(&[("a.js", "let a;")], json!(null));
    let (file, [first, second]) = (project.root.join("a.js"), [(); 2].map(|()| project.workspace.snapshot()));
    std::thread::scope(|scope| {
        scope.spawn(|| first.memo(&file, held_up));
        GATE.wait();
        let waiting = scope.spawn(|| second.memo(&file, held_up));
        std::thread::sleep(Duration::from_millis(20));
        second.cancellation().cancel();
        assert!(waiting.join().is_err_and(|payload| payload.is::<crate::text::Cancelled>()));
        GATE.wait();

        let parsing = scope.spawn(|| {
            second.cancellation().govern_this_thread();
            first.document(&file).unwrap().script().damage()
        });
        assert!(parsing.join().is_err());
    });
    assert_eq!(first.document(&file).unwrap().script().statements().count(), 1);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "asks for itself")]
fn a_memo_that_asks_for_itself_is_named() {
    fn circular(ws: &Snapshot, file: &FilePath) -> usize {
        *ws.memo(file, circular)
    }
    let project = Project::new(&[], json!(null));
    project.workspace.snapshot().memo(&project.root, circular);
}
