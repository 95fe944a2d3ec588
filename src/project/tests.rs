use super::*;
use crate::workspace::{Root, Workspace};

fn with_project(files: &[(&str, &str)], test: impl FnOnce(&Snapshot, &FilePath)) {
    let folder = tempfile::tempdir().unwrap();
    let root = FilePath::new(folder.path());
    for (name, text) in files {
        std::fs::create_dir_all(root.join(name).folder()).unwrap();
        std::fs::write(root.join(name), text).unwrap();
    }
    let workspace = Workspace::new(|_| {});
    workspace.configure(vec![Root { folder: root.clone(), editor_settings: ().into() }], ().into());
    test(&workspace.snapshot(), &root);
}

#[test]
fn a_config_report_names_the_source_of_everything() {
    let files = [
        (
            "package.json",
            r##"{"imports": {"#db": "./db.js"}, "ccExtensibility": {"extends": "base", "overridesDir": "own"}}"##,
        ),
        ("node_modules/base/package.json", "{}"),
        ("weft.json", r#"{"aliases": {"@theme": "themes"}}"#),
        ("tsconfig.json", r#"{"extends": ["./paths", "./torn"]}"#),
        ("paths.json", r#"{"compilerOptions": {"baseUrl": "src", "paths": {"@/*": ["*"]}}}"#),
        ("torn.json", "{"),
        ("vite.config.js", "export default { resolve: { alias: { skin: process.env.SKIN } } }"),
    ];
    with_project(&files, |ws, root| {
        let report = config_report(ws, root);
        let aliases = report.aliases.iter().map(|alias| {
            let targets: Vec<_> = alias.targets.iter().map(|target| ws.display(&FilePath::new(target))).collect();
            format!("{} {targets:?} {}", alias.pattern, ws.display(alias.source.as_ref().unwrap()))
        });
        let expected = [
            r#"@theme ["themes"] weft.json"#,
            r#"@/* ["src/*"] paths.json"#,
            r#"* ["src/*"] paths.json"#,
            r#"#db ["db.js"] package.json"#,
            "skin [] vite.config.js",
        ];
        assert_eq!(aliases.collect::<Vec<_>>(), expected);
        let layers = report
            .layers
            .iter()
            .map(|layer| format!("{} {} {}", layer.prefix, ws.display(&layer.folder), layer.source.name()));
        assert_eq!(layers.collect::<Vec<_>>(), ["base node_modules/base package.json", "base own package.json"]);
        assert_eq!(report.broken.iter().map(|broken| broken.file.name()).collect::<Vec<_>>(), ["torn.json"]);
    });
}

#[test]
fn a_template_counts_among_the_importers_of_an_override() {
    let files = [
        ("package.json", r#"{"ccExtensibility": {"extends": "base", "overridesDir": "own"}}"#),
        ("node_modules/base/package.json", "{}"),
        ("node_modules/base/app/page.jsx", "import api from 'base/app/api'"),
        ("own/app/api/index.ts", ""),
    ];
    with_project(&files, |ws, root| {
        let found = importers::importers(ws, &[root.join("own/app/api/index.ts")]);
        assert_eq!(found.found().iter().map(|import| import.importer.name()).collect::<Vec<_>>(), ["page.jsx"]);
        assert!(!found.is_sure(), "a rename would have to edit the dependency");
    });
}
