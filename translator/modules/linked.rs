//! Classes and methods as javac will see them once modules are linked, with all that signatures hide.
//!
//! A draft is checked once, against prototypes. Here each of its classes is paired with an instantiation, in which a
//! prototype stands for the class of a real module:
//!
//! ```text
//! module a.Log<C implements Clock>;     class Entry extends C.Time {}
//!
//! draft                    Entry extends a prototype, which has the members that Clock declares
//! within a.Log<Wall>       Entry extends Wall's Time, with its hidden members and supertypes too
//! ```

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::drafts::Role;
use super::graph::reaches;
use super::scene::Scene;
use super::terms::Term;
use crate::model::hygiene::{Footprint, hygienic_name, written_name};
use crate::model::modules::{compiled_name, hides_members};
use crate::model::{ClassId, FieldId, MethodId, Type, TypeKind, Wildcard, World};
use crate::source::FileId;
use crate::syntax::ast::{Flags, Name};

/// A class or a member, in the instantiation that it belongs to if its module has parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Linked<T> {
    pub id: T,
    pub within: Option<Term>,
}

/// What a type parameter stands for, by keys.
struct Argument {
    param: Type,
    erased: Name,
    whole: Name,
}

pub struct Ancestor {
    pub class: Linked<ClassId>,
    arguments: Vec<Argument>,
}

/// A method as a member of some class.
pub struct Member {
    pub method: Linked<MethodId>,
    /// With the name that the method has in the output.
    pub footprint: Footprint<Name>,
    /// The keys of its parameter types, with their type arguments.
    pub params: Vec<Name>,
}

pub struct Linker<'s> {
    pub scene: Scene<'s>,
    world: &'s World<'s>,
    ancestors: RefCell<FxHashMap<Linked<ClassId>, Rc<[Ancestor]>>>,
    names: RefCell<FxHashMap<Linked<MethodId>, Name>>,
}

impl Linked<MethodId> {
    pub fn owner(self) -> Linked<ClassId> {
        Linked { id: self.id.class, within: self.within }
    }
}

/// The key of an array's elements, from that of the array.
pub fn element_key(key: Name) -> Option<Name> {
    key.strip_suffix("[]").map(Name::from)
}

/// Whether a subclass in another package has the member.
pub fn is_exported(flags: Flags) -> bool {
    flags.intersects(Flags::PUBLIC | Flags::PROTECTED)
}

impl<'s> Linker<'s> {
    pub fn new(scene: Scene<'s>) -> Linker<'s> {
        Linker { scene, world: scene.world, ancestors: RefCell::default(), names: RefCell::default() }
    }

    /// The class that `id` is in code of the instantiation `within`. A parameter's prototype stays as it is.
    pub fn class(&self, id: ClassId, within: Option<Term>) -> Linked<ClassId> {
        let scene = self.scene;
        let terms = self.scene.terms;
        let Some(term) = scene.term_of(id).map(|term| terms.substitute(term, within)) else {
            return Linked { id, within: if scene.template_of(id).is_some() { within } else { None } };
        };
        let real = terms.component(term).and_then(|module| scene.class_for(id, module));
        real.map_or(Linked { id, within }, |id| Linked { id, within: scene.template_of(id).map(|_| term) })
    }

    /// The method that a call of `id` runs, or overrides of which it runs.
    pub fn method(&self, id: MethodId, within: Option<Term>) -> Linked<MethodId> {
        let class = self.class(id.class, within);
        let own = if class.id == id.class { None } else { self.own_prototype(id, within) };
        let Some(own) = own else { return Linked { id, within: class.within } };
        match self.scene.method_for(own, own.class, class.id) {
            Some(found) => self.method(found, class.within),
            None => Linked { id, within },
        }
    }

    /// The same declaration of the same signature, in the facade that the module was matched against.
    fn own_prototype(&self, method: MethodId, within: Option<Term>) -> Option<MethodId> {
        let scene = self.scene;
        let world = self.world;
        let terms = self.scene.terms;
        let file = scene.file_of(method.class)?;
        let Role::Prototypes { signature, part, .. } = scene.role(file)? else { return None };
        let term = terms.substitute(scene.term_of(method.class)?, within);
        let signature = terms.substitute(signature, within);
        let is_same = |own: &FileId| {
            matches!(scene.drafts.roles[own.index()], Role::Prototypes { signature: other, part: same, .. }
                if same == part && terms.substitute(other, Some(term)) == signature)
        };
        let own = scene.drafts.own_prototypes(terms.component(term)?).iter().copied().find(is_same)?;
        let mut path: Vec<ClassId> = world.enclosing_classes(method.class).collect();
        let top = path.pop()?;
        let top = world.top_level_classes(own)[world.top_level_classes(file).iter().position(|&it| it == top)?];
        let class =
            path.iter().rev().try_fold(top, |outer, &inner| world.member_class(outer, world.class(inner).name))?;
        let index = world.members(method.class).methods.iter().position(|other| other.id == method)?;
        Some(world.members(class).methods.get(index)?.id)
    }

    pub fn field(&self, id: FieldId, within: Option<Term>) -> Linked<FieldId> {
        let class = self.class(id.class, within);
        match self.world.field_named(class.id, self.world.field(id).name) {
            Some(found) if class.id != id.class => self.field(found, class.within),
            _ => Linked { id, within: class.within },
        }
    }

    /// The package, with dots.
    pub fn package(&self, class: Linked<ClassId>) -> Name {
        let terms = self.scene.terms;
        let term = self.scene.term_of(class.id).map(|term| terms.substitute(term, class.within)).or(class.within);
        term.map_or_else(
            || self.world.class(class.id).package.replace('/', ".").as_str().into(),
            |it| terms.package(it),
        )
    }

    /// A name that is the same for two classes exactly if they are one.
    pub fn key(&self, class: Linked<ClassId>) -> Name {
        let world = self.world;
        let declared = self.world.class(class.id);
        let outer = declared.enclosing().map_or_else(|| self.package(class), |id| self.key(Linked { id, ..class }));
        let mut key = format!("{outer}.{}", written_name(&declared.name));
        if let Some(source) = declared.source()
            && world.is_local(class.id)
        {
            let (line, _) = world.source(source.file).lines().position(source.decl.span.start);
            key += &format!(":{line}");
        }
        key.as_str().into()
    }

    pub fn erasure(&self, ty: Type, within: Option<Term>) -> Name {
        self.erased(ty, within, &[])
    }

    fn erased(&self, ty: Type, within: Option<Term>, arguments: &[Argument]) -> Name {
        let world = self.world;
        match (arguments.iter().find(|argument| argument.param == ty), world.kind(ty)) {
            (Some(argument), _) => argument.erased,
            (_, TypeKind::Class(class)) => self.key(self.class(class.class, within)),
            (_, TypeKind::Array(element)) => format!("{}[]", self.erased(*element, within, arguments)).as_str().into(),
            (_, TypeKind::Var(var)) => self.erased(world.upper_bounds(*var)[0], within, arguments),
            _ if world.erasure(ty) != ty => self.erased(world.erasure(ty), within, arguments),
            _ => world.show(ty).as_str().into(),
        }
    }

    /// As `erased`, with the type's arguments.
    fn whole(&self, ty: Type, within: Option<Term>, arguments: &[Argument]) -> Name {
        let world = self.world;
        if let Some(argument) = arguments.iter().find(|argument| argument.param == ty) {
            return argument.whole;
        }
        let mut key = match world.kind(ty) {
            TypeKind::Class(_) => self.erased(ty, within, arguments).to_string(),
            TypeKind::Array(_) => "array".to_owned(),
            TypeKind::Wildcard(Wildcard::Super(_)) => "super".to_owned(),
            TypeKind::Wildcard(_) => "extends".to_owned(),
            _ => world.show(ty),
        };
        world.kind(ty).for_each_part(|part| key += &format!("<{}>", self.whole(part, within, arguments)));
        key.as_str().into()
    }

    /// The arguments of a class type, for the parameters of its linked class.
    fn arguments(&self, ty: Type, within: Option<Term>, given: &[Argument]) -> Vec<Argument> {
        let world = self.world;
        let Some(id) = world.class_of(ty) else { return Vec::new() };
        let renaming = self.scene.renaming(id, self.class(id, within).id);
        let argument = |(&param, &arg): (&Type, &Type)| Argument {
            param: world.substitute(param, &renaming),
            erased: self.erased(arg, within, given),
            whole: self.whole(arg, within, given),
        };
        let levels = std::iter::successors(world.as_class(ty), |it| world.as_class(it.outer?));
        levels.flat_map(|level| world.type_params(level.class).iter().zip(&level.args)).map(argument).collect()
    }

    /// The class itself, then all its supertypes. No prototype is among them if its module is known.
    pub fn ancestors(&self, class: Linked<ClassId>) -> Rc<[Ancestor]> {
        if let Some(known) = self.ancestors.borrow().get(&class) {
            return known.clone();
        }
        let mut found = Vec::new();
        self.add_ancestors(class, &[], &mut found);
        self.ancestors.borrow_mut().entry(class).or_insert(found.into()).clone()
    }

    fn add_ancestors(&self, class: Linked<ClassId>, given: &[Argument], found: &mut Vec<Ancestor>) {
        let world = self.world;
        for id in world.ancestors(class.id) {
            let linked = self.class(id, class.within);
            if found.iter().any(|known| known.class == linked) {
                continue;
            }
            let applied = world.as_super(world.this_type(class.id), id);
            let arguments = applied.map_or_else(Vec::new, |ty| self.arguments(ty, class.within, given));
            if linked.id == id {
                found.push(Ancestor { class: linked, arguments });
            } else {
                self.add_ancestors(linked, &arguments, found);
            }
        }
    }

    /// The classes that a value of this type is known to have.
    pub fn classes_of(&self, ty: Type, within: Option<Term>) -> Vec<Linked<ClassId>> {
        let classes = self.world.layers_and_bounds(ty).into_iter().filter_map(|bound| self.world.class_of(bound));
        classes.map(|class| self.class(class, within)).collect()
    }

    /// Whether the type's erasure will be a subtype of the class with this key.
    pub fn is_below(&self, ty: Type, within: Option<Term>, key: Name) -> bool {
        match self.world.element_of(ty).zip(element_key(key)) {
            Some((element, key)) => self.is_below(element, within, key),
            None => {
                let is_below = |class| self.ancestors(class).iter().any(|ancestor| self.key(ancestor.class) == key);
                self.classes_of(ty, within).into_iter().any(is_below)
            }
        }
    }

    /// Whether the ancestor gives the class a member with these flags.
    pub fn passes_on(&self, ancestor: Linked<ClassId>, flags: Flags, class: Linked<ClassId>) -> bool {
        ancestor == class
            || is_exported(flags)
            || !flags.contains(Flags::PRIVATE) && self.package(ancestor) == self.package(class)
    }

    /// The class's methods that have this name in their sources, overridden or not, the nearest first.
    pub fn members(&self, class: Linked<ClassId>, name: Name) -> Vec<Member> {
        self.with_output_names(self.members_as_written(&self.ancestors(class), name))
    }

    /// The same for a class type, whose arguments take the place of the class's parameters.
    pub fn members_of_type(&self, ty: Type, within: Option<Term>, name: Name) -> Vec<Member> {
        let Some(id) = self.world.class_of(ty) else { return Vec::new() };
        let mut ancestors = Vec::new();
        self.add_ancestors(self.class(id, within), &self.arguments(ty, within, &[]), &mut ancestors);
        self.with_output_names(self.members_as_written(&ancestors, name))
    }

    fn with_output_names(&self, mut members: Vec<Member>) -> Vec<Member> {
        for member in &mut members {
            member.footprint.name = self.name(member.method);
        }
        members
    }

    /// Of those, the ones that no nearer one overrides.
    pub fn overloads(&self, class: Linked<ClassId>, name: Name) -> Vec<Member> {
        let mut overloads: Vec<Member> = Vec::new();
        for member in self.members(class, name) {
            let overrides =
                |it: &Member| it.method.owner() != member.method.owner() && it.footprint.collides(&member.footprint);
            if !overloads.iter().any(overrides) {
                overloads.push(member);
            }
        }
        overloads
    }

    /// `ancestors` starts with the class itself.
    fn members_as_written(&self, ancestors: &[Ancestor], name: Name) -> Vec<Member> {
        let class = ancestors[0].class;
        let world = self.world;
        let mut members = Vec::new();
        for Ancestor { class: owner, arguments } in ancestors {
            for method in world.members(owner.id).methods.iter().filter(|method| method.name == name) {
                let stays_there = method.is_constructor() || method.is_static() && world.class(owner.id).is_interface();
                if *owner == class || !stays_there && self.passes_on(*owner, method.flags, class) {
                    let params = &world.signature(method.id).params;
                    let erased =
                        |arguments| params.iter().map(|&it| self.erased(it, owner.within, arguments)).collect();
                    let footprint = Footprint { name, declared: erased(&[]), inherited: erased(arguments) };
                    let params = params.iter().map(|&it| self.whole(it, owner.within, arguments)).collect();
                    members.push(Member { method: Linked { id: method.id, within: owner.within }, footprint, params });
                }
            }
        }
        members
    }

    /// The methods that this one overrides or hides, as far as its own file can see. Those of classes come first.
    pub fn overridden(&self, id: MethodId) -> Vec<MethodId> {
        let world = self.world;
        let method = self.world.method(id);
        let inherited = world.ancestors(id.class).skip(1).flat_map(|owner| &world.members(owner).methods);
        let named = inherited.filter(|it| it.name == method.name && world.inherits(id.class, it.id.class, it.flags));
        named.map(|other| other.id).filter(|&other| !method.is_constructor() && world.overrides(id, other)).collect()
    }

    /// The name that the method has in the output.
    pub fn name(&self, method: Linked<MethodId>) -> Name {
        if self.scene.file_of(method.id.class).is_none() || self.world.method(method.id).is_constructor() {
            return compiled_name(self.world, method.id);
        } else if let Some(&known) = self.names.borrow().get(&method) {
            return known;
        }
        let name = self.new_name(method);
        *self.names.borrow_mut().entry(method).or_insert(name)
    }

    fn new_name(&self, method: Linked<MethodId>) -> Name {
        let world = self.world;
        let above = self.overridden(method.id).first().map(|&above| self.name(self.method(above, method.within)));
        let is_free = |&name: &Name| self.rivals(method, name).is_empty() && !self.is_hidden_in_mixin(method.id);
        if let Some(name) = above.or_else(|| Some(world.method(method.id).name).filter(is_free)) {
            return name;
        }
        let owner = self.key(method.owner());
        let written = world.method(method.id).name;
        let overloads = world.members(method.id.class).methods.iter().filter(|other| other.name == written);
        let index = overloads.take_while(|other| other.id != method.id).count();
        hygienic_name(&written, &format!("{owner}#{index}")).as_str().into()
    }

    /// Such a method would cover any of the same name in the classes that clients apply the mixin to.
    fn is_hidden_in_mixin(&self, id: MethodId) -> bool {
        let scene = self.scene;
        let world = self.world;
        if !world.is_mixin(id.class) || world.method(id).is_private() {
            return false;
        }
        let Some(module) = scene.file_of(id.class).and_then(|file| scene.module_of(file)) else { return false };
        let prototypes: Vec<ClassId> =
            scene.own_prototypes(module).filter(|&it| world.is_same_class(it, id.class)).collect();
        let mut methods = prototypes.iter().flat_map(|&prototype| &world.members(prototype).methods);
        !prototypes.is_empty() && methods.all(|it| scene.method_for(it.id, it.id.class, id.class) != Some(id))
    }

    /// What the method would collide with by this name, although the two have nothing to do with each other in its file:
    /// inherited methods that a signature hides, and earlier overloads that equal arguments of the module make the same.
    fn rivals(&self, method: Linked<MethodId>, name: Name) -> Vec<Linked<MethodId>> {
        let world = self.world;
        let class = method.owner();
        if method.within.is_none() && !hides_members(world, class.id) {
            return Vec::new();
        }
        let mut members = self.members_as_written(&self.ancestors(class), world.method(method.id).name);
        let Some(index) = members.iter().position(|member| member.method == method) else { return Vec::new() };
        let own = members.remove(index).footprint;
        let site = world.this_type(class.id);
        let is_mistake = |other: MethodId| {
            world.ancestors(class.id).any(|it| it == other.class)
                && world.footprint(method.id, site).collides(&world.footprint(other, site))
        };
        let is_rival = |(position, other): &(usize, &Member)| {
            (other.method.owner() != class || *position < index)
                && own.collides(&other.footprint)
                && !is_mistake(other.method.id)
                && self.name(other.method) == name
        };
        members.iter().enumerate().filter(is_rival).map(|(_, other)| other.method).collect()
    }

    /// Whether one of the methods is, or overrides, the other.
    pub fn is_same_family(&self, a: Linked<MethodId>, b: Linked<MethodId>) -> bool {
        let above = |it: Linked<MethodId>| self.overridden(it.id).into_iter().map(move |id| self.method(id, it.within));
        reaches(a, b, above) || reaches(b, a, above)
    }

    /// How many earlier constructors of its class get the same parameters. They are told apart by one more.
    pub fn rank(&self, constructor: Linked<MethodId>) -> usize {
        let method = self.world.method(constructor.id);
        if method.is_constructor() { self.rivals(constructor, method.name).len() } else { 0 }
    }

    /// The field that javac will find by this name.
    pub fn field_named(&self, class: Linked<ClassId>, name: Name) -> Option<Linked<FieldId>> {
        self.ancestors(class).iter().find_map(|Ancestor { class: owner, .. }| {
            let field = self.world.members(owner.id).fields.iter().find(|field| field.name == name)?;
            Some(Linked { id: field.id, within: owner.within })
        })
    }

    /// The member class that javac will find by this name.
    pub fn class_named(&self, class: Linked<ClassId>, name: Name) -> Option<Linked<ClassId>> {
        self.ancestors(class).iter().find_map(|Ancestor { class: owner, .. }| {
            let member = self.class(self.world.member_class(owner.id, name)?, owner.within);
            if self.passes_on(*owner, self.world.class(member.id).flags, class) { Some(member) } else { None }
        })
    }
}
