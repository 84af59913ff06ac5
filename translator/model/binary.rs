//! Completes a class from its class file, and from the metadata for what Java's signatures cannot say.

use super::constraint::Constraint;
use super::ids::{ClassId, FieldId, MethodId};
use super::metadata::{ClassData, ConstraintData, MethodData, ParamData};
use super::symbols::*;
use super::types::{Type, Types, Wildcard};
use super::world::World;
use crate::classpath::class_file::{self, ClassFile, ConstantValue, MethodSignature, TypeParameter};
use crate::syntax::ast::{Flags, Name, Primitive, Relation};

/// The type variables that a signature in a class file can name.
#[derive(Clone, Copy)]
pub(super) struct Vars<'v> {
    pub class: Option<ClassId>,
    pub own: &'v [Type],
}

impl Vars<'_> {
    pub fn of(class: ClassId) -> Self {
        Vars { class: Some(class), own: &[] }
    }
}

impl World<'_> {
    pub(super) fn load_class(&self, binary_name: Name) -> Option<ClassId> {
        if let Some(known) = self.loaded.get(&binary_name) {
            return *known;
        }
        let file = self.class_path.load(&binary_name).map_err(|error| self.fail(error)).ok().flatten();
        let file = file.map(|file| self.with_generics(file));
        // Loading the outer class takes this map's locks too, so it comes first.
        let class = file.map(|file| self.binary_class(binary_name, file));
        *self.loaded.entry(binary_name).or_insert_with(|| class.map(|class| self.add_class(class)))
    }

    fn binary_class(&self, binary_name: Name, file: ClassFile) -> Class {
        let (package, simple) = binary_name.as_str().rsplit_once('/').unwrap_or(("", binary_name.as_str()));
        // A shorter name rules out a cycle in a damaged file.
        let member_of = file.member_of.filter(|(outer, _)| outer.len() < binary_name.len());
        let outer = member_of.and_then(|(outer, _)| self.class_named(outer));
        let flags = Flags::of_access(file.access) | if file.is_sealed { Flags::SEALED } else { Flags::empty() };
        let class = Class::new(package.into(), simple.into(), file.kind(), flags, Origin::Binary(Box::new(file)));
        Class {
            name: member_of.map_or(class.name, |(_, name)| name),
            nesting: outer.map_or(Nesting::TopLevel, Nesting::Member),
            ..class
        }
    }

    pub fn is_of_jdk(&self, class: ClassId) -> bool {
        self.class_path.is_of_jdk(&self.class(class).binary_name)
    }

    pub(super) fn class_metadata(&self, class: ClassId) -> Option<&ClassData> {
        // The class path may hold an earlier translation of a file that is plain now.
        if self.class(class).is_plain() { None } else { self.metadata.class(self.class(class).binary_name) }
    }

    pub(super) fn binary_type(&self, signature: &class_file::Signature, vars: Vars) -> Type {
        use class_file::Signature::*;
        match signature {
            Void => Type::VOID,
            Primitive(primitive) => Type::primitive(*primitive),
            Variable(name) => self.binary_var(*name, vars).unwrap_or(Type::UNKNOWN),
            Array(element) => self.array_of(self.binary_type(element, vars)),
            Class { name, args, outer } => {
                let Some(class) = self.class_named(*name) else { return Type::UNKNOWN };
                if !args.is_empty() && args.len() != self.type_params(class).len() {
                    return self.class(class).raw;
                }
                let outer = outer.as_ref().map(|outer| self.binary_type(outer, vars));
                self.class_type(class, self.binary_types(args, vars), outer)
            }
            Member { base, class, name } => {
                let param = self.class_named(*class).and_then(|class| self.var_named(self.type_params(class), *name));
                param.map_or(Type::UNKNOWN, |param| self.reduce(self.binary_type(base, vars), param))
            }
            Unbounded => Type::ANY,
            Extends(bound) => self.wildcard(Wildcard::Extends(self.binary_type(bound, vars))),
            Super(bound) => self.wildcard(Wildcard::Super(self.binary_type(bound, vars))),
            Implements(bound) => self.wildcard(Wildcard::Implements(self.binary_type(bound, vars))),
        }
    }

    fn binary_types(&self, signatures: &[class_file::Signature], vars: Vars) -> Types {
        signatures.iter().map(|signature| self.binary_type(signature, vars)).collect()
    }

    fn binary_var(&self, name: Name, vars: Vars) -> Option<Type> {
        let of_class =
            |class| self.var_named(self.type_params(class), name).or_else(|| self.var_named(self.heads(class), name));
        self.var_named(vars.own, name).or_else(|| self.enclosing_classes(vars.class?).find_map(of_class))
    }

    /// Compiled code casts to its bounds, so all variables are closed but the `open` ones.
    pub(super) fn bound_binary_vars(&self, declared: &[Type], params: &[TypeParameter], open: &[String], vars: Vars) {
        for (&var, param) in declared.iter().zip(params) {
            if !open.iter().any(|name| *name == param.name.as_str()) {
                self.close(var);
            }
            self.set_bounds(var, VarBounds { upper: self.binary_types(&param.bounds, vars), ..VarBounds::default() });
        }
    }

    pub(super) fn bound_binary_params(&self, class: ClassId, file: &ClassFile) {
        let open = self.class_metadata(class).map_or(&[][..], |data| &data.open);
        self.bound_binary_vars(self.type_params(class), self.binary_params(class, file), open, Vars::of(class));
    }

    pub(super) fn binary_params<'f>(&'f self, class: ClassId, file: &'f ClassFile) -> &'f [TypeParameter] {
        self.class_metadata(class).map_or(&file.type_params, |data| &data.header.0.type_params)
    }

    pub(super) fn mark_stored(&self, vars: &[Type], params: &[ParamData]) {
        for (&var, _) in vars.iter().zip(params).filter(|(_, data)| data.is_reified) {
            self.reify(var);
        }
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

    pub(super) fn binary_supertypes(&self, class: ClassId, file: &ClassFile) -> Types {
        match self.class_metadata(class) {
            Some(data) => self.binary_types(&data.header.0.params, Vars::of(class)),
            None => {
                file.superclass.iter().chain(&file.interfaces).map(|ty| self.binary_type(ty, Vars::of(class))).collect()
            }
        }
    }

    pub(super) fn binary_constraints(&self, class: ClassId) -> Vec<Constraint> {
        self.class_metadata(class)
            .map_or_else(Vec::new, |data| self.stored_constraints(&data.constraints, Vars::of(class)))
    }

    pub(super) fn stored_constraints(&self, constraints: &[ConstraintData], vars: Vars) -> Vec<Constraint> {
        let constraint = |data: &ConstraintData| Constraint {
            subjects: data.subjects.iter().map(|subject| self.binary_type(&subject.0, vars)).collect(),
            relation: if data.implements { Relation::Implements } else { Relation::Extends },
            bound: self.binary_type(&data.bound.0, vars),
        };
        constraints.iter().map(constraint).collect()
    }

    pub(super) fn binary_members(&self, class: ClassId, file: &ClassFile) -> Members {
        let mut members = Members::default();
        let is_mixin = self.class_metadata(class).is_some_and(|data| data.mixin.is_some());
        for field in &file.fields {
            // A mixin's class has instance fields that no program names.
            let is_hidden = is_mixin && !Flags::of_access(field.access).contains(Flags::STATIC);
            members
                .add_field(class, if is_hidden { Name::default() } else { field.name }, Flags::of_access(field.access))
                .constant
                .get_or_init(|| constant(field));
        }
        for (name, data) in self.class_metadata(class).iter().flat_map(|data| &data.fields) {
            let name = Name::from(name);
            let flags = Flags::of_access(data.access) | if data.is_generic { Flags::GENERIC } else { Flags::empty() };
            let id = match members.fields.iter().find(|field| field.name == name) {
                Some(field) => field.id,
                None => members.add_field(class, name, flags).id,
            };
            let field = &mut members.fields[id.index as usize];
            (field.flags, field.ty) = (flags, self.binary_type(&data.ty.0, Vars::of(class)).into());
        }
        let field_named = |name: &Name| members.fields.iter().find(|field| field.name == *name).map(|field| field.id);
        // A translated record holds its descriptors in components that no program names.
        let hidden = self.class_evidence(class).len();
        members.components = file.record_components.iter().flatten().skip(hidden).filter_map(field_named).collect();

        let stored = self.class_metadata(class).map_or(&[][..], |data| &data.methods);
        for (index, method) in file.methods.iter().enumerate() {
            // A method that takes descriptors has twins, and one with dropped bounds an open form.
            let written = ["$body", "$open", "$"].iter().find_map(|suffix| method.name.strip_suffix(suffix));
            if !stored.iter().any(|data| data.name == method.name.as_str() || Some(&data.name[..]) == written) {
                members.add_method(class, method.name, Flags::of_access(method.access), MethodOrigin::Binary(index));
            }
        }
        for data in stored.iter() {
            self.add_stored_method(&mut members, class, data, Vars::of(class));
        }
        members
    }

    pub(super) fn binary_field_type(&self, id: FieldId, file: &ClassFile) -> Type {
        self.binary_type(&file.fields[id.index as usize].ty, Vars::of(id.class))
    }

    pub(super) fn binary_signature(&self, id: MethodId, signature: &MethodSignature) -> Signature {
        self.signature_with(id, signature, &[], &[], Vars::of(id.class))
    }

    pub(super) fn add_stored_method(&self, members: &mut Members, class: ClassId, data: &MethodData, around: Vars) {
        let signature =
            self.signature_with(members.next_method(class), &data.signature.0, &data.open, &data.constraints, around);
        self.mark_stored(&signature.type_params, &data.params);
        let mut flags = Flags::of_access(data.access);
        let head = data.head.min(self.heads(class).len().saturating_sub(1));
        flags.set(Flags::RENAMED, data.is_renamed);
        flags.set(Flags::GENERIC, data.is_generic);
        members.add_complete_method(class, data.name.as_str().into(), flags, Signature { head, ..signature });
    }

    fn signature_with(
        &self,
        id: MethodId,
        signature: &MethodSignature,
        open: &[String],
        constraints: &[ConstraintData],
        around: Vars,
    ) -> Signature {
        let declare = |param: &TypeParameter| self.add_var(param.name, VarOwner::Method(id), true);
        let type_params: Types = signature.type_params.iter().map(declare).collect();
        let own: Types = type_params.iter().chain(around.own).copied().collect();
        let vars = Vars { own: &own, ..around };
        self.bound_binary_vars(&type_params, &signature.type_params, open, vars);
        Signature {
            params: self.binary_types(&signature.params, vars),
            result: self.binary_type(&signature.result, vars),
            throws: self.binary_types(&signature.throws, vars),
            constraints: self.stored_constraints(constraints, vars),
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
