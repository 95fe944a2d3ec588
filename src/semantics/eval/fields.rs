//! `this`, and the fields of classes.

use super::{Eval, held};
use crate::semantics::{Distance, Expr, Flow, Key, Source, UseKind, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{Known, Why};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Instance,
    /// An instance that a framework makes.
    OfComponent,
    Static,
}

impl Eval<'_> {
    /// A class and those that it extends, nearest first. `Mixin(Base)` is the mixin's class, and then the base.
    pub fn lineage(&mut self, class: &Expr) -> Known<Expr> {
        let (mut known, mut next) = (Known::one(class.clone()), 0);
        while let Some(class) = known.found().get(next).cloned().filter(|_| next < CHAIN_DEPTH) {
            let bases = class.node().superclass().map(|base| self.values(&class.with(base))).unwrap_or_default();
            known.add(bases.then(|base| match base {
                Value::Literal(base) if base.node().kind().is_class() => Known::one(base),
                other => other.as_gap(),
            }));
            next += 1;
        }
        known
    }

    pub(super) fn this(&mut self, this: &Expr, keys: &[Key]) -> Known<Value> {
        if let Some(receiver) = self.static_receiver(this, keys) {
            return self.at(&receiver, keys);
        }
        let class = this.node().owner_of_this().filter(|owner| owner.kind().is_class());
        match (class, keys.split_first()) {
            (Some(class), Some((key, rest))) => {
                let member = this.node().ancestors().find(|outer| outer.parent().and_then(Node::parent) == Some(class));
                let is_static = member.is_some_and(|member| member.has_modifier("static"));
                self.field(&this.with(class), if is_static { Side::Static } else { Side::Instance }, key, rest)
            }
            (None, Some((key, rest))) if this.is_in_markup_file() => key
                .name
                .as_exact()
                .and_then(|name| self.runtime.given_name(self, this, name, rest))
                .unwrap_or_else(|| self.outside(Source::Global("this".into()), this.location(), keys)),
            _ => self.outside(Source::Global("this".into()), this.location(), keys),
        }
    }

    /// In a static method that is called as `Bell.register()`, `this` is `Bell`, although a base class may have the
    /// method. A member that `Bell` only inherits is looked for in the class of the method.
    fn static_receiver(&mut self, this: &Expr, keys: &[Key]) -> Option<Expr> {
        let method =
            this.node().ancestors().find(|outer| outer.kind().is_function() && outer.kind() != Kind::ArrowFunction)?;
        let call = &this.frame_of(method).filter(|_| method.has_modifier("static"))?.call;
        let (receiver, _) = call.node().callee()?.as_member().filter(|(it, _)| it.kind() == Kind::Identifier)?;
        let receiver = call.with(receiver);
        let Some(key) = keys.first() else { return Some(receiver) };
        let Value::Literal(class) = self.values(&receiver).only()? else { return None };
        let is_own = class.node().class_members().filter_map(Node::member_name).any(|name| key.is(name.text()));
        is_own.then_some(receiver)
    }

    /// What `this.name` may be in a class, with `keys` read from it. `read` is where it is asked for.
    /// The framework makes the instances, so it is for the caller to look for writes from outside.
    pub fn instance_member(&mut self, class: &Expr, read: &Expr, name: &str, keys: &[Key]) -> Known<Value> {
        self.field(class, Side::OfComponent, &Key { read_at: Some(read.location()), ..Key::named(name) }, keys)
    }

    pub(super) fn field(&mut self, class: &Expr, side: Side, key: &Key, rest: &[Key]) -> Known<Value> {
        let node = class.node();
        let unknown = |why| Known::gap(key.read_at.clone().unwrap_or_else(|| class.location()), why);
        let Some(name) = key.name.as_exact() else { return unknown(Why::ComputedKey) };
        if !self.spend_on_scan(node) {
            return unknown(Why::Budget);
        }
        if side == Side::Instance && name == "props" {
            return self.props_of_class(class, rest);
        }
        let is_wanted = |member: &Node<'_>| {
            member.member_name().is_some_and(|own| own.text() == name)
                && member.has_modifier("static") == (side == Side::Static)
        };
        let (mut known, mut declared, mut is_open) = (Known::default(), None, true);
        for member in node.class_members().filter(is_wanted) {
            let own = class.with(member);
            known.add(match member.kind() {
                Kind::MethodDefinition if member.is_getter() => self.results(&own, rest),
                Kind::MethodDefinition => self.at(&own, rest),
                Kind::RequiredParameter | Kind::OptionalParameter => self.each(class, member.member_name(), rest),
                _ => self.each(class, member.value(), rest),
            });
            declared = declared.or(member.annotation());
            known.add(self.members_of_its_enum(&own, rest));
            is_open &=
                member.kind() != Kind::MethodDefinition && !member.is_private() && !member.has_modifier("readonly");
            // A decorator may set it from outside, as `@Input()` and `@property()` do.
            if member.child_of_kind(Kind::Decorator).is_some() {
                known.add(own.gap(Why::Mutated));
            }
        }
        for target in node.accesses_of_this(name).filter(|access| access.is_assigned()) {
            self.is_approximate = true;
            known.add(self.pattern(&class.with(target), rest));
        }
        if known.found().is_empty() && known.is_sure() || name == "state" || is_overridden(node, name) {
            known.add(unknown(Why::RunTime));
        } else if is_open && side != Side::OfComponent {
            known.add(self.written_from_outside(class, side, key, rest));
        }
        held(self.or_declared(known, class, declared, rest), Distance::Rekeyed, rest)
    }

    /// The field `level = Level.Warn` has the type `Level`, so whoever holds an instance may set any level.
    fn members_of_its_enum(&mut self, field: &Expr, rest: &[Key]) -> Known<Value> {
        let is_fixed = field.node().is_private() || field.node().has_modifier("readonly");
        let Some((owner, _)) = field.node().value().filter(|_| !is_fixed).and_then(Node::as_member) else {
            return Known::default();
        };
        let mut known = Known::default();
        for value in self.values(&field.with(owner)).ignoring_gaps() {
            if let Value::Literal(declared) = value
                && declared.node().kind() == Kind::EnumDeclaration
            {
                known.add(self.of_type(&declared, rest));
            }
        }
        known
    }

    fn written_from_outside(&mut self, class: &Expr, side: Side, key: &Key, rest: &[Key]) -> Known<Value> {
        if side == Side::Static {
            return self.written(class, key, rest).0;
        }
        self.guarded("instances", class, &key.clone().before(rest), |eval| {
            let (mut flow, mut known) = (Flow::default(), Known::default());
            flow.add(class, ());
            while let Some((found, ())) = flow.next(eval) {
                if matches!(found.kind, UseKind::Called) {
                    known.add(eval.written(&found.site, key, rest).0);
                }
            }
            // A subclass, for one, may give the field another value.
            known.gaps.extend(flow.into_gaps().into_iter().filter(|gap| matches!(gap.why, Why::Escapes | Why::Budget)));
            known
        })
    }

    /// `this.props`, by the `Props` of `extends Component<Props>` or by the tags that render the class.
    fn props_of_class(&mut self, class: &Expr, keys: &[Key]) -> Known<Value> {
        let node = class.node();
        let heritage = node.child_of_kind(Kind::ClassHeritage);
        let arguments =
            heritage.and_then(|heritage| heritage.descendants().find(|it| it.kind() == Kind::TypeArguments));
        let name = class.with(node.child(Field::Name).unwrap_or(node));
        let mut known = self.declared_or_passed(&name, arguments.and_then(Node::first_child), class, (0, false), keys);
        let is_defaults = |member: &Node<'_>| member.member_name().is_some_and(|name| name.text() == "defaultProps");
        known.add(self.each(class, node.class_members().find(is_defaults).and_then(Node::value), keys));
        known
    }
}

/// Whether a subclass in the same file has the member too, or the class is there to be extended.
fn is_overridden(class: Node<'_>, name: &str) -> bool {
    let heirs = class.child(Field::Name).into_iter().flat_map(Node::references).filter_map(|reference| {
        reference.ancestors().take(2).find(|outer| outer.kind() == Kind::ClassHeritage)?.parent()
    });
    let has_it = |class: Node<'_>| {
        class.class_members().find(|it| it.member_name().is_some_and(|own| own.text() == name)).map(Node::is_private)
    };
    class.kind() == Kind::AbstractClassDeclaration && has_it(class) != Some(true) || { heirs }
        .any(|heir| has_it(heir).is_some())
}
