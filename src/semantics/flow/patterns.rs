//! Where a value goes that is put in a variable, a pattern or a member.

use super::{FlowStep, UseKind, inside};
use crate::semantics::{Expr, Held};
use crate::syntax::markup::{tag_named, unparsed_use};
use crate::syntax::script::{Field, Kind, Node, Origin, Property};
use crate::workspace::{Gap, Why};

impl FlowStep<'_, '_> {
    pub(super) fn target(&mut self, target: &Expr, held: &[Held]) {
        let node = target.node().unwrapped();
        let mut put_in = |inner: Option<Node<'_>>, held: &[Held]| {
            inner.into_iter().for_each(|it| self.put_in(target.with(it), held))
        };
        match (node.kind(), held) {
            (Kind::AssignmentPattern, _) => put_in(node.child(Field::Left), held),
            (Kind::RestPattern, _) => put_in(node.first_child(), held),
            (Kind::RequiredParameter | Kind::OptionalParameter, _) => {
                put_in(node.child(Field::Pattern), held);
                if node.is_parameter_property() {
                    self.member_of_class(target, held);
                }
            }
            (Kind::ArrayPattern, [Held::Item, rest @ ..]) => node
                .children()
                .for_each(|part| put_in(Some(part), if part.kind() == Kind::RestPattern { held } else { rest })),
            (Kind::ArrayPattern, []) => self.found(UseKind::Inspected, target.clone(), target),
            (Kind::ArrayPattern, _) => {}
            (Kind::ObjectPattern, _) => self.object_pattern(target, held),
            (kind, _) if kind.is_name() => self.variable(&target.with(node), held),
            _ => self.member(&target.with(node), held),
        }
    }

    fn object_pattern(&mut self, pattern: &Expr, held: &[Held]) {
        let mut is_taken = false;
        for property in pattern.node().properties() {
            let (key, part, is_computed) = match (property, held) {
                (Property::Named { key, value }, _) => (pattern.with(key), pattern.with(value), false),
                (Property::Computed { key, value }, _) => (pattern.with(key), pattern.with(value), true),
                (Property::Spread(rest), []) => {
                    return self.found(UseKind::Copied { is_target: false }, pattern.with(rest), pattern);
                }
                (Property::Spread(rest), _) => {
                    return if !is_taken {
                        self.put_in(pattern.with(rest), held)
                    };
                }
            };
            match held {
                [] => self.found(UseKind::Destructured { key, is_computed }, part, pattern),
                [Held::Key(own), rest @ ..] => {
                    if self.may_be(&key, is_computed, own) {
                        is_taken |= !is_computed && own.as_exact().is_some();
                        self.put_in(part, rest);
                    }
                }
                _ => self.lose(pattern),
            }
        }
    }

    fn variable(&mut self, name: &Expr, held: &[Held]) {
        let Some(declared) = name.node().binding() else { return self.lose(name) };
        if !self.eval.spend_on_scan(declared.scope()) {
            return self.gaps.push(Gap::new(name.location(), Why::Budget));
        }
        let declaration = name.with(declared);
        self.export_of_declaration(&declaration, held);
        if name.is_in_markup_file() {
            let (text, markup) = (name.document().text(), name.document().markup());
            let unparsed =
                unparsed_use(text, markup, declared.text()).or_else(|| tag_named(text, markup, declared.text()));
            self.gaps.extend(unparsed.map(|span| Gap::new(name.file.at(span), Why::Escapes)));
        }
        let reads = declared.references().filter(|it| !it.is_assigned() && it.kind() != Kind::TypeIdentifier);
        for read in reads.map(|read| declaration.with(read)) {
            if read.is_shadowed_by_template() {
                self.lose(&read);
            } else if self.eval.is_unwrapped_ref(&read, declared) {
                self.go_on(read, Held::below(held, "value").unwrap_or(held));
            } else {
                self.go_on(read, held);
            }
        }
    }

    /// `owner.key = value`
    fn member(&mut self, access: &Expr, held: &[Held]) {
        let node = access.node();
        let Some((owner, key)) = node.as_access() else { return self.lose(access) };
        if node.is_path("module.exports") {
            return self.assigned_exports(access, held);
        }
        let class = owner.of_kind(Kind::This).and_then(Node::owner_of_this).filter(|it| it.kind().is_class());
        if let Some((class, (_, name))) = class.zip(node.as_member()) {
            return self.field(&access.with(class), &name, held);
        }
        for key in self.eval.keys_of(&access.with(key), node.as_member().is_none()) {
            self.store(&access.with(owner), &inside(Held::Key(key.name), held));
        }
    }

    /// The value is added to an object or a list that `owner` stands for.
    pub(super) fn store(&mut self, owner: &Expr, held: &[Held]) {
        let node = owner.node();
        if node.is_path("module.exports") || node.text() == "exports" && node.binding().is_none() {
            return self.export(owner, held.to_vec());
        }
        // What is made elsewhere has other names too, which are not known from here.
        let is_made_here = node.binding().is_some_and(|name| match name.origin() {
            Origin::Variable { declarator, path } => declarator.value().map(Node::unwrapped).is_some_and(|value| {
                path.is_empty() && (value.kind().is_function() || matches!(value.kind(), Kind::Object | Kind::Array))
            }),
            Origin::Declaration(_) => true,
            _ => false,
        });
        if is_made_here { self.put_in(owner.clone(), held) } else { self.lose(owner) }
    }

    /// `member` is a field, a method, or a parameter of a constructor that declares a field.
    pub(super) fn member_of_class(&mut self, member: &Expr, held: &[Held]) {
        let node = member.node();
        match node.ancestors().find(|outer| outer.kind().is_class()).zip(node.member_name()) {
            Some((class, name)) => self.field(&member.with(class), name.text(), held),
            None => self.lose(member),
        }
    }

    /// `this.name`, and `const { name } = this`.
    pub(super) fn reads_of_field(&mut self, class: &Expr, name: &str, held: &[Held]) {
        let node = class.node();
        for read in node.accesses_of_this(name).filter(|access| !access.is_assigned()) {
            self.go_on(class.with(read), held);
        }
        let taken = node.descendants().filter(|it| it.kind() == Kind::This && it.wrapped().field() == Field::Value);
        for this in taken.filter(|this| this.owner_of_this() == Some(node)) {
            self.go_on(class.with(this), &inside(Held::key(name), held));
        }
    }

    fn field(&mut self, class: &Expr, name: &str, held: &[Held]) {
        let node = class.node();
        self.eval.spend_on_scan(node);
        self.reads_of_field(class, name, held);
        let declared = node.class_members().find(|member| member.member_name().is_some_and(|own| own.text() == name));
        let in_instance = inside(Held::key(name), held);
        match declared {
            Some(member) if member.has_modifier("static") => self.go_on(class.clone(), &in_instance),
            Some(member) if member.is_private() => {}
            _ => self.go_on(class.clone(), &inside(Held::Result, &in_instance)),
        }
    }
}
