//! The members of Sass and Less: variables, mixins, functions and placeholders.

mod completion;
mod describe;
mod loads;
mod neighbours;
mod rename;
mod scope;
mod sites;

use std::sync::Arc;

use rayon::prelude::*;
use smol_str::SmolStr;

use super::{
    Checks, Color, Completes, Completion, Describes, Diagnostic, Findings, HasColors, HasSignatures, Icon,
    ListsSymbols, Mention, Placed, Provider, Refusal, Renames, Role, Signature, SymbolQuery, TracksUses,
    WorkspaceSymbol, mentions,
};
use crate::syntax::sheet::SheetSyntax;
use crate::syntax::{Document, Language};
use crate::text::{Markdown, Span, TextEdit};
use crate::workspace::settings::{Answer, Code, ProviderName};
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

pub struct Members;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MemberKind {
    Variable,
    Mixin,
    Function,
    Placeholder,
}

#[derive(Clone)]
pub struct MemberMention {
    kind: MemberKind,
    /// Without its sign. In Sass, with `-` for each `_`.
    name: SmolStr,
    site: Site,
    is_less: bool,
}

/// Where a name is looked up.
#[derive(Clone, PartialEq, Eq)]
enum Site {
    /// A local or a parameter, by its first declaration.
    Local(Span),
    Global,
    /// `kit.$gap`
    Qualified(SmolStr),
    /// In the `with (…)` of a load, by its number.
    Configured(usize),
    /// After a load's `show` or `hide`.
    Listed(usize),
    /// `pad($gap: 2px)`, with the name of what is called.
    Keyword(Option<Span>),
    /// A plain word, as in `variable-exists(gap)`.
    Unread,
}

/// One declaration.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Member {
    file: FilePath,
    span: Span,
    kind: MemberKind,
    name: SmolStr,
    is_global: bool,
}

impl Member {
    fn new(file: &FilePath, declaration: &sites::Declaration) -> Self {
        let sites::Declaration { span, kind, is_global, .. } = *declaration;
        Self { file: file.clone(), span, kind, name: declaration.name.clone(), is_global }
    }
}

impl MemberKind {
    fn icon(self) -> Icon {
        match self {
            Self::Variable => Icon::Variable,
            Self::Mixin => Icon::Method,
            Self::Function => Icon::Function,
            Self::Placeholder => Icon::Class,
        }
    }
}

/// Sass takes `_` and `-` for one letter.
fn normalized(name: &str) -> SmolStr {
    if name.contains('_') { name.replace('_', "-").into() } else { name.into() }
}

impl Provider for Members {
    const NAME: ProviderName = ProviderName::Members;
    type MentionData = MemberMention;
    type Symbol = Member;

    fn reads(language: Language) -> bool {
        language.has_sheets() && language != Language::Sheet(SheetSyntax::Css)
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, _: &Arc<Document>) -> Vec<Mention<MemberMention>> {
        sites::of(ws, file).mentions.clone()
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<MemberMention>) -> Vec<Member> {
        let mut found = scope::resolve(ws, file, mention);
        // A declaration is itself first, also where a later one overrides it.
        found.sort_by_key(|member| member.file != *file || member.span != mention.span);
        found
    }

    fn declarations(_: &Snapshot, _: &FilePath, members: &[Member]) -> Vec<Location> {
        members.iter().map(|member| member.file.at(member.span)).collect()
    }

    fn definitions(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<MemberMention>,
        members: &[Member],
    ) -> Vec<Location> {
        let ours = members.iter().filter(|member| !neighbours::leads_to(ws, file, mention, member));
        ours.map(|member| member.file.at(member.span)).collect()
    }

    fn is_listed_by_neighbour(ws: &Snapshot, asked: Placed<'_, Self>, found: Placed<'_, Self>) -> bool {
        neighbours::is_listed(ws, asked, found)
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Known<FilePath> {
        files_spelling(ws, from, members)
    }

    fn may_name(mention: &Mention<MemberMention>, member: &Member) -> bool {
        mention.data.name.ends_with(member.name.as_str())
    }
}

/// The index cannot find a name that may have `_` for any `-`, and any prefix. So each sheet is read.
fn files_spelling(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Known<FilePath> {
    let own = Known::all(members.iter().map(|member| member.file.clone()).collect());
    let is_parameter = |member: &Member| {
        sites::of(ws, &member.file).declarations.iter().any(|it| it.parameters.contains(&member.span))
    };
    let Some(first) = members.iter().find(|member| member.is_global || is_parameter(member)) else { return own };
    let (index, name) = (ws.index(from), normalized(&first.name));
    let spells_it = |file: &FilePath| match ws.read(file)? {
        Ok(source) => source.text().replace('_', "-").contains(name.as_str()).then(|| Known::one(file.clone())),
        Err(limit) => Some(Known::gap(file.at(Span::default()), Why::Limit(limit))),
    };
    let each: Vec<_> =
        index.files.par_iter().filter(|file| Members::reads(file.language())).filter_map(spells_it).collect();
    let mut found = own.and(each.into_iter().collect()).sorted();
    found.gaps.extend(ws.cap(from));
    found
}

impl Describes for Members {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<MemberMention>) -> Option<Markdown> {
        let members = Self::resolve(ws, file, mention);
        (!neighbours::describes(ws, file, mention, &members)).then(|| describe::members(ws, &members))
    }
}

impl Completes for Members {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        completion::complete(ws, file, marker).unwrap_or_default()
    }
}

impl HasSignatures for Members {
    fn signature(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Signature> {
        let (callee, signature) = describe::signature(ws, file, offset)?;
        (!neighbours::is_loaded(ws, file, &callee)).then_some(signature)
    }
}

impl HasColors for Members {
    fn colors(ws: &Snapshot, file: &FilePath) -> Vec<Color> {
        let is_read = |it: &&Mention<MemberMention>| {
            it.role == Role::Use
                && it.data.kind == MemberKind::Variable
                && matches!(it.data.site, Site::Global | Site::Local(_) | Site::Qualified(_))
        };
        let color = |mention: &Mention<MemberMention>| {
            let member = describe::only_one(ws, file, mention).filter(|it| !neighbours::is_loaded(ws, file, it))?;
            let value = describe::final_value(ws, &member)?;
            Color::parse(Span { start: mention.span.start - 1, ..mention.span }, &value)
        };
        mentions::<Self>(ws, file).iter().filter(is_read).filter_map(color).collect()
    }
}

impl Checks for Members {
    /// Only after a namespace: a bare name may come from an importer that is not known.
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        let check = |mention: &Mention<MemberMention>| {
            let MemberMention { kind, name, site: Site::Qualified(namespace), .. } = &mention.data else { return None };
            let module = scope::module_named(ws, file, namespace).filter(|module| !module.may_have_more)?;
            if !scope::resolve(ws, file, mention).is_empty() {
                return None;
            }
            let alike = || module.entries.iter().filter(|entry| entry.member.kind == *kind);
            let cause = if alike().any(|entry| entry.name == *name) { "is private to" } else { "is not a member of" };
            let message = format!("`{}{name}` {cause} `{namespace}`.", completion::kind_sigil(*kind, false));
            let known = alike().filter(|entry| entry.is_public()).map(|entry| entry.name.as_str());
            let respell = |name: &str| Some(vec![TextEdit::replace(mention.span, name)]);
            Some(Diagnostic::new(Code::UnknownMember, mention.span, message).suggest(file, name, known, respell))
        };
        mentions::<Self>(ws, file).iter().filter_map(check).collect::<Vec<_>>().into()
    }
}

impl ListsSymbols for Members {
    fn symbols(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
        let in_file = |file: &FilePath| {
            let sites = sites::of(ws, file);
            let symbol = |declaration: &sites::Declaration| {
                let document = ws
                    .document(file)
                    .filter(|_| declaration.is_global && query.accepts(&format!("$@%.{}", declaration.name)))?;
                let is_less = document.sheets().iter().any(|sheet| sheet.syntax == SheetSyntax::Less);
                let name = format!(
                    "{}{}",
                    completion::kind_sigil(declaration.kind, is_less),
                    declaration.span.of(document.text())
                );
                Some(WorkspaceSymbol {
                    name,
                    kind: declaration.kind.icon(),
                    location: file.at(declaration.span),
                    container: None,
                })
            };
            sites.declarations.iter().filter_map(symbol).collect::<Vec<_>>()
        };
        let index = ws.index_of_roots();
        index
            .files
            .par_iter()
            .filter(|file| Self::reads(file.language()) && !ws.neighbour_answers(Answer::LoadedMembers, file))
            .flat_map_iter(in_file)
            .collect()
    }
}

impl TracksUses for Members {
    const UNIT: &'static str = "sheet";

    fn name_of(member: &Member) -> Option<&str> {
        Some(&member.name)
    }

    fn untracked_uses(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Vec<Gap> {
        rename::untracked_uses(ws, from, members)
    }
}

impl Renames for Members {
    fn name_to_rename(ws: &Snapshot, file: &FilePath, mention: &Mention<MemberMention>) -> Option<String> {
        let is_ours = !scope::resolve(ws, file, mention).is_empty();
        ws.document(file).filter(|_| is_ours).map(|document| mention.span.of(document.text()).to_owned())
    }

    fn built_on(ws: &Snapshot, member: &Member) -> Vec<Member> {
        scope::namesakes(ws, member)
    }

    fn is_tied(renamed: &Member, other: &Member) -> bool {
        renamed.kind == other.kind
    }

    fn new_name(
        ws: &Snapshot,
        (_, origin): Placed<'_, Self>,
        members: &[Member],
        typed: &str,
    ) -> Result<String, Refusal> {
        rename::new_name(ws, origin, members, typed)
    }

    fn rename_edits(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<MemberMention>,
        members: &[Member],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal> {
        rename::edit(ws, file, mention, members, name).map(|edit| vec![edit])
    }
}
