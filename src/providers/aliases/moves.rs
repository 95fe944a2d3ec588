//! Rewrites the paths of stylesheets and assets that are about to move, and the paths in a sheet that is.

use super::{ImportMention, mentions};
use crate::project::{Flavor, Sources, files_below, is_relative, is_url, path_part, resolve, respelt};
use crate::semantics::Linker;
use crate::syntax::Language;
use crate::text::{Span, TextEdit, between_quotes};
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// A file or a folder, and where it goes.
pub type Move = (FilePath, FilePath);

/// A gap is a place that may name a moved file, and could not be rewritten.
pub fn edits(ws: &Snapshot, moves: &[Move]) -> Known<(FilePath, TextEdit)> {
    let Some((from, _)) = moves.first() else { return Known::default() };
    let files_of = |(old, _): &Move| if ws.is_folder(old) { files_below(ws, old) } else { vec![old.clone()] };
    let moved: Vec<FilePath> = moves.iter().flat_map(files_of).collect();
    let targets: Vec<FilePath> = moved.iter().filter(|file| is_ours(file)).cloned().collect();
    let (sheets, assets): (Vec<_>, Vec<_>) = targets.into_iter().partition(|file| file.language().has_sheets());
    let mut users = Sources.importers(ws, &sheets).map(|import| import.importer);
    // What is not followed there is looked at here.
    users.gaps.retain(|gap| !matches!(gap.why, Why::Unparsed | Why::Dependency));
    // Of a name that a URL may escape, only the extension is sure to be written.
    let names = sheets.iter().chain(&assets).map(|file| file.name());
    let names: Vec<&str> = names
        .map(|name| {
            if name.is_ascii() && !name.contains([' ', '(', ')']) {
                name
            } else {
                name.rsplit('.').next().unwrap_or(name)
            }
        })
        .collect();
    users.add(ws.search(from, &names, |language| language.is_source() || language == Language::Mdx));
    users.extend(moved.into_iter().filter(|file| file.language().has_sheets()));
    users.retain(|file| !file.is_in_dependency());
    users.sorted().then(|file| in_file(ws, &file, moves))
}

/// Scripts and JSON are TypeScript's to move, and components their own servers'.
fn is_ours(file: &FilePath) -> bool {
    matches!(file.language(), Language::Sheet(_) | Language::Other)
}

fn after(moves: &[Move], file: &FilePath) -> FilePath {
    let nearest = moves.iter().filter(|(old, _)| file.starts_with(old)).max_by_key(|(old, _)| old.as_os_str().len());
    nearest.map_or_else(
        || file.clone(),
        |(old, new)| if file == old { new.clone() } else { new.join(file.relative_to(old)) },
    )
}

fn in_file(ws: &Snapshot, file: &FilePath, moves: &[Move]) -> Known<(FilePath, TextEdit)> {
    let Some(document) = ws.document(file).filter(|document| document.exceeded().is_none()) else {
        return Known::gap(file.at(Span::default()), Why::Unreadable);
    };
    let text = document.text();
    let read = mentions::paths(&document).into_iter().filter_map(|mention| match mention.data {
        ImportMention::Path { flavor, .. } => Some((mention.span, flavor)),
        _ => None,
    });
    let mut paths: Vec<(Span, Flavor)> = read.collect();
    // `<link href>`, `new URL('./a.png', import.meta.url)`, an import in MDX and their like.
    let attributes = document.markup().elements.iter().flat_map(|element| &element.attributes);
    let links = attributes.filter(|it| matches!(it.name.of(text), "href" | "src" | "poster" | "xlink:href"));
    let links = links.filter_map(|it| it.value.as_ref().filter(|value| value.holes.is_empty())).map(|value| value.span);
    let sets = document.markup().elements.iter().filter_map(|element| element.literal(text, "srcset"));
    let in_sets = sets.flat_map(|set| set.of(text).split(',').filter_map(|entry| entry.split_whitespace().next()));
    let strings = between_quotes(text)
        .filter(|it| it.contains('/') && it.contains('.') && !it.contains(['(', '*', '{', '<', ',']));
    let others = links.chain(in_sets.chain(strings).map(|path| Span::locate(text, path)));
    for span in others.filter(|span| !document.comments().any(|comment| comment.contains(*span))) {
        if !paths.iter().any(|(known, _)| known.meets(span)) && !is_url(span.of(text)) {
            let is_plain = is_relative(span.of(text))
                || file.language() != Language::Mdx && !matches!(file.language(), Language::Script(_));
            paths.push((span, if is_plain { Flavor::Url } else { Flavor::Script }));
        }
    }
    let new_file = after(moves, file);
    let rewrite = |(span, flavor): (Span, Flavor)| {
        let (specifier, is_script) = (span.of(text), flavor == Flavor::Script);
        let resolution = resolve(ws, file, specifier, flavor);
        let target = resolution.files.first().filter(|target| is_ours(target))?;
        let new_target = after(moves, target);
        // TypeScript rewrites the relative imports of a script that moves.
        if new_target == *target && (new_file == *file || is_script) {
            return None;
        }
        let written = Span::locate(text, path_part(specifier));
        let path = respelt(ws, written.of(text), flavor, [file, &new_file], [target, &new_target]);
        Some(match path.filter(|path| !path.contains(['\'', '"', '`', '\\', '\n'])) {
            Some(path) if path == written.of(text) => Known::default(),
            Some(path) => Known::one((file.clone(), TextEdit::replace(written, path))),
            None => Gap::new(file.at(span), Why::Elsewhere("no path of this kind leads to the new place")).into(),
        })
    };
    paths.into_iter().filter_map(rewrite).collect()
}
