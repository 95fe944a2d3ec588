//! Imports that name many files at once, and so none: `import.meta.glob('./themes/*.css')`,
//! `require.context('./themes')` and ``import(`./themes/${name}.css`)``.

use std::sync::Arc;

use regex::Regex;

use crate::syntax::Language;
use crate::syntax::script::{Kind, Node, NodeId, Piece};
use crate::text::names::NamePattern;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Location, Snapshot};

/// Those that may load a file.
pub fn loading(ws: &Snapshot, target: &FilePath) -> Vec<Location> {
    let files = ws.memo(&ws.search_scope(target), files_with_patterns);
    let in_file = |(file, ids): &(FilePath, Arc<Vec<NodeId>>)| {
        let Some(document) = ws.document(file) else { return Vec::new() };
        let calls = ids.iter().map(|id| document.script().node(*id));
        let fits = |pattern: &NamePattern| pattern.matches(&target.with_slashes());
        calls.filter(|call| patterns(*call, file, target).iter().any(fits)).map(|call| file.at(call.span())).collect()
    };
    files.iter().flat_map(in_file).collect()
}

fn files_with_patterns(ws: &Snapshot, scope: &FilePath) -> Vec<(FilePath, Arc<Vec<NodeId>>)> {
    let calls_in = |ws: &Snapshot, file: &FilePath| -> Vec<NodeId> {
        let Some(document) = ws.document(file) else { return Vec::new() };
        // Any target shows whether a call is of the right kind.
        let is_pattern = |call: Node<'_>| {
            call.callee().is_some_and(|it| it.text() == "require.context") || !patterns(call, file, file).is_empty()
        };
        document.script().nodes_of(Kind::CallExpression).filter(|call| is_pattern(*call)).map(Node::id).collect()
    };
    // A comment for the bundler may stand before the template.
    let signs = [
        "meta.glob",
        "meta.globEager",
        "require.context",
        "import(`",
        "require(`",
        "import(\n",
        "require(\n",
        "import(\r",
        "import(/*",
        "import( ",
    ];
    ws.search(scope, &signs, Language::has_script).ignoring_gaps().par_flat_map(|file| {
        Some((file.clone(), ws.stable_memo(file, calls_in))).filter(|(_, calls)| !calls.is_empty())
    })
}

/// The whole paths that a call may load.
fn patterns(call: Node<'_>, file: &FilePath, target: &FilePath) -> Vec<NamePattern> {
    let (Some(callee), Some(first)) = (call.callee(), call.arguments().next()) else { return Vec::new() };
    let written = |string: Node<'_>| {
        let text = |piece| if let Piece::Text(span) = piece { span.of(string.script().text()) } else { "*" };
        string.pieces().into_iter().map(text).collect::<String>()
    };
    let globs = match callee.text() {
        "import" | "require" if first.kind() == Kind::TemplateString && first.string_value().is_none() => {
            vec![written(first)]
        }
        "import.meta.glob" | "import.meta.globEager" => {
            let strings = std::iter::once(first).chain(first.children()).filter(|it| it.string_value().is_some());
            strings.map(written).filter(|glob| !glob.starts_with('!')).collect()
        }
        "require.context" => {
            let may_pass = call.arguments().nth(2).is_none_or(|filter| may_match_ending(filter, target));
            Vec::from_iter(may_pass.then(|| format!("{}/*", written(first))))
        }
        _ => Vec::new(),
    };
    let whole = |glob: &String| match glob.split_once('/') {
        Some(("." | "..", _)) => file.folder().join(glob).with_slashes(),
        // From the root, or by an alias.
        Some((_, rest)) => format!("*/{rest}"),
        None => glob.clone(),
    };
    globs.iter().map(|glob| with_gaps(&whole(glob))).collect()
}

/// Wider than the glob: a wildcard or a choice stands for anything.
pub fn with_gaps(glob: &str) -> NamePattern {
    let glob = glob.replace("**/", "*");
    let mut pattern = NamePattern::exact("");
    let mut depth = 0_u32;
    for c in glob.chars() {
        depth += u32::from(matches!(c, '{' | '(' | '['));
        let is_wild = depth > 0 || matches!(c, '*' | '?' | '+');
        pattern =
            pattern.then(&if is_wild { NamePattern::any() } else { NamePattern::exact(c.encode_utf8(&mut [0; 4])) });
        depth = depth.saturating_sub(u32::from(matches!(c, '}' | ')' | ']')));
    }
    pattern
}

/// Whether the filter of `require.context` may let a file pass. The folders before its name are not known here.
fn may_match_ending(filter: Node<'_>, target: &FilePath) -> bool {
    let Some((pattern, _)) = filter.text().strip_prefix('/').and_then(|rest| rest.rsplit_once('/')) else {
        return true;
    };
    // Only the part from the last `\.` on is sure to be about the file's own name.
    let ending = pattern.rfind("\\.").map_or("", |dot| &pattern[dot..]);
    let has_alternatives = pattern[..pattern.len() - ending.len()].contains('|');
    has_alternatives || Regex::new(ending).map_or(true, |ending| ending.is_match(&target.name().to_lowercase()))
}
