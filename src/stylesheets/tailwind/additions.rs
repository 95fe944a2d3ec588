//! What a project adds to Tailwind, in its stylesheets and in a `tailwind.config.js`.

use std::collections::BTreeSet;

use smol_str::{SmolStr, format_smolstr};

use super::Version;
use super::plugins::Plugin;
use crate::project::tooling::ConfigLinker;
use crate::project::{Flavor, is_relative, packages, resolve_file};
use crate::semantics::{Eval, Expr, Key, Source, Value};
use crate::stylesheets::statement::Statement;
use crate::syntax::script::Kind;
use crate::syntax::sheet::{ItemKind, TokenKind};
use crate::text::names::words;
use crate::workspace::{FilePath, Known, Snapshot};

/// A theme nests its colors, as in `colors.brand.dark`, and a preset may have presets.
const MOST_LEVELS: usize = 4;

/// It holds no positions, so that it outlasts every edit that changes none of these facts.
#[derive(Clone, Default, Hash)]
pub struct Additions {
    /// The version whose syntax loads Tailwind. `None` if nothing here loads it.
    pub version: Option<Version>,
    /// The custom properties of `@theme`.
    pub tokens: BTreeSet<SmolStr>,
    /// For `@utility tab-* { tab-size: --value(--tab-size-*) }`, the start `tab` and the namespace `tab-size`.
    pub readers: BTreeSet<(SmolStr, SmolStr)>,
    /// The sections and the keys of a config's theme, such as `colors` and `brand-dark`.
    pub theme_keys: BTreeSet<(SmolStr, SmolStr)>,
    /// The sections that may have keys which cannot be determined.
    pub open_sections: BTreeSet<SmolStr>,
    /// What stands before each utility: `tw-` in version 3, and `tw:` in version 4.
    pub prefix: Option<SmolStr>,
    pub plugins: BTreeSet<Plugin>,
    /// The files that `@config` names.
    pub configs: BTreeSet<FilePath>,
    /// The places in `node_modules` whose classes `@source` has Tailwind make too.
    pub scanned: BTreeSet<FilePath>,
}

impl Additions {
    pub fn add(&mut self, other: &Self) {
        let Self { version, tokens, readers, theme_keys, open_sections, prefix, plugins, configs, scanned } =
            other.clone();
        self.version = self.version.max(version);
        self.prefix = self.prefix.take().or(prefix);
        self.tokens.extend(tokens);
        self.readers.extend(readers);
        self.theme_keys.extend(theme_keys);
        self.open_sections.extend(open_sections);
        self.plugins.extend(plugins);
        self.configs.extend(configs);
        self.scanned.extend(scanned);
    }

    pub fn of_stylesheet(ws: &Snapshot, file: &FilePath) -> Self {
        let mut found = Self::default();
        let Some(document) = ws.may_hold(file, &super::SIGNS).then(|| ws.document(file)).flatten() else {
            return found;
        };
        for sheet in document.sheets() {
            for (index, item) in sheet.items.iter().enumerate() {
                let statement = Statement::new(document.text(), sheet, item);
                if item.kind == ItemKind::AtRule {
                    found.read_at_rule(ws, file, &statement);
                }
                for outer in sheet.ancestors(index).filter(|_| item.kind == ItemKind::Declaration) {
                    found.read_declaration(&statement, &Statement::new(document.text(), sheet, &sheet.items[outer]));
                }
            }
        }
        found
    }

    fn read_at_rule(&mut self, ws: &Snapshot, file: &FilePath, statement: &Statement<'_>) {
        let tokens = statement.tokens(statement.item.value);
        let string = tokens.iter().find(|token| token.kind == TokenKind::String);
        let path = string.map_or("", |string| string.content().of(statement.text));
        match (statement.keyword.as_str(), packages::split_name(path)) {
            ("tailwind", _) | ("import" | "use", ("tailwindcss", "/base" | "/components")) => {
                self.version = self.version.max(Some(Version::Three));
            }
            ("import" | "use" | "reference", ("tailwindcss", rest)) => {
                // Both versions have `tailwindcss/utilities`.
                self.version =
                    self.version.max(Some(if rest == "/utilities" { Version::Three } else { Version::Four }));
                let prefix =
                    tokens.windows(3).find(|run| run[0].span.of(statement.text) == "prefix" && run[1].is(b'('));
                self.prefix =
                    prefix.map(|run| format_smolstr!("{}:", run[2].span.of(statement.text))).or(self.prefix.take());
            }
            ("config", _) => self.configs.extend(resolve_file(ws, file, path, Flavor::Script)),
            ("source", _) if string.is_some_and(|string| string.span == tokens[0].span) => {
                self.scanned.extend(Some(file.folder().join(path)).filter(FilePath::is_in_dependency));
            }
            ("plugin", _) if is_relative(path) => {
                self.add_plugin(&resolve_file(ws, file, path, Flavor::Script).unwrap_or(file.clone()), None);
            }
            ("plugin", _) if !path.is_empty() => self.add_plugin(file, Some(path)),
            _ => {}
        }
    }

    fn read_declaration(&mut self, declaration: &Statement<'_>, outer: &Statement<'_>) {
        let (name, value) = (declaration.item.head.of(outer.text), declaration.item.value.of(outer.text));
        if outer.keyword == "theme" && name.starts_with("--") {
            self.tokens.insert(name.into());
        }
        let Some(root) = outer.item.value.of(outer.text).strip_suffix("-*").filter(|_| outer.keyword == "utility")
        else {
            return;
        };
        let namespaces = words(value).filter_map(|word| word.strip_prefix("--")?.strip_suffix('-'));
        self.readers.extend(namespaces.map(|namespace| (root.into(), namespace.into())));
    }

    fn add_plugin(&mut self, file: &FilePath, specifier: Option<&str>) {
        let package = specifier.filter(|it| !it.starts_with('.')).map(|it| packages::split_name(it).0.into());
        // `tailwindcss/plugin` only wraps a function of the project.
        self.plugins.insert(Plugin { file: file.clone(), package: package.filter(|it| it != "tailwindcss") });
    }

    pub fn of_config(ws: &Snapshot, file: &FilePath) -> Self {
        let Some(document) = ws.document(file) else { return Self::default() };
        let root = Expr::root(file, &document);
        let linker = ConfigLinker { config: &root };
        let mut eval = Eval::new(ws, &linker).for_config(&file.folder());
        let configs = eval.export(file, &[Key::named("default")], None);
        let mut reader = AdditionsReader { eval, file, found: Self::default() };
        reader.configs(configs, 0);
        reader.found
    }
}

struct AdditionsReader<'a> {
    eval: Eval<'a>,
    file: &'a FilePath,
    found: Additions,
}

impl AdditionsReader<'_> {
    fn configs(&mut self, configs: Known<Value>, level: usize) {
        for config in self.readable(configs, level) {
            let prefix = self.eval.members(&config, &[Key::named("prefix")]).then(|it| self.eval.strings_of(&it));
            self.found.prefix = self.found.prefix.take().or(prefix.only().map(|text| text.value));
            let (plugins, gaps) = self.items(&config, "plugins").into_parts();
            plugins.iter().for_each(|plugin| self.add_plugin(Some(plugin)));
            gaps.iter().for_each(|_| self.add_plugin(None));
            for path in [&["theme"][..], &["theme", "extend"]] {
                let themes = self.eval.members(&config, &Key::path(path));
                self.readable(themes, level).iter().for_each(|theme| self.theme(theme));
            }
            let presets = self.items(&config, "presets");
            self.configs(presets, level + 1);
        }
    }

    /// Keeps the objects that the project has written. Any other may add what a plugin may.
    fn readable(&mut self, values: Known<Value>, level: usize) -> Vec<Value> {
        let (mut values, gaps) = values.into_parts();
        values.retain(|value| !matches!(value, Value::Nothing));
        let (objects, others): (Vec<_>, Vec<_>) =
            values.into_iter().partition(|value| value.as_literal(Kind::Object).is_some() && level < MOST_LEVELS);
        others.iter().for_each(|other| self.add_plugin(Some(other)));
        gaps.iter().for_each(|_| self.add_plugin(None));
        objects
    }

    fn items(&mut self, config: &Value, key: &str) -> Known<Value> {
        let mut lists = self.eval.members(config, &[Key::named(key)]);
        lists.retain(|list| !matches!(list, Value::Nothing));
        lists.then(|list| self.eval.items_of(&list)).then(|item| self.eval.values(&item))
    }

    fn add_plugin(&mut self, plugin: Option<&Value>) {
        let specifier = plugin.and_then(Value::as_external).and_then(|external| match &external.source {
            // `forms({ strategy: 'class' })`
            Source::Call(call) => self.eval.callees(call).only()?.as_external()?.specifier().map(String::from),
            _ => external.specifier().map(String::from),
        });
        let code = plugin.and_then(|plugin| plugin.as_call().or(plugin.as_function()));
        self.found.add_plugin(code.map_or(self.file, |code| &code.file), specifier.as_deref());
    }

    fn theme(&mut self, theme: &Value) {
        let (sections, gaps) = self.eval.entries_of(theme).into_parts();
        gaps.iter().for_each(|_| self.add_plugin(None));
        for section in sections.iter().filter(|section| section.name != "extend") {
            let tables = self.eval.values(&section.value);
            self.keys(&section.name, "", tables, 0);
        }
    }

    /// `{ brand: { DEFAULT: …, dark: … } }` has the keys `brand` and `brand-dark`.
    fn keys(&mut self, section: &SmolStr, path: &str, values: Known<Value>, level: usize) {
        let mut is_open = !values.is_sure();
        for value in values.found() {
            if value.as_literal(Kind::Object).is_none() || level == MOST_LEVELS {
                // A palette may come from a package, and a section may be a function.
                is_open |= value.as_external().is_some() || level == 0;
                self.found.theme_keys.insert((section.clone(), path.into()));
                continue;
            }
            let entries = self.eval.entries_of(value);
            is_open |= !entries.is_sure();
            for entry in entries.found() {
                let parts = [path, entry.name.as_str()].into_iter().filter(|part| !matches!(*part, "" | "DEFAULT"));
                let inner = self.eval.values(&entry.value);
                self.keys(section, &parts.collect::<Vec<_>>().join("-"), inner, level + 1);
            }
        }
        if is_open {
            self.found.open_sections.insert(section.clone());
        }
    }
}
