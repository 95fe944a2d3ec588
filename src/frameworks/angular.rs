//! Angular. A component's host is an element of its parent's template, and a directive may stand on any element.

use smol_str::SmolStr;

use super::model::reader::{ComponentReader, add_template_file, decorated_classes, script_with};
use super::{ClassSource, Component, Encapsulation, Framework, Scoping, Tag, components, tags};
use crate::project::manifest::MANIFEST;
use crate::semantics::{Eval, Expr, Key, Runtime, Value};
use crate::syntax::markup::{Attribute, Binding, Element, standard};
use crate::syntax::script::{Field, Kind, Node};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::text::names::{kebab_case, words};
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

pub struct Angular;

/// The tags of the template syntax, which render no element.
const OWN_TAGS: [&str; 3] = ["ng-container", "ng-content", "ng-template"];
/// The selectors and inputs of the directives in the API reference of `@angular/common`, `forms` and `router`.
const OWN_ATTRIBUTES: &str = "ngClass ngStyle ngIf ngIfThen ngIfElse ngFor ngForOf ngForTrackBy ngSwitch ngSwitchCase \
    ngSwitchDefault ngPlural ngPluralCase ngTemplateOutlet ngTemplateOutletContext ngTemplateOutletInjector \
    ngComponentOutlet ngNonBindable ngPreserveWhitespaces ngProjectAs ngSkipHydration ngSrc ngSrcset priority fill \
    loaderParams ngForm ngFormOptions ngModel ngModelGroup ngModelOptions ngNativeValidate ngNoForm ngValue \
    ngDefaultControl compareWith email formArrayName formControl formControlName formGroup formGroupName routerLink \
    routerLinkActive routerLinkActiveOptions ariaCurrentWhenActive queryParams queryParamsHandling fragment \
    preserveFragment relativeTo replaceUrl skipLocationChange state animate.enter animate.leave i18n";
/// The first words of all selectors of Angular Material and its CDK.
const MATERIAL_PREFIXES: [&str; 2] = ["mat", "cdk"];
/// The first words of the classes that Angular's forms and animations, Material and the CDK set.
const CLASS_PREFIXES: [&str; 4] = ["ng", "mat", "mdc", "cdk"];

impl Framework for Angular {
    fn packages(&self) -> &'static [&'static str] {
        &["@angular/core", "@angular/common", "@angular/forms", "@angular/router", "@angular/platform-browser"]
    }

    fn scoping(&self) -> Scoping {
        Scoping::HOSTED
    }

    fn components(&self, ws: &Snapshot, file: &FilePath) -> Vec<Component> {
        let Some(root) = script_with(ws, file, &["@Component", "@Directive"]) else { return Vec::new() };
        let mut decorated = [decorated_classes(&root, "Component"), decorated_classes(&root, "Directive")].concat();
        // Stencil has a `@Component` too, which always has a `tag`.
        decorated.retain(|(_, options)| options.node().property("tag").is_none());
        decorated.iter().map(|(class, options)| read(ws, class, options)).collect()
    }

    fn element_members(&self) -> &'static [&'static str] {
        &["nativeElement"]
    }

    fn path_options(&self) -> &'static [&'static str] {
        &["styleUrl", "styleUrls", "templateUrl"]
    }

    fn names_sheets_in_scripts(&self) -> bool {
        true
    }

    fn signs_of_global_styles(&self) -> &'static [&'static str] {
        &["ng-deep", "/deep/", ">>>", "host-context", "ViewEncapsulation"]
    }

    fn resolve_tag(&self, ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> Vec<(Span, Tag)> {
        let (text, mut resolved) = (document.text(), Vec::new());
        let tag = element.name.of(text);
        let is_standard = standard::is_tag(tag.trim_start_matches("svg:"));
        let attributes = element.attributes.iter().filter(|attribute| may_be_directive(text, attribute));
        let mut names: Vec<Span> = attributes.map(|attribute| attribute.key).collect();
        names.extend((!is_standard && !OWN_TAGS.contains(&tag)).then_some(element.name));
        let mut inputs = Vec::new();
        names.retain(|name| {
            let Some(own) = tags::own_components(ws, file, name.of(text)) else { return true };
            inputs.extend(components::with_selector(ws, file, name.of(text)).iter().flat_map(|it| it.inputs.clone()));
            resolved.push((*name, own));
            false
        });
        names.retain(|name| !inputs.iter().any(|input| input == name.of(text)));
        names.retain(|name| !*ws.memo_with(&ws.project_of(file), name.of(text), selects_content));
        // What is left beside a selector of Material is most likely one of its inputs. SVG has many attributes,
        // and the tags of the template syntax have no element to give a class to.
        let has_material = names.iter().any(|name| has_prefix(name.of(text), &MATERIAL_PREFIXES));
        let has_own_attributes = has_material || is_standard && !standard::is_html_tag(tag) || OWN_TAGS.contains(&tag);
        for name in names.into_iter().filter(|name| !has_prefix(name.of(text), &MATERIAL_PREFIXES)) {
            if name == element.name {
                resolved.push((name, if tag == "router-outlet" { Tag::Router } else { Tag::Library }));
            } else if !has_own_attributes {
                resolved.push((name, Tag::Library));
            }
        }
        resolved
    }

    fn roots(&self, document: &Document) -> Vec<Span> {
        document.elements().filter(|element| element.is_host).map(|host| host.open_tag).collect()
    }

    fn sets_class(&self, _: &Snapshot, _: &[FilePath], name: &str, rule: &Location) -> Option<Gap> {
        let is_own = name.split_once('-').is_some_and(|(first, _)| CLASS_PREFIXES.contains(&first));
        is_own.then(|| Gap::new(rule.clone(), Why::Elsewhere("the framework sets classes of this name")))
    }

    fn class_source<'a>(&self, call: Node<'a>) -> Option<ClassSource<'a>> {
        match &*call.callee_name()? {
            "HostBinding" => host_binding(call),
            // `Renderer2` takes the element first.
            "addClass" | "removeClass" if call.callee()?.as_member().is_some() => {
                call.arguments().nth(1).map(ClassSource::List)
            }
            _ => None,
        }
    }
}

impl Runtime for Angular {
    /// Reads a signal.
    fn call_of_result(&self, eval: &mut Eval<'_>, maker: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let callee = maker.node().callee()?;
        let function = callee.as_member().map_or(callee, |(function, _)| function);
        match function.text() {
            "computed" => Some(eval.callback_results(&maker.with(maker.node().arguments().next()?), keys)),
            // These are set from elsewhere, so only a type says what they hold.
            "signal" | "input" | "model" | "linkedSignal" => eval.of_type_argument(maker, keys).filter(Known::is_sure),
            _ => None,
        }
    }

    /// A name in a template is a member of the component's class.
    fn given_name(&self, eval: &mut Eval<'_>, read: &Expr, name: &str, keys: &[Key]) -> Option<Known<Value>> {
        if !read.node().is_in_separate_template() {
            return None;
        }
        let owners = components::of_template(eval.ws, &read.file);
        let mut known = Known::default();
        for component in owners.iter().filter(|component| component.framework == &Angular as &dyn Framework) {
            let class = component.class.as_ref()?.load(eval.ws)?;
            let is_inline = class.file == read.file;
            if is_inline && !class.node().decorators().any(|decorator| decorator.span().contains(read.node().span())) {
                continue;
            }
            let declares_it = |own: &Expr| own.node().class_members().any(|it| is_fixed_member(it, name));
            let holder = eval.lineage(&class).ignoring_gaps().into_iter().find(declares_it);
            let is_own = class.node().class_members().any(|it| it.member_name().is_some_and(|own| own.text() == name));
            known.add(eval.instance_member(holder.as_ref().filter(|_| !is_own).unwrap_or(&class), read, name, keys));
            for value in values_given_by_importers(eval.ws, &class.file, name) {
                known.add(eval.at(&value, keys));
            }
            known.gaps.extend(component.templates.iter().filter_map(|file| write_in_template(eval.ws, file, name)));
        }
        (!known.found().is_empty() || !known.is_sure()).then_some(known)
    }
}

fn read(ws: &Snapshot, class: &Expr, options: &Expr) -> Component {
    let mut reader = ComponentReader::new(ws, &Angular, class, Encapsulation::Scoped);
    for value in reader.eval.at(options, &[Key::named("encapsulation")]).ignoring_gaps() {
        match value.as_external().and_then(|external| external.name()) {
            Some("None") => reader.component.encapsulation = Encapsulation::None,
            Some("ShadowDom" | "ExperimentalIsolatedShadowDom") => {
                reader.component.encapsulation = Encapsulation::Shadow
            }
            _ => {}
        }
    }
    reader.component.is_directive =
        ["template", "templateUrl"].iter().all(|key| options.node().property(key).is_none());
    reader.add_style_options(options);
    let (found, gaps) = reader.files_named(options, "templateUrl").into_parts();
    reader.component.unread_templates.extend(gaps);
    found.into_iter().for_each(|file| add_template_file(ws, &mut reader.component, file));
    let computed = options.node().property("template").filter(|template| template.string_value().is_none());
    reader.component.unread_templates.extend(computed.map(|it| Gap::new(options.file.at(it.span()), Why::RunTime)));
    // A `<style>` in the template is compiled like the component's other styles.
    let with_styles = reader.component.templates.iter().filter(|file| *ws.stable_memo(file, has_style_element));
    reader.component.styles.extend(with_styles.cloned().collect::<Vec<_>>());

    for selector in
        reader.eval.at(options, &[Key::named("selector")]).then(|it| reader.eval.strings_of(&it)).ignoring_gaps()
    {
        reader.component.selectors.extend(selector.value.split(',').flat_map(names_in_selector));
    }
    for own in reader.eval.lineage(class).ignoring_gaps() {
        reader.component.inputs.extend(own.node().class_members().flat_map(names_of_input));
    }
    let listed = options.node().property("inputs").into_iter().chain(options.node().property("hostDirectives"));
    let strings = listed.flat_map(Node::descendants).filter(|node| node.kind() == Kind::String);
    reader.component.inputs.extend(strings.flat_map(|string| words(string.text())).map(SmolStr::from));
    reader.finish()
}

/// Whether a tag or an attribute only marks content for a slot, as in `<ng-content select="[panelAside]" />`.
fn selects_content(ws: &Snapshot, project: &FilePath, name: &str) -> bool {
    let has_slot = |document: &Document| {
        let slots = document.elements().filter(|element| element.is(document.text(), "ng-content"));
        let mut selectors = slots.filter_map(|slot| slot.literal(document.text(), "select"));
        selectors.any(|selector| words(selector.of(document.text())).any(|word| word == name))
    };
    let files = ws.candidates(&project.join(MANIFEST), &["<ng-content"], Language::has_script).ignoring_gaps();
    files.iter().filter(|file| ws.may_hold(file, &[name])).filter_map(|file| ws.document(file)).any(|it| has_slot(&it))
}

fn has_style_element(ws: &Snapshot, template: &FilePath) -> bool {
    let document = ws.may_hold(template, &["<style"]).then(|| ws.document(template)).flatten();
    document.is_some_and(|it| it.elements().any(|element| element.dialect.is_page() && element.is(it.text(), "style")))
}

/// The attributes of `button[appMenu]`, or the tag of a selector that has no attribute.
fn names_in_selector(selector: &str) -> Vec<SmolStr> {
    let required = selector.split(":not(").next().unwrap_or(selector);
    let attributes: Vec<_> =
        required.split('[').skip(1).filter_map(|rest| words(rest).next()).map(SmolStr::from).collect();
    if attributes.is_empty() { words(required).take(1).map(SmolStr::from).collect() } else { attributes }
}

/// The name of a member, and the alias in `@Input('hint-side')` or `input(0, { alias: 'hint-side' })`.
fn names_of_input(member: Node<'_>) -> Vec<SmolStr> {
    let decorator = member.decorators().find_map(|it| it.first_child()?.arguments().next());
    let options = member.value().and_then(|call| call.arguments().last());
    let aliases =
        decorator.into_iter().chain(decorator.into_iter().chain(options).filter_map(|it| it.property("alias")));
    member
        .member_name()
        .into_iter()
        .chain(aliases.filter(|it| it.kind() == Kind::String))
        .filter_map(Node::name)
        .map(SmolStr::from)
        .collect()
}

fn may_be_directive(text: &str, attribute: &Attribute) -> bool {
    let (written, name) = (attribute.name.of(text), attribute.key.of(text));
    // `*ngIf`, `#field`, `let-row`, `[@fade]` and `i18n-title` belong to the template syntax.
    let is_syntax = name.starts_with(['*', '#', '@']) || written.starts_with("let-") || written.starts_with("i18n-");
    let is_known = standard::is_attribute(name) || OWN_ATTRIBUTES.split(' ').any(|own| own == name);
    matches!(attribute.binding, Binding::Plain | Binding::Property | Binding::TwoWay) && !is_syntax && !is_known
}

/// Whether the first word of `matTooltip` or `mat-icon` is one of the prefixes. That of `matrix` is not.
fn has_prefix(name: &str, prefixes: &[&str]) -> bool {
    kebab_case(name).split_once('-').is_some_and(|(first, _)| prefixes.contains(&first))
}

/// `@HostBinding('class.open')` names a class, and `@HostBinding('class')` gives the value of its member.
fn host_binding(call: Node<'_>) -> Option<ClassSource<'_>> {
    let text = call.script().text();
    let target = call.arguments().next()?.name_span().of(text);
    if let Some(name) = target.strip_prefix("class.") {
        return Some(ClassSource::Name(Span::locate(text, name)));
    }
    // The evaluator cannot tell what a decorator stands for, so the value counts as unknown.
    matches!(target, "class" | "className" | "attr.class").then(|| call.parent().map(ClassSource::List))?
}

/// Where a template assigns to a member of its component: `(click)="tone = 'calm'"` or `[(value)]="tone"`.
fn write_in_template(ws: &Snapshot, file: &FilePath, member: &str) -> Option<Gap> {
    let document = ws.document(file)?;
    let is_write = |name: &Node<'_>| {
        let outwards = std::iter::successors(Some(*name), |inner| inner.parent().filter(|it| it.as_access().is_some()));
        outwards.last().is_some_and(|target| target.is_assigned() || document.is_two_way_binding(target))
    };
    let mut names = document.script().nodes().filter(|name| name.is_in_separate_template() && name.text() == member);
    names.find(is_write).map(|name| Gap::new(file.at(name.span()), Why::Mutated))
}

/// A method, a getter or a constant of this name, which a subclass can only inherit or declare anew.
fn is_fixed_member(member: Node<'_>, name: &str) -> bool {
    let is_fixed = member.kind() == Kind::MethodDefinition || member.has_modifier("readonly");
    is_fixed && member.member_name().is_some_and(|own| own.text() == name)
}

/// A parent or a dialog may get hold of the instance, and set a member: `this.child.tone = 'calm'`.
fn values_given_by_importers(ws: &Snapshot, script: &FilePath, member: &str) -> Vec<Expr> {
    let mut values = Vec::new();
    for file in ws.candidates(script, &[format!(".{member} =")], Language::has_script).ignoring_gaps() {
        let Some(document) = ws.document(&file) else { continue };
        if !tags::imported_files(ws, &file).contains(script) {
            continue;
        }
        for assignment in document.script().nodes_of(Kind::AssignmentExpression) {
            let target = assignment.child(Field::Left).and_then(Node::as_member);
            if target.is_some_and(|(owner, name)| owner.kind() != Kind::This && name == member) {
                values.extend(assignment.child(Field::Right).map(|value| Expr::root(&file, &document).with(value)));
            }
        }
    }
    values
}
