//! A plugin counts if a config names it or the package depends on it, as any bundler's config may load it too.

use super::{PLAIN, Tool};
use crate::project::build::reader::ConfigReader;
use crate::project::manifest::Manifest;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "PostCSS",
    config_stems: &["postcss"],
    is_config: |name| name.starts_with(".postcssrc"),
    manifest_key: Some("postcss"),
    packages: &["postcss-nested", "postcss-preset-mantine", "postcss-nesting", "postcss-import"],
    styles: Some(styles),
    ..PLAIN
};

pub fn styles(reader: &mut ConfigReader<'_>, _: &[Value]) {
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
}
