//! What the fuzz targets of `tests/fuzz` do with an input. Property tests run the same.

use std::sync::Arc;

use crate::features::{actions, completion, definition, diagnostics, hover, inline, lenses, links, references, rename};
use crate::syntax::sheet::{SheetSyntax, escape_name, selector, word_pattern};
use crate::text::{Source, Span, apply_edits};
use crate::workspace::{FilePath, Root, Workspace};

const SYNTAXES: [SheetSyntax; 5] =
    [SheetSyntax::Css, SheetSyntax::Scss, SheetSyntax::Sass, SheetSyntax::Less, SheetSyntax::Stylus];

pub fn selectors(text: &str) {
    for syntax in SYNTAXES {
        for selector in selector::parse(text, Span::new(0, text.len()), syntax) {
            for part in selector.parts {
                assert!(selector.span.contains(part.span) && part.span.contains(part.name));
                let name = word_pattern(&text[part.name.range()]);
                if let Some(exact) = name.as_exact() {
                    assert_eq!(word_pattern(&escape_name(exact)), name);
                }
            }
        }
    }
}

pub fn sheets(text: &str) {
    let name = pick(text, &["a.module.css", "a.module.scss", "a.module.sass", "a.module.less", "a.module.styl"]);
    ask_everything(&[(name, text), ("a.js", &format!("import s from './{name}'; s.a; s.aB; s[`a-${{s}}`]"))]);
}

pub fn markup(text: &str) {
    ask_everything(&[
        (pick(text, &["a.html", "a.vue", "a.svelte", "a.astro", "a.pug", "a.razor"]), text),
        ("a.css", ".a { --a: 1 }"),
    ]);
}

pub fn scripts(text: &str) {
    ask_everything(&[(pick(text, &["a.jsx", "a.tsx"]), text), ("a.module.css", ".a, .a-b {}")]);
}

pub fn configs(text: &str) {
    let names = [
        "vite.config.ts",
        "webpack.config.js",
        "svelte.config.js",
        "nuxt.config.ts",
        "babel.config.js",
        "vue.config.js",
    ];
    let name = if text.starts_with('{') {
        pick(text, &["tsconfig.json", "package.json", "weft.json", "a.html-data.json"])
    } else {
        pick(text, &names)
    };
    let importer = "import a from '@/a'; import b from 'a/a'; import c from '#a'; <a a='' />";
    ask_everything(&[("package.json", "{}"), (name, text), ("src/a.jsx", importer)]);
}

pub fn frames(mut bytes: &[u8]) {
    while let Some(frame) = crate::server::frames::read(&mut bytes) {
        let Ok(message) = frame else { continue };
        let mut written = Vec::new();
        assert!(crate::server::frames::write(&mut written, &message).is_ok());
        assert!(crate::server::frames::read(&mut &written[..]).is_some_and(|again| again.is_ok()));
    }
}

/// The length chooses, so that every file of the fixture is a seed as it is.
fn pick<'a>(text: &str, names: &[&'a str]) -> &'a str {
    names[text.len() % names.len()]
}

/// Every span of every answer must lie on the characters of its file.
fn ask_everything(files: &[(&str, &str)]) {
    let (workspace, folder) = (Workspace::new(|_| {}), FilePath::new("/no such folder"));
    workspace.configure(vec![Root { folder: folder.clone(), editor_settings: Default::default() }], Default::default());
    for (name, text) in files {
        workspace.set_overlay(&folder.join(name), Some(Arc::new(Source::new((*text).into()))));
    }
    let ws = workspace.snapshot();
    let text_of = |file: &FilePath| ws.document(file).map(|document| document.text().to_owned()).unwrap_or_default();
    let check = |file: &FilePath, span: Span| assert!(text_of(file).get(span.range()).is_some(), "{file} {span:?}");
    for file in files.iter().map(|(name, _)| folder.join(name)) {
        diagnostics::diagnostics(&ws, &file).iter().for_each(|found| check(&file, found.span));
        lenses::lenses(&ws, &file).iter().for_each(|lens| check(&file, lens.span));
        links::links(&ws, &file).iter().for_each(|link| check(&file, link.span));
        inline::colors(&ws, &file).iter().for_each(|color| check(&file, color.span));
        let text = text_of(&file);
        for offset in (1..=4).map(|fifth| text.floor_char_boundary(text.len() * fifth / 5) as u32) {
            definition::definition(&ws, &file, offset)
                .iter()
                .for_each(|found| check(&found.target.file, found.target.span));
            references::references(&ws, &file, offset, true).iter().for_each(|found| check(&found.file, found.span));
            inline::signature(&ws, &file, offset);
            hover::hover(&ws, &file, offset).inspect(|hover| check(&file, hover.span));
            completion::completion(&ws, &file, offset).items.iter().for_each(|item| check(&file, item.span));
            let fixes = actions::actions(&ws, &file, Span::empty(offset))
                .into_iter()
                .map(|action| (action.fix.file, action.fix.edits));
            for (file, edits) in rename::rename(&ws, &file, offset, "aName", true)
                .into_iter()
                .flatten()
                .flat_map(|plan| plan.edits)
                .chain(fixes)
            {
                assert!(apply_edits(&text_of(&file), &edits).is_some(), "{file} {edits:?}");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    const DICTIONARY: &str = include_str!("../tests/fuzz/tokens.dict");

    fn soup() -> impl Strategy<Value = String> {
        let tokens: Vec<String> = DICTIONARY
            .lines()
            .map(|line| {
                line[1..line.len() - 1]
                    .replace("\\x0a", "\n")
                    .replace("\\x0d", "\r")
                    .replace("\\x22", "\"")
                    .replace("\\x5c", "\\")
            })
            .collect();
        prop::collection::vec(prop_oneof![20 => prop::sample::select(tokens), 1 => "[é🧵\u{0}\u{a0}]"], 0..40)
            .prop_map(|tokens| tokens.concat())
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn no_reader_panics_or_leaves_its_text(text in soup()) {
            [super::selectors, super::sheets, super::markup, super::scripts, super::configs].iter().for_each(|read| read(&text));
            super::frames(text.as_bytes());
        }
    }

    #[test]
    fn a_problem_in_unclosed_data_ends_where_the_file_does() {
        super::ask_everything(&[("a.html-data.json", r#"{ "version":{ "versionA": 1.1, "tags": [{ "name":  "#)]);
    }
}
