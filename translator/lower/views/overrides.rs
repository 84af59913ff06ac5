//! The views that an override in plain Java gets, since it casts what it reads from a `List<T>` to the bound of `T`.

use super::conversion::Conversion;
use crate::lower::site::Site;
use crate::model::{MethodId, Type, TypeKind, loses_bound};
use crate::writer::Around;

impl Site<'_> {
    /// For an argument of the method's open form, on its way to the written one.
    pub(in crate::lower) fn toward_override(&mut self, id: MethodId, ty: Type) -> Around {
        self.across_bounds(id, ty, "out")
    }

    /// For the result, on its way back.
    pub(in crate::lower) fn out_of_override(&mut self, id: MethodId, ty: Type) -> Around {
        self.across_bounds(id, ty, "in")
    }

    fn across_bounds(&mut self, id: MethodId, ty: Type, direction: &str) -> Around {
        let conversion = self.conversion_to_bounds(id, ty);
        if !matches!(conversion, Conversion::View { .. }) {
            return Around::nothing();
        }
        let constant = self.constant("Conversion", &conversion.hint(self.world), |site| site.conversion(&conversion));
        Around::call(format!("{constant}.{direction}"))
    }

    fn conversion_to_bounds(&self, id: MethodId, ty: Type) -> Conversion {
        let world = self.world;
        match world.kind(ty) {
            TypeKind::Var(_) if loses_bound(world, id, ty) => match world.class_of(world.erasure(ty)) {
                Some(interface) => Conversion::Wrap { interface, is_sure: false },
                None => Conversion::None,
            },
            TypeKind::Wildcard(wildcard) => {
                wildcard.bound().map_or(Conversion::None, |bound| self.conversion_to_bounds(id, bound))
            }
            TypeKind::Class(class) if self.has_view(class.class) => Conversion::view(
                class.class,
                class.args.iter().map(|&arg| self.conversion_to_bounds(id, arg)).collect(),
            ),
            _ => Conversion::None,
        }
    }
}
