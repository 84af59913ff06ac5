//! Enters the classes that the sources declare into the class table.

use std::sync::Arc;

use super::ids::ClassId;
use super::imports::FileScope;
use super::lombok::Additions;
use super::scope::Scope;
use super::symbols::{Class, Nesting, Origin, SourceClass};
use super::types::{Type, Types};
use super::world::World;
use crate::source::FileId;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Member, Name};

impl World<'_> {
    pub(super) fn enter_sources(&mut self) {
        for (index, unit) in self.units.iter().enumerate() {
            let file = FileId(index as u32);
            let package = Name::from(&unit.package.map_or(String::new(), |package| package.name.replace('.', "/")));
            let enter = |decl, scope| enter_class(self, decl, file, package, Nesting::TopLevel, scope);
            // An implementation in a compact source file sees the members of the file's class.
            let compact = unit
                .classes
                .iter()
                .find(|decl| decl.kind == ClassKind::Compact)
                .map(|decl| enter(decl, Scope::of_file(file)));
            let scope = compact.map_or(Scope::of_file(file), |class| self.body_scope(class));
            let entered = |decl: &Arc<ClassDecl>| if decl.kind == ClassKind::Compact { compact } else { None };
            let classes: Vec<ClassId> =
                unit.classes.iter().map(|decl| entered(decl).unwrap_or_else(|| enter(decl, scope.clone()))).collect();
            for &class in &classes {
                register(self, class);
            }
            self.files.push(FileScope::new(package, classes));
        }
    }

    /// The member classes of a class of the sources, in source order.
    pub fn declared_member_classes(&self, class: ClassId) -> &[(Name, ClassId)] {
        self.class(class).stages.member_classes.get().map_or(&[], Vec::as_slice)
    }

    /// Enters a class that a block declares, and returns it with the scope that follows it.
    pub fn enter_local_class(&self, decl: &Arc<ClassDecl>, within: ClassId, scope: &Scope) -> (ClassId, Scope) {
        let (scope, slot) = scope.with_local_class(decl.name.name);
        let class =
            enter_class(self, decl, scope.file, self.class(within).package, Nesting::Local(within), scope.clone());
        slot.get_or_init(|| class);
        (class, scope)
    }

    pub fn enter_anonymous_class(
        &self,
        decl: &Arc<ClassDecl>,
        within: ClassId,
        scope: &Scope,
        parent: Type,
    ) -> ClassId {
        let class =
            enter_class(self, decl, scope.file, self.class(within).package, Nesting::Local(within), scope.clone());
        let supertypes = if self.is_interface(parent) { &[self.object(), parent][..] } else { &[parent][..] };
        self.class(class).stages.supertypes.get_or_init(|| Types::from_slice(supertypes));
        class
    }
}

fn register(world: &mut World, id: ClassId) {
    let is_drafted = world.class(id).declaration().is_some_and(|it| it.is_plain && !world.source(it.file).is_plain);
    if !is_drafted {
        world.source_classes.push(id);
    }
    if world.class(world.outermost(id)).kind != ClassKind::Implementation {
        world.source_names.entry(world.class(id).binary_name).or_insert(id);
    }
    for (_, member) in world.declared_member_classes(id).to_vec() {
        register(world, member);
    }
}

/// Where the classes of one declaration are entered.
#[derive(Clone, Copy)]
struct Place {
    file: FileId,
    package: Name,
    nesting: Nesting,
    /// Whether the declaration is Lombok's.
    is_drafted: bool,
}

fn enter_class(
    world: &World,
    decl: &Arc<ClassDecl>,
    file: FileId,
    package: Name,
    nesting: Nesting,
    scope: Scope,
) -> ClassId {
    enter_at(world, decl, Place { file, package, nesting, is_drafted: false }, scope)
}

fn enter_at(world: &World, decl: &Arc<ClassDecl>, place: Place, scope: Scope) -> ClassId {
    let Place { file, package, nesting, is_drafted } = place;
    let name = match decl.kind {
        ClassKind::Compact => Name::from(&world.source(file).path.file_stem().unwrap_or_default().to_string_lossy()),
        _ => decl.name.name,
    };
    let lombok = if is_drafted { Additions::default() } else { additions(world, decl, place) };
    let flags = decl.modifiers.flags | implied_flags(world, decl, nesting) | lombok.class_flags;
    let is_plain = world.source(file).is_plain || is_drafted;
    let drafted: Vec<Arc<ClassDecl>> = lombok.classes().cloned().collect();
    let origin = Origin::Source(SourceClass { file, decl: decl.clone(), scope: scope.clone(), is_plain, lombok });
    let class = Class::new(package, name, decl.kind, flags, origin);
    let binary_name = match nesting {
        Nesting::TopLevel => class.binary_name,
        Nesting::Member(outer) => Name::from(&format!("{}${name}", world.class(outer).binary_name)),
        Nesting::Local(_) => name,
    };
    let id = world.add_class(Class { binary_name, nesting, ..class });

    let enter = |member: &Arc<ClassDecl>, is_drafted| {
        let place = Place { nesting: Nesting::Member(id), is_drafted, ..place };
        (member.name.name, enter_at(world, member, place, scope.inside(id)))
    };
    let written = decl.members.iter().filter_map(|it| if let Member::Class(it) = it { Some(it) } else { None });
    let mut member_classes: Vec<(Name, ClassId)> = written.map(|member| enter(member, is_drafted)).collect();
    for draft in &drafted {
        if member_classes.iter().all(|(name, _)| *name != draft.name.name) {
            member_classes.push(enter(draft, true));
        }
    }
    world.class(id).stages.member_classes.get_or_init(|| member_classes);
    id
}

/// A member class gets what the class around it has for it: a builder can be written in part.
fn additions(world: &World, decl: &ClassDecl, place: Place) -> Additions {
    let Some(lombok) = world.lombok(place.file) else { return Additions::default() };
    let (Nesting::Member(outer) | Nesting::Local(outer)) = place.nesting else {
        return Additions::of(lombok, decl, Vec::new());
    };
    let around = world.enclosing_classes(outer).filter_map(|class| Some(&*world.class(class).declaration()?.decl));
    let mut own = Additions::of(lombok, decl, around.collect());
    if let (Nesting::Member(_), Some(around)) = (place.nesting, world.class(outer).declaration()) {
        own.drafts.extend(around.lombok.classes().filter(|draft| draft.name.name == decl.name.name).cloned());
        own.class_flags |= around.lombok.member_flags;
    }
    own
}

fn implied_flags(world: &World, decl: &ClassDecl, nesting: Nesting) -> Flags {
    let of_kind = match decl.kind {
        ClassKind::Interface | ClassKind::Annotation => Flags::STATIC | Flags::ABSTRACT,
        ClassKind::Enum | ClassKind::Record => Flags::STATIC | Flags::FINAL,
        _ => Flags::empty(),
    };
    match nesting {
        Nesting::Member(outer) if world.class(outer).is_interface() => of_kind | Flags::PUBLIC | Flags::STATIC,
        _ => of_kind,
    }
}
