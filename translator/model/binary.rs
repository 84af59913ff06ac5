//! Completes a class from its class file, and from the metadata for what Java's signatures cannot say.

use super::constraint::Constraint;
use super::ids::{ClassId, FieldId, MethodId};
use super::metadata::{ClassData, ConstraintData, MethodData, ParamData};
use super::symbols::*;
use super::types::{Type, Types, Wildcard};
use super::world::World;
use crate::classpath::class_file::{self, ClassFile, ConstantValue, MethodSignature, TypeParameter};
use crate::syntax::ast::{Flags, Name, Primitive, Relation};

/// A class of the class path, whose stages are read from its class file and its metadata.
pub(super) struct Compiled<'w> {
    pub world: &'w World<'w>,
    pub id: ClassId,
    pub file: &'w ClassFile,
}

/// Makes types of signatures, which can name the `own` variables and those of `class` and the classes around it.
#[derive(Clone, Copy)]
pub(super) struct TypeReader<'r> {
    pub world: &'r World<'r>,
    pub class: Option<ClassId>,
    pub own: &'r [Type],
}

impl World<'_> {
    pub(super) fn load_class(&self, binary_name: Name) -> Option<ClassId> {
        if let Some(known) = self.loaded.get(&binary_name) {
            return *known;
        }
        let file = self.class_path.load(&binary_name).map_err(|error| self.fail(error)).ok().flatten();
        let file = file.map(|file| self.with_generics(file));
        // Loading the outer class takes this map's locks too, so it comes first.
        let class = file.map(|file| binary_class(self, binary_name, file));
        *self.loaded.entry(binary_name).or_insert_with(|| class.map(|class| self.add_class(class)))
    }

    pub fn is_of_jdk(&self, class: ClassId) -> bool {
        self.class_path.is_of_jdk(&self.class(class).binary_name)
    }

    pub(super) fn class_metadata(&self, class: ClassId) -> Option<&ClassData> {
        // The class path may hold an earlier translation of a file that is plain now.
        if self.class(class).is_plain() { None } else { self.metadata.class(self.class(class).binary_name) }
    }

    /// What the metadata says of a compiled type parameter.
    pub(super) fn stored_param(&self, var: Type) -> Option<&ParamData> {
        let params = match self.owner_of(var)? {
            VarOwner::Class(class) => &self.class_metadata(class)?.params,
            VarOwner::Method(method) => &self.stored_method(method)?.params,
            _ => return None,
        };
        params.get(self.position_of(var)?)
    }

    /// What the metadata says of a compiled method. Those that it has are the last of their class.
    pub fn stored_method(&self, method: MethodId) -> Option<&MethodData> {
        let stored = &self.class_metadata(method.class)?.methods;
        let first = self.members(method.class).methods.len().checked_sub(stored.len())?;
        stored.get((method.index as usize).checked_sub(first)?)
    }
}

impl<'w> Compiled<'w> {
    fn metadata(&self) -> Option<&'w ClassData> {
        self.world.class_metadata(self.id)
    }

    fn reader(&self) -> TypeReader<'w> {
        TypeReader::of(self.world, self.id)
    }

    pub fn params(&self) -> &'w [TypeParameter] {
        self.metadata().map_or(&self.file.type_params, |data| &data.header.0.type_params)
    }

    pub fn bound_params(&self) {
        let world = self.world;
        let open = self.metadata().map_or(&[][..], |data| &data.open);
        self.reader().bound(world.type_params(self.id), self.params(), open);
    }

    pub fn supertypes(&self) -> Types {
        match self.metadata() {
            Some(data) => self.reader().types(&data.header.0.params),
            None => self.file.superclass.iter().chain(&self.file.interfaces).map(|ty| self.reader().ty(ty)).collect(),
        }
    }

    pub fn constraints(&self) -> Vec<Constraint> {
        self.metadata().map_or_else(Vec::new, |data| self.reader().constraints(&data.constraints))
    }

    pub fn members(&self) -> Members {
        let world = self.world;
        let mut members = Members::default();
        let is_mixin = self.metadata().is_some_and(|data| data.mixin.is_some());
        for field in &self.file.fields {
            // A mixin's class has instance fields that no program names.
            let flags = Flags::of_access(field.access);
            let name = if is_mixin && !flags.contains(Flags::STATIC) { Name::default() } else { field.name };
            members.add_field(self.id, name, flags).constant.get_or_init(|| constant(field));
        }
        for (name, data) in self.metadata().iter().flat_map(|data| &data.fields) {
            let name = Name::from(name);
            let flags = Flags::of_access(data.access) | if data.is_generic { Flags::GENERIC } else { Flags::empty() };
            let id = match members.fields.iter().find(|field| field.name == name) {
                Some(field) => field.id,
                None => members.add_field(self.id, name, flags).id,
            };
            let field = &mut members.fields[id.index as usize];
            (field.flags, field.ty) = (flags, self.reader().ty(&data.ty.0).into());
        }
        let field_named = |name: &Name| members.fields.iter().find(|field| field.name == *name).map(|field| field.id);
        // A translated record holds its descriptors in components that no program names.
        let hidden = world.class_evidence(self.id).len();
        members.components =
            self.file.record_components.iter().flatten().skip(hidden).filter_map(field_named).collect();

        let stored = self.metadata().map_or(&[][..], |data| &data.methods);
        for (index, method) in self.file.methods.iter().enumerate() {
            // A method that takes descriptors has twins, and one with dropped bounds an open form.
            let written = ["$body", "$open", "$"].iter().find_map(|suffix| method.name.strip_suffix(suffix));
            if !stored.iter().any(|data| data.name == method.name.as_str() || Some(&data.name[..]) == written) {
                members.add_method(self.id, method.name, Flags::of_access(method.access), MethodOrigin::Binary(index));
            }
        }
        for data in stored.iter() {
            self.reader().add_method(&mut members, self.id, data);
        }
        members
    }

    pub fn field_type(&self, field: FieldId) -> Type {
        self.reader().ty(&self.file.fields[field.index as usize].ty)
    }

    pub fn signature(&self, method: MethodId, index: usize) -> Signature {
        self.reader().signature(method, &self.file.methods[index].signature, &[], &[])
    }
}

impl<'r> TypeReader<'r> {
    pub fn of(world: &'r World<'r>, class: ClassId) -> Self {
        TypeReader { world, class: Some(class), own: &[] }
    }

    pub fn ty(&self, signature: &class_file::Signature) -> Type {
        use class_file::Signature::*;
        let world = self.world;
        match signature {
            Void => Type::VOID,
            Primitive(primitive) => Type::primitive(*primitive),
            Variable(name) => self.var(*name).unwrap_or(Type::UNKNOWN),
            Array(element) => world.array_of(self.ty(element)),
            Class { name, args, outer } => {
                let Some(class) = world.class_named(*name) else { return Type::UNKNOWN };
                if !args.is_empty() && args.len() != world.type_params(class).len() {
                    return world.class(class).raw;
                }
                let outer = outer.as_ref().map(|outer| self.ty(outer));
                world.class_type(class, self.types(args), outer)
            }
            Member { base, class, name } => {
                let param =
                    world.class_named(*class).and_then(|class| world.var_named(world.type_params(class), *name));
                param.map_or(Type::UNKNOWN, |param| world.reduce(self.ty(base), param))
            }
            Unbounded => Type::ANY,
            Extends(bound) => world.wildcard(Wildcard::Extends(self.ty(bound))),
            Super(bound) => world.wildcard(Wildcard::Super(self.ty(bound))),
            Implements(bound) => world.wildcard(Wildcard::Implements(self.ty(bound))),
        }
    }

    pub fn types(&self, signatures: &[class_file::Signature]) -> Types {
        signatures.iter().map(|signature| self.ty(signature)).collect()
    }

    fn var(&self, name: Name) -> Option<Type> {
        let world = self.world;
        let of_class = |class| {
            world.var_named(world.type_params(class), name).or_else(|| world.var_named(world.heads(class), name))
        };
        world.var_named(self.own, name).or_else(|| world.enclosing_classes(self.class?).find_map(of_class))
    }

    /// Compiled code casts to its bounds, so all variables are closed but the `open` ones.
    pub fn bound(&self, declared: &[Type], params: &[TypeParameter], open: &[String]) {
        let world = self.world;
        for (&var, param) in declared.iter().zip(params) {
            if !open.iter().any(|name| *name == param.name.as_str()) {
                world.close(var);
            }
            world.set_bounds(var, VarBounds { upper: self.types(&param.bounds), ..VarBounds::default() });
        }
    }

    pub fn constraints(&self, constraints: &[ConstraintData]) -> Vec<Constraint> {
        let constraint = |data: &ConstraintData| Constraint {
            subjects: data.subjects.iter().map(|subject| self.ty(&subject.0)).collect(),
            relation: if data.implements { Relation::Implements } else { Relation::Extends },
            bound: self.ty(&data.bound.0),
        };
        constraints.iter().map(constraint).collect()
    }

    pub fn add_method(&self, members: &mut Members, class: ClassId, data: &MethodData) {
        let world = self.world;
        let signature = self.signature(members.next_method(class), &data.signature.0, &data.open, &data.constraints);
        mark_reified(world, &signature.type_params, &data.params);
        let mut flags = Flags::of_access(data.access);
        let head = data.head.min(world.heads(class).len().saturating_sub(1));
        flags.set(Flags::RENAMED, data.is_renamed);
        flags.set(Flags::GENERIC, data.is_generic);
        members.add_complete_method(class, data.name.as_str().into(), flags, Signature { head, ..signature });
    }

    pub fn signature(
        &self,
        id: MethodId,
        signature: &MethodSignature,
        open: &[String],
        constraints: &[ConstraintData],
    ) -> Signature {
        let world = self.world;
        let declare = |param: &TypeParameter| world.add_var(param.name, VarOwner::Method(id), true);
        let type_params: Types = signature.type_params.iter().map(declare).collect();
        let own: Types = type_params.iter().chain(self.own).copied().collect();
        let inside = TypeReader { own: &own, ..*self };
        inside.bound(&type_params, &signature.type_params, open);
        Signature {
            params: inside.types(&signature.params),
            result: inside.ty(&signature.result),
            throws: inside.types(&signature.throws),
            constraints: inside.constraints(constraints),
            type_params,
            ..Signature::default()
        }
    }
}

fn constant(field: &class_file::Field) -> Option<Constant> {
    let is_boolean = matches!(field.ty, class_file::Signature::Primitive(Primitive::Boolean));
    Some(match *field.constant.as_ref()? {
        ConstantValue::Int(value) if is_boolean => Constant::Boolean(value != 0),
        ConstantValue::Int(value) => Constant::Integral(value.into()),
        ConstantValue::Long(value) => Constant::Integral(value),
        ConstantValue::Float(value) => Constant::Floating(value.into()),
        ConstantValue::Double(value) => Constant::Floating(value),
        ConstantValue::String(_) => Constant::String,
    })
}

fn binary_class(world: &World, binary_name: Name, file: ClassFile) -> Class {
    let (package, simple) = binary_name.as_str().rsplit_once('/').unwrap_or(("", binary_name.as_str()));
    // A shorter name rules out a cycle in a damaged file.
    let member_of = file.member_of.filter(|(outer, _)| outer.len() < binary_name.len());
    let outer = member_of.and_then(|(outer, _)| world.class_named(outer));
    let flags = Flags::of_access(file.access) | if file.is_sealed { Flags::SEALED } else { Flags::empty() };
    let class = Class::new(package.into(), simple.into(), file.kind(), flags, Origin::Binary(Box::new(file)));
    Class {
        name: member_of.map_or(class.name, |(_, name)| name),
        nesting: outer.map_or(Nesting::TopLevel, Nesting::Member),
        ..class
    }
}

pub(super) fn mark_reified(world: &World, vars: &[Type], params: &[ParamData]) {
    for (&var, _) in vars.iter().zip(params).filter(|(_, data)| data.is_reified) {
        world.reify(var);
    }
}
