//! The dependencies of a package.json: from a name to the package that is installed under it.

mod catalogs;
mod entries;

use std::sync::Arc;

use smol_str::SmolStr;

use super::{Completes, Completion, Describes, Icon, Mention, Provider, Role, mention_at, mentions};
use crate::project::manifest::{MANIFEST, Manifest};
use crate::project::{packages, plug_n_play};
use crate::syntax::{Document, Language};
use crate::text::{Markdown, Snippet, Span, names, one_line};
use crate::workspace::settings::ProviderName;
use crate::workspace::{FilePath, Known, Location, Snapshot};

pub struct Packages;

#[derive(Clone)]
pub struct Dependency {
    name: SmolStr,
    requirement: SmolStr,
    /// Whether the mention is a `catalog:` that stands for its version, and not its name.
    is_catalog: bool,
}

impl Provider for Packages {
    const NAME: ProviderName = ProviderName::Packages;
    type MentionData = Dependency;
    /// A package's real manifest, or an entry of a catalog.
    type Symbol = Location;

    fn reads(language: Language) -> bool {
        // A catalog is in YAML.
        matches!(language, Language::Json | Language::Other) || language.has_script()
    }

    fn rules_out(_: &Snapshot, file: &FilePath, _: u32) -> bool {
        !matches!(file.name(), MANIFEST | packages::PNPM_WORKSPACE)
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<Dependency>> {
        let entries = if file.name() == MANIFEST { entries::entries(document.text()) } else { Vec::new() };
        let mentions = |entries::DependencyEntry { span, name, requirement, requirement_span }| {
            let catalog = requirement.starts_with("catalog:").then_some((requirement_span, true));
            let data =
                move |is_catalog| Dependency { name: name.clone(), requirement: requirement.clone(), is_catalog };
            [(span, false)].into_iter().chain(catalog).map(move |(span, is_catalog)| Mention {
                span,
                role: Role::Use,
                data: data(is_catalog),
            })
        };
        entries.into_iter().chain(catalogs::entries(ws, file, document.text())).flat_map(mentions).collect()
    }

    fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<Dependency>) -> Vec<Location> {
        let Dependency { name, requirement, is_catalog } = &mention.data;
        Vec::from_iter(match is_catalog {
            true => packages::catalog_entry(ws, file, name, requirement).map(|(entry, _)| entry),
            false => mention.data.find(ws, file).map(|manifest| manifest.file().at(Span::default())),
        })
    }

    fn declarations(_: &Snapshot, _: &FilePath, places: &[Location]) -> Vec<Location> {
        places.to_vec()
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, _: &[Location]) -> Known<FilePath> {
        let manifests = ws.index(from).files.iter().filter(|file| file.name() == MANIFEST).cloned().collect();
        Known::new(manifests, Vec::from_iter(ws.cap(from)))
    }
}

impl Describes for Packages {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<Dependency>) -> Option<Markdown> {
        let Dependency { name, requirement, is_catalog } = &mention.data;
        if *is_catalog {
            let (entry, version) = packages::catalog_entry(ws, file, name, requirement)?;
            let mut shown = Markdown::new();
            shown.code(&one_line(&version)).text(" in ").code(&ws.display(&entry.file));
            return Some(shown);
        }
        (!name.is_empty()).then(|| mention.data.describe(ws, file))
    }
}

impl Completes for Packages {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        if file.language().has_script() {
            complete_in_script(ws, file, marker)
        } else {
            complete_in_manifest(ws, file, marker)
        }
        .unwrap_or_default()
    }
}

impl Dependency {
    fn find(&self, ws: &Snapshot, manifest: &FilePath) -> Option<Manifest> {
        let at = |folder: Option<FilePath>| Manifest::at(ws, &folder?);
        // Two catalogs may ask for two versions, so the copy of a package that uses the entry comes first.
        at(catalogs::installed_for_user(ws, manifest, &self.name, &self.requirement))
            .or_else(|| at(packages::required_locally(ws, manifest, &self.name, &self.requirement)))
            .or_else(|| at(packages::installed(ws, manifest, &self.name)))
            .or_else(|| at((!self.requirement.contains(':')).then(|| packages::member(ws, manifest, &self.name))?))
    }

    fn describe(&self, ws: &Snapshot, manifest: &FilePath) -> Markdown {
        let mut shown = Markdown::new();
        let Some(package) = self.find(ws, manifest) else {
            match plug_n_play::Map::of(ws, manifest).filter(|map| !map.is_readable()) {
                Some(map) => shown
                    .code(&self.name)
                    .text(" cannot be looked up, because weft-ls cannot read ")
                    .code(map.script.name()),
                None => shown.code(&self.name).text(" is not installed."),
            };
            return shown;
        };
        let license = package.get("license");
        let license = license.as_str().or(license.get("type").as_str());
        let license = license.or_else(|| package.get("licenses").items().first()?.get("type").as_str());
        shown.code(package.name().unwrap_or(&self.name));
        for (separator, fact) in [(" ", package.get("version").as_str()), (", ", license)] {
            fact.inspect(|fact| _ = shown.text(separator).text(&one_line(fact)));
        }
        package.get("description").as_str().inspect(|description| _ = shown.paragraph().text(&one_line(description)));
        shown
    }

    fn completion(self, manifest: &FilePath, span: Span) -> Completion {
        let manifest = manifest.clone();
        Completion::new(&self.name, Icon::Module, span).documented(move |ws| self.describe(ws, &manifest))
    }
}

fn complete_in_manifest(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let typed = mention_at::<Packages>(ws, file, marker.start).filter(|mention| !mention.data.is_catalog)?;
    let names_in = |folder: &FilePath| {
        let entries = ws.list(folder).into_iter().map(|(name, _)| name);
        entries.filter(|name| !name.starts_with('.') && ws.is_folder(&folder.join(name.as_str()))).collect::<Vec<_>>()
    };
    let mut installed = Vec::new();
    for store in packages::stores(ws, file).iter() {
        for name in names_in(store) {
            if name.starts_with('@') {
                installed.extend(
                    names_in(&store.join(name.as_str())).iter().map(|inner| SmolStr::from(format!("{name}/{inner}"))),
                );
            } else {
                installed.push(name);
            }
        }
    }
    let listed = mentions::<Packages>(ws, file);
    let complete = |name: SmolStr| {
        // A name may stand in two sections, but seldom does.
        let rank = u16::from(listed.iter().any(|mention| mention.data.name == name));
        Completion {
            rank,
            ..Dependency { name, requirement: SmolStr::default(), is_catalog: false }.completion(file, typed.span)
        }
    };
    Some(installed.into_iter().map(complete).collect())
}

/// After `x.dependencies.`, or in `x.dependencies['']`.
fn complete_in_script(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let document = ws.may_hold(file, &["dependencies"]).then(|| ws.document(file))??;
    let mut accesses =
        document.script().nodes().filter(|node| node.span().contains(marker)).filter_map(|node| node.as_access());
    let (object, key) = accesses.find(|(_, key)| key.span().contains(marker) && key.name().is_some())?;
    object.as_member().filter(|(_, name)| name == "dependencies")?;
    let manifest = Manifest::nearest(ws, file)?;
    let between = Span::empty(object.wrapped().span().end).to(Span::empty(key.span().start)).of(document.text());
    let dot = between.rfind('.').map(|dot| Span::locate(document.text(), &between[dot..]));
    let declared = ["dependencies", "devDependencies"].iter().flat_map(|section| manifest.get(section).members());
    let complete = |name: &SmolStr, requirement: Option<&str>| {
        let item =
            Dependency { name: name.clone(), requirement: requirement.unwrap_or_default().into(), is_catalog: false }
                .completion(&manifest.file(), key.name_span());
        match dot {
            // `a.b-c` would be a subtraction.
            Some(dot) if !names::is_identifier(name) => {
                let optional = if between.contains('?') { "." } else { "" };
                let text = Snippet::new().text(&format!("{optional}[{}]", serde_json::Value::from(name.as_str())));
                Completion { span: dot.to(key.span()), text, filter: Some(format!(".{name}")), ..item }
            }
            _ => item,
        }
    };
    Some(declared.map(|entry| complete(&entry.key, entry.value.as_str())).collect())
}
