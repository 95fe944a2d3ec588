//! A custom property is global, so every spelling of it in the project must be a mention or prose.

use super::declared::{Declared, is_telling};
use super::{Form, Variables};
use crate::providers::{Refusal, Role, mentions};
use crate::syntax::Language;
use crate::syntax::sheet::{escape_name, word_pattern};
use crate::text::Span;
use crate::text::names::{NamePattern, words};
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

pub fn untracked_uses(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<Gap> {
    let Known { found: mut files, mut gaps } =
        ws.search(from, &[name], |language| language.is_source() || language == Language::Json);
    files.extend(ws.search_unparsed(from, &[name]));
    files.extend(ws.search_files(from, &[name], |file| file.name().ends_with(".svg")));
    let declared = Declared::of(ws, from);
    let (mut first, mut is_read) = (None, false);
    for file in files.iter().chain(&declared.of_packages) {
        let (Some(document), mentions) = (ws.document(file), mentions::<Variables>(ws, file)) else { continue };
        let text = document.text();
        // `define:vars={{ columns }}` declares `--columns` without spelling it.
        let keys = mentions.iter().filter(|it| it.data.form == Form::Key && it.data.name == name);
        gaps.extend(keys.map(|key| Gap::new(file.at(key.span), Why::Elsewhere("this key of a script declares it"))));
        for span in words(text).filter(|word| *word == name).map(|word| Span::locate(text, word)) {
            let mention = mentions.iter().find(|mention| mention.span == span);
            let why = match mention {
                _ if document.comments().any(|comment| comment.contains(span)) => continue,
                _ if file.is_in_dependency() && !from.is_in_dependency() => Why::Dependency,
                Some(mention) if mention.data.context.of(text).starts_with("@theme") => Why::Generated,
                Some(mention) => {
                    is_read |= mention.role == Role::Use;
                    first = first.or((mention.role == Role::Declaration).then(|| file.at(span)));
                    continue;
                }
                None => Why::Unexplained,
            };
            gaps.push(Gap::new(file.at(span), why));
        }
    }
    gaps.extend(computed(ws, from, name).map(|place| Gap::new(place, Why::ComputedKey)));
    match first {
        None => {
            gaps.push(Gap::new(from.at(Span::default()), Why::Elsewhere("nothing here declares it, so a library may")))
        }
        Some(first) if !is_read => {
            gaps.push(Gap::new(first, Why::Elsewhere("nothing here reads it, so a library may")))
        }
        Some(_) => {}
    }
    gaps
}

/// Where a name that fits is put together: `--tone-#{$name}`, `--tone-${name}`, `'--tone-' + name`.
fn computed(ws: &Snapshot, from: &FilePath, name: &str) -> Option<Location> {
    let stems = name.match_indices('-').skip(1).map(|(at, _)| &name[..=at]);
    let needles: Vec<String> =
        stems.flat_map(|stem| ["${", "#{", "@{", "' +", "\" +", "{{"].map(|hole| format!("{stem}{hole}"))).collect();
    // `--${key}` is this name only if something spells the rest.
    let is_key_spelt = || {
        let key = name.trim_start_matches('-');
        let spells_it = |file: &FilePath| {
            let source = ws.read(file).and_then(Result::ok).unwrap_or_default();
            words(source.text()).any(|word| word == key)
        };
        ws.search(from, &[key], |language| language.is_source() || language == Language::Json)
            .found
            .iter()
            .any(spells_it)
    };
    ws.search(from, &needles, Language::is_source).found.iter().find_map(|file| {
        let document = ws.document(file)?;
        let text = document.text();
        let starts = needles.iter().flat_map(|needle| text.match_indices(needle.as_str())).map(|(at, _)| at);
        let mut starts = starts
            .filter(|at| !text[..*at].ends_with(|c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '}' | '&')));
        let fits = |at: &usize| {
            let rest = &text[*at..];
            let word = &rest[..rest.find([':', ')', ',', ';', '`', '\n']).unwrap_or(rest.len())];
            let pattern = match word.split_once(['\'', '"']) {
                Some((stem, _)) => word_pattern(&stem.replace("${", "#{")).then(&NamePattern::any()),
                None => word_pattern(&word.trim().replace("${", "#{").replace("{{", "#{").replace("}}", "}")),
            };
            pattern.matches(name) && (is_telling(&pattern) || is_key_spelt())
        };
        starts.find(fits).map(|at| file.at(Span::new(at, at + 2)))
    })
}

pub fn new_name(ws: &Snapshot, from: &FilePath, old: &str, typed: &str) -> Result<String, Refusal> {
    let name = if typed.starts_with("--") { typed.to_owned() } else { format!("--{typed}") };
    if name.len() <= 2 || escape_name(&name) != name {
        return Err(Refusal(format!(
            "`{typed}` is not the name of a custom property: use letters, digits, `-` and `_`."
        )));
    }
    let mut files = ws.search(from, &[&name], Language::is_source).found;
    files.extend_from_slice(&Declared::of(ws, from).of_packages);
    let taken = files.iter().filter(|_| name != old).find_map(|file| {
        mentions::<Variables>(ws, file)
            .iter()
            .find(|mention| mention.data.name == name)
            .map(|mention| file.at(mention.span))
    });
    match taken {
        Some(place) => Err(Refusal(format!("{}: `{name}` is taken.", ws.display_line(&place)))),
        None => Ok(name),
    }
}
