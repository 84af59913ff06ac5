//! A mixin's constructor becomes two static methods, since the application's `super(..)` must run between them. The
//! first returns the arguments of that call, and after them the variables that the second needs:
//!
//! ```java
//! Named(String name) { super(name.trim()); log(name); }
//! static Object[] new$0$first(String name) { return new Object[] {name.trim(), name}; }
//! static void new$0(Named$Mixin self, Class<?> layer$, Object[] packed$) { String name = ..packed$[1]; log(name); }
//! ```

use super::entries::constructor_name;
use crate::lower::file::Lowerer;
use crate::model::{MethodId, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::{self, Around, Header, Param};

/// A variable that the first half hands to the second.
struct Carried {
    variable: Param,
    is_primitive: bool,
}

impl<'w> Lowerer<'w> {
    pub(in crate::lower) fn mixin_constructor(&mut self, id: MethodId, decl: &'w MethodDecl) {
        let world = self.world;
        let Some(body) = &decl.body else { return };
        let call = decl.constructor_call();
        let position = call.and_then(|(call, ..)| body.statements.iter().position(|it| it.span == call.span));
        let before = &body.statements[..position.unwrap_or(0)];
        let after = &body.statements[position.map_or(0, |position| position + 1)..];
        let own: Vec<Type> =
            world.signature(id).type_params.iter().copied().filter(|&it| world.is_reified(it)).collect();
        let carried = self.carried_variables(decl, before, &own);
        let names: Vec<String> = carried.iter().map(|it| it.variable.name.clone()).collect();

        self.scoped(&[], |this| {
            let header = this.first_half(id).with_param_names(decl.params.iter().map(|param| param.name.name));
            this.edits.replace(Span::new(decl.span.start, body.span.start), format!("{header} "));
            this.statements(before);
            let written =
                call.and_then(|(statement, expr, call)| Some((statement, this.facts.invocation(expr)?, call)));
            let Some((statement, invocation, call)) = written else {
                let descriptors = this.implicit_super_descriptors(id);
                let rest = this.second_half_opening(id, &carried, descriptors.len());
                let packed = this.packed(&[descriptors, names].concat());
                return this.edits.insert(body.span.start + 1, format!(" return {packed}; }} {rest}"));
            };
            let descriptors = this.site.arguments(&world.method_evidence(invocation.method), &invocation.arguments);
            let count = invocation.signature.params.len();
            let rest = this.second_half_opening(id, &carried, descriptors.len() + count);
            let (opening, closing) = Around::new_array(&this.object_array()).into_texts();
            let descriptors: String = descriptors.iter().map(|descriptor| format!("{descriptor}, ")).collect();
            let separator = if count == 0 { "" } else { ", " };
            let start = Span::new(statement.span.start, call.args.span.start + 1);
            this.edits.replace(start, format!("return {opening}{descriptors}"));
            this.packed_arguments(invocation, &call.args);
            let end = Span::new(call.args.span.end - 1, statement.span.end);
            this.edits.replace(end, format!("{separator}{}{closing}; }} {rest}", names.join(", ")));
        });
        self.site.take_descriptors(&own);
        self.statements(after);
    }

    pub(super) fn implied_mixin_constructor(&mut self, id: MethodId) -> [writer::Member; 2] {
        let first = self.first_half(id);
        let descriptors = self.implicit_super_descriptors(id);
        [first.with_body([first.finish_with(&self.packed(&descriptors))]), self.second_half(id).with_body([])]
    }

    /// The parameters, the variables that have a value before `super(..)`, and the constructor's own descriptors.
    fn carried_variables(&mut self, decl: &MethodDecl, before: &[Stmt], reified: &[Type]) -> Vec<Carried> {
        let mut variables: Vec<(NodeId, Name)> = decl.params.iter().map(|param| (param.id, param.name.name)).collect();
        for statement in before {
            if let StmtKind::Variables(locals) = &statement.kind {
                let assigned = locals.declarators.iter().filter(|local| local.init.is_some());
                variables.extend(assigned.map(|local| (local.id, local.name.name)));
            }
        }
        let mut carried = Vec::new();
        for (id, name) in variables {
            let ty = self.site.writable(self.facts.type_of(id));
            carried.push(Carried {
                variable: Param::new(self.site.spell(ty), name.as_str()),
                is_primitive: ty.is_primitive(),
            });
        }
        let descriptors = self.site.descriptor_params(reified).into_iter();
        carried.extend(descriptors.map(|variable| Carried { variable, is_primitive: false }));
        carried
    }

    fn object_array(&self) -> String {
        self.site.lang().object + "[]"
    }

    fn packed(&self, values: &[String]) -> String {
        Around::new_array(&self.object_array()).of(&values.join(", "))
    }

    /// Puts its descriptors in scope.
    fn first_half(&mut self, id: MethodId) -> Header {
        let world = self.world;
        let leading = self.site.take_descriptors(&world.method_evidence(id));
        let signature = Signature { result: world.array_of(world.object()), ..world.java_signature(id) };
        let header = self.site.header(&format!("{}$first", constructor_name(world, id)), &signature);
        header.with_modifiers(Flags::STATIC).with_leading(&leading)
    }

    fn implicit_super_descriptors(&mut self, id: MethodId) -> Vec<String> {
        let world = self.world;
        let parent = world.superclass(id.class).unwrap_or(Type::UNKNOWN);
        let passed = world.class_of(parent).map(|class| world.class_evidence(class)).unwrap_or_default();
        self.site.arguments(&passed, &world.arguments(parent))
    }

    fn second_half(&self, id: MethodId) -> Header {
        let signature = Signature { params: Default::default(), result: Type::VOID, ..self.world.java_signature(id) };
        let mut header = self.site.header(&constructor_name(self.world, id), &signature).with_modifiers(Flags::STATIC);
        header.leading = self.object_params(id.class);
        header.params = vec![Param::new(self.object_array(), self.site.fresh("packed$"))];
        header
    }

    /// The header and the start of the body, which gets its variables back from number `first` on.
    fn second_half_opening(&mut self, id: MethodId, carried: &[Carried], first: usize) -> String {
        let header = self.second_half(id);
        let mut text = format!("{header} {{");
        for (index, Carried { variable, is_primitive }) in (first..).zip(carried) {
            let cast = if *is_primitive {
                Around::cast(&variable.ty)
            } else {
                Around::call(self.site.runtime_member("Wrapper", &format!("<{}>cast", variable.ty)))
            };
            text += &format!(" {variable} = {};", cast.of(&format!("{}[{index}]", header.params[0].name)));
        }
        text
    }
}
