//! Calls of constructors: `new`, `this(..)`, `super(..)`, and the constants of an enum.

use super::eraser::Eraser;
use super::kept::Kept;
use super::outline::Edge;
use crate::check::Invocation;
use crate::model::{ClassId, Method, Type, Viewer};
use crate::syntax::ast::{ConstructorCall, EnumConstant, Expr, New};
use crate::writer::splice::Splice;
use crate::writer::text::in_angles;
use crate::writer::{Code, Level};

impl<'w> Eraser<'w> {
    pub fn constructor_call(&mut self, expr: &'w Expr, call: &'w ConstructorCall) -> Code {
        let invocation = self.facts.invocation(expr);
        let throws = self.frame.caught.clone();
        let mut out = self.splice(expr.span.start);
        let was_in_call = std::mem::replace(&mut self.is_in_constructor_call, true);
        if let Some(outer) = &call.outer {
            let value = self.without_statement(outer, Some(&throws), |this| this.outer_instance(outer, invocation));
            out.put(outer.span, &value.at(Level::Primary));
        }
        let mut values = Vec::new();
        for arg in &call.args.values {
            values.push(self.without_statement(arg, Some(&throws), |this| this.value(arg)));
        }
        self.is_in_constructor_call = was_in_call;
        let site = self.current_class().map_or(Type::UNKNOWN, |class| self.outline.own_site(class));
        self.put_arguments(out.copy_raw(call.args.span.start), &call.args, values, invocation.map(|it| (it, site)));
        Code::primary(out.finish(expr.span.end), Type::VOID)
    }

    fn outer_instance(&mut self, outer: &'w Expr, invocation: Option<&Invocation>) -> Code {
        match invocation.and_then(|invocation| self.world.class(invocation.method.class).enclosing()) {
            Some(owner) => self.receiver(outer, owner),
            None => self.value(outer),
        }
    }

    pub fn new_object(&mut self, expr: &'w Expr, new: &'w New) -> Code {
        let world = self.world;
        let actual = self.facts.type_of(expr.id);
        let invocation = self.facts.invocation(expr);
        let anonymous = new.body.as_ref().and_then(|body| self.facts.class_of(body));
        let mut out = self.splice(expr.span.start);
        self.up_to_type_arguments(&mut out, new, invocation, anonymous);
        out.copy_raw(new.args.span.start);

        let generic = anonymous.and_then(|class| self.kept_supertype(class, new));
        if let Some(generic) = generic {
            let arguments: Vec<String> = world.args_of(generic).iter().map(|&arg| self.spell_generic(arg)).collect();
            out.push(&in_angles(&arguments));
        }
        let site = match (generic, anonymous, invocation) {
            (Some(generic), ..) => generic,
            (None, Some(class), _) => self.outline.own_site(class),
            (None, None, Some(invocation)) => world.erasure(invocation.signature.result),
            (None, None, None) => Type::UNKNOWN,
        };
        let values = self.values(&new.args);
        self.put_arguments(&mut out, &new.args, values, invocation.map(|it| (it, site)));
        if let Some(body) = &new.body {
            out.put(body.span, &self.class(body));
        }
        Code { is_generic: generic.is_some(), ..self.primary(expr, out.finish(expr.span.end)) }.of_type(actual)
    }

    /// `outer.new Name`, or the name of an accessor that takes its place.
    fn up_to_type_arguments(
        &mut self,
        out: &mut Splice,
        new: &'w New,
        invocation: Option<&Invocation>,
        anonymous: Option<ClassId>,
    ) {
        if let Some(outer) = &new.outer {
            out.put(outer.span, &self.outer_instance(outer, invocation).at(Level::Primary));
            return;
        }
        if let Some(class) = anonymous
            && let Some(base) = self.base_name(class)
        {
            self.declare_base(class);
            out.copy_raw(new.ty.span.start).replace(new.ty.span, &base);
            return;
        }
        if let Some(constructor) = invocation.map(|invocation| invocation.method) {
            let created = self.world.class(constructor.class);
            if anonymous.is_none() {
                if let Some(creator) = self.creator(constructor) {
                    out.push(&creator).skip(new.args.span.start);
                    return;
                }
            } else if created.outer_instance().is_some()
                && let Some(outer) = self.outer_behind_gateway(constructor.class)
            {
                out.push(&self.object_of(outer).text).push(".").copy_raw(new.ty.span.start);
                out.replace(new.ty.span, &created.name);
                return;
            }
        }
        let name = self.written(&new.ty);
        out.copy_raw(new.ty.span.start).put(new.ty.span, &name);
    }

    /// The supertype of an anonymous class, if its `new` keeps the type arguments.
    fn kept_supertype(&self, class: ClassId, new: &New) -> Option<Type> {
        let parent = self.outline.created_type(class)?;
        if self.base_name(class).is_some() {
            return None;
        }
        let (what, ty) = if self.outline.edge(class, parent) == Some(Edge::Generic) {
            (Kept::InheritedArguments, self.outline.direct_supertype(class, parent)?)
        } else {
            (Kept::TypeToken, self.outline.type_token(class)?)
        };
        if !self.place.can_write(ty) {
            return None;
        }
        self.keep(what, new.ty.span);
        Some(ty)
    }

    pub fn enum_constant(&mut self, out: &mut Splice, class: ClassId, constant: &'w EnumConstant) {
        if let Some(args) = &constant.args {
            let invocation = self.facts.constants.iter().find(|(span, _)| *span == constant.name.span);
            let site = self.world.class(class).raw;
            let mut values = Vec::new();
            for arg in &args.values {
                values.push(self.without_statement(arg, Some(&[]), |this| this.value(arg)));
            }
            self.put_arguments(out, args, values, invocation.map(|(_, invocation)| (invocation, site)));
        } else if let Some(array) = self.implicit_array(class) {
            out.copy(constant.name.span.end).push(&format!("({array})"));
        }
        if let Some(body) = &constant.body {
            out.put(body.span, &self.class(body));
        }
    }

    /// The empty array that a constructor of `class` gets where the program gives it no arguments at all.
    fn implicit_array(&self, class: ClassId) -> Option<String> {
        let world = self.world;
        let viewer = Viewer(self.current_class().unwrap_or(class));
        let is_candidate = |it: &&Method| it.is_constructor() && world.can_access(viewer, class, it.flags, None);
        let mut arrays = Vec::new();
        for constructor in world.members(class).methods.iter().filter(is_candidate) {
            match world.signature(constructor.id).params[..] {
                [] => return None,
                [array] if constructor.is_varargs() => arrays.push(world.erasure(array)),
                _ => {}
            }
        }
        let array = self.outline.narrowest(&arrays).or(arrays.first().copied())?;
        Some(format!("new {} {{}}", self.spell(array)))
    }

    /// The `super(..)` that a constructor of `class` must now spell out, if any.
    pub fn implicit_super_call(&self, class: ClassId) -> Option<String> {
        let parent = self.outline.superclass(class)?;
        Some(format!("super({});", self.implicit_array(parent)?))
    }
}
