//! Where each tool's config keeps its aliases.

use std::path::Path;

use regex::RegexBuilder;

use super::Tool;
use super::linker::ConfigLinker;
use crate::project::alias::{Alias, AliasPattern, AliasTable, BrokenConfig};
use crate::project::is_relative;
use crate::semantics::{Entry, Eval, Expr, Key, Text, Value};
use crate::syntax::script::{Field, Kind, Node, Script};
use crate::text::Span;
use crate::text::limits::EVALUATION_STEPS;
use crate::workspace::{FilePath, Known, Snapshot};

const VITE_EXTENSIONS: [&str; 7] = [".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"];
const REGEX_BYTES: usize = 1 << 20;

/// A config to read, and what it may ask about its surroundings.
pub struct Config {
    pub tool: Tool,
    pub root: Expr,
    /// Where the tool runs.
    pub folder: FilePath,
    /// Nuxt's source folders if the config names none.
    pub default_sources: Vec<FilePath>,
}

pub fn read(ws: &Snapshot, config: &Config) -> AliasTable {
    let linker = ConfigLinker { config: &config.root };
    let mut eval = Eval::new(ws, &linker).for_config(&config.folder);
    let options = builds(&mut eval, &config.root.file);
    let mut reader = ConfigReader { config, eval, root: config.folder.clone(), table: AliasTable::default() };
    reader.read(&options);

    let ConfigReader { eval, mut table, .. } = reader;
    let broken = |span, cause: String| BrokenConfig { file: config.root.file.clone(), span, cause };
    if let Some(span) = syntax_error(config.root.node().script()) {
        table.broken.push(broken(span, "it has a syntax error".into()));
    } else if eval.is_exhausted() {
        table.broken.push(broken(Span::default(), format!("reading it takes more than {EVALUATION_STEPS} steps")));
    }
    table.aliases.iter_mut().for_each(|alias| alias.is_sure &= table.broken.is_empty());
    table
}

/// The options of each build: a config may be a list, or a function that returns one.
fn builds(eval: &mut Eval<'_>, file: &FilePath) -> Vec<Value> {
    let exported = eval.export(file, &[Key::named("default")], None);
    let options = each_of(eval, exported).then(|value| match value.as_function() {
        Some(function) => eval.results(function, &[]),
        None => Known::one(value),
    });
    each_of(eval, options).found
}

/// The values of the items of lists. Any other value is a list of one.
fn each_of(eval: &mut Eval<'_>, values: Known<Value>) -> Known<Value> {
    let mut each = values.then(|value| match value.is_list() {
        true => eval.items_of(&value).then(|item| eval.values(&item)),
        false => Known::one(value),
    });
    each.found.retain(|value| !matches!(value, Value::Nothing));
    each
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
    config: &'a Config,
    eval: Eval<'a>,
    /// What Vite's `/src` counts from.
    root: FilePath,
    table: AliasTable,
}

impl ConfigReader<'_> {
    fn read(&mut self, options: &[Value]) {
        match self.config.tool {
            Tool::Vite => {
                self.root = self.folder_at(options, "root").unwrap_or_else(|| self.root.clone());
                self.add_all(options, &["test.alias", "resolve.alias"]);
                self.table.extensions = VITE_EXTENSIONS.map(String::from).into();
                let root = &self.config.root;
                for call in
                    root.node().descendants().filter(|it| it.callee_name().is_some_and(|name| name == "sveltekit"))
                {
                    // Without an argument, the plugin reads svelte.config.js.
                    if let Some(kit) = call.arguments().next() {
                        let kit = self.eval.values(&root.with(kit)).found;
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
            Tool::SvelteKit => {
                let kit = self.at(options, "kit").found;
                self.svelte_kit(&kit)
            }
            Tool::Nuxt => self.nuxt(options),
            Tool::Babel => return self.babel(options),
        }
        self.add_assigned();
        let written = self.texts_at(options, "resolve.extensions");
        if !written.is_empty() {
            self.table.extensions = written;
        }
        self.add_roots(options, "resolve.modules");
    }

    fn svelte_kit(&mut self, kit: &[Value]) {
        self.add_all(kit, &["alias"]);
        let library = match self.is_set(kit, "files.lib") {
            true => self.folder_at(kit, "files.lib"),
            false => Some(self.folder_at(kit, "files.src").unwrap_or_else(|| self.root.join("src")).join("lib")),
        };
        self.add_folders("$lib", library.as_slice());
    }

    fn nuxt(&mut self, options: &[Value]) {
        self.add_all(options, &["alias", "vite.resolve.alias"]);
        let root = self.folder_at(options, "rootDir").unwrap_or_else(|| self.root.clone());
        let sources = match self.is_set(options, "srcDir") {
            true => Vec::from_iter(self.folder_at(options, "srcDir")),
            false => self.config.default_sources.clone(),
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

    fn babel(&mut self, options: &[Value]) {
        let environments = self.at(options, "env").then(|all| self.eval.members(&all, &[Key::any()]));
        let groups = [options.to_vec(), environments.found, self.each_at(options, "overrides").found].concat();
        for plugin in self.each_at(&groups, "plugins").found {
            let [name, options, ..] = &self.eval.items_of(&plugin).found[..] else { continue };
            if self.text(name).is_some_and(|name| name.value.ends_with("module-resolver")) {
                let options = self.eval.values(options).found;
                self.add_all(&options, &["alias"]);
                self.add_roots(&options, "root");
                let extensions = self.texts_at(&options, "extensions");
                self.table.extensions.extend(extensions);
            }
        }
    }

    /// What the config's functions do to an `alias` that the tool hands them. That overrides the rest.
    fn add_assigned(&mut self) {
        let declared = std::mem::take(&mut self.table.aliases);
        let root = &self.config.root;
        for node in root.node().descendants() {
            if matches!(node.kind(), Kind::AssignmentExpression | Kind::CallExpression) {
                let is_about_aliases = node.text().contains("alias") || node.text().contains("resolve");
                let changes = if is_about_aliases { self.eval.for_each_item(&root.with(node)) } else { Vec::new() };
                changes.iter().for_each(|change| _ = self.add_change(change));
            }
        }
        self.table.aliases.extend(declared);
    }

    fn add_change(&mut self, change: &Expr) -> Option<()> {
        let node = change.node();
        if let Some((left, right)) = node.child(Field::Left).zip(node.child(Field::Right)) {
            let value = change.with(right);
            if is_alias_map(left) {
                self.add_maps(&[value]);
            } else if left.as_member().is_some_and(|(_, name)| name == "resolve") {
                let options = self.eval.values(&value).found;
                self.add_all(&options, &["alias"]);
            } else {
                let (_, key) = left.as_access().filter(|(map, _)| is_alias_map(*map))?;
                let name = left.as_member().map(|(_, name)| name.into());
                let name = name.or_else(|| Some(self.text(&change.with(key))?.value))?;
                self.add(self.pattern(&name)?, &value);
            }
            return Some(());
        }
        let (receiver, method) = node.callee()?.as_member()?;
        let is_copy = node.callee()?.is_path("Object.assign") && node.arguments().next().is_some_and(is_alias_map);
        let arguments = (is_copy || is_alias_map(receiver)).then(|| self.eval.arguments(change))?;
        match (&*method, &arguments.found[..]) {
            ("set", [key, value]) => {
                let key = self.text(key)?;
                self.add(self.pattern(&key.value)?, value)
            }
            ("assign", [_, maps @ ..]) | ("merge" | "push" | "unshift", maps) => self.add_maps(maps),
            _ => {}
        }
        Some(())
    }

    fn add_all(&mut self, options: &[Value], paths: &[&str]) {
        for (path, build) in paths.iter().flat_map(|path| options.iter().map(move |build| (path, build))) {
            // The evaluator gives the last of merged options first, and here the last wins.
            let mut maps = self.at(std::slice::from_ref(build), path);
            maps.found.reverse();
            each_of(&mut self.eval, maps).found.iter().for_each(|map| self.add_map(map));
        }
    }

    fn add_maps(&mut self, maps: &[Expr]) {
        let values = maps.iter().map(|map| self.eval.values(map)).collect();
        each_of(&mut self.eval, values).found.iter().for_each(|map| self.add_map(map));
    }

    /// An object of aliases, or one `{find, replacement}`, or one of webpack's `{name, alias}`.
    fn add_map(&mut self, map: &Value) {
        let entries = self.eval.entries_of(map).found;
        let entry = |name: &str| entries.iter().rfind(|entry| entry.name == name).map(|entry| &entry.value);
        if let Some((find, value)) = entry("find").zip(entry("replacement")).or(entry("name").zip(entry("alias"))) {
            self.found_by(find).inspect(|pattern| self.add(pattern.clone(), value));
            return;
        }
        // In `for (const dir of dirs) alias[dir] = dir`, which value goes with which key is not known.
        let is_crossed = |entry: &Entry| {
            entry.key.node().kind() != Kind::PropertyIdentifier
                && entry.key.node().string_value().is_none()
                && entries.iter().any(|other| other.name != entry.name && other.key.is_same(&entry.key))
        };
        for entry in entries.iter().filter(|entry| !is_crossed(entry)) {
            self.pattern(&entry.name).inspect(|pattern| self.add(pattern.clone(), &entry.value));
        }
    }

    /// A key that comes again keeps its place, and its later targets go first.
    fn add(&mut self, pattern: AliasPattern, value: &Expr) {
        let values = self.eval.values(value);
        // webpack's `false` makes the module an empty one.
        let is_switched_off = values.found.iter().any(|value| matches!(value, Value::Boolean(_)));
        let texts = each_of(&mut self.eval, values).then(|value| self.eval.strings_of(&value));
        let mut targets: Vec<String> = texts.found.iter().flat_map(|text| self.targets(text)).collect();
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
        let is_sure = texts.is_sure() && !is_switched_off && !targets.is_empty() && texts.found.iter().all(is_clear);
        match self.table.aliases.iter_mut().find(|alias| alias.pattern == pattern) {
            Some(earlier) => {
                earlier.targets.splice(..0, targets);
                earlier.is_sure &= is_sure;
            }
            None => self.table.aliases.push(Alias { is_sure, ..Alias::new(pattern, targets, &self.config.root.file) }),
        }
    }

    /// No folder stands for one that cannot be told.
    fn add_folders(&mut self, name: &str, folders: &[FilePath]) {
        let alias = Alias::new(
            AliasPattern::prefix(name),
            folders.iter().map(FilePath::with_slashes).collect(),
            &self.config.root.file,
        );
        self.table.aliases.push(Alias { is_sure: !folders.is_empty(), ..alias });
    }

    fn add_roots(&mut self, options: &[Value], path: &str) {
        for text in self.texts_at(options, path) {
            let folder = self.config.folder.join(text.trim_end_matches("/**"));
            if folder.name() != "node_modules" {
                self.table.roots.push((folder, self.config.root.file.clone()));
            }
        }
    }

    fn targets(&self, text: &Text) -> Vec<String> {
        let below = |folder: &FilePath| {
            let slash = if text.value.ends_with('/') { "/" } else { "" };
            format!("{}{slash}", folder.join(text.value.trim_start_matches('/')).with_slashes())
        };
        if text.is_located {
            vec![text.value.to_string()]
        } else if text.value.starts_with('/') {
            vec![below(&self.root), text.value.to_string()]
        } else if is_relative(&text.value)
            || self.config.tool == Tool::SvelteKit && !Path::new(&*text.value).is_absolute()
        {
            vec![below(&self.config.folder)]
        } else if text.value.is_empty() {
            vec![String::new()]
        } else {
            // `src/state` is a package to most tools, and a folder to SvelteKit's Vite plugin.
            vec![text.value.to_string(), below(&self.config.folder)]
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

    fn found_by(&mut self, find: &Expr) -> Option<AliasPattern> {
        let value = self.eval.values(find).found.into_iter().next()?;
        if let Some(regex) = value.as_literal(Kind::Regex) {
            let (source, flags) = regex.node().text().strip_prefix('/')?.rsplit_once('/')?;
            return regex_pattern(source, flags);
        }
        if let Some(call) = value.as_call().filter(|call| call.node().callee_name().is_some_and(|it| it == "RegExp")) {
            return regex_pattern(&self.text(&call.with(call.node().arguments().next()?))?.value, "");
        }
        let name = self.eval.strings_of(&value).only()?;
        self.pattern(&name.value)
    }

    /// The values at a dotted path of the options.
    fn at(&mut self, options: &[Value], path: &str) -> Known<Value> {
        let keys: Vec<Key> = path.split('.').map(Key::named).collect();
        options.iter().map(|options| self.eval.members(options, &keys)).collect()
    }

    fn each_at(&mut self, options: &[Value], path: &str) -> Known<Value> {
        let values = self.at(options, path);
        each_of(&mut self.eval, values)
    }

    /// Whether the option is written, even if its value cannot be told.
    fn is_set(&mut self, options: &[Value], path: &str) -> bool {
        let (owners, name) = match path.rsplit_once('.') {
            Some((owner, name)) => (self.at(options, owner).found, name),
            None => (options.to_vec(), path),
        };
        owners.iter().any(|owner| self.eval.entries_of(owner).found.iter().any(|entry| entry.name == name))
    }

    fn texts_at(&mut self, options: &[Value], path: &str) -> Vec<String> {
        self.each_at(options, path).then(|value| self.eval.strings_of(&value)).map(|text| text.value.into()).found
    }

    fn text(&mut self, expr: &Expr) -> Option<Text> {
        self.eval.strings(expr).only()
    }

    fn folder_at(&mut self, options: &[Value], path: &str) -> Option<FilePath> {
        let value = self.each_at(options, path).found.into_iter().next()?;
        Some(self.config.folder.join(&*self.eval.strings_of(&value).only()?.value))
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
