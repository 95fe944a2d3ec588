//! Where a value goes that is exported.

use super::{FlowPlace, FlowStep, inside};
use crate::semantics::{Expr, Held, Import, receivers};
use crate::syntax::script::{Field, Imported, Kind, ModuleRequest, Node, RequestKind};
use crate::text::Span;
use crate::workspace::{Gap, Why};

/// What a search of the workspace, and reading one importer, count for in the budget.
const STEPS_PER_SEARCH: usize = 500;
const STEPS_PER_IMPORTER: usize = 10;

impl FlowStep<'_, '_> {
    /// `held` starts with the name of the export.
    pub(super) fn export(&mut self, place: &Expr, held: Vec<Held>) {
        self.next.push((FlowPlace::Exports(place.clone()), held));
    }

    /// `export default value` and `export { value as name }`
    pub(super) fn exported(&mut self, value: &Expr, holder: Node<'_>, held: &[Held]) {
        if holder.kind() == Kind::ExportSpecifier {
            let name = holder.child(Field::Alias).unwrap_or(value.node()).name().unwrap_or_default();
            self.export(value, inside(Held::key(&name), held));
        } else if holder.child_of_kind(Kind::Default).is_some() {
            self.export(value, inside(Held::key("default"), held));
        } else if holder.child(Field::Declaration).is_none() {
            self.assigned_exports(value, held);
        }
    }

    /// `module.exports = value`, which `import` takes for the default.
    pub(super) fn assigned_exports(&mut self, place: &Expr, held: &[Held]) {
        self.export(place, held.to_vec());
        self.export(place, inside(Held::key("default"), held));
    }

    /// `export const name = …` and `export function name`
    pub(super) fn export_of_declaration(&mut self, name: &Expr, held: &[Held]) {
        let node = name.node();
        let declaration = node.outermost_pattern().0.parent();
        let statement =
            declaration.and_then(|it| if it.kind() == Kind::VariableDeclarator { it.parent() } else { Some(it) });
        let export = statement.and_then(|it| it.parent_as(Kind::ExportStatement, Field::Declaration));
        match export.filter(|export| export.child_of_kind(Kind::Default).is_none()) {
            // In a namespace it is a member of that.
            Some(export) if export.parent().is_some_and(|block| block.kind() == Kind::StatementBlock) => {
                self.lose(name)
            }
            Some(_) => self.export(name, inside(Held::key(node.text()), held)),
            None => {}
        }
    }

    pub(super) fn exports(&mut self, place: &Expr, held: &[Held]) {
        // A framework takes the exports of a component, and its template may read them.
        if !self.eval.searches || place.is_in_markup_file() && Held::below(held, "default").is_some() {
            return self.lose(place);
        }
        let (ws, linker) = (self.eval.ws, self.eval.linker);
        let (arrivals, gaps) = receivers(ws, linker, vec![(place.file.clone(), held.to_vec())]).into_parts();
        self.gaps.extend(gaps);
        if !self.eval.spend(STEPS_PER_SEARCH + STEPS_PER_IMPORTER * arrivals.len()) {
            return self.gaps.push(Gap::new(place.location(), Why::Budget));
        }
        let taken_before = self.next.len() + self.gaps.len();
        for (import, way) in &arrivals {
            self.imported(import, way);
        }
        if self.next.len() + self.gaps.len() == taken_before {
            self.gaps.push(Gap::new(place.location(), Why::Unimported));
        }
        let manifest = linker.publisher(ws, &place.file);
        self.gaps.extend(manifest.map(|manifest| Gap::new(manifest.at(Span::default()), Why::Published)));
    }

    fn imported(&mut self, Import { importer, target }: &Import, way: &[Held]) {
        let (ws, linker) = (self.eval.ws, self.eval.linker);
        let whole_file = |why| Gap::new(importer.at(Span::default()), why);
        let Some(document) = linker.document(ws, importer) else { return self.gaps.push(whole_file(Why::Unreadable)) };
        self.gaps.extend(document.exceeded().map(|limit| whole_file(Why::Limit(limit))));
        let root = Expr::root(importer, &document);
        for request in document.script().module_requests() {
            let specifier = request.specifier.string_value().unwrap_or_default();
            if linker.leads_to(ws, importer, &specifier, target) {
                self.request(&root, &request, way);
            }
        }
    }

    fn request(&mut self, root: &Expr, request: &ModuleRequest<'_>, way: &[Held]) {
        let holder = request.holder;
        if let Some(parameter) = holder.module_parameter() {
            return self.put_in(root.with(parameter), way);
        }
        match holder.kind() {
            // The walk has followed it.
            Kind::ExportStatement => {}
            Kind::CallExpression if holder.loaded_module().is_some() => self.go_on(root.with(holder), way),
            Kind::CallExpression => {
                let is_type =
                    holder.ancestors().any(|outer| matches!(outer.kind(), Kind::TypeQuery | Kind::TypeArguments));
                let is_mocked =
                    holder.passed_to().and_then(Node::callee).is_some_and(|it| it.text().starts_with("vi."));
                if request.kind == RequestKind::Dynamic && !is_type && !is_mocked {
                    self.lose(&root.with(holder));
                }
            }
            _ => {
                for name in holder.descendants().filter(|node| node.kind() == Kind::Identifier) {
                    let rest = match name.as_import() {
                        Some((_, Imported::Name(export))) => Held::below(way, &export),
                        Some((_, Imported::Namespace)) => Some(way),
                        None => None,
                    };
                    rest.inspect(|rest| self.put_in(root.with(name), rest));
                }
            }
        }
    }
}
