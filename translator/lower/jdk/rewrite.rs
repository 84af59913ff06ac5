//! What the rows of the table make of one call.

use crate::check::{Meaning, Route};
use crate::lower::callee::{Callee, Plan};
use crate::lower::file::Lowerer;
use crate::lower::site::Site;
use crate::lower::value::Need;
use crate::model::jdk::{Entry, Function, Subject, Treatment, Use, elements_of, has_rows};
use crate::model::{Type, World};
use crate::syntax::ast::{Arguments, Expr, ExprKind};
use crate::writer::Around;

#[derive(Default)]
pub struct Rewrite {
    /// The static method that takes the call's place.
    pub function: Option<String>,
    /// The method of the same receiver that does so.
    pub name: Option<&'static str>,
    /// What that needs of the receiver, which is its first argument.
    pub receiver: Option<Need>,
    /// What arguments need in the place of their parameters' types.
    pub needs: Vec<(usize, Need)>,
    /// What then goes around them.
    pub arounds: Vec<(usize, Around)>,
    /// The arguments after the written ones.
    pub appended: Vec<String>,
    /// What goes around the call.
    pub result: Around,
    /// Whether the call is a pattern for a mock, in which the descriptors do not count.
    pub matches_any_descriptor: bool,
}

impl Rewrite {
    pub fn applied_to(&self, plan: Plan) -> Plan {
        match &self.function {
            Some(function) => Plan { function: Some(function.clone()), receiver: self.receiver, ..plan },
            None => plan,
        }
    }

    pub fn need(&self, index: usize) -> Option<Need> {
        self.needs.iter().find(|(argument, _)| *argument == index).map(|&(_, need)| need)
    }

    pub fn around(&self, index: usize) -> Around {
        let found = self.arounds.iter().find(|(argument, _)| *argument == index);
        found.map_or_else(Around::nothing, |(_, around)| around.clone())
    }

    /// Whether the call changes in more than what its arguments need.
    pub fn has_text(&self) -> bool {
        self.function.is_some() || !self.arounds.is_empty() || !self.appended.is_empty() || !self.result.is_empty()
    }
}

/// What is known of a call's arguments.
pub struct Written {
    pub types: Vec<Type>,
    /// Those that are plainly not null.
    pub objects: Vec<usize>,
}

impl Written {
    pub fn of_types(types: impl IntoIterator<Item = Type>) -> Written {
        Written { types: types.into_iter().collect(), objects: Vec::new() }
    }
}

impl Lowerer<'_> {
    pub(in crate::lower) fn rewrite(&mut self, callee: Callee, args: &Arguments) -> Rewrite {
        if !has_rows(self.world, callee.invocation.method) {
            return Rewrite::default();
        }
        let args = &args.values;
        let types = args.iter().map(|arg| self.facts.type_of(arg.id)).collect();
        let objects = (0..args.len()).filter(|&index| self.is_never_null(&args[index])).collect();
        let is_super = callee.is_super && self.is_overridden_from_here(callee);
        self.site.rewrite(Callee { is_super, ..callee }, &Written { types, objects })
    }

    /// Otherwise a call through `super` is as good as one on `this`.
    fn is_overridden_from_here(&self, callee: Callee) -> bool {
        let world = self.world;
        let called = callee.invocation.method;
        let Some(class) = world.class_of(callee.receiver.ty).filter(|&class| !world.has_layers(class)) else {
            return true;
        };
        let below = world.source_classes().iter().copied().filter(|&other| world.is_subclass(other, class));
        let mut methods = below.chain([class]).flat_map(|other| &world.members(other).methods);
        methods.any(|method| method.name == world.method(called).name && world.overrides(method.id, called))
    }

    fn is_never_null(&self, expr: &Expr) -> bool {
        let expr = expr.unparenthesized();
        match self.facts.meaning(expr) {
            _ if expr.is_function() || matches!(expr.kind, ExprKind::New(_)) => true,
            Meaning::Call(call) => self.world.class(call.method.class).binary_name == "java/util/Comparator",
            _ => false,
        }
    }
}

/// Applies one row to one call.
pub(super) struct Rewriter<'a, 'w> {
    pub world: &'w World<'w>,
    pub site: &'a mut Site<'w>,
    pub callee: Callee<'a>,
    pub call: &'a Use<'a>,
    pub written: &'a Written,
    pub entry: Entry,
    pub out: &'a mut Rewrite,
}

impl<'w> Site<'w> {
    pub(in crate::lower) fn rewrite(&mut self, callee: Callee, written: &Written) -> Rewrite {
        let world = self.world;
        let invocation = callee.invocation;
        let call = Use {
            method: invocation.method,
            receiver: callee.receiver.ty,
            values: &invocation.arguments,
            arguments: &written.types,
            result: invocation.signature.result,
        };
        let mut out = Rewrite::default();
        if invocation.route != Route::Factory {
            for entry in call.entries(&self.rules) {
                Rewriter { world, site: self, callee, call: &call, written, entry, out: &mut out }.apply();
            }
        }
        out
    }
}

impl Rewriter<'_, '_> {
    fn apply(&mut self) {
        match self.entry.treatment {
            Treatment::Bare { argument } => self.out.needs.push((argument, Need::Bare)),
            Treatment::Key { among, argument, otherwise } => self.key(self.type_of(among), argument, otherwise),
            // Without implementations, only a mixin's application is ever wrapped, and that is its own type's business.
            _ if !self.world.has_implementations() => {}
            Treatment::Keys { among, argument, otherwise } => self.keys(self.type_of(among), argument, otherwise),
            Treatment::Contents { argument, function } => self.contents(argument, function),
            Treatment::Equal { left, right, function } => {
                let [left, right] = [left, right].map(|operand| self.type_of(operand));
                if self.site.differ_in_form(left, right) || self.site.differ_behind_view(left, right) {
                    self.replace(function);
                }
            }
            Treatment::Store { element, value, function } => {
                if self.site.may_not_fit(self.type_of(element), self.type_of(value)) {
                    self.replace(function);
                }
            }
            Treatment::Objects(element) => {
                if self.site.shown_interface(self.type_of(element)).is_some() {
                    self.out.result = Around::call(self.site.runtime_member("Stores", "objects"));
                }
            }
            Treatment::Call(subject, function) => {
                if self.site.may_be_wrapper(self.type_of(subject)) {
                    self.replace(function);
                }
            }
            Treatment::Order(element, how) => self.order(self.type_of(element), how),
            Treatment::Referent { of, argument } => self.referent(self.type_of(of), argument),
            Treatment::Identity(_) => {}
        }
    }

    fn type_of(&self, subject: Subject) -> Type {
        self.call.type_of(&self.site.rules, &self.entry, subject)
    }

    pub(super) fn elements_of(&self, argument: usize) -> Type {
        self.type_of(Subject::ElementsOf(argument))
    }

    pub(super) fn name(&mut self, function: Function) -> String {
        self.site.runtime_member(function.class, function.name)
    }

    /// The type arguments of the call, for a function that has the method's type parameters.
    pub(super) fn pins(&self) -> String {
        let invocation = self.callee.invocation;
        let is_exact = !invocation.is_unchecked && !invocation.type_args.iter().any(|&it| self.site.is_split(it));
        if is_exact { self.site.type_arguments(&invocation.type_args) } else { String::new() }
    }

    /// Puts a function in the method's place. A call through `super` stays: its caller has been rewritten instead.
    pub(super) fn replace(&mut self, function: Function) {
        if self.callee.is_super || !matches!(self.callee.invocation.route, Route::Java | Route::Bound(_)) {
            return;
        }
        let name = format!("{}{}", self.pins(), function.name);
        self.out.function = Some(self.site.runtime_member(function.class, &name));
        self.out.receiver = self.entry.owner.map(Need::Type);
        // A raw receiver becomes an unchecked argument.
        if self.entry.owner.is_some_and(|owner| self.world.is_raw(owner)) {
            self.site.draws_warnings.set(true);
        }
    }

    fn contents(&mut self, argument: usize, function: Function) {
        let rules = &self.site.rules;
        let own = self.written.types[argument];
        let element = self.world.innermost_element(elements_of(rules, own).unwrap_or(own));
        let mut all = self.written.types.iter().filter(|ty| ty.is_reference());
        let is_alike = self.world.is_retroactive_type(element) && all.all(|&ty| ty == own);
        if own != Type::NULL && element.is_reference() && self.site.may_be_wrapper(element) && !is_alike {
            let around = Around::call(self.name(function));
            self.out.arounds.push((argument, around));
        }
    }

    /// Generic code reads an interface in either form, so it can hold the object. Elsewhere there is a warning.
    fn referent(&mut self, ty: Type, argument: usize) {
        if self.site.may_stand_for_interface(ty) && self.site.shown_interface(ty).is_none() {
            let around = Around::call(self.site.runtime_member("Identity", "object"));
            self.out.arounds.push((argument, around));
        }
    }
}
