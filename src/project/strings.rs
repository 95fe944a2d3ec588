//! The strings that an expression may be, going by constants and by declared types.

use super::{Expr, Value, follow};
use crate::syntax::script::{Field, Kind, Node, Origin, Piece, Property, Step};
use crate::text::limits::{ALTERNATIVES, CHAIN_DEPTH, EVALUATION_STEPS};
use crate::text::names::NamePattern;
use crate::workspace::Snapshot;

/// Every string that the value may be; what cannot be told is a gap. `null` and its like are left out.
pub fn of(ws: &Snapshot, value: &Expr) -> Vec<NamePattern> {
    let mut strings = Evaluator { ws, steps: 0 }.value(value, 0).unwrap_or_else(|| vec![NamePattern::any()]);
    strings.sort();
    strings.dedup();
    strings
}

/// Every way to pick one string of each part and put them together.
pub fn joined(parts: impl Iterator<Item = Vec<NamePattern>>) -> Vec<NamePattern> {
    parts.fold(vec![NamePattern::exact("")], |starts, mut ends| {
        if starts.len() * ends.len() > ALTERNATIVES {
            ends = vec![NamePattern::any()];
        }
        starts.iter().flat_map(|start| ends.iter().map(|end| start.then(end))).collect()
    })
}

/// `None` is any string.
type Strings = Option<Vec<NamePattern>>;

struct Evaluator<'a> {
    ws: &'a Snapshot,
    steps: usize,
}

impl Evaluator<'_> {
    fn spend(&mut self, depth: usize) -> Option<usize> {
        self.steps += 1;
        (depth < CHAIN_DEPTH && self.steps < EVALUATION_STEPS).then_some(depth + 1)
    }

    fn each<'n>(
        &mut self,
        near: &Expr,
        nodes: impl IntoIterator<Item = Node<'n>>,
        depth: usize,
        read: fn(&mut Self, &Expr, usize) -> Strings,
    ) -> Strings {
        let all: Vec<_> = nodes.into_iter().map(|node| read(self, &near.with(node), depth)).collect::<Option<_>>()?;
        Some(all.concat()).filter(|all| all.len() <= ALTERNATIVES)
    }

    fn value(&mut self, expr: &Expr, depth: usize) -> Strings {
        let depth = self.spend(depth)?;
        let node = expr.node().unwrapped();
        let mut part = |node: Node<'_>| self.value(&expr.with(node), depth).unwrap_or_else(|| vec![NamePattern::any()]);
        match (node.kind(), node.as_binary()) {
            (Kind::Null | Kind::Undefined | Kind::False | Kind::True, _) => return Some(Vec::new()),
            (Kind::String | Kind::Number, _) => return Some(vec![NamePattern::exact(&node.name()?)]),
            (Kind::TemplateString, _) => {
                return Some(joined(node.pieces().into_iter().map(|piece| match piece {
                    Piece::Text(span) => vec![NamePattern::exact(span.of(node.script().text()))],
                    Piece::Hole(hole) => part(hole),
                })));
            }
            (_, Some((left, "+", right))) if has_text(node) => {
                return Some(joined([left, right].into_iter().map(part)));
            }
            _ => {}
        }
        if let Some(branches) = node.branches() {
            return self.each(expr, branches, depth, Self::value);
        }
        let expr = expr.with(node);
        if let Some(types) = self.type_of(&expr, depth) {
            return types
                .iter()
                .map(|declared| self.of_type(declared, depth))
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat());
        }
        if let Some((table, _)) = node.as_access().filter(|_| node.as_member().is_none()) {
            return self.entries(&expr.with(table), depth);
        }
        let value = self.followed(&expr).filter(|value| value.location() != expr.location())?;
        self.value(&value, depth)
    }

    fn followed(&self, expr: &Expr) -> Option<Expr> {
        follow(self.ws, expr).and_then(Value::into_expr)
    }

    /// The values of an object literal, an array literal or an enum.
    fn entries(&mut self, table: &Expr, depth: usize) -> Strings {
        let table = self.followed(table)?;
        let node = table.node();
        let values: Option<Vec<Node<'_>>> = match node.kind() {
            Kind::Array => Some(node.children().collect()),
            Kind::Object => node
                .properties()
                .map(|entry| if let Property::Named { value, .. } = entry { Some(value) } else { None })
                .collect(),
            _ => node.child_of_kind(Kind::EnumBody)?.children().map(|member| member.child(Field::Value)).collect(),
        };
        // An empty table is filled elsewhere.
        self.each(&table, values.filter(|values| !values.is_empty())?, depth, Self::value)
    }

    /// The declared type of a variable, a parameter or a member of one: one for each member of a union around it.
    fn type_of(&mut self, expr: &Expr, depth: usize) -> Option<Vec<Expr>> {
        let depth = self.spend(depth)?;
        let node = expr.node().unwrapped();
        if let Some((object, name)) = node.as_member() {
            let types = self.type_of(&expr.with(object), depth)?;
            return self.members(&types, &name, depth);
        }
        if matches!(node.callee_name().as_deref(), Some("defineProps" | "withDefaults")) {
            let own =
                node.child(Field::TypeArguments).and_then(Node::first_child).map(|declared| vec![expr.with(declared)]);
            return own.or_else(|| self.type_of(&expr.with(node.arguments().next()?), depth));
        }
        let annotation = |holder: Node<'_>| Some(vec![expr.with(holder.child(Field::Type)?.first_child()?)]);
        let (types, path) = match node.binding()?.origin() {
            Origin::Parameter { function, index, parameter, path } => (
                annotation(parameter)
                    .or_else(|| Some(vec![expr.with(props_type(function).filter(|_| index == 0)?)]))?,
                path,
            ),
            Origin::Variable { declarator, path } => {
                let value = declarator.child(Field::Value).map(|value| expr.with(value));
                let is_known = value.as_ref().is_some_and(|value| value.node().unwrapped().string_value().is_some())
                    && node.binding()?.is_constant();
                (annotation(declarator).filter(|_| !is_known).or_else(|| self.type_of(&value?, depth))?, path)
            }
            _ => return None,
        };
        path.iter().try_fold(types, |types, step| match step {
            Step::Key(name) => self.members(&types, name, depth),
            Step::Rest => Some(types),
            Step::Unknown => None,
        })
    }

    fn members(&mut self, types: &[Expr], name: &str, depth: usize) -> Option<Vec<Expr>> {
        types
            .iter()
            .map(|declared| self.member(declared, name, depth))
            .collect::<Option<Vec<_>>>()
            .map(|all| all.concat())
    }

    fn member(&mut self, declared: &Expr, name: &str, depth: usize) -> Option<Vec<Expr>> {
        let depth = self.spend(depth)?;
        let node = declared.node();
        let mut first_of =
            |nodes: Vec<Node<'_>>| nodes.into_iter().find_map(|node| self.member(&declared.with(node), name, depth));
        match node.kind() {
            Kind::ObjectType | Kind::InterfaceBody => {
                let own = node
                    .children()
                    .find(|member| member.child(Field::Name).and_then(Node::name).is_some_and(|key| key == name))?;
                Some(vec![declared.with(own.child(Field::Type)?.first_child()?)])
            }
            Kind::InterfaceDeclaration => {
                let bases = node.child_of_kind(Kind::ExtendsTypeClause).into_iter().flat_map(Node::children);
                first_of(node.child(Field::Body).into_iter().chain(bases).collect())
            }
            Kind::ParenthesizedType => first_of(node.children().collect()),
            Kind::IntersectionType => {
                let sides: Vec<Vec<Expr>> =
                    node.children().filter_map(|side| self.member(&declared.with(side), name, depth)).collect();
                let mut width = |types: &Vec<Expr>| {
                    types.iter().map(|one| self.of_type(one, depth).map(|strings| strings.len())).sum::<Option<usize>>()
                };
                sides.into_iter().min_by_key(|types| width(types).unwrap_or(usize::MAX))
            }
            Kind::TypeAliasDeclaration => first_of(vec![node.child(Field::Value)?]),
            Kind::UnionType => {
                self.members(&node.children().map(|member| declared.with(member)).collect::<Vec<_>>(), name, depth)
            }
            Kind::LiteralType => Some(Vec::new()),
            Kind::GenericType => match generic(node)? {
                ("Partial" | "Required" | "Readonly" | "NonNullable" | "PropsWithChildren", inner, _) => {
                    first_of(vec![inner])
                }
                (kind @ ("Pick" | "Omit"), inner, keys) => {
                    let is_listed = self.of_type(&declared.with(keys?), depth)?.contains(&NamePattern::exact(name));
                    (is_listed == (kind == "Pick")).then(|| self.member(&declared.with(inner), name, depth))?
                }
                _ => first_of(vec![node.child(Field::Name)?]),
            },
            _ => self.member(
                &self.followed(declared).filter(|target| target.location() != declared.location())?,
                name,
                depth,
            ),
        }
    }

    fn of_type(&mut self, declared: &Expr, depth: usize) -> Strings {
        let depth = self.spend(depth)?;
        let node = declared.node();
        let queried = |node: Node<'_>| {
            let query = node.descendants().take(3).find(|node| node.kind() == Kind::TypeQuery)?;
            Some(declared.with(query.first_child()?))
        };
        match node.kind() {
            Kind::UnionType | Kind::ParenthesizedType => self.each(declared, union_members(node), depth, Self::of_type),
            Kind::LiteralType => self.each(declared, node.children(), depth, Self::value),
            Kind::PredefinedType => matches!(node.text(), "boolean" | "never" | "void").then(Vec::new),
            Kind::TypeAliasDeclaration => self.each(declared, [node.child(Field::Value)?], depth, Self::of_type),
            Kind::EnumDeclaration => self.entries(declared, depth),
            Kind::IndexTypeQuery => {
                let table = self.followed(&queried(node)?).filter(|table| table.node().kind() == Kind::Object)?;
                let keys = table
                    .node()
                    .properties()
                    .map(|entry| if let Property::Named { key, .. } = entry { key.name() } else { None });
                keys.map(|key| key.map(|key| NamePattern::exact(&key))).collect()
            }
            Kind::LookupType => {
                let (object, key) = (node.first_child()?, node.children().nth(1)?);
                match key.first_child().and_then(Node::string_value) {
                    Some(name) => {
                        let types = self.member(&declared.with(object), &name, depth)?;
                        types
                            .iter()
                            .map(|member| self.of_type(member, depth))
                            .collect::<Option<Vec<_>>>()
                            .map(|all| all.concat())
                    }
                    None => self.entries(&queried(object)?, depth),
                }
            }
            Kind::GenericType => {
                let (kind, inner, other) = generic(node)?;
                let mut strings = self.of_type(&declared.with(inner), depth)?;
                match kind {
                    "NonNullable" => {}
                    "Exclude" | "Extract" => {
                        let listed = self.of_type(&declared.with(other?), depth)?;
                        strings.retain(|string| listed.contains(string) == (kind == "Extract"));
                    }
                    _ => return None,
                }
                Some(strings)
            }
            Kind::String => self.value(declared, depth),
            _ => {
                self.of_type(&self.followed(declared).filter(|target| target.location() != declared.location())?, depth)
            }
        }
    }
}

/// Whether a sum is a string for sure, and not a number.
fn has_text(sum: Node<'_>) -> bool {
    sum.descendants().any(|node| matches!(node.kind(), Kind::String | Kind::TemplateString))
}

/// A union nests one level for each member, which must not count as depth.
fn union_members(union: Node<'_>) -> Vec<Node<'_>> {
    let (mut pending, mut members) = (vec![union], Vec::new());
    while let Some(node) = pending.pop() {
        if matches!(node.kind(), Kind::UnionType | Kind::ParenthesizedType) {
            pending.extend(node.children())
        } else {
            members.push(node)
        }
    }
    members
}

/// The last name of a generic type, and its first two arguments.
fn generic(node: Node<'_>) -> Option<(&str, Node<'_>, Option<Node<'_>>)> {
    let mut arguments = node.child(Field::TypeArguments)?.children();
    Some((node.child(Field::Name)?.text().rsplit('.').next()?, arguments.next()?, arguments.next()))
}

/// The props of `const C: FC<Props> = (props) => …`, `memo<Props>(…)` and `forwardRef<Element, Props>(…)`.
fn props_type(function: Node<'_>) -> Option<Node<'_>> {
    if let Some(call) = function.passed_to() {
        let position = ["memo", "forwardRef"].iter().position(|name| call.callee_name().as_deref() == Some(name))?;
        if let Some(props) = call.child(Field::TypeArguments).and_then(|arguments| arguments.children().nth(position)) {
            return Some(props);
        }
    }
    let value = function.passed_to().unwrap_or(function).wrapped();
    let (name, props, _) =
        generic(value.parent_as(Kind::VariableDeclarator, Field::Value)?.child(Field::Type)?.first_child()?)?;
    matches!(name, "FC" | "VFC" | "FunctionComponent" | "Component" | "ComponentType" | "NextPage").then_some(props)
}
