//! The statements with which one generated method passes its call on to another that has other types.

use crate::lower::coerce::retroactive_class;
use crate::lower::site::Site;
use crate::model::{Rules, Signature, Substitution, Type};
use crate::writer::{Around, Code};

impl Site<'_> {
    /// Generated code of one Java type as code of another.
    pub(super) fn cast_code(&mut self, code: Code, to: Type) -> Code {
        let world = self.world;
        let from = code.seen;
        if !to.is_reference() || from == to || !world.is_parameterized(to) && self.javac_allows(from, to) {
            return code;
        }
        let lacks = |ty: Type, interface| world.java_super(ty, interface).is_none();
        let object = match (retroactive_class(world, to), retroactive_class(world, from)) {
            // A result may be narrowed to a retroactive subtype, and generic code may pass a bare object.
            (Some(interface), _) if lacks(from, interface) => Around::call(self.helper(interface) + ".view"),
            (None, Some(interface)) if lacks(to, interface) && world.as_var(to).is_none() => self.unwrap(),
            _ if from == world.object() || world.is_raw(from) && Rules::java(world).is_subtype(to, from) => {
                Around::nothing()
            }
            _ => Around::cast(&self.lang().object),
        };
        object.inside(Around::cast(&self.spell(to))).apply(code, to)
    }

    /// The call of a method with the signature `to` from one with `from`, whose parameters are `arg0` and so on.
    pub(super) fn delegating_call(
        &mut self,
        callee: &str,
        leading: &[String],
        from: &Signature,
        to: &Signature,
    ) -> Code {
        let world = self.world;
        let erased: Vec<Type> = to.type_params.iter().map(|&param| world.lowered_erasure(param)).collect();
        let is_generic = from.type_params.len() == erased.len();
        let declared = &to.params;
        let to = to.substituted(
            world,
            &Substitution::new(&to.type_params, if is_generic { &from.type_params } else { &erased }),
        );
        let mut args = leading.to_vec();
        for (index, (&from, &to)) in from.params.iter().zip(&to.params).enumerate() {
            let mut arg = self.cast_code(Code::primary(format!("arg{index}"), from), to);
            if !is_generic && self.has_several_bounds(declared[index]) {
                arg = self.unchecked_cast(Type::UNKNOWN).apply(arg, to);
            } else if arg.seen != to {
                // The exact type chooses among overloads.
                arg = Around::cast(&self.spell(to)).apply(arg, to);
            }
            args.push(arg.text);
        }
        let result = if erased.is_empty() { to.result } else { world.object() };
        let call = Code::primary(format!("{callee}({})", args.join(", ")), result);
        if from.result == Type::VOID { call } else { self.cast_code(call, from.result) }
    }

    /// The same as a statement.
    pub(super) fn delegation(&mut self, callee: &str, leading: &[String], from: &Signature, to: &Signature) -> String {
        let call = self.delegating_call(callee, leading, from, to).text;
        if from.result == Type::VOID { format!("{call};") } else { format!("return {call};") }
    }

    /// The statement, in a method that declares none of the exceptions that it throws. The caller has declared them.
    pub(super) fn undeclared(&mut self, statement: String, throws: &[Type]) -> Vec<String> {
        if throws.is_empty() {
            return vec![statement];
        }
        let rethrow = format!("<{}>rethrow", self.jdk("java/lang/RuntimeException"));
        vec![
            "try {".to_owned(),
            format!("    {statement}"),
            "} catch (java.lang.Throwable thrown$) {".to_owned(),
            format!("    throw {}(thrown$);", self.runtime_member("Wrapper", &rethrow)),
            "}".to_owned(),
        ]
    }
}
