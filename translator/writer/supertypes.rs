//! The supertypes that class files have lost, in the notation of `docs/metadata.md`. Descriptors read them at run time.

use crate::model::{ClassId, Type, TypeKind, Wildcard, World};
use crate::writer::text::literal;

#[derive(Default)]
pub struct Supertypes {
    /// The constant of the unit that holds them.
    pub field: &'static str,
    /// As string literals.
    pub rows: Vec<String>,
}

pub fn supertype_rows(world: &World, is_listed: impl Fn(ClassId) -> bool) -> Vec<String> {
    let row = |class: ClassId| {
        let parents = world.direct_supertypes(class).iter().map(|&parent| words(world, class, parent));
        literal(&parents.fold(name(world, class), |row, parent| row + " " + &parent))
    };
    let mut rows: Vec<String> = world.source_classes().iter().copied().filter(|&it| is_listed(it)).map(row).collect();
    rows.sort();
    rows
}

fn name(world: &World, class: ClassId) -> String {
    world.class(class).binary_name.replace('/', ".")
}

fn words(world: &World, site: ClassId, ty: Type) -> String {
    let of = |part| words(world, site, part);
    if let Some((base, param)) = world.as_projection(ty)
        && let Some((owner, index)) = world.class_declaring(param).zip(world.position_of(param))
    {
        return format!(".{}:{index} {}", name(world, owner), of(base));
    }
    match world.kind(ty) {
        TypeKind::Class(class) => {
            let java = world.is_layer(ty).then(|| world.class_of(world.lowered_erasure(ty))).flatten();
            let own = name(world, class.class);
            let own = java.map_or(own.clone(), |java| format!("@{own} {}", name(world, java)));
            class.args.iter().fold(format!("{own}:{}", class.args.len()), |text, &arg| text + " " + &of(arg))
        }
        TypeKind::Array(element) if element.is_primitive() => format!("{}:0", world.descriptor(ty)),
        TypeKind::Array(element) => format!("[ {}", of(*element)),
        TypeKind::Wildcard(Wildcard::Super(bound)) => format!("- {}", of(*bound)),
        TypeKind::Wildcard(_) => format!("+ {}", of(world.without_wildcard(ty))),
        _ => {
            let mut generic = world.enclosing_classes(site).map(|class| world.type_params(class)).enumerate();
            let found =
                generic.find_map(|(level, params)| Some((level, params.iter().position(|&param| param == ty)?)));
            found.map_or_else(|| of(world.object()), |(level, index)| format!("{}:{index}", "#".repeat(level + 1)))
        }
    }
}
