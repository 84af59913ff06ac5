//! The text of the methods that erasure adds: bridges, and others that pass their arguments on.

use super::eraser::Eraser;
use super::frame::Thrown;
use super::kept::Kept;
use super::outline::{Bridge, Forward};
use crate::model::{ClassId, Signature, Type};
use crate::syntax::ast::Flags;
use crate::writer::splice::braced;
use crate::writer::{Code, Header, Modifiers, Param, Returns};

/// A parameter of an added method, without its type.
#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub is_final: bool,
}

impl Parameter {
    pub fn named(name: impl Into<String>) -> Parameter {
        Parameter { name: name.into(), is_final: false }
    }

    /// For a method that has no code of the user's in it.
    pub fn numbered(count: usize) -> Vec<Parameter> {
        (1..=count).map(|number| Parameter::named(format!("arg{number}"))).collect()
    }
}

/// On one line, but for the user's code in its body.
pub fn method_text(header: &Header, body: &str) -> String {
    format!("{header} {}", braced(body))
}

impl<'w> Eraser<'w> {
    pub fn header(&self, flags: Flags, name: &str, signature: &Signature, params: &[Parameter]) -> Header {
        assert_eq!(signature.params.len(), params.len(), "each parameter has a name");
        let declared = |(&ty, param): (&Type, &Parameter)| {
            let modifiers = Modifiers::from(if param.is_final { Flags::FINAL } else { Flags::empty() });
            Param::new(format!("{modifiers}{}", self.spell(ty)), &param.name)
        };
        let params: Vec<Param> = signature.params.iter().zip(params).map(declared).collect();
        let returns = match signature.result {
            Type::VOID => Returns::Void,
            result => Returns::Value(self.spell_result(result)),
        };
        let throws = signature.throws.iter().map(|&thrown| self.spell(thrown)).collect();
        Header { throws, ..Header::new(flags, returns, name, &params) }
    }

    pub fn constructor_header(&self, flags: Flags, name: &str, signature: &Signature, params: &[Parameter]) -> Header {
        let header = self.header(flags, name, &Signature { result: Type::VOID, ..signature.clone() }, params);
        Header { returns: Returns::Constructor, ..header }
    }

    pub fn bridge(&mut self, class: ClassId, bridge: &Bridge) -> String {
        let world = self.world;
        let method = world.method(bridge.target);
        let target = self.outline.signature(bridge.target, world.this_type(class));
        let params = match method.decl().filter(|decl| decl.params.len() == target.params.len()) {
            Some(decl) => decl.params.iter().map(|param| Parameter::named(param.name.name.as_str())).collect(),
            None => Parameter::numbered(target.params.len()),
        };
        if bridge.is_covariant {
            self.keep(Kept::CovariantResult, self.here());
        }
        let is_in_interface = world.class(class).is_interface();
        let access = if is_in_interface { Flags::empty() } else { method.flags & Flags::EXPORTED };
        let name = method.name.as_str();
        let callee = match bridge.forward {
            Forward::Virtual => name.to_owned(),
            Forward::Past | Forward::Super => format!("super.{name}"),
            Forward::Interface(interface) => format!("{}.super.{name}", self.parent_name(class, interface)),
            Forward::Abstract => {
                let flags = if is_in_interface { access } else { access | Flags::ABSTRACT };
                return self.header(flags, name, &bridge.signature, &params).without_body().to_string();
            }
            Forward::Impossible => {
                let shown = world.show_method(bridge.target);
                let message = format!("`--erase` cannot tell the inherited `{shown}` from an interface's `{name}`");
                self.refuse(self.here(), message, "rename one of the methods, or build without `--erase`");
                return String::new();
            }
        };
        let flags = if is_in_interface { Flags::DEFAULT } else { access };
        let header = self.header(flags, name, &bridge.signature, &params);
        method_text(&header, &self.forwarding(&bridge.signature, &params, &callee, &target))
    }

    /// The body of a method with the signature `own` that passes its arguments on to `callee`.
    pub fn forwarding(&mut self, own: &Signature, params: &[Parameter], callee: &str, target: &Signature) -> String {
        let world = self.world;
        let call = format!("{callee}({})", self.passed_on(own, params, target));
        let call = Code::primary(call, world.erasure(target.result));
        let statement = self.returning(self.cast_to_kept(call, own.result), own.result);
        let escaping = target.throws.iter().map(|&thrown| Thrown::seeming(world.erasure(thrown))).collect();
        self.guarded(statement, escaping, Some(&own.throws))
    }

    /// The parameters as arguments, with the casts that make javac choose `target`.
    pub fn passed_on(&self, own: &Signature, params: &[Parameter], target: &Signature) -> String {
        let mut arguments = Vec::new();
        for ((param, &from), &to) in params.iter().zip(&own.params).zip(&target.params) {
            let value = Code::primary(&param.name, from);
            let passed = if self.is_kept_variable(to) {
                self.cast_to_kept(value, to)
            } else {
                self.with_all_bounds(self.exactly(value, to), to)
            };
            arguments.push(passed.text);
        }
        arguments.join(", ")
    }

    /// The statement that ends a method with this value.
    pub fn returning(&self, value: Code, result: Type) -> String {
        if result == Type::VOID { value.text + ";" } else { format!("return {};", self.convert(value, result).text) }
    }
}
