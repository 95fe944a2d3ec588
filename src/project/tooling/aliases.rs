//! What a config says about imports: its aliases, and how it finds a file.

use std::path::Path;

use regex::RegexBuilder;
use rustc_hash::FxHashSet;

use super::reader::ConfigReader;
use super::tools::SVELTE_KIT;
use crate::project::alias::{Alias, AliasPattern};
use crate::project::is_relative;
use crate::semantics::{Entry, Expr, Text, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::workspace::FilePath;

const REGEX_BYTES: usize = 1 << 20;

impl ConfigReader<'_> {
    /// What webpack's `resolve` and Vite's have besides `alias`, and the aliases that are assigned in functions.
    pub fn add_resolve(&mut self, options: &[Value]) {
        self.add_assigned();
        let (mut written, mut seen) = (self.texts_at(options, "resolve.extensions"), FxHashSet::default());
        written.retain(|extension| seen.insert(extension.clone()));
        if !written.is_empty() {
            self.table.probing.extensions = written;
        }
        self.table.probing.main_files = self.texts_at(options, "resolve.mainFiles");
        for entry in self.at(options, "resolve.extensionAlias").then(|map| self.eval.entries_of(&map)).ignoring_gaps() {
            let values = self.eval.values(&entry.value);
            let meant = self.each_of(values).then(|value| self.eval.strings_of(&value)).ignoring_gaps();
            self.table
                .probing
                .extension_aliases
                .extend(meant.iter().map(|it| (entry.name.to_string(), it.value.to_string())));
        }
        self.imports.conditions =
            ["resolve.conditions", "resolve.conditionNames"].map(|path| self.texts_at(options, path)).concat();
        self.add_roots(options, "resolve.modules");
    }

    /// An alias that the tool has by itself, to a path from its folder.
    pub fn add_built_in(&mut self, name: &str, path: &str) {
        self.add_folders(name, &[self.config.folder.join(path)]);
    }

    /// An alias whose target need not hold all that it stands for.
    pub fn add_unsure(&mut self, name: &str, folder: &FilePath) {
        let alias = Alias::new(AliasPattern::prefix(name), vec![folder.with_slashes()], &self.config.root.file);
        self.table.aliases.push(Alias { is_sure: false, ..alias });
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
                let options = self.eval.values(&value).ignoring_gaps();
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
        match (&*method, arguments.found()) {
            ("set", [key, value]) => {
                let key = self.text(key)?;
                self.add(self.pattern(&key.value)?, value)
            }
            ("assign", [_, maps @ ..]) | ("merge" | "push" | "unshift", maps) => self.add_maps(maps),
            _ => {}
        }
        Some(())
    }

    pub fn add_all(&mut self, options: &[Value], paths: &[&str]) {
        for (path, build) in paths.iter().flat_map(|path| options.iter().map(move |build| (path, build))) {
            // The evaluator gives the last of merged options first, and here the last wins.
            let mut maps = self.at(std::slice::from_ref(build), path);
            maps.found_mut().reverse();
            self.each_of(maps).iter_ignoring_gaps().for_each(|map| self.add_map(map));
        }
    }

    fn add_maps(&mut self, maps: &[Expr]) {
        let values = maps.iter().map(|map| self.eval.values(map)).collect();
        self.each_of(values).iter_ignoring_gaps().for_each(|map| self.add_map(map));
    }

    /// An object of aliases, or one `{find, replacement}`, or one of webpack's `{name, alias}`.
    fn add_map(&mut self, map: &Value) {
        let entries = self.eval.entries_of(map).ignoring_gaps();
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
        let is_switched_off = values.found().iter().any(|value| matches!(value, Value::Boolean(_)));
        let texts = self.each_of(values).then(|value| self.eval.strings_of(&value));
        let mut targets: Vec<String> = texts.found().iter().flat_map(|text| self.targets(text)).collect();
        for target in &mut targets {
            *target = match pattern {
                AliasPattern::Regex(_) => with_braced_groups(target, self.group_mark),
                AliasPattern::Prefix(_) => target.trim_end_matches("/*").into(),
                _ => continue,
            };
        }
        // A bundler counts a relative target from each importer, which is seldom what its author meant.
        let is_clear = |text: &Text| !is_relative(&text.value) || self.config.tool.counts_from_its_folder;
        let is_sure = texts.is_sure() && !is_switched_off && !targets.is_empty() && texts.found().iter().all(is_clear);
        match self.table.aliases.iter_mut().find(|alias| alias.pattern == pattern && alias.reach == self.reach) {
            Some(earlier) => {
                earlier.targets.splice(..0, targets);
                earlier.is_sure &= is_sure;
            }
            None => self.table.aliases.push(Alias {
                is_sure,
                reach: self.reach.clone(),
                ..Alias::new(pattern, targets, &self.config.root.file)
            }),
        }
    }

    /// No folder stands for one that cannot be determined.
    pub fn add_folders(&mut self, name: &str, folders: &[FilePath]) {
        let alias = Alias::new(
            AliasPattern::prefix(name),
            folders.iter().map(FilePath::with_slashes).collect(),
            &self.config.root.file,
        );
        self.table.aliases.push(Alias { is_sure: !folders.is_empty(), ..alias });
    }

    pub fn add_roots(&mut self, options: &[Value], path: &str) {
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
        } else if is_relative(&text.value) || self.config.tool == SVELTE_KIT && !Path::new(&*text.value).is_absolute() {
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
            _ if key.contains('*') && self.config.tool != SVELTE_KIT && !key.ends_with("/*") => {
                Some(AliasPattern::starred(key))
            }
            _ => Some(AliasPattern::prefix(key)),
        }
    }

    fn found_by(&mut self, find: &Expr) -> Option<AliasPattern> {
        let value = self.eval.values(find).ignoring_gaps().into_iter().next()?;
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
}

/// `x.alias`, `alias`, or a chain of calls such as `x.alias.set(…)`, which gives the map again.
fn is_alias_map(mut node: Node<'_>) -> bool {
    while let Some((receiver, _)) = node.callee().and_then(Node::as_member).filter(|(_, method)| method != "end") {
        node = receiver;
    }
    node.as_member().map_or(node.text() == "alias", |(_, name)| name == "alias")
}

pub fn regex_pattern(source: &str, flags: &str) -> Option<AliasPattern> {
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

/// `$1` or Babel's `\1` as `${1}`, `$&` as `${0}`, and any other `$` as itself.
pub fn with_braced_groups(replacement: &str, mark: char) -> String {
    let mut braced = String::new();
    let mut chars = replacement.chars().peekable();
    while let Some(c) = chars.next() {
        match chars.next_if(|next| c == mark && (next.is_ascii_digit() || *next == '&')) {
            Some('&') => braced += "${0}",
            Some(group) => braced += &format!("${{{group}}}"),
            None if c == '$' => braced += "$$",
            None => braced.push(c),
        }
    }
    braced
}
