//! A variable, a mixin or a function that no stylesheet declares.

use super::search::is_named_somewhere;
use crate::project::Sources;
use crate::project::tooling::{Build, is_config};
use crate::providers::{Findings, Proof, Unchecked, text_search, typos};
use crate::semantics::Linker;
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{MemberKind, Reference, Site, Usage, built_in, sites};
use crate::text::TextEdit;
use crate::text::names::nearest;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

const MAY_COME_FROM_BUILD: Why =
    Why::Elsewhere("the build, or a stylesheet that imports this one, may declare the name");

pub fn check(ws: &Snapshot, file: &FilePath) -> Findings {
    let checker = Checker { ws, file, resolver: Resolver::new(ws, file) };
    let check = |reference: &Reference| match &reference.site {
        Site::Qualified(namespace) => checker.after_namespace(reference, namespace),
        Site::Global if reference.usage == Usage::Use => checker.bare_name(reference),
        _ => None,
    };
    sites::of(ws, file).references.iter().filter_map(check).collect()
}

struct Checker<'a> {
    ws: &'a Snapshot,
    file: &'a FilePath,
    resolver: Resolver<'a>,
}

impl Checker<'_> {
    fn after_namespace(&self, reference: &Reference, namespace: &str) -> Option<Findings> {
        let Reference { kind, name, span, .. } = reference;
        let module = self.resolver.module_of(&self.resolver.load_named(namespace)?)?;
        let known = Some(self.resolver.resolve(reference)).filter(|known| known.found().is_empty())?;
        let alike = || module.entries.iter().filter(|entry| entry.member.kind == *kind);
        let cause = if alike().any(|entry| entry.name == *name) { "is private to" } else { "is not a member of" };
        let message = format!("`{}{name}` {cause} `{namespace}`.", kind.sigil(false));
        let public: Vec<&str> = alike().filter(|entry| entry.is_public()).map(|entry| entry.name.as_str()).collect();
        let proof = Proof::new(Code::UnknownMember, *span, [name.as_str()], &known.gaps);
        Some(self.report(reference, proof, message, &public))
    }

    fn bare_name(&self, reference: &Reference) -> Option<Findings> {
        let Reference { kind, name, span, is_less, .. } = reference;
        // A function that Sass does not know is one of CSS.
        if !matches!(kind, MemberKind::Variable | MemberKind::Mixin) {
            return None;
        }
        // This comes first, as resolving a name may take a walk through all the importers of the file.
        if is_named_somewhere(self.ws, self.file, reference, Usage::Declaration) {
            return None;
        }
        let (found, mut gaps) = self.resolver.resolve(reference).into_parts();
        if !found.is_empty() || built_in::resolve(&self.resolver, reference).is_some() {
            return None;
        }
        let visible = self.resolver.visible(*kind);
        let sites = sites::of(self.ws, self.file);
        let locals =
            sites.declarations.iter().filter(|it| it.kind == *kind && !it.is_global).map(|it| it.name.as_str());
        let known: Vec<&str> = visible.iter().map(|entry| entry.name.as_str()).chain(locals).collect();
        gaps.extend(self.resolver.unresolved_uses());
        // In Less any rule can be called as a mixin, so only an obvious typo is reported.
        if *is_less && *kind == MemberKind::Mixin {
            let typo = self.obvious_typo(reference, &known)?;
            return Some(self.report(reference, Ok(typo), format!("Nothing declares the mixin `{name}`."), &known));
        }
        let in_config = text_search::first_place(self.ws, self.file, name, |place| is_config(&place.file));
        gaps.extend(in_config.map(|place| Gap::new(place, Why::Elsewhere("this config may declare the name"))));
        if !self.is_compiled_alone(reference, &known) {
            gaps.push(Gap::new(self.file.at(*span), MAY_COME_FROM_BUILD));
        }
        let proof = Proof::new(Code::UnknownMember, *span, [name.as_str()], &gaps);
        Some(self.report(reference, proof, format!("Nothing declares `{}{name}`.", kind.sigil(*is_less)), &known))
    }

    /// Whether no other text can be put before the stylesheet. A bundler may do that in a way that cannot be read,
    /// and Less takes variables from its command line, so a name must then also be near one that is declared.
    fn is_compiled_alone(&self, reference: &Reference, known: &[&str]) -> bool {
        let Self { ws, file, .. } = *self;
        // A plural or another number is likely to be a name of its own.
        let stem = |name: &str| name.replace(char::is_numeric, "").trim_end_matches('s').to_owned();
        let differs_in_letters = |meant: &&str| stem(meant) != stem(&reference.name);
        let is_near = nearest(&reference.name, known.iter().copied()).iter().any(differs_in_letters);
        let is_plain_build =
            !reference.is_less && !file.language().has_script() && Build::of(ws, file).tools.is_empty();
        let has_importer = || {
            let importers = Sources.importers(ws, std::slice::from_ref(file));
            !importers.is_sure() || importers.found().iter().any(|import| import.importer.language().has_sheets())
        };
        let is_tested =
            sites::of(ws, file).references.iter().any(|it| it.name == reference.name && it.site == Site::Unread);
        let is_partial = file.name().starts_with('_');
        if is_tested || is_partial {
            return false;
        }
        let is_likely_mistake = is_near || is_plain_build && !known.is_empty();
        is_likely_mistake && !has_importer()
    }

    fn obvious_typo(&self, reference: &Reference, known: &[&str]) -> Option<Proof> {
        let typo = typos::obvious(self.ws, &self.file.at(reference.span), &reference.name, known.iter().copied())?;
        (!typo.is_other_spelling).then(|| typo.proof(Code::UnknownMember))
    }

    fn report(
        &self,
        reference: &Reference,
        proof: Result<Proof, Unchecked>,
        message: String,
        known: &[&str],
    ) -> Findings {
        let Reference { name, span, .. } = reference;
        let proof = proof.or_else(|unchecked| self.obvious_typo(reference, known).ok_or(unchecked));
        let respell = |name: &str| Some(vec![TextEdit::replace(*span, name)]);
        proof.map(|proof| proof.report(message).suggest(self.file, name, known.iter().copied(), respell)).into()
    }
}
