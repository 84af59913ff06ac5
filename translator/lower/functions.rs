//! Lambdas, and the casts that give a lambda or a method reference its type.
//!
//! javac casts a lambda's parameters on entry. Where generic code may pass an object that lacks its wrapper, the
//! lambda is therefore compiled for `Object` and then cast to its real type:
//!
//! ```java
//! shapes.forEach(s -> s.area())
//! shapes.forEach((Consumer<Object>) s -> Shape$.area(s))
//! ```

use super::adapters::has_unwritable_members;
use super::file::Lowerer;
use super::methods::takes_variable;
use super::value::{Form, Need, Value};
use crate::check::{Function, Meaning};
use crate::model::{Rules, Signature, Type, Types};
use crate::syntax::Node;
use crate::syntax::ast::*;
use crate::writer::Around;

/// How a function gets its type.
pub(super) struct Typing {
    /// The type that javac compiles it for, if a cast must name that.
    pub written: Option<String>,
    /// What then makes it a value of the type that its place needs.
    pub outer: Around,
    /// That type, if it is not left to javac.
    pub ty: Option<Type>,
    /// The signature that javac gives the function.
    pub compiled: Signature,
}

impl Typing {
    pub fn around(&self) -> Around {
        self.written.as_deref().map_or_else(Around::nothing, Around::function_cast).inside(self.outer.clone())
    }
}

impl<'w> Lowerer<'w> {
    /// The function's type with `Object` for each argument that a parameter could receive without its wrapper.
    fn loosened(&self, function: &Function) -> Option<Type> {
        let world = self.world;
        let loosen = |part: Type| {
            let Some(class) = world.as_class(part) else { return part };
            if !world.is_subclass(class.class, function.method.class) {
                return part;
            }
            let generic = world.signature_in(function.method, world.this_type(class.class));
            let args = world.type_params(class.class).iter().zip(&class.args).map(|(&param, &arg)| {
                let is_received = generic.params.contains(&param) && world.lowered_erasure(param) == world.object();
                if is_received && self.site.wrapped_interface(arg).is_some() { world.object() } else { arg }
            });
            world.class_type(class.class, args.collect(), class.outer)
        };
        let parts: Types = world.conjuncts(function.interface).into_iter().map(loosen).collect();
        Some(world.intersection(&parts)).filter(|&loosened| loosened != function.interface)
    }

    pub(super) fn retypes_function(&self, expr: &Expr) -> bool {
        match (&expr.kind, self.facts.meaning(expr)) {
            (_, Meaning::Lambda(function)) => self.loosened(function).is_some() || self.needs_supertype(function),
            (ExprKind::MethodRef(reference), Meaning::MethodRef(facts)) => {
                facts.1.as_ref().is_some_and(|invocation| self.must_expand(expr, reference, &facts.0, invocation))
            }
            _ => false,
        }
    }

    /// A function type with no captures: each of its arguments is widened until it can be written.
    fn ground(&self, ty: Type) -> Type {
        let world = self.world;
        let widen = |arg| if self.site.travels_as_object(arg) { world.object() } else { self.site.writable(arg) };
        let ground = |part| world.map_parts(part, widen);
        world.intersection(&world.conjuncts(ty).into_iter().map(ground).collect::<Types>())
    }

    /// `must_name` says that javac cannot be left to find the function's type from its place.
    pub(super) fn typing(&mut self, expr: &Expr, function: &Function, must_name: bool) -> Typing {
        let Some(reifying) = self.site.reified_function(function) else {
            return self.plain_typing(expr, function, must_name);
        };
        self.untargeted.insert(expr.id);
        let typing = self.plain_typing(expr, function, true);
        Typing { outer: typing.outer.inside(reifying), ..typing }
    }

    fn plain_typing(&mut self, expr: &Expr, function: &Function, must_name: bool) -> Typing {
        let world = self.world;
        let loosened = self.loosened(function);
        let is_untargeted = self.untargeted.contains(&expr.id);
        let needs_supertype = self.needs_supertype(function);
        // Written parameter types can be within the target's `? super` by Graft's rules alone.
        let is_unseen = |target| self.site.takes_view(function.interface, target);
        let must_name = must_name || loosened.is_none() && self.facts.target_of(expr.id).is_some_and(is_unseen);
        if loosened.is_none() && !must_name && !needs_supertype && !is_untargeted {
            return Typing { written: None, outer: Around::nothing(), ty: None, compiled: function.signature.clone() };
        }
        let signature_of = |ty| world.function_type(ty).unwrap_or_else(|| function.signature.clone());
        let exact = loosened.unwrap_or(function.interface);
        if !is_untargeted
            && !needs_supertype
            && self.cast_would_lose_types(exact, function)
            && let Some(adapter) = self.site.function_adapter(
                self.with_wrapped_result(exact, function),
                self.with_wrapped_result(function.interface, function),
            )
        {
            return Typing { written: None, outer: adapter, ty: None, compiled: signature_of(exact) };
        }

        let real = self.ground(function.interface);
        let compiled = self.ground(exact);
        let target = self.facts.target_of(expr.id).filter(|_| !is_untargeted).unwrap_or(compiled);
        let fits = |ty| Rules::java(world).lowered().is_subtype(ty, world.lower(target));
        let (outer, ty) = if fits(compiled) && (loosened.is_none() || target == compiled) {
            (Around::nothing(), compiled)
        } else {
            let ty = if fits(real) { real } else { target };
            (self.site.unchecked_cast(ty), ty)
        };
        let ty = Some(ty).filter(|&ty| self.site.can_write(ty));
        match self.function_supertype(function, compiled) {
            Some(supertype) if supertype.is_raw => {
                let outer = if outer.is_empty() { self.site.unchecked_cast(compiled) } else { outer };
                Typing {
                    written: Some(supertype.name),
                    outer,
                    ty,
                    compiled: world.java_erasure(world.signature(function.method)),
                }
            }
            Some(supertype) => Typing { written: Some(supertype.name), outer, ty, compiled: signature_of(compiled) },
            None => Typing { written: Some(self.site.spell(compiled)), outer, ty, compiled: signature_of(compiled) },
        }
    }

    /// A result that is a capture of `? extends Shape` is wrapped on its way out, and so is just a `Shape` to javac.
    fn with_wrapped_result(&self, ty: Type, function: &Function) -> Type {
        let world = self.world;
        let result = function.signature.result;
        let (Some(class), Some(interface)) = (world.as_class(ty), self.site.wrapped_interface(result)) else {
            return ty;
        };
        let generic = world.signature_in(function.method, world.this_type(class.class));
        if !world.is_capture(result) || generic.params.iter().any(|&it| world.mentions_any(it, &[generic.result])) {
            return ty;
        }
        let pairs = world.type_params(class.class).iter().zip(&class.args);
        let args = pairs.map(|(&param, &arg)| if param == generic.result { interface } else { arg });
        world.class_type(class.class, args.collect(), class.outer)
    }

    /// Whether later code could tell the function's type from the nearest one that can be written.
    fn cast_would_lose_types(&self, ty: Type, function: &Function) -> bool {
        let result = function.signature.result;
        result.is_reference() && !self.site.can_write(result) || has_unwritable_members(self.world, ty)
    }

    /// A parameter's value, if javac gives it the type `compiled`.
    pub(super) fn parameter(&self, ty: Type, compiled: Type) -> Value {
        let javac = Rules::java(self.world).lowered();
        let has_part = |&part: &Type| javac.is_subtype(compiled, self.site.writable(part));
        let is_enough = compiled == ty || self.world.conjuncts(ty).iter().all(has_part);
        if is_enough { Value::typed(ty) } else { Value::unsure(ty) }
    }

    /// The signature that javac sees for the function's own interface, if that may differ from the true one.
    pub(super) fn seen_function(&self, function: &Function) -> Option<Signature> {
        let world = self.world;
        let owner = function.method.class;
        let may_differ = world.members_differ(owner) || world.is_cut_off_in(function.interface, owner);
        may_differ.then(|| world.java_signature_in(function.method, function.interface))
    }

    pub(super) fn lambda(&mut self, expr: &'w Expr, lambda: &'w Lambda) {
        let Meaning::Lambda(function) = self.facts.meaning(expr) else { return self.children(Node::Expr(expr)) };
        let typing = self.typing(expr, function, false);
        let seen = self.seen_function(function);
        let around = typing.around();
        for (index, param) in lambda.params.iter().enumerate() {
            let ty = self.facts.type_of(param.id);
            let compiled = typing.compiled.params.get(index).copied().unwrap_or(ty);
            let seen = seen.as_ref().and_then(|seen| seen.params.get(index).copied());
            if !around.is_empty() && self.parameter(ty, compiled).form == Form::Unsure {
                self.unsure.insert(param.id);
                if param.ty.is_some() {
                    self.retype(param, self.site.spell(compiled));
                }
            } else if let Some(seen) = seen.filter(|&seen| seen != self.world.lower(ty)) {
                self.redeclare(param, self.site.spell(seen), seen);
            } else if self.site.is_unwrapped_type(ty) && takes_variable(self.world, function.method, index) {
                self.unsure.insert(param.id);
            }
        }
        if typing.compiled.result != function.signature.result {
            self.untargeted.extend(results(lambda));
        }
        let outer_result = std::mem::replace(&mut self.seen_result, seen.map(|seen| seen.result));
        let body = |this: &mut Self| match &lambda.body {
            LambdaBody::Expr(body) if function.signature.result == Type::VOID => this.expr(body, Need::Anything),
            LambdaBody::Expr(body) => this.result(body),
            LambdaBody::Block(_) => this.children(Node::Expr(expr)),
        };
        self.with_result_taker(self.function_taker(expr, function), |this| this.surround(expr, around, body));
        self.seen_result = outer_result;
    }
}

/// The expressions that a lambda returns.
fn results(lambda: &Lambda) -> Vec<NodeId> {
    fn collect(statement: &Stmt, found: &mut Vec<NodeId>) {
        if let StmtKind::Return(Some(value)) = &statement.kind {
            found.push(value.id);
        }
        Node::Stmt(statement).for_each_child(|child| {
            if let Node::Stmt(child) = child {
                collect(child, found);
            }
        });
    }
    let mut found = Vec::new();
    match &lambda.body {
        LambdaBody::Expr(body) => found.push(body.id),
        LambdaBody::Block(block) => block.statements.iter().for_each(|statement| collect(statement, &mut found)),
    }
    found
}
