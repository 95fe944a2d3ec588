//! Where each tool's config keeps its aliases.

use std::path::Path;
use std::sync::Arc;

use regex::RegexBuilder;

use super::Tool;
use super::evaluate::{Evaluator, Loader, Term};
use super::text::Text;
use crate::project::alias::{Alias, AliasPattern, AliasTable, BrokenConfig, target_of};
use crate::project::is_relative;
use crate::syntax::script::{Field, Kind, Node, Script};
use crate::text::Span;
use crate::text::limits::EVALUATION_STEPS;
use crate::workspace::FilePath;

const VITE_EXTENSIONS: [&str; 7] = [".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"];
const REGEX_BYTES: usize = 1 << 20;

/// A config to read, and what it may ask about its surroundings.
pub struct Config<'a> {
    pub tool: Tool,
    pub file: &'a FilePath,
    pub script: &'a Arc<Script>,
    /// Where the tool runs.
    pub folder: &'a FilePath,
    /// Nuxt's source folders if the config names none.
    pub default_sources: &'a [FilePath],
    pub load: Loader<'a>,
}

/// Touches no disk but through `load`, and is bounded in depth and steps.
pub fn read(config: &Config<'_>) -> AliasTable {
    let evaluator = Evaluator::new(config.folder.clone(), config.load);
    let exported = evaluator.export(config.file, config.script, "default");
    let options = exported.map(|exported| builds(&evaluator, &exported)).unwrap_or_default();
    let mut reader = ConfigReader { config, evaluator, root: config.folder.clone(), table: AliasTable::default() };
    reader.read(&options);

    let ConfigReader { evaluator, mut table, .. } = reader;
    let broken = |span, cause: String| BrokenConfig { file: config.file.clone(), span, cause };
    if let Some(span) = syntax_error(config.script) {
        table.broken.push(broken(span, "it has a syntax error".into()));
    } else if evaluator.is_exhausted() {
        table.broken.push(broken(Span::default(), format!("reading it takes more than {EVALUATION_STEPS} steps")));
    }
    table.aliases.iter_mut().for_each(|alias| alias.is_sure &= table.broken.is_empty());
    table
}

/// The options of each build: a config may be a list, or a function that returns one.
fn builds(evaluator: &Evaluator<'_>, exported: &Term) -> Vec<Term> {
    let of_item = |item: Term| {
        let results: Vec<Term> = item.node().returned().into_iter().map(|result| item.with(result)).collect();
        if results.is_empty() {
            vec![item]
        } else {
            results.iter().flat_map(|result| evaluator.items(result)).collect()
        }
    };
    evaluator.items(exported).into_iter().flat_map(of_item).collect()
}

/// The grammars lack some forms of import, such as `assert {}`, so an error on such a line does not count.
fn syntax_error(script: &Script) -> Option<Span> {
    let is_import = |line: &str| line.trim_start().starts_with("import ");
    let line_of = |span: Span| script.text()[..span.start as usize].rsplit(['\n', '\r']).next().unwrap_or_default();
    let mut errors = script.nodes_of(Kind::Error).map(Node::span).peekable();
    if errors.peek().is_none() {
        // A token that is missing leaves no node.
        return (script.damage() > 0 && !script.text().contains(" assert ")).then_some(Span::default());
    }
    errors.find(|span| !is_import(line_of(*span)))
}

struct ConfigReader<'a> {
    config: &'a Config<'a>,
    evaluator: Evaluator<'a>,
    /// What Vite's `/src` counts from.
    root: FilePath,
    table: AliasTable,
}

impl ConfigReader<'_> {
    fn read(&mut self, options: &[Term]) {
        match self.config.tool {
            Tool::Vite => {
                self.root = self.folder_at(options, "root").unwrap_or_else(|| self.root.clone());
                self.add_all(options, &["test.alias", "resolve.alias"]);
                self.table.extensions = VITE_EXTENSIONS.map(String::from).into();
                for call in
                    self.calls().filter(|call| call.node().callee_name().is_some_and(|name| name == "sveltekit"))
                {
                    // Without an argument, the plugin reads svelte.config.js.
                    let kit = self.evaluator.arguments(&call);
                    if !kit.is_empty() {
                        self.svelte_kit(&kit);
                    }
                }
            }
            Tool::Astro => self.add_all(options, &["vite.resolve.alias"]),
            Tool::Webpack => {
                self.table.has_several_builds = options.len() > 1;
                self.add_all(options, &["resolve.alias", "source.alias"]);
            }
            Tool::Craco => self.add_all(options, &["webpack.alias", "webpack.configure.resolve.alias"]),
            Tool::Next => self.add_all(
                options,
                &["webpack.resolve.alias", "turbopack.resolveAlias", "experimental.turbo.resolveAlias"],
            ),
            Tool::VueCli => self.add_all(options, &["configureWebpack.resolve.alias"]),
            Tool::SvelteKit => self.svelte_kit(&self.evaluator.at(options, "kit")),
            Tool::Nuxt => self.nuxt(options),
            Tool::Babel => return self.babel(options),
        }
        self.add_assigned();
        let written = self.evaluator.texts(&self.evaluator.at(options, "resolve.extensions"));
        if !written.is_empty() {
            self.table.extensions = written.into_iter().map(|text| text.value).collect();
        }
        self.add_roots(options, "resolve.modules");
    }

    fn svelte_kit(&mut self, kit: &[Term]) {
        self.add_all(kit, &["alias"]);
        let written = self.evaluator.at(kit, "files.lib");
        let sources = || self.folder_at(kit, "files.src").unwrap_or_else(|| self.root.join("src"));
        let library = if written.is_empty() { Some(sources().join("lib")) } else { self.folder_at(kit, "files.lib") };
        self.add_folders("$lib", library.as_slice());
    }

    fn nuxt(&mut self, options: &[Term]) {
        self.add_all(options, &["alias", "vite.resolve.alias"]);
        let root = self.folder_at(options, "rootDir").unwrap_or_else(|| self.root.clone());
        let sources = match self.evaluator.at(options, "srcDir").is_empty() {
            true => self.config.default_sources.to_vec(),
            false => Vec::from_iter(self.folder_at(options, "srcDir")),
        };
        let shared = self.folder_at(options, "dir.shared").unwrap_or_else(|| root.join("shared"));
        let server = self.folder_at(options, "serverDir").unwrap_or_else(|| root.join("server"));
        for (names, folders) in [
            (["~", "@"].as_slice(), sources),
            (&["~~", "@@"], vec![root]),
            (&["#shared"], vec![shared]),
            (&["#server"], vec![server]),
        ] {
            names.iter().for_each(|name| self.add_folders(name, &folders));
        }
    }

    fn babel(&mut self, options: &[Term]) {
        let evaluator = &self.evaluator;
        let environments = evaluator.at(options, "env").into_iter().flat_map(|all| evaluator.entries(&all));
        let overrides = evaluator.at(options, "overrides").into_iter().flat_map(|all| evaluator.items(&all));
        let groups: Vec<Term> =
            options.iter().cloned().chain(environments.map(|(_, own)| own)).chain(overrides).collect();
        let plugins: Vec<Term> =
            evaluator.at(&groups, "plugins").iter().flat_map(|list| evaluator.items(list)).collect();
        for plugin in plugins {
            let parts = self.evaluator.items(&plugin);
            let [name, options, ..] = &parts[..] else { continue };
            if self.evaluator.text(name).is_some_and(|name| name.value.ends_with("module-resolver")) {
                let options = std::slice::from_ref(options);
                self.add_all(options, &["alias"]);
                self.add_roots(options, "root");
                let extensions = self.evaluator.texts(&self.evaluator.at(options, "extensions"));
                self.table.extensions.extend(extensions.into_iter().map(|text| text.value));
            }
        }
    }

    /// What the config's functions do to an `alias` that the tool hands them. That overrides the rest.
    fn add_assigned(&mut self) {
        let declared = std::mem::take(&mut self.table.aliases);
        let Config { file, script, .. } = self.config;
        for node in
            script.nodes().filter(|node| matches!(node.kind(), Kind::AssignmentExpression | Kind::CallExpression))
        {
            self.add_change(&Term::new(file, script, node));
        }
        self.table.aliases.extend(declared);
    }

    fn add_change(&mut self, change: &Term) -> Option<()> {
        let node = change.node();
        if let Some((left, right)) = node.child(Field::Left).zip(node.child(Field::Right)) {
            let value = change.with(right);
            if is_alias_map(left) {
                self.add_map(&value);
            } else if left.as_member().is_some_and(|(_, name)| name == "resolve") {
                self.add_all(&[value], &["alias"]);
            } else {
                let (_, key) = left.as_access().filter(|(map, _)| is_alias_map(*map))?;
                let name = left.as_member().map(|(_, name)| name.into_owned());
                let name = name.or_else(|| Some(self.evaluator.text(&change.with(key))?.value))?;
                self.add(self.pattern(&name)?, &value);
            }
            return Some(());
        }
        let (receiver, method) = node.callee()?.as_member()?;
        let is_copy = node.callee()?.is_path("Object.assign") && node.arguments().next().is_some_and(is_alias_map);
        let arguments = (is_copy || is_alias_map(receiver)).then(|| self.evaluator.arguments(change))?;
        match (&*method, &arguments[..]) {
            ("set", [key, value]) => self.add(self.pattern(&self.evaluator.text(key)?.value)?, value),
            ("assign", [_, maps @ ..]) | ("merge" | "push" | "unshift", maps) => {
                maps.iter().for_each(|map| self.add_map(map))
            }
            _ => {}
        }
        Some(())
    }

    fn add_all(&mut self, options: &[Term], paths: &[&str]) {
        for path in paths {
            self.evaluator.at(options, path).iter().for_each(|map| self.add_map(map));
        }
    }

    /// An object of aliases, or a list of `{find, replacement}` or of webpack's `{name, alias}`.
    fn add_map(&mut self, map: &Term) {
        for item in self.evaluator.items(map) {
            let entries = self.evaluator.entries(&item);
            let entry = |name: &str| entries.iter().rfind(|(key, _)| key == name).map(|(_, value)| value);
            if let Some((find, value)) = entry("find").zip(entry("replacement")).or(entry("name").zip(entry("alias"))) {
                self.found_by(find).inspect(|pattern| self.add(pattern.clone(), value));
                continue;
            }
            for (key, value) in &entries {
                self.pattern(key).inspect(|pattern| self.add(pattern.clone(), value));
            }
        }
    }

    /// A key that comes again keeps its place, and its later targets go first.
    fn add(&mut self, pattern: AliasPattern, value: &Term) {
        let texts: Vec<Option<Text>> =
            self.evaluator.items(value).iter().map(|item| self.evaluator.text(item)).collect();
        let mut targets: Vec<String> = texts.iter().flatten().flat_map(|text| self.targets(text)).collect();
        for target in &mut targets {
            *target = match pattern {
                AliasPattern::Regex(_) => {
                    with_braced_groups(target, if self.config.tool == Tool::Babel { '\\' } else { '$' })
                }
                AliasPattern::Prefix(_) => target.trim_end_matches("/*").into(),
                _ => continue,
            };
        }
        // A bundler counts a relative target from each importer, which is seldom what its author meant.
        let is_clear = |text: &Text| !is_relative(&text.value) || self.config.tool.counts_from_its_folder();
        let is_sure = !texts.is_empty() && texts.iter().all(|text| text.as_ref().is_some_and(is_clear));
        match self.table.aliases.iter_mut().find(|alias| alias.pattern == pattern) {
            Some(earlier) => {
                earlier.targets.splice(..0, targets);
                earlier.is_sure &= is_sure;
            }
            None => self.table.aliases.push(Alias { is_sure, ..Alias::new(pattern, targets, self.config.file) }),
        }
    }

    /// No folder stands for one that cannot be told.
    fn add_folders(&mut self, name: &str, folders: &[FilePath]) {
        let alias = Alias::new(AliasPattern::prefix(name), folders.iter().map(target_of).collect(), self.config.file);
        self.table.aliases.push(Alias { is_sure: !folders.is_empty(), ..alias });
    }

    fn add_roots(&mut self, options: &[Term], path: &str) {
        for text in self.evaluator.texts(&self.evaluator.at(options, path)) {
            let folder = self.config.folder.join(text.value.trim_end_matches("/**"));
            if folder.name() != "node_modules" {
                self.table.roots.push((folder, self.config.file.clone()));
            }
        }
    }

    fn targets(&self, text: &Text) -> Vec<String> {
        let below = |folder: &FilePath| {
            let slash = if text.value.ends_with('/') { "/" } else { "" };
            format!("{}{slash}", target_of(&folder.join(text.value.trim_start_matches('/'))))
        };
        if text.is_located {
            vec![text.value.clone()]
        } else if text.value.starts_with('/') {
            vec![below(&self.root), text.value.clone()]
        } else if is_relative(&text.value)
            || self.config.tool == Tool::SvelteKit && !Path::new(&text.value).is_absolute()
        {
            vec![below(self.config.folder)]
        } else if text.value.is_empty() {
            vec![String::new()]
        } else {
            // `src/state` is a package to most tools, and a folder to SvelteKit's Vite plugin.
            vec![text.value.clone(), below(self.config.folder)]
        }
    }

    fn pattern(&self, key: &str) -> Option<AliasPattern> {
        match key.strip_suffix('$') {
            _ if key.is_empty() => None,
            _ if key.starts_with('^') => regex_pattern(key, ""),
            Some(name) if !name.is_empty() => Some(AliasPattern::Exact(name.into())),
            _ if key.contains('*') && self.config.tool != Tool::SvelteKit && !key.ends_with("/*") => {
                Some(AliasPattern::starred(key))
            }
            _ => Some(AliasPattern::prefix(key)),
        }
    }

    fn found_by(&self, find: &Term) -> Option<AliasPattern> {
        let value = self.evaluator.values(find).into_iter().next()?;
        let node = value.node();
        if node.kind() == Kind::Regex {
            let (source, flags) = node.text().strip_prefix('/')?.rsplit_once('/')?;
            return regex_pattern(source, flags);
        }
        if node.callee().is_some_and(|callee| callee.text() == "RegExp") {
            return regex_pattern(&self.evaluator.text(self.evaluator.arguments(&value).first()?)?.value, "");
        }
        self.pattern(&self.evaluator.text(&value)?.value)
    }

    fn folder_at(&self, options: &[Term], path: &str) -> Option<FilePath> {
        Some(self.config.folder.join(self.evaluator.text(self.evaluator.at(options, path).first()?)?.value))
    }

    fn calls(&self) -> impl Iterator<Item = Term> + use<> {
        let Config { file, script, .. } = self.config;
        let calls = script.nodes_of(Kind::CallExpression).map(|call| Term::new(file, script, call));
        calls.collect::<Vec<_>>().into_iter()
    }
}

/// `x.alias`, `alias`, or a chain of calls such as `x.alias.set(…)`, which gives the map again.
fn is_alias_map(mut node: Node<'_>) -> bool {
    while let Some((receiver, _)) = node.callee().and_then(Node::as_member).filter(|(_, method)| method != "end") {
        node = receiver;
    }
    node.as_member().map_or(node.text() == "alias", |(_, name)| name == "alias")
}

fn regex_pattern(source: &str, flags: &str) -> Option<AliasPattern> {
    // An exact name can be followed backwards, from a file to its importers.
    let inner = source.strip_prefix('^').and_then(|rest| rest.strip_suffix('$')).filter(|_| !flags.contains('i'));
    let name = inner.map(|inner| inner.replace("\\/", "/").replace("\\.", ".").replace("\\-", "-"));
    if let Some(name) = name.filter(|name| !name.contains(['\\', '(', '[', '{', '*', '+', '?', '|'])) {
        return Some(AliasPattern::Exact(name));
    }
    RegexBuilder::new(source)
        .case_insensitive(flags.contains('i'))
        .size_limit(REGEX_BYTES)
        .build()
        .ok()
        .map(AliasPattern::Regex)
}

/// `$1` or Babel's `\1` as `${1}`, and any other `$` as itself.
fn with_braced_groups(replacement: &str, mark: char) -> String {
    let mut braced = String::new();
    let mut chars = replacement.chars().peekable();
    while let Some(c) = chars.next() {
        match chars.next_if(|next| c == mark && next.is_ascii_digit()) {
            Some(group) => braced += &format!("${{{group}}}"),
            None if c == '$' => braced += "$$",
            None => braced.push(c),
        }
    }
    braced
}
