//! Casts between a member's type and javac's view of it. `model/java_views.rs` says where the two differ.

use super::coerce::{Around, Form, Need, Value};
use super::expressions::is_plain_place;
use super::file::Lowerer;
use super::text::{code_of, on_one_line};
use crate::check::{Invocation, Qualifier, Route};
use crate::model::{ClassId, FieldId, MethodId, Rules, Signature, Substitution, Type, Types};
use crate::source::Span;
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    /// A Java type from a class's declaration, as javac sees it through a receiver.
    fn seen_through(&self, declared: Type, receiver: Type, owner: ClassId) -> Type {
        let world = self.world;
        let site =
            world.java_super(self.site.java_type(self.owner_for_javac(receiver, owner).unwrap_or(receiver)), owner);
        site.map_or(declared, |site| world.java_member(declared, world.capture(site)))
    }

    /// javac's view of a call, if that may differ. A type that it must infer is a capture here.
    pub(super) fn view_of(&self, invocation: &Invocation, receiver: Type) -> Option<Signature> {
        let (world, method) = (self.world, self.world.method(invocation.method));
        let receiver = if method.is_constructor() { invocation.signature.result } else { receiver };
        let is_viewed = world.has_views(method.id.class)
            || world.is_viewed(receiver)
            || invocation.type_args.iter().any(|&ty| world.is_lossy(ty));
        if !is_viewed || !matches!(invocation.route, Route::Java | Route::Bound(_) | Route::Helper | Route::Mixin(..)) {
            return None;
        }
        let (layered, params) = (self.layered_view(invocation), self.pinnable_params(method.id));
        let (is_layered, declared) = (layered.is_some(), layered.unwrap_or_else(|| world.java_signature(method.id)));
        let params = if is_layered { declared.type_params.clone() } else { params };
        let inferred = || params.iter().map(|_| world.fresh_capture(true)).collect();
        let pins = Substitution::new(&params, &self.java_type_arguments(invocation).unwrap_or_else(inferred));
        let through = |ty| match () {
            () if method.is_static() || is_layered => ty,
            () if method.is_constructor() => world.java_member(ty, world.lower_supertype(receiver)),
            () => self.seen_through(ty, receiver, method.id.class),
        };
        let mut view = declared.map(|ty| world.substitute(through(ty), &pins));
        view.result = if method.is_constructor() { world.lower_supertype(receiver) } else { view.result };
        Some(view)
    }

    /// The type parameters that the method has in the output.
    pub(super) fn pinnable_params(&self, id: MethodId) -> Types {
        let world = self.world;
        let has_more = world.method(id).is_generic_static() && !world.is_erased_class(id.class);
        world
            .type_params(id.class)
            .iter()
            .filter(|_| has_more)
            .chain(&world.signature(id).type_params)
            .copied()
            .collect()
    }

    /// The Java forms of their values, if those can be written and are within the bounds that javac sees.
    pub(super) fn java_type_arguments(&self, invocation: &Invocation) -> Option<Types> {
        let (world, params) = (self.world, self.pinnable_params(invocation.method));
        self.entry_name(invocation).is_none().then_some(())?;
        let values = params.iter().map(|&param| invocation.arguments.get(param).filter(|&ty| self.site.can_write(ty)));
        let values: Types = values.map(|value| value.map(|ty| world.lower(ty))).collect::<Option<_>>()?;
        let all = Substitution::new(&params, &values).and_all(&invocation.arguments.map(|ty| world.lower(ty)));
        let fits = |(&param, &value): (&Type, &Type)| {
            world.kept_bounds(param).iter().all(|&bound| self.site.javac_allows(value, world.substitute(bound, &all)))
        };
        params.iter().zip(&values).all(fits).then_some(values)
    }

    /// A value of this type, of which javac sees `view`.
    pub(super) fn viewed(&self, ty: Type, declared: Type, view: Type) -> Option<Value> {
        let is_exact = view == self.world.lower(declared) && self.site.can_write(view) || !ty.is_reference();
        (!is_exact).then_some(Value { ty, form: Form::Erased(view) })
    }

    pub(super) fn field_receiver(&self, expr: &Expr, qualifier: Qualifier) -> Type {
        match (&expr.kind, qualifier) {
            (ExprKind::Field { target, .. }, _) => {
                self.mixin_of_super(target).map_or(self.facts.type_of(target.id), |it| self.world.this_type(it))
            }
            (_, Qualifier::Enclosing(class)) => self.world.this_type(class),
            (_, Qualifier::Receiver(ty)) => ty,
            _ => Type::UNKNOWN,
        }
    }

    /// The supertype that a receiver must be cast to, if javac would not find the members of `owner` in it.
    pub(super) fn owner_for_javac(&self, receiver: Type, owner: ClassId) -> Option<Type> {
        let world = self.world;
        let instance =
            world.as_super(receiver, owner).filter(|_| world.is_viewed(receiver) && !world.is_mixin(owner))?;
        let has_owner = |&ty: &Type| world.java_super(self.site.java_type(ty), owner).is_some();
        if self.site.providing_layer(receiver, instance).is_some() {
            return Some(instance);
        }
        (!has_owner(&receiver))
            .then(|| world.layers_and_bounds(receiver).into_iter().find(has_owner).unwrap_or(instance))
    }

    pub(super) fn field_view(&self, expr: &Expr, field: FieldId, qualifier: Qualifier) -> Option<Value> {
        let (world, ty) = (self.world, self.facts.type_of(expr.id));
        if let Some(view) = self.layered_field_view(expr) {
            return self.viewed(ty, ty, view);
        }
        let receiver = self.facts.run_time_type(expr.id).unwrap_or_else(|| self.field_receiver(expr, qualifier));
        let declared = Some(world.field_type(field)).filter(|ty| ty.mentions_var() && world.is_viewed(receiver))?;
        self.viewed(ty, ty, self.seen_through(world.lower(declared), receiver, field.class))
    }

    /// Whether this is a variable that holds a number, and that javac sees with another type.
    pub(super) fn is_hidden_number(&self, place: &Expr) -> bool {
        let Value { ty, form: Form::Erased(view) } = self.value(place) else { return false };
        self.world.unboxed(ty).is_some() && self.world.unboxed(view).is_none() && is_plain_place(place)
    }

    /// Spells out `place op= value`, or else `++` or `--`, as a plain assignment.
    pub(super) fn update(&mut self, expr: &Expr, place: &'w Expr, value: Option<&'w Expr>) {
        let cast =
            self.narrowing(self.facts.type_of(place.id), value.map_or(Type::INT, |value| self.facts.type_of(value.id)));
        let edits = self.edits_of(|this| this.expr(place, Need::Anything));
        let text = on_one_line(&edits.apply_within(self.text, place.span));
        let start = format!("{text} = {cast}({}", self.site.coerce(self.value(place), Need::Itself).of(&text));
        let Some(value) = value else {
            let (is_prefix, is_up) = self.step_of(expr, place);
            let (sign, back) = if is_up { ('+', '-') } else { ('-', '+') };
            let is_old = !is_prefix && !self.dropped.contains(&expr.id);
            let stepped = format!("{start} {sign} 1)");
            let boxed = self.site.spell(self.facts.type_of(place.id));
            return self.edits.replace(
                expr.span,
                if is_old {
                    format!("({boxed}) {cast}(({boxed}) ({stepped}) {back} 1)")
                } else if self.dropped.contains(&expr.id) {
                    stepped
                } else {
                    format!("({stepped})")
                },
            );
        };
        self.edits.replace(
            Span::new(expr.span.start, value.span.start),
            format!("{start} {} (", self.operator_of(place, value)),
        );
        self.expr(value, self.usual_need(value));
        self.edits.insert(expr.span.end, "))");
    }

    /// The cast that a compound assignment implies, if it changes the type.
    pub(super) fn narrowing(&self, ty: Type, operand: Type) -> String {
        let (own, other) = (self.world.unboxed(ty), self.world.unboxed(operand));
        let is_narrower = |own: &Primitive| {
            *own != Primitive::Boolean && (*own < Primitive::Int || other.is_some_and(|other| *own < other))
        };
        own.filter(is_narrower).map_or(String::new(), |own| format!("({}) ", own.keyword()))
    }

    /// Whether `++` or `--` stands before its operand, and whether it is `++`.
    pub(super) fn step_of(&self, expr: &Expr, operand: &Expr) -> (bool, bool) {
        let is_prefix = expr.span.start < operand.span.start;
        let operator = if is_prefix {
            Span::new(expr.span.start, operand.span.start)
        } else {
            Span::new(operand.span.end, expr.span.end)
        };
        (is_prefix, code_of(&self.text[operator.range()]).contains('+'))
    }

    /// The operator of an assignment, without its `=`.
    pub(super) fn operator_of(&self, target: &Expr, value: &Expr) -> String {
        code_of(&self.text[Span::new(target.span.end, value.span.start).range()])
            .trim()
            .trim_end_matches('=')
            .to_owned()
    }

    /// What a value of type `ty` needs to be taken where javac expects `view`.
    pub(super) fn cast_to_view(&mut self, value: &Expr, ty: Type, view: Type) -> Around {
        let around = self.site.cast_to_view(ty, view);
        if !around.is_empty() || self.site.java_type(ty) != view {
            self.untargeted.insert(value.id);
        }
        around
    }

    /// Java takes no wildcard after `new`, `extends` or `implements`, so such a type may have to be raw.
    pub(super) fn respell_supertype(&mut self, written: &TypeExpr, ty: Type) {
        let java = self.world.lower_supertype(ty);
        self.uses_raw_types |= self.world.is_raw(java);
        self.edits.replace(written.span, self.site.spell(java));
    }

    /// Gives an override the types that javac expects of it, and returns that of its result if it has changed.
    pub(super) fn declare_view(&mut self, id: MethodId, decl: &MethodDecl) -> Option<Type> {
        let world = self.world;
        for (written, &thrown) in
            decl.throws.iter().zip(&world.signature(id).throws).filter(|(_, ty)| world.is_lossy(**ty))
        {
            self.edits.replace(written.span, self.site.spell(world.lower_thrown(thrown)));
        }
        let (own, view) = (world.signature(id), world.has_views(id.class).then(|| world.java_signature(id))?);
        for (param, (&ty, &view)) in decl.params.iter().zip(own.params.iter().zip(&view.params)) {
            if world.lower(ty) != view {
                let element = world.element_of(view).filter(|_| param.is_varargs);
                self.redeclare(
                    param,
                    element.map_or_else(|| self.site.spell(view), |it| self.site.spell(it) + "..."),
                    view,
                );
            }
        }
        let written = decl.result.as_ref().filter(|_| world.lower(own.result) != view.result)?;
        self.edits.replace(written.span, self.site.spell(view.result));
        Some(view.result)
    }
}

impl super::site::Site<'_> {
    /// The type that javac has for a value of this type.
    pub fn java_type(&self, ty: Type) -> Type {
        let world = self.world;
        if world.is_capture(ty) && world.is_viewed(ty) { self.writable(ty) } else { world.lower(ty) }
    }

    pub fn cast_to_view(&mut self, ty: Type, view: Type) -> Around {
        let is_taken = !ty.is_reference() || self.javac_allows(self.java_type(ty), view);
        if is_taken { Around::default() } else { self.unchecked_cast(view) }
    }

    /// Whether javac takes one Java type for another without a cast or a warning.
    pub fn javac_allows(&self, from: Type, to: Type) -> bool {
        let (world, javac) = (self.world, Rules::java(self.world).lowered());
        match world.class_of(to).filter(|_| world.is_viewed(from)) {
            Some(class) => world.java_super(from, class).is_some_and(|found| javac.is_subtype(found, to)),
            None => javac.is_subtype(from, to),
        }
    }
}
