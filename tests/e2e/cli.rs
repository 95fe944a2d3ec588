use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::SERVER;
use crate::support::project::Project;

const SCRIPT: &str = "import s from './a.module.css';\nexport const é = [s.card, s.tilte, s.tac];\n";
const SHEET: &str = ".card { top: 0 }\n.title {}\n.tab {}\n.tag {}\n";

fn with_mistakes() -> Project {
    Project::new(&[("package.json", "{}"), ("src/a.tsx", SCRIPT), ("src/a.module.css", SHEET)])
}

fn reports(project: &Project, arguments: &[&str]) -> Vec<String> {
    let (_, out, _) = project.run(&[&["check", "--format", "json"], arguments].concat());
    let reports: Vec<Value> = serde_json::from_str(&out).unwrap();
    reports
        .iter()
        .map(|report| {
            format!("{}:{} {}", report["path"].as_str().unwrap(), report["line"], report["code"].as_str().unwrap())
        })
        .collect()
}

#[test]
fn queries_print_places_and_say_when_there_is_none() {
    let project = with_mistakes();
    assert_eq!(
        project.run(&["definition", "src/a.tsx:2:21"]),
        (0, "src/a.module.css:1:2: .card { top: 0 }\n".into(), String::new())
    );
    assert!(project.run(&["references", "src/a.module.css:1:1"]).1.starts_with("src/a.tsx:2:21: export const é"));
    assert!(project.run(&["hover", "src/a.tsx:2:21"]).1.starts_with(".card {\n  top: 0;\n}\n"));
    assert_eq!(project.run(&["definition", "src/a.tsx:2:1"]).0, 1);
}

#[test]
fn bad_arguments_name_their_cause() {
    let project = with_mistakes();
    project.write("dist/a.js", "");
    for (arguments, cause) in [
        (["definition", "src/a.tsx:0:1"], "counted from 1"),
        (["definition", "src/a.tsx:9:1"], "no line 9"),
        (["hover", "src/b.tsx:1:1"], "src/b.tsx"),
        (["check", "nowhere"], "nowhere"),
        (["check", "dist"], "build output"),
    ] {
        let (status, out, error) = project.run(&arguments);
        assert!(status == 2 && out.is_empty() && error.contains(cause), "{arguments:?}: {error}");
    }
}

#[test]
fn the_fixture_is_clean() {
    let (status, out, error) = Project::shop().run(&["check"]);
    assert!(status == 0 && out.ends_with("no problems.\n") && error.is_empty(), "{out}{error}");
}

#[test]
fn json_has_the_promised_fields() {
    let (status, out, _) = with_mistakes().run(&["check", "--format", "json"]);
    let first = json!({
        "path": "src/a.tsx", "line": 2, "column": 29, "endLine": 2, "endColumn": 34, "severity": "warning",
        "code": "unknown-class", "message": "`tilte` is not a class of a.module.css. Did you mean `title`?",
    });
    assert_eq!((status, &serde_json::from_str::<Value>(&out).unwrap()[0]), (1, &first));
}

#[test]
fn hints_are_listed_when_asked_for_or_raised() {
    let project = with_mistakes();
    let unused =
        ["src/a.module.css:2 unused-class", "src/a.module.css:3 unused-class", "src/a.module.css:4 unused-class"];
    assert_eq!(project.run(&["check", "src/a.module.css"]).0, 0);
    assert_eq!(reports(&project, &["--unused", "src/a.module.css"]), unused);
    project.write(
        "weft.json",
        r#"{ "diagnostics": { "severity": { "unused-class": "error", "unknown-class": "off" } } }"#,
    );
    assert_eq!(reports(&project, &[]), unused);
}

#[test]
fn settings_that_do_not_apply_fail_any_check() {
    let project = with_mistakes();
    project.write("weft.json", "{ ,");
    assert_eq!(reports(&project, &["src/a.module.css"]), ["weft.json:1 invalid-config"]);
}

#[test]
fn text_shows_the_source_and_a_summary_without_colour() {
    let (_, out, _) = with_mistakes().run(&["check"]);
    assert!(out.contains("--> src/a.tsx:2:29") && out.contains("s.tilte") && !out.contains('\x1b'), "{out}");
    assert!(out.ends_with("Checked 3 files: 2 warnings. 1 can be fixed with `--fix`.\n"), "{out}");
}

#[test]
fn sarif_places_each_result_under_a_rule() {
    let log: Value = serde_json::from_str(&with_mistakes().run(&["check", "--format", "sarif"]).1).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert!(run["tool"]["driver"]["rules"].as_array().unwrap().iter().any(|rule| rule["id"] == result["ruleId"]));
    assert_eq!(result["locations"][0]["physicalLocation"]["region"]["startColumn"], 29);
}

#[test]
#[cfg(unix)]
fn a_projects_text_does_not_act_in_any_format() {
    let script = "import s from './a.module.css';\ns['\\n::error::x\x1b[2J\u{9b}##[y]'];\n";
    let project = Project::new(&[("a.module.css", ""), ("::a,b\n::c.js", script)]);
    for format in ["text", "json", "github", "sarif"] {
        let (status, out, _) = project.run(&["check", "--format", format]);
        let commands = out.lines().filter(|line| line.trim_start().starts_with("::")).count();
        assert_eq!((status, commands), (1, usize::from(format == "github")), "{out}");
        assert!(!out.contains(['\x1b', '\u{9b}']) && !out.contains("##["), "{out}");
    }
    assert!(
        project
            .run(&["check", "--format", "github"])
            .1
            .starts_with("::warning file=%3A%3Aa%2Cb%0A%3A%3Ac.js,line=2,col=4,")
    );
}

#[test]
fn fix_applies_only_a_lone_candidate() {
    let project = with_mistakes();
    assert_eq!(reports(&project, &["--fix"]), ["src/a.tsx:2 unknown-class"]);
    assert_eq!(
        (project.read("src/a.tsx"), project.read("src/a.module.css")),
        (SCRIPT.replace("tilte", "title"), SHEET.into())
    );
}

#[test]
#[cfg(unix)]
fn rename_writes_only_when_told_and_keeps_how_files_are_stored() {
    use std::os::unix::fs::PermissionsExt;
    let utf16 = |text: &str| {
        format!("\u{FEFF}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    let project = with_mistakes();
    project.write("src/a.tsx", utf16(SCRIPT));
    project.write("src/a.module.css", b"/* \xE9 */\r.card {}\r");
    let script = project.path("src/a.tsx");
    std::fs::set_permissions(&script, PermissionsExt::from_mode(0o751)).unwrap();
    let stored = || ["src/a.tsx", "src/a.module.css"].map(|name| std::fs::read(project.path(name)).unwrap());
    let before = stored();

    let (status, diff, _) = project.run(&["rename", "src/a.tsx:2:21", "tile"]);
    assert!(
        status == 0
            && diff.contains("+++ b/src/a.tsx\n")
            && diff.contains("+export const é = [s.tile, s.tilte, s.tac];\r\n"),
        "{diff}"
    );
    let (status, _, error) = project.run(&["rename", "src/a.tsx:2:21", "タイル", "--write"]);
    assert!(status == 2 && error.contains("windows-1252"), "{error}");
    assert_eq!(stored(), before);

    assert_eq!(project.run(&["rename", "src/a.tsx:2:21", "tile", "--write"]).0, 0);
    assert_eq!(stored(), [utf16(&SCRIPT.replace("card", "tile")), b"/* \xE9 */\r.tile {}\r".to_vec()]);
    assert_eq!(script.metadata().unwrap().permissions().mode() & 0o777, 0o751);
    assert_eq!(std::fs::read_dir(project.path("src")).unwrap().count(), 2);
}

#[test]
fn a_rename_with_doubts_needs_force_and_makes_only_the_sure_edits() {
    let project = with_mistakes();
    let (sheet, script) = (":root { --ink: red; }\na { color: var(--ink); }\n", "track('--ink');\n");
    project.write("src/site.css", sheet);
    project.write("src/track.js", script);

    let (status, _, error) = project.run(&["rename", "src/site.css:1:9", "--tone", "--write"]);
    assert!(status == 2 && error.contains("src/track.js:1") && error.contains("--force"), "{error}");
    assert_eq!(project.read("src/site.css"), sheet);

    let (status, _, error) = project.run(&["rename", "src/site.css:1:9", "--tone", "--write", "--force"]);
    assert!(status == 0 && error.contains("src/track.js:1"), "{error}");
    assert_eq!(
        (project.read("src/site.css"), project.read("src/track.js")),
        (sheet.replace("ink", "tone"), script.into())
    );
}

#[test]
fn doctor_says_what_was_found_and_what_was_skipped() {
    let project = Project::shop();
    project.write("weft.json", r#"{ "exclude": ["legacy"], "lense": true }"#);
    project.write("legacy/a.js", "");
    project.write("src/deep.css", ".a{".repeat(300));
    let (status, out, _) = project.run(&["doctor"]);
    for line in [
        r#"exclude = ["legacy"] (weft.json)"#,
        "`lense` is ignored",
        "@/* → src/* (tsconfig.json)",
        "endpoints (src/",
        "data/shop.html-data.json: HTML custom data",
        "legacy: matched by `exclude`",
        "src/deep.css: it is nested deeper",
    ] {
        assert!(status == 0 && out.contains(line), "{line}\n{out}");
    }
}

#[test]
fn doctor_gives_each_fact_of_the_build_with_its_file() {
    let vite = "export default { css: { modules: { localsConvention: 'dashes' }, \
        preprocessorOptions: { scss: { loadPaths: ['kit'], additionalData: '@use \"ink\";' } } } }";
    let project = Project::new(&[("vite.config.js", vite), (".postcssrc.yml", "plugins:\n  postcss-nested: {}")]);
    let (_, out, _) = project.run(&["doctor"]);
    for line in [
        "Vite: naming convention of CSS Module keys: dashes; `@import` is inlined (vite.config.js)",
        "Vite: load paths: kit (vite.config.js)",
        "Vite: additional data: scss `@use \"ink\";` (vite.config.js)",
        "Vite: folders for URLs that start with `/`: public, . (vite.config.js)",
        "PostCSS: `&` takes a suffix (.postcssrc.yml)",
    ] {
        assert!(out.contains(line), "{line}\n{out}");
    }
}

#[test]
fn a_baseline_leaves_only_what_is_new() {
    let uses = |lines: &str| format!("import s from '../a.module.css';\n{lines}");
    let project = Project::new(&[("package.json", "{}"), ("a.module.css", ".card {}")]);
    project.write("one/a.js", uses("f(s.old);"));
    project.write("two/b.js", uses("s.kept;"));
    assert_eq!(project.run(&["check", "--write-baseline", "known.json"]).0, 0);
    let new_lines = || {
        let (status, out, _) = project.run(&["check", "--baseline", "known.json", "--format", "json"]);
        let reports: Vec<Value> = serde_json::from_str(&out).unwrap();
        assert_eq!(status, i32::from(!reports.is_empty()));
        reports.iter().map(|report| report["line"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    project.write("one/a.js", uses("\n\n  g(s.old);"));
    assert!(new_lines().is_empty());
    project.write("one/a.js", uses("s.old;\nf(s.old);\ns.fresh;"));
    assert_eq!(new_lines(), [2, 4]);
    // What it holds of other folders stays.
    assert_eq!(project.run(&["check", "one", "--write-baseline", "known.json"]).0, 0);
    assert!(new_lines().is_empty());
}

#[test]
fn a_baseline_of_the_first_version_opens_and_no_other_file_is_overwritten() {
    let project = with_mistakes();
    let first = r#"{ "version": 1, "reports": [{ "path": "src/a.tsx", "code": "unknown-class", "text": "tilte", "context": "" }] }"#;
    project.write("known.json", first);
    let (_, out, _) = project.run(&["check", "--baseline", "known.json"]);
    assert!(out.contains("`tac`") && !out.contains("`tilte`"), "{out}");
    for (text, cause) in [(r#"{ "version": 2 }"#, "later weft-ls"), (r#"{ "name": "shop" }"#, "not a baseline")] {
        project.write("known.json", text);
        let (status, _, error) = project.run(&["check", "--write-baseline", "known.json"]);
        assert!(status == 2 && error.contains(cause) && project.read("known.json") == text, "{error}");
    }
    assert_eq!(project.run(&["check", "--baseline", "gone.json"]).0, 2);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let project = with_mistakes();
    for (arguments, status) in [(&["check"][..], 1), (&["completions", "zsh"], 0), (&["doctor"], 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(SERVER)
            .args(arguments)
            .current_dir(&project.root)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(status), &b""[..]), "{arguments:?}");
    }
}

#[test]
fn what_is_not_checked_is_counted_and_its_causes_are_ranked() {
    let script = |sheet: &str| format!("import s from './{sheet}.module.scss'; s.card; s.other;");
    let project = Project::new(&[
        ("package.json", "{}"),
        ("_shared.scss", "@use 'gone';"),
        ("a.module.scss", "@use 'shared'; .card {}"),
        ("b.module.scss", "@use 'shared'; .card {}"),
        ("c.module.scss", ".card {\n@include lost; }"),
        ("d.module.scss", ".card {} .other {}"),
    ]);
    ["a", "b", "c", "d"].iter().for_each(|name| project.write(&format!("{name}.js"), script(name)));
    let (status, out, _) = project.run(&["check"]);
    assert_eq!((status, out.lines().next()), (0, Some("4 names could not be checked; `weft-ls doctor` says why.")));
    assert_eq!(project.run(&["check", "--format", "json"]).1.trim(), "[]");
    assert!(!project.run(&["check", "d.js"]).1.contains("could not"));
    let ranking = "Names that could not be checked:
  2 names (unknown-class): this import cannot be resolved.
    Install the package or fix the path. If only your build knows the path, set `aliases` or `styles.loadPaths`.
    _shared.scss:1:7 (2)
  1 name (unknown-member): the build, or a stylesheet that imports this one, may declare the name.
";
    let report = project.run(&["doctor"]).1;
    assert!(report.contains(ranking), "{report}");
}

#[test]
fn annotations_count_from_the_top_of_the_repository() {
    let script = "import s from './a.module.css'; s.crad;";
    let project = Project::new(&[
        (".git/HEAD", ""),
        ("web/package.json", "{}"),
        ("web/a.js", script),
        ("web/a.module.css", ".card {}"),
    ]);
    let report = |format| project.run_in("web", &["check", "--format", format]).1;
    assert!(report("github").contains("file=web/a.js,"));
    assert!(report("sarif").contains(r#""uri": "web/a.js""#));
    assert!(report("json").contains(r#""path": "a.js""#));
}

#[test]
fn a_query_that_finds_nothing_names_a_broken_config() {
    let project = Project::new(&[("src/a.js", "import '@/m';"), ("package.json", "{}"), ("tsconfig.json", "{ , }")]);
    let (status, _, errors) = project.run(&["definition", "src/a.js:1:10"]);
    assert!(status == 1 && errors.contains("no definition found; tsconfig.json cannot be read"), "{errors}");
}

#[test]
fn a_stray_project_file_above_a_package_is_not_its_workspace() {
    let script = "import s from './a.module.css'; s.crad;";
    let off = r#"{ "diagnostics": { "enable": false } }"#;
    let project = Project::new(&[
        ("weft.json", off),
        ("x/app/package.json", "{}"),
        ("x/app/a.js", script),
        ("x/app/a.module.css", ".card {}"),
    ]);
    assert_eq!(project.run_in("x/app", &["check"]).0, 1);
    assert_eq!(project.run(&["check", "x/app"]).0, 0);
    project.write(".git/HEAD", "");
    assert_eq!(project.run_in("x/app", &["check"]).0, 0);
}
