use proptest::prelude::*;

use super::*;

/// Reads a config from its text alone, as `/p/NAME`.
fn table(name: &str, text: &str) -> AliasTable {
    let (folder, document) = (FilePath::new("/p"), parse(text.into(), Grammar::TypeScript));
    let (tool, root) = (Tool::of(name).unwrap(), Expr::root(&folder.join(name), &document));
    let ws = crate::workspace::Workspace::new(|_| {}).snapshot();
    AliasTable::clone(&reader::read_imports(&ws, &Config { tool, root, folder }).table)
}

/// Where `@/x` leads if `@` has that value, unless it cannot be determined.
fn target(prelude: &str, value: &str) -> Option<String> {
    let table =
        table("vite.config.ts", &format!("{prelude}\nexport default {{ resolve: {{ alias: {{ '@': {value} }} }} }}"));
    let (alias, targets) = table.matching("@/x", &FilePath::new("/p/a.js"))?;
    alias.is_sure.then(|| FilePath::new(&targets[0]).with_slashes())
}

#[test]
fn every_usual_spelling_of_a_path_is_evaluated() {
    for (prelude, value) in [
        ("", "'/src'"),
        ("", "__dirname + '/src'"),
        ("", "`${import.meta.dirname}/src/`"),
        ("", "path.resolve('src')"),
        ("", "require('path').posix.join(process.cwd(), 'lib', '../src')"),
        ("", "new URL('./src/', import.meta.url).pathname"),
        ("", "join(fileURLToPath(new URL('.', import.meta.url)), 'src')"),
        ("import { resolve as at } from 'node:path'", "at(__dirname, './src')"),
        ("const __dirname = dirname(fileURLToPath(import.meta.url))", "resolve(__dirname, 'src')"),
        ("const at = (...parts: string[]) => path.join(__dirname, ...parts)", "at('a', '..', 'src')"),
        ("function resolve(to = 'src') { return path.join(__dirname, to) }", "resolve()"),
        ("const under = (a) => (b) => path.resolve(a, b)", "under(__dirname)('src')"),
        ("let dir = '/lib'; dir = '/src'", "dir"),
        ("const { code } = { code: '/src' } as const", "code"),
    ] {
        assert_eq!(target(prelude, value).as_deref(), Some("/p/src/x"), "{value}");
    }
}

#[test]
fn what_only_running_could_tell_is_not_guessed() {
    for (prelude, value) in [
        ("", "process.env.DIR ?? '/src'"),
        ("", "path.resolve(__dirname, process.env.DIR)"),
        ("", "findRoot('/src')"),
        ("let dir = '/src'; dir += process.env.DIR", "dir"),
        ("const parts = ['a', 'b']", "parts.join('/')"),
        ("const a = b, b = a", "a"),
        ("const f = (x) => f(x + x)", "f('a')"),
    ] {
        assert_eq!(target(prelude, value), None, "{value}");
    }
}

#[test]
fn a_config_that_multiplies_its_work_is_cut_short_and_reported() {
    let levels: String = (1..25).map(|n| format!("const a{n} = {{ ...a{0}, ...a{0} }};\n", n - 1)).collect();
    let table = table("webpack.config.js", &format!("const a0 = {{ x: 1 }};\n{levels}module.exports = a24"));
    assert!(table.broken[0].cause.contains("steps"));
}

proptest! {
    #![proptest_config(crate::seeded(256))]

    #[test]
    fn no_text_makes_the_reader_panic(words in prop::collection::vec(prop::sample::select(vec![
        "{", "}", "[", "]", "(", ")", ",", "...a", "a", "f(a)", "é", "'é/'", "''", "`${a}`", "/(é/", "=>", "+", "?", ":",
        "resolve:", "alias:", "find:", "replacement:", "new URL(a, __filename)", "join(", ";const a =", ";const f = a =>",
        ";a.alias.set(", ";a.alias[a] =",
    ]), 0..30)) {
        let table = table("vite.config.ts", &format!("export default {{ resolve: {{ alias: {}", words.join(" ")));
        prop_assert!(table.aliases.iter().all(|alias| alias.source.is_some()));
    }
}
