use super::ask_providers;
use super::occurrences::Occurrences;
use crate::providers::{Lens, LensAction, Provider, Purpose};
use crate::workspace::{FilePath, Snapshot};

pub fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    if !ws.configuration_of(file).settings.lenses.enable {
        return Vec::new();
    }
    let mut lenses = ask_providers!(ws, file, lenses_of(ws, file));
    lenses.sort_by_key(|lens: &Lens| lens.span);
    lenses
}

fn lenses_of<P: Provider>(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    let subjects = P::subjects(ws, file, Purpose::Lens);
    let occurrences = Occurrences::<P>::of_subjects(ws, file, &subjects);
    let counts = subjects.iter().zip(occurrences.by_subject(&subjects)).map(|(subject, own)| {
        let mut targets: Vec<_> =
            own.iter().filter(|occurrence| occurrence.is_reference()).map(|o| o.location()).collect();
        targets.dedup();
        let title = format!("{} reference{}", targets.len(), if targets.len() == 1 { "" } else { "s" });
        Lens { span: subject.span, title, action: LensAction::ShowReferences, targets }
    });
    counts.chain(P::lenses(ws, file)).collect()
}
