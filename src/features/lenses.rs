use super::occurrences::{self, Occurrence};
use super::{ask_providers, possible_uses};
use crate::providers::{CountedDeclaration, HasLenses, Lens, LensAction, Purpose, TracksUses};
use crate::workspace::{Claim, FilePath, Snapshot};

pub fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    if !ws.configuration_of(file).settings.lenses.enable {
        return Vec::new();
    }
    let mut lenses = ask_providers!(TracksUses, ws, file, counts(ws, file));
    lenses.extend(ask_providers!(HasLenses, ws, file, lenses_of(ws, file)));
    lenses.sort_by_key(|lens: &Lens| lens.span);
    lenses
}

fn lenses_of<P: HasLenses>(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    P::lenses(ws, file)
}

fn counts<P: TracksUses>(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    let declarations = P::counted_declarations(ws, file, Purpose::Lens);
    let (occurrences, mut gaps) = occurrences::of_declarations::<P>(ws, file, &declarations).into_parts();
    let counted: Vec<_> = declarations.iter().zip(occurrences::by_declaration(&occurrences, &declarations)).collect();
    let unreferenced = counted.iter().filter(|(_, own)| !own.iter().any(|it| it.is_reference()));
    let symbols = occurrences::symbols_of(unreferenced.map(|(declaration, _)| *declaration));
    if !symbols.is_empty() {
        gaps.extend(possible_uses::find_quickly::<P>(ws, file, &symbols));
    }
    let lens = |(declaration, own): (&CountedDeclaration<_>, Vec<&Occurrence<P>>)| {
        let mut targets: Vec<_> = own.iter().filter(|it| it.is_reference()).map(|it| it.location()).collect();
        targets.dedup();
        let mut names = declaration.symbols.iter().filter_map(P::name_of);
        let title = match targets.len() {
            // "0 references" invites deleting the rule, so the lens leads to the place that may use it.
            0 if let Some(gap) = names.find_map(|name| Claim::Unused.obstacle(name, &gaps)) => {
                targets.push(gap.at.clone());
                "may be in use".into()
            }
            1 => "1 reference".into(),
            count => format!("{count} references"),
        };
        Lens { span: declaration.span, title, action: LensAction::ShowReferences, targets }
    };
    counted.into_iter().map(lens).collect()
}
