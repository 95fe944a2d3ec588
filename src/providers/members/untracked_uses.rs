//! The places that may mean a member, and do not lead to it.

use super::search::files_spelling;
use crate::project::build::Tool;
use crate::stylesheets::loads::LoadRule;
use crate::stylesheets::module::Module;
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{Member, MemberKind, Reference, Site, Usage, normalized, sites};
use crate::syntax::Language;
use crate::syntax::sheet::{Item, ItemKind, TokenKind};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

/// What is being renamed: some namesakes, of one kind and one language.
struct Subject<'a> {
    ws: &'a Snapshot,
    kind: MemberKind,
    name: &'a str,
    is_less: bool,
    is_global: bool,
    /// The blocks in which the locals among them hold.
    scopes: Vec<Location>,
    /// Whether any string with its name may come to mean it, as with `@@name` and `get-function($name)`.
    is_looked_up: bool,
    /// Whether a key of any map may, as with `pad($options...)` and `load-css('skin', $with: $options)`.
    is_set_by_map: bool,
}

pub fn find(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Vec<Gap> {
    let Some(first) = members.first() else { return Vec::new() };
    let (kind, is_less) = (first.kind, sites::of(ws, &first.file).is_less());
    let is_global = members.iter().any(|member| member.is_global);
    let subject = Subject {
        ws,
        kind,
        name: &first.name,
        is_less,
        is_global,
        scopes: members.iter().filter_map(|member| scope_of(ws, member)).collect(),
        is_looked_up: (is_global || is_less) && is_looked_up_by_value(ws, from, kind, is_less),
        is_set_by_map: members.iter().any(|it| gets_spread_arguments(ws, it) || is_configured_by_value(ws, it)),
    };
    let mut gaps = Vec::new();
    for file in &files_spelling(ws, from, members).found {
        let sites = sites::of(ws, file);
        if sites.syntax.is_none() || sites.is_less() == is_less {
            gaps.extend_from_slice(&sites.gaps);
            gaps.extend(subject.unresolved_references(file));
            gaps.extend(subject.unexplained_spellings(file));
        }
    }
    gaps.extend(subject.computed_names(from));
    if is_global {
        gaps.extend(by_reflection(ws, from, members));
        gaps.extend(members.iter().filter_map(|member| with_suffix(ws, member)));
    }
    if is_global && kind == MemberKind::Variable {
        gaps.extend(subject.configs_that_may_set_it(from));
        // `$primary: teal; @import 'bootstrap';` sets a variable of that package, also if it is not installed.
        let globals = members.iter().filter(|member| member.is_global);
        gaps.extend(globals.flat_map(|member| Resolver::new(ws, &member.file).unresolved_imports()));
    }
    gaps
}

impl Subject<'_> {
    fn unresolved_references(&self, file: &FilePath) -> Vec<Gap> {
        let (resolver, sites) = (Resolver::new(self.ws, file), sites::of(self.ws, file));
        let may_mean_it = |reference: &&Reference| {
            let found = || resolver.resolve(reference).found;
            match &reference.site {
                Site::Local(_) => false,
                Site::Unread => true,
                // A mixin may pass its keywords on, as `$args...` does.
                Site::Keyword(callee) => {
                    !self.is_global && found().is_empty() && is_own_call(&resolver, &sites, *callee)
                }
                // A local `!default` keeps the value of a global, which may be that of an importer that is not known.
                Site::Global if reference.also == Some(reference.span) => {
                    self.is_global
                        && !self.is_less
                        && found().len() == 1
                        && resolver.hosts().is_empty()
                        && file.name().starts_with('_')
                }
                // A mixin of Less may take the name from any caller.
                _ => (self.is_global || self.is_less && sites.is_in_callable(reference.scope)) && found().is_empty(),
            }
        };
        let alike = sites.references.iter().filter(|it| it.kind == self.kind && it.name == self.name);
        alike.filter(may_mean_it).map(|reference| Gap::new(file.at(reference.span), Why::Unexplained)).collect()
    }

    fn unexplained_spellings(&self, file: &FilePath) -> Vec<Gap> {
        let (Some(document), sites) = (self.ws.document(file), sites::of(self.ws, file)) else { return Vec::new() };
        let text = document.text();
        let sigils: &[&str] = match (self.kind, self.is_less) {
            (MemberKind::Mixin, true) => &[".", "#"],
            (MemberKind::Mixin | MemberKind::Function, false) => &[],
            (kind, is_less) => &[kind.sigil(is_less)],
        };
        let is_unexplained = |span: &Span| {
            let Some(sheet) = document.sheets().iter().find(|it| it.syntax.has_members() && it.span.contains(*span))
            else {
                return false;
            };
            let is_ours = |reference: &Reference| reference.kind != MemberKind::MapKey;
            if sites.reference_at(*span).is_some_and(is_ours) || document.comments().any(|it| it.contains(*span)) {
                return false;
            }
            let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
            let holds_value = |item: &Item| {
                let has_arguments = item.kind == ItemKind::Call
                    || self.is_less
                        && item.kind == ItemKind::Rule
                        && before[item.head.start.min(span.start) as usize..].contains('(');
                item.value.contains(*span) || has_arguments && item.head.contains(*span)
            };
            let is_data = || !before.ends_with(['$', '@']) && sheet.items.iter().any(holds_value);
            let is_key = after.trim_start_matches(['"', '\'', ' ']).starts_with(':');
            let is_in_scope =
                self.is_global || self.scopes.iter().any(|it| it.file == *file && it.span.contains(*span));
            // To Sass, the value of a custom property is plain text.
            let is_plain_text =
                |item: &Item| !self.is_less && item.value.contains(*span) && item.head.of(text).starts_with("--");
            let has_sigil = is_in_scope && sigils.iter().any(|sigil| before.ends_with(sigil));
            let has_sigil = has_sigil && !sheet.items.iter().any(is_plain_text) && !sites.plain_words.contains(span);
            has_sigil || (self.is_looked_up || self.is_set_by_map && is_key) && is_data()
        };
        let is_the_name = |word: &&str| if self.is_less { *word == self.name } else { normalized(word) == self.name };
        let spelt =
            words(text).flat_map(|word| word.split('$')).filter(is_the_name).map(|word| Span::locate(text, word));
        spelt.filter(is_unexplained).map(|span| Gap::new(file.at(span), Why::Unexplained)).collect()
    }

    /// `@extend %text-#{$size}` and `@{box-@{size}}`.
    fn computed_names(&self, from: &FilePath) -> Vec<Gap> {
        let sign = match self.kind {
            MemberKind::Placeholder => "#{",
            MemberKind::Variable if self.is_less => "@{",
            _ => return Vec::new(),
        };
        let mut gaps = Vec::new();
        for file in self.ws.candidates(from, &[sign], Language::has_sheets).found {
            let sites = sites::of(self.ws, &file);
            let fitting = sites.computed.iter().filter(|(kind, name, _)| *kind == self.kind && name.matches(self.name));
            gaps.extend(fitting.map(|(.., span)| Gap::new(file.at(*span), Why::ComputedKey)));
        }
        gaps
    }

    /// A config is not followed into the options of a compiler, so any spelling of the name there counts.
    fn configs_that_may_set_it(&self, from: &FilePath) -> Vec<Gap> {
        let signs = [&format!("${}", self.name), &format!("@{}", self.name), "modifyVars", "globalVars"];
        let configs = self.ws.search_files(from, &[self.name], |file| Tool::of(file.name()).is_some());
        let gap = |config: &FilePath| Gap::new(config.at(Span::default()), Why::Elsewhere("this config may set it"));
        self.ws.search_among(&configs, &signs).iter().map(gap).collect()
    }
}

fn scope_of(ws: &Snapshot, member: &Member) -> Option<Location> {
    let sites = sites::of(ws, &member.file);
    Some(member.file.at(sites.scopes[sites.declaration_at(member.span)?.scope].span))
}

/// Whether a parameter belongs to something that is called as `pad($options...)`.
fn gets_spread_arguments(ws: &Snapshot, parameter: &Member) -> bool {
    let sites = sites::of(ws, &parameter.file);
    let Some(owner) = sites.declarations.iter().find(|it| it.parameters.contains(&parameter.span)) else {
        return false;
    };
    let spreads = |file: &FilePath| {
        let (Some(document), calls) = (ws.document(file), sites::of(ws, file)) else { return false };
        let is_call =
            |it: &&Reference| it.usage == Usage::Use && it.kind == owner.kind && it.name.ends_with(&*owner.name);
        calls.references.iter().filter(is_call).any(|call| {
            let rest = &document.text()[call.span.end as usize..];
            // A name in quotes is that of `get-function()`, whose result may be called in any way.
            let is_value = call.site == Site::Unread || rest.starts_with(['"', '\'', ')', ',']);
            is_value || rest.split([';', '{']).next().is_some_and(|arguments| arguments.contains("..."))
        })
    };
    files_spelling(ws, &parameter.file, &[owner.member(&parameter.file)]).found.iter().any(spreads)
}

/// Whether a variable belongs to a module that `load-css` configures by a map that is not written out.
fn is_configured_by_value(ws: &Snapshot, variable: &Member) -> bool {
    let configures_it = |file: &FilePath| {
        let sites = sites::of(ws, file);
        let loads = sites.loads.iter().filter(|load| load.rule == LoadRule::Css && load.is_configured_by_value);
        let mut modules = loads.filter_map(|load| load.target(ws, file)).map(|target| Module::of(ws, &target));
        modules.any(|module| module.entries.iter().any(|entry| entry.member == *variable))
    };
    variable.is_global
        && ws.candidates(&variable.file, &["load-css"], Language::has_sheets).found.iter().any(configures_it)
}

/// Whether some sheet finds a member of this kind by a name that it is handed.
fn is_looked_up_by_value(ws: &Snapshot, from: &FilePath, kind: MemberKind, is_less: bool) -> bool {
    let signs: &[&str] = if is_less { &["@@"] } else { &["get-", "-exists", "call(", "load-css", "module-functions"] };
    let looks_up = |file: &FilePath| {
        let sites = sites::of(ws, file);
        sites.is_less() == is_less && sites.looked_up.contains(&kind)
    };
    ws.candidates(from, signs, Language::has_sheets).found.iter().any(looks_up)
}

/// `@content`, or a call of something that the project declares.
fn is_own_call(resolver: &Resolver<'_>, sites: &sites::FileSites, callee: Option<Span>) -> bool {
    callee.and_then(|callee| sites.reference_at(callee)).is_none_or(|call| {
        matches!(&*call.name, "call" | "apply")
            || call.kind == MemberKind::Mixin
            || !resolver.resolve(call).found.is_empty()
    })
}

/// `meta.module-variables('kit')` makes the names of a module its data.
fn by_reflection(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Option<Gap> {
    let function = match members[0].kind {
        MemberKind::Variable => "module-variables",
        MemberKind::Function => "module-functions",
        _ => "module-mixins",
    };
    ws.candidates(from, &[function], Language::has_sheets).found.iter().find_map(|file| {
        let span = sites::of(ws, file).references.iter().find(|reference| reference.name == function)?.span;
        let resolver = Resolver::new(ws, file);
        let mut modules = resolver.namespaces().into_iter().filter_map(|(_, load)| resolver.module_of(&load));
        let has_it = modules.any(|module| module.entries.iter().any(|entry| members.contains(&entry.member)));
        has_it.then(|| Gap::new(file.at(span), Why::ComputedKey))
    })
}

/// `%card { &-wide {} }` makes a placeholder whose name is not written.
fn with_suffix(ws: &Snapshot, member: &Member) -> Option<Gap> {
    let document = ws.document(&member.file).filter(|_| member.kind == MemberKind::Placeholder)?;
    let sheet = document.sheets().iter().find(|sheet| sheet.span.contains(member.span))?;
    let rule = sheet.items.iter().position(|item| item.head.contains(member.span))?;
    let has_suffix = |item: &Item| {
        let tokens: Vec<_> = sheet.tokens(document.text(), item.head).collect();
        tokens
            .windows(2)
            .any(|pair| pair[0].is(b'&') && pair[1].kind == TokenKind::Word && pair[0].span.end == pair[1].span.start)
    };
    let mut inner = sheet.items[rule + 1..sheet.items[rule].end].iter().filter(|item| item.kind == ItemKind::Rule);
    inner.any(has_suffix).then(|| Gap::new(member.file.at(member.span), Why::ComputedKey))
}
