//! The values that a declared type allows, where it spells them out.

use super::{Eval, held};
use crate::semantics::{Distance, Exported, Expr, Key, Text, Value};
use crate::syntax::script::{Field, Imported, Kind, Node, Origin};
use crate::workspace::{Known, Why};

impl Eval<'_> {
    /// `known`, unless it leaves something open that the declared type settles.
    pub(super) fn or_declared(
        &mut self,
        known: Known<Value>,
        near: &Expr,
        declared: Option<Node<'_>>,
        keys: &[Key],
    ) -> Known<Value> {
        let is_settled = known.is_sure()
            && known.found().iter().all(|value| value.as_external().is_none())
            && known.found().iter().any(|value| !matches!(value, Value::Nothing));
        match declared.filter(|_| !is_settled).map(|declared| self.of_type(&near.with(declared), keys)) {
            Some(typed) if typed.is_sure() && !typed.found().is_empty() => typed,
            _ => known,
        }
    }

    /// The values at `keys` of the first type argument of a call, as in `useState<Tone>()`.
    pub fn of_type_argument(&mut self, call: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let declared = call.node().child(Field::TypeArguments)?.first_child()?;
        Some(self.of_type(&call.with(declared), keys))
    }

    /// The values of anything that has this type, as far as it spells them out.
    pub fn allowed_by_type(&mut self, declared: &Expr) -> Known<Value> {
        self.of_type(declared, &[])
    }

    /// The values at `keys` of anything that has this type.
    pub fn of_type(&mut self, declared: &Expr, keys: &[Key]) -> Known<Value> {
        self.guarded("type", declared, keys, |eval| {
            eval.allowed_by(declared, keys).unwrap_or_else(|| declared.gap(Why::RunTime))
        })
    }

    fn of_types<'n>(&mut self, near: &Expr, types: impl IntoIterator<Item = Node<'n>>, keys: &[Key]) -> Known<Value> {
        types.into_iter().map(|declared| self.of_type(&near.with(declared), keys)).collect()
    }

    fn allowed_by(&mut self, declared: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let node = declared.node();
        Some(match node.kind() {
            Kind::UnionType | Kind::ParenthesizedType => self.of_types(declared, union_members(node), keys),
            Kind::LiteralType => self.each(declared, node.children(), keys),
            Kind::TypeQuery => widened(self.each(declared, node.children(), keys), declared),
            Kind::PredefinedType if node.text() == "boolean" => {
                Known::all(vec![Value::Boolean(true), Value::Boolean(false)])
            }
            Kind::PredefinedType if matches!(node.text(), "never" | "void") => Known::one(Value::Nothing),
            Kind::ReadonlyType => self.of_types(declared, node.children(), keys),
            Kind::ArrayType => self.of_item_type(declared, node.first_child()?, keys)?,
            Kind::TypeAliasDeclaration => self.of_types(declared, node.value(), keys),
            Kind::TypeParameter => self.of_type(&declared.with(node.child(Field::Constraint)?.first_child()?), keys),
            Kind::EnumDeclaration => self.at(declared, &Key::any().before(keys)),
            Kind::ObjectType | Kind::InterfaceBody => {
                let (key, rest) = keys.split_first()?;
                let is_named =
                    |member: &Node<'_>| member.child(Field::Name).and_then(Node::name).is_some_and(|it| key.is(&it));
                let member = node.children().find(is_named)?;
                let mut known = self.of_type(&declared.with(member.annotation()?), rest);
                let is_optional = member.text().split(':').next().is_some_and(|name| name.trim_end().ends_with('?'));
                known.extend(is_optional.then_some(Value::Nothing));
                held(known, Distance::Rekeyed, rest)
            }
            Kind::InterfaceDeclaration => {
                let bases = node.child_of_kind(Kind::ExtendsTypeClause).into_iter().flat_map(Node::children);
                let mut sides = node.child(Field::Body).into_iter().chain(bases);
                sides.find_map(|side| Some(self.of_type(&declared.with(side), keys)).filter(Known::is_sure))?
            }
            // The narrowest side is nearest to what all of them allow.
            Kind::IntersectionType => {
                let sides = node.children().map(|side| self.of_type(&declared.with(side), keys));
                sides.filter(Known::is_sure).min_by_key(|side| side.found().len())?
            }
            Kind::IndexTypeQuery if keys.is_empty() => {
                // An annotation, such as `Record<string, number>`, takes the place of the literal's keys.
                let variable = node.first_child()?.first_child().and_then(Node::binding);
                if variable.and_then(|name| name.parent()?.annotation()).is_some() {
                    return None;
                }
                let table = self.of_type(&declared.with(node.first_child()?), &[]);
                table.then(|table| self.entries_of(&table)).map(|it| Value::Text(Text::written(&it.name, &it.key)))
            }
            Kind::LookupType => {
                let (owner, index) = (node.first_child()?, declared.with(node.children().nth(1)?));
                let names = self.of_type(&index, &[]);
                let key = |name: &Value| match name {
                    Value::Text(text) => Some(Key::named(&text.value)),
                    _ => None,
                };
                let indices =
                    if names.is_sure() { names.found().iter().filter_map(key).collect() } else { vec![Key::any()] };
                indices.into_iter().map(|key| self.of_type(&declared.with(owner), &key.before(keys))).collect()
            }
            Kind::GenericType => self.of_generic(declared, keys)?,
            Kind::TypeIdentifier | Kind::NestedTypeIdentifier => {
                let declaration = self.type_declaration(declared)?;
                self.of_type(&declaration, keys)
            }
            kind if kind.is_class() => {
                let (key, rest) = keys.split_first()?;
                self.field(declared, super::fields::Side::Instance, key, rest)
            }
            _ => return None,
        })
    }

    fn of_item_type(&mut self, near: &Expr, item: Node<'_>, keys: &[Key]) -> Option<Known<Value>> {
        let is_index = |key: &Key| key.name.as_exact().is_none_or(|name| name.parse::<usize>().is_ok());
        let (_, rest) = keys.split_first().filter(|(key, _)| is_index(key))?;
        Some(self.of_type(&near.with(item), rest))
    }

    fn of_generic(&mut self, declared: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let (name, first, second) = declared.node().as_generic()?;
        let inner = declared.with(first);
        let mut listed = || {
            let names = Some(self.of_type(&declared.with(second?), &[])).filter(Known::is_sure)?.ignoring_gaps();
            Some(
                names
                    .into_iter()
                    .filter_map(|it| if let Value::Text(it) = it { Some(it.value) } else { None })
                    .collect(),
            )
        };
        Some(match name {
            "Partial" => self.of_type(&inner, keys).and(Known::one(Value::Nothing)),
            "Required" | "Readonly" | "NonNullable" | "PropsWithChildren" | "Awaited" => self.of_type(&inner, keys),
            "Array" | "ReadonlyArray" => self.of_item_type(declared, first, keys)?,
            "Record" => self.of_type(&declared.with(second?), keys.get(1..)?),
            "ReturnType" => self.of_type(&inner, &[]).then(|function| match function.as_function() {
                Some(function) => widened(self.results(function, keys), declared),
                None => inner.gap(Why::RunTime),
            }),
            "Pick" | "Omit" => {
                let (listed, key): (Vec<_>, _) = (listed()?, keys.first()?);
                (listed.iter().any(|name: &smol_str::SmolStr| key.is(name)) == (name == "Pick"))
                    .then(|| self.of_type(&inner, keys))?
            }
            "Exclude" | "Extract" if keys.is_empty() => {
                let listed: Vec<_> = listed()?;
                let mut known = self.of_type(&inner, keys);
                known.retain(|value| match value {
                    Value::Text(text) => listed.contains(&text.value) == (name == "Extract"),
                    _ => true,
                });
                known
            }
            _ => self.of_types(declared, declared.node().child(Field::Name), keys),
        })
    }

    /// The alias, interface, enum, class or type parameter that `Props` or `kit.Props` names.
    fn type_declaration(&mut self, name: &Expr) -> Option<Expr> {
        let (owner, member) = name.node().as_member().map_or((name.node(), None), |(owner, it)| (owner, Some(it)));
        let (specifier, export) = match (owner.binding()?.origin(), member) {
            (Origin::Declaration(declaration), None) => return Some(name.with(declaration)),
            (Origin::Import { specifier, imported: Imported::Name(export) }, None) => (specifier, export),
            (Origin::Import { specifier, imported: Imported::Namespace }, Some(export)) => (specifier, export.into()),
            _ => return None,
        };
        let script = self.linker.scripts(self.ws, &name.file, &specifier.string_value()?).into_iter().next()?;
        let Exported::Declared { file, node, .. } = self.linker.export(self.ws, &script, &export).first()?.clone()
        else {
            return None;
        };
        let exported = Expr::load(self.ws, &file, node)?;
        // A value and a type may be exported under one name.
        let is_type = |it: &Node<'_>| it.kind() == Kind::TypeIdentifier && it.text() == exported.node().text();
        let statements = exported.node().script().statements();
        let mut names = statements.filter_map(|it| it.child(Field::Declaration).unwrap_or(it).child(Field::Name));
        Some(exported.with(names.find(is_type).unwrap_or(exported.node()).parent()?))
    }
}

/// The type of `{ tone: 'calm' }` allows any string as its `tone`, unless it is declared `as const`.
fn widened(known: Known<Value>, declared: &Expr) -> Known<Value> {
    let is_widened = known.found().iter().any(|value| matches!(value, Value::Text(text) if text.widens));
    if is_widened { known.and(declared.gap(Why::RunTime)) } else { known }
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
    members.reverse();
    members
}
