use super::ask_providers;
use super::occurrences::{self, Occurrence};
use crate::providers::{CountedDeclaration, HasLenses, Lens, LensAction, Purpose, TracksUses};
use crate::workspace::{FilePath, Snapshot};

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
    let occurrences = occurrences::of_declarations::<P>(ws, file, &declarations).ignoring_gaps();
    let counts = declarations.iter().zip(occurrences::by_declaration(&occurrences, &declarations));
    let lens = |(declaration, own): (&CountedDeclaration<_>, Vec<&Occurrence<P>>)| {
        let mut targets: Vec<_> = own.iter().filter(|it| it.is_reference()).map(|it| it.location()).collect();
        targets.dedup();
        let title = format!("{} reference{}", targets.len(), if targets.len() == 1 { "" } else { "s" });
        Lens { span: declaration.span, title, action: LensAction::ShowReferences, targets }
    };
    counts.map(lens).collect()
}
