//! Writes a method's open form beside its written header. `model/open_forms.rs` says which methods have both.
//!
//! The open form's header goes between the written header and the written body, so the body keeps its lines:
//!
//! ```java
//! static <T extends Shape> T big(T a) { .. }
//! static <T extends Shape> T big(T a) { return (T) Shape$.wrap(big((Object) a)); } static <T> T big(T a) { .. }
//! ```
//!
//! Plain Java overrides only the written header. So where it can, the code is in `big$body`, and both forms first look
//! whether the object's class has such an override. If it has, the open form calls it with wrapped arguments, and the
//! written one has been reached through `super`.

use super::file::Lowerer;
use super::layout::{MethodLayout, erased_as_written};
use super::site::Site;
use crate::model::metadata::OpenForm;
use crate::model::{MethodId, Signature, Type, has_open_param, loses_bound, open_form, written_erasure};
use crate::syntax::ast::{Flags, MethodDecl, TypeParams};
use crate::writer::text::literal;
use crate::writer::{Around, Header, Member, Param, block};

impl<'w> Lowerer<'w> {
    /// Takes out of a written header only what Java's type parameters cannot say.
    pub(super) fn keep_bounds(&mut self, vars: &[Type], params: &TypeParams) {
        for (&var, param) in vars.iter().zip(&params.params) {
            if !param.implements.is_empty() {
                let bounds: Vec<String> = self.world.bounds_of(var).iter().map(|&it| self.site.spell(it)).collect();
                let declared = format!("{} extends {}", self.site.spell(var), bounds.join(" & "));
                self.edits.replace(param.name.span.to(param.span), declared);
            }
        }
    }

    pub(super) fn add_open_form(&mut self, layout: &MethodLayout, decl: &MethodDecl) {
        self.site.draws_warnings.set(true);
        self.forwards_varargs |= self.world.method(layout.id).is_varargs();
        let mut open = self.plain_header(layout).with_param_names(decl.params.iter().map(|param| param.name.name));
        if decl.result.is_some() {
            open = open.named(&layout.names.plain);
        }
        let Some(body) = &decl.body else {
            let to_written = self.call_of_written(layout, &open);
            return self.edits.insert(decl.span.end, format!(" {}", open.with_body(to_written)));
        };

        let mut written_body = self.call_of_open(layout, &open);
        let mut between = String::new();
        let mut with_code = open.clone();
        if let Some(code) = &layout.names.body {
            let test = self.has_plain_override(layout.id);
            let to_code = Around::call(self.own_callee(layout, code)).of(&Param::names(&open.params).join(", "));
            let from_super = open.finish_with(&self.site.written_result(layout.id).of(&to_code));
            written_body = vec![format!("if ({test}) {from_super} else {}", block(&written_body))];
            let to_written = block(&self.call_of_written(layout, &open));
            let choice = format!("if ({test}) {to_written} else {}", open.finish_with(&to_code));
            between = format!("{} ", open.with_body([choice]));
            with_code = with_code.named(code);
        }
        let with_code = self.code_header(layout, decl, with_code);
        self.edits.insert(body.span.start, format!("{} {between}{with_code} ", block(&written_body)));
    }

    fn has_plain_override(&mut self, id: MethodId) -> String {
        let world = self.world;
        let name = world.method(id).name;
        let simple =
            |&ty: &Type| world.spell(written_erasure(world, id, ty), &mut |it| world.class(it).name.to_string());
        let words = std::iter::once(name.to_string()).chain(world.signature(id).params.iter().map(simple));
        let words: Vec<String> = words.map(|word| literal(&word)).collect();
        let overrides = self.site.constant("PlainOverrides", &format!("{name} overrides"), |site| {
            format!("new {}({}.class, {})", site.runtime("PlainOverrides"), site.class(id.class), words.join(", "))
        });
        format!("{overrides}.has(this)")
    }

    /// The statements of the written header. An overload is told apart by the erased types of its arguments.
    fn call_of_open(&mut self, layout: &MethodLayout, open: &Header) -> Vec<String> {
        let world = self.world;
        let id = layout.id;
        let mut args = Param::names(&open.params);
        if open_form(world, id) == Some(OpenForm::Renamed) {
            let call = Around::call(self.own_callee(layout, &layout.names.plain));
            return vec![open.finish_with(&call.inside(self.site.written_result(id)).of(&args.join(", ")))];
        }
        let signature = world.signature(id);
        for (arg, &ty) in args.iter_mut().zip(&signature.params) {
            if world.mentions_any(ty, &signature.type_params) {
                let erased = self.site.exactly(world.lowered_erasure(ty));
                let inferred = self.site.inferred_if(self.site.has_several_bounds(ty));
                *arg = erased.inside(inferred).of(arg);
            }
        }
        let is_wrapped = loses_bound(world, id, signature.result);
        let result = if is_wrapped { self.site.written_result(id) } else { self.site.typed_again(signature.result) };
        let call = Around::call(self.overloaded_callee(id)).inside(result).of(&args.join(", "));
        self.site.throwing_as(signature, open.finish_with(&call))
    }

    /// The statements with which the open form calls an override in plain Java, which casts to the bounds.
    fn call_of_written(&mut self, layout: &MethodLayout, open: &Header) -> Vec<String> {
        let world = self.world;
        let id = layout.id;
        let signature = world.signature(id);
        let mut args = Param::names(&open.params);
        let mut statements = Vec::new();
        let mut arrays = Vec::new();
        let mut result = if loses_bound(world, id, signature.result) {
            self.site.unwrap()
        } else {
            self.site.out_of_override(id, signature.result)
        };
        for (arg, &ty) in args.iter_mut().zip(&signature.params) {
            if !world.mentions_any(ty, &signature.type_params) {
                continue;
            }
            let written = written_erasure(world, id, ty);
            let mut around = self.site.toward_override(id, ty).inside(self.site.exactly(written));
            if loses_bound(world, id, ty) && world.element_of(ty).is_some() {
                let array = self.site.fresh(&format!("{arg}$"));
                let made = self.site.bound_array(written).of(arg);
                statements.push(format!("{} {array} = {made};", self.site.runtime("BoundArray")));
                if ty == signature.result {
                    result = result.inside(Around::call(format!("{array}.restore")));
                }
                *arg = format!("{array}.get()");
                arrays.push(array);
            } else if loses_bound(world, id, ty) {
                around = self.site.wrap(written);
            }
            let has_several_bounds = world.bounds_of(world.innermost_element(ty)).len() > 1;
            *arg = around.inside(self.site.inferred_if(has_several_bounds)).of(arg);
        }
        let call =
            Around::call(self.overloaded_callee(id)).inside(result).inside(self.site.typed_again(signature.result));
        let call = self.site.throwing_as(signature, open.finish_with(&call.of(&args.join(", "))));
        if arrays.is_empty() {
            return call;
        }
        let copies: Vec<String> = arrays.iter().map(|array| format!("{array}.copyBack();")).collect();
        statements.push(format!("try {} finally {}", block(&call), block(&copies)));
        statements
    }

    /// The start of a call by the written name, which leaves the type arguments to javac.
    fn overloaded_callee(&self, id: MethodId) -> String {
        let method = self.world.method(id);
        if method.is_constructor() { "this".to_owned() } else { method.name.to_string() }
    }
}

impl Site<'_> {
    /// What the open form's result needs to be that of the written header.
    fn written_result(&mut self, id: MethodId) -> Around {
        let result = self.world.signature(id).result;
        if !loses_bound(self.world, id, result) {
            return Around::nothing();
        }
        self.within_bound(self.world.erasure(result)).inside(self.exactly(result))
    }

    /// Wraps an object, or the elements of an array, so that javac's cast to this erased type holds.
    pub(super) fn within_bound(&mut self, erased: Type) -> Around {
        match self.world.element_of(erased) {
            Some(_) => self.bound_array(erased).inside(Around::method("get", &[])),
            None => self.wrap(erased),
        }
    }

    /// `new BoundArray(_, Shape.class, value -> Shape$.view(value))`
    fn bound_array(&mut self, array: Type) -> Around {
        let element = self.world.innermost_element(array);
        let Some(interface) = self.world.class_of(element) else { return Around::nothing() };
        let value = self.fresh("value$");
        let view = Around::call(self.helper(interface) + ".view").inside(Around::lambda(std::slice::from_ref(&value)));
        let trailing = [format!("{}.class", self.erased(element)), view.of(&value)];
        Around::call_with(format!("new {}", self.runtime("BoundArray")), &[], &trailing)
    }

    /// No erasure has several bounds, so there javac is left to infer a type that does.
    fn inferred_if(&mut self, has_several_bounds: bool) -> Around {
        if has_several_bounds { self.unchecked_cast(Type::UNKNOWN) } else { Around::nothing() }
    }

    /// A call with erased arguments has an erased result.
    fn typed_again(&mut self, result: Type) -> Around {
        let is_generic = result.is_reference() && self.world.erasure(result) != result;
        if is_generic { self.unchecked_cast(result) } else { Around::nothing() }
    }

    /// It also throws the erasures of the variables in its `throws` clause.
    fn throwing_as(&mut self, signature: &Signature, statement: String) -> Vec<String> {
        let throws_variable = signature.throws.iter().any(|thrown| thrown.mentions_var());
        if throws_variable { self.rethrowing(statement) } else { vec![statement] }
    }

    /// Keeps javac from seeing what the statement throws.
    pub(super) fn rethrowing(&mut self, statement: String) -> Vec<String> {
        let thrown = Param::new(self.jdk("java/lang/Throwable"), self.fresh("thrown$"));
        let again = format!("throw {};", Around::call(self.runtime_member("Wrapper", "rethrow")).of(&thrown.name));
        vec![format!("try {} catch ({thrown}) {}", block(&[statement]), block(&[again]))]
    }

    /// The written form of an abstract method, for a generated class that implements its open form `callee` erased.
    pub fn erased_written_form(&mut self, id: MethodId, signature: &Signature, callee: &str) -> Option<Member> {
        let world = self.world;
        if !world.method(id).is_abstract() || !has_open_param(world, id) || open_form(world, id).is_none() {
            return None;
        }
        let written = erased_as_written(world, id, signature);
        let header = self.header_of(id, &written).with_modifiers(Flags::PUBLIC);
        let mut args = Param::names(&header.params);
        for (arg, &ty) in args.iter_mut().zip(&signature.params).filter(|(_, ty)| loses_bound(world, id, **ty)) {
            *arg = self.exactly(world.lowered_erasure(ty)).of(arg);
        }
        let mut call = Around::call(callee);
        if loses_bound(world, id, signature.result) {
            call = call.inside(self.within_bound(written.result));
        }
        if written.result.is_reference() {
            call = call.inside(self.exactly(written.result));
        }
        Some(header.with_body([header.finish_with(&call.of(&args.join(", ")))]))
    }
}
