//! A component: its templates, its styles, and how far those reach. Each framework fills this in.

use std::sync::Arc;

use rayon::prelude::*;

use super::manifest::Manifest;
use super::{Sources, without_extension};
use crate::semantics::{Eval, Expr, Import, Key, Value, walk_importers};
use crate::syntax::Language;
use crate::syntax::embedded::may_hold_sheets;
use crate::syntax::markup::Dialect;
use crate::syntax::script::{Field, Kind, Node};
use crate::syntax::sheet::{Host, TemplateScope};
use crate::workspace::{FilePath, Gap, Known, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encapsulation {
    /// Its rules stay inside, and the page's come in.
    Scoped,
    /// Neither way.
    Shadow,
    /// Its rules are the page's.
    None,
}

#[derive(Clone)]
pub struct Component {
    /// The files that put classes on its elements, the one that declares it first.
    pub templates: Vec<FilePath>,
    /// Stylesheets, and the scripts and components that hold its styles. Its own come first.
    pub styles: Vec<FilePath>,
    pub encapsulation: Encapsulation,
    /// Where it may have more of either.
    pub gaps: Vec<Gap>,
}

/// The components whose elements a file holds.
pub fn of_template(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(file, |ws, file| {
        let declaring = if file.language() == Language::Markup(Dialect::Html) {
            scripts_naming(ws, file)
        } else {
            vec![file.clone()]
        };
        declared_by(ws, &declaring, |component| component.templates.contains(file))
    })
}

/// The components that name a stylesheet as theirs.
pub fn of_sheet(ws: &Snapshot, sheet: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(sheet, |ws, sheet| {
        let mut declaring = scripts_naming(ws, sheet);
        declaring.push(sheet.folder().join(without_extension(sheet.name())));
        declaring.retain(|file| file.language().has_script());
        declared_by(ws, &declaring, |component| component.styles.contains(sheet))
    })
}

/// The components that have the styles of a file, however it holds them.
pub fn styled_by(ws: &Snapshot, file: &FilePath) -> Known<Component> {
    match file.language() {
        Language::Sheet(_) => {
            let named = ws.search(file, &[file.name()], Language::has_script);
            let others = declared_by(ws, &named.found, |component| component.styles.contains(file));
            Known { found: if others.is_empty() { Vec::clone(&of_sheet(ws, file)) } else { others }, gaps: named.gaps }
        }
        Language::Script(_) => {
            // Styles are handed on in lists, and inherited.
            let hands_on = |import: &Import, _: &()| {
                let is_it = |component: &Component| component.styles.contains(file);
                let is_user = declared_in(ws, &import.importer).iter().any(is_it);
                Some(Vec::from_iter(
                    (is_user || !is_component_script(ws, &import.importer) && names_styles(ws, &import.importer))
                        .then_some(()),
                ))
            };
            let users =
                walk_importers(ws, &Sources, vec![(file.clone(), ())], hands_on).map(|(import, ())| import.importer);
            let Known { found, gaps } = users.and(Known::one(file.clone())).sorted();
            Known { found: declared_by(ws, &found, |component| component.styles.contains(file)), gaps }
        }
        _ => Known::all(Vec::clone(&declared_in(ws, file))),
    }
}

fn declared_by(ws: &Snapshot, files: &[FilePath], wanted: impl Fn(&Component) -> bool + Sync) -> Vec<Component> {
    files
        .par_iter()
        .flat_map_iter(|file| Vec::clone(&declared_in(ws, file)))
        .filter(|component| wanted(component))
        .collect()
}

fn holds(ws: &Snapshot, file: &FilePath, signs: &[&str]) -> bool {
    ws.read(file).and_then(Result::ok).is_some_and(|source| signs.iter().any(|sign| source.text().contains(sign)))
}

fn names_styles(ws: &Snapshot, file: &FilePath) -> bool {
    holds(ws, file, &["css`", "export *", "tyles = [", "export {"])
}

fn is_component_script(ws: &Snapshot, file: &FilePath) -> bool {
    holds(ws, file, &["@Component", "html`", "html<", "static styles", "get styles", "@customElement"])
}

/// The scripts that may name a template or a sheet. Only in Angular and Stencil is it worth a search.
fn scripts_naming(ws: &Snapshot, file: &FilePath) -> Vec<FilePath> {
    let twins = ["ts", "tsx"].map(|kind| file.folder().join(format!("{}.{kind}", without_extension(file.name()))));
    let twins: Vec<FilePath> =
        twins.into_iter().filter(|twin| holds(ws, twin, &["@Component"]) && holds(ws, twin, &[file.name()])).collect();
    let has_framework = |manifest: &Manifest| {
        ["@angular/core", "@stencil/core"].iter().any(|name| manifest.requirement(name).is_some())
    };
    if twins.is_empty()
        && !file.is_in_dependency()
        && !file.name().starts_with('_')
        && Manifest::above(ws, file).iter().any(has_framework)
    {
        return ws.search(file, &[file.name()], |language| matches!(language, Language::Script(_))).found;
    }
    twins
}

fn declared_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Component>> {
    ws.memo(file, |ws, file| {
        let own = |styles, encapsulation| Component {
            templates: vec![file.clone()],
            styles,
            encapsulation,
            gaps: Vec::new(),
        };
        match file.language() {
            Language::Markup(Dialect::Vue | Dialect::Svelte | Dialect::Astro) => {
                vec![own(vec![file.clone()], Encapsulation::Scoped)]
            }
            // Blazor's and Razor's CSS isolation.
            Language::Markup(Dialect::Razor) => {
                let sheets = ["css", "scss"].map(|kind| file.folder().join(format!("{}.{kind}", file.name())));
                vec![own(sheets.into_iter().filter(|sheet| ws.is_file(sheet)).collect(), Encapsulation::Scoped)]
            }
            Language::Script(_) if is_component_script(ws, file) => in_script(ws, file),
            _ => Vec::new(),
        }
    })
}

fn in_script(ws: &Snapshot, file: &FilePath) -> Vec<Component> {
    let Some(document) = ws.document(file) else { return Vec::new() };
    let (root, mut found) = (Expr::root(file, &document), Vec::new());
    for node in document.script().nodes() {
        let mut reader = ComponentReader {
            eval: Sources::eval(ws).nearby(),
            file,
            styles: Known::default(),
            templates: vec![file.clone()],
            is_in_shadow: true,
        };
        let encapsulation =
            match node.callee_name().as_deref().zip(node.arguments().last().filter(|it| it.kind() == Kind::Object)) {
                Some(("Component", options)) => reader.decorated(&root.with(options)),
                // FAST
                Some(("customElement" | "compose" | "define", options)) if options.property("styles").is_some() => {
                    options.property("styles").inspect(|styles| reader.add_styles(&root.with(*styles)));
                    let templates = options
                        .property("template")
                        .map(|it| reader.eval.values(&root.with(it)).found)
                        .unwrap_or_default();
                    reader.templates.extend(templates.iter().filter_map(|it| Some(it.as_call()?.file.clone())));
                    Encapsulation::Shadow
                }
                _ if node.kind().is_class() && !document.text().contains("@Component") => {
                    reader.add_class(&root.with(node));
                    if reader.is_in_shadow { Encapsulation::Shadow } else { Encapsulation::Scoped }
                }
                _ => continue,
            };
        let Known { found: mut styles, gaps } = reader.styles;
        let mut seen = rustc_hash::FxHashSet::default();
        styles.sort_by_key(|style| style != file);
        styles.retain(|style| seen.insert(style.clone()));
        if !styles.is_empty() || !node.kind().is_class() {
            found.push(Component { templates: reader.templates, styles, encapsulation, gaps });
        }
    }
    // A function's template goes with the `css` beside it.
    let is_own = |sheet: &crate::syntax::sheet::Sheet| sheet.host == Host::Template(TemplateScope::Component);
    if found.iter().all(|it| !it.styles.contains(file))
        && may_hold_sheets(document.text())
        && document.sheets().iter().any(is_own)
    {
        let gaps = vec![Gap::new(file.at(Default::default()), crate::workspace::Why::Escapes)];
        found.push(Component {
            templates: vec![file.clone()],
            styles: vec![file.clone()],
            encapsulation: Encapsulation::Scoped,
            gaps,
        });
    }
    found
}

struct ComponentReader<'a> {
    eval: Eval<'a>,
    file: &'a FilePath,
    styles: Known<FilePath>,
    templates: Vec<FilePath>,
    is_in_shadow: bool,
}

impl ComponentReader<'_> {
    /// The options of Angular's `@Component`, or of Stencil's.
    fn decorated(&mut self, options: &Expr) -> Encapsulation {
        let (node, folder) = (options.node(), self.file.folder());
        for key in ["templateUrl", "styleUrl", "styleUrls"] {
            let values = self.eval.at(options, &[Key::named(key)]).then(|value| match &value {
                Value::Literal(_) | Value::List(_) if key == "styleUrls" => self.eval.members(&value, &[Key::any()]),
                _ => Known::one(value),
            });
            let paths = values.then(|value| {
                if matches!(value, Value::Nothing) { Known::default() } else { self.eval.strings_of(&value) }
            });
            let files = self.styles.absorb(paths.map(|path| self.eval.ws.real_path(&folder.join(&*path.value))));
            if key == "templateUrl" { self.templates.extend(files) } else { self.styles.found.extend(files) }
        }
        self.styles.found.extend(node.property("styles").map(|_| self.file.clone()));
        let is_on = |key| node.property(key).is_some_and(|value| value.kind() != Kind::False);
        match node.property("encapsulation").map(Node::text).and_then(|text| text.rsplit('.').next()) {
            Some("None") => Encapsulation::None,
            Some("ShadowDom") => Encapsulation::Shadow,
            _ if is_on("shadow") => Encapsulation::Shadow,
            _ if is_on("tag") && !is_on("scoped") => Encapsulation::None,
            _ => Encapsulation::Scoped,
        }
    }

    /// lit's `static styles`, and those of the superclasses, whose templates may be rendered too.
    fn add_class(&mut self, class: &Expr) {
        let ws = self.eval.ws;
        let mut classes = vec![class.clone()];
        let mut next = 0;
        while let Some(class) = classes.get(next).cloned().filter(|_| next < crate::text::limits::CHAIN_DEPTH) {
            let node = class.node();
            let named = |name: &str| {
                node.class_members().find(|member| member.member_name().is_some_and(|it| it.text() == name))
            };
            self.is_in_shadow &= named("createRenderRoot").is_none();
            if let Some(member) = named("styles").filter(|member| member.has_modifier("static")) {
                let values =
                    if member.is_getter() { member.returned() } else { Vec::from_iter(member.child(Field::Value)) };
                values.into_iter().for_each(|value| self.add_styles(&class.with(value)));
            }
            let heritage = node.child_of_kind(Kind::ClassHeritage).and_then(Node::first_child);
            let base =
                heritage.and_then(|it| if it.kind() == Kind::ExtendsClause { it.first_child() } else { Some(it) });
            // `Mixin(Base)` is the mixin's class, whose own base is the argument.
            for value in base.map(|base| self.eval.values(&class.with(base)).found).unwrap_or_default() {
                if let Value::Literal(base) = value
                    && base.node().kind().is_class()
                {
                    self.templates.extend(holds(ws, &base.file, &["html`"]).then(|| base.file.clone()));
                    classes.push(base);
                }
            }
            next += 1;
        }
    }

    fn add_styles(&mut self, value: &Expr) {
        let styles = styles_in(&mut self.eval, value);
        self.styles.add(styles);
    }
}

/// The scripts whose `css` templates a value is made of.
fn styles_in(eval: &mut Eval<'_>, expr: &Expr) -> Known<FilePath> {
    // Superclasses are read by themselves.
    if expr.node().text().starts_with("super.") {
        return Known::default();
    }
    eval.descend(expr, |eval| {
        eval.values(expr).then(|value| match value.as_call() {
            _ if value.is_list() => eval.items_of(&value).then(|item| styles_in(eval, &item)),
            Some(call) if call.node().callee_name().is_some_and(|name| name == "css") => {
                let holes = call.node().child(Field::Arguments).into_iter().flat_map(Node::children);
                let mixed_in = holes.flat_map(|hole| styles_in(eval, &call.with(hole.unwrapped())).found);
                Known::all([call.file.clone()].into_iter().chain(mixed_in).collect())
            }
            _ => value.as_gap(),
        })
    })
}
