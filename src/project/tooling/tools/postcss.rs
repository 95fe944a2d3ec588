//! A plugin counts if a config names it or the package depends on it, as any bundler's config may load it too.

use super::{PLAIN, Tool};
use crate::project::manifest::Manifest;
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;
use crate::syntax::Language;

pub const TOOL: &Tool = &Tool {
    name: "PostCSS",
    config_stems: &["postcss"],
    is_config: |name| name.starts_with(".postcssrc"),
    manifest_key: Some("postcss"),
    packages: &["postcss-nested", "postcss-preset-mantine", "postcss-nesting", "postcss-import", "postcss-mixins"],
    styles: Some(styles),
    ..PLAIN
};

/// The mixins that postcss-preset-mantine 1.18 defines. None of them makes a class.
const MANTINE_MIXINS: &str = "light dark light-root dark-root where-light where-dark where-light-root where-dark-root \
    hover where-hover rtl ltr not-rtl not-ltr where-rtl where-ltr where-not-rtl where-not-ltr smaller-than larger-than";

pub fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    add_mixin_files(reader, options);
    let (ws, file) = (reader.eval.ws, &reader.config.root.file);
    // The config may be YAML, so only its words are looked at.
    let source = ws.read(file).and_then(Result::ok).unwrap_or_default();
    let is_named = |plugin: &str| source.text().split(['"', '\'', ' ', ':', '\n']).any(|word| word == plugin);
    let manifest = Manifest::nearest(ws, file);
    let is_there = |plugin: &&str| is_named(plugin) || manifest.iter().any(|it| it.requirement(plugin).is_some());
    let facts = &mut reader.styles;
    facts.has_suffixes |=
        ["postcss-nested", "postcss-preset-mantine", "tailwindcss/nesting", "precss"].iter().any(is_there);
    facts.flattens_nesting |= facts.has_suffixes || is_there(&"postcss-nesting");
    facts.inlines_imports |= is_there(&"postcss-import");
    facts.postcss_mixins.wrappers.extend(MANTINE_MIXINS.split(' ').filter(|_| is_there(&"postcss-preset-mantine")));
}

/// The plugin is a key of `plugins`, or is called as `require('postcss-mixins')({ … })` or by an imported name.
fn add_mixin_files(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let given =
        [reader.at(options, "plugins.postcss-mixins").ignoring_gaps(), reader.plugin_options(&["postcss-mixins"])]
            .concat();
    let folders = reader.texts_at(&given, "mixinsDir").into_iter().map(|folder| format!("{folder}/*.{{css,pcss}}"));
    let patterns: Vec<String> = folders.chain(reader.texts_at(&given, "mixinsFiles")).collect();
    let files: Vec<_> = patterns.iter().flat_map(|pattern| reader.files_matching(pattern)).collect();
    reader
        .styles
        .postcss_mixins
        .files
        .extend(files.into_iter().filter(|it| matches!(it.language(), Language::Sheet(_))));
}
