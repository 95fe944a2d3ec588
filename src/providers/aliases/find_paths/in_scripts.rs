//! The paths in a script: its imports, and the strings that name files.

use super::{PathFinder, Presence, WrittenPath, looks_like_asset};
use crate::frameworks;
use crate::project::paths::PathRule;
use crate::project::tooling::is_config;
use crate::project::{Flavor, served};
use crate::syntax::Language;
use crate::syntax::script::{Field, Grammar, Kind, ModuleRequest, Node, Piece, RequestKind};
use crate::syntax::sheet::{Host, Sheet, SheetSyntax};
use crate::text::Span;
use crate::text::names::NamePattern;

/// The calls whose first argument is a glob or a folder, in Vite and webpack.
const GLOB_FUNCTIONS: [&str; 4] =
    ["import.meta.glob", "import.meta.globEager", "import.meta.webpackContext", "require.context"];

impl PathFinder<'_> {
    pub(super) fn module_requests(&mut self) {
        for request in self.document.script().module_requests() {
            let presence = if is_virtual_mock(&request) { Presence::Optional } else { Presence::Required };
            // MDX is often compiled in another project than the one that holds it.
            let presence = if self.file.language() == Language::Mdx { Presence::Unknown } else { presence };
            let path =
                WrittenPath::new(self.text, request.specifier.name_span(), PathRule::Import(Flavor::Script), presence);
            let specifier = request.specifier.string_value().unwrap_or_default().into();
            self.add(WrittenPath { specifier, is_seen_by_typescript: self.is_seen_by_typescript(&request), ..path });
        }
    }

    /// It does not look at `jest.mock()`, `require.resolve()`, MDX or a page, nor at `require()` in TypeScript.
    fn is_seen_by_typescript(&self, request: &ModuleRequest<'_>) -> bool {
        let is_read = match self.file.language() {
            Language::Script(_) => true,
            Language::Markup(dialect) => !dialect.is_page(),
            _ => false,
        };
        let is_plain_require = self.file.language() == Language::Script(Grammar::JavaScript)
            && request.holder.callee().is_some_and(|callee| callee.text() == "require");
        is_read
            && match request.kind {
                RequestKind::Static | RequestKind::Dynamic => true,
                RequestKind::Require => is_plain_require || request.holder.kind() == Kind::ImportRequireClause,
                RequestKind::Test => false,
            }
    }

    pub(super) fn script_strings(&mut self) {
        let is_config = is_config(self.file);
        for string in
            self.document.script().nodes().filter(|it| matches!(it.kind(), Kind::String | Kind::TemplateString))
        {
            if string.field() == Field::Key || string.template_tag().is_some() {
                continue;
            }
            for piece in string.pieces() {
                if let Piece::Text(span) = piece {
                    self.urls_in(span, PathRule::Served);
                }
            }
            match string.string_value() {
                Some(_) => self.plain_string(string, is_config),
                None => self.computed_string(string),
            }
        }
    }

    fn plain_string(&mut self, string: Node<'_>, is_config: bool) {
        let (span, written) = (string.name_span(), string.name_span().of(self.text));
        let sum = string.wrapped().parent().and_then(Node::as_binary).filter(|(_, operator, _)| *operator == "+");
        if let Some((left, _, _)) = sum {
            if left.unwrapped() == string {
                let is_loaded = is_given_to_loader(sum_around(string));
                self.add_fixed_start(
                    span,
                    &NamePattern::any(),
                    if is_loaded { PathRule::Beside } else { PathRule::Served },
                );
            } else if served::is_root_placeholder(left.text()) {
                self.after_site_root(span);
            }
        } else if is_glob_argument(string) {
            self.add_glob(span, PathRule::Beside);
        } else if follows_in_join(string, &["process.cwd()"]) {
            self.add_glob(span, PathRule::Config);
        } else if follows_in_join(string, &["__dirname", "import.meta.dirname"]) {
            self.add_glob(Span::locate(self.text, written.trim_start_matches('/')), PathRule::Beside);
        } else if is_module_url(string) && !matches!(written, "." | "./") || is_path_option(string) {
            self.add_unchecked(span, PathRule::Beside);
        } else if is_config && written.contains(char::is_whitespace) {
            self.additional_data(span);
        } else if is_config && (!written.starts_with('/') || is_alias_target(string)) {
            let key =
                string.ancestors().take_while(|it| matches!(it.kind(), Kind::Array | Kind::Pair)).find_map(key_of);
            self.config_path(span, key.as_deref());
        } else if looks_like_asset(written) {
            self.add_unchecked(span, PathRule::Served);
        }
    }

    fn computed_string(&mut self, template: Node<'_>) {
        let pieces: Vec<Piece<'_>> = template
            .pieces()
            .into_iter()
            .filter(|piece| !matches!(piece, Piece::Text(span) if span.is_empty()))
            .collect();
        let pattern = |piece: &Piece<'_>| match piece {
            Piece::Text(span) => NamePattern::exact(span.of(self.text)),
            Piece::Hole(_) => NamePattern::any(),
        };
        match &pieces[..] {
            [Piece::Hole(root), Piece::Text(rest)] if served::is_root_placeholder(root.text()) => {
                self.after_site_root(*rest)
            }
            [Piece::Text(fixed), rest @ ..] => {
                let computed = rest.iter().fold(NamePattern::exact(""), |all, piece| all.then(&pattern(piece)));
                // `/users/${id}` is a route, even if a folder has that name.
                let is_file = computed.pieces().next_back().is_some_and(|ending| ending.contains('.'));
                if is_given_to_loader(template) {
                    self.add_fixed_start(*fixed, &computed, PathRule::Beside);
                } else if is_file {
                    self.add_fixed_start(*fixed, &computed, PathRule::Served);
                }
            }
            _ => {}
        }
    }

    /// Reads the text that a config puts before each stylesheet.
    fn additional_data(&mut self, span: Span) {
        if let Ok(sheet) = Sheet::parse(self.text, span, SheetSyntax::Scss, Host::File) {
            self.loads_of(&sheet, Presence::Unknown);
        }
    }
}

/// `jest.mock(path, factory, { virtual: true })`
fn is_virtual_mock(request: &ModuleRequest<'_>) -> bool {
    let mut options = request.holder.arguments().filter_map(|argument| argument.property("virtual"));
    request.kind == RequestKind::Test && options.any(|value| value.kind() != Kind::False)
}

/// `new URL('./worker.js', import.meta.url)`
fn is_module_url(string: Node<'_>) -> bool {
    let Some(call) = string.passed_to() else { return false };
    call.callee_name().is_some_and(|name| name == "URL")
        && call.arguments().nth(1).is_some_and(|it| it.text() == "import.meta.url")
}

/// Whether a bundler resolves a computed path, as it does in `import()`, `require()` and `new URL()`.
fn is_given_to_loader(path: Node<'_>) -> bool {
    let callee = path.passed_to().and_then(Node::callee);
    callee.is_some_and(|callee| matches!(callee.text(), "import" | "require")) || is_module_url(path)
}

/// The whole of `'./icons/' + name + '.svg'`.
fn sum_around(part: Node<'_>) -> Node<'_> {
    let sums = part.ancestors().take_while(|outer| outer.as_binary().is_some());
    sums.last().unwrap_or(part)
}

/// The `'src'` of `path.resolve(__dirname, 'src')`.
fn follows_in_join(string: Node<'_>, folders: &[&str]) -> bool {
    let Some(call) = string.passed_to() else { return false };
    let mut arguments = call.arguments();
    let has_folder = arguments.next().is_some_and(|it| folders.contains(&it.text()));
    let is_join = call.callee_name().is_some_and(|name| name == "join" || name == "resolve");
    is_join && has_folder && arguments.next() == Some(string)
}

fn is_glob_argument(string: Node<'_>) -> bool {
    let argument = string.parent().and_then(|list| list.of_kind(Kind::Array)).unwrap_or(string);
    let call = argument.passed_to().filter(|call| call.arguments().next() == Some(argument));
    call.and_then(Node::callee).is_some_and(|callee| GLOB_FUNCTIONS.contains(&callee.text()))
}

/// `styleUrl: 'card.css'`, also in a list or in a table by theme.
fn is_path_option(string: Node<'_>) -> bool {
    let mut holders = string.ancestors().take_while(|it| matches!(it.kind(), Kind::Array | Kind::Object | Kind::Pair));
    holders.any(|holder| key_of(holder).is_some_and(|key| frameworks::path_options().any(|option| option == key)))
}

/// Vite's `alias: { '@': '/src' }` counts from the project. Elsewhere in a config, `'/docs'` is a route.
fn is_alias_target(string: Node<'_>) -> bool {
    string.ancestors().any(|holder| key_of(holder).is_some_and(|key| key == "alias"))
        && string.parent().and_then(key_of).is_none_or(|key| key != "find")
}

fn key_of(pair: Node<'_>) -> Option<std::borrow::Cow<'_, str>> {
    pair.of_kind(Kind::Pair)?.child(Field::Key)?.name()
}
