//! Keeps a subclass's members apart from those of the superclass that it cannot see (Allen 2003, 8.5).
//!
//! A mixin sees only its bound, and a module only a signature. Where Java would take a method of the subclass for an
//! override of a hidden one, or reject the pair, the subclass's method gets another name.

use super::ids::MethodId;
use super::metadata::short_hash;
use super::types::Type;
use super::world::World;
use crate::syntax::ast::Name;

const MARK: &str = "$own$";

/// What javac tells the methods of a class apart by. `T` stands for an erased type.
#[derive(Clone, Debug, PartialEq)]
pub struct Footprint<T> {
    pub name: Name,
    /// The parameters in the class file of the method's own class.
    pub declared: Vec<T>,
    /// The parameters as those of a member of the subclass.
    pub inherited: Vec<T>,
}

impl<T: PartialEq> Footprint<T> {
    /// Whether one method would override or hide the other, or clash with it (JLS 8.4.8.3), whatever their results.
    pub fn collides(&self, other: &Footprint<T>) -> bool {
        self.name == other.name
            && [&self.declared, &self.inherited].iter().any(|&own| *own == other.declared || *own == other.inherited)
    }
}

impl World<'_> {
    /// The method as a member of `site`.
    pub fn footprint(&self, method: MethodId, site: Type) -> Footprint<Type> {
        let erased = |params: &[Type]| params.iter().map(|&param| self.erasure(param)).collect();
        Footprint {
            name: self.method(method).name,
            declared: erased(&self.signature(method).params),
            inherited: erased(&self.signature_in(method, site).params),
        }
    }
}

/// The name of a member that must not collide. `owner` is any text that tells its declaration from the others of that
/// name in the chain of superclasses, and that is the same in every translation.
pub fn hygienic_name(name: &str, owner: &str) -> String {
    format!("{name}{MARK}{}", short_hash(owner))
}

/// The name in the source, whether or not `name` is a hygienic one.
pub fn written_name(name: &str) -> &str {
    name.split_once(MARK).map_or(name, |(written, _)| written)
}
