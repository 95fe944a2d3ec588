//! Which components the tags of a template render.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Framework, declared_in, of_template};
use crate::project::manifest::Manifest;
use crate::project::{Flavor, resolve_file};
use crate::syntax::markup::{Dialect, Element, is_standard_tag, roots};
use crate::syntax::script::{Kind, Node};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::{NamePattern, camel_case, capitalize};
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

const VUE: Language = Language::Markup(Dialect::Vue);
/// Vue's own tags, which add no element that has a class of its own. All are as [`fold`] gives them.
const VUE_BUILT_INS: &str =
    "transition transitiongroup keepalive teleport suspense routerlink nuxtlink clientonly i18nt";
/// Tags that may render any component of the project.
const VUE_OUTLETS: &str = "component routerview nuxtpage nuxtlayout";
/// An icon's classes have one of these in them, whichever library it is from.
const ICON_WORDS: [&str; 6] = ["icon", "svg", "fa-", "lucide", "mdi", "material"];
/// How the tags and directives of Angular and of its Material start. Their classes start likewise.
const ANGULAR_STARTS: [&str; 8] = ["ng", "mat", "cdk", "router", "form", "i18n", "data-", "aria-"];
/// The standard properties that a directive's name could be taken for.
const PROPERTIES: &str = "innerHTML innerText textContent className tabIndex readOnly htmlFor maxLength minLength \
                          colSpan rowSpan scrollTop contentEditable queryParams http-equiv accept-charset";

/// A tag that renders components of the project.
pub struct Child {
    pub open_tag: Span,
    pub span: Span,
    /// The files that declare them. With none, it may be any, as `<component :is>` may.
    pub files: Vec<FilePath>,
    /// Whether it is the root of the template's own component too.
    pub is_root: bool,
}

/// A tag or a directive that is not the project's is a gap.
pub fn children(ws: &Snapshot, template: &FilePath) -> Arc<Known<Child>> {
    ws.memo(template, |ws, template| {
        let framework = of_template(ws, template).first().map(|it| it.framework).filter(|it| it.shares_root());
        let Some((framework, document)) = framework.zip(ws.document(template)) else { return Known::default() };
        let (text, mut known) = (document.text(), Known::default());
        let roots = if framework == Framework::Vue { roots(text, document.markup()) } else { Vec::new() };
        let mut by_name = FxHashMap::default();
        for element in document.elements() {
            for span in component_names(text, element, framework) {
                let name = span.of(text);
                let files = by_name.entry(name).or_insert_with(|| match framework {
                    Framework::Vue => vue_files(ws, template, &document, name),
                    _ => declaring(ws, template, name),
                });
                let is_root = roots.binary_search(&element.span).is_ok();
                if files.is_empty() && !is_among(VUE_OUTLETS, &fold(name)) {
                    let why = Why::Elsewhere("this is not the project's own, and may give its element any class");
                    let gap = Gap::new(template.at(span), why);
                    if framework == Framework::Vue && fold(name).ends_with("icon") {
                        known.gaps.extend(ICON_WORDS.map(|word| gap.clone().hiding(NamePattern::around(word))));
                    } else {
                        known.gaps.push(gap);
                    }
                } else {
                    known.found.push(Child {
                        open_tag: element.open_tag,
                        span: element.span,
                        files: files.clone(),
                        is_root,
                    });
                }
            }
        }
        known
    })
}

/// Some components, and those that are their roots in turn. All of them share one element.
pub fn with_roots(ws: &Snapshot, files: &[FilePath]) -> Known<FilePath> {
    let (mut known, mut next) = (Known::all(files.to_vec()), 0);
    while let Some(file) = known.found.get(next).cloned() {
        next += 1;
        if file.language() != VUE {
            continue;
        }
        let inner = children(ws, &file);
        for root in inner.found.iter().filter(|child| child.is_root).flat_map(|child| &child.files) {
            known.found.extend((!known.found.contains(root)).then(|| root.clone()));
        }
        let root_tags = ws.memo(&file, root_tags);
        known.gaps.extend(inner.gaps.iter().filter(|gap| root_tags.iter().any(|it| it.contains(gap.at.span))).cloned());
    }
    known
}

/// Vue 2 styles what a parent puts into a slot. Vue 3 does only if that becomes the root.
pub fn styles_slot_content(ws: &Snapshot, file: &FilePath) -> bool {
    let Some(document) = ws.document(file).filter(|_| file.language() == VUE) else { return false };
    let is_old = |manifest: &Manifest| {
        let has_2 =
            |name| manifest.requirement(name).is_some_and(|it| it.trim_start_matches(['^', '~']).starts_with('2'));
        has_2("vue") || has_2("nuxt")
    };
    let mut slots = document.elements().filter(|element| element.is(document.text(), "slot"));
    slots.any(|slot| ws.memo(file, root_tags).contains(&slot.open_tag) || Manifest::above(ws, file).iter().any(is_old))
}

/// The files that a script imports.
pub fn imported_files(ws: &Snapshot, file: &FilePath) -> Arc<FxHashSet<FilePath>> {
    ws.memo(file, |ws, file| {
        let Some(document) = ws.document(file) else { return FxHashSet::default() };
        let specifiers = document.script().module_requests().filter_map(|it| it.specifier.string_value());
        specifiers.filter_map(|specifier| resolve_file(ws, file, &specifier, Flavor::Script)).collect()
    })
}

fn root_tags(ws: &Snapshot, file: &FilePath) -> Vec<Span> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let roots = roots(document.text(), document.markup());
    document.elements().filter(|it| roots.binary_search(&it.span).is_ok()).map(|it| it.open_tag).collect()
}

/// The name of a tag that is no standard one, and those of Angular's directives.
fn component_names(text: &str, element: &Element, framework: Framework) -> Vec<Span> {
    let tag = element.name.of(text);
    let is_angulars =
        |name: &str| framework == Framework::Angular && ANGULAR_STARTS.iter().any(|it| name.starts_with(it));
    let is_component = match framework {
        Framework::Vue => !is_standard_tag(tag) && !is_among(VUE_BUILT_INS, &fold(tag)),
        _ => tag.contains('-') && !is_angulars(tag),
    };
    // SVG's attributes look like directives, and a library's tag has inputs of its own.
    let takes_directives = framework == Framework::Angular && is_standard_tag(tag) && !is_svg_shape(tag);
    let attributes = element.attributes.iter().filter(|_| takes_directives);
    let directives = attributes.map(|it| it.name.of(text).trim_matches(['[', ']'])).filter(|name| {
        name.contains(|c: char| c.is_uppercase() || c == '-')
            && name.chars().all(|c| c.is_alphanumeric() || c == '-')
            && !is_angulars(name)
            && !is_among(PROPERTIES, name)
    });
    directives.map(|name| Span::locate(text, name)).chain(is_component.then_some(element.name)).collect()
}

fn is_svg_shape(tag: &str) -> bool {
    is_among("svg g path circle ellipse rect line polyline polygon text use stop", tag)
}

/// The scripts whose components go by a name.
fn declaring(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<FilePath> {
    let files = ws.memo_with(&ws.project_of(from), name, |ws, project, name| {
        let quoted = ["'", "\"", "`", "[", ", "].map(|before| format!("{before}{name}"));
        // An input is a member of its class, and a tag stands in quotes.
        let needles = if name.contains('-') { &quoted[..] } else { &[name.to_owned()] };
        let scripts = ws.search(&project.join("package.json"), needles, |it| matches!(it, Language::Script(_)));
        let declares = |file: &FilePath| declared_in(ws, file).iter().any(|it| it.names.iter().any(|own| own == name));
        scripts.found.into_iter().filter(declares).collect::<Vec<_>>()
    });
    Vec::clone(&files)
}

/// By the file's imports, by `app.component('XCard', Card)`, or by its path, as in Nuxt.
fn vue_files(ws: &Snapshot, template: &FilePath, document: &Document, tag: &str) -> Vec<FilePath> {
    let (key, project) = (fold(tag), ws.project_of(template));
    let names = document.script().nodes_of(Kind::Identifier).filter(|name| fold(name.text()) == key);
    if let Some(imported) = { names }.find_map(|name| imported_file(ws, template, name)) {
        match imported.filter(|file| !file.is_in_dependency()) {
            Some(file) if file.language() == VUE => return vec![file],
            // A barrel, whose components are known by their names.
            Some(_) => {}
            None => return Vec::new(),
        }
    }
    let by_path = ws.memo(&project, vue_files_by_name).get(&key).cloned();
    by_path.unwrap_or_else(|| Vec::clone(&ws.memo_with(&project, tag, registered)))
}

/// `None` if the name is no import.
fn imported_file(ws: &Snapshot, file: &FilePath, name: Node<'_>) -> Option<Option<FilePath>> {
    let declared = name.binding().unwrap_or(name);
    // `const Card = defineAsyncComponent(() => import('./Card.vue'))`
    let lazy = || declared.parent()?.value()?.descendants().find_map(Node::as_module_request).map(|it| it.specifier);
    let specifier = declared.as_import().map(|(specifier, _)| specifier).or_else(lazy)?;
    Some(resolve_file(ws, file, &specifier.string_value()?, Flavor::Script))
}

fn registered(ws: &Snapshot, project: &FilePath, tag: &str) -> Vec<FilePath> {
    let spellings = [tag.to_owned(), capitalize(&camel_case(tag, &['-']))];
    let needles = spellings.map(|name| [format!("component('{name}'"), format!("component(\"{name}\"")]).concat();
    let in_file = |file: &FilePath| {
        let document = ws.document(file)?;
        let is_it = |call: &Node<'_>| {
            call.callee_name().is_some_and(|name| name == "component")
                && call.arguments().next().and_then(Node::string_value).is_some_and(|name| fold(&name) == fold(tag))
        };
        let component = document.script().nodes_of(Kind::CallExpression).find(is_it)?.arguments().nth(1)?;
        imported_file(ws, file, component)?.filter(|file| file.language() == VUE && !file.is_in_dependency())
    };
    ws.search(&project.join("package.json"), &needles, Language::has_script).found.iter().filter_map(in_file).collect()
}

/// `components/base/Card.vue` goes by `Card` and by `BaseCard`.
fn vue_files_by_name(ws: &Snapshot, project: &FilePath) -> FxHashMap<String, Vec<FilePath>> {
    const FOLDERS_IN_A_NAME: usize = 3;
    let mut files = FxHashMap::<String, Vec<FilePath>>::default();
    for file in ws.index_of_project(project).files.iter().filter(|file| file.language() == VUE) {
        let stem = file.name().split('.').next().filter(|stem| *stem != "index");
        let mut name = fold(stem.unwrap_or_default());
        for folder in file.folders().take(FOLDERS_IN_A_NAME + 1) {
            files.entry(name.clone()).or_default().push(file.clone());
            name.insert_str(0, &fold(folder.name()));
        }
    }
    files
}

/// `user-card` and `UserCard` are one name.
fn fold(name: &str) -> String {
    name.replace('-', "").to_lowercase()
}

fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|it| it == word)
}
