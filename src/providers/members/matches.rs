//! Says what a place is that has the name of a member in its text, and is no reference to that member.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::search::{by_name_and_kind, files_spelling};
use crate::project::tooling::Tool;
use crate::providers::{MatchReader, Reading, TextMatch, text_search};
use crate::stylesheets::loads::LoadRule;
use crate::stylesheets::module::Module;
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{Member, MemberKind, Reference, Site, Usage, sites};
use crate::syntax::Language;
use crate::syntax::sheet::{Item, ItemKind, Sheet, Token, TokenKind};
use crate::text::Span;
use crate::workspace::{Claim, FilePath, Location, Snapshot, Why};

/// The options by which a config sets the variables of Less.
const SETS_VARIABLES: [&str; 2] = ["modifyVars", "globalVars"];

pub struct MemberReader<'a> {
    by_name: FxHashMap<&'a str, Vec<NamesakeReader<'a>>>,
}

impl<'a> MemberReader<'a> {
    pub fn new(ws: &'a Snapshot, from: &FilePath, members: &'a [Member], claim: Claim) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for namesakes in by_name_and_kind(members) {
            let name = members.iter().find(|member| **member == namesakes[0]).map_or("", |member| member.name.as_str());
            by_name.entry(name).or_default().extend(NamesakeReader::new(ws, from, &namesakes, claim));
        }
        Self { by_name }
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &NamesakeReader<'a>> {
        self.by_name.get(name).into_iter().flatten()
    }
}

impl MatchReader for MemberReader<'_> {
    fn read(&self, found: &TextMatch<'_>) -> Reading {
        self.named(found.name).map(|reader| reader.read(found)).fold(Reading::Harmless, Reading::or)
    }

    fn spellings(&self, name: &str) -> Vec<String> {
        let is_sass = self.named(name).any(|reader| !reader.is_less);
        std::iter::once(name.to_owned())
            .chain((is_sass && name.contains('-')).then(|| name.replace('-', "_")))
            .collect()
    }

    fn reads_assembled_names(&self) -> bool {
        self.by_name.values().flatten().any(|reader| reader.is_looked_up)
    }
}

/// It reads the matches for members of one name, one kind and one language.
struct NamesakeReader<'a> {
    ws: &'a Snapshot,
    claim: Claim,
    kind: MemberKind,
    is_less: bool,
    is_global: bool,
    /// A call in another file may name a parameter.
    is_parameter: bool,
    /// The blocks in which the locals among them hold.
    scopes: Vec<Location>,
    /// All the stylesheets that share their globals.
    modules: Vec<Arc<Module>>,
    /// Whether any string with the name may come to mean it, as with `@@name` and `get-function($name)`.
    is_looked_up: bool,
    /// Whether a key of any map may, as with `pad($options...)` and `load-css('skin', $with: $options)`.
    is_set_by_map: bool,
    /// Whether a key in any script or JSON file may, as some config has `modifyVars`.
    is_set_by_config: bool,
}

impl<'a> NamesakeReader<'a> {
    fn new(ws: &'a Snapshot, from: &FilePath, members: &[Member], claim: Claim) -> Option<Self> {
        let (kind, is_less) = members.first().map(|first| (first.kind, sites::of(ws, &first.file).is_less()))?;
        let globals = || members.iter().filter(|member| member.is_global);
        let is_global = globals().next().is_some();
        let is_in_config =
            |place: &Location| Tool::of(place.file.name()).is_some() || place.file.name().contains("config");
        Some(Self {
            ws,
            claim,
            kind,
            is_less,
            is_global,
            is_parameter: members.iter().any(|member| is_parameter(ws, member)),
            scopes: members.iter().filter_map(|member| scope_of(ws, member)).collect(),
            modules: globals().flat_map(|member| Resolver::new(ws, &member.file).shared_modules()).collect(),
            is_looked_up: (is_global || is_less) && is_looked_up_by_value(ws, from, kind, is_less),
            is_set_by_map: members.iter().any(|it| gets_spread_arguments(ws, it) || is_configured_by_value(ws, it)),
            is_set_by_config: is_less
                && is_global
                && kind == MemberKind::Variable
                && SETS_VARIABLES
                    .iter()
                    .any(|option| text_search::first_place(ws, from, option, is_in_config).is_some()),
        })
    }

    /// Whether the name is written as a member of its kind is.
    fn has_sigil(&self, found: &TextMatch<'_>) -> bool {
        match (self.kind, self.is_less) {
            (MemberKind::Mixin, true) => found.before().ends_with(['.', '#']),
            (MemberKind::Mixin, false) => found.before().trim_end().ends_with("@include"),
            (MemberKind::Function, _) => false,
            (kind, is_less) => found.before().ends_with(kind.sigil(is_less)),
        }
    }

    fn in_sheet(&self, found: &TextMatch<'_>, sheet: &Sheet) -> Reading {
        let (span, text, sites) = (found.span, found.text, sites::of(self.ws, found.file));
        let holds_value = |item: &Item| {
            let is_in_brackets = || {
                self.is_less && item.kind == ItemKind::Rule && found.before()[item.head.start as usize..].contains('(')
            };
            item.value.contains(span) || item.head.contains(span) && (item.kind == ItemKind::Call || is_in_brackets())
        };
        let is_data = || !found.before().ends_with(['$', '@']) && sheet.items.iter().any(holds_value);
        if found.assembled.is_some() {
            return Reading::doubt_if(sheet.items.iter().any(holds_value), Why::ComputedKey);
        }
        if let Some(reference) = sites.reference_at(span).filter(|it| it.kind != MemberKind::MapKey) {
            // The project's own references have been resolved. A package's stylesheet may use what its importer declares.
            let is_imported = self.modules.iter().any(|module| module.end_of(found.file).is_some());
            if found.file.is_in_dependency() && self.claim == Claim::Unused && reference.kind == self.kind {
                return Reading::Doubt(Why::Dependency);
            }
            let may_be_ours = reference.kind == self.kind && matches!(reference.site, Site::Global | Site::Unread);
            return Reading::doubt_if(found.file.is_in_dependency() && is_imported && may_be_ours, Why::Dependency);
        }
        let is_in_scope =
            self.is_global || self.scopes.iter().any(|it| it.file == *found.file && it.span.contains(span));
        // To Sass, a string and the value of a custom property are plain text.
        let is_plain_text = |item: &Item| {
            let is_in_string =
                || sheet.tokens(text, item.value).any(|it| it.kind == TokenKind::String && it.span.contains(span));
            !self.is_less && item.value.contains(span) && (item.head.of(text).starts_with("--") || is_in_string())
        };
        let is_written_as_member = is_in_scope && self.has_sigil(found) && !sites.plain_words.contains(&span);
        let is_key = found.after().trim_start_matches(['"', '\'', ' ']).starts_with(':');
        let is_reference = is_written_as_member && !sheet.items.iter().any(is_plain_text);
        let may_be_named_by_data = self.is_looked_up || self.is_set_by_map && is_key;
        let may_be_use = is_reference || may_be_named_by_data && is_data();
        Reading::doubt_if(may_be_use && !found.file.is_in_dependency(), Why::Unexplained)
    }

    fn outside_sheets(&self, found: &TextMatch<'_>) -> Reading {
        let is_key = found.after().trim_start_matches(['"', '\'', ' ']).starts_with(':');
        let is_in_config = Tool::of(found.file.name()).is_some();
        let is_data_file = matches!(found.file.language(), Language::Script(_) | Language::Json);
        let may_be_option = self.is_set_by_config && is_data_file && is_key;
        if may_be_option || is_in_config && self.has_sigil(found) {
            return Reading::Doubt(Why::Elsewhere("this config may set it"));
        }
        let may_be_sheet = match found.file.language() {
            _ if self.is_template_of_sheet(found.file) => true,
            Language::Other => {
                !found.is_in_markdown() && ["@use ", "@import "].iter().any(|it| found.text.contains(it))
            }
            // The styles of a component may be compiled in a language that they were not read in.
            Language::Script(_) => {
                found.document.is_some_and(|it| it.sheets().iter().any(|sheet| sheet.span.contains(found.span)))
            }
            _ => false,
        };
        let is_called = self.kind == MemberKind::Function
            && !matches!(found.file.language(), Language::Script(_))
            && found.after().starts_with('(');
        let is_less_class = self.kind == MemberKind::Mixin && self.is_less && !found.after().starts_with(['(', ';']);
        Reading::doubt_if(may_be_sheet && (self.has_sigil(found) && !is_less_class || is_called), Why::Unexplained)
    }

    /// Whether a server fills the file in before it is compiled, as with `main.scss.erb`.
    fn is_template_of_sheet(&self, file: &FilePath) -> bool {
        let own: &[&str] = if self.is_less { &["less"] } else { &["scss", "sass"] };
        file.name().split('.').skip(1).any(|extension| own.contains(&extension))
    }

    fn read(&self, found: &TextMatch<'_>) -> Reading {
        if found.assembled.is_some() && !self.is_looked_up {
            return Reading::Harmless;
        }
        let sheets = found.document.iter().flat_map(|document| document.sheets());
        let sheet = { sheets }.find(|sheet| sheet.syntax.has_members() && sheet.span.contains(found.span));
        let sites = sites::of(self.ws, found.file);
        match sheet.filter(|_| sites.syntax.is_some()) {
            Some(sheet) if sites.is_less() == self.is_less => self.in_sheet(found, sheet),
            None if (self.is_global || self.is_parameter) && found.assembled.is_none() => self.outside_sheets(found),
            _ => Reading::Harmless,
        }
    }
}

fn is_parameter(ws: &Snapshot, member: &Member) -> bool {
    sites::of(ws, &member.file).declaration_at(member.span).is_some_and(|declaration| declaration.is_parameter)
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
            let mut items = document.sheets().iter().flat_map(|sheet| sheet.items.iter().map(move |it| (sheet, it)));
            let Some((sheet, item)) = items.rfind(|(_, item)| item.span.contains(call.span)) else { return true };
            let rest =
                Span::empty(call.span.end).to(if item.value.contains(call.span) { item.value } else { item.head });
            let tokens: Vec<Token> = sheet.tokens(document.text(), rest).collect();
            // A name in quotes is that of `get-function()`, whose result may be called in any way.
            let is_value = call.site == Site::Unread || rest.of(document.text()).starts_with(['"', '\'', ')', ',']);
            is_value || tokens.windows(3).any(|run| run.iter().all(|token| token.is(b'.')))
        })
    };
    files_spelling(ws, &parameter.file, &[owner.member(&parameter.file)]).iter_ignoring_gaps().any(spreads)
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
        && ws.candidates(&variable.file, &["load-css"], Language::has_sheets).iter_ignoring_gaps().any(configures_it)
}

/// Whether some stylesheet finds a member of this kind by a name that it is handed.
fn is_looked_up_by_value(ws: &Snapshot, from: &FilePath, kind: MemberKind, is_less: bool) -> bool {
    let signs: &[&str] = if is_less { &["@@"] } else { &["get-", "-exists", "call(", "load-css", "module-functions"] };
    let looks_up = |file: &FilePath| {
        let sites = sites::of(ws, file);
        sites.is_less() == is_less && sites.looked_up.contains(&kind)
    };
    ws.candidates(from, signs, Language::has_sheets).iter_ignoring_gaps().any(looks_up)
}
