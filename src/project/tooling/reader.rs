//! Asks a config for its options.

use super::linker::ConfigLinker;
use super::{ImportFacts, ModuleRules, StyleFacts, Tool};
use crate::project::alias::{AliasTable, BrokenConfig, Reach};
use crate::project::served::Mount;
use crate::semantics::{Eval, Expr, Key, ObjectPart, Text, Value};
use crate::syntax::script::{Kind, Node, Script};
use crate::text::Span;
use crate::text::limits::EVALUATION_STEPS;
use crate::workspace::{FilePath, Known, Snapshot};

pub struct Config {
    pub tool: &'static Tool,
    pub root: Expr,
    /// Where the tool runs.
    pub folder: FilePath,
}

/// What a tool's file works with, and what it has found so far.
pub struct ConfigReader<'a> {
    pub config: &'a Config,
    pub eval: Eval<'a>,
    /// What Vite's `/src` counts from.
    pub root: FilePath,
    /// The files that the next aliases are for.
    pub reach: Reach,
    /// What stands before the number of a group in a replacement.
    pub group_mark: char,
    pub table: AliasTable,
    pub imports: ImportFacts,
    pub styles: StyleFacts,
    pub has_read_convention: bool,
}

pub fn read_imports(ws: &Snapshot, config: &Config) -> ImportFacts {
    let linker = ConfigLinker { config: &config.root };
    let ConfigReader { eval, mut table, imports, .. } = ConfigReader::run(ws, config, &linker, config.tool.imports);
    let broken = |span, cause: String| BrokenConfig { file: config.root.file.clone(), span, cause };
    if let Some(span) = syntax_error(config.root.node().script()) {
        table.broken.push(broken(span, "it has a syntax error".into()));
    } else if eval.is_exhausted() {
        table.broken.push(broken(Span::default(), format!("reading it takes more than {EVALUATION_STEPS} steps")));
    }
    table.aliases.iter_mut().for_each(|alias| alias.is_sure &= table.broken.is_empty());
    ImportFacts { table: table.into(), ..imports }
}

pub fn read_styles(ws: &Snapshot, config: &Config) -> StyleFacts {
    let linker = ConfigLinker { config: &config.root };
    let ConfigReader { eval, mut styles, has_read_convention, .. } =
        ConfigReader::run(ws, config, &linker, config.tool.styles);
    // A function may set the convention where it is not looked for, as Next's `webpack(config)` does.
    let text = config.root.node().text().to_ascii_lowercase();
    let sets_it_unseen =
        !has_read_convention && ["localsconvention", "camelcase"].iter().any(|word| text.contains(word));
    if !styles.modules.is_empty() && sets_it_unseen {
        styles.modules.push(ModuleRules::with_conventions(Vec::new()));
    } else if !styles.modules.is_empty() && (eval.is_exhausted() || syntax_error(config.root.node().script()).is_some())
    {
        styles.modules.push(ModuleRules::unknown());
    }
    styles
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

impl<'a> ConfigReader<'a> {
    fn run(
        ws: &'a Snapshot,
        config: &'a Config,
        linker: &'a ConfigLinker<'_>,
        read: Option<super::tools::Read>,
    ) -> Self {
        let mut reader = Self {
            config,
            eval: Eval::new(ws, linker).for_config(&config.folder),
            root: config.folder.clone(),
            reach: Reach::All,
            group_mark: '$',
            table: AliasTable::default(),
            imports: ImportFacts::default(),
            styles: StyleFacts::default(),
            has_read_convention: false,
        };
        let options = reader.builds();
        read.inspect(|read| read(&mut reader, &options));
        reader
    }

    /// The options of each build: a config may be a list, or a function that returns one.
    fn builds(&mut self) -> Vec<Value> {
        let exported = self.eval.export(&self.config.root.file, &[Key::named("default")], None);
        let options = self.each_of(exported).then(|value| match value.as_function() {
            Some(function) => self.eval.results(function, &[]),
            None => Known::one(value),
        });
        self.each_of(options).ignoring_gaps()
    }

    /// The values of the items of lists. Any other value is a list of one.
    pub fn each_of(&mut self, values: Known<Value>) -> Known<Value> {
        let mut each = values.then(|value| match value.is_list() {
            true => self.eval.items_of(&value).then(|item| self.eval.values(&item)),
            false => Known::one(value),
        });
        each.retain(|value| !matches!(value, Value::Nothing));
        each
    }

    /// The values at a dotted path of the options. A `*` in it is any key.
    pub fn at(&mut self, options: &[Value], path: &str) -> Known<Value> {
        let keys: Vec<Key> =
            path.split('.').map(|name| if name == "*" { Key::any() } else { Key::named(name) }).collect();
        options.iter().map(|options| self.eval.members(options, &keys)).collect()
    }

    /// Like [`Self::at`], for an option whose default matters: it is `Nothing` only if it is surely not set.
    pub fn option(&mut self, options: &[Value], path: &str) -> Known<Value> {
        let mut known = Known::all(options.to_vec());
        if options.is_empty() {
            known.add(self.config.root.gap(crate::workspace::Why::RunTime));
        }
        for name in path.split('.') {
            known = known.then(|holder| {
                let parts =
                    if matches!(holder, Value::Text(_)) { Known::default() } else { self.eval.parts_of(&holder) };
                let mut own = parts.then(|part| match part {
                    ObjectPart::Entry(entry) if entry.name == name => self.eval.values(&entry.value),
                    ObjectPart::Entry(_) => Known::default(),
                    ObjectPart::Whole(whole) => whole.as_gap(),
                });
                if own.found().is_empty() {
                    own.push(Value::Nothing);
                }
                own
            });
        }
        known
    }

    /// The first argument of each call of a plugin, which goes by its function's name or by its package's.
    pub fn plugin_options(&mut self, names: &[&str]) -> Vec<Value> {
        let is_plugin = |call: &Node<'_>| {
            let required = || Some(call.callee()?.as_module_request()?.specifier);
            let imported = || Some(call.callee()?.binding()?.imported_from()?.0);
            let package = || required().or_else(imported)?.string_value();
            [call.callee_name(), package()].iter().flatten().any(|name| names.contains(&&**name))
        };
        let root = &self.config.root;
        let calls = root.node().script().nodes_of(Kind::CallExpression).filter(is_plugin);
        calls
            .filter_map(|call| call.arguments().next())
            .flat_map(|options| self.eval.values(&root.with(options)).ignoring_gaps())
            .collect()
    }

    pub fn text_at(&mut self, options: &[Value], path: &str) -> Option<String> {
        self.texts_at(options, path).into_iter().next()
    }

    pub fn each_at(&mut self, options: &[Value], path: &str) -> Known<Value> {
        let values = self.at(options, path);
        self.each_of(values)
    }

    /// Whether the option is written, even if its value cannot be determined.
    pub fn is_set(&mut self, options: &[Value], path: &str) -> bool {
        let (owners, name) = match path.rsplit_once('.') {
            Some((owner, name)) => (self.at(options, owner).ignoring_gaps(), name),
            None => (options.to_vec(), path),
        };
        owners.iter().any(|owner| self.eval.entries_of(owner).iter_ignoring_gaps().any(|entry| entry.name == name))
    }

    pub fn texts_at(&mut self, options: &[Value], path: &str) -> Vec<String> {
        self.each_at(options, path)
            .then(|value| self.eval.strings_of(&value))
            .map(|text| text.value.into())
            .ignoring_gaps()
    }

    pub fn text(&mut self, expr: &Expr) -> Option<Text> {
        self.eval.strings(expr).only()
    }

    /// Takes the folder that the site serves at its root, from an option or else by its usual name.
    pub fn add_public_folder(&mut self, options: &[Value], path: &str, usual: &str) {
        let folder = self.folder_at(options, path).unwrap_or_else(|| self.config.folder.join(usual));
        self.imports.served.push(Mount::public(folder));
    }

    pub fn folder_at(&mut self, options: &[Value], path: &str) -> Option<FilePath> {
        let value = self.each_at(options, path).ignoring_gaps().into_iter().next()?;
        Some(self.config.folder.join(&*self.eval.strings_of(&value).only()?.value))
    }
}
