use crate::support::project::Project;

#[test]
fn the_shop_has_an_override() {
    let (status, found, _) = Project::shop().run(&["definition", "storefront/app/pages/cart.jsx:1:10"]);
    let files: Vec<&str> = found.lines().filter_map(|line| line.split(':').next()).collect();
    assert_eq!(status, 0);
    assert_eq!(files, ["storefront/app/utils/shipping.js", "storefront/custom/outlet/utils/shipping.js"]);
}

#[test]
fn a_config_is_read_only_when_it_is_needed_and_a_broken_one_is_named() {
    let project = Project::new(&[
        ("package.json", r##"{"imports": {"#a": "./a.js"}}"##),
        ("tsconfig.json", "{ ["),
        ("vite.config.js", "export default )"),
        ("a.js", ""),
        ("a.module.css", ".a {}"),
        ("main.js", "import s from './a.module.css';\ns.a;\nimport '#a';\nimport 'other';"),
    ]);
    let ask = |place| project.run(&["definition", place]);

    let (status, _, notices) = ask("main.js:2:3");
    assert_eq!((status, notices.as_str()), (0, ""));

    let (status, _, notices) = ask("main.js:3:10");
    assert_eq!(status, 0);
    assert!(notices.contains("tsconfig.json") && notices.contains("not valid JSON"), "{notices}");
    assert!(!notices.contains("vite.config.js"), "{notices}");

    let (_, _, notices) = ask("main.js:4:10");
    assert!(notices.contains("vite.config.js") && notices.contains("syntax error"), "{notices}");
}
