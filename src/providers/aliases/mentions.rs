//! Finds the occurrences of a file's imported and exported names.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::ImportMention;
use super::find_paths::{Presence, WrittenPath};
use crate::project::paths::PathRule;
use crate::project::{Flavor, is_relative};
use crate::providers::{Mention, Role};
use crate::syntax::markup::TagNames;
use crate::syntax::script::{ExportSource, Exports, Field, Imported, Kind, ModuleRequest, Node, RequestKind, Script};
use crate::syntax::{Document, Language};
use crate::text::{Span, names};

/// How many members of an imported name are followed, as in `kit.dates.today`.
const MAX_MEMBER_DEPTH: usize = 3;

/// Returns one mention for each static import that is not relative, so that a cursor on `import` or `from` leads to
/// the module.
pub fn statements(document: &Document) -> Vec<Mention<ImportMention>> {
    let whole = |request: ModuleRequest<'_>| {
        let specifier =
            request.specifier.string_value().filter(|it| request.kind == RequestKind::Static && !is_relative(it))?;
        let rule = PathRule::Import(Flavor::Script);
        let path = WrittenPath::new(document.text(), request.specifier.name_span(), rule, Presence::Optional);
        let data = ImportMention::Path(WrittenPath { specifier: specifier.into(), ..path }.into());
        Some(Mention { span: request.holder.span(), role: Role::Echo, data })
    };
    document.script().module_requests().filter_map(whole).collect()
}

pub fn names(document: &Document) -> Vec<Mention<ImportMention>> {
    let script = document.script();
    let mut finder = ImportMentions { found: Vec::new(), locals: FxHashMap::default() };
    script.module_requests().for_each(|request| _ = finder.request(&request));
    finder.exports(script);
    if !finder.locals.is_empty() {
        let store_prefix = match document.language() {
            Language::Markup(dialect) => dialect.rules().store_prefix,
            _ => None,
        };
        script.nodes().filter(|node| node.kind().is_name()).for_each(|name| _ = finder.name(name, store_prefix));
        finder.tags(document);
    }
    finder.found
}

struct ImportMentions<'a> {
    found: Vec<Mention<ImportMention>>,
    /// The declarations that are imported or exported, by name.
    locals: FxHashMap<&'a str, Vec<(Node<'a>, ImportMention)>>,
}

impl<'a> ImportMentions<'a> {
    fn request(&mut self, request: &ModuleRequest<'a>) -> Option<()> {
        let holder = request.holder;
        let specifier = SmolStr::from(request.specifier.string_value()?);
        let taken = |name: Option<&str>| ImportMention::Import {
            specifier: specifier.clone(),
            path: name.into_iter().map(Into::into).collect(),
        };
        let declaring = match (holder.kind(), holder.module_parameter()) {
            (_, Some(parameter)) => parameter,
            (Kind::CallExpression, None) => {
                holder.loaded_module()?;
                let value = self.members(holder.wrapped(), &taken(None));
                value.parent_as(Kind::VariableDeclarator, Field::Value)?.child(Field::Name)?
            }
            _ => holder,
        };
        for node in declaring.descendants() {
            let parent = node.parent()?;
            let is_renamed = match parent.kind() {
                Kind::ImportSpecifier => node.field() == Field::Name && parent.child(Field::Alias).is_some(),
                Kind::PairPattern => node.field() == Field::Key && parent.parent() == Some(declaring),
                _ => false,
            };
            if is_renamed {
                self.add(node.name_span(), Role::Relay, taken(Some(&node.name()?)));
            } else if parent.kind() == Kind::ExportSpecifier {
                self.add(node.name_span(), Role::Relay, taken(Some(&parent.child(Field::Name)?.name()?)));
            } else if node.kind() == Kind::ExportSpecifier && node.child(Field::Name).is_none() {
                // The keyword in `export { default } from`.
                self.add(node.span(), Role::Relay, taken(Some("default")));
            } else if node.kind().is_name()
                && let Some((_, imported)) = node.imported_from()
            {
                let name = match &imported {
                    Imported::Name(name) => Some(name.as_str()),
                    Imported::Namespace => None,
                };
                self.locals.entry(node.text()).or_default().push((node, taken(name)));
            }
        }
        Some(())
    }

    fn exports(&mut self, script: &'a Script) {
        for export in Exports::of(script).named {
            let ExportSource::Local { span, node } = export.source else { continue };
            let (node, data) = (script.node(node), ImportMention::Export { declaration: span });
            if node.span() == span && node.kind().is_name() {
                self.locals.entry(node.text()).or_default().push((node, data));
            } else {
                self.add(span, Role::Declaration, data);
            }
        }
    }

    fn name(&mut self, name: Node<'a>, store_prefix: Option<char>) -> Option<()> {
        let store = store_prefix.and_then(|sign| name.text().strip_prefix(sign)).filter(|_| name.binding().is_none());
        let same_name_declarations = self.locals.get(store.unwrap_or(name.text()))?;
        let binding = name.binding();
        let (declaration, data) =
            same_name_declarations.iter().find(|(own, _)| store.is_some() || binding == Some(*own))?.clone();
        let role = match data {
            _ if declaration != name => Role::Use,
            ImportMention::Export { .. } => Role::Declaration,
            _ => Role::Relay,
        };
        if name.parent()?.kind() != Kind::JsxClosingElement {
            self.members(name, &data);
            self.add(name.span(), role, data);
        }
        Some(())
    }

    /// Records each property access on an import, which may be a namespace. Returns the outermost access that it
    /// followed.
    fn members(&mut self, mut value: Node<'a>, data: &ImportMention) -> Node<'a> {
        let ImportMention::Import { specifier, path } = data else { return value };
        let mut path = path.to_vec();
        while path.len() <= MAX_MEMBER_DEPTH
            && let Some(access) = value.parent()
            && let Some((object, key)) = access.as_access()
            && let Some((_, name)) = access.as_member().filter(|_| object == value.unwrapped())
        {
            path.push(name.into());
            self.add(
                key.name_span(),
                Role::Use,
                ImportMention::Import { specifier: specifier.clone(), path: path[..].into() },
            );
            value = access.wrapped();
        }
        value
    }

    /// Components in the markup of Vue, Svelte and Astro.
    fn tags(&mut self, document: &Document) {
        for element in document.markup().elements.iter().filter(|element| !element.dialect.is_page()) {
            let tag = element.name.of(document.text());
            let name = match tag.split('.').next().unwrap_or(tag) {
                name if element.dialect.rules().tag_names == TagNames::Registered && name.contains('-') => {
                    names::capitalize(&names::camel_case(name, &['-']))
                }
                name if name.starts_with(char::is_uppercase) => name.to_owned(),
                _ => continue,
            };
            let Some((_, data)) =
                self.locals.get(name.as_str()).and_then(|same_name_declarations| same_name_declarations.first())
            else {
                continue;
            };
            let member = tag.find('.').map_or(0, |dot| tag.len() - dot);
            self.add(element.name.shrink(0, member), Role::Use, data.clone());
        }
    }

    fn add(&mut self, span: Span, role: Role, data: ImportMention) {
        self.found.push(Mention { span, role, data });
    }
}
