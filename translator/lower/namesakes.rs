//! A *namesake* keeps the descriptor of a method whose name an interposer has taken:
//!
//! ```java
//! public <W$ extends Loud & AsWritten> void accept(W$ arg0) { this.accept$wrapped((Loud) arg0); }
//! ```
//!
//! Being generic, it overrides nothing, so javac writes no bridge that casts. No argument has the second bound, so no
//! call that is compiled against it chooses it. If the interposer is an interface, javac would take a namesake in the
//! class for a faulty implementation of that. It is then in an interface above the interposer.

use super::declarations::ERASED;
use super::layout::Namesake;
use super::layout::names::wrapped_name;
use super::site::Site;
use crate::model::Signature;
use crate::syntax::ast::Flags;
use crate::writer::{Around, Member, Modifiers, Param};

impl Site<'_> {
    /// `target` is the signature of the method with the code, at the place of the namesake.
    pub(super) fn namesake(&mut self, namesake: &Namesake, flags: Flags, target: &Signature) -> Member {
        let world = self.world;
        let erased = world.java_erasure(&world.java_signature(namesake.method));
        let modifiers = Modifiers::from(flags).suppressing(&ERASED);
        let mut header = self.header_of(namesake.method, &erased).with_modifiers(modifiers);
        let variable = self.fresh("W$");
        let bounds = format!("{} & {}", header.params[namesake.wrapped].ty, self.runtime("AsWritten"));
        header.type_params.0.push(format!("{variable} extends {bounds}"));
        header.params[namesake.wrapped].ty = variable;

        let mut args = Param::names(&header.params);
        for (arg, &ty) in args.iter_mut().zip(&target.params).filter(|(_, ty)| ty.is_reference()) {
            let is_nameable = !world.mentions_any(ty, &target.type_params);
            *arg = self.exactly(if is_nameable { ty } else { world.lowered_erasure(ty) }).of(arg);
        }
        let mut call = Around::call(format!("this.{}", wrapped_name(world, namesake.method)));
        if erased.result.is_reference() {
            call = call.inside(self.exactly(erased.result));
        }
        let statement = header.finish_with(&call.of(&args.join(", ")));
        header.with_body(if target.throws.is_empty() { vec![statement] } else { self.rethrowing(statement) })
    }
}
