//! Natural order. The JDK casts to `Comparable`, so where that could fail it is given a comparator instead.

use super::rewrite::{Rewriter, Written};
use crate::check::{Invocation, Qualifier, Route};
use crate::lower::callee::Callee;
use crate::lower::helper_names::dispatcher_name;
use crate::lower::site::{Needs, Site};
use crate::lower::value::Value;
use crate::model::jdk::{Order, has_natural_order};
use crate::model::{ClassId, MethodId, Rules, Type, Types, World};
use crate::syntax::ast::Name;
use crate::writer::{Around, Lang};

/// One package's subclass of the runtime's `NaturalOrder`, which calls the dispatcher directly.
pub struct OrderClass {
    pub lang: Lang,
    pub package: String,
    pub name: String,
    pub dispatcher: String,
}

pub fn order_class(world: &World, package: Name) -> Option<(OrderClass, Needs)> {
    let comparable = implemented_comparable(world)?;
    let mut site = Site::new(world, package);
    let method = world.implemented_methods(comparable).next()?;
    let class = OrderClass {
        lang: site.lang(),
        package: package.replace('/', "."),
        name: order_name(world, comparable),
        dispatcher: format!("{}.{}", site.helper(comparable), dispatcher_name(world, method)),
    };
    Some((class, site.needs))
}

fn implemented_comparable(world: &World) -> Option<ClassId> {
    let comparable = world.type_named("java/lang/Comparable");
    world.class_of(comparable).filter(|_| world.is_retroactive_type(comparable))
}

fn order_name(world: &World, comparable: ClassId) -> String {
    format!("NaturalOrder${}", world.hash_of_implementations(comparable))
}

/// Whether the program can tell that a comparator was passed.
#[derive(Clone, Copy, PartialEq)]
enum Comparator {
    /// The elements' type has a retroactive `Comparable`.
    Natural,
    /// They only may, or they are wrappers. `comparator()` then gives null.
    Implied,
}

impl Site<'_> {
    /// `None` if the JDK's own natural order will do.
    fn comparator_for(&self, element: Type) -> Option<Comparator> {
        let world = self.world;
        if self.shown_interface(element).is_some() {
            return Some(Comparator::Implied);
        }
        let comparable = implemented_comparable(world);
        if comparable.is_some_and(|it| Rules::java(world).lowered().is_subtype(element, world.class(it).raw)) {
            return None;
        }
        let bounds = self.rules.all_bounds(element);
        let is_variable = world.as_var(element).is_some();
        if let Some(comparable) = comparable {
            let has_it = |&ty: &Type| self.rules.instance_of(ty, comparable).is_some();
            if world.class_bounds(element).iter().filter(|&&it| !self.may_be_wrapper(it)).any(has_it) {
                return Some(Comparator::Natural);
            }
            let heads = world.implementations_of(comparable).iter().flat_map(|&id| &world.implementation(id).heads);
            let is_above = |bound: Type| heads.clone().any(|&it| self.rules.is_subtype(it, world.erasure(bound)));
            let says_more =
                |&bound: &Type| world.class_of(bound).is_some() && !(is_variable && bound == world.object());
            if has_it(&element) || bounds.iter().copied().filter(says_more).any(is_above) {
                return Some(Comparator::Implied);
            }
        }
        let is_wrapped = bounds.iter().any(|&bound| world.is_retroactive_type(bound));
        is_wrapped.then_some(Comparator::Implied)
    }

    /// A static method of the comparator's class.
    fn order_member(&mut self, member: &str) -> String {
        let world = self.world;
        let Some(comparable) = implemented_comparable(world) else {
            return self.runtime_member("NaturalOrder", member);
        };
        self.needs.orders.insert(self.package);
        self.needs.runtime = true;
        self.needs.jdk_runtime = true;
        format!("{}.{member}", self.path_before_dot(&[&order_name(world, comparable)]))
    }

    /// The arguments for the superclass's constructor, where nobody wrote its call.
    pub(in crate::lower) fn implicit_order(&mut self, parent: Type) -> Vec<String> {
        let plain = self.world.implicit_constructor(parent);
        plain.map_or(Vec::new(), |constructor| self.in_order(parent, constructor, Vec::new()))
    }

    /// The arguments of a generated call of a constructor, with what natural order needs.
    pub(in crate::lower) fn in_order(&mut self, created: Type, method: MethodId, args: Vec<String>) -> Vec<String> {
        let world = self.world;
        if !has_natural_order(world, method) {
            return args;
        }
        let invocation = Invocation {
            method,
            qualifier: Qualifier::Written,
            route: Route::Java,
            type_args: Types::new(),
            arguments: world.arguments(created),
            signature: world.signature_in(method, created),
            is_spread: false,
            is_unchecked: false,
            breaks_tie: false,
            reified_part: None,
        };
        let callee =
            Callee { invocation: &invocation, receiver: Value::typed(Type::UNKNOWN), is_super: false, is_raw: false };
        let rewrite = self.rewrite(callee, &Written::of_types(invocation.signature.params.iter().copied()));
        let written = args.iter().enumerate().map(|(index, arg)| rewrite.around(index).of(arg));
        written.chain(rewrite.appended.iter().cloned()).collect()
    }
}

impl Rewriter<'_, '_> {
    pub(super) fn order(&mut self, element: Type, how: Order) {
        if let Order::Result = how {
            return self.hide_implied(element);
        }
        let Some(comparator) = self.site.comparator_for(element) else { return };
        let mut order =
            || self.site.order_member(if comparator == Comparator::Natural { "natural" } else { "implied" });
        match how {
            Order::Appended => self.out.appended.push(order() + "()"),
            Order::After(argument) => self.out.appended.extend([argument.to_owned(), order() + "()"]),
            Order::Within(function) => {
                let order = order() + "()";
                let around = Around::call(self.name(function));
                self.out.appended.push(around.of(&order));
            }
            Order::IfNull { argument } if self.written.objects.contains(&argument) => {}
            Order::IfNull { argument } => {
                let order = order() + "()";
                let around = Around::call_with(self.site.runtime_member("NaturalOrder", "ifNull"), &[], &[order]);
                self.out.arounds.push((argument, around));
            }
            Order::OfCopy(function) => {
                let order = order() + "()";
                let around = Around::call_with(self.name(function), &[], &[order]);
                self.out.arounds.push((0, around));
            }
            Order::Value { method } => {
                let method = self.pins() + method;
                self.out.function = Some(self.site.order_member(&method));
            }
            Order::Result => {}
        }
    }

    /// Generic code may have made the container, so even one of strings can have the implied comparator.
    fn hide_implied(&mut self, element: Type) {
        if implemented_comparable(self.world).is_some() || self.site.comparator_for(element).is_some() {
            self.out.result = Around::call(self.site.runtime_member("NaturalOrder", "unlessImplied"));
        }
    }
}
