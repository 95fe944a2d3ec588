//! The members of Sass and Less: variables, mixins, functions and placeholders.

mod auto_use;
mod checks;
mod completion;
mod describe;
mod matches;
mod neighbours;
mod rename;
mod search;
mod signature;
mod untracked_uses;
mod unused;

use std::sync::Arc;

use super::{
    Checks, Color, Completes, Completion, CountedDeclaration, Describes, Findings, HasColors, HasSignatures, Icon,
    ListsSymbols, MatchReader, Mention, Placed, Provider, Purpose, Refusal, Renames, Role, Signature, SymbolQuery,
    TracksUses, WorkspaceSymbol,
};
use crate::stylesheets::resolve::{Resolver, resolve};
use crate::stylesheets::{Member, MemberKind, Reference, Site, Usage, built_in, sites, ties};
use crate::syntax::sheet::SheetSyntax;
use crate::syntax::{Document, Language};
use crate::text::parallel::InParallel;
use crate::text::{Markdown, Span, TextEdit};
use crate::workspace::settings::{Answer, Code, ProviderName};
use crate::workspace::{Claim, FilePath, Gap, Known, Location, Snapshot};

pub struct Members;

fn icon(kind: MemberKind) -> Icon {
    match kind {
        MemberKind::Variable => Icon::Variable,
        MemberKind::Mixin => Icon::Method,
        MemberKind::Function => Icon::Function,
        MemberKind::Placeholder | MemberKind::Ruleset => Icon::Class,
        MemberKind::MapKey => Icon::Field,
    }
}

impl Provider for Members {
    const NAME: ProviderName = ProviderName::Members;
    const CAN_BE_UNCHECKED: bool = true;
    type MentionData = Reference;
    type Symbol = Member;

    fn reads(language: Language) -> bool {
        language.is_source() && language != Language::Sheet(SheetSyntax::Css)
    }

    fn rules_out(ws: &Snapshot, file: &FilePath, _: u32) -> bool {
        !sites::may_have_members(ws, file)
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, _: &Arc<Document>) -> Vec<Mention<Reference>> {
        let mention = |reference: &Reference| {
            let role = match reference.usage {
                Usage::Declaration => Role::Declaration,
                Usage::Use => Role::Use,
                Usage::Relay => Role::Relay,
            };
            Mention { span: reference.span, role, data: reference.clone() }
        };
        sites::of(ws, file).references.iter().map(mention).collect()
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<Reference>) -> Vec<Member> {
        let mut found = resolve(ws, file, &mention.data).ignoring_gaps();
        // A declaration is itself first, also where a later one overrides it.
        found.sort_by_key(|member| member.file != *file || member.span != mention.span);
        found
    }

    fn declarations(_: &Snapshot, _: &FilePath, members: &[Member]) -> Vec<Location> {
        members.iter().map(|member| member.file.at(member.span)).collect()
    }

    fn definitions(ws: &Snapshot, file: &FilePath, mention: &Mention<Reference>, members: &[Member]) -> Vec<Location> {
        let ours = members.iter().filter(|member| !neighbours::leads_to(ws, file, mention, member));
        ours.map(|member| member.file.at(member.span)).collect()
    }

    fn is_listed_by_neighbour(ws: &Snapshot, asked: Placed<'_, Self>, found: Placed<'_, Self>) -> bool {
        neighbours::is_listed(ws, asked, found)
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Known<FilePath> {
        search::files_spelling(ws, from, members)
    }

    fn may_name(mention: &Mention<Reference>, member: &Member) -> bool {
        mention.data.name.ends_with(member.name.as_str())
    }
}

impl Describes for Members {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<Reference>) -> Option<Markdown> {
        let members = Self::resolve(ws, file, mention);
        if let Some(member) = built_in::resolve(&Resolver::new(ws, file), &mention.data).filter(|_| members.is_empty())
        {
            return (!neighbours::knows_built_ins(ws, file)).then(|| describe::built_in(member));
        }
        (!neighbours::describes(ws, file, mention, &members))
            .then(|| describe::members(ws, file, &mention.data, &members))
    }
}

impl Completes for Members {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        completion::complete(ws, file, marker).unwrap_or_default()
    }
}

impl HasSignatures for Members {
    fn signature(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Signature> {
        signature::at(ws, file, offset)
    }
}

impl HasColors for Members {
    fn colors(ws: &Snapshot, file: &FilePath) -> Vec<Color> {
        let is_read = |it: &&Reference| {
            let has_sigil = it.site.is_bare() || matches!(it.site, Site::Qualified(_));
            it.usage == Usage::Use && it.kind == MemberKind::Variable && has_sigil
        };
        let color = |reference: &Reference| {
            let member = describe::only_one(ws, file, reference).filter(|it| !neighbours::is_loaded(ws, file, it))?;
            let value = describe::final_value(ws, &member)?;
            Color::parse(Span { start: reference.span.start - 1, ..reference.span }, &value)
        };
        sites::of(ws, file).references.iter().filter(is_read).filter_map(color).collect()
    }
}

impl Checks for Members {
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        checks::check(ws, file)
    }

    fn may_find_in_script(ws: &Snapshot, file: &FilePath, _: &str) -> bool {
        sites::may_have_members(ws, file)
    }
}

impl ListsSymbols for Members {
    fn symbols(ws: &Snapshot, query: &SymbolQuery) -> Vec<WorkspaceSymbol> {
        let in_file = |file: &FilePath| {
            let sites = sites::of(ws, file);
            let symbol = |declaration: &sites::Declaration| {
                let is_listed = declaration.is_global && declaration.kind != MemberKind::Ruleset;
                let is_wanted = is_listed && query.accepts(&format!("$@%.{}", declaration.name));
                let document = is_wanted.then(|| ws.document(file))??;
                let name =
                    format!("{}{}", declaration.kind.sigil(sites.is_less()), declaration.span.of(document.text()));
                Some(WorkspaceSymbol {
                    name,
                    kind: icon(declaration.kind),
                    location: file.at(declaration.span),
                    container: None,
                })
            };
            sites.declarations.iter().filter_map(symbol).collect::<Vec<_>>()
        };
        let is_ours = |file: &&FilePath| {
            let has_sheets = file.language().has_sheets() && Self::reads(file.language());
            has_sheets && !ws.neighbour_answers(Answer::LoadedMembers, file)
        };
        let files: Vec<FilePath> = ws.index_of_roots().files.iter().filter(is_ours).cloned().collect();
        files.par_flat_map(in_file)
    }
}

impl TracksUses for Members {
    fn name_of(member: &Member) -> Option<&str> {
        Some(&member.name)
    }

    fn match_reader<'a>(
        ws: &'a Snapshot,
        from: &'a FilePath,
        members: &'a [Member],
        claim: Claim,
    ) -> Option<Box<dyn MatchReader + 'a>> {
        Some(Box::new(matches::MemberReader::new(ws, from, members, claim)))
    }

    fn untracked_uses(ws: &Snapshot, from: &FilePath, members: &[Member], _: Claim) -> Vec<Gap> {
        let mut gaps = untracked_uses::find(ws, from, members);
        gaps.extend(members.iter().any(|it| it.is_global).then(|| unused::given_to_packages(ws, from)).flatten());
        gaps
    }

    fn counted_declarations(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<CountedDeclaration<Member>> {
        if purpose == Purpose::Unused(Code::UnusedMember) { unused::candidates(ws, file) } else { Vec::new() }
    }
}

impl Renames for Members {
    fn name_to_rename(ws: &Snapshot, file: &FilePath, mention: &Mention<Reference>) -> Option<String> {
        // A key is data, which any code may put together or loop over.
        let is_ours =
            mention.data.kind != MemberKind::MapKey && !resolve(ws, file, &mention.data).ignoring_gaps().is_empty();
        ws.document(file).filter(|_| is_ours).map(|document| mention.span.of(document.text()).to_owned())
    }

    fn built_on(ws: &Snapshot, _: &FilePath, member: &Member) -> Vec<Member> {
        ties::namesakes(ws, member)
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
        rename::new_name(ws, &origin.data, members, typed)
    }

    fn rename_edits(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<Reference>,
        members: &[Member],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal> {
        rename::edit(ws, file, &mention.data, members, name).map(|edit| vec![edit])
    }
}
