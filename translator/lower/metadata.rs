//! What a translation's metadata says about its classes and implementations.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::coerce::retroactive_class;
use super::interfaces::Wrapping;
use super::layout::ClassForm;
use super::layout::names::{has_code_apart, is_intercepted};
use super::mixins::annotations::Annotations;
use super::site::Needs;
use crate::model::families::stores_into;
use crate::model::metadata::{FieldData, MixinData, ParamData, *};
use crate::model::mixins::{Stacks, member_reach, mixin_code, reach_of};
use crate::model::reified::knows_arguments;
use crate::model::self_types::relied_self_types;
use crate::model::{
    ClassId, Constraint, Implementation, Method, MethodId, Relay, Signature, Supply, Type, Wildcard, World, exceptions,
    open_form,
};
use crate::syntax::ast::{ClassKind, Flags, Name};
use crate::writer::supertypes::{Supertypes, supertype_rows};
use crate::writer::text::literal;
use crate::writer::unit::{UnitClass, class_header};

/// `None` if Java's class files say all there is to say.
pub fn unit_class(world: &World, needs: &Needs, wrappings: &[Wrapping]) -> Result<Option<UnitClass>> {
    let mut data = UnitData { wrappings: wrappings.iter().map(Wrapping::full_name).collect(), ..UnitData::default() };
    let mut own: Vec<&Implementation> = world.implementations().iter().filter(|own| own.source().is_some()).collect();
    own.sort_by_key(|own| (own.package, &own.class_name));
    for implementation in &own {
        data.implementations.push(implementation_data(world, implementation)?);
    }
    let is_written =
        |class| world.class(class).source().is_some() && world.class(class).kind != ClassKind::Implementation;
    for &class in world.source_classes().iter().filter(|&&class| is_written(class)) {
        data.classes.extend(
            class_data(world, class)?.map(|class_data| (world.class(class).binary_name.to_string(), class_data)),
        );
    }
    let is_only_open = |&class: &ClassId| {
        world.is_retroactive_type(world.class(class).raw) && !world.extended_interfaces().contains(&class)
    };
    let open = world.source_classes().iter().copied().filter(is_only_open);
    data.open = open.map(|class| world.class(class).binary_name.to_string()).collect();
    data.open.sort();
    // A program without a new construct gets no file for these alone.
    data.closed = closed_tests(world, needs);
    let has_tests = !data.closed.is_empty() && world.units.iter().any(|unit| unit.has_new_syntax);
    if data.implementations.is_empty() && data.classes.is_empty() && wrappings.is_empty() && !has_tests {
        return Ok(None);
    }
    let in_force = own.iter().zip(&data.implementations).filter(|(own, _)| !own.is_abstract());
    let names = in_force.map(|(_, data)| data.class.replace('/', ".")).chain(data.wrappings.iter().cloned());
    let implementations = names.map(|name| literal(&name)).collect();
    let is_lossy = |class| world.direct_supertypes(class).iter().any(|&it| world.is_lossy(it));
    let supertypes = Supertypes { field: "SOURCE_SUPERTYPES", rows: supertype_rows(world, is_lossy) };
    Ok(Some(UnitClass { implementations, supertypes, ..UnitClass::holding(&data)? }))
}

/// Each interface with the first by name of the classes that test for it.
fn closed_tests(world: &World, needs: &Needs) -> BTreeMap<String, String> {
    let name = |class: ClassId| match world.implementation_declared_by(class) {
        Some(own) => class_of_implementation(own),
        None => world.class(class).binary_name.to_string(),
    };
    let tests: BTreeSet<_> = needs.closed_tests.iter().map(|&(interface, by)| (name(interface), name(by))).collect();
    let mut first = BTreeMap::new();
    for (interface, class) in tests {
        first.entry(interface).or_insert(class);
    }
    first
}

fn class_of_implementation(own: &Implementation) -> String {
    if own.package.is_empty() { own.class_name.clone() } else { format!("{}/{}", own.package, own.class_name) }
}

fn stored(world: &World, signature: &Signature) -> Result<StoredSignature> {
    Stored::new(world.signature_text(signature))
}

fn constraint_data(world: &World, constraints: &[Constraint]) -> Result<Vec<ConstraintData>> {
    let ty = |ty| Stored::new(world.descriptor(ty));
    let data = |constraint: &Constraint| {
        let subjects = constraint.subjects.iter().map(|&subject| ty(subject)).collect::<Result<_>>()?;
        Ok(ConstraintData { subjects, implements: constraint.is_implements(), bound: ty(constraint.bound)? })
    };
    constraints.iter().map(data).collect()
}

fn implementation_data(world: &World, own: &Implementation) -> Result<ImplementationData> {
    let header = Signature {
        type_params: own.type_params.clone(),
        params: own.heads.clone(),
        result: own.interface,
        ..Signature::default()
    };
    let keys = |test: fn(Supply) -> bool| {
        let methods =
            world.class_of(own.interface).into_iter().flat_map(|interface| world.implemented_methods(interface));
        methods.filter(|&method| test(world.supply(own, method))).map(|method| world.method_key(method)).collect()
    };
    Ok(ImplementationData {
        class: class_of_implementation(own),
        access: own.flags.bits() as u16,
        is_named: own.alias.is_some(),
        header: stored(world, &header)?,
        constraints: constraint_data(world, &own.constraints)?,
        methods: keys(|supply| matches!(supply, Supply::Own(_) | Supply::Compiled(_))),
        forwarded_methods: keys(|supply| matches!(supply, Supply::OfType(_))),
        abstract_methods: keys(|supply| supply == Supply::Abstract),
        makes_wrappers: own.makes_wrappers,
        throws: narrowed_clauses(world, own),
    })
}

fn narrowed_clauses(world: &World, own: &Implementation) -> BTreeMap<String, Vec<String>> {
    let name = |ty: Type| Some(world.class(world.class_of(ty)?).binary_name.to_string());
    let clause = |method| {
        let thrown = exceptions::thrown_by(world, own, method)?;
        Some((world.method_key(method), thrown.into_iter().filter_map(name).collect()))
    };
    let methods = world.class_of(own.interface).into_iter().flat_map(|interface| world.implemented_methods(interface));
    methods.filter_map(clause).collect()
}

fn open_names(world: &World, params: &[Type], constraints: &[&Constraint]) -> Vec<String> {
    let has_open_condition = |param: Type| {
        constraints
            .iter()
            .any(|c| !c.is_implements() && c.subjects[..] == [param] && world.admits_retroactive(param, c.bound))
    };
    params
        .iter()
        .filter(|&&param| world.is_open(param) || has_open_condition(param))
        .map(|&param| world.show(param))
        .collect()
}

fn types_of<'s>(world: &'s World, signature: &'s Signature) -> impl Iterator<Item = Type> {
    let bounds = signature.type_params.iter().flat_map(|&param| world.bounds_of(param));
    signature.params.iter().chain([&signature.result]).chain(bounds).copied()
}

/// Whether the class file has other methods of this name than Graft sees.
fn differs(world: &World, method: MethodId) -> bool {
    let signature = world.signature(method);
    !signature.constraints.is_empty()
        || world.needs_dispatcher(method)
        || !world.method_evidence(method).is_empty()
        || signature.type_params.iter().any(|&param| world.is_open(param) || !stores_into(world, param).is_empty())
        || types_of(world, signature).any(|ty| world.lower(ty) != ty)
        || is_intercepted(world, method, world.this_type(method.class))
        || world.members_differ(method.class)
}

fn method_data(world: &World, method: &Method) -> Result<MethodData> {
    let signature = world.signature(method.id);
    Ok(MethodData {
        name: method.name.to_string(),
        access: method.flags.bits() as u16,
        is_renamed: is_intercepted(world, method.id, world.this_type(method.id.class)),
        open_form: open_form(world, method.id),
        has_body: has_code_apart(world, method.id),
        is_generic: method.is_generic_static(),
        params: param_data(world, &signature.type_params)?,
        signature: stored(world, signature)?,
        head: signature.head,
        open: open_names(world, &signature.type_params, &Vec::from_iter(&signature.constraints)),
        constraints: constraint_data(world, &signature.constraints)?,
    })
}

fn param_data(world: &World, params: &[Type]) -> Result<Vec<ParamData>> {
    let names = |stack: &Vec<ClassId>| stack.iter().map(|&mixin| world.class(mixin).binary_name.to_string()).collect();
    let of_member = |(member, stacks): &(Type, Stacks)| MemberReach {
        path: member_path(world, *member),
        reach: stacks.iter().map(names).collect(),
    };
    let data = |&param: &Type| {
        let with =
            world.with_clause(param).map(|listed| listed.iter().map(|method| method_data(world, method)).collect());
        Ok(ParamData {
            is_reified: world.is_reified(param),
            is_projected: world.is_projected(param),
            stores: stores_into(world, param).iter().map(ToString::to_string).collect(),
            with: with.transpose()?,
            reach: reach_of(world, param).iter().map(names).collect(),
            members: member_reach(world, param).iter().map(of_member).collect(),
        })
    };
    let has_data = |&param: &Type| {
        world.is_reified(param)
            || world.is_projected(param)
            || !reach_of(world, param).is_empty()
            || !member_reach(world, param).is_empty()
            || !stores_into(world, param).is_empty()
    };
    if params.iter().any(has_data) { params.iter().map(data).collect() } else { Ok(Vec::new()) }
}

fn member_path(world: &World, member: Type) -> Vec<(String, usize)> {
    let Some((base, param)) = world.as_projection(member) else { return Vec::new() };
    let family = world.class_declaring(param).map(|class| world.class(class).binary_name.to_string());
    member_path(world, base).into_iter().chain(family.zip(world.position_of(param))).collect()
}

fn mixin_data(world: &World, mixin: ClassId) -> MixinData {
    let name = |class: ClassId| world.class(class).binary_name.to_string();
    let method =
        |id: MethodId| (if world.is_listed(id) { String::new() } else { name(id.class) }, world.method_key(id));
    let code = mixin_code(world, mixin);
    let starts = code.starts.iter().map(|&(own, first)| (method(own), method(first))).collect();
    let classes = |types: &[Type]| types.iter().filter_map(|&ty| world.class_of(world.erasure(ty))).map(name).collect();
    let thrown = code.thrown.iter().map(|(own, types)| (method(*own), classes(types))).collect();
    let annotations = Annotations::of_mixin(world, mixin).by_member;
    let mut data =
        MixinData { super_calls: Vec::new(), calls: Vec::new(), fields: Vec::new(), starts, thrown, annotations };
    for relay in &code.relays {
        match *relay {
            Relay::Super(id) => data.super_calls.push(method(id)),
            Relay::Call(id) => data.calls.push(method(id)),
            Relay::Field(id) => data.fields.push((name(id.class), world.field(id).name.to_string())),
        }
    }
    data
}

/// The methods that the metadata stands in for: all that share a name with one which the class file has otherwise.
fn stored_methods(world: &World, class: ClassId) -> Result<Vec<MethodData>> {
    let methods = &world.members(class).methods;
    let generalized = world.ancestors(class).skip(1).filter(|&interface| world.is_generalized(interface));
    let listed = generalized.flat_map(|interface| world.implemented_methods(interface));
    let bridged = listed.filter(|&method| world.has_head_param(method));
    let changed = methods.iter().map(|method| method.id).filter(|&method| differs(world, method));
    let names: Vec<Name> = changed.chain(bridged).map(|method| world.method(method).name).collect();
    methods.iter().filter(|method| names.contains(&method.name)).map(|method| method_data(world, method)).collect()
}

/// The fields that the class file lacks, or has with another type.
fn stored_fields(world: &World, class: ClassId) -> Result<BTreeMap<String, FieldData>> {
    let has_objects = ClassForm::of(world, class) == ClassForm::Java;
    let mut stored = BTreeMap::new();
    for field in &world.members(class).fields {
        let ty = world.field_type(field.id);
        let is_generic = field.flags.contains(Flags::GENERIC);
        if is_generic || !has_objects && !field.flags.contains(Flags::STATIC) || world.lower(ty) != ty {
            let data =
                FieldData { access: field.flags.bits() as u16, is_generic, ty: Stored::new(world.descriptor(ty))? };
            stored.insert(field.name.to_string(), data);
        }
    }
    Ok(stored)
}

/// The retroactive interfaces in the `? extends` bounds of its parameters. The class's code takes their objects bare.
fn wrapped_interfaces(world: &World, class: ClassId) -> Vec<String> {
    let signatures = || world.members(class).methods.iter().map(|method| world.signature(method.id));
    let vars = world.type_params(class).iter().chain(signatures().flat_map(|it| &it.type_params));
    let mut names = BTreeSet::new();
    for &ty in signatures().flat_map(|it| &it.params).chain(vars.flat_map(|&var| world.bounds_of(var))) {
        world.mentions(ty, &mut |part| {
            if let Some(Wildcard::Extends(bound)) = world.as_wildcard(part)
                && let Some(interface) = retroactive_class(world, bound)
            {
                names.insert(world.class(interface).binary_name.to_string());
            }
            false
        });
    }
    names.into_iter().collect()
}

/// `None` if the class file says it all.
fn class_data(world: &World, class: ClassId) -> Result<Option<ClassData>> {
    let header = class_header(world, class);
    let has_named_heads = world.class(class).source().is_some_and(|source| source.decl.heads.is_some());
    let heads = if has_named_heads { world.heads(class) } else { &[] };
    let of_methods = world.members(class).methods.iter().flat_map(|method| &world.signature(method.id).constraints);
    let self_types = relied_self_types(world, class).iter().map(|&ty| Stored::new(world.descriptor(ty)));
    let data = ClassData {
        header: stored(world, &header)?,
        cuts: world.inheritance(class).cuts.clone(),
        is_interface: world.class(class).is_interface(),
        heads: heads.iter().map(|&head| world.show(head)).collect(),
        wrapped: wrapped_interfaces(world, class),
        open: open_names(world, &header.type_params, &Vec::from_iter(of_methods.chain(world.class_constraints(class)))),
        constraints: constraint_data(world, world.class_constraints(class))?,
        params: param_data(world, &header.type_params)?,
        knows_arguments: knows_arguments(world, class),
        self_types: self_types.collect::<Result<_>>()?,
        mixin: (ClassForm::of(world, class) == ClassForm::Mixin).then(|| mixin_data(world, class)),
        fields: stored_fields(world, class)?,
        methods: stored_methods(world, class)?,
    };
    let is_plain = data.cuts.is_empty()
        && data.heads.is_empty()
        && data.wrapped.is_empty()
        && data.open.is_empty()
        && data.constraints.is_empty()
        && data.fields.is_empty()
        && data.methods.is_empty()
        && data.params.is_empty()
        && data.self_types.is_empty()
        && !data.knows_arguments
        && types_of(world, &header).all(|ty| world.lower(ty) == ty);
    Ok(if is_plain { None } else { Some(data) })
}
